//! Files of format 1 open whole. The fixtures must never be regenerated.

use serde_json::Value;
use stochpack::{Instance, Solution};

use crate::run::Folder;

fn fixtures() -> Folder {
    let folder = Folder::with(&[]);
    folder.copy_in("tests/fixtures/format-1/.", ".");
    folder
}

/// Whether `new` has everything that `old` has.
fn keeps(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| keeps(new, old))
        }
        (Value::Number(new), Value::Number(old)) => new.as_f64() == old.as_f64(),
        _ => new == old,
    }
}

#[test]
fn the_instance_and_the_result_lose_nothing() {
    let folder = fixtures();
    let instance = Instance::load(folder.path("instance.toml")).unwrap();
    assert!(keeps(
        &instance.to_json().unwrap().parse().unwrap(),
        &toml::from_str(&folder.read("instance.toml")).unwrap()
    ));
    let solution = Solution::load(folder.path("result.json"), &instance).unwrap();
    stochpack::verify(&instance, &solution).unwrap();
    let mut stored: Value = folder.read("result.json").parse().unwrap();
    let analysis = stored.as_object_mut().unwrap().remove("analysis").unwrap();
    assert!(keeps(&solution.to_json(&instance).unwrap().parse().unwrap(), &stored));

    let again =
        folder.run("solve instance.toml --json --cvar-level 0.8 --cvar-weight 0.25 --evpi").json();
    assert_eq!(again["objective"], stored["objective"]);
    assert!(keeps(&again["analysis"]["wait_and_see"], &analysis["wait_and_see"]));
}

#[test]
fn the_sweep_folder_resumes_under_its_config() {
    let folder = fixtures();
    let stored = folder.table("sweep/results.csv");
    assert_eq!(folder.run("sweep config.toml --out sweep --json").json()["reused"], 2);
    for (new, old) in folder.table("sweep/results.csv").iter().zip(&stored) {
        assert!(old.iter().all(|(column, value)| new[column] == *value));
    }
    folder.run("tables sweep").ends(0).says(&["every-key 2"]);
    std::fs::remove_dir_all(folder.path("sweep/every-key")).unwrap();
    folder.run("tables sweep").ends(0).says(&["every-key 2"]);
    folder.run("sweep config.toml --out fresh").ends(0);
    assert_eq!(folder.table("fresh/results.csv")[1]["instance_hash"], stored[1]["instance_hash"]);
}
