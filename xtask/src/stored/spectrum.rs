//! `cargo xtask spectrum`: a critical set of every size that is known to occur, up to order 10.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use ls_census::Label;
use ls_construct::{dyadic_critical, gap_critical, quarter_critical, triangle_critical};
use ls_critical::bounds::scs_upper_bound;
use ls_critical::{CriticalSet, Search, check};

use super::{critical, order7, records, steps};
use crate::audit::Audit;
use crate::checkout::Checkout;
use crate::console::say;
use crate::folder::{Files, Folder};
use crate::sheet::Sheet;

const FILE: &str = "spectrum.csv";
const LARGEST_ORDER: usize = 10;
const STEPS_PER_TRY: u64 = 1_000_000;

/// A set for each order and size.
pub type Spectrum = BTreeMap<(usize, usize), CriticalSet>;

#[derive(clap::Args)]
pub struct Arguments {
    /// The searches for each size that is still missing
    #[arg(long, default_value_t = 6)]
    tries: u64,
}

pub fn load(results: &Folder) -> Result<Spectrum> {
    let lines = results.sheet(FILE)?.column::<String>("set")?;
    let sets = lines
        .iter()
        .zip(2..)
        .map(|(line, number)| critical(line, format!("{}, line {number}", results.name(FILE))));
    sets.map(|set| set.map(|set| (key(&set), set))).collect()
}

fn key(set: &CriticalSet) -> (usize, usize) {
    (set.entries().order(), set.size())
}

fn files(spectrum: &Spectrum) -> Files {
    let mut sheet = Sheet::new(["order", "size", "set"]);
    for ((order, size), set) in spectrum.iter() {
        sheet.add(&[order, size, set.entries()]);
    }
    [(FILE.into(), sheet.csv())].into()
}

/// The sizes from ⌊n²/4⌋ to the largest that is stored, which have no set.
fn gaps(spectrum: &Spectrum) -> Vec<(usize, usize)> {
    let sizes = |order| {
        let largest = spectrum.range(..(order + 1, 0)).next_back().map_or(0, |(key, _)| key.1);
        (scs_upper_bound(order)..=largest).map(move |size| (order, size))
    };
    (1..=LARGEST_ORDER).flat_map(sizes).filter(|key| !spectrum.contains_key(key)).collect()
}

/// The sets that need no search: the examples of the census, the constructions and the records.
fn known_sets(results: &Folder) -> Result<Vec<CriticalSet>> {
    let mut sets = Vec::new();
    let labels: Vec<_> = (1..=6).flat_map(Label::of_order).collect();
    for table in crate::census::compute(&labels, ls_core::Kernel::best())? {
        for row in table.rows() {
            sets.push(check(&row.example)?);
        }
    }
    for n in 7..=LARGEST_ORDER {
        let built =
            [quarter_critical(n), gap_critical(n), triangle_critical(n), dyadic_critical(n)];
        for set in built.into_iter().flatten() {
            sets.push(check(&set)?);
        }
    }
    for line in results.sheet(order7::EXAMPLES)?.column::<String>("example")? {
        sets.push(critical(&line, order7::EXAMPLES)?);
    }
    sets.extend(records::load(results)?);
    Ok(sets)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let results = Checkout::find()?.results();
    let mut spectrum = if results.has(FILE) { load(&results)? } else { Spectrum::new() };
    for set in known_sets(&results)?.into_iter().filter(|set| key(set).0 <= LARGEST_ORDER) {
        spectrum.entry(key(&set)).or_insert(set);
    }
    for seed in 0..arguments.tries {
        for (order, size) in gaps(&spectrum) {
            // From the next set below, or from the next above and then at times within its square.
            let below = spectrum.range(..(order, size)).next_back().filter(|_| seed % 2 == 0);
            let Some((_, start)) = below.or(spectrum.range((order, size)..).next()) else {
                continue;
            };
            let search = Search::starting_from(start)
                .vary_square(seed % 4 != 1)
                .seed(seed)
                .budget(steps(STEPS_PER_TRY));
            spectrum.extend(search.find(size).ok().flatten().map(|set| (key(&set), set)));
        }
    }
    results.write(&files(&spectrum))?;
    say(format!("{} sets; the orders and sizes with none: {:?}", spectrum.len(), gaps(&spectrum)));
    Ok(())
}

pub fn verify(audit: &mut Audit, checkout: &Checkout) -> Result<()> {
    let spectrum = load(&audit.results)?;
    audit.expect(&files(&spectrum), "spectrum");
    let printed = checkout.fixture_sheet("ch4-lcs.csv")?.column::<usize>("lcs")?;
    let reaches = |order: &usize| spectrum.contains_key(&(*order, printed[order - 1]));
    let lacking =
        (1..=LARGEST_ORDER).find(|order| !reaches(order)).map(|order| (order, printed[order - 1]));
    let records = records::load(&audit.results)?;
    let is_left_out = |key: &(usize, usize)| key.0 <= LARGEST_ORDER && !spectrum.contains_key(key);
    let record = records.iter().map(key).find(is_left_out);
    let missing = lacking.or(record).or(gaps(&spectrum).first().copied());
    ensure!(
        missing.is_none(),
        "results/{FILE} has no set of this order and size: {:?}",
        missing.unwrap_or_default()
    );
    Ok(())
}
