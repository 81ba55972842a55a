//! `cargo xtask bench`. Every timing comes with a check of its answer.

mod canon;
mod census;
mod completion;
mod density;
mod holes;
mod mates;
mod order7;

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use cpu_time::ProcessTime;
use ls_core::Kernel;

use crate::console::say;

#[derive(clap::Args)]
pub struct Arguments {
    /// What to time [default: all but cyclic-7]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// A folder of completion problems, in place of generated ones; alone, it runs only those
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The limit for each completion problem and solver
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    timeout: u64,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// The census of orders 3 to 6: kernels, threads, phases, and the subset search
    Census,
    /// Hard completion problems, beside CaDiCaL
    Completion,
    /// Random completion problems of orders 50, 100 and 256, at every density
    Density,
    /// Transversals and orthogonal mates
    Mates,
    /// Counting, listing and certificates
    Solver,
    /// Canonical forms, beside nauty
    Canon,
    /// The search for large critical sets: the time to a size, over ten seeds
    Holes,
    /// The Steiner square of order 7, and a square with no symmetry by method, phase and kernel
    #[value(name = "order-7")]
    Order7,
    /// The same, and two more whole squares of order 7, the cyclic one among them
    #[value(name = "cyclic-7")]
    Cyclic7,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let model = proc_field("/proc/cpuinfo", "model name").unwrap_or("unknown CPU".into());
    say(format!("{model}, {} threads, kernel {}\n", rayon::current_num_threads(), Kernel::best()));
    let parts = match (&arguments.parts[..], &arguments.folder) {
        ([], None) => &[
            Part::Census,
            Part::Completion,
            Part::Density,
            Part::Mates,
            Part::Solver,
            Part::Canon,
            Part::Holes,
            Part::Order7,
        ],
        ([], Some(_)) => &[Part::Completion][..],
        (parts, _) => parts,
    };
    for part in parts {
        match part {
            Part::Census => census::run(),
            Part::Completion => completion::run(arguments.folder.as_deref(), arguments.timeout),
            Part::Density => density::run(),
            Part::Mates => mates::run(),
            Part::Solver => completion::solver_tasks(),
            Part::Canon => canon::run(),
            Part::Holes => holes::run(),
            Part::Order7 | Part::Cyclic7 => order7::run(*part == Part::Cyclic7),
        }?;
    }
    Ok(())
}

fn is_installed(program: &str) -> bool {
    let found =
        Command::new(program).arg("--version").stdin(std::process::Stdio::null()).output().is_ok();
    if !found {
        say(format!("{program} is not installed, and is skipped\n"));
    }
    found
}

/// What a rival prints, and its CPU seconds as the shell counts them.
fn timed_rival(program: &str, arguments: &[&OsStr]) -> Result<(String, f64)> {
    let mut shell = Command::new("bash");
    let output = shell
        .args(["-c", "TIMEFORMAT='%3U %3S'; time \"$@\"", "bash", program])
        .args(arguments)
        .env("LC_ALL", "C")
        .output()?;
    let [printed, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let times = errors
        .lines()
        .last()
        .unwrap_or("")
        .split(' ')
        .map(str::parse::<f64>)
        .sum::<Result<f64, _>>();
    Ok((printed, times.with_context(|| format!("{program}: {errors}"))?))
}

fn proc_field(file: &str, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    Some(text.lines().find(|line| line.starts_with(name))?.split_once(':')?.1.trim().into())
}

/// Where the system tells.
fn say_peak_memory() {
    if let Some(peak) = proc_field("/proc/self/status", "VmHWM") {
        say(format!("Peak memory of this process so far: {peak}\n"));
    }
}

/// Seconds.
#[derive(Clone, Copy)]
struct Times {
    cpu: f64,
    wall: f64,
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Times) {
    let cpu = ProcessTime::now();
    let wall = Instant::now();
    let result = work();
    (result, Times { cpu: cpu.elapsed().as_secs_f64(), wall: wall.elapsed().as_secs_f64() })
}

/// The run with the median CPU time, of three.
fn timed_thrice<T>(work: impl Fn() -> T) -> (T, Times) {
    let mut runs = [(); 3].map(|()| timed(&work));
    runs.sort_by(|a, b| a.1.cpu.total_cmp(&b.1.cpu));
    let [_, median, _] = runs;
    median
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(work))
}

fn seconds(time: f64) -> String {
    format!("{time:.3}")
}
