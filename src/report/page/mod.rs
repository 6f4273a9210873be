//! The report as one self-contained HTML page.

mod charts;
mod demand;
mod loads;
mod portfolio;

use askama::Template;

use crate::error::{Error, Result};
use crate::experiment::Outcome;
use crate::planner::History;
use crate::problem::{Booking, Instance};
use crate::report::answer::advice::Advice;
use crate::report::answer::basis::basis;
use crate::report::answer::evidence;
use crate::report::answer::findings::for_analysts;
use crate::report::answer::formatter::{Fact, Formatter, Section};
use crate::report::answer::rates::rates;

#[derive(Template)]
#[template(path = "report.html", blocks = ["contents"])]
pub(crate) struct Page<'a> {
    main: Part<'a>,
    lanes: Vec<Part<'a>>,
    scenario: &'a str,
    /// The data of the section "loads".
    loads: String,
}

impl<'a> Page<'a> {
    pub(crate) const STYLE: &'static str = include_str!("../../../templates/report.css");
    pub(crate) const SCRIPT: &'static str = include_str!("../../../templates/loads.js");

    pub(crate) fn new(
        instance: &'a Instance,
        outcome: &Outcome,
        history: Option<&'a History>,
    ) -> Result<Self> {
        let booking = outcome.solution.booking.as_ref();
        let formatter = Formatter::new(booking, history);
        let (section, loads) =
            booking.map(|booking| loads_section(instance, booking, formatter)).transpose()?.unzip();
        let main = Part::new(instance, outcome, history, section);
        Ok(Self {
            main,
            lanes: Vec::new(),
            scenario: formatter.scenario,
            loads: loads.unwrap_or_default(),
        })
    }

    pub(crate) fn document(&self) -> Result<String> {
        self.render().map_err(Error::failure)
    }

    /// Without the style and the script, to stand within another page.
    pub(crate) fn contents(&self) -> Result<String> {
        self.as_contents().render().map_err(Error::failure)
    }

    /// Keeps a count on one line with its type.
    fn unbroken(text: &str) -> String {
        text.replace(" × ", "\u{a0}×\u{a0}")
    }

    /// Its words, and whether each is a flag, which must not break at its hyphens.
    fn words(text: &str) -> impl Iterator<Item = (&str, bool)> {
        text.split(' ').map(|word| (word, word.starts_with("--")))
    }
}

/// The report on one instance, or the overview of several.
struct Part<'a> {
    name: &'a str,
    advice: Advice,
    sections: Vec<Section>,
}

impl<'a> Part<'a> {
    fn new(
        instance: &'a Instance,
        outcome: &Outcome,
        history: Option<&'a History>,
        loads: Option<Section>,
    ) -> Self {
        let booking = outcome.solution.booking.as_ref();
        let formatter = Formatter::new(booking, history);
        let mut sections = booking
            .map_or(Vec::new(), |booking| sections(instance, outcome, booking, loads, formatter));
        sections.extend([
            rates(instance, formatter),
            basis(instance, formatter),
            for_analysts(outcome),
        ]);
        let lane = history.and_then(|history| history.lane.as_deref());
        Self {
            name: lane.or(instance.name()).unwrap_or("Container booking"),
            advice: Advice::new(instance, outcome, formatter),
            sections,
        }
    }

    /// Each with its class in the style sheet.
    fn fact_lists(&self) -> [(&str, &[Fact]); 2] {
        [("case", &self.advice.business_case), ("running", &self.advice.running)]
    }
}

/// The section that draws the loads, and its data.
fn loads_section(
    instance: &Instance,
    booking: &Booking,
    formatter: Formatter<'_>,
) -> Result<(Section, String)> {
    let (loads, shown) = loads::data(instance, booking, formatter)?;
    let mut lead = format!("Each bar is a {}, and each block a piece of cargo.", formatter.bin);
    if instance.has_weight_limits() {
        lead += " The line below it shows how much of the payload is taken.";
    }
    if instance.named_resources().next().is_some() {
        lead += " Each further limit has such a line too. A block shows how much a piece takes, and not where it stands.";
    }
    if shown < booking.scenarios.len() {
        lead += &format!(
            " To keep this page light, it holds only the dearest {}.",
            formatter.scenarios(shown)
        );
    }
    Ok((Section::new("loads", "The loads", vec![lead]), loads))
}

fn sections(
    instance: &Instance,
    outcome: &Outcome,
    booking: &Booking,
    loads: Option<Section>,
    formatter: Formatter<'_>,
) -> Vec<Section> {
    let comparison = outcome.analysis.comparison.as_ref();
    let pictures = (comparison
        .map(|comparison| charts::cost_against_capacity(instance, booking, comparison, formatter))
        .into_iter())
    .chain(demand::sections(instance, booking, formatter))
    .chain(loads);

    let mut sections = evidence::sections(instance, outcome, formatter);
    for section in sections.iter_mut().filter(|section| section.id == "safety") {
        section.chart = charts::frontier(&outcome.analysis.frontier, booking, formatter);
    }
    let after_comparison = usize::from(comparison.is_some());
    sections.splice(after_comparison..after_comparison, pictures);
    sections
}
