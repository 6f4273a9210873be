//! A validated scenario.

use std::sync::Arc;

use super::tally::Tally;
use super::{Class, ClassSet, Piece, Room};
use super::{Load, NO_LIMIT, Offer, Resource, Resources, Tariff, VOLUME, WEIGHT};

/// One cargo that may turn up, with the spot market and the state of the booked bins on that day.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(super) name: Option<String>,
    pub(super) probability: f64,
    pub(super) resources: Resources,
    /// For each of those.
    pub(super) columns: Vec<Column>,
    /// As they were given, if they were.
    pub(super) class_names: Option<Vec<Arc<str>>>,
    /// What the rules make of those; empty if they say nothing of any item.
    pub(super) classes: Vec<Class>,
    pub(super) present_classes: ClassSet,
    /// If they are not given, all are 1.
    pub(super) copies: Option<Vec<u64>>,
    /// If they are not given, all are 0.
    pub(super) may_wait: Option<Vec<u64>>,
    pub(super) categories: Option<Vec<Arc<str>>>,
    /// Its own tariff, or else the instance's.
    pub(super) tariff: Option<Tariff>,
    /// A price for each item, which overrides the tariff.
    pub(super) loose_costs: Option<Vec<Option<f64>>>,
    /// Shared by all scenarios that have no market of their own.
    pub(super) market: Arc<[Offer]>,
    /// Shared by all scenarios that lose no capacity.
    pub(super) arrivals: Arc<[Arrival]>,
}

/// What each item takes of one resource.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Column {
    /// If they are not given, all are 0.
    pub units: Option<Vec<u64>>,
    pub tally: Tally,
}

impl Column {
    fn at(&self, item: usize) -> u64 {
        self.units.as_ref().map_or(0, |units| units[item])
    }
}

/// How the booked bins of one type turn up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arrival {
    /// No more than so many do; `u64::MAX` if all do.
    pub most: u64,
    /// What each of them holds.
    pub shape: Room,
}

impl Scenario {
    /// The name, such as a departure date, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// How likely it is.
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// The volumes of its items. Like every list, it has one entry for all the copies of an item.
    pub fn volumes(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.amounts(VOLUME)
    }

