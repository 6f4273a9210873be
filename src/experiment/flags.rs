//! Settings from the page and from Python. They are read as the command line reads its flags, so
//! all three have the same defaults, checks and messages.

use clap::{Args, Command};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// These take one list, which may be given entry by entry.
const LISTS: [&str; 2] = ["book", "current"];

/// A flag of the command line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flag {
    /// Without its hyphens in front.
    pub name: String,
    /// None for a switch.
    pub value: Option<String>,
}

impl Flag {
    pub(crate) fn new(name: &str, value: impl Into<String>) -> Self {
        Self { name: name.to_owned(), value: Some(value.into()) }
    }

    /// As one word, so that no value is taken for a flag.
    fn word(&self) -> String {
        let Self { name, value } = self;
        value.as_ref().map_or_else(|| format!("--{name}"), |value| format!("--{name}={value}"))
    }
}

pub(crate) fn parse<Settings: Args>(flags: &[Flag]) -> Result<Settings> {
    let command = Command::new("stochpack").no_binary_name(true).disable_help_flag(true);
    Settings::augment_args(command)
        .try_get_matches_from(joined(flags).iter().map(Flag::word))
        .and_then(|matches| Settings::from_arg_matches(&matches))
        .map_err(|error| {
            let text = error.to_string();
            let cause = text.split("\n\nUsage:").next().unwrap_or_default();
            Error::input(cause.trim_start_matches("error: ").trim_end())
        })
}

/// With the entries of each list in one flag.
pub(crate) fn joined(flags: &[Flag]) -> Vec<Flag> {
    let mut joined: Vec<Flag> = Vec::new();
    for flag in flags {
        let is_begun = |known: &&mut Flag| known.name == flag.name && LISTS.contains(&&*flag.name);
        match (joined.iter_mut().find(is_begun), &flag.value) {
            (Some(Flag { value: Some(list), .. }), Some(entry)) => *list += &format!(",{entry}"),
            _ => joined.push(flag.clone()),
        }
    }
    joined
}
