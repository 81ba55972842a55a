//! The `latin` program. It parses and prints; the libraries do the work.

mod arguments;
mod commands;
mod formats;
mod input;
mod interrupt;
mod output;
mod parallel;
mod printer;
mod program;
mod progress;
mod reading;
mod regions;
mod saving;
mod status;
mod turn;

use std::hash::{BuildHasher, RandomState};
use std::process::ExitCode;

use clap::parser::ValueSource;
use clap::{CommandFactory, FromArgMatches};

use crate::formats::Printing;
use crate::output::Output;
use crate::program::{Arguments, Command};
use crate::status::Status;

const MOST_THREADS: usize = 1024;

fn run(arguments: &Arguments, output: &mut Output) -> anyhow::Result<()> {
    let threads = arguments.common.threads.map_or(0, usize::from);
    anyhow::ensure!(
        threads <= MOST_THREADS,
        "--threads {threads} is above the limit of {MOST_THREADS}"
    );
    rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global()?;
    output.printing.check(output.json)?;
    program::run(&arguments.command, &arguments.common, output)?;
    Ok(output.flush()?)
}

/// It has 53 bits, which any reader of JSON keeps exactly.
fn fresh_seed() -> u64 {
    // The system's random numbers key this hash.
    RandomState::new().hash_one(()) >> 11
}

fn main() -> ExitCode {
    if std::env::args_os().len() <= 1 {
        // A closed pipe is a normal end.
        let _ = Arguments::command().print_help();
        return ExitCode::SUCCESS;
    }
    let matches =
        Arguments::command().try_get_matches().unwrap_or_else(|e| regions::advised(e).exit());
    let mut arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let is_draw = matches!(arguments.command, Command::Random(_) | Command::Puzzle(_));
    if is_draw && matches.value_source("seed") != Some(ValueSource::CommandLine) {
        arguments.common.seed = fresh_seed();
    }
    let mut output = Output::new(arguments.common.json, Printing::of(&matches));
    let outcome = run(&arguments, &mut output);
    conclude(outcome, &mut output).into()
}

/// Reports a last failure, and gives the exit status unless a signal ends the program.
fn conclude(outcome: anyhow::Result<()>, output: &mut Output) -> Status {
    if let Err(error) = outcome
        && !printer::is_closed_pipe(&error)
    {
        let _ = output.fail(&error);
    }
    interrupt::end_if_raised(output);
    output.status()
}
