//! A cargo of any number of resources, behind one type.

use std::sync::Arc;

use super::cargo::{Cargo, Item};
use crate::problem::{RESOURCES, Room};

/// With a variant for each width of [`with_width`](crate::problem::with_width).
#[derive(Clone)]
pub(super) enum AnyCargo {
    Two(Arc<Cargo<2>>),
    Four(Arc<Cargo<4>>),
    Most(Arc<Cargo<RESOURCES>>),
}

/// Evaluates `$work` with `$cargo` as the [`Cargo`] within `$any`.
macro_rules! with_cargo {
    ($any:expr, $cargo:ident => $work:expr) => {
        match $any {
            AnyCargo::Two($cargo) => $work,
            AnyCargo::Four($cargo) => $work,
            AnyCargo::Most($cargo) => $work,
        }
    };
}
pub(super) use with_cargo;

impl AnyCargo {
    /// The items have nothing beyond the first so many `resources`.
    pub(super) fn new(
        items: impl Iterator<Item = Item>,
        shapes: &[Room],
        resources: usize,
    ) -> Self {
        match resources {
            ..=2 => Self::Two(cargo(items, shapes)),
            3..=4 => Self::Four(cargo(items, shapes)),
            _ => Self::Most(cargo(items, shapes)),
        }
    }
}

pub(super) fn narrowed<const N: usize>(items: impl Iterator<Item = Item>) -> Vec<Item<N>> {
    items.map(Item::resized).collect()
}

fn cargo<const N: usize>(items: impl Iterator<Item = Item>, shapes: &[Room]) -> Arc<Cargo<N>> {
    let shapes: Vec<Room<N>> = shapes.iter().map(|shape| shape.resized()).collect();
    Arc::new(Cargo::new(&narrowed(items), &shapes))
}
