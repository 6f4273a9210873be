//! What each kind of table must have.

use crate::planner::diagnostics::TableKind;
use crate::planner::equipment::names_a_type;
use crate::planner::settings::{Condition, Settings};
use crate::sheet::{Cell, Role, VOCABULARY};

const FLOORS: [&str; 2] = ["floor_places", "loading_metres"];

/// What a table is seen to have.
pub(super) struct Found<'a> {
    pub roles: &'a [&'static str],
    pub types_in_header: bool,
    /// Of the rates. True also while the cells are not looked at.
    pub types_in_cells: bool,
    /// Whether a column without a role holds dates.
    pub unused_dates: bool,
}

impl TableKind {
    pub(in crate::planner) const ALL: [Self; 5] =
        [Self::Shipments, Self::Rates, Self::Carriers, Self::Contracts, Self::SpotIndex];

    /// The first names a row, and the second is its size.
    pub(in crate::planner) fn roles(self) -> &'static [Role] {
        match self {
            Self::Shipments => &VOCABULARY.shipments,
            Self::Rates => &VOCABULARY.rates,
            Self::Carriers => &VOCABULARY.carriers,
            Self::Contracts => &VOCABULARY.contracts,
            Self::SpotIndex => &VOCABULARY.spot_index,
        }
    }

    pub(in crate::planner) fn name(self) -> &'static str {
        match self {
            Self::Shipments => "shipments",
            Self::Rates => "rates",
            Self::Carriers => "carriers",
            Self::Contracts => "contracts",
            Self::SpotIndex => "spot index",
        }
    }

    /// A row that has all of these by name is the header for certain.
    pub(super) fn usual_roles(self) -> &'static [&'static str] {
        match self {
            Self::Shipments => &["departure", "volume"],
            Self::Rates => &["type", "volume", "contract_price", "spot_price"],
            Self::Carriers => &["carrier", "fee"],
            Self::Contracts => &["carrier", "min_units"],
            Self::SpotIndex => &["date", "level"],
        }
    }

    /// The roles that are still needed.
    pub(super) fn lacking(self, found: &Found<'_>) -> Vec<&'static str> {
        let has = |role: &str| found.roles.contains(&role);
        let has_any = |roles: &[&str]| roles.iter().any(|role| has(role));
        let needs = match self {
            Self::Shipments => {
                let has_sides = has("length") && has("width") && has("height");
                let has_size = has_sides
                    || has_any(&["volume", "dimensions", "weight", "pallets"])
                    || has_any(&FLOORS);
                vec![("departure", has("departure") || !found.unused_dates), ("volume", has_size)]
            }
            Self::Rates if found.types_in_header => Vec::new(),
            Self::Rates => {
                let has_price = has_any(&["contract_price", "spot_price", "price"]);
                vec![
                    ("type", has("type")),
                    (
                        "volume",
                        has_any(&["volume", "payload"]) || has_any(&FLOORS) || found.types_in_cells,
                    ),
                    ("contract_price", has_price),
                    ("spot_price", has_price),
                ]
            }
            Self::Carriers => {
                let limits = has_any(&["min_containers", "max_containers"]);
                let has_terms =
                    limits || has_any(&["fee", "reliability", "rollover_rate", "rolled"]);
                vec![("carrier", has("carrier")), ("fee", has_terms)]
            }
            Self::Contracts => {
                let has_terms =
                    has_any(&["min_units", "max_units", "discount", "fee", "shortfall_fee"]);
                vec![("carrier", has("carrier")), ("min_units", has_terms)]
            }
            Self::SpotIndex => vec![("date", has("date")), ("level", has("level"))],
        };
        needs.into_iter().filter(|(_, is_met)| !is_met).map(|(role, _)| role).collect()
    }

    /// Whether a cell names a type of container, which can head a column of rates without a role.
    pub(super) fn names_a_type(self, cell: &Cell) -> bool {
        self == Self::Rates && names_a_type(cell)
    }

    /// The key of the setting that names its columns.
    pub(in crate::planner) fn column_key(self) -> &'static str {
        match self {
            Self::Shipments => "shipments_column",
            Self::Rates => "rates_column",
            Self::Carriers => "carriers_column",
            Self::Contracts => "contracts_column",
            Self::SpotIndex => "spot_index_column",
        }
    }

    pub(in crate::planner) fn sheet_key(self) -> &'static str {
        match self {
            Self::Shipments => "shipments_sheet",
            Self::Rates => "rates_sheet",
            Self::Carriers => "carriers_sheet",
            Self::Contracts => "contracts_sheet",
            Self::SpotIndex => "spot_index_sheet",
        }
    }

    pub(super) fn columns(self, settings: &Settings) -> &[(String, String)] {
        match self {
            Self::Shipments => &settings.shipments_column,
            Self::Rates => &settings.rates_column,
            Self::Carriers => &settings.carriers_column,
            Self::Contracts => &settings.contracts_column,
            Self::SpotIndex => &settings.spot_index_column,
        }
    }

    /// Sets the column of a role. An empty name says that there is none.
    pub(in crate::planner) fn set_column(self, settings: &mut Settings, role: &str, name: &str) {
        let columns = match self {
            Self::Shipments => &mut settings.shipments_column,
            Self::Rates => &mut settings.rates_column,
            Self::Carriers => &mut settings.carriers_column,
            Self::Contracts => &mut settings.contracts_column,
            Self::SpotIndex => &mut settings.spot_index_column,
        };
        columns.push((role.to_owned(), name.to_owned()));
    }

    /// The conditions on its rows. A carrier is left out by its rates.
    pub(in crate::planner) fn conditions(self, settings: &mut Settings) -> &mut Vec<Condition> {
        match self {
            Self::Shipments => &mut settings.conditions,
            _ => &mut settings.rates_where,
        }
    }
}
