//! The floor that each row takes: by its loading metres, its pallets, or the footprint of pieces that
//! cannot be stacked.

use super::counting::{Counting, marked};
use super::sides::Sides;
use super::{Context, stacking};
use crate::planner::diagnostics::{Code, Findings};
use crate::planner::floor::{Floor, FloorUnit};
use crate::planner::rates::Rates;
use crate::planner::settings::Per;
use crate::planner::table::{Column, Likely, Table};
use crate::sheet::{Phrase, Word};

/// Two stackable pallets share a place.
const SHARE_OF_A_STACKABLE: f64 = 0.5;

#[derive(Default)]
pub(in crate::planner) struct Floors {
    /// Those in which the floor is limited. None, if it is not heeded.
    pub units: Vec<FloorUnit>,
    rows: Vec<Floor>,
    pallets: Vec<Option<f64>>,
}

/// The column that says most directly what floor a row takes, and its unit.
pub(super) fn main_column(table: &Table) -> Option<(Column<'_>, FloorUnit)> {
    let roles = [
        ("loading_metres", FloorUnit::Metres),
        ("floor_places", FloorUnit::Places),
        ("pallets", FloorUnit::Places),
    ];
    roles.into_iter().find_map(|(role, unit)| Some((filled(table, role)?, unit)))
}

impl Floors {
    /// `size` is the unit in which the floor stands for the volume, if it does.
    pub(super) fn read(
        size: Option<FloorUnit>,
        (sides, counting): (Sides<'_>, Counting<'_>),
        rates: &Rates,
        context: Context<'_>,
        findings: &mut Findings,
    ) -> Self {
        let (table, mut of_stacking) = (context.table, Findings::default());
        let stacking = stacking::read(context, &mut of_stacking);
        let is_stackable = |row: usize| stacking.as_ref().map(|rows| rows[row]);
        let has_footprints = Sides::are_complete_in(table)
            && context.rows.iter().any(|&row| is_stackable(row) == Some(false));
        let units = units(size, stacking.is_some(), has_footprints, table, rates);
        findings.release(&["loading_metres", "floor_places", "stackable"]);
        if units.is_empty() {
            // Pieces that can all be stacked need nothing but their volume.
            let is_harmless = context.rows.iter().all(|&row| is_stackable(row) == Some(true));
            findings.used.extend(of_stacking.used.into_iter().filter(|_| is_harmless));
            return Self::default();
        }
        findings.used.extend(of_stacking.used);
        findings.extend(of_stacking.diagnostics);
        let [metres, places, pallets] = ["loading_metres", "floor_places", "pallets"]
            .map(|role| totals(role, counting, context, findings));
        let floor = |row: usize| {
            let mut floor = Floor::default();
            let share = if is_stackable(row) == Some(true) { SHARE_OF_A_STACKABLE } else { 1.0 };
            floor.set(FloorUnit::Metres, metres[row]);
            floor.set(FloorUnit::Places, places[row].or(pallets[row].map(|count| share * count)));
            // Sides are those of the cartons where there are more of them than pallets.
            let count = counting
                .at(row)
                .ok()
                .map(|it| it as f64)
                .filter(|&it| pallets[row].is_none_or(|own| own == it));
            floor.set(
                FloorUnit::Area,
                match (is_stackable(row), sides.at(row), count) {
                    (Some(false), [Ok(length), Ok(width), _], Some(count)) => {
                        Some(length * width * count)
                    }
                    (Some(true), ..) if floor.get(FloorUnit::Area).is_none() => Some(0.0),
                    _ => None,
                },
            );
            floor
        };
        let floors = Self { rows: (0..table.rows.len()).map(floor).collect(), pallets, units };
        if has_footprints {
            Sides::heed(context, findings);
        }
        floors.explain(size.is_some(), context, findings);
        floors
    }

    /// What the whole row takes.
    pub(in crate::planner) fn of(&self, row: usize, unit: FloorUnit) -> Option<f64> {
        self.rows.get(row)?.get(unit)
    }

