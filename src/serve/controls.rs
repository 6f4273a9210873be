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
    settings: Vec<Control>,
    role_labels: toml::Table,
}

/// How the page sets one setting. controls.toml explains the fields.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Control {
    pub key: String,
    kind: String,
    holds: Option<String>,
    #[serde(default)]
    pub of_solver: bool,
    pub label: String,
    group: Option<String>,
    of: Option<String>,
    unset: Option<String>,
    #[serde(default)]
    choices: Vec<[String; 2]>,
}

/// The control for a setting, if the page may set it.
pub(super) fn control(key: &str) -> Option<&'static Control> {
    CONTROLS.settings.iter().find(|control| control.key == key)
}

pub(super) async fn list() -> Json<Value> {
    let Controls { settings, role_labels } = &*CONTROLS;
    Json(
        json!({ "controls": settings, "role_labels": role_labels, "most_bytes": limits::SHEET_BYTES }),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::planner::Settings;

    #[test]
    fn every_setting_has_a_control_that_holds_its_kind_of_value() {
        let Ok(Value::Object(unset)) = serde_json::to_value(Settings::default()) else { panic!() };
        for (key, value) in unset.iter().filter(|(key, _)| *key != "guessed") {
            let Control { holds, choices, .. } = control(key).expect(key);
            let holds = |kind| holds.as_deref() == Some(kind);
            assert_eq!(
                (holds("list"), holds("table")),
                (value.is_array(), value.is_object()),
                "{key}"
            );
            for [choice, _] in choices {
                let given = if value.is_array() { json!([choice]) } else { json!(choice) };
                serde_json::from_value::<Settings>(json!({ key: given })).expect(key);
            }
        }
    }
}
