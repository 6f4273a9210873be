//! Solving a tender. docs/tenders.md has the method.
//!
//! A part that no rule touches is solved on its own, among the `separate` ones. The others are `linked`: a
//! `search` branches on which contracts are signed. At each `node` it finds prices for the `links` by
//! `column_generation`, in an LP over `mixes` of plans. Once all contracts are decided, it lists the plans
//! that are nearly the cheapest at those prices, and makes the `choice` among them. `branching` says where a node
//! is divided. `proving` is a second search, which leaves `part_proofs` behind.

mod branching;
mod choice;
mod column_generation;
mod linked;
mod links;
mod mixes;
mod node;
mod part_proofs;
mod proving;
mod search;
mod separate;
#[cfg(test)]
mod tests;
mod waiting;

use std::time::Instant;

use crate::check::{TenderProof, verify_tender};
use crate::conflict::{Trial, smallest_conflict};
use crate::error::{Error, Result, require};
use crate::problem::{Award, Booking, Conflict, InfeasiblePart, Method, Options, Recorder, Rule};
use crate::problem::{
    OPTIMALITY_TOLERANCE, Statistics, Status, Stop, Tender, TenderSolution, Until, conclude,
};
use crate::solver::Solver;
use crate::{limits, mip};
use links::Links;
use search::Search;
use separate::Separate;
pub use waiting::replay_tender;

/// Of two searches that are both needed, the first gets this share of the time that is left.
const SHARE_OF_THE_TIME: f64 = 0.5;

/// Chooses the cheapest award.
///
/// An infeasible tender or a solve that stops early is a [`Status`], not an error.
///
/// ```
/// use stochpack::{BinSpec, Contract, Instance, Options, Part, ScenarioSpec, Tender, solve_tender};
///
/// let lane = Instance::builder()
///     .bin(BinSpec::new("van", 10.0).cost(60.0).spot_cost(100.0))
///     .scenario(ScenarioSpec::new([8.0]))
///     .build()?;
/// let tender = Tender::builder()
///     .contract(Contract::new("Alder").min_units(40.0))
///     .part(Part::new("north", 20.0, lane.clone()).contract("van", "Alder"))
///     .part(Part::new("south", 10.0, lane).contract("van", "Alder"))
///     .build()?;
/// // 40 vans at 60, of which 10 stay empty, cost less than 30 spot vans at 100.
/// assert_eq!(solve_tender(&tender, &Options::new())?.objective(), Some(2400.0));
/// # Ok::<(), stochpack::Error>(())
/// ```
///
/// # Errors
/// If an option is out of range or does not apply to a tender, or HiGHS fails.
pub fn solve_tender(tender: &Tender, options: &Options) -> Result<TenderSolution> {
    tender.refuse_windows("`solve`")?;
    check_options(options)?;
    options.on_threads(|| {
        let stop = options.stop();
        let mut solution = solve_until(tender, options, &stop)?;
        if solution.status == Status::Infeasible {
            explain(tender, &mut solution, &stop)?;
        } else if solution.award.is_some() {
            let faulty = |fault| Error::failure(format!("the solver's answer is faulty: {fault}"));
            verify_tender(tender, &solution).map_err(faulty)?;
        }
        Ok(solution)
    })
}

/// As [`solve_tender`], with the evidence for its bound. The time limit is for both.
///
/// A proof that falls short of the solver's bound gives a warning in the log, and
/// [`certify_tender`](crate::certify_tender) says how far it reaches.
///
/// # Errors
/// As [`solve_tender`], and if the method is the MIP.
pub fn solve_tender_with_proof(
    tender: &Tender,
    options: &Options,
) -> Result<(TenderSolution, TenderProof)> {
    options.check_has_evidence()?;
    let started = Instant::now();
    let mut solution = solve_tender(tender, &options.before_proof())?;
    let stop = options.stop_for_proof(started.elapsed());
    let (proof, proven) =
        options.on_threads(|| proving::prove(tender, solution.bound, options, &stop))?;
    if proven < solution.bound * (1.0 - OPTIMALITY_TOLERANCE) {
        tracing::warn!(
            "the proof reaches {proven}, short of the solver's bound of {}; more time may help",
            solution.bound
        );
        if solution.status.is_stopped() {
            solution.bound = proven;
        }
    }
    Ok((solution, proof))
}

#[cfg(feature = "cli")]
pub(crate) fn solve_tender_and_prove_if(
    wants_proof: bool,
    tender: &Tender,
    options: &Options,
) -> Result<(TenderSolution, Option<TenderProof>)> {
    match wants_proof {
        true => solve_tender_with_proof(tender, options).map(|(it, proof)| (it, Some(proof))),
        false => Ok((solve_tender(tender, options)?, None)),
    }
}

fn check_options(options: &Options) -> Result<()> {
    let usual = Options::new();
    for (key, is_usual) in [
        ("cvar", options.risk == usual.risk),
        ("until", options.until == Until::Cost),
        ("cuts", usual.cuts.iter().all(|&family| options.uses(family))),
        ("aggregation", options.aggregation == usual.aggregation),
        ("ordering", !options.ordering || options.method == Method::Mip),
    ] {
        require!(is_usual, key, "this option does not apply to a tender");
    }
    Ok(())
}

