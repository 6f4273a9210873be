//! From bins of a shape back to bins of a type and a stage.

use super::market::Market;
use crate::packing::Assignment;
use crate::problem::{Instance, LoadedBin, Loading, Scenario, Stage};

/// Takes each bin from the cheapest source of its shape. Of equally cheap ones the booked go first,
/// so those are the fullest.
pub(super) fn loading(
    instance: &Instance,
    scenario: &Scenario,
    market: &Market,
    plan: &[u64],
    assignment: Assignment,
) -> Loading {
    let (types, mut bins) = (instance.bin_types(), Vec::with_capacity(assignment.bins.len()));
    let (mut used, mut bought) = (vec![0; types.len()], vec![0; types.len()]);
    for (shape, items) in assignment.bins {
        let arrived = |bin_type: usize| plan[bin_type].min(scenario.arrivals()[bin_type].most);
        let booked = (0..types.len())
            .filter(|&bin_type| {
                market.booked_shape(bin_type) == shape && used[bin_type] < arrived(bin_type)
            })
            .map(|bin_type| (types[bin_type].use_cost(), bin_type, Stage::Booked));
        let spot = (0..types.len()).filter(|&bin_type| market.spot_shape(bin_type) == shape).map(
            |bin_type| {
                (
                    scenario.market()[bin_type].price_of_bin(bought[bin_type] + 1),
                    bin_type,
                    Stage::Spot,
                )
            },
        );
        let cheapest = booked.chain(spot).min_by(|a, b| a.0.total_cmp(&b.0));
        let (_, bin_type, stage) =
            cheapest.expect("a packing with a finite cost has a source for each bin");
        match stage {
            Stage::Booked => used[bin_type] += 1,
            Stage::Spot => bought[bin_type] += 1,
        }
        bins.push(LoadedBin { bin_type, stage, items });
    }
    bins.sort_by_key(|bin| bin.bin_type);
    Loading::new(instance, scenario, bins, assignment.loose)
}
