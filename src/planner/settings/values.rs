//! The types of the settings' fields.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::sheet::Cell;

/// A span of days whose cargo shares containers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Period {
    /// Monday to Sunday.
    Week,
    /// A calendar month.
    Month,
}

/// What a figure is for, in a row that counts several pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Per {
    /// Each piece.
    Piece,
    /// All the row's pieces together.
    Row,
}

/// What becomes of a period that had cargo until a condition left all of it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FilteredPeriods {
    /// It is booked for, with no cargo.
    Empty,
    /// It is no part of the history.
    Skip,
}

/// A percentage, written `85` or `"85%"`. Without its sign, a small one may be meant as a fraction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "WrittenPercent", into = "WrittenPercent")]
pub struct Percent {
    value: f64,
    has_sign: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a percentage, such as 85")]
enum WrittenPercent {
    Number(f64),
    Text(String),
}

impl Percent {
    /// So many percent, beyond doubt.
    pub fn new(value: f64) -> Self {
        Self { value, has_sign: true }
    }

    /// 85 for 85%.
    pub fn value(self) -> f64 {
        self.value
    }

    /// A bare 0.2 is as likely to mean a fifth.
    pub(in crate::planner) fn could_be_a_fraction(self) -> bool {
        !self.has_sign && self.value != 0.0 && self.value.abs() <= 1.0
    }

    /// By way of its digits, since dividing by 100 could be off in the last one.
    pub(in crate::planner) fn fraction(self) -> f64 {
        format!("{}e-2", self.value).parse().unwrap_or(f64::NAN)
    }
}

impl FromStr for Percent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let value =
            text.trim_end_matches('%').trim().parse().ok().filter(|it: &f64| it.is_finite());
        let value = value.ok_or("expected a percentage, such as 85")?;
        Ok(Self { value, has_sign: text.ends_with('%') })
    }
}

impl TryFrom<WrittenPercent> for Percent {
    type Error = &'static str;

    fn try_from(written: WrittenPercent) -> Result<Self, Self::Error> {
        match written {
            WrittenPercent::Number(value) => value.to_string().parse(),
            WrittenPercent::Text(text) => text.parse(),
        }
    }
}

impl From<Percent> for WrittenPercent {
    fn from(Percent { value, has_sign }: Percent) -> Self {
        if has_sign { Self::Text(format!("{value}%")) } else { Self::Number(value) }
    }
}

/// A filter on rows, written `COLUMN=VALUE` or `COLUMN!=VALUE`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Condition {
    pub(in crate::planner) column: String,
    pub(in crate::planner) value: String,
    pub(in crate::planner) is_equal: bool,
}

impl Condition {
    /// Keeps the rows that have this value. Several for one column are alternatives.
    pub fn equal(column: &str, value: &str) -> Self {
        let (column, value) = (column.trim().to_owned(), Cell::text(value).to_string());
        Self { column, value, is_equal: true }
    }

    /// Leaves out the rows that have this value.
    pub fn unequal(column: &str, value: &str) -> Self {
        Self { is_equal: false, ..Self::equal(column, value) }
    }

    /// Whether an `earlier` condition gives way to this one.
    pub(super) fn replaces(&self, earlier: &Self) -> bool {
        self.is_equal
            && same_name(&self.column, &earlier.column)
            && (earlier.is_equal || same_name(&self.value, &earlier.value))
    }
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (column, value) =
            text.split_once('=').ok_or("expected COLUMN=VALUE or COLUMN!=VALUE")?;
        Ok(match column.strip_suffix('!') {
            Some(column) => Self::unequal(column, value),
            None => Self::equal(column, value),
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}{}", self.column, if self.is_equal { "=" } else { "!=" }, self.value)
    }
}

impl TryFrom<String> for Condition {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Condition> for String {
    fn from(condition: Condition) -> Self {
        condition.to_string()
    }
}

/// Whether a user means the same by both names. Letter case and spaces do not matter.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    let plain = |text: &str| Cell::text(text).shown().to_lowercase();
    plain(a).split_whitespace().eq(plain(b).split_whitespace())
}

/// How a setting names a type on one lane.
pub(crate) fn type_key(lane: &str, bin_type: &str) -> String {
    if lane.is_empty() { bin_type.to_owned() } else { format!("{lane}: {bin_type}") }
}

/// A list of pairs, written as a table. Its order is kept, since the last entry that applies counts.
pub(super) mod pairs {
    use serde::de::{DeserializeOwned, Error};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};
    use serde_json::{Map, Value};

    pub(in crate::planner) fn serialize<T: Serialize, S: Serializer>(
        pairs: &[(String, T)],
        out: S,
    ) -> Result<S::Ok, S::Error> {
        let is_last = |place: usize| pairs[place + 1..].iter().all(|it| it.0 != pairs[place].0);
        let kept = (0..pairs.len()).filter(|&place| is_last(place));
        out.collect_map(kept.map(|place| (&pairs[place].0, &pairs[place].1)))
    }

    pub(in crate::planner) fn deserialize<'de, T: DeserializeOwned, D: Deserializer<'de>>(
        input: D,
    ) -> Result<Vec<(String, T)>, D::Error> {
        let typed = |(key, value): (String, Value)| match T::deserialize(value) {
            Ok(value) => Ok((key, value)),
            Err(error) => Err(D::Error::custom(format!("{key}: {error}"))),
        };
        Map::deserialize(input)?.into_iter().map(typed).collect()
    }
}
