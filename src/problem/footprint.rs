//! Estimates of the memory that a solve takes in single steps, which cannot be cut short.
//!
//! The figures are a little above those measured on configs/scale.

use super::{Instance, Scenario};

const ANSWER: Rates = Rates { item: 20, size: 0, scenario: 400, offer: 0 };
const SUBPROBLEMS: Rates = Rates { item: 0, size: 48, scenario: 1_000, offer: 300 };
const SCENARIOS: Rates = Rates { item: 48, size: 0, scenario: 400, offer: 100 };

/// Bytes for each scenario, and for each item, distinct size and bin type in it.
struct Rates {
    item: u64,
    size: u64,
    scenario: u64,
    offer: u64,
}

impl Instance {
    /// A booking, with the packings behind it.
    pub(crate) fn answer_bytes(&self) -> u64 {
        self.bytes_at(&ANSWER)
    }

    /// The subproblems, before they have learned anything.
    pub(crate) fn subproblem_bytes(&self) -> u64 {
        self.bytes_at(&SUBPROBLEMS)
    }

    /// Making and solving an instance like this one, with so many `scenarios`.
    pub(crate) fn sample_bytes(&self, scenarios: usize) -> u64 {
        let whole = self.bytes_at(&SCENARIOS) + self.subproblem_bytes() + self.answer_bytes();
        whole / self.scenarios().len() as u64 * scenarios as u64
    }

    fn bytes_at(&self, rates: &Rates) -> u64 {
        let beside_items = rates.scenario + rates.offer * self.bin_types().len() as u64;
        let items = Scenario::copy_count;
        let of_items = |scenario| rates.item * items(scenario) + rates.size * most_sizes(scenario);
        self.scenarios().iter().map(|scenario| beside_items + of_items(scenario)).sum()
    }
}

/// An upper bound on the distinct sizes, without sorting.
fn most_sizes(scenario: &Scenario) -> u64 {
    let values = scenario.largest().0.into_iter().map(|largest| 1 + largest);
    values
        .fold(1 + scenario.present_classes.len() as u64, u64::saturating_mul)
        .min(scenario.item_count() as u64)
}
