//! What an item takes of each resource, or what a bin holds.

use std::array;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Sub, SubAssign};

use super::resource::{RESOURCES, VOLUME};

/// An amount of each of the first `N` resources, in an instance's whole units. Searches are compiled for
/// a few values of `N`, so that an instance pays only for about as many resources as it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Load<const N: usize = RESOURCES>(pub [u64; N]);

/// What a bin holds of a resource that it does not limit: more than any scenario has.
pub(crate) const NO_LIMIT: u64 = u64::MAX;

/// Evaluates `$work` with the constant `$width` set to the least compiled `N` that holds so many resources.
macro_rules! with_width {
    ($resources:expr, $width:ident => $work:expr) => {
        match $resources {
            ..=2 => {
                const $width: usize = 2;
                $work
            }
            3..=4 => {
                const $width: usize = 4;
                $work
            }
            _ => {
                const $width: usize = $crate::problem::RESOURCES;
                $work
            }
        }
    };
}
pub(crate) use with_width;

impl<const N: usize> Load<N> {
    pub(crate) const ZERO: Self = Self([0; N]);
    pub(crate) const UNLIMITED: Self = Self([NO_LIMIT; N]);

    pub(crate) fn fits(self, room: Self) -> bool {
        (0..N).all(|resource| self[resource] <= room[resource])
    }

    /// The first resource of which it takes more than `room` has.
    pub(crate) fn first_excess(self, room: Self) -> Option<usize> {
        (0..N).find(|&resource| self[resource] > room[resource])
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
    pub(crate) fn shares_of(self, room: Self) -> [f64; N] {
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

    /// With fewer resources, or with 0 of further ones.
    pub(crate) fn resized<const M: usize>(self) -> Load<M> {
        Load::ZERO.with(self.0)
    }

    /// Combines the two amounts of each resource.
    pub(crate) fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self::from_fn(|resource| combine(self[resource], other[resource]))
    }

    pub(crate) fn volume(self) -> u64 {
        self[VOLUME]
    }
}

impl<const N: usize> Default for Load<N> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const N: usize> Index<usize> for Load<N> {
    type Output = u64;

    fn index(&self, resource: usize) -> &u64 {
        &self.0[resource]
    }
}

impl<const N: usize> IndexMut<usize> for Load<N> {
    fn index_mut(&mut self, resource: usize) -> &mut u64 {
        &mut self.0[resource]
    }
}

impl<const N: usize> Add for Load<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, |own, other| own + other)
    }
}

impl<const N: usize> Sub for Load<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, |own, other| own - other)
    }
}

impl<const N: usize> Mul<u64> for Load<N> {
    type Output = Self;

    fn mul(self, copies: u64) -> Self {
        Self::from_fn(|resource| self[resource] * copies)
    }
}

impl<const N: usize> AddAssign for Load<N> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const N: usize> SubAssign for Load<N> {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<const N: usize> Sum for Load<N> {
    fn sum<I: Iterator<Item = Self>>(loads: I) -> Self {
        loads.fold(Self::ZERO, Self::add)
    }
}
