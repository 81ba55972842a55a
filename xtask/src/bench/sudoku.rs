//! Sudoku beside qqwing and tdoku, and the other questions about regions.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ls_core::{Budget, LatinSquare, PartialSquare};
use ls_critical::Problem;
use ls_regions::{Level, Puzzles, RandomGrids, RegionSolver, Regions};
use xtask_front::sheet::Sheet;

use super::measure::{on_threads, seconds, timed, timed_rival, timed_thrice};
use super::report::Report;

const PUZZLES: usize = 1000;
/// The shell counts milliseconds, so each program gets the puzzles this many times over.
const REPEATS: usize = 20;
const GRIDS_OF_ORDER_6: u64 = 40;

pub fn run(report: &mut Report) -> Result<()> {
    let sudoku = Regions::new(9)?.with_boxes(3, 3)?;
    let mut collections = Vec::new();
    for (name, level) in [("ours", None), ("ours, hard", Some(Level::Hard))] {
        let (puzzles, times) = timed(|| our_puzzles(&sudoku, level));
        report.paragraph(format!(
            "To make {PUZZLES} puzzles ({name}): {} CPU s.",
            seconds(times.cpu)
        ));
        collections.push((name, puzzles?));
    }
    let rivals = ["qqwing", "tdoku"].map(|name| report.is_installed(name));
    if rivals[0] {
        collections.push(("qqwing's", qqwing_puzzles()?));
    }
    let mut sheet = Sheet::new(["puzzles", "ours", "qqwing", "tdoku"]);
    for (name, puzzles) in &collections {
        let (solutions, times) = timed_thrice(|| solve(&sudoku, puzzles));
        let solutions = solutions.context(*name)?;
        let qqwing = rivals[0].then(|| time_qqwing(puzzles, &solutions)).transpose()?;
        let tdoku = rivals[1].then(|| time_tdoku(puzzles)).transpose()?;
        if let Some(tdoku) = tdoku {
            report.race("Solving Sudoku", "tdoku", tdoku / times.cpu);
        }
        let each = |time: f64| format!("{:.1}", 1e6 * time / (PUZZLES * REPEATS) as f64);
        let times = [Some(times.cpu), qqwing, tdoku].map(|time| time.map_or("-".into(), each));
        sheet.push([name.to_string()].into_iter().chain(times));
    }
    report.table(
        "To solve a Sudoku and prove the solution unique: CPU µs on one thread. The rivals' times \
         include reading and printing, and all agree with us.",
        &sheet,
    );
    on_threads(1, || smallest_of_order_6(report))?
}

fn our_puzzles(regions: &Regions, level: Option<Level>) -> Result<Vec<PartialSquare>> {
    let series = Puzzles::new(regions, 0)?.level(level);
    let clues = |number| {
        Ok(series.puzzle(number, &Budget::unlimited())?.context("both levels exist")?.clues)
    };
    (0..PUZZLES as u64).map(clues).collect()
}

/// It takes no seed, so they differ from run to run.
fn qqwing_puzzles() -> Result<Vec<PartialSquare>> {
    let arguments = ["--generate", &PUZZLES.to_string(), "--one-line"];
    let printed = String::from_utf8(Command::new("qqwing").args(arguments).output()?.stdout)?;
    let puzzle = |line: &str| {
        let symbols = line.bytes().map(|digit| digit.checked_sub(b'1'));
        Ok(PartialSquare::new(9, symbols.collect())?)
    };
    let puzzles: Vec<_> = printed.lines().map(puzzle).collect::<Result<_>>()?;
    ensure!(puzzles.len() == PUZZLES, "qqwing made {} puzzles", puzzles.len());
    Ok(puzzles)
}

fn solve(regions: &Regions, puzzles: &[PartialSquare]) -> Result<Vec<LatinSquare>> {
    let solver = RegionSolver::new(regions);
    let repeated = puzzles.iter().cycle().take(PUZZLES * REPEATS);
    repeated.map(|puzzle| Ok(solver.uniqueness(puzzle)?.into_unique()?)).collect()
}

/// As the rivals write it, with digits from 1.
fn line(puzzle: &PartialSquare) -> String {
    let digit = |symbol: &Option<u8>| symbol.map_or('.', |symbol| char::from(b'1' + symbol));
    puzzle.as_slice().iter().map(digit).chain(['\n']).collect()
}

/// What a command prints when it reads the puzzles, and its CPU seconds.
fn feed(command: &str, puzzles: &[PartialSquare]) -> Result<(String, f64)> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(file.path(), String::from_iter(puzzles.iter().map(line)).repeat(REPEATS))?;
    let script = format!("exec {command} < \"$0\"");
    timed_rival("sh", &["-c".as_ref(), script.as_ref(), file.path().as_os_str()])
}

fn time_qqwing(puzzles: &[PartialSquare], solutions: &[LatinSquare]) -> Result<f64> {
    let (printed, time) = feed("qqwing --solve --count-solutions --one-line", puzzles)?;
    let answer = |square: &LatinSquare| {
        line(&square.to_partial()) + "The solution to the puzzle is unique.\n"
    };
    ensure!(printed == String::from_iter(solutions.iter().map(answer)), "qqwing disagrees");
    Ok(time)
}

/// Its example program counts up to a limit, and prints `puzzle:count:`.
fn time_tdoku(puzzles: &[PartialSquare]) -> Result<f64> {
    let (printed, time) = feed("tdoku 2", puzzles)?;
    let unique = printed.lines().filter(|line| line.split(':').nth(1) == Some("1"));
    ensure!(unique.count() == PUZZLES * REPEATS, "tdoku disagrees");
    Ok(time)
}

fn smallest_of_order_6(report: &mut Report) -> Result<()> {
    let regions = Regions::new(6)?.with_boxes(2, 3)?;
    let (grids, budget) = (RandomGrids::new(&regions, 0), Budget::unlimited());
    let mut times = Vec::new();
    for number in 0..GRIDS_OF_ORDER_6 {
        let grid = grids.square(number, &budget)?.to_partial();
        let search = Problem::new(grid.clone()).regions(&regions)?;
        let (fewest, time) = timed(|| search.smallest());
        let fewest = fewest?;
        let is_critical =
            Problem::new(fewest.set().entries().clone()).regions(&regions)?.check()?.is_critical();
        ensure!(fewest.is_proved() && is_critical, "no proof for {grid}");
        times.push(time.cpu);
    }
    times.sort_by(f64::total_cmp);
    let [median, worst] = [times.len() / 2, times.len() - 1].map(|place| seconds(times[place]));
    report.paragraph(format!(
        "To find and prove a smallest critical set in {GRIDS_OF_ORDER_6} grids with boxes of \
         2 × 3: {median} CPU s at the median, {worst} at worst."
    ));
    Ok(())
}
