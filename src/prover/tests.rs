//! Refusals against brute force, on cargo that fills its fleet so closely that the moves matter.

use rand::RngExt;
use rand_pcg::Pcg64;

use super::completion::Completion;
use crate::check::bound::cargo;
use crate::check::bound::exact::INFINITE;
use crate::check::bound::refusal::{self, search};
use crate::check::bound::rest::{PACKED, Rest};
use crate::check::bound::work::Work;
use crate::check::proof::{Charge, Pattern, Refusal, Valuation};
use crate::packing::Refuter;
use crate::problem::{Class, ClassSet, Load, Piece, Room, Stop};
use crate::support::oracle::counts_up_to;
use crate::support::{fits, random, seeds};

const RESOURCES: usize = 3;
type Cargo = cargo::Cargo<RESOURCES>;

/// Of three classes, the first two must be apart.
fn class(position: usize) -> Class {
    let apart_from = if position < 2 { ClassSet::of(1 - position) } else { ClassSet::NONE };
    Class { own: ClassSet::of(position), apart_from }
}

/// Odd seeds have weights, and some of those a third resource. A third of all have classes.
fn draw(seed: u64, rng: &mut Pcg64) -> (Cargo, Rest) {
    let counted = [1, seed % 2, u64::from(seed % 4 == 3)];
    let mut load =
        |range: std::ops::Range<u64>| Load(counted.map(|it| it * rng.random_range(range.clone())));
    let (mut shapes, fleet) = ([load(16..24), load(20..30)].map(Room::from), [2, 1]);
    let (mut room, mut items) = (shapes[0].free * 2 + shapes[1].free, Vec::new());
    for _ in 0..30 {
        let item = load(4..14);
        if item.fits(room) {
            room -= item;
            items.push((Piece::from(item), INFINITE, 1));
        }
    }
    if seed.is_multiple_of(3) {
        shapes[rng.random_range(0..2)].barred = class(2).own;
        for (piece, ..) in &mut items {
            piece.class =
                Some(rng.random_range(0..6)).filter(|&it| it < 3).map_or(piece.class, class);
        }
    }
    let cargo = Cargo::new(items.into_iter(), &shapes, RESOURCES);
    let rest = Rest::whole(&cargo, &fleet);
    (cargo, rest)
}

fn patterns(cargo: &Cargo, rest: &Rest) -> Vec<Pattern> {
    let mut found = Vec::new();
    for counts in counts_up_to(&rest.demand) {
        let items: Vec<_> = counts.into_iter().enumerate().filter(|item| item.1 > 0).collect();
        let pieces =
            || items.iter().flat_map(|&(size, count)| vec![cargo.sizes[size]; count as usize]);
        let shapes = (0..rest.fleet.len())
            .filter(|&it| rest.fleet[it] > 0 && cargo.shapes[it].holds(pieces()));
        found.extend(shapes.map(|shape| Pattern { shape, items: items.clone() }));
    }
    found.retain(|pattern| !pattern.items.is_empty());
    found
}

fn packs(cargo: &Cargo, rest: &Rest) -> bool {
    let Some(first) = rest.demand.iter().position(|&count| count > 0) else { return true };
    let holding = patterns(cargo, rest).into_iter().filter(|pattern| pattern.items[0].0 == first);
    holding.into_iter().any(|pattern| packs(cargo, &rest.without(&pattern)))
}

/// Random prices and charges, with the least worths that are true.
fn valued(cargo: &Cargo, all: &[Pattern], rng: &mut Pcg64) -> (Valuation, Charge) {
    let prices: Vec<u64> =
        cargo.sizes.iter().map(|it| 3 * it.load.volume() + rng.random_range(0..3)).collect();
    let marks: Vec<(usize, u8)> =
        (0..prices.len()).map(|size| (size, rng.random_range(0..3))).collect();
    let (price, offsets) = (rng.random_range(0..3), vec![rng.random_range(0..3), 0]);
    let mut worth = vec![0u64; 2];
    for Pattern { shape, items } in all {
        let marked: u64 = items.iter().map(|&(size, count)| u64::from(marks[size].1) * count).sum();
        let own: u64 = items.iter().map(|&(size, count)| prices[size] * count).sum();
        worth[*shape] =
            worth[*shape].max(own - price * ((marked + u64::from(offsets[*shape])) / 3));
    }
    let room_prices =
        vec![vec![rng.random_range(0..80), rng.random_range(0..20), rng.random_range(0..20)]; 2];
    (Valuation { prices, worth, room_prices }, Charge { price, modulus: 3, marks, offsets })
}

