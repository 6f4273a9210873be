//! What the figures rest on.

use super::formatter::{Formatter, Section};
use crate::planner::Reading;
use crate::problem::Instance;
use crate::report::words::{counted, grouped};

/// No reader can know that nothing is wrong, so the answer says what it has looked at.
pub(super) const CHECKED: &str = "The reading was checked for sheets, columns and rates that are not used, for headings \
    that say more than was understood, and for unlikely sizes, weights and prices. Figures that are wrong but likely pass unseen.";

pub(super) const CUT_SHORT: &str = "Time ran out during the comparisons, so some are missing or not exact. \
    The booking and its cost do not depend on them. A longer time limit would complete them.";

/// What the figures rest on and, for spreadsheets, what was read.
pub(crate) fn basis(instance: &Instance, formatter: Formatter<'_>) -> Section {
    let source = if formatter.history.is_some() { "history" } else { "scenarios" };
    let mut lead = vec![format!(
        "These figures come from the {source} given, and hold only as far as future cargo and prices are alike. {}",
        modelled(instance)
    )];
    let Some(history) = formatter.history else {
        return Section::new("basis", "What this rests on", lead);
    };
    let names = &history.departures;
    lead.push(format!(
        "{}, from {} to {}, each equally likely; {} with a total volume of {}.",
        formatter.scenarios(names.len()),
        names[0],
        names[names.len() - 1],
        counted(
            instance.scenarios().iter().map(|scenario| scenario.copy_count() as usize).sum(),
            "piece"
        ),
        formatter.volume(history.total_volume)
    ));
    if history.group_by.is_some() {
        let (period, empty) = (formatter.scenario, grouped(history.empty_periods as f64, 0));
        lead.push(format!("Dates are pooled by {period}. A {period} with no cargo counts too, as the booking is paid for all the same; this history has {empty}."));
    }
    let files = [("Shipments", &history.shipments), ("Rates", &history.rates)];
    for (what, reading) in
        files.into_iter().chain(history.carriers.iter().map(|it| ("Carriers", it)))
    {
        lead.push(what_was_read(what, reading));
        lead.extend(reading.notices.iter().map(|notice| format!("Note: {notice}")));
    }
    lead.push(CHECKED.to_owned());
    Section::new("basis", "What this rests on", lead)
}

fn modelled(instance: &Instance) -> String {
    let rules: Vec<String> = instance.loading_rules().iter().map(ToString::to_string).collect();
    let rest = "shape, stacking or goods that must be kept apart";
    match (instance.has_weight_limits(), rules.is_empty()) {
        (true, true) => format!("Only volume and weight are modelled: not {rest}."),
        (false, true) => format!("Only volume is modelled here: not weight, {rest}."),
        (has_weights, false) => format!(
            "Loads keep to the {}, and to these rules: {}. Amounts such as floor space are added up; the \
             pieces are not laid out in three dimensions.",
            if has_weights { "volume and the payload" } else { "volume" },
            rules.join("; ")
        ),
    }
}

pub(super) fn what_was_read(what: &str, reading: &Reading) -> String {
    let file =
        std::path::Path::new(&reading.file).file_name().unwrap_or_default().to_string_lossy();
    let sheet =
        reading.sheet.as_ref().map_or(String::new(), |sheet| format!(", sheet \"{sheet}\""));
    let columns: Vec<String> = (reading.columns.iter())
        .map(|(role, headings)| {
            let heading = headings.join(", ");
            if *role == heading { heading } else { format!("\"{heading}\" as {role}") }
        })
        .collect();
    let ignored = match &reading.ignored_columns[..] {
        [] => String::new(),
        ignored => format!(" Not used: \"{}\".", ignored.join("\", \"")),
    };
    let (rows, header) = (counted(reading.rows, "row"), reading.header_row);
    format!(
        "{what}: {rows} of {file}{sheet}, below the header in row {header}. Columns used: {}.{ignored}",
        columns.join(", ")
    )
}
