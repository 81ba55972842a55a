//! All that the stored files say of each class, checked against each other.

use anyhow::{Context, Result, ensure};
use ls_census::{Label, Shard};
use ls_symmetry::{Equivalence, Symmetry};

use super::ESTIMATES;
use super::confirmed::{self, CONFIRMED, Confirmation};
use super::exact::CENSUS;
use super::extremes::{LARGEST, RECORD, SMALLEST};
use crate::folder::Folder;
use crate::sheet::Sheet;

pub struct Class {
    pub label: Label,
    pub autotopisms: u64,
    pub autoparatopisms: u64,
    pub estimate: f64,
    pub standard_error: f64,
    pub exact: Option<Exact>,
    pub confirmation: Option<Confirmation>,
    pub smallest: usize,
    /// The largest size that is known.
    pub largest: usize,
}

pub struct Exact {
    /// Each size that occurs, and its number of sets.
    pub spectrum: Vec<(usize, u64)>,
    pub sets: u64,
    pub orbits: u64,
}

/// Whether a class has a critical set of size 25.
#[derive(Clone, Copy, PartialEq)]
pub enum HasRecord {
    Yes,
    No,
    Unknown,
}

pub fn load(results: &Folder) -> Result<Vec<Class>> {
    let census = results.sheet(CENSUS)?;
    let confirmations = confirmed::load(results)?;
    let walked = results.sheet(ESTIMATES)?;
    let mut totals = walked.clone();
    totals.rows.retain(|row| row[1] == "all");
    let estimates = totals.column::<f64>("estimate")?;
    let errors = totals.column::<f64>("standard_error")?;
    let smallest = results.sheet(SMALLEST)?.column("size")?;
    let largest = results.sheet(LARGEST)?.column("size")?;
    let labels = Label::of_order(7);
    ensure!(
        totals.column::<Label>("square")? == labels,
        "results/{ESTIMATES} should have one total for each class"
    );
    ensure!(
        [smallest.len(), largest.len()] == [labels.len(); 2],
        "results/{SMALLEST} or results/{LARGEST} lacks a class"
    );
    let mut classes = Vec::new();
    for (index, label) in labels.into_iter().enumerate() {
        let square = label.square().to_partial();
        let group = |equivalence| u64::try_from(Symmetry::of(&square, equivalence).group().order());
        let mut class = Class {
            label,
            autotopisms: group(Equivalence::Isotopy)?,
            autoparatopisms: group(Equivalence::Paratopy)?,
            estimate: estimates[index],
            standard_error: errors[index],
            exact: exact(&census, label).context(CENSUS)?,
            confirmation: confirmations.get(&label).copied(),
            smallest: smallest[index],
            largest: largest[index],
        };
        // Each size in the estimates is that of a critical set at which some walk ended.
        let own = walked.rows.iter().filter(|row| row[0] == label.to_string());
        ensure!(
            own.filter_map(|row| row[1].parse().ok()).all(|size: usize| size >= class.smallest),
            "results/{SMALLEST}: {label} has a smaller critical set, by results/{ESTIMATES}"
        );
        class.check()?;
        let sizes = class.exact.iter().flat_map(|exact| &exact.spectrum).map(|&(size, _)| size);
        class.largest = sizes.max().unwrap_or(class.largest);
        classes.push(class);
    }
    Ok(classes)
}

/// The number of classes with a critical set of size 25, unless some class is undecided.
pub fn count_with_record(results: &Folder) -> Result<Option<usize>> {
    let answers = Vec::from_iter(load(results)?.iter().map(Class::has_record));
    let count = answers.iter().filter(|&&answer| answer == HasRecord::Yes).count();
    Ok((!answers.contains(&HasRecord::Unknown)).then_some(count))
}

fn exact(census: &Sheet, label: Label) -> Result<Option<Exact>> {
    let mut own = Sheet::new(&census.header);
    own.rows.extend(census.rows.iter().filter(|row| row[0] == label.to_string()).cloned());
    let sets = own.column::<u64>("critical_sets")?;
    let exact = Exact {
        sets: sets.iter().sum(),
        orbits: own.column::<u64>("main_classes")?.iter().sum(),
        spectrum: own.column("size")?.into_iter().zip(sets).collect(),
    };
    Ok((!own.rows.is_empty()).then_some(exact))
}

impl Class {
    fn check(&self) -> Result<()> {
        let label = self.label;
        if let Some(Confirmation { shard, orbits }) = self.confirmation {
            let fits = |exact: &Exact| {
                orbits <= exact.orbits && (orbits == exact.orbits) == (shard == Shard::WHOLE)
            };
            ensure!(
                self.exact.as_ref().is_some_and(fits),
                "results/{CONFIRMED}: {label} does not fit its table"
            );
        }
        let Some(exact) = &self.exact else { return Ok(()) };
        ensure!(
            self.deviation().abs() < 4.0,
            "results/{CENSUS}: {label} is over four standard errors from its estimate"
        );
        let sizes = || exact.spectrum.iter().map(|&(size, _)| size);
        ensure!(
            sizes().min() == Some(self.smallest) && sizes().max() >= Some(self.largest),
            "results/{CENSUS}: {label} disagrees with the searches"
        );
        Ok(())
    }

    /// How far the exact total is from the estimate, in standard errors.
    pub fn deviation(&self) -> f64 {
        let sets = self.exact.as_ref().map_or(self.estimate, |exact| exact.sets as f64);
        (sets - self.estimate) / self.standard_error
    }

    pub fn estimated_orbits(&self) -> f64 {
        self.estimate / self.autoparatopisms as f64
    }

    pub fn has_record(&self) -> HasRecord {
        match self.exact {
            _ if self.largest >= RECORD => HasRecord::Yes,
            Some(_) => HasRecord::No,
            None => HasRecord::Unknown,
        }
    }
}
