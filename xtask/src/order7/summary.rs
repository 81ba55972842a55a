//! The table of the classes and the README, from the stored data. Making them also checks the
//! exact tables against the estimates and the searches.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use ls_census::Label;
use ls_symmetry::{Equivalence, Symmetry};

use super::exact::CENSUS;
use super::extremes::{LARGEST, RECORD, SMALLEST};
use super::{ESTIMATES, WALKS};
use crate::folder::{Files, Folder};
use crate::sheet::{Sheet, grouped};

struct Class {
    label: Label,
    groups: [u64; 2],
    estimate: f64,
    standard_error: f64,
    /// The number of sets, and of orbits.
    exact: Option<[u64; 2]>,
    smallest: usize,
    largest: usize,
}

fn classes(results: &Folder) -> Result<Vec<Class>> {
    let (census, mut totals) = (results.sheet(CENSUS)?, results.sheet(ESTIMATES)?);
    totals.rows.retain(|row| row[1] == "all");
    let (estimates, errors) =
        (totals.column::<f64>("estimate")?, totals.column::<f64>("standard_error")?);
    let (smallest, largest) =
        (results.sheet(SMALLEST)?.column("size")?, results.sheet(LARGEST)?.column("size")?);
    let labels = Label::of_order(7);
    ensure!(
        totals.column::<Label>("square")? == labels,
        "results/{ESTIMATES} should have one total for each class"
    );
    ensure!(
        [smallest.len(), largest.len()] == [labels.len(); 2],
        "results/{SMALLEST} or results/{LARGEST} lacks a class"
    );
    let one = |(index, label): (usize, Label)| {
        let mut own = census.clone();
        own.rows.retain(|row| row[0] == label.to_string());
        let sum = |column| {
            Ok::<_, anyhow::Error>(own.column::<u64>(column).context(CENSUS)?.iter().sum())
        };
        let (sizes, exact) =
            (own.column::<usize>("size")?, [sum("critical_sets")?, sum("main_classes")?]);
        let group = |equivalence| {
            u64::try_from(Symmetry::of(&label.square().to_partial(), equivalence).group().order())
        };
        let class = Class {
            label,
            groups: [group(Equivalence::Isotopy)?, group(Equivalence::Paratopy)?],
            estimate: estimates[index],
            standard_error: errors[index],
            exact: (!sizes.is_empty()).then_some(exact),
            smallest: smallest[index],
            largest: sizes.last().copied().unwrap_or(largest[index]),
        };
        if let Some(&first) = sizes.first() {
            ensure!(
                class.deviation().abs() < 4.0,
                "results/{CENSUS}: {label} is over four standard errors from its estimate"
            );
            ensure!(
                first == class.smallest && class.largest >= largest[index],
                "results/{CENSUS}: {label} disagrees with the searches"
            );
        }
        Ok(class)
    };
    labels.into_iter().enumerate().map(one).collect()
}

impl Class {
    fn deviation(&self) -> f64 {
        self.exact.map_or(0.0, |[sets, _]| (sets as f64 - self.estimate) / self.standard_error)
    }

    fn record(&self) -> &'static str {
        match (self.largest >= RECORD, self.exact) {
            (true, _) => "yes",
            (false, Some(_)) => "none (proved)",
            (false, None) => "not found",
        }
    }
}

