//! The size that each row states: a volume, three sides, or else a weight or its floor.

use super::Context;
use super::figure::Figure;
use super::sides::{SIDE_ROLES, Sides};
use crate::planner::diagnostics::{Code, Findings};
use crate::planner::measure::{Amount, Measure, median};
use crate::planner::rates::Rates;
use crate::planner::table::{Column, Likely, Table};
use crate::sheet::{Quantity, Unit, Word};

/// No container's payload is this low in kg, and no consignment this heavy in tonnes.
const HEAVIEST_IN_TONNES: f64 = 45.0;

/// At least one of the two is there.
pub(in crate::planner) struct Sizes<'a> {
    /// A volume, or what containers are filled by in its place.
    stated: Option<Figure<'a>>,
    /// Those of one piece, for the rows that state no volume.
    pub sides: Sides<'a>,
}

impl<'a> Sizes<'a> {
    pub(in crate::planner) fn has_volumes(table: &Table) -> bool {
        volume_column(table).is_some() || Sides::are_complete_in(table)
    }

    pub(super) fn by_volume(context: Context<'a>, findings: &mut Findings) -> Option<Self> {
        let stated = volume_column(context.table).map(|column| volumes(column, context, findings));
        let is_unstated = |&&row: &&usize| {
            stated.is_none_or(|it| matches!(it.at(row), Ok(None | Some(Amount { value: 0.0, .. }))))
        };
        let has_sides = Sides::are_complete_in(context.table);
        let measured = context.rows.iter().filter(|row| has_sides && is_unstated(row)).count();
        let sides = match measured {
            0 => Sides::infer(context, &mut Findings::default()),
            _ => Sides::infer(context, findings),
        };
        if measured == 0 {
            findings.release(&SIDE_ROLES);
        }
        match stated {
            Some(_) => findings.tally("Rows without a volume, measured by their sides", measured),
            None => findings.release(&["volume", "unit"]),
        }
        (stated.is_some() || has_sides).then_some(Self { stated, sides })
    }

    pub(super) fn by_weight(
        column: Column<'a>,
        context: Context<'a>,
        rates: &Rates,
        findings: &mut Findings,
    ) -> Self {
        findings.assume(
            "Containers are filled by weight alone, which stands for the volume in these figures.",
        );
        findings.release(&["volume", "total_volume"]);
        findings.release(&SIDE_ROLES);
        let weights = |figure: Figure<'a>| context.sample().filter_map(move |row| figure.get(row));
        let fits = |figure| median(weights(figure).map(Amount::metric)) <= rates.heaviest();
        let mut figure = Figure::of_weights(column, fits, context, findings);
        if figure.lacks_unit(context.rows) {
            let is_light =
                weights(figure).all(|it| it.unit.is_some() || it.value <= HEAVIEST_IN_TONNES);
            let likely = if is_light { Unit::TONNE } else { Unit::KILOGRAM };
            let unit = figure.unit_in_notes().unwrap_or(likely);
            let others =
                [Unit::KILOGRAM, Unit::POUND, likely].into_iter().take(2 + usize::from(is_light));
            let doubt = figure.guess_unit(unit, others, "The rows' weights suit that.", findings);
            findings.add(doubt);
            figure = figure.in_unit(unit);
        }
        Self { stated: Some(figure), sides: Sides::infer(context, &mut Findings::default()) }
    }

    /// `floors` reads this column. Its figure only stands in for the size, in messages and checks.
    pub(super) fn by_floor(
        column: Column<'a>,
        context: Context<'a>,
        findings: &mut Findings,
    ) -> Self {
        findings.assume("Containers are filled by floor space alone, which stands for the volume in these figures.");
        findings.release(&["volume", "total_volume", "weight"]);
        findings.release(&SIDE_ROLES);
        let aside = &mut Findings::default();
        let mut figure =
            Figure::infer((column, None), Quantity::Volume, Likely::Smaller, context, aside);
        (figure.unit, figure.is_unit_stated) = (None, true);
        Self { stated: Some(figure), sides: Sides::infer(context, aside) }
    }

