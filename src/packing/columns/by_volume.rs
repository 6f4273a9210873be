//! Pricing where only volume counts: many different patterns from one table.
//!
//! Every size in turn leads a pattern, as its largest item, and the table shows the way to complete
//! it. No size is used in more than a few, so that the LP learns about all its prices at once (da
//! Silva and Schouery, 2025). Wide bins get a coarse table first, and a finer one only if the
//! search that must then follow takes too long.

use super::completing::{Completing, Pick, Rules};
use super::pricing::Pricing;
use super::volume_table::{Stock, VolumeTable};
use crate::packing::bounds::rounding_cut::Ledger;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::Pattern;

/// A table of so many cells is always quicker than a search.
const SMALL_TABLE: u64 = 200_000;
/// A round of pivots takes about as long as a table that is one part in so many of the squared
/// sizes wide.
const SQUARED_SIZES_PER_CELL: u64 = 4;
/// 128 MB.
const MOST_CELLS: u64 = 1 << 24;
/// Under a memory limit, a table keeps to this part of what is spare.
const PARTS_OF_SPARE: usize = 8;
/// A table that leaves too much to the search becomes so many times as wide.
const REFINEMENT: u64 = 4;
/// One that leads to few patterns does so for the next round.
const SLIGHT_REFINEMENT: u64 = 2;
/// So many cells of a table take as long as one step of a search.
const CELLS_PER_STEP: u64 = 8;
/// With the finest table, the search stops here and the table's own bound stands.
const LONGEST_SEARCH: u64 = 4_000_000;
/// Once there is a pattern for the LP, the search has so many steps left for each lead, and in all.
const STEPS_PER_FURTHER_LEAD: u64 = 4_000;
const STEPS_FOR_FURTHER_LEADS: u64 = 100_000;
/// A round has done well enough if one promising lead in so many has given a pattern.
const LEADS_PER_PATTERN: usize = 10;

/// What is kept from one round to the next.
#[derive(Default)]
pub(super) struct ByVolume {
    table: VolumeTable,
    /// The width that the table has had to grow to.
    width: u64,
}

/// How a round of pricing has ended.
enum End {
    /// With many patterns.
    Served,
    /// With a few.
    Sparse,
    /// With the proof that none helps.
    Exhausted,
    /// With neither, as the search ran out of steps.
    Unsettled,
}

impl ByVolume {
    pub(super) fn price<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        pricing: &Pricing<'_>,
        rules: &Rules<'_>,
        found: &mut Vec<Pattern>,
        budget: &mut Budget<'_>,
    ) -> Vec<f64> {
        let (widest, mut ledger) =
            (cargo.widest().volume(), Ledger::new(pricing.prices, pricing.cuts));
        let padding = rules.most_waste < widest || !rules.forbidden.is_empty();
        let stocks = stocks(cargo, pricing.demand, &ledger.credits, padding);
        let rows = stocks.len().max(1) as u64;
        let cheap_width = (SMALL_TABLE / rows).max(rows * rows / SQUARED_SIZES_PER_CELL);
        let spare_cells = (budget.spare_bytes() / PARTS_OF_SPARE / size_of::<f64>()) as u64;
        let most_width = (spare_cells.clamp(SMALL_TABLE, MOST_CELLS) / rows).max(1);
        loop {
            let width = cheap_width.max(self.width).min(most_width);
            let cells = self.table.tabulate(&stocks, widest, rules.most_waste, width) as u64;
            budget.spend((cells / CELLS_PER_STEP) as usize);
            let is_finest = self.table.is_exact() || width == most_width;
            let steps =
                if is_finest { LONGEST_SEARCH } else { REFINEMENT * cells / CELLS_PER_STEP };

            let mut completing = Completing::new(cargo, &stocks, &self.table, rules, &mut ledger);
            let (mut bounds, leads) = leads(&completing, pricing.enough);
            budget.spend(bounds.len() * stocks.len());
            let end = complete(&mut completing, &leads, pricing.enough, steps, found, budget);
            match end {
                End::Unsettled if !is_finest && !budget.is_spent() => {
                    self.width = width * REFINEMENT
                }
                End::Sparse if !is_finest => {
                    self.width = width * SLIGHT_REFINEMENT;
                    return bounds;
                }
                End::Unsettled | End::Sparse | End::Served => return bounds,
                End::Exhausted => {
                    for (bound, enough) in bounds.iter_mut().zip(pricing.enough) {
                        *bound = bound.min(enough.max(0.0).floor());
                    }
                    return bounds;
                }
            }
        }
    }
}

