//! From a lane's containers to a type for each tier of their carrier, at that tier's price.

use super::contracts::{Contracts, ShortfallFee, Terms};
use super::departures::SeasonOfLane;
use super::headings::Unit;
use crate::planner::diagnostics::{Code, Diagnostic, PlanError, listed};
use crate::planner::history::Lane;
use crate::planner::measure::tidy;
use crate::problem::{BinSpec, Contract, Part, Price};
use crate::sheet::key;

pub(super) struct Tiers {
    /// A carrier's stand together, by rising minimum.
    all: Vec<Tier>,
    pub unit: Unit,
}

struct Tier {
    terms: Terms,
    /// Empty if its carrier has no other.
    label: String,
}

impl Tiers {
    /// A carrier that the `contracts` do not name has one tier, without terms.
    pub(super) fn new(
        lanes: &[Lane],
        contracts: &Contracts,
        needs_carriers: bool,
        doubts: &mut Vec<Diagnostic>,
    ) -> Result<Self, PlanError> {
        let (unit, mut all, mut unlisted) =
            (unit(lanes, contracts)?, Vec::<Tier>::new(), Vec::new());
        for carrier in
            lanes.iter().flat_map(|lane| lane.case.instance.suppliers()).map(|it| &it.name)
        {
            if all.iter().any(|tier| tier.is_of(carrier)) {
                continue;
            }
            let mut rows: Vec<Terms> = contracts
                .rows
                .iter()
                .filter(|it| key(&it.carrier) == key(carrier))
                .cloned()
                .collect();
            rows.sort_by(|a, b| a.min_units.total_cmp(&b.min_units));
            if rows.is_empty() {
                rows.push(Terms::default());
                unlisted.push(carrier);
            }
            let label = |terms: &Terms| match &terms.tier[..] {
                _ if rows.len() == 1 => String::new(),
                "" => format!("from {} {}", terms.min_units, unit.name()),
                name => name.to_owned(),
            };
            all.extend(rows.iter().map(|it| Tier {
                label: label(it),
                terms: Terms { carrier: carrier.clone(), ..it.clone() },
            }));
        }
        all.sort_by(|a, b| a.terms.carrier.cmp(&b.terms.carrier));
        if all.is_empty() && needs_carriers {
            let cause = "there are contracts or rules for carriers, but the rates name none with a contract price";
            return Err(Diagnostic::error(Code::MissingColumn, cause)
                .about(["carrier"])
                .in_setting("rates_column")
                .into());
        } else if contracts.table.is_some() && !unlisted.is_empty() {
            let message = format!(
                "The contracts have no row for {}, which is booked without any minimum.",
                listed(&unlisted)
            );
            doubts
                .push(Diagnostic::warning(Code::UnsureTerms, message).about(unlisted).or_accept());
        }
        Ok(Self { all, unit })
    }

    pub(super) fn contracts(&self) -> impl Iterator<Item = Contract> {
        self.all.iter().map(|tier| {
            let Terms { carrier, fee, min_units, max_units, .. } = tier.terms.clone();
            Contract { name: tier.name(), carrier, fee, min_units, max_units }
        })
    }

    /// Each one's discount and shortfall fee.
    pub(super) fn in_words(&self) -> Vec<[String; 2]> {
        let percent = |share: f64| format!("{}%", tidy(100.0 * share));
        let of_tier = |Tier { terms, .. }: &Tier| {
            let fee = match terms.shortfall_fee {
                Some(ShortfallFee::Each(fee, Unit::Teu)) => format!("{fee} per TEU"),
                Some(ShortfallFee::Each(fee, Unit::Containers)) => format!("{fee} per container"),
                Some(ShortfallFee::ShareOfPrice(share)) => {
                    format!("{} of the price", percent(share))
                }
                None => "as in the rates".to_owned(),
            };
            [percent(terms.discount), fee]
        };
        self.all.iter().map(of_tier).collect()
    }

