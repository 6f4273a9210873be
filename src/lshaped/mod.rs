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
use crate::problem::{Instance, Options, Recorder, Region, Solution, Statistics, Stop};
use incumbent::Incumbent;
use master::{FreeBins, Master};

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

    let (bound, Search { recourse, work, .. }) = (master.bound(), search);
    if incumbent.objective().is_none() && bound.is_finite() {
        incumbent.improvise(recourse, master.fallback_plans());
        recorder.record(bound, incumbent.objective(), work);
    }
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
}

fn timed<T>(seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *seconds += start.elapsed().as_secs_f64();
    result
}
