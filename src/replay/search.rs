//! The search for the booking that is cheapest under the policy, and for the bound on all bookings.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::backlog_bound::BacklogBound;
use super::fluid::{Day, Scale};
use super::policy;
use super::price_bound::PriceBound;
use crate::error::Result;
use crate::lshaped::{Bracket, PlanQueue, Turn};
use crate::problem::{Booking, Instance, Loading, Obstacle, Options, Plan, Recorder, Region, Risk};
use crate::problem::{Solution, Statistics, Status, Stop};

/// So many bookings are replayed side by side, on any number of threads.
const BATCH: usize = 4;
/// The search gives up after so many batches without a booking under which the policy ships all the cargo.
const MOST_FAILED_BATCHES: usize = 16;
/// The best booking costs more than the bound, and any other is taken to exceed its own bound by this share of that.
const LEAST_SHARE_OF_EXCESS: f64 = 0.3;
/// Of a time limit, the bounds may take this share before the first booking is replayed.
const SHARE_FOR_BOUNDS: f64 = 0.5;

/// The replays of one instance, each of which is made only once.
pub(crate) struct Replays<'a> {
    instance: &'a Instance,
    /// By plan, the departures up to the first that fails.
    done: FxHashMap<Vec<u64>, Arc<Vec<Loading>>>,
}

impl<'a> Replays<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        Self { instance, done: FxHashMap::default() }
    }

    /// The best booking that is found in `region`. The rules on it are those of `ruled`, which has the same cargo.
    pub(crate) fn search(
        &mut self,
        ruled: &Instance,
        region: Region,
        options: &Options,
        stop: &Stop,
    ) -> Result<Solution> {
        let mut recorder = Recorder::start(options);
        if Obstacle::first_misfit(self.instance, &region.upper).is_some() {
            return Ok(Solution::conclude(None, f64::INFINITY, options, stop, recorder));
        }
        let (scale, of_queue) = (Scale::new(self.instance), PlanQueue::options(options.gap));
        let days = Day::all(&scale);
        let mut ranking = Ranking {
            given: region.is_point().then(|| region.upper.clone()),
            queue: PlanQueue::new(ruled, region, &of_queue, stop),
            by_prices: PriceBound::new(&scale, &days)?,
            by_backlog: BacklogBound::new(&scale, &days),
        };
        let bounding = stop.after_share(SHARE_FOR_BOUNDS);
        let first = ranking.next(&bounding)?;
        let is_cut_short = first.is_none() && bounding.is_due();
        // The queue will lose each plan that is replayed, and with it its say on the bound.
        let bound = ranking.queue.bound();
        let fallbacks =
            || ranking.given.clone().map_or(ranking.queue.fallback_plans(), |it| vec![it]);
        let mut plans = first.map_or_else(fallbacks, |plan| vec![plan]);
        let (mut best, mut idle_batches): (Option<Booking>, usize) = (None, 0);
        while bound.is_finite() {
            ranking.fill(&mut plans, stop)?;
            if plans.is_empty() {
                break;
            }
            idle_batches += 1;
            for (plan, booking) in plans.iter().zip(self.bookings(&plans, stop)?) {
                tracing::debug!(?plan, cost = booking.as_ref().map(|it| it.objective), "replayed");
                match booking {
                    Some(it) if best.as_ref().is_none_or(|best| it.objective < best.objective) => {
                        let excess = LEAST_SHARE_OF_EXCESS * (it.objective - bound);
                        ranking.queue.set_cost_to_beat(plan, it.objective - excess);
                        (best, idle_batches) = (Some(it), 0);
                    }
                    Some(_) => {}
                    // Fewer bins are unlikely to do better.
                    None => ranking.queue.add_monotone(plan, f64::INFINITY),
                }
            }
            let cuts = std::mem::take(&mut ranking.queue.cuts);
            let work = Statistics { cuts, ..Statistics::default() };
            recorder.record(bound, best.as_ref().map(|it| it.objective), work);
            let patience = if best.is_some() { 1 } else { MOST_FAILED_BATCHES };
            if idle_batches >= patience || stop.is_due() {
                break;
            }
            plans.clear();
        }
        let stop = if is_cut_short { &bounding } else { stop };
        let mut solution = Solution::conclude(best, bound, options, stop, recorder);
        if solution.status.is_stopped() && !stop.is_due() {
            solution.status = Status::GapLimit;
        }
        Ok(solution)
    }

    /// Where nothing can wait, the `exact` solution is a replay. Only a plan that `is_given` is loaded again,
    /// since its loads must not depend on whether later cargo may wait.
    pub(crate) fn without_waiting(
        &mut self,
        is_given: bool,
        mut exact: Solution,
        stop: &Stop,
    ) -> Result<Solution> {
        let (instance, Some(booking)) = (self.instance, &mut exact.booking) else {
            return Ok(exact);
        };
        let plans = [booking.plan.counts().to_vec()];
        let own = if is_given { self.bookings(&plans, stop)?.remove(0) } else { None };
        if let Some(own) = own.filter(|_| !stop.is_due()) {
            *booking = own;
        } else {
            ship_at_once(instance, booking);
        }
        exact.bound = exact.bound.min(booking.objective);
        Ok(exact)
    }

    /// Where the policy has stranded some cargo under every plan, a booking `without` waiting is the answer.
    pub(crate) fn rescue(&self, mut stranded: Solution, without: Solution) -> Solution {
        if let Some(mut booking) = without.booking {
            ship_at_once(self.instance, &mut booking);
            stranded.improve(booking);
        }
        stranded
    }

    /// What each departure costs under `plan`. The first that fails is impossible, and the later ones unknown.
    pub(crate) fn day_costs(&mut self, plan: &[u64], stop: &Stop) -> Vec<Bracket> {
        let loadings =
            self.loadings(&[plan.to_vec()], stop).map_or(Arc::default(), |it| it[0].clone());
        // The policy's own loads may cost less than those that were made in haste.
        let share_known = if stop.is_due() { 0.0 } else { 1.0 };
        let known =
            loadings.iter().map(|it| Bracket { lower: it.cost * share_known, upper: it.cost });
        let failed = Bracket { lower: f64::INFINITY, upper: f64::INFINITY };
        let rest = (!stop.is_due()).then_some(failed).into_iter();
        let costs = known.chain(rest).chain(std::iter::repeat(Bracket::UNKNOWN));
        costs.take(self.instance.scenarios().len()).collect()
    }

    /// For each plan, unless the policy fails under it.
    fn bookings(&mut self, plans: &[Vec<u64>], stop: &Stop) -> Result<Vec<Option<Booking>>> {
        let (instance, loadings) = (self.instance, self.loadings(plans, stop)?);
        let booking = |(plan, loadings): (&Vec<u64>, Arc<Vec<Loading>>)| {
            let plan = Plan::from_counts(instance, plan.clone());
            (loadings.len() == instance.scenarios().len())
                .then(|| Booking::new(instance, Risk::default(), plan, loadings.to_vec()))
        };
        Ok(plans.iter().zip(loadings).map(booking).collect())
    }

    fn loadings(&mut self, plans: &[Vec<u64>], stop: &Stop) -> Result<Vec<Arc<Vec<Loading>>>> {
        let replay = |plan: &Vec<u64>| match self.done.get(plan) {
            Some(loadings) => Ok(Arc::clone(loadings)),
            None => policy::replay(self.instance, plan, stop).map(Arc::new),
        };
        let loadings: Vec<_> =
            plans.par_iter().with_max_len(1).map(replay).collect::<Result<_>>()?;
        if !stop.is_due() {
            self.done.extend(plans.iter().cloned().zip(loadings.iter().cloned()));
        }
        Ok(loadings)
    }
}

