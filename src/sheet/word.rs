//! The meanings that the terms of the vocabulary have.

use std::ops::BitOr;

use serde::Deserialize;
use serde::de::{IntoDeserializer, value};

/// One meaning. vocabulary.toml lists the terms for each.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[rustfmt::skip]
pub(crate) enum Word {
    Filler,
    // Time
    Date, Departure, Ship, Arrival, Planned, Actual, Week, Year, Voyage, Order, Valid, Days,
    // Cargo
    Volume, Weight, Gross, Net, Chargeable, Dimensions, Size, Length, Width, Depth, Height, Total,
    Sum, Each, Unit, Count, Piece, Carton, Pallet, Cargo, Number, Category,
    FloorPlaces, LoadingMetres, Stackable,
    // Places
    Port, Origin, Destination, Lane, Place, Depot, Party,
    // Kinds of shipment
    Status, Cancelled, Returned, UnderWay, Mode, Sea, Air, Courier, Road, Rail, Inbound, Outbound, Yes,
    No, Not, Any, Unknown,
    // Rates
    Type, Name, Container, Vehicle, Dry, HighCube, Special, Reefer, Sensitive, Carrier, Contract, Spot, Price, Base,
    Surcharge, Included, NoShow, Max, Allocation, Unlimited, Min, Capacity, Payload, Currency, Loose,
    Teu, Scale, Remark,
    // Units
    CubicMetres, CubicFeet, CubicYards, CubicInches, Litres, CubicCentimetres, Kilograms, Tonnes,
    Pounds, Grams, Millimetres, Centimetres, Metres, Inches, Feet, Money,
}

/// A set of meanings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Eq, Hash)]
#[serde(try_from = "String")]
pub(crate) struct Words(u128);

impl Words {
    /// They come last in [`Word`].
    pub(crate) const UNITS: Self = Self(u128::MAX << Word::CubicMetres as u32);
    /// What may stand in any heading: fillers, the "no" of "PO no", "incl.", and the units.
    pub(crate) const INCIDENTAL: Self = Self(
        1 << Word::Filler as u32
            | 1 << Word::No as u32
            | 1 << Word::Included as u32
            | Self::UNITS.0,
    );

    pub(crate) fn has(self, wanted: impl Into<Self>) -> bool {
        self.0 & wanted.into().0 != 0
    }

    pub(crate) fn has_all(self, wanted: impl Into<Self>) -> bool {
        wanted.into().without(self).is_empty()
    }

    pub(crate) fn without(self, others: impl Into<Self>) -> Self {
        Self(self.0 & !others.into().0)
    }

    pub(crate) fn among(self, others: impl Into<Self>) -> Self {
        Self(self.0 & others.into().0)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl From<Word> for Words {
    fn from(word: Word) -> Self {
        Self(1 << word as u32)
    }
}

impl<T: Into<Self>> BitOr<T> for Words {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl BitOr for Word {
    type Output = Words;

    fn bitor(self, other: Self) -> Words {
        Words::from(self) | other
    }
}

impl TryFrom<String> for Words {
    type Error = value::Error;

    fn try_from(names: String) -> Result<Self, value::Error> {
        let word = |name: &str| Word::deserialize(name.into_deserializer());
        names.split_whitespace().try_fold(Self::default(), |all, name| Ok(all | word(name)?))
    }
}
