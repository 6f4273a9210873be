//! What the user says about the files, as plain data. `values` has the types of its fields, `check`
//! their ranges, and `file` reads and writes it as TOML.

mod check;
mod file;
mod values;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub(crate) use file::saved;
pub use values::{Condition, FilteredPeriods, Per, Percent, Period};
pub(crate) use values::{same_name, type_key};

use crate::sheet::{DateOrder, DecimalMark};
use values::pairs;

/// What the settings call the lines above and below a table.
pub(super) const NOTES: &str = "notes";
/// The heading of the column that `load` adds to the rows which stay behind.
pub(super) const LEFT_BEHIND: &str = "Left behind";

/// How to read the spreadsheets. Whatever is left open is inferred from them.
///
/// A column is named by its heading, or by its place, as `#D` or `#4`. docs/planners.md and
/// docs/spreadsheets.md explain each field.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Pools the dates. A period with no cargo counts too.
    pub group_by: Option<Period>,
    /// How much of a container's nominal volume can really be loaded.
    pub usable: Option<Percent>,

    /// Each combination of these columns is booked on its own; `none` pools all cargo.
    pub lane_by: Vec<String>,
    /// Keeps only such shipments.
    #[serde(rename = "where")]
    pub conditions: Vec<Condition>,
    /// The first day that counts, as `2025-03-14`.
    pub from: Option<String>,
    /// The last day that counts.
    pub to: Option<String>,
    /// What becomes of a period all of whose rows the conditions leave out.
    pub filtered_periods: Option<FilteredPeriods>,
    /// Counts one row for each value of this column on a departure.
    pub once_per: Option<String>,
    /// Leaves out the shipments that cannot be read.
    pub skip_bad_rows: bool,

    /// What the volume means beside a quantity.
    pub volume_per: Option<Per>,
    /// What the weight means beside a quantity.
    pub weight_per: Option<Per>,
    /// The unit of the shipments' lengths, such as `cm`, unless a row names its own.
    pub length_unit: Option<String>,
    /// Likewise for their volumes, such as `ft3`.
    pub volume_unit: Option<String>,
    /// Likewise for their weights, such as `lb`.
    pub weight_unit: Option<String>,
    /// Consignments may be divided into pieces of at most so many m³.
    pub split: Option<f64>,
    /// Divides a consignment that fits no container.
    pub split_oversize: bool,

    /// The coming cargo against the history's. It may be below 0.
    pub growth: Option<Percent>,
    /// The rows with the same value in this column, on one departure, travel in one container.
    pub keep_together: Option<String>,
    /// The column with each row's class, which the next two speak of.
    pub class_by: Option<String>,
    /// Each `A,B` names classes that never share a container. A class alone shares one with no other cargo.
    pub apart: Vec<String>,
    /// Each `CLASS=TYPE,...` names the only types of container that may carry a class.
    pub only: Vec<String>,
    /// Each `COLUMN=RATES_COLUMN` names a further capacity: what a row takes, and what a container holds.
    pub limit: Vec<String>,

    /// All cargo may miss so many departures, but for the rows that have a latest date.
    pub may_wait: Option<u64>,
    /// The column with the last day on which each row may leave.
    pub latest: Option<String>,
    /// What it costs for a m³ to miss one departure.
    pub wait_cost: Option<f64>,
    /// For [`load`](crate::planner::load): the day of the departure, as `2025-03-14`. It is never saved.
    pub departure: Option<String>,
    /// For the same: the days from one departure to the next.
    pub every: Option<u16>,

    /// A type without a spot price gets its contract price and so much more.
    pub spot_markup: Option<Percent>,
    /// The columns or rows of the rates that are added to both prices.
    pub surcharges: Vec<String>,
    /// The price of loose cargo, per m³ or per tonne, whichever is more.
    pub loose_rate: Option<f64>,
    /// Pairs of `TYPE` or `LANE: TYPE`, and the contract price that replaces the rates'.
    #[serde(with = "pairs")]
    pub contract_price: Vec<(String, f64)>,
    /// The same for spot prices.
    #[serde(with = "pairs")]
    pub spot_price: Vec<(String, f64)>,
    /// Keeps only such rows of the rates.
    pub rates_where: Vec<Condition>,
    /// Types of container that are not to be used.
    pub without_type: Vec<String>,
    /// Pairs of a place as the rates write it and as the shipments do.
    #[serde(with = "pairs")]
    pub same_place: Vec<(String, String)>,

    /// Books from at least so many carriers on each lane.
    pub min_carriers: Option<u64>,
    /// Each carrier that is booked gets at least this much of the lane's booked volume.
    pub min_share: Option<Percent>,
    /// The least mean reliability of the carriers that are booked.
    pub min_reliability: Option<Percent>,

    /// Each `NAME=08-01..10-31` gives these days of every year a booking of their own.
    pub season: Vec<String>,
    /// Signs at most so many carriers for the year, over all lanes.
    pub max_carriers: Option<u64>,
    /// Signs at least so many.
    pub min_contracts: Option<u64>,
    /// No carrier gets more of all that is booked in the year.
    pub max_share: Option<Percent>,
    /// Carriers, or tiers of theirs, that must be signed.
    pub sign: Vec<String>,
    /// Those that must not be.
    pub do_not_sign: Vec<String>,
    /// A lane that starts late in the history does so every year. Otherwise it is new, and runs all year.
    pub seasonal_lanes: bool,
    /// The sheets with the shipments.
    pub shipments_sheet: Vec<String>,
    /// Reads every sheet that has the shipments' columns, as one history.
    pub all_sheets: bool,
    /// The sheet with the rates.
    pub rates_sheet: Option<String>,
    /// The sheets with the carriers' terms.
    pub carriers_sheet: Vec<String>,
    /// The sheet with the yearly contracts.
    pub contracts_sheet: Option<String>,
    /// The sheet with the spot index.
    pub spot_index_sheet: Option<String>,
    /// Pairs of a role and its column in the shipments. An empty name says that there is none.
    #[serde(with = "pairs")]
    pub shipments_column: Vec<(String, String)>,
    /// The same for the rates.
    #[serde(with = "pairs")]
    pub rates_column: Vec<(String, String)>,
    /// The same for the carriers' terms.
    #[serde(with = "pairs")]
    pub carriers_column: Vec<(String, String)>,
    /// The same for the yearly contracts.
    #[serde(with = "pairs")]
    pub contracts_column: Vec<(String, String)>,
    /// The same for the spot index.
    #[serde(with = "pairs")]
    pub spot_index_column: Vec<(String, String)>,
    /// Columns, sheets and codes of diagnostics that are not to be warned of.
    pub ignore: Vec<String>,
    /// The decimal mark, for columns in which it cannot be told.
    pub decimal: Option<DecimalMark>,
    /// How to read the departures.
    pub dates: Option<DateOrder>,
    /// The code page of files that are not Unicode, such as `windows-1250`.
    pub encoding: Option<String>,

    /// What an earlier run inferred. It is followed too, but confirms nothing: its doubts remain.
    pub guessed: Option<Box<Settings>>,
    /// No user's setting: it tells the search for columns that no dates are needed.
    #[serde(skip)]
    pub(crate) are_open_orders: bool,
}

