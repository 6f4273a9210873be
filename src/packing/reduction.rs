//! Putting a cargo in its simplest terms: a resource that cannot bind is dropped, and what is left is
//! counted in its largest common unit.

use crate::problem::{Load, RESOURCES, gcd};

/// Takes an instance's loads to the cargo's.
#[derive(Clone, Copy)]
pub(super) struct Reduction {
    /// The resources that can bind, and then nothing. Every item has some of the first, which is
    /// called volume whatever it is.
    binding: [Option<usize>; RESOURCES],
    unit: Load,
}

impl Reduction {
    /// The reduction of `items`, and the capacity of each shape under it. Exactly the same sets of
    /// items fit a shape before and after.
    pub(super) fn new(items: &[Load], shapes: &[Load]) -> (Self, Vec<Load>) {
        let total: Load = items.iter().copied().sum();
        let (binding, rooms) = binding_and_rooms(items, total, shapes);
        let binding = std::array::from_fn(|place| binding.get(place).copied());
        let mut reduction = Self { binding, unit: Load::from_fn(|_| 1) };
        let common = |unit: u64, size: u64| if unit == 1 { 1 } else { gcd(unit, size) };
        let unit =
            items.iter().fold(Load::ZERO, |unit, &item| unit.zip(reduction.apply(item), common));
        reduction.unit = unit.zip(reduction.unit, u64::max);
        // Room beyond the whole cargo is of no use, and would only lengthen the tables.
        let capacities = rooms.iter().map(|room| reduction.apply(room.zip(total, u64::min)));
        (reduction, capacities.collect())
    }

    pub(super) fn apply(&self, load: Load) -> Load {
        let kept = Load(self.binding.map(|resource| resource.map_or(0, |it| load[it])));
        kept.zip(self.unit, |size, unit| if unit == 1 { size } else { size / unit })
    }

    /// Those of the instance's resources that can bind.
    pub(super) fn binding(&self) -> impl Iterator<Item = usize> {
        self.binding.into_iter().flatten()
    }
}

/// Drops each resource that one of those still kept holds within every shape. Where several are left,
/// it also returns the shapes without the room that is out of reach.
fn binding_and_rooms(items: &[Load], total: Load, shapes: &[Load]) -> (Vec<usize>, Vec<Load>) {
    let is_exceeded =
        |resource: usize| shapes.iter().any(|shape| shape[resource] < total[resource]);
    let mut binding: Vec<usize> = (0..RESOURCES).filter(|&it| it == 0 || is_exceeded(it)).collect();
    let mut rooms = shapes.to_vec();
    for place in (0..binding.len()).rev() {
        let (resource, mut others) = (binding[place], binding.clone());
        others.remove(place);
        let Some(&first_other) = others.first() else { break };
        let mut reach = vec![total[resource]; shapes.len()];
        for &other in &others {
            let most = most_within(items, resource, other, shapes);
            reach.iter_mut().zip(most).for_each(|(reach, most)| *reach = most.min(*reach));
        }
        // An item still needs a bin if it has none of the others.
        let is_needed = place == 0 && items.iter().any(|item| item[first_other] == 0);
        if !is_needed && shapes.iter().zip(&reach).all(|(shape, &reach)| reach <= shape[resource]) {
            binding = others;
        }
        for (room, reach) in rooms.iter_mut().zip(reach) {
            room[resource] = room[resource].min(reach);
        }
    }
    let rooms = if binding.len() > 1 { rooms } else { shapes.to_vec() };
    (binding, rooms)
}

/// For each shape, no less than what any items have of `resource` that keep to its limit on `limited`.
fn most_within(items: &[Load], resource: usize, limited: usize, shapes: &[Load]) -> Vec<u64> {
    let pairs = items.iter().map(|item| (item[resource], item[limited]));
    let mut pairs: Vec<(u64, u64)> = pairs.filter(|&(amount, _)| amount > 0).collect();
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    pairs.sort_unstable_by(|a, b| product(b.0, a.1).cmp(&product(a.0, b.1)));
    let densest_first = |shape: &Load| {
        let (mut room, mut sum) = (shape[limited], 0);
        for &(amount, size) in pairs.iter().filter(|&&(_, size)| size <= shape[limited]) {
            if size > room {
                return sum + (product(amount, room) / u128::from(size)) as u64;
            }
            (room, sum) = (room - size, sum + amount);
        }
        sum
    };
    shapes.iter().map(densest_first).collect()
}
