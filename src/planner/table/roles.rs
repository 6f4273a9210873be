//! Finding the column for each role.

use rustc_hash::FxHashSet;

use super::heading::{Fit, Heading, MOST_COLUMNS};
use super::schema::Found;
use crate::planner::diagnostics::{Code, Diagnostic, PlanError, TableKind};
use crate::planner::equipment::names_a_type;
use crate::planner::settings::{LEFT_BEHIND, Settings};
use crate::sheet::{Cell, Holds, Role, Row, SAMPLE, VOCABULARY, Word, is_product, sample};

#[derive(Clone, Copy)]
pub(super) struct Assignment {
    pub role: &'static str,
    pub column: usize,
    pub fit: Fit,
}

pub(crate) struct Finder<'a> {
    pub(super) kind: TableKind,
    /// Pairs of a role and the name that the user gives its column.
    given: Vec<(String, &'a str)>,
    /// The names of the columns that have another use, and take no role.
    pub(super) reserved: Vec<&'a str>,
    are_open_orders: bool,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(kind: TableKind, settings: &'a Settings) -> Self {
        let given = |(role, name): &'a (String, String)| {
            (role.trim().to_lowercase().replace('-', "_"), name.trim())
        };
        let of_shipments = [settings.latest.as_deref(), Some(LEFT_BEHIND)];
        let reserved = of_shipments.into_iter().flatten().filter(|_| kind == TableKind::Shipments);
        Self {
            kind,
            given: kind.columns(settings).iter().map(given).collect(),
            reserved: reserved.collect(),
            are_open_orders: settings.are_open_orders,
        }
    }

    fn is_reserved(&self, heading: &Heading) -> bool {
        // Where orders have no other date, their last day would pass for the day on which they are ready.
        let is_deadline =
            || self.kind == TableKind::Shipments && VOCABULARY.cues.deadlines.is_in(&heading.text);
        self.reserved.iter().any(|name| heading.is(name.trim()))
            || self.are_open_orders && is_deadline()
    }

    pub(crate) fn check_roles(&self) -> Result<(), PlanError> {
        let roles: Vec<&str> = self.kind.roles().iter().map(|role| &role.name[..]).collect();
        let Some(role) = self.told().find(|role| !roles.contains(&role.as_str())) else {
            return Ok(());
        };
        let cause = format!("{role:?} is not one of {}", roles.join(", "));
        Err(Diagnostic::error(Code::BadSetting, cause).in_setting(self.kind.column_key()).into())
    }

    pub(super) fn told(&self) -> impl Iterator<Item = String> {
        self.given.iter().map(|(role, _)| role.clone())
    }

    pub(super) fn given(&self, role: &str) -> Option<&str> {
        self.given.iter().rfind(|(name, _)| name == role).map(|&(_, name)| name)
    }

    pub(super) fn given_names(&self) -> impl Iterator<Item = &str> {
        self.given.iter().map(|&(_, name)| name)
    }

    pub(super) fn holds_figures(&self, role: &str) -> bool {
        let is_figure = |known: &Role| matches!(known.holds, Holds::Numbers | Holds::Dimensions);
        self.kind.roles().iter().any(|known| known.name == role && is_figure(known))
    }

    /// The columns that suit each role best; a role has several only where it cannot choose. With
    /// the rows `below` the headings, their cells must suit too.
    pub(super) fn assign(&self, headings: &[Heading], below: Option<&[Row]>) -> Vec<Assignment> {
        let mut found: Vec<Assignment> = Vec::new();
        // All roles take their own names first, so that none loses its column to a vaguer match.
        for worst in [Fit::Given, Fit::BY_NAME, Fit::Meant(usize::MAX), Fit::Guessed(usize::MAX)] {
            for role in self.kind.roles() {
                if found.iter().any(|taken| taken.role == role.name) {
                    continue;
                }
                let is_free = |column| !found.iter().any(|taken| taken.column == column);
                let mut fits = self.fits(role, headings, below, worst);
                fits.retain(|fit| fit.fit == Fit::Given || is_free(fit.column));
                let best = fits.iter().map(|fit| fit.fit).min();
                fits.retain(|fit| Some(fit.fit) == best);
                // A new way to spell a heading must not stop a file in which it used to be ignored.
                let is_optional = !self.kind.usual_roles().contains(&role.name.as_str());
                if best > Some(Fit::Given)
                    && (!role.sole || is_optional && best > Some(Fit::BY_NAME))
                {
                    // Of "Agent" and "Carrier", the one that tells more rows apart is meant.
                    if let Some(rows) = below.filter(|_| role.holds == Holds::Text) {
                        fits.sort_by_cached_key(|fit| std::cmp::Reverse(variety(rows, fit.column)));
                    }
                    fits.truncate(1);
                }
                found.extend(fits);
            }
        }
        for role in self.kind.roles() {
            found.extend(
                below.and_then(|rows| self.by_its_cells(role, headings.len(), rows, &found)),
            );
        }
        let place =
            |taken: &Assignment| self.kind.roles().iter().position(|role| role.name == taken.role);
        found.sort_by_key(place);
        found
    }

    /// The roles that must have a column, and have none.
    pub(super) fn missing(
        &self,
        headings: &[Heading],
        below: Option<&[Row]>,
        assigned: &[Assignment],
    ) -> Vec<&'static str> {
        let is_type = |cell: &Cell| self.kind.names_a_type(cell);
        // Loose cargo needs no capacity either.
        let needs_no_volume = |cell: &Cell| is_type(cell) || cell.phrase().has(Word::Loose);
        let has_type = |row: &Row| row.cells().iter().take(MOST_COLUMNS).any(needs_no_volume);
        let roles: Vec<&str> = assigned.iter().map(|taken| taken.role).collect();
        let needs_dates = !roles.contains(&"departure") && self.given("departure").is_none();
        let has_dates = |rows: &[Row]| {
            (0..headings.len()).any(|column| {
                Holds::Dates.suits(rows, column) && !self.is_reserved(&headings[column])
            })
        };
        let mut missing = self.kind.lacking(&Found {
            roles: &roles,
            types_in_header: headings.iter().any(|heading| is_type(&Cell::text(&heading.text))),
            types_in_cells: self.kind == TableKind::Rates
                && below.is_none_or(|rows| rows.iter().take(SAMPLE).any(has_type)),
            unused_dates: self.kind == TableKind::Shipments
                && needs_dates
                && !self.are_open_orders
                && below.is_some_and(has_dates),
        });
        for role in self.kind.roles().iter().map(|role| role.name.as_str()) {
            let is_given = self.given(role).is_some_and(|heading| !heading.is_empty());
            if is_given && !roles.contains(&role) && !missing.contains(&role) {
                missing.push(role);
            }
        }
        missing
    }

    /// A column of "20GP" and "40HC" holds the types, and one of "120x80x95" the sides, whatever
    /// its heading.
    fn by_its_cells(
        &self,
        role: &'static Role,
        width: usize,
        rows: &[Row],
        found: &[Assignment],
    ) -> Option<Assignment> {
        let has = |name: &str| found.iter().any(|taken| taken.role == name);
        let tells = match role.holds {
            _ if self.given(&role.name).is_some() || has(&role.name) => return None,
            Holds::Types => names_a_type,
            Holds::Dimensions if !has("volume") => is_product,
            _ => return None,
        };
        // A column "Unit" may well say "40HC".
        let is_free = |column: &usize| {
            found.iter().all(|taken| taken.column != *column || taken.role == "unit")
        };
        let suits = |&column: &usize| {
            Holds::Text.suits(rows, column) && sample(rows, column).take(2).all(tells)
        };
        let column = (0..width).filter(is_free).find(suits)?;
        Some(Assignment { role: &role.name, column, fit: Fit::BY_CELLS })
    }

    fn fits(
        &self,
        role: &'static Role,
        headings: &[Heading],
        below: Option<&[Row]>,
        worst: Fit,
    ) -> Vec<Assignment> {
        let given = self.given(&role.name);
        let fit = |heading: &Heading| match given {
            Some(name) => heading.is(name).then_some(Fit::Given),
            None => heading.fit(role).filter(|_| !self.is_reserved(heading)),
        };
        // "Shipment" may head references as well as dates, so it needs dates below it.
        let holds = |column: usize| {
            let when = Word::Date | Word::Departure | Word::Week | Word::Voyage;
            let is_vague = role.holds == Holds::Departures && !headings[column].phrase.has(when);
            if is_vague { Holds::Dates } else { role.holds }
        };
        let suits = |column| below.is_none_or(|rows| holds(column).suits(rows, column));
        let mut fits: Vec<Assignment> = (headings.iter().enumerate())
            .filter_map(|(column, heading)| {
                Some(Assignment { role: &role.name, column, fit: fit(heading)? })
            })
            .collect();
        // A "Departure" may hold ports, a "Type" may say "Spot", and a "Unit CBM" holds numbers.
        // Other names are trusted, so that their bad cells are reported.
        let is_doubted = match role.holds {
            Holds::Departures => fits.iter().any(|fit| suits(fit.column)),
            Holds::Types | Holds::Text => below.is_some_and(|rows| !rows.is_empty()),
            _ => false,
        };
        let is_trusted = |taken: &Assignment| {
            // A voyage may have a name instead of a number.
            let is_voyage = headings[taken.column].phrase.has(Word::Voyage)
                && below.is_some_and(|rows| Holds::Text.suits(rows, taken.column));
            taken.fit == Fit::Given
                || matches!(taken.fit, Fit::Named(_)) && (!is_doubted || is_voyage)
        };
        // "Spot 40HC" is one price among several, and not the column of all spot prices.
        let is_one_type = |column: usize| {
            self.kind.names_a_type(&Cell::text(&headings[column].text))
                && below.is_none_or(|rows| Holds::Numbers.suits(rows, column))
        };
        fits.retain(|fit| fit.fit <= Fit::BY_NAME || !is_one_type(fit.column));
        fits.retain(|fit| fit.fit <= worst && (is_trusted(fit) || suits(fit.column)));
        fits
    }
}

/// How many different values a column's first cells have.
fn variety(rows: &[Row], column: usize) -> usize {
    sample(rows, column).map(Cell::shown).collect::<FxHashSet<_>>().len()
}
