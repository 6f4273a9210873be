//! The cheapest sets of items that could go loose: those without which the rest passes the bounds.
//!
//! It is a covering knapsack with a constraint for each of two resources and valuations,
//! solved by depth-first search.

use std::collections::BinaryHeap;

use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;

/// A set that misses a need by this share still counts, so that rounding loses none.
const ROUNDING: f64 = 1e-12;
/// The two resources that the cargo exceeds most. The valuations speak for any others.
const RESOURCES: usize = 2;
/// Those, and up to two valuations.
const CONSTRAINTS: usize = RESOURCES + 2;

type Amounts = [f64; CONSTRAINTS];

pub(crate) struct LooseSet {
    pub cost: f64,
    /// The size of each item.
    pub sizes: Vec<u32>,
}

pub(crate) struct Question<'a> {
    pub fleet: &'a [u64],
    /// The search is quickest if the strongest is last.
    pub valuations: [&'a Valuation; 2],
    /// The share of the fleet that the rest must leave free, in each constraint.
    pub margin: f64,
    /// Only sets that cost from `least` to `most` are wanted.
    pub least: f64,
    pub most: f64,
    pub count: usize,
}

pub(crate) struct Shortlist {
    /// Cheapest first.
    pub sets: Vec<LooseSet>,
    /// No wanted set that is not listed costs this or less; nothing if the budget ran out.
    pub complete_to: Option<f64>,
}

/// An item that may go loose.
struct Candidate {
    size: u32,
    price: f64,
    amounts: Amounts,
    /// Of this candidate and all later ones: the least price, the least price for a unit of each
    /// amount, and the total amounts.
    least_price: f64,
    least_rates: Amounts,
    totals: Amounts,
}

impl Candidate {
    /// A lower bound on what one or more items from here on cost, if they meet `needs`.
    fn least_cost(&self, needs: &Amounts) -> f64 {
        (0..CONSTRAINTS).filter(|&row| needs[row] > 0.0).fold(self.least_price, |cost, row| {
            if needs[row] > self.totals[row] {
                f64::INFINITY
            } else {
                cost.max(needs[row] * self.least_rates[row])
            }
        })
    }
}

/// `below` gives the most that a set can cost if it is to be cheaper than a given cost.
pub(crate) fn cheapest<const N: usize>(
    cargo: &Cargo<N>,
    question: &Question<'_>,
    below: impl Fn(f64) -> f64,
    budget: &mut Budget<'_>,
) -> Shortlist {
    let resources = tightest_resources(cargo, question.fleet);
    let candidates = candidates(cargo, question, resources);
    // Costs are not negative, so their bits have the same order.
    let mut best: BinaryHeap<(u64, Vec<u32>)> = BinaryHeap::new();
    let (mut taken, mut most) = (Vec::<(usize, f64, Amounts)>::new(), question.most);
    let (mut next, mut cost, mut needs, mut is_new) =
        (0, 0.0f64, needs(cargo, question, resources), true);
    let finished = loop {
        if is_new && cost >= question.least && needs.iter().all(|&need| need <= 0.0) {
            best.push((
                cost.to_bits(),
                taken.iter().map(|entry| candidates[entry.0].size).collect(),
            ));
            if best.len() > question.count {
                best.pop();
            }
            if let Some((dearest, _)) = best.peek().filter(|_| best.len() == question.count) {
                most = most.min(below(f64::from_bits(*dearest)));
            }
        }
        let from = next;
        next += candidates[next..].iter().take_while(|item| cost + item.price > most).count();
        if !budget.spend(2 + (next - from) / 4) {
            break false;
        }
        let promising = candidates.get(next).filter(|item| cost + item.least_cost(&needs) <= most);
        is_new = promising.is_some();
        if let Some(item) = promising {
            taken.push((next, cost, needs));
            needs = std::array::from_fn(|row| needs[row] - item.amounts[row]);
            (next, cost) = (next + 1, cost + item.price);
        } else if let Some(last) = taken.pop() {
            (next, cost, needs) = last;
            // Items of one size are taken in order.
            let size = candidates[next].size;
            next += candidates[next..].partition_point(|item| item.size == size);
        } else {
            break true;
        }
    };
    let sets = best.into_sorted_vec().into_iter();
    Shortlist {
        sets: sets.map(|(cost, sizes)| LooseSet { cost: f64::from_bits(cost), sizes }).collect(),
        complete_to: finished.then_some(most),
    }
}

fn tightest_resources<const N: usize>(cargo: &Cargo<N>, fleet: &[u64]) -> [usize; RESOURCES] {
    let shares = cargo.load(&cargo.demand).shares_of(cargo.room(fleet));
    let mut resources: [usize; N] = std::array::from_fn(|resource| resource);
    resources.sort_by(|&a, &b| shares[b].total_cmp(&shares[a]));
    [resources[0], resources[1]]
}

fn needs<const N: usize>(
    cargo: &Cargo<N>,
    question: &Question<'_>,
    resources: [usize; RESOURCES],
) -> Amounts {
    let [load, room] = [cargo.load(&cargo.demand), cargo.room(question.fleet)]
        .map(|all| resources.map(|it| all[it]));
    std::array::from_fn(|row| {
        let (excess, room) = match row.checked_sub(RESOURCES).map(|it| question.valuations[it]) {
            None => (i128::from(load[row]) - i128::from(room[row]), room[row] as f64),
            Some(it) => (it.shortfall(&cargo.demand, question.fleet), it.held_by(question.fleet)),
        };
        excess as f64 * (1.0 - ROUNDING) + question.margin * room
    })
}

/// Those that pay least for their worth in the last valuation come first.
fn candidates<const N: usize>(
    cargo: &Cargo<N>,
    question: &Question<'_>,
    resources: [usize; RESOURCES],
) -> Vec<Candidate> {
    let [_, last] = question.valuations;
    let rate = |size: usize| cargo.loose_price(size) / last.prices[size];
    let mut sizes: Vec<usize> =
        (0..cargo.sizes.len()).filter(|&size| cargo.loose_price(size) <= question.most).collect();
    sizes.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)));
    let (mut least_price, mut least_rates) = (f64::INFINITY, [f64::INFINITY; CONSTRAINTS]);
    let (mut totals, mut candidates) = ([0.0; CONSTRAINTS], Vec::new());
    for size in sizes.into_iter().rev() {
        let (load, price) = (cargo.sizes[size], cargo.loose_price(size));
        let amounts: Amounts = std::array::from_fn(|row| match row.checked_sub(RESOURCES) {
            None => load[resources[row]] as f64,
            Some(index) => question.valuations[index].prices[size],
        });
        least_price = least_price.min(price);
        least_rates = std::array::from_fn(|row| least_rates[row].min(price / amounts[row]));
        for _ in 0..cargo.demand[size].min((question.most / price + 1.0) as u32) {
            totals = std::array::from_fn(|row| totals[row] + amounts[row]);
            candidates.push(Candidate {
                size: size as u32,
                price,
                amounts,
                least_price,
                least_rates,
                totals,
            });
        }
    }
    candidates.reverse();
    candidates
}
