//! Lists of terms that are looked for in a text, apart from what its words mean.

use serde::Deserialize;

use super::phrase::{LONGEST_TERM, is_east_asian, token_keys};
use super::vocabulary::key;

/// vocabulary.toml explains the fields.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cues {
    pub monthly: Cue,
    pub longer_spans: Cue,
    pub unlikely_spans: Cue,
    pub shares: Cue,
    pub plain_fees: Cue,
    pub nothing: Cue,
    pub not_applicable: Cue,
    pub held: Cue,
    pub carrier_sheets: Cue,
}

/// The [`key`] of each term.
#[derive(Deserialize)]
#[serde(from = "String")]
pub(crate) struct Cue(Vec<String>);

impl From<String> for Cue {
    fn from(list: String) -> Self {
        Self(list.split(',').map(key).collect())
    }
}

impl Cue {
    pub(crate) fn is_all_of(&self, text: &str) -> bool {
        self.0.contains(&key(text))
    }

    /// As whole words, except in scripts that have no spaces.
    pub(crate) fn is_in(&self, text: &str) -> bool {
        let words = token_keys(text);
        let is_inside = |term: &String| {
            term.starts_with(is_east_asian) && words.iter().any(|word| word.contains(term))
        };
        let mut runs = (1..=LONGEST_TERM).flat_map(|length| words.windows(length));
        runs.any(|run| self.0.contains(&run.concat())) || self.0.iter().any(is_inside)
    }
}
