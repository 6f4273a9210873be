//! Builds an instance, solves it, and prices another plan.

use stochpack::{BinSpec, Instance, Options, Plan, ScenarioSpec};

fn main() -> stochpack::Result<()> {
    let instance = Instance::builder()
        .bin(BinSpec::new("20GP", 28.0).cost(1400.0).spot_cost(2100.0))
        .bin(BinSpec::new("40HC", 66.5).cost(2700.0).spot_cost(4300.0).spot_available(1))
        .scenario(ScenarioSpec::new([18.0, 22.5, 12.0]).probability(0.7))
        .scenario(ScenarioSpec::new([40.0, 31.5, 26.0, 20.0, 9.5]).probability(0.3))
        .build()?;
    let options = Options::new().on_progress(|progress| println!("bound {}", progress.point.bound));

    let best = stochpack::solve(&instance, &options)?;
    stochpack::verify(&instance, &best)?;
    let cautious = stochpack::price(&instance, &Plan::new(&instance, [("40HC", 2)])?, &options)?;
    for booking in [&best, &cautious].into_iter().flat_map(|solution| &solution.booking) {
        println!("{} costs {}", booking.plan, booking.objective);
    }
    assert_eq!((best.objective(), cautious.objective()), (Some(3990.0), Some(5400.0)));
    Ok(())
}
