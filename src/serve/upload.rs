//! What a request brings: the files, which stay in memory, and the user's choices.
//!
//! It is a form with a field for each file, and with the field `choices`, which has the keys and values
//! of settings as JSON.

use serde_json::{Map, Value};

use super::Shared;
use super::controls::control;
use super::receiving::{HttpError, Received, malformed, receive};
use crate::error::Error;
use crate::experiment::{AnalysisSettings, SolverSettings};
use crate::formats::document;
use crate::planner::{PlanError, Request, Settings, Source, Sources, Wording};
use crate::problem::{Cancel, Stop};

/// The files and choices that only `load` takes.
const OF_LOADING: [&str; 3] = ["history", "departure", "every"];
/// Messages name a setting by its label, and leave its fixes to buttons.
const ON_THE_PAGE: Wording = Wording { name: label, setting: None, separator: "" };
/// A week's booking has a field of its own.
const WHEN_LOADING: Wording =
    Wording { name: |key| label(if key == "book" { "booked" } else { key }), ..ON_THE_PAGE };
/// The two settings of caution, which count only together.
const OF_CAUTION: [&str; 2] = ["cvar_level", "cvar_weight"];

/// It lives as long as a request's client waits. Its end stops the work.
#[derive(Default)]
pub(super) struct Waiting(pub Cancel);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[derive(Default)]
pub(super) struct Upload {
    pub sources: Sources,
    /// Whether the shipments are the open orders for the next departure, and not a history.
    pub is_for_loading: bool,
    /// The text of a file of saved settings.
    saved: Option<String>,
    choices: Map<String, Value>,
    /// Pairs of a field and its file's name.
    names: Vec<(String, String)>,
}

impl Upload {
    pub(super) async fn receive(
        request: axum::extract::Request,
        server: &Shared,
    ) -> Result<Self, HttpError> {
        let mut upload = Self::default();
        let fields = receive(request, |bytes| server.has_room_for(bytes)).await?;
        fields.into_iter().try_for_each(|field| upload.take(field))?;
        if let Some(key) = upload.choices.keys().find(|key| control(key).is_none()) {
            return Err(malformed(format!("the page cannot set {key:?}")));
        }
        server.kept_files.share(upload.sources.all_mut());
        Ok(upload)
    }

    fn take(&mut self, Received { field, name, bytes }: Received) -> Result<(), HttpError> {
        let source = |bytes| Source::bytes(&name, bytes);
        match field.as_str() {
            "choices" => return self.take_choices(&bytes),
            "shipments" => self.sources.shipments.push(source(bytes)),
            "rates" => self.sources.rates = Some(source(bytes)),
            "carriers" => self.sources.carriers.push(source(bytes)),
            "contracts" => self.sources.contracts = Some(source(bytes)),
            "spot_index" => self.sources.spot_index = Some(source(bytes)),
            "history" => self.sources.history.push(source(bytes)),
            "settings" => {
                let no_text = |_| malformed(format!("{name} is no file of settings"));
                self.saved = Some(String::from_utf8(bytes).map_err(no_text)?);
            }
            _ => return Err(malformed(format!("there is no field {field:?}"))),
        }
        self.names.push((field, name));
        Ok(())
    }

    fn take_choices(&mut self, json: &[u8]) -> Result<(), HttpError> {
        let choices = serde_json::from_slice(json);
        self.choices = choices.map_err(|error| malformed(format!("choices: {error}")))?;
        self.is_for_loading = self.choices.remove("job").is_some_and(|job| job == "load");
        // A what-if's booking is dropped with every change, and a week's is not.
        let booked = self.choices.remove("booked").filter(|_| self.is_for_loading);
        self.choices.extend(booked.map(|booked| ("book".to_owned(), booked)));
        Ok(())
    }

    /// The saved settings, or none.
    pub(super) fn saved(&self) -> Result<Settings, Error> {
        let saved = self.saved.as_deref().map(str::parse::<Settings>).transpose();
        Ok(saved.map_err(|error| error.in_file("the saved settings".as_ref()))?.unwrap_or_default())
    }

    /// Its work ends, without an answer, once `abandoned` is on.
    pub(super) fn request(&self, server: &Shared, abandoned: Cancel) -> Result<Request, PlanError> {
        let is_solvers = |(key, _): &(String, Value)| control(key).is_some_and(|it| it.of_solver);
        let (solver, planner): (Map<_, _>, Map<_, _>) =
            self.choices.clone().into_iter().partition(is_solvers);
        if let [lacking] =
            Vec::from_iter(OF_CAUTION.into_iter().filter(|&it| !solver.contains_key(it)))[..]
        {
            let cause = "choose this too, since caution needs both of its settings";
            return Err(PlanError::of_setting(lacking, cause).worded(ON_THE_PAGE));
        }
        let solver: SolverSettings = document::from_value(solver.into()).map_err(labelled)?;
        let chosen: Settings = document::from_value(planner.into()).map_err(labelled)?;
        let mut options = solver.options().map_err(labelled)?;
        options.memory_limit.clone_from(&server.memory);
        let mut request = Request::new(self.saved()?.with(&chosen))
            .wording(if self.is_for_loading { WHEN_LOADING } else { ON_THE_PAGE });
        request.reading_stop = Stop::new(None, abandoned).within(server.memory.clone());
        Ok(request.options(options).asking(&solver, AnalysisSettings::default()))
    }

    /// The command that does the same, in the folder with the files.
    pub(super) fn command(&self, wording: Wording) -> String {
        let files =
            self.names.iter().map(|(kind, name)| (kind.as_str(), Value::from(name.as_str())));
        let choices = self.choices.iter().map(|(key, value)| (key.as_str(), value.clone()));
        let (job, outputs): (_, &[_]) = match self.is_for_loading {
            true => (
                "load",
                &[("report", "list.html"), ("loads", "loads.xlsx"), ("left_behind", "left.xlsx")],
            ),
            false => ("plan", &[("report", "plan.html"), ("loads", "loads.xlsx")]),
        };
        let outputs = outputs.iter().map(|&(key, name)| (key, self.free_name(name).into()));
        let applies = |(key, _): &(&str, Value)| self.is_for_loading || !OF_LOADING.contains(key);
        let all = files.chain(choices).chain(outputs).filter(applies);
        let words: Vec<String> =
            all.filter_map(|(key, value)| Some(wording.setting?(key, &value))).collect();
        format!("stochpack {job} {}", words.join(wording.separator))
    }

    /// A name for an output that no input has.
    fn free_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.names.iter().any(|(_, input)| input.eq_ignore_ascii_case(&name)) {
            name.insert_str(0, "new-");
        }
        name
    }
}

fn label(key: &str) -> String {
    control(key).map_or(key, |control| &control.label).to_owned()
}

/// With the page's word for the setting that is at fault.
fn labelled(error: Error) -> PlanError {
    // An entry of a table has its own name after the table's.
    match error.place().and_then(|place| control(place.split(['.', '[']).next()?)) {
        Some(control) => {
            // The field shows what was typed, and the parser's word for it would only puzzle.
            let cause = error.cause();
            let expected = &cause[cause.rfind("expected ").unwrap_or(0)..];
            let hint = if expected == "expected a number" { ", such as 2500.5" } else { "" };
            PlanError::of_setting(&control.key, format!("{expected}{hint}")).worded(ON_THE_PAGE)
        }
        None => error.into(),
    }
}
