//! The terminal summaries of one solve and of an experiment.

use crate::analysis::{Analysis, Measures, volume_percent_by_wait};
use crate::experiment::Outcome;
use crate::problem::{Instance, Status};
use crate::report::answer::evidence;
use crate::report::answer::findings::findings;
use crate::report::answer::formatter::{Formatter, Section, cost_by_kind};
use crate::report::table::Table;
use crate::report::words::{counted, duration, figure, gap, percent, wrapped};

const MEASURES_KEY: &str = "In percent. VSS: what the expected value problem's (EVP) plan costs more. \
    O_FS: the booked bins' share of the cost. F_FS, F_SS: how full the booked and the spot bins are.";

/// An experiment's instances, a line each.
#[derive(Default)]
pub(crate) struct Summary {
    solves: Vec<Vec<String>>,
    measures: Vec<(String, [Option<f64>; 7])>,
    notes: String,
    optimal: usize,
    seconds: f64,
}

impl Summary {
    pub(crate) fn add(&mut self, name: &str, instance: &Instance, outcome: &Outcome) {
        let Outcome { solution, analysis, .. } = outcome;
        self.solves.push(vec![
            name.to_owned(),
            solution.status.to_string(),
            solution
                .booking
                .as_ref()
                .map_or("-".to_owned(), |booking| booking.plan.to_string().replace(',', " ")),
            solution.objective().map_or("-".to_owned(), figure),
            gap(solution.gap()),
            duration(solution.seconds),
        ]);
        self.measures.push((name.to_owned(), measures(analysis)));
        let notes = details(instance, outcome);
        if !notes.is_empty() {
            self.notes += &format!("\n{}{notes}", wrapped(name, 0));
        }
        self.optimal += usize::from(solution.status == Status::Optimal);
        self.seconds += solution.seconds;
    }

    pub(crate) fn text(&self, config: &str) -> String {
        let solves = Table {
            rows: self.solves.clone(),
            ..Table::new(&["instance", "status", "plan", "cost", "gap", "time"], 3)
        };
        let mut measures = Table::new(
            &["instance", "VSS", "O_FS", "F_FS", "F_SS", "EVP O_FS", "EVP F_FS", "EVP F_SS"],
            1,
        );
        // A mean over only some instances would hide an unbounded VSS.
        let mean = |column: usize| {
            let sum: Option<f64> = self.measures.iter().map(|(_, values)| values[column]).sum();
            sum.map(|sum| sum / self.measures.len() as f64)
        };
        let means = ("mean".to_owned(), std::array::from_fn(mean));
        for (name, values) in
            self.measures.iter().chain((self.measures.len() > 1).then_some(&means))
        {
            measures.rows.push([name.clone()].into_iter().chain(values.map(percent)).collect());
        }
        let (instances, time) = (counted(self.solves.len(), "instance"), duration(self.seconds));
        let title = wrapped(
            &format!("{config}: {} of {instances} proven optimal in {time}", self.optimal),
            2,
        );
        format!(
            "{title}\n{}\n{}{}{}",
            solves.terminal(),
            measures.terminal(),
            wrapped(MEASURES_KEY, 0),
            self.notes
        )
    }
}

fn measures(analysis: &Analysis) -> [Option<f64>; 7] {
    let stages =
        |measures: Option<Measures>| measures.map_or([None; 3], |m| [m.o_fs, m.f_fs, m.f_ss]);
    let evp = analysis.evp.as_ref();
    let ([a, b, c], [d, e, f]) =
        (stages(analysis.measures), stages(evp.and_then(|evp| evp.measures)));
    [evp.and_then(|evp| evp.vss_percent), a, b, c, d, e, f]
}

