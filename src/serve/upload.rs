//! What a request brings: the files, which stay in memory, and the flags.
//!
//! It is a form with the field `flags`, a list in JSON, and a field for each file. A file's name is
//! the value of its flag, and only ever a label.

use axum::extract::multipart::{Field, MultipartError};
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};

use super::controls::{Kind, control};
use crate::error::Result;
use crate::experiment::flags::{self, Flag};
use crate::limits::SHEET_BYTES;
use crate::planner::{Files, Order};
use crate::sheet::shell_word;

const MOST_FLAG_BYTES: usize = 1 << 20;
/// Two spreadsheets at their limit, and the flags.
pub(super) const MOST_BYTES: usize = 2 * SHEET_BYTES as usize + MOST_FLAG_BYTES;

/// Why a request is turned away.
pub(super) type Refusal = (StatusCode, String);

#[derive(Default)]
pub(super) struct Upload {
    pub files: Files,
    flags: Vec<Flag>,
}

impl Upload {
    pub(super) async fn receive(request: Request) -> Result<Self, Refusal> {
        let stated = request.headers().get(header::CONTENT_LENGTH);
        if stated.and_then(|length| length.to_str().ok()?.parse::<u64>().ok())
            > Some(MOST_BYTES as u64)
        {
            return Err(too_large("the upload", MOST_BYTES));
        }
        let form = Multipart::from_request(request, &()).await;
        let (mut form, mut upload) =
            (form.map_err(|fault| malformed(fault.body_text()))?, Self::default());
        let (files, sheet) = (&mut upload.files, SHEET_BYTES as usize);
        while let Some(field) = form.next_field().await.map_err(broken)? {
            match field.name().unwrap_or_default() {
                "shipments" => files.shipments = bytes(field, sheet).await?,
                "rates" => files.rates = bytes(field, sheet).await?,
                "carriers" => files.carriers.push(bytes(field, sheet).await?),
                "flags" => {
                    let flags = serde_json::from_slice(&bytes(field, MOST_FLAG_BYTES).await?);
                    upload.flags = flags.map_err(|error| malformed(format!("flags: {error}")))?;
                }
                name => return Err(malformed(format!("there is no field {name:?}"))),
            }
        }
        upload.check().map(|()| upload)
    }

    fn check(&self) -> Result<(), Refusal> {
        if let Some(Flag { name, .. }) =
            self.flags.iter().find(|flag| control(&flag.name).is_none())
        {
            return Err(malformed(format!("the page cannot set {name:?}")));
        }
        if self.flags.iter().filter(|flag| flag.name == "carriers").count()
            != self.files.carriers.len()
        {
            return Err(malformed("each file of carriers needs its flag".to_owned()));
        }
        Ok(())
    }

    pub(super) fn order(&self) -> Result<Order> {
        flags::parse(&self.flags)
    }

    /// The command that does the same, in the folder with the files.
    pub(super) fn command(&self) -> String {
        let word = |Flag { name, value }: Flag| match value {
            Some(value) if value.starts_with('-') => format!("--{name}={}", shell_word(&value)),
            Some(value) => format!("--{name} {}", shell_word(&value)),
            None => format!("--{name}"),
        };
        let words: Vec<String> = flags::joined(&self.flags).into_iter().map(word).collect();
        let (report, loads) = (self.free_name("plan", "html"), self.free_name("loads", "xlsx"));
        format!("stochpack plan {} --report {report} --loads {loads}", words.join(" "))
    }

    /// A name for an output that no input has.
    fn free_name(&self, stem: &str, ending: &str) -> String {
        let is_file = |flag: &&Flag| control(&flag.name).is_some_and(|it| it.kind == Kind::File);
        let inputs = || self.flags.iter().filter(is_file).flat_map(|flag| &flag.value);
        let mut name = format!("{stem}.{ending}");
        while inputs().any(|input| input.eq_ignore_ascii_case(&name)) {
            name.insert_str(0, "new-");
        }
        name
    }
}

/// A field's contents. It is refused as soon as they pass `most`.
async fn bytes(mut field: Field<'_>, most: usize) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    while let Some(chunk) = field.chunk().await.map_err(broken)? {
        if bytes.len() + chunk.len() > most {
            return Err(too_large(field.name().unwrap_or_default(), most));
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

fn too_large(what: &str, most: usize) -> Refusal {
    (
        StatusCode::PAYLOAD_TOO_LARGE,
        format!("{what}: its size is past the limit of {} MiB", most >> 20),
    )
}

fn malformed(cause: String) -> Refusal {
    (StatusCode::BAD_REQUEST, cause)
}

fn broken(error: MultipartError) -> Refusal {
    (error.status(), error.body_text())
}
