//! What speaks against the column that was chosen for a role, or against having none. It is a doubt
//! until the user names the column, or says that there is none.

use super::{Shipments, counts, physics};
use crate::planner::cargo::Sizes;
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::measure::Measure;
use crate::planner::rates::Rates;
use crate::planner::table::Column;
use crate::sheet::Word;

#[derive(Default)]
pub(super) struct Objection {
    pub message: String,
    pub row: Option<usize>,
    /// Tells it from other doubts of its code about the column.
    pub about: Option<&'static str>,
    /// The key of a setting that may help.
    pub setting: Option<&'static str>,
    /// A role whose column may be the one that misleads.
    pub spare_role: Option<&'static str>,
}

impl From<String> for Objection {
    fn from(message: String) -> Self {
        Self { message, ..Self::default() }
    }
}

type Check = fn(&Shipments<'_>, &Rates) -> Option<Objection>;

pub(super) fn doubts(shipments: &Shipments<'_>, rates: &Rates) -> Vec<Diagnostic> {
    let (table, mapping) = (shipments.context.table, &shipments.cargo.mapping);
    let volume = (mapping.measure != Measure::Weight).then(|| mapping.sizes.column());
    let weight = mapping.weights.map(|weights| weights.figure.column());
    let checks: [(&str, Option<Column<'_>>, Code, Check); 5] = [
        ("departure", shipments.departures.column, Code::UnsureDepartures, no_day_of_leaving),
        ("quantity", mapping.counting.column(), Code::PieceOrRow, |it, _| counts::objection(it)),
        ("volume", volume, Code::MissingSizes, weight_alone),
        ("volume", volume, Code::UnlikelyCargo, |it, _| physics::sides_against_volume(it)),
        ("weight", weight, Code::MissingSizes, net_weights),
    ];
    let doubt = |(role, column, code, check): (&str, Option<Column<'_>>, Code, Check)| {
        if column.map_or(table.is_told(role), Column::is_given) {
            return None;
        }
        let Objection { message, row, about, setting, spare_role } = check(shipments, rates)?;
        let name = column.map(|it| it.name().to_owned());
        let mut doubt =
            Diagnostic { column: name.clone(), setting, ..Diagnostic::warning(code, message) }
                .about(about);
        if let Some(row) = row {
            doubt = doubt.in_row(table, row);
        }
        if let Some((spare, its_column)) = spare_role.and_then(|it| Some((it, table.role(it)?))) {
            doubt = doubt.or_do_without(spare, its_column);
            doubt.has_all_readings = spare == role;
        }
        Some(doubt.or_confirm(|it| table.kind.set_column(it, role, &name.unwrap_or_default())))
    };
    checks.into_iter().filter_map(doubt).collect()
}

fn no_day_of_leaving(shipments: &Shipments<'_>, _: &Rates) -> Option<Objection> {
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

fn weight_alone(shipments: &Shipments<'_>, rates: &Rates) -> Option<Objection> {
    let (message, key) = match () {
        _ if shipments.cargo.mapping.measure != Measure::Weight => return None,
        _ if rates.has_volumes() => (
            "The shipments have no volumes, so light cargo may need more room than is booked.",
            "shipments_column",
        ),
        _ if Sizes::has_volumes(shipments.context.table) => {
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
