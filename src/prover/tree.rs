//! Growing the tree of one program: split its box until the checker can list each part quickly.

use super::multipliers::Multipliers;
use crate::check::bound::exact::{Money, Unit};
use crate::check::bound::program::Program;
use crate::check::bound::work::Work;
use crate::check::proof::{Step, Sum, Tree};
use crate::problem::{Region, Stop};

/// A box that takes more steps than this to list is split. That is about what a few LPs cost.
const LISTING_STEPS: usize = 1 << 14;
/// A listing pauses at so many points without evidence, since that for a few often covers the rest.
const MOST_WEAK_POINTS: usize = 64;

/// A program that can be given more evidence.
pub(super) trait Guide {
    fn program(&self) -> Program<'_>;

    /// Looks for evidence that `point` costs `needed` or more.
    fn justify(&mut self, point: &[u64], needed: Money);

    /// Looks for evidence that helps in `region`, whose LP ends at `counts`. Returns whether it
    /// has found some.
    fn probe(&mut self, _region: &Region, _counts: &[f64], _needed: Money) -> bool {
        false
    }

    /// A split that should come before any listing.
    fn first_split(&self, _region: &Region, _counts: &[f64]) -> Option<(usize, u64)> {
        None
    }
}

/// A tree that proves `claim` of `root`, or as much of it as can be proven before `stop`.
pub(super) fn grow(
    guide: &mut impl Guide,
    root: Region,
    claim: Option<f64>,
    unit: Unit,
    stop: &Stop,
) -> Tree {
    let target = unit.claim(claim);
    if guide.program().by_corners(&root) >= target {
        return Tree { at_least: claim, steps: Vec::new() };
    }
    let offers = Multipliers::offers(guide.program().prices, &root, target);
    let mut lp = Multipliers::new(&offers, &root, target);
    let (mut least, mut steps, mut open) = (target, Vec::new(), vec![root.clone()]);
    while let Some(region) = open.pop() {
        if guide.program().by_corners(&region) >= least {
            steps.push(Step::List(Sum::new()));
            continue;
        }
        let relaxed = lp.solve(guide.program(), &region);
        let step = if relaxed.bound >= least || stop.is_due() {
            least = least.min(relaxed.bound);
            Some(Step::List(relaxed.sum))
        } else if guide.probe(&region, &relaxed.counts, least) {
            None
        } else if let Some((place, count)) = guide.first_split(&region, &relaxed.counts) {
            Some(Step::Split(place, count))
        } else {
            match list(guide, &region, &relaxed.sum, &mut least, stop) {
                Listed::All => Some(Step::List(relaxed.sum)),
                Listed::TooLong if relaxed.bound < least => {
                    Some(relaxed.split(guide.program(), &region, least))
                }
                Listed::TooLong | Listed::Paused => None,
            }
        };
        // Without a step, the box is tried again with what has been learned.
        match step {
            None => open.push(region),
            Some(Step::Split(place, count)) => {
                open.extend(region.split(place, count).into_iter().rev())
            }
            Some(Step::List(_)) => {}
        }
        steps.extend(step);
    }
    Tree { at_least: if least < target { unit.cost(least) } else { claim }, steps }
}

enum Listed {
    All,
    Paused,
    TooLong,
}

/// Lists `region` as the checker will, and finds evidence for the points that lack it. Where there is
/// none to be found, `least` falls.
fn list(
    guide: &mut impl Guide,
    region: &Region,
    sum: &Sum,
    least: &mut Money,
    stop: &Stop,
) -> Listed {
    let (program, needed, mut weak) = (guide.program(), *least, Vec::new());
    let steps = LISTING_STEPS + MOST_WEAK_POINTS * program.cells();
    let work = &mut Work::new(if region.is_point() { usize::MAX } else { steps }, stop);
    let ended = program.list(region, sum, &mut needed.clone(), work, |point, cost| {
        weak.push((cost, Region::point(point)));
        if weak.len() < MOST_WEAK_POINTS { Ok(needed) } else { Err("it has paused") }
    });
    weak.sort_by_key(|(cost, _)| *cost);
    for (_, point) in &weak {
        if guide.program().at(point, *least) < *least {
            guide.justify(&point.lower, *least);
            *least = guide.program().at(point, *least).min(*least);
        }
    }
    match ended {
        Ok(()) => Listed::All,
        Err(_) if weak.len() == MOST_WEAK_POINTS || region.is_point() => Listed::Paused,
        Err(_) => Listed::TooLong,
    }
}
