//! The flags that say how to read spreadsheets. Each is also a key of saved settings, which it overrides.

use clap::Args;

use super::values::{number, one_of, pair, type_and_price};
use crate::planner::{
    Condition, DateOrder, DecimalMark, FilteredPeriods, Per, Percent, Period, Settings,
};

const SHIPMENTS: &str = "Choosing the shipments";
const CARGO: &str = "What the cargo's figures mean";
const LOADING: &str = "Rules on loading";
const WAITING: &str = "Cargo that may wait";
const RATES: &str = "Completing the rates";
const CARRIERS: &str = "Splitting the booking between carriers";
const TENDER: &str = "The yearly tender";
const READING: &str = "Reading the spreadsheets";

#[derive(Args, Clone)]
pub(in crate::cli) struct ReadingFlags {
    /// Pool the dates; a period with no cargo counts too
    #[arg(long, value_name = "PERIOD", value_parser = one_of::<Period>(&["week", "month"]))]
    group_by: Option<Period>,
    /// How much of a container's nominal volume can really be loaded [default: 100]
    #[arg(long, value_name = "PERCENT")]
    usable: Option<Percent>,

    /// Book each combination of these columns on its own, or `none` [default: the rates' lanes, or else the ports]
    #[arg(long, value_name = "COLUMN,...", help_heading = SHIPMENTS)]
    lane_by: Vec<String>,
    /// Keep only such shipments, or with != only the others; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", help_heading = SHIPMENTS)]
    conditions: Vec<Condition>,
    /// Keep only the shipments from this day on
    #[arg(long, value_name = "DATE", help_heading = SHIPMENTS)]
    from: Option<String>,
    /// Keep only the shipments up to and including this day
    #[arg(long, value_name = "DATE", help_heading = SHIPMENTS)]
    to: Option<String>,
    /// Whether a period that --where leaves without cargo is booked for, or is no part of the history
    #[arg(long, value_name = "WHAT", value_parser = one_of::<FilteredPeriods>(&["empty", "skip"]), help_heading = SHIPMENTS)]
    filtered_periods: Option<FilteredPeriods>,
    /// Count one row for each value of this column on a departure, as where each line repeats its order's volume
    #[arg(long, value_name = "COLUMN", help_heading = SHIPMENTS)]
    once_per: Option<String>,
    /// Leave out the shipments that cannot be read, and list them
    #[arg(long, help_heading = SHIPMENTS)]
    skip_bad_rows: bool,

    /// What the volume means beside a quantity
    #[arg(long, value_name = "WHAT", value_parser = one_of::<Per>(&["piece", "row"]), help_heading = CARGO)]
    volume_per: Option<Per>,
    /// What the weight means beside a quantity
    #[arg(long, value_name = "WHAT", value_parser = one_of::<Per>(&["piece", "row"]), help_heading = CARGO)]
    weight_per: Option<Per>,
    /// The unit of the shipments' lengths, whatever their heading says: mm, cm, m, in or ft
    #[arg(long, value_name = "UNIT", help_heading = CARGO)]
    length_unit: Option<String>,
    /// The same for volumes: m3, ft3, l or cm3
    #[arg(long, value_name = "UNIT", help_heading = CARGO)]
    volume_unit: Option<String>,
    /// The same for weights: kg, t or lb
    #[arg(long, value_name = "UNIT", help_heading = CARGO)]
    weight_unit: Option<String>,
    /// Consignments may be divided into pieces of at most this volume
    #[arg(long, value_name = "M3", value_parser = number, help_heading = CARGO)]
    split: Option<f64>,
    /// Divide a consignment that is larger or heavier than every container
    #[arg(long, help_heading = CARGO)]
    split_oversize: bool,
    /// Book for so much more cargo than the history has, or with a minus sign for less
    #[arg(long, value_name = "PERCENT", allow_hyphen_values = true, help_heading = CARGO)]
    growth: Option<Percent>,

    /// Keep the rows with the same value in this column, such as an order's, in one container
    #[arg(long, value_name = "COLUMN", help_heading = LOADING)]
    keep_together: Option<String>,
    /// The column with each row's class, for --apart and --only
    #[arg(long, value_name = "COLUMN", help_heading = LOADING)]
    class_by: Option<String>,
    /// These classes never share a container; one alone travels apart from all other cargo; may be repeated
    #[arg(long, value_name = "A,B", help_heading = LOADING)]
    apart: Vec<String>,
    /// This class travels in these types alone; may be repeated
    #[arg(long, value_name = "CLASS=TYPE,...", help_heading = LOADING)]
    only: Vec<String>,
    /// Any further capacity, such as insured value: what a row takes, and what a container holds; may be repeated
    #[arg(long, value_name = "COLUMN=RATES_COLUMN", help_heading = LOADING)]
    limit: Vec<String>,

