//! What the user says about the files. Each field is a flag of `plan`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use jiff::civil::Date;
use serde::Serialize;

use crate::problem::Sourcing;
use crate::sheet::{
    Cell, Choices, CodePage, Column, DateOrder, Dates, DecimalMark, Quantity, Table, Unit,
};

const SHIPMENTS: &str = "Choosing the shipments";
const CARGO: &str = "What the cargo's figures mean";
const RATES: &str = "Completing the rates";
const CARRIERS: &str = "Splitting the booking between carriers";
const READING: &str = "Reading the spreadsheets";

#[derive(Args, Clone, Default)]
pub(crate) struct Settings {
    /// A row per consignment, with its departure and its volume, sides or weight
    #[arg(long, value_name = "FILE")]
    pub shipments: PathBuf,
    /// Contract and spot prices for each type of container
    #[arg(long, value_name = "FILE")]
    pub rates: PathBuf,
    /// Pool the dates; a period with no cargo counts too
    #[arg(long, value_name = "PERIOD")]
    pub group_by: Option<Period>,
    /// How much of a container's nominal volume can really be loaded [default: 100]
    #[arg(long, value_name = "PERCENT", value_parser = usable_share)]
    pub usable: Option<f64>,

    /// Book each combination of these columns on its own, or `none` [default: the rates' lanes, or else the ports]
    #[arg(long, value_name = "COLUMN,...", value_delimiter = ',', help_heading = SHIPMENTS)]
    pub lane_by: Vec<String>,
    /// Keep only such shipments, or with != only the others; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = Condition::parse, help_heading = SHIPMENTS)]
    pub conditions: Vec<Condition>,
    /// Keep only the shipments from this day on
    #[arg(long, value_name = "DATE", value_parser = day, help_heading = SHIPMENTS)]
    pub from: Option<Date>,
    /// Keep only the shipments up to and including this day
    #[arg(long, value_name = "DATE", value_parser = day, help_heading = SHIPMENTS)]
    pub to: Option<Date>,
    /// Leave out the shipments that cannot be read, and list them
    #[arg(long, help_heading = SHIPMENTS)]
    pub skip_bad_rows: bool,

    /// What the volume means beside a quantity
    #[arg(long, value_name = "WHAT", help_heading = CARGO)]
    pub volume_per: Option<Per>,
    /// What the weight means beside a quantity
    #[arg(long, value_name = "WHAT", help_heading = CARGO)]
    pub weight_per: Option<Per>,
    /// Where the shipments name none: mm, cm, m, in or ft
    #[arg(long, value_name = "UNIT", value_parser = unit(Quantity::Length), help_heading = CARGO)]
    pub length_unit: Option<Unit>,
    /// Where the shipments name none: m3, ft3, l or cm3
    #[arg(long, value_name = "UNIT", value_parser = unit(Quantity::Volume), help_heading = CARGO)]
    pub volume_unit: Option<Unit>,
    /// Where the shipments name none: kg, t or lb
    #[arg(long, value_name = "UNIT", value_parser = unit(Quantity::Weight), help_heading = CARGO)]
    pub weight_unit: Option<Unit>,
    /// Consignments may be divided into pieces of at most this volume
    #[arg(long, value_name = "M3", value_parser = piece_volume, help_heading = CARGO)]
    pub split: Option<f64>,
    /// Divide a consignment that is larger or heavier than every container
    #[arg(long, help_heading = CARGO)]
    pub split_oversize: bool,

