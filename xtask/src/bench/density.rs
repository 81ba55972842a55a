//! Completion of random problems, from few holes to nothing but holes.

use anyhow::{Result, ensure};
use ls_construct::{Holes, RandomSquares};
use ls_solve::Solver;
use xtask_front::sheet::Sheet;

use super::measure::{seconds, timed};
use super::report::Report;

const ORDERS: [usize; 3] = [50, 100, 256];
const PROBLEMS: u64 = 3;
const LIMIT_IN_SECONDS: u64 = 10;

pub fn run(report: &mut Report) -> Result<()> {
    let orders = ORDERS.map(|order| format!("order {order}"));
    let mut sheet = Sheet::new(["holes".into()].into_iter().chain(orders));
    for percent in (10..=100).step_by(10) {
        let mut row = vec![format!("{percent}%")];
        for order in ORDERS {
            row.push(slowest(order, percent)?.map_or("gave up".into(), seconds));
        }
        sheet.push(row);
    }
    let title = format!(
        "Random problems: CPU seconds on one thread for the slowest of {PROBLEMS}, with a limit of \
         {LIMIT_IN_SECONDS} s each."
    );
    report.table(title, &sheet);
    Ok(())
}

/// `None` as soon as one problem is given up.
fn slowest(order: usize, percent: usize) -> Result<Option<f64>> {
    let series = RandomSquares::new(order, 1)?;
    let mut slowest = 0f64;
    for number in 0..PROBLEMS {
        let partial = series.problem(number, Holes::Uniform(order * order * percent / 100))?;
        let solver = Solver::new().budget(crate::stored::seconds(LIMIT_IN_SECONDS));
        let (found, times) = timed(|| solver.complete(&partial));
        let Ok(found) = found else { return Ok(None) };
        let is_right = found.is_some_and(|square| partial.is_subset_of(&square));
        ensure!(is_right, "order {order} with {percent}% holes is completed wrongly");
        slowest = slowest.max(times.cpu);
    }
    Ok(Some(slowest))
}