    /// All cargo may miss so many departures
    #[arg(long, value_name = "N", allow_hyphen_values = true, help_heading = WAITING)]
    may_wait: Option<u64>,
    /// Each row may wait until the date in this column; --may-wait then holds for the rows without one
    #[arg(long, value_name = "COLUMN", help_heading = WAITING)]
    latest: Option<String>,
    /// What waiting costs, per m³ and departure [default: 0]
    #[arg(long, value_name = "PRICE", value_parser = number, allow_hyphen_values = true, help_heading = WAITING)]
    wait_cost: Option<f64>,

    /// Where a type has no spot price, take its contract price and so much more
    #[arg(long, value_name = "PERCENT", help_heading = RATES)]
    spot_markup: Option<Percent>,
    /// Add these columns or rows of the rates to both prices
    #[arg(long, value_name = "COLUMN,...", help_heading = RATES)]
    surcharges: Vec<String>,
    /// Cargo may go loose, at this price per m³ or per tonne, whichever is more, and at least one
    #[arg(long, value_name = "PRICE", value_parser = number, help_heading = RATES)]
    loose_rate: Option<f64>,
    /// Take this contract price, surcharges included, on every lane or on one; may be repeated
    #[arg(long, value_name = "[LANE: ]TYPE=PRICE", value_parser = type_and_price, help_heading = RATES)]
    contract_price: Vec<(String, f64)>,
    /// The same for a spot price
    #[arg(long, value_name = "[LANE: ]TYPE=PRICE", value_parser = type_and_price, help_heading = RATES)]
    spot_price: Vec<(String, f64)>,
    /// As --where, for the rows of the rates
    #[arg(long, value_name = "COLUMN=VALUE", help_heading = RATES)]
    rates_where: Vec<Condition>,
    /// Do not use this type of container; may be repeated
    #[arg(long, value_name = "TYPE", help_heading = RATES)]
    without_type: Vec<String>,
    /// A place as the rates write it, and as the shipments do; may be repeated
    #[arg(long, value_name = "PLACE=PLACE", value_parser = pair, help_heading = RATES)]
    same_place: Vec<(String, String)>,

    /// Book from at least so many carriers on each lane
    #[arg(long, visible_alias = "min-suppliers", value_name = "N", help_heading = CARRIERS)]
    min_carriers: Option<u64>,
    /// Give each carrier that is booked at least this much of the lane's booked volume
    #[arg(long, value_name = "PERCENT", help_heading = CARRIERS)]
    min_share: Option<Percent>,
    /// Book from carriers whose mean reliability is at least this
    #[arg(long, value_name = "PERCENT", help_heading = CARRIERS)]
    min_reliability: Option<Percent>,

    /// Give these days of every year a booking of their own; may be repeated
    #[arg(long, value_name = "NAME=08-01..10-31", help_heading = TENDER)]
    season: Vec<String>,
    /// Sign at most so many carriers, over all lanes
    #[arg(long, value_name = "N", help_heading = TENDER)]
    max_carriers: Option<u64>,
    /// Sign at least so many carriers, over all lanes
    #[arg(long, value_name = "N", help_heading = TENDER)]
    min_contracts: Option<u64>,
    /// Give no carrier more of all that is booked in the year
    #[arg(long, value_name = "PERCENT", help_heading = TENDER)]
    max_share: Option<Percent>,
    /// Sign this carrier, or this tier of one; may be repeated
    #[arg(long, value_name = "NAME", help_heading = TENDER)]
    sign: Vec<String>,
    /// Do not sign this carrier, or this tier of one; may be repeated
    #[arg(long, value_name = "NAME", help_heading = TENDER)]
    do_not_sign: Vec<String>,
    /// A lane that starts late in the history does so every year, and is not new
    #[arg(long, help_heading = TENDER)]
    seasonal_lanes: bool,

