//! From a carrier's rollover rate to the departures on which its booking is rolled.
//!
//! A ship that is full rolls a shipper's containers together, so a rate of 10% takes all of them on a
//! tenth of the departures. Those are spread evenly from the quietest to the busiest, as a rate says
//! nothing about when it happens.

use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::draft::Draft;
use crate::planner::pieces::Piece;

/// What the settings call the rates that are too small to show.
pub(super) const ROLLOVERS: &str = "rollovers";

/// Pairs of a scenario and a bin type, from pairs of a carrier and its rate.
pub(super) fn spread(mut rates: Vec<(&str, f64)>, draft: &mut Draft) -> Vec<(usize, String)> {
    let departures = draft.pieces.len();
    let volume = |scenario: usize| Piece::total(&draft.pieces[scenario], |piece| piece.volume);
    let mut by_volume: Vec<usize> = (0..departures).collect();
    by_volume.sort_by(|&a, &b| volume(a).total_cmp(&volume(b)));
    rates.retain(|&(_, rate)| rate > 0.0);
    rates.sort_by_key(|&(carrier, _)| carrier);

    let (mut rolled, mut counts) = (Vec::new(), Vec::new());
    for (number, (carrier, rate)) in rates.into_iter().enumerate() {
        let count = (rate * departures as f64).round() as usize;
        if count == 0 {
            let message = format!(
                "The rollover rate of {carrier} comes to none of the {departures} departures or periods, so it is not in the cost."
            );
            let doubt = Diagnostic::warning(Code::UnsureTerms, message).about([ROLLOVERS, carrier]);
            draft.of_rates.add(doubt.or_ignore(ROLLOVERS));
        }
        let own =
            || draft.offers.bins.iter().filter(|bin| bin.supplier.as_deref() == Some(carrier));
        for rank in ranks(count, departures, number) {
            rolled.extend(own().map(|bin| (by_volume[rank], bin.name.clone())));
        }
        counts.push(format!("{carrier} on {count}"));
    }
    if !counts.is_empty() {
        draft.of_rates.assume(format!(
            "Of the {departures} departures or periods, all that is booked is taken as rolled with {}, spread evenly from the quietest to the busiest. A rolled container is still paid for, or its no-show fee if it has one.",
            counts.join(", with ")
        ));
    }
    rolled
}

/// The middles of `count` equal parts of `0..departures`. Each further carrier is moved by 1, −1, 2
/// and so on, so that those with equal rates fail on like departures, but not on the same.
fn ranks(count: usize, departures: usize, carrier: usize) -> impl Iterator<Item = usize> {
    let step = carrier.div_ceil(2) % departures.max(1);
    let shift = if carrier % 2 == 1 { step } else { departures - step };
    (0..count).map(move |part| ((2 * part + 1) * departures / (2 * count) + shift) % departures)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rollovers_are_spread_evenly_and_apart() {
        let of = |count, carrier| ranks(count, 20, carrier).collect::<Vec<_>>();
        assert_eq!([of(2, 0), of(2, 1), of(2, 2)], [[5, 15], [6, 16], [4, 14]]);
        let mut all = of(20, 3);
        all.sort_unstable();
        assert!(all.into_iter().eq(0..20));
    }
}
