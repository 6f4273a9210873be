//! The cheapest way to take one listed plan from each part so that the linking rows hold.
//!
//! It is a dynamic program over the parts, in whole numbers. A state is what each row still needs. Most rows
//! are met without being asked, so it starts with those that have a price, and adds any that its answer breaks.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::links::ROUNDING;
use crate::problem::Stop;

/// While states are being made, there may be so many times as many as are kept.
const OVERFLOW: usize = 2;

/// One for each row that is asked.
type Amounts = SmallVec<[i128; 4]>;

/// A listed plan.
pub(super) struct Candidate {
    pub cost: f64,
    /// What it adds to each linking row.
    pub activity: Vec<i128>,
}

pub(super) struct Question<'q> {
    /// For each part, at least one.
    pub lists: &'q [Vec<Candidate>],
    /// For each linking row.
    pub needs: &'q [i128],
    pub prices: &'q [f64],
    /// A choice must cost less.
    pub cutoff: f64,
    /// So many states are kept after each part.
    pub most_states: usize,
}

pub(super) struct Choice {
    /// For each part, a place in its list.
    pub places: Option<Vec<usize>>,
    /// No choice costs less. It falls short of the cutoff and of that one's cost if `is_cut_short`.
    pub bound: f64,
    pub is_cut_short: bool,
}

#[derive(Clone)]
struct State {
    needs: Amounts,
    cost: f64,
    /// With the least that the remaining parts can add.
    estimate: f64,
    /// The state that it comes from, and the place of the plan that leads here.
    origin: (usize, usize),
}

/// The cheapest state for each list of needs.
struct Kept {
    states: Vec<State>,
    places: FxHashMap<Amounts, usize>,
    /// The lowest estimate of a state that there was no room for.
    least_dropped: f64,
}

impl Kept {
    fn new() -> Self {
        Self { states: Vec::new(), places: FxHashMap::default(), least_dropped: f64::INFINITY }
    }

    fn offer(&mut self, new: State) {
        let place = *self.places.entry(new.needs.clone()).or_insert(self.states.len());
        match self.states.get_mut(place) {
            Some(old) if new.cost < old.cost => *old = new,
            Some(_) => {}
            None => self.states.push(new),
        }
    }

    /// Up to `count` states by rising estimate. The others are dropped.
    fn take_best(&mut self, count: usize) -> Vec<State> {
        let mut best = std::mem::take(&mut self.states);
        best.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        self.least_dropped =
            best.get(count).map_or(self.least_dropped, |it| it.estimate.min(self.least_dropped));
        self.places.clear();
        best.truncate(count);
        best
    }
}

/// What some parts can do together.
#[derive(Clone)]
struct Rest {
    least: Amounts,
    most: Amounts,
    /// Their least cost, if what they add to the rows is credited at the rows' prices.
    shifted_cost: f64,
}

impl Question<'_> {
    pub(super) fn choose(&self, stop: &Stop) -> Choice {
        let mut rows: Vec<usize> =
            (0..self.needs.len()).filter(|&row| self.prices[row] > 0.0).collect();
        loop {
            let choice = self.choose_for(&rows, stop);
            let is_broken = |&row: &usize| {
                let chosen = choice.places.iter().flatten().zip(self.lists);
                chosen.map(|(&place, list)| list[place].activity[row]).sum::<i128>()
                    < self.needs[row]
            };
            match (0..self.needs.len()).find(is_broken).filter(|_| choice.places.is_some()) {
                Some(row) => rows.push(row),
                None => return choice,
            }
        }
    }

    fn choose_for(&self, rows: &[usize], stop: &Stop) -> Choice {
        // Short lists first, so that the states multiply as late as possible.
        let mut order: Vec<usize> = (0..self.lists.len()).collect();
        order.sort_by_key(|&part| self.lists[part].len());
        let rests = self.rests(&order, rows);
        let needs = rows.iter().map(|&row| self.needs[row]).collect();
        let mut kept = Kept::new();
        self.state(needs, 0.0, (0, 0), &rests[0], rows)
            .into_iter()
            .for_each(|first| kept.offer(first));
        let mut origins = Vec::new();
        for (&part, rest) in order.iter().zip(&rests[1..]) {
            let states = kept.take_best(self.most_states);
            origins.push(Vec::from_iter(states.iter().map(|state| state.origin)));
            for (from, state) in states.iter().enumerate() {
                if stop.is_due() {
                    kept.least_dropped = kept.least_dropped.min(state.estimate);
                    break;
                } else if kept.states.len() > OVERFLOW * self.most_states {
                    kept.take_best(self.most_states).into_iter().for_each(|best| kept.offer(best));
                }
                for (place, plan) in self.lists[part].iter().enumerate() {
                    let needs =
                        state.needs.iter().zip(rows).map(|(need, &row)| need - plan.activity[row]);
                    let next = self.state(
                        needs.collect(),
                        state.cost + plan.cost,
                        (from, place),
                        rest,
                        rows,
                    );
                    next.into_iter().for_each(|next| kept.offer(next));
                }
            }
        }
        let Kept { states, least_dropped, .. } = kept;
        // With no part left, all needs are 0, so there is at most one state.
        let cost = states.first().map_or(self.cutoff, |state| state.cost.min(self.cutoff));
        let places = states.first().filter(|_| cost < self.cutoff).map(|last| {
            let (mut places, mut origin) = (vec![0; order.len()], last.origin);
            for (&part, origins) in order.iter().zip(&origins).rev() {
                (places[part], origin) = (origin.1, origins[origin.0]);
            }
            places
        });
        Choice { places, bound: cost.min(least_dropped), is_cut_short: least_dropped < cost }
    }

    /// `None` if the `rest` cannot meet the `needs` under the cutoff.
    fn state(
        &self,
        mut needs: Amounts,
        cost: f64,
        origin: (usize, usize),
        rest: &Rest,
        rows: &[usize],
    ) -> Option<State> {
        let mut estimate = cost + rest.shifted_cost;
        for (index, need) in needs.iter_mut().enumerate() {
            if *need > rest.most[index] {
                return None;
            }
            // Needs that will be met in any case are all alike.
            *need = rest.least[index].max(*need);
            estimate += rounded_down(self.prices[rows[index]] * *need as f64);
        }
        (estimate < self.cutoff).then_some(State { needs, cost, estimate, origin })
    }

    /// For the parts from each place in `order` on, and last for none.
    fn rests(&self, order: &[usize], rows: &[usize]) -> Vec<Rest> {
        let none = Amounts::from_elem(0, rows.len());
        let mut rests = vec![Rest { least: none.clone(), most: none, shifted_cost: 0.0 }];
        for list in order.iter().rev().map(|&part| &self.lists[part]) {
            let mut rest = rests[rests.len() - 1].clone();
            for (index, &row) in rows.iter().enumerate() {
                let amounts = || list.iter().map(|plan| plan.activity[row]);
                rest.least[index] += amounts().min().unwrap_or(0);
                rest.most[index] += amounts().max().unwrap_or(0);
            }
            let shifted = |plan: &Candidate| {
                let credits = rows.iter().map(|&row| -self.prices[row] * plan.activity[row] as f64);
                credits.chain([plan.cost]).map(rounded_down).sum::<f64>()
            };
            rest.shifted_cost += list.iter().map(shifted).fold(f64::INFINITY, f64::min);
            rests.push(rest);
        }
        rests.reverse();
        rests
    }
}

fn rounded_down(term: f64) -> f64 {
    term - ROUNDING * term.abs()
}
