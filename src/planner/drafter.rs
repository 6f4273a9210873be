//! From the routes of the shipments to a draft for each lane.

use super::audit::{self, Scope, Shipments};
use super::calendar::{Calendar, Pooling};
use super::carriers::Carriers;
use super::days::Days;
use super::diagnostics::{Code, Diagnostic, Findings};
use super::draft::{Draft, LaneCarriers};
use super::history::Unpriced;
use super::lanes::Route;
use super::loading::Loading;
use super::open_orders::OpenOrders;
use super::pieces::{Cutter, Orders, Room};
use super::rates::Rates;
use super::windows::Windows;

/// If so large a share of the rows fits no container, their unit is likelier wrong than their sizes.
const OVERSIZE_SHARE_FOR_A_WRONG_UNIT: f64 = 0.2;

/// What all lanes have in common.
pub(super) struct Drafter<'a> {
    pub shipments: &'a Shipments<'a>,
    pub pooling: Option<&'a Pooling>,
    pub loading: &'a Loading<'a>,
    pub orders: Orders<'a>,
    pub carriers: &'a Carriers,
    pub windows: &'a Windows<'a>,
    pub open_orders: Option<&'a OpenOrders>,
    /// If cargo may wait.
    pub wait_cost: Option<f64>,
    pub scope: Scope<'a>,
}

impl Drafter<'_> {
    /// A draft for each route and period that has rates, and the other routes. They may have `most_pieces` together.
    pub(super) fn draft_lanes(
        &self,
        rates: &mut Rates,
        most_pieces: usize,
        findings: &mut Findings,
    ) -> (Vec<Draft>, Vec<Unpriced>) {
        let shipments = self.shipments;
        let mut cutter =
            Cutter::new(shipments.cargo, self.loading, shipments.context.settings, most_pieces);
        let (mut drafts, mut unpriced) = (Vec::new(), Vec::new());
        for route in shipments.routes {
            let periods = rates.periods(&route.quotes).into_iter();
            let own = periods.map(|days| self.draft(route, days, rates, &mut cutter, findings));
            match own.collect::<Option<Vec<_>>>() {
                Some(own) => drafts.extend(own),
                None => unpriced.push(self.unpriced(route, &cutter)),
            }
        }
        findings.extend(
            cutter.oversize().map(|(count, error)| oversize(error, count, shipments, rates)),
        );
        (drafts, unpriced)
    }

    fn unpriced(&self, Route { name, rows, .. }: &Route, cutter: &Cutter<'_>) -> Unpriced {
        // A lane that is not booked raises no doubts.
        let (calendar, _) = self.timing(rows, [&mut Findings::default(), &mut Findings::default()]);
        let dated = |(&row, &departure): (&usize, &usize)| {
            Some((calendar.names[departure].clone(), cutter.uncut(row)?))
        };
        let cargo = rows.iter().zip(&calendar.of_row).filter_map(dated).collect();
        Unpriced { lane: name.clone().unwrap_or_default(), rows: rows.len(), cargo }
    }

    fn draft(
        &self,
        Route { name, rows, quotes }: &Route,
        days: Days,
        rates: &mut Rates,
        cutter: &mut Cutter<'_>,
        findings: &mut Findings,
    ) -> Option<Draft> {
        let (mapping, settings) = (&self.shipments.cargo.mapping, self.shipments.context.settings);
        let (mut of_cargo, mut of_rates) = (Findings::default(), Findings::default());
        let on_lane = (name.as_deref().unwrap_or_default(), &quotes[..], days);
        let offers = rates.offers(
            on_lane,
            mapping.measure,
            mapping.weights.is_some(),
            settings,
            &mut of_rates,
        );
        if offers.bins.is_empty() {
            return None;
        }
        let holds = self.loading.holds(&offers, &mut of_rates);
        let (calendar, waits) = self.timing(rows, [findings, &mut of_cargo]);
        let room = Room { holds: &holds, can_go_loose: offers.tariff.is_some() };
        let mut departures = vec![Vec::new(); calendar.names.len()];
        let of_rows = cutter.cut(rows, room, findings, &mut of_cargo).into_iter().zip(waits);
        for ((&row, (mut pieces, may_wait)), &scenario) in
            rows.iter().zip(of_rows).zip(&calendar.of_row)
        {
            pieces.iter_mut().for_each(|piece| piece.may_wait = may_wait);
            if let Some(orders) = self.open_orders {
                findings.extend(orders.marks.apply(self.shipments.context.table, row, &mut pieces));
            }
            departures[scenario].push((row, pieces));
        }
        let join = |rows| self.orders.join(rows, (&holds, &self.loading.classes), &mut of_cargo);
        let pieces = departures.into_iter().map(join).collect();
        let (name, carriers) = (name.clone(), LaneCarriers::default());
        let mut draft = Draft {
            name,
            days,
            calendar,
            offers,
            holds,
            carriers,
            pieces,
            wait_cost: self.wait_cost,
            spot_factors: Vec::new(),
            of_cargo,
            of_rates,
        };
        self.carriers.serve(&mut draft, self.open_orders.is_none());
        audit::of_lane(&mut draft, rates, mapping.measure, settings, self.scope);
        settings.growth.into_iter().for_each(|growth| draft.grow(growth.fraction()));
        Some(draft)
    }

    /// The departures of a lane's `rows`, and how many each row may miss.
    fn timing(
        &self,
        rows: &[usize],
        [findings, of_lane]: [&mut Findings; 2],
    ) -> (Calendar, Vec<u64>) {
        if let Some(orders) = self.open_orders {
            return (orders.calendar(rows), rows.iter().map(|&row| orders.may_wait(row)).collect());
        }
        let calendar = Calendar::new(self.shipments.departures, rows, self.pooling, findings);
        let waits = self.windows.on_lane(rows, &calendar, [findings, of_lane]);
        (calendar, waits)
    }
}

/// Completes the `error` for the first of `count` rows that fit no container.
fn oversize(
    mut error: Diagnostic,
    count: usize,
    shipments: &Shipments<'_>,
    rates: &Rates,
) -> Diagnostic {
    let (cargo, rows) = (shipments.cargo, shipments.context.rows);
    if count > 1 {
        error.message += &format!(", and {} more rows fit none either", count - 1);
    }
    let is_common =
        count > 1 && count as f64 >= OVERSIZE_SHARE_FOR_A_WRONG_UNIT * rows.len() as f64;
    if is_common && !cargo.mapping.sizes.has_units(rows) {
        error.message = format!("{}. The column names no unit; is it right?", error.message);
        let largest = rates.largest(cargo.mapping.measure).unwrap_or(f64::INFINITY);
        let greatest =
            cargo.of(rows).map(|(_, own)| own.size / own.packages as f64).fold(0.0, f64::max);
        error =
            audit::suspect_unit(Diagnostic { code: Code::UnsureUnit, ..error }, cargo, |factor| {
                (largest / 100.0..=largest).contains(&(factor * greatest))
            });
    }
    error.or_read("Divide what fits no container", |it| it.split_oversize = true)
}
