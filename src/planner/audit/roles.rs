//! The shipments' roles that were inferred, and the checks that may object to each.

use super::objection::Objection;
use super::{Shipments, counts, physics};
use crate::planner::cargo::Sizes;
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::floor::FloorUnit;
use crate::planner::rates::Rates;
use crate::planner::table::Column;
use crate::sheet::Word;

type Check = fn(&Shipments<'_>, &Rates) -> Option<Objection>;

pub(super) fn doubts(shipments: &Shipments<'_>, rates: &Rates) -> Vec<Diagnostic> {
    let (table, mapping) = (shipments.context.table, &shipments.cargo.mapping);
    let volume = mapping.measure.is_volume().then(|| mapping.sizes.column());
    let weight = mapping.weights.map(|weights| weights.figure.column());
    let checks: [(&str, Option<Column<'_>>, Code, Check); 5] = [
        ("departure", shipments.departures.column, Code::UnsureDepartures, no_day_of_leaving),
        ("quantity", mapping.counting.column(), Code::PieceOrRow, |it, _| counts::objection(it)),
        ("volume", volume, Code::MissingSizes, no_volumes),
        ("volume", volume, Code::UnlikelyCargo, |it, _| physics::sides_against_volume(it)),
        ("weight", weight, Code::MissingSizes, net_weights),
    ];
    let doubt = |(role, column, code, check): (&str, Option<Column<'_>>, Code, Check)| {
        if column.map_or(table.is_told(role), Column::is_given) {
            return None;
        }
        Some(check(shipments, rates)?.doubt(code, table, role, column))
    };
    checks.into_iter().filter_map(doubt).collect()
}

fn no_day_of_leaving(shipments: &Shipments<'_>, _: &Rates) -> Option<Objection> {
    if shipments.departures.are_open_orders {
        return None;
    }
    let Some(column) = shipments.departures.column else {
        let what = if shipments.context.table.parts.len() == 1 {
            "all of it"
        } else {
            "each file or sheet"
        };
        return Some(
            format!("No column says when the cargo left, so {what} is taken as one departure.")
                .into(),
        );
    };
    let message = format!("There is no date of departure, so {:?} stands for it.", column.name());
    (column.phrase().has(Word::Order | Word::Arrival) && !column.is_named())
        .then(|| Objection { setting: Some("group_by"), ..message.into() })
}

fn no_volumes(shipments: &Shipments<'_>, rates: &Rates) -> Option<Objection> {
    let (mapping, table) = (&shipments.cargo.mapping, shipments.context.table);
    let is_floor_stated = !mapping.floors.units.is_empty()
        && FloorUnit::ALL.into_iter().any(|it| rates.state_floor(it));
    let (message, key) = match () {
        _ if mapping.measure.is_volume() => return None,
        _ if mapping.measure.floor().is_some() && table.role("weight").is_some() => {
            ("The rates have no payloads, so the shipments' weights are not used.", "rates_column")
        }
        // A haulier's pallets fill the floor long before the volume.
        _ if is_floor_stated && !Sizes::has_volumes(table) => return None,
        _ if rates.has_volumes() => (
            "The shipments have no volumes, so light cargo may need more room than is booked.",
            "shipments_column",
        ),
        _ if Sizes::has_volumes(table) => {
            ("The rates have no volumes, so those of the shipments are not used.", "rates_column")
        }
        _ if shipments.context.settings.split.is_some() => {
            ("Pieces are divided by volume, so nothing is divided here.", "split_oversize")
        }
        _ => return None,
    };
    Some(Objection { setting: Some(key), ..message.to_owned().into() })
}

fn net_weights(shipments: &Shipments<'_>, _: &Rates) -> Option<Objection> {
    let weights = shipments.cargo.mapping.weights.filter(|weights| weights.could_bind)?;
    let message = "Only net weights are given, and the packing adds to them.".to_owned();
    weights.figure.column().phrase().has(Word::Net).then(|| message.into())
}
