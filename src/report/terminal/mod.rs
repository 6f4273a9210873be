//! Answers as plain text: a planner's `advice` and `portfolio`, a researcher's `summary`, and a tender's `award`.

mod advice;
mod award;
mod iteration;
mod portfolio;
mod summary;

pub(crate) use award::award_text;
pub(crate) use iteration::iteration_line;
pub(super) use portfolio::planning_text;
pub(crate) use summary::{Summary, one_solution};