#[test]
fn the_checker_refutes_just_the_fleets_that_cannot_do() {
    let (stop, mut verdicts) = (Stop::default(), [0, 0]);
    for seed in seeds(600) {
        let rng = &mut random::rng(seed);
        let (cargo, rest) = draw(seed, rng);
        let (mut forbidden, can_do) = (patterns(&cargo, &rest), packs(&cargo, &rest));
        let (valuation, charge) = valued(&cargo, &forbidden, rng);
        forbidden.retain(|pattern| rng.random_bool(0.5) && !packs(&cargo, &rest.without(pattern)));
        let found = search(
            &cargo,
            &rest,
            &valuation,
            &[charge],
            &forbidden,
            &mut Work::new(Work::MOST, &stop),
        );
        assert_eq!(found, if can_do { Err(PACKED) } else { Ok(()) }, "seed {seed}");
        verdicts[usize::from(can_do)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn the_moves_of_both_searches_pass_and_none_can_be_left_out() {
    let (stop, mut longer) = (Stop::default(), 0);
    let work = || Work::new(Work::MOST, &stop);
    for seed in seeds(600) {
        let (cargo, rest) = draw(seed, &mut random::rng(seed));
        let completed = Completion::refute(&cargo, &rest, &Valuation::zero(&cargo), &mut work());
        let sizes = cargo.sizes.iter().copied().zip(cargo.demand.iter().copied());
        let mut refuter = Refuter::new(sizes, &cargo.shapes, &rest.fleet);
        refuter.prices(0, &stop);
        let branched = refuter.can_branch().then(|| refuter.branch(2, &stop)).flatten();
        assert_eq!(completed.is_err(), packs(&cargo, &rest), "seed {seed}");
        let by_both = completed.ok().map(|moves| (moves, vec![true; RESOURCES], true));
        let branched = branched.map(|it| (it, refuter.counts(RESOURCES), refuter.counts_classes()));
        for (moves, counts, classes) in by_both.into_iter().chain(branched) {
            let mut refusal =
                Refusal { fleet: rest.fleet.clone(), without: Vec::new(), counts, classes, moves };
            refusal::check(&cargo, &refusal, &mut work()).unwrap();
            longer += u32::from(refusal.moves.len() > 1);
            refusal.moves.pop();
            assert!(refusal::check(&cargo, &refusal, &mut work()).is_err(), "seed {seed}");
        }
    }
    assert!(longer > 20);
}

/// These searches are long enough to be split between trees, whose trails must be joined in order.
#[test]
fn the_moves_of_a_shared_search_pass() {
    let (stop, mut longest) = (Stop::default(), 0);
    let load = |&volume: &u64| Load::ZERO.with([volume, 0]);
    for seed in seeds(150) {
        let fits::Fit { items, capacities, fleet } = fits::half_integral(seed, 19..=25);
        let shapes: Vec<Room<RESOURCES>> = capacities.iter().map(|it| load(it).into()).collect();
        let cargo = Cargo::new(
            items.iter().map(|item| (load(item).into(), INFINITE, 1)),
            &shapes,
            RESOURCES,
        );
        let mut refuter =
            Refuter::new(items.iter().map(|item| (load(item).into(), 1)), &shapes, &fleet);
        refuter.prices(0, &stop);
        let branch = |_| refuter.can_branch().then(|| refuter.branch(0, &stop)).flatten();
        if let Some(moves) = (0..100).find_map(branch) {
            longest = longest.max(moves.len());
            let refusal = Refusal {
                fleet,
                without: Vec::new(),
                counts: refuter.counts(RESOURCES),
                classes: false,
                moves,
            };
            let verdict = refusal::check(&cargo, &refusal, &mut Work::new(Work::MOST, &stop));
            assert!(verdict.is_ok(), "seed {seed}: {verdict:?}");
        }
    }
    assert!(longest > 10);
}

/// Bin completion takes every shortcut that the checker allows, and so would find a false one.
#[test]
fn no_moves_refute_a_fleet_that_can_do_whichever_dimensions_count() {
    let stop = Stop::default();
    for seed in seeds(300) {
        let rng = &mut random::rng(seed);
        let mut item = || Piece {
            load: Load([rng.random_range(1..5), rng.random_range(0..3) * 3, 0]),
            class: class(rng.random_range(0..3)),
        };
        let items: Vec<_> = (0..2 + seed % 4).map(|_| (item(), INFINITE, 1)).collect();
        let whole = Cargo::new(items.into_iter(), &[Load([10, 9, 0]).into()], RESOURCES);
        let fleet = [1 + seed % 2];
        if packs(&whole, &Rest::whole(&whole, &fleet)) {
            for choice in 0..8 {
                let [volume, weight, classes] = [1, 2, 4].map(|bit| choice & bit > 0);
                let counts = [volume, weight];
                let (cargo, work) = (
                    &whole.part(&whole.demand, &counts, classes),
                    &mut Work::new(Work::MOST, &stop),
                );
                let moves = Completion::refute(
                    cargo,
                    &Rest::whole(cargo, &fleet),
                    &Valuation::zero(cargo),
                    work,
                );
                assert_eq!(moves, Err(PACKED), "seed {seed}, {counts:?}, {classes}");
            }
        }
    }
}
