//! Dividing the shipments into lanes, and finding each lane's rates. Cargo of different lanes never
//! shares a container.
//!
//! `matching` infers which columns of the two files hold the same `places`. Each such pair is a
//! `dimension`. [`Mapping::routes`] then applies that to the rows.

mod dimension;
mod matching;
mod places;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use matching::{destination_words, origin_words};
pub(super) use places::{place_key, port};

use super::cargo::Context;
use super::diagnostics::{Code, Diagnostic, Findings, PlanError};
use super::rates::Rates;
use super::settings::NOTES;
use super::settings::{Condition, Settings};
use super::table::Column;
use crate::limits;
use crate::sheet::{Cell, Phrase, Word};
use dimension::Dimension;
use places::{Name, Places};

/// What the settings call pooling all cargo.
const NO_LANES: &str = "none";

/// The rows of one lane, and the quotes that hold for them.
pub(super) struct Route {
    /// None where no column tells lanes apart.
    pub name: Option<String>,
    pub rows: Vec<usize>,
    pub quotes: Vec<usize>,
}

/// The columns that tell lanes apart, and those by which their rates are found.
pub(super) struct Mapping<'a> {
    columns: Vec<(Column<'a>, Places)>,
    dimensions: Vec<Dimension<'a>>,
    is_told: bool,
}

impl<'a> Mapping<'a> {
    pub(super) fn infer(
        context: Context<'a>,
        rates: &mut Rates,
        findings: &mut Findings,
    ) -> Result<Self, PlanError> {
        let Context { table, rows, settings } = context;
        let is_pooled =
            matches!(&settings.lane_by[..], [only] if only.eq_ignore_ascii_case(NO_LANES));
        let names = settings.lane_by.iter().filter(|_| !is_pooled);
        let told: Vec<Column<'a>> =
            names.map(|name| table.named_by("lane_by", name)).collect::<Result<_, _>>()?;
        let mut dimensions = matching::dimensions(context, rates, &told, findings)?;
        for dimension in &mut dimensions {
            rates.use_column(dimension.role, &dimension.quoted);
            findings.extend(dimension.doubts.drain(..));
        }
        let is_told = !settings.lane_by.is_empty();
        let (columns, evidence): (Vec<Column<'a>>, _) = match &dimensions[..] {
            _ if is_told => (told, ""),
            [] => (
                ["pol", "pod"].iter().filter_map(|role| table.role(role)).collect(),
                "They hold the ports.",
            ),
            all => (
                all.iter().flat_map(|it| it.columns.clone()).collect(),
                "The rates name their values.",
            ),
        };
        findings.release(&["pol", "pod"]);
        findings.used.extend(columns.iter().map(|column| ("lane", column.index)));
        let by_these = |it: &mut Settings| {
            it.lane_by = columns.iter().map(|it| it.name().to_owned()).collect()
        };
        if !is_told && !columns.is_empty() {
            findings.guess(evidence, by_these);
        }
        let place_words =
            origin_words() | destination_words() | Word::Port | Word::Place | Word::Lane;
        let is_no_place = |it: &&Column<'_>| {
            !is_told
                && !it.phrase().has(place_words)
                && it.sample().all(|cell| port(&cell.shown()).is_none())
        };
        if let Some(column) = columns.iter().find(is_no_place) {
            let message = format!(
                "Each {:?} is booked as a lane of its own, since the rates differ by it.",
                column.name()
            );
            findings.add(column.warning(Code::UnsureLanes, message).or_confirm(by_these));
        }
        let columns: Vec<_> =
            columns.into_iter().map(|it| (it, Places::of(it, rows, settings))).collect();
        let mapping = Self { columns, dimensions, is_told };
        mapping.doubt(rates, findings);
        Ok(mapping)
    }

    /// In the order of their names. `context` has the rows that the mapping was inferred from.
    pub(super) fn routes(
        &self,
        context: Context<'_>,
        rates: &Rates,
    ) -> Result<Vec<Route>, PlanError> {
        let Context { table, rows, .. } = context;
        let mut groups: FxHashMap<Vec<&str>, Vec<usize>> = FxHashMap::default();
        for nth in 0..rows.len() {
            let names = self.columns.iter().map(|(_, places)| places.name(nth));
            groups.entry(names.collect()).or_default().push(nth);
        }
        if groups.len() > limits::LANES {
            let cause = format!("{} lanes are past the limit of {}", groups.len(), limits::LANES);
            return Err(table
                .placed(Diagnostic::error(Code::PastLimit, cause).in_setting("lane_by"))
                .into());
        }
        let route = |(names, members): (Vec<&str>, Vec<usize>)| {
            let name = Some(names.join(if self.is_told { ", " } else { " → " }))
                .filter(|it| !it.is_empty());
            let Some(quotes) = self.quotes_for(&members, rates) else {
                return Err(table.placed(self.pooled_rates(name.as_deref())).into());
            };
            Ok(Route { name, quotes, rows: members.into_iter().map(|nth| rows[nth]).collect() })
        };
        let mut groups = Vec::from_iter(groups);
        groups.sort_unstable();
        groups.into_iter().map(route).collect()
    }

    /// A quote for a named place wins over one of the same type and carrier for any place. Nothing if
    /// the rows have different rates.
    fn quotes_for(&self, members: &[usize], rates: &Rates) -> Option<Vec<usize>> {
        let dimensions = &self.dimensions;
        let holding = |places: Vec<usize>| {
            let holds = |&quote: &usize| {
                dimensions.iter().zip(&places).all(|(it, &place)| it.admits(quote, place))
            };
            let quotes: Vec<usize> = (0..rates.quotes.len()).filter(holds).collect();
            let openness = |quote: usize| dimensions.iter().filter(|it| it.is_open(quote)).count();
            let is_outdone = |quote: usize| {
                openness(quote) > 0
                    && quotes.iter().any(|&other| {
                        openness(other) < openness(quote)
                            && rates.quotes[other].replaces(&rates.quotes[quote])
                    })
            };
            quotes.iter().copied().filter(|&quote| !is_outdone(quote)).collect::<Vec<usize>>()
        };
        let places = |&nth: &usize| dimensions.iter().map(|it| it.of_row[nth]).collect();
        let routes: FxHashSet<Vec<usize>> = members.iter().map(places).collect();
        let mut choices: BTreeSet<Vec<usize>> =
            routes.into_iter().map(holding).filter(|quotes| !quotes.is_empty()).collect();
        (choices.len() <= 1).then(|| choices.pop_first().unwrap_or_default())
    }

    fn pooled_rates(&self, lane: Option<&str>) -> Diagnostic {
        let of = lane.map_or(String::new(), |name| format!(" of {name}"));
        let cause = format!("the shipments{of} are pooled, but have different rates");
        let by_rates = self.dimensions.iter().flat_map(|dimension| &dimension.columns);
        let own = self.columns.iter().map(|(column, _)| column);
        let names: BTreeSet<(usize, &str)> =
            own.chain(by_rates).map(|it| (it.index, it.name())).collect();
        Diagnostic::error(Code::UnsureLanes, cause)
            .in_setting("rates_where")
            .or_read("Book each of the rates' lanes on its own", |settings| {
                settings.lane_by = names.iter().map(|it| it.1.to_owned()).collect()
            })
    }

    fn doubt(&self, rates: &Rates, findings: &mut Findings) {
        let has_several = self.columns.iter().any(|(_, places)| places.distinct.len() > 1);
        if has_several && self.dimensions.is_empty() {
            findings
                .assume("The rates name no places of these shipments, so every lane has the same.");
        }
        for (column, places) in self.columns.iter().filter(|(_, it)| it.distinct.len() > 1) {
            let is_guessed = !self.is_told && self.dimensions.is_empty();
            findings.extend(doubt_no_places(*column, places, is_guessed));
            // Where the rates name the places, they tell which are different.
            if self.dimensions.iter().all(|dimension| !dimension.columns.contains(column)) {
                findings.extend(doubt_spellings(*column, places));
            }
            if self.dimensions.is_empty() {
                findings.extend(doubt_title(*column, places, rates));
            }
        }
    }
}

