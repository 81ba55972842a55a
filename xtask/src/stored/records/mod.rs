//! `cargo xtask records`: the largest critical sets that the searches find, and the smallest in two
//! elementary abelian squares.

mod fixed;
mod page;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ls_construct::{cyclic, elementary};
use ls_core::Budget;
use ls_critical::{Certificate, CriticalSet, Search, check};

use super::seconds;
use crate::audit::Audit;
use crate::checkout::Checkout;
use crate::console::say;
use crate::folder::Folder;

const LARGEST_ORDERS: [usize; 16] = [7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 33];
const SMALLEST_ORDERS: [usize; 2] = [9, 16];

#[derive(clap::Args)]
pub struct Arguments {
    /// Only this order, from 7 to 21 or 33
    #[arg(long, value_name = "N")]
    order: Option<usize>,
    /// The time for each record
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    /// The seed of the searches
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Files of critical sets found elsewhere, as by `latin critical largest`, to keep if better
    #[arg(long, value_name = "FILE")]
    offer: Vec<PathBuf>,
}

#[derive(Clone, Copy)]
enum Record {
    /// Among all squares of this order.
    Largest(usize),
    /// In the elementary abelian square of this order.
    Smallest(usize),
}

impl Record {
    fn all() -> impl Iterator<Item = Self> {
        LARGEST_ORDERS.map(Self::Largest).into_iter().chain(SMALLEST_ORDERS.map(Self::Smallest))
    }

    fn order(self) -> usize {
        let (Self::Largest(order) | Self::Smallest(order)) = self;
        order
    }

    /// The name of its certificate, within `records/`.
    fn name(self) -> String {
        match self {
            Self::Largest(order) => format!("order-{order}.json"),
            Self::Smallest(order) => format!("smallest-elementary-{order}.json"),
        }
    }

    fn file(self) -> String {
        format!("records/{}", self.name())
    }

    fn admits(self, set: &CriticalSet) -> bool {
        match self {
            Self::Largest(order) => set.entries().order() == order,
            Self::Smallest(order) => elementary(order).as_ref() == Ok(set.completion()),
        }
    }

    /// The stored set, as its certificate proves it.
    fn load(self, results: &Folder) -> Result<Option<CriticalSet>> {
        if !results.has(&self.file()) {
            return Ok(None);
        }
        let name = results.name(&self.file());
        let certificate: Certificate =
            serde_json::from_str(&results.read(&self.file())?).with_context(|| name.clone())?;
        let set = certificate.verify().with_context(|| name.clone())?;
        ensure!(self.admits(&set), "{name} holds a set of another order or square");
        Ok(Some(set))
    }

    /// Stores a set if it is better than the one that is there.
    fn offer(self, results: &Folder, set: &CriticalSet) -> Result<()> {
        let beats = |old: CriticalSet| match self {
            Self::Largest(_) => set.size() > old.size(),
            Self::Smallest(_) => set.size() < old.size(),
        };
        if !self.admits(set) || !self.load(results)?.is_none_or(beats) {
            return Ok(());
        }
        let certificate = serde_json::to_string(&set.certificate(&Budget::unlimited())?)?;
        results.write(&[(self.file(), certificate + "\n")].into())
    }

    fn search(self, arguments: &Arguments) -> Result<CriticalSet> {
        let square = match self {
            Self::Largest(order) => cyclic(order)?,
            Self::Smallest(order) => elementary(order)?,
        };
        let search = Search::new(&square).seed(arguments.seed).budget(seconds(arguments.seconds));
        let best = match self {
            Self::Largest(_) => search.vary_square(true).largest()?,
            Self::Smallest(_) => search.smallest()?,
        };
        Ok(best.set().clone())
    }
}

/// The largest stored set of each order.
pub fn load(results: &Folder) -> Result<Vec<CriticalSet>> {
    let stored = |&order| Record::Largest(order).load(results).transpose();
    LARGEST_ORDERS.iter().filter_map(stored).collect()
}

fn read_sets(path: &Path) -> Result<Vec<CriticalSet>> {
    let grids = ls_format::read_str(&std::fs::read_to_string(path)?)?;
    grids.iter().map(|grid| Ok(check(grid.square())?)).collect()
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let is_known = arguments.order.is_none_or(|order| LARGEST_ORDERS.contains(&order));
    ensure!(is_known, "--order takes one of {LARGEST_ORDERS:?}");
    let checkout = Checkout::find()?;
    let results = checkout.results();
    let fixed = match results.has(fixed::FILE) {
        true => fixed::load(&checkout)?,
        false => fixed::search(&checkout)?,
    };
    let mut offered = fixed.clone();
    for path in &arguments.offer {
        offered.extend(read_sets(path).with_context(|| path.display().to_string())?);
    }
    for record in Record::all() {
        for set in &offered {
            record.offer(&results, set)?;
        }
    }
    results.write(&page::files(&checkout, &fixed)?)?;
    let is_wanted = |record: &Record| {
        arguments.seconds > 0 && arguments.order.is_none_or(|order| order == record.order())
    };
    for record in Record::all().filter(is_wanted) {
        let set = record.search(arguments)?;
        say(format!("{}, seed {}: size {}", record.name(), arguments.seed, set.size()));
        record.offer(&results, &set)?;
        results.write(&page::files(&checkout, &fixed)?)?;
    }
    Ok(())
}

pub fn verify(audit: &mut Audit, checkout: &Checkout) -> Result<()> {
    for record in Record::all() {
        audit.read(&record.file())?;
    }
    audit.expect(&page::files(checkout, &fixed::load(checkout)?)?, "records --seconds 0");
    Ok(())
}

/// Repeats the searches within the thesis's squares.
pub fn verify_searches(audit: &mut Audit, checkout: &Checkout) -> Result<()> {
    audit.results.expect(fixed::FILE, &fixed::table(&fixed::search(checkout)?).csv())
}
