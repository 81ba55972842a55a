//! `cargo xtask order-8`: the critical sets of the five group tables of that order.

mod estimates;
mod exact;
mod files;
mod page;

use std::path::PathBuf;

use anyhow::Result;
use xtask_front::checkout::Checkout;
use xtask_front::folder::Folder;

use self::files::{COSTS, ESTIMATES};
use crate::audit::Audit;

#[derive(clap::Subcommand)]
pub enum Job {
    /// Estimate the number of critical sets of each group table
    Estimate,
    /// Time a sample of each table whose trades cannot be listed
    Cost,
    /// Add exact tables: each PARTS is a folder, or a file, with all parts of one count. The first
    /// count of a group is of its table, and a later one may be of any square in its main class
    Add { parts: Vec<PathBuf> },
}

pub fn run(job: &Job) -> Result<()> {
    let results = Checkout::find()?.results();
    match job {
        Job::Estimate => results.write(&[(ESTIMATES.into(), estimates::totals()?.csv())].into())?,
        Job::Cost => results.write(&[(COSTS.into(), estimates::costs(&results)?.csv())].into())?,
        Job::Add { parts } => parts.iter().try_for_each(|path| exact::add(&results, path))?,
    }
    if [ESTIMATES, COSTS, files::CENSUS].iter().all(|file| results.has(file)) {
        results.write(&page::files(&results)?)?;
    }
    Ok(())
}

pub fn verify(audit: &mut Audit) -> Result<()> {
    audit.read(ESTIMATES)?;
    audit.read(COSTS)?;
    exact::verify(audit)?;
    audit.expect(&page::files(&audit.results)?, "order-8 add");
    Ok(())
}

/// Computes the estimates and the quickest table afresh.
pub fn recount(results: &Folder) -> Result<()> {
    results.expect(ESTIMATES, &estimates::totals()?.csv())?;
    exact::recount(results, "Z2^3")
}
