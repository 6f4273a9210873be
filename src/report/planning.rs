//! The planner's answer, for people.

use super::page::Page;
use super::terminal::planning_text;
use crate::error::Result;
use crate::planner::Planning;

impl Planning {
    /// The answer as plain text.
    pub fn text(&self) -> String {
        planning_text(self)
    }

    /// The report, as one HTML page. It is fullest if the request was
    /// [`for_report`](crate::planner::Request::for_report).
    ///
    /// # Errors
    /// None are known.
    pub fn report(&self) -> Result<String> {
        Page::of_planning(self)?.document()
    }
}
