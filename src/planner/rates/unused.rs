//! What a rate sheet says that the prices do not take in.

use jiff::civil::Date;

use super::charges::{self, measures, times};
use super::layout::is_listed;
use super::quote::Quote;
use crate::planner::settings::Settings;
use crate::sheet::{
    Cell, Column, Dates, Findings, Holds, Quantity, Table, VOCABULARY, Word, YEARS, currency,
    shell_word,
};

/// What `--ignore` calls the lines above and below the table.
pub(in crate::planner) const NOTES: &str = "notes";
/// A spot rate may expire months before the contract's, but not more than a year.
const MOST_DAYS_APART: i32 = 366;
/// A higher limit is that of any sea container, and heavy cargo is warned of anyway.
const USUAL_PAYLOAD_KG: f64 = 26_000.0;
const LONGEST_FEET: i16 = 45;

pub(super) fn doubt(
    table: &Table,
    rows: &[usize],
    quotes: &[Quote],
    has_weights: bool,
    settings: &Settings,
    findings: &mut Findings,
) {
    let is_unused = |column: &Column<'_>| {
        !findings.uses(column.index) && !is_listed(column.heading(), &settings.ignore)
    };
    let unused: Vec<Column<'_>> = table.columns().filter(is_unused).collect();
    let is_all_in = |role| {
        table
            .role(role)
            .is_some_and(|price| findings.uses(price.index) && price.phrase().has(Word::Total))
    };
    let is_in_a_price = |column: &Column<'_>| match column.phrase().has(Word::Spot) {
        true => is_all_in("spot_price"),
        false => is_all_in("contract_price") || is_all_in("price"),
    };
    let apart: Vec<Column<'_>> =
        unused.iter().copied().filter(|column| !is_in_a_price(column)).collect();
    findings.doubts.extend(charges::doubt(table, &apart, quotes));
    let lacks_payloads =
        has_weights && table.role("payload").is_none() && !table.is_told("payload");
    for &column in &unused {
        let doubt = limit(column)
            .or_else(|| commitment(column))
            .or_else(|| payload(column).filter(|_| lacks_payloads))
            .or_else(|| lapsed(column, rows))
            .or_else(|| periods(column, rows))
            .or_else(|| remark(rows.iter().map(|&row| column.cell(row))));
        if let Some(doubt) = doubt {
            let heading = shell_word(column.heading());
            findings.doubt(format!("{doubt}; --ignore {heading} says that it does not matter."));
        }
    }
    if let Some(doubt) = remark(table.notes.iter()).filter(|_| !is_listed(NOTES, &settings.ignore))
    {
        findings.doubt(format!("{doubt}; --ignore {NOTES} says that it does not matter."));
    }
    if settings.rates_sheet.is_none() {
        sheets(table, findings);
    }
}

fn limit(column: Column<'_>) -> Option<String> {
    use Word::*;
    let other_things = times() | measures() | Weight | Gross | Number | Remark | Special;
    let is_limit = column.phrase().has(Max) && !column.phrase().has(other_things);
    (is_limit && column.holds(Holds::Numbers)).then(|| {
        let (heading, flag) = (column.heading(), column.flag_for("max_contract"));
        format!("{heading:?} may limit the booking, and is not used. {flag} takes it as containers per departure")
    })
}

fn commitment(column: Column<'_>) -> Option<String> {
    use Word::*;
    let heading = column.phrase();
    let is_commitment = heading.has(Min)
        && heading.has(Container | Count | Teu | Week | Departure | Contract | Order)
        && !heading.has(Price | Surcharge | Money | Days);
    (is_commitment && column.holds(Holds::Numbers)).then(|| {
        let heading = column.heading();
        format!("{heading:?} may be the least that must be booked, and the booking may be less. --carriers FILE takes it as each carrier's \"Min containers\" per departure")
    })
}

fn payload(column: Column<'_>) -> Option<String> {
    use Word::*;
    let is_weight = column.phrase().has(Weight | Kilograms | Tonnes | Pounds)
        && !column.phrase().has(Remark | Surcharge);
    let unit = Quantity::Weight.unit_in(column.phrase()).map_or(1.0, |unit| unit.size);
    let mut limits = column.sample().filter_map(|cell| cell.readings().0.choose(true));
    (is_weight && limits.any(|limit| limit * unit < USUAL_PAYLOAD_KG)).then(|| {
        let (heading, flag) = (column.heading(), column.flag_for("payload"));
        format!("{heading:?} may limit the cargo's weight, and is not used. {flag} takes it as the payload")
    })
}

