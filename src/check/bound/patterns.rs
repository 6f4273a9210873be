//! The checker's knapsack: it lists every way to fill one bin that is worth enough.

use smallvec::SmallVec;

use super::cargo::Cargo;
use super::cover::lots;
use super::row::dot;
use super::work::{CELLS_PER_STEP, Checked, Work, ensure, ensure_depth, ensure_room};
use crate::check::proof::{Charge, Pattern, Valuation};
use crate::problem::{ClassCase, ClassSet, Load, Piece, Room, VOLUME};

/// Of a cargo's worth, and of a room price or a charge, so that a table's entries fit an `i64`.
const MOST_WORTH: u64 = 1 << 60;
/// A room that cannot be filled far enough is worth this, which no items make good.
const UNREACHABLE: i64 = -(1 << 62);
/// The search is tried with tables of 2 to each of these powers cells in a row.
const GRAINS: [u32; 5] = [0, 9, 13, 15, 17];
/// Before a finer table is made, the search may take as long as that would, and these steps.
const FIRST_STEPS: usize = 1 << 10;
/// Beside its items, for its allocation and what is kept with it.
const CELLS_OF_A_PATTERN: usize = 8;

/// Which patterns are sought. Every one has an item.
pub(crate) struct Wanted<'a, const N: usize> {
    pub cargo: &'a Cargo<N>,
    pub demand: &'a [u64],
    pub valuation: &'a Valuation,
    pub charges: &'a [Charge],
    /// Each shape's worth, less this, is the least that a pattern is worth.
    pub slack: i128,
    pub most_waste: Load<N>,
    /// No pattern is sought that one of these dominates.
    pub forbidden: &'a [Pattern],
}

impl Valuation {
    pub(crate) fn check_range<const N: usize>(&self, cargo: &Cargo<N>) -> Checked<()> {
        let lengths = (self.prices.len(), self.worth.len());
        ensure(lengths == (cargo.sizes.len(), cargo.shapes.len()), "it is for another cargo")?;
        let in_all =
            |room_prices: &Vec<u64>| room_prices.iter().copied().fold(0, u64::saturating_add);
        let mut amounts = self.room_prices.iter().map(in_all).chain(self.worth.iter().copied());
        let is_small = amounts.all(|amount| amount <= MOST_WORTH)
            && dot(&self.prices, &cargo.demand) <= MOST_WORTH.into();
        ensure(is_small, "its prices are too high")
    }
}

impl Pattern {
    /// About what it takes to keep, in numbers.
    pub(super) fn cells(&self) -> usize {
        self.items.len() + CELLS_OF_A_PATTERN
    }
}

/// The steps that it takes to weigh all `patterns`.
fn reading(patterns: &[Pattern]) -> usize {
    patterns.iter().map(|pattern| 1 + pattern.items.len() / CELLS_PER_STEP).sum()
}

impl Charge {
    /// For so many `bins` of each shape, and the items that `count` tells of.
    pub(super) fn due(&self, bins: i128, count: impl Fn(usize) -> u64) -> Checked<i128> {
        let marks =
            self.marks.iter().map(|&(size, mark)| i128::from(mark) * i128::from(count(size)));
        let multiples = (bins + marks.sum::<i128>()).checked_div(self.modulus.into());
        let due = multiples.and_then(|multiples| multiples.checked_mul(self.price.into()));
        due.filter(|&due| due < 1 << 90).ok_or("a charge is out of range")
    }
}

