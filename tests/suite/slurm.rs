//! Which shard a task of a job array runs. `make test-slurm` asks a real Slurm.
#![cfg(unix)]

use std::process::Command;

use crate::run::{Folder, Run, shipped};

const CONFIG: &str = "[generator]\nscenarios = 2\nitems = [2, 3]\nreplications = 8\n";
const SWEEP: &str = "c.toml --out run";

/// Runs the last of these tasks, with the variables that Slurm sets.
fn submit(folder: &Folder, tasks: &[u32], arguments: &str, stated_array: &str) -> Run {
    let last = tasks[tasks.len() - 1];
    let array = [("ID", last), ("MIN", tasks[0]), ("MAX", last), ("COUNT", tasks.len() as u32)];
    let mut script = Command::new("bash");
    script.arg(shipped("slurm/sweep.sbatch")).args(arguments.split(' '));
    script.envs(array.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value.to_string())));
    script.env("STOCHPACK", env!("CARGO_BIN_EXE_stochpack")).env("STOCHPACK_ARRAY", stated_array);
    script.current_dir(folder.path("")).output().unwrap().into()
}

fn instances(folder: &Folder) -> Vec<String> {
    folder.table("run/results.csv").into_iter().map(|row| row["instance"].clone()).collect()
}

#[test]
fn any_tasks_of_an_array_rerun_just_their_shards() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    for tasks in [&[0, 1, 2, 3, 4, 5, 6, 7][..], &[4], &[0, 2], &[0, 1], &[1, 3, 5]] {
        submit(&folder, tasks, SWEEP, "").ends(0).says(&["1 instances"]);
    }
    assert_eq!(instances(&folder), ["c-02", "c-03", "c-05", "c-06", "c-08"]);
}

#[test]
fn the_memory_and_the_cores_of_the_task_apply_unless_others_are_given() {
    let folder = Folder::with(&[]);
    let command_line = |variable: &str, flags: &[&str]| {
        let mut script = Command::new("bash");
        script.arg(shipped("slurm/sweep.sbatch")).args(SWEEP.split(' ')).args(flags);
        script.envs(
            ["ID", "MIN", "MAX", "COUNT"].map(|name| (format!("SLURM_ARRAY_TASK_{name}"), "1")),
        );
        script.envs([("STOCHPACK", "echo"), ("SLURM_CPUS_PER_TASK", "2"), (variable, "500")]);
        Run::from(script.current_dir(folder.path("")).output().unwrap()).ends(0).out
    };
    assert!(command_line("SLURM_MEM_PER_NODE", &[]).contains("--memory-limit 500M"));
    assert!(command_line("SLURM_MEM_PER_CPU", &[]).contains("--memory-limit 1000M"));
    assert!(!command_line("SLURM_MEM_PER_NODE", &["--memory-limit=1G"]).contains("500M"));
    assert!(command_line("SLURM_MEM_PER_NODE", &[]).contains("--threads 2"));
    assert!(!command_line("SLURM_MEM_PER_NODE", &["--threads", "1"]).contains("--threads 2"));
}

#[test]
fn another_array_divides_the_sweep_anew() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    submit(&folder, &[11, 12], SWEEP, "").ends(0).says(&["shard 2/2"]);
    submit(&folder, &[1, 2, 3, 4], SWEEP, "").ends(0).says(&["shard 4/4"]);
    submit(&folder, &[1, 2], "c.toml --out=run --gap 0.1", "").ends(0).says(&["shard 2/2"]);
    submit(&folder, &[1, 2], SWEEP, "").ends(0).says(&["shard 2/4"]);
    submit(&folder, &[1, 2], SWEEP, "1-2").ends(0).says(&["shard 2/2"]);
}

#[test]
fn tasks_of_no_known_array_are_refused_until_it_is_stated() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    for (tasks, stated) in [(&[7][..], ""), (&[1, 3], ""), (&[7], "1-4"), (&[7], "8")] {
        submit(&folder, tasks, SWEEP, stated).ends(2).says(&["STOCHPACK_ARRAY"]);
    }
    submit(&folder, &[7], SWEEP, "1-8").ends(0);
    submit(&folder, &[8, 9], SWEEP, "").ends(2);
    assert_eq!(instances(&folder), ["c-07"]);
}
