//! All that the stored files say of each class, checked against each other.

use anyhow::{Context, Result, ensure};
use ls_census::{Label, Shard};
use ls_symmetry::{Equivalence, Symmetry};
use xtask_front::folder::Folder;
use xtask_front::sheet::Sheet;

use super::evidence::{Evidence, Records};
use super::files::{CENSUS, CONFIRMED, CROSS_CHECKS, ESTIMATES, LARGEST, RECORD, SMALLEST};

pub struct Class {
    pub label: Label,
    pub autotopisms: u64,
    pub autoparatopisms: u64,
    pub estimate: f64,
    pub standard_error: f64,
    pub exact: Option<Exact>,
    pub evidence: Evidence,
    pub smallest: usize,
    /// The largest size that is known.
    pub largest: usize,
}

pub struct Exact {
    /// One for each size that occurs, from the smallest.
    pub rows: Vec<Row>,
    pub sets: u64,
    pub orbits: u64,
}

pub struct Row {
    pub size: usize,
    pub sets: u64,
    pub isotopy_classes: u64,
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
    let records = Records::load(results)?;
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
            exact: exact(&census.rows_of(label)).context(CENSUS)?,
            evidence: records.of(label)?,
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
        class.largest = class.rows().last().map_or(class.largest, |row| row.size);
        classes.push(class);
    }
    Ok(classes)
}

fn exact(rows: &Sheet) -> Result<Option<Exact>> {
    let sets = rows.column::<u64>("critical_sets")?;
    let isotopy_classes = rows.column("isotopy_classes")?;
    let orbits = rows.column::<u64>("main_classes")?;
    let row = |(place, size)| Row {
        size,
        sets: sets[place],
        isotopy_classes: isotopy_classes[place],
        orbits: orbits[place],
    };
    let rows = Vec::from_iter(rows.column("size")?.into_iter().enumerate().map(row));
    Ok((!rows.is_empty()).then(|| Exact {
        sets: sets.iter().sum(),
        orbits: orbits.iter().sum(),
        rows,
    }))
}

impl Class {
    fn check(&self) -> Result<()> {
        let label = self.label;
        let all = self.exact.as_ref().map_or(0, |exact| exact.orbits);
        if let Some((shard, orbits)) = self.evidence.confirmed {
            let fits = orbits <= all && (orbits == all) == (shard == Shard::WHOLE);
            ensure!(fits, "results/{CONFIRMED}: {label} does not fit its table");
        }
        if let Some(runs) = self.evidence.cross_check {
            let fits = runs.orbits <= all
                && self.rows().last().map(|row| row.size) == Some(runs.largest_size);
            ensure!(fits, "results/{CROSS_CHECKS}: {label} does not fit its table");
        }
        let Some(exact) = &self.exact else { return Ok(()) };
        ensure!(
            self.deviation().abs() < 4.0,
            "results/{CENSUS}: {label} is over four standard errors from its estimate"
        );
        let sizes = || exact.rows.iter().map(|row| row.size);
        ensure!(
            sizes().min() == Some(self.smallest) && sizes().max() >= Some(self.largest),
            "results/{CENSUS}: {label} disagrees with the searches"
        );
        Ok(())
    }

    /// The rows of its exact table, if it has one.
    pub fn rows(&self) -> &[Row] {
        self.exact.as_ref().map_or(&[], |exact| &exact.rows)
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
