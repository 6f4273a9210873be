//! The library's functions that solve an instance.

use super::questions::Solver;
use crate::check::Proof;
use crate::error::{Result, require};
use crate::problem::{BinSpec, Instance, InstanceBuilder, Options, Plan, ScenarioSpec, Solution};

/// Chooses the cheapest plan.
///
/// An infeasible instance or a solve that stops early is a [`Status`](crate::Status), not an error. A solve that
/// is not stopped early gives the same plan and packings on any number of threads.
///
/// # Errors
/// If an option is out of range, the MIP would be too large, or HiGHS fails; and if cargo may wait, which
/// takes a [`replay()`].
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution> {
    instance.refuse_windows("`solve`")?;
    options.on_threads(|| Solver::new(instance).solve(None, options))
}

/// Finds what `plan` costs: the cheapest spot bins and a packing for every scenario.
///
/// # Errors
/// As [`solve`], and if the plan's bins are not on offer in `instance`.
pub fn price(instance: &Instance, plan: &Plan, options: &Options) -> Result<Solution> {
    instance.refuse_windows("`price`")?;
    options.on_threads(|| Solver::new(instance).solve(Some(plan), options))
}

/// Takes the scenarios as consecutive departures, and loads one after another without looking ahead.
/// An item may miss as many as its scenario [says](ScenarioSpec::may_wait). Unless a plan is `given`,
/// it looks for the one that is cheapest so.
///
/// The cost is real, and the plan is the best that was found. The bound holds for any plan, or for the
/// given one, and for any loading, even with hindsight. Each [`Loading`](crate::Loading) has `origins`.
///
/// ```
/// use stochpack::{BinSpec, Instance, Options, ScenarioSpec, replay};
///
/// let instance = Instance::builder()
///     .bin(BinSpec::new("van", 10.0).cost(60.0).spot_cost(100.0))
///     .scenario(ScenarioSpec::new([8.0, 4.0]).may_wait([0, 1]))
///     .scenario(ScenarioSpec::new([5.0]))
///     .build()?;
/// let solution = replay(&instance, None, &Options::new())?;
/// assert_eq!(solution.objective(), Some(60.0));
/// # Ok::<(), stochpack::Error>(())
/// ```
///
/// # Errors
/// As [`price`]; if the scenarios are not equally likely; and for a risk or [`Method::Mip`](crate::Method::Mip).
pub fn replay(instance: &Instance, given: Option<&Plan>, options: &Options) -> Result<Solution> {
    options.on_threads(|| Solver::replaying(instance).solve(given, options))
}

/// As [`solve`] or, for a `given` plan, [`price`], with the evidence for
/// the solution's bound.
///
/// The solve gets half of a time limit, and the proof the rest. Without one, the proof gets a minute or
/// 30 times what the solve took. If the solve is stopped early, its bound is the one that the proof reaches.
///
/// ```
/// use stochpack::{BinSpec, Instance, Options, ScenarioSpec, solve_with_proof, verify_proof};
///
/// let instance = Instance::builder()
///     .bin(BinSpec::new("van", 10.0).cost(60.0).spot_cost(100.0))
///     .scenario(ScenarioSpec::new([6.0, 6.0, 6.0]))
///     .build()?;
/// let (solution, proof) = solve_with_proof(&instance, None, &Options::new())?;
/// let certified = verify_proof(&instance, &solution, &proof, &Options::new())?;
/// assert!(179.9999 < certified && certified <= 180.0);
/// # Ok::<(), stochpack::Error>(())
/// ```
///
/// # Errors
/// As [`price`], and for [`Method::Mip`](crate::Method::Mip), which has no evidence.
pub fn solve_with_proof(
    instance: &Instance,
    given: Option<&Plan>,
    options: &Options,
) -> Result<(Solution, Proof)> {
    options.on_threads(|| Solver::new(instance).solve_with_proof(given, options))
}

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
    pack_cargo(bins, ScenarioSpec::new(volumes), options)
}

/// As [`pack`], for a cargo that may have weights, demands, classes, copies and loose prices.
///
/// ```
/// use stochpack::{BinSpec, Options, ScenarioSpec, pack_cargo};
///
/// let bin = BinSpec::new("box", 10.0).payload(500.0).spot_cost(100.0);
/// let cargo = ScenarioSpec::new([4.0, 5.0]).weights([400.0, 200.0]).loose_costs([None, Some(30.0)]);
/// let booking = pack_cargo([bin], cargo, &Options::new())?.booking.unwrap();
/// assert_eq!((booking.objective, &booking.scenarios[0].loose), (130.0, &vec![1]));
/// # Ok::<(), stochpack::Error>(())
/// ```
///
/// # Errors
/// As [`pack`], and if `cargo` limits the booked bins, of which there are none.
pub fn pack_cargo(
    bins: impl IntoIterator<Item = BinSpec>,
    cargo: ScenarioSpec,
    options: &Options,
) -> Result<Solution> {
    let builder = bins.into_iter().fold(Instance::builder(), InstanceBuilder::bin);
    solve(&packing_instance(builder, cargo)?, options)
}

/// `builder` with `cargo` as its one scenario, unless something can be booked ahead.
pub(crate) fn packing_instance(builder: InstanceBuilder, cargo: ScenarioSpec) -> Result<Instance> {
    require!(cargo.booked_available.is_empty(), "booked_available", "nothing is booked ahead here");
    require!(cargo.booked_volume.is_empty(), "booked_volume", "nothing is booked ahead here");
    for (index, bin) in builder.bins.iter().enumerate() {
        let place = format!("bins[{index}].cost");
        require!(
            bin.contract.price.is_none(),
            place,
            "nothing is booked ahead here; set spot_cost"
        );
    }
    builder.scenario(cargo).build()
}
