//! A solve, as one response that lasts as long as the solve does.
//!
//! Each line of it is a JSON document: the `progress`, again and again, and then the `answer` or the
//! `errors`. So an answer can reach no other tab, and closing the tab stops its solve.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;
use serde_json::{Value, json};
use tokio::sync::Semaphore;
use tokio::task::JoinHandle;

use super::Shared;
use super::upload::{HttpError, Upload};
use crate::error::{Error, Result};
use crate::planner::workbook::Syntax;
use crate::planner::{self, Event, PlanError, Planning};
use crate::problem::Cancel;
use crate::report::{Brief, Page};

/// Each uses all the cores, so more would only slow them all.
const MOST_SOLVES: usize = 2;
const BETWEEN_PROGRESS_LINES: Duration = Duration::from_millis(200);

/// The solves that are running.
pub(super) struct Solves {
    turns: Arc<Semaphore>,
    next_id: AtomicU64,
    switches: Mutex<HashMap<u64, Cancel>>,
}

/// One of them. Dropping it stops the work.
struct Solve {
    shared: Arc<Shared>,
    id: u64,
    started: Instant,
    lanes: Arc<Mutex<Vec<LaneProgress>>>,
    work: JoinHandle<Result<Value, PlanError>>,
}

#[derive(Default, Serialize)]
struct LaneProgress {
    name: String,
    /// Of the best booking so far.
    cost: Option<f64>,
    gap: Option<f64>,
    is_done: bool,
}

impl Solves {
    pub(super) fn new() -> Self {
        let turns = Arc::new(Semaphore::new(MOST_SOLVES));
        Self { turns, next_id: AtomicU64::new(1), switches: Mutex::default() }
    }
}

pub(super) async fn solve(
    State(shared): State<Arc<Shared>>,
    request: Request,
) -> Result<impl IntoResponse, HttpError> {
    let turn = Arc::clone(&shared.solves.turns).try_acquire_owned().map_err(|_| {
        let cause = format!("{MOST_SOLVES} other searches are running. Stop one, or wait for it.");
        (StatusCode::TOO_MANY_REQUESTS, cause)
    })?;
    let upload = Upload::receive(request).await?;
    let (id, cancel) = (shared.solves.next_id.fetch_add(1, Ordering::Relaxed), Cancel::new());
    locked(&shared.solves.switches).insert(id, cancel.clone());
    let lanes = Arc::default();
    let (server, progress) = (Arc::clone(&shared), Arc::clone(&lanes));
    let work = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        book(&upload, &server, cancel, progress)
    });
    let solve = Solve { shared, id, started: Instant::now(), lanes, work };
    let lines = futures_util::stream::unfold(Some(solve), |solve| async {
        let (document, solve) = solve?.next_line().await;
        Some((Ok::<_, Infallible>(format!("{document}\n")), solve))
    });
    Ok(([(header::CONTENT_TYPE, "application/x-ndjson")], Body::from_stream(lines)))
}

pub(super) async fn stop(
    State(shared): State<Arc<Shared>>,
    Path((_token, id)): Path<(String, u64)>,
) {
    locked(&shared.solves.switches).get(&id).into_iter().for_each(Cancel::cancel);
}

impl Solve {
    /// With the solve, unless this is its last line.
    async fn next_line(mut self) -> (Value, Option<Self>) {
        let Ok(ended) = tokio::time::timeout(BETWEEN_PROGRESS_LINES, &mut self.work).await else {
            let seconds = self.started.elapsed().as_secs_f64();
            let progress =
                json!({ "id": self.id, "seconds": seconds, "lanes": *locked(&self.lanes) });
            return (json!({ "progress": progress }), Some(self));
        };
        match ended
            .unwrap_or_else(|_| Err(Error::failure("stochpack failed on these files").into()))
        {
            Ok(answer) => (json!({ "answer": answer }), None),
            Err(error) => (json!({ "errors": error.diagnostics() }), None),
        }
    }
}

impl Drop for Solve {
    fn drop(&mut self) {
        locked(&self.shared.solves.switches).remove(&self.id).iter().for_each(Cancel::cancel);
    }
}

fn book(
    upload: &Upload,
    server: &Shared,
    cancel: Cancel,
    lanes: Arc<Mutex<Vec<LaneProgress>>>,
) -> Result<Value, PlanError> {
    let mut request = upload
        .request()?
        .for_report(true)
        .on_event(move |event| follow(event, &mut locked(&lanes)));
    request.options = request.options.cancel(cancel);
    request.options.memory_limit.clone_from(&server.memory);
    let job = if upload.is_for_loading { planner::load } else { planner::plan };
    let planning = job(&upload.sources, &request)?;
    Ok(answer(&planning, &upload.command(server.of_the_command))?)
}

fn follow(event: Event<'_>, all: &mut Vec<LaneProgress>) {
    match event {
        Event::Read { lanes } => {
            *all = lanes
                .iter()
                .map(|&name| LaneProgress { name: name.into(), ..Default::default() })
                .collect();
        }
        Event::Iteration { lane, progress, .. } => {
            (all[lane].cost, all[lane].gap) = (progress.point.incumbent, progress.gap());
        }
        Event::Solved { lane } => all[lane].is_done = true,
    }
}

fn answer(planning: &Planning, command: &str) -> Result<Value> {
    let page = Page::of_planning(planning)?;
    // Where the loads are too many for a workbook, the page offers only CSV.
    let loads = |syntax| {
        let bytes = planning.loads(syntax).ok().filter(|_| planning.has_loads())?;
        Some(BASE64_STANDARD.encode(bytes))
    };
    Ok(json!({
        "brief": Brief::new(planning),
        "diagnostics": planning.diagnostics(),
        "contents": page.contents()?,
        "report": page.document()?,
        "loads_xlsx": loads(Syntax::Xlsx),
        "loads_csv": loads(Syntax::Csv),
        "left_behind": planning.left_behind(Syntax::Xlsx).ok().map(|it| BASE64_STANDARD.encode(it)),
        "settings": planning.settings_file(),
        "command": command,
    }))
}

/// No holder of these locks can leave their contents half changed.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
