//! What the shipments are read for. `load` reads two files with one set of settings, which may have been
//! saved from a third, so each file gets only the settings that suit it.

use jiff::Span;
use jiff::civil::Date;

use super::settings::{Percent, Settings, same_name};
use super::table::{SEARCHED_ROWS, Workbook};

/// What a history says of the next departure.
#[derive(Clone, Copy, Default)]
pub(super) struct Timetable {
    pub next: Option<Date>,
    pub interval: Option<Span>,
}

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Booking,
    /// The earlier shipments, beside some open orders.
    History,
    OpenOrders {
        timetable: Timetable,
        has_booking: bool,
    },
}

impl Purpose {
    pub(super) fn timetable(self) -> Option<Timetable> {
        if let Self::OpenOrders { timetable, .. } = self { Some(timetable) } else { None }
    }

    /// Those of the `settings` that apply to the shipments in these `books`.
    pub(super) fn settings(self, settings: &Settings, books: &[&Workbook]) -> Settings {
        let sheets = || books.iter().flat_map(|book| &book.sheets);
        let first_cells =
            || sheets().flat_map(|it| it.rows.iter().take(SEARCHED_ROWS)).flat_map(|it| it.cells());
        let is_there = |name: &str| {
            name.starts_with('#')
                || first_cells().any(|it| !it.is_empty() && same_name(&it.shown(), name))
        };
        let mut own = settings.clone();
        match self {
            Self::Booking => return own,
            Self::History => {
                own.latest.take_if(|name| !is_there(name));
                own.conditions.retain(|condition| is_there(&condition.column));
            }
            Self::OpenOrders { has_booking, .. } => {
                (own.group_by, own.from, own.to, own.growth) = (None, None, None, None);
                // Without a booking, a type that has only a contract price is bought at that.
                own.spot_markup = own.spot_markup.or((!has_booking).then(|| Percent::new(0.0)));
            }
        }
        let is_none_of_the_orders = |name: &str| name.is_empty() && self.timetable().is_some();
        let applies = |(role, name): &(String, String)| {
            role != "departure" || is_there(name) || is_none_of_the_orders(name)
        };
        own.shipments_column.retain(applies);
        own.guessed.iter_mut().for_each(|guessed| guessed.shipments_column.retain(applies));
        without_the_year(own)
    }
}

/// Settings that were saved from a tender still read its lanes.
fn without_the_year(settings: Settings) -> Settings {
    Settings {
        season: Vec::new(),
        sign: Vec::new(),
        do_not_sign: Vec::new(),
        max_carriers: None,
        min_contracts: None,
        max_share: None,
        contracts_sheet: None,
        spot_index_sheet: None,
        ..settings
    }
}
