//! How much each type holds: as its row says, as another row says, or as such containers usually do.

use std::collections::{BTreeSet, HashMap};

use super::Rates;
use super::inside::{Inside, USUAL_SIDES};
use super::quote::Quote;
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::equipment::Equipment;
use crate::planner::floor::FloorUnit;
use crate::planner::measure::{Amount, Measure};
use crate::sheet::{Container, Unit};

/// No container takes less in kg, or more in tonnes.
const LEAST_PAYLOAD_KG: f64 = 200.0;
/// No container is larger in m³, or smaller in litres or ft³.
pub(in crate::planner) const MOST_CUBIC_METRES: f64 = 200.0;

impl Rates {
    /// Whether any container has a volume, be it a typical one. Loose cargo is priced by volume too.
    pub(in crate::planner) fn has_volumes(&self) -> bool {
        let has_volume = |quote: &Quote| quote.volume.is_some() || self.typical(quote).is_some();
        self.containers().any(has_volume) || self.containers().next().is_none()
    }

    pub(in crate::planner) fn has_payloads(&self) -> bool {
        self.containers().any(|quote| quote.payload.is_some() || self.typical(quote).is_some())
    }

    /// Whether the rates themselves give some container's floor in this unit.
    pub(in crate::planner) fn state_floor(&self, unit: FloorUnit) -> bool {
        self.containers().any(|quote| quote.inside.floor.stated(unit).is_some())
    }

    /// Whether some container's floor is known in this unit, be it from another or as a typical one.
    pub(in crate::planner) fn have_floor(&self, unit: FloorUnit) -> bool {
        self.containers().any(|quote| quote.inside.floor_in(unit).is_some())
    }

    /// The least length, width and height that any container has inside, or else likely has, in m.
    pub(in crate::planner) fn least_sides(&self) -> [f64; 3] {
        let least = |side: usize| {
            let sides = self.containers().map(|it| it.inside.sides[side]);
            sides.map(|it| it.unwrap_or(USUAL_SIDES[side])).fold(f64::INFINITY, f64::min)
        };
        std::array::from_fn(least)
    }

    /// Gives each standard container the floor and the sides that its rates leave open.
    pub(in crate::planner) fn complete_insides(&mut self) {
        for quote in self.quotes.iter_mut().filter(|quote| quote.is_container_in_use()) {
            let typical =
                Equipment::of(&quote.name).and_then(|known| known.standard().or(known.reefer()));
            quote.inside = quote.inside.or(&typical.map(Inside::typical).unwrap_or_default());
        }
    }

    pub(in crate::planner) fn volumes(&self) -> impl Iterator<Item = Amount> {
        self.containers().filter_map(|quote| quote.volume)
    }

    /// The greatest size of any container.
    pub(in crate::planner) fn largest(&self, measure: Measure) -> Option<f64> {
        self.containers().filter_map(|quote| size(quote, measure)).reduce(f64::max)
    }

    /// The lowest ratio of payload to size.
    pub(in crate::planner) fn lowest_density(&self, measure: Measure) -> Option<f64> {
        let density = |quote: &Quote| Some(payload(quote)? / size(quote, measure)?);
        self.containers().filter_map(density).reduce(f64::min)
    }

    pub(in crate::planner) fn heaviest(&self) -> Option<f64> {
        self.containers().map(|quote| payload(quote).unwrap_or(f64::INFINITY)).reduce(f64::max)
    }

    /// Fills in the volumes, payloads or both that the cargo needs, and gives up the types that
    /// remain without a size.
    pub(in crate::planner) fn complete(&mut self, basis: Measure, by_weight: bool) {
        let mut assumed = BTreeSet::new();
        let typical: Vec<_> = self.quotes.iter().map(|quote| self.typical(quote)).collect();
        for (quote, typical) in
            self.quotes.iter_mut().zip(typical).filter(|it| it.0.is_container_in_use())
        {
            if let Some(amount) = &mut quote.payload {
                let likely =
                    if amount.value < LEAST_PAYLOAD_KG { Unit::TONNE } else { Unit::KILOGRAM };
                amount.unit.get_or_insert(likely);
            }
            let Some(&Container { volume, payload, .. }) = typical else { continue };
            let mut figures = Vec::new();
            if basis.is_volume() && quote.volume.is_none() {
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
            self.sheets[0].findings.assume(format!(
                "The rates do not give these capacities, so typical ones are assumed: {list}."
            ));
        }
        self.drop_sizeless(basis);
    }

    /// Beside cargo in another unit than m³, a container's volume without a unit could be in
    /// either. If the user has named the cargo's unit, its magnitude decides.
    pub(in crate::planner) fn settle_units(&mut self, unusual: Unit, is_told: bool) {
        for index in 0..self.quotes.len() {
            let quote = &mut self.quotes[index];
            let source = quote.source;
            let is_standard = Equipment::of(&quote.name).is_some() || !quote.is_container_in_use();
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
                    .findings
                    .assume(format!("Volumes without a unit are taken as {}.", unit.symbol));
            } else {
                let cause = format!(
                    "has no unit, while other volumes are in {}; put its unit in the heading, as in \"Volume (m3)\"",
                    unusual.symbol
                );
                return self.fault(source, &["volume"], &cause);
            }
        }
    }