    /// How many pallets a row has, if they are whole and the floor is heeded.
    pub(super) fn pallets(&self, row: usize) -> Option<u64> {
        self.pallets
            .get(row)?
            .filter(|count| count.fract() == 0.0 && *count >= 1.0)
            .map(|it| it as u64)
    }

    fn explain(&self, is_size: bool, context: Context<'_>, findings: &mut Findings) {
        let names: Vec<&str> = self.units.iter().map(|unit| unit.name()).collect();
        findings.assume(format!(
            "Floor space is counted in {}. The pieces are not laid out in three dimensions.",
            names.join(" and ")
        ));
        let mut gaps =
            context.rows.iter().copied().filter(|&row| self.of(row, FloorUnit::Area).is_none());
        let column = main_column(context.table).map(|it| it.0).or(context.table.role("stackable"));
        if let Some((column, row)) = column.zip(gaps.next()).filter(|_| !is_size) {
            let (count, example) = (1 + gaps.count(), context.table.row_name(row));
            let message = format!(
                "Rows whose floor space is not known, which count as taking none: {count}, such as {example}."
            );
            findings.add(
                column.warning(Code::MissingSizes, message).in_row(context.table, row).or_accept(),
            );
        }
    }
}

/// Pallets alone do not say that a sea container's floor counts, as they may well be stacked. Anything
/// else that either file says about the floor does.
fn units(
    size: Option<FloorUnit>,
    has_stacking: bool,
    has_footprints: bool,
    table: &Table,
    rates: &Rates,
) -> Vec<FloorUnit> {
    let has = |role| filled(table, role).is_some();
    let are_places_meant = has("floor_places")
        || has("pallets")
            && (has_stacking && !has_footprints || rates.state_floor(FloorUnit::Metres));
    let is_meant = |unit| match unit {
        _ if size == Some(unit) => true,
        FloorUnit::Metres => has("loading_metres"),
        FloorUnit::Places if rates.state_floor(unit) => has("floor_places") || has("pallets"),
        FloorUnit::Places => are_places_meant && !has("loading_metres"),
        FloorUnit::Area => has_footprints,
    };
    FloorUnit::ALL.into_iter().filter(|&unit| is_meant(unit) && rates.have_floor(unit)).collect()
}

fn filled<'a>(table: &'a Table, role: &str) -> Option<Column<'a>> {
    table.role(role).filter(|column| !column.is_empty())
}

/// Each row's figure under this role, for all its pieces together.
fn totals(
    role: &'static str,
    counting: Counting<'_>,
    context: Context<'_>,
    findings: &mut Findings,
) -> Vec<Option<f64>> {
    let Some(column) = filled(context.table, role) else {
        return vec![None; context.table.rows.len()];
    };
    findings
        .used
        .extend((!findings.used.contains(&(role, column.index))).then_some((role, column.index)));
    let is_for_each = role != "pallets"
        && column.phrase().has(Word::Each)
        && marked(column.phrase()) == Some(Per::Piece);
    let counting =
        if is_for_each { Counting::for_each(column.phrase(), context.table) } else { counting };
    let is_its_unit = |unit: &str| match role {
        "loading_metres" => {
            Phrase::of(unit).is_only(Word::LoadingMetres)
                && Phrase::of(unit).has(Word::LoadingMetres | Word::Metres)
        }
        _ => Column::count(1.0, unit).is_some() || Phrase::of(unit).has(Word::FloorPlaces),
    };
    let total = |row: usize, value: f64, unit: &str| match counting.at(row) {
        _ if value < 0.0 || !(unit.is_empty() || is_its_unit(unit)) => {
            Err("is not an amount of floor space")
        }
        Ok(count) if is_for_each => Ok(value * count as f64),
        _ => Ok(value),
    };
    column.numbers(
        |cell| cell.is_empty() || cell.is_placeholder(),
        Likely::Smaller,
        findings,
        total,
    )
}
