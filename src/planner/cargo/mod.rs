//! The cargo of each row, in two steps.
//!
//! First a [`Mapping`] is inferred: `sizes` finds the volume or the `sides`, each a `figure` with its
//! unit; `counting` decides what they mean beside a count; and `weights` does both for the weight.
//! `floors` finds the floor space, which `stacking` can halve. Then [`Cargo::read`] applies the mapping
//! to every row, and guesses nothing.

mod counting;
mod figure;
mod floors;
mod sides;
mod sizes;
mod stacking;
mod weights;

use rayon::prelude::*;

pub(super) use counting::{Counting, marked};
pub(super) use sides::Sides;
pub(super) use sizes::Sizes;
pub(super) use weights::DENSITIES;

use super::diagnostics::Findings;
use super::measure::{Amount, Measure};
use super::rates::Rates;
use super::settings::{Per, Settings};
use super::table::Table;
use floors::Floors;
use weights::Weights;

/// Evidence is taken from so many rows, spread over the history. More would not move a median.
const EVIDENCE_ROWS: usize = 1_000;

/// What a step of reading the shipments looks at.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub table: &'a Table,
    /// The rows that count.
    pub rows: &'a [usize],
    pub settings: &'a Settings,
}

impl Context<'_> {
    /// Some of the rows that count.
    pub(super) fn sample(self) -> impl Iterator<Item = usize> + Clone {
        self.rows.iter().copied().step_by(self.rows.len().div_ceil(EVIDENCE_ROWS).max(1))
    }
}

/// What the columns say about a row's cargo.
pub(super) struct Mapping<'a> {
    pub sizes: Sizes<'a>,
    pub counting: Counting<'a>,
    /// Beside volumes.
    pub weights: Option<Weights<'a>>,
    pub floors: Floors,
    pub measure: Measure,
}

impl<'a> Mapping<'a> {
    /// Also completes the rates with the capacities that this cargo needs. Nothing if it has no size.
    pub(super) fn infer(
        context: Context<'a>,
        rates: &mut Rates,
        findings: &mut Findings,
    ) -> Option<Self> {
        let (weight, floor) = (context.table.role("weight"), floors::main_column(context.table));
        rates.complete_insides();
        let has_volumes = Sizes::has_volumes(context.table);
        let basis = match floor {
            _ if has_volumes && rates.has_volumes() => Measure::Volume(None),
            _ if weight.is_some() && rates.has_payloads() => Measure::Weight,
            Some((_, unit)) if rates.have_floor(unit) || !has_volumes && weight.is_none() => {
                Measure::Floor(unit)
            }
            _ if weight.is_some() => Measure::Weight,
            _ => Measure::Volume(None),
        };
        rates.complete(basis, weight.is_some());
        let sizes = match basis {
            Measure::Volume(_) => Sizes::by_volume(context, findings)?,
            Measure::Weight => Sizes::by_weight(weight?, context, rates, findings),
            Measure::Floor(_) => Sizes::by_floor(floor?.0, context, findings),
        };
        let measure =
            if basis.is_volume() { sizes.measure(context, rates, findings) } else { basis };
        let largest = rates.largest(measure).map_or(f64::INFINITY, |size| size * measure.step());
        let counting = match measure.floor() {
            Some(_) => Counting::of_whole_rows(context.table, findings),
            None => Counting::infer(&sizes, largest, context, findings),
        };
        let floors =
            Floors::read(measure.floor(), (sizes.sides, counting), rates, context, findings);
        let mut mapping = Self { sizes, counting, weights: None, floors, measure };
        if let Some(column) = weight.filter(|_| measure.is_volume()) {
            mapping.weights = Weights::infer(column, &mapping, rates, context, findings);
        }
        Some(mapping)
    }

    /// A row's cargo without its weight, or the column that cannot be read and why.
    fn consignment(&self, row: usize) -> Result<Consignment, (usize, &'static str)> {
        let (amount, is_one_piece): (Amount, bool) = match self.measure.floor() {
            Some(unit) => {
                let value = self.floors.of(row, unit).filter(|&it| it > 0.0);
                let value =
                    value.ok_or((self.sizes.column().index, "is not above 0, as it must be"))?;
                (Amount { value, unit: None }, false)
            }
            None => self.sizes.at(row)?,
        };
        let count = self.counting.at(row);
        let (pieces, packages) = match is_one_piece || self.counting.per == Per::Piece {
            true => (count?, 1),
            // The packages of a total matter only if it must be divided.
            false => (1, count.unwrap_or(1)),
        };
        let own = Consignment { size: self.measure.of(amount), weight: 0.0, pieces, packages };
        // What stands on a pallet travels with it.
        Ok(match self.floors.pallets(row) {
            Some(pallets) if pieces > pallets => {
                Consignment { size: own.total_size() / pallets as f64, pieces: pallets, ..own }
            }
            Some(pallets) if pieces == 1 && !is_one_piece => {
                Consignment { packages: pallets, ..own }
            }
            _ => own,
        })
    }
}

/// One row's cargo.
#[derive(Clone, Copy)]
pub(super) struct Consignment {
    /// Of each piece, in the instance's measure and in kg.
    pub size: f64,
    pub weight: f64,
    pub pieces: u64,
    /// The packages within a row that is loaded as one piece.
    pub packages: u64,
}

impl Consignment {
    /// With each package as a piece.
    pub(super) fn opened(self) -> Self {
        let share = 1.0 / self.packages as f64;
        Self {
            size: self.size * share,
            weight: self.weight * share,
            pieces: self.packages,
            packages: 1,
        }
    }

    pub(super) fn total_size(self) -> f64 {
        self.size * self.pieces as f64
    }

    pub(super) fn total_weight(self) -> f64 {
        self.weight * self.pieces as f64
    }
}

pub(super) struct Cargo<'a> {
    pub mapping: Mapping<'a>,
    /// For each row of the table; nothing where it has a fault, or does not count.
    rows: Vec<Option<Consignment>>,
}

impl<'a> Cargo<'a> {
    pub(super) fn read(
        mapping: Mapping<'a>,
        context: Context<'_>,
        findings: &mut Findings,
    ) -> Self {
        let mut rows = vec![None; context.table.rows.len()];
        let with_weight = |&row: &usize| {
            let total =
                mapping.weights.as_ref().and_then(|weights| weights.total(row)).unwrap_or(0.0);
            mapping
                .consignment(row)
                .map(|own| Consignment { weight: total / own.pieces as f64, ..own })
        };
        let outcomes: Vec<_> = context.rows.par_iter().map(with_weight).collect();
        for (&row, outcome) in context.rows.iter().zip(outcomes) {
            match outcome {
                Ok(own) => rows[row] = Some(own),
                Err((column, cause)) => {
                    context.table.column(column).fault(findings, row, cause);
                    // One round of corrections should be enough.
                    if let (Per::Piece, Err((column, cause))) =
                        (mapping.counting.per, mapping.counting.at(row))
                    {
                        context.table.column(column).fault(findings, row, cause);
                    }
                }
            }
        }
        Self { mapping, rows }
    }

    pub(super) fn row(&self, row: usize) -> Option<Consignment> {
        self.rows[row]
    }

    /// The consignments of these rows, with each row's index.
    pub(super) fn of<'s>(
        &'s self,
        rows: &'s [usize],
    ) -> impl Iterator<Item = (usize, Consignment)> + Clone + 's {
        rows.iter().filter_map(|&row| Some((row, self.rows[row]?)))
    }
}
