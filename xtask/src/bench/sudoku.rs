//! Sudoku beside qqwing and tdoku, `check` on streams, and the other questions about regions.

use std::fs;

use anyhow::{Context, Result, ensure};
use ls_core::{Budget, LatinSquare, PartialSquare, random_stream};
use ls_critical::Problem;
use ls_regions::{Level, Puzzles, RandomGrids, Regions};
use rand::seq::SliceRandom;
use xtask_front::sheet::Sheet;

use super::measure::{on_threads, seconds, timed, timed_rival};
use super::report::Report;

const PUZZLES: usize = 2000;
/// qqwing takes milliseconds for a hard one.
const PUZZLES_FOR_QQWING: usize = 200;
const GRIDS_OF_ORDER_6: u64 = 40;

/// Evenly spaced from the list of all puzzles with 17 clues, which Gordon Royle began.
const WITH_17_CLUES: [&str; 8] = [
    "................12....345.......36.7..8.......12.5.......2.....47....3..6........",
    "................12..3.45..............4..63...7.1.2.......3.48....7.....25.......",
    "................12..3.45........65...7.......12.8........1....9..5...4...3...7...",
    "..............1..2..3..4.5......63...7.......21......7....2..8....79......5....6.",
    "..............1..2.34....5.......63.2.1..7...8............4.......35.49.1........",
    "........1.......2...1..3........14.......5...26....3......7...5.4.6.....3.82.....",
    "........1.......23..4..5........14...3.....6.72..........36......5...8....8.2....",
    "........1.....2.....3....45.....62....4.5.....7..........84..7..9.......26....8..",
];

/// Likewise from the list that tdoku's benchmarks call `forum_hardest_1106`, and find the hardest.
/// It is the work of the Enjoy Sudoku Players' Forum.
const HARDEST: [&str; 8] = [
    "........8..3...4...9..2..6.....79.......612...6.5.2.7...8...5...1.....2.4.5.....3",
    "..5...7...8...6.4.9.......2.4...3......65.......4.8.1.2.......9.1.8...3...7...5..",
    "12.3.....4.....3....3.5......42..5......8...9.6...5.7...15..2......9..6......7..8",
    ".2...67..4...8..3....2.............53...4..1...5..76...34..8.9..81.9.4..9........",
    "1...5.7....71......6...2..4.....834..8..........62...8..52...9..3...4..29...6....",
    "12....7....7....366...7.........8.5..4.9....8..1.2.3.....5.......2.6.1..9....4...",
    "...4.......6.8.1..7....3..4.3.5.......9.6.8...6...7.5...2....16....2....98....2..",
    "1...56....5718...66...7.....9.3............9.8....5..35...17..8..2....1.......4..",
];

pub fn run(program: &str, report: &mut Report) -> Result<()> {
    let sudoku = Regions::new(9)?.with_boxes(3, 3)?;
    let mut lists = Vec::new();
    for (name, level) in
        [("`latin puzzle`", None), ("`latin puzzle --level hard`", Some(Level::Hard))]
    {
        let (puzzles, times) = timed(|| our_puzzles(&sudoku, level));
        report.paragraph(format!(
            "To make {PUZZLES} puzzles as {name}: {} CPU s.",
            seconds(times.cpu)
        ));
        lists.push((name, puzzles?, 50));
    }
    lists.push(("8 with 17 clues, shuffled", shuffled(&WITH_17_CLUES)?, 50));
    lists.push(("8 of the hardest known, shuffled", shuffled(&HARDEST)?, 5));
    let rivals = ["qqwing", "tdoku"].map(|name| report.is_installed(name));
    let mut sheet = Sheet::new(["puzzles", "ours", "tdoku", "qqwing"]);
    for (name, puzzles, repeats) in &lists {
        let text = String::from_iter(puzzles.iter().map(line));
        let solutions = solutions(program, &text, puzzles, &sudoku).context(*name)?;
        let text = text.repeat(*repeats);
        let (counts, ours) =
            feed(program, "complete --count --limit 2 --boxes 3x3 --threads 1", &text)?;
        ensure!(counts == "1\n".repeat(PUZZLES * repeats), "{name}: not all are unique");
        let tdoku = rivals[1].then(|| time_tdoku(&text)).transpose()?;
        let qqwing = rivals[0].then(|| time_qqwing(puzzles, &solutions)).transpose()?;
        if let Some(tdoku) = tdoku {
            report.race("Solving Sudoku", "tdoku", tdoku / ours);
        }
        let times = [Some(ours), tdoku, qqwing].map(|time| time.map_or("-".into(), microseconds));
        sheet.push([name.to_string()].into_iter().chain(times));
    }
    report.table(
        "To solve a Sudoku and prove the solution unique: CPU µs on one thread, as whole \
         commands. Ours is `latin complete --count --limit 2 --boxes 3x3`. That of tdoku is its \
         example program, without the second search that only serves to print the solution.",
        &sheet,
    );
    checks(program, &lists[0].1, report)?;
    on_threads(1, || smallest_of_order_6(report))?
}

fn microseconds(seconds: f64) -> String {
    format!("{:.1}", 1e6 * seconds)
}

fn our_puzzles(regions: &Regions, level: Option<Level>) -> Result<Vec<PartialSquare>> {
    let series = Puzzles::new(regions, 0)?.level(level);
    let clues = |number| {
        Ok(series.puzzle(number, &Budget::unlimited())?.context("both levels exist")?.clues)
    };
    (0..PUZZLES as u64).map(clues).collect()
}

