//! A table of text, for the terminal, Markdown, CSV or LaTeX.

use comfy_table::{CellAlignment, ContentArrangement, presets};

use super::words::{WIDTH, printable};
use crate::error::{Error, Result};

#[derive(Clone, Default)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// So many columns come first that hold text; the rest hold numbers.
    pub text_columns: usize,
}

impl Table {
    pub(super) fn new(header: &[&str], text_columns: usize) -> Self {
        Self {
            header: header.iter().map(|&name| name.to_owned()).collect(),
            rows: Vec::new(),
            text_columns,
        }
    }

    pub(super) fn terminal(&self) -> String {
        let cells = |row: &Vec<String>| row.iter().map(|cell| printable(cell)).collect::<Vec<_>>();
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING).set_content_arrangement(ContentArrangement::Dynamic);
        table
            .set_width(WIDTH as u16)
            .set_header(cells(&self.header))
            .add_rows(self.rows.iter().map(cells));
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((if index == 0 { 0 } else { 2 }, 0));
            if index >= self.text_columns {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt() + "\n"
    }

    pub(super) fn markdown(&self) -> String {
        let escaped = |cell: &String| printable(cell).replace('|', "\\|").replace('<', "&lt;");
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let rule = (0..self.header.len())
            .map(|index| if index < self.text_columns { "---" } else { "--:" }.to_owned());
        let body = self.rows.iter().map(|row| line(row.iter().map(escaped).collect()));
        line(self.header.iter().map(escaped).collect())
            + &line(rule.collect())
            + &body.collect::<String>()
    }

    pub(super) fn csv(&self) -> Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in std::iter::once(&self.header).chain(&self.rows) {
            writer.write_record(row).map_err(Error::failure)?;
        }
        String::from_utf8(writer.into_inner().map_err(Error::failure)?).map_err(Error::failure)
    }

    /// A `tabular` that needs no package.
    pub(super) fn latex(&self) -> String {
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| latex_text(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        let columns =
            "l".repeat(self.text_columns) + &"r".repeat(self.header.len() - self.text_columns);
        let (header, body) = (line(&self.header), self.rows.iter().map(line).collect::<String>());
        format!(
            "\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
        )
    }
}

pub(super) fn latex_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' | '~' | '^' => format!("\\symbol{{{}}}", c as u32),
        'α' => "$\\alpha$".to_owned(),
        '|' | '<' | '>' => format!("${c}$"),
        _ => c.to_string(),
    };
    printable(text).chars().map(escaped).collect()
}
