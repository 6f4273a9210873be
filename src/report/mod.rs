//! Results for people.
//!
//! `answer` words the result of one instance, and `terminal` and `page` lay it out. `study` sums
//! up a sweep. All share `charts`, `table` and `words`.

mod answer;
mod charts;
mod page;
mod planning;
pub(crate) mod study;
mod table;
mod terminal;
mod words;

pub(crate) use answer::brief::Brief;
pub(crate) use answer::intake::Intake;
pub(crate) use page::Page;
pub(crate) use terminal::{Summary, award_text, iteration_line, one_solution};
pub(crate) use words::{figure, printable};
