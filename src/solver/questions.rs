//! Questions about one instance, by either method.

use std::time::Instant;

use crate::check::Proof;
use crate::conflict::{Trial, smallest_conflict};
use crate::error::{Error, Result, require};
use crate::limits;
use crate::lshaped::{self, Bracket, Recourse};
use crate::mip;
use crate::problem::{Booking, OPTIMALITY_TOLERANCE, Until};
use crate::problem::{
    Conflict, Instance, Method, Obstacle, Options, Plan, Recorder, Region, Rule, Solution, Status,
    Stop,
};
use crate::prover::prove;
use crate::replay::Replays;

/// Of the time for a bound and its proof, the search may take this share.
const SHARE_BEFORE_A_PROOF: f64 = 0.5;

/// Answers several questions about one instance, keeping what each teaches about its scenarios.
pub(crate) struct Solver<'a> {
    instance: &'a Instance,
    recourse: Recourse<'a>,
    /// If its answers are replays, as they always are where the instance has windows.
    replays: Option<Replays<'a>>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let replays = instance.has_windows().then(|| Replays::new(instance));
        Self { instance, recourse: Recourse::new(instance), replays }
    }

    pub(crate) fn replaying(instance: &'a Instance) -> Self {
        Self { instance, recourse: Recourse::new(instance), replays: Some(Replays::new(instance)) }
    }

    /// For one of several instances that are kept at once, and have so many `scenarios` together.
    #[cfg(feature = "cli")]
    pub(crate) fn among(scenarios: usize, instance: &'a Instance) -> Self {
        Self { recourse: Recourse::among(scenarios, instance), ..Self::new(instance) }
    }

    pub(crate) fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// Chooses a plan, or prices the given one. If there is none, it finds the rules in conflict.
    pub(crate) fn solve(&mut self, given: Option<&Plan>, options: &Options) -> Result<Solution> {
        let options = &Options { has_further_grace: true, ..options.clone() };
        self.solve_and_explain(given, options, &options.stop())
    }

    /// The same, on a clock that is running and without further grace.
    pub(crate) fn solve_and_explain(
        &mut self,
        given: Option<&Plan>,
        options: &Options,
        stop: &Stop,
    ) -> Result<Solution> {
        let mut solution = self.solve_until(given, options, stop)?;
        solution.unpriced_plan = given.filter(|_| solution.booking.is_none()).cloned();
        if solution.status == Status::Infeasible && given.is_none() && solution.obstacle.is_none() {
            let (instance, any_plan) = (self.instance, Options::new().gap(1.0));
            let try_without = |dropped: &[Rule]| {
                let found = self.search_without(dropped, None, &any_plan, stop)?;
                let broken = |it: Booking| instance.booking_rules().broken_by(it.plan.counts());
                Ok(Trial::new(found.status, found.booking.map(broken)))
            };
            solution.conflict = smallest_conflict(instance.rules(), try_without, stop)?;
            if let Some(conflict) = &mut solution.conflict {
                allow_for_limit(instance, conflict)?;
            }
        }
        Ok(solution)
    }

    /// As [`solve`](Self::solve), starting afresh, with the proof of the bound.
    pub(crate) fn solve_with_proof(
        &mut self,
        given: Option<&Plan>,
        options: &Options,
    ) -> Result<(Solution, Proof)> {
        options.check_has_evidence()?;
        self.instance.refuse_windows("a proof")?;
        self.recourse = Recourse::keeping_certificates(self.instance);
        let started = Instant::now();
        let mut solution = self.solve(given, &options.before_proof())?;
        let proof = prove(
            self.instance,
            &self.recourse,
            &solution,
            given,
            &options.stop_for_proof(started.elapsed()),
        );
        let proven = proof.plans.at_least.unwrap_or(f64::INFINITY);
        if proven < solution.bound * (1.0 - OPTIMALITY_TOLERANCE) {
            tracing::warn!(
                "the proof reaches {proven}, short of the solver's bound of {}",
                solution.bound
            );
            if solution.status.is_stopped() {
                (solution.bound, solution.plan_proven) = (proven, false);
            }
        }
        Ok((solution, proof))
    }

    /// The proof of the best bound that can be had by `stop`, starting afresh.
    pub(crate) fn prove_bound(&mut self, options: &Options, stop: &Stop) -> Result<Proof> {
        self.recourse = Recourse::keeping_certificates(self.instance);
        let solution = self.solve_until(None, options, &stop.after_share(SHARE_BEFORE_A_PROOF))?;
        Ok(prove(self.instance, &self.recourse, &solution, None, stop))
    }

    pub(crate) fn solve_until(
        &mut self,
        given: Option<&Plan>,
        options: &Options,
        stop: &Stop,
    ) -> Result<Solution> {
        let stop = &stop.reserving(|| self.instance.answer_bytes());
        given.map_or(Ok(()), |plan| plan.check(self.instance))?;
        if self.replays.is_some() {
            check_replay(self.instance, options)?;
        }
        let is_moot = given.is_some() && options.until == Until::Plan;
        require!(
            !is_moot,
            "until",
            "a plan that is given is only priced, and cannot be proven best"
        );
        let conflict =
            given.and_then(|plan| self.instance.booking_rules().conflict_with(plan.counts()));
        if conflict.is_some() {
            let none =
                Solution::conclude(None, f64::INFINITY, options, stop, Recorder::start(options));
            return Ok(Solution { conflict, plan_given: true, ..none });
        }
        let mut solution = match options.method {
            Method::LShaped => self.search(plans_of(self.instance, given), options, stop)?,
            Method::Mip => mip::solve(self.instance, given, options, stop)?,
        };
        if given.is_none() {
            self.allow_for_more_idle_bins(self.instance, &mut solution, options, stop)?;
        }
        solution.plan_given = given.is_some();
        solution.plan_proven &= given.is_none();
        let most =
            || given.map_or_else(|| self.instance.useful_bookings(), |it| it.counts().into());
        if solution.status == Status::Infeasible && self.instance.can_wait() {
            solution.obstacle = Obstacle::first_misfit(self.instance, &most());
        } else if solution.status == Status::Infeasible {
            let scenario = self.recourse.first_unpackable(&most(), stop);
            solution.obstacle = scenario.map(|s| Obstacle::explain(self.instance, s, given));
        }
        Ok(solution)
    }

    /// A share or a constraint may call for more idle bins than were looked at. Such a plan costs at least
    /// those bins, and at least the optimum without those rules.
    fn allow_for_more_idle_bins(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        options: &Options,
        stop: &Stop,
    ) -> Result<()> {
        let calling = instance.booking_rules().calling_for_idle_bins();
        // For an infeasible instance, `allow_for_limit` sees to it.
        if calling.is_empty() || solution.status == Status::Infeasible {
            return Ok(());
        }
        let could_matter = |cost: &f64| *cost < solution.objective().unwrap_or(f64::INFINITY);
        let Some(of_bins) = instance.cost_beyond(&instance.booking_limits()).filter(could_matter)
        else {
            return Ok(());
        };
        let freer = instance.without_rules(&calling);
        let unobserved = Options { observer: None, ..options.clone() };
        let without_them = self.search_under(&freer, plans_of(&freer, None), &unobserved, stop)?;
        let least = of_bins.max(without_them.bound);
        if solution.admit(least) {
            let limit = limits::IDLE_BINS;
            let rules = calling.iter().map(Rule::to_string).collect::<Vec<_>>().join(" and ");
            tracing::warn!(
                "for the sake of {rules}, a plan past the limit of {limit} idle bins of a type may cost as little as {least}"
            );
        }
        Ok(())
    }

    /// The cheapest plan within `region`, by decomposition.
    pub(crate) fn search(
        &mut self,
        region: Region,
        options: &Options,
        stop: &Stop,
    ) -> Result<Solution> {
        self.search_under(self.instance, region, options, stop)
    }

    /// The same under the rules of `ruled`, which is otherwise this instance.
    fn search_under(
        &mut self,
        ruled: &Instance,
        region: Region,
        options: &Options,
        stop: &Stop,
    ) -> Result<Solution> {
        let mut each_on_its_own =
            |region| lshaped::solve(ruled, &mut self.recourse, region, options, stop);
        match &mut self.replays {
            None => each_on_its_own(region),
            Some(replays) if ruled.can_wait() => {
                let found = replays.search(ruled, region.clone(), options, stop)?;
                if found.booking.is_some()
                    || found.status == Status::Infeasible
                    || region.is_point()
                {
                    return Ok(found);
                }
                Ok(replays.rescue(found, each_on_its_own(region)?))
            }
            Some(replays) => {
                replays.without_waiting(region.is_point(), each_on_its_own(region)?, stop)
            }
        }
    }

    /// The cheapest plan, or the given one's price, if some rules are `dropped`. The scenarios know
    /// nothing of the rules, so all that they have learned holds.
    pub(crate) fn search_without(
        &mut self,
        dropped: &[Rule],
        given: Option<&Plan>,
        options: &Options,
        stop: &Stop,
    ) -> Result<Solution> {
        let freer = self.instance.without_rules(dropped);
        let region = plans_of(&freer, given);
        let mut solution = self.search_under(&freer, region, options, stop)?;
        if given.is_none() {
            self.allow_for_more_idle_bins(&freer, &mut solution, options, stop)?;
        }
        Ok(solution)
    }

    /// Each scenario's spot cost under `plan`, which is infinite where it cannot be packed.
    pub(crate) fn spot_costs(&mut self, plan: &Plan, stop: &Stop) -> Vec<Bracket> {
        match &mut self.replays {
            Some(replays) if self.instance.can_wait() => replays.day_costs(plan.counts(), stop),
            _ => self.recourse.settle_all(plan.counts(), stop),
        }
    }

    /// Each scenario's whole cost if it were known before booking, narrowed until they `suffice`.
    pub(crate) fn foresight_costs(
        &mut self,
        suffice: impl Fn(&[Bracket]) -> bool,
        stop: &Stop,
    ) -> Vec<Bracket> {
        self.recourse.with_foresight(suffice, stop)
    }
}