fn solve_until(tender: &Tender, options: &Options, stop: &Stop) -> Result<TenderSolution> {
    let mut recorder = Recorder::start(options);
    let (award, bound) = match options.method {
        Method::LShaped => branch_and_price(tender, options, stop, &mut recorder)?,
        Method::Mip => mip::solve_tender(tender, options, stop, &mut recorder)?,
    };
    let objective = award.as_ref().map(|award| award.objective);
    let (status, bound) = conclude(objective, bound, options, stop);
    recorder.record(bound, objective, Statistics::default());
    let (seconds, Recorder { statistics, trace, .. }) = (recorder.seconds(), recorder);
    let (infeasible_part, conflict) = (None, None);
    Ok(TenderSolution {
        status,
        award,
        bound,
        infeasible_part,
        conflict,
        seconds,
        statistics,
        trace,
    })
}

/// Returns the best award, and a bound on all.
fn branch_and_price(
    tender: &Tender,
    options: &Options,
    stop: &Stop,
    recorder: &mut Recorder<'_>,
) -> Result<(Option<Award>, f64)> {
    let links = Links::new(tender);
    let mut separate = Separate::new(&links, options);
    separate.begin(stop)?;

    let mut search = Search::new(&links, options);
    let mut beyond = Beyond { tender, cost: links.cost_beyond_limits(), is_final: false };
    let mut run = |search: &mut Search<'_>, separate: &Separate<'_>, own_stop: &Stop| {
        while separate.bound().is_finite() && search.step(own_stop)? {
            let objective = search.objective().zip(separate.objective()).map(|(a, b)| a + b);
            let bound = beyond.allow_for(search.bound() + separate.bound(), options, stop)?;
            recorder.record(bound, objective, Statistics::default());
        }
        Result::<()>::Ok(())
    };
    if separate.is_open() {
        run(&mut search, &separate, &stop.after_share(SHARE_OF_THE_TIME))?;
        separate.finish(stop)?;
    }
    run(&mut search, &separate, stop)?;

    let bound = beyond.allow_for(search.bound() + separate.bound(), options, stop)?;
    let award = search.into_bookings().zip(separate.into_bookings()).map(|(linked, separate)| {
        let mut bookings: Vec<(usize, Booking)> = linked.into_iter().chain(separate).collect();
        bookings.sort_by_key(|&(part, _)| part);
        Award::new(tender, bookings.into_iter().map(|(_, booking)| booking).collect())
    });
    Ok((award, bound))
}

/// The awards with more idle bins than the search looks at, which a share or a constraint may call for.
struct Beyond<'a> {
    tender: &'a Tender,
    /// What they cost at least, if there can be any. At first it is that of their idle bins alone.
    cost: Option<f64>,
    /// Whether it is also the optimum without those rules, or more.
    is_final: bool,
}

impl Beyond<'_> {
    /// From the search's `bound` to one on all awards. For an infeasible tender, `explain` sees to it.
    fn allow_for(&mut self, bound: f64, options: &Options, stop: &Stop) -> Result<f64> {
        let Some(cost) = self.cost.as_mut().filter(|cost| **cost < bound && bound.is_finite())
        else {
            return Ok(bound);
        };
        if !std::mem::replace(&mut self.is_final, true) {
            let freer = self.tender.without_calls_for_idle_bins();
            if freer != *self.tender {
                let unobserved = Options { observer: None, ..options.clone() };
                *cost = solve_until(&freer, &unobserved, &stop.after_share(SHARE_OF_THE_TIME))?
                    .bound
                    .max(*cost);
            }
        }
        Ok(bound.min(*cost))
    }
}

/// Finds a part that is infeasible on its own, or else the fewest rules that conflict.
fn explain(tender: &Tender, solution: &mut TenderSolution, stop: &Stop) -> Result<()> {
    let any_answer = Options::new().gap(1.0);
    for part in tender.parts() {
        let alone = Solver::new(&part.instance).solve_and_explain(None, &any_answer, stop)?;
        let reasons = [alone.obstacle.map(|it| it.to_string()), alone.conflict.map(|it| it.reason)];
        if let Some(reason) = reasons.into_iter().flatten().next() {
            solution.infeasible_part = Some(InfeasiblePart { name: part.name.clone(), reason });
            return Ok(());
        }
    }
    let try_without = |dropped: &[Rule]| {
        let found = solve_until(&tender.without_rules(dropped), &any_answer, stop)?;
        Ok(Trial::new(found.status, found.award.map(|award| tender.broken_by(&award))))
    };
    let mut conflict =
        smallest_conflict(tender.rules(), try_without, stop)?.unwrap_or_else(|| Conflict {
            rules: Vec::new(),
            smallest: true,
            reason: "no plan carries the cargo with one contract for each carrier".to_owned(),
        });
    let mut others = tender.rules();
    others.retain(|rule| !conflict.rules.contains(rule));
    if Links::new(&tender.without_rules(&others)).cost_beyond_limits().is_some() {
        conflict.reason += &format!(", with up to {} idle bins of a type", limits::IDLE_BINS);
        if Links::new(tender).cost_beyond_limits().is_some() {
            let advice = "state how many are `available`, or each contract's max_units";
            return Err(Error::input(format!("{conflict}, and more are past the limit; {advice}")));
        }
    }
    solution.conflict = Some(conflict);
    Ok(())
}
