//! Running the binary in a scratch folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn shipped(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

impl Folder {
    /// A folder with these files, as pairs of a name and a text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn copy_in(&self, path: &str, name: &str) {
        let source = PathBuf::from(shipped(path));
        for file in files_under(&source) {
            let copy = Path::new(name).join(file.strip_prefix(&source).unwrap());
            self.write(
                copy.to_str().unwrap().trim_end_matches(['/', '\\']),
                std::fs::read(file).unwrap(),
            );
        }
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stochpack"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("RUST_LOG");
        // As Git Bash does, so that suggested commands are quoted alike on every system.
        #[cfg(windows)]
        command.env("MSYSTEM", "MINGW64");
        // Tests that run in the background or under `nohup` would hand these on as ignored.
        #[cfg(unix)]
        crate::signalling::start_with(&mut command, &[libc::SIGINT, libc::SIGHUP], libc::SIG_DFL);
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// The lines of a CSV file, by heading.
    pub fn table(&self, name: &str) -> Vec<std::collections::HashMap<String, String>> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn ends(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ends(0).out).unwrap()
    }

    /// Checks that the output or the messages hold each phrase, however the lines are broken.
    #[track_caller]
    pub fn says(self, phrases: &[&str]) -> Self {
        let text =
            format!("{} {}", self.out, self.err).split_whitespace().collect::<Vec<_>>().join(" ");
        phrases
            .iter()
            .for_each(|phrase| assert!(text.contains(phrase), "{phrase:?} is not in: {text}"));
        self
    }
}

/// A file is the only one under itself.
pub fn files_under(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    std::fs::read_dir(path).unwrap().flat_map(|entry| files_under(&entry.unwrap().path())).collect()
}