impl<const N: usize> Wanted<'_, N> {
    /// Each pattern of `shape`, with what it is worth less than the shape. None may be worth more.
    pub(crate) fn list(&self, shape: usize, work: &mut Work<'_>) -> Checked<Vec<(Pattern, i128)>> {
        let (bin, mut found) = (self.cargo.shapes[shape], Vec::new());
        let admitted = self
            .cargo
            .sizes
            .iter()
            .zip(self.demand)
            .filter(|&(&size, &count)| count > 0 && bin.admits(size));
        for case in ClassCase::split(admitted.map(|(size, _)| size.class)) {
            found.extend(self.list_case(shape, case, work)?);
        }
        Ok(found)
    }

    fn list_case(
        &self,
        shape: usize,
        case: ClassCase,
        work: &mut Work<'_>,
    ) -> Checked<Vec<(Pattern, i128)>> {
        let bin = self.cargo.shapes[shape].barring(case.excluded);
        let (room, most) =
            (bin.free, |size: usize| self.demand[size].min(bin.copies_of(self.cargo.sizes[size])));
        let stocks: Vec<_> = (0..self.demand.len()).map(|size| (size, most(size))).collect();
        let stocks: Vec<_> = stocks.into_iter().filter(|stock| stock.1 > 0).collect();
        let room_prices = Load::<N>::ZERO
            .with(self.valuation.room_prices.get(shape).into_iter().flatten().copied())
            .0;
        work.spend(self.demand.len() + reading(self.forbidden))?;
        let has_classes = self.cargo.has_classes();
        let is_brimful =
            |it: &&Pattern| !has_classes && self.cargo.load(it.items.iter().copied()) == room;
        let brimful: &Vec<Pattern> = &self.forbidden.iter().filter(is_brimful).cloned().collect();
        let widest = room.0.into_iter().fold(0, u64::max);
        for (index, grain) in GRAINS.into_iter().enumerate() {
            let finer = GRAINS.get(index + 1).filter(|_| widest >> grain > 0);
            let finer =
                finer.map(|finer| (stocks.len() + 1) * (widest + 1).min(1 << finer) as usize);
            let steps = match finer.filter(|&cells| ensure_room(2 * cells).is_ok()) {
                Some(cells) if grain > 0 => FIRST_STEPS + cells / CELLS_PER_STEP,
                Some(_) => FIRST_STEPS,
                None => usize::MAX,
            };
            // The room prices alone, and then a table for each resource with room prices on the others.
            let tabulated = (0..N).filter(|&resource| resource == VOLUME || room[resource] > 0);
            let but_on = |resource| {
                std::array::from_fn(|it| if it == resource { 0 } else { room_prices[it] })
            };
            let kinds = [(VOLUME, room_prices, 0)]
                .into_iter()
                .chain(tabulated.map(|it| (it, but_on(it), grain)));
            let worth_bounds = kinds.map(|kind| WorthBound::new(self, &stocks, room, kind, work));
            let worth_bounds = worth_bounds.collect::<Checked<Vec<_>>>()?;
            let sums = worth_bounds.iter().map(|it| it.room_price).collect();
            let (pattern, found) = (Pattern { shape, items: Vec::new() }, Vec::new());
            let mut search = Search {
                wanted: self,
                stocks: &stocks,
                brimful,
                required: case.required,
                worth_bounds,
                sums,
                pattern,
                found,
                cells: 0,
            };
            match work.lend(steps, |work| search.extend(0, bin, work)) {
                Err(Work::TOO_LONG) if steps < usize::MAX => {}
                ended => return ended.map(|()| search.found),
            }
        }
        Err(Work::TOO_LONG)
    }
}

/// A bound on the worth of a bin: its room prices, plus what its items gain over their share of those.
struct WorthBound {
    resource: usize,
    /// A cell is 2 to this power units. Items are rounded down to whole cells.
    shift: u32,
    width: usize,
    room_price: i128,
    /// For each stock.
    gains: Vec<i64>,
    /// The most that the stocks from each on can gain in each room.
    best: Vec<i64>,
}

