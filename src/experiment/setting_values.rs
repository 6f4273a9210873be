//! Values that flags and configs spell alike.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::problem::{Instance, Plan};

/// Reads a count, or `true` for the usual count.
pub(super) fn count_or<'de, D: serde::Deserializer<'de>, const USUAL: usize>(
    input: D,
) -> Result<Option<usize>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected true, false or a count")]
    enum Switch {
        Usual(bool),
        Count(usize),
    }
    Ok(match Switch::deserialize(input)? {
        Switch::Usual(on) => on.then_some(USUAL),
        Switch::Count(count) => Some(count),
    })
}

/// A plan as text: `NAME=N,NAME=N`, or `none`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Booked(pub String);

impl FromStr for Booked {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(Self(text.to_owned()))
    }
}

impl Booked {
    pub(crate) fn of(entries: &[(&str, u64)]) -> Self {
        let entries: Vec<_> =
            entries.iter().map(|(name, count)| format!("{name}={count}")).collect();
        Self(entries.join(","))
    }

    pub(crate) fn plan(&self, instance: &Instance) -> Result<Plan> {
        let entries = self.entries()?.into_iter();
        Plan::new(instance, entries.map(|(name, count)| (spelled_as_in(instance, &name), count)))
    }

    /// Each name as it is written, with its count.
    pub(crate) fn entries(&self) -> Result<Vec<(String, u64)>> {
        let (mut counts, mut entry) = (Vec::new(), String::new());
        // A comma ends an entry only after a count, so names may hold commas.
        for piece in self.0.split_inclusive(',').filter(|_| self.0.trim() != "none") {
            entry += piece;
            let halves = entry.trim_end_matches(',').rsplit_once('=');
            if let Some((name, Ok(count))) = halves.map(|(name, n)| (name, n.trim().parse())) {
                counts.push((name.to_owned(), count));
                entry.clear();
            }
        }
        if !entry.trim().is_empty() {
            return Err(Error::input(format!(
                "expected NAME=N with a whole number N, not {entry:?}"
            )));
        }
        Ok(counts)
    }
}

/// The type that `name` means, if it differs from just one only in letter case or outer spaces.
fn spelled_as_in(instance: &Instance, name: &str) -> String {
    let names = instance.bin_types().iter().map(|bin| bin.name());
    match names
        .filter(|known| known.trim().to_lowercase() == name.trim().to_lowercase())
        .collect::<Vec<_>>()[..]
    {
        [only] => only.to_owned(),
        _ => name.to_owned(),
    }
}
