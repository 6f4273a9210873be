//! Results for people: terminal text, tables, charts and the HTML page.

mod advice;
mod axis;
mod chart;
mod evidence;
mod findings;
mod loads_view;
mod page;
mod page_charts;
pub(crate) mod paper_tables;
pub(crate) mod study_charts;
mod summary;
mod table;
mod voice;
mod words;

pub(crate) use advice::advice_text;
pub(crate) use page::page;
pub(crate) use summary::{Summary, one_solution};
pub(crate) use words::{duration, figure, printable};
