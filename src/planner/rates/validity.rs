//! Rates and surcharges that hold on some days of the year alone. Only a year's booking heeds that.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::{Quote, RateSheet, Rates};
use crate::planner::conditions::months_of_charge;
use crate::planner::days::Days;
use crate::planner::departures::told;
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::settings::Settings;
use crate::planner::table::Column;
use crate::sheet::{Dates, Word};

/// Dates that lie further apart are those of several years' rates, of which the user must choose.
const MOST_DAYS_APART: i32 = 365;
/// A rate that ends so many days after it begins has lasted 52 weeks, and holds all year.
const DAYS_OF_A_YEAR: i32 = 363;

impl Rates {
    /// Gives each quote the days of its row, and each surcharge the months in its name.
    pub(in crate::planner) fn heed_dates(&mut self, settings: &Settings) {
        let of_rows: Vec<_> = self.sheets.iter_mut().map(|it| it.read_dates(settings)).collect();
        for quote in &mut self.quotes {
            let (sheet, row) = quote.source;
            quote.days = of_rows[sheet].get(&row).copied().unwrap_or_default();
            for surcharge in &mut quote.surcharges {
                surcharge.days = months_of_charge(&surcharge.name).unwrap_or_default();
            }
        }
    }

    /// The parts of the year within which none of these quotes' prices changes, in order.
    pub(in crate::planner) fn periods(&self, quotes: &[usize]) -> Vec<Days> {
        let quotes = || quotes.iter().map(|&index| &self.quotes[index]);
        let can_lapse = |own: &&Quote| {
            !own.has_price() || quotes().any(|other| other.days != own.days && other.replaces(own))
        };
        let dated = quotes().filter(|quote| quote.days != Days::default()).filter(can_lapse);
        let of_surcharges = quotes().flat_map(|quote| &quote.surcharges).map(|it| it.days);
        let (mut periods, mut known) = (vec![Days::default()], vec![Days::default()]);
        for days in dated.map(|quote| quote.days).chain(of_surcharges) {
            if !known.contains(&days) {
                known.push(days);
                let halves = periods.iter().flat_map(|it| [it.shared_with(days), it.without(days)]);
                periods = halves.filter(|half| half.first().is_some()).collect();
            }
        }
        periods.sort_by_key(|period| period.first());
        periods
    }
}

impl RateSheet {
    /// The days of each row, if two columns side by side give its first and its last, and the rows differ in them.
    fn read_dates(&mut self, settings: &Settings) -> FxHashMap<usize, Days> {
        self.heeds_dates = true;
        let is_free = |it: &Column<'_>| {
            !self.findings.uses(it.index) && !settings.ignore.iter().any(|name| it.name() == name)
        };
        let pairs = self.table.columns().zip(self.table.columns().skip(1));
        let mut pairs = pairs.map(<[Column<'_>; 2]>::from).filter(|pair| {
            pair.iter().all(is_free) && pair.iter().any(|it| it.phrase().has(Word::Valid))
        });
        let found = pairs.find_map(|pair| Some((pair, days_of_rows(pair, &self.rows, settings)?)));
        let Some((columns, of_rows)) = found else { return FxHashMap::default() };
        self.findings.used.extend(columns.map(|column| ("validity", column.index)));
        of_rows
    }
}

/// A row whose two cells are empty holds all year.
fn days_of_rows(
    columns: [Column<'_>; 2],
    rows: &[usize],
    settings: &Settings,
) -> Option<FxHashMap<usize, Days>> {
    // "Valid to" beside "Updated" is no pair.
    let [names_a_start, names_an_end] =
        [Word::Origin, Word::Destination].map(|it| it | Word::Valid);
    if !columns[0].phrase().has(names_a_start) || !columns[1].phrase().has(names_an_end) {
        return None;
    }
    let cells = columns.into_iter().flat_map(Column::cells);
    let day_first = Dates::settled_by(cells.map(|cell| Dates::of(cell, false))).or(told(settings));
    let mut ranges: Vec<(usize, [Date; 2])> = Vec::new();
    for &row in rows.iter().filter(|&&row| columns.iter().any(|it| !it.cell(row).is_empty())) {
        let [first, last] = columns.map(|column| {
            let readings = Dates::of(column.cell(row), false);
            day_first.map_or(readings.certain(), |it| readings.choose(it))
        });
        ranges.push((row, Some([first?, last?]).filter(|_| first <= last)?));
    }
    let dates = || ranges.iter().flat_map(|&(_, range)| range);
    let are_alike = ranges.len() == rows.len() && ranges.iter().all(|it| it.1 == ranges[0].1);
    if are_alike || (dates().max()? - dates().min()?).get_days() > MOST_DAYS_APART {
        return None;
    }
    ranges.retain(|(_, [first, last])| (*last - *first).get_days() < DAYS_OF_A_YEAR);
    Some(ranges.into_iter().map(|(row, [first, last])| (row, Days::between(first, last))).collect())
}

/// Keeps what holds in one of the lane's [`periods`](Rates::periods). A price that no other replaces stays, in doubt.
pub(super) fn keep_in_force(quotes: &mut Vec<Quote>, period: Days, lane: &mut Findings) {
    let holds = |quote: &Quote| quote.days.covers(period);
    if !quotes.iter().all(holds) {
        let in_force: Vec<Quote> = quotes.iter().filter(|it| holds(it)).cloned().collect();
        quotes.retain(|own| holds(own) || !in_force.iter().any(|other| other.replaces(own)));
    }
    for quote in quotes {
        let of_row = if quote.has_price() { Days::default() } else { quote.days };
        quote.surcharges.retain(|surcharge| {
            let days = surcharge.days.shared_with(of_row);
            if days != Days::default() {
                lane.assume(format!("{:?} is added on {days} alone.", surcharge.name));
            }
            days.covers(period)
        });
        if quote.has_price() && !holds(quote) {
            let (name, days) = (format!("{} {}", quote.carrier, quote.name), quote.days);
            let message = format!(
                "The rate for {} holds on {days}. It is used on other days too, which have none.",
                name.trim()
            );
            lane.add(Diagnostic::warning(Code::Conditional, message).about(["dates"]).or_accept());
        }
    }
}
