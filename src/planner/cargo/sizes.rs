//! The size that each row states: a volume, three sides, or else a weight.

use super::Context;
use super::figure::Figure;
use crate::planner::diagnostics::{Code, Findings};
use crate::planner::measure::{Amount, Measure, median};
use crate::planner::rates::Rates;
use crate::planner::table::{Column, Likely, Table};
use crate::sheet::{Quantity, Unit, Word};

const SIDE_ROLES: [&str; 5] = ["dimensions", "length", "width", "height", "length_unit"];
/// The longest side of a piece, in m: from a small parcel to the length of a trailer.
const LONGEST_SIDES: std::ops::RangeInclusive<f64> = 0.05..=14.0;
/// Beyond metres, a side without a unit is in cm up to this, and then in mm.
const LONGEST_IN_CENTIMETRES: f64 = 320.0;
/// No container's payload is this low in kg, and no consignment this heavy in tonnes.
const HEAVIEST_IN_TONNES: f64 = 45.0;

/// At least one of the two is there.
pub(in crate::planner) struct Sizes<'a> {
    /// A volume, or a weight where containers are filled by weight alone.
    stated: Option<Figure<'a>>,
    /// Those of one piece, for the rows that state no volume.
    sides: Option<[Figure<'a>; 3]>,
}

impl<'a> Sizes<'a> {
    pub(in crate::planner) fn has_volumes(table: &Table) -> bool {
        volume_column(table).is_some() || side_columns(table).is_some()
    }

    pub(super) fn by_volume(context: Context<'a>, findings: &mut Findings) -> Option<Self> {
        let stated = volume_column(context.table).map(|column| volumes(column, context, findings));
        let is_unstated = |&&row: &&usize| {
            stated.is_none_or(|it| matches!(it.at(row), Ok(None | Some(Amount { value: 0.0, .. }))))
        };
        let has_sides = side_columns(context.table).is_some();
        let measured = context.rows.iter().filter(|row| has_sides && is_unstated(row)).count();
        let sides = match measured {
            0 => sides(context, &mut Findings::default()),
            _ => sides(context, findings),
        };
        if measured == 0 {
            findings.release(&SIDE_ROLES);
        }
        match stated {
            Some(_) => findings.tally("Rows without a volume, measured by their sides", measured),
            None => findings.release(&["volume", "unit"]),
        }
        (stated.is_some() || sides.is_some()).then_some(Self { stated, sides })
    }

    pub(super) fn by_weight(
        column: Column<'a>,
        context: Context<'_>,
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
        Self { stated: Some(figure), sides: None }
    }

    /// The stated size, or else the first side.
    pub(in crate::planner) fn figure(&self) -> Figure<'a> {
        self.stated.or(self.sides.map(|sides| sides[0])).expect("one of them is there")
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

    /// Length × width × height, in m³. One side's unit holds for those that name none.
    pub(in crate::planner) fn of_sides(&self, row: usize) -> Result<f64, (usize, &'static str)> {
        let figures = self.sides.ok_or((0, "has no sides"))?;
        let side = |figure: Figure<'_>| {
            let amount = figure.at(row).and_then(|amount| amount.ok_or("is not a number"));
            amount.map_err(|cause| (figure.column().index, cause))
        };
        let sides = [side(figures[0])?, side(figures[1])?, side(figures[2])?];
        let named = sides.iter().find_map(|side| side.unit);
        Ok(sides
            .iter()
            .map(|&side| Amount { unit: side.unit.or(named), ..side }.metric())
            .product())
    }

    /// A volume without a unit can stand beside m³, the trade's default, but beside any other unit it
    /// could be either.
    pub(super) fn measure(
        &self,
        context: Context<'_>,
        rates: &mut Rates,
        findings: &mut Findings,
    ) -> Measure {
        if self.figure().quantity == Quantity::Weight {
            return Measure::Weight;
        }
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
    let has_fallback = side_columns(table).is_some() || table.role("weight").is_some();
    table.role("volume").filter(|column| !has_fallback || !column.is_empty())
}

/// Three columns, or one column three times.
fn side_columns(table: &Table) -> Option<[(Column<'_>, Option<usize>); 3]> {
    let apart = || Some([table.role("length")?, table.role("width")?, table.role("height")?]);
    let together =
        || table.role("dimensions").map(|column| [0, 1, 2].map(|side| (column, Some(side))));
    apart().map(|columns| columns.map(|column| (column, None))).or_else(together)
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

fn sides<'a>(context: Context<'a>, findings: &mut Findings) -> Option<[Figure<'a>; 3]> {
    let infer =
        |column| Figure::infer(column, Quantity::Length, Likely::Neither, context, findings);
    let figures = side_columns(context.table)?.map(infer);
    let longest_unnamed = |row: usize| {
        let sides = [figures[0].get(row)?, figures[1].get(row)?, figures[2].get(row)?];
        let longest = sides.iter().map(|side| side.value).fold(0.0, f64::max);
        sides.iter().all(|side| side.unit.is_none()).then_some(longest)
    };
    let rows = if figures.iter().any(|figure| figure.unit.is_some()) { &[] } else { context.rows };
    let Some(longest) = median(rows.iter().copied().filter_map(longest_unnamed)) else {
        return Some(figures);
    };
    let unit = figures[0].unit_in_notes().unwrap_or(match longest {
        _ if longest <= *LONGEST_SIDES.end() => Unit::METRE,
        ..=LONGEST_IN_CENTIMETRES => Unit::CENTIMETRE,
        _ => Unit::MILLIMETRE,
    });
    let units = Quantity::Length.usual_units().iter().copied();
    let others = units.filter(|other| LONGEST_SIDES.contains(&(longest * other.size)));
    let evidence = format!("The usual piece's longest side is {longest}.");
    let doubt = figures[0].guess_unit(unit, others, &evidence, findings);
    findings.add(doubt);
    Some(figures.map(|figure| figure.in_unit(unit)))
}
