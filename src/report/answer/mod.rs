//! What the terminal and the page both say.
//!
//! `advice` is the headline, with the figures of `business_case` and `running`. `evidence` makes
//! the case for it, with `carriers`, `rules`, `waiting`, `backtest` and `negotiation`. `rates` and `basis` say what it
//! rests on, and `findings` is the part for researchers. `portfolio` and its two neighbours sum up
//! several lanes, and `year` and its neighbour a tender. `load_list` is the next departure.
//! For `serve`, `intake` says what was understood, and `brief` is an answer in one
//! line. One `formatter` spells the figures of all.

pub(super) mod advice;
mod backtest;
pub(super) mod basis;
pub(super) mod brief;
mod business_case;
mod carriers;
mod caution;
pub(super) mod evidence;
pub(super) mod findings;
pub(super) mod formatter;
pub(super) mod intake;
pub(super) mod load_list;
mod negotiation;
pub(super) mod portfolio;
mod portfolio_case;
mod portfolio_loading;
pub(super) mod rates;
mod rules;
mod running;
mod waiting;
pub(super) mod year;
mod year_alternatives;
mod year_case;