    /// Where a type has no spot price, take its contract price and so much more
    #[arg(long, value_name = "PERCENT", value_parser = price, help_heading = RATES)]
    pub spot_markup: Option<f64>,
    /// Add these columns or rows of the rates to both prices
    #[arg(long, value_name = "COLUMN,...", value_delimiter = ',', help_heading = RATES)]
    pub surcharges: Vec<String>,
    /// Cargo may go loose, at this price per m³ or per tonne, whichever is more, and at least one
    #[arg(long, value_name = "PRICE", value_parser = price, help_heading = RATES)]
    pub loose_rate: Option<f64>,
    /// Take this contract price, surcharges included, on every lane or on one; may be repeated
    #[arg(long, value_name = "[LANE: ]TYPE=PRICE", value_parser = GivenPrice::parse, help_heading = RATES)]
    pub contract_price: Vec<GivenPrice>,
    /// The same for a spot price
    #[arg(long, value_name = "[LANE: ]TYPE=PRICE", value_parser = GivenPrice::parse, help_heading = RATES)]
    pub spot_price: Vec<GivenPrice>,
    /// As --where, for the rows of the rates
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = Condition::parse, help_heading = RATES)]
    pub rates_where: Vec<Condition>,

    /// Each carrier's fee, limits, reliability or rolled containers; may be repeated
    #[arg(long, value_name = "FILE", help_heading = CARRIERS)]
    pub carriers: Vec<PathBuf>,
    /// Book from at least so many carriers on each lane
    #[arg(long, visible_alias = "min-suppliers", value_name = "N", help_heading = CARRIERS)]
    pub min_carriers: Option<u64>,
    /// Give each carrier that is booked at least this much of the lane's booked volume
    #[arg(long, value_name = "PERCENT", value_parser = fraction, help_heading = CARRIERS)]
    pub min_share: Option<f64>,
    /// Book from carriers whose mean reliability is at least this
    #[arg(long, value_name = "PERCENT", value_parser = fraction, help_heading = CARRIERS)]
    pub min_reliability: Option<f64>,

    /// The sheet with the shipments
    #[arg(long, visible_alias = "sheet", value_name = "NAME", help_heading = READING)]
    pub shipments_sheet: Option<String>,
    /// The sheet with the rates
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub rates_sheet: Option<String>,
    /// A sheet with the carriers' terms, in a --carriers file or else in the rates'; may be repeated
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub carriers_sheet: Vec<String>,
    /// The heading of a shipments column, as in volume=Cube; may be repeated
    #[arg(long, visible_alias = "column", value_name = "ROLE=HEADING", value_parser = role_and_heading, help_heading = READING)]
    pub shipments_column: Vec<(String, String)>,
    /// The heading of a rates column, as in spot_price=FAK; may be repeated
    #[arg(long, value_name = "ROLE=HEADING", value_parser = role_and_heading, help_heading = READING)]
    pub rates_column: Vec<(String, String)>,
    /// The heading of a carriers column, as in fee=Retainer; may be repeated
    #[arg(long, value_name = "ROLE=HEADING", value_parser = role_and_heading, help_heading = READING)]
    pub carriers_column: Vec<(String, String)>,
    /// Do not warn of this column, in any file, or of the `notes` around a table; may be repeated
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub ignore: Vec<String>,
    /// The decimal mark, for columns in which it cannot be told
    #[arg(long, value_name = "MARK", help_heading = READING)]
    pub decimal: Option<DecimalMark>,
    /// How to read the departures
    #[arg(long, value_name = "ORDER", help_heading = READING)]
    pub dates: Option<DateOrder>,
    /// The code page of files that are not Unicode, such as windows-1250 or cp850
    #[arg(long, value_name = "NAME", value_parser = code_page, help_heading = READING)]
    pub encoding: Option<CodePage>,

    /// The command that was given, if any, to which an error can add the flags that it lacks.
    #[arg(skip)]
    pub command: String,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Period {
    /// Monday to Sunday
    Week,
    Month,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Per {
    /// That of each piece
    Piece,
    /// That of all the row's pieces together
    Row,
}

#[derive(Clone)]
pub(crate) struct Condition {
    pub column: String,
    pub value: String,
    pub is_equal: bool,
}

impl Condition {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let (column, value) =
            text.split_once('=').ok_or("expected COLUMN=VALUE or COLUMN!=VALUE")?;
        let negated = column.strip_suffix('!');
        let (column, value) =
            (negated.unwrap_or(column).trim().to_owned(), Cell::text(value).to_string());
        Ok(Self { column, value, is_equal: negated.is_none() })
    }
}

/// A price that replaces the one in the rates.
#[derive(Clone)]
pub(crate) struct GivenPrice {
    pub key: String,
    pub price: f64,
}

