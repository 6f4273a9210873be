//! What the bins of one type cost in one stage, and how many there are.

use crate::error::{Error, Result};
use crate::limits;

/// A price as the user gave it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Price {
    Each(f64),
    List(Vec<f64>),
}

impl Price {
    pub(crate) fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Each(price) => Self::Each(change(*price)),
            Self::List(prices) => Self::List(prices.iter().copied().map(change).collect()),
        }
    }
}

/// An offer as the user gave it. Either half may be missing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terms {
    pub price: Option<Price>,
    pub available: Option<u64>,
}

/// Bins of one type at one price.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Run {
    pub price: f64,
    pub count: u64,
}

/// The bins of one type that can be had in one stage.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    terms: Terms,
    /// Cheapest first; unlimited supply counts as `u64::MAX`.
    runs: Vec<Run>,
}

impl Offer {
    pub(crate) fn new(terms: Terms) -> Result<Self> {
        let mut runs = match &terms.price {
            None => Vec::new(),
            Some(Price::Each(price)) => {
                vec![Run { price: checked_price(*price)?, count: u64::MAX }]
            }
            Some(Price::List(prices)) => runs_of(prices)?,
        };
        keep_first(&mut runs, terms.available.unwrap_or(u64::MAX));
        Ok(Self { terms, runs })
    }

    /// How many bins are on offer, or `None` if there is no limit.
    pub fn available(&self) -> Option<u64> {
        Some(self.supply()).filter(|&supply| supply < u64::MAX)
    }

    /// What the `count` cheapest bins cost, or `None` if fewer are on offer.
    pub fn cost(&self, count: u64) -> Option<f64> {
        (count <= self.supply()).then(|| self.cost_of(count))
    }

    pub(crate) fn supply(&self) -> u64 {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// What the cheapest bins cost, up to `count` of them.
    pub(crate) fn cost_of(&self, count: u64) -> f64 {
        self.runs(count).fold(0.0, |sum, run| sum + run.price * run.count as f64)
    }

    /// The cheapest bins, up to `count` of them, grouped by price.
    pub(crate) fn runs(&self, mut count: u64) -> impl Iterator<Item = Run> + '_ {
        self.runs.iter().map_while(move |run| {
            let taken = run.count.min(count);
            count -= taken;
            (taken > 0).then_some(Run { price: run.price, count: taken })
        })
    }

    /// The price of the cheapest bin but `number − 1`; infinite if there are not so many.
    pub(crate) fn price_of_bin(&self, number: u64) -> f64 {
        let mut passed = 0;
        let run = self.runs.iter().find(|run| {
            passed += run.count;
            passed >= number
        });
        run.map_or(f64::INFINITY, |run| run.price)
    }

    pub(crate) fn bins_cheaper_than(&self, price: f64) -> u64 {
        self.runs.iter().take_while(|run| run.price < price).map(|run| run.count).sum()
    }

    /// The cheapest `count` bins of `runs`, as one offer.
    pub(crate) fn pooled(runs: impl Iterator<Item = Run>, count: u64) -> Self {
        let mut runs: Vec<Run> = runs.collect();
        runs.sort_by(|a, b| a.price.total_cmp(&b.price));
        keep_first(&mut runs, count);
        Self { terms: Terms::default(), runs }
    }

    /// What is left once so many have been taken.
    pub(crate) fn without_cheapest(&self, count: u64) -> Self {
        let mut runs = self.runs.clone();
        runs.iter_mut().zip(self.runs(count)).for_each(|(run, taken)| run.count -= taken.count);
        runs.retain(|run| run.count > 0);
        Self { terms: Terms::default(), runs }
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.terms
    }
}

fn keep_first(runs: &mut Vec<Run>, mut count: u64) {
    runs.retain_mut(|run| {
        run.count = run.count.min(count);
        count -= run.count;
        run.count > 0
    });
}

pub(super) fn checked_price(price: f64) -> Result<f64> {
    if (0.0..=limits::PRICE).contains(&price) {
        Ok(price.abs())
    } else {
        Err(Error::input(format!("a price must lie from 0 to {:e}, not {price:?}", limits::PRICE)))
    }
}

fn runs_of(prices: &[f64]) -> Result<Vec<Run>> {
    if prices.len() > limits::PRICE_LIST {
        let (found, limit) = (prices.len(), limits::PRICE_LIST);
        return Err(Error::input(format!("a list of {found} prices is past the limit of {limit}")));
    }
    let mut sorted = (prices.iter().enumerate())
        .map(|(index, &price)| checked_price(price).map_err(|error| error.at(format!("[{index}]"))))
        .collect::<Result<Vec<_>>>()?;
    sorted.sort_by(f64::total_cmp);
    let runs = sorted.chunk_by(|a, b| a == b);
    Ok(runs.map(|equal| Run { price: equal[0], count: equal.len() as u64 }).collect())
}
