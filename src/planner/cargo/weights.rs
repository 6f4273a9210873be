//! Weights beside volumes. They may not matter at all, so what is unclear about them is a doubt
//! and not a fault, and only where a payload could be reached.

use super::counting::{Counting, guess_per, marked};
use super::figure::Figure;
use super::{Context, Mapping};
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::measure::{Amount, median};
use crate::planner::rates::Rates;
use crate::planner::settings::{Per, Settings};
use crate::planner::table::Column;
use crate::sheet::{Quantity, Unit};

/// Packed cargo lies between foam and steel, in kg per m³.
pub(in crate::planner) const DENSITIES: std::ops::Range<f64> = 15.0..8_000.0;
/// Denser cargo, in kg per m³, is beyond the payload of nearly any container or truck.
const DENSE: f64 = 850.0;

#[derive(Clone, Copy)]
pub(in crate::planner) struct Weights<'a> {
    pub figure: Figure<'a>,
    counting: Counting<'a>,
    /// Whether some row is dense enough to fill a container by weight.
    pub could_bind: bool,
}

impl<'a> Weights<'a> {
    /// Of the readings that are open, it takes the first under which the cargo has a likely density.
    pub(super) fn infer(
        column: Column<'a>,
        mapping: &Mapping<'a>,
        rates: &Rates,
        context: Context<'a>,
        findings: &mut Findings,
    ) -> Option<Self> {
        let heading = column.phrase();
        let counting = match marked(heading) {
            Some(Per::Piece) => Counting::for_each(heading, context.table),
            _ => mapping.counting,
        };
        let has_counts = context.sample().any(|row| counting.at(row).is_ok_and(|count| count > 1));
        let pers = match (context.settings.weight_per.or(marked(heading)), mapping.counting.per) {
            (Some(stated), _) => vec![stated],
            (None, Per::Piece) if has_counts => vec![Per::Piece, Per::Row],
            (None, _) => vec![Per::Row],
        };
        let scale = Scale::new(mapping, rates, context);
        let readings = |figure: Figure<'a>| {
            let units = figure.unit_in_notes().into_iter().chain([Unit::KILOGRAM, Unit::TONNE]);
            let of_unit = |unit| {
                pers.iter().map(move |&per| {
                    Self { figure: figure.in_unit(unit), counting, could_bind: true }.per(per)
                })
            };
            units.flat_map(of_unit).collect::<Vec<Self>>()
        };
        let mut aside = Findings::default();
        let has_plausible = |figure| readings(figure).iter().any(|it| scale.is_plausible(it));
        let figure = Figure::of_weights(column, has_plausible, context, &mut aside);
        let plausible = readings(figure).into_iter().find(|reading| scale.is_plausible(reading));
        let weights = plausible.unwrap_or_else(|| readings(figure)[0]);