impl GivenPrice {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let (key, amount) =
            text.rsplit_once('=').ok_or("expected TYPE=PRICE or LANE: TYPE=PRICE")?;
        if amount.ends_with('%') {
            return Err("expected a price, not a percentage");
        }
        Ok(Self { key: key.trim().to_owned(), price: price(amount)? })
    }

    pub(super) fn is_for(&self, lane: &str, bin_type: &str) -> bool {
        let is_it = |name: &str| name.to_lowercase() == self.key.to_lowercase();
        is_it(bin_type) || is_it(&type_key(lane, bin_type))
    }
}

/// How a flag names a type on one lane.
pub(crate) fn type_key(lane: &str, bin_type: &str) -> String {
    if lane.is_empty() { bin_type.to_owned() } else { format!("{lane}: {bin_type}") }
}

impl Settings {
    pub(super) fn usable_percent(&self) -> f64 {
        self.usable.unwrap_or(100.0)
    }

    pub(super) fn ignores(&self, table: &Table, column: Column<'_>) -> bool {
        self.ignore
            .iter()
            .filter_map(|name| table.named(name))
            .any(|named| named.index == column.index)
    }

    pub(super) fn sourcing(&self) -> Sourcing {
        Sourcing {
            min_suppliers: self.min_carriers.unwrap_or(0),
            min_share: self.min_share.unwrap_or(0.0),
            min_reliability: self.min_reliability.unwrap_or(0.0),
        }
    }

    /// For the shipments, the rates and the carriers, whose sheet is left open.
    pub(super) fn choices(&self) -> [Choices; 3] {
        let choices = |flag, sheet: &Option<String>, columns: &[(String, String)]| Choices {
            flag,
            sheet: sheet.clone(),
            columns: columns.to_vec(),
            decimal: self.decimal,
            encoding: self.encoding,
        };
        [
            choices("--shipments", &self.shipments_sheet, &self.shipments_column),
            choices("--rates", &self.rates_sheet, &self.rates_column),
            choices("--carriers", &None, &self.carriers_column),
        ]
    }
}

fn number(text: &str) -> Option<f64> {
    text.trim_end_matches('%').trim().parse().ok()
}

fn usable_share(text: &str) -> Result<f64, &'static str> {
    let percent = number(text).filter(|&percent| percent > 1.0 && percent <= 100.0);
    percent.ok_or("expected a percentage above 1 and up to 100, such as 85")
}

/// A percentage, as the decimal that it stands for. A bare 0.2 is likelier a fraction, and is refused.
fn fraction(text: &str) -> Result<f64, &'static str> {
    let is_clear = |percent: f64| percent == 0.0 || percent > 1.0 || text.ends_with('%');
    let percent = number(text).filter(|&it| (0.0..=100.0).contains(&it) && is_clear(it));
    let fraction = percent.and_then(|percent| format!("{percent}e-2").parse().ok());
    fraction.ok_or("expected a percentage up to 100, such as 20; write 1 or less with its % sign")
}

fn price(text: &str) -> Result<f64, &'static str> {
    number(text)
        .filter(|price| (0.0..=1e9).contains(price))
        .ok_or("expected a number from 0 to 1e9")
}

fn piece_volume(text: &str) -> Result<f64, &'static str> {
    let volume = text.parse().ok().filter(|volume| (1e-3..=1e9).contains(volume));
    volume.ok_or("expected a volume of at least 0.001")
}

fn day(text: &str) -> Result<Date, &'static str> {
    Dates::of(&Cell::text(text), true).certain().ok_or("expected a date such as 2025-03-14")
}

fn unit(quantity: Quantity) -> impl Fn(&str) -> Result<Unit, String> + Clone {
    move |text| {
        let symbols: Vec<&str> = quantity.units().iter().map(|unit| unit.symbol).collect();
        quantity
            .unit(text)
            .ok_or_else(|| format!("expected {}", symbols.join(", ").replace('³', "3")))
    }
}

fn role_and_heading(text: &str) -> Result<(String, String), &'static str> {
    let (role, heading) = text.split_once('=').ok_or("expected ROLE=HEADING")?;
    Ok((role.trim().to_lowercase().replace('-', "_"), heading.to_owned()))
}

fn code_page(name: &str) -> Result<CodePage, &'static str> {
    CodePage::named(name).ok_or("expected a code page such as windows-1250, cp850 or shift_jis")
}
