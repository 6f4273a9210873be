//! The commands' ordinary work.

use std::collections::BTreeSet;
use std::process::Stdio;

use serde_json::Value;

use crate::run::{Folder, Run, files_under, shipped};

fn examples() -> Folder {
    let folder = Folder::with(&[]);
    folder.run("init .").ends(0);
    folder
}

#[test]
fn the_main_command_proves_ten_instances_within_80_columns() {
    let run = examples().run("--config configs/sp1_a05_s25.toml").ends(0);
    assert!(run.out.lines().all(|line| line.chars().count() <= 80));
    run.says(&[
        "10 of 10 instances proven optimal",
        "VSS O_FS F_FS F_SS",
        "iteration 1: bound",
        "cover",
        "subproblems",
    ]);
}

#[test]
fn flags_override_the_config() {
    let folder = Folder::with(&[(
        "c.toml",
        "[generator]\nreplications = 1\n[solver]\nbook = 'B50=2'\ntime_limit = 0",
    )]);
    let result = &folder.run("--config c.toml --json --book B100=1 --time-limit 60 --saa 3 --out-of-sample 20 --evpi").json()["results"][0];
    assert_eq!(result["plan"].to_string(), r#"{"B50":0,"B100":1,"B120":0}"#);
    assert_eq!(
        (&result["status"], &result["analysis"]["gap_bound"]["replications"]),
        (&"optimal".into(), &3.into())
    );
}

#[test]
fn logs_obey_the_flags_and_the_environment() {
    let folder = examples();
    assert_eq!(folder.run("solve instances/small.toml -q").ends(0).err, "");
    assert!(folder.run("solve instances/small.toml -v").err.contains("DEBUG"));
    assert_eq!(
        Run::from(
            folder.command("solve instances/small.toml").env("RUST_LOG", "error").output().unwrap()
        )
        .err,
        ""
    );
    let logs = folder.run("solve instances/small.toml --log-format json").err;
    let last: Value = logs.lines().map(|line| line.parse().unwrap()).next_back().unwrap();
    assert!(
        last["gap"].as_f64().unwrap() < 1e-7
            && last["integer_cuts"].is_u64()
            && last["master_seconds"].is_f64()
    );
}

#[test]
fn both_plain_formats_are_read() {
    let folder = Folder::with(&[
        ("one.txt", "4\r\n10\r\n6\r\n6\r\n4\r\n5\r\n\r\n"),
        ("many.txt", "2\n10\t1\t7\n6 5 5\n2\n6 2\n4 1\n"),
    ]);
    assert_eq!(folder.run("solve one.txt --json").json()["objective"], 3.0);
    assert_eq!(folder.run("solve many.txt --json").json()["objective"], 12.0);
}

#[test]
fn marks_utf16_and_crlf_change_nothing() {
    let folder = examples();
    folder.write("c.toml", "[generator]\nreplications = 1\n");
    folder.run("generate --config c.toml --out .").ends(0);
    for (command, file) in
        [("solve", "instances/small.toml"), ("solve", "c-01.json"), ("--config", "c.toml")]
    {
        let answer = |file: &str| {
            let document = folder.run(&format!("{command} {file} --json")).json();
            document.pointer("/results/0").unwrap_or(&document)["scenarios"].clone()
        };
        let (clean, marked) =
            (answer(file), format!("\u{feff}{}", folder.read(file).replace('\n', "\r\n")));
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        for bytes in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked[3..], u16::to_be_bytes),
        ] {
            folder.write("saved", bytes);
            assert_eq!(answer("saved"), clean);
        }
    }
}

#[test]
fn every_shipped_config_opens() {
    let folder = examples();
    let files = files_under(shipped("configs").as_ref());
    let groups: BTreeSet<_> =
        files.iter().filter_map(|file| file.parent()?.strip_prefix(shipped("")).ok()).collect();
    assert!(groups.contains(std::path::Path::new("configs/studies/saa")));
    // The configs of tenders are for `generate`, and have a test of their own.
    for group in groups.into_iter().filter(|group| !group.ends_with("tenders")) {
        // The last of so many shards has no instances, so the configs are only read.
        folder
            .run(&format!("sweep {} --out run --shard 9999/9999", group.display()))
            .ends(0)
            .says(&["0 instances"]);
    }
    folder.run("--config configs/studies/files.toml").ends(0).says(&["2 of 2", "EVPI"]);
}

#[test]
fn init_never_replaces_a_changed_file() {
    let folder = examples();
    folder.run("init .").ends(0);
    folder.write("instances/small.toml", "mine");
    folder.run("init .").ends(2).says(&["small.toml: exists"]);
    assert_eq!(folder.read("instances/small.toml"), "mine");
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let folder = Folder::with(&[]);
    let completions = folder.run("completions bash").ends(0).out;
    for command in [
        "serve",
        "plan",
        "solve",
        "verify",
        "generate",
        "sweep",
        "tables",
        "export",
        "init",
        "completions",
    ] {
        folder
            .run(&format!("{command} --help"))
            .ends(0)
            .says(&[&format!("Example: stochpack {command}")]);
        assert!(completions.contains(&format!("stochpack,{command})")));
    }
    folder.run("--version").ends(0).says(&[env!("CARGO_PKG_VERSION")]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (folder, (reader, writer)) = (examples(), std::io::pipe().unwrap());
    drop(reader);
    let mut command = folder.command("--config configs/sp1_a05_s25.toml --json -q");
    assert_eq!(
        Run::from(command.stdout(writer).stderr(Stdio::piped()).output().unwrap()).ends(0).err,
        ""
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failure() {
    let folder = examples();
    let full = std::fs::File::create("/dev/full").unwrap();
    Run::from(folder.command("solve instances/small.toml --json").stdout(full).output().unwrap())
        .ends(1)
        .says(&["No space left"]);
    folder
        .run("solve instances/small.toml --report /dev/full")
        .ends(1)
        .says(&["/dev/full: cannot be written"]);
}
