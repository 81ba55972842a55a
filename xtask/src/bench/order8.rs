//! The census of order 8: samples of the group tables, by method, phase and kernel.

use anyhow::{Context, Result, ensure};
use ls_core::{Kernel, LatinSquare};
use ls_critical::{Enumeration, Method};
use xtask_front::checkout::Checkout;
use xtask_front::sheet::{Sheet, grouped};

use super::measure::{on_threads, say_peak_memory, timed};
use super::report::Report;
use super::sample::Sample;
use crate::stored::smallest::groups_of_order;

/// The units of a sample, which are spread evenly.
const UNITS: usize = 16;
const HEADER: &str = "group,kernel,method,sampled orbits,trades,hitting sets,strengths,in all";

pub fn run(report: &mut Report) -> Result<()> {
    let mut sheet = Sheet::new(HEADER.split(','));
    for (group, square) in groups_of_order(8)? {
        if Enumeration::can_list_trades(&square) {
            on_threads(1, || add_rows(&mut sheet, &group, &square))??;
        }
    }
    report.table(
        "On one thread: CPU µs for each orbit. The trades are listed once, on the fastest kernel, \
         and spread over the whole square.",
        &sheet,
    );
    say_peak_memory();
    Ok(())
}

fn add_rows(sheet: &mut Sheet, group: &str, square: &LatinSquare) -> Result<()> {
    let (listed, listing) = timed(|| Enumeration::with(square, Method::AllTrades, Kernel::best()));
    let listed = listed?;
    listed.check_trades()?;
    let estimates = Checkout::find()?.results().sheet("order-8/estimates.csv")?;
    let orbits =
        estimates.rows_of(group).only::<f64>("estimate")? / listed.count_symmetries() as f64;
    let by_trades = Kernel::available().map(|kernel| (kernel, Method::AllTrades));
    let mut first = None;
    for (kernel, method) in by_trades.chain([(Kernel::best(), Method::Witnesses)]) {
        let mut enumeration = Enumeration::unprepared(square, method, kernel)?;
        let mut listing_time = 0.0;
        if method == Method::AllTrades {
            let trades = listed.all_trades().context("the method lists them")?;
            ensure!(enumeration.adopt_trades(trades.to_vec()), "the small trades differ");
            listing_time = listing.cpu;
        }
        let units = (0..UNITS).map(|i| enumeration.count_units() * (2 * i + 1) / (2 * UNITS));
        let sample = Sample::of(&enumeration, units, usize::MAX)?;
        let sampled = sample.orbits as f64;
        let each =
            [listing_time / orbits, sample.search_time / sampled, sample.strength_time / sampled];
        let times = each.into_iter().chain([each.iter().sum()]);
        let names =
            [group.into(), kernel.to_string(), format!("{method:?}"), grouped(sample.orbits)];
        sheet.push(names.into_iter().chain(times.map(|time| format!("{:.2}", 1e6 * time))));
        let found = (sample.hashes, sample.strengths);
        ensure!(*first.get_or_insert(found.clone()) == found, "{group}: the samples differ");
    }
    Ok(())
}
