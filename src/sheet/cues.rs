//! Lists of terms that are looked for in a text, apart from what its words mean.

use rustc_hash::FxHashSet;
use serde::Deserialize;

#[cfg(test)]
pub(super) use super::forgetting::is_remembered;
use super::tokens::{LONGEST_TERM, is_east_asian, key, token_keys};

/// vocabulary.toml explains the fields.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cues {
    pub weak_units: Cue,
    pub vague_counts: Cue,
    pub describing: Cue,
    pub ordinary: Cue,
    pub loading_rules: Cue,
    pub conditions: Cue,
    pub seasons: Cue,
    pub regions: Cue,
    pub harmless_sheets: Cue,
    pub feu: Cue,
    pub monthly: Cue,
    pub yearly: Cue,
    pub longer_spans: Cue,
    pub commitments: Cue,
    pub unlikely_spans: Cue,
    pub shares: Cue,
    pub plain_fees: Cue,
    pub nothing: Cue,
    pub not_applicable: Cue,
    pub held: Cue,
    pub buyer_books: Cue,
    pub seller_books: Cue,
    pub tare: Cue,
    pub shipping_lines: Cue,
    pub displaced: Cue,
    pub unreal: Cue,
    pub versions: Cue,
    pub multiples: Cue,
    pub other_bases: Cue,
    pub deadlines: Cue,
}

/// The [`key`] of each term.
#[derive(Deserialize)]
#[serde(from = "String")]
pub(crate) struct Cue(FxHashSet<String>);

impl From<String> for Cue {
    fn from(list: String) -> Self {
        Self(list.split(',').map(key).collect())
    }
}

impl Cue {
    pub(crate) fn is_all_of(&self, text: &str) -> bool {
        self.has(&key(text))
    }

    /// As whole words or their plurals, except in scripts that have no spaces.
    pub(crate) fn is_in(&self, text: &str) -> bool {
        let words = token_keys(text);
        let is_term = |run: String| {
            self.has(&run) || run.strip_suffix('s').is_some_and(|it| it.len() > 3 && self.has(it))
        };
        let has_inside = |word: &String| {
            word.starts_with(is_east_asian)
                && self.0.iter().any(|term| word.contains(term) && is_remembered(term))
        };
        let mut runs = (1..=LONGEST_TERM).flat_map(|length| words.windows(length));
        runs.any(|run| is_term(run.concat())) || words.iter().any(has_inside)
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.0.contains(key) && is_remembered(key)
    }
}

#[cfg(not(test))]
pub(super) fn is_remembered(_key: &str) -> bool {
    true
}
