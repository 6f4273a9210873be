//! Integer L-shaped decomposition: a master over the plans exchanges cuts with the scenarios.

mod cuts;
mod evaluation;
mod fleet_cut;
mod incumbent;
mod master;
mod minorant;
mod plan_queue;
mod recourse;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

pub(crate) use incumbent::{GRACE, cutoff};
pub(crate) use master::{CoverTable, Query, Queue, Ranked, RankedPlan, Ranking};
pub(crate) use minorant::Minorant;
pub(crate) use plan_queue::{PlanQueue, Turn};
pub(crate) use recourse::{Bracket, CoveringLp, Demands, Diligence, Recourse, load_alone};

use crate::error::Result;
use crate::problem::{
    Cancel, Instance, Options, Recorder, Region, Solution, Statistics, Status, Stop, relative_gap,
};
use evaluation::Depth;
use incumbent::Incumbent;
use master::{FreeBins, Master};

/// Choosing a plan in haste, and packing it better than greedily, may each take so long past the limit.
const FURTHER_GRACE: Duration = Duration::from_millis(200);
/// That usually comes within this gap. So it is worth trying even after a first plan, which is often a poor one.
const HASTY_GAP: f64 = 5e-3;

/// Finds the cheapest plan in `region`.
pub(crate) fn solve(
    instance: &Instance,
    recourse: &mut Recourse<'_>,
    region: Region,
    options: &Options,
    stop: &Stop,
) -> Result<Solution> {
    let mut recorder = Recorder::start(options);
    if !recourse.fits(stop) {
        return Ok(Solution::conclude(None, 0.0, options, stop, recorder));
    }
    let mut search = Search { instance, recourse, options, stop, work: Statistics::default() };
    let mut incumbent = Incumbent::new(instance, options);
    for part in FreeBins::new(instance, &region).smaller_parts(&region) {
        // The bound of a part says nothing of the whole.
        search.run(part, &mut incumbent, |_, best, work| recorder.record(0.0, best, work))?;
    }
    let record = |bound, best, work| recorder.record(bound, best, work);
    let mut master = search.run(region.clone(), &mut incumbent, record)?;

    let mut bound = master.bound();
    let is_far_off = incumbent.objective().is_none_or(|it| relative_gap(it, bound) > HASTY_GAP);
    let takes_grace = search.has_further_grace() && is_far_off && !master.proves_plan(&incumbent);
    if (takes_grace || incumbent.objective().is_none()) && bound.is_finite() {
        if takes_grace {
            drop(master);
            master = search.without_packing(region, &incumbent)?;
            bound = bound.max(master.bound());
        }
        search.pack_within_grace(master.fallback_plans(), &mut incumbent);
        recorder.record(bound, incumbent.objective(), search.work);
    }
    let recourse = search.recourse;
    let plan_proven = master.proves_plan(&incumbent);
    let mut solution =
        Solution::conclude(incumbent.into_booking(recourse), bound, options, stop, recorder);
    solution.plan_proven |= plan_proven;
    Ok(solution)
}

struct Search<'a, 'scenarios> {
    instance: &'a Instance,
    recourse: &'a mut Recourse<'scenarios>,
    options: &'a Options,
    stop: &'a Stop,
    /// Since the last iteration was recorded.
    work: Statistics,
}

impl<'a> Search<'a, '_> {
    /// Exchanges plans for cuts until the master has nothing more to ask. `record` is told the bound,
    /// the best cost and the work of each iteration.
    fn run(
        &mut self,
        region: Region,
        incumbent: &mut Incumbent<'_>,
        mut record: impl FnMut(f64, Option<f64>, Statistics),
    ) -> Result<Master<'a>> {
        let Self { instance, options, stop, ref mut recourse, ref mut work } = *self;
        let mut master = timed(&mut work.master_seconds, || {
            Master::new(instance, region, options, &mut work.cuts, stop)
        });
        let mut request = timed(&mut work.master_seconds, || master.propose(incumbent, stop))?;

        while let Some(asked) = request {
            tracing::debug!(depth = ?asked.depth, plans = ?asked.plans, "the master proposes");
            master.drop_cuts(&asked, stop);
            let evaluations = timed(&mut work.subproblem_seconds, || {
                recourse.evaluate(asked, options.risk, incumbent.cutoff(), stop)
            });
            for evaluation in evaluations {
                let cuts = cuts::derive(&evaluation, instance, options);
                master.add_cuts(cuts, &evaluation.plan, &mut work.cuts);
                incumbent.offer(evaluation.plan, evaluation.packings);
            }
            request = timed(&mut work.master_seconds, || master.propose(incumbent, stop))?;
            record(master.bound(), incumbent.objective(), std::mem::take(work));
        }
        Ok(master)
    }

    /// Whoever cancels a solve does not want to wait.
    fn has_further_grace(&self) -> bool {
        self.options.has_further_grace
            && self.stop.is_due()
            && self.stop.status() == Status::TimeLimit
    }

    /// A new master whose plans are only screened, until it knows the best for fluid cargo and has that bound.
    /// The stopped master will not do: it takes the requests that were cut short as answered.
    fn without_packing(&mut self, region: Region, incumbent: &Incumbent<'_>) -> Result<Master<'a>> {
        let Self { instance, options, ref mut recourse, ref mut work, .. } = *self;
        let stop = &further_grace(options);
        let mut master = Master::new(instance, region, options, &mut work.cuts, stop);
        while !master.has_asked_to_pack_the_lowest()
            && let Some(mut asked) = master.propose(incumbent, stop)?
        {
            if let Depth::Pack(_) = asked.depth {
                asked.depth = Depth::Screen;
            }
            for evaluation in recourse.evaluate(asked, options.risk, f64::INFINITY, stop) {
                let cuts = cuts::derive(&evaluation, instance, options);
                master.add_cuts(cuts, &evaluation.plan, &mut work.cuts);
            }
        }
        Ok(master)
    }

    /// Packs `plans` greedily, and then the first of them better.
    fn pack_within_grace(&mut self, plans: Vec<Vec<u64>>, incumbent: &mut Incumbent<'_>) {
        let likeliest = plans.first().cloned().filter(|_| self.has_further_grace());
        incumbent.improvise(self.recourse, plans);
        if let Some(plan) = likeliest {
            let stop = &further_grace(self.options);
            let packings = self.recourse.pack_in_haste(&plan, stop);
            incumbent.offer(plan, packings);
        }
    }
}

fn further_grace(options: &Options) -> Stop {
    Stop::new(Some(FURTHER_GRACE), Cancel::new()).within(options.memory_limit.clone())
}

fn timed<T>(seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *seconds += start.elapsed().as_secs_f64();
    result
}
