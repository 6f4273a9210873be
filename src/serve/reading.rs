//! What is understood of an upload.

use std::sync::Arc;

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use serde::Serialize;

use super::Shared;
use super::messages::{Part, parts, parts_of_each};
use super::upload::{Refusal, Upload};
use crate::planner::{self, History, Order, Settings};
use crate::report::Intake;
use crate::sheet::Glance;

#[derive(Default, Serialize)]
pub(super) struct Understanding {
    /// Those that could be opened.
    tables: Vec<Glance>,
    /// What stops a booking. If nothing does, there is an intake.
    error: Option<Vec<Part>>,
    intake: Option<Intake>,
    notices: Vec<Vec<Part>>,
    doubts: Vec<Vec<Part>>,
}

pub(super) async fn read(
    State(shared): State<Arc<Shared>>,
    request: Request,
) -> Result<Json<Understanding>, Refusal> {
    let turn = Arc::clone(&shared.readings).acquire_owned().await;
    let upload = Upload::receive(request).await?;
    let work = tokio::task::spawn_blocking(move || {
        // The turn lasts as long as the work, even if the tab is closed.
        let _turn = turn;
        understand(&upload)
    });
    let failed = |_| (StatusCode::INTERNAL_SERVER_ERROR, "stochpack failed on these files".into());
    work.await.map(Json).map_err(failed)
}

fn understand(upload: &Upload) -> Understanding {
    let mut tables = Vec::new();
    let portfolio = upload.order().and_then(|order| {
        planner::parse(&upload.files, &order.files, |table| tables.push(table.glance()))
    });
    match portfolio {
        Ok(portfolio) => {
            tables.iter_mut().for_each(|table| add_uses(table, &portfolio.lanes[0].history));
            let intake = Intake::new(&portfolio);
            let [notices, doubts] =
                [&intake.notices, &portfolio.warnings].map(|all| parts_of_each(all));
            Understanding { tables, error: None, intake: Some(intake), notices, doubts }
        }
        Err(error) => {
            let way_on =
                if can_skip(upload) { "\n--skip-bad-rows goes on without that cargo." } else { "" };
            Understanding {
                tables,
                error: Some(parts(&format!("{error}{way_on}"))),
                ..Understanding::default()
            }
        }
    }
}

/// Whether only some rows of the shipments are at fault.
fn can_skip(upload: &Upload) -> bool {
    let skipping = |order: Order| Settings { skip_bad_rows: true, ..order.files };
    upload
        .order()
        .map(skipping)
        .is_ok_and(|settings| planner::parse(&upload.files, &settings, |_| {}).is_ok())
}

/// Some columns get their use only as they are read: lanes, surcharges, the prices of one type.
fn add_uses(table: &mut Glance, history: &History) {
    let readings = match table.kind {
        "shipments" => std::slice::from_ref(&history.shipments),
        "rates" => std::slice::from_ref(&history.rates),
        _ => &history.carriers,
    };
    for (role, headings) in readings.iter().flat_map(|reading| &reading.columns) {
        for column in table.columns.iter_mut().filter(|column| headings.contains(&column.heading)) {
            column.role.get_or_insert(role);
        }
    }
}
