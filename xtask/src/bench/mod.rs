//! `cargo xtask bench`. Every timing comes with a check of its answer.

mod census;

use std::time::Instant;

use anyhow::Result;
use cpu_time::ProcessTime;
use ls_core::Kernel;

use crate::console::say;

#[derive(clap::Args)]
pub struct Arguments {
    /// What to time [default: everything]
    #[arg(value_enum)]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// The census of orders 3 to 6: kernels, threads, phases, and the subset search
    Census,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let model = proc_field("/proc/cpuinfo", "model name").unwrap_or("unknown CPU".into());
    say(format!("{model}, {} threads, kernel {}\n", rayon::current_num_threads(), Kernel::best()));
    let wanted = |part| arguments.parts.is_empty() || arguments.parts.contains(&part);
    if wanted(Part::Census) {
        census::run()?;
    }
    Ok(())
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
    let (cpu, wall) = (ProcessTime::now(), Instant::now());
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
