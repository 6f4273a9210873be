//! A solve, as one response that lasts as long as the solve does.
//!
//! Each line of it is a JSON document: the `progress`, again and again, and then the `answer` or the
//! `errors`. So an answer can reach no other tab, and closing the tab stops its solve.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::extract::{Path, Request, State};
use axum::http::header;
use axum::response::IntoResponse;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;
use serde_json::{Value, json};
use tokio::sync::Semaphore;
use tokio::task::{JoinError, JoinHandle};

use super::Shared;
use super::locks::locked;
use super::receiving::HttpError;
use super::upload::{Upload, Waiting};
use crate::error::{Error, Result};
use crate::planner::workbook::Syntax;
use crate::planner::{self, Event, PlanError, Planning};
use crate::problem::Cancel;
use crate::report::{Brief, Page};

/// Each uses all the cores, so more would only slow them all. Further ones wait, and their time
/// limit starts with their turn.
const MOST_SOLVES: usize = 2;
/// Measured: for a workbook and CSV together, on their way to the page.
const MEMORY_PER_LINE_OF_LOADS: usize = 2000;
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
    progress: Arc<Progress>,
    work: JoinHandle<Result<Result<Value, PlanError>, JoinError>>,
    _waiting: Waiting,
}

#[derive(Default)]
struct Progress {
    /// When it got its turn.
    started: OnceLock<Instant>,
    lanes: Mutex<Vec<LaneProgress>>,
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
    let upload = Upload::receive(request, &shared).await?;
    let (id, cancel) = (shared.solves.next_id.fetch_add(1, Ordering::Relaxed), Cancel::new());
    locked(&shared.solves.switches).insert(id, cancel.clone());
    let (progress, waiting) = (Arc::<Progress>::default(), Waiting::default());
    let (server, own, abandoned) = (Arc::clone(&shared), Arc::clone(&progress), waiting.0.clone());
    let work = tokio::spawn(async move {
        let turn = Arc::clone(&server.solves.turns).acquire_owned().await;
        let work = move || {
            let _turn = turn;
            own.started.get_or_init(Instant::now);
            book(&upload, &server, [cancel, abandoned], own)
        };
        tokio::task::spawn_blocking(work).await
    });
    let solve = Solve { shared, id, progress, work, _waiting: waiting };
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
            let seconds = self.progress.started.get().map(|it| it.elapsed().as_secs_f64());
            let progress = json!({ "id": self.id, "seconds": seconds, "lanes": *locked(&self.progress.lanes) });
            return (json!({ "progress": progress }), Some(self));
        };
        match ended
            .flatten()
            .unwrap_or_else(|_| Err(Error::failure("stochpack failed on these files").into()))
        {
            Ok(answer) => (json!({ "answer": answer }), None),
            Err(error) => (json!({ "errors": error.diagnostics() }), None),
        }
    }
}

impl Drop for Solve {
    fn drop(&mut self) {
        self.work.abort();
        locked(&self.shared.solves.switches).remove(&self.id).iter().for_each(Cancel::cancel);
    }
}

/// `cancel` asks for the best answer so far, and `abandoned` for none.
fn book(
    upload: &Upload,
    server: &Shared,
    [cancel, abandoned]: [Cancel; 2],
    progress: Arc<Progress>,
) -> Result<Value, PlanError> {
    let mut request = upload
        .request(server, abandoned.clone())?
        .for_report(true)
        .on_event(move |event| follow(event, &mut locked(&progress.lanes)));
    // In a common pool of threads, one solve would wait for the other's long jobs.
    request.options = request.options.cancel(cancel).threads(rayon::current_num_threads());
    let job = if upload.is_for_loading { planner::load } else { planner::plan };
    let mut planning = job(&upload.sources, &request)?;
    request.check_awaited()?;
    let mut answer = answer(&planning, server, &abandoned)?;
    // Saved with the settings, a what-if's prices would hide next quarter's rates.
    let saved = upload.saved()?;
    planning.settings.contract_price = saved.contract_price;
    planning.settings.spot_price = saved.spot_price;
    answer["settings"] = planning.settings_file().into();
    answer["command"] = upload.command(server.of_the_command).into();
    Ok(answer)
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

fn answer(planning: &Planning, server: &Shared, abandoned: &Cancel) -> Result<Value> {
    let page = Page::of_planning(planning)?;
    let has_room = server.has_room_for(MEMORY_PER_LINE_OF_LOADS * planning.lines_of_loads());
    // Where the loads are too many for a workbook, the page offers only CSV.
    let loads = |syntax| {
        let is_wanted = has_room && planning.has_loads() && !abandoned.is_cancelled();
        is_wanted
            .then(|| planning.loads(syntax, abandoned))?
            .ok()
            .map(|it| BASE64_STANDARD.encode(it))
    };
    Ok(json!({
        "brief": Brief::new(planning),
        "diagnostics": planning.diagnostics(),
        "contents": page.contents()?,
        "report": page.document()?,
        "has_loads": planning.has_loads(),
        "loads_xlsx": loads(Syntax::Xlsx),
        "loads_csv": loads(Syntax::Csv),
        "left_behind": planning.left_behind(Syntax::Xlsx).ok().map(|it| BASE64_STANDARD.encode(it)),
    }))
}
