//! Listing the patterns that waste little, by meeting in the middle.
//!
//! A pattern's *tail* is its two or three least bulky items, and its *head* the others. All tails are filed by
//! their load, and each head looks up those that complete it. Heads of more items come later, for as long as
//! the steps last, so the list may lack the patterns with the most items.

use super::grid::{Grid, nearly_fills};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::problem::Load;

/// Tails have three items if they then keep to so many bytes, and otherwise two. Under a memory limit, they
/// also keep to one part in so many of what is spare.
const MOST_BYTES: usize = 24 << 20;
const PARTS_OF_SPARE: usize = 8;
const LONGEST_TAIL: usize = 3;
/// Making a tail and filing it, or making a head and looking it up. Either mostly waits for memory.
const STEPS_PER_SET: usize = 8;
/// So many sizes are passed over in the time of one step.
const SIZES_PER_STEP: usize = 4;
/// A list that lacks the longest patterns must allow for so many items more than the average bin holds.
const SPARE_ITEMS: f64 = 0.8;

#[derive(Clone, Copy)]
struct Tail<const N: usize> {
    load: Load<N>,
    sizes: [u32; LONGEST_TAIL],
    items: u8,
}

/// A shape, and the most that one of its bins may leave free.
pub(crate) type Target<const N: usize> = (usize, Load<N>);

/// The patterns that reach one of the `targets`. It leaves out those with the most items to keep to `most` and
/// to the budget, and has no answer if the rest are too short to be of use.
pub(crate) fn list<const N: usize>(
    cargo: &Cargo<N>,
    root: &Residual,
    targets: &[Target<N>],
    most: usize,
    budget: &mut Budget<'_>,
) -> Option<Vec<Pattern>> {
    let most_tails = MOST_BYTES.min(budget.spare_bytes() / PARTS_OF_SPARE) / size_of::<Tail<N>>();
    let sizes = root.demand.iter().filter(|&&count| count > 0).count();
    let tail_items = if sizes.pow(3) / 6 <= most_tails { LONGEST_TAIL } else { 2 };
    let sets = |items: usize, room: Load<N>| Sets { cargo, demand: &root.demand, items, room };
    let mut tails = Vec::new();
    for items in 1..=tail_items {
        sets(items, cargo.widest()).for_each(budget, &mut |sizes, load| {
            let sizes = std::array::from_fn(|place| sizes.get(place).copied().unwrap_or(0));
            tails.push(Tail { load, sizes, items: items as u8 });
            (tails.len() <= most_tails).then_some(STEPS_PER_SET)
        })?;
    }
    let window = targets.iter().map(|it| it.1).reduce(|a, b| a.zip(b, u64::min))?;
    let tails = Grid::new(&tails, |tail| tail.load, cargo.widest(), window);

    let smallest = cargo.sizes.iter().fold(cargo.widest(), |least, &it| least.zip(it, u64::min));
    let beside_a_tail = cargo.widest().zip(smallest * tail_items as u64, u64::saturating_sub);
    let mut patterns = Vec::new();
    for head_items in 0.. {
        let (shorter, mut has_heads) = (patterns.len(), false);
        let finished = sets(head_items, beside_a_tail).for_each(budget, &mut |head, load| {
            let mut steps = STEPS_PER_SET;
            for &(shape, waste) in targets.iter().filter(|it| load.fits(cargo.capacities[it.0])) {
                let room = cargo.capacities[shape] - load;
                let follows = |tail: &&Tail<N>| {
                    let is_next = |&last: &u32| {
                        usize::from(tail.items) == tail_items && last <= tail.sizes[0]
                    };
                    head.last().is_none_or(is_next) & nearly_fills(tail.load, room, waste)
                };
                for near in tails.near(room, waste) {
                    steps += 1 + near.len() / 2;
                    let found = near.iter().filter(follows).map(|tail| tail.after(head, shape));
                    patterns.extend(found.filter(|pattern| is_allowed(cargo, root, pattern)));
                }
            }
            has_heads = true;
            (patterns.len() <= most).then_some(steps)
        });
        if finished.is_none() {
            patterns.truncate(shorter);
            let longest = (head_items + tail_items - 1) as f64;
            let is_enough = longest >= root.items() as f64 / root.bins() as f64 + SPARE_ITEMS;
            return (is_enough && head_items > 0).then_some(patterns);
        } else if !has_heads {
            return Some(patterns);
        }
    }
    None
}

impl<const N: usize> Tail<N> {
    fn after(&self, head: &[u32], shape: usize) -> Pattern {
        let own = self.sizes[..self.items.into()].iter().copied();
        Pattern::gathered(shape, head.iter().copied().chain(own).map(|size| (size, 1)))
    }
}

fn is_allowed<const N: usize>(cargo: &Cargo<N>, root: &Residual, pattern: &Pattern) -> bool {
    let copies = |(size, count)| std::iter::repeat_n(cargo.piece(size), count as usize);
    pattern.is_within(&root.demand)
        && cargo.empty_bin(pattern.shape).holds(pattern.entries().flat_map(copies))
}

/// The sets of so many `items` that fit `room`.
struct Sets<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    demand: &'a [u32],
    items: usize,
    room: Load<N>,
}

impl<const N: usize> Sets<'_, N> {
    /// Shows `visit` the sizes and the load of each, and spends the steps that it returns. Returns nothing
    /// once that does, or the budget is spent.
    fn for_each(
        &self,
        budget: &mut Budget<'_>,
        visit: &mut impl FnMut(&[u32], Load<N>) -> Option<usize>,
    ) -> Option<()> {
        self.extend(&mut Vec::new(), Load::ZERO, budget, visit)
    }

    fn extend(
        &self,
        sizes: &mut Vec<u32>,
        load: Load<N>,
        budget: &mut Budget<'_>,
        visit: &mut impl FnMut(&[u32], Load<N>) -> Option<usize>,
    ) -> Option<()> {
        if sizes.len() == self.items {
            return budget.spend(visit(sizes, load)?).then_some(());
        }
        let further = sizes.last().copied().unwrap_or(0)..self.demand.len() as u32;
        budget.spend(1 + further.len() / SIZES_PER_STEP).then_some(())?;
        for size in further {
            let larger = load + self.cargo.sizes[size as usize];
            let taken = || sizes.iter().rev().take_while(|&&other| other == size).count();
            if larger.fits(self.room) && taken() < self.demand[size as usize] as usize {
                sizes.push(size);
                self.extend(sizes, larger, budget, visit)?;
                sizes.pop();
            }
        }
        Some(())
    }
}
