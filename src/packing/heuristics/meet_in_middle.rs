//! The fillings of one room that waste least, by meeting in the middle (Horowitz and Sahni, 1974).
//!
//! The items are dealt into two halves, and each half lists some of its subsets. A subset of the first is
//! then matched with those of the second that nearly fill the room beside it. So two lists of a thousand
//! weigh up a million fillings.

use super::grid::{Grid, nearly_fills};
use crate::problem::Load;

/// A subset has a bit for each item of its half.
type Members = u64;
/// Any further items take no part.
pub(super) const MOST_ITEMS: usize = 2 * Members::BITS as usize;
/// So many of the cheapest fillings are returned.
pub(super) const KEPT: usize = 4;
/// A lookup is expected to span the waste that this charge pays for.
const USUAL_WINDOW: f64 = 2.0;
/// Making a subset, and filing it or looking up its partners.
const STEPS_PER_SUBSET: usize = 3;
/// On average. Only many equal loads take that long, and further matches of those are no better.
const MOST_STEPS_PER_LOOKUP: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Candidate<const N: usize> {
    pub load: Load<N>,
    /// What a filling pays for holding it.
    pub charge: f64,
}

pub(super) struct Question<const N: usize> {
    pub room: Load<N>,
    pub most_waste: Load<N>,
    /// What a filling pays for a unit of each resource that it leaves free.
    pub waste_charges: [f64; N],
    /// A half lists about so many subsets, of at most so many items each.
    pub subsets: usize,
    pub items_per_subset: u32,
}

#[derive(Clone, Copy, Default)]
struct Subset<const N: usize> {
    load: Load<N>,
    members: Members,
    charge: f64,
}

/// The cheapest fillings that it finds, each as places in `items`. It adds its work to `steps`.
pub(super) fn cheapest<const N: usize>(
    items: &[Candidate<N>],
    question: &Question<N>,
    steps: &mut usize,
) -> Vec<Vec<usize>> {
    let Question { room, most_waste, waste_charges, .. } = *question;
    let half = |first: usize| (first..items.len().min(MOST_ITEMS)).step_by(2);
    let [firsts, seconds] = [0, 1].map(|it| subsets(half(it).map(|place| items[place]), question));
    *steps += STEPS_PER_SUBSET * (firsts.len() + seconds.len());
    let least_charge = seconds.iter().map(|it| it.charge).fold(0.0, f64::min);
    let per_charge = waste_charges.map(f64::recip);
    let affordable =
        |charge: f64| Load(per_charge.map(|it| (it * charge) as u64)).zip(most_waste, u64::min);
    let seconds = Grid::new(&seconds, |it| it.load, room, affordable(USUAL_WINDOW));

    let (mut best, mut to_beat) = (Vec::<(f64, [Members; 2])>::new(), f64::INFINITY);
    let most_steps = *steps + MOST_STEPS_PER_LOOKUP * question.subsets;
    for first in &firsts {
        if *steps > most_steps {
            break;
        }
        let rest = room - first.load;
        let window = affordable(to_beat - first.charge - least_charge);
        let partners = seconds.near(rest, window).inspect(|row| *steps += 1 + row.len() * N / 4);
        for second in partners.flatten().filter(|it| nearly_fills(it.load, rest, window)) {
            let waste = rest - second.load;
            let of_waste: f64 = (0..N).map(|it| waste_charges[it] * waste[it] as f64).sum();
            let charge = first.charge + second.charge + of_waste;
            if charge < to_beat {
                let place = best.partition_point(|other| other.0 < charge);
                best.insert(place, (charge, [first.members, second.members]));
                best.truncate(KEPT);
                to_beat = best.get(KEPT - 1).map_or(f64::INFINITY, |last| last.0);
            }
        }
    }
    let places = |halves: [Members; 2]| {
        let is_member = |place: &usize| halves[place % 2] >> (place / 2) & 1 == 1;
        (0..items.len().min(MOST_ITEMS)).filter(is_member).collect()
    };
    best.into_iter().map(|(_, halves)| places(halves)).collect()
}

/// Those that fit the room, of as many of the first `items` as the list has space for.
fn subsets<const N: usize>(
    items: impl Iterator<Item = Candidate<N>>,
    question: &Question<N>,
) -> Vec<Subset<N>> {
    let (mut all, mut growing) = (vec![Subset::default()], vec![Subset::default()]);
    for (bit, item) in items.enumerate() {
        if all.len() >= question.subsets {
            break;
        }
        for index in 0..growing.len() {
            let Subset { load, members, charge } = growing[index];
            let (load, charge) = (load + item.load, charge + item.charge);
            let larger = Subset { load, members: members | 1 << bit, charge };
            if larger.load.fits(question.room) {
                all.push(larger);
                if larger.members.count_ones() < question.items_per_subset {
                    growing.push(larger);
                }
            }
        }
    }
    all
}
