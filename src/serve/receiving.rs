//! Taking in the fields of a form, within the limits on size, memory and time.

use std::time::Duration;

use axum::extract::multipart::MultipartError;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};

use crate::limits::SHEET_BYTES;

const MOST_SETTING_BYTES: usize = 1 << 20;
/// Two spreadsheets at their limit, and the settings.
pub(super) const MOST_BYTES: usize = 2 * SHEET_BYTES as usize + MOST_SETTING_BYTES;
/// The client is on this computer, so one that sends nothing for so long has stalled.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// Why a request is turned away.
pub(super) type HttpError = (StatusCode, String);

pub(super) struct Received {
    pub field: String,
    /// Of a file. It is only ever a label.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// `has_room_for` is asked before so many more bytes are taken.
pub(super) async fn receive(
    request: Request,
    has_room_for: impl Fn(usize) -> bool,
) -> Result<Vec<Received>, HttpError> {
    let stated = request.headers().get(header::CONTENT_LENGTH);
    let stated = stated.and_then(|length| length.to_str().ok()?.parse().ok()).unwrap_or(0);
    if stated > MOST_BYTES {
        return Err(too_large("the upload", MOST_BYTES));
    }
    let form = Multipart::from_request(request, &()).await;
    let mut form = form.map_err(|fault| malformed(fault.body_text()))?;
    let fields = match has_room_for(stated) {
        true => fields(&mut form, has_room_for).await,
        false => Err(past_the_memory_limit()),
    };
    if fields.is_err() {
        // A browser that is cut off while it sends never shows the reason.
        tokio::spawn(async move { while let Ok(Some(_)) = skip_a_field(&mut form).await {} });
    }
    fields
}

async fn fields(
    form: &mut Multipart,
    has_room_for: impl Fn(usize) -> bool,
) -> Result<Vec<Received>, HttpError> {
    let mut all = Vec::new();
    while let Some(mut part) = unless_stalled(form.next_field()).await? {
        let field = part.name().unwrap_or_default().to_owned();
        // A browser escapes the quotation marks in a file's name.
        let name = part.file_name().unwrap_or(&field).replace("%22", "\"");
        let is_of_settings = ["choices", "settings"].contains(&field.as_str());
        let most = if is_of_settings { MOST_SETTING_BYTES } else { SHEET_BYTES as usize };
        let mut bytes = Vec::new();
        while let Some(chunk) = unless_stalled(part.chunk()).await? {
            if bytes.len() + chunk.len() > most {
                return Err(too_large(&field, most));
            } else if !has_room_for(chunk.len()) {
                return Err(past_the_memory_limit());
            }
            bytes.extend_from_slice(&chunk);
        }
        all.push(Received { field, name, bytes });
    }
    Ok(all)
}

async fn skip_a_field(form: &mut Multipart) -> Result<Option<()>, HttpError> {
    let Some(mut part) = unless_stalled(form.next_field()).await? else {
        return Ok(None);
    };
    while unless_stalled(part.chunk()).await?.is_some() {}
    Ok(Some(()))
}

async fn unless_stalled<T>(
    step: impl Future<Output = Result<T, MultipartError>>,
) -> Result<T, HttpError> {
    let stalled = |_| (StatusCode::REQUEST_TIMEOUT, "the upload has stalled".to_owned());
    let outcome = tokio::time::timeout(LONGEST_PAUSE, step).await.map_err(stalled)?;
    outcome.map_err(|error| (error.status(), error.body_text()))
}

fn too_large(what: &str, most: usize) -> HttpError {
    let cause = format!("{what}: its size is past the limit of {} MiB", most >> 20);
    (StatusCode::PAYLOAD_TOO_LARGE, cause)
}

fn past_the_memory_limit() -> HttpError {
    let cause = "These files are too large for the memory limit that stochpack was started with.";
    (StatusCode::PAYLOAD_TOO_LARGE, cause.to_owned())
}

pub(super) fn malformed(cause: String) -> HttpError {
    (StatusCode::BAD_REQUEST, cause)
}
