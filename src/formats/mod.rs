//! The files of instances, results and proofs, and the reading and writing that all files share.

mod digits;
pub(crate) mod document;
mod fields;
mod instance_file;
#[cfg(feature = "cli")]
pub(crate) mod output;
mod plain;
mod proof_file;
pub(crate) mod result_file;
pub(crate) mod text;
pub(crate) mod toml_tree;
mod vbp;

/// The newest version of the instance, config, result and sweep formats.
pub(crate) const FORMAT: u32 = 1;
