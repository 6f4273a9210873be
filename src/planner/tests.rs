//! What must hold of the reading on every habit in tests/fixtures/habits.

use super::{Diagnostic, PlanError, Planning, Request, Settings, Severity, Source, Sources, plan};
use crate::cli::settings_of;
use crate::sheet::forgetting;
use crate::support::habits::{Habit, habits};

fn run(habit: &Habit, settings: &Settings) -> Result<Planning, PlanError> {
    let mut sources =
        Sources::new(Source::bytes("s", &*habit.shipments), Source::bytes("r", &*habit.rates));
    sources
        .carriers
        .extend((!habit.carriers.is_empty()).then(|| Source::bytes("c", &*habit.carriers)));
    sources.contracts =
        (!habit.contracts.is_empty()).then(|| Source::bytes("k", &*habit.contracts));
    plan(&sources, &Request::new(settings.clone()))
}

fn diagnostics(outcome: &Result<Planning, PlanError>) -> &[Diagnostic] {
    outcome.as_ref().map_or_else(PlanError::diagnostics, Planning::diagnostics)
}

/// As the habit is first run, and as it is settled.
fn both_settings(habit: &Habit) -> Vec<Settings> {
    let mut both = vec![
        settings_of(&habit.flags),
        settings_of(&[&habit.flags[..], &habit.settled_by].concat()),
    ];
    both.dedup();
    both
}

#[test]
fn every_fix_reads_the_files_and_settles_its_diagnostic() {
    let (mut tried, mut failures) = (0, Vec::new());
    for (name, habit) in habits() {
        let settings = settings_of(&habit.flags);
        for asked in diagnostics(&run(&habit, &settings)) {
            if asked.is_warning() && asked.fixes.is_empty() {
                failures.push(format!("{name}: nothing settles {}", asked.message));
            }
            for fix in &asked.fixes {
                let remains = |it: &Diagnostic| it.severity != Severity::Note && it.is_like(asked);
                let outcome = run(&habit, &settings.with(&fix.settings));
                if outcome.is_err() || diagnostics(&outcome).iter().any(remains) {
                    failures.push(format!("{name}: {:?} leaves {}", fix.label, asked.message));
                }
                tried += 1;
            }
        }
    }
    assert!(tried > 0 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn saved_settings_give_the_same_cost_and_the_same_doubts() {
    let summary = |planning: Planning| (planning.objective(), planning.warnings().to_vec());
    for (name, habit) in habits() {
        for first in both_settings(&habit).iter().filter_map(|it| run(&habit, it).ok()) {
            let again = run(&habit, &first.settings_file().parse().unwrap());
            assert_eq!(summary(again.unwrap()), summary(first), "{name}");
        }
    }
}

/// A word that the vocabulary lacks may cost a warning or a refusal, but never the right answer in silence.
#[test]
fn without_any_one_word_no_cost_is_wrong_in_silence() {
    let check = || {
        let (mut tried, mut failures) = (0, Vec::new());
        for (name, habit) in habits() {
            for settings in both_settings(&habit) {
                let (_, terms) = forgetting::without("", || run(&habit, &settings));
                for term in terms {
                    tried += 1;
                    let Ok(planning) = forgetting::without(&term, || run(&habit, &settings)).0
                    else {
                        continue;
                    };
                    let Some(cost) =
                        planning.objective().filter(|_| planning.warnings().is_empty())
                    else {
                        continue;
                    };
                    if (habit.cost - cost).abs() > 1e-6 {
                        failures.push(format!("{name} costs {cost} without {term:?}"));
                    }
                }
            }
        }
        assert!(tried > 0 && failures.is_empty(), "of {tried}:\n{}", failures.join("\n"));
    };
    // A term is forgotten on one thread alone.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(check);
}
