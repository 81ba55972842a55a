//! Where `cargo xtask` starts. The census is the first thing that a newcomer runs, and needs little
//! more than half of the code, so it is run here. The page goes to the package `xtask-web`, and any
//! other task to `xtask`.

use std::env;
use std::io;
use std::process::{Command, ExitCode};

use clap::{Parser, Subcommand};
use xtask_front::census;
use xtask_front::program::Common;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Arguments {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Task {
    Census(census::Arguments),
}

fn main() -> ExitCode {
    let is_task = |name: &str| env::args_os().nth(1).is_some_and(|task| task == name);
    if is_task("census") {
        let Arguments { task: Task::Census(arguments), common } = Arguments::parse();
        return common.run(|| census::run(&arguments).map(|()| true));
    }
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    if is_task("web") {
        cargo.args(["run", "--package", "xtask-web", "--features", "bindgen", "--"]);
        cargo.args(env::args_os().skip(2));
    } else {
        cargo.args(["run", "--release", "--package", "xtask", "--"]).args(env::args_os().skip(1));
    }
    hand_over(&mut cargo).unwrap_or_else(|error| {
        eprintln!("error: cargo cannot be run: {error}");
        ExitCode::from(2)
    })
}

/// The command takes the place of this process, so that it gets any signal.
#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> io::Result<ExitCode> {
    let code = command.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(ExitCode::from(code.unwrap_or(2)))
}
