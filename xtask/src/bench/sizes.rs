//! `critical find --order N --size K`, for every size.

use anyhow::{Context, Result, ensure};
use ls_construct::cyclic;
use ls_critical::bounds::bean_lower_bound;
use ls_critical::{CriticalSet, Search, check};
use xtask_front::checkout::Checkout;
use xtask_front::sheet::Sheet;

use super::measure::{seconds, timed};
use super::report::Report;
use crate::stored::{self, records};

const LIMIT_IN_SECONDS: u64 = 2;
/// Up to this order the sizes go to the record.
const LARGEST_WITH_RECORD: usize = 16;
/// At these they go to (n² − n)/2, and only one size in so many is tried.
const SAMPLED: [(usize, usize); 3] = [(20, 5), (27, 11), (32, 19)];

pub fn run(report: &mut Report) -> Result<()> {
    let records = records::load(&Checkout::find()?.results())?;
    let to_records = records.iter().map(|set| (set.entries().order(), set.size(), 1));
    let to_records = to_records.filter(|&(order, ..)| order <= LARGEST_WITH_RECORD);
    let sampled = SAMPLED.map(|(order, step)| (order, order * (order - 1) / 2, step));
    let mut sheet = Sheet::new(["order", "to size", "tried", "median s", "worst s", "not found"]);
    for (order, largest, step) in to_records.chain(sampled) {
        let square = cyclic(order)?;
        let is_start = |set: &&CriticalSet| set.entries().order() == order;
        let record = records.iter().find(is_start).filter(|_| order <= LARGEST_WITH_RECORD);
        let mut walls = Vec::new();
        let mut missing = Vec::new();
        for size in (bean_lower_bound(order)..=largest).step_by(step) {
            let search = Search::new(&square).vary_square(true);
            let search = record.into_iter().fold(search, Search::below_record);
            let (found, times) =
                timed(|| search.budget(stored::seconds(LIMIT_IN_SECONDS)).find(size));
            walls.push(times.wall);
            if let Ok(set) = found {
                let set = set.with_context(|| format!("order {order}: size {size} is denied"))?;
                ensure!(check(set.entries())?.size() == size, "order {order}: another size");
            } else {
                missing.push(size.to_string());
            }
        }
        walls.sort_by(f64::total_cmp);
        let [median, worst] = [walls.len() / 2, walls.len() - 1].map(|place| seconds(walls[place]));
        sheet.add(&[&order, &largest, &walls.len(), &median, &worst, &missing.join(" ")]);
    }
    report.table(
        format!(
            "A set of each size: wall seconds on all threads, with {LIMIT_IN_SECONDS} s at most."
        ),
        &sheet,
    );
    Ok(())
}
