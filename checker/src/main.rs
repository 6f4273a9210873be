//! `stochpack verify` as a program of its own. It compiles the library's files for the problem, its
//! formats and the checker, and no others: they are all the code that a certified bound rests on.

#![deny(unsafe_code)]
#![allow(dead_code, unused_imports, reason = "the solver uses the rest of these modules")]

#[path = "../../src/check/mod.rs"]
mod check;
#[path = "../../src/error.rs"]
mod error;
#[path = "../../src/formats/mod.rs"]
mod formats;
#[path = "../../src/keyed.rs"]
mod keyed;
#[path = "../../src/limits.rs"]
mod limits;
#[path = "../../src/memory.rs"]
mod memory;
#[path = "../../src/problem/mod.rs"]
mod problem;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::Value;

use check::report::{verify_and_report, verify_tender_and_report};
use check::{Proof, TenderProof};
use error::{Error, ErrorKind, Result};
use formats::tender_file::Input;
use problem::{Options, Solution, TenderSolution};

/// The exit statuses of `stochpack verify`.
const REJECTED: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let files: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let report = match &files[..] {
        [instance, result] => check_files(instance, result, None),
        [instance, result, proof] => check_files(instance, result, Some(proof)),
        _ => Err(Error::input("usage: stochpack-check INSTANCE RESULT [PROOF]")),
    };
    match report {
        Ok(report) => {
            println!("{report}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(if error.kind() == ErrorKind::Input { BAD_INPUT } else { REJECTED })
        }
    }
}

fn check_files(instance: &Path, result: &Path, proof: Option<&Path>) -> Result<Value> {
    let instance = match Input::load(instance)? {
        Input::Instance(instance) => instance,
        Input::Tender(tender) => {
            let solution = TenderSolution::load(result, &tender)?;
            let proof = proof.map(TenderProof::load).transpose()?;
            let report =
                verify_tender_and_report(&tender, &solution, proof.as_ref(), &Options::new());
            return report.map_err(|error| error.in_file(result));
        }
    };
    let (solution, proof) =
        (Solution::load(result, &instance)?, proof.map(Proof::load).transpose()?);
    let report = verify_and_report(&instance, &solution, proof.as_ref(), &Options::new());
    Ok(report.map_err(|error| error.in_file(result))?.to_json())
}
