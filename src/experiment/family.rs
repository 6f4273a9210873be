//! The parameters of a family of random instances. The defaults are those of the paper's Section 3.

use serde::{Deserialize, Serialize};

use super::freight::Freight;
use super::loading::Loading;
use super::suppliers::{Loss, Suppliers};
use crate::error::{Result, require};
use crate::{keyed, limits};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Family {
    pub seed: u64,
    pub replications: usize,
    pub scenarios: usize,
    /// The least and the most items in a scenario.
    pub items: [usize; 2],
    pub categories: Vec<Category>,
    pub spread: Spread,
    /// Decimals of the item volumes.
    pub decimals: u32,
    pub bin_volumes: Vec<f64>,
    /// Prices before noise; the default is the square root of the volume.
    pub base_prices: Option<Vec<f64>>,
    /// The paper's δ is uniform within plus and minus this.
    pub price_noise: f64,
    pub price_draw: PriceDraw,
    /// How much dearer a spot bin is, as a fraction.
    pub alpha: f64,
    /// Each scenario's spot prices vary by up to this fraction.
    pub spot_noise: f64,
    pub supply: Supply,
    #[serde(deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    pub freight: Option<Freight>,
    #[serde(deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    pub suppliers: Option<Suppliers>,
    #[serde(deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    pub loading: Option<Loading>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Category {
    pub name: String,
    /// The least and the greatest volume.
    pub volume: [f64; 2],
}

