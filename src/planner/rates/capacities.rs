//! How much each type holds: as its row says, as another row says, or as such containers usually do.

use std::collections::{BTreeSet, HashMap};

use super::Rates;
use super::equipment::Equipment;
use super::quote::Quote;
use crate::planner::measure::Measure;
use crate::sheet::{Amount, Unit, Word};

/// No container takes less in kg, or more in tonnes.
const LEAST_PAYLOAD_KG: f64 = 200.0;
/// No container is larger in m³, or smaller in litres or ft³.
pub(super) const MOST_CUBIC_METRES: f64 = 200.0;

impl Rates {
    /// Whether any container has a volume, be it a standard one.
    pub(in crate::planner) fn has_volumes(&self) -> bool {
        let has_volume = |quote: &Quote| quote.volume.is_some() || standard(quote).is_some();
        self.containers().any(has_volume)
    }

    pub(in crate::planner) fn volumes(&self) -> impl Iterator<Item = Amount> {
        self.containers().filter_map(|quote| quote.volume)
    }

    /// The greatest size of any container, and the lowest ratio of payload to size.
    pub(in crate::planner) fn extremes(&self, measure: Measure) -> (Option<f64>, Option<f64>) {
        let sizes = self.containers().filter_map(|quote| size(quote, measure));
        let densities =
            self.containers().filter_map(|quote| Some(payload(quote)? / size(quote, measure)?));
        (sizes.reduce(f64::max), densities.reduce(f64::min))
    }

    pub(in crate::planner) fn heaviest(&self) -> Option<f64> {
        self.containers().map(|quote| payload(quote).unwrap_or(f64::INFINITY)).reduce(f64::max)
    }

    /// Fills in the volumes, payloads or both that the cargo needs, and drops the types that
    /// remain without a size.
    pub(in crate::planner) fn complete(&mut self, by_volume: bool, by_weight: bool) {
        self.share_capacities();
        let mut assumed = BTreeSet::new();
        for quote in self.quotes.iter_mut().filter(|quote| !quote.is_loose && quote.has_price()) {
            if let Some(amount) = &mut quote.payload {
                let likely =
                    if amount.value < LEAST_PAYLOAD_KG { Unit::TONNE } else { Unit::KILOGRAM };
                amount.unit.get_or_insert(likely);
            }
            let Some((volume, payload)) = standard(quote) else { continue };
            let mut figures = Vec::new();
            if by_volume && quote.volume.is_none() {
                quote.volume = Some(Amount { value: volume, unit: Some(Unit::CUBIC_METRE) });
                figures.push(format!("{volume} m³"));
            }
            if by_weight && quote.payload.is_none() {
                quote.payload = Some(Amount { value: payload, unit: Some(Unit::KILOGRAM) });
                figures.push(format!("{payload} kg"));
            }
            assumed.extend(
                (!figures.is_empty()).then(|| format!("{} {}", quote.name, figures.join(" and "))),
            );
        }
        if !assumed.is_empty() {
            let list = Vec::from_iter(assumed).join("; ");
            self.sheets[0].1.notice(format!(
                "The rates do not give these capacities, so typical ones are assumed: {list}."
            ));
        }
        self.drop_sizeless(by_volume);
    }

    /// Beside cargo in another unit than m³, a container's volume without a unit could be in
    /// either. If the user has named the cargo's unit, its magnitude decides.
    pub(in crate::planner) fn settle_units(&mut self, unusual: Unit, is_told: bool) {
        for index in 0..self.quotes.len() {
            let quote = &mut self.quotes[index];
            let (source, is_standard) = (quote.source, standard(quote).is_some());
            let Some(volume) =
                quote.volume.as_mut().filter(|volume| volume.unit.is_none() && !quote.is_loose)
            else {
                continue;
            };
            if is_told || is_standard {
                let unit =
                    if volume.value <= MOST_CUBIC_METRES { Unit::CUBIC_METRE } else { unusual };
                volume.unit = Some(unit);
                self.sheets[source.0]
                    .1
                    .notice(format!("Volumes without a unit are taken as {}.", unit.symbol));
            } else {
                return self.fault(source, &["volume"], &without_unit(unusual));
            }
        }
    }

    pub(super) fn containers(&self) -> impl Iterator<Item = &Quote> {
        self.quotes.iter().filter(|quote| !quote.is_loose && quote.has_price())
    }

    fn share_capacities(&mut self) {
        let mut known: HashMap<String, (Option<Amount>, Option<Amount>)> = HashMap::new();
        for quote in &self.quotes {
            let first = known.entry(quote.name.to_lowercase()).or_default();
            *first = (first.0.or(quote.volume), first.1.or(quote.payload));
        }
        for quote in &mut self.quotes {
            let (volume, payload) = known[&quote.name.to_lowercase()];
            (quote.volume, quote.payload) = (quote.volume.or(volume), quote.payload.or(payload));
        }
    }

    fn drop_sizeless(&mut self, by_volume: bool) {
        let (role, has_size): (_, fn(&Quote) -> bool) = match by_volume {
            true => ("volume", |quote| quote.volume.is_some()),
            false => ("payload", |quote| quote.payload.is_some()),
        };
        let has_others = self.containers().any(has_size);
        let sizeless: Vec<Quote> = self
            .quotes
            .extract_if(.., |quote| !quote.is_loose && quote.has_price() && !has_size(quote))
            .collect();
        for Quote { name, source, .. } in sizeless {
            let (table, findings) = &mut self.sheets[source.0];
            if findings.faults.iter().any(|fault| fault.index == Some(source.1)) {
                continue;
            } else if has_others
                && Equipment::of(&name).is_some_and(|known| known.kind == Some(Word::Special))
            {
                findings.notice(format!("{name} is special equipment, and is left out."));
            } else if has_others && table.role(role).is_none() {
                findings.doubt(format!(
                    "{name:?} is left out, as its {role} is not known. Add a column for it, or leave its rows out with --rates-where."
                ));
            } else {
                let cause = format!(
                    "gives {name:?} no {role}, which the shipments need; name its column with --rates-column {role}=HEADING"
                );
                self.fault(source, &[role, "type"], &cause);
            }
        }
    }
}

pub(in crate::planner) fn without_unit(unusual: Unit) -> String {
    format!(
        "has no unit, while other volumes are in {}; put its unit in the heading, as in \"Volume (m3)\", or give the shipments' with --volume-unit",
        unusual.symbol
    )
}

fn standard(quote: &Quote) -> Option<(f64, f64)> {
    Equipment::of(&quote.name)?.standard().map(|known| (known.volume, known.payload))
}

pub(super) fn size(quote: &Quote, measure: Measure) -> Option<f64> {
    if measure == Measure::Weight {
        payload(quote)
    } else {
        quote.volume.map(|volume| measure.of(volume))
    }
}

/// In kg.
pub(super) fn payload(quote: &Quote) -> Option<f64> {
    quote.payload.map(|payload| Measure::Weight.of(payload))
}
