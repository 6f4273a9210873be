//! Floor space, in the three units that the trade has for it.

/// A floor is counted, and not laid out: pieces that fit by their area are taken to fit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FloorUnit {
    /// Metres of a trailer's length, over its whole width.
    Metres,
    /// Places for a pallet of 1.2 × 0.8 m.
    Places,
    /// In m².
    Area,
}

impl FloorUnit {
    pub(super) const ALL: [Self; 3] = [Self::Metres, Self::Places, Self::Area];

    /// That of the resource in the instances.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Metres => "loading metres",
            Self::Places => "pallet places",
            Self::Area => "floor area",
        }
    }

    pub(super) fn symbol(self) -> &'static str {
        match self {
            Self::Metres => "LDM",
            Self::Places => "places",
            Self::Area => "m²",
        }
    }

    /// The role of the column that states it, in either file.
    pub(super) fn role(self) -> &'static str {
        match self {
            Self::Metres => "loading_metres",
            Self::Places => "floor_places",
            Self::Area => "length",
        }
    }

    /// A pallet's place is thus 0.4 loading metres, as hauliers reckon.
    pub(super) fn square_metres(self) -> f64 {
        match self {
            Self::Metres => 2.4,
            Self::Places => 0.96,
            Self::Area => 1.0,
        }
    }
}

/// What a row takes or a container has, in each unit in which it is stated.
#[derive(Clone, Copy, Default)]
pub(super) struct Floor([Option<f64>; 3]);

impl Floor {
    pub(super) fn set(&mut self, unit: FloorUnit, amount: Option<f64>) {
        self.0[unit as usize] = amount;
    }

    pub(super) fn stated(self, unit: FloorUnit) -> Option<f64> {
        self.0[unit as usize]
    }

    /// As it is stated, or else converted from another unit.
    pub(super) fn get(self, unit: FloorUnit) -> Option<f64> {
        let converted = |other: FloorUnit| {
            Some(self.stated(other)? * other.square_metres() / unit.square_metres())
        };
        self.stated(unit).or_else(|| FloorUnit::ALL.into_iter().find_map(converted))
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self(FloorUnit::ALL.map(|unit| self.stated(unit).or(other.stated(unit))))
    }
}
