//! The list of which consignment goes in which container.

use super::history::{Lane, Portfolio};
use super::pieces::Piece;
use super::workbook::{Field, Line, Sheet, Syntax, csv, text, xlsx};
use crate::error::{Error, Result};
use crate::experiment::Outcome;
use crate::problem::{Booking, Origin, Stage};

const HEADER: [&str; 9] =
    ["departure", "container", "type", "stage", "id", "piece", "category", "volume", "source_row"];

/// The columns that follow the usual ones where they say something. The further resources come last.
#[derive(Clone, Copy)]
struct Extras {
    weight: bool,
    lane: bool,
    class: bool,
    waiting: bool,
}

/// The loads of the lanes that have a booking, with the doubts, which must travel with them. A workbook
/// has the `first` sheets before them.
pub(super) fn render(
    syntax: Syntax,
    first: Vec<Sheet>,
    portfolio: &Portfolio,
    outcomes: &[Outcome],
) -> Result<Vec<u8>> {
    let (header, lines) = table(portfolio, outcomes);
    match syntax {
        Syntax::Csv => csv((header, b','), lines, &portfolio.warnings).map_err(Error::failure),
        Syntax::Xlsx => {
            xlsx(first, ("Loads", header, lines), &portfolio.warnings).map_err(|error| {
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
    };
    let added = [
        extras.weight.then_some("weight_kg"),
        extras.lane.then_some("lane"),
        class.then_some("class"),
        extras.waiting.then_some("ready_for"),
    ];
    let resources = portfolio.lanes[0].history.resources.iter().map(String::as_str);
    let header = HEADER.into_iter().chain(added.into_iter().flatten()).chain(resources).collect();
    let booked = portfolio
        .lanes
        .iter()
        .zip(outcomes)
        .filter_map(|(lane, outcome)| Some((lane, outcome.solution.booking.as_ref()?)));
    (header, booked.flat_map(move |(lane, booking)| lines(lane, booking, extras)))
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
                let members = piece
                    .members
                    .iter()
                    .flat_map(|member| (0..member.copies).map(move |copy| (member, copy)));
                let parts = members.chain(piece.members.is_empty().then_some((piece, copy)));
                lines.extend(
                    parts.map(|(piece, copy)| {
                        line(place(), (piece, copy), (lane, scenario), extras)
                    }),
                );
            }
        }
        lines
    })
}

/// For one `copy` of a piece, counted from 0, that was `ready` for a departure of its lane.
fn line(
    place: [Field; 4],
    (piece, copy): (&Piece, usize),
    (lane, ready): (&Lane, usize),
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
    line.extend(extras.lane.then(|| text(lane.name())));
    line.extend(extras.class.then(|| text(&piece.class)));
    line.extend(extras.waiting.then(|| text(&lane.history.departures[ready])));
    line.extend(piece.needs.demands.iter().copied().map(Field::Number));
    line
}