/// Lanes whose names are no places: an empty cell or, in a column that `is_guessed`, a yes or a no.
fn doubt_no_places(column: Column<'_>, places: &Places, is_guessed: bool) -> Vec<Diagnostic> {
    let is_an_answer = |name: &&str| {
        is_guessed && Phrase::of(name).has(Word::Yes | Word::No) && !Phrase::of(name).has_unknown
    };
    let gap = places.distinct.iter().any(|place| place.0.is_empty()).then_some("");
    let answer = places.distinct.iter().map(|place| &place.1[..]).find(is_an_answer);
    let doubt = |name: &str| {
        let (cell, heading) = (Cell::text(name).quoted(), column.name());
        let message =
            format!("In {heading:?}, {cell} is taken as a place, with a lane of its own.");
        let doubt = column.warning(Code::UnsureLanes, message).about([name]);
        match name {
            "" => doubt.or_read("Leave out such rows", column.without([name])),
            _ => doubt.or_read("Pool all cargo", |it| it.lane_by = vec![NO_LANES.to_owned()]),
        }
    };
    gap.into_iter().chain(answer).map(|name| doubt(name).or_accept()).collect()
}

/// Two lanes that may be one.
fn doubt_spellings(column: Column<'_>, places: &Places) -> Vec<Diagnostic> {
    let distinct = places.distinct.iter().take(limits::LANES);
    let names: Vec<Name> = distinct.map(|(key, text)| Name::new(text, key.clone())).collect();
    let doubt = |place: usize| {
        let (later, earlier) = (&names[place].text, &names[..place]);
        let first = &earlier.iter().find(|earlier| earlier.nearness(&names[place]).is_some())?.text;
        let message = format!(
            "{first:?} and {later:?} in {:?} are booked apart, but may be one place.",
            column.name()
        );
        let same =
            |settings: &mut Settings| settings.same_place.push((later.clone(), first.clone()));
        let doubt = column.warning(Code::NearPlace, message).about([later]).with_all_readings();
        Some(doubt.or_read("Book them together", same).or_accept())
    };
    (1..names.len()).filter_map(doubt).collect()
}

/// Rates without a column of places may still be headed "Busan to Genoa".
fn doubt_title(column: Column<'_>, places: &Places, rates: &Rates) -> Option<Diagnostic> {
    let names = places.distinct.iter().map(|place| &place.1);
    let (titled, others): (Vec<_>, Vec<_>) = names.partition(|name| rates.are_titled(name));
    let (titled, other) = titled.first().zip(others.first())?;
    let message =
        format!("The rates' title names {titled:?}, but they are used for {other:?} too.");
    let keep =
        |settings: &mut Settings| settings.conditions.push(Condition::equal(column.name(), titled));
    let doubt = column.warning(Code::LaneWithoutRates, message);
    Some(doubt.or_read(format!("Keep to {titled:?}"), keep).or_ignore(NOTES))
}
