//! What a figure of the terms counts, and over what span. Contracts often count by the year, or in
//! TEU, and neither can be turned into one lane's departure.

use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::rates::is_not_per_container;
use crate::planner::settings::Period;
use crate::planner::table::Column;
use crate::sheet::{Cell, Phrase, VOCABULARY, Word, Words, currencies_in};

pub(super) const EXPECTED: &str = "for one lane and one departure, or period";

/// What says that a figure is not in containers.
pub(super) fn measures() -> Words {
    use Word::*;
    Teu | CubicMetres | CubicFeet | Kilograms | Tonnes | Pounds | Pallet | Volume | Weight
}

pub(in crate::planner) fn says_share(text: &str) -> bool {
    text.contains(['%', '％']) || VOCABULARY.cues.shares.is_in(text)
}

/// A slash before a word says it too, but not that of "n/a" or "24/25".
fn says_per(text: &str) -> bool {
    let is_word = |rest: &str| rest.trim().chars().take_while(|c| c.is_alphabetic()).count() > 1;
    Phrase::of(text).has(Word::Each) || text.split('/').skip(1).any(is_word)
}

pub(super) fn says_other_span(text: &str, period: Option<Period>) -> bool {
    let (phrase, cues) = (Phrase::of(text), &VOCABULARY.cues);
    let is_other_period = match (cues.monthly.is_in(text), period == Some(Period::Month)) {
        (false, true) => phrase.has(Word::Week),
        (is_monthly, by_month) => is_monthly && !by_month,
    };
    // "FY25" only says when the terms hold.
    let is_yearly = phrase.has(Word::Year) && (says_per(text) || !text.contains(char::is_numeric));
    is_other_period || is_yearly || cues.yearly.is_in(text) || cues.longer_spans.is_in(text)
}

/// "MQC" or "per contract", unless a departure or a period is named too.
pub(super) fn suggests_other_span(text: &str) -> bool {
    use Word::*;
    let names_a_departure = Phrase::of(text).has(Departure | Voyage)
        || Phrase::of(text).has(Week) && !Phrase::of(text).has(Contract);
    VOCABULARY.cues.unlikely_spans.is_in(text) && !names_a_departure
}

/// "Per container" or "per B/L".
pub(super) fn says_per_item(text: &str) -> bool {
    use Word::*;
    let (phrase, items) = (Phrase::of(text), Container | Carton | Piece | Unit | Vehicle);
    says_per(text) && phrase.has(items | measures() | Order | Number | Ship | Dry | HighCube)
}

/// THC, BAF and the like are due for each container or shipment, and so are no carrier's fee.
pub(super) fn names_a_surcharge(heading: &str) -> bool {
    let mut words = Cell::text(heading).words();
    words.retain(|word| !VOCABULARY.cues.plain_fees.is_all_of(word));
    Phrase::of(&words.join(" ")).has(Word::Surcharge)
}

/// Stops at a heading that gives the figures of its `role` another unit or span.
pub(super) fn check(
    role: &str,
    column: Column<'_>,
    period: Option<Period>,
    findings: &mut Findings,
) {
    use Word::*;
    let (heading, phrase) = (column.heading(), column.phrase());
    let is_measured = is_not_per_container(column) || phrase.has(measures() | Days);
    let is_money = currencies_in(heading).next().is_some();
    let is_for_one_type = phrase.has(Dry | HighCube | Special | Feet);
    let (is_other_unit, expected) = match role {
        "fee" => {
            let is_other_term = phrase.has(Min | Max | Count | Container | NoShow | No);
            (says_share(heading) || says_per_item(heading) || is_other_term, "one flat amount")
        }
        "min_containers" | "max_containers" => {
            (says_share(heading) || is_money || is_for_one_type, "a count of all containers")
        }
        _ => {
            if !says_share(heading) && (is_measured || is_money || phrase.has(Container | Count)) {
                findings.add(refusal(
                    role,
                    column,
                    "must be a percentage; its heading says otherwise",
                ));
            }
            return;
        }
    };
    let expected = format!("must be {expected}, {EXPECTED}");
    if is_measured || is_other_unit || says_other_span(heading, period) {
        findings.add(refusal(role, column, &format!("{expected}; its heading says otherwise")));
    } else if !column.is_given() && (suggests_other_span(heading) || has_unknown_aside(heading)) {
        let cause = format!("{expected}; its heading suggests otherwise");
        findings.add(column.error(Code::UnsureTerms, 0, &cause).or_confirm(column.as_role(role)));
    }
}

/// The error for a column that cannot have its `role`, and that the terms can do without.
pub(super) fn refusal(role: &str, column: Column<'_>, cause: &str) -> Diagnostic {
    column.error(Code::UnsureTerms, 0, cause).or_do_without(role, column)
}

/// A column gets its role whatever its brackets say, and "Max (FFE)" may be in any unit.
pub(super) fn has_unknown_aside(heading: &str) -> bool {
    heading.split_once(['(', '[']).is_some_and(|(_, aside)| {
        Phrase::of(aside).has_unknown && !VOCABULARY.cues.monthly.is_all_of(aside)
    })
}
