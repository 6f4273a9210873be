//! What is understood of an upload.

use std::sync::Arc;

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use serde::Serialize;
use serde_json::{Map, Value};

use super::Shared;
use super::controls::control;
use super::receiving::HttpError;
use super::upload::{Upload, Waiting};
use crate::planner::{self, Diagnostic, History, Preview, TableKind};
use crate::problem::Cancel;
use crate::report::Intake;

#[derive(Serialize)]
pub(super) struct Understanding {
    /// Those that could be opened.
    tables: Vec<Preview>,
    /// Unless an error stops the booking.
    intake: Option<Intake>,
    diagnostics: Vec<Diagnostic>,
    /// What the file of saved settings sets, which the page must show too.
    saved: Map<String, Value>,
}

pub(super) async fn read(
    State(shared): State<Arc<Shared>>,
    request: Request,
) -> Result<Json<Understanding>, HttpError> {
    let upload = Upload::receive(request, &shared).await?;
    let turn = Arc::clone(&shared.readings).acquire_owned().await;
    let waiting = Waiting::default();
    let abandoned = waiting.0.clone();
    let work = tokio::task::spawn_blocking(move || {
        // The turn lasts as long as the work, even if the tab is closed.
        let _turn = turn;
        understand(&upload, &shared, abandoned)
    });
    let failed = |_| (StatusCode::INTERNAL_SERVER_ERROR, "stochpack failed on these files".into());
    work.await.map(Json).map_err(failed)
}

fn understand(upload: &Upload, server: &Shared, abandoned: Cancel) -> Understanding {
    let (mut tables, understood) = match upload.request(server, abandoned) {
        Ok(request) => planner::preview(&upload.sources, &request, upload.is_for_loading),
        Err(error) => (Vec::new(), Err(error)),
    };
    let mut saved = upload.saved().unwrap_or_default().entries();
    saved.retain(|key, _| control(key).is_some());
    match understood {
        Ok(portfolio) => {
            tables.iter_mut().for_each(|table| add_uses(table, &portfolio.lanes[0].history));
            let intake = Some(Intake::new(&portfolio));
            Understanding { tables, intake, diagnostics: portfolio.diagnostics, saved }
        }
        Err(error) => {
            Understanding { tables, intake: None, diagnostics: error.diagnostics().to_vec(), saved }
        }
    }
}

/// Some columns get their use only as they are read: lanes, surcharges, the prices of one type.
fn add_uses(table: &mut Preview, history: &History) {
    let readings = match table.kind {
        TableKind::Shipments => std::slice::from_ref(&history.shipments),
        TableKind::Rates => std::slice::from_ref(&history.rates),
        TableKind::Carriers => &history.carriers,
        TableKind::Contracts | TableKind::SpotIndex => &[],
    };
    for (role, names) in readings.iter().flat_map(|reading| &reading.columns) {
        for column in table.columns.iter_mut().filter(|column| names.contains(&column.name)) {
            column.role.get_or_insert(role);
        }
    }
}
