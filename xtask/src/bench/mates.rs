//! Transversals and orthogonal mates.

use anyhow::{Result, ensure};
use ls_construct::{RandomSquares, cyclic};
use ls_core::Budget;
use ls_orthogonal::{MateSearch, TransversalSearch, check_orthogonal};
use xtask_front::sheet::{Sheet, grouped};

use super::measure::{on_threads, seconds, timed};
use super::report::Report;

/// OEIS A006717.
const TRANSVERSALS: [(usize, u64); 3] = [(13, 1_030_367), (15, 36_362_925), (17, 1_606_008_513)];
const LARGEST_PLAIN: usize = 13;
const SQUARES: u64 = 50;

pub fn run(report: &mut Report) -> Result<()> {
    let mut sheet = Sheet::new(["task", "CPU s"]);
    on_threads(1, || transversals(&mut sheet))??;
    mates(&mut sheet)?;
    report.table("Transversals and mates, on one thread.", &sheet);
    Ok(())
}

fn transversals(sheet: &mut Sheet) -> Result<()> {
    for (order, known) in TRANSVERSALS {
        let square = cyclic(order)?;
        let (count, times) = timed(|| TransversalSearch::new(&square).count());
        ensure!(count? == known, "the cyclic square of order {order} has {known} transversals");
        let task = format!("count the {} transversals of cyclic {order}", grouped(known));
        sheet.add(&[&task, &seconds(times.cpu)]);
        if order <= LARGEST_PLAIN {
            let (count, times) = timed(|| square.count_transversals(&Budget::unlimited()));
            ensure!(count? == known, "the plain reference disagrees at order {order}");
            sheet.add(&[&"the same, plain reference", &seconds(times.cpu)]);
        }
    }
    Ok(())
}

fn mates(sheet: &mut Sheet) -> Result<()> {
    let series = RandomSquares::new(10, 1)?;
    let mut found = 0;
    let mut slowest = 0f64;
    for number in 0..SQUARES {
        let square = series.square(number);
        let (mate, times) = timed(|| MateSearch::new(&square).find());
        if let Some(mate) = mate? {
            check_orthogonal(&[square, mate])?;
            found += 1;
        }
        slowest = slowest.max(times.cpu);
    }
    let task = format!("the slowest of {SQUARES} random squares of order 10, {found} with a mate");
    sheet.add(&[&task, &seconds(slowest)]);
    Ok(())
}
