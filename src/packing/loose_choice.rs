//! The cheapest loose cargo with which a fleet holds the rest.
//!
//! Its cost lies between a proven lower bound and a cap: the best packing, or the cost above which
//! the caller does not care. Each step below narrows that gap, the cheapest first.

use super::allowances::{Allowances, ROUNDING, TIE};
use super::attempt::{Attempt, Notes};
use super::bounds::valuation::Valuation;
use super::budget::{Budget, Effort};
use super::cargo::Cargo;
use super::columns::{fluid_lp, small_bins};
use super::heuristics::greedy;
use super::lp_difficulty::LpDifficulty;
use super::memory::{FleetPrices, Memory};
use super::outcome::Outcome;
use super::residual::Residual;
use super::schedule;
use super::search::loose_sets::{LooseSet, Question, Shortlist, cheapest};
use crate::technique::Technique::{self, Beam, ExactCover, Exchange, LeastSlack, ShortSearch};

/// Sets that cost this little less than the lower bound, relatively, are listed again: the sum of one
/// set's prices depends on their order.
const RELISTED: f64 = 1e-9;
/// The first shortlist has so many sets, and each further one so many times more.
const SHORTLIST_GROWTH: usize = 4;
/// Steps at effort 0 for listing sets, and for trying them.
const LISTING_STEPS: u64 = 1 << 18;
const TRIAL_STEPS: u64 = 1 << 21;
/// Where the LP is the better way, the sets get one part in so many of those.
const SHORTENING: u64 = 16;
/// The set for a margin need not be the cheapest, so its listing gets one part in so many.
const PARTS_FOR_A_MARGIN: u64 = 4;
/// Shares of the fleet's room that are left free to make packing easy. The search for the least that works
/// begins at the first of the wide ones.
const NARROW_MARGINS: [f64; 5] = [4e-4, 1.6e-4, 6e-5, 2e-5, 5e-6];
const WIDE_MARGINS: [f64; 3] = [1e-3, 5e-3, 2.5e-2];
/// Between two wide margins lies much money, so that range is halved so many times.
const MARGIN_HALVINGS: usize = 2;
/// In haste, these are tried until one does.
const HASTY_MARGINS: [f64; 3] = [0.0, 2e-3, 1e-2];
/// The first search allows this share of the gap: one with a small allowance ends sooner.
const FIRST_SHARE: f64 = 0.25;
/// Searches at effort 0.
const SEARCHES: usize = 4;

/// What tries the rest of the cargo once a set is loose: usually, where a packing is the likely answer and has
/// been hard to find, and where a refusal is all that there is hope of.
const USUAL_TRIAL: &[Technique] = &[LeastSlack, ShortSearch, Exchange, ExactCover];
const LONG_TRIAL: &[Technique] = &[LeastSlack, ShortSearch, Exchange, ExactCover, Beam];
const TRIAL_TO_REFUSE: &[Technique] = &[ShortSearch, Exchange, ExactCover];

/// What keeps the trial of one set after another from closing the gap, if it stays open.
#[derive(PartialEq)]
enum Obstacle {
    ManySets,
    HardSets,
}

pub(super) struct LooseChoice<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    memory: &'a mut Memory,
    root: Residual,
    cost_limit: f64,
    effort: Effort<'a>,
    allowances: Allowances,
    fluid: Valuation,
}

impl<'a, const N: usize> LooseChoice<'a, N> {
    pub(super) fn new(
        cargo: &'a Cargo<N>,
        memory: &'a mut Memory,
        root: Residual,
        cost_limit: f64,
        effort: Effort<'a>,
    ) -> Self {
        let fluid = fluid_prices(cargo, &root.fleet, 0.0);
        Self { cargo, memory, root, cost_limit, effort, allowances: Allowances::new(cargo), fluid }
    }

    /// Returns whether the effort is used up with the gap still open. It returns early when a
    /// bound raises the lower bound, as another fleet may then be the cheaper one.
    pub(super) fn run(&mut self) -> bool {
        if self.bound_by_fluid_lp() || self.bound_by_cheapest_set() {
            return false;
        }
        match LpDifficulty::of(self.cargo, &self.root) {
            LpDifficulty::Quick | LpDifficulty::Needed => self.lead_with_lp(),
            LpDifficulty::Doubtful => self.lead_with_sets(),
        }
    }

    /// Looks for a good packing, and proves nothing.
    pub(super) fn run_in_haste(&mut self) {
        HASTY_MARGINS.into_iter().any(|margin| self.try_with_margin(margin, schedule::in_haste));
    }

    fn lead_with_lp(&mut self) -> bool {
        if self.bound_by_lp() {
            return false;
        }
        self.try_cheapest_sets(SHORTENING, USUAL_TRIAL);
        self.search_within_allowances(self.effort);
        self.is_open()
    }

