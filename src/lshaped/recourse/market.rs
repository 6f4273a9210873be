//! Where a scenario's bins come from. The plan counts types, and the packer counts shapes; this is
//! the only place that knows both.

use std::sync::Arc;

use super::stock::Stock;
use crate::lshaped::evaluation::FeasibilityCut;
use crate::lshaped::minorant::Minorant;
use crate::packing::{Inequality, Known};
use crate::problem::{Instance, Offer, Piece, Region, Room, Run, Scenario};

/// The booked bins of one type, on the day.
#[derive(Clone, Copy)]
struct Booked {
    shape: usize,
    /// No more than so many turn up.
    most: u64,
    use_cost: f64,
}

#[derive(Clone)]
pub(super) struct Market {
    /// Distinct. Two carriers' equal bins are one shape, and a bin with less room is another.
    shapes: Vec<Room>,
    /// For each shape, so many bins hold all the items that fit it.
    useful: Vec<u64>,
    /// For each type.
    booked: Vec<Booked>,
    spot_shapes: Vec<usize>,
    /// For each shape, the spot bins of all types, and how many of them can be of use.
    spot: Arc<[Offer]>,
    spot_supply: Vec<u64>,
}

impl Market {
    pub(super) fn new(instance: &Instance, scenario: &Scenario) -> Self {
        let (types, mut shapes) = (instance.bin_types(), Vec::new());
        let mut index_of = |shape: Room| {
            let shape = scenario.view_of(shape);
            shapes.iter().position(|&known| known == shape).unwrap_or_else(|| {
                shapes.push(shape);
                shapes.len() - 1
            })
        };
        let spot_shapes: Vec<usize> = types.iter().map(|bin| index_of(bin.shape())).collect();
        let booked = types.iter().zip(scenario.arrivals()).map(|(bin, arrival)| Booked {
            shape: index_of(arrival.shape),
            most: arrival.most,
            use_cost: bin.use_cost(),
        });
        let booked: Vec<Booked> = booked.collect();
        let useful: Vec<u64> = shapes.iter().map(|&shape| scenario.useful_bins(shape)).collect();
        let spot = if spot_shapes.iter().copied().eq(0..shapes.len()) {
            scenario.shared_market()
        } else {
            let pooled = |(shape, &useful): (usize, &u64)| {
                let offers =
                    scenario.market().iter().zip(&spot_shapes).filter(|(_, of)| **of == shape);
                Offer::pooled(offers.flat_map(|(offer, _)| offer.runs(useful)), useful)
            };
            useful.iter().enumerate().map(pooled).collect()
        };
        Self { spot_supply: supply_of(&spot, &useful), shapes, useful, booked, spot_shapes, spot }
    }

    pub(super) fn shapes(&self) -> &[Room] {
        &self.shapes
    }

    pub(super) fn useful(&self) -> &[u64] {
        &self.useful
    }

    /// The shape of a booked bin of this type.
    pub(super) fn booked_shape(&self, bin_type: usize) -> usize {
        self.booked[bin_type].shape
    }

    /// The shape of a spot bin of this type.
    pub(super) fn spot_shape(&self, bin_type: usize) -> usize {
        self.spot_shapes[bin_type]
    }

    /// The same market, if the bins that would turn up could still be booked on the day.
    pub(super) fn with_foresight(&self, instance: &Instance) -> Self {
        let spot = self.spot_pooled_with(|bin_type, booked| {
            let runs = instance.bin_types()[bin_type].contract().runs(booked.most);
            runs.map(move |run| Run { price: run.price + booked.use_cost, ..run })
        });
        Self { spot_supply: supply_of(&spot, &self.useful), spot, ..self.clone() }
    }

    /// The most that one more spot bin can cost, of a shape that admits `piece` and never runs out.
    pub(super) fn price_of_own_bin(&self, piece: Piece) -> f64 {
        let shapes = self.shapes.iter().zip(self.spot.iter()).zip(&self.useful);
        let holding = shapes.filter(|((shape, _), _)| shape.admits(piece));
        holding
            .map(|((_, offer), &useful)| offer.price_of_bin(useful))
            .fold(f64::INFINITY, f64::min)
    }

    /// The bins to be had under `plan`. A booked bin with a use cost is an offer like any other.
    pub(super) fn stock(&self, plan: &[u64]) -> Stock {
        self.stock_with(|bin_type, booked| Run {
            price: booked.use_cost,
            count: plan[bin_type].min(booked.most),
        })
    }

    /// The same, if all booked bins turned up, and those of a shape cost its one of `prices` to use.
    pub(super) fn pooled_stock(&self, prices: &[f64], plan: &[u64]) -> Stock {
        self.stock_with(|bin_type, booked| Run {
            price: prices[booked.shape],
            count: plan[bin_type],
        })
    }

    /// The spot bins, and in place of a plan these `runs`, each of the booked bins of one type.
    pub(super) fn stock_of(&self, runs: &[(usize, Run)]) -> Stock {
        self.stock_with(|bin_type, _| {
            let own = runs.iter().find(|run| run.0 == bin_type);
            own.map_or(Run { price: 0.0, count: 0 }, |run| run.1)
        })
    }

    /// No more booked bins of these `types` turn up.
    pub(super) fn most_arriving(&self, types: &[usize]) -> u64 {
        types.iter().map(|&bin_type| self.booked[bin_type].most).fold(0, u64::saturating_add)
    }

