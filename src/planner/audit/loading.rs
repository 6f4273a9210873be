//! Columns about how cargo may be loaded: stacking, floor space, the sides of a container or its door,
//! and goods that need care.

use super::Shipments;
use super::suspicion::Suspicion;
use super::topics::{MOST_STATES, Topic, topic};
use super::value_kinds::Kind;
use super::values::{Value, number};
use crate::planner::diagnostics::{Code, Diagnostic, TableKind, listed};
use crate::planner::draft::Draft;
use crate::planner::floor::FloorUnit;
use crate::planner::rates::{Quote, Rates, SIDES, USUAL_SIDES, size};
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, Phrase, Quantity, VOCABULARY, Word};

/// A column about stacking, floor space or the like is never harmless if nothing reads it.
pub(super) fn rule(column: Column<'_>, values: &[Value]) -> Option<Suspicion> {
    /// A double-decked trailer takes 66 pallets. A greater number under "Pallet" is a fee.
    const MOST_PALLETS: f64 = 70.0;
    let cue = &VOCABULARY.cues.loading_rules;
    let is_pallet_limit = || {
        let is_few = |cell: &Cell| cell.number() <= Some(MOST_PALLETS);
        column.table.kind == TableKind::Rates
            && column.phrase().words.has_all(Word::Pallet | Word::Count)
            && column.holds(Holds::Numbers)
            && column.sample().all(is_few)
    };
    let is_rule = cue.is_in(column.heading())
        || is_pallet_limit()
        || values.iter().any(|it| cue.is_in(&it.text));
    (is_rule && !column.is_empty()).then(|| unheeded("says how cargo may be loaded"))
}

/// `limit` is an unused column of the rates, of which these `rows` count.
pub(super) fn exceeded_side(
    limit: Column<'_>,
    rows: &[usize],
    shipments: &Shipments<'_>,
) -> Option<Suspicion> {
    let side =
        [Word::Length, Word::Width, Word::Height].into_iter().find(|&it| limit.phrase().has(it))?;
    let mut columns = shipments.context.table.columns();
    let own = columns.find(|it| it.phrase().has(side) && it.holds(Holds::Numbers))?;
    let units = [own, limit].map(|column| Quantity::Length.unit_in(column.phrase()));
    let scale = units[0].zip(units[1]).map_or(1.0, |(own, limit)| own.size / limit.size);
    let least = rows.iter().filter_map(|&row| number(limit, row)).reduce(f64::min)?;
    let exceeds = |&&row: &&usize| number(own, row).is_some_and(|it| it * scale > least);
    let &row = shipments.context.rows.iter().find(exceeds)?;
    let (name, row) = (own.name(), own.table.row_name(row));
    Some(unheeded(&format!("allows less than {name:?} in {row} of the shipments")))
}

/// The values that speak of dangerous goods, a temperature or special equipment.
pub(super) fn special_cargo<'v>(
    column: Column<'_>,
    values: &'v [Value],
    kinds: &[Kind],
) -> Vec<&'v Value> {
    let care = Word::Sensitive | Word::Special;
    let is_special = |(value, kind): &(&Value, &Kind)| match kind {
        Kind::Ordinary => false,
        Kind::Unknown => {
            column.phrase().has(care) && !Phrase::of(&value.text).has(Word::No | Word::Not)
        }
        Kind::Alarming => column.phrase().has(care) || Phrase::of(&value.text).has(care),
    };
    values.iter().zip(kinds).filter(is_special).map(|(value, _)| value).collect()
}

/// Such cargo may also need certain types, which no fix can guess. So its doubt never becomes a note.
pub(super) fn or_keep_apart(
    mut doubt: Diagnostic,
    column: Column<'_>,
    special: &[&Value],
    shipments: &Shipments<'_>,
) -> Diagnostic {
    doubt.has_all_readings = false;
    let has_other_rows =
        special.iter().map(|it| it.rows).sum::<usize>() < shipments.context.rows.len();
    if shipments.context.settings.class_by.is_some()
        || !has_other_rows
        || special.len() > MOST_STATES
    {
        return doubt.in_setting("class_by");
    }
    doubt.in_setting("only").or_read("Keep each apart from other cargo", |settings| {
        settings.class_by = Some(column.name().to_owned());
        settings.apart = special.iter().map(|it| it.text.clone()).collect();
    })
}

