//! What is understood of an upload.

use std::sync::Arc;

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use serde::Serialize;

use super::Shared;
use super::upload::{HttpError, Upload};
use crate::planner::{self, Diagnostic, History, Preview, TableKind};
use crate::report::Intake;

#[derive(Serialize)]
pub(super) struct Understanding {
    /// Those that could be opened.
    tables: Vec<Preview>,
    /// Unless an error stops the booking.
    intake: Option<Intake>,
    diagnostics: Vec<Diagnostic>,
}

pub(super) async fn read(
    State(shared): State<Arc<Shared>>,
    request: Request,
) -> Result<Json<Understanding>, HttpError> {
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
    let (mut tables, understood) = match upload.request() {
        Ok(request) => planner::preview(&upload.sources, &request, upload.is_for_loading),
        Err(error) => (Vec::new(), Err(error.into())),
    };
    match understood {
        Ok(portfolio) => {
            tables.iter_mut().for_each(|table| add_uses(table, &portfolio.lanes[0].history));
            let intake = Some(Intake::new(&portfolio));
            Understanding { tables, intake, diagnostics: portfolio.diagnostics }
        }
        Err(error) => {
            Understanding { tables, intake: None, diagnostics: error.diagnostics().to_vec() }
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