    /// The weights of its items, which are 0 where none are given.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.amounts(WEIGHT)
    }

    /// What its items take of a further resource, if the instance has one of that name.
    pub fn demands(&self, resource: &str) -> Option<impl ExactSizeIterator<Item = f64> + '_> {
        let mut further = WEIGHT + 1..self.resources.len();
        further.find(|&it| self.resources[it].name() == resource).map(|it| self.amounts(it))
    }

    /// The class of an item, if it has one.
    pub fn class(&self, item: usize) -> Option<&str> {
        Some(&**self.class_names.as_ref()?.get(item)?).filter(|name| !name.is_empty())
    }

    /// How many there are of an item.
    pub fn copies(&self, item: usize) -> u64 {
        match &self.copies {
            Some(copies) => copies.get(item).copied().unwrap_or(0),
            None => u64::from(item < self.item_count()),
        }
    }

    /// How many departures an item may miss.
    pub fn may_wait(&self, item: usize) -> u64 {
        self.may_wait.as_ref().and_then(|waits| waits.get(item).copied()).unwrap_or(0)
    }

    pub(super) fn longest_wait(&self) -> u64 {
        self.may_wait.iter().flatten().copied().max().unwrap_or(0)
    }

    /// The sum of the volumes, with every copy.
    pub fn total_volume(&self) -> f64 {
        self.resources[VOLUME].amount(self.total()[VOLUME])
    }

    /// The sum of the weights, likewise.
    pub fn total_weight(&self) -> f64 {
        self.resources[WEIGHT].amount(self.total()[WEIGHT])
    }

    /// The category of an item, if the scenario has categories.
    pub fn category(&self, item: usize) -> Option<&str> {
        Some(self.categories.as_ref()?.get(item)?)
    }

    /// What an item pays to travel loose, or `None` if it needs a bin.
    pub fn loose_price(&self, item: usize) -> Option<f64> {
        if let Some(prices) = &self.loose_costs {
            return *prices.get(item)?;
        }
        let tariff = self.tariff.as_ref().filter(|_| item < self.item_count())?;
        Some(tariff.price(self.amount(VOLUME, item), self.amount(WEIGHT, item)))
    }

    /// The spot offer for each bin type.
    pub fn market(&self) -> &[Offer] {
        &self.market
    }

    /// For each bin type, the most booked bins that turn up, if there is a limit.
    pub fn booked_available(&self) -> impl ExactSizeIterator<Item = Option<u64>> + '_ {
        self.arrivals.iter().map(|arrival| Some(arrival.most).filter(|&most| most < u64::MAX))
    }

    /// For each bin type, the room in a booked bin.
    pub fn booked_volumes(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.arrivals
            .iter()
            .map(|arrival| self.resources[VOLUME].amount(arrival.shape.free.volume()))
    }

    pub(crate) fn item_count(&self) -> usize {
        self.columns[VOLUME].units.as_ref().map_or(0, Vec::len)
    }

    /// Its items with all their copies.
    pub(crate) fn copy_count(&self) -> u64 {
        self.copies.as_ref().map_or(self.item_count() as u64, |copies| copies.iter().sum())
    }

    /// The position of each item, once for each copy.
    pub(crate) fn each_copy(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.item_count())
            .flat_map(|item| std::iter::repeat_n(item, self.copies(item) as usize))
    }

    pub(crate) fn piece(&self, item: usize) -> Piece {
        Piece { load: self.load(item), class: self.classes.get(item).copied().unwrap_or_default() }
    }

    pub(crate) fn pieces(&self) -> impl ExactSizeIterator<Item = Piece> + Clone + '_ {
        (0..self.item_count()).map(|item| self.piece(item))
    }

    pub(crate) fn amount(&self, resource: usize, item: usize) -> f64 {
        self.resources[resource].amount(self.columns[resource].at(item))
    }

    pub(crate) fn amounts(&self, resource: usize) -> impl ExactSizeIterator<Item = f64> + '_ {
        (0..self.item_count()).map(move |item| self.amount(resource, item))
    }

    pub(crate) fn load(&self, item: usize) -> Load {
        Load::ZERO.with(self.columns.iter().map(|column| column.at(item)))
    }

    /// What these `items` take together. Adding up by resource spares those that the instance lacks.
    pub(crate) fn load_of(&self, items: &[usize]) -> Load {
        let sum = |column: &Column| items.iter().map(|&item| column.at(item)).sum();
        Load::ZERO.with(self.columns.iter().map(sum))
    }

    pub(crate) fn loads(&self) -> impl ExactSizeIterator<Item = Load> + '_ {
        (0..self.item_count()).map(|item| self.load(item))
    }

    pub(crate) fn total(&self) -> Load {
        Load::ZERO.with(self.columns.iter().map(|column| column.tally.total))
    }

    /// The most of each resource that any item takes.
    pub(super) fn largest(&self) -> Load {
        Load::ZERO.with(self.columns.iter().map(|column| column.tally.largest))
    }

    pub(crate) fn has_loose_prices(&self) -> bool {
        match &self.loose_costs {
            Some(prices) => prices.iter().any(Option::is_some),
            None => self.tariff.is_some(),
        }
    }

    /// The tariff, and the prices by item that override it.
    pub(crate) fn loose_terms(&self) -> (Option<&Tariff>, Option<&[Option<f64>]>) {
        (self.tariff.as_ref(), self.loose_costs.as_deref())
    }

    pub(crate) fn arrivals(&self) -> &[Arrival] {
        &self.arrivals
    }

    pub(crate) fn shared_market(&self) -> Arc<[Offer]> {
        Arc::clone(&self.market)
    }

    pub(crate) fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// `shape` without the further limits and refusals that this cargo cannot meet with, so that more shapes
    /// are equal.
    pub(crate) fn view_of(&self, shape: Room) -> Room {
        let (total, Room { free, barred }) = (self.total(), shape);
        let is_idle = |resource: usize| resource != VOLUME && free[resource] >= total[resource];
        Room {
            free: Load::from_fn(
                |resource| if is_idle(resource) { NO_LIMIT } else { free[resource] },
            ),
            barred: barred & self.present_classes,
        }
    }

    /// So many bins of this shape hold every item that fits one, so more are never needed. First fit, on
    /// one class at a time, leaves all bins but one for each class full by some resource.
    pub(crate) fn useful_bins(&self, shape: Room) -> u64 {
        let all_fit =
            self.largest().fits(shape.free) && !self.present_classes.overlaps(shape.barred);
        let some_fitting: Option<Vec<usize>> = (!all_fit).then(|| {
            (0..self.item_count()).filter(|&item| shape.admits(self.piece(item))).collect()
        });
        let tally = |column: &Column| match &some_fitting {
            Some(items) => {
                Tally::of(items.iter().map(|&item| (column.at(item), self.copies(item))))
            }
            None => column.tally,
        };
        let full_bins =
            self.columns.iter().zip(shape.free.0).map(|(it, room)| tally(it).most_full_bins(room));
        let copies = |items: &Vec<usize>| items.iter().map(|&item| self.copies(item)).sum();
        let classes = self.present_classes.without(shape.barred).len() as u64 + 1;
        some_fitting
            .as_ref()
            .map_or(self.copy_count(), copies)
            .min(full_bins.sum::<u64>() + classes)
    }
}
