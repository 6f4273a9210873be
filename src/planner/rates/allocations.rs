//! Allocations in TEU, which a carrier's types share.

use super::quote::{Quote, slot};
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::problem::{BinSpec, Constraint, Stage};

/// A constraint for each carrier that states one figure for all its types that can be booked. Each type
/// has its limit in any case.
pub(super) fn shared(types: &[Quote], bins: &[BinSpec], lane: &mut Findings) -> Vec<Constraint> {
    let mut constraints = Vec::new();
    for (place, first) in types.iter().enumerate() {
        if types[..place].iter().any(|earlier| earlier.carrier == first.carrier) {
            continue;
        }
        for stage in [Stage::Booked, Stage::Spot] {
            let is_offered = |quote: &Quote| {
                quote.carrier == first.carrier && quote.prices[slot(stage)].is_some()
            };
            let own: Vec<_> =
                types.iter().zip(bins).filter(|(quote, _)| is_offered(quote)).collect();
            let limits: Vec<Option<u64>> =
                own.iter().map(|(quote, _)| quote.teu_limits[slot(stage)]).collect();
            let Some(&most) = limits.iter().flatten().next() else { continue };
            let terms: Option<Vec<_>> = own
                .iter()
                .map(|(quote, bin)| Some((bin.name.clone(), quote.teu()? as f64)))
                .collect();
            let is_one_figure = limits.iter().all(|&limit| limit == Some(most));
            match terms {
                Some(terms) if terms.len() == 1 => {}
                Some(terms) if is_one_figure && stage == Stage::Booked => {
                    let name =
                        format!("{} allocation of {most} TEU", first.carrier).trim().to_owned();
                    lane.assume(format!(
                        "The {name} is for all types together, on each departure."
                    ));
                    constraints
                        .push(Constraint { terms, ..Constraint::new(name).at_most(most as f64) });
                }
                _ => lane.add(not_shared()),
            }
        }
    }
    constraints
}

fn not_shared() -> Diagnostic {
    let message =
        "An allocation in TEU limits each type on its own, so all types together may exceed it.";
    Diagnostic::warning(Code::Conditional, message).about(["TEU"]).or_accept()
}
