//! An award as the sheets of a workbook. Each column "Cost a year" adds up to the objective.

use super::figures::{booked_types, spending};
use crate::planner::history::Year;
use crate::planner::measure::tidy;
use crate::planner::workbook::{Field, Sheet, text};
use crate::problem::Award;

pub(in crate::planner) fn award_sheets(year: &Year, award: &Award) -> Vec<Sheet> {
    vec![contracts(year, award), bookings(year, award), costs(year, award)]
}

fn contracts(year: &Year, award: &Award) -> Sheet {
    let signed = spending(year, award);
    let others = award.objective - signed.iter().map(|it| it.spend).sum::<f64>();
    let lines = signed.iter().map(|it| {
        let figures =
            [it.contract.units, it.contract.share, it.lanes as f64, it.shortfall, it.spend];
        [text(&it.contract.carrier), text(&it.contract.name)]
            .into_iter()
            .chain(figures.map(number))
            .collect()
    });
    let mut rest: Vec<Field> = std::iter::repeat_with(|| Field::Empty).take(5).collect();
    rest.insert(0, text("Spot, loose and other"));
    rest.push(number(others));
    let (units, shortfall) =
        (format!("{} a year", year.unit), format!("Shortfall ({})", year.unit));
    let header = ["Carrier", "Contract", &units, "Share", "Lanes", &shortfall, "Cost a year"];
    Sheet::new("Award", &header, lines.chain([rest]).collect())
}

fn bookings(year: &Year, award: &Award) -> Sheet {
    let mut lines = Vec::new();
    for ((part, booking), [lane, season]) in
        year.tender.parts().iter().zip(&award.parts).zip(&year.places)
    {
        lines.extend(booked_types(part, booking).map(|it| {
            let figures = [it.count as f64, part.departures, it.units, it.shortfall];
            [lane, season, it.name, it.contract]
                .map(text)
                .into_iter()
                .chain(figures.map(number))
                .collect()
        }));
    }
    let (units, shortfall) =
        (format!("{} a year", year.unit), format!("Shortfall ({})", year.unit));
    let header = [
        "Lane",
        "Season",
        "Type",
        "Contract",
        "Booked each time",
        "Departures a year",
        &units,
        &shortfall,
    ];
    Sheet::new("Bookings", &header, lines)
}

fn costs(year: &Year, award: &Award) -> Sheet {
    let line = |names: [&str; 2], costs: [f64; 4]| {
        let figures = costs.into_iter().chain([costs.iter().sum()]).map(number);
        names.map(text).into_iter().chain(figures).collect()
    };
    let parts = year.tender.parts().iter().zip(&award.parts).zip(&year.places);
    let of_parts = parts.map(|((part, booking), [lane, season])| {
        let day = booking.recourse_by_kind(&part.instance);
        let costs = [booking.first_stage_cost, day.use_costs, day.spot_bins, day.loose_cargo];
        line([lane, season], costs.map(|cost| part.departures * cost))
    });
    let with_fees = award.contracts.iter().filter(|contract| contract.fee > 0.0);
    let fees =
        with_fees.map(|it| line([&format!("Fee of {}", it.name), ""], [it.fee, 0.0, 0.0, 0.0]));
    let header = ["Lane", "Season", "On booking", "On use", "Spot", "Loose", "Cost a year"];
    Sheet::new("Costs", &header, of_parts.chain(fees).collect())
}

/// Without the stray digits of a sum of floats.
fn number(figure: f64) -> Field {
    Field::Number(tidy(figure))
}
