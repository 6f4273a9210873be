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

use std::time::Instant;

pub(crate) use incumbent::{GRACE, cutoff};
pub(crate) use master::{CoverTable, Query, Queue, Ranked, RankedPlan, Ranking};
pub(crate) use minorant::Minorant;
pub(crate) use plan_queue::{PlanQueue, Turn};
pub(crate) use recourse::{Bracket, CoveringLp, Demands, Diligence, Recourse, load_alone};

use crate::error::Result;
use crate::problem::{
    Cancel, Instance, Options, Recorder, Region, Solution, Statistics, Status, Stop,
};
use incumbent::Incumbent;
use master::{FreeBins, Master};

/// Choosing a plan in haste, and then packing it better than greedily, may each take this share of the grace.
const SHARE_OF_GRACE: f64 = 0.4;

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
    let mut master = search.run(region, &mut incumbent, record)?;

    if incumbent.objective().is_none() && master.bound().is_finite() {
        search.answer_in_haste(&mut master, &mut incumbent)?;
        recorder.record(master.bound(), incumbent.objective(), search.work);
    }
    let (bound, Search { recourse, .. }) = (master.bound(), search);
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

    /// Finds a plan within the grace, once the search has been stopped without one.
    fn answer_in_haste(
        &mut self,
        master: &mut Master<'_>,
        incumbent: &mut Incumbent<'_>,
    ) -> Result<()> {
        let grace = || Stop::new(Some(GRACE), Cancel::new());
        let is_worth_more =
            self.options.must_answer_well && self.stop.status() != Status::MemoryLimit;
        if is_worth_more {
            self.choose_without_packing(master, incumbent, &grace().after_share(SHARE_OF_GRACE))?;
        }
        let plans = master.fallback_plans();
        let likeliest = plans.first().cloned().filter(|_| is_worth_more);
        incumbent.improvise(self.recourse, plans, &grace());
        if let Some(plan) = likeliest {
            let packings = self.recourse.pack_in_haste(&plan, &grace().after_share(SHARE_OF_GRACE));
            incumbent.offer(plan, packings);
        }
        Ok(())
    }

    /// Goes on until the master first wants a plan packed. That plan is the best for fluid cargo, and the master
    /// then has its bound.
    fn choose_without_packing(
        &mut self,
        master: &mut Master<'_>,
        incumbent: &Incumbent<'_>,
        stop: &Stop,
    ) -> Result<()> {
        while !master.has_asked_to_pack()
            && let Some(asked) = master.propose(incumbent, stop)?
            && !master.has_asked_to_pack()
        {
            for evaluation in self.recourse.evaluate(asked, self.options.risk, f64::INFINITY, stop)
            {
                let cuts = cuts::derive(&evaluation, self.instance, self.options);
                master.add_cuts(cuts, &evaluation.plan, &mut self.work.cuts);
            }
        }
        Ok(())
    }
}

fn timed<T>(seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *seconds += start.elapsed().as_secs_f64();
    result
}