fn check_replay(instance: &Instance, options: &Options) -> Result<()> {
    require!(
        options.method == Method::LShaped,
        "method",
        "the MIP knows of no cargo that may wait"
    );
    require!(options.risk.is_neutral(), "cvar", "this option does not apply where cargo may wait");
    let probabilities = instance.probabilities();
    let unequal = probabilities.iter().position(|&it| it != probabilities[0]);
    unequal.map_or(Ok(()), |index| {
        let cause =
            "in a replay, the scenarios are consecutive departures, and have no probabilities";
        Err(Error::input(cause).at(format!("scenarios[{index}].probability")))
    })
}

/// The search has tried no plan past the limit on idle bins. If the rules of `conflict` could call for
/// one, it says so. If all the rules together could, the instance is not known to be infeasible.
fn allow_for_limit(instance: &Instance, conflict: &mut Conflict) -> Result<()> {
    let mut others = instance.rules();
    others.retain(|rule| !conflict.rules.contains(rule));
    if instance.without_rules(&others).may_need_more_bins() {
        conflict.reason += &format!(", with up to {} idle bins of a type", limits::IDLE_BINS);
        if instance.may_need_more_bins() {
            return Err(Error::input(format!(
                "{conflict}, and more are past the limit; state how many are `available`"
            )));
        }
    }
    Ok(())
}

fn plans_of(instance: &Instance, given: Option<&Plan>) -> Region {
    match given {
        Some(plan) => Region::point(plan.counts()),
        None => Region::up_to(instance.booking_limits()),
    }
}
