//! The least cost of any point in a box of whole counts. The points are plans, or the fleets of
//! one scenario, or the items that go loose beside one fleet.

use super::cover::Table;
use super::exact::{INFINITE, Money, Prices, Unit};
use super::row::Row;
use super::work::{Audit, CELLS_PER_STEP, Checked, Work, ensure, ensure_depth, ensure_room};
use crate::check::proof::{Step, Tree};
use crate::problem::Region;

/// A box that takes more steps than this to list must be split.
const MOST_LISTING: usize = 1 << 26;
/// A level of a listing works out each line's term for its box and for both halves.
const TERMS_PER_LEVEL: usize = 3;

/// At every point with no more than these counts, so much is still to come.
pub(crate) type MonotoneBound = (Vec<u64>, Money);

/// A point costs the `prices` of its counts, plus what is to come, which the rest bounds.
#[derive(Clone, Copy)]
pub(crate) struct Program<'a> {
    pub prices: &'a [Prices],
    pub rows: &'a [Row],
    pub monotone: &'a [MonotoneBound],
    pub table: Option<&'a Table>,
}

impl Program<'_> {
    /// What `tree` proves of the points in `root`. That is never more than it claims.
    pub(super) fn least(
        self,
        root: Region,
        tree: &Tree,
        unit: Unit,
        audit: &Audit<'_>,
        place: std::fmt::Arguments<'_>,
    ) -> Money {
        let (mut least, mut open) = (unit.claim(tree.at_least), vec![root]);
        for (index, step) in tree.steps.iter().enumerate() {
            let Some(region) = open.pop() else { break };
            let done = audit.attempt(format_args!("{place}.steps[{index}]"), |work| match *step {
                Step::Split(place, count) => {
                    let range = region.lower.get(place).zip(region.upper.get(place));
                    let is_inside = range.is_some_and(|(&from, &to)| (from..to).contains(&count));
                    ensure(is_inside, "it splits outside its box")?;
                    ensure_room((open.len() + 2) * region.lower.len())?;
                    open.extend(region.clone().split(place, count).into_iter().rev());
                    Ok(())
                }
                Step::List(ref sum) => work.lend(MOST_LISTING, |work| {
                    self.list(&region, sum, &mut least, work, |_, cost| Ok(cost))
                }),
            });
            if done.is_none() {
                open.push(region);
                break;
            }
        }
        let by_corners = |region| audit.attempt(place, |_| Ok(self.by_corners(region)));
        open.iter().fold(least, |least, region| least.min(by_corners(region).unwrap_or(0)))
    }

    /// Prices never fall with the counts, and monotone bounds never rise.
    pub(crate) fn by_corners(self, region: &Region) -> Money {
        let covers =
            |(most, _): &&MonotoneBound| region.upper.iter().zip(most).all(|(n, most)| n <= most);
        let known = self.monotone.iter().filter(covers).map(|known| known.1).max().unwrap_or(0);
        let by_table = self.table.map_or(0, |table| table.at(&region.upper));
        INFINITE.min(self.price(&region.lower) + known.max(by_table))
    }

    /// The numbers that it takes to price a point.
    fn runs(self) -> usize {
        self.prices.iter().map(|prices| prices.0.len().max(1)).sum()
    }

    /// About those that it takes to bound one.
    pub(crate) fn cells(self) -> usize {
        self.monotone.len() + self.rows.len() * self.prices.len() + self.runs()
    }

    pub(crate) fn price(self, point: &[u64]) -> Money {
        self.prices.iter().zip(point).map(|(prices, &count)| prices.cost(count)).sum()
    }

    /// A bound on the cost of a box that is one point. It need not be the best past `enough`.
    pub(crate) fn at(self, point: &Region, enough: Money) -> Money {
        let (counts, price, mut cost) = (&point.lower, self.price(&point.lower), 0);
        for row in self.rows.iter().filter(|row| row.holds_in(counts, counts)) {
            let value = row.at(counts);
            cost = cost.max(if !row.is_soft && value > 0 { INFINITE } else { price + value });
            if cost >= enough {
                return cost;
            }
        }
        cost.max(self.by_corners(point))
    }

    /// Shows `visit` each point that may cost less than `least`, with its bound. What `visit`
    /// returns becomes `least`.
    pub(crate) fn list(
        self,
        region: &Region,
        sum: &[(usize, f64)],
        least: &mut Money,
        work: &mut Work<'_>,
        visit: impl FnMut(&[u64], Money) -> Checked<Money>,
    ) -> Checked<()> {
        ensure_room(sum.len().saturating_mul(region.lower.len()))?;
        work.spend(self.monotone.len() + (sum.len() + 1) * self.runs())?;
        if self.by_corners(region) >= *least {
            return Ok(());
        }
        let (total, zero) = (Row::sum(self.rows, sum, region)?, Row::zero(region.lower.len()));
        let mut lines = vec![self.line(&total, true), self.line(&zero, true)];
        lines.extend((!total.is_soft).then(|| self.line(&total, false)));
        lines
            .extend(sum.iter().map(|&(row, _)| self.line(&self.rows[row], self.rows[row].is_soft)));
        let (region, order) = (region.clone(), Vec::new());
        Listing { program: self, lines, region, order, least, visit }.run(work)
    }

    fn line<'a>(self, row: &'a Row, has_prices: bool) -> Line<'a> {
        let best = |(prices, &slope): (&Prices, &Money)| match has_prices {
            true => prices.cheaper_than(slope),
            false => u64::MAX * u64::from(slope > 0),
        };
        Line { row, has_prices, best: self.prices.iter().zip(&row.slopes).map(best).collect() }
    }
}

