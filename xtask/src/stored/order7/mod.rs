//! `cargo xtask order-7`: what is known of each of the 147 main classes.

mod classes;
mod confirmed;
mod exact;
mod extremes;
mod plot;
mod summary;

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use ls_census::Label;
use ls_critical::Estimator;
use rayon::prelude::*;

pub use self::classes::count_with_record;
pub use self::exact::EXAMPLES;
pub use self::extremes::{LARGEST, RECORD, SMALLEST};
use crate::audit::Audit;
use crate::checkout::Checkout;
use crate::console::with_bar;
use crate::folder::Folder;
use crate::sheet::Sheet;

const ESTIMATES: &str = "order-7/estimates.csv";
const WALKS: u64 = 20_000;

#[derive(clap::Subcommand)]
pub enum Job {
    /// Estimate the spectrum of each class
    Estimate,
    /// Prove the size of the smallest critical sets of each class
    Smallest,
    /// Search the classes that have no set of size 25 yet, and all of them for one of size 26
    Largest(extremes::Effort),
    /// Add exact tables: each PARTS is a folder, or a file, with all parts of one class. Two parts
    /// in a folder that are named all-trades.check and witnesses.check must agree, and are noted
    Add { parts: Vec<PathBuf> },
}

pub fn run(job: &Job) -> Result<()> {
    let results = Checkout::find()?.results();
    results.write(&match job {
        Job::Estimate => [(ESTIMATES.into(), estimates(&Label::of_order(7))?.csv())].into(),
        Job::Smallest => extremes::smallest()?,
        Job::Largest(effort) => extremes::largest(&results, effort)?,
        Job::Add { parts } => exact::add(&results, parts)?,
    })?;
    if [ESTIMATES, SMALLEST, LARGEST, exact::CENSUS].iter().all(|file| results.has(file)) {
        results.write(&summary::files(&results)?)?;
    }
    Ok(())
}

/// Does some work for each class, with a bar.
pub fn for_each<T: Send>(
    labels: &[Label],
    work: impl Fn(Label) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let done = AtomicUsize::new(0);
    with_bar("order 7", |progress| {
        let one = |&label: &Label| {
            let result = work(label);
            progress((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / labels.len() as f64);
            result
        };
        labels.par_iter().with_max_len(1).map(one).collect()
    })
}

fn estimates(labels: &[Label]) -> Result<Sheet> {
    // Each class has its own seed, so that the errors are independent.
    let seed = |label: Label| Label::of_order(7).partition_point(|other| *other <= label) as u64;
    let found = for_each(labels, |label| {
        Ok(Estimator::new(&label.square()).walks(WALKS).seed(seed(label)).run()?)
    })?;
    let mut sheet = Sheet::new(["square", "size", "estimate", "standard_error", "walks"]);
    for (label, estimate) in labels.iter().zip(found) {
        let by_size = estimate.sizes.iter().map(|(size, mean)| (size.to_string(), *mean));
        for (size, mean) in by_size.chain([("all".into(), estimate.total)]) {
            sheet.add(&[
                label,
                &size,
                &format!("{:.3e}", mean.estimate),
                &format!("{:.1e}", mean.standard_error),
                &mean.walks,
            ]);
        }
    }
    Ok(sheet)
}

pub fn verify(audit: &mut Audit) -> Result<()> {
    let steiner =
        Label::of(&ls_steiner::TripleSystem::of_order(7)?.square()).expect("order 7 has labels");
    audit.read(ESTIMATES)?;
    audit.results.expect_rows(ESTIMATES, &estimates(&[steiner])?)?;
    exact::verify(audit, steiner)?;
    extremes::verify(audit)?;
    audit.expect(&summary::files(&audit.results)?, "order-7 add");
    Ok(())
}

/// Computes the estimates and the smallest sizes of some classes afresh.
pub fn verify_searches(results: &Folder, labels: &[Label]) -> Result<()> {
    results.expect_rows(ESTIMATES, &estimates(labels)?)?;
    extremes::verify_smallest(results, labels)
}

/// Computes all that is stored of a class afresh, with its exact table if it has one.
pub fn recount(results: &Folder, label: Label) -> Result<()> {
    anyhow::ensure!(label.order() == 7, "{label} is not a class of order 7");
    verify_searches(results, &[label])?;
    if results.sheet(exact::CENSUS)?.column::<Label>("square")?.contains(&label) {
        exact::recount(results, label)?;
    }
    Ok(())
}
