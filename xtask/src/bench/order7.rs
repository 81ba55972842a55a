//! The census of order 7: whole symmetric squares, and samples of squares with no symmetry.

use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use ls_census::{Census, Label, Shard};
use ls_core::{Kernel, LatinSquare};
use ls_critical::{Enumeration, is_critical};
use ls_symmetry::WordMap;

use super::{on_threads, say_peak_memory, seconds, timed};
use crate::checkout::Checkout;
use crate::console::say;
use crate::sheet::{Sheet, grouped};

const SHARDS: u32 = 4000;

pub fn run(whole_cyclic: bool) -> Result<()> {
    let stored = Checkout::find()?.results().read("order-7/census.csv")?;
    let mut sheet = Sheet::new(["square", "orbits", "CPU s", "wall s"]);
    let cyclic = whole_cyclic.then(|| ls_construct::cyclic(7)).transpose()?;
    for square in [ls_steiner::TripleSystem::of_order(7)?.square()].into_iter().chain(cyclic) {
        let (table, times) = timed(|| Census::new().run(&square));
        let table = table?;
        ensure!(
            stored.contains(&table.csv_rows()),
            "{} differs from its stored table",
            table.label()
        );
        let orbits: u64 = table.rows().iter().map(|row| row.main_classes).sum();
        sheet.add(&[&table.label(), &grouped(orbits), &seconds(times.cpu), &seconds(times.wall)]);
    }
    say(format!("Whole squares of order 7, on all threads\n\n{}", sheet.text()));
    let plain: Vec<_> = Label::of_order(7)
        .into_iter()
        .filter(|l| WordMap::group_of(&l.square()).is_some_and(|g| g.len() == 1))
        .collect();
    let mut sheet =
        Sheet::new(["square", "shard", "kernel", "orbits", "CPU s", "µs for each orbit"]);
    for (turn, label) in (0..).zip(plain.iter().step_by(15)) {
        let shard = Shard::new((1234 + 997 * turn) % SHARDS, SHARDS)?;
        let mut parts = Vec::new();
        for kernel in Kernel::available().filter(|&kernel| turn == 0 || kernel == Kernel::best()) {
            let (folder, census) = (tempfile::tempdir()?, Census::new().kernel(kernel));
            let (part, times) = on_threads(1, || {
                timed(|| census.run_shard(&label.square(), shard, &folder.path().join("part")))
            })?;
            let part = part?;
            let each = format!("{:.2}", 1e6 * times.cpu / part.count_orbits() as f64);
            sheet.add(&[
                label,
                &shard,
                &kernel,
                &grouped(part.count_orbits()),
                &seconds(times.cpu),
                &each,
            ]);
            parts.push(part);
        }
        ensure!(parts.iter().all(|part| *part == parts[0]), "the kernels disagree on {label}");
        spot_check(&label.square(), shard)?;
    }
    say(format!(
        "Shards of squares with no symmetry, on one thread, start-up included\n\n{}",
        sheet.text()
    ));
    say_peak_memory();
    balance(*plain.first().context("some square has no symmetry")?)
}

/// Tests some of a shard's sets with the general solver.
fn spot_check(square: &LatinSquare, shard: Shard) -> Result<()> {
    let enumeration = Enumeration::new(square)?;
    let (mut worker, mut seen) = (enumeration.worker(), 0);
    let wrong = shard.units(enumeration.count_units()).into_iter().take(4).try_for_each(|unit| {
        worker.search(unit, |orbit| {
            seen += 1;
            let holds = seen % 200 != 0 || is_critical(&square.restrict(&orbit.representative()));
            if holds { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    });
    ensure!(wrong.is_continue(), "a set of {square} is not critical");
    Ok(())
}

/// Estimates each of 100 shards from the first few of its units, which are a random sample.
fn balance(label: Label) -> Result<()> {
    use rayon::prelude::*;
    const SAMPLE: usize = 6;
    let enumeration = Enumeration::new(&label.square())?;
    let estimate = |index: u32| {
        let (units, mut worker, mut orbits) =
            (Shard::new(index, 100)?.units(enumeration.count_units()), enumeration.worker(), 0u64);
        units.iter().take(SAMPLE).for_each(|&unit| {
            _ = worker.search(unit, |_| {
                orbits += 1;
                ControlFlow::<()>::Continue(())
            })
        });
        Ok(orbits as f64 * units.len() as f64 / SAMPLE as f64)
    };
    let shards = (0..100).into_par_iter().map(estimate).collect::<Result<Vec<f64>>>()?;
    let mean = shards.iter().sum::<f64>() / 100.0;
    let deviation =
        (shards.iter().map(|shard| (shard / mean - 1.0).powi(2)).sum::<f64>() / 99.0).sqrt();
    let (largest, units) =
        (shards.iter().fold(0.0, |a: f64, &b| a.max(b)) / mean, enumeration.count_units() / 100);
    say(format!(
        "{label} in 100 shards of {units} units, each estimated from {SAMPLE}: the largest is {largest:.2} times the mean.\n\
         Most of that is the sample's noise: whole shards should have a standard deviation of {:.1}% of the mean.\n",
        100.0 * deviation * (SAMPLE as f64 / units as f64).sqrt()
    ));
    Ok(())
}
