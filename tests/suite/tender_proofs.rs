//! Proofs of a tender's bound: genuine ones reach the optimum, and no file certifies more.

use rand::RngExt;
use serde_json::{Value, json};
use stochpack::{Options, Status, Tender, TenderProof};
use stochpack::{certify_tender, solve_tender_with_proof, verify_tender_proof};

use crate::run::Folder;
use crate::support::tenders::{cheapest_award, tender, tender_document, unlimited_tender_document};
use crate::support::{random, seeds};

fn certified(tender: &Tender, proof: &TenderProof) -> f64 {
    certify_tender(tender, proof, &Options::new()).unwrap().bound
}

fn proof_of(tender: &Tender) -> Option<TenderProof> {
    let options = Options::new().time_limit(std::time::Duration::from_secs(4));
    solve_tender_with_proof(tender, &options).ok().map(|(_, proof)| proof)
}

/// Changes about one number in `odds`.
fn disturb(value: &mut Value, odds: u32, rng: &mut impl RngExt) {
    match value {
        Value::Array(all) => all.iter_mut().for_each(|it| disturb(it, odds, rng)),
        Value::Object(all) => all.values_mut().for_each(|it| disturb(it, odds, rng)),
        Value::Number(number) if rng.random_ratio(1, odds) => {
            *value = match number.as_u64() {
                Some(count) => json!(count.saturating_add_signed(rng.random_range(-1..=1))),
                None => {
                    let factor = [-1.0, 0.0, 0.5, 2.0, 1e200][rng.random_range(0..5)];
                    json!(number.as_f64().unwrap() * factor + rng.random_range(0.0..2.0))
                }
            }
        }
        _ => {}
    }
}

#[test]
fn nearly_every_optimum_is_certified() {
    let (mut optimal, mut accepted) = (0, 0);
    for seed in seeds(200) {
        let tender = tender(seed);
        let (solution, proof) = solve_tender_with_proof(&tender, &Options::new()).unwrap();
        assert_eq!(TenderProof::from_json(&proof.to_json().unwrap()).unwrap(), proof);
        assert!(
            certified(&tender, &proof) <= cheapest_award(&tender) * (1.0 + 1e-12),
            "seed {seed}"
        );
        if solution.status == Status::Optimal {
            optimal += 1;
            accepted +=
                u32::from(verify_tender_proof(&tender, &solution, &proof, &Options::new()).is_ok());
        }
    }
    assert!(optimal > 0 && accepted * 100 >= optimal * 95, "{accepted} of {optimal}");
}

#[test]
fn no_changed_proof_certifies_more_than_the_optimum() {
    let mut with_a_bound = 0;
    for seed in seeds(100) {
        let document = if seed % 3 == 0 { unlimited_tender_document } else { tender_document };
        let (tender, rng) = (document(seed).to_string().parse().unwrap(), &mut random::rng(seed));
        let (Some(genuine), truth) = (proof_of(&tender), cheapest_award(&tender)) else { continue };
        for odds in [2, 5, 10, 20, 40, 80] {
            let mut forged = serde_json::to_value(&genuine).unwrap();
            disturb(&mut forged["awards"], odds, rng);
            let bound = certified(&tender, &serde_json::from_value(forged).unwrap());
            assert!(bound <= truth * (1.0 + 1e-12), "seed {seed}");
            with_a_bound += u32::from(bound > 0.0);
        }
    }
    assert!(with_a_bound > 100, "{with_a_bound}");
}

#[test]
fn a_proof_certifies_no_more_than_the_optimum_of_a_cheaper_tender() {
    for seed in seeds(100) {
        let (tender, proof) = (tender(seed), proof_of(&tender(seed)).unwrap());
        let mut others: Vec<Tender> =
            tender.rules().into_iter().map(|rule| tender.without_rules(&[rule])).collect();
        let mut document = tender_document(seed);
        random::entries(&mut document, "contracts").iter_mut().for_each(|it| it["fee"] = 0.into());
        others.push(document.to_string().parse().unwrap());
        for other in others {
            assert!(
                certified(&other, &proof) <= cheapest_award(&other) * (1.0 + 1e-12),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_commands_write_and_check_it() {
    let folder = Folder::with(&[]);
    folder.copy_in("instances/tender.toml", "t.toml");
    folder.write("r.json", folder.run("solve t.toml --json --proof p.json").ends(0).out);
    folder.run("verify t.toml r.json --proof p.json").ends(0).says(&["no award costs less than"]);
    let report = folder.run("verify t.toml r.json --proof p.json --json").json();
    assert_eq!(report["unchecked"], json!([]));
    let bound = folder.run("bound t.toml --proof p.json --json").json();
    assert_eq!(bound["certified_bound"], report["certified_bound"]);

    folder
        .write("p.json", r#"{"format": 1, "awards": [{"divide": {"contract": 9}}], "parts": []}"#);
    folder
        .run("verify t.toml r.json --proof p.json")
        .ends(1)
        .says(&["awards[0]", "no open contract"]);
    let halving = json!({ "divide": { "count": { "part": 0, "bin_type": 0, "at_most": 1 } } });
    let deep = json!({ "format": 1, "awards": vec![halving; 40_000], "parts": [] });
    folder.write("p.json", deep.to_string());
    folder.run("verify t.toml r.json --proof p.json").ends(1).says(&["too much memory"]);
    folder.run("solve t.toml --method mip --proof p.json").ends(2).says(&["has no evidence"]);
}
