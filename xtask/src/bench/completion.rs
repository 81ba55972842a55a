//! Completion against CaDiCaL, counting, and the test for a critical set.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ls_construct::{Holes, RandomSquares};
use ls_core::{Budget, Kernel, PartialSquare};
use ls_format::{Format, Grid, dimacs_variables};
use ls_solve::Solver;
use xtask_front::checkout::Checkout;
use xtask_front::sheet::Sheet;

use super::measure::{seconds, timed, timed_rival, timed_thrice};
use super::report::{Report, times};

fn problems(folder: Option<&Path>) -> Result<Vec<(String, PartialSquare)>> {
    let Some(folder) = folder else {
        let series = RandomSquares::new(34, 1)?;
        let problem = |number| {
            let name = format!("order 34, 440 holes, no. {number}");
            Ok((name, series.problem(number, Holes::Balanced(440))?))
        };
        return (0..20).map(problem).collect();
    };
    let entries = folder.read_dir().with_context(|| folder.display().to_string())?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut problems = Vec::new();
    for path in paths.iter().filter(|path| path.is_file()) {
        let read = || {
            let text = ls_format::read_text(&std::fs::read(path)?[..])?;
            anyhow::Ok(ls_format::read_str(&text)?)
        };
        let name = path.file_name().unwrap_or_default().display().to_string();
        for grid in read().with_context(|| name.clone())? {
            problems.push((name.clone(), grid.square().clone()));
        }
    }
    Ok(problems)
}

/// Whether there is a completion, if that was settled, and the CPU seconds.
type Outcome = (Option<bool>, f64);

fn cadical(partial: &PartialSquare, timeout: u64) -> Result<Outcome> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, Grid::from(partial.clone()).write(Format::Dimacs))?;
    let (printed, time) = timed_rival(
        "cadical",
        &["-q".as_ref(), "-t".as_ref(), timeout.to_string().as_ref(), file.path().as_ref()],
    )?;
    if !printed.contains("s SATISFIABLE") {
        return Ok((printed.contains("s UNSATISFIABLE").then_some(false), time));
    }
    let options = dimacs_variables(partial);
    let literals =
        printed.lines().filter_map(|line| line.strip_prefix("v ")).flat_map(str::split_whitespace);
    let chosen = literals
        .filter_map(|literal| options.get(literal.parse::<usize>().ok()?.checked_sub(1)?).copied());
    PartialSquare::from_entries(partial.order(), partial.entries().chain(chosen))?
        .to_full()
        .context("CaDiCaL's answer")?;
    Ok((Some(true), time))
}

/// The generated problems, and then those of each folder.
pub fn run(folders: &[PathBuf], timeout: u64, report: &mut Report) -> Result<()> {
    let has_rival = report.is_installed("cadical");
    let mut sheet = Sheet::new([
        "problems",
        "number",
        "we solve",
        "in",
        "CaDiCaL solves",
        "in",
        "times",
        "we lose on",
    ]);
    for folder in [None].into_iter().chain(folders.iter().map(|path| Some(path.as_path()))) {
        let problems = problems(folder)?;
        let mut totals = [(0, 0.0); 2];
        let mut lost = Vec::new();
        for (name, partial) in &problems {
            let ours = ours(partial, timeout).with_context(|| name.clone())?;
            let theirs = if has_rival { cadical(partial, timeout)? } else { (None, 0.0) };
            ensure!(
                ours.0.zip(theirs.0).is_none_or(|(a, b)| a == b),
                "{name}: the solvers disagree"
            );
            let rank = |(answer, time): Outcome| answer.map_or(f64::INFINITY, |_| time);
            lost.extend((rank(theirs) < rank(ours)).then_some(name.as_str()));
            for ((solved, spent), (answer, time)) in totals.iter_mut().zip([ours, theirs]) {
                *solved += usize::from(answer.is_some());
                *spent += time;
            }
        }
        let name = folder.and_then(Path::file_name).unwrap_or("generated".as_ref()).display();
        let [(we_solve, ours), (they_solve, theirs)] = totals;
        report.race("Completing hard partial squares", "CaDiCaL", theirs / ours);
        sheet.add(&[
            &name,
            &problems.len(),
            &we_solve,
            &seconds(ours),
            &they_solve,
            &seconds(theirs),
            &times(theirs / ours),
            &lost.join(", "),
        ]);
    }
    let title = format!(
        "Completion: CPU seconds on one thread, with a limit of {timeout} s for each problem."
    );
    report.table(title, &sheet);
    Ok(())
}

fn ours(partial: &PartialSquare, timeout: u64) -> Result<Outcome> {
    let solver = Solver::new().budget(crate::stored::seconds(timeout));
    let (found, times) = timed(|| solver.complete(partial));
    ensure!(
        found.iter().flatten().all(|square| partial.is_subset_of(square)),
        "our answer is wrong"
    );
    Ok((found.ok().map(|square| square.is_some()), times.cpu))
}

pub fn solver_tasks(report: &mut Report) -> Result<()> {
    let mut sheet = Sheet::new(["task", "CPU s"]);
    let border = |n| PartialSquare::from_fn(n, |row, col| (row * col == 0).then_some(row + col));
    let seven = border(7)?;
    let six = border(6)?;
    let (count, times) = timed_thrice(|| ls_solve::count(&seven, u64::MAX));
    ensure!(count == 16_942_080, "{count} reduced squares of order 7");
    sheet.add(&[&"count the 16,942,080 reduced squares of order 7", &seconds(times.cpu)]);
    let listed = |solver: &Solver| {
        let mut count = 0;
        let _ = solver.for_each_completion(&six, |_| {
            count += 1;
            std::ops::ControlFlow::<()>::Continue(())
        });
        count
    };
    for kernel in Kernel::available() {
        let (count, times) =
            timed_thrice(|| (0..20).map(|_| listed(&Solver::new().kernel(kernel))).sum::<u64>());
        ensure!(count == 20 * 9408, "{count} reduced squares of order 6");
        sheet
            .add(&[&format!("list the 9,408 of order 6, 20 times, {kernel}"), &seconds(times.cpu)]);
    }
    let (count, times) =
        timed(|| (0..20).map(|_| ls_solve::plain::count(&six, u64::MAX)).sum::<u64>());
    ensure!(count == 20 * 9408, "the plain solver counts {count}");
    sheet.add(&[&"the same, plain solver", &seconds(times.cpu)]);

    for id in ["ch5/M1", "ch5/M2"] {
        let set = Checkout::find()?.grid(id)?;
        let (verdict, times) = timed_thrice(|| {
            Ok::<_, anyhow::Error>(
                ls_critical::check(&set)?.certificate(&Budget::unlimited())?.verify()?,
            )
        });
        sheet.add(&[
            &format!("check, certify and verify the set of order 14 and size {}", verdict?.size()),
            &seconds(times.cpu),
        ]);
    }
    report.table("The solver, on one thread.", &sheet);
    Ok(())
}
