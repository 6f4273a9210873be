//! Loading one departure without looking ahead.
//!
//! The bins are chosen as if the cargo were fluid, and then the packer fills them. To the packer, leaving an
//! item behind is sending it loose, at the cost of its wait plus what it will cost later.

use super::backlog::{Backlog, LONGEST_WAIT};
use super::fluid::{Scale, dot};
use super::outlook::Outlook;
use super::purchase;
use crate::error::Result;
use crate::limits;
use crate::lshaped::{Diligence, load_alone};
use crate::problem::{Instance, Loading, Lot, Origin, Stage, Stop};

/// An item that waits can still go loose, and may find free room. So it costs at most this share of its loose price.
const SHARE_OF_LOOSE_PRICE: f64 = 0.9;
/// In spot bins: a packing that costs so much more than the best will do.
const TOLERANCE: f64 = 0.02;
/// Likewise: a packing that may cost so much more, and so has a bin too many, is worth a second effort.
const FAR_FROM_THE_BEST: f64 = 1.0;
/// Likewise: real cargo that costs so much more than fluid cargo does not suit the bins that were chosen.
const SURPRISE: f64 = 0.5;

/// What leaves on a departure, and what stays.
pub(crate) struct Departure {
    pub loading: Loading,
    pub left_behind: Vec<Lot>,
    /// No loading that leaves nothing behind costs less. It is 0 if some item may wait.
    #[cfg_attr(
        not(feature = "cli"),
        allow(dead_code, reason = "only the planner loads one departure")
    )]
    pub bound: f64,
}

/// The departures in order, up to the first whose cargo finds no room.
pub(super) fn replay(instance: &Instance, plan: &[u64], stop: &Stop) -> Result<Vec<Loading>> {
    let (mut policy, mut loadings, mut lots) = (Policy::new(instance, plan, stop), vec![], vec![]);
    for today in 0..instance.scenarios().len() {
        lots.extend(instance.new_lots(today));
        let slack = |origin| (instance.window(origin).end() - today) as u64;
        let Some(departure) = policy.load(&lots, &slack)? else { break };
        loadings.push(departure.loading);
        lots = departure.left_behind;
        policy.move_on();
    }
    Ok(loadings)
}

/// The last scenario of `instance`, whose items may wait as long as they say. The others are its history.
#[cfg(feature = "cli")]
pub(crate) fn load_next(
    instance: &Instance,
    plan: &[u64],
    stop: &Stop,
) -> Result<Option<Departure>> {
    let (mut policy, today) = (Policy::new(instance, plan, stop), instance.scenarios().len() - 1);
    (0..today).for_each(|_| policy.move_on());
    let slack = |origin: Origin| instance.scenarios()[today].may_wait(origin.item);
    policy.load(&Vec::from_iter(instance.new_lots(today)), &slack)
}

/// How many departures an item may still miss.
type Slack<'a> = &'a dyn Fn(Origin) -> u64;

struct Policy<'a> {
    scale: Scale<'a>,
    plan: &'a [u64],
    stop: &'a Stop,
    /// The new cargo of each earlier departure.
    history: Vec<Backlog>,
    /// Whether any of that could wait.
    has_seen_waiting: bool,
}

impl<'a> Policy<'a> {
    fn new(instance: &'a Instance, plan: &'a [u64], stop: &'a Stop) -> Self {
        Self {
            scale: Scale::new(instance),
            plan,
            stop,
            history: Vec::new(),
            has_seen_waiting: false,
        }
    }

    fn today(&self) -> usize {
        self.history.len()
    }

    fn move_on(&mut self) {
        let (instance, today) = (self.scale.instance, self.today());
        let (lots, own) = (Vec::from_iter(instance.new_lots(today)), &instance.scenarios()[today]);
        self.has_seen_waiting |= lots.iter().any(|lot| own.may_wait(lot.0.item) > 0);
        self.history.push(self.backlog(&lots, &|origin| own.may_wait(origin.item)));
    }

