//! Packing one set of items, as the instance with one scenario and spot bins only.

use crate::error::{Result, require};
use crate::problem::{BinSpec, Instance, Options, ScenarioSpec, Solution};
use crate::solver::solve;

/// Packs items of these `volumes` into the cheapest bins that `bins` offer on the spot market.
/// The packing is the solution's only scenario.
///
/// ```
/// use stochpack::{BinSpec, Options, pack};
///
/// let bin = BinSpec::new("box", 0.3).spot_cost(1.0);
/// let solution = pack([bin], [0.1, 0.2, 0.3], &Options::new())?;
/// assert_eq!(solution.objective(), Some(2.0));
/// # Ok::<(), stochpack::Error>(())
/// ```
///
/// # Errors
/// If a type has a contract price, or as [`InstanceBuilder::build`](crate::InstanceBuilder::build)
/// and [`solve`].
pub fn pack(
    bins: impl IntoIterator<Item = BinSpec>,
    volumes: impl IntoIterator<Item = f64>,
    options: &Options,
) -> Result<Solution> {
    let mut builder = Instance::builder().scenario(ScenarioSpec::new(volumes));
    for (index, bin) in bins.into_iter().enumerate() {
        let place = format!("bins[{index}].cost");
        require!(
            bin.contract.price.is_none(),
            place,
            "nothing is booked ahead here; set spot_cost"
        );
        builder = builder.bin(bin);
    }
    solve(&builder.build()?, options)
}