impl Settings {
    /// Settings that leave all open but what `set` sets.
    pub fn only(set: impl FnOnce(&mut Self)) -> Self {
        let mut settings = Self::default();
        set(&mut settings);
        settings
    }

    /// These settings, overridden by those that `other` sets. Lists add up, but for the lanes'
    /// columns, the shipments' sheets, and the values that a column is to have.
    #[must_use]
    pub fn with(&self, other: &Self) -> Self {
        let mut base = self.clone();
        base.lane_by.retain(|_| other.lane_by.is_empty());
        base.shipments_sheet.retain(|_| other.shipments_sheet.is_empty());
        base.conditions.retain(|own| !other.conditions.iter().any(|new| new.replaces(own)));
        base.rates_where.retain(|own| !other.rates_where.iter().any(|new| new.replaces(own)));
        let mut entries = base.entries();
        for (key, value) in other.entries() {
            match (entries.entry(key).or_insert(Value::Null), value) {
                (Value::Array(own), Value::Array(more)) => {
                    own.retain(|entry| !more.contains(entry));
                    own.extend(more);
                }
                (Value::Object(own), Value::Object(more)) => {
                    own.retain(|key, _| !more.contains_key(key));
                    own.extend(more);
                }
                (own, value) => *own = value,
            }
        }
        serde_json::from_value(entries.into()).expect("the entries come from settings")
    }

    /// The settings that are set, by their keys in a file.
    pub(crate) fn entries(&self) -> Map<String, Value> {
        let Ok(Value::Object(mut entries)) = serde_json::to_value(self) else { return Map::new() };
        entries.retain(|_, value| match value {
            Value::Null | Value::Bool(false) => false,
            Value::Array(list) => !list.is_empty(),
            Value::Object(table) => !table.is_empty(),
            _ => true,
        });
        entries
    }

    /// Each setting on its own, and each entry of a table too.
    pub(super) fn one_by_one(&self) -> Vec<Self> {
        let alone = |key: &str, value: Value| {
            serde_json::from_value(Map::from_iter([(key.to_owned(), value)]).into()).ok()
        };
        let mut singles = Vec::new();
        for (key, value) in self.entries() {
            match value {
                Value::Object(table) => singles.extend(
                    table.into_iter().filter_map(|it| alone(&key, Map::from_iter([it]).into())),
                ),
                value => singles.extend(alone(&key, value)),
            }
        }
        singles
    }

    pub(super) fn usable_percent(&self) -> f64 {
        self.usable.map_or(100.0, Percent::value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_settings_override_or_add_to_earlier_ones() {
        let parse = |text: &str| text.parse::<Settings>().unwrap();
        let saved = parse(
            r#"usable = 85
            lane_by = ["Depot"]
            where = ["Mode=Sea", "Status!=Void"]
            shipments_column = { volume = "Cube", id = "PO" }"#,
        );
        let flags = parse(
            r#"lane_by = ["none"]
            where = ["mode=Rail", "Status!=Draft"]
            shipments_column = { volume = "CBM" }"#,
        );
        let both = r#"usable = 85
            lane_by = ["none"]
            where = ["Status!=Void", "mode=Rail", "Status!=Draft"]
            shipments_column = { id = "PO", volume = "CBM" }"#;
        assert_eq!(saved.with(&flags), parse(both));
    }
}
