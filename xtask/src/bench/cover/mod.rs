//! Counting exact covers, beside Knuth's own programs for dancing links and dancing cells.

mod problems;

use std::path::Path;

use anyhow::{Result, ensure};
use ls_core::Budget;
use ls_cover::{Demand, Problem};
use xtask_front::sheet::{Sheet, grouped};

use super::measure::{on_threads, timed_rival, timed_thrice};
use super::report::Report;

/// For links and then for cells: the program for plain problems, and that for multiplicities.
const RIVALS: [[&str; 2]; 2] = [["dlx1", "dlx3"], ["ssxcc", "ssmcc"]];
/// A rival that is over sooner is run many times, since the shell counts in milliseconds.
const SHORT: f64 = 0.05;
const REPEATS: u32 = 20;

pub fn run(report: &mut Report) -> Result<()> {
    let installed = RIVALS.map(|programs| programs.map(|name| report.is_installed(name)));
    let mut sheet = Sheet::new([
        "problem", "items", "options", "covers", "ours", "links", "cells", "times", "",
    ]);
    for (name, text, expected) in problems::all() {
        let work = || {
            let problem: Problem = text.parse()?;
            anyhow::Ok((problem.count_covers(u64::MAX, &Budget::unlimited())?, problem))
        };
        let (outcome, ours) = on_threads(1, || timed_thrice(work))?;
        let (covers, problem) = outcome?;
        ensure!(covers == expected, "{name}: {covers} covers, and not {expected}");
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, &text)?;
        let kind = usize::from(problem.demands().iter().any(|d| matches!(d, Demand::Exactly(2..))));
        let mut theirs = [None; 2];
        for rival in (0..2).filter(|&rival| installed[rival][kind]) {
            theirs[rival] = Some(time_of(RIVALS[rival][kind], file.path(), covers)?);
        }
        let ratio = theirs.into_iter().flatten().reduce(f64::min).map(|best| best / ours.cpu);
        if let Some(ratio) = ratio {
            let rival = if theirs[0] < theirs[1] { "dancing links" } else { "dancing cells" };
            report.race("Counting exact covers", rival, ratio);
        }
        let [ours, links, cells] = [Some(ours.cpu), theirs[0], theirs[1]]
            .map(|time| time.map_or(String::new(), |time| format!("{:.1}", 1e3 * time)));
        let times = ratio.map_or(String::new(), |ratio| format!("{ratio:.1}"));
        let [items, options] = [problem.items().len(), problem.options().len()];
        let remark = ratio.map_or("", super::measure::against_twice);
        sheet.add(&[
            &name,
            &items,
            &options,
            &grouped(covers),
            &ours,
            &links,
            &cells,
            &times,
            &remark,
        ]);
    }
    report.table(
        "To read an exact cover problem and count its solutions: CPU milliseconds on one thread, \
         and how many times as long the faster rival takes.",
        &sheet,
    );
    Ok(())
}

/// The time of a program that must find so many covers, less that of starting it.
fn time_of(program: &str, file: &Path, covers: u64) -> Result<f64> {
    let run = |file: &Path, repeats: u32| {
        let script = format!("for _ in {{1..{repeats}}}; do {program} < \"$0\" 2>&1; done");
        let (printed, time) =
            timed_rival("bash", &["-c".as_ref(), script.as_ref(), file.as_ref()])?;
        anyhow::Ok((printed, time / f64::from(repeats)))
    };
    let (printed, time) = run(file, 1)?;
    let agrees = printed.contains(&format!("Altogether {covers} solution"));
    ensure!(agrees, "{program} disagrees: {printed}");
    if time > SHORT {
        return Ok(time);
    }
    Ok((run(file, REPEATS)?.1 - run("/dev/null".as_ref(), REPEATS)?.1).max(0.0))
}
