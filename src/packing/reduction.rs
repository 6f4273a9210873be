//! Putting a cargo in its simplest terms: a resource that cannot bind is dropped, and what is left is
//! counted in its largest common unit.

use crate::problem::{ClassSet, FinerVolume, Load, Piece, Room, gcd};

/// Takes an instance's loads to the cargo's.
#[derive(Clone, Copy)]
pub(super) struct Reduction<const N: usize> {
    /// The resources that can bind, and then nothing. Every item has some of the first, which is
    /// called volume whatever it is.
    binding: [Option<usize>; N],
    finer: FinerVolume,
    unit: Load<N>,
    /// Whether some item is refused by a shape, or must be apart from another.
    pub keeps_classes: bool,
}

impl<const N: usize> Reduction<N> {
    /// The reduction of `lots`, pairs of a piece and its copies, and each shape under it. Exactly the same
    /// sets of items fit a shape before and after.
    pub(super) fn new(lots: &[(Piece<N>, u64)], shapes: &[Room<N>]) -> (Self, Vec<Room<N>>) {
        let finer = FinerVolume::of(lots);
        let in_finer_units = |&(piece, copies): &(Piece<N>, u64)| {
            (Piece { load: finer.of_item(piece.load), ..piece }, copies)
        };
        let lots: &Vec<_> = &lots.iter().map(in_finer_units).collect();
        let total: Load<N> = lots.iter().map(|&(piece, copies)| piece.load * copies).sum();
        let capacities: Vec<Load<N>> =
            shapes.iter().map(|shape| finer.of_bin(shape.free)).collect();
        let (binding, rooms) = binding_and_rooms(lots, total, &capacities);
        let present: ClassSet = lots.iter().map(|(piece, _)| piece.class.own).collect();
        let barred = lots
            .iter()
            .map(|(piece, _)| piece.class.apart_from)
            .chain(shapes.iter().map(|it| it.barred));
        let mut reduction = Self {
            binding: std::array::from_fn(|place| binding.get(place).copied()),
            finer,
            unit: Load::from_fn(|_| 1),
            keeps_classes: present.overlaps(barred.collect()),
        };
        let common = |unit: u64, size: u64| if unit == 1 { 1 } else { gcd(unit, size) };
        let loads = lots.iter().map(|(piece, _)| reduction.reduced(piece.load));
        reduction.unit = loads
            .fold(Load::ZERO, |unit, load| unit.zip(load, common))
            .zip(reduction.unit, u64::max);
        // Room beyond the whole cargo is of no use, and would only lengthen the tables.
        let reduced = |(room, shape): (&Load<N>, &Room<N>)| Room {
            free: reduction.reduced(room.zip(total, u64::min)),
            ..*shape
        };
        (reduction, rooms.iter().zip(shapes).map(reduced).collect())
    }

    /// To an item's load.
    pub(super) fn apply(&self, load: Load<N>) -> Load<N> {
        self.reduced(self.finer.of_item(load))
    }

    fn reduced(&self, load: Load<N>) -> Load<N> {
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
fn binding_and_rooms<const N: usize>(
    lots: &[(Piece<N>, u64)],
    total: Load<N>,
    shapes: &[Load<N>],
) -> (Vec<usize>, Vec<Load<N>>) {
    let is_exceeded =
        |resource: usize| shapes.iter().any(|shape| shape[resource] < total[resource]);
    let mut binding: Vec<usize> = (0..N).filter(|&it| it == 0 || is_exceeded(it)).collect();
    let mut rooms = shapes.to_vec();
    for place in (0..binding.len()).rev() {
        let (resource, mut others) = (binding[place], binding.clone());
        others.remove(place);
        let Some(&first_other) = others.first() else { break };
        let mut reach = vec![total[resource]; shapes.len()];
        for &other in &others {
            let most = most_within(lots, resource, other, shapes);
            reach.iter_mut().zip(most).for_each(|(reach, most)| *reach = most.min(*reach));
        }
        // An item still needs a bin if it has none of the others.
        let is_needed = place == 0 && lots.iter().any(|(piece, _)| piece.load[first_other] == 0);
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
fn most_within<const N: usize>(
    lots: &[(Piece<N>, u64)],
    resource: usize,
    limited: usize,
    shapes: &[Load<N>],
) -> Vec<u64> {
    let lots =
        lots.iter().map(|&(piece, copies)| (piece.load[resource], piece.load[limited], copies));
    let mut lots: Vec<(u64, u64, u64)> = lots.filter(|&(amount, ..)| amount > 0).collect();
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    lots.sort_unstable_by(|a, b| product(b.0, a.1).cmp(&product(a.0, b.1)));
    let densest_first = |shape: &Load<N>| {
        let (mut room, mut sum) = (shape[limited], 0);
        for &(amount, size, copies) in lots.iter().filter(|&&(_, size, _)| size <= shape[limited]) {
            if size * copies > room {
                return sum + (product(amount, room) / u128::from(size)) as u64;
            }
            (room, sum) = (room - size * copies, sum + amount * copies);
        }
        sum
    };
    shapes.iter().map(densest_first).collect()
}
