//! `stochpack tables`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::flags::one_of;
use super::{Exit, Session, console};
use crate::error::Result;
use crate::experiment::sweep_folder::SweepFolder;
use crate::experiment::{Row, study};
use crate::formats::output;
use crate::report::printable;
use crate::report::study::charts;
use crate::report::study::paper_tables::{self, Syntax};

pub(super) const ABOUT: &str = "Summarise a sweep beside the paper's tables, and draw its charts";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(after_help = "Example:\n  stochpack tables runs/paper --format markdown")]
pub(super) struct Command {
    /// Sweep folders, whose results are taken together
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// What to print
    #[arg(long, default_value = "terminal", value_parser = one_of::<Syntax>(&["terminal", "markdown", "csv", "latex"]))]
    format: Syntax,
    /// Where to write the charts, and the tables in every format [default: tables/ in the first DIR]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let folders: Vec<SweepFolder> = self.folders.iter().cloned().map(SweepFolder).collect();
        let rows = folders.iter().map(SweepFolder::rows).collect::<Result<Vec<_>>>()?.concat();
        let tables = paper_tables::tables(&rows);
        if session.json {
            let figures = paper_tables::long_form(&tables).rows.into_iter();
            let figures = figures.map(|line| json!({ "table": line[0], "row": line[1], "measure": line[2], "value": line[3].parse::<f64>().ok() }));
            console::print_json(&json!({ "figures": figures.collect::<Vec<_>>() }))?;
        } else {
            console::print(&paper_tables::render(&tables, self.format)?)?;
        }

        let out = self.out.clone().unwrap_or_else(|| self.folders[0].join("tables"));
        for (name, syntax) in [
            ("tables.md", Syntax::Markdown),
            ("tables.csv", Syntax::Csv),
            ("tables.tex", Syntax::Latex),
        ] {
            output::write(&out.join(name), paper_tables::render(&tables, syntax)?.as_bytes())?;
        }
        let charts = [
            ("vss.svg", charts::vss_against_alpha(&rows)),
            ("convergence.svg", convergence(&folders, &rows)),
            ("true-gap.svg", charts::gap_against_scenarios(&rows)),
        ];
        for (name, chart) in charts {
            chart.map_or(Ok(()), |svg| output::write(&out.join(name), svg.as_bytes()))?;
        }
        tracing::info!("tables and charts are in {}", printable(&out.to_string_lossy()));
        Ok(Exit::Done)
    }
}

/// The chart for the first instance that the MIP ran on, or else for the longest solve.
fn convergence(folders: &[SweepFolder], rows: &[Row]) -> Option<String> {
    let trace = |row: &Row| folders.iter().find_map(|folder| folder.trace(row));
    let baseline =
        study::pairs(rows).into_iter().map(|pair| pair.mip).find(|row| trace(row).is_some());
    let shown = baseline.or_else(|| rows.iter().max_by_key(|row| row.iterations))?;
    let runs = rows.iter().filter(|row| row.instance_hash == shown.instance_hash);
    charts::convergence(&runs.filter_map(|row| Some((row, trace(row)?))).collect::<Vec<_>>())
}
