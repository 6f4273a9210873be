//! The answer to a tender in the terminal.

use super::summary::line;
use crate::problem::{Award, Tender, TenderSolution};
use crate::report::table::Table;
use crate::report::words::{counted, duration, figure, gap};

pub(crate) fn award_text(name: &str, tender: &Tender, solution: &TenderSolution) -> String {
    let mut text = line("Tender", name) + &line("Status", &solution.status.to_string());
    text.extend(solution.objective().map(|cost| line("Expected cost", &figure(cost))));
    if solution.bound.is_finite() {
        text += &line("Bound", &format!("{}, gap {}", figure(solution.bound), gap(solution.gap())));
    }
    let iterations = counted(solution.statistics.iterations as usize, "iteration");
    text += &line("Time", &format!("{}, {iterations}", duration(solution.seconds)));
    text.extend(solution.infeasible_part.iter().map(|it| line("Cause", &it.to_string())));
    text.extend(solution.conflict.iter().map(|it| line("Cause", &it.to_string())));
    if let Some(award) = &solution.award {
        text.extend(
            (!award.contracts.is_empty()).then(|| format!("\n{}", contracts(award).terminal())),
        );
        text += &format!("\n{}", parts(tender, award).terminal());
    }
    text
}

fn contracts(award: &Award) -> Table {
    let rows = award.contracts.iter().map(|it| {
        let share = format!("{:.1}%", 100.0 * it.share);
        vec![it.name.clone(), it.carrier.clone(), it.units.to_string(), share, it.fee.to_string()]
    });
    Table { rows: rows.collect(), ..Table::new(&["signed", "carrier", "units", "share", "fee"], 2) }
}

fn parts(tender: &Tender, award: &Award) -> Table {
    let rows = tender.parts().iter().zip(&award.parts).map(|(part, booking)| {
        let figures = [
            part.departures.to_string(),
            figure(booking.objective),
            figure(part.departures * booking.objective),
        ];
        [part.name.clone(), booking.plan.to_string().replace(',', ", ")]
            .into_iter()
            .chain(figures)
            .collect()
    });
    Table {
        rows: rows.collect(),
        ..Table::new(&["part", "plan", "departures", "cost of one", "cost"], 2)
    }
}
