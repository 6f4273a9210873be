//! A column of volumes, weights or lengths, and where its unit comes from.

use super::Context;
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::measure::Amount;
use crate::planner::table::{Column, Likely, Numbers};
use crate::sheet::{Cell, Quantity, Unit, VOCABULARY, Word};

const LARGEST_AMOUNT: f64 = 1e12;

/// A unit in the cell wins over one in the column beside it, and that over the column's own.
#[derive(Clone, Copy)]
pub(in crate::planner) struct Figure<'a> {
    numbers: Numbers<'a>,
    pub quantity: Quantity,
    beside: Option<Column<'a>>,
    /// Whether the column beside it holds nothing but its units, so that an unknown one is a fault.
    is_strict: bool,
    /// From the settings, from the heading, or else by a guess.
    pub unit: Option<Unit>,
    /// Whether the settings or the heading name that unit.
    pub is_unit_stated: bool,
}

impl<'a> Figure<'a> {
    /// `side` is for cells that hold three.
    pub(super) fn infer(
        (column, side): (Column<'a>, Option<usize>),
        quantity: Quantity,
        likely: Likely,
        context: Context<'_>,
        findings: &mut Findings,
    ) -> Self {
        let (told, headed) = (context.settings.unit(quantity), quantity.unit_in(column.phrase()));
        let beside = units_beside(column, quantity, findings);
        findings
            .extend(headed.and_then(|headed| overruled(column, quantity, headed, told, beside)));
        let is_strict = headed.is_none() && beside.is_some_and(|it| holds_units(it, quantity));
        let numbers = Numbers::infer(column, side, likely, findings, |_, _, _| true);
        let unit = told.or(headed);
        Self { numbers, quantity, beside, is_strict, unit, is_unit_stated: unit.is_some() }
    }

    /// For weights. "812,500" is the larger of its readings, unless only the smaller `is_plausible`.
    pub(super) fn of_weights(
        column: Column<'a>,
        is_plausible: impl Fn(Self) -> bool,
        context: Context<'_>,
        findings: &mut Findings,
    ) -> Self {
        let infer = |likely, findings: &mut Findings| {
            Self::infer((column, None), Quantity::Weight, likely, context, findings)
        };
        let suits = |likely| is_plausible(infer(likely, &mut Findings::default()));
        let is_smaller = !suits(Likely::Larger) && suits(Likely::Smaller);
        infer(if is_smaller { Likely::Smaller } else { Likely::Larger }, findings)
    }

    pub(in crate::planner) fn column(&self) -> Column<'a> {
        self.numbers.column
    }

    /// An amount of 0 or more, or nothing if the cell is empty.
    pub(super) fn at(&self, row: usize) -> Result<Option<Amount>, &'static str> {
        if self.column().cell(row).is_empty() {
            return Ok(None);
        }
        let amount = |value: f64, unit: &str| match self.quantity.unit(unit) {
            None if !unit.is_empty() => Err(self.quantity.expectation()),
            _ if value < 0.0 => Err("is not above 0, as it must be"),
            _ if value > LARGEST_AMOUNT => Err("is too large for any unit"),
            unit @ Some(_) => Ok(Amount { value, unit }),
            None => {
                let text = self.beside.map(|beside| beside.cell(row).shown()).unwrap_or_default();
                match self.quantity.unit(&text) {
                    None if self.is_strict && !text.is_empty() => {
                        Err("has a unit beside it that is not known")
                    }
                    unit => Ok(Amount { value, unit: unit.or(self.unit) }),
                }
            }
        };
        self.numbers.read(row, amount).map(Some)
    }

    /// A row's amount, if it has a good one.
    pub(super) fn get(&self, row: usize) -> Option<Amount> {
        self.at(row).ok().flatten()
    }

    /// Whether any of these rows has an amount without a unit.
    pub(super) fn lacks_unit(&self, rows: &[usize]) -> bool {
        self.unit.is_none()
            && rows.iter().any(|&row| self.get(row).is_some_and(|it| it.unit.is_none()))
    }

    /// With this unit where none is named.
    pub(super) fn in_unit(self, unit: Unit) -> Self {
        Self { unit: self.unit.or(Some(unit)), ..self }
    }

    /// The unit that a title or a footnote names, as in "All weights in lbs".
    pub(super) fn unit_in_notes(&self) -> Option<Unit> {
        let notes = self.column().table.notes.iter();
        let about = match self.quantity {
            Quantity::Volume => Word::Volume | Word::Unit,
            Quantity::Weight => Word::Weight | Word::Unit,
            Quantity::Length => Word::Dimensions | Word::Size | Word::Length | Word::Unit,
        };
        let phrases = notes.map(Cell::phrase).filter(|phrase| phrase.has(about | Word::Any));
        phrases.filter_map(|phrase| self.quantity.unit_in(phrase)).next()
    }

    /// Records that the column is taken in this `unit`, and returns the doubt with its `others`.
    pub(super) fn guess_unit(
        &self,
        unit: Unit,
        others: impl Iterator<Item = Unit>,
        evidence: &str,
        findings: &mut Findings,
    ) -> Diagnostic {
        let (column, quantity) = (self.column(), self.quantity);
        let message =
            format!("{:?} names no unit, and is taken as {}.", column.name(), unit.symbol);
        findings.guess(format!("{message} {evidence}"), |it| it.set_unit(quantity, unit));
        let doubt = column.warning(Code::UnsureUnit, message).with_all_readings();
        let doubt = doubt.or_read_in(quantity, others.filter(|&other| other != unit));
        doubt.or_confirm(|it| it.set_unit(quantity, unit))
    }
}

