//! vocabulary.toml, read once.

use std::collections::HashMap;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::cues::{Cues, is_remembered};
use super::tokens::key;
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
    pub cues: Cues,
    pub containers: Vec<Container>,
    pub shipments: Vec<Role>,
    pub rates: Vec<Role>,
    pub carriers: Vec<Role>,
    pub contracts: Vec<Role>,
    pub spot_index: Vec<Role>,
    ports: Vec<String>,
    countries: Vec<String>,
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
    #[serde(default)]
    pub reefer: bool,
    pub codes: String,
    pub volume: f64,
    pub payload: f64,
    /// Its length, width and height, in m.
    pub inside: [f64; 3],
    /// For pallets of 1.2 × 0.8 m.
    pub places: f64,
}

/// What a column is for, and how to find it. vocabulary.toml explains the fields.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Role {
    #[serde(rename = "role")]
    pub name: String,
    pub names: Vec<String>,
    pub meanings: Vec<Words>,
    pub may: Words,
    pub never: Vec<Words>,
    pub holds: Holds,
    pub guess: bool,
    pub sole: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Holds {
    #[default]
    Anything,
    Departures,
    Dates,
    Numbers,
    Dimensions,
    Text,
    Places,
    Types,
}

impl Vocabulary {
    /// The meanings of a term, given as its [`key`].
    pub(crate) fn term(&self, key: &str) -> Option<Words> {
        self.terms.get(key).copied().filter(|_| is_remembered(key))
    }

    /// The code of the port with this name, given as its [`key`].
    pub(crate) fn port(&self, key: &str) -> Option<&str> {
        self.port_codes.get(key).map(String::as_str).filter(|_| is_remembered(key))
    }

    /// Whether this is the [`key`] of a name of the country that a port's `code` starts with.
    pub(crate) fn is_country_of(&self, key: &str, code: &str) -> bool {
        let has_it =
            |names: &String| code.starts_with(&names[..2]) && names.split(',').any(|it| it == key);
        self.countries.iter().any(has_it) && is_remembered(key)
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
        let Self { shipments, rates, carriers, contracts, spot_index, .. } = self;
        let roles = [shipments, rates, carriers, contracts, spot_index].into_iter().flatten();
        for list in roles.flat_map(|role| &mut role.names).chain(&mut self.countries) {
            *list = keys(list).collect::<Vec<_>>().join(",");
        }
    }
}

impl Role {
    /// Which of its lines of names has this [`key`].
    pub(crate) fn tier_of(&self, key: &str) -> Option<usize> {
        let has_it = |names: &String| names.split(',').any(|name| name == key);
        self.names.iter().position(has_it).filter(|_| is_remembered(key))
    }
}

fn keys(list: &str) -> impl Iterator<Item = String> {
    list.split(',').map(key)
}