/// The share of each category among the items.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected \"sp1\", \"sp2\", \"sp3\" or a list of shares")]
pub(crate) enum Spread {
    Named(String),
    Shares(Vec<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum PriceDraw {
    PerType,
    PerBin,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Supply {
    /// In each stage, enough bins of each type for the volume of the heaviest scenario.
    Enough,
    /// The same for booking; each scenario's spot supply is uniform from none up to that.
    RandomSpot,
    Unlimited,
}

impl Default for Family {
    fn default() -> Self {
        let category = |name: &str, volume| Category { name: name.to_owned(), volume };
        Self {
            seed: 0,
            replications: 10,
            scenarios: 25,
            items: [25, 50],
            categories: vec![
                category("small", [5.0, 10.0]),
                category("medium", [15.0, 25.0]),
                category("big", [20.0, 40.0]),
            ],
            spread: Spread::Named("sp1".to_owned()),
            decimals: 0,
            bin_volumes: vec![50.0, 100.0, 120.0],
            base_prices: None,
            price_noise: 0.3,
            price_draw: PriceDraw::PerType,
            alpha: 0.05,
            spot_noise: 0.0,
            supply: Supply::Enough,
            freight: None,
            suppliers: None,
            loading: None,
        }
    }
}

impl Family {
    /// The categories' shares, or none if the spread has an unknown name.
    pub(super) fn shares(&self) -> &[f64] {
        match &self.spread {
            Spread::Shares(shares) => shares,
            Spread::Named(name) => match name.as_str() {
                "sp1" => &[0.6, 0.2, 0.2],
                "sp2" => &[0.2, 0.6, 0.2],
                "sp3" => &[0.2, 0.2, 0.6],
                _ => &[],
            },
        }
    }

    /// Steps of volume in one unit.
    pub(super) fn resolution(&self) -> f64 {
        10u64.pow(self.decimals) as f64
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.check_counts()?;
        self.check_cargo()?;
        self.check_market()?;
        self.check_freight().map_err(|error| error.at("freight"))?;
        self.check_loading().map_err(|error| error.at("loading"))?;
        self.check_suppliers().map_err(|error| error.at("suppliers"))
    }

    fn check_loading(&self) -> Result<()> {
        let Some(loading) = &self.loading else { return Ok(()) };
        let has_room = loading.copies.is_none() || self.supply == Supply::Unlimited;
        require!(
            has_room,
            "copies",
            "needs supply = \"unlimited\", since the others count each item once"
        );
        loading.check(&self.bin_volumes)
    }

    fn check_suppliers(&self) -> Result<()> {
        let Some(suppliers) = &self.suppliers else { return Ok(()) };
        let has_supply = suppliers.loss != Loss::Bins || self.supply != Supply::Unlimited;
        require!(has_supply, "loss", "\"bins\" needs a limited supply");
        let loses_twice = suppliers.loss != Loss::None
            && self.freight.as_ref().is_some_and(|it| it.rolled > 0.0 || it.squeezed > 0.0);
        require!(!loses_twice, "loss", "capacity is lost already by freight.rolled or squeezed");
        suppliers.check(self.bin_volumes.len())
    }

    fn check_freight(&self) -> Result<()> {
        let Some(freight) = &self.freight else { return Ok(()) };
        let has_one_price = freight.no_show_fee.is_none() || self.price_draw == PriceDraw::PerType;
        require!(
            has_one_price,
            "no_show_fee",
            "a type has one use cost, so prices must be per type"
        );
        freight.check(self.bin_volumes.len())
    }

    fn check_counts(&self) -> Result<()> {
        let [least, most] = self.items;
        require!(least <= most, "items", "must be [least, most], not [{least}, {most}]");
        for (place, count, floor, limit) in [
            ("replications", self.replications, 1, limits::REPLICATIONS),
            ("scenarios", self.scenarios, 1, limits::SCENARIOS),
            ("items", most, 0, limits::ITEMS_PER_SCENARIO),
            ("bin_volumes", self.bin_volumes.len(), 1, limits::BIN_TYPES),
            ("decimals", self.decimals as usize, 0, 6),
        ] {
            require!(count >= floor, place, "needs at least {floor}, not {count}");
            require!(count <= limit, place, "{count} is past the limit of {limit}");
        }
        let (items, limit) = (most * self.scenarios, limits::ITEMS);
        require!(
            items <= limit,
            "items",
            "up to {items} items in all are past the limit of {limit}"
        );
        Ok(())
    }

    fn check_cargo(&self) -> Result<()> {
        for (index, Category { volume: [least, most], .. }) in self.categories.iter().enumerate() {
            let place = format!("categories[{index}].volume");
            let ordered = 0.0 < *least && least <= most && *most <= 1e9;
            require!(ordered, place, "needs 0 < least ≤ most ≤ 1e9, not [{least}, {most}]");
            let on_grid =
                |volume: f64| (volume * self.resolution()).round() / self.resolution() == volume;
            let fits = on_grid(*least) && on_grid(*most);
            require!(fits, place, "[{least}, {most}] has more decimals than `decimals` allows");
        }
        let (shares, categories) = (self.shares(), self.categories.len());
        if let (Spread::Named(name), []) = (&self.spread, shares) {
            require!(false, "spread", "must be \"sp1\", \"sp2\", \"sp3\" or a list, not {name:?}");
        }
        require!(
            shares.len() == categories,
            "spread",
            "has {} shares for {categories} categories",
            shares.len()
        );
        let sums = (shares.iter().sum::<f64>() - 1.0).abs() < 1e-5;
        let valid = sums && shares.iter().all(|&share| share >= 0.0);
        require!(valid, "spread", "the shares must be 0 or more and sum to 1, not {shares:?}");
        Ok(())
    }

    fn check_market(&self) -> Result<()> {
        for (index, volume) in self.bin_volumes.iter().enumerate() {
            let place = format!("bin_volumes[{index}]");
            require!(
                *volume > 0.0 && *volume <= 1e9,
                place,
                "must be above 0 and at most 1e9, not {volume}"
            );
            require!(!self.bin_volumes[..index].contains(volume), place, "{volume} is repeated");
        }
        if let Some(prices) = &self.base_prices {
            let valid = prices.len() == self.bin_volumes.len()
                && prices.iter().all(|price| (0.0..=1e15).contains(price));
            require!(
                valid,
                "base_prices",
                "needs one price of 0 or more per bin volume, not {prices:?}"
            );
        }
        for (place, value, most) in [
            ("price_noise", self.price_noise, 1.0),
            ("spot_noise", self.spot_noise, 1.0),
            ("alpha", self.alpha, 1000.0),
        ] {
            require!(
                (0.0..=most).contains(&value),
                place,
                "must lie from 0 to {most}, not {value}"
            );
        }
        let listable = self.price_draw == PriceDraw::PerType || self.supply != Supply::Unlimited;
        require!(listable, "price_draw", "\"per-bin\" needs a limited supply");
        Ok(())
    }
}