/// A state such as "Expired".
fn lapsed(column: Column<'_>, rows: &[usize]) -> Option<String> {
    let is_lapsed =
        |cell: &&Cell| cell.phrase().has(Word::Cancelled) && cell.phrase().is_only(Word::Cancelled);
    let state = rows.iter().map(|&row| column.cell(row)).find(is_lapsed)?;
    let condition = shell_word(&format!("{}!={state}", column.heading()));
    Some(format!(
        "Rates that are marked {} are used too. --rates-where {condition} leaves them out",
        state.quoted()
    ))
}

/// Dates of validity that lie far apart.
fn periods(column: Column<'_>, rows: &[usize]) -> Option<String> {
    let rows = if column.phrase().has(Word::Valid) { rows } else { &[] };
    let dated = |&row: &usize| Some((Dates::of(column.cell(row), false).choose(true)?, row));
    let dates: Vec<(Date, usize)> = rows.iter().filter_map(dated).collect();
    let (&(first, row), &(last, _)) = dates.iter().min().zip(dates.iter().max())?;
    ((last - first).get_days() > MOST_DAYS_APART).then(|| {
        let (heading, cell) = (column.heading(), column.cell(row));
        let condition = shell_word(&format!("{heading}!={cell}"));
        format!("All rates are used, though {heading:?} runs from {first} to {last}. --rates-where {condition} leaves out the oldest")
    })
}

/// Whether a text has a number beside a currency, or one that is no day, no year and no container's
/// length.
fn has_amount(cell: &Cell) -> bool {
    let text = cell.shown();
    let words: Vec<&str> = text.split([' ', '/', ':', ';', '(', ')']).collect();
    let is_money = |text: &str| {
        let (readings, unit) = Cell::text(text.trim_end_matches([',', '.'])).readings();
        readings.is_possible() && currency(&unit).is_some()
    };
    let has_money = words.iter().any(|word| is_money(word))
        || words.windows(2).any(|pair| is_money(&pair.join(" ")));
    let mut numbers =
        text.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse().ok());
    has_money || numbers.any(|number: i16| number > LONGEST_FEET && !YEARS.contains(&number))
}

/// A remark such as "plus BAF 300".
fn remark<'a>(mut cells: impl Iterator<Item = &'a Cell>) -> Option<String> {
    let adds_a_charge = |cell: &&Cell| {
        let phrase = cell.phrase();
        phrase.has(Word::Surcharge)
            && !phrase.has(Word::Included | Word::Days | Word::Valid)
            && has_amount(cell)
    };
    let remark = cells.find(adds_a_charge)?.quoted();
    Some(format!(
        "The rates remark {remark}, which is not in the prices. Give it a column, and name that with --surcharges"
    ))
}

/// A sheet of the workbook that, going by its name, completes the rates.
fn sheets(table: &Table, findings: &mut Findings) {
    use Word::*;
    let completes = |name: &&String| {
        Cell::text(name)
            .phrase()
            .has(Surcharge | Container | Capacity | Payload | Spot | Contract | Loose)
    };
    if let Some(name) = table.unread_sheets.iter().find(completes) {
        findings.doubt(format!(
            "The sheet {name:?} beside the rates is not read. Move what counts into the rates' own table; --rates-sheet NAME says that nothing does."
        ));
    }
    if table.role("carrier").is_some() {
        doubt_carrier_sheets(table, "--rates-sheet", findings);
    }
}

/// Sheets beside `table` that, going by their names, are about the carriers. `flag` names its own.
pub(in crate::planner) fn doubt_carrier_sheets(table: &Table, flag: &str, findings: &mut Findings) {
    let is_about_carriers = |name: &&String| {
        Cell::text(name).phrase().has(Word::Carrier) || VOCABULARY.cues.carrier_sheets.is_in(name)
    };
    let own = shell_word(table.sheet_name().unwrap_or_default());
    for name in table.unread_sheets.iter().filter(is_about_carriers) {
        findings.doubt(format!(
            "The sheet {name:?} is not read. If it has the carriers' terms or rollovers, add --carriers-sheet {}; {flag} {own} alone says that it has none.",
            shell_word(name)
        ));
    }
}