impl WorthBound {
    fn new<const N: usize>(
        wanted: &Wanted<'_, N>,
        stocks: &[(usize, u64)],
        room: Load<N>,
        (resource, room_prices, grain): (usize, [u64; N], u32),
        work: &mut Work<'_>,
    ) -> Checked<Self> {
        let measure = |load: Load<N>| load[resource];
        let shift = (u64::BITS - measure(room).leading_zeros()).saturating_sub(grain);
        let width = (measure(room) >> shift) as usize + 1;
        let gain = |&(size, _): &(usize, u64)| {
            let shares = wanted.cargo.sizes[size].load.0.into_iter().zip(room.0);
            let paid = shares.zip(room_prices).map(|((amount, room), room_price)| {
                (u128::from(room_price) * u128::from(amount) / u128::from(room.max(1))) as i64
            });
            wanted.valuation.prices[size] as i64 - paid.sum::<i64>()
        };
        let gains: Vec<i64> = stocks.iter().map(gain).collect();
        let mut best = vec![0; (stocks.len() + 1) * width];
        if shift == 0 {
            let fullest = measure(wanted.most_waste).min(measure(room)) as usize;
            best[stocks.len() * width + fullest + 1..].fill(UNREACHABLE);
        }
        for (index, &(size, count)) in stocks.iter().enumerate().rev() {
            best.copy_within((index + 1) * width..(index + 2) * width, index * width);
            let row = &mut best[index * width..][..width];
            for lot in lots(count) {
                work.spend(1 + width / CELLS_PER_STEP)?;
                let cells = ((measure(wanted.cargo.sizes[size].load) * lot) >> shift) as usize;
                let gain = gains[index] * lot as i64;
                for cell in (cells..width).rev() {
                    row[cell] = row[cell].max(row[cell - cells] + gain);
                }
            }
        }
        let room_price = room_prices.into_iter().map(i128::from).sum();
        Ok(Self { resource, shift, width, room_price, gains, best })
    }

    fn at<const N: usize>(&self, stock: usize, room: Load<N>) -> i128 {
        let cell = (room[self.resource] >> self.shift) as usize;
        self.best[stock * self.width + cell].into()
    }
}

struct Search<'a, const N: usize> {
    wanted: &'a Wanted<'a, N>,
    /// Pairs of a size and how many of it the bin may hold.
    stocks: &'a [(usize, u64)],
    /// The forbidden patterns that leave no room. Only they can dominate all completions of one.
    brimful: &'a [Pattern],
    /// The patterns without these classes are those of another case.
    required: ClassSet,
    worth_bounds: Vec<WorthBound>,
    /// For each of those, its room prices plus the gains of the pattern.
    sums: Vec<i128>,
    pattern: Pattern,
    found: Vec<(Pattern, i128)>,
    /// What those take in memory.
    cells: usize,
}

