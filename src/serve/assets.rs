//! The page's own files, which are all inside the binary.

use std::sync::Arc;

use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use include_dir::{Dir, include_dir};

use super::Shared;
use crate::report::Page;

static PAGE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/templates/page");
const INDEX: &str = include_str!("../../templates/page.html");
const EXAMPLES: [(&str, &str); 4] = [
    ("synthetic-export.csv", include_str!("../../instances/planner/synthetic-export.csv")),
    ("synthetic-tariff.csv", include_str!("../../instances/planner/synthetic-tariff.csv")),
    ("open-orders.csv", include_str!("../../instances/planner/open-orders.csv")),
    ("synthetic-rates.csv", include_str!("../../instances/planner/synthetic-rates.csv")),
];

pub(super) async fn index(State(shared): State<Arc<Shared>>) -> Html<String> {
    shared.launcher.remove_file();
    Html(INDEX.replace("TOKEN", &shared.pass.token))
}

pub(super) async fn file(Path((_token, name)): Path<(String, String)>) -> Response {
    let text = match name.as_str() {
        "report.css" => Some(Page::STYLE),
        "loads.js" => Some(Page::SCRIPT),
        name if let Some((_, text)) = EXAMPLES.into_iter().find(|it| it.0 == name) => Some(text),
        _ => PAGE.get_file(&name).and_then(|file| file.contents_utf8()),
    };
    let kind = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    text.map(|text| ([(header::CONTENT_TYPE, kind)], text))
        .ok_or(StatusCode::NOT_FOUND)
        .into_response()
}
