//! One scenario: its market, and what is proven about the fleets that can carry its cargo.

use super::cargo::Cargo;
use super::exact::{INFINITE, LARGEST, Money, Prices, Unit, below, times};
use super::patterns::check_worth;
use super::program::{MonotoneBound, Program};
use super::refusal;
use super::row::{Row, dot};
use super::work::{Audit, Checked, Work, ensure, ensure_room};
use crate::check::proof::{Facts, Inequality, Items, Valuation};
use crate::problem::{
    ClassSet, Instance, Piece, Region, Room, Scenario, VOLUME, WEIGHT, with_width,
};

/// The booked bins of one type.
struct Booked {
    shape: usize,
    /// No more than so many turn up and carry something.
    most: u64,
    use_cost: Money,
}

pub(crate) struct Day {
    pub unit: Unit,
    pub cargo: Cargo,
    /// First those of the types, and then those in which booked bins turn up, without repeats.
    pub shapes: Vec<Room>,
    /// No more bins than this carry something.
    pub items: u64,
    spot: Vec<Prices>,
    booked: Vec<Booked>,
    /// For each inequality, its row on fleets and its valuation.
    pub rows: Vec<Row>,
    pub valuations: Vec<Valuation>,
    /// Pairs of a fleet and the items whose going loose is not enough for it.
    pub refusals: Vec<(Vec<u64>, Items)>,
    pub monotone: Vec<MonotoneBound>,
}

impl Day {
    pub(crate) fn new(instance: &Instance, scenario: &Scenario, unit: Unit) -> Self {
        let (types, items) = (instance.bin_types(), scenario.copy_count());
        let total =
            scenario.loads().enumerate().map(|(item, load)| load * scenario.copies(item)).sum();
        let (classes, mut shapes) =
            (scenario.pieces().map(|it| it.class.own).collect::<ClassSet>(), Vec::new());
        let mut position = |Room { free, barred }: Room| {
            let shape = Room {
                free: free.zip(total, u64::min).with([free.volume()]),
                barred: barred & classes,
            };
            shapes.extend((!shapes.contains(&shape)).then_some(shape));
            shapes.iter().take_while(|&&known| known != shape).count()
        };
        let spot_shapes: Vec<usize> = types.iter().map(|bin| position(bin.shape())).collect();
        let booked = types.iter().zip(scenario.arrivals()).map(|(bin, arrival)| Booked {
            shape: position(arrival.shape),
            most: arrival.most.min(items),
            use_cost: unit.money(bin.use_cost()),
        });
        let booked = booked.collect();
        let spot = (0..shapes.len()).map(|shape| {
            let offers = scenario.market().iter().zip(&spot_shapes).filter(|(_, of)| **of == shape);
            Prices::new(offers.flat_map(|(offer, _)| Prices::of_offer(offer, unit, items).0), items)
        });
        let spot: Vec<Prices> = spot.collect();
        // An item need never go loose if a bin of its own is always to be had for no more.
        let item = |(index, piece): (usize, Piece)| {
            let price = loose_price(scenario, index).map_or(INFINITE, |price| unit.money(price));
            let has_own_bin = shapes.iter().zip(&spot).any(|(&shape, offer)| {
                price < INFINITE && shape.admits(piece) && offer.cheaper_than(price + 1) == items
            });
            (piece, if has_own_bin { INFINITE } else { price }, scenario.copies(index))
        };
        let cargo = Cargo::new(
            scenario.pieces().enumerate().map(item),
            &shapes,
            instance.resources().len(),
        );
        let (rows, valuations, refusals, monotone) = Default::default();
        Self { unit, cargo, shapes, items, spot, booked, rows, valuations, refusals, monotone }
    }

    /// Takes in those of the `facts` that pass their check.
    pub(super) fn learn(&mut self, facts: &Facts, audit: &Audit<'_>, day: usize) {
        for (index, inequality) in facts.inequalities.iter().enumerate() {
            let place = format_args!("scenarios[{day}].inequalities[{index}]");
            let row = audit.attempt(place, |work| {
                self.check_worth(&inequality.valuation, 0..self.shapes.len(), work)?;
                self.row(inequality)
            });
            let Some(row) = row else { break };
            self.valuations.push(inequality.valuation.clone());
            self.rows.push(row);
        }
        for (index, refusal) in facts.refusals.iter().enumerate() {
            let place = format_args!("scenarios[{day}].refusals[{index}]");
            let holds = audit.attempt(place, |work| { with_width!(self.cargo.resources, N => refusal::check(&self.cargo.resized::<N>(), refusal, work)) });
            self.refusals.extend(holds.map(|()| (refusal.fleet.clone(), refusal.without.clone())));
        }
        for (index, known) in facts.loose_bounds.iter().enumerate() {
            let place = format_args!("scenarios[{day}].floors[{index}].loose");
            if let Some((prices, rows, monotone)) =
                audit.attempt(place, |_| self.loose_choice(&known.fleet))
            {
                let program =
                    Program { prices: &prices, rows: &rows, monotone: &monotone, table: None };
                let least =
                    program.least(taking_the_free(&prices), &known.loose, self.unit, audit, place);
                self.monotone.push((known.fleet.clone(), least));
            }
        }
    }

    /// No bin of these `shapes` holds more than its worth.
    pub(crate) fn check_worth(
        &self,
        valuation: &Valuation,
        shapes: impl IntoIterator<Item = usize>,
        work: &mut Work<'_>,
    ) -> Checked<()> {
        with_width!(self.cargo.resources, N => check_worth(&self.cargo.resized::<N>(), valuation, shapes, work))
    }

