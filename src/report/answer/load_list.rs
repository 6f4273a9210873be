//! The next departure in a planner's words: what to load, to buy, to cancel and to leave behind.

use super::advice::Advice;
use super::basis::what_was_read;
use super::formatter::{Fact, Formatter, Section, booked_words};
use super::portfolio::Overview;
use crate::experiment::Outcome;
use crate::planner::{Consignment, Lane, LaneList, LoadList, Planning, Severity};
use crate::problem::{Stage, Status};
use crate::report::table::Table;
use crate::report::words::{counted, grouped};

pub(crate) struct LoadAnswer<'a> {
    planning: &'a Planning,
    list: LoadList<'a>,
    formatter: Formatter<'a>,
}

impl<'a> LoadAnswer<'a> {
    /// Nothing unless it is the answer of `load`.
    pub(crate) fn of(planning: &'a Planning) -> Option<Self> {
        let formatter = Overview::new(&planning.portfolio, &planning.outcomes).formatter;
        Some(Self { planning, list: planning.load_list()?, formatter })
    }

    /// All the containers that are loaded, if every lane has its loads.
    fn loaded(&self) -> Option<String> {
        let containers = self.list.lanes.iter().flat_map(|lane| &lane.containers);
        self.list.total.objective.map(|_| summed(containers.map(|it| (it.bin_type, 1))))
    }

    /// The same with what stays behind, without which a lower cost would pass for a saving.
    pub(super) fn loaded_and_left(&self) -> Option<String> {
        let left: f64 =
            self.list.lanes.iter().map(|it| Consignment::totals(&it.left_behind)[0]).sum();
        let left = (left > 0.0).then(|| format!("; {} stays behind", self.formatter.volume(left)));
        Some(self.loaded()? + &left.unwrap_or_default())
    }

    pub(crate) fn advice(&self) -> Advice {
        let doubts = self.planning.warnings().to_vec();
        let Some((loaded, cost)) = self.loaded().zip(self.list.total.objective) else {
            let failed = self.lanes().filter(|(.., list)| list.objective.is_none());
            let causes = failed.map(|(lane, outcome, _)| cause(lane, outcome));
            let (headline, standing) =
                ("Not all that is due can be loaded".to_owned(), Vec::from_iter(causes).join(" "));
            return Advice { headline, standing, doubts, ..Advice::default() };
        };
        let on = self.list.departure.as_ref().map_or(String::new(), |day| format!(" on {day}"));
        let standing = match self.list.total.status {
            Status::Optimal if self.planning.portfolio.lanes.iter().all(|it| !may_wait(it)) => {
                "No other loading costs less."
            }
            status if status.is_stopped() => {
                "The search stopped early, and another loading may cost less."
            }
            _ if self.planning.portfolio.lanes.iter().any(may_wait) => {
                "All that is due goes now. Other cargo goes unless it is expected to cost less on a later departure."
            }
            _ => "This is the cheapest loading that was found.",
        };
        let headline = format!("Load {loaded}{on}");
        Advice {
            headline,
            standing: standing.to_owned(),
            doubts,
            business_case: self.facts(cost),
            running: Vec::new(),
        }
    }

    fn facts(&self, cost: f64) -> Vec<Fact> {
        let (lanes, formatter) = (|| self.list.lanes.iter(), self.formatter);
        let fact = |label: &str, value: String, detail: String| Fact {
            label: label.to_owned(),
            value,
            detail,
        };
        let others: f64 =
            lanes().map(|it| it.cost_on_the_day.spot_bins + it.cost_on_the_day.loose_cargo).sum();
        let [booked, others] = [cost - others, others].map(|cost| formatter.number(cost));
        let of_cost = format!("= {booked} by contract + {others} spot and loose");
        let buy = summed(lanes().flat_map(|lane| &lane.buy).map(|(name, &count)| (*name, count)));
        let cancel =
            summed(lanes().flat_map(|lane| &lane.cancel).map(|(name, &count)| (*name, count)));
        let cargo = |label: &str, of: for<'l> fn(&'l LaneList<'a>) -> &'l [Consignment<'a>]| {
            let count: usize = lanes().map(|lane| Consignment::rows(of(lane))).sum();
            let volume = lanes().map(|lane| Consignment::totals(of(lane))[0]).sum();
            (count > 0).then(|| {
                fact(
                    label,
                    formatter.volume(volume),
                    format!("in {}", counted(count, "consignment")),
                )
            })
        };
        let not_loaded = self.list.rows_not_loaded;
        let facts = [
            Some(fact("Cost", formatter.money(cost), of_cost)),
            Some(fact("Buy", buy, "on the spot market".to_owned())),
            lanes()
                .any(|it| !it.cancel.is_empty())
                .then(|| fact("Cancel", cancel, "booked, and not needed".to_owned())),
            cargo("Send loose", |lane| &lane.loose),
            cargo("Leave behind", |lane| &lane.left_behind),
            (not_loaded > 0).then(|| {
                fact(
                    "Not loaded",
                    counted(not_loaded, "row"),
                    "that are not ready, have no rates or were skipped".to_owned(),
                )
            }),
        ];
        facts.into_iter().flatten().collect()
    }

