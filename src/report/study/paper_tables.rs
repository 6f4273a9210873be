//! The paper's Tables 1–3 from a sweep, and the baseline beside the optimum.

use serde::Deserialize;

use crate::error::Result;
use crate::experiment::study::{self, Cell, Pair};
use crate::experiment::{Published, Row};
use crate::formats::output::inert;
use crate::report::table::{Table, latex_text};
use crate::report::words::{figure, percent, wrapped};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Syntax {
    Terminal,
    Markdown,
    Csv,
    Latex,
}

pub(crate) struct Captioned {
    pub name: &'static str,
    caption: &'static str,
    pub table: Table,
}

/// A heading, our figure and the paper's.
type Measure = (&'static str, fn(&Row) -> Option<f64>, fn(&Published) -> f64);

const VSS: [Measure; 2] = [
    ("VSS", |row| row.vss_percent, |paper| paper.vss),
    ("EVP ms", |row| Some(1e3 * row.evp_seconds?), |paper| 1e3 * paper.evp_seconds),
];
const STOCHASTIC: [Measure; 4] = [
    ("gap", |row| Some(100.0 * row.gap?), |paper| paper.gap),
    ("O_FS", |row| row.o_fs, |paper| paper.o_fs),
    ("F_FS", |row| row.f_fs, |paper| paper.f_fs),
    ("F_SS", |row| row.f_ss, |paper| paper.f_ss),
];
const EVP: [Measure; 4] = [
    ("gap", |row| Some(100.0 * row.evp_gap?), |paper| paper.evp_gap),
    ("O_FS", |row| row.evp_o_fs, |paper| paper.evp_o_fs),
    ("F_FS", |row| row.evp_f_fs, |paper| paper.evp_f_fs),
    ("F_SS", |row| row.evp_f_ss, |paper| paper.evp_f_ss),
];

const KEY: &str = "Each figure is a mean over n instances, or over as many as follow it in brackets; n/N means that only n of N \
    have a result. Each column \"paper\" gives the figure of Crainic et al. (CIRRELT-2013-31) for the column before it.";

pub(crate) fn tables(rows: &[Row]) -> Vec<Captioned> {
    let (cells, pairs) = (study::cells(rows), study::pairs(rows));
    let captioned = |name, caption, table| Captioned { name, caption, table };
    let mut tables = vec![
        captioned(
            "table-1",
            "Table 1. The VSS in percent, and the time to find and price the EVP plan.",
            beside_paper(&cells, &VSS),
        ),
        captioned(
            "table-2",
            "Table 2. The two-stage stochastic model, in percent.",
            beside_paper(&cells, &STOCHASTIC),
        ),
        captioned(
            "table-3",
            "Table 3. The EVP plan on the real scenarios, in percent.",
            beside_paper(&cells, &EVP),
        ),
    ];
    let caption = "The MIP baseline, in percent: its gap, how far its incumbent is above the optimum, and the VSS against each of the two.";
    tables.extend((!pairs.is_empty()).then(|| captioned("baseline", caption, baseline(&pairs))));
    tables
}

fn beside_paper(cells: &[Cell<'_>], measures: &[Measure]) -> Table {
    let headings = measures.iter().flat_map(|measure| [measure.0, "paper"]);
    let mut table = Table::new(&["config", "n"].into_iter().chain(headings).collect::<Vec<_>>(), 1);
    for cell in cells {
        let (count, all) = (cell.count(measures[0].1), cell.rows.len());
        let mut line = vec![
            cell.rows[0].config.clone(),
            if count == all { count.to_string() } else { format!("{count}/{all}") },
        ];
        for &(_, ours, theirs) in measures {
            let basis = Some(cell.count(ours)).filter(|&basis| basis != count && basis > 0);
            line.push(
                percent(cell.mean(ours))
                    + &basis.map_or(String::new(), |basis| format!(" ({basis})")),
            );
            line.push(cell.published.as_ref().map(theirs).map_or("-".to_owned(), |value| {
                format!("{value:.*}", if value < 1e3 { 2 } else { 0 })
            }));
        }
        table.rows.push(line);
    }
    table
}

fn baseline(pairs: &[Pair<'_>]) -> Table {
    let mut table =
        Table::new(&["instance", "seconds", "optimum", "gap", "above", "VSS MIP", "VSS exact"], 1);
    for pair in pairs {
        let percents = [
            pair.mip.gap.map(|gap| 100.0 * gap),
            pair.excess_percent(),
            pair.vss_against_incumbent(),
            pair.exact.and_then(|exact| exact.vss_percent),
        ];
        let optimum = pair.exact.and_then(|exact| exact.objective).map_or("-".to_owned(), figure);
        let seconds = pair.mip.seconds.map_or("-".to_owned(), |seconds| format!("{seconds:.0}"));
        table.rows.push(
            [pair.mip.instance.clone(), seconds, optimum]
                .into_iter()
                .chain(percents.map(percent))
                .collect(),
        );
    }
    table
}

/// All the tables as one text. As CSV they become one long table, with a line for each figure.
pub(crate) fn render(tables: &[Captioned], syntax: Syntax) -> Result<String> {
    let each = |show: &dyn Fn(&Captioned) -> String| tables.iter().map(show).collect::<String>();
    Ok(match syntax {
        Syntax::Terminal => {
            each(&|t| format!("{}{}\n", wrapped(t.caption, 0), t.table.terminal()))
                + &wrapped(KEY, 0)
        }
        Syntax::Markdown => {
            each(&|t| format!("{}\n\n{}\n", t.caption, t.table.markdown())) + KEY + "\n"
        }
        Syntax::Latex => {
            each(&|t| {
                let caption = latex_text(
                    t.caption.strip_prefix("Table ").map_or(t.caption, |rest| &rest[3..]),
                );
                format!(
                    "\\begin{{table}}\n\\centering\\small\n\\caption{{{caption}}}\n{}\\end{{table}}\n\n",
                    t.table.latex()
                )
            }) + &latex_text(KEY)
                + "\n"
        }
        Syntax::Csv => long_form(tables).csv()?,
    })
}

pub(crate) fn long_form(tables: &[Captioned]) -> Table {
    let mut long = Table::new(&["table", "row", "measure", "value"], 3);
    for Captioned { name, table, .. } in tables {
        for row in &table.rows {
            for (column, value) in row.iter().enumerate().skip(1).filter(|(_, value)| *value != "-")
            {
                let measure = match table.header[column].as_str() {
                    "paper" => format!("paper {}", table.header[column - 1]),
                    heading => heading.to_owned(),
                };
                let (value, _basis) = value.split_once([' ', '/']).unwrap_or((value, ""));
                long.rows.push(vec![
                    (*name).to_owned(),
                    inert(&row[0], b','),
                    measure,
                    value.to_owned(),
                ]);
            }
        }
    }
    long
}
