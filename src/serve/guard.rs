//! Who may ask, and what a browser may do with the answer.
//!
//! Other programs on this computer lack the token. Other web sites lack it too, and also show in the
//! Origin or, if they have pointed their own name at this computer, in the Host.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use subtle::ConstantTimeEq;

use super::Shared;
use crate::error::{Error, Result};

const TOKEN_BYTES: usize = 24;
/// A browser leaves this port out of the Host and the Origin.
const USUAL_PORT: u16 = 80;

const HEADERS: [(&str, &str); 6] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("cache-control", "no-store"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
];

/// What a request must show.
pub(super) struct Pass {
    pub token: String,
    hosts: [String; 2],
}

impl Pass {
    pub(super) fn new(port: u16) -> Result<Self> {
        let mut random = [0; TOKEN_BYTES];
        getrandom::fill(&mut random)
            .map_err(|error| Error::failure(format!("cannot make a token: {error}")))?;
        let token = random.iter().map(|byte| format!("{byte:02x}")).collect();
        let port = if port == USUAL_PORT { String::new() } else { format!(":{port}") };
        Ok(Self { token, hosts: ["127.0.0.1", "localhost"].map(|name| format!("{name}{port}")) })
    }

    pub(super) fn url(&self) -> String {
        format!("http://{}/?token={}", self.hosts[0], self.token)
    }

    fn refusal(&self, request: &Request) -> Option<&'static str> {
        let all = |name: HeaderName| request.headers().get_all(name).into_iter();
        let is_named = |own: &&String| all(header::HOST).eq([own.as_str()]);
        let Some(host) = self.hosts.iter().find(is_named) else {
            return Some("This page answers only at the address that stochpack printed.");
        };
        if all(header::ORIGIN).any(|origin| *origin != format!("http://{host}")) {
            return Some("This page takes no requests from other pages.");
        }
        let is_right = token_of(request).as_bytes().ct_eq(self.token.as_bytes());
        (!bool::from(is_right))
            .then_some("Open the whole address that stochpack printed. It is new at each start.")
    }
}

/// The page has it in its query. All else has it as a folder, which a script's imports inherit.
fn token_of(request: &Request) -> &str {
    let uri = request.uri();
    match uri.path() {
        "/" => uri.query().and_then(|query| query.strip_prefix("token=")),
        path => path.split('/').nth(1),
    }
    .unwrap_or_default()
}

pub(super) async fn admit(
    State(shared): State<Arc<Shared>>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match shared.pass.refusal(&request) {
        Some(reason) => (StatusCode::FORBIDDEN, reason).into_response(),
        None => next.run(request).await,
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
