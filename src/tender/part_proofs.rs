//! The proofs of the parts at the prices of some sets of awards, each made once.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::check::Proof;
use crate::check::bound::priced_awards::PricedPart;
use crate::check::proof::{FORMAT, Tree};
use crate::error::Result;
use crate::limits;
use crate::problem::{Options, Stop, Tender};
use crate::solver::Solver;

/// In memory they take several times the bytes of their text.
const MOST_BYTES: u64 = limits::PROOF_BYTES / 4;

#[derive(Default)]
pub(super) struct PartProofs {
    pub all: Vec<Proof>,
    /// By a part's key, the place of its most exact proof, and the gap that this was allowed.
    places: FxHashMap<Vec<u64>, (usize, f64)>,
    bytes: u64,
}

impl PartProofs {
    /// The place of a proof for each of the `parts`, within the gap of the `options`. They share the time.
    pub(super) fn prove(
        &mut self,
        tender: &Tender,
        parts: &[PricedPart],
        options: &Options,
        stop: &Stop,
    ) -> Result<Vec<usize>> {
        let is_new =
            |it: &&PricedPart| self.places.get(&it.key()).is_none_or(|it| it.1 > options.gap);
        let new: Vec<_> = parts.iter().filter(is_new).collect();
        let (threads, waiting) = (rayon::current_num_threads(), AtomicUsize::new(new.len()));
        let prove = |part: &&PricedPart| match part.instance(tender) {
            Ok(instance) if !stop.is_due() => {
                let share = threads as f64 / waiting.fetch_sub(1, Relaxed).max(threads) as f64;
                Solver::new(&instance).prove_bound(options, &stop.after_share(share))
            }
            _ => {
                let plans = Tree { at_least: Some(0.0), steps: Vec::new() };
                Ok(Proof { format: FORMAT, plans, ..Proof::default() })
            }
        };
        let proofs: Vec<Proof> =
            new.par_iter().with_max_len(1).map(prove).collect::<Result<_>>()?;
        for (part, proof) in new.into_iter().zip(proofs) {
            self.bytes += proof.to_json().map_or(MOST_BYTES, |text| text.len() as u64);
            self.places.insert(part.key(), (self.all.len(), options.gap));
            self.all.push(proof);
        }
        Ok(parts.iter().map(|part| self.places[&part.key()].0).collect())
    }

    pub(super) fn bound(&self, place: usize) -> f64 {
        self.all[place].plans.at_least.unwrap_or(f64::INFINITY)
    }

    pub(super) fn is_full(&self) -> bool {
        self.bytes >= MOST_BYTES
    }
}
