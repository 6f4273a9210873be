//! Reading the files without solving anything, for the page to show what was understood.

use super::diagnostics::PlanError;
use super::history::Portfolio;
use super::next_departure::read_both;
use super::purpose::Purpose;
use super::request::Request;
use super::run::read;
use super::source::Sources;
use super::table::{Preview, Table};

/// The tables that could be found, and what is understood of them. Its doubts are not priced.
pub(crate) fn preview(
    sources: &Sources,
    request: &Request,
    are_open_orders: bool,
) -> (Vec<Preview>, Result<Portfolio, PlanError>) {
    let mut previews = Vec::new();
    let mut show = |table: &Table| {
        // Under saved guesses a table may be read again, and its last reading counts.
        let new = table.preview();
        previews.retain(|old: &Preview| {
            (old.kind, &old.file, &old.sheet) != (new.kind, &new.file, &new.sheet)
        });
        previews.push(new);
    };
    let understood = match are_open_orders {
        true => read_both(sources, request, &mut show).map(|(orders, _)| orders),
        false => read(sources, request, Purpose::Booking, &mut show).map(|(history, _)| history),
    };
    let understood = understood.map(|mut portfolio| {
        portfolio.word(request.wording);
        portfolio
    });
    (previews, understood)
}