    /// A sheet with the shipments; may be repeated
    #[arg(long, visible_alias = "sheet", value_name = "NAME", help_heading = READING)]
    shipments_sheet: Vec<String>,
    /// Read every sheet that has the shipments' columns, as one history
    #[arg(long, help_heading = READING)]
    all_sheets: bool,
    /// The sheet with the rates
    #[arg(long, value_name = "NAME", help_heading = READING)]
    rates_sheet: Option<String>,
    /// A sheet with the carriers' terms, in a --carriers file or else in the rates'; may be repeated
    #[arg(long, value_name = "NAME", help_heading = READING)]
    carriers_sheet: Vec<String>,
    /// The sheet with the yearly contracts, in the --contracts file or else in the rates'
    #[arg(long, value_name = "NAME", help_heading = READING)]
    contracts_sheet: Option<String>,
    /// The same for the spot index
    #[arg(long, value_name = "NAME", help_heading = READING)]
    spot_index_sheet: Option<String>,
    /// The heading or the place of a shipments column, as in volume=Cube or volume=#D; may be repeated
    #[arg(long, visible_alias = "column", value_name = "ROLE=HEADING", value_parser = pair, help_heading = READING)]
    shipments_column: Vec<(String, String)>,
    /// The heading of a rates column, as in spot_price=FAK; may be repeated
    #[arg(long, value_name = "ROLE=HEADING", value_parser = pair, help_heading = READING)]
    rates_column: Vec<(String, String)>,
    /// The heading of a carriers column, as in fee=Retainer; may be repeated
    #[arg(long, value_name = "ROLE=HEADING", value_parser = pair, help_heading = READING)]
    carriers_column: Vec<(String, String)>,
    /// The heading of a contracts column, as in min_units=Volume; may be repeated
    #[arg(long, value_name = "ROLE=HEADING", value_parser = pair, help_heading = READING)]
    contracts_column: Vec<(String, String)>,
    /// The heading of a column of the spot index, as in level=SCFI; may be repeated
    #[arg(long, value_name = "ROLE=HEADING", value_parser = pair, help_heading = READING)]
    spot_index_column: Vec<(String, String)>,
    /// Do not warn of this column, sheet or code of a diagnostic, or of the `notes` around a table; may be repeated
    #[arg(long, value_name = "NAME", help_heading = READING)]
    ignore: Vec<String>,
    /// The decimal mark, for columns in which it cannot be told
    #[arg(long, value_name = "MARK", value_parser = one_of::<DecimalMark>(&["point", "comma"]), help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// How to read the departures: 03/04 as 3 April or as 4 March, as mere labels, or day numbers from 1904
    #[arg(long, value_name = "ORDER", value_parser = one_of::<DateOrder>(&["day-first", "month-first", "labels", "1904"]), help_heading = READING)]
    dates: Option<DateOrder>,
    /// The code page of files that are not Unicode, such as windows-1250 or cp850
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
}

impl From<ReadingFlags> for Settings {
    fn from(flags: ReadingFlags) -> Self {
        Self {
            group_by: flags.group_by,
            usable: flags.usable,
            lane_by: flags.lane_by,
            conditions: flags.conditions,
            from: flags.from,
            to: flags.to,
            filtered_periods: flags.filtered_periods,
            once_per: flags.once_per,
            skip_bad_rows: flags.skip_bad_rows,
            volume_per: flags.volume_per,
            weight_per: flags.weight_per,
            length_unit: flags.length_unit,
            volume_unit: flags.volume_unit,
            weight_unit: flags.weight_unit,
            split: flags.split,
            split_oversize: flags.split_oversize,
            keep_together: flags.keep_together,
            class_by: flags.class_by,
            apart: flags.apart,
            only: flags.only,
            limit: flags.limit,
            may_wait: flags.may_wait,
            latest: flags.latest,
            wait_cost: flags.wait_cost,
            spot_markup: flags.spot_markup,
            surcharges: flags.surcharges,
            loose_rate: flags.loose_rate,
            contract_price: flags.contract_price,
            spot_price: flags.spot_price,
            rates_where: flags.rates_where,
            without_type: flags.without_type,
            same_place: flags.same_place,
            min_carriers: flags.min_carriers,
            min_share: flags.min_share,
            min_reliability: flags.min_reliability,
            season: flags.season,
            max_carriers: flags.max_carriers,
            min_contracts: flags.min_contracts,
            max_share: flags.max_share,
            sign: flags.sign,
            do_not_sign: flags.do_not_sign,
            seasonal_lanes: flags.seasonal_lanes,
            contracts_sheet: flags.contracts_sheet,
            contracts_column: flags.contracts_column,
            growth: flags.growth,
            spot_index_sheet: flags.spot_index_sheet,
            spot_index_column: flags.spot_index_column,
            shipments_sheet: flags.shipments_sheet,
            all_sheets: flags.all_sheets,
            rates_sheet: flags.rates_sheet,
            carriers_sheet: flags.carriers_sheet,
            shipments_column: flags.shipments_column,
            rates_column: flags.rates_column,
            carriers_column: flags.carriers_column,
            ignore: flags.ignore,
            decimal: flags.decimal,
            dates: flags.dates,
            encoding: flags.encoding,
            ..Self::default()
        }
    }
}
