//! Finding the column for each role.

use super::cell::{Cell, Row};
use super::heading::{Fit, Heading, MOST_COLUMNS};
use super::samples::{SAMPLE, is_product, sample};
use super::schema::{Choices, Found, Schema};
use super::vocabulary::{Holds, Role};
use super::word::Word;
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Assignment {
    pub role: &'static str,
    pub column: usize,
    pub fit: Fit,
}

#[derive(Clone, Copy)]
pub(super) struct Finder<'a> {
    pub schema: &'a Schema,
    pub choices: &'a Choices,
}

impl Finder<'_> {
    pub(super) fn check_names(&self) -> Result<()> {
        let roles: Vec<&str> = self.schema.roles.iter().map(|role| &role.name[..]).collect();
        match self.choices.columns.iter().find(|(role, _)| !roles.contains(&role.as_str())) {
            Some((role, _)) => {
                Err(Error::input(format!("{role:?} is not one of {}", roles.join(", ")))
                    .at(format!("{}-column", self.choices.flag)))
            }
            None => Ok(()),
        }
    }

    pub(super) fn given(&self, role: &str) -> Option<&str> {
        let given = self.choices.columns.iter().rfind(|(name, _)| name == role);
        given.map(|(_, heading)| heading.trim())
    }

    /// The columns that suit each role best; a role has several only where it cannot choose. With
    /// the rows `below` the headings, their cells must suit too.
    pub(super) fn assign(&self, headings: &[Heading], below: Option<&[Row]>) -> Vec<Assignment> {
        let mut found: Vec<Assignment> = Vec::new();
        // All roles take their own names first, so that none loses its column to a vaguer match.
        for worst in [Fit::Given, Fit::BY_NAME, Fit::Meant(usize::MAX), Fit::Guessed(usize::MAX)] {
            for role in self.schema.roles {
                if found.iter().any(|taken| taken.role == role.name) {
                    continue;
                }
                let is_free = |column| !found.iter().any(|taken| taken.column == column);
                let mut fits = self.fits(role, headings, below, worst);
                fits.retain(|fit| fit.fit == Fit::Given || is_free(fit.column));
                let best = fits.iter().map(|fit| fit.fit).min();
                fits.retain(|fit| Some(fit.fit) == best);
                // A new way to spell a heading must not stop a file in which it used to be ignored.
                let is_optional = !self.schema.usual.contains(&role.name.as_str());
                if !role.sole || is_optional && best > Some(Fit::BY_NAME) {
                    fits.truncate(1);
                }
                found.extend(fits);
            }
        }
        for role in self.schema.roles {
            found.extend(
                below.and_then(|rows| self.by_its_cells(role, headings.len(), rows, &found)),
            );
        }
        let place =
            |taken: &Assignment| self.schema.roles.iter().position(|role| role.name == taken.role);
        found.sort_by_key(place);
        found
    }

    /// The roles that must have a column, and have none.
    pub(super) fn missing(
        &self,
        header: &Row,
        below: Option<&[Row]>,
        assigned: &[Assignment],
    ) -> Vec<&'static str> {
        let has_type =
            |row: &Row| row.cells().iter().take(MOST_COLUMNS).any(self.schema.names_a_type);
        let found = Found {
            roles: &assigned.iter().map(|taken| taken.role).collect::<Vec<_>>(),
            types_in_header: has_type(header),
            types_in_cells: below.is_none_or(|rows| rows.iter().take(SAMPLE).any(has_type)),
        };
        let mut missing = (self.schema.needs)(&found);
        for role in self.schema.roles.iter().map(|role| role.name.as_str()) {
            let is_given = self.given(role).is_some_and(|heading| !heading.is_empty());
            if is_given && !found.has(role) && !missing.contains(&role) {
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
            Holds::Types => self.schema.names_a_type,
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
        Some(Assignment { role: &role.name, column, fit: Fit::Meant(usize::MAX) })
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
            None => heading.fit(role),
        };
        let suits = |column| below.is_none_or(|rows| role.holds.suits(rows, column));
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
            (self.schema.names_a_type)(&Cell::text(&headings[column].text))
                && below.is_none_or(|rows| Holds::Numbers.suits(rows, column))
        };
        fits.retain(|fit| fit.fit <= Fit::BY_NAME || !is_one_type(fit.column));
        fits.retain(|fit| fit.fit <= worst && (is_trusted(fit) || suits(fit.column)));
        fits
    }
}
