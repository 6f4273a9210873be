//! Completing a pattern from its largest item, with a table to show the way.

use std::ops::Range;

use super::volume_table::{Stock, VolumeTable};
use crate::packing::bounds::rounding_cut::Ledger;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::{Items, Pattern};
use crate::problem::Load;

/// A size is free until it is in so many of a round's patterns.
const MOST_USES: u8 = 6;
/// So many counts of one stock are compared in the time of one step of a search.
const COUNTS_PER_STEP: u64 = 4;

/// What a pattern must meet, besides fitting its bin.
pub(super) struct Rules<'a> {
    pub most_waste: u64,
    /// None of these may rule it out.
    pub forbidden: &'a [Pattern],
}

/// So many items of one stock, as the next of a pattern.
#[derive(Clone, Copy)]
pub(super) struct Pick {
    index: usize,
    count: u64,
    /// They and the smaller items after them add no more worth than this.
    pub promise: f64,
}

pub(super) struct Completing<'a, 'cuts, const N: usize> {
    cargo: &'a Cargo<N>,
    stocks: &'a [Stock],
    table: &'a VolumeTable,
    rules: &'a Rules<'a>,
    ledger: &'a mut Ledger<'cuts>,
    /// For each size, the patterns returned so far that hold it.
    uses: Vec<u8>,
}

impl<'a, 'cuts, const N: usize> Completing<'a, 'cuts, N> {
    pub(super) fn new(
        cargo: &'a Cargo<N>,
        stocks: &'a [Stock],
        table: &'a VolumeTable,
        rules: &'a Rules<'a>,
        ledger: &'a mut Ledger<'cuts>,
    ) -> Self {
        Self { cargo, stocks, table, rules, ledger, uses: vec![0; cargo.sizes.len()] }
    }

    /// Whether the table's promises can be kept, so that a search would add little to the walks.
    pub(super) fn is_sure_footed(&self) -> bool {
        self.table.is_exact() && !self.ledger.has_charges()
    }

    /// The best way to begin a bin of `shape` with each stock that fits it.
    pub(super) fn leads(&self, shape: usize) -> impl Iterator<Item = Pick> {
        let room = self.cargo.capacities[shape].volume();
        let fitting = self.first_fitting(0, room)..self.stocks.len();
        fitting.map(move |index| self.best_count(index, room))
    }

    /// Follows the best promise from `lead` on, as long as it is of a worth above `enough`.
    pub(super) fn walk(
        &mut self,
        shape: usize,
        lead: Pick,
        enough: f64,
        budget: &mut Budget<'_>,
    ) -> Option<Pattern> {
        let (mut room, mut worth) = (self.cargo.capacities[shape].volume(), 0.0);
        let (mut items, mut next) = (Items::new(), self.is_free(lead.index).then_some(lead));
        self.ledger.open(shape);
        while let Some(Pick { index, count, .. }) = next {
            let Stock { size, volume, .. } = self.stocks[index];
            room -= volume * count;
            worth += self.ledger.put_in(size as usize, count as u32);
            items.push((size, count as u32));
            let by_stopping = if room <= self.rules.most_waste { 0.0 } else { f64::NEG_INFINITY };
            next = self.best_pick(index + 1, room, by_stopping.max(enough - worth), budget);
        }
        let is_wanted = !items.is_empty() && worth > enough && room <= self.rules.most_waste;
        is_wanted.then(|| self.accept(Pattern { shape, items }))?
    }

