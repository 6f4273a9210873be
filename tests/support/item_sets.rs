//! One scenario's cost at every plan, by trying every way to share out its items.
//!
//! Each copy counts as an item. A set of items is a bit mask, and a table has a cost for each set. Every item travels loose, or
//! in the spot bins of one type, or in the booked bins of one type.

use std::iter::successors;

use stochpack::{BinType, Instance, Scenario};

type Table = Vec<f64>;

pub struct DayCosts {
    /// For each type, the number of booked bins past which nothing changes.
    limits: Vec<u64>,
    /// For each plan within the limits, with the last type's count changing fastest.
    costs: Vec<f64>,
}

impl DayCosts {
    pub fn new(instance: &Instance, scenario: &Scenario) -> Self {
        let (mut unbooked, mut booked) = (loose_table(scenario), Vec::new());
        let arrivals = scenario.booked_available().zip(scenario.booked_volumes());
        let types = instance.bin_types().iter().zip(scenario.market()).zip(arrivals);
        for ((bin, market), (turn_up, room)) in types {
            let needed = bins_needed(instance, scenario, bin, bin.volume());
            unbooked = either(&unbooked, &priced(&needed, |count| market.cost(count)));

            let needed = bins_needed(instance, scenario, bin, room);
            let limit = needed.iter().flatten().copied().chain([0]).max().unwrap();
            let with_bins = |bins: u64| {
                priced(&needed, |count| (count <= bins).then_some(count as f64 * bin.use_cost()))
            };
            booked.push((0..=limit.min(turn_up.unwrap_or(limit))).map(with_bins).collect());
        }
        let limits = booked.iter().map(|tables: &Vec<Table>| tables.len() as u64 - 1).collect();
        Self { limits, costs: costs_of_plans(&unbooked, &booked) }
    }

    pub fn at(&self, plan: &[u64]) -> f64 {
        let digits = plan.iter().zip(&self.limits);
        let index =
            digits.fold(0, |index, (&count, &limit)| index * (limit + 1) + count.min(limit));
        self.costs[index as usize]
    }
}

/// `booked` has, for each type still to be chosen, a table for each count.
fn costs_of_plans(so_far: &Table, booked: &[Vec<Table>]) -> Vec<f64> {
    let all_items = so_far.len() - 1;
    match booked {
        [last] => last.iter().map(|table| best_split(so_far, table, all_items)).collect(),
        _ => (booked[0].iter())
            .flat_map(|table| costs_of_plans(&either(so_far, table), &booked[1..]))
            .collect(),
    }
}

fn subsets(set: usize) -> impl Iterator<Item = usize> {
    successors(Some(set), move |&subset| subset.checked_sub(1).map(|below| below & set))
}

fn best_split(one_way: &Table, other_way: &Table, set: usize) -> f64 {
    subsets(set).map(|part| one_way[part] + other_way[set ^ part]).fold(f64::INFINITY, f64::min)
}

fn either(one_way: &Table, other_way: &Table) -> Table {
    (0..one_way.len()).map(|set| best_split(one_way, other_way, set)).collect()
}

fn priced(needed: &[Option<u64>], cost: impl Fn(u64) -> Option<f64>) -> Table {
    needed.iter().map(|count| count.and_then(&cost).unwrap_or(f64::INFINITY)).collect()
}

fn sums(amounts: impl Iterator<Item = f64>) -> Table {
    amounts.fold(vec![0.0], |without, amount| {
        without.iter().copied().chain(without.iter().map(|sum| sum + amount)).collect()
    })
}

/// The position of each item, once for each copy.
pub fn each_copy(scenario: &Scenario) -> Vec<usize> {
    (0..scenario.volumes().len())
        .flat_map(|item| vec![item; scenario.copies(item) as usize])
        .collect()
}

fn loose_table(scenario: &Scenario) -> Table {
    sums(
        each_copy(scenario)
            .into_iter()
            .map(|item| scenario.loose_price(item).unwrap_or(f64::INFINITY)),
    )
}

/// For each set, whether one bin of this type and `volume` holds it.
fn fitting(instance: &Instance, scenario: &Scenario, bin: &BinType, volume: f64) -> Vec<bool> {
    let (copies, whole) = (each_copy(scenario), |amount: f64| (amount * 1e3).round());
    let mut limits: Vec<(Vec<f64>, f64)> = vec![(scenario.volumes().collect(), volume)];
    limits.extend(bin.payload().map(|payload| (scenario.weights().collect(), payload)));
    limits.extend(
        bin.limits().map(|(name, limit)| (scenario.demands(name).unwrap().collect(), limit)),
    );
    let mut fits = vec![true; 1 << copies.len()];
    for (amounts, limit) in limits {
        let totals = sums(copies.iter().map(|&item| whole(amounts[item])));
        fits.iter_mut().zip(totals).for_each(|(fits, total)| *fits &= total <= whole(limit));
    }
    let set_of = |class: &String| -> usize {
        (0..copies.len())
            .filter(|&it| scenario.class(copies[it]) == Some(class))
            .map(|it| 1 << it)
            .sum()
    };
    let refused = bin.refuses().iter().map(|class| [set_of(class); 2]);
    for [first, second] in
        refused.chain(instance.apart().iter().map(|pair| pair.each_ref().map(set_of)))
    {
        (0..).zip(&mut fits).for_each(|(set, fits)| *fits &= set & first == 0 || set & second == 0);
    }
    fits
}

/// For each set, the fewest bins of one type and `volume` that hold it, if any number does.
fn bins_needed(
    instance: &Instance,
    scenario: &Scenario,
    bin: &BinType,
    volume: f64,
) -> Vec<Option<u64>> {
    let (fits, mut needed) = (fitting(instance, scenario, bin, volume), vec![Some(0)]);
    for set in 1..fits.len() {
        let fitting = subsets(set).filter(|&load| load != 0 && fits[load]);
        needed.push(fitting.filter_map(|load| needed[set ^ load]).min().map(|others| others + 1));
    }
    needed
}
