//! Small critical sets, as whole commands on one thread: beside the Sudoku specialists
//! `gridchecker` and `sk_is18`, and beside an earlier release.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ls_census::Label;
use ls_construct::{RandomSquares, cyclic};
use ls_core::{Budget, LatinSquare};
use ls_regions::{RandomGrids, Regions};
use xtask_front::checkout::Checkout;
use xtask_front::sheet::Sheet;

use super::measure::{seconds, timed_rival};
use super::report::Report;

/// `sk_is18` stops telling puzzles apart after this many.
const MOST_OF_SK: usize = 100;
/// The classes of order 7 whose sets of size 15 are listed. Each has a few thousand.
const WITH_THOUSANDS: [&str; 3] = ["7.19", "7.61", "7.129"];

#[derive(clap::Args)]
pub struct Options {
    /// The `latin` program to time in `commands`, `clues`, `small-sets` and `sudoku` [default:
    /// this checkout's]
    #[arg(long, value_name = "PROGRAM")]
    program: Option<String>,
    /// The numbers of clues that `clues` tries
    #[arg(long, value_name = "K", value_delimiter = ',', default_value = "16,17,18")]
    clues: Vec<usize>,
    /// The random squares for each row of `clues` and `small-sets`, and the classes for `shd`
    #[arg(long, value_name = "COUNT", default_value_t = 8)]
    pub squares: u64,
    /// The seed of those squares
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Options {
    pub fn program(&self) -> Result<String> {
        if let Some(program) = &self.program {
            return Ok(program.clone());
        }
        let cargo = std::env::var("CARGO").unwrap_or("cargo".into());
        let built = Command::new(cargo).args(["build", "--release", "-p", "ls-cli"]).status()?;
        ensure!(built.success(), "the program does not build");
        Ok(std::env::current_exe()?.with_file_name("latin").display().to_string())
    }
}

/// What a shell command prints when it is given some lines, and its CPU seconds. It runs in an
/// empty folder, in which they are also the file `input`; `$0` is the program.
fn feed(command: &str, program: &str, lines: &[String]) -> Result<(String, f64)> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("input"), lines.join("\n") + "\n")?;
    let program = fs::canonicalize(program).unwrap_or(program.into());
    let script = format!("cd \"$1\" && {{ {command}; }} < input");
    let arguments = [OsStr::new("-c"), script.as_ref(), program.as_ref(), folder.path().as_ref()];
    timed_rival("sh", &arguments)
}

fn latin(program: &str, command: &str, lines: &[String]) -> Result<(String, f64)> {
    feed(&format!("\"$0\" critical {command} --threads 1 --timeout 600; echo $?"), program, lines)
}

/// The lines that a command lists, if its status says that it has finished.
fn listed(program: &str, options: &str, square: &str) -> Result<(BTreeSet<String>, f64)> {
    let (printed, time) = latin(program, &format!("list {options}"), &[square.into()])?;
    let mut lines = Vec::from_iter(printed.lines().flat_map(|line| line.split(' ').next()));
    let status = lines.pop();
    ensure!(status == Some(if lines.is_empty() { "1" } else { "0" }), "{program} fails: {printed}");
    Ok((lines.into_iter().map(String::from).collect(), time))
}

/// The puzzles that begin lines of a rival's output.
fn puzzles_in(printed: &str) -> BTreeSet<String> {
    let words = printed.lines().flat_map(|line| line.split_whitespace().next());
    words.filter(|word| word.len() == 81 && word.contains('.')).map(String::from).collect()
}

/// The rival's puzzles and CPU seconds.
fn ask_rival(rival: &str, grid: &str, clues: usize) -> Result<(BTreeSet<String>, f64)> {
    let (command, last_words) = match rival {
        "sk_is18" => ("\"$0\" -iinput -ofound -e -v3-1 > log; cat found_file1.txt".into(), "n18="),
        _ => (format!("\"$0\" --scan --fastscan --numclues {clues}"), "puz="),
    };
    let (printed, time) = feed(&command, rival, &[grid.into()])?;
    ensure!(printed.contains(last_words), "{rival} did not finish {grid}");
    Ok((puzzles_in(&printed), time))
}