/// The answer to `solve`.
pub(crate) fn one_solution(name: &str, instance: &Instance, outcome: &Outcome) -> String {
    let Outcome { solution, analysis, .. } = outcome;
    let given = if solution.plan_given { ", for the plan given" } else { "" };
    let mut text = line("Instance", name) + &line("Status", &format!("{}{given}", solution.status));
    if let Some(booking) = &solution.booking {
        let (booked, day) = (booking.first_stage_cost, booking.recourse_by_kind(instance));
        let kinds = cost_by_kind(instance, (booked, "booked"), day, figure);
        text += &line("Plan", &booking.plan.to_string().replace(',', ", "));
        text += &line("Expected cost", &format!("{} = {kinds}", figure(booking.expected_cost())));
    }
    if solution.bound.is_finite() {
        let label = if solution.risk.is_neutral() { "Bound" } else { "Risk bound" };
        text += &line(label, &format!("{}, gap {}", figure(solution.bound), gap(solution.gap())));
    }
    let iterations = counted(solution.statistics.iterations as usize, "iteration");
    text += &line(
        "Time",
        &format!("{}, {iterations} of {}", duration(solution.seconds), solution.method),
    );
    let [vss, a, b, c, d, e, f] = measures(analysis).map(percent);
    if let Some(measures) = analysis.measures {
        let mut shares = format!("O_FS {a}, F_FS {b}, F_SS {c}");
        shares.extend(measures.f_fs_weight.map(|fill| format!(", F_FS by weight {fill:.2}")));
        shares.extend(measures.loose_percent.map(|share| format!(", loose {share:.2}")));
        text += &line("Measures (%)", &shares);
    }
    let fills =
        analysis.fills.iter().map(|fill| format!("{} {:.2}", fill.resource, fill.mean_percent));
    text.extend(
        (fills.len() > 0).then(|| line("Filled (%)", &fills.collect::<Vec<_>>().join(", "))),
    );
    if let Some((plan, cost)) =
        analysis.evp.as_ref().and_then(|evp| evp.plan.as_ref().zip(evp.objective))
    {
        text += &line(
            "EVP",
            &format!("{plan} costs {}; VSS {vss}%; O_FS {d}, F_FS {e}, F_SS {f}", figure(cost)),
        );
    }
    text + &details(instance, outcome)
}

/// Whatever only some runs have.
fn details(instance: &Instance, outcome: &Outcome) -> String {
    let Outcome { solution, analysis, .. } = outcome;
    let mut text = String::new();
    if solution.plan_proven && solution.status != Status::Optimal {
        text += &line("Plan proven", "no other plan is cheaper; only its own cost has a gap");
    }
    if let Some(booking) = solution.booking.as_ref().filter(|_| instance.can_wait()) {
        let waited = (100.0 - volume_percent_by_wait(instance, booking)[0]).max(0.0);
        text += &line(
            "Waiting",
            &format!("{waited:.2}% of the volume waits; the bound holds even with hindsight"),
        );
    }
    if let Some(obstacle) = &solution.obstacle {
        text += &line("Cause", &obstacle.to_string());
    }
    if let Some(conflict) = &solution.conflict {
        text += &line("Cause", &conflict.to_string());
    }
    if let Some((booking, cvar)) =
        solution.booking.as_ref().and_then(|booking| Some((booking, booking.cvar?)))
    {
        let (level, weight) = (solution.risk.level(), solution.risk.weight());
        let figures = [booking.objective, booking.expected_cost(), cvar].map(figure);
        let [objective, expected, cvar] = figures;
        let risk = format!(
            "{objective} at weight {weight}; expected cost {expected}; CVaR({level}) of the cost on the day {cvar}"
        );
        text += &line("Risk-adjusted", &risk);
    }
    text.extend(findings(analysis).iter().map(|(label, finding)| line(label, finding)));
    text.extend(
        evidence::sections(instance, outcome, Formatter::new(solution.booking.as_ref(), None))
            .iter()
            .map(Section::terminal),
    );
    text
}

pub(super) fn line(label: &str, text: &str) -> String {
    wrapped(&format!("{label:<14} {text}"), 15)
}
