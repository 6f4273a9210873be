//! The ways to fill the bin that holds the largest item left.

use super::remaining_items::RemainingItems;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::Pattern;
use crate::problem::{ClassSet, Load, Piece, Room};

/// Bins with more sizes than this are not checked for dominance, which takes a step for each pair.
const MOST_COMPARED: usize = 16;

/// What a completion must reach for the rest of the fleet to stand a chance.
#[derive(Clone, Copy)]
pub(super) struct Target<const N: usize> {
    /// The most room that it may leave.
    pub waste: Load<N>,
    /// The least that it must be worth.
    pub worth: f64,
}

/// Which of the fillings that reach the target are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Any,
    /// Those that leave no room for another item.
    Maximal,
    /// Of those, the undominated ones that hold the largest item.
    OfLargest,
}

/// Enumerates the fillings of one bin that reach a target, largest items first. It can be
/// paused, since with small items there are too many to list.
pub(super) struct Fillings<const N: usize> {
    shape: usize,
    target: Target<N>,
    /// Pairs of a row of the remaining items and a count.
    chosen: Vec<(usize, u32)>,
    next_row: usize,
    room: Room<N>,
    /// What the empty bin bars.
    refused: ClassSet,
    worth: f64,
    kind: Kind,
    exhausted: bool,
}

impl<const N: usize> Fillings<N> {
    pub(super) fn new(
        cargo: &Cargo<N>,
        remaining: &RemainingItems<'_, N>,
        shape: usize,
        target: Target<N>,
        kind: Kind,
    ) -> Self {
        let room = cargo.empty_bin(shape);
        let exhausted = kind == Kind::OfLargest && !room.admits(remaining.rows[0].piece);
        Self {
            shape,
            target,
            chosen: Vec::new(),
            next_row: 0,
            room,
            refused: room.barred,
            worth: 0.0,
            kind,
            exhausted,
        }
    }

    /// The next filling and the room that it leaves, unless there is none or the budget is spent.
    pub(super) fn next(
        &mut self,
        remaining: &RemainingItems<'_, N>,
        budget: &mut Budget<'_>,
    ) -> Option<(Pattern, Load<N>)> {
        while !self.exhausted && budget.spend(4) {
            let index = remaining.first_fitting(self.next_row, self.room);
            match remaining.rows.get(index) {
                Some(row) if self.can_reach_target(remaining, index) => {
                    let count = if row.count == 1 {
                        1
                    } else {
                        u64::from(row.count).min(self.room.copies_of(row.piece))
                    };
                    self.chosen.push((index, count as u32));
                    self.room = self.room.after(row.piece, count);
                    self.worth += count as f64 * row.price;
                    self.next_row = index + 1;
                }
                Some(_) => self.retreat(remaining),
                None => {
                    let found = self
                        .is_wanted(remaining, budget)
                        .then(|| (self.pattern(remaining), self.room.free));
                    self.retreat(remaining);
                    if found.is_some() {
                        return found;
                    }
                }
            }
        }
        None
    }

    fn can_reach_target(&self, remaining: &RemainingItems<'_, N>, index: usize) -> bool {
        let row = &remaining.rows[index];
        let addable = self.room.free.zip(row.load_from_here, u64::min);
        let most_worth = match remaining.worth_bounds.get(self.shape) {
            Some(worth_bound) => worth_bound.at(row.index as usize, addable),
            None => remaining.surrogate.bulk(addable) * row.density_from_here,
        };
        (self.room.free - addable).fits(self.target.waste)
            && self.worth + most_worth >= self.target.worth
            && remaining.may_fill(index, self.room.free, self.target.waste)
    }

    /// Takes out one item of the smallest size chosen, and moves on to smaller sizes.
    fn retreat(&mut self, remaining: &RemainingItems<'_, N>) {
        match self.chosen.pop() {
            None => self.exhausted = true,
            Some((0, 1)) if self.kind == Kind::OfLargest => self.exhausted = true,
            Some((index, count)) => {
                self.chosen.extend((count > 1).then_some((index, count - 1)));
                let Piece { load, class } = remaining.rows[index].piece;
                self.room.free += load;
                if !class.apart_from.is_empty() {
                    let barred = self
                        .chosen
                        .iter()
                        .map(|&(row, _)| remaining.rows[row].piece.class.apart_from);
                    self.room.barred = self.refused | barred.collect();
                }
                self.worth -= remaining.rows[index].price;
                self.next_row = index + 1;
            }
        }
    }

    fn is_wanted(&self, remaining: &RemainingItems<'_, N>, budget: &mut Budget<'_>) -> bool {
        let reached = self.room.free.fits(self.target.waste) && self.worth >= self.target.worth;
        if !reached || self.chosen.is_empty() {
            return false;
        } else if self.kind == Kind::Any {
            return true;
        }
        let compared = self.kind == Kind::OfLargest && self.chosen.len() <= MOST_COMPARED;
        budget.spend(self.chosen.len().pow(if compared { 2 } else { 1 }));
        !(self.can_replace(remaining, Piece::default(), 0.0, None)
            || compared && self.is_dominated(remaining))
    }

    /// Martello and Toth's rule, for one or two items: if a single item outside the bin can take
    /// their place, they can take its place in any packing, and the bin is no emptier.
    fn is_dominated(&self, remaining: &RemainingItems<'_, N>) -> bool {
        // The largest item itself must stay.
        let movable =
            |&(row, count): &(usize, u32)| (&remaining.rows[row], count - u32::from(row == 0));
        let items = || self.chosen.iter().map(movable).filter(|&(_, count)| count > 0);
        items().enumerate().any(|(position, (item, count))| {
            let mut partners = items().skip(position + usize::from(count == 1));
            self.can_replace(remaining, item.piece, item.loose_price, Some(item.index))
                || partners.any(|(other, _)| {
                    let loose_price = item.loose_price + other.loose_price;
                    self.can_replace(remaining, item.piece.and(other.piece), loose_price, None)
                })
        })
    }

    /// Whether an item outside the bin, and not of the size `except`, would fit once `freed` is
    /// out, and leave a place that `freed` can take: in a bin, or among the loose cargo.
    fn can_replace(
        &self,
        remaining: &RemainingItems<'_, N>,
        freed: Piece<N>,
        loose_price: f64,
        except: Option<u32>,
    ) -> bool {
        let in_bin = |index| {
            self.chosen
                .binary_search_by_key(&index, |entry| entry.0)
                .map_or(0, |place| self.chosen[place].1)
        };
        let (room, least_bulk) = (
            Room { free: freed.load + self.room.free, ..self.room },
            remaining.surrogate.bulk(freed.load),
        );
        let within = remaining.rows.iter().enumerate().skip(remaining.first_within(0, room.free));
        within.take_while(|(_, row)| row.bulk >= least_bulk).any(|(index, row)| {
            Some(row.index) != except
                && room.admits(row.piece)
                && row.piece.makes_way_for(freed)
                && row.loose_price >= loose_price
                && row.count > in_bin(index)
        })
    }

    fn pattern(&self, remaining: &RemainingItems<'_, N>) -> Pattern {
        let items = self.chosen.iter().map(|&(row, count)| (remaining.rows[row].index, count));
        Pattern { shape: self.shape, items: items.collect() }
    }
}