pub fn clues(arguments: &Options, report: &mut Report) -> Result<()> {
    let program = arguments.program()?;
    let boxes = Regions::new(9)?.with_boxes(3, 3)?;
    let series = RandomGrids::new(&boxes, arguments.seed);
    let mut sheet = Sheet::new(["clues", "grids", "puzzles", "ours", "rival", "theirs", "times"]);
    for &clues in &arguments.clues {
        let rival = if clues == 18 { "sk_is18" } else { "gridchecker" };
        let has_rival = report.is_installed(rival);
        let mut totals = (0, 0.0, 0.0);
        for number in 0..arguments.squares {
            let square = series.square(number, &Budget::unlimited())?;
            let grid = String::from_iter(square.as_slice().iter().map(|s| char::from(b'1' + s)));
            let (puzzles, ours) = listed(&program, &format!("--boxes 3x3 --size {clues}"), &grid)?;
            let mut theirs = 0.0;
            if has_rival {
                let (found, time) = ask_rival(rival, &grid, clues)?;
                let is_cut = rival == "sk_is18" && puzzles.len() > MOST_OF_SK;
                let agrees = if is_cut { found.is_subset(&puzzles) } else { found == puzzles };
                ensure!(agrees, "in {grid}, {rival} finds {found:?} and we find {puzzles:?}");
                theirs = time;
                report.race(&format!("All puzzles of {clues} clues in a grid"), rival, time / ours);
            }
            totals = (totals.0 + puzzles.len(), totals.1 + ours, totals.2 + theirs);
        }
        let (grids, (puzzles, ours, theirs)) = (arguments.squares, totals);
        let [theirs, times] = match has_rival {
            true => [seconds(theirs), ratio(theirs, ours)],
            false => ["-".into(), "-".into()],
        };
        sheet.add(&[&clues, &grids, &puzzles, &seconds(ours), &rival, &theirs, &times]);
    }
    report.table(
        "All puzzles with so many clues in random Sudoku grids: CPU seconds of whole commands on \
         one thread. The rivals list the same puzzles.",
        &sheet,
    );
    Ok(())
}

fn ratio(theirs: f64, ours: f64) -> String {
    format!("{:.1}{}", theirs / ours, if theirs < ours { ", we lose" } else { "" })
}

pub fn small_sets(arguments: &Options, baseline: Option<&str>, report: &mut Report) -> Result<()> {
    let program = arguments.program()?;
    let results = Checkout::find()?.results();
    let mut sheet = Sheet::new(["work", "ours", "baseline", "times"]);
    let mut compare = |work: &str, command, squares: &[String], check: &dyn Fn(&str) -> bool| {
        let time = |program: &str| {
            // Releases differ in whether they have stored answers.
            let (help, _) = latin(program, "smallest --help", &[])?;
            let afresh = if help.contains("--no-stored") { "--no-stored" } else { "" };
            let (printed, time) = latin(program, &format!("{command} {afresh}"), squares)?;
            ensure!(check(&printed), "{work}: {program} prints {printed}");
            Ok(time)
        };
        let (ours, theirs) = (time(&program)?, baseline.map(time).transpose()?);
        let [theirs, times] =
            theirs.map_or(["-".into(), "-".into()], |time| [seconds(time), ratio(time, ours)]);
        sheet.add(&[&work, &seconds(ours), &theirs, &times]);
        anyhow::Ok(())
    };

    let series = RandomSquares::new(8, arguments.seed)?;
    let random = Vec::from_iter((0..arguments.squares).map(|i| series.square(i).to_string()));
    let is_ruled_out = |printed: &str| printed.matches("impossible").count() == random.len();
    let work = format!("no set of 16 in {} random squares of order 8", random.len());
    compare(&work, "find --size 16 --json", &random, &is_ruled_out)?;

    let classes = results.sheet("order-7/classes.csv")?;
    let lines = Vec::from_iter(Label::of_order(7).iter().map(|l| l.square().to_string()));
    let sizes: Vec<u64> = classes.column("smallest")?;
    let has_sizes = |printed: &str| {
        let answers = printed.lines().flat_map(str::parse::<serde_json::Value>);
        let proved = answers.filter(|answer| answer["proved"] == true);
        proved.flat_map(|answer| answer["size"].as_u64()).eq(sizes.iter().copied())
    };
    compare(
        "the smallest sets of the 147 classes of order 7",
        "smallest --json",
        &lines,
        &has_sizes,
    )?;

    let census = results.sheet("order-7/census.csv")?;
    let mut lists: Vec<(String, LatinSquare, usize, usize)> =
        vec![("the cyclic square of order 7".into(), cyclic(7)?, 12, 147)];
    for name in WITH_THOUSANDS {
        let label: Label = name.parse()?;
        let rows = census.rows_of(label);
        let counts = rows.column("size")?.into_iter().zip(rows.column("critical_sets")?);
        let count = counts.into_iter().find(|&(size, _): &(usize, usize)| size == 15);
        lists.push((name.into(), label.square(), 15, count.context("it has such sets")?.1));
    }
    for (name, square, size, count) in lists {
        let (sets, time) = listed(&program, &format!("--size {size}"), &square.to_string())?;
        ensure!(sets.len() == count, "{name} has {count} sets of size {size}, not {}", sets.len());
        let work = format!("the {count} sets of size {size} in {name}");
        sheet.add(&[&work, &seconds(time), &"-", &"-"]);
    }
    report.table("Small sets: CPU seconds of whole commands on one thread.", &sheet);
    Ok(())
}