impl<const N: usize> Search<'_, N> {
    /// Tries the pattern, and all that add stocks from `from` on.
    fn extend(&mut self, from: usize, room: Room<N>, work: &mut Work<'_>) -> Checked<()> {
        let Wanted { cargo, valuation, charges, slack, most_waste, forbidden, .. } = *self.wanted;
        let Pattern { shape, ref items } = self.pattern;
        ensure_depth(items.len())?;
        // More items never lower the charges.
        let mut target = i128::from(valuation.worth[shape]);
        for charge in charges {
            work.spend(1 + charge.marks.len() * (1 + items.len() / CELLS_PER_STEP))?;
            let count = |size| items.iter().find(|item| item.0 == size).map_or(0, |item| item.1);
            target += charge.due(charge.offsets[shape].into(), count)?;
        }
        let worth: u64 = items.iter().map(|&(size, count)| valuation.prices[size] * count).sum();
        let loss = target - i128::from(worth);
        let is_enough = !items.is_empty()
            && loss <= slack
            && room.free.fits(most_waste)
            && self
                .required
                .is_within(items.iter().map(|&(size, _)| cargo.sizes[size].class.own).collect());
        if is_enough && !is_dominated(cargo, &self.pattern, Load::default(), forbidden, work)? {
            ensure(loss >= 0, "a bin can hold more than the worth that is claimed")?;
            self.cells += self.pattern.cells();
            ensure_room(self.cells)?;
            self.found.push((self.pattern.clone(), loss));
        }
        if !items.is_empty() && is_dominated(cargo, &self.pattern, room.free, self.brimful, work)? {
            return Ok(());
        }
        let too_large =
            |stock: &(usize, u64)| cargo.sizes[stock.0].load.volume() > room.free.volume();
        for stock in from + self.stocks[from..].partition_point(too_large)..self.stocks.len() {
            work.spend(2)?;
            if self.falls_short(stock, room, target - slack) {
                break;
            }
            let ((size, most), mut room, mut count) = (self.stocks[stock], room, 0);
            while count < most && room.admits(cargo.sizes[size]) {
                work.spend(2)?;
                (room, count) = (room.after(cargo.sizes[size], 1), count + 1);
                self.add_gains(stock, 1);
                if !self.falls_short(stock + 1, room, target - slack) {
                    self.pattern.items.push((size, count));
                    self.extend(stock + 1, room, work)?;
                    self.pattern.items.pop();
                }
            }
            self.add_gains(stock, -(count as i64));
        }
        Ok(())
    }

    fn add_gains(&mut self, stock: usize, copies: i64) {
        for (sum, worth_bound) in self.sums.iter_mut().zip(&self.worth_bounds) {
            *sum += i128::from(worth_bound.gains[stock]) * i128::from(copies);
        }
    }

    fn falls_short(&self, stock: usize, room: Room<N>, least: i128) -> bool {
        let mut bounds = self.worth_bounds.iter().zip(&self.sums);
        bounds.any(|(worth_bound, sum)| sum + worth_bound.at(stock, room.free) < least)
    }
}

/// No bin of these `shapes` holds more than its worth.
pub(super) fn check_worth<const N: usize>(
    cargo: &Cargo<N>,
    valuation: &Valuation,
    shapes: impl IntoIterator<Item = usize>,
    work: &mut Work<'_>,
) -> Checked<()> {
    valuation.check_range(cargo)?;
    let priced = cargo.demand.iter().zip(&valuation.prices);
    let demand: &Vec<u64> = &priced.map(|(&count, &price)| count * price.min(1)).collect();
    let most_waste = Load::UNLIMITED;
    let wanted =
        Wanted { cargo, demand, valuation, charges: &[], slack: -1, most_waste, forbidden: &[] };
    shapes.into_iter().try_for_each(|shape| wanted.list(shape, work).map(drop))
}

/// Whether `pattern`, with any items of no class that come to at most `more`, is dominated by one of `others`:
/// its bin takes all that the other does, and its items form groups that can each take the place of an
/// item of that one.
pub(crate) fn is_dominated<const N: usize>(
    cargo: &Cargo<N>,
    pattern: &Pattern,
    more: Load<N>,
    others: &[Pattern],
    work: &mut Work<'_>,
) -> Checked<bool> {
    let load = |pattern: &Pattern| cargo.load(pattern.items.iter().copied());
    let one_by_one = |&(size, count): &(usize, u64)| (0..count).map(move |_| cargo.sizes[size]);
    let (own, room) = (load(pattern) + more, cargo.shapes[pattern.shape]);
    work.spend(reading(others))?;
    for other in
        others.iter().filter(|it| cargo.shapes[it.shape].is_within(room) && own.fits(load(it)))
    {
        let mut places: SmallVec<[Piece<N>; 8]> = other.items.iter().flat_map(one_by_one).collect();
        work.spend(places.len() * pattern.items.iter().map(|item| item.1 as usize).sum::<usize>())?;
        let mut items = pattern.items.iter().flat_map(one_by_one).chain([more.into()]);
        if items.all(|item| {
            places
                .iter_mut()
                .filter(|it| it.makes_way_for(item))
                .min()
                .map(|it| it.load -= item.load)
                .is_some()
        }) {
            return Ok(true);
        }
    }
    Ok(false)
}