    /// An allowed pattern of free sizes that begins with the stock of `lead`, and is worth more
    /// than `enough`. Nothing if there is none, or the budget is spent.
    pub(super) fn search(
        &mut self,
        shape: usize,
        lead: Pick,
        enough: f64,
        budget: &mut Budget<'_>,
    ) -> Option<Pattern> {
        let (mut room, mut worth) = (self.cargo.capacities[shape].volume(), 0.0);
        // Each stock that is taken, with its count and the worth before it.
        let mut taken: Vec<(usize, u64, f64)> = Vec::new();
        let mut next = self.is_free(lead.index).then(|| self.all_that_fit(lead.index, room));
        self.ledger.open(shape);
        let exact_fits = self.forbidden_exact_fits(room, lead);
        while budget.spend(4 + 4 * self.rules.forbidden.len()) {
            if let Some((index, count)) = next {
                let Stock { size, volume, .. } = self.stocks[index];
                taken.push((index, count, worth));
                room -= volume * count;
                worth += self.ledger.put_in(size as usize, count as u32);
                let stocks = self.stocks;
                let pattern = || {
                    let items = taken.iter().map(|it| (stocks[it.0].size, it.1 as u32));
                    Pattern { shape, items: items.collect() }
                };
                if worth > enough
                    && room <= self.rules.most_waste
                    && let Some(pattern) = self.accept(pattern())
                {
                    return Some(pattern);
                }
                let is_doomed = exact_fits.iter().any(|failed| {
                    taken.len() <= failed.items.len()
                        && failed.rules_out_with(self.cargo, &pattern(), Load::ZERO.with([room]))
                });
                next = if is_doomed {
                    None
                } else {
                    self.first_hope(index + 1, room, enough - worth, budget)
                };
            } else {
                let (index, count, worth_before) = taken.pop()?;
                let Stock { size, volume, .. } = self.stocks[index];
                self.ledger.take_out(size as usize, count as u32);
                (room, worth) = (room + volume * count, worth_before);
                next = match count {
                    2.. => Some((index, count - 1)),
                    _ if taken.is_empty() => return None,
                    _ => self.first_hope(index + 1, room, enough - worth, budget),
                };
            }
        }
        None
    }

    /// The forbidden patterns that may rule out every way to complete a pattern that `lead` begins.
    fn forbidden_exact_fits(&self, capacity: u64, lead: Pick) -> Vec<&'a Pattern> {
        let size = self.stocks[lead.index].size;
        let may_rule_out = |failed: &&Pattern| {
            failed.items[0].0 <= size && failed.load(self.cargo).volume() == capacity
        };
        self.rules.forbidden.iter().filter(may_rule_out).collect()
    }

    fn accept(&mut self, pattern: Pattern) -> Option<Pattern> {
        (!pattern.is_ruled_out_by(self.cargo, self.rules.forbidden)).then(|| {
            pattern.entries().for_each(|(size, _)| self.uses[size] += 1);
            pattern
        })
    }

    fn is_free(&self, index: usize) -> bool {
        self.uses[self.stocks[index].size as usize] < MOST_USES
    }

    fn first_fitting(&self, from: usize, room: u64) -> usize {
        from + self.stocks[from..].partition_point(|stock| stock.volume > room)
    }

    /// About the steps that it takes to weigh up these stocks, in all their counts.
    fn reading(&self, stocks: Range<usize>) -> usize {
        let last = stocks.clone().last();
        last.map_or(0, |last| {
            stocks.len() * self.stocks[last].count.div_ceil(COUNTS_PER_STEP) as usize
        })
    }

    fn all_that_fit(&self, index: usize, room: u64) -> (usize, u64) {
        (index, self.stocks[index].count.min(room / self.stocks[index].volume))
    }

    /// The most promising number of the stock at `index`, which fits `room`.
    fn best_count(&self, index: usize, room: u64) -> Pick {
        let (count, promise) = self.table.best_count(index, &self.stocks[index], room);
        Pick { index, count, promise }
    }

    /// The free stock from `from` on that promises most beyond its charges, if that is over `least`.
    fn best_pick(
        &self,
        from: usize,
        room: u64,
        mut least: f64,
        budget: &mut Budget<'_>,
    ) -> Option<Pick> {
        let (first, mut best) = (self.first_fitting(from, room), None);
        let mut index = first;
        while index < self.stocks.len() && self.table.after(index - 1, room) > least {
            let pick = self.is_free(index).then(|| self.best_count(index, room));
            if let Some(pick) = pick.filter(|pick| pick.promise > least) {
                let size = self.stocks[index].size as usize;
                let net = pick.promise - self.ledger.charge(size, pick.count as u32);
                if net > least {
                    (best, least) = (Some(pick), net);
                }
            }
            index += 1;
        }
        budget.spend(4 + self.reading(first..index));
        best
    }

    /// The first free stock from `from` on that promises more than `least`, and as many as fit.
    fn first_hope(
        &self,
        from: usize,
        room: u64,
        least: f64,
        budget: &mut Budget<'_>,
    ) -> Option<(usize, u64)> {
        let first = self.first_fitting(from, room);
        let (mut index, mut hope) = (first, None);
        while hope.is_none()
            && index < self.stocks.len()
            && self.table.after(index - 1, room) > least
        {
            if self.is_free(index) && self.best_count(index, room).promise > least {
                hope = Some(self.all_that_fit(index, room));
            }
            index += 1;
        }
        budget.spend(self.reading(first..index));
        hope
    }
}
