//! A plan and its packings, as every kind of result writes them.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::fields::ByName;
use crate::error::{Error, Result};
use crate::problem::{Booking, Instance, LoadedBin, Loading, Origin, Plan, Stage};

#[derive(Serialize, Deserialize)]
pub(super) struct LoadingEntry<'a> {
    cost: f64,
    bins: Vec<BinEntry<'a>>,
    #[serde(default, skip_serializing_if = "Items::is_empty")]
    loose: Items<'a>,
}

#[derive(Serialize, Deserialize)]
struct BinEntry<'a> {
    #[serde(rename = "type")]
    bin_type: Cow<'a, str>,
    stage: Stage,
    items: Items<'a>,
}

/// Positions in a scenario or, in a replay, pairs of a scenario and a position. Only one list has entries.
#[derive(Default)]
struct Items<'a> {
    positions: Cow<'a, [usize]>,
    pairs: Vec<[usize; 2]>,
}

impl<'a> Items<'a> {
    fn of(positions: &'a [usize], loading: &Loading) -> Self {
        let Some(origins) = &loading.origins else {
            return Self { positions: positions.into(), pairs: Vec::new() };
        };
        let known = positions.iter().filter_map(|&position| origins.get(position));
        Self { pairs: known.map(|it| [it.scenario, it.item]).collect(), ..Self::default() }
    }

    fn is_empty(&self) -> bool {
        self.positions.is_empty() && self.pairs.is_empty()
    }
}

impl Serialize for Items<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.pairs.is_empty() {
            self.positions.serialize(out)
        } else {
            self.pairs.serialize(out)
        }
    }
}

impl<'de> Deserialize<'de> for Items<'_> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Items<'_> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of items")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        #[derive(Deserialize)]
        #[serde(
            untagged,
            expecting = "expected a position, or a pair of a scenario and a position"
        )]
        enum Item {
            Position(usize),
            Pair([usize; 2]),
        }
        while let Some(item) = entries.next_element()? {
            match item {
                Item::Position(position) => self.positions.to_mut().push(position),
                Item::Pair(pair) => self.pairs.push(pair),
            }
        }
        let is_mixed = !self.positions.is_empty() && !self.pairs.is_empty();
        if is_mixed { Err(de::Error::custom(MIXED)) } else { Ok(self) }
    }
}

const MIXED: &str = "some items are pairs, as in a replay, and others are not";

impl<'a> LoadingEntry<'a> {
    /// One for each scenario.
    pub(super) fn all(instance: &'a Instance, booking: &'a Booking) -> Vec<Self> {
        let entry = |loading: &'a Loading| {
            let bin_entry = |bin: &'a LoadedBin| BinEntry {
                bin_type: instance.bin_types().get(bin.bin_type).map_or("", |it| it.name()).into(),
                stage: bin.stage,
                items: Items::of(&bin.items, loading),
            };
            let bins = loading.bins.iter().map(bin_entry).collect();
            Self { cost: loading.cost, bins, loose: Items::of(&loading.loose, loading) }
        };
        booking.scenarios.iter().map(entry).collect()
    }

    pub(super) fn into_loadings(entries: Vec<Self>, instance: &Instance) -> Result<Vec<Loading>> {
        let is_replay = entries.iter().flat_map(Self::lists).any(|items| !items.pairs.is_empty());
        let loading = |(index, entry): (usize, Self)| {
            let loading = entry.into_loading(instance, is_replay.then_some(index));
            loading.map_err(|error| error.at(format!("scenarios[{index}]")))
        };
        entries.into_iter().enumerate().map(loading).collect()
    }

    fn lists(&self) -> impl Iterator<Item = &Items<'a>> {
        self.bins.iter().map(|bin| &bin.items).chain([&self.loose])
    }

    /// In a replay, it is the departure `today`.
    fn into_loading(self, instance: &Instance, today: Option<usize>) -> Result<Loading> {
        if today.is_some() && self.lists().any(|items| !items.positions.is_empty()) {
            return Err(Error::rejected(MIXED));
        }
        let mut pairs = Vec::from_iter(self.lists().flat_map(|items| &items.pairs).copied());
        pairs.sort_unstable();
        pairs.dedup();
        let position_of: FxHashMap<[usize; 2], usize> = pairs.iter().copied().zip(0..).collect();
        let positions = |items: Items<'_>| match today {
            Some(_) => items.pairs.iter().map(|pair| position_of[pair]).collect(),
            None => items.positions.into_owned(),
        };
        let loaded_bin = |bin: BinEntry<'_>| {
            let unknown = || Error::rejected(format!("there is no bin type {:?}", bin.bin_type));
            let bin_type = instance.type_index(&bin.bin_type).ok_or_else(unknown)?;
            Ok(LoadedBin { bin_type, stage: bin.stage, items: positions(bin.items) })
        };
        let bins = self.bins.into_iter().map(loaded_bin).collect::<Result<_>>()?;
        let mut loading = Loading::unpriced(bins, positions(self.loose));
        if let Some(today) = today.filter(|&today| today < instance.scenarios().len()) {
            let origins = pairs.into_iter().map(|pair| origin(instance, pair));
            loading = loading.replayed(instance, today, origins.collect::<Result<_>>()?);
        }
        Ok(Loading { cost: self.cost, ..loading })
    }
}

fn origin(instance: &Instance, [scenario, item]: [usize; 2]) -> Result<Origin> {
    let exists = instance.scenarios().get(scenario).is_some_and(|it| item < it.item_count());
    let unknown = || Error::rejected(format!("item [{scenario}, {item}] does not exist"));
    exists.then_some(Origin { scenario, item }).ok_or_else(unknown)
}

pub(super) fn named(plan: &Plan) -> ByName<u64> {
    ByName(plan.iter().map(|(name, count)| (name.to_owned(), count)).collect())
}

/// The plan that stands under this `key`.
pub(super) fn plan_of(instance: &Instance, counts: ByName<u64>, key: &str) -> Result<Plan> {
    Plan::new(instance, counts.0).map_err(|error| Error::rejected(error).at(key))
}
