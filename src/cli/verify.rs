//! `stochpack verify`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::bound::{Question, certified, certified_of_tender};
use super::{Exit, Session, console};
use crate::check::report::{Report, verify_and_report, verify_tender_and_report};
use crate::check::{Proof, TenderProof};
use crate::error::{ErrorKind, Result};
use crate::formats::tender_file::Input;
use crate::problem::{Instance, Solution, Tender, TenderSolution};
use crate::report::figure;

pub(super) const ABOUT: &str =
    "Check a result's packings and costs, and with a proof its bound, without the solver";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(
    after_help = "Example:\n  stochpack verify instances/small.toml result.json --proof proof.json"
)]
pub(super) struct Command {
    /// The instance or tender that was solved
    instance: PathBuf,
    /// The result, as --json prints it or a sweep stores it
    result: PathBuf,
    /// Also check that this evidence supports the result's bound and status
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    question: Question,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let checked = match Input::load(&self.instance)? {
            Input::Instance(instance) => self.check(&instance, session),
            Input::Tender(tender) => self.check_award(&tender, session),
        };
        match checked {
            Err(fault) if session.json && fault.kind() == ErrorKind::Rejected => {
                console::print_json(&json!({ "valid": false, "fault": fault.to_string() }))?;
                Err(fault)
            }
            outcome => outcome.map(|()| Exit::Done),
        }
    }

    fn check(&self, instance: &Instance, session: &Session) -> Result<()> {
        let options = session.options(&self.question.settings(), "")?;
        let proof = self.proof.as_ref().map(Proof::load).transpose()?;
        let mut solution = Solution::load(&self.result, instance)?;
        if self.question.cvar_level.is_some() {
            solution.risk = options.risk;
        }
        let report = verify_and_report(instance, &solution, proof.as_ref(), &options)
            .map_err(|error| error.in_file(&self.result))?;
        session.print(&report.to_json(), || in_words(&solution, &report))
    }

    fn check_award(&self, tender: &Tender, session: &Session) -> Result<()> {
        let (options, proof) = (self.question.of_a_tender(session)?, self.proof.as_ref());
        let proof = proof.map(TenderProof::load).transpose()?;
        let solution = TenderSolution::load(&self.result, tender)?;
        let report = verify_tender_and_report(tender, &solution, proof.as_ref(), &options)
            .map_err(|it| it.in_file(&self.result))?;
        let valid = solution.objective().map(figure).map(|objective| {
            format!(
                "valid: every part is packed, all rules hold, and the objective is {objective}\n"
            )
        });
        let of_bound = match report.get("certified_bound") {
            Some(bound) => certified_of_tender(bound.as_f64().unwrap_or(f64::INFINITY)),
            None => "not checked: bound, status; --proof checks them\n".to_owned(),
        };
        session.print(&report, || valid.unwrap_or_default() + &of_bound)
    }
}

fn in_words(solution: &Solution, report: &Report<'_>) -> String {
    let mut text = String::new();
    if let Some(objective) = solution.objective().map(figure) {
        text += &format!("valid: every scenario is packed, and the objective is {objective}\n");
    }
    let (unchecked, mut hint) = (report.unchecked(), "; --proof checks the bound and the status");
    if let Some(bound) = report.certified_bound {
        text += &certified(bound, solution.plan_given, solution.risk);
        hint = "";
    }
    if !unchecked.is_empty() {
        text += &format!("not checked: {}{hint}\n", unchecked.join(", "));
    }
    text
}
