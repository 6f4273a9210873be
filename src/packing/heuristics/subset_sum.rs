//! Filling one bin by volume alone, as full as a word-parallel subset sum can make it.

use crate::packing::cargo::Cargo;
use crate::packing::pattern::Items;
use crate::packing::sums::Sums;

/// Larger rooms are measured in coarser steps, with the sizes rounded up.
const MOST_STEPS: u64 = 1 << 13;
/// Of more sizes than this, an even sample takes part in the subset sum.
const MOST_SIZES: usize = 128;

/// The largest of the `fitting` items, with the fullest completion. Of equally full ones it takes
/// that with the largest items, which saves the small ones for the last bins.
pub(super) fn fullest<const N: usize>(
    cargo: &Cargo<N>,
    demand: &[u32],
    fitting: &[u32],
    capacity: u64,
    sums: &mut Sums,
) -> Items {
    let volume = |size: u32| cargo.sizes[size as usize].volume();
    let first = fitting[0];
    let mut room = capacity - volume(first);
    let spare = |size: u32| u64::from(demand[size as usize]) - u64::from(size == first);
    let mut items = Items::from_slice(&[(first, 1)]);
    let mut add = |size: u32, count: u64| match items.last_mut() {
        _ if count == 0 => {}
        Some(last) if last.0 == size => last.1 += count as u32,
        _ => items.push((size, count as u32)),
    };
    let mut fitting = &fitting[fitting.partition_point(|&size| volume(size) > room)..];
    // Where items are tiny beside the room, coarse steps would waste much: first fit goes first.
    while let [size, rest @ ..] = fitting
        && room > MOST_STEPS
        && room > 8 * volume(*size)
    {
        let count = spare(*size).min(room / volume(*size));
        add(*size, count);
        room -= count * volume(*size);
        fitting = rest;
    }
    let step = room.div_ceil(MOST_STEPS).max(1);
    let sample = fitting.iter().step_by(fitting.len().div_ceil(MOST_SIZES).max(1));
    let in_steps = |size: u64| if step == 1 { size } else { size.div_ceil(step) } as usize;
    let groups: Vec<Group> = sample
        .map(|&size| Group { size, steps: in_steps(volume(size)), count: spare(size) as usize })
        .collect();
    subset_sum(&groups, (room / step) as usize, sums, add);
    items
}

struct Group {
    size: u32,
    steps: usize,
    count: usize,
}

/// Calls `take` with the counts of a largest subset that fits `room`.
fn subset_sum(groups: &[Group], room: usize, sums: &mut Sums, mut take: impl FnMut(u32, u64)) {
    sums.tabulate(groups.iter().map(|group| (group.steps, group.count as u64)), room);
    let mut target = sums.greatest(0, 0, room).unwrap_or(0);
    for (index, group) in groups.iter().enumerate() {
        if group.steps <= target {
            let mut counts = (0..=group.count.min(target / group.steps)).rev();
            let count =
                counts.find(|count| sums.has(index + 1, target - count * group.steps)).unwrap_or(0);
            take(group.size, count as u64);
            target -= count * group.steps;
        }
    }
}
