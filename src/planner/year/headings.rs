//! What the figures of the contracts count, and over what span, by their headings.

use crate::planner::carriers::basis::says_share;
use crate::planner::diagnostics::{Code, Findings, listed};
use crate::planner::table::Column;
use crate::sheet::{Phrase, VOCABULARY, Word};

const WEEKS_IN_A_YEAR: f64 = 52.0;
const MONTHS_IN_A_YEAR: f64 = 12.0;
const TEU_IN_AN_FEU: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Teu,
    /// Or vehicles, each of which counts for 1.
    Containers,
}

impl Unit {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Teu => "TEU",
            Self::Containers => "containers",
        }
    }

    pub(super) fn named_in(phrase: Phrase) -> Option<Self> {
        let is_counted = phrase.has(Word::Container | Word::Vehicle).then_some(Self::Containers);
        phrase.has(Word::Teu).then_some(Self::Teu).or(is_counted)
    }

    pub(super) fn in_heading(column: Column<'_>) -> Option<Self> {
        is_in_feu(column).then_some(Self::Teu).or(Self::named_in(column.phrase()))
    }
}

/// How many of its [`Unit`] each of those that the heading names makes.
pub(super) fn units_in_each(column: Column<'_>) -> f64 {
    if is_in_feu(column) { TEU_IN_AN_FEU } else { 1.0 }
}

fn is_in_feu(column: Column<'_>) -> bool {
    VOCABULARY.cues.feu.is_in(column.heading()) && !column.phrase().has(Word::Teu)
}

/// The unit of a minimum or a maximum, and how many of its periods make a year. Once the user has named the
/// column, a heading that does not say them is in TEU a year.
pub(super) fn of_a_limit(
    role: &'static str,
    column: Column<'_>,
    findings: &mut Findings,
) -> (Unit, f64) {
    let (unit, periods) = (Unit::in_heading(column), periods_in_a_year(column));
    let lacking = match (unit, periods) {
        (None, _) => "its unit",
        (_, None) => "its period",
        _ => "",
    };
    if says_share(column.heading()) {
        let error = column.error(
            Code::UnsureTerms,
            0,
            "must be a quantity; its heading says that it is a share",
        );
        findings.add(error.or_do_without(role, column));
    } else if !lacking.is_empty() && !column.is_given() {
        let unit = unit_in_words(column);
        let meant = if periods.is_none_or(|it| it == 1.0) {
            format!("{unit} a year")
        } else {
            unit.to_owned()
        };
        let cause = format!(
            "may be {meant}, but its heading does not say {lacking}, as \"TEU per year\" does"
        );
        findings.add(column.error(Code::UnsureTerms, 0, &cause).or_confirm(column.as_role(role)));
    }
    (unit.unwrap_or(Unit::Teu), periods.unwrap_or(1.0))
}

/// Nothing if the heading names no period.
pub(super) fn periods_in_a_year(column: Column<'_>) -> Option<f64> {
    let (heading, phrase, cues) = (column.heading(), column.phrase(), &VOCABULARY.cues);
    match () {
        // Months come first, since `Word::Week` stands for any period that departures are named by.
        _ if cues.monthly.is_in(heading) => Some(MONTHS_IN_A_YEAR),
        _ if phrase.has(Word::Week) => Some(WEEKS_IN_A_YEAR),
        _ if phrase.has(Word::Year)
            || cues.yearly.is_in(heading)
            || cues.commitments.is_in(heading) =>
        {
            Some(1.0)
        }
        _ => None,
    }
}

/// Stops at a heading that says more than its role, its unit and its period. Once the user has named the
/// column, it warns.
pub(super) fn check_all_is_understood(
    role: &'static str,
    column: Column<'_>,
    findings: &mut Findings,
) {
    let cues = &VOCABULARY.cues;
    let mut left = column.leftover(role);
    left.retain(|word| {
        ![&cues.yearly, &cues.monthly, &cues.shares].iter().any(|it| it.is_all_of(word))
    });
    if is_in_feu(column) && ["min_units", "max_units", "shortfall_fee"].contains(&role) {
        left.retain(|word| !cues.feu.is_all_of(word));
    }
    if left.is_empty() {
        return;
    }
    let (words, reading) = (listed(&left), reading(role, column));
    if column.is_given() {
        let message = format!(
            "The contracts' column {:?} is read as {reading}, though it also says {words}.",
            column.name()
        );
        findings.add(column.warning(Code::HeadingNotUnderstood, message).about(left).or_accept());
    } else {
        let cause = format!(
            "stands under a heading that also says {words}, which is not understood; it would be read as {reading}"
        );
        findings.add(
            column.error(Code::HeadingNotUnderstood, 0, &cause).or_confirm(column.as_role(role)),
        );
    }
}

fn unit_in_words(column: Column<'_>) -> &'static str {
    if is_in_feu(column) { "FEU" } else { Unit::in_heading(column).unwrap_or(Unit::Teu).name() }
}

/// What the figures of a column are taken for.
fn reading(role: &str, column: Column<'_>) -> String {
    let unit = unit_in_words(column);
    let period = match periods_in_a_year(column) {
        Some(WEEKS_IN_A_YEAR) => "a week",
        Some(MONTHS_IN_A_YEAR) => "a month",
        _ => "a year",
    };
    match role {
        "discount" => "a percentage off every container".to_owned(),
        "fee" => format!("one amount {period}"),
        "shortfall_fee" => format!("a fee for unused {unit}"),
        _ => format!("{unit} {period}"),
    }
}
