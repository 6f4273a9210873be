//! Settings written as flags, ready for a shell.

use serde_json::Value;

use crate::cli::shell::Shell;
use crate::planner::Wording;

/// A setting's flag is its key, with hyphens.
pub(in crate::cli) const AS_FLAGS: Wording = Wording { name, setting: Some(flags), separator: " " };

fn name(key: &str) -> String {
    format!("--{}", key.replace('_', "-"))
}

/// The flag is repeated for each entry of a list or a table.
fn flags(key: &str, value: &Value) -> String {
    let text = |value: &Value| match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    };
    let words = match value {
        Value::Bool(_) => return name(key),
        Value::Array(list) => list.iter().map(text).collect(),
        Value::Object(table) => {
            table.iter().map(|(own, it)| format!("{own}={}", text(it))).collect()
        }
        value => vec![text(value)],
    };
    let flag = |word: &String| {
        // After a space, such a value would be taken for a flag.
        let joint = if word.starts_with('-') { '=' } else { ' ' };
        format!("{}{joint}{}", name(key), Shell::of_the_user().word(word))
    };
    words.iter().map(flag).collect::<Vec<_>>().join(" ")
}