pub fn files(results: &Folder) -> Result<Files> {
    let classes = classes(results)?;
    let mut table = Sheet::new(
        "square,line,autotopisms,autoparatopisms,intercalates,status,exact_total,estimated_total,standard_error,smallest,largest_known,size_25".split(','),
    );
    let mut exact = Sheet::new([
        "Class",
        "Autoparatopisms",
        "Critical sets",
        "Main classes of them",
        "Sizes",
        "Estimate",
        "Off by, in standard errors",
    ]);
    let mut overview = Sheet::new([
        "Class",
        "Autoparatopisms",
        "Intercalates",
        "Critical sets",
        "Status",
        "Smallest",
        "Size 25",
    ]);
    for class in &classes {
        let Class { label, groups: [autotopisms, symmetries], smallest, largest, .. } = class;
        let (square, status) =
            (label.square(), if class.exact.is_some() { "exact" } else { "estimated" });
        let (estimate, error) =
            (format!("{:.3e}", class.estimate), format!("{:.1e}", class.standard_error));
        let (total, intercalates) = (
            class.exact.map(|[sets, _]| sets.to_string()).unwrap_or_default(),
            square.count_intercalates(),
        );
        table.add(&[
            label,
            &square,
            autotopisms,
            symmetries,
            &intercalates,
            &status,
            &total,
            &estimate,
            &error,
            smallest,
            largest,
            &class.record(),
        ]);
        let estimate = format!("{estimate} ± {error}");
        let shown = class.exact.map_or(estimate.clone(), |[sets, _]| grouped(sets));
        overview.add(&[
            label,
            symmetries,
            &intercalates,
            &shown,
            &status,
            smallest,
            &class.record(),
        ]);
        if let Some([sets, orbits]) = class.exact {
            exact.add(&[
                label,
                symmetries,
                &grouped(sets),
                &grouped(orbits),
                &format!("{smallest} to {largest}"),
                &estimate,
                &format!("{:.1}", class.deviation()),
            ]);
        }
    }
    let all_sets: f64 = classes.iter().map(|class| class.estimate).sum();
    let all_orbits: f64 = classes.iter().map(|class| class.estimate / class.groups[1] as f64).sum();
    let mut by_smallest = BTreeMap::new();
    classes.iter().for_each(|class| *by_smallest.entry(class.smallest).or_insert(0) += 1);
    let by_smallest =
        Vec::from_iter(by_smallest.iter().map(|(size, count)| format!("{size} in {count}")))
            .join(", ");
    let with = |record| {
        Vec::from_iter(
            classes
                .iter()
                .filter(|class| class.record() == record)
                .map(|class| class.label.to_string()),
        )
    };
    let [found, proved, open] = ["yes", "none (proved)", "not found"].map(with);
    let listed = |labels: &[String]| {
        if labels.is_empty() {
            "0".into()
        } else {
            format!("{} ({})", labels.len(), labels.join(", "))
        }
    };
    let most = classes.iter().map(|class| class.largest).max().unwrap_or(0);
    let readme = format!(
        "# Order 7\n\n\
         The 147 main classes are numbered in the order of their canonical lines, as `latin classes 7` prints them.\n\
         **{} have an exact table; the others have only an estimate**, from {} random deletion walks each.\n\
         Together they have about {all_sets:.1e} critical sets, in about {all_orbits:.1e} main classes.\n\n\
         | File | Holds | Status |\n| --- | --- | --- |\n\
         | [`classes.csv`](classes.csv) | Each class's square, groups and totals | Marked in each row |\n\
         | [`census.csv`](census.csv), [`examples.csv`](examples.csv) | The tables, with the columns of orders 3 to 6, and a set for each row | Exact |\n\
         | [`estimates.csv`](estimates.csv) | The spectrum of each class; a size that few walks reach is unreliable or absent | Estimated |\n\
         | [`smallest.csv`](smallest.csv) | A smallest critical set of each class | Proved |\n\
         | [`largest.csv`](largest.csv) | The largest set that the search has of each class | Best found |\n\n\
         ## The extremes\n\n\
         The smallest critical sets have size {by_smallest} of the classes.\n\n\
         **{} classes have a critical set of size {RECORD}**; the thesis found 113. Classes that are proved to have none,\n\
         by their exact table: {}. Classes in which none was found, which proves nothing: {}.\n\
         The largest set known here has size {most}.\n\n\
         ## The exact tables\n\n{}\n{}\n## All classes\n\n{}",
        exact.rows.len(),
        grouped(WALKS),
        found.len(),
        listed(&proved),
        listed(&open),
        exact.markdown(),
        results.sheet(CENSUS)?.markdown(),
        overview.markdown(),
    );
    Ok([("order-7/classes.csv".into(), table.csv()), ("order-7/README.md".into(), readme)].into())
}
