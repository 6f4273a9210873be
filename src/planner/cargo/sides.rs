//! The length, width and height of a row's pieces.

use std::array;

use super::Context;
use super::figure::Figure;
use crate::planner::diagnostics::Findings;
use crate::planner::measure::{Amount, median};
use crate::planner::rates::SIDES;
use crate::planner::table::{Column, Likely, Table};
use crate::sheet::{Quantity, Unit};

pub(super) const SIDE_ROLES: [&str; 5] = ["dimensions", "length", "width", "height", "length_unit"];
/// The longest side of a piece, in m: from a small parcel to the length of a trailer.
const LONGEST_SIDES: std::ops::RangeInclusive<f64> = 0.05..=14.0;
/// Beyond metres, a side without a unit is in cm up to this, and then in mm.
const LONGEST_IN_CENTIMETRES: f64 = 320.0;

/// Those of the three that have a column. A volume needs all, and one can keep a piece out of a container.
#[derive(Clone, Copy)]
pub(in crate::planner) struct Sides<'a>([Option<Figure<'a>>; 3]);

impl<'a> Sides<'a> {
    pub(super) fn are_complete_in(table: &Table) -> bool {
        columns(table).iter().all(Option::is_some)
    }

    pub(super) fn infer(context: Context<'a>, findings: &mut Findings) -> Self {
        let mut infer =
            |column| Figure::infer(column, Quantity::Length, Likely::Neither, context, findings);
        let sides = Self(columns(context.table).map(|column| column.map(&mut infer)));
        let Some(first) = sides.first().filter(|_| sides.figures().all(|it| it.unit.is_none()))
        else {
            return sides;
        };
        let longest_unnamed = |&row: &usize| {
            let mut amounts =
                sides.figures().map(|figure| figure.get(row).filter(|it| it.unit.is_none()));
            amounts.try_fold(0.0, |longest: f64, amount| Some(longest.max(amount?.value)))
        };
        let Some(longest) = median(context.rows.iter().filter_map(longest_unnamed)) else {
            return sides;
        };
        let unit = first.unit_in_notes().unwrap_or(match longest {
            _ if longest <= *LONGEST_SIDES.end() => Unit::METRE,
            ..=LONGEST_IN_CENTIMETRES => Unit::CENTIMETRE,
            _ => Unit::MILLIMETRE,
        });
        let units = Quantity::Length.usual_units().iter().copied();
        let others = units.filter(|other| LONGEST_SIDES.contains(&(longest * other.size)));
        let evidence = format!("The usual piece's longest side is {longest}.");
        let doubt = first.guess_unit(unit, others, &evidence, findings);
        findings.add(doubt);
        Self(sides.0.map(|figure| figure.map(|it| it.in_unit(unit))))
    }

    /// Records that the answer rests on them after all, with whatever is unsure about them.
    pub(in crate::planner) fn heed(context: Context<'_>, findings: &mut Findings) {
        let roles =
            SIDE_ROLES.into_iter().filter_map(|role| Some((role, context.table.role(role)?.index)));
        let unused: Vec<_> = roles.filter(|used| !findings.used.contains(used)).collect();
        if !unused.is_empty() {
            findings.used.extend(unused);
            Sides::infer(context, findings);
        }
    }

    pub(in crate::planner) fn first(self) -> Option<Figure<'a>> {
        self.figures().next()
    }

    /// Each side in m, or its column and why it has none. One side's unit holds for those that name none.
    pub(in crate::planner) fn at(self, row: usize) -> [Result<f64, (usize, &'static str)>; 3] {
        let amounts = self.0.map(|figure| {
            let figure = figure.ok_or((0, "has no sides"))?;
            let amount = figure.at(row).and_then(|amount| amount.ok_or("is not a number"));
            amount.map_err(|cause| (figure.column().index, cause))
        });
        let named = amounts.iter().flatten().find_map(|side| side.unit);
        amounts.map(|side| side.map(|it| Amount { unit: it.unit.or(named), ..it }.metric()))
    }

    fn figures(self) -> impl Iterator<Item = Figure<'a>> {
        self.0.into_iter().flatten()
    }
}

/// A column for each side, or one column three times.
fn columns(table: &Table) -> [Option<(Column<'_>, Option<usize>)>; 3] {
    let apart = SIDES.map(|role| table.role(role).map(|column| (column, None)));
    match table.role("dimensions").filter(|_| apart.iter().any(Option::is_none)) {
        Some(column) => array::from_fn(|side| Some((column, Some(side)))),
        None => apart,
    }
}
