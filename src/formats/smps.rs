//! The two-stage problem as SMPS files.
//!
//! All scenarios must share one shape, so the core has as many items and spot bins as any of them.
//! A scenario switches the surplus off through right-hand sides, since not every reader takes
//! random bounds.

use super::mps::{self, OBJECTIVE, entry, row_name};
use crate::error::{Error, Result};
use crate::limits;
use crate::lp::{Column, Model, Row, Sense};
use crate::mip::Layout;
use crate::problem::{Instance, Options, Risk};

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
/// If the paper's model of the instance is past the limit on columns.
pub fn export_smps(instance: &Instance, options: &Options) -> Result<Smps> {
    let layout = Layout::new(instance, None)?;
    let shape = Shape::new(instance, &layout, options.risk)?;
    // Every random entry must exist in the core, so it holds ones.
    let (core, names) = (
        shape.model(&vec![Some(1.0); shape.items], &vec![Some(1.0); shape.spot_types.len()]),
        shape.names(),
    );
    let mut stochastic = "STOCH         stochpack\nSCENARIOS     DISCRETE\n".to_owned();
    for (index, scenario) in instance.scenarios().iter().enumerate() {
        let mut volumes: Vec<Option<f64>> = scenario.volumes().map(Some).collect();
        volumes.resize(shape.items, None);
        stochastic += &format!(
            " SC {:<8}  ROOT      {:?}  SECOND\n",
            format!("s_{index}"),
            scenario.probability()
        );
        stochastic += &changes(&core, &shape.model(&volumes, &shape.spot_prices(index)), &names);
    }
    let periods = [(&names[0], 0, "FIRST"), (&names[shape.first_stage()], 1, "SECOND")];
    let periods = periods
        .map(|(column, row, period)| format!("    {column:<8}  {:<8}  {period}\n", row_name(row)));
    Ok(Smps {
        core: mps::legend(instance, &layout.booked) + &mps::write(&core, &names),
        time: format!("TIME          stochpack\nPERIODS\n{}ENDATA\n", periods.concat()),
        stochastic: stochastic + "ENDATA\n",
    })
}

fn changes(core: &Model, scenario: &Model, names: &[String]) -> String {
    let mut text = String::new();
    for ((old, new), name) in core.columns.iter().zip(&scenario.columns).zip(names) {
        text.extend((old.cost != new.cost).then(|| entry(name, OBJECTIVE, new.cost)));
    }
    for (index, (old, new)) in core.rows.iter().zip(&scenario.rows).enumerate() {
        let changed = old.terms.iter().zip(&new.terms).filter(|(old, new)| old != new);
        text.extend(
            changed.map(|(_, &(column, value))| entry(&names[column], &row_name(index), value)),
        );
        // Row 1 is always given, so that no scenario is empty.
        text.extend(
            (old.rhs != new.rhs || index == 1).then(|| entry("RHS", &row_name(index), new.rhs)),
        );
    }
    text
}

/// The columns are y and the CVaR's threshold; then its excess, z and x. Both CVaR columns are
/// always there, so that neither stage is ever empty.
struct Shape<'a> {
    instance: &'a Instance,
    layout: &'a Layout,
    risk: Risk,
    items: usize,
    spot_types: Vec<usize>,
}

impl<'a> Shape<'a> {
    fn new(instance: &'a Instance, layout: &'a Layout, risk: Risk) -> Result<Self> {
        let items =
            instance.scenarios().iter().map(|scenario| scenario.units().len()).max().unwrap_or(0);
        let most_of = |bin_type| {
            let counts = layout
                .scenarios
                .iter()
                .map(|s| s.spot.iter().filter(|k| k.bin_type == bin_type).count());
            std::iter::repeat_n(bin_type, counts.max().unwrap_or(0))
        };
        let spot_types: Vec<usize> = (0..instance.bin_types().len()).flat_map(most_of).collect();
        let columns =
            [instance.scenarios().len(), items + 1, layout.booked.len() + spot_types.len()];
        let (columns, limit) = (
            columns.iter().map(|&factor| factor as u128).product::<u128>(),
            4 * limits::MIP_COLUMNS,
        );
        if columns > limit.into() {
            return Err(Error::input(format!(
                "padded to one shape, the scenarios have {columns} columns, past the limit of {limit}"
            )));
        }
        Ok(Self { instance, layout, risk, items, spot_types })
    }

    fn first_stage(&self) -> usize {
        self.layout.booked.len() + 1
    }

    fn bins(&self) -> usize {
        self.layout.booked.len() + self.spot_types.len()
    }

    fn names(&self) -> Vec<String> {
        let y = (0..self.layout.booked.len()).map(|j| format!("y_{j}"));
        let z = (0..self.spot_types.len()).map(|k| format!("z_{k}"));
        let x = (0..self.items)
            .flat_map(|item| (0..self.bins()).map(move |bin| format!("x_{item}_{bin}")));
        y.chain(["var".to_owned(), "excess".to_owned()]).chain(z).chain(x).collect()
    }

    /// The price of each of the core's spot bins, if the scenario has it.
    fn spot_prices(&self, scenario: usize) -> Vec<Option<f64>> {
        let mut offered = self.layout.scenarios[scenario].spot.iter().peekable();
        self.spot_types
            .iter()
            .map(|&bin_type| offered.next_if(|k| k.bin_type == bin_type).map(|k| k.price))
            .collect()
    }

    fn model(&self, volumes: &[Option<f64>], prices: &[Option<f64>]) -> Model {
        let (booked, weight) = (&self.layout.booked, self.risk.weight());
        let (threshold, excess) = (booked.len(), booked.len() + 1);
        let z = |k: usize| excess + 1 + k;
        let x = |item: usize, bin: usize| z(prices.len()) + item * self.bins() + bin;
        let mut model = Model::default();
        model.columns.extend(booked.iter().map(|j| Column::binary(j.price)));
        model.columns.extend(
            [weight, weight / (1.0 - self.risk.level())]
                .map(|cost| Column::continuous(cost, f64::INFINITY)),
        );
        model.columns.extend(
            prices.iter().map(|price| Column::binary((1.0 - weight) * price.unwrap_or(1.0))),
        );
        model.columns.resize(x(self.items, 0), Column::binary(0.0));

        model.rows.push(Row::new((0..=threshold).map(|column| (column, 1.0)), Sense::AtLeast, 0.0));
        let cost = prices.iter().enumerate().map(|(k, price)| (z(k), price.unwrap_or(1.0)));
        model.rows.push(Row::new(
            cost.chain([(threshold, -1.0), (excess, -1.0)]),
            Sense::AtMost,
            0.0,
        ));
        for (k, price) in prices.iter().enumerate() {
            model.rows.push(Row::new([(z(k), 1.0)], Sense::AtMost, f64::from(price.is_some())));
        }
        for (item, volume) in volumes.iter().enumerate() {
            let somewhere = (0..self.bins()).map(|bin| (x(item, bin), 1.0));
            model.rows.push(Row::new(somewhere, Sense::Equal, f64::from(volume.is_some())));
        }
        let spot = self.spot_types.iter().enumerate().map(|(k, &bin_type)| (z(k), bin_type));
        for (bin, (opener, bin_type)) in
            booked.iter().map(|j| j.bin_type).enumerate().chain(spot).enumerate()
        {
            let load = volumes
                .iter()
                .enumerate()
                .map(|(item, volume)| (x(item, bin), volume.unwrap_or(1.0)));
            let room = (opener, -self.instance.bin_types()[bin_type].volume());
            model.rows.push(Row::new(load.chain([room]), Sense::AtMost, 0.0));
        }
        model
    }
}
