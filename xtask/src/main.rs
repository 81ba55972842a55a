//! `cargo xtask`: makes, checks and times the tables in `results/`.

mod bench;
mod census;
mod checkout;
mod console;
mod folder;
mod sheet;
mod verify;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Makes, checks and times the tables in results/")]
struct Arguments {
    #[command(subcommand)]
    task: Task,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "K")]
    threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Task {
    /// Count the critical sets of orders 3 to 6, and write the tables
    Census(census::Arguments),
    /// Check results/ against its checksums, a fresh computation and the thesis
    VerifyTables,
    /// Time the product beside its rivals, and check every answer
    Bench(bench::Arguments),
}

fn run(arguments: Arguments) -> anyhow::Result<bool> {
    let threads = arguments.threads.map_or(0, NonZeroUsize::get);
    anyhow::ensure!(threads <= 1024, "--threads {threads} is above the limit of 1024");
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    match arguments.task {
        Task::Census(arguments) => census::run(&arguments)?,
        Task::VerifyTables => return verify::run(),
        Task::Bench(arguments) => bench::run(&arguments)?,
    }
    Ok(true)
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
