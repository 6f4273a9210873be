//! The two-stage problem as SMPS files.

use super::mps::{self, OBJECTIVE, entry, row_name};
use crate::error::Result;
use crate::lp::Model;
use crate::mip::{Layout, Padded};
use crate::problem::{Instance, Options};

/// The texts of an SMPS problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Smps {
    /// The core file, `.cor`.
    pub core: String,
    /// The time file, `.tim`.
    pub time: String,
    /// The stochastic file, `.sto`, with `SCENARIOS DISCRETE`.
    pub stochastic: String,
}

/// The two-stage problem, with the risk of `options`.
///
/// # Errors
/// If the paper's model of the instance is past the limit on columns, or a price reaches 1e20.
pub fn export_smps(instance: &Instance, options: &Options) -> Result<Smps> {
    instance.refuse_windows("an export")?;
    let layout = Layout::new(instance, None)?;
    let padded = Padded::new(instance, &layout, options.risk)?;
    let (core, names, first_rows) = (padded.core(), padded.names(), padded.first_stage_rows());
    mps::check_prices(&core, [&layout])?;
    let mut stochastic = "STOCH         stochpack\nSCENARIOS     DISCRETE\n".to_owned();
    for (index, scenario) in instance.scenarios().iter().enumerate() {
        stochastic += &format!(
            " SC {:<8}  ROOT      {:?}  SECOND\n",
            format!("s_{index}"),
            scenario.probability()
        );
        stochastic += &changes(&core, &padded.scenario(index), &names, first_rows);
    }
    let periods =
        [(&names[0], 0, "FIRST"), (&names[padded.first_stage_columns()], first_rows, "SECOND")];
    let periods = periods
        .map(|(column, row, period)| format!("    {column:<8}  {:<8}  {period}\n", row_name(row)));
    Ok(Smps {
        core: mps::legend(instance, &layout.booked) + &mps::write(&core, &names),
        time: format!("TIME          stochpack\nPERIODS\n{}ENDATA\n", periods.concat()),
        stochastic: stochastic + "ENDATA\n",
    })
}

fn changes(core: &Model, scenario: &Model, names: &[String], first_stage_rows: usize) -> String {
    let mut text = String::new();
    for ((old, new), name) in core.columns.iter().zip(&scenario.columns).zip(names) {
        text.extend((old.cost != new.cost).then(|| entry(name, OBJECTIVE, new.cost)));
    }
    for (index, (old, new)) in core.rows.iter().zip(&scenario.rows).enumerate() {
        let changed = old.terms.iter().zip(&new.terms).filter(|(old, new)| old != new);
        text.extend(
            changed.map(|(_, &(column, value))| entry(&names[column], &row_name(index), value)),
        );
        // The second stage's first row is always given, so that no scenario is empty.
        text.extend(
            (old.rhs != new.rhs || index == first_stage_rows)
                .then(|| entry("RHS", &row_name(index), new.rhs)),
        );
    }
    text
}
