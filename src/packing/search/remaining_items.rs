//! The items that are left, laid out for filling one bin.

use crate::packing::bounds::valuation::Valuation;
use crate::packing::bounds::worth_bound::WorthBound;
use crate::packing::cargo::Cargo;
use crate::packing::cells::cell_shift;
use crate::packing::residual::Residual;
use crate::packing::sums::Sums;
use crate::packing::surrogate::Surrogate;
use crate::problem::{Load, Piece, Room};

/// Sums are tabulated if a bin may waste less than one part in so many of its room.
const TIGHT: u64 = 50;
/// A wider bin is tabulated in cells of several units.
const WIDEST_TABLE: u64 = 1 << 17;

/// The sizes that are left, bulkiest first, with bounds on what those from each on can add.
pub(super) struct RemainingItems<'a, const N: usize> {
    pub rows: Vec<RemainingSize<N>>,
    pub surrogate: Surrogate,
    /// The valuation's, if it has any.
    pub worth_bounds: &'a [WorthBound],
    /// What the rows from each on can add up to, in each resource for which that is tabulated.
    sums: [Option<SumTable>; N],
}

/// The sums of one resource, in cells of 2 to the power `shift` units.
struct SumTable {
    sums: Sums,
    shift: u32,
    /// The cells by which a bin's sum may fall short, as each item is rounded down.
    most_lost: usize,
}

pub(super) struct RemainingSize<const N: usize> {
    pub index: u32,
    pub piece: Piece<N>,
    pub bulk: f64,
    pub count: u32,
    pub price: f64,
    pub loose_price: f64,
    pub load_from_here: Load<N>,
    /// The most price for a unit of bulk.
    pub density_from_here: f64,
}

impl<'a, const N: usize> RemainingItems<'a, N> {
    pub(super) fn new(
        cargo: &Cargo<N>,
        residual: &Residual,
        valuation: Option<&'a Valuation>,
    ) -> Self {
        let prices = valuation.map(|valuation| &valuation.prices);
        let (mut load, mut density) = (Load::default(), 0.0f64);
        let mut rows = Vec::with_capacity(cargo.sizes.len());
        for (index, (&size, &count)) in cargo.sizes.iter().zip(&residual.demand).enumerate().rev() {
            if count > 0 {
                let (price, bulk) =
                    (prices.map_or(0.0, |prices| prices[index]), cargo.surrogate.bulk(size));
                load += size * u64::from(count);
                // Rounded up, so that the bound never cuts off a completion.
                density = density.max(price / bulk * (1.0 + 1e-12));
                rows.push(RemainingSize {
                    index: index as u32,
                    piece: cargo.piece(index),
                    bulk,
                    count,
                    price,
                    loose_price: cargo.loose_price(index),
                    load_from_here: load,
                    density_from_here: density,
                });
            }
        }
        rows.reverse();
        Self {
            rows,
            surrogate: cargo.surrogate,
            worth_bounds: valuation.map_or(&[], |valuation| &valuation.worth_bounds),
            sums: [const { None }; N],
        }
    }

    /// Tabulates the sums of each resource in which bins up to `widest` must be nearly full.
    /// Returns the words that this took.
    pub(super) fn tabulate(&mut self, widest: Load<N>, waste: Load<N>) -> usize {
        let smallest = self.rows.iter().map(|row| row.piece.load.volume()).min();
        let most_items = smallest.map_or(0, |smallest| widest.volume() / smallest) as usize;
        for (resource, table) in self.sums.iter_mut().enumerate() {
            let (room, waste) = (widest[resource], waste[resource]);
            if waste < room / TIGHT {
                let shift = cell_shift(room, WIDEST_TABLE);
                let cells = |amount: u64| (amount.min(room.saturating_add(1)) >> shift) as usize;
                let group =
                    |row: &RemainingSize<N>| (cells(row.piece.load[resource]), row.count.into());
                let mut sums = Sums::default();
                sums.tabulate(self.rows.iter().map(group), cells(room));
                let most_lost = if shift == 0 { 0 } else { most_items };
                *table = Some(SumTable { sums, shift, most_lost });
            }
        }
        self.sums.iter().flatten().map(|table| table.sums.len()).sum()
    }

    /// False if no items from `row` on can fill `room` to within `waste`.
    pub(super) fn may_fill(&self, row: usize, room: Load<N>, waste: Load<N>) -> bool {
        let windows = room.0.into_iter().zip(waste.0);
        self.sums.iter().zip(windows).all(|(table, (room, waste))| {
            table.as_ref().is_none_or(|SumTable { sums, shift, most_lost }| {
                let least = (room.saturating_sub(waste) >> shift) as usize;
                let most = (room >> shift) as usize;
                sums.greatest(row, least.saturating_sub(*most_lost), most).is_some()
            })
        })
    }

    /// The first row from `from` on whose size has no more bulk than `room`.
    pub(super) fn first_within(&self, from: usize, room: Load<N>) -> usize {
        let bulk = self.surrogate.bulk(room);
        from + self.rows[from..].partition_point(|row| row.bulk > bulk)
    }

    /// The first row from `from` on that `room` admits.
    pub(super) fn first_fitting(&self, from: usize, room: Room<N>) -> usize {
        let from = self.first_within(from, room.free);
        from + self.rows[from..].iter().take_while(|row| !room.admits(row.piece)).count()
    }
}