impl Diagnostic {
    /// Offers each of these units as another reading.
    pub(in crate::planner) fn or_read_in(
        self,
        quantity: Quantity,
        units: impl Iterator<Item = Unit>,
    ) -> Self {
        units.fold(self, |doubt, unit| {
            let label = format!("Read {} as {}", quantity.plural(), unit.symbol);
            doubt.or_read(label, |settings| settings.set_unit(quantity, unit))
        })
    }
}

/// The unit of a heading gives way to the one that is `told`, or to one in the column `beside` it.
fn overruled(
    column: Column<'_>,
    quantity: Quantity,
    headed: Unit,
    told: Option<Unit>,
    beside: Option<Column<'_>>,
) -> Option<Diagnostic> {
    let (taken, source, about, dismissed_by) = match told {
        Some(told) => (told, "as is set".to_owned(), headed.symbol, column.name()),
        None => {
            let (mut units, name) =
                (beside?.sample().filter_map(|cell| quantity.unit(&cell.shown())), beside?.name());
            (units.find(|&unit| unit != headed)?, format!("where {name:?} says so"), name, name)
        }
    };
    let (name, unit) = (column.name(), taken.symbol);
    let message =
        format!("{name:?} is taken in {unit}, {source}, though it says {}.", headed.symbol);
    (taken != headed)
        .then(|| column.warning(Code::UnsureUnit, message).about([about]).or_ignore(dismissed_by))
}

/// The column that gives this one's units: the next, if it holds such units and this heading names
/// none, or else one with such a role.
fn units_beside<'a>(
    column: Column<'a>,
    quantity: Quantity,
    findings: &mut Findings,
) -> Option<Column<'a>> {
    let table = column.table;
    let (last, roles): (_, &[&str]) = match quantity {
        Quantity::Volume => (column, &["unit"]),
        Quantity::Weight => (column, &["weight_unit", "unit"]),
        Quantity::Length => (table.role("height").unwrap_or(column), &["length_unit", "unit"]),
    };
    let lacks_unit = quantity.unit_in(last.phrase()).is_none();
    let next =
        table.columns().nth(last.index + 1).filter(|&it| lacks_unit && holds_units(it, quantity));
    if let Some(next) = next.filter(|next| !findings.uses(next.index)) {
        findings.used.push(("unit", next.index));
        findings.extend(doubt_weak_units(next, column));
    }
    next.or_else(|| roles.iter().find_map(|role| table.role(role)))
}

/// Under a heading that is not known, "CF" or "T" alone may be anything.
fn doubt_weak_units(units: Column<'_>, figure: Column<'_>) -> Option<Diagnostic> {
    let is_weak = |cell: &Cell| VOCABULARY.cues.weak_units.is_all_of(&cell.shown());
    let message = format!("{:?} is taken as the unit of {:?}.", units.name(), figure.name());
    (!units.phrase().has(Word::Unit) && units.sample().all(is_weak))
        .then(|| units.warning(Code::UnsureUnit, message).or_confirm(units.as_role("unit")))
}

/// Going by most of its first cells. Under a heading that means something else, "CF" is a country
/// and "L" a size of clothes.
fn holds_units(column: Column<'_>, quantity: Quantity) -> bool {
    let is_unit = |cell: &&Cell| quantity.unit(&cell.shown()).is_some();
    let could_be = column.phrase().has(Word::Unit) || column.phrase().words.is_empty();
    could_be && 2 * column.sample().filter(is_unit).count() > column.sample().count()
}
