//! How much worth can still be added to a bin: the bound of every search over one bin's items.

use crate::packing::doubling::doubling_parts;
use crate::packing::surrogate::Surrogate;
use crate::problem::{Load, Piece, Room, VOLUME};

/// More than the error of any bound here, against the worth of a full bin.
const ROUNDING: f64 = 1e-11;
/// So many cells are filled in the time of one step of a search.
const CELLS_PER_STEP: usize = 16;
/// What finding the room prices counts for, for each group.
const STEPS_PER_GROUP: usize = 32;

/// A table has at most 2 to this power cells in a row.
#[derive(Clone, Copy)]
pub(crate) enum Grain {
    Coarse = 9,
    /// Worth its cost only for a long search.
    Fine = 13,
}

/// So many items alike.
#[derive(Clone, Copy)]
pub(crate) struct Group<const N: usize> {
    pub piece: Piece<N>,
    pub price: f64,
    pub count: u64,
}

/// Upper bounds on the worth of the items, from each group on, that fit a part of one bin. They take no
/// account of the classes that must be apart.
#[derive(Clone)]
pub(crate) struct WorthBound {
    /// The dual of the fractional knapsack: what a unit of each resource is worth.
    room_prices: Surrogate,
    /// From each group on: what the items are worth above the price of their room, where that is positive.
    gains: Vec<f64>,
    /// The knapsack by each resource, with a price on the others.
    tables: Vec<Table>,
}

/// Dynamic programming on one resource. Items are rounded down to whole cells, which keeps it a bound.
#[derive(Clone)]
struct Table {
    resource: usize,
    /// A cell is 2 to this power units.
    shift: u32,
    width: usize,
    room_price: Surrogate,
    best: Vec<f64>,
}

impl WorthBound {
    pub(crate) fn new<const N: usize>(groups: &[Group<N>], bin: Room<N>, grain: Grain) -> Self {
        let capacity = bin.free;
        let fitting = |group: &Group<N>| Group {
            count: group.count.min(bin.copies_of(group.piece)),
            ..*group
        };
        let groups: Vec<Group<N>> = groups.iter().map(fitting).collect();
        let lots = groups.iter().filter(|group| group.count > 0 && group.price > 0.0);
        let lots: Vec<_> = lots
            .map(|group| (group.piece.load * group.count, group.price * group.count as f64))
            .collect();
        let surrogate = Surrogate::tightest(&lots, capacity);
        let fill = surrogate.fill(&lots, capacity);
        let (room_prices, allowance) =
            (surrogate.times(|_| fill.last_density), ROUNDING * fill.worth);
        let mut gains = vec![allowance; groups.len() + 1];
        for (index, group) in groups.iter().enumerate().rev() {
            let gain = (group.price - room_prices.bulk(group.piece.load)).max(0.0);
            gains[index] = gains[index + 1] + gain * group.count as f64;
        }
        let resources = (0..N).filter(|&it| it == VOLUME || capacity[it] > 0);
        let table = |resource| {
            let room_price = room_prices.times(|other| f64::from(other != resource));
            Table::new(&groups, capacity, resource, room_price, allowance, grain)
        };
        Self { room_prices, gains, tables: resources.map(table).collect() }
    }

    /// The steps that making it counts for.
    pub(crate) fn steps(&self) -> usize {
        STEPS_PER_GROUP * self.gains.len() + self.bytes() / 8 / CELLS_PER_STEP
    }

    pub(crate) fn bytes(&self) -> usize {
        self.tables.iter().map(|table| 8 * table.best.len()).sum()
    }

    /// No items from `group` on that fit `room` are worth more.
    pub(crate) fn at<const N: usize>(&self, group: usize, room: Load<N>) -> f64 {
        self.tables.iter().fold(self.gains[group] + self.room_prices.bulk(room), |least, table| {
            let cell = (room[table.resource] >> table.shift) as usize;
            let bound = table.best[group * table.width + cell] + table.room_price.bulk(room);
            if bound < least { bound } else { least }
        })
    }
}

impl Table {
    fn new<const N: usize>(
        groups: &[Group<N>],
        capacity: Load<N>,
        resource: usize,
        room_price: Surrogate,
        allowance: f64,
        grain: Grain,
    ) -> Self {
        let room = capacity[resource];
        let shift = (u64::BITS - room.leading_zeros()).saturating_sub(grain as u32);
        let width = (room >> shift) as usize + 1;
        let (mut best, mut without) =
            (vec![allowance; (groups.len() + 1) * width], vec![allowance; width]);
        for (group, row) in groups.iter().zip(best.chunks_exact_mut(width)).rev() {
            let gain = group.price - room_price.bulk(group.piece.load);
            row.copy_from_slice(&without);
            for copies in doubling_parts(if gain > 0.0 { group.count } else { 0 }) {
                let cells = ((group.piece.load[resource] * copies) >> shift) as usize;
                for (best, rest) in row[cells..].iter_mut().zip(&without) {
                    let with = rest + gain * copies as f64;
                    *best = if with > *best { with } else { *best };
                }
                without.copy_from_slice(row);
            }
        }
        Self { resource, shift, width, room_price, best }
    }
}
