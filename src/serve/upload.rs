//! What a request brings: the files, which stay in memory, and the user's choices.
//!
//! It is a form with a field for each file, whose name is only ever a label, and with the field
//! `choices`, which has the keys and values of settings as JSON.

use axum::extract::multipart::{Field, MultipartError};
use axum::extract::{FromRequest, Multipart};
use axum::http::{StatusCode, header};
use serde_json::{Map, Value};

use super::controls::control;
use crate::error::{Error, Result};
use crate::experiment::{AnalysisSettings, SolverSettings};
use crate::formats::document;
use crate::limits::SHEET_BYTES;
use crate::planner::{Request, Settings, Source, Sources, Wording};

const MOST_SETTING_BYTES: usize = 1 << 20;
/// Two spreadsheets at their limit, and the settings.
pub(super) const MOST_BYTES: usize = 2 * SHEET_BYTES as usize + MOST_SETTING_BYTES;
/// The files and choices that only `load` takes.
const OF_LOADING: [&str; 3] = ["history", "departure", "every"];
/// Messages name a setting by its label, and leave its fixes to buttons.
const ON_THE_PAGE: Wording = Wording { name: label, setting: None, separator: "" };

/// Why a request is turned away.
pub(super) type HttpError = (StatusCode, String);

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
    pub(super) async fn receive(request: axum::extract::Request) -> Result<Self, HttpError> {
        let stated = request.headers().get(header::CONTENT_LENGTH);
        if stated.and_then(|length| length.to_str().ok()?.parse::<u64>().ok())
            > Some(MOST_BYTES as u64)
        {
            return Err(too_large("the upload", MOST_BYTES));
        }
        let form = Multipart::from_request(request, &()).await;
        let mut form = form.map_err(|fault| malformed(fault.body_text()))?;
        let mut upload = Self::default();
        while let Some(field) = form.next_field().await.map_err(broken)? {
            upload.take(field).await?;
        }
        match upload.choices.keys().find(|key| control(key).is_none()) {
            Some(key) => Err(malformed(format!("the page cannot set {key:?}"))),
            None => Ok(upload),
        }
    }

    async fn take(&mut self, field: Field<'_>) -> Result<(), HttpError> {
        let kind = field.name().unwrap_or_default().to_owned();
        if kind == "choices" {
            let choices = serde_json::from_slice(&bytes(field, MOST_SETTING_BYTES).await?);
            self.choices = choices.map_err(|error| malformed(format!("choices: {error}")))?;
            self.is_for_loading = self.choices.remove("job").is_some_and(|job| job == "load");
            // A what-if's booking is dropped with every change, and a week's is not.
            let booked = self.choices.remove("booked").filter(|_| self.is_for_loading);
            self.choices.extend(booked.map(|booked| ("book".to_owned(), booked)));
            return Ok(());
        }
        // A browser escapes the quotation marks in a file's name.
        let name = field.file_name().unwrap_or(&kind).replace("%22", "\"");
        let source = async |field| {
            bytes(field, SHEET_BYTES as usize).await.map(|it| Source::bytes(&name, it))
        };
        match kind.as_str() {
            "shipments" => self.sources.shipments.push(source(field).await?),
            "rates" => self.sources.rates = Some(source(field).await?),
            "carriers" => self.sources.carriers.push(source(field).await?),
            "contracts" => self.sources.contracts = Some(source(field).await?),
            "spot_index" => self.sources.spot_index = Some(source(field).await?),
            "history" => self.sources.history.push(source(field).await?),
            "settings" => {
                let text = String::from_utf8(bytes(field, MOST_SETTING_BYTES).await?);
                self.saved =
                    Some(text.map_err(|_| malformed(format!("{name} is no file of settings")))?);
            }
            _ => return Err(malformed(format!("there is no field {kind:?}"))),
        }
        self.names.push((kind, name));
        Ok(())
    }

    pub(super) fn request(&self) -> Result<Request> {
        let is_solvers = |(key, _): &(String, Value)| control(key).is_some_and(|it| it.of_solver);
        let (solver, planner): (Map<_, _>, Map<_, _>) =
            self.choices.clone().into_iter().partition(is_solvers);
        let solver: SolverSettings = document::from_value(solver.into()).map_err(labelled)?;
        let chosen: Settings = document::from_value(planner.into()).map_err(labelled)?;
        let saved = self.saved.as_deref().map(str::parse::<Settings>).transpose();
        let saved = saved.map_err(|error| error.in_file("the saved settings".as_ref()))?;
        let request = Request::new(saved.unwrap_or_default().with(&chosen)).wording(ON_THE_PAGE);
        Ok(request.options(solver.options()?).asking(&solver, AnalysisSettings::default()))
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
fn labelled(error: Error) -> Error {
    Error::input(error.cause()).at(label(error.place().unwrap_or_default()))
}

/// A field's contents. It is refused as soon as they pass `most`.
async fn bytes(mut field: Field<'_>, most: usize) -> Result<Vec<u8>, HttpError> {
    let mut bytes = Vec::new();
    while let Some(chunk) = field.chunk().await.map_err(broken)? {
        if bytes.len() + chunk.len() > most {
            return Err(too_large(field.name().unwrap_or_default(), most));
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

fn too_large(what: &str, most: usize) -> HttpError {
    (
        StatusCode::PAYLOAD_TOO_LARGE,
        format!("{what}: its size is past the limit of {} MiB", most >> 20),
    )
}

fn malformed(cause: String) -> HttpError {
    (StatusCode::BAD_REQUEST, cause)
}

fn broken(error: MultipartError) -> HttpError {
    (error.status(), error.body_text())
}
