//! Every command and every Python function that does real work, at two sizes.
//!
//! `commands.txt` lists them, and says how.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use xtask_front::sheet::Sheet;

use super::measure::{has_python_package, timed_rival};
use super::report::Report;

const CASES: &str = include_str!("commands.txt");
/// A shorter time is mostly that of starting, and tells nothing about growth.
const LEAST_SECONDS: f64 = 0.002;
/// Caches and the clock may add so much to the growth that a job needs.
const SLACK: f64 = 2.0;
const PYTHON: &str = "
import latin, sys, time
N, call = int(sys.argv[1]), sys.argv[2]
text = open('input', encoding='utf-8').read()
grids = latin.read(text) if 'grids' in call else []
start = time.process_time()
assert eval(call)
print(time.process_time() - start)
";

/// Some commands and calls with one kind of input.
#[derive(Default)]
struct Group {
    input: &'static str,
    /// What the sizes count.
    unit: &'static str,
    sizes: [u64; 2],
    /// How many times as long the larger job must take.
    growth: f64,
    /// Each with the test of its answer.
    commands: Vec<(&'static str, &'static str)>,
    calls: Vec<&'static str>,
}

fn groups() -> Result<Vec<Group>> {
    let group = |text: &'static str| {
        let mut group = Group::default();
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let (key, value) = line.split_once(": ").with_context(|| line)?;
            match (key, &Vec::from_iter(value.splitn(4, ' '))[..]) {
                ("sizes", [small, large, growth, unit]) => {
                    group.sizes = [small.parse()?, large.parse()?];
                    (group.growth, group.unit) = (growth.parse()?, unit);
                }
                ("input", _) => group.input = value,
                ("latin", _) => group.commands.push(value.split_once(" => ").context(line)?),
                ("python", _) => group.calls.push(value),
                _ => bail!("commands.txt: {line}"),
            }
        }
        Ok(group)
    };
    CASES.split("\n\n").skip(1).map(group).collect()
}

/// An empty folder with the input of one size.
struct Place {
    folder: tempfile::TempDir,
    /// Shell commands that go there, and set `N` and the path.
    prelude: String,
}

impl Place {
    fn new(program: &Path, input: &str, size: u64) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        std::os::unix::fs::symlink(program, folder.path().join("latin"))?;
        let prelude = format!("cd \"$0\"; PATH=$0:$PATH; N={size}; export RAYON_NUM_THREADS=1; ");
        let place = Self { folder, prelude };
        place.run(&format!("({input}) > input"))?;
        Ok(place)
    }

    fn run(&self, script: &str) -> Result<()> {
        let mut shell = Command::new("bash");
        let shell =
            shell.args(["-c", &format!("{}{script}", self.prelude)]).arg(self.folder.path());
        let output = shell.output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{}{script} fails: {errors}", self.prelude);
        Ok(())
    }

    /// The CPU seconds and the megabytes of a command, whose output is kept.
    fn measure(&self, command: &str, argument: &str) -> Result<[f64; 2]> {
        let script = format!(
            "{}exec time -qf '%x %M' -o memory {command} < input > output 2> errors",
            self.prelude
        );
        let arguments = ["-c".as_ref(), script.as_ref(), self.folder.path().as_os_str()];
        let rest = [PYTHON.as_ref(), argument.as_ref()];
        let (_, time) = timed_rival("bash", &[&arguments[..], &rest].concat())?;
        let memory = self.read("memory")?;
        let (status, kilobytes) = memory.trim().split_once(' ').context("time's report")?;
        ensure!(status <= "1", "{command} {argument} fails: {}", self.read("errors")?);
        Ok([time, kilobytes.parse::<f64>()? / 1024.0])
    }

    fn read(&self, name: &str) -> Result<String> {
        Ok(std::fs::read_to_string(self.folder.path().join(name))?)
    }

    fn command(&self, arguments: &str, test: &str) -> Result<[f64; 2]> {
        let figures = self.measure(&format!("latin {arguments} --threads 1"), "")?;
        self.run(test).with_context(|| format!("latin {arguments}")).map(|()| figures)
    }

    /// The time is that of the call alone, and the memory that of the whole interpreter.
    fn call(&self, call: &str) -> Result<[f64; 2]> {
        let [_, memory] = self.measure("python3 -c \"$1\" $N \"$2\"", call)?;
        let errors = self.read("errors")?;
        Ok([
            self.read("output")?.trim().parse().with_context(|| format!("{call}: {errors}"))?,
            memory,
        ])
    }
}

impl Group {
    fn row(&self, name: &str, [[small, less], [large, more]]: [[f64; 2]; 2]) -> Vec<String> {
        let is_steep = large > SLACK * self.growth * small.max(LEAST_SECONDS);
        vec![
            format!("`{name}`"),
            format!("{}, {} {}", self.sizes[0], self.sizes[1], self.unit),
            format!("{:.1}", 1e3 * small),
            format!("{:.1}", 1e3 * large),
            format!("{less:.0}"),
            format!("{more:.0}"),
            if is_steep { "grows too fast" } else { "" }.into(),
        ]
    }
}

/// The first function that a call names.
fn function_of(call: &str) -> &str {
    call.split("latin.").nth(1).and_then(|rest| rest.split('(').next()).unwrap_or(call)
}

pub fn run(program: &Path, report: &mut Report) -> Result<()> {
    if !report.is_installed("time") {
        return Ok(());
    }
    let has_package = report.has("the Python package", has_python_package("latin"));
    let header = |first| [first, "Sizes", "Small, ms", "Large, ms", "Small, MB", "Large, MB", ""];
    let [mut commands, mut calls] = ["Command", "Function"].map(|first| Sheet::new(header(first)));
    for group in groups()? {
        let [small, large] = group.sizes.map(|size| Place::new(program, group.input, size));
        let (small, large) = (small?, large?);
        for (arguments, test) in &group.commands {
            let figures = [small.command(arguments, test)?, large.command(arguments, test)?];
            commands.push(group.row(arguments, figures));
        }
        for call in group.calls.iter().filter(|_| has_package) {
            calls.push(group.row(function_of(call), [small.call(call)?, large.call(call)?]));
        }
    }
    report
        .table("The CPU time and the peak memory of each whole command, on one thread.", &commands);
    report
        .table("The CPU time of each Python call, and the peak memory of its interpreter.", &calls);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_and_function_is_timed() {
        let groups = groups().unwrap();
        let commands = Vec::from_iter(groups.iter().flat_map(|group| &group.commands));
        let manual = include_str!("../../../docs/commands.md").lines();
        for row in manual.filter_map(|line| line.strip_prefix("| `")) {
            let is_name = |word: &&str| word.chars().all(|c| c.is_ascii_lowercase() || c == '-');
            let words = row.split('`').next().unwrap().split(' ');
            let name = Vec::from_iter(words.take_while(|w| is_name(w) && !w.starts_with('-')));
            assert!(commands.iter().any(|(line, _)| line.starts_with(&name.join(" "))), "{row}");
        }
        let calls = Vec::from_iter(groups.iter().flat_map(|group| &group.calls));
        let stubs = include_str!("../../../crates/ls-python/python/latin/_latin.pyi").lines();
        for name in stubs.filter_map(|line| line.strip_prefix("def ")?.split('(').next()) {
            assert!(calls.iter().any(|call| function_of(call) == name), "{name}");
        }
    }
}
