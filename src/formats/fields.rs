//! Values that need more care than serde's derive gives them.

use std::fmt;
use std::sync::Arc;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::limits;
use crate::problem::Price;

/// A list that is refused as soon as it is past its limit, before it takes more memory.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct List<T, const LIMIT: usize>(pub Vec<T>);

impl<T, const LIMIT: usize> List<T, LIMIT> {
    pub(super) fn wrapped<U>(values: Vec<U>, wrap: impl Fn(U) -> T) -> Self {
        Self(values.into_iter().map(wrap).collect())
    }

    pub(super) fn unless_empty(values: Vec<T>) -> Option<Self> {
        (!values.is_empty()).then_some(Self(values))
    }

    pub(super) fn or_empty(list: Option<Self>) -> Vec<T> {
        list.map_or(Vec::new(), |list| list.0)
    }

    pub(super) fn unwrapped<U>(self, unwrap: impl Fn(T) -> U) -> Vec<U> {
        self.0.into_iter().map(unwrap).collect()
    }
}

/// Something that holds items, which count against the limit for a whole file.
pub(super) trait Entry {
    fn items(&self) -> usize {
        0
    }
}

impl Entry for f64 {}
impl Entry for LoosePrice {}
impl Entry for Amount {}
impl Entry for u64 {}
impl Entry for String {}
impl Entry for Pair {}

impl<'de, T: Deserialize<'de> + Entry, const LIMIT: usize> Deserialize<'de> for List<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(Self(Vec::new()))
    }
}

impl<'de, T: Deserialize<'de> + Entry, const LIMIT: usize> Visitor<'de> for List<T, LIMIT> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        let mut items = 0;
        while let Some(entry) = entries.next_element::<T>()? {
            items += entry.items();
            if self.0.len() == LIMIT {
                return Err(past_limit(LIMIT, "entries"));
            } else if items > limits::ITEMS {
                return Err(past_limit(limits::ITEMS, "items in all"));
            }
            self.0.push(entry);
        }
        self.0.shrink_to_fit();
        Ok(self)
    }
}

fn past_limit<E: de::Error>(limit: usize, what: &str) -> E {
    E::custom(format!("the list is past the limit of {limit} {what}"))
}

/// An exact number, written without decimals if it has none.
#[derive(Clone, Copy, Deserialize)]
#[serde(transparent)]
pub(super) struct Amount(pub f64);

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 {
            out.serialize_i64(self.0 as i64)
        } else {
            out.serialize_f64(self.0)
        }
    }
}

/// Two classes.
#[derive(Serialize, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub(super) struct Pair(pub [String; 2]);

impl TryFrom<Vec<String>> for Pair {
    type Error = String;

    fn try_from(names: Vec<String>) -> Result<Self, String> {
        let count = names.len();
        names.try_into().map(Self).map_err(|_| format!("a pair has two classes, not {count}"))
    }
}

/// A table by name that keeps its order, and refuses a repeated name where JSON would not.
#[derive(Clone, Debug)]
pub(super) struct ByName<T, const LIMIT: usize = { limits::BIN_TYPES }>(pub Vec<(String, T)>);

impl<T> ByName<T> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn map<U>(self, change: impl Fn(T) -> U) -> ByName<U> {
        ByName(self.0.into_iter().map(|(name, value)| (name, change(value))).collect())
    }
}

impl<T, const LIMIT: usize> Default for ByName<T, LIMIT> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Serialize, const LIMIT: usize> Serialize for ByName<T, LIMIT> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for ByName<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Self::default())
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Visitor<'de> for ByName<T, LIMIT> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a table by name")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = entries.next_entry::<String, T>()? {
            if self.0.iter().any(|(earlier, _)| *earlier == name) {
                return Err(de::Error::custom(format!("the name {name:?} is repeated")));
            } else if self.0.len() == LIMIT {
                return Err(past_limit(LIMIT, "names"));
            }
            self.0.push((name, value));
        }
        Ok(self)
    }
}

impl Serialize for Price {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Each(price) => price.serialize(out),
            Self::List(prices) => prices.serialize(out),
        }
    }
}

impl<'de> Deserialize<'de> for Price {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(PriceVisitor)
    }
}

struct PriceVisitor;

impl<'de> Visitor<'de> for PriceVisitor {
    type Value = Price;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a price or a list of prices")
    }

    fn visit_f64<E>(self, price: f64) -> Result<Price, E> {
        Ok(Price::Each(price))
    }

    fn visit_i64<E>(self, price: i64) -> Result<Price, E> {
        Ok(Price::Each(price as f64))
    }

    fn visit_u64<E>(self, price: u64) -> Result<Price, E> {
        Ok(Price::Each(price as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, prices: A) -> Result<Price, A::Error> {
        List::<f64, { limits::PRICE_LIST }>(Vec::new())
            .visit_seq(prices)
            .map(|list| Price::List(list.0))
    }
}

/// What an item pays to travel loose, or `false` if it needs a bin.
pub(super) struct LoosePrice(pub Option<f64>);

impl Serialize for LoosePrice {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Some(price) => out.serialize_f64(price),
            None => out.serialize_bool(false),
        }
    }
}

impl<'de> Deserialize<'de> for LoosePrice {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self(None))
    }
}

impl Visitor<'_> for LoosePrice {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a price, or false for an item that needs a bin")
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Self, E> {
        if value {
            Err(E::invalid_value(de::Unexpected::Bool(value), &self))
        } else {
            Ok(Self(None))
        }
    }

    fn visit_f64<E>(self, price: f64) -> Result<Self, E> {
        Ok(Self(Some(price)))
    }

    fn visit_i64<E>(self, price: i64) -> Result<Self, E> {
        Ok(Self(Some(price as f64)))
    }

    fn visit_u64<E>(self, price: u64) -> Result<Self, E> {
        Ok(Self(Some(price as f64)))
    }
}

/// A name for each item. Equal names share one string: there can be millions.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct Names(pub Vec<Arc<str>>);

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(NamesVisitor)
    }
}

struct NamesVisitor;

impl<'de> Visitor<'de> for NamesVisitor {
    type Value = Names;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of names")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Names, A::Error> {
        let mut names = Vec::new();
        while let Some(name) = entries.next_element_seed(SharedWith(&names))? {
            if names.len() == limits::ITEMS_PER_SCENARIO {
                return Err(past_limit(limits::ITEMS_PER_SCENARIO, "entries"));
            }
            names.push(name);
        }
        names.shrink_to_fit();
        Ok(Names(names))
    }
}

/// Reads a name, sharing it with a recent equal one.
struct SharedWith<'a>(&'a [Arc<str>]);

impl<'de> DeserializeSeed<'de> for SharedWith<'_> {
    type Value = Arc<str>;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Arc<str>, D::Error> {
        input.deserialize_str(self)
    }
}

impl Visitor<'_> for SharedWith<'_> {
    type Value = Arc<str>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a name")
    }

    fn visit_str<E>(self, name: &str) -> Result<Arc<str>, E> {
        let recent = self.0.iter().rev().take(32).find(|earlier| ***earlier == *name);
        Ok(recent.map_or_else(|| name.into(), Arc::clone))
    }
}
