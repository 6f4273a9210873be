//! Putting a cargo in its simplest terms: a constraint that cannot bind is dropped, and what is
//! left is counted in its largest common unit.

use crate::problem::{Load, gcd};

/// The constraints that can bind. One alone is always called volume.
#[derive(Clone, Copy, PartialEq)]
enum Binding {
    Volume,
    Weight,
    Both,
}

/// Takes an instance's loads to the cargo's.
#[derive(Clone, Copy)]
pub(super) struct Reduction {
    binding: Binding,
    unit: Load,
}

impl Reduction {
    /// The reduction of `items`, and the capacity of each shape under it. Exactly the same sets of
    /// items fit a shape before and after.
    pub(super) fn new(items: &[Load], shapes: &[Load]) -> (Self, Vec<Load>) {
        let (binding, rooms) = binding_and_rooms(items, shapes);
        let mut reduction = Self { binding, unit: Load { volume: 1, weight: 1 } };
        let common = |unit: u64, size: u64| if unit == 1 { 1 } else { gcd(unit, size) };
        let unit = (items.iter())
            .fold(Load::default(), |unit, &item| unit.zip(reduction.apply(item), common));
        reduction.unit = unit.zip(reduction.unit, u64::max);
        // Room beyond the whole cargo is of no use, and would only lengthen the tables.
        let total: Load = items.iter().copied().sum();
        let capacities = rooms.iter().map(|room| reduction.apply(room.zip(total, u64::min)));
        (reduction, capacities.collect())
    }

    pub(super) fn apply(&self, load: Load) -> Load {
        let kept = match self.binding {
            Binding::Volume => Load { weight: 0, ..load },
            Binding::Weight => Load { volume: load.weight, weight: 0 },
            Binding::Both => load,
        };
        kept.zip(self.unit, |size, unit| if unit == 1 { size } else { size / unit })
    }

    /// Whether volume can bind, and whether weight can.
    pub(super) fn binding(&self) -> [bool; 2] {
        [self.binding != Binding::Weight, self.binding != Binding::Volume]
    }

    pub(super) fn keeps_weights(&self) -> bool {
        self.binding == Binding::Both
    }
}

/// Also returns the shapes, without the room that the other constraint keeps out of reach.
fn binding_and_rooms(items: &[Load], shapes: &[Load]) -> (Binding, Vec<Load>) {
    let weight: u64 = items.iter().map(|item| item.weight).sum();
    if shapes.iter().all(|shape| shape.weight >= weight) {
        return (Binding::Volume, shapes.to_vec());
    }
    let exchanged = |load: &Load| Load { volume: load.weight, weight: load.volume };
    let weights = most_weights(items.to_vec(), shapes.iter().copied());
    let volumes = most_weights(items.iter().map(exchanged).collect(), shapes.iter().map(exchanged));
    let reach = || shapes.iter().zip(volumes.iter().zip(&weights));
    if reach().all(|(shape, (_, &weight))| weight <= shape.weight) {
        return (Binding::Volume, shapes.to_vec());
    }
    // A weightless item still needs a bin, which only its volume can say.
    let all_weigh = items.iter().all(|item| item.weight > 0);
    if all_weigh && reach().all(|(shape, (&volume, _))| volume <= shape.volume) {
        return (Binding::Weight, shapes.to_vec());
    }
    let rooms =
        reach().map(|(shape, (&volume, &weight))| shape.zip(Load { volume, weight }, u64::min));
    (Binding::Both, rooms.collect())
}

/// For each shape, no less than the weight of any items that fit its volume.
fn most_weights(mut items: Vec<Load>, shapes: impl Iterator<Item = Load>) -> Vec<u64> {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    items.sort_unstable_by(|a, b| product(b.weight, a.volume).cmp(&product(a.weight, b.volume)));
    let densest_first = |shape: Load| {
        let (mut room, mut weight) = (shape.volume, 0);
        for item in items.iter().filter(|item| item.volume <= shape.volume) {
            if item.volume > room {
                return weight + (product(item.weight, room) / u128::from(item.volume)) as u64;
            }
            (room, weight) = (room - item.volume, weight + item.weight);
        }
        weight
    };
    shapes.map(densest_first).collect()
}