/// A row, with the prices added if it is to bound the cost. It is a sum of convex terms.
struct Line<'a> {
    row: &'a Row,
    has_prices: bool,
    /// For each coordinate, the count at which its term is least.
    best: Vec<u64>,
}

impl Line<'_> {
    /// The least of one coordinate's term, between two counts.
    fn term(&self, prices: &[Prices], place: usize, [from, to]: [u64; 2]) -> Money {
        let count = self.best[place].clamp(from, to);
        let price = if self.has_prices { prices[place].cost(count) } else { 0 };
        price - self.row.slopes[place] * Money::from(count)
    }

    /// A box is ruled out where this line is at least so high.
    fn limit(&self, least: Money) -> Money {
        if self.has_prices { least } else { 1 }
    }
}

/// The least of each line over a box.
type Totals = smallvec::SmallVec<[Money; 8]>;

/// Halves one coordinate after another, and leaves out the boxes that a line rules out.
struct Listing<'a, Visit> {
    program: Program<'a>,
    lines: Vec<Line<'a>>,
    region: Region,
    /// The coordinates that are not fixed at the start, the widest last.
    order: Vec<usize>,
    least: &'a mut Money,
    visit: Visit,
}

impl<Visit: FnMut(&[u64], Money) -> Checked<Money>> Listing<'_, Visit> {
    fn run(mut self, work: &mut Work<'_>) -> Checked<()> {
        let (prices, places) = (self.program.prices, 0..self.region.lower.len());
        let total = |line: &Line<'_>, region: &Region| {
            let terms = places.clone().map(|place| line.term(prices, place, region.range(place)));
            line.row.constant + terms.sum::<Money>()
        };
        for line in &self.lines {
            let spare = line.limit(*self.least) - 1 - total(line, &self.region);
            if spare < 0 {
                return Ok(());
            }
            places.clone().for_each(|place| narrow(&mut self.region, line, prices, place, spare));
        }
        let totals: Totals = self.lines.iter().map(|line| total(line, &self.region)).collect();
        self.order = places.filter(|&place| self.region.width(place) > 0).collect();
        self.order.sort_by_key(|&place| self.region.width(place));
        self.descend(0, &totals, 0, work)
    }

    /// The coordinates before `next` in the order are fixed.
    fn descend(
        &mut self,
        next: usize,
        totals: &[Money],
        depth: usize,
        work: &mut Work<'_>,
    ) -> Checked<()> {
        let Some(&place) = self.order.get(next) else {
            work.spend(self.program.cells() / CELLS_PER_STEP)?;
            let cost = self.program.at(&self.region, *self.least);
            if cost < *self.least {
                *self.least = (self.visit)(&self.region.lower, cost)?;
            }
            return Ok(());
        };
        ensure_depth(depth)?;
        ensure_room(depth * totals.len())?;
        work.spend(self.lines.len() * (TERMS_PER_LEVEL + self.program.prices[place].0.len()))?;
        let (whole @ [from, to], prices) = (self.region.range(place), self.program.prices);
        let others =
            self.lines.iter().zip(totals).map(|(it, sum)| sum - it.term(prices, place, whole));
        let (others, middle): (Totals, u64) = (others.collect(), from.midpoint(to));
        for half in [[from, middle], [middle + 1, to]] {
            let open = self.lines.iter().zip(&others).map_while(|(line, others)| {
                Some(others + line.term(prices, place, half))
                    .filter(|&sum| sum < line.limit(*self.least))
            });
            let totals: Totals = open.collect();
            if totals.len() == others.len() {
                [self.region.lower[place], self.region.upper[place]] = half;
                self.descend(next + usize::from(half[0] == half[1]), &totals, depth + 1, work)?;
            }
        }
        [self.region.lower[place], self.region.upper[place]] = whole;
        Ok(())
    }
}

/// Drops counts at which a term exceeds its least by more than `spare`. It is convex, so each step
/// away from its best count adds at least as much as the first.
fn narrow(region: &mut Region, line: &Line<'_>, prices: &[Prices], place: usize, spare: Money) {
    let ([from, to], term) = (region.range(place), |count| line.term(prices, place, [count; 2]));
    let best = line.best[place].clamp(from, to);
    let reach = |next: u64, end: u64| {
        let (rise, distance) = (term(next) - term(best), best.abs_diff(end));
        if rise * Money::from(distance) > spare { (spare / rise) as u64 } else { distance }
    };
    region.lower[place] = if from < best { best - reach(best - 1, from) } else { from };
    region.upper[place] = if best < to { best + reach(best + 1, to) } else { to };
}
