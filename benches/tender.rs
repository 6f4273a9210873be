//! A tender by our method and by its own MIP, and what an award from average volumes would cost:
//! `cargo bench --bench tender -- [SECONDS [FILE...]]`. Without a file, it takes the planner's example.

use std::time::Duration;

use serde_json::{Value, json};
use stochpack::planner::{Percent, Request, Settings, Source, Sources, plan};
use stochpack::{Award, Method, Options, Tender, TenderSolution, price, solve_tender};

/// An average departure is cut into so many equal pieces, so that its volume and weight alone count.
const PIECES: u32 = 1_000;

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let seconds = arguments.next().map_or(60.0, |seconds| seconds.parse().expect("SECONDS"));
    let options = Options::new().threads(1).time_limit(Duration::from_secs_f64(seconds));
    let mut tenders: Vec<(String, Tender)> =
        arguments.map(|it| (it.clone(), Tender::load(it).unwrap())).collect();
    tenders.extend(tenders.is_empty().then(|| ("the example".to_owned(), example())));

    println!(
        "| tender | parts | stochpack | MIP | from averages, dearer by |\n| --- | --: | --: | --: | --: |"
    );
    for (name, tender) in tenders {
        let own = solve_tender(&tender, &options).unwrap();
        let by_mip = solve_tender(
            &tender,
            &options.clone().method(Method::Mip).mip_worker(env!("CARGO_BIN_EXE_stochpack")),
        );
        let by_mip = by_mip.map_or("past its limits".to_owned(), |solution| outcome(&solution));
        let from_averages = solve_tender(&averaged(&tender), &options).unwrap().award.unwrap();
        let excess = true_cost(&tender, &from_averages, &options) / own.objective().unwrap() - 1.0;
        println!(
            "| {name} | {} | {} | {by_mip} | {:.2}% |",
            tender.parts().len(),
            outcome(&own),
            100.0 * excess
        );
    }
}

/// As in docs/buyers.md.
fn example() -> Tender {
    let file = |name| {
        Source::file(format!("{}/instances/planner/tender-{name}.csv", env!("CARGO_MANIFEST_DIR")))
    };
    let mut sources = Sources::new(file("shipments"), file("rates"));
    sources.contracts = Some(file("contracts"));
    let settings = Settings::only(|it| {
        it.season.push("Peak=08-01..10-31".to_owned());
        (it.usable, it.max_carriers) = (Some(Percent::new(85.0)), Some(3));
    });
    plan(&sources, &Request::new(settings)).unwrap().tender().unwrap().0.clone()
}

fn outcome(solution: &TenderSolution) -> String {
    match solution.gap() {
        Some(gap) if gap < 1e-7 => format!("proven in {:.2} s", solution.seconds),
        Some(gap) => format!("gap {:.4}%", 100.0 * gap),
        None => "no award".to_owned(),
    }
}

/// With one scenario for each part, which has its mean volume and weight.
fn averaged(tender: &Tender) -> Tender {
    let mut document: Value = tender.to_json().unwrap().parse().unwrap();
    for (index, part) in tender.parts().iter().enumerate() {
        let scenarios = || part.instance.scenarios().iter();
        let volume: f64 = scenarios().map(|it| it.probability() * it.total_volume()).sum();
        let weight: f64 = scenarios().map(|it| it.probability() * it.total_weight()).sum();
        let [volume, weight] =
            [volume, weight].map(|sum| (1e4 * sum / f64::from(PIECES)).round() / 1e4);
        document["parts"][index]["scenarios"] =
            json!([{ "items": [volume], "weights": [weight], "copies": [PIECES] }]);
    }
    document.to_string().parse().unwrap()
}

/// Of the plans of `award`, on the real departures.
fn true_cost(tender: &Tender, award: &Award, options: &Options) -> f64 {
    let costs = tender.parts().iter().zip(&award.parts).map(|(part, booking)| {
        part.departures
            * price(&part.instance, &booking.plan, options).unwrap().objective().unwrap()
    });
    costs.chain(award.contracts.iter().map(|contract| contract.fee)).sum()
}
