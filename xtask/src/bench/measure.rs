//! Clocks, and the running of rivals.

use std::ffi::OsStr;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use cpu_time::ProcessTime;
use xtask_front::console::say;

pub fn exists(program: &str) -> bool {
    Command::new(program).arg("--version").stdin(std::process::Stdio::null()).output().is_ok()
}

pub fn has_python_package(name: &str) -> bool {
    let output = Command::new("python3").args(["-c", &format!("import {name}")]).output();
    output.is_ok_and(|output| output.status.success())
}

/// What a rival prints, and its CPU seconds as the shell counts them.
pub fn timed_rival(program: &str, arguments: &[&OsStr]) -> Result<(String, f64)> {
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

/// A virtual machine gives many kinds of CPU one name, so the family tells them apart.
pub fn cpu_model() -> String {
    let [name, family] = ["model name", "cpu family"].map(|name| proc_field("/proc/cpuinfo", name));
    let family = family.map_or(String::new(), |family| format!(" (family {family})"));
    name.unwrap_or("unknown".into()) + &family
}

/// Where the system tells.
pub fn say_peak_memory() {
    if let Some(peak) = proc_field("/proc/self/status", "VmHWM") {
        say(format!("Peak memory of this process so far: {peak}\n"));
    }
}

/// Seconds.
#[derive(Clone, Copy)]
pub struct Times {
    pub cpu: f64,
    pub wall: f64,
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Times) {
    let cpu = ProcessTime::now();
    let wall = Instant::now();
    let result = work();
    (result, Times { cpu: cpu.elapsed().as_secs_f64(), wall: wall.elapsed().as_secs_f64() })
}

/// The run with the median CPU time, of three.
pub fn timed_thrice<T>(work: impl Fn() -> T) -> (T, Times) {
    let mut runs = [(); 3].map(|()| timed(&work));
    runs.sort_by(|a, b| a.1.cpu.total_cmp(&b.1.cpu));
    let [_, median, _] = runs;
    median
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(work))
}

pub fn seconds(time: f64) -> String {
    format!("{time:.3}")
}

/// A remark on a row in which a rival takes so many times as long, where the target is twice.
pub fn against_twice(ratio: f64) -> &'static str {
    match ratio {
        ..1.0 => "we lose",
        ..2.0 => "below the target",
        _ => "",
    }
}