    fn lead_with_sets(&mut self) -> bool {
        // At first the LP would cost more than most fleets take without it, so it comes last.
        let is_first = self.effort.level == 0;
        if !is_first && self.bound_by_lp() {
            return false;
        }
        // The cheapest set mostly packs at once. If it has not, the margins show whether it is worth a longer try.
        let trial = match is_first {
            true => USUAL_TRIAL,
            false if self.try_with_margins() => LONG_TRIAL,
            false => TRIAL_TO_REFUSE,
        };
        let obstacle = self.try_cheapest_sets(1, trial);
        if self.bound_by_small_bins() {
            return false;
        }
        if is_first {
            self.try_with_margins();
        }
        if is_first && self.bound_by_lp() {
            return false;
        }
        // The search is the better way only where the sets are too many to try one by one.
        let effort = match obstacle {
            Obstacle::ManySets => self.effort.lower().or(Some(self.effort)),
            Obstacle::HardSets => self.effort.lower().and_then(Effort::lower),
        };
        effort.into_iter().for_each(|effort| self.search_within_allowances(effort));
        self.is_open()
    }

    fn lower_bound(&self) -> f64 {
        self.memory.known.lower_bound(&self.root.fleet)
    }

    fn cap(&self) -> f64 {
        self.memory.best_cost(&self.root.fleet).min(self.cost_limit)
    }

    fn is_open(&self) -> bool {
        self.lower_bound() < self.cap() * (1.0 - 2.0 * TIE) && !self.effort.stop.is_due()
    }

    fn bound_by_fluid_lp(&mut self) -> bool {
        self.memory.known.learn(self.cargo, &self.fluid, &self.root.fleet)
    }

    fn bound_by_cheapest_set(&mut self) -> bool {
        let (before, budget) = (self.lower_bound(), &mut self.effort.budget(LISTING_STEPS));
        if let Some(complete_to) = self.shortlist(1, &self.fluid, 0.0, budget).complete_to {
            self.refuse(complete_to);
        }
        self.lower_bound() > before * (1.0 + RELISTED)
    }

    /// Tries the sets in the order of their cost. The lower bound follows as long as all are refused.
    fn try_cheapest_sets(&mut self, shortening: u64, techniques: &[Technique]) -> Obstacle {
        let (mut count, budget) =
            (SHORTLIST_GROWTH, &mut self.effort.budget(LISTING_STEPS / shortening));
        let trials = &mut Notes::new(self.effort.budget(TRIAL_STEPS / shortening));
        while self.is_open() {
            let Shortlist { sets, complete_to } = self.shortlist(count, &self.fluid, 0.0, budget);
            for set in &sets {
                if let Some(complete_to) = complete_to {
                    let lower_bound =
                        self.allowances.above(complete_to).min(set.cost * (1.0 - ROUNDING));
                    self.memory.raise_lower_bound(&self.root.fleet, lower_bound);
                }
                let (rest, valuation) = (self.without(set), self.valuation());
                let attempt =
                    Attempt { cargo: self.cargo, root: &rest, effort: self.effort, valuation };
                match schedule::run(techniques.iter().copied(), &attempt, trials) {
                    Outcome::Packed(bins) => {
                        self.memory.keep(self.cargo, bins);
                        return Obstacle::ManySets;
                    }
                    Outcome::Impossible => {}
                    Outcome::Unknown if trials.budget.is_spent() => return Obstacle::ManySets,
                    Outcome::Unknown => return Obstacle::HardSets,
                }
            }
            let Some(complete_to) = complete_to else { break };
            self.refuse(complete_to);
            if sets.len() < count {
                break;
            }
            count *= SHORTLIST_GROWTH;
        }
        Obstacle::ManySets
    }

    /// Looks for a good packing where the best is out of reach, by sending more loose than is needed.
    /// Returns whether even the narrowest margin has given one.
    fn try_with_margins(&mut self) -> bool {
        let mut works = |margin: f64| {
            self.try_with_margin(margin, |attempt| {
                let notes = &mut Notes::new(attempt.effort.unlimited());
                schedule::run([LeastSlack, ShortSearch, Exchange], attempt, notes)
            })
        };
        let Some(place) = WIDE_MARGINS.into_iter().position(&mut works) else { return false };
        if place == 0 {
            return NARROW_MARGINS.into_iter().all(works);
        }
        let (mut too_narrow, mut enough) = (WIDE_MARGINS[place - 1], WIDE_MARGINS[place]);
        for _ in 0..MARGIN_HALVINGS {
            let middle = (too_narrow * enough).sqrt();
            *(if works(middle) { &mut enough } else { &mut too_narrow }) = middle;
        }
        false
    }