    /// The lane's own types stand for their carriers' first tiers, and keep their spot prices. Each further tier
    /// adds a type that shares all else with one of those.
    pub(super) fn part(
        &self,
        lane: &Lane,
        season: &SeasonOfLane,
        name: String,
    ) -> Result<Part, PlanError> {
        let instance = &lane.case.instance;
        let mut builder = instance.same_bins();
        // No cargo waits past the end of its season.
        for run in season.scenarios.chunk_by(|a, b| a + 1 == *b) {
            for (&scenario, later) in run.iter().zip((0..run.len() as u64).rev()) {
                let mut spec = instance.scenario_spec(scenario);
                spec.may_wait.iter_mut().flatten().for_each(|wait| *wait = later.min(*wait));
                builder.scenarios.push(spec);
            }
        }
        let (mut contracts, mut units) = (Vec::new(), Vec::new());
        for (index, own) in builder.bins.clone().into_iter().enumerate() {
            let teu = lane.history.teu.get(index).copied().flatten().unwrap_or(1) as f64;
            let counts_for = if self.unit == Unit::Teu { teu } else { 1.0 };
            units.push((own.name.clone(), counts_for));
            let tiers = self
                .all
                .iter()
                .filter(|tier| own.supplier.as_ref().is_some_and(|it| tier.is_of(it)));
            for (number, tier) in tiers.enumerate() {
                let mut bin = tier.priced(own.clone(), teu);
                if number == 0 {
                    builder.bins[index] = bin.clone();
                } else {
                    (bin.name, bin.spot) =
                        (format!("{} ({})", own.name, tier.label), Default::default());
                    builder
                        .constraints
                        .iter_mut()
                        .for_each(|it| repeat(&mut it.terms, &own.name, &bin.name));
                    builder
                        .scenarios
                        .iter_mut()
                        .for_each(|it| repeat(&mut it.booked_available, &own.name, &bin.name));
                    units.push((bin.name.clone(), counts_for));
                    builder.bins.push(bin.clone());
                }
                contracts.push((bin.name, tier.name()));
            }
        }
        Ok(Part {
            name,
            departures: season.departures,
            instance: builder.build()?,
            contracts,
            units,
        })
    }
}

impl Tier {
    fn is_of(&self, carrier: &str) -> bool {
        key(&self.terms.carrier) == key(carrier)
    }

    fn name(&self) -> String {
        format!("{} {}", self.terms.carrier, self.label).trim_end().to_owned()
    }

    /// The shortfall fee is paid on booking, and the rest of the price on use. Without one, the rates' no-show fee
    /// stays, and without that the whole price is due.
    fn priced(&self, mut bin: BinSpec, teu: f64) -> BinSpec {
        let Some(Price::Each(on_booking)) = bin.contract.price else { return bin };
        let price = tidy((on_booking + bin.use_cost.unwrap_or(0.0)) * (1.0 - self.terms.discount));
        let fee = match self.terms.shortfall_fee {
            Some(ShortfallFee::Each(fee, Unit::Teu)) => Some(fee * teu),
            Some(ShortfallFee::Each(fee, Unit::Containers)) => Some(fee),
            Some(ShortfallFee::ShareOfPrice(share)) => Some(tidy(share * price)),
            None => bin.use_cost.map(|_| on_booking),
        };
        let fee = fee.map(|fee| fee.min(price));
        (bin.contract.price, bin.use_cost) =
            (Some(Price::Each(fee.unwrap_or(price))), fee.map(|fee| tidy(price - fee)));
        bin
    }
}

/// Gives the type `copy` the entry of the type `original`, if that has one.
fn repeat<T: Copy>(entries: &mut Vec<(String, T)>, original: &str, copy: &str) {
    let value = entries.iter().find(|(name, _)| name == original).map(|&(_, value)| value);
    entries.extend(value.map(|value| (copy.to_owned(), value)));
}

/// That of the contracts' limits, or else TEU wherever all that can be booked are sea containers.
fn unit(lanes: &[Lane], contracts: &Contracts) -> Result<Unit, PlanError> {
    let mut types =
        lanes.iter().flat_map(|lane| lane.case.instance.bin_types().iter().zip(&lane.history.teu));
    let other = types.find(|(bin, teu)| teu.is_none() && bin.contract().supply() > 0);
    let is_per_teu = |terms: &Terms| matches!(terms.shortfall_fee, Some(ShortfallFee::Each(fee, Unit::Teu)) if fee > 0.0);
    match other {
        Some((bin, _))
            if contracts.unit == Some(Unit::Teu) || contracts.rows.iter().any(is_per_teu) =>
        {
            let cause = format!(
                "the contracts count in TEU, but {:?} is no sea container of a known length",
                bin.name()
            );
            Err(Diagnostic::error(Code::UnsureTerms, cause).in_setting("without_type").into())
        }
        Some(_) => Ok(Unit::Containers),
        None => Ok(contracts.unit.unwrap_or(Unit::Teu)),
    }
}
