//! The loading rules of a history: what each row [`Needs`], and what each type of container holds.
//!
//! Floor space is read with the cargo. Here it joins the `further` limits and the `classes` that the
//! settings name. `holds` decides which type takes which piece, and `instance` says all that in an
//! instance's terms.

mod classes;
mod further;
mod holds;
mod instance;

use rayon::prelude::*;

pub(super) use classes::Classes;
pub(super) use holds::Hold;

use super::cargo::{Cargo, Context, Sides};
use super::diagnostics::{Findings, PlanError};
use super::floor::FloorUnit;
use super::measure::{Measure, round_down, tidy};
use super::rates::Rates;

/// What cargo needs of a container, besides volume and payload.
#[derive(Clone, Default)]
pub(crate) struct Needs {
    /// For each resource of the history.
    pub demands: Vec<f64>,
    /// A bit for each class that a rule names.
    pub(super) classes: u64,
    /// In m: the longer and the shorter side of its base, as it may be turned, and its height. Each is 0
    /// if it is not known, and all are unless some container is too small for them.
    pub(super) sides: [f64; 3],
}

impl Needs {
    /// Those of a part of the cargo. Rounded up, the parts could overfill what the whole just fills.
    pub(super) fn share(&self, share: f64) -> Self {
        Self { demands: self.demands.iter().map(|it| round_down(it * share)).collect(), ..*self }
    }

    /// Adds so many `copies` of `other`.
    pub(super) fn add(&mut self, other: &Self, copies: usize) {
        self.demands.resize(other.demands.len(), 0.0);
        for (own, other) in self.demands.iter_mut().zip(&other.demands) {
            *own = tidy(*own + other * copies as f64);
        }
        self.classes |= other.classes;
        self.sides = std::array::from_fn(|side| self.sides[side].max(other.sides[side]));
    }
}

enum Resource {
    Floor(FloorUnit),
    /// With its place in the settings.
    Further(usize, further::Demands),
}

impl Resource {
    fn name(&self) -> &str {
        match self {
            Self::Floor(unit) => unit.name(),
            Self::Further(_, demands) => &demands.name,
        }
    }
}

pub(super) struct Loading<'a> {
    cargo: &'a Cargo<'a>,
    resources: Vec<Resource>,
    pub classes: Classes<'a>,
    /// For each row of the table; empty if every piece fits every container by its sides.
    sides: Vec<[f64; 3]>,
}

impl<'a> Loading<'a> {
    pub(super) fn read(
        cargo: &'a Cargo<'a>,
        rates: &Rates,
        context: Context<'a>,
        findings: &mut Findings,
    ) -> Result<Self, PlanError> {
        let mapping = &cargo.mapping;
        let floors =
            mapping.floors.units.iter().filter(|&&unit| mapping.measure != Measure::Floor(unit));
        let mut resources: Vec<Resource> = floors.copied().map(Resource::Floor).collect();
        let further = further::read(rates, context, findings)?;
        resources.extend(
            further.into_iter().enumerate().map(|(place, it)| Resource::Further(place, it)),
        );
        let sides = binding_sides(mapping.sizes.sides, rates, context);
        if !sides.is_empty() {
            Sides::heed(context, findings);
        }
        Ok(Self { cargo, resources, classes: Classes::read(rates, context, findings)?, sides })
    }

    pub(super) fn resource_names(&self) -> Vec<String> {
        self.resources.iter().map(|resource| resource.name().to_owned()).collect()
    }

    /// Those of all the row's pieces together, but for the sides.
    pub(super) fn needs(&self, row: usize) -> Needs {
        let demand = |resource: &Resource| match resource {
            Resource::Floor(unit) => self.cargo.mapping.floors.of(row, *unit),
            Resource::Further(_, demands) => demands.rows[row],
        };
        Needs {
            demands: self.resources.iter().map(|it| demand(it).unwrap_or(0.0)).collect(),
            classes: self.classes.of(row),
            sides: self.sides.get(row).copied().unwrap_or_default(),
        }
    }
}

fn binding_sides(sides: Sides<'_>, rates: &Rates, context: Context<'_>) -> Vec<[f64; 3]> {
    let least = rates.least_sides();
    let of_row = |&row: &usize| {
        let [length, width, height] = sides.at(row).map(|side| side.map_or(0.0, tidy));
        let own = [length.max(width), length.min(width), height];
        own.iter().zip(least).any(|(&own, least)| own > least).then_some((row, own))
    };
    let rows = if sides.first().is_some() { context.rows } else { &[] };
    let binding: Vec<(usize, [f64; 3])> = rows.par_iter().filter_map(of_row).collect();
    let mut all = vec![[0.0; 3]; if binding.is_empty() { 0 } else { context.table.rows.len() }];
    binding.into_iter().for_each(|(row, own)| all[row] = own);
    all
}
