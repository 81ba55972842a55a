//! Proofs of smallest critical sets, beside integer programming.

use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use ls_census::Label;
use ls_construct::{RandomSquares, dihedral};
use ls_core::{CellSet, LatinSquare};
use ls_critical::{Search, check};
use ls_hitting::{AllListed, Answer, MinimumSearch};
use ls_interchange::TradeSearch;
use xtask_front::checkout::Checkout;
use xtask_front::folder::Folder;
use xtask_front::sheet::Sheet;

use super::measure::{has_python_package, on_threads, seconds, timed};
use super::report::Report;
use crate::stored::{self, smallest};

const LIMIT_IN_SECONDS: u64 = 600;
const RELABELLINGS: u64 = 3;
/// The rivals get the trades of up to this many cells.
const LISTED_SIZE: usize = 11;
const RIVALS_SCRIPT: &str = include_str!("../../rivals/hitting_set.py");
/// Each rival's name, and its Python package.
const RIVALS: [(&str, &str); 2] = [("HiGHS", "highspy"), ("CP-SAT", "ortools")];

pub fn run(timeout: u64, report: &mut Report) -> Result<()> {
    groups(&Checkout::find()?.results(), report)?;
    beside_rivals(timeout, report)
}

fn proved_size(square: &LatinSquare) -> Result<usize> {
    let best = Search::new(square).budget(stored::seconds(LIMIT_IN_SECONDS)).smallest()?;
    let is_proved = best.is_proved() && !best.rests_on_preprint();
    ensure!(is_proved && check(best.set().entries())?.completion() == square, "no proof");
    Ok(best.set().size())
}

fn groups(results: &Folder, report: &mut Report) -> Result<()> {
    let stored = results.sheet("smallest/groups.csv")?;
    let mut sheet = Sheet::new(["group", "size", "relabellings", "worst CPU s", "worst wall s"]);
    for (group, table) in [smallest::groups_of_order(8)?, smallest::groups_of_order(9)?].concat() {
        let expected: Vec<usize> = stored.rows_of(&group).column("size")?;
        let tries = if table.order() == 8 { RELABELLINGS } else { 1 };
        let mut worst = [0.0, 0.0];
        for seed in 0..tries {
            let square = table.transform(&smallest::relabelled(table.order(), 100 + seed)?)?;
            let (size, times) = timed(|| proved_size(&square));
            ensure!([size?] == expected[..], "{group} has another smallest size");
            worst = [times.cpu.max(worst[0]), times.wall.max(worst[1])];
        }
        sheet.add(&[&group, &expected[0], &tries, &seconds(worst[0]), &seconds(worst[1])]);
    }
    report.table("Group tables, relabelled: to find a smallest set and prove it.", &sheet);
    Ok(())
}

fn beside_rivals(timeout: u64, report: &mut Report) -> Result<()> {
    let problems = [
        ("7.58", "7.58".parse::<Label>()?.square(), 12),
        ("D4", dihedral(8)?, 21),
        ("random, order 8", RandomSquares::new(8, 1)?.square(0), 15),
    ];
    let mut sheet =
        Sheet::new(["square", "size", "trades", "ours", "HiGHS", "times", "CP-SAT", "times"]);
    for (name, square, size) in problems {
        let trades = TradeSearch::new(&square).max_size(LISTED_SIZE).minimal()?;
        let words = Vec::from_iter(trades.iter().filter_map(CellSet::as_word));
        let cells = square.all_cells().as_word().context("the order is at most 8")?;
        let search = MinimumSearch::new(cells.into(), words.iter().map(|&word| word.into()));
        let (outcome, ours) = on_threads(1, || timed(|| search.at_most(size, &AllListed)))?;
        let exists = matches!(outcome.answer, Answer::Found(_));
        let mut row =
            vec![name.into(), size.to_string(), words.len().to_string(), seconds(ours.cpu)];
        let mut best = (f64::INFINITY, "");
        for (rival, package) in RIVALS {
            let is_there = report.has(package, has_python_package(package));
            row.extend(
                match is_there.then(|| ask_rival(package, &words, size, timeout)).transpose()? {
                    Some((Some(answer), _)) if answer != exists => {
                        bail!("{rival} disagrees on {name}")
                    }
                    Some((answer, time)) => {
                        best = if time < best.0 { (time, rival) } else { best };
                        let mark = if answer.is_none() { "≥ " } else { "" };
                        [
                            format!("{mark}{}", seconds(time)),
                            format!("{mark}{:.0}", time / ours.cpu),
                        ]
                    }
                    None => [format!("no {package}"), String::new()],
                },
            );
        }
        report.race("Ruling out a size, given the trades", best.1, best.0 / ours.cpu);
        sheet.push(row);
    }
    report.table(
        "Is there a hitting set of at most this size? CPU seconds on one thread. All get the \
         same trades, and we get no symmetries. A rival that gave up is marked ≥.",
        &sheet,
    );
    Ok(())
}

/// The rival's answer unless it gave up, and its CPU seconds.
fn ask_rival(
    package: &str,
    edges: &[u64],
    size: usize,
    timeout: u64,
) -> Result<(Option<bool>, f64)> {
    let problem = serde_json::json!({"edges": edges, "size": size, "timeout": timeout}).to_string();
    let output = Command::new("python3").args(["-c", RIVALS_SCRIPT, package, &problem]).output()?;
    let errors = || String::from_utf8_lossy(&output.stderr).into_owned();
    serde_json::from_slice(&output.stdout).with_context(errors)
}
