//! What a tender would cost if it were awarded in other ways.

use std::time::Duration;

use rayon::prelude::*;

use crate::error::Result;
use crate::problem::{
    Award, AwardRules, OPTIMALITY_TOLERANCE, Options, Part, Plan, Rule, Tender, TenderConstraint,
    TenderSolution,
};
use crate::solver::Solver;
use crate::tender::solve_tender;

/// Awards differ by a few percent, so a cost that is less certain than this compares with nothing.
const WIDEST_GAP: f64 = 0.01;

/// Another way to award a tender.
#[derive(Clone, PartialEq)]
pub(crate) enum Change {
    /// Each part books only from the carrier that is cheapest there for its volume, whatever the rules of the award.
    CheapestQuotes,
    Without(Rule),
    OneCarrierFewer,
    /// The contract of this name is signed.
    Signing(String),
}

pub(crate) struct Alternative {
    pub change: Change,
    /// There is none if time ran out before its turn.
    pub solution: Option<TenderSolution>,
}

/// An award, and what the best of its kind costs at least.
pub(crate) struct Estimate {
    pub award: Award,
    pub bound: f64,
}

impl Estimate {
    /// Unless time ran out too soon for it to say anything.
    pub(crate) fn of(solution: &TenderSolution) -> Option<Self> {
        Self::if_near(solution.award.clone()?, solution.bound)
    }

    pub(crate) fn is_proven(&self) -> bool {
        self.bound >= self.award.objective * (1.0 - OPTIMALITY_TOLERANCE)
    }

    fn if_near(award: Award, bound: f64) -> Option<Self> {
        (bound >= award.objective * (1.0 - WIDEST_GAP)).then_some(Self { award, bound })
    }
}

impl Change {
    /// What a buyer can take to the carriers, beside an `award`.
    pub(crate) fn to_negotiate(tender: &Tender, award: &Award) -> Vec<Self> {
        let is_signed = |name: &str| award.contracts.iter().any(|contract| contract.name == name);
        let applies = |rule: &Rule| match rule {
            Rule::MinUnits { contract, .. } | Rule::MaxUnits { contract, .. } => {
                is_signed(contract)
            }
            _ => true,
        };
        let rules = tender.rules().into_iter().filter(applies).map(Self::Without);
        let fewer = (!award.contracts.is_empty()).then_some(Self::OneCarrierFewer);
        let losing = tender.contracts().iter().filter(|contract| !is_signed(&contract.name));
        rules
            .chain(fewer)
            .chain(losing.map(|contract| Self::Signing(contract.name.clone())))
            .collect()
    }

    pub(super) fn apply(&self, tender: &Tender, award: &Award) -> Result<Tender> {
        let (builder, parts) = (tender.to_builder(), tender.parts());
        // No constraint of the user's starts with a bracket.
        let further = TenderConstraint::new("(the alternative)");
        let builder = match self {
            Self::Without(rule) => return Ok(tender.without_rules(std::slice::from_ref(rule))),
            Self::OneCarrierFewer => {
                let (rules, most) = (tender.award_rules(), award.contracts.len() as u64 - 1);
                builder.award_rules(
                    rules.min_carriers(rules.min_carriers.min(most)).max_carriers(most),
                )
            }
            Self::Signing(name) => {
                builder.constraint(further.at_least(1.0).on_contracts(parts, |_, it| it == name))
            }
            Self::CheapestQuotes => {
                let cheapest: Vec<Option<&str>> =
                    parts.iter().map(|it| cheapest_carrier(tender, it)).collect();
                let is_dearer =
                    |part: usize, contract: &str| carrier_of(tender, contract) != cheapest[part];
                let mut builder = builder.award_rules(AwardRules::new());
                builder.constraints = vec![further.at_most(0.0).on_contracts(parts, is_dearer)];
                builder
            }
        };
        builder.build()
    }
}

/// Solves each of the `changes` with an even share of the time that is left. But each gets what it is `likely` to take, so
/// that the first ones are settled, and not none.
pub(crate) fn alternatives(
    tender: &Tender,
    award: &Award,
    changes: Vec<Change>,
    likely: Duration,
    options: &Options,
) -> Vec<Alternative> {
    let (stop, count) = (options.stop(), changes.len());
    let solve = |(index, change): (usize, Change)| {
        let time_limit =
            stop.time_left().map(|left| (left / (count - index) as u32).max(likely).min(left));
        let options = Options { time_limit, observer: None, ..options.clone() };
        let changed = change.apply(tender, award).ok().filter(|_| !stop.is_due());
        Alternative { solution: changed.and_then(|it| solve_tender(&it, &options).ok()), change }
    };
    changes.into_iter().enumerate().map(solve).collect()
}

/// The award that books these `plans`, whatever the rules across parts. There is none
/// if a plan cannot carry its cargo, or time runs out.
pub(crate) fn priced_award(
    tender: &Tender,
    plans: &[Plan],
    options: &Options,
) -> Result<Option<Estimate>> {
    let (stop, options) = (options.stop(), &Options { observer: None, ..options.clone() });
    options.on_threads(|| {
        let share = (rayon::current_num_threads() as f64 / plans.len() as f64).min(1.0);
        let each = stop.time_left().map(|left| left.mul_f64(share));
        let solutions = tender.parts().par_iter().zip(plans).map(|(part, plan)| {
            let own_stop = Options { time_limit: each, ..options.clone() }.stop();
            Solver::new(&part.instance).solve_until(Some(plan), options, &own_stop)
        });
        let solutions: Vec<_> = solutions.collect::<Result<_>>()?;
        let gaps = tender.parts().iter().zip(&solutions).filter(|(_, it)| it.status.is_stopped());
        let gap: f64 = gaps
            .filter_map(|(part, it)| Some(part.departures * (it.objective()? - it.bound)))
            .sum();
        let bookings: Option<_> = solutions.into_iter().map(|solution| solution.booking).collect();
        Ok(bookings.map(|bookings| Award::new(tender, bookings)).and_then(|award| {
            let bound = award.objective - gap;
            Estimate::if_near(award, bound)
        }))
    })
}

fn carrier_of<'t>(tender: &'t Tender, contract: &str) -> Option<&'t str> {
    tender.contracts().iter().find(|it| it.name == contract).map(|it| it.carrier.as_str())
}

/// By the price for its volume of any type, in the carriers' first tiers.
fn cheapest_carrier<'t>(tender: &'t Tender, part: &Part) -> Option<&'t str> {
    let quote = |(name, contract): &(String, String)| {
        let carrier = carrier_of(tender, contract)?;
        let first_tier = tender.contracts().iter().find(|it| it.carrier == carrier)?;
        let bin = &part.instance.bin_types()[part.instance.type_index(name)?];
        let price = bin.contract().cost(1)? + bin.use_cost();
        (first_tier.name == *contract).then(|| (price / bin.volume(), carrier))
    };
    part.contracts
        .iter()
        .filter_map(quote)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, carrier)| carrier)
}
