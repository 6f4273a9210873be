//! What a replay adds to a booking: every item leaves once, within its window, and pays for its wait.

use crate::error::{Error, Result};
use crate::problem::{Booking, Instance, Loading, Origin, VOLUME};

/// Returns what the cargo of each departure has cost in waiting.
pub(super) fn check_departures(instance: &Instance, booking: &Booking) -> Result<Vec<f64>> {
    let (scenarios, equal) = (instance.scenarios(), instance.scenarios()[0].probability());
    let are_equal = scenarios.iter().all(|scenario| scenario.probability() == equal);
    check!(are_equal, "it is a replay, but the scenarios have probabilities of their own");
    let mut shipped: Vec<Vec<u64>> = scenarios.iter().map(|it| vec![0; it.item_count()]).collect();
    let mut costs = Vec::new();
    for (today, loading) in booking.scenarios.iter().enumerate() {
        let cost = check_departure(instance, today, loading, &mut shipped);
        costs.push(cost.map_err(|error| error.at(format!("scenarios[{today}]")))?);
    }
    for (scenario, counts) in shipped.iter().enumerate() {
        for (item, &count) in counts.iter().enumerate() {
            let copies = scenarios[scenario].copies(item);
            check!(count > 0, "item [{scenario}, {item}] never leaves");
            check!(
                count == copies,
                "only {count} of the {copies} copies of item [{scenario}, {item}] leave"
            );
        }
    }
    Ok(costs)
}

fn check_departure(
    instance: &Instance,
    today: usize,
    loading: &Loading,
    shipped: &mut [Vec<u64>],
) -> Result<f64> {
    let (origins, mut cost) = (loading.origins.as_deref().unwrap_or_default(), 0.0);
    let mut is_used = vec![false; origins.len()];
    for position in loading.each_copy() {
        check!(position < origins.len(), "the item at {position} has no origin");
        let Origin { scenario, item } = origins[position];
        let name = || format!("item [{scenario}, {item}]");
        let count = shipped.get_mut(scenario).and_then(|counts| counts.get_mut(item));
        let count = count.ok_or_else(|| Error::rejected(format!("{} does not exist", name())))?;
        let own = &instance.scenarios()[scenario];
        (*count, is_used[position]) = (*count + 1, true);
        check!(*count <= own.copies(item), "{} leaves more often than it has copies", name());
        check!(scenario <= today, "{} leaves before it is ready", name());
        let (missed, most) = ((today - scenario) as u64, own.may_wait(item));
        check!(missed <= most, "{} misses {missed} departures, and may miss {most}", name());
        cost += instance.wait_cost() * own.amount(VOLUME, item) * missed as f64;
    }
    check!(is_used.iter().all(|&it| it), "it names the origin of an item that it does not carry");
    Ok(cost)
}
