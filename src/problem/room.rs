//! Whether an item may enter a bin. docs/architecture.md says how to add a loading rule.

use super::classes::{Class, ClassSet};
use super::load::Load;
use super::resource::RESOURCES;

/// One copy of an item, as the loading rules see it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Piece<const N: usize = RESOURCES> {
    pub load: Load<N>,
    pub class: Class,
}

/// What a bin can still take. That of an empty bin is its *shape*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Room<const N: usize = RESOURCES> {
    pub free: Load<N>,
    /// The classes that its type refuses, and those that must be apart from an item in it.
    pub barred: ClassSet,
}

impl<const N: usize> Piece<N> {
    /// Whether `other` can go wherever this one is, in its place.
    pub(crate) fn makes_way_for(self, other: Self) -> bool {
        other.load.fits(self.load) && other.class.own.is_within(self.class.own)
    }

    /// Two that travel together, as one.
    pub(crate) fn and(self, other: Self) -> Self {
        let class = Class {
            own: self.class.own | other.class.own,
            apart_from: self.class.apart_from | other.class.apart_from,
        };
        Self { load: self.load + other.load, class }
    }

    pub(crate) fn resized<const M: usize>(self) -> Piece<M> {
        Piece { load: self.load.resized(), class: self.class }
    }
}

impl<const N: usize> Room<N> {
    pub(crate) fn admits(self, piece: Piece<N>) -> bool {
        piece.load.fits(self.free) && !piece.class.own.overlaps(self.barred)
    }

    /// The most copies of `piece` that may enter.
    pub(crate) fn copies_of(self, piece: Piece<N>) -> u64 {
        if piece.class.own.overlaps(self.barred) { 0 } else { piece.load.copies_in(self.free) }
    }

    /// What is left once one or more `copies` of `piece`, which may, have entered.
    pub(crate) fn after(self, piece: Piece<N>, copies: u64) -> Self {
        Self { free: self.free - piece.load * copies, barred: self.barred | piece.class.apart_from }
    }

    pub(crate) fn holds(self, pieces: impl IntoIterator<Item = Piece<N>>) -> bool {
        let enter = |room: Self, piece| room.admits(piece).then(|| room.after(piece, 1));
        pieces.into_iter().try_fold(self, enter).is_some()
    }

    /// Whether `other` takes all that this one does.
    pub(crate) fn is_within(self, other: Self) -> bool {
        self.free.fits(other.free) && other.barred.is_within(self.barred)
    }

    pub(crate) fn barring(self, classes: ClassSet) -> Self {
        Self { barred: self.barred | classes, ..self }
    }

    pub(crate) fn resized<const M: usize>(self) -> Room<M> {
        Room { free: self.free.resized(), barred: self.barred }
    }
}

impl<const N: usize> From<Load<N>> for Piece<N> {
    fn from(load: Load<N>) -> Self {
        Self { load, class: Class::default() }
    }
}

impl<const N: usize> From<Load<N>> for Room<N> {
    fn from(free: Load<N>) -> Self {
        Self { free, barred: ClassSet::NONE }
    }
}
