//! controls.toml, read once.

use std::sync::LazyLock;

use axum::Json;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::limits;

static CONTROLS: LazyLock<Controls> = LazyLock::new(|| {
    toml::from_str(include_str!("controls.toml"))
        .expect("the controls are part of the program, and every test of the page reads them")
});

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Controls {
    flags: Vec<Control>,
    role_labels: toml::Table,
}

/// How the page sets one flag. controls.toml explains the fields.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Control {
    pub flag: String,
    pub kind: Kind,
    label: String,
    group: Option<String>,
    of: Option<String>,
    unset: Option<String>,
    #[serde(default)]
    choices: Vec<[String; 2]>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    File,
    Sheet,
    Role,
    Filter,
    Columns,
    Choice,
    Number,
    Date,
    Switch,
    Amendment,
}

/// The control for a flag, if the page may set it.
pub(super) fn control(flag: &str) -> Option<&'static Control> {
    CONTROLS.flags.iter().find(|control| control.flag == flag)
}

pub(super) async fn list() -> Json<Value> {
    let Controls { flags, role_labels } = &*CONTROLS;
    Json(json!({ "flags": flags, "role_labels": role_labels, "most_bytes": limits::SHEET_BYTES }))
}

#[cfg(test)]
mod tests {
    use clap::Args;

    use super::*;
    use crate::experiment::flags::Flag;
    use crate::planner::Settings;
    use crate::serve::messages::is_valid;

    #[test]
    fn every_flag_about_the_files_has_a_control_whose_choices_it_takes() {
        let command = Settings::augment_args(clap::Command::new("plan"));
        for flag in command.get_arguments().filter_map(|argument| argument.get_long()) {
            assert!(control(flag).is_some(), "--{flag}");
        }
        for Control { flag, choices, .. } in &CONTROLS.flags {
            for [value, _] in choices {
                assert!(is_valid(&Flag::new(flag, value)), "--{flag} {value}");
            }
        }
    }
}