        let is_unit_guessed = figure.lacks_unit(context.rows);
        if let Some(unit) = weights.figure.unit.filter(|_| is_unit_guessed) {
            let suits = |&other: &Unit| {
                scale.is_plausible(&Self { figure: figure.in_unit(other), ..weights })
            };
            let others = Quantity::Weight.usual_units().iter().copied().filter(suits);
            let doubt =
                figure.guess_unit(unit, others, "That gives the likeliest density.", &mut aside);
            aside.add(doubt);
        }
        if let Some(count) = counting.column().filter(|_| pers.len() > 1) {
            let doubt = guess_per(figure, count, weights.counting.per, &mut aside);
            let [first, second] =
                [Per::Piece, Per::Row].map(|per| scale.is_plausible(&weights.per(per)));
            let is_open = first == second && scale.could_bind(&weights.per(Per::Piece));
            findings.extend(is_open.then_some(doubt));
        }
        let could_bind = scale.could_bind(&weights);
        findings.extend(aside.diagnostics.into_iter().filter(|_| could_bind));
        findings.guesses.extend(aside.guesses);
        findings.used.extend(aside.used);
        let has_any = weights.note_gaps(could_bind, context, findings);
        if is_unit_guessed && plausible.is_none() && scale.is_beyond_every_container(&weights) {
            // A piece that no container can carry more likely shows a wrong guess.
            let message = format!(
                "{:?} gives no likely weights in any unit, and is not used.",
                column.name()
            );
            findings.add(
                column
                    .warning(Code::UnlikelyCargo, message)
                    .in_setting("weight_unit")
                    .or_confirm(without_weights),
            );
        } else if has_any {
            return Some(Self { could_bind, ..weights });
        }
        None
    }

    /// The row's weight in kg, if it has one.
    pub(super) fn total(&self, row: usize) -> Option<f64> {
        let times =
            if self.counting.per == Per::Piece { self.counting.at(row).unwrap_or(1) } else { 1 };
        self.figure
            .get(row)
            .map(Amount::metric)
            .map(|each| each * times as f64)
            .filter(|&it| it > 0.0)
    }

    fn per(mut self, per: Per) -> Self {
        self.counting.per = per;
        self
    }

    /// Rows without a weight count as weighing nothing, which is harmless only if the others show
    /// that the cargo is light. Says whether any row has a weight.
    fn note_gaps(&self, could_bind: bool, context: Context<'_>, findings: &mut Findings) -> bool {
        let column = self.figure.column();
        let gaps: Vec<usize> =
            context.rows.iter().copied().filter(|&row| self.total(row).is_none()).collect();
        let is_unreadable = |row: &usize| self.figure.at(*row).is_err();
        let Some(example) = gaps.iter().copied().find(is_unreadable).or(gaps.first().copied())
        else {
            return true;
        };
        let message = format!(
            "Rows without a weight in {:?}, which count as weighing nothing: {}, such as {} with {}.",
            column.name(),
            gaps.len(),
            context.table.row_name(example),
            column.cell(example).quoted()
        );
        let has_any = gaps.len() < context.rows.len();
        let are_mostly_unreadable =
            2 * gaps.iter().filter(|row| is_unreadable(row)).count() > context.rows.len();
        findings.add(match could_bind || are_mostly_unreadable || !has_any {
            true => (column.warning(Code::MissingSizes, message).in_row(context.table, example))
                .or_read("Plan without weights", without_weights)
                .or_accept(),
            false => Diagnostic::note(Code::Assumed, message),
        });
        has_any
    }
}

fn without_weights(settings: &mut Settings) {
    settings.shipments_column.push(("weight".to_owned(), String::new()));
}

/// Weighs the cargo under any reading of its weights.
struct Scale<'s, 'a> {
    mapping: &'s Mapping<'a>,
    context: Context<'a>,
    /// The least kg per m³ at which some container is full by weight first.
    binding_density: f64,
    heaviest: Option<f64>,
}

impl<'s, 'a> Scale<'s, 'a> {
    fn new(mapping: &'s Mapping<'a>, rates: &Rates, context: Context<'a>) -> Self {
        let lowest = rates.lowest_density(mapping.measure).map(|it| it / mapping.measure.step());
        let binding_density = lowest.map_or(DENSE, |lowest| lowest.min(DENSE));
        Self { mapping, context, binding_density, heaviest: rates.heaviest() }
    }

    /// A row's kg per m³.
    fn density(&self, weights: &Weights<'_>, row: usize) -> Option<f64> {
        let size = self.mapping.consignment(row).ok()?.total_size();
        Some(weights.total(row)? / (size * self.mapping.measure.step()))
    }

    fn is_plausible(&self, weights: &Weights<'_>) -> bool {
        let usual = median(self.context.sample().filter_map(|row| self.density(weights, row)));
        usual.is_some_and(|density| DENSITIES.contains(&density))
    }

    fn could_bind(&self, weights: &Weights<'_>) -> bool {
        let is_dense = |&row: &usize| self.density(weights, row) > Some(self.binding_density);
        self.context.rows.iter().any(is_dense)
    }

    fn is_beyond_every_container(&self, weights: &Weights<'_>) -> bool {
        let package = |row: usize| {
            let own = self.mapping.consignment(row).ok()?;
            Some(weights.total(row)? / (own.pieces * own.packages) as f64)
        };
        self.heaviest.is_some() && self.context.rows.iter().any(|&row| package(row) > self.heaviest)
    }
}
