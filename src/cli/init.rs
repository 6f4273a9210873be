//! `stochpack init`

use std::path::{Path, PathBuf};

use clap::Args;
use include_dir::{Dir, include_dir};

use super::{Exit, Session};
use crate::error::{Error, Result};
use crate::formats::output;

static FOLDERS: [(&str, Dir<'_>); 3] = [
    ("configs", include_dir!("$CARGO_MANIFEST_DIR/configs")),
    ("instances", include_dir!("$CARGO_MANIFEST_DIR/instances")),
    ("slurm", include_dir!("$CARGO_MANIFEST_DIR/slurm")),
];

pub(super) const ABOUT: &str =
    "Write the paper's configs, the examples and the Slurm script into a folder";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(
    after_help = "Example:\n  stochpack init study && cd study && stochpack --config configs/sp1_a05_s25.toml"
)]
pub(super) struct Command {
    /// The folder; a file in it that differs from ours is never replaced
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let mut files = Vec::new();
        FOLDERS
            .iter()
            .for_each(|(name, folder)| collect(folder, &self.folder.join(name), &mut files));
        let is_changed = |(path, ours): &&(PathBuf, &[u8])| {
            std::fs::read(path).is_ok_and(|theirs| theirs != *ours)
        };
        if let Some((path, _)) = files.iter().find(is_changed) {
            return Err(
                Error::input("exists with other contents, so nothing was written").in_file(path)
            );
        }
        files.iter().try_for_each(|(path, contents)| output::write(path, contents))?;
        session.print_files(&FOLDERS.each_ref().map(|(name, _)| self.folder.join(name)))
    }
}

fn collect(folder: &'static Dir<'_>, target: &Path, files: &mut Vec<(PathBuf, &'static [u8])>) {
    files.extend(folder.files().map(|file| (target.join(file.path()), file.contents())));
    folder.dirs().for_each(|inner| collect(inner, target, files));
}
