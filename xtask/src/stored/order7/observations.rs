//! The observations of the thesis's chapter 8 on order 6, tried on the tables of order 7.

use xtask_front::census::tables::gcd;
use xtask_front::sheet::grouped;

use super::classes::{Class, Row};

pub struct Observation {
    pub statement: &'static str,
    pub holds: bool,
    /// The figures behind the answer.
    pub detail: String,
}

impl Class {
    fn divisor(&self) -> u64 {
        self.rows().iter().map(|row| row.sets).fold(0, gcd)
    }

    /// The ratio of two totals of its table, to the nearest whole number.
    fn ratio(&self, above: fn(&Row) -> u64, below: fn(&Row) -> u64) -> u64 {
        let [above, below] = [above, below].map(|count| self.rows().iter().map(count).sum::<u64>());
        (above + below / 2) / below
    }

    fn isotopy_classes_per_orbit(&self) -> u64 {
        self.ratio(|row| row.isotopy_classes, |row| row.orbits)
    }
}

pub fn observations(classes: &[Class]) -> Vec<Observation> {
    let all = Vec::from_iter(classes);
    let of_each = |statement, classes: &[&Class], test: fn(&Class) -> bool| {
        let count = classes.iter().filter(|class| test(class)).count();
        let detail = format!("true in {count} of {} tables", classes.len());
        Observation { statement, holds: count == classes.len(), detail }
    };
    let mut with_subsquares = all.clone();
    with_subsquares.retain(|class| !class.label.square().subsquares(3).is_empty());
    let rows = || classes.iter().flat_map(Class::rows);
    let is_unique = |statement, size: Option<usize>| {
        let orbits: u64 = rows().filter(|row| Some(row.size) == size).map(|row| row.orbits).sum();
        let detail = format!("size {}: {}", size.unwrap_or(0), grouped(orbits));
        Observation { statement, holds: orbits == 1, detail }
    };
    vec![
        of_each(
            "Sets per isotopy class come near a whole number: that of the autotopisms",
            &all,
            |class| class.ratio(|row| row.sets, |row| row.isotopy_classes) == class.autotopisms,
        ),
        of_each(
            "That number is a multiple of the gcd of the table's counts of sets",
            &all,
            |class| class.autotopisms % class.divisor() == 0,
        ),
        of_each("Isotopy classes per main class come near 2 or 6", &all, |class| {
            [2, 6].contains(&class.isotopy_classes_per_orbit())
        }),
        of_each("They come near the number of autoparatopisms per autotopism", &all, |class| {
            class.isotopy_classes_per_orbit() == class.autoparatopisms / class.autotopisms
        }),
        of_each("The gcd is even", &all, |class| class.divisor() % 2 == 0),
        of_each("With a 3 × 3 subsquare, the gcd is a multiple of 18", &with_subsquares, |class| {
            class.divisor() % 18 == 0
        }),
        is_unique(
            "The smallest sets of the order form one main class",
            rows().map(|row| row.size).min(),
        ),
        is_unique(
            "The largest sets of the order form one main class",
            rows().map(|row| row.size).max(),
        ),
    ]
}
