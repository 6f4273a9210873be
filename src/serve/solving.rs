//! A solve, as one response that lasts as long as the solve does.
//!
//! Each line of it is a JSON document: the `progress`, again and again, and then the `answer` or an
//! `error`. So an answer can reach no other tab, and closing the tab stops its solve.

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
use super::messages::{parts, parts_of_each};
use super::upload::{Refusal, Upload};
use crate::error::{Error, Result};
use crate::experiment::Outcome;
use crate::planner::loads::{self, Syntax};
use crate::planner::{self, Lane, News, Portfolio};
use crate::problem::{Cancel, Options};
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
    work: JoinHandle<Result<Value>>,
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
) -> Result<impl IntoResponse, Refusal> {
    let turn = Arc::clone(&shared.solves.turns).try_acquire_owned().map_err(|_| {
        let cause = format!("{MOST_SOLVES} other searches are running. Stop one, or wait for it.");
        (StatusCode::TOO_MANY_REQUESTS, cause)
    })?;
    let upload = Upload::receive(request).await?;
    let (id, cancel) = (shared.solves.next_id.fetch_add(1, Ordering::Relaxed), Cancel::new());
    locked(&shared.solves.switches).insert(id, cancel.clone());
    let (lanes, memory_limit) = (Arc::default(), shared.memory.clone());
    let progress = Arc::clone(&lanes);
    let work = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        book(&upload, |options| Options { memory_limit, ..options.cancel(cancel) }, progress)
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
        match ended.unwrap_or_else(|_| Err(Error::failure("stochpack failed on these files"))) {
            Ok(answer) => (json!({ "answer": answer }), None),
            Err(error) => (json!({ "error": parts(&error.to_string()) }), None),
        }
    }
}

impl Drop for Solve {
    fn drop(&mut self) {
        locked(&self.shared.solves.switches).remove(&self.id).iter().for_each(Cancel::cancel);
    }
}

/// What `plan --report` does. `limited` adds the server's own ways to stop.
fn book(
    upload: &Upload,
    limited: impl FnOnce(Options) -> Options,
    lanes: Arc<Mutex<Vec<LaneProgress>>>,
) -> Result<Value> {
    let (started, mut order) = (Instant::now(), upload.order()?);
    order.analysis.add_for_report();
    let options = &limited(order.timed_solver().options()?);
    let portfolio = planner::parse(&upload.files, &order.files, |_| {})?;
    let waiting = |lane: &Lane| LaneProgress { name: lane.name().to_owned(), ..Default::default() };
    *locked(&lanes) = portfolio.lanes.iter().map(waiting).collect();
    let request = planner::Request { order: &order, options, started, wants_proofs: false };
    let outcomes = planner::book(&portfolio, &request, move |index, news| {
        let lane = &mut locked(&lanes)[index];
        match news {
            News::Iteration(progress) => {
                (lane.cost, lane.gap) = (progress.point.incumbent, progress.gap())
            }
            News::Done => lane.is_done = true,
        }
    })?;
    answer(upload, &portfolio, &outcomes)
}

fn answer(upload: &Upload, portfolio: &Portfolio, outcomes: &[Outcome]) -> Result<Value> {
    let page = Page::of_portfolio(portfolio, outcomes)?;
    let has_loads = outcomes.iter().any(|outcome| outcome.solution.booking.is_some());
    // Where the loads are too many for a workbook, the page offers only CSV.
    let loads = |syntax| {
        let bytes = loads::render(syntax, portfolio, outcomes).ok().filter(|_| has_loads)?;
        Some(BASE64_STANDARD.encode(bytes))
    };
    Ok(json!({
        "brief": Brief::new(portfolio, outcomes),
        "doubts": parts_of_each(&portfolio.warnings),
        "contents": page.contents()?,
        "report": page.document()?,
        "loads_xlsx": loads(Syntax::Xlsx),
        "loads_csv": loads(Syntax::Csv),
        "command": upload.command(),
    }))
}

/// No holder of these locks can leave their contents half changed.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
