//! The answer for a planner's spreadsheets.

use std::path::Path;
use std::sync::Arc;

use serde_json::Value;

use super::{Call, Iteration, Problem, settings};
use crate::error::Result;
use crate::planner::{
    self, Event, PlanError, Planning, Request, Settings, Sources, Wording, loads,
};
use crate::report::printable;

const AS_KEYWORDS: Wording = Wording { name: keyword, setting: Some(argument), separator: ", " };

pub struct Planned {
    pub planning: Planning,
}

impl Planned {
    /// `saved` is a file of settings, which those of the call override. It is `plan`, unless it `is_for_loading`.
    pub fn new(
        sources: &Sources,
        saved: Option<&Path>,
        is_for_loading: bool,
        call: &Call,
    ) -> Result<Self, PlanError> {
        let saved = saved.map(Settings::load).transpose()?.unwrap_or_default();
        let listener = Arc::clone(&call.listener);
        let request = Request::new(saved.with(&settings(&call.planner)?))
            .options(call.options()?)
            .asking(&call.solver()?, settings(&call.analysis)?)
            .for_report(call.is_for_report)
            .wording(AS_KEYWORDS)
            .on_event(move |event| {
                if let Event::Iteration { name, progress, .. } = event {
                    listener(Iteration::new(name, progress));
                }
            });
        let job = if is_for_loading { planner::load } else { planner::plan };
        let planning = job(sources, &request)?;
        planning.warnings().iter().for_each(|doubt| tracing::warn!("{}", printable(doubt)));
        Ok(Self { planning })
    }

    /// The header and the lines, as JSON.
    pub fn loads(&self) -> Result<String> {
        loads::to_json(&self.planning.portfolio, &self.planning.outcomes)
    }

    /// One for each lane.
    pub fn problems(&self) -> Vec<Problem> {
        self.planning.lanes().map(|lane| Problem::of(lane.instance.clone())).collect()
    }
}

/// Python reserves the word `from`.
fn keyword(key: &str) -> String {
    if key == "from" { "from_" } else { key }.to_owned()
}

/// But for a switch, the JSON of a setting is Python too.
fn argument(key: &str, value: &Value) -> String {
    let value = if value.is_boolean() { "True".to_owned() } else { value.to_string() };
    format!("{}={value}", keyword(key))
}