    /// For each shape, the use cost of the last bin that `plan` would use if one is worth so much.
    /// Where some fail to turn up, it is that worth, or the pooled stock would make them good.
    pub(super) fn pooled_prices(&self, worths: &[f64], plan: &[u64]) -> Vec<f64> {
        let price = |(shape, &worth): (usize, &f64)| {
            let own =
                || self.with_counts(plan).filter(|(it, count)| it.shape == shape && *count > 0);
            let use_costs = || own().map(|(booked, _)| booked.use_cost);
            let loses_bins = own().any(|(booked, count)| count > booked.most);
            let most = use_costs().fold(if loses_bins { worth } else { 0.0 }, f64::max);
            use_costs().fold(f64::INFINITY, f64::min).max(worth).min(most)
        };
        worths.iter().enumerate().map(price).collect()
    }

    /// The spot bins, and for each type the `run` of its booked bins.
    fn stock_with(&self, run: impl Fn(usize, Booked) -> Run) -> Stock {
        let (mut free, mut has_paid) = (vec![0u64; self.shapes.len()], false);
        for (bin_type, &booked) in self.booked.iter().enumerate() {
            let Run { price, count } = run(bin_type, booked);
            if price == 0.0 {
                free[booked.shape] = free[booked.shape].saturating_add(count);
            } else {
                has_paid |= count > 0;
            }
        }
        if !has_paid {
            return Stock {
                free,
                offers: Arc::clone(&self.spot),
                supply: self.spot_supply.clone(),
            };
        }
        let offers = self.spot_pooled_with(|bin_type, booked| {
            Some(run(bin_type, booked)).filter(|run| run.price > 0.0).into_iter()
        });
        Stock { free, supply: supply_of(&offers, &self.useful), offers }
    }

    /// For each shape, the spot bins together with `runs` of each type whose booked bins have it.
    fn spot_pooled_with<Runs: Iterator<Item = Run>>(
        &self,
        runs: impl Fn(usize, Booked) -> Runs,
    ) -> Arc<[Offer]> {
        let pooled = |(shape, (spot, &useful)): (usize, (&Offer, &u64))| {
            let types = self.booked.iter().enumerate().filter(|(_, booked)| booked.shape == shape);
            let more = types.flat_map(|(bin_type, &booked)| runs(bin_type, booked));
            Offer::pooled(spot.runs(useful).chain(more), useful)
        };
        self.spot.iter().zip(&self.useful).enumerate().map(pooled).collect()
    }

    /// A feasibility cut, if `known` rules out `plan` even with the whole spot market.
    pub(super) fn refusal(&self, known: &Known, plan: &[u64]) -> Option<FeasibilityCut> {
        // The bins that no larger plan adds to, and then all of them.
        let mut fixed = self.spot_supply.clone();
        for (booked, _) in self.with_counts(plan).filter(|(booked, count)| *count >= booked.most) {
            fixed[booked.shape] = fixed[booked.shape].saturating_add(booked.most);
        }
        let mut largest = fixed.clone();
        for (booked, count) in self.with_counts(plan).filter(|(booked, count)| *count < booked.most)
        {
            largest[booked.shape] = largest[booked.shape].saturating_add(count);
        }
        if let Some(inequality) = known.violated_by(&largest) {
            let worth = |(booked, count): (Booked, u64)| {
                if count < booked.most { inequality.worth[booked.shape] } else { 0 }
            };
            let worth = self.with_counts(plan).map(worth).collect();
            return Some(FeasibilityCut::Unless(Inequality::new(
                worth,
                inequality.shortfall(&fixed) as u128,
            )));
        }
        let refused = known.refusal_of(&largest)?;
        // What the refused fleet has to spare of a shape goes to the first type that can use it.
        let mut spare: Vec<u64> =
            refused.iter().zip(&largest).map(|(most, count)| most - count).collect();
        let most = |(booked, count): (Booked, u64)| {
            if count >= booked.most || refused[booked.shape] == u64::MAX {
                u64::MAX
            } else {
                count + std::mem::take(&mut spare[booked.shape])
            }
        };
        Some(FeasibilityCut::UpTo(self.with_counts(plan).map(most).collect()))
    }

    /// The Benders cut at `plan`, from a bound on the loose cost as a function of the fleet. Each
    /// bin on offer is taken if it costs less than it saves by that bound.
    pub(super) fn cut(&self, by_fleet: &Minorant, plan: &[u64]) -> Minorant {
        let constant =
            by_fleet.least_with_cost(&self.spot, &Region::up_to(self.spot_supply.clone()));
        self.less_savings(constant, by_fleet, plan)
    }

    /// `constant`, less what each booked bin that turns up saves, by the slope of its shape in
    /// `by_fleet`. The number that turn up is exact at `plan`.
    pub(super) fn less_savings(
        &self,
        constant: f64,
        by_fleet: &Minorant,
        plan: &[u64],
    ) -> Minorant {
        let mut cut = Minorant { constant, slopes: Vec::with_capacity(plan.len()) };
        for (booked, count) in self.with_counts(plan) {
            let saving = by_fleet.saving(booked.shape, booked.use_cost);
            if count < booked.most {
                cut.slopes.push(saving);
            } else {
                cut.slopes.push(0.0);
                cut.add(saving, -(booked.most as f64), []);
            }
        }
        cut
    }

    fn with_counts<'a>(&'a self, plan: &'a [u64]) -> impl Iterator<Item = (Booked, u64)> + 'a {
        self.booked.iter().copied().zip(plan.iter().copied())
    }
}

fn supply_of(offers: &[Offer], useful: &[u64]) -> Vec<u64> {
    offers.iter().zip(useful).map(|(offer, &useful)| offer.supply().min(useful)).collect()
}
