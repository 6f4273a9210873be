//! Cover inequalities that cut off a solution which overfills a bin by a hair.

use std::cmp::Reverse;

use super::booking::is_set;
use super::layout::Layout;
use super::model::bins;
use crate::lp::{Row, Sense};
use crate::problem::Instance;

/// Rows that every true packing keeps, and that `values` breaks if it overfills a bin.
pub(super) fn cuts(instance: &Instance, layout: &Layout, values: &[f64]) -> Vec<Row> {
    let mut rows = Vec::new();
    for (scenario, columns) in instance.scenarios().iter().zip(&layout.scenarios) {
        let bins = bins(instance, scenario, &layout.booked, columns);
        for resource in 0..instance.resources().len() {
            let sizes: Vec<u64> =
                columns.items.iter().map(|&item| scenario.load(item)[resource]).collect();
            let rooms: Vec<u64> = bins.iter().map(|bin| bin.shape.free[resource]).collect();
            for (bin, &room) in rooms.iter().enumerate() {
                let held = (0..sizes.len()).filter(|&item| is_set(values, columns.x(item, bin)));
                let Some(cover) = OverfullSet::of(held.collect(), &sizes, room) else { continue };
                for no_larger in (0..rooms.len()).filter(|&other| rooms[other] <= room) {
                    let terms = cover.items.iter().map(|&item| (columns.x(item, no_larger), 1.0));
                    rows.push(Row::new(terms, Sense::AtMost, (cover.too_many - 1) as f64));
                }
            }
        }
    }
    rows
}

/// Items of which any `too_many` overfill a bin.
struct OverfullSet {
    items: Vec<usize>,
    too_many: usize,
}

impl OverfullSet {
    /// Takes the fewest of the `held` items that exceed `room`, and then all others that can join.
    fn of(mut held: Vec<usize>, sizes: &[u64], room: u64) -> Option<Self> {
        let exceed = |items: &[usize]| items.iter().map(|&item| sizes[item]).sum::<u64>() > room;
        let largest_first = |&item: &usize| Reverse(sizes[item]);
        held.sort_by_key(largest_first);
        let too_many = (1..=held.len()).find(|&count| exceed(&held[..count]))?;
        let mut items = held[..too_many].to_vec();
        let mut others: Vec<usize> = (0..sizes.len()).filter(|i| !items.contains(i)).collect();
        others.sort_by_key(largest_first);
        for other in others {
            let mut wider = [&items[..], &[other]].concat();
            wider.sort_by_key(largest_first);
            if !exceed(&wider[wider.len() - too_many..]) {
                break;
            }
            items = wider;
        }
        Some(Self { items, too_many })
    }
}
