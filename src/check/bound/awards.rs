//! The walk through a tender's proof.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::priced_awards::{PricedAwards, PricedPart, linking_rows};
use super::work::{Checked, ensure, ensure_room};
use super::{Certificate, certify};
use crate::check::tender_proof::{AwardStep, TenderProof};
use crate::problem::{AwardSet, LinkingRow, Risk, Stop, Tender};

struct Walk<'a> {
    tender: &'a Tender,
    rows: Vec<LinkingRow>,
    proof: &'a TenderProof,
    stop: &'a Stop,
    /// By a part's key and the position of its proof.
    checked: FxHashMap<(Vec<u64>, usize), f64>,
    flaw: Option<String>,
}

/// What `proof` shows of all awards. Each set needs a bound, so a step that fails leaves only 0.
pub(crate) fn certify_awards(tender: &Tender, proof: &TenderProof, stop: &Stop) -> Certificate {
    let (rows, checked) = (linking_rows(tender), FxHashMap::default());
    let mut walk = Walk { tender, rows, proof, stop, checked, flaw: None };
    let (mut open, mut steps) = (Vec::from_iter(AwardSet::all(tender, |_| true)), 0..);
    let mut bound = f64::INFINITY;
    while let Some((awards, index)) = open.pop().zip(steps.next()) {
        match walk.step(&awards, index, &mut open) {
            Ok(least) => bound = bound.min(least),
            Err(cause) => {
                return Certificate { bound: 0.0, flaw: Some(format!("awards[{index}]: {cause}")) };
            }
        }
    }
    Certificate { bound, flaw: walk.flaw }
}

impl Walk<'_> {
    /// Bounds those of the `awards` that it does not leave `open`.
    fn step(&mut self, awards: &AwardSet, index: usize, open: &mut Vec<AwardSet>) -> Checked<f64> {
        ensure(!self.stop.is_due(), "there was no time to check it")?;
        match self.proof.awards.get(index).ok_or("it is missing")? {
            &AwardStep::Divide(division) => {
                let is_valid = awards.can_be_divided(self.tender, division);
                ensure(is_valid, "it names no open contract, or no type")?;
                ensure_room((open.len() + 2) * awards.size())?;
                open.extend(awards.halves(self.tender, division).into_iter().flatten().rev());
                Ok(f64::INFINITY)
            }
            AwardStep::Price { prices, proofs } => {
                let Some(priced) = PricedAwards::new(self.tender, &self.rows, awards, prices)?
                else {
                    return Ok(f64::INFINITY);
                };
                let are_there = proofs.iter().all(|&place| place < self.proof.parts.len());
                ensure(are_there && proofs.len() == priced.parts.len(), "a part has no proof")?;
                Ok(priced.bound(&self.bounds_of_parts(&priced.parts, proofs)?))
            }
        }
    }

    fn bounds_of_parts(&mut self, parts: &[PricedPart], proofs: &[usize]) -> Checked<Vec<f64>> {
        let check = |(part, &place): (&PricedPart, &usize)| {
            if let Some(&bound) = self.checked.get(&(part.key(), place)) {
                return Ok(Certificate { bound, flaw: None });
            }
            let (instance, proof) = (part.instance(self.tender)?, &self.proof.parts[place]);
            Ok(certify(&instance, proof, None, Risk::default(), self.stop))
        };
        let certificates = parts.par_iter().zip(proofs).map(check).collect::<Checked<Vec<_>>>()?;
        for ((part, &place), own) in parts.iter().zip(proofs).zip(&certificates) {
            self.checked.insert((part.key(), place), own.bound);
            let flaw = own.flaw.as_ref().map(|flaw| format!("parts[{place}]: {flaw}"));
            self.flaw = self.flaw.take().or(flaw);
        }
        Ok(certificates.iter().map(|certificate| certificate.bound).collect())
    }
}
