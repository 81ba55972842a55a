//! The census of order 7: whole symmetric squares, and a sample of a square with no symmetry.

use anyhow::{Context, Result, ensure};
use ls_census::{Census, Label};
use ls_core::{Budget, Kernel};
use ls_critical::{Enumeration, Method};
use xtask_front::checkout::Checkout;
use xtask_front::sheet::{Sheet, grouped};

use super::measure::{on_threads, say_peak_memory, seconds, timed};
use super::report::Report;
use super::sample::Sample;

/// A square with no symmetry.
const PLAIN: &str = "7.4";
/// The sample is runs of neighbouring units, as in a census.
const RUNS: usize = 8;
const RUN_LENGTH: usize = 64;
/// The witness method gets one unit in this many.
const THINNING: usize = 8;

pub fn run(report: &mut Report) -> Result<()> {
    on_threads(1, || phases(report))??;
    say_peak_memory();
    Ok(())
}

pub fn whole_squares(report: &mut Report) -> Result<()> {
    let stored = Checkout::find()?.results().read("order-7/census.csv")?;
    let mut sheet = Sheet::new(["square", "orbits", "method", "CPU s", "wall s"]);
    for label in ["7.35", "7.2", "7.135"] {
        let square = label.parse::<Label>()?.square();
        for method in [Method::AllTrades, Method::Witnesses] {
            let (table, times) = timed(|| Census::new().method(method).run(&square));
            let table = table?;
            ensure!(stored.contains(&table.csv_rows()), "{label} differs from its stored table");
            let orbits: u64 = table.rows().iter().map(|row| row.main_classes).sum();
            let method = format!("{method:?}");
            sheet.add(&[
                &label,
                &grouped(orbits),
                &method,
                &seconds(times.cpu),
                &seconds(times.wall),
            ]);
        }
    }
    report.table("Whole squares of order 7, on all threads.", &sheet);
    Ok(())
}

fn phases(report: &mut Report) -> Result<()> {
    let square = PLAIN.parse::<Label>()?.square();
    let mut classes = Checkout::find()?.results().sheet("order-7/classes.csv")?;
    classes.rows.retain(|row| row[0] == PLAIN);
    let all_orbits = *classes.column::<f64>("estimated_total")?.first().context("no estimate")?;
    let header = "kernel,method,sampled orbits,trades s,trades,hitting sets,strengths,in all";
    let mut sheet = Sheet::new(header.split(','));
    let mut samples: Vec<Sample> = Vec::new();
    for kernel in Kernel::available() {
        for (method, step) in [(Method::AllTrades, 1), (Method::Witnesses, THINNING)] {
            let (enumeration, listing) = timed(|| {
                let mut enumeration = Enumeration::unprepared(&square, method, kernel)?;
                enumeration.prepare(enumeration.count_units(), &Budget::unlimited())?;
                enumeration.check_trades()?;
                anyhow::Ok(enumeration)
            });
            let enumeration = enumeration?;
            let first = |run| enumeration.count_units() * (2 * run + 1) / (2 * RUNS);
            let units = (0..RUNS).flat_map(|run| (first(run)..).take(RUN_LENGTH).step_by(step));
            let mut sample = Sample::of(&enumeration, units, usize::MAX)?;
            sample.hashes = sample.hashes.into_iter().step_by(THINNING / step).collect();
            let sampled =
                [sample.search_time, sample.strength_time].map(|time| time / sample.orbits as f64);
            let each = [listing.cpu / all_orbits, sampled[0], sampled[1]];
            let mut row = vec![kernel.to_string(), format!("{method:?}"), grouped(sample.orbits)];
            row.push(format!("{:.1}", listing.cpu));
            row.extend(
                each.into_iter()
                    .chain([each.iter().sum()])
                    .map(|time| format!("{:.0}", 1e9 * time)),
            );
            sheet.push(row);
            samples.push(sample);
        }
    }
    ensure!(samples.iter().all(|sample| sample.hashes == samples[0].hashes), "the sets differ");
    ensure!(
        samples.iter().zip(&samples[2..]).all(|(a, b)| a.strengths == b.strengths),
        "the strengths differ"
    );
    report.table(
        format!(
            "{PLAIN}, which has no symmetry, on one thread: CPU ns for each orbit, with the trades \
         spread over the whole square."
        ),
        &sheet,
    );
    Ok(())
}
