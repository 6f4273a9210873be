//! Putting a diagnostic into a front end's words.

use serde_json::Value;

use super::{Code, Diagnostic, Severity};
use crate::planner::settings::Settings;

/// How a front end spells settings in messages: as flags, as keyword arguments or as TOML.
#[derive(Clone, Copy)]
pub struct Wording {
    /// A setting's name, from its key in a file.
    pub name: fn(&str) -> String,
    /// One setting with its value. Without it, messages leave the fixes out, for buttons to show.
    pub setting: Option<fn(&str, &Value) -> String>,
    /// What stands between two settings.
    pub separator: &'static str,
}

/// As in a file of settings.
impl Default for Wording {
    fn default() -> Self {
        let setting = |key: &str, value: &Value| match toml::Value::try_from(value) {
            Ok(value) => format!("{key} = {value}"),
            Err(_) => key.to_owned(),
        };
        Self { name: str::to_owned, setting: Some(setting), separator: ", " }
    }
}

impl Wording {
    /// All the settings that are set.
    pub fn spell(&self, settings: &Settings) -> String {
        let entries = settings.entries();
        let spelled = entries.iter().filter_map(|(key, value)| Some(self.setting?(key, value)));
        spelled.collect::<Vec<_>>().join(self.separator)
    }

    /// Completes the message with its place, its stake and its fixes.
    pub(in crate::planner) fn complete(&self, diagnostic: &mut Diagnostic) {
        let is_at_fault = diagnostic.code == Code::BadSetting;
        let mut remedies = Vec::new();
        let is_harmless = diagnostic.severity == Severity::Note && !diagnostic.fixes.is_empty();
        if self.setting.is_some() && !is_harmless {
            let fixes = diagnostic.fixes.iter();
            remedies
                .extend(fixes.map(|fix| format!("{}: {}", fix.label, self.spell(&fix.settings))));
            let is_shown = |key: &&str| {
                diagnostic.fixes.iter().any(|fix| fix.settings.entries().contains_key(*key))
            };
            let unshown = diagnostic.setting.filter(|key| !is_at_fault && !is_shown(key));
            remedies.extend(unshown.map(|key| format!("See {}", (self.name)(key))));
        }
        let text = &diagnostic.message;
        diagnostic.message = if diagnostic.severity == Severity::Error {
            let setting = diagnostic.setting.filter(|_| is_at_fault).map(self.name);
            let parts: Vec<String> = setting.into_iter().chain(place(diagnostic)).collect();
            let opening: String = parts.iter().map(|part| format!("{part}: ")).collect();
            let remedies: String = remedies.iter().map(|it| format!("\n    {it}")).collect();
            format!("{opening}{text}{remedies}")
        } else {
            let remedies = match remedies.is_empty() {
                true => String::new(),
                false => format!(" [{}]", remedies.join("] [")),
            };
            format!("{}{text}{}{remedies}", on_lanes(diagnostic), at_stake(diagnostic))
        };
    }
}

/// The file with its sheet, and the row with its column.
fn place(diagnostic: &Diagnostic) -> impl Iterator<Item = String> {
    let joined = |parts: [Option<String>; 2]| {
        parts.into_iter().flatten().reduce(|first, second| format!("{first}, {second}"))
    };
    let Diagnostic { file, sheet, row, column, .. } = diagnostic;
    let table = joined([file.clone(), sheet.as_ref().map(|name| format!("sheet {name:?}"))]);
    let column = column.as_ref().map(|name| format!("column {name:?}"));
    table.into_iter().chain(joined([row.map(|number| format!("row {number}")), column]))
}

fn on_lanes(diagnostic: &Diagnostic) -> String {
    match &diagnostic.lanes[..] {
        _ if !diagnostic.is_warning() => String::new(),
        [] => String::new(),
        lanes @ [first, _, _, _, ..] => format!("{first} and {} more lanes: ", lanes.len() - 1),
        lanes => format!("{}: ", lanes.join("; ")),
    }
}

fn at_stake(diagnostic: &Diagnostic) -> String {
    let span = if diagnostic.is_stake_yearly { "a year" } else { "a departure" };
    match diagnostic.stake {
        None => String::new(),
        Some(_) if !diagnostic.is_warning() => " The answer is the same either way.".to_owned(),
        Some(stake) if stake >= 100.0 => format!(" At stake: {stake:.0} {span}."),
        Some(stake) if stake > 0.0 => format!(" At stake: {stake:.2} {span}."),
        Some(_) => String::new(),
    }
}
