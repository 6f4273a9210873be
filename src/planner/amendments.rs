//! Prices and bookings that the user gives for a type of container: `TYPE`, or `LANE: TYPE`.

use super::diagnostics::PlanError;
use super::draft::Draft;
use super::rates::is_key_of;
use super::settings::{Settings, type_key};
use crate::experiment::Booked;
use crate::problem::Instance;

/// Fails unless each price is for a type that some lane has.
pub(super) fn check_prices(settings: &Settings, drafts: &[Draft]) -> Result<(), PlanError> {
    let types = || {
        drafts.iter().flat_map(|draft| {
            let lane = draft.name.as_deref().unwrap_or_default();
            draft.offers.bins.iter().map(move |bin| (lane, bin.name.as_str()))
        })
    };
    let is_stray =
        |given: &&(String, f64)| !types().any(|(lane, name)| is_key_of(&given.0, lane, name));
    for (key, prices) in
        [("contract_price", &settings.contract_price), ("spot_price", &settings.spot_price)]
    {
        if let Some(((stray, _), (lane, name))) = prices.iter().find(is_stray).zip(types().next()) {
            let example = type_key(lane, name);
            return Err(PlanError::of_setting(
                key,
                format!("there is no container {stray:?}; one is named {example:?}"),
            ));
        }
    }
    Ok(())
}

/// Each lane's part of the booking that this `setting` gives. A lane that is not named has none.
pub(super) fn by_lane(
    setting: &'static str,
    booked: Option<&Booked>,
    lanes: &[(&str, &Instance)],
) -> Result<Vec<Option<Booked>>, PlanError> {
    let Some(booked) = booked else { return Ok(vec![None; lanes.len()]) };
    let entries =
        booked.entries().map_err(|error| PlanError::of_setting(setting, error.to_string()))?;
    match (&entries[..], lanes) {
        ([], [_]) => return Ok(vec![Some(booked.clone())]),
        ([], _) => return Err(PlanError::of_setting(setting, unplaced("none", lanes))),
        _ => {}
    }
    let mut parts = vec![Vec::new(); lanes.len()];
    for (key, count) in &entries {
        let on_lane = |(index, (lane, _)): (usize, &(&str, _))| Some((index, type_on(lane, key)?));
        // One lane's name may begin with another's.
        let named = lanes.iter().enumerate().filter_map(on_lane).min_by_key(|(_, name)| name.len());
        let only = (lanes.len() == 1).then_some((0, key.as_str()));
        let (lane, name) =
            named.or(only).ok_or_else(|| PlanError::of_setting(setting, unplaced(key, lanes)))?;
        parts[lane].push((name, *count));
    }
    Ok(parts.iter().map(|part| (!part.is_empty()).then(|| Booked::of(part))).collect())
}

pub(super) fn type_on<'a>(lane: &str, key: &'a str) -> Option<&'a str> {
    // A keyboard has no arrow.
    let after = |lane: &str| key.trim_start().strip_prefix(lane)?.strip_prefix(": ");
    after(lane).or_else(|| after(&lane.replace('→', "->"))).filter(|_| !lane.is_empty())
}

fn unplaced(key: &str, lanes: &[(&str, &Instance)]) -> String {
    let (count, (first, instance)) = (lanes.len(), lanes[0]);
    let example = type_key(first, instance.bin_types()[0].name());
    format!(
        "a booking is for one lane, and {key:?} names none of the {count}; put its name in front of each type, as in \"{example}=2\", or plan that lane alone"
    )
}
