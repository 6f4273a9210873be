//! The cut families, and how an evaluation turns into cuts. docs/method.md proves each valid.

use super::evaluation::{Depth, Evaluation, FeasibilityCut};
use super::minorant::Minorant;
use crate::problem::{Aggregation, CutFamily, Instance, Options};

/// An optimality cut: a lower bound on θ, a cost on the day.
#[derive(Clone, Debug)]
pub(crate) enum Bound {
    /// θ ≥ value at this plan: Laporte and Louveaux's cut.
    Integer(Vec<u64>, f64),
    /// θ ≥ value at this plan and at every plan with no more bins of any type.
    Monotone(Vec<u64>, f64),
    /// θ ≥ this function of the plan.
    Linear(Minorant),
    /// θ ≥ value at this plan, from whole spot bins that cover every known shortfall.
    Cover(Vec<u64>, f64),
}

#[derive(Clone, Debug)]
pub(crate) enum Cut {
    Feasibility(FeasibilityCut),
    /// On the spot cost of all scenarios, as the objective counts it.
    Total(Bound),
    Scenario(usize, Bound),
    /// On that total, for the plans with as many bins of each shape as the one that was evaluated.
    Pooled(Minorant),
}

/// The cuts of the chosen families that an evaluation proves.
pub(super) fn derive(evaluation: &Evaluation, instance: &Instance, options: &Options) -> Vec<Cut> {
    let Evaluation { plan, depth, refusals, lower, linear, .. } = evaluation;
    let (probabilities, risk) = (instance.probabilities(), options.risk);
    let linear_total = || {
        let values: Vec<f64> = linear.iter().map(|cut| cut.at(plan)).collect();
        let mut sum = Minorant::zero(plan.len());
        for (&weight, cut) in risk.weights(&probabilities, &values).iter().zip(linear) {
            sum.add_minorant(weight, cut);
        }
        sum
    };
    if *depth == Depth::Pooled {
        let impossible = linear.iter().find(|cut| cut.constant == f64::INFINITY);
        return vec![Cut::Pooled(impossible.cloned().unwrap_or_else(linear_total))];
    } else if !refusals.is_empty() {
        return refusals.iter().cloned().map(Cut::Feasibility).collect();
    } else if lower.contains(&f64::INFINITY) {
        return vec![Cut::Feasibility(FeasibilityCut::UpTo(plan.clone()))];
    }
    let total = risk.measure(&probabilities, lower);
    let bounds = |value: f64, linear: Minorant| {
        let packed = matches!(depth, Depth::Pack(_));
        let families = [
            (options.uses(CutFamily::Linear), Bound::Linear(linear)),
            (options.uses(CutFamily::Integer) && packed, Bound::Integer(plan.clone(), value)),
            (options.uses(CutFamily::Monotone) && packed, Bound::Monotone(plan.clone(), value)),
        ];
        families.into_iter().filter_map(|(chosen, bound)| chosen.then_some(bound))
    };
    let mut cuts = Vec::new();
    if *depth == Depth::Screen {
        cuts.push(Cut::Total(Bound::Cover(plan.clone(), total)));
    }
    match options.aggregation {
        Aggregation::Single => cuts.extend(bounds(total, linear_total()).map(Cut::Total)),
        Aggregation::PerScenario => {
            for (scenario, (&value, cut)) in lower.iter().zip(linear).enumerate() {
                cuts.extend(bounds(value, cut.clone()).map(|bound| Cut::Scenario(scenario, bound)));
            }
        }
    }
    cuts
}
