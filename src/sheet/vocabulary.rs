//! vocabulary.toml, read once.

use std::collections::HashMap;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use super::cues::Cues;
use super::word::{Word, Words};

pub(crate) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut vocabulary: Vocabulary = toml::from_str(include_str!("vocabulary.toml"))
        .expect("the vocabulary is part of the program, and every test of `plan` reads it");
    vocabulary.index();
    vocabulary
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Vocabulary {
    pub months: Vec<String>,
    pub weekdays: String,
    pub currencies: String,
    pub vague_counts: String,
    pub cues: Cues,
    pub containers: Vec<Container>,
    pub shipments: Vec<Role>,
    pub rates: Vec<Role>,
    pub carriers: Vec<Role>,
    ports: Vec<String>,
    words: HashMap<Words, String>,
    #[serde(skip)]
    terms: FxHashMap<String, Words>,
    #[serde(skip)]
    port_codes: FxHashMap<String, String>,
}

/// A standard container.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Container {
    pub feet: u32,
    pub high_cube: bool,
    pub codes: String,
    pub volume: f64,
    pub payload: f64,
}

/// What a column is for, and how to find it. vocabulary.toml explains the fields.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Role {
    #[serde(rename = "role")]
    pub name: String,
    pub(super) names: Vec<String>,
    pub(super) meanings: Vec<Words>,
    pub(super) may: Words,
    pub(super) never: Vec<Words>,
    pub(super) holds: Holds,
    pub(super) guess: bool,
    pub(super) sole: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Holds {
    #[default]
    Anything,
    Departures,
    Numbers,
    Dimensions,
    Text,
    Places,
    Types,
}

impl Vocabulary {
    /// The meanings of a term, given as its [`key`].
    pub(crate) fn term(&self, key: &str) -> Option<Words> {
        self.terms.get(key).copied()
    }

    /// The code of the port with this name, given as its [`key`].
    pub(crate) fn port(&self, key: &str) -> Option<&str> {
        self.port_codes.get(key).map(String::as_str)
    }

    fn index(&mut self) {
        let terms =
            self.words.iter().flat_map(|(&words, list)| keys(list).map(move |k| (k, words)));
        let money = self.currencies.split_whitespace().map(|code| (key(code), Word::Money.into()));
        for (term, words) in terms.chain(money) {
            let known = self.terms.entry(term).or_default();
            *known = *known | words;
        }
        for names in &self.ports {
            let code = keys(names).next().unwrap_or_default();
            self.port_codes.extend(keys(names).map(|name| (name, code.clone())));
        }
        for role in self.shipments.iter_mut().chain(&mut self.rates).chain(&mut self.carriers) {
            for list in &mut role.names {
                *list = keys(list).collect::<Vec<_>>().join(",");
            }
        }
    }
}

fn keys(list: &str) -> impl Iterator<Item = String> {
    list.split(',').map(key)
}

/// A text without its case, accents, spaces and punctuation.
pub(crate) fn key(text: &str) -> String {
    if text.is_ascii() {
        let letters = text.chars().filter(char::is_ascii_alphanumeric);
        return letters.map(|letter| letter.to_ascii_lowercase()).collect();
    }
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let bare = text.nfkd().flat_map(char::to_lowercase).filter(|c| !is_accent(c)).nfc();
    bare.filter(|c| c.is_alphanumeric()).collect::<String>().replace('ß', "ss").replace('ı', "i")
}