/// Items without a price are of use only as `padding`: where a bin must be nearly full, or a
/// pattern may be forbidden without them.
fn stocks<const N: usize>(
    cargo: &Cargo<N>,
    demand: &[u32],
    prices: &[f64],
    padding: bool,
) -> Vec<Stock> {
    let widest = cargo.widest().volume();
    let sizes = (0..).zip(&cargo.sizes).zip(demand).zip(prices);
    let stocks = sizes.map(|(((size, load), &count), &price)| {
        let count = u64::from(count).min(widest / load.volume());
        Stock { size, volume: load.volume(), count, price }
    });
    stocks.filter(|stock| stock.count > 0 && (padding || stock.price > 0.0)).collect()
}

/// The table's bound for each shape, and each shape and lead that promises more than `enough`.
fn leads<const N: usize>(
    completing: &Completing<'_, '_, N>,
    enough: &[f64],
) -> (Vec<f64>, Vec<(usize, Pick)>) {
    let (mut bounds, mut leads) = (vec![0.0f64; enough.len()], Vec::new());
    for (shape, bound) in bounds.iter_mut().enumerate() {
        let first = leads.len();
        for lead in completing.leads(shape) {
            *bound = bound.max(lead.promise);
            leads.extend((lead.promise > enough[shape]).then_some((shape, lead)));
        }
        // The best goes first, while it can still have any item.
        if let Some(best) = leads[first..].iter().position(|(_, lead)| lead.promise == *bound) {
            leads[first..=first + best].rotate_right(1);
        }
    }
    (bounds, leads)
}

/// Walks from each lead and, if that finds too little, searches from those where it failed.
fn complete<const N: usize>(
    completing: &mut Completing<'_, '_, N>,
    leads: &[(usize, Pick)],
    enough: &[f64],
    search_steps: u64,
    found: &mut Vec<Pattern>,
    budget: &mut Budget<'_>,
) -> End {
    let (known, mut failed) = (found.len(), Vec::new());
    for &(shape, lead) in leads {
        match completing.walk(shape, lead, enough[shape], budget) {
            Some(pattern) => found.push(pattern),
            None => failed.push((shape, lead)),
        }
    }
    let is_plenty = |found: &[Pattern]| (found.len() - known) * LEADS_PER_PATTERN > leads.len();
    if is_plenty(found) || found.len() > known && completing.is_sure_footed() {
        return End::Served;
    }
    let is_finished = failed.is_empty()
        || budget.lend(search_steps, |budget| {
            let patience = budget.left().saturating_sub(STEPS_FOR_FURTHER_LEADS);
            for (shape, lead) in failed {
                let has_some = found.len() > known;
                if has_some && budget.left() < patience {
                    break;
                }
                let steps = if has_some { STEPS_PER_FURTHER_LEAD } else { u64::MAX };
                let search =
                    |budget: &mut Budget<'_>| completing.search(shape, lead, enough[shape], budget);
                found.extend(budget.lend(steps, search));
            }
            !budget.is_spent()
        });
    match found.len() - known {
        0 if is_finished => End::Exhausted,
        0 => End::Unsettled,
        _ if is_plenty(found) => End::Served,
        _ => End::Sparse,
    }
}
