//! What a row's size means beside a count: that of each piece or of all.

use super::Context;
use super::counts::{COUNT_ROLES, count_role, counts, marked, meaning_doubt};
use super::counts::{doubt_rival_counts, doubt_shipped_counts, doubt_unknown_counts};
use super::evidence::{Several, witness};
use super::sizes::Sizes;
use crate::planner::measure::Measure;
use crate::planner::settings::Per;
use crate::sheet::{Findings, Word};

pub(super) struct Counting {
    pub per: Per,
    /// For each row of the table; 1 where nothing counts.
    pub counts: Vec<u64>,
}

impl Counting {
    pub(super) fn of(
        sizes: &Sizes<'_>,
        measure: Measure,
        largest: f64,
        context: Context<'_>,
        findings: &mut Findings,
    ) -> Self {
        let Context { table, settings, .. } = context;
        let (heading, is_weight) = (sizes.column.phrase(), measure == Measure::Weight);
        let told = settings.weight_per.filter(|_| is_weight).or(settings.volume_per);
        let are_sides = sizes.is_from_sides.iter().all(|&from_sides| from_sides);
        let stated = are_sides.then_some(Per::Piece).or(told).or(marked(heading));
        let witnessed = witness(sizes, measure, context, findings)
            .filter(|(per, _)| stated.is_none_or(|stated| stated == *per));
        let prefers_packages = are_sides || stated == Some(Per::Row);
        let role = witnessed
            .and_then(|(_, role)| role)
            .or_else(|| count_role(table, heading, prefers_packages));
        let unneeded: Vec<&str> = COUNT_ROLES
            .into_iter()
            .chain(["per_carton"])
            .filter(|&other| Some(other) != role)
            .collect();
        findings.release(&unneeded);
        let Some((role, column)) = role.and_then(|role| Some((role, table.role(role)?))) else {
            doubt_unknown_counts(stated, context, findings);
            return Self { per: Per::Piece, counts: vec![1; table.rows.len()] };
        };
        let mut aside = Findings::default();
        let counts = counts(table, column, heading, &mut aside);
        let several = Several::new(sizes, measure, &counts, largest, context.rows);
        // "Quantity" has always counted pieces of the row's volume, and "Cartons" never has.
        let is_of_an_order = heading.has(Word::Ship | Word::Order) && !sizes.column.is_named();
        let is_usual = role == "quantity" && column.is_named() && !is_weight && !is_of_an_order;
        let is_absurd = measure.symbol().is_some() && several.are_absurd_as_pieces();
        let likely = if is_usual && !is_absurd { Per::Piece } else { Per::Row };
        let settled = stated.or(witnessed.map(|(per, _)| per));
        let per = settled.unwrap_or(likely);
        if settled.is_none()
            && !several.rows.is_empty()
            && (is_usual || !several.are_likely_totals(role != "quantity"))
        {
            findings.doubt(meaning_doubt(
                sizes.column,
                column,
                per,
                if is_weight { "--weight-per" } else { "--volume-per" },
            ));
        }
        if per == Per::Piece {
            findings.faults.append(&mut aside.faults);
            findings.used.extend(aside.used);
            findings
                .tally("Rows read as several pieces, each of the row's volume", several.rows.len());
            if witnessed.is_none() && settled.is_some() {
                doubt_rival_counts(column, heading, context, findings);
            }
            doubt_shipped_counts(column, context, findings);
        } else {
            findings.tally(
                "Rows of several pieces, each kept together as one consignment",
                several.rows.len(),
            );
        }
        Self { per, counts }
    }
}
