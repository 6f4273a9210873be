//! The loading rules of several lanes: what fills the containers, and what each rule costs.

use super::formatter::{NOT_WORKED_OUT, STOPPED_EARLY, Section};
use super::portfolio::{Overview, per_year};
use crate::report::table::Table;
use crate::report::words::capitalised;

impl Overview<'_> {
    pub(super) fn fills(&self) -> Option<Section> {
        let mut table = Table::new(&["Lane", "Filled by", "Mean fill"], 2);
        for (lane, outcome) in self.lanes() {
            table.rows.extend(outcome.analysis.fills.first().map(|fill| {
                vec![
                    lane.name().to_owned(),
                    fill.resource.clone(),
                    format!("{:.0}%", fill.mean_percent),
                ]
            }));
        }
        let lead = "On each lane, the limit that most of the loaded containers come nearest to. Amounts such \
            as floor space are added up; the pieces are not laid out in three dimensions.";
        (!table.rows.is_empty()).then(|| Section {
            table: Some(table),
            ..Section::new("fills", "What fills the containers", vec![lead.to_owned()])
        })
    }

    pub(super) fn loading_rule_costs(&self) -> Option<Section> {
        let is_yearly = self.lanes().all(|(lane, _)| per_year(lane).is_some());
        let (mut totals, mut is_proven) = (Vec::<(String, f64)>::new(), true);
        for (lane, outcome) in self.lanes() {
            for cost in &outcome.analysis.loading_rule_costs {
                let rule = cost.rule.to_string();
                let saving = cost.saving * per_year(lane).filter(|_| is_yearly).unwrap_or(1.0);
                match totals.iter_mut().find(|total| total.0 == rule) {
                    Some(total) => total.1 += saving,
                    None => totals.push((rule, saving)),
                }
                is_proven &= cost.proven;
            }
        }
        let period = if is_yearly {
            "a year".to_owned()
        } else {
            format!("per {}", self.formatter.scenario)
        };
        let lead = format!(
            "What would be saved {period}, over all lanes, if one rule were dropped and the others kept."
        );
        let row = |(rule, saving): &(String, f64)| {
            let saving = match (is_proven, *saving > 0.0) {
                (true, _) => self.formatter.number(*saving),
                (false, true) => format!("at least {}", self.formatter.number(*saving)),
                (false, false) => NOT_WORKED_OUT.to_owned(),
            };
            vec![capitalised(rule), saving]
        };
        (!totals.is_empty()).then(|| Section {
            table: Some(Table {
                rows: totals.iter().map(row).collect(),
                ..Table::new(&["Rule", "Saving"], 1)
            }),
            warnings: Vec::from_iter((!is_proven).then(|| STOPPED_EARLY.to_owned())),
            ..Section::new("loading-rules", "What the loading rules cost", vec![lead])
        })
    }
}
