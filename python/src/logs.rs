//! The library's logs, for the logger "stochpack". The solver's threads never take the GIL, so their
//! lines wait here for a thread that has it.

use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, Once, PoisonError};

use pyo3::prelude::*;
use tracing::field::Field;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::Layer;
use tracing_subscriber::layer::{Context, SubscriberExt};

/// The levels of Python's `logging`.
const DEBUG: u8 = 10;
const INFO: u8 = 20;
const WARNING: u8 = 30;

static WAITING: Mutex<Vec<(u8, String)>> = Mutex::new(Vec::new());
static WANTS_DEBUG: AtomicBool = AtomicBool::new(false);

struct Collector;

impl<S: Subscriber> Layer<S> for Collector {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let level = match *event.metadata().level() {
            Level::ERROR | Level::WARN => WARNING,
            Level::INFO => INFO,
            _ if WANTS_DEBUG.load(Ordering::Relaxed) => DEBUG,
            _ => return,
        };
        let mut words = Vec::new();
        event.record(&mut |field: &Field, value: &dyn Debug| {
            words.push(match field.name() {
                "message" => format!("{value:?}"),
                name => format!("{name}={value:?}"),
            });
        });
        WAITING.lock().unwrap_or_else(PoisonError::into_inner).push((level, words.join(" ")));
    }
}

pub(crate) fn logger(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    py.import("logging")?.call_method1("getLogger", ("stochpack",))
}

/// It starts only with the first call, since the command has logs of its own.
pub(crate) fn listen(py: Python<'_>) -> PyResult<()> {
    static START: Once = Once::new();
    START.call_once(|| {
        _ = tracing::subscriber::set_global_default(tracing_subscriber::registry().with(Collector));
    });
    let wants_debug = logger(py)?.call_method1("isEnabledFor", (DEBUG,))?.is_truthy()?;
    WANTS_DEBUG.store(wants_debug, Ordering::Relaxed);
    Ok(())
}

pub(crate) fn pass_on(py: Python<'_>) -> PyResult<()> {
    let lines = std::mem::take(&mut *WAITING.lock().unwrap_or_else(PoisonError::into_inner));
    for (level, line) in lines {
        logger(py)?.call_method1("log", (level, "%s", line))?;
    }
    Ok(())
}
