//! The rates as the solver saw them, so that a misreading shows.

use super::formatter::{Formatter, Section};
use crate::problem::{BinType, Instance, Offer, Tariff};
use crate::report::table::Table;

/// What bin number `number`, counted from 1, costs if it is booked and carries cargo.
pub(super) fn contract_price(bin: &BinType, number: u64) -> f64 {
    bin.contract().price_of_bin(number) + bin.use_cost()
}

pub(super) fn spot_price(bin: &BinType, formatter: Formatter<'_>) -> String {
    offer(bin.spot(), 0.0, formatter)
}

pub(crate) fn rates(instance: &Instance, formatter: Formatter<'_>) -> Section {
    let mut table = Table::new(&["Type", "Holds", "Contract price", "Spot price"], 4);
    for (index, bin) in instance.bin_types().iter().enumerate() {
        let mut markets = instance.scenarios().iter().map(|scenario| &scenario.market()[index]);
        let has_no_price = |offer: &Offer| offer.terms().price.is_none();
        if has_no_price(bin.contract()) && markets.all(has_no_price) && formatter.history.is_some()
        {
            continue;
        }
        let mut holds = formatter.volume(bin.volume());
        holds.extend(
            bin.payload().map(|payload| format!("; payload {}", formatter.weight(payload))),
        );
        holds.extend(bin.limits().map(|(resource, limit)| format!("; {resource} {limit}")));
        holds.extend(
            (!bin.refuses().is_empty()).then(|| format!("; no {}", bin.refuses().join(", no "))),
        );
        let mut contract = offer(bin.contract(), bin.use_cost(), formatter);
        if bin.use_cost() > 0.0 && bin.contract().supply() > 0 {
            contract += &format!("; {} if unused", prices(bin.contract(), 0.0, formatter));
        }
        let mut spot = spot_price(bin, formatter);
        if instance.scenarios().iter().any(|scenario| scenario.market()[index] != *bin.spot()) {
            spot += &format!("; varies by {}", formatter.scenario);
        }
        table.rows.push(vec![bin.name().to_owned(), holds, contract, spot]);
    }
    let lead = [
        usable_share(formatter),
        loose_rate(instance, formatter),
        lost_capacity(instance, formatter),
    ];
    let constraints =
        instance.constraints().map(|it| format!("The booking keeps to \"{}\": {it}.", it.name));
    let lead = lead.into_iter().flatten().chain(constraints).collect();
    Section {
        table: Some(table).filter(|table| !table.rows.is_empty()),
        ..Section::new("rates", "The rates used", lead)
    }
}

fn offer(offer: &Offer, use_cost: f64, formatter: Formatter<'_>) -> String {
    match offer.available() {
        Some(0) => "none".to_owned(),
        Some(most) => format!("{} (up to {most})", prices(offer, use_cost, formatter)),
        None => prices(offer, use_cost, formatter),
    }
}

/// The price of an offer, or the range of its prices, each with `extra` added.
fn prices(offer: &Offer, extra: f64, formatter: Formatter<'_>) -> String {
    let [least, most] =
        [1, offer.supply()].map(|bin| formatter.number(offer.price_of_bin(bin) + extra));
    if least == most { least } else { format!("{least} to {most}") }
}

fn usable_share(formatter: Formatter<'_>) -> Option<String> {
    Some(match formatter.history?.usable_percent {
        100.0 => "Each container is taken to hold 100% of its volume. Real loads seldom do; \
                  if these volumes are nominal, set the usable share."
            .to_owned(),
        percent => format!("Each container is taken to hold {percent}% of its nominal volume."),
    })
}

fn loose_rate(instance: &Instance, formatter: Formatter<'_>) -> Option<String> {
    let mut terms = instance.scenarios().iter().map(|scenario| scenario.loose_terms());
    let is_uniform = terms.all(|terms| terms == (instance.tariff(), None));
    instance.has_loose_cargo().then(|| match instance.tariff().filter(|_| is_uniform) {
        Some(tariff) => {
            format!("A piece may travel loose, for {}.", tariff_words(tariff, formatter))
        }
        None => format!("Pieces may travel loose, at prices that vary by {}.", formatter.scenario),
    })
}

fn tariff_words(tariff: &Tariff, formatter: Formatter<'_>) -> String {
    let per_volume = formatter.volume_unit().unwrap_or("unit of volume");
    let mut words = format!("{} per {per_volume}", formatter.money(tariff.per_volume));
    if tariff.per_weight > 0.0 {
        let (price, weight) =
            (formatter.money(1000.0 * tariff.per_weight), formatter.weight(1000.0));
        let unnamed = if formatter.weight_unit().is_some() { "" } else { " of weight" };
        words += &format!(" or {price} per {weight}{unnamed}, whichever is more");
    }
    if tariff.minimum > 0.0 {
        words += &format!(", and at least {}", formatter.money(tariff.minimum));
    }
    if tariff.fee > 0.0 {
        words += &format!(", plus a fee of {}", formatter.money(tariff.fee));
    }
    words
}

fn lost_capacity(instance: &Instance, formatter: Formatter<'_>) -> Option<String> {
    let losing = instance.scenarios().iter().filter(|scenario| {
        let mut arrivals = scenario.arrivals().iter().zip(instance.bin_types());
        arrivals.any(|(arrival, bin)| arrival.most < u64::MAX || arrival.shape != bin.shape())
    });
    let count = Some(losing.count()).filter(|&count| count > 0)?;
    Some(format!(
        "In {}, booked {}s may not turn up, or have less room.",
        formatter.scenarios(count),
        formatter.bin
    ))
}
