//! `cargo xtask order-7`: what is known of each of the 147 main classes.

mod classes;
mod estimates;
mod evidence;
mod exact;
mod extremes;
mod files;
mod observations;
mod plot;
mod summary;

use std::path::PathBuf;

use anyhow::{Context, Result};
use ls_census::Label;
use xtask_front::checkout::Checkout;
use xtask_front::folder::Folder;

pub use self::classes::{HasRecord, load};
use self::estimates::estimates;
use self::files::{CENSUS, ESTIMATES};
pub use self::files::{LARGEST, RECORD, SMALLEST};
pub use self::observations::observations;
use crate::audit::Audit;

/// Names the generated paragraph of the README.
const README_BLOCK: &str = "order-7";

#[derive(clap::Subcommand)]
pub enum Job {
    /// Estimate the spectrum of each class
    Estimate,
    /// Prove the size of the smallest critical sets of each class
    Smallest,
    /// Search the classes that have no set of size 25 yet, and all of them for one of size 26
    Largest(extremes::Effort),
    /// Add exact tables: each PARTS is a folder, or a file, with all parts of one class. A
    /// cross-check.json in the folder is noted. With no PARTS, only the summaries are written
    Add { parts: Vec<PathBuf> },
    /// Cross-check stored tables, as `latin cross-check` does from their parts
    CrossCheck {
        #[arg(value_name = "LABEL", required = true)]
        labels: Vec<String>,
    },
}

pub fn run(job: &Job) -> Result<()> {
    let checkout = Checkout::find()?;
    let results = checkout.results();
    match job {
        Job::Estimate => {
            results.write(&[(ESTIMATES.into(), estimates(&Label::of_order(7))?.csv())].into())?;
        }
        Job::Smallest => results.write(&extremes::smallest()?)?,
        Job::Largest(effort) => results.write(&extremes::largest(&results, effort)?)?,
        Job::Add { parts } => results.write(&exact::add(&results, parts)?)?,
        Job::CrossCheck { labels } => {
            let labels: Result<Vec<Label>, _> = labels.iter().map(|label| label.parse()).collect();
            for label in labels? {
                results.write(&exact::cross_check(&results, label)?)?;
            }
        }
    }
    if [ESTIMATES, SMALLEST, LARGEST, CENSUS].iter().all(|file| results.has(file)) {
        let classes = load(&results)?;
        results.write(&summary::files(&classes))?;
        let readme = checkout.readme_with(README_BLOCK, &summary::headline(&classes))?;
        checkout.root().write_one("README.md", &readme)?;
    }
    Ok(())
}

pub fn verify(audit: &mut Audit, checkout: &Checkout) -> Result<()> {
    let steiner =
        Label::of(&ls_steiner::TripleSystem::of_order(7)?.square()).expect("order 7 has labels");
    audit.read(ESTIMATES)?;
    audit.results.expect_rows(ESTIMATES, &estimates(&[steiner])?)?;
    exact::verify(audit, steiner)?;
    extremes::verify(audit)?;
    let classes = load(&audit.results)?;
    audit.expect(&summary::files(&classes), "order-7 add");
    let readme = checkout.readme_with(README_BLOCK, &summary::headline(&classes))?;
    checkout.root().expect("README.md", &readme).context("`cargo xtask order-7 add` regenerates it")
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
    if results.sheet(CENSUS)?.column::<Label>("square")?.contains(&label) {
        exact::recount(results, label)?;
    }
    Ok(())
}