    /// Tries to `pack` the cheapest set that leaves `margin` free. Returns false only if there is such a set
    /// under the cap, and it was not packed.
    fn try_with_margin(&mut self, margin: f64, pack: impl Fn(&Attempt<'_, N>) -> Outcome) -> bool {
        if !self.is_open() {
            return true;
        }
        let (fluid, effort) = (fluid_prices(self.cargo, &self.root.fleet, margin), self.effort);
        let budget = &mut effort.budget(LISTING_STEPS / PARTS_FOR_A_MARGIN);
        let Some(set) = self.shortlist(1, &fluid, margin, budget).sets.pop() else { return true };
        let (root, valuation) = (&self.without(&set), self.valuation());
        let attempt = Attempt { cargo: self.cargo, root, effort, valuation };
        let Outcome::Packed(bins) = pack(&attempt) else { return false };
        self.memory.keep(self.cargo, bins);
        true
    }

    /// Returns whether their LP has raised the lower bound. Its prices serve until the whole LP has any.
    fn bound_by_small_bins(&mut self) -> bool {
        if !self.is_open() || self.valuation().is_some() || !Technique::SmallBins.is_on() {
            return false;
        }
        let attempt = Attempt::new(self.cargo, &self.root, self.effort);
        let Some(valuation) = small_bins::valuation(&attempt) else { return false };
        let fleet = self.root.fleet.clone();
        let is_news = self.memory.known.learn(self.cargo, &valuation, &fleet);
        self.memory.valuations.push(FleetPrices { fleet, effort: None, valuation });
        self.bound_by_cheapest_set() || is_news
    }

    /// Returns whether the LP has raised the lower bound.
    fn bound_by_lp(&mut self) -> bool {
        let prices = self.memory.valuation_for(&self.root.fleet);
        if !self.is_open() || prices.is_some_and(|prices| prices.effort >= Some(self.effort.level))
        {
            return false;
        }
        let root = self.allowing_less_than(self.cap());
        let attempt = Attempt::new(self.cargo, &root, self.effort);
        let Some((valuation, is_solved)) =
            attempt.solve_lp(self.memory, greedy::fill_fleet(&attempt).0)
        else {
            return false;
        };
        let is_news = self.memory.known.learn(self.cargo, &valuation, &root.fleet);
        if valuation.slack(self.cargo, &root) < 0 {
            self.refuse(root.allowance);
            return true;
        } else if is_solved {
            let (effort, valuation) =
                (Some(self.effort.level), valuation.with_worth_bounds(self.cargo));
            self.memory.valuations.push(FleetPrices { fleet: root.fleet, effort, valuation });
        }
        is_news
    }

    /// Asks for a packing within a share of the gap, and then within all of it.
    fn search_within_allowances(&mut self, effort: Effort<'_>) {
        let mut share = FIRST_SHARE;
        for _ in 0..effort.doubled(SEARCHES) {
            if !self.is_open() {
                return;
            }
            let (lower_bound, cap) = (self.lower_bound(), self.cap());
            let aim = if share < 1.0 && lower_bound > 0.0 {
                lower_bound + share * (cap - lower_bound)
            } else {
                cap
            };
            let root = self.allowing_less_than(aim);
            match Attempt::new(self.cargo, &root, effort).with_lp(self.memory, Vec::new()) {
                Outcome::Packed(bins) => self.memory.keep(self.cargo, bins),
                Outcome::Impossible => self.refuse(root.allowance),
                Outcome::Unknown if aim == cap => return,
                Outcome::Unknown => {}
            }
            share = 1.0;
        }
    }

    /// The LP's prices for this fleet, once it has been solved.
    fn valuation(&self) -> Option<&Valuation> {
        self.memory.valuation_for(&self.root.fleet).map(|prices| &prices.valuation)
    }

    /// Notes that no packing stays within `allowance`.
    fn refuse(&mut self, allowance: f64) {
        self.memory.raise_lower_bound(&self.root.fleet, self.allowances.above(allowance));
    }

    fn allowing_less_than(&self, cost: f64) -> Residual {
        Residual { allowance: self.allowances.below(cost), ..self.root.clone() }
    }

    /// The `count` cheapest sets from the lower bound up to the cap.
    fn shortlist(
        &self,
        count: usize,
        fluid: &Valuation,
        margin: f64,
        budget: &mut Budget<'_>,
    ) -> Shortlist {
        let fleet = &self.root.fleet;
        let question = Question {
            fleet,
            valuations: [fluid, self.valuation().unwrap_or(fluid)],
            margin,
            least: self.lower_bound() * (1.0 - RELISTED),
            most: self.allowances.below(self.cap()),
            count,
        };
        cheapest(self.cargo, &question, |cost| self.allowances.below(cost), budget)
    }

    fn without(&self, set: &LooseSet) -> Residual {
        let mut rest = self.root.clone();
        set.sizes.iter().for_each(|&size| rest.demand[size as usize] -= 1);
        rest
    }
}

/// Where the fluid LP sends nothing loose, its prices are all 0, and bulk is the better guide.
fn fluid_prices<const N: usize>(cargo: &Cargo<N>, fleet: &[u64], margin: f64) -> Valuation {
    let fluid = fluid_lp::valuation(cargo, fleet, margin);
    if fluid.prices.iter().any(|&price| price > 0.0) {
        fluid
    } else {
        Valuation::by_bulk(cargo, cargo.surrogate)
    }
}
