//! `cargo xtask`: makes, checks and times the tables in `results/`.

mod audit;
mod bench;
mod claims;
mod stored;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use xtask_front::census;
use xtask_front::program::Common;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Makes, checks and times the tables in results/")]
#[command(after_help = "`cargo xtask web` builds the web page.")]
struct Arguments {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Task {
    Census(census::Arguments),
    /// Check results/ against its checksums, a fresh computation and the thesis
    VerifyTables(verify::Arguments),
    /// Time the product beside its rivals, and check every answer
    Bench(bench::Arguments),
    /// Check each checkable statement of the thesis, and write the ledger
    Claims {
        /// Also the claims that take minutes
        #[arg(long)]
        slow: bool,
    },
    /// Search for record critical sets, and store the best
    Records(stored::records::Arguments),
    /// Make the files of results/smallest
    #[command(subcommand)]
    Smallest(stored::smallest::Job),
    /// Make the files of results/subsquares
    #[command(subcommand)]
    Subsquares(stored::subsquares::Job),
    /// Find a critical set of each size up to order 16
    Spectrum(stored::spectrum::Arguments),
    /// Copy the results that the program answers from into the crate ls-stored
    Stored,
    /// List the Steiner trades up to volume 10
    Steiner,
    /// Count the defining sets of the triple systems to order 15 that are not stored yet
    Defining(stored::defining::Arguments),
    /// Make the files of results/order-7
    #[command(name = "order-7", subcommand)]
    Order7(stored::order7::Job),
    /// Make the files of results/order-8; with no job, count the intercalates of all its classes
    #[command(name = "order-8")]
    Order8 {
        #[command(subcommand)]
        job: Option<stored::order8::Job>,
    },
}

fn run(task: Task) -> anyhow::Result<bool> {
    match task {
        Task::Census(arguments) => census::run(&arguments)?,
        Task::VerifyTables(arguments) => return verify::run(&arguments),
        Task::Bench(arguments) => bench::run(&arguments)?,
        Task::Claims { slow } => return claims::run(slow),
        Task::Records(arguments) => stored::records::run(&arguments)?,
        Task::Smallest(job) => stored::smallest::run(&job)?,
        Task::Subsquares(job) => stored::subsquares::run(&job)?,
        Task::Spectrum(arguments) => stored::spectrum::run(&arguments)?,
        Task::Stored => stored::library::run()?,
        Task::Steiner => stored::steiner::run()?,
        Task::Defining(arguments) => stored::defining::run(&arguments)?,
        Task::Order7(job) => stored::order7::run(&job)?,
        Task::Order8 { job: None } => stored::intercalates::run()?,
        Task::Order8 { job: Some(job) } => stored::order8::run(&job)?,
    }
    Ok(true)
}

fn main() -> ExitCode {
    let Arguments { task, common } = Arguments::parse();
    common.run(|| run(task))
}