    pub(super) fn containers(&self) -> impl Iterator<Item = &Quote> {
        self.quotes.iter().filter(|quote| quote.is_container_in_use())
    }

    /// A reefer is assumed to be meant for this cargo only where nothing else is offered, or a rule names it.
    fn typical(&self, quote: &Quote) -> Option<&'static Container> {
        let is_special =
            |other: &Quote| Equipment::of(&other.name).is_some_and(Equipment::is_special);
        let known = Equipment::of(&quote.name)?;
        known.standard().or_else(|| {
            known.reefer().filter(|_| quote.is_asked_for || self.containers().all(is_special))
        })
    }

    pub(super) fn share_capacities(&mut self) {
        let mut known: HashMap<String, (Option<Amount>, Option<Amount>, Inside)> = HashMap::new();
        for quote in &self.quotes {
            let first = known.entry(quote.name.to_lowercase()).or_default();
            *first = (
                first.0.or(quote.volume),
                first.1.or(quote.payload),
                first.2.or(&Inside { further: Vec::new(), ..quote.inside.clone() }),
            );
        }
        for quote in &mut self.quotes {
            let &(volume, payload, ref inside) = &known[&quote.name.to_lowercase()];
            quote.inside = quote.inside.or(inside);
            (quote.volume, quote.payload) = (quote.volume.or(volume), quote.payload.or(payload));
        }
    }

    fn drop_sizeless(&mut self, basis: Measure) {
        let role = match basis {
            Measure::Volume(_) => "volume",
            Measure::Weight => "payload",
            Measure::Floor(unit) => unit.role(),
        };
        let has_size = |quote: &Quote| size(quote, basis).is_some();
        let has_others = self.containers().any(has_size);
        let is_sizeless = |quote: &&mut Quote| quote.is_container_in_use() && !has_size(quote);
        let mut sizeless = Vec::new();
        for quote in self.quotes.iter_mut().filter(is_sizeless) {
            quote.is_in_use = false;
            sizeless.push((quote.name.clone(), quote.source));
        }
        for (name, source) in sizeless {
            let sheet = &mut self.sheets[source.0];
            if sheet.findings.faults.iter().any(|fault| fault.row == source.1) {
                continue;
            } else if has_others && Equipment::of(&name).is_some_and(Equipment::is_special) {
                let message = format!("{name} is special equipment, and is left out.");
                sheet.findings.add(Diagnostic::note(Code::LeftOut, message));
            } else if has_others && sheet.table.role(role).is_none() {
                let message = format!("{name:?} is left out, as its {role} is not known.");
                let doubt = Diagnostic::warning(Code::UnsureCapacity, message).about([&name]);
                sheet.findings.add(doubt.or_confirm(|it| it.without_type.push(name)));
            } else {
                self.fault(
                    source,
                    &[role, "type"],
                    &format!("gives {name:?} no {role}, which the shipments need"),
                );
            }
        }
    }
}

pub(in crate::planner) fn size(quote: &Quote, measure: Measure) -> Option<f64> {
    match measure {
        Measure::Volume(_) => quote.volume.map(|volume| measure.of(volume)),
        Measure::Weight => payload(quote),
        Measure::Floor(unit) => quote.inside.floor_in(unit),
    }
}

/// In kg.
pub(in crate::planner) fn payload(quote: &Quote) -> Option<f64> {
    quote.payload.map(|payload| Measure::Weight.of(payload))
}
