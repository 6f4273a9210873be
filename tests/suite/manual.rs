//! The manual's commands run, and print what it shows.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::run::{Folder, Run, shipped};

/// The contents of a page's code blocks in this `language`.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(shipped(page)).unwrap();
    let start = format!("{language}\n");
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|it| it.strip_prefix(&start))
        .map(String::from)
        .collect()
}

/// Each line that is `shown` must be a part of the output of the `script`.
fn assert_prints(folder: &Folder, script: &str, shown: &[String]) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_stochpack")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell
        .args(["-ec", script])
        .env("PATH", path)
        .env_remove("RUST_LOG")
        .current_dir(folder.path(""));
    let run = Run::from(shell.output().unwrap()).ends(0);
    let output = run.out + &run.err;
    assert!(!shown.is_empty());
    for line in shown.iter().flat_map(|block| block.lines()) {
        assert!(output.contains(line), "{line:?} is not in:\n{output}");
    }
}

#[test]
fn the_tutorials_run_from_an_empty_folder() {
    for page in ["docs/tutorial-planners.md", "docs/tutorial-researchers.md"] {
        assert_prints(&Folder::with(&[]), &blocks(page, "sh").concat(), &blocks(page, "text"));
    }
}

#[test]
fn the_readme_and_the_pages_on_tenders_open_with_a_real_answer() {
    let folder = Folder::with(&[]);
    folder.copy_in("instances", "instances");
    for page in ["README.md", "docs/tenders.md", "docs/buyers.md"] {
        assert_prints(&folder, &blocks(page, "sh")[0], &blocks(page, "text"));
    }
}

#[test]
fn the_page_on_waiting_shows_real_answers() {
    let (folder, page) = (Folder::with(&[]), "docs/waiting.md");
    folder.copy_in("instances", "instances");
    assert_prints(&folder, &blocks(page, "sh").concat(), &blocks(page, "text"));
}

#[test]
fn the_small_proof_proves_what_is_said() {
    let folder = Folder::with(&[("p.json", &blocks("docs/proofs.md", "json")[0])]);
    folder.copy_in("instances/two-days.toml", "i.toml");
    let bound = folder.run("bound i.toml --proof p.json --json").json()["certified_bound"]
        .as_f64()
        .unwrap();
    assert!(119.9999 < bound && bound <= 120.0, "{bound}");
}
