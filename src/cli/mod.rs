//! The command line: one file for each command. This module is not part of the library's interface.

mod bound;
mod console;
mod experiment;
mod export;
mod flags;
mod generate;
mod init;
mod load;
mod logs;
mod memory_limit;
mod plan;
mod replay;
mod results;
mod serve;
mod session;
mod shell;
mod solve;
mod sweep;
mod tables;
mod verify;

use std::io::Write;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{ErrorKind, Result};
use crate::problem::{Cancel, Solution, Status};
use crate::{lp, system};
#[cfg(test)]
pub(crate) use plan::settings_of;
pub use session::Invocation;
use session::Session;

const AFTER_HELP: &str = "\
Examples:
  stochpack serve
  stochpack --config configs/sp1_a05_s25.toml
  stochpack plan --shipments history.xlsx --rates rates.csv --report plan.html

Exit status: 0 a plan was found, 1 failure, 2 bad input or usage, 3 proven infeasible,
4 stopped with no plan, 130 interrupted.";

/// How many containers to book before the cargo is known: an exact solver for two-stage
/// stochastic bin packing.
#[derive(Parser)]
#[command(name = "stochpack", version, after_help = AFTER_HELP, max_term_width = 100)]
#[command(subcommand_negates_reqs = true, arg_required_else_help = true)]
#[command(
    override_usage = "stochpack --config <FILE> [OPTIONS]\n       stochpack <COMMAND> [OPTIONS]"
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Print the result as one JSON document, and nothing else
    #[arg(long, global = true)]
    json: bool,
    /// Keep within this much memory, such as 500M or 4G; a solve then ends with its best plan
    #[arg(long, global = true, value_name = "SIZE", value_parser = memory_limit::parse)]
    memory_limit: Option<u64>,
    #[command(flatten)]
    experiment: experiment::Command,
    #[command(flatten)]
    logs: logs::Logs,
}

// Only the chosen command's flags are built. Building all takes a twentieth of a small solve.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    #[command(about = serve::ABOUT)]
    Serve(serve::Command),
    #[command(about = plan::ABOUT)]
    Plan(Box<plan::Command>),
    #[command(about = load::ABOUT)]
    Load(Box<load::Command>),
    #[command(about = solve::ABOUT)]
    Solve(solve::Command),
    #[command(about = replay::ABOUT)]
    Replay(replay::Command),
    #[command(about = verify::ABOUT)]
    Verify(verify::Command),
    #[command(about = bound::ABOUT)]
    Bound(bound::Command),
    #[command(about = generate::ABOUT)]
    Generate(generate::Command),
    #[command(about = sweep::ABOUT)]
    Sweep(sweep::Command),
    #[command(about = tables::ABOUT)]
    Tables(tables::Command),
    #[command(about = export::ABOUT)]
    Export(export::Command),
    #[command(about = init::ABOUT)]
    Init(init::Command),
    /// Print a script that completes commands and flags
    #[command(
        after_help = "Example:\n  stochpack completions bash > ~/.local/share/bash-completion/completions/stochpack"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Done = 0,
    Failure = 1,
    BadInput = 2,
    Infeasible = 3,
    NoPlan = 4,
    Interrupted = 130,
}

impl Exit {
    fn of(solution: &Solution) -> Self {
        Self::of_status(solution.status, solution.booking.is_some())
    }

    fn of_status(status: Status, has_plan: bool) -> Self {
        match status {
            Status::Infeasible => Self::Infeasible,
            _ if has_plan => Self::Done,
            _ => Self::NoPlan,
        }
    }

    /// The status of a run of many instances.
    fn worst(exits: &[Self]) -> Self {
        let gravest_first = [Self::Failure, Self::Infeasible, Self::NoPlan];
        gravest_first.into_iter().find(|exit| exits.contains(exit)).unwrap_or(Self::Done)
    }
}

/// Runs the command that the process's arguments name, and exits.
pub fn main() -> ! {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if arguments.len() == 1 && system::was_double_clicked() {
        arguments.push("serve".into());
    }
    main_as(Invocation { arguments, program: system::this_program() })
}

/// As [`main`], within another program.
pub fn main_as(invocation: Invocation) -> ! {
    if invocation.arguments.get(1).is_some_and(|first| first == lp::WORKER_FLAG) {
        system::exit_now(work_for_parent() as u8);
    }
    let cli = Cli::parse_from(&invocation.arguments);
    let session = Session::start(invocation, cli.json, cli.logs, cli.memory_limit);
    // The server refuses what it has no room for, and goes on.
    if !matches!(cli.command, Some(Command::Serve(_))) {
        session.memory.iter().cloned().for_each(memory_limit::guard_reading);
    }
    let exit = match run(&cli, &session) {
        Ok(_) if session.cancel.is_cancelled() => Exit::Interrupted,
        Ok(exit) => exit,
        Err(error) => {
            console::error(&error);
            if error.kind() == ErrorKind::Input { Exit::BadInput } else { Exit::Failure }
        }
    };
    // Every print has flushed and reported its own failure already.
    let _ = std::io::stdout().flush();
    system::exit_now(exit as u8)
}

/// A request to stop may reach both processes. The worker leaves it to the parent.
fn work_for_parent() -> Exit {
    let unheeded = system::cancel_on_signals(Cancel::new().flag(), Exit::Interrupted as u8);
    unheeded.and_then(|()| lp::serve()).map_or(Exit::Failure, |()| Exit::Done)
}

/// Reads the arguments, and does nothing.
#[cfg(fuzzing)]
pub(crate) fn parse_arguments<'a>(words: impl Iterator<Item = &'a str>) {
    let _ = Cli::try_parse_from(std::iter::once("stochpack").chain(words));
}

fn run(cli: &Cli, session: &Session) -> Result<Exit> {
    let Some(command) = &cli.command else { return cli.experiment.run(session) };
    cli.experiment.check_unused()?;
    match command {
        Command::Serve(command) => command.run(session),
        Command::Plan(command) => command.run(session),
        Command::Load(command) => command.run(session),
        Command::Tables(command) => command.run(session),
        Command::Export(command) => command.run(session),
        Command::Init(command) => command.run(session),
        Command::Solve(command) => command.run(session),
        Command::Replay(command) => command.run(session),
        Command::Verify(command) => command.run(session),
        Command::Bound(command) => command.run(session),
        Command::Generate(command) => command.run(session),
        Command::Sweep(command) => command.run(session),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "stochpack", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|()| Exit::Done)
        }
    }
}
