//! The list of which consignment goes in which container.

use super::history::{Lane, Portfolio};
use super::pieces::Piece;
use super::workbook::{Field, Line, Sheet, Syntax, csv, text, xlsx};
use crate::error::{Error, Result};
use crate::experiment::Outcome;
use crate::problem::{Booking, Cancel, Origin, Stage};

/// The stage of cargo whose lane has no booking, or no rates.
const NOT_LOADED: &str = "not loaded";
const HEADER: [&str; 9] =
    ["departure", "container", "type", "stage", "id", "piece", "category", "volume", "source_row"];

/// The columns that follow the usual ones where they say something. The further resources come last.
#[derive(Clone, Copy)]
struct Extras {
    weight: bool,
    lane: bool,
    class: bool,
    waiting: bool,
    resources: usize,
}

/// The loads, and after them the cargo that is not loaded, with the doubts, which must travel with them. A workbook
/// has the `first` sheets before them.
pub(super) fn render(
    syntax: Syntax,
    first: Vec<Sheet>,
    portfolio: &Portfolio,
    outcomes: &[Outcome],
    cancel: &Cancel,
) -> Result<Vec<u8>> {
    let (header, lines) = table(portfolio, outcomes);
    match syntax {
        Syntax::Csv => csv((header, b','), lines, &portfolio.warnings).map_err(Error::failure),
        Syntax::Xlsx => {
            xlsx(first, ("Loads", header, lines), &portfolio.warnings, cancel).map_err(|error| {
                Error::failure(format!("the loads do not fit an xlsx sheet ({error}); write CSV"))
            })
        }
    }
}

/// The header and the lines, as lists in JSON.
pub(crate) fn to_json(portfolio: &Portfolio, outcomes: &[Outcome]) -> Result<String> {
    let (header, lines) = table(portfolio, outcomes);
    serde_json::to_string(&(header, lines.collect::<Vec<_>>())).map_err(Error::failure)
}

fn table<'a>(
    portfolio: &'a Portfolio,
    outcomes: &'a [Outcome],
) -> (Vec<&'a str>, impl Iterator<Item = Line> + 'a) {
    let weight = portfolio.lanes.iter().any(|lane| lane.history.weight_unit.is_some());
    let mut pieces = portfolio.lanes.iter().flat_map(|lane| lane.history.pieces.iter().flatten());
    let class =
        pieces.any(|piece| piece.members.iter().chain([piece]).any(|it| !it.class.is_empty()));
    let extras = Extras {
        weight,
        lane: portfolio.only_lane().is_none(),
        class,
        waiting: portfolio.can_wait(),
        resources: portfolio.lanes[0].history.resources.len(),
    };
    let added = [
        extras.weight.then_some("weight_kg"),
        extras.lane.then_some("lane"),
        class.then_some("class"),
        extras.waiting.then_some("ready_for"),
    ];
    let resources = portfolio.lanes[0].history.resources.iter().map(String::as_str);
    let header = HEADER.into_iter().chain(added.into_iter().flatten()).chain(resources).collect();
    let lanes =
        || portfolio.lanes.iter().zip(outcomes.iter().map(|it| it.solution.booking.as_ref()));
    let loaded = lanes().filter_map(move |(lane, booking)| Some(lines(lane, booking?, extras)));
    let unbooked = lanes().filter(|(_, booking)| booking.is_none()).flat_map(|(lane, _)| {
        let departures = lane.history.departures.iter().zip(&lane.history.pieces);
        departures
            .flat_map(move |(day, pieces)| pieces.iter().map(move |it| (lane.name(), day, it)))
    });
    let unpriced = (portfolio.unpriced.iter())
        .flat_map(|it| it.cargo.iter().map(|(day, piece)| (&it.lane[..], day, piece)));
    let not_loaded = unbooked.chain(unpriced).flat_map(move |(lane, day, piece)| {
        let place = || [text(day), Field::Empty, text(""), text(NOT_LOADED)];
        let parts = (0..piece.copies).flat_map(|copy| parts(piece, copy));
        parts.map(move |part| line(place(), part, (lane, day), extras))
    });
    (header, loaded.flatten().chain(not_loaded))
}

fn lines<'a>(
    lane: &'a Lane,
    booking: &'a Booking,
    extras: Extras,
) -> impl Iterator<Item = Line> + 'a {
    // For each item, how many of its copies have been listed.
    let mut listed = Vec::from_iter(lane.history.pieces.iter().map(|it| vec![0; it.len()]));
    let departures = lane.history.departures.iter().zip(&booking.scenarios).enumerate();
    departures.flat_map(move |(today, (departure, loading))| {
        let in_bins = loading.booked_first().into_iter().zip(1u64..).map(|(bin, container)| {
            let stage = if bin.stage == Stage::Booked { "booked" } else { "spot" };
            (
                Some(container),
                lane.case.instance.bin_types()[bin.bin_type].name(),
                stage,
                &bin.items,
            )
        });
        let mut lines = Vec::new();
        for (container, bin_type, stage, items) in
            in_bins.chain([(None, "", "loose", &loading.loose)])
        {
            let place = || {
                [
                    text(departure),
                    container.map_or(Field::Empty, Field::Count),
                    text(bin_type),
                    text(stage),
                ]
            };
            for &item in items {
                let Origin { scenario, item } = loading.origin(today, item);
                let (piece, copy) = (&lane.history.pieces[scenario][item], listed[scenario][item]);
                listed[scenario][item] += 1;
                let origin = (lane.name(), &lane.history.departures[scenario][..]);
                lines.extend(parts(piece, copy).map(|part| line(place(), part, origin, extras)));
            }
        }
        lines
    })
}

/// This `copy` of a piece or, of an order that is kept together, each copy of each member.
fn parts(piece: &Piece, copy: usize) -> impl Iterator<Item = (&Piece, usize)> {
    let members = piece.members.iter().flat_map(|it| (0..it.copies).map(move |copy| (it, copy)));
    members.chain(piece.members.is_empty().then_some((piece, copy)))
}

/// For one `copy` of a piece, counted from 0, that was `ready` for a departure of its lane.
fn line(
    place: [Field; 4],
    (piece, copy): (&Piece, usize),
    (lane, ready): (&str, &str),
    extras: Extras,
) -> Line {
    let mut line = Vec::from(place);
    line.extend([
        text(&piece.id),
        text(&format!("{} of {}", piece.number.0 + copy, piece.number.1)),
        text(&piece.category),
        Field::Number(piece.volume),
        Field::Count(piece.row as u64),
    ]);
    line.extend(extras.weight.then_some(Field::Number(piece.weight)));
    line.extend(extras.lane.then(|| text(lane)));
    line.extend(extras.class.then(|| text(&piece.class)));
    line.extend(extras.waiting.then(|| text(ready)));
    let demand =
        |index: usize| piece.needs.demands.get(index).map_or(Field::Empty, |&it| Field::Number(it));
    line.extend((0..extras.resources).map(demand));
    line
}
