//! Places that differ within a lane.

use super::Shipments;
use super::suspicion::{LANE, Suspicion};
use super::values::{Value, are_references};
use crate::planner::diagnostics::Code;
use crate::planner::lanes::{Route, destination_words, origin_words, place_key, port};
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, VOCABULARY, Word, Words};

/// Beyond a port, only a depot or a named end counts, and not each country or party's address.
pub(super) fn pooled(
    column: Column<'_>,
    values: &[Value],
    shipments: &Shipments<'_>,
) -> Option<Suspicion> {
    use Word::*;
    let (heading, lanes) = (column.phrase(), &shipments.lanes);
    let names_ports =
        2 * values.iter().filter(|value| port(&value.text).is_some()).count() > values.len();
    let is_place = heading.has(Origin | Destination | Port | Place | Lane)
        || heading.is_only(Departure | Arrival) && heading.is_understood();
    let is_fixed =
        |side: Words| lanes.iter().any(|lane| lane.phrase().has(side | Lane)) || lanes.len() > 1;
    let is_open = match (heading.has(destination_words()), heading.has(origin_words())) {
        (true, _) => !is_fixed(destination_words()),
        (_, true) => !is_fixed(origin_words()),
        _ => !is_fixed(origin_words()) || !is_fixed(destination_words()),
    };
    let is_door = heading.has(Depot | Origin | Destination)
        && !heading.has(Party | Carrier)
        && (heading.has(Depot) || !heading.has(Place));
    let is_text = column.holds(Holds::Places)
        || heading.has(Depot) && !heading.has(Date) && !heading.has_unknown;
    let is_about_others = are_references(values)
        && !heading.has(Origin | Destination | Place | Depot)
        || heading.has(Date | Price | Surcharge | Order)
        || VOCABULARY.cues.describing.is_in(column.heading());
    let is_told = !shipments.context.settings.lane_by.is_empty();
    if !(is_place || names_ports) || !(is_open || is_door) || !is_text || is_about_others || is_told
    {
        return None;
    }
    let two_places = |route: &Route| {
        let mut cells =
            route.rows.iter().map(|&row| column.cell(row)).filter(|cell| !cell.is_empty());
        let first = cells.next()?;
        let same =
            |cell: &Cell| cell == first || place_key(&cell.shown()) == place_key(&first.shown());
        Some((first.quoted(), cells.find(|cell| !same(cell))?.quoted()))
    };
    let (first, second) = shipments.routes.iter().find_map(two_places)?;
    let reason = format!("cargo for its {first} and {second} shares containers");
    Some(Suspicion { code: Code::UnsureLanes, reason, roles: vec![LANE], has_all_readings: true })
}
