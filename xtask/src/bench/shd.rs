//! The census beside SHD, Murakami and Uno's own program for minimal hitting sets.

use std::ffi::OsStr;
use std::fs;

use anyhow::{Result, ensure};
use ls_census::{Census, Label, Table};
use ls_core::{Cell, LatinSquare};
use ls_interchange::TradeSearch;
use xtask_front::sheet::{Sheet, grouped};

use super::measure::{on_threads, seconds, timed, timed_rival};
use super::report::Report;

pub fn run(squares: usize, report: &mut Report) -> Result<()> {
    if !report.is_installed("shd") {
        return Ok(());
    }
    let mut sheet = Sheet::new(["square", "sets", "orbits", "ours", "SHD"]);
    let mut totals = [0.0; 2];
    for label in Label::of_order(6).into_iter().take(squares) {
        let square = label.square();
        let (table, ours) = on_threads(1, || timed(|| Census::new().run(&square)))?;
        let table = table?;
        let (by_size, theirs) = count_with_shd(&square)?;
        ensure!(by_size == spectrum(&table), "SHD counts {by_size:?} in {label}");
        let orbits: u64 = table.rows().iter().map(|row| row.main_classes).sum();
        let [ours, theirs] = [ours.cpu, theirs];
        sheet.add(&[
            &label,
            &grouped(table.total()),
            &grouped(orbits),
            &seconds(ours),
            &seconds(theirs),
        ]);
        report.race("The census of a square of order 6", "SHD", theirs / ours);
        totals = [totals[0] + ours, totals[1] + theirs];
    }
    sheet.add(&[&"all", &"", &"", &seconds(totals[0]), &seconds(totals[1])]);
    report.table(
        "Order 6 beside SHD: CPU seconds on one thread, with equal counts of each size. SHD is \
         given our trades, uses no symmetry and finds no strengths. Our time includes listing and \
         certifying the trades.",
        &sheet,
    );
    Ok(())
}

fn spectrum(table: &Table) -> Vec<(usize, u64)> {
    table.rows().iter().map(|row| (row.size, row.critical_sets)).collect()
}

/// The number of minimal hitting sets of each size that occurs, and SHD's CPU seconds.
fn count_with_shd(square: &LatinSquare) -> Result<(Vec<(usize, u64)>, f64)> {
    let number = |cell: Cell| (cell.row * square.order() + cell.col).to_string();
    let mut edges = String::new();
    for trade in TradeSearch::new(square).minimal()? {
        edges += &(Vec::from_iter(trade.iter().map(number)).join(" ") + "\n");
    }
    let file = tempfile::NamedTempFile::new()?;
    fs::write(file.path(), edges)?;
    // D is its depth-first method. With no output file it only counts.
    let (printed, time) = timed_rival("shd", &[OsStr::new("D"), file.path().as_os_str()])?;
    // The total comes first, and then a count for each size from 0.
    let counts: Result<Vec<u64>, _> = printed.split_whitespace().skip(1).map(str::parse).collect();
    Ok((counts?.into_iter().enumerate().filter(|&(_, count)| count > 0).collect(), time))
}
