//! What an item takes of each resource, or what a bin holds. This is where it is decided what fits.

use std::array;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Sub, SubAssign};

use super::resource::{RESOURCES, VOLUME};

/// An amount of each resource, in an instance's whole units. That of an empty bin is its *shape*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Load(pub [u64; RESOURCES]);

/// What a bin holds of a resource that it does not limit: more than any scenario has.
pub(crate) const NO_LIMIT: u64 = u64::MAX;

impl Load {
    pub(crate) const ZERO: Self = Self([0; RESOURCES]);
    pub(crate) const UNLIMITED: Self = Self([NO_LIMIT; RESOURCES]);

    pub(crate) fn fits(self, room: Self) -> bool {
        self.first_excess(room).is_none()
    }

    /// The first resource of which it takes more than `room` has.
    pub(crate) fn first_excess(self, room: Self) -> Option<usize> {
        (0..RESOURCES).find(|&resource| self[resource] > room[resource])
    }

    /// How many of these fit in `room`.
    pub(crate) fn copies_in(self, room: Self) -> u64 {
        let copies = room.zip(self, |room, size| room.checked_div(size).unwrap_or(u64::MAX));
        copies.0.into_iter().fold(u64::MAX, u64::min)
    }

    /// What so many bins of each shape hold together, up to `u64::MAX`.
    pub(crate) fn room_in(fleet: impl Iterator<Item = (Self, u64)>) -> Self {
        fleet.fold(Self::ZERO, |room, (shape, count)| {
            room.zip(shape, |room, each| room.saturating_add(each.saturating_mul(count)))
        })
    }

    /// The most of each resource that any of `loads` has.
    pub(crate) fn most_of(loads: impl IntoIterator<Item = Self>) -> Self {
        loads.into_iter().fold(Self::ZERO, |most, load| most.zip(load, u64::max))
    }

    /// The share of each resource of `room` that it takes.
    pub(crate) fn shares_of(self, room: Self) -> [f64; RESOURCES] {
        array::from_fn(|resource| self[resource] as f64 / room[resource].max(1) as f64)
    }

    /// Whether it has nothing but volume.
    pub(crate) fn is_volume_alone(self) -> bool {
        self == Self::ZERO.with([self.volume()])
    }

    pub(crate) fn from_fn(amount_of: impl FnMut(usize) -> u64) -> Self {
        Self(array::from_fn(amount_of))
    }

    /// The same, with these as its first `amounts`.
    pub(crate) fn with(mut self, amounts: impl IntoIterator<Item = u64>) -> Self {
        self.0.iter_mut().zip(amounts).for_each(|(own, amount)| *own = amount);
        self
    }

    /// Combines the two amounts of each resource.
    pub(crate) fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self::from_fn(|resource| combine(self[resource], other[resource]))
    }

    pub(crate) fn volume(self) -> u64 {
        self[VOLUME]
    }
}

impl Default for Load {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Index<usize> for Load {
    type Output = u64;

    fn index(&self, resource: usize) -> &u64 {
        &self.0[resource]
    }
}

impl IndexMut<usize> for Load {
    fn index_mut(&mut self, resource: usize) -> &mut u64 {
        &mut self.0[resource]
    }
}

impl Add for Load {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, |own, other| own + other)
    }
}

impl Sub for Load {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, |own, other| own - other)
    }
}

impl Mul<u64> for Load {
    type Output = Self;

    fn mul(self, copies: u64) -> Self {
        Self::from_fn(|resource| self[resource] * copies)
    }
}

impl AddAssign for Load {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Load {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Load {
    fn sum<I: Iterator<Item = Self>>(loads: I) -> Self {
        loads.fold(Self::ZERO, Self::add)
    }
}