/// Makes a replay of a `booking` in which every item takes its first departure.
fn ship_at_once(instance: &Instance, booking: &mut Booking) {
    let replayed = |(today, loading): (usize, Loading)| {
        loading.replayed(instance, today, instance.new_lots(today).map(|it| it.0).collect())
    };
    booking.scenarios = booking.scenarios.drain(..).enumerate().map(replayed).collect();
}

/// The plans in the order of their bounds.
struct Ranking<'a> {
    /// If there is only one.
    given: Option<Vec<u64>>,
    queue: PlanQueue<'a>,
    by_prices: PriceBound<'a>,
    by_backlog: BacklogBound<'a>,
}

impl Ranking<'_> {
    /// The plan of lowest bound, once both its bounds are known.
    fn next(&mut self, stop: &Stop) -> Result<Option<Vec<u64>>> {
        while let Some((plan, turn)) = self.queue.next(stop)? {
            if turn == Turn::Later {
                return Ok(Some(plan));
            }
            // The only plan has no first turn.
            if (turn == Turn::First || self.given.is_some())
                && let Some(cut) = self.by_prices.cut(&plan, stop)
            {
                self.queue.add_linear(&plan, cut);
            }
            if turn == Turn::Second {
                self.queue.add_monotone(&plan, self.by_backlog.at(&plan, stop));
            }
        }
        Ok(None)
    }

    /// Adds the next plans until there is a batch, and takes all of it out of the queue.
    fn fill(&mut self, plans: &mut Vec<Vec<u64>>, stop: &Stop) -> Result<()> {
        plans.iter().for_each(|plan| self.queue.remove(plan));
        let stop = stop.after_share(SHARE_FOR_BOUNDS);
        while plans.len() < BATCH
            && let Some(plan) = self.next(&stop)?
        {
            self.queue.remove(&plan);
            plans.push(plan);
        }
        Ok(())
    }
}
