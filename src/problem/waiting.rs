//! Cargo that may wait. The scenarios are then consecutive departures, and an item may leave on any
//! within its window.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::{Booking, Instance, InstanceBuilder, Loading, Scenario, ScenarioSpec, Tender};
use super::{Lot, Origin, VOLUME, WEIGHT};
use crate::error::{Error, Result, require};
use crate::limits;

impl Tender {
    /// As for an instance.
    pub(crate) fn refuse_windows(&self, task: &str) -> Result<()> {
        self.parts().iter().enumerate().try_for_each(|(index, part)| {
            part.instance.refuse_windows(task).map_err(|it| it.at(format!("parts[{index}]")))
        })
    }

    #[cfg(feature = "cli")]
    pub(crate) fn has_windows(&self) -> bool {
        self.parts().iter().any(|part| part.instance.has_windows())
    }
}

impl Instance {
    /// What it costs for a unit of volume to miss one departure.
    pub fn wait_cost(&self) -> f64 {
        self.wait_cost
    }

    /// Whether some scenario says how long its items may wait, so that the instance is one to
    /// [`replay`](crate::replay()).
    pub fn has_windows(&self) -> bool {
        self.scenarios.iter().any(|scenario| scenario.may_wait.is_some())
    }

    /// Whether some item has more than one departure to choose from.
    pub(crate) fn can_wait(&self) -> bool {
        self.scenarios
            .split_last()
            .is_some_and(|(_, earlier)| earlier.iter().any(|scenario| scenario.longest_wait() > 0))
    }

    /// The limits hold for all the cargo that may leave on one departure.
    pub(super) fn check_windows(&self) -> Result<()> {
        if !self.can_wait() {
            return Ok(());
        }
        let (mut waits, mut open) = (0, vec![0; self.scenarios.len()]);
        for (index, scenario) in self.scenarios.iter().enumerate() {
            let (place, later) = (|| format!("scenarios[{index}].may_wait"), self.reach(index));
            waits += scenario.item_count() * (later.end() - index);
            let limit = limits::WAITS;
            require!(
                waits <= limit,
                place(),
                "the items may miss over {limit} departures in all, which is the limit"
            );
            let (copies, limit) = (scenario.copy_count(), limits::ITEMS_PER_SCENARIO as u64);
            open[later].iter_mut().for_each(|count| *count += copies);
            require!(
                open[index] <= limit,
                place(),
                "with the items that may have waited, it is past the limit of {limit} in one scenario"
            );
        }
        Ok(())
    }

    /// For whatever takes each scenario on its own.
    pub(crate) fn refuse_windows(&self, task: &str) -> Result<()> {
        let Some(index) = self.scenarios.iter().position(|it| it.may_wait.is_some()) else {
            return Ok(());
        };
        let cause = format!("{task} knows of no cargo that may wait; use `replay`");
        Err(Error::input(cause).at(format!("scenarios[{index}].may_wait")))
    }

    /// The departures that an item may take. Nothing waits past the last one.
    pub(crate) fn window(&self, Origin { scenario, item }: Origin) -> RangeInclusive<usize> {
        scenario..=self.last_after(scenario, self.scenarios[scenario].may_wait(item))
    }

    /// The departures that any item of this one may take.
    pub(crate) fn reach(&self, scenario: usize) -> RangeInclusive<usize> {
        scenario..=self.last_after(scenario, self.scenarios[scenario].longest_wait())
    }

    fn last_after(&self, scenario: usize, wait: u64) -> usize {
        (scenario as u64).saturating_add(wait).min(self.scenarios.len() as u64 - 1) as usize
    }

    /// The items that are ready for this departure, and were not before.
    pub(crate) fn new_lots(&self, scenario: usize) -> impl Iterator<Item = Lot> + '_ {
        let own = &self.scenarios[scenario];
        (0..own.item_count()).map(move |item| (Origin { scenario, item }, own.copies(item)))
    }

    /// What one copy has cost in waiting if it leaves `today`.
    pub(crate) fn waiting_cost(&self, origin: Origin, today: usize) -> f64 {
        let volume = self.scenarios[origin.scenario].amount(VOLUME, origin.item);
        self.wait_cost * volume * today.saturating_sub(origin.scenario) as f64
    }

    /// An item's own loose price goes with it. A tariff is that of the day on which it leaves.
    pub(crate) fn loose_price_on(&self, today: usize, origin: Origin) -> Option<f64> {
        let (own, item) = (&self.scenarios[origin.scenario], origin.item);
        match &own.loose_costs {
            Some(prices) => prices[item],
            None => (self.scenarios[today].tariff)
                .map(|tariff| tariff.price(own.amount(VOLUME, item), own.amount(WEIGHT, item))),
        }
    }

    /// The departure `today`, with these `lots` in place of its own items.
    pub(crate) fn departure_with(&self, today: usize, lots: &[Lot]) -> ScenarioSpec {
        let sources: BTreeSet<usize> = lots.iter().map(|lot| lot.0.scenario).collect();
        let any =
            |has: &dyn Fn(&Scenario) -> bool| sources.iter().any(|&it| has(&self.scenarios[it]));
        let items = || lots.iter().map(|(it, _)| (&self.scenarios[it.scenario], it.item));
        let mut spec = self.terms_of_the_day(today);
        for (at, resource) in self.resources.iter().enumerate() {
            if any(&|scenario| scenario.columns[at].units.is_some()) {
                let amounts = items().map(|(scenario, item)| scenario.amount(at, item));
                spec = spec.with_amounts_of(resource, amounts.collect());
            }
        }
        if any(&|scenario| scenario.class_names.is_some()) {
            spec = spec.classes(items().map(|(it, item)| it.class(item).unwrap_or_default()));
        }
        if any(&|scenario| scenario.categories.is_some()) {
            spec = spec.categories(items().map(|(it, item)| it.category(item).unwrap_or_default()));
        }
        if any(&|scenario| scenario.loose_costs.is_some()) {
            spec = spec.loose_costs(lots.iter().map(|lot| self.loose_price_on(today, lot.0)));
        }
        spec.copies =
            lots.iter().any(|lot| lot.1 != 1).then(|| lots.iter().map(|it| it.1).collect());
        spec
    }

    /// The instance whose scenarios are the cargo that left in `booking`. The positions in its bins
    /// are those of this one's items.
    pub(crate) fn as_shipped(&self, booking: &Booking) -> Result<Cow<'_, Self>> {
        if booking.scenarios.iter().all(|loading| loading.origins.is_none()) {
            return Ok(Cow::Borrowed(self));
        }
        let departure = |(today, loading): (usize, &Loading)| match loading.lots() {
            Some(lots) => self.departure_with(today, &lots),
            None => self.departure_with(today, &Vec::from_iter(self.new_lots(today))),
        };
        let departures = booking.scenarios.iter().enumerate().map(departure);
        let builder = InstanceBuilder { name: self.name.clone(), ..self.same_bins() };
        builder.scenarios(departures).build().map(Cow::Owned)
    }

    /// The same departures, with each item's window changed. `None` drops the windows.
    pub(crate) fn with_windows(&self, change: Option<fn(u64) -> u64>) -> Result<Self> {
        let departure = |(index, scenario): (usize, &Scenario)| {
            let waits = || (0..scenario.item_count()).map(|item| scenario.may_wait(item));
            let may_wait = change.map(|change| waits().map(change).collect());
            ScenarioSpec { may_wait, ..self.scenario_spec(index) }
        };
        self.same_bins().scenarios(self.scenarios.iter().enumerate().map(departure)).build()
    }
}