/// Pallets that are counted, where the floor is not, and of which a full load would have too many.
pub(super) fn crowded_floor(shipments: &Shipments<'_>, rates: &Rates) -> Option<Diagnostic> {
    /// No trailer has more on its floor, and a haulier does not stack them unasked.
    const PLACES_IN_A_TRAILER: f64 = 33.0;
    /// In a sea container, low pallets often stand two high.
    const LAYERS: f64 = 2.0;
    let (cargo, rows) = (shipments.cargo, shipments.context.rows);
    let column = shipments
        .context
        .table
        .role("pallets")
        .filter(|_| cargo.mapping.floors.units.is_empty())?;
    let counted =
        cargo.of(rows).filter_map(|(row, own)| Some((number(column, row)?, own.total_size())));
    let (pallets, total) = counted.fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    let excess = |quote: &Quote| {
        let most =
            quote.inside.floor_in(FloorUnit::Places).map_or(PLACES_IN_A_TRAILER, |it| LAYERS * it);
        let full_load = pallets * (size(quote, cargo.mapping.measure)? / total).min(1.0);
        (full_load > most).then(|| (quote.name.clone(), full_load))
    };
    let (name, full_load) =
        rates.quotes.iter().filter(|it| it.is_container_in_use()).find_map(excess)?;
    let message = format!(
        "By {:?}, a full {name} would have {full_load:.0} pallets. The rates give no pallet places, so \
         the booking does not heed the floor.",
        column.name()
    );
    Some(
        column
            .warning(Code::LoadingRule, message)
            .in_setting("rates_column")
            .or_ignore(column.name()),
    )
}

/// An unusually large piece, beside a type of whose inside nothing is known.
pub(super) fn unknown_side(draft: &Draft) -> Option<Diagnostic> {
    let of_side = |side: usize| {
        let pieces = draft.pieces.iter().flatten();
        let most = pieces.map(|piece| piece.needs.sides[side]).fold(0.0, f64::max);
        let types = draft.holds.iter().zip(&draft.offers.bins);
        let unknown = types.filter(|(hold, _)| hold.is_on_offer && hold.sides[side].is_infinite());
        let names: Vec<&String> = unknown.map(|(_, bin)| &bin.name).collect();
        (most > USUAL_SIDES[side] && !names.is_empty()).then(|| {
            let (role, names) = (SIDES[side], listed(names));
            let message = format!(
                "The {role} inside {names} is not known, so a piece of {most} m may be booked in it."
            );
            Diagnostic::warning(Code::MissingSizes, message).about([role])
        })
    };
    (0..SIDES.len()).find_map(of_side).map(|doubt| doubt.in_setting("rates_column").or_accept())
}

/// Where pieces are measured or pallets counted, a yes or a no that nothing explains may be about stacking.
pub(super) fn unexplained_answer(column: Column<'_>, values: &[Value]) -> Option<Suspicion> {
    let has_floor =
        ["pallets", "length", "dimensions"].iter().any(|it| column.table.role(it).is_some());
    let is_an_answer = |value: &Value| {
        let phrase = Phrase::of(&value.text);
        phrase.has(Word::Yes | Word::No) && phrase.is_only(Word::Yes | Word::No | Word::Number)
    };
    let is_unexplained = topic(column, values) == Topic::Unknown && values.iter().all(is_an_answer);
    (has_floor && is_unexplained && !values.is_empty())
        .then(|| unheeded("may say whether cargo can be stacked"))
}

fn unheeded(what: &str) -> Suspicion {
    Suspicion::new(Code::LoadingRule, format!("{what}. The booking does not heed that"))
}
