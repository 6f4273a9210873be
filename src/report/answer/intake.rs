//! What was understood of the files, before anything is solved.

use serde::Serialize;

use super::formatter::Formatter;
use crate::planner::{Lane, Portfolio};
use crate::report::words::{counted, grouped};

#[derive(Serialize)]
pub(crate) struct Intake {
    summary: String,
    /// A row of headings, one for each lane, and the totals if there are several.
    table: Vec<Vec<String>>,
}

impl Intake {
    pub(crate) fn new(portfolio: &Portfolio) -> Self {
        let lanes = &portfolio.lanes[..];
        let formatter = Formatter::new(None, Some(&lanes[0].history));
        let rows: usize = lanes.iter().map(|lane| lane.history.shipments.rows).sum();
        let on = counted(lanes.len(), "lane");
        let what =
            if portfolio.is_of_open_orders() { "are open orders" } else { "will be booked for" };
        let summary = format!("{} rows of cargo on {on} {what}.", grouped(rows as f64, 0));
        Self { summary, table: table(portfolio, formatter) }
    }
}

fn table(portfolio: &Portfolio, formatter: Formatter<'_>) -> Vec<Vec<String>> {
    let lanes = &portfolio.lanes[..];
    let has_weights = lanes.iter().any(|lane| lane.history.weight_unit.is_some());
    let row = |name: &str, history: String, lanes: &[Lane]| {
        let sum = |figure: fn(&Lane) -> f64| lanes.iter().map(figure).sum::<f64>();
        let weight =
            sum(|lane| lane.case.instance.scenarios().iter().map(|it| it.total_weight()).sum());
        let rows = grouped(sum(|lane| lane.history.shipments.rows as f64), 0);
        let volume = formatter.volume(sum(|lane| lane.history.total_volume));
        let weight = has_weights.then(|| format!("{} kg", grouped(weight, 0)));
        [name.to_owned(), history, rows, volume].into_iter().chain(weight).collect::<Vec<_>>()
    };
    let when = if portfolio.is_of_open_orders() { "Departure" } else { "History" };
    let header = ["Lane", when, "Rows", "Cargo"].into_iter().chain(has_weights.then_some("Weight"));
    let mut table = vec![header.map(str::to_owned).collect::<Vec<_>>()];
    for lane in lanes {
        let names = &lane.history.departures;
        let (count, first, last) =
            (formatter.scenarios(names.len()), &names[0], &names[names.len() - 1]);
        let name = lane.history.lane.as_deref().unwrap_or("All cargo");
        let history =
            if names.len() > 1 { format!("{count}, {first} to {last}") } else { first.clone() };
        table.push(row(name, history, std::slice::from_ref(lane)));
    }
    table.extend((lanes.len() > 1).then(|| row("Total", String::new(), lanes)));
    table.extend(portfolio.unpriced.iter().map(|lane| {
        vec![lane.lane.clone(), "no rates, so not booked".to_owned(), grouped(lane.rows as f64, 0)]
    }));
    table
}
