//! Generates one of the paper's instances, and asks how good its plan is beyond the sample.

use stochpack::{AnalysisOptions, Generator, Options};

fn main() -> stochpack::Result<()> {
    let generator = Generator::from_toml("spread = 'sp2'\nalpha = 0.1", 1)?;
    let (instance, options) = (generator.instance()?, Options::new());
    let solution = stochpack::solve(&instance, &options)?;

    let wanted =
        AnalysisOptions::new().wait_and_see().source(generator).out_of_sample(1_000).gap_bound(30);
    let analysis = stochpack::analyse(&instance, &solution, &wanted, &options)?;
    let vss = analysis.out_of_sample.and_then(|sample| sample.vss_percent);
    println!("VSS in percent: {vss:?}\n{:?}\n{:?}", analysis.wait_and_see, analysis.gap_bound);
    assert!(vss.is_some_and(|vss| vss.lower > 0.0));
    Ok(())
}
