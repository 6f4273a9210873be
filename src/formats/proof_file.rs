//! Proof files.

use std::path::Path;

use serde::Serialize;

use super::{document, text};
use crate::check::{Proof, TenderProof};
use crate::error::{Error, Result};
use crate::limits;

impl Proof {
    /// Reads a proof file. Nothing in it is trusted until it is checked.
    ///
    /// # Errors
    /// If the file is malformed, or too large.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        text::parse_file(path.as_ref(), limits::PROOF_BYTES, Self::from_json)
    }

    /// Parses the text of a proof file.
    ///
    /// # Errors
    /// As [`load`](Self::load).
    pub fn from_json(text: &str) -> Result<Self> {
        text::check_size(text.len() as u64, limits::PROOF_BYTES)?;
        document::parse(text, |proof: &Self| Some(proof.format), Ok)
    }

    /// The text of its file.
    ///
    /// # Errors
    /// If that would be too large to read again.
    pub fn to_json(&self) -> Result<String> {
        within_limit(self)
    }
}

impl TenderProof {
    /// As [`Proof::load`].
    ///
    /// # Errors
    /// If the file is malformed, or too large.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        text::parse_file(path.as_ref(), limits::PROOF_BYTES, Self::from_json)
    }

    /// As [`Proof::from_json`].
    ///
    /// # Errors
    /// As [`load`](Self::load).
    pub fn from_json(text: &str) -> Result<Self> {
        text::check_size(text.len() as u64, limits::PROOF_BYTES)?;
        document::parse(text, |proof: &Self| Some(proof.format), Ok)
    }

    /// As [`Proof::to_json`].
    ///
    /// # Errors
    /// If that would be too large to read again.
    pub fn to_json(&self) -> Result<String> {
        within_limit(self)
    }
}

fn within_limit(proof: &impl Serialize) -> Result<String> {
    let text = serde_json::to_string(proof).map_err(Error::failure)?;
    text::check_size(text.len() as u64, limits::PROOF_BYTES).map_err(Error::failure)?;
    Ok(text)
}