    /// `with_contents` adds a list for each container.
    pub(crate) fn sections(&self, with_contents: bool) -> Vec<Section> {
        let mut sections = Vec::new();
        for (lane, _, list) in self.lanes() {
            let formatter = self.formatter;
            let title = |title: &str| match self.list.lanes.len() {
                1 => title.to_owned(),
                _ => format!("{}: {title}", lane.name()),
            };
            let section = |id, name: &str, table: Table| {
                (!table.rows.is_empty()).then(|| Section {
                    table: Some(table),
                    ..Section::new(id, title(name), Vec::new())
                })
            };
            sections.extend(section(
                "list containers",
                "The containers",
                containers(list, formatter),
            ));
            for (container, number) in list.containers.iter().zip(1..).filter(|_| with_contents) {
                let name = format!("Container {number}, {}", container.bin_type);
                sections.extend(section(
                    "list contents",
                    &name,
                    consignments(&container.items, false, formatter),
                ));
            }
            sections.extend(section(
                "list loose",
                "To send loose",
                consignments(&list.loose, false, formatter),
            ));
            let name = if list.objective.is_some() { "To leave behind" } else { "Not loaded" };
            sections.extend(section(
                "list left",
                name,
                consignments(&list.left_behind, true, formatter),
            ));
        }
        sections.push(self.basis());
        sections
    }

    fn basis(&self) -> Section {
        let histories = || self.planning.portfolio.lanes.iter().map(|lane| &lane.history);
        let first = &self.planning.portfolio.lanes[0].history;
        let mut orders = first.shipments.clone();
        orders.rows = histories().map(|history| history.shipments.rows).sum();
        let mut lead = vec![
            format!(
                "Each container is taken to hold {}% of its nominal volume. The pieces are not laid out in three dimensions.",
                first.usable_percent
            ),
            what_was_read("Orders", &orders),
            what_was_read("Rates", &first.rates),
        ];
        let notes = self.planning.diagnostics().iter().filter(|it| it.severity == Severity::Note);
        lead.extend(notes.map(|note| format!("Note: {}", note.message)));
        Section::new("basis", "What this rests on", lead)
    }

    fn lanes(&self) -> impl Iterator<Item = (&'a Lane, &'a Outcome, &LaneList<'a>)> {
        let lanes = self.planning.portfolio.lanes.iter().zip(&self.planning.outcomes);
        lanes.zip(&self.list.lanes).map(|((lane, outcome), list)| (lane, outcome, list))
    }
}

fn may_wait(lane: &Lane) -> bool {
    lane.history.pieces.iter().flatten().any(|piece| piece.may_wait > 0)
}

fn cause(lane: &Lane, Outcome { solution, .. }: &Outcome) -> String {
    let on_lane =
        if lane.name().is_empty() { String::new() } else { format!(" on {}", lane.name()) };
    match &solution.obstacle {
        Some(obstacle) => format!(
            "The cargo{on_lane} does not fit: {}.",
            obstacle.reason.replace(" bin", " container")
        ),
        None => format!("No loading was found{on_lane}."),
    }
}

/// "3 × 40HC + 1 × 20GP", with the counts of equal names added.
fn summed<'n>(counts: impl Iterator<Item = (&'n str, u64)>) -> String {
    let mut sums = std::collections::BTreeMap::new();
    counts.for_each(|(name, count)| *sums.entry(name).or_default() += count);
    booked_words(sums.into_iter())
}

fn containers(list: &LaneList<'_>, formatter: Formatter<'_>) -> Table {
    let mut table = Table::new(&["Container", "Type", "From", "Consignments", "Volume"], 3);
    table.header.extend(formatter.weight_unit().map(|_| "Weight".to_owned()));
    for (it, number) in list.containers.iter().zip(1u32..) {
        let from = if it.stage == Stage::Booked { "the booking" } else { "the spot market" };
        let mut row = vec![number.to_string(), it.bin_type.to_owned(), from.to_owned()];
        row.extend([grouped(Consignment::rows(&it.items) as f64, 0), formatter.volume(it.volume)]);
        row.extend(formatter.weight_unit().map(|_| formatter.weight(it.weight)));
        table.rows.push(row);
    }
    table
}

fn consignments(all: &[Consignment<'_>], with_deadlines: bool, formatter: Formatter<'_>) -> Table {
    let header = [Some("Consignment"), Some("Pieces"), with_deadlines.then_some("May wait")];
    let header = Vec::from_iter(header.into_iter().flatten());
    let mut table = Table::new(&header, header.len());
    table.header.push("Volume".to_owned());
    table.header.extend(formatter.weight_unit().map(|_| "Weight".to_owned()));
    for it in all {
        let mut row = vec![it.id.to_owned(), it.pieces.clone()];
        row.extend(with_deadlines.then(|| match &it.until {
            Some(day) => format!("until {day}"),
            None => counted(it.may_wait as usize, "departure"),
        }));
        row.push(formatter.volume(it.volume));
        row.extend(formatter.weight_unit().map(|_| formatter.weight(it.weight)));
        table.rows.push(row);
    }
    table
}
