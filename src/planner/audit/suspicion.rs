//! An unused column that may bear on the booking. A check says why, and what the column may be for.
//! The other readings follow from that.

use super::Shipments;
use crate::planner::diagnostics::{Code, Diagnostic, TableKind};
use crate::planner::settings::Per;
use crate::planner::table::Column;

/// The role of a column that tells lanes apart, beside those that already do.
pub(super) const LANE: &str = "lane";

pub(super) struct Suspicion {
    pub code: Code,
    /// It follows "is not used, but".
    pub reason: String,
    /// Those that the column may have. None, if no setting could make use of it.
    pub roles: Vec<&'static str>,
    /// Whether it can bear on the booking in no other way than by one of these roles.
    pub has_all_readings: bool,
}

impl Suspicion {
    pub(super) fn new(code: Code, reason: impl Into<String>) -> Self {
        Self { code, reason: reason.into(), roles: Vec::new(), has_all_readings: false }
    }

    pub(super) fn doubt(self, column: Column<'_>, shipments: &Shipments<'_>) -> Diagnostic {
        let place = if column.table.kind == TableKind::Rates { " in the rates" } else { "" };
        let message = format!("{:?}{place} is not used, but {}.", column.name(), self.reason);
        let mut doubt = column.warning(self.code, message);
        doubt.has_all_readings = self.has_all_readings;
        self.roles.into_iter().fold(doubt, |doubt, role| or_use(doubt, column, role, shipments))
    }
}

/// Offers to give the column this role.
pub(super) fn or_use(
    doubt: Diagnostic,
    column: Column<'_>,
    role: &str,
    shipments: &Shipments<'_>,
) -> Diagnostic {
    if role == LANE {
        let names = shipments.lanes.iter().chain([&column]).map(|it| it.name().to_owned());
        return doubt.or_read("Book each on its own", |it| it.lane_by = names.collect());
    }
    doubt.or_read(format!("Read it as the {}", role.replace('_', " ")), |settings| {
        column.as_role(role)(settings);
        let is_open = role == "quantity" && !shipments.cargo.mapping.counting.is_settled;
        settings.volume_per = is_open.then_some(Per::Piece);
    })
}
