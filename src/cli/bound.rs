//! `stochpack bound`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::{Exit, Session};
use crate::check::{Certificate, Proof, TenderProof, certify, certify_tender};
use crate::error::{Result, require};
use crate::experiment::{Booked, SolverSettings};
use crate::formats::tender_file::Input;
use crate::problem::{Instance, Options, Risk, Tender};

pub(super) const ABOUT: &str =
    "Print the lower bound that a proof certifies for an instance or a tender, without the solver";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(after_help = "Example:\n  stochpack bound instances/small.toml --proof proof.json")]
pub(super) struct Command {
    instance: PathBuf,
    /// As `solve --proof` wrote it. Repeat that run's --book and CVaR flags here
    #[arg(long, value_name = "FILE")]
    proof: PathBuf,
    /// Bound this plan alone; a type not named gets 0
    #[arg(long, value_name = "NAME=N,...")]
    book: Option<Booked>,
    #[command(flatten)]
    question: Question,
}

/// What a checker is asked. A proof has no say in that, or it could choose an easier question.
#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Question {
    /// The CVaR level; for `verify`, instead of the result's own
    #[arg(long, value_name = "B", requires = "cvar_weight")]
    pub cvar_level: Option<f64>,
    /// The CVaR weight; for `verify`, instead of the result's own
    #[arg(long, value_name = "W", requires = "cvar_level")]
    cvar_weight: Option<f64>,
    /// Take the steps of a proof that are not checked by then to have no evidence [default: 60]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

impl Question {
    pub(super) fn settings(&self) -> SolverSettings {
        let Self { cvar_level, cvar_weight, time_limit, threads } = *self;
        SolverSettings { cvar_level, cvar_weight, time_limit, threads, ..Default::default() }
    }

    pub(super) fn of_a_tender(&self, session: &Session) -> Result<Options> {
        let options = session.options(&self.settings(), "")?;
        require!(options.risk == Risk::default(), "cvar", "this option does not apply to a tender");
        Ok(options)
    }
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let (bound, text) = match Input::load(&self.instance)? {
            Input::Instance(instance) => self.of_instance(&instance, session)?,
            Input::Tender(tender) => self.of_tender(&tender, session)?,
        };
        let document = json!({ "certified_bound": bound.is_finite().then_some(bound) });
        session.print(&document, || text).map(|()| Exit::Done)
    }

    fn of_instance(&self, instance: &Instance, session: &Session) -> Result<(f64, String)> {
        let settings = SolverSettings { book: self.book.clone(), ..self.question.settings() };
        let (given, options) = (settings.given_plan(instance)?, session.options(&settings, "")?);
        let proof = Proof::load(&self.proof)?;
        let Certificate { bound, flaw } = certify(instance, &proof, given.as_ref(), &options)?;
        if let Some(flaw) = &flaw {
            tracing::warn!(
                "the proof falls short: {flaw}. If it was made with --book or the CVaR flags, repeat those"
            );
        }
        Ok((bound, certified(bound, given.is_some(), options.risk)))
    }

    fn of_tender(&self, tender: &Tender, session: &Session) -> Result<(f64, String)> {
        require!(self.book.is_none(), "book", "this option does not apply to a tender");
        let (options, proof) =
            (self.question.of_a_tender(session)?, TenderProof::load(&self.proof)?);
        let Certificate { bound, flaw } = certify_tender(tender, &proof, &options)?;
        flaw.iter().for_each(|flaw| tracing::warn!("the proof falls short: {flaw}"));
        Ok((bound, certified_of_tender(bound)))
    }
}

pub(super) fn certified_of_tender(bound: f64) -> String {
    match bound.is_finite() {
        true => format!("certified: no award costs less than {bound:?}\n"),
        false => "certified: the tender is infeasible\n".to_owned(),
    }
}

/// What a certified `bound` means, with all that it is limited to.
pub(super) fn certified(bound: f64, is_given: bool, risk: Risk) -> String {
    let mut text = match (bound.is_finite(), is_given) {
        (true, false) => format!("certified: no plan costs less than {bound:?}"),
        (true, true) => format!("certified: the given plan costs at least {bound:?}"),
        (false, false) => "certified: the instance is infeasible".to_owned(),
        (false, true) => "certified: the given plan is infeasible".to_owned(),
    };
    if bound.is_finite() && !risk.is_neutral() {
        text += &format!(", at the CVaR level {} and weight {}", risk.level(), risk.weight());
    }

    text + "\n"
}
