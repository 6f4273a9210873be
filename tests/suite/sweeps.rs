//! Sweeps resume, share a folder, and never mix up settings.

use std::process::Stdio;

use crate::run::Folder;

const CONFIG: &str = "[generator]\nscenarios = 10\nreplications = 4\nseed = 7\n";

fn column(folder: &Folder, name: &str) -> Vec<String> {
    folder.table("run/results.csv").into_iter().map(|row| row[name].clone()).collect()
}

#[test]
fn a_second_run_redoes_only_what_is_missing_or_damaged() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    folder.run("sweep c.toml --out run").ends(0);
    let (objectives, seconds) = (column(&folder, "objective"), column(&folder, "seconds"));
    std::fs::remove_file(folder.path("run/c/l-shaped/results/c-03.json")).unwrap();
    folder.write(
        "run/c/l-shaped/results/c-04.json",
        &folder.read("run/c/l-shaped/results/c-04.json")[..900],
    );
    assert_eq!(folder.run("sweep c.toml --out run --json --threads 1").json()["reused"], 2);
    assert_eq!(
        (column(&folder, "objective"), &column(&folder, "seconds")[..2]),
        (objectives, &seconds[..2])
    );
    folder.run("generate --config c.toml --out .").ends(0);
    folder.run("verify c-04.json run/c/l-shaped/results/c-04.json").ends(0);
}

#[test]
fn a_changed_config_reuses_nothing_stale() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    folder.run("sweep c.toml --out run").ends(0);
    folder.write("c.toml", CONFIG.replace("replications = 4", "replications = 3"));
    assert_eq!(folder.run("sweep c.toml --out run --json").json()["reused"], 3);
    assert_eq!(folder.run("sweep c.toml --out run --json --gap 0.5").json()["reused"], 0);
    folder.write("c.toml", CONFIG.replace("seed = 7", "seed = 8"));
    assert_eq!(folder.run("sweep c.toml --out run --json --shard 1/2").json()["reused"], 0);
    assert_eq!(column(&folder, "seed"), ["8", "8"]);
}

#[test]
fn a_failing_instance_stops_no_other_and_shows_in_the_status() {
    let folder = Folder::with(&[
        ("c.toml", "instances = ['=bad.txt', 'good.txt']"),
        ("=bad.txt", "2\n10\n4\n"),
        ("good.txt", "1\n10\n4\n"),
    ]);
    folder.run("sweep c.toml --out run").ends(1).says(&[
        "1 optimal",
        "1 failed",
        "the file ends here",
    ]);
    assert_eq!(
        [column(&folder, "status"), column(&folder, "instance")],
        [["error", "optimal"], ["'=bad", "good"]]
    );
    folder.write("=bad.txt", "1\n10\n4\n");
    folder.write("good.txt", "2\n10\n7\n7\n");
    folder.run("sweep c.toml --out run").ends(0);
    assert_eq!(column(&folder, "objective"), ["1.0", "2.0"]);
}

#[test]
fn shards_write_to_one_folder_at_once() {
    let folder = Folder::with(&[("c.toml", &CONFIG.replace("= 4", "= 30"))]);
    let start = |shard| {
        folder
            .command(&format!("sweep c.toml --out run -q --shard {shard}/4"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut shard in [1, 2, 3, 4].map(start) {
        assert!(shard.wait().unwrap().success());
    }
    assert_eq!(
        column(&folder, "instance"),
        (1..=30).map(|number| format!("c-{number:02}")).collect::<Vec<_>>()
    );
}

#[test]
#[cfg(unix)]
fn a_killed_sweep_loses_no_finished_work() {
    use std::io::{BufRead, BufReader};

    for (signal, status) in [(libc::SIGKILL, None), (libc::SIGTERM, Some(130))] {
        // The second config never ends, so the signal always comes in the middle.
        let endless = "[generator]\nreplications = 1\nscenarios = 100\n[solver]\nmethod = 'mip'";
        let folder = Folder::with(&[("a.toml", CONFIG), ("b.toml", endless)]);
        let mut child = folder
            .command("sweep a.toml b.toml --out run --threads 1")
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut logs = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(logs.nth(3).unwrap().unwrap().contains("a-04"));
        crate::signalling::send_signal(&child, signal);
        assert_eq!(child.wait().unwrap().code(), status);
        assert_eq!(folder.run("sweep a.toml --out run --json").json()["reused"], 4);
        assert_eq!(column(&folder, "config"), ["a"; 4]);
    }
}

#[test]
fn an_unwritable_folder_is_a_failure() {
    let folder = Folder::with(&[
        ("c.toml", CONFIG),
        ("file", ""),
        ("run/c/l-shaped/results/c-02.json/in-the-way", ""),
    ]);
    folder.run("sweep c.toml --out file/run").ends(1).says(&["cannot be written"]);
    folder.run("sweep c.toml --out run").ends(1).says(&["3 optimal", "1 failed"]);
}

#[test]
fn tables_set_the_means_beside_the_papers() {
    let folder = Folder::with(&[("c.toml", "[generator]\nreplications = 2\nitems = [3, 4]")]);
    folder.run("sweep c.toml --out run").ends(0);
    let vss =
        column(&folder, "vss_percent").iter().map(|vss| vss.parse::<f64>().unwrap()).sum::<f64>()
            / 2.0;
    folder.run("sweep c.toml --out run --method mip --ordering").ends(0);
    assert_eq!(column(&folder, "method"), ["l-shaped", "l-shaped", "mip", "mip"]);
    let run = folder.run("tables run").ends(0).says(&[
        &format!("c 2 {vss:.2} 3.11"),
        "c 2 0.00 7.21",
        "VSS MIP",
    ]);
    assert!(run.out.lines().all(|line| line.chars().count() <= 80));
    folder
        .run("tables run --format csv")
        .says(&["table-3,c,paper O_FS,90.38", "baseline,c-01,above,0.00"]);
    assert!(folder.read("run/tables/tables.tex").contains("O\\_FS & paper"));
    assert!(folder.read("run/tables/tables.md").contains("| c | 2 |"));
    assert!(folder.read("run/tables/vss.svg").contains("sp1, paper"));
    assert!(folder.read("run/tables/convergence.svg").contains("mip with ordering: bound"));
}
