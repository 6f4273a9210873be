//! A bound on the cost on the day from booked capacity alone: whole spot bins must make up the rest
//! of one resource for the items that need a bin.

use super::exact::{INFINITE, Money, Prices, Unit, Units, times, weights};
use super::row::{Row, dot};
use super::work::{CELLS_PER_STEP, Checked, Work, ensure};
use crate::check::proof::Cover;
use crate::problem::{Instance, Load, Risk, Scenario};

const LONGEST: u64 = 1 << 16;
const MOST_SLOPES: usize = 256;

pub(crate) struct Table {
    /// The most that a bin of each type holds, in steps. Bins and cargo are both rounded up.
    steps: Vec<u64>,
    /// For each booked capacity up to the largest cargo.
    pub costs: Vec<Money>,
}

impl Table {
    pub(crate) fn new(
        instance: &Instance,
        cover: &Cover,
        (units, risk): (&Units, Risk),
        work: &mut Work<'_>,
    ) -> Checked<Self> {
        ensure(
            cover.step > 0
                && cover.slopes.len() <= MOST_SLOPES
                && cover.resource() < instance.resources().len(),
            "it is out of range",
        )?;
        let measure = |load: Load| load[cover.resource()];
        let (in_steps, scenarios) =
            (|load| measure(load).div_ceil(cover.step), instance.scenarios());
        let totals: Vec<Money> = scenarios.iter().map(|it| measure(in_bins(it)).into()).collect();
        let need = |&total: &Money| (total as u64).div_ceil(cover.step);
        let longest = totals.iter().map(need).fold(1, u64::max);
        ensure(longest <= LONGEST, "its table is too long")?;
        let steps = instance.bin_types().iter().enumerate().map(|(index, bin)| {
            let shapes = scenarios.iter().map(|scenario| scenario.arrivals()[index].shape.free);
            shapes.map(in_steps).fold(in_steps(bin.shape().free), u64::max).min(longest)
        });
        let mut table = Self { steps: steps.collect(), costs: vec![0; longest as usize + 1] };
        let weights = units.converting(weights(risk, &instance.probabilities(), &totals));
        let (terms, mut covers) =
            (|index: usize| (scenarios[index].market(), units.of_scenario(index)), Vec::new());
        for (index, scenario) in scenarios.iter().enumerate() {
            if index == 0 || terms(index) != terms(index - 1) {
                let unit = units.of_scenario(index);
                let market = scenario.market().iter().map(|it| Prices::of_offer(it, unit, longest));
                covers = table.cheapest_covers(&market.collect::<Vec<_>>(), work)?;
            }
            work.spend(table.costs.len() / CELLS_PER_STEP)?;
            let rests = covers[..=need(&totals[index]) as usize].iter().rev();
            for (sum, &cost) in table.costs.iter_mut().zip(rests) {
                let term = if cost < INFINITE { times(weights[index], cost)? } else { INFINITE };
                *sum = INFINITE.min(*sum + term);
            }
        }
        Ok(table)
    }

    /// The least that bins cost which hold at least 0, 1, 2, … steps.
    fn cheapest_covers(&self, offers: &[Prices], work: &mut Work<'_>) -> Checked<Vec<Money>> {
        let mut covers = vec![INFINITE; self.costs.len()];
        covers[0] = 0;
        for (offer, &steps) in offers.iter().zip(&self.steps).filter(|(_, steps)| **steps > 0) {
            for &(price, count) in &offer.0 {
                for lot in lots(count.min((covers.len() as u64).div_ceil(steps))) {
                    work.spend(covers.len() / CELLS_PER_STEP)?;
                    let (cost, held) = (price * Money::from(lot), (lot * steps) as usize);
                    for need in (1..covers.len()).rev() {
                        covers[need] = covers[need].min(covers[need.saturating_sub(held)] + cost);
                    }
                }
            }
        }
        Ok(covers)
    }

    pub(super) fn at(&self, plan: &[u64]) -> Money {
        self.costs.get(dot(&self.steps, plan) as usize).copied().unwrap_or(0)
    }

    /// What the table says of all plans together.
    pub(super) fn least(&self, contracts: &[Prices], work: &mut Work<'_>) -> Checked<Money> {
        let covers = self.cheapest_covers(contracts, work)?.into_iter();
        Ok(covers.zip(&self.costs).fold(INFINITE, |least, (bins, rest)| least.min(bins + rest)))
    }

    /// The hard row for the least capacity that can do, and then a soft one for each slope.
    pub(super) fn rows(&self, slopes: &[f64], unit: Unit, width: usize) -> Checked<Vec<Row>> {
        let by_type = |slope: Money| {
            let steps = self.steps.iter().copied().chain(std::iter::repeat(0)).take(width);
            steps.map(|steps| slope * Money::from(steps)).collect()
        };
        let finite = || (0..).zip(&self.costs).filter(|(_, cost)| **cost < INFINITE);
        let under = |&slope: &f64| {
            let slope = unit.money(slope);
            let constant = finite().map(|(booked, cost)| cost + slope * booked).min();
            Row::soft(constant.unwrap_or(0), by_type(slope))
        };
        let least = Row::hard(finite().next().map_or(0, |(booked, _)| booked), by_type(1));
        [least].into_iter().chain(slopes.iter().map(under)).collect()
    }
}

/// The items that have no loose price, together.
fn in_bins(scenario: &Scenario) -> Load {
    let loads = scenario.loads().enumerate();
    loads
        .filter(|&(item, _)| scenario.loose_price(item).is_none())
        .map(|(item, load)| load * scenario.copies(item))
        .sum()
}

/// 1, 2, 4, … and a rest, of which some add up to each number up to `count`.
pub(super) fn lots(count: u64) -> impl Iterator<Item = u64> {
    (0..u64::BITS)
        .map_while(move |bit| Some(count.checked_sub((1 << bit) - 1)?.min(1 << bit)))
        .filter(|&lot| lot > 0)
}