    /// The stated size, or else the first side.
    pub(in crate::planner) fn figure(&self) -> Figure<'a> {
        self.stated.or(self.sides.first()).expect("one of them is there")
    }

    pub(in crate::planner) fn column(&self) -> Column<'a> {
        self.figure().column()
    }

    /// A row's size, and whether it is from its sides; or the column that is at fault, and why.
    pub(super) fn at(&self, row: usize) -> Result<(Amount, bool), (usize, &'static str)> {
        let fault = |cause| (self.column().index, cause);
        let stated = self.stated.map_or(Ok(None), |figure| figure.at(row)).map_err(fault)?;
        if let Some(amount) = stated.filter(|amount| amount.value > 0.0) {
            return Ok((amount, false));
        }
        match (self.of_sides(row), stated) {
            (Ok(value), _) if value > 0.0 => {
                Ok((Amount { value, unit: Some(Unit::CUBIC_METRE) }, true))
            }
            (Err(of_a_side), _) if self.stated.is_none() => Err(of_a_side),
            (Err(_), None) => Err(fault("is not a number")),
            _ => Err(fault("is not above 0, as it must be")),
        }
    }

    /// Whether the file or the user names the unit of each of these rows.
    pub(in crate::planner) fn has_units(&self, rows: &[usize]) -> bool {
        let figure = self.figure();
        figure.is_unit_stated || figure.unit.is_none() && !figure.lacks_unit(rows)
    }

    /// The stated size in m³ or kg.
    pub(in crate::planner) fn stated(&self, row: usize) -> Option<f64> {
        self.stated?.get(row).map(Amount::metric).filter(|&size| size > 0.0)
    }

    /// Length × width × height, in m³.
    pub(in crate::planner) fn of_sides(&self, row: usize) -> Result<f64, (usize, &'static str)> {
        self.sides.at(row).into_iter().product()
    }

    /// A volume without a unit can stand beside m³, the trade's default, but beside any other unit it
    /// could be either.
    pub(super) fn measure(
        &self,
        context: Context<'_>,
        rates: &mut Rates,
        findings: &mut Findings,
    ) -> Measure {
        let (mut kinds, mut unnamed) = (Vec::<Amount>::new(), None);
        for &row in context.rows {
            let Ok((amount, _)) = self.at(row) else { continue };
            unnamed = unnamed.or(amount.unit.is_none().then_some(row));
            kinds.extend(kinds.iter().all(|known| known.unit != amount.unit).then_some(amount));
        }
        let mut units =
            kinds.iter().copied().chain(rates.volumes()).filter_map(|amount| amount.unit);
        let unusual = units.find(|&unit| unit != Unit::CUBIC_METRE);
        drop(units);
        if let Some(unusual) = unusual {
            findings.extend(unnamed.map(|row| {
                let cause = format!("has no unit, while other volumes are in {}", unusual.symbol);
                let error =
                    self.column().error(Code::UnsureUnit, row, &cause).in_setting("volume_unit");
                error.or_read_in(Quantity::Volume, [unusual, Unit::CUBIC_METRE].into_iter())
            }));
            rates.settle_units(unusual, context.settings.volume_unit.is_some());
        } else if unnamed.is_some() {
            let evidence =
                format!("{:?} names no unit, and m³ is the trade's.", self.column().name());
            findings.guess(evidence, |it| it.set_unit(Quantity::Volume, Unit::CUBIC_METRE));
        }
        Measure::common(kinds.into_iter().chain(rates.volumes()))
    }
}

/// An empty column of volumes gives way to sides or weights.
fn volume_column(table: &Table) -> Option<Column<'_>> {
    let has_fallback = Sides::are_complete_in(table)
        || table.role("weight").is_some()
        || super::floors::main_column(table).is_some();
    table.role("volume").filter(|column| !has_fallback || !column.is_empty())
}

fn volumes<'a>(column: Column<'a>, context: Context<'_>, findings: &mut Findings) -> Figure<'a> {
    let (heading, told) = (column.phrase(), context.settings.unit(Quantity::Volume));
    let unit = told.or(Quantity::Volume.unit_in(heading));
    if unit.is_none() && (Quantity::Weight.unit_in(heading).is_some() || heading.has(Word::Teu)) {
        findings.add(column.error(Code::UnsureUnit, 0, "is not a volume, going by its heading"));
    }
    // A row of 24.500 m³ is not one of 24,500.
    let likely = if unit == Some(Unit::CUBIC_METRE) { Likely::Smaller } else { Likely::Neither };
    let figure = Figure::infer((column, None), Quantity::Volume, likely, context, findings);
    let noted = figure.unit_in_notes().filter(|&unit| unit != Unit::CUBIC_METRE);
    let Some(unit) = noted.filter(|_| figure.lacks_unit(context.rows)) else { return figure };
    let doubt =
        figure.guess_unit(unit, [Unit::CUBIC_METRE].into_iter(), "A note says so.", findings);
    findings.add(doubt);
    figure.in_unit(unit)
}