    /// What the bins cannot hold goes loose. A hard row counts only the items that cannot, and a
    /// soft one counts no item for more than its loose price.
    pub(crate) fn row(&self, Inequality { valuation, rate }: &Inequality) -> Checked<Row> {
        let sizes = valuation.prices.iter().zip(&self.cargo.loose_prices);
        let worth = valuation.worth.iter().map(|&worth| Money::from(worth));
        let Some(rate) = *rate else {
            let prices = sizes.map(|(&price, &loose)| if loose < INFINITE { 0 } else { price });
            return Row::hard(
                dot(&prices.collect::<Vec<_>>(), &self.cargo.demand),
                worth.collect(),
            );
        };
        let capped =
            sizes.map(|(&price, &loose)| Ok(times(rate, price.into())?.min(loose).min(LARGEST)));
        let slopes = worth.map(|worth| Ok(-times(rate, -worth)?)).collect::<Checked<_>>()?;
        Row::soft(dot(&capped.collect::<Checked<Vec<Money>>>()?, &self.cargo.demand), slopes)
    }

    /// The prices, rows and monotone bounds of the program that chooses the loose items beside `fleet`.
    pub(crate) fn loose_choice(
        &self,
        fleet: &[u64],
    ) -> Checked<(Vec<Prices>, Vec<Row>, Vec<MonotoneBound>)> {
        let is_in_range =
            fleet.len() == self.shapes.len() && fleet.iter().all(|&n| n <= self.items);
        ensure(is_in_range, "its fleet is out of range")?;
        let Cargo { loose_prices, demand, .. } = &self.cargo;
        let sizes = loose_prices.iter().zip(demand);
        let prices = sizes.map(|(&price, &count)| {
            Prices::new((price < INFINITE).then_some((price, count)), count)
        });
        let row = |Valuation { prices, worth, .. }: &Valuation| {
            let slopes = prices.iter().map(|&price| price.into()).collect();
            Row::hard(dot(prices, demand) - dot(worth, fleet), slopes)
        };
        let covers = |larger: &[u64]| fleet.iter().zip(larger).all(|(bins, most)| bins <= most);
        let refusals = self.refusals.iter().filter(|(larger, _)| covers(larger));
        ensure_room(refusals.clone().count() * demand.len())?;
        let monotone =
            refusals.map(|(_, without)| (self.cargo.by_size(without), INFINITE)).collect();
        Ok((prices.collect(), self.valuations.iter().map(row).collect::<Checked<_>>()?, monotone))
    }

    /// For each shape, the spot bins and the booked ones that turn up; and the fleets to be had of them.
    pub(crate) fn stock(&self, plan: &[u64]) -> (Vec<Prices>, Region) {
        let pooled = |(shape, spot): (usize, &Prices)| {
            let own = self.booked.iter().zip(plan).filter(|(booked, _)| booked.shape == shape);
            let runs = own.map(|(booked, &count)| (booked.use_cost, count.min(booked.most)));
            Prices::new(runs.chain(spot.0.iter().copied()), self.items)
        };
        let stock: Vec<Prices> = self.spot.iter().enumerate().map(pooled).collect();
        let fleets = taking_the_free(&stock);
        (stock, fleets)
    }

    pub(crate) fn program<'a>(&'a self, stock: &'a [Prices]) -> Program<'a> {
        Program { prices: stock, rows: &self.rows, monotone: &self.monotone, table: None }
    }

    /// From a sum of rows on fleets to a row on plans: every bin on offer is taken that saves more
    /// than it costs. A row that is to be hard leaves the costs out.
    pub(crate) fn cut(&self, sum: &[(usize, f64)], plan: &[u64], is_soft: bool) -> Checked<Row> {
        let by_fleet = Row::sum(&self.rows, sum, &all_on_offer(&self.spot))?;
        ensure(is_soft || !by_fleet.is_soft, "a feasibility cut has a soft row")?;
        let saving = |shape: usize, price: Money| {
            (by_fleet.slopes[shape] - price * Money::from(is_soft)).max(0)
        };
        let (mut constant, mut slopes) = (by_fleet.constant, Vec::new());
        for (shape, spot) in self.spot.iter().enumerate() {
            constant -= spot
                .0
                .iter()
                .map(|&(price, count)| saving(shape, price) * Money::from(count))
                .sum::<Money>();
        }
        for (&Booked { shape, most, use_cost }, &count) in self.booked.iter().zip(plan) {
            // Both the count and `most` are at least the number that turn up.
            slopes.push(if count < most { saving(shape, use_cost) } else { 0 });
            constant -= if count < most { 0 } else { saving(shape, use_cost) * Money::from(most) };
        }
        if is_soft { Row::soft(constant, slopes) } else { Row::hard(constant, slopes) }
    }
}

pub(crate) fn all_on_offer(prices: &[Prices]) -> Region {
    Region::up_to(prices.iter().map(Prices::supply).collect())
}

/// Where more never does harm, all that is free may as well be taken.
pub(crate) fn taking_the_free(prices: &[Prices]) -> Region {
    Region { lower: prices.iter().map(|it| it.cheaper_than(1)).collect(), ..all_on_offer(prices) }
}

/// Rounded down at each step.
fn loose_price(scenario: &Scenario, item: usize) -> Option<f64> {
    let tariff = match scenario.loose_terms() {
        (_, Some(prices)) => return prices[item],
        (tariff, None) => tariff?,
    };

    let by_volume = below(tariff.per_volume) * below(scenario.amount(VOLUME, item));
    let by_weight = below(tariff.per_weight) * below(scenario.amount(WEIGHT, item));
    Some(below(tariff.fee) + below(by_volume.max(by_weight).max(tariff.minimum)))
}