/// Copies of some puzzles, with the bands, the stacks, their lines and the symbols in random order.
fn shuffled(lines: &[&str]) -> Result<Vec<PartialSquare>> {
    let copy = |(number, line): (usize, &&str)| {
        let rng = &mut random_stream(0, number as u64);
        let [rows, columns, symbols] = [(); 3].map(|()| {
            let mut bands = [[0, 1, 2], [3, 4, 5], [6, 7, 8]];
            for band in &mut bands {
                band.shuffle(rng);
            }
            bands.shuffle(rng);
            bands.concat()
        });
        let digit = |row: usize, col: usize| line.as_bytes()[9 * rows[row] + columns[col]];
        let symbol = |row, col| Some(symbols[usize::from(digit(row, col).checked_sub(b'1')?)]);
        Ok(PartialSquare::from_fn(9, symbol)?)
    };
    lines.iter().cycle().take(PUZZLES).enumerate().map(copy).collect()
}

/// As the rivals write it, with digits from 1.
fn line(puzzle: &PartialSquare) -> String {
    let digit = |symbol: &Option<u8>| symbol.map_or('.', |symbol| char::from(b'1' + symbol));
    puzzle.as_slice().iter().map(digit).chain(['\n']).collect()
}

/// What a program prints when it reads a text, and its CPU seconds for each line.
fn feed(program: &str, arguments: &str, text: &str) -> Result<(String, f64)> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(file.path(), text)?;
    let script = format!("exec \"$0\" {arguments} < \"$1\"");
    let arguments = ["-c".as_ref(), script.as_ref(), program.as_ref(), file.path().as_os_str()];
    let (printed, time) = timed_rival("sh", &arguments)?;
    Ok((printed, time / text.lines().count().max(1) as f64))
}

/// Our program's solutions, each of which is checked.
fn solutions(
    program: &str,
    text: &str,
    puzzles: &[PartialSquare],
    regions: &Regions,
) -> Result<Vec<LatinSquare>> {
    let (printed, _) = feed(program, "complete --boxes 3x3 --to line --renumber 0", text)?;
    let solutions: Vec<LatinSquare> = printed.lines().map(str::parse).collect::<Result<_, _>>()?;
    ensure!(solutions.len() == puzzles.len(), "some have no solution");
    for (puzzle, solution) in puzzles.iter().zip(&solutions) {
        regions.admit(&solution.to_partial())?;
        ensure!(puzzle.is_subset_of(solution), "{solution} does not solve {puzzle}");
    }
    Ok(solutions)
}

fn time_qqwing(puzzles: &[PartialSquare], solutions: &[LatinSquare]) -> Result<f64> {
    let text = String::from_iter(puzzles[..PUZZLES_FOR_QQWING].iter().map(line));
    let (printed, time) = feed("qqwing", "--solve --count-solutions --one-line", &text)?;
    let answer = |square: &LatinSquare| {
        line(&square.to_partial()) + "The solution to the puzzle is unique.\n"
    };
    let answers = String::from_iter(solutions[..PUZZLES_FOR_QQWING].iter().map(answer));
    ensure!(printed == answers, "qqwing disagrees");
    Ok(time)
}

/// Its example program counts up to a limit, and prints `puzzle:count:solution`.
fn time_tdoku(text: &str) -> Result<f64> {
    let (printed, time) = feed("tdoku", "2", text)?;
    ensure!(
        printed.lines().all(|line| line.ends_with(':')),
        "tdoku solves each puzzle twice: take the second call out of its example/solve.c"
    );
    ensure!(printed == text.replace('\n', ":1:\n"), "tdoku disagrees");
    Ok(time)
}

/// Times `check` on sets that are critical by the way they were made.
fn checks(program: &str, puzzles: &[PartialSquare], report: &mut Report) -> Result<()> {
    let made = |arguments: &str, text: &str| anyhow::Ok(feed(program, arguments, text)?.0);
    let greedy = |order| {
        let squares = made(&format!("random {order} --count {PUZZLES} --seed 0"), "")?;
        made("critical greedy --rule random --to line", &squares)
    };
    let named = |name| made(&format!("construct {name}-critical 64 --to line"), "");
    let mut sheet = Sheet::new(["critical sets", "µs each"]);
    for (name, text, repeats, flags) in [
        ("Sudoku", String::from_iter(puzzles.iter().map(line)), 10, "--boxes 3x3"),
        ("Order 6", greedy(6)?, 25, ""),
        ("Order 8", greedy(8)?, 5, ""),
        ("`triangle-critical 64`", named("triangle")?, 1, ""),
        ("`doubled-critical 64`", named("doubled")?, 5, ""),
        ("`gap-critical 64`", named("gap")?, 5, ""),
    ] {
        let text = text.repeat(repeats);
        let (printed, time) = feed(program, &format!("check --threads 1 {flags}"), &text)?;
        let critical = printed.lines().filter(|line| line.starts_with("critical")).count();
        ensure!(critical > 0 && critical == text.lines().count(), "{name}: not all are critical");
        sheet.push([name.into(), microseconds(time)]);
    }
    report.table("`latin check`: CPU µs on one thread, as a whole command.", &sheet);
    Ok(())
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
