//! The search for holes: the time to a given size, over ten seeds.

use anyhow::{Result, ensure};
use ls_critical::check;
use ls_holes::HoleSearch;
use xtask_front::sheet::{Sheet, grouped};

use super::measure::{seconds, timed};
use super::report::Report;

const SEEDS: u64 = 10;
const LIMIT_IN_SECONDS: u64 = 90;
/// Orders and sizes: Bean's figures of November 2026, and then some larger ones.
const TARGETS: [(usize, usize); 12] = [
    (9, 47),
    (10, 61),
    (11, 75),
    (12, 91),
    (13, 111),
    (14, 134),
    (15, 156),
    (16, 181),
    (17, 207),
    (10, 62),
    (11, 79),
    (12, 96),
];

pub fn run(report: &mut Report) -> Result<()> {
    let mut sheet =
        Sheet::new(["order", "size", "found", "median s", "worst s", "ratings a CPU second"]);
    for (order, size) in TARGETS {
        let mut walls = Vec::new();
        let mut found = 0;
        let mut ratings = 0;
        let mut cpu = 0.0;
        for seed in 0..SEEDS {
            let budget = crate::stored::seconds(LIMIT_IN_SECONDS);
            let search = HoleSearch::new(order)?.seed(seed).budget(budget);
            let (outcome, times) = timed(|| search.find(size));
            if let Some(set) = outcome.set {
                ensure!(check(set.entries())?.size() == size, "order {order}: another size");
                found += 1;
            }
            walls.push(times.wall);
            ratings += outcome.ratings;
            cpu += times.cpu;
        }
        walls.sort_by(f64::total_cmp);
        let middle = walls.len() / 2;
        sheet.add(&[
            &order,
            &size,
            &format!("{found} of {SEEDS}"),
            &seconds(walls[middle - 1].midpoint(walls[middle])),
            &seconds(walls[walls.len() - 1]),
            &grouped((ratings as f64 / cpu) as u64),
        ]);
    }
    let title = "The search for holes: wall seconds to a set of a size, on all threads";
    report.table(format!("{title}, with {LIMIT_IN_SECONDS} s at most."), &sheet);
    Ok(())
}