    /// Nothing if the `lots` that are due find no room.
    fn load(&self, lots: &[Lot], slack: Slack<'_>) -> Result<Option<Departure>> {
        let due: Vec<Lot> = lots.iter().copied().filter(|lot| slack(lot.0) == 0).collect();
        if due.len() == lots.len() {
            // Until something may wait, a replay must be as good as a solve.
            let diligence = if self.has_seen_waiting {
                Diligence { most_effort: 1, ..Diligence::EXACT }
            } else {
                Diligence::EXACT
            };
            return self.pack(lots, &vec![None; lots.len()], &[], diligence);
        }
        if self.stop.is_due() {
            return self.load_in_haste(lots, slack);
        }
        let open = (self.today(), &self.backlog(lots, slack));
        let outlook = Outlook::new(&self.scale, self.plan, open, &self.history);
        let Some(purchase) = purchase::choose(&self.scale, self.plan, open, &due, &outlook) else {
            return Ok(None);
        };
        let prices = self.prices_of_waiting(lots, slack, &outlook, &purchase.left);
        let [close_enough, tolerance, surprise] =
            [FAR_FROM_THE_BEST, TOLERANCE, SURPRISE].map(|bins| bins * outlook.spot.price);
        let diligence = Diligence { most_effort: 1, close_enough, tolerance };
        let with_cost = |departure: Departure| {
            let left = self.backlog(&departure.left_behind, &|origin| slack(origin) - 1);
            let waited = departure.loading.by_kind.map_or(0.0, |it| it.waiting);
            (departure.loading.cost - waited + outlook.cost(&left), departure)
        };
        let first = self.pack(lots, &prices, &purchase.bins, diligence)?.map(with_cost);
        // After a surprise, the packer gets to choose the bins too.
        let is_surprising = first.as_ref().is_some_and(|it| it.0 > purchase.cost + surprise);
        let second = if is_surprising && !purchase.bins.is_empty() {
            self.pack(lots, &prices, &[], diligence)?.map(with_cost)
        } else {
            None
        };
        Ok(first.into_iter().chain(second).min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1))
    }

    /// Nothing waits, unless the bins do not hold it. The packer's greedy loading minds no prices.
    fn load_in_haste(&self, lots: &[Lot], slack: Slack<'_>) -> Result<Option<Departure>> {
        if let Some(all) = self.pack(lots, &vec![None; lots.len()], &[], Diligence::EXACT)? {
            return Ok(Some(all));
        }
        let prices = Vec::from_iter(lots.iter().map(|lot| (slack(lot.0) > 0).then_some(1.0)));
        self.pack(lots, &prices, &[], Diligence::EXACT)
    }

    /// For one copy of each of the `lots` that may wait, if about this backlog is `left`.
    fn prices_of_waiting(
        &self,
        lots: &[Lot],
        slack: Slack<'_>,
        outlook: &Outlook,
        left: &Backlog,
    ) -> Vec<Option<f64>> {
        let (instance, mut of_room) = (self.scale.instance, [const { None }; LONGEST_WAIT]);
        let price = |&(origin, _): &Lot| {
            let wait = (slack(origin).min(LONGEST_WAIT as u64) as usize).checked_sub(1)?;
            let of_room: &Vec<f64> =
                of_room[wait].get_or_insert_with(|| outlook.prices(left, wait));
            let later = dot(of_room, self.scale.load(origin));
            let loose = instance.loose_price_on(self.today(), origin).unwrap_or(f64::INFINITY);
            let piece = instance.scenarios()[origin.scenario].piece(origin.item);
            if loose.is_finite()
                && !instance.bin_types().iter().any(|bin| bin.shape().admits(piece))
            {
                return None;
            }
            let wait_cost = instance.waiting_cost(origin, origin.scenario + 1);
            Some(wait_cost + later.min(SHARE_OF_LOOSE_PRICE * loose)).filter(|&it| it < loose)
        };
        lots.iter().map(price).collect()
    }

    /// A lot with one of the `prices` may wait for so much. The `paid` bins cost nothing more.
    fn pack(
        &self,
        lots: &[Lot],
        prices: &[Option<f64>],
        paid: &[(Stage, usize, u64)],
        diligence: Diligence,
    ) -> Result<Option<Departure>> {
        let (instance, today) = (self.scale.instance, self.today());
        let without_bin = |(lot, price): (&Lot, &Option<f64>)| {
            price.or(instance.loose_price_on(today, lot.0)).map(|it| it.min(limits::PRICE))
        };
        let cargo = instance.departure_with(today, lots);
        let cargo = cargo.loose_costs(lots.iter().zip(prices).map(without_bin));
        // An instance of its own counts in its own decimals, so that no later item has a say.
        let alone = instance.same_bins().scenario(cargo).build()?;
        let packed = load_alone(&alone, self.plan, paid, diligence, self.stop);
        let has_prices = prices.iter().any(Option::is_some);
        Ok(packed.map(|(packed, bound)| {
            let (loading, left_behind) = self.divide(lots, packed, |item| prices[item].is_some());
            Departure {
                loading,
                left_behind,
                bound: if has_prices || !paid.is_empty() { 0.0 } else { bound },
            }
        }))
    }

    /// Takes the items that wait out of the loose cargo of `packed`, whose items are the `lots`.
    fn divide(
        &self,
        lots: &[Lot],
        mut packed: Loading,
        waits: impl Fn(usize) -> bool,
    ) -> (Loading, Vec<Lot>) {
        let mut staying = vec![0; lots.len()];
        packed.loose.extract_if(.., |item| waits(*item)).for_each(|item| staying[item] += 1);
        let (mut origins, mut positions, mut left_behind) = (Vec::new(), Vec::new(), Vec::new());
        for (&(origin, copies), staying) in lots.iter().zip(staying) {
            positions.push(origins.len());
            origins.extend((staying < copies).then_some(origin));
            left_behind.extend((staying > 0).then_some((origin, staying)));
        }
        let in_bins = packed.bins.iter_mut().flat_map(|bin| &mut bin.items);
        in_bins.chain(&mut packed.loose).for_each(|item| *item = positions[*item]);
        (packed.replayed(self.scale.instance, self.today(), origins), left_behind)
    }

    fn backlog(&self, lots: &[Lot], slack: Slack<'_>) -> Backlog {
        let mut backlog = Backlog::new(self.scale.resources());
        for &(origin, copies) in lots {
            backlog.add(slack(origin), self.scale.load(origin).map(|it| it * copies as f64));
        }
        backlog
    }
}
