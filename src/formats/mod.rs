//! The files of instances, tenders, results and proofs, and the reading and writing that all files share.

pub(crate) mod award_file;
mod digits;
pub(crate) mod document;
mod fields;
mod instance_file;
mod loading_entry;
#[cfg(feature = "cli")]
pub(crate) mod output;
mod plain;
mod proof_file;
pub(crate) mod result_file;
pub(crate) mod tender_file;
pub(crate) mod text;
pub(crate) mod toml_tree;
mod vbp;

/// The newest version of the instance, config, result and sweep formats.
pub(crate) const FORMAT: u32 = 1;
