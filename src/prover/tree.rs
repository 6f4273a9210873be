//! Growing the tree of one program: split its box until the checker can list each part quickly.

use super::multipliers::Multipliers;
use crate::check::bound::exact::{INFINITE, Money, Unit};
use crate::check::bound::program::Program;
use crate::check::bound::row::Row;
use crate::check::bound::work::Work;
use crate::check::proof::{Step, Sum, Tree};
use crate::problem::{Region, Stop};

/// A box that takes more steps than this to list is split. That is about what a few LPs cost.
const LISTING_STEPS: usize = 1 << 14;
/// A listing pauses at so many points without evidence, since that for a few often covers the rest.
const MOST_WEAK_POINTS: usize = 64;
/// An LP's count that is this close to a whole number is one.
const WHOLE: f64 = 1e-6;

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
        let (sum, counts) = lp.solve(guide.program(), &region);
        let bound = bound(guide.program(), &region, &sum);
        let step = if bound >= least || stop.is_due() {
            least = least.min(bound);
            Some(Step::List(sum))
        } else if guide.probe(&region, &counts, least) {
            None
        } else if let Some((place, count)) = guide.first_split(&region, &counts) {
            Some(Step::Split(place, count))
        } else {
            match list(guide, &region, &sum, &mut least, stop) {
                Listed::All => Some(Step::List(sum)),
                Listed::Paused => None,
                Listed::TooLong => {
                    Some(split(guide.program(), &region, &sum, &counts, least - bound))
                }
            }
        };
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
    let steps = LISTING_STEPS
        + MOST_WEAK_POINTS * (program.floors.len() + program.rows.len() * region.lower.len());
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

/// What `sum` alone proves of `region`.
pub(super) fn bound(program: Program<'_>, region: &Region, sum: &Sum) -> Money {
    let by_corners = program.by_corners(region);
    let Ok(total) = Row::sum(program.rows, sum, region) else { return by_corners };
    let is_refuted = |row: &Row| !row.is_soft && row.at(&best_corner(row, region)) > 0;
    if sum.iter().any(|&(row, _)| is_refuted(&program.rows[row]))
        || sum.len() > 1 && is_refuted(&total)
    {
        return INFINITE;
    }
    let best = cheapest_point(program, region, &total);
    by_corners.max(program.price(&best) + total.at(&best))
}

/// Where `row` is lowest.
pub(super) fn best_corner(row: &Row, region: &Region) -> Vec<u64> {
    let slopes = row.slopes.iter().enumerate();
    slopes.map(|(place, &slope)| region.range(place)[usize::from(slope > 0)]).collect()
}

/// Where `row` and the prices together are lowest.
fn cheapest_point(program: Program<'_>, region: &Region, row: &Row) -> Vec<u64> {
    let terms = program.prices.iter().zip(&row.slopes).enumerate();
    let best = terms.map(|(place, (prices, &slope))| {
        prices.cheaper_than(slope).clamp(region.lower[place], region.upper[place])
    });
    best.collect()
}

/// Divides the coordinate that can move furthest before `sum` rises by `gap`: at the LP's count if
/// that is fractional, and else half way.
fn split(program: Program<'_>, region: &Region, sum: &Sum, counts: &[f64], gap: Money) -> Step {
    let total = Row::sum(program.rows, sum, region).unwrap_or_else(|_| Row::zero(counts.len()));
    let best = cheapest_point(program, region, &total);
    let reach = |place: usize| {
        let ([from, to], best) = (region.range(place), best[place]);
        let term = |count: u64| {
            program.prices[place].cost(count) - total.slopes[place] * Money::from(count)
        };
        let steps =
            |next: u64| (gap / (term(next) - term(best)).max(1)).min(u32::MAX.into()) as u64;
        let lowest = best.saturating_sub(steps(best.saturating_sub(1).max(from))).max(from);
        [lowest, (best + steps((best + 1).min(to))).min(to)]
    };
    let is_fractional = |place: usize| (counts[place] - counts[place].round()).abs() > WHOLE;
    let free = (0..counts.len()).filter(|&place| region.width(place) > 0);
    let place = free.max_by_key(|&place| (is_fractional(place), reach(place)[1] - reach(place)[0]));
    let place = place.unwrap_or(0);
    let count = if is_fractional(place) {
        counts[place] as u64
    } else {
        reach(place)[0].midpoint(reach(place)[1])
    };
    Step::Split(place, count.clamp(region.lower[place], region.upper[place] - 1))
}
