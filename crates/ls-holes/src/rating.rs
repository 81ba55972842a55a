//! What the search asks about a set of holes: whether it holds a trade, and which entries are good.

use ls_core::{Budget, GaveUp, Word};

use super::cover::{Cover, Outcome};
use super::flips::Flips;
use super::orbits::{Items, Orbits, PARTS, items_of};
use super::pattern::Pattern;
use super::symmetry::Triple;

/// A harder question than this is not worth its time, and counts against the holes or the entry.
const PATIENCE: u64 = 400;

/// A walk stops after about this many forks for each orbit of entries.
const FORKS_PER_ENTRY: usize = 3;

enum Walker {
    To16(Flips<4>),
    To32(Flips<5>),
    To64(Flips<6>),
}

pub(super) struct Rater {
    walker: Walker,
    cover: Cover,
    /// The entries last loaded, and the other triangles of their graph.
    entries: Vec<Triple>,
    strangers: Vec<Triple>,
    /// For each item that the entries cover, its number in the exact cover.
    numbers: Vec<u16>,
    is_listed: Vec<bool>,
    /// The entries that have been loaded so far, as a measure of work.
    loaded: u64,
}

impl Rater {
    pub fn new(orbits: &Orbits) -> Self {
        let capacity = FORKS_PER_ENTRY * orbits.all.len();
        let walker = match orbits.order {
            ..=16 => Walker::To16(Flips::new(orbits, capacity)),
            17..=32 => Walker::To32(Flips::new(orbits, capacity)),
            _ => Walker::To64(Flips::new(orbits, capacity)),
        };
        Self {
            walker,
            cover: Cover::default(),
            entries: Vec::new(),
            strangers: Vec::new(),
            numbers: vec![0; 3 * orbits.order.pow(2)],
            is_listed: vec![false; orbits.all.len()],
            loaded: 0,
        }
    }

    /// The effort so far, in units of some tens of nanoseconds that are the same on every machine.
    pub fn work(&self) -> u64 {
        let visits = match &self.walker {
            Walker::To16(flips) => flips.visits,
            Walker::To32(flips) => flips.visits,
            Walker::To64(flips) => flips.visits,
        };
        visits + 2 * self.cover.choices + self.loaded / 2
    }

    fn load(&mut self, holes: &Pattern, extra: Option<Triple>) {
        self.entries.clear();
        for &orbit in &holes.chosen {
            self.entries.extend_from_slice(&holes.orbits.get(orbit).entries);
        }
        self.entries.extend(extra);
        self.loaded += self.entries.len() as u64;
        let mut in_row = [0u64; 64];
        let mut in_column = [0u64; 64];
        for &[row, col, symbol] in &self.entries {
            in_row[usize::from(row)] |= 1 << symbol;
            in_column[usize::from(col)] |= 1 << symbol;
        }
        self.strangers.clear();
        for &[row, col, symbol] in &self.entries {
            let others = in_row[usize::from(row)] & in_column[usize::from(col)] & !(1 << symbol);
            self.strangers.extend(Word(others).into_iter().map(|other| [row, col, other]));
        }
    }

    /// Looks for another way to cut the loaded graph into triangles, which keeps none of the
    /// entries after the first `kept`.
    fn rearrange(&mut self, order: usize, kept: usize) -> Outcome {
        let items = self.entries.iter().flat_map(|&entry| items_of(order, entry));
        for (number, item) in (0..).zip(items) {
            self.numbers[item] = number;
        }
        let options = self.entries[..kept].iter().chain(&self.strangers);
        let items = |&entry| Items::new(items_of(order, entry).map(|item| self.numbers[item]));
        self.cover.load(3 * self.entries.len(), options.map(items));
        self.cover.solve(Some(kept as u32), PATIENCE)
    }

    /// Whether the holes are proved to hold no trade.
    pub fn is_trade_free(&mut self, holes: &Pattern) -> bool {
        self.load(holes, None);
        self.rearrange(holes.orbits.order, holes.size) == Outcome::Impossible
    }

    /// Lists most of the orbits of good entries and no others, if the holes have no trade. If they
    /// have one, it mostly returns `None`.
    pub fn list_good(&mut self, holes: &Pattern, good: &mut Vec<u32>) -> Option<()> {
        self.load(holes, None);
        good.clear();
        let Self { walker, entries, strangers, is_listed, .. } = self;
        let orbits = holes.orbits;
        match walker {
            Walker::To16(flips) => {
                list(flips.walk(orbits, entries, strangers)?, orbits, is_listed, good)
            }
            Walker::To32(flips) => {
                list(flips.walk(orbits, entries, strangers)?, orbits, is_listed, good)
            }
            Walker::To64(flips) => {
                list(flips.walk(orbits, entries, strangers)?, orbits, is_listed, good)
            }
        }
        Some(())
    }

    /// Adds the good orbits that are missing from a list, with a search for each.
    pub fn complete_good(
        &mut self,
        holes: &Pattern,
        good: &mut Vec<u32>,
        budget: &Budget,
    ) -> Result<(), GaveUp> {
        let mut is_known = vec![false; holes.orbits.all.len()];
        for &orbit in good.iter() {
            is_known[orbit as usize] = true;
        }
        for (number, orbit) in (0..).zip(&holes.orbits.all) {
            if is_known[number as usize] || !holes.fits(number) {
                continue;
            }
            budget.check()?;
            self.load(holes, Some(orbit.entries[0]));
            if self.rearrange(holes.orbits.order, holes.size) == Outcome::Found {
                good.push(number);
            }
        }
        Ok(())
    }

    /// Good entries that fill the rest of the square, if they are found in so many branchings. The
    /// earlier orbits are tried first.
    pub fn fill(&mut self, holes: &Pattern, good: &[u32], patience: u64) -> Option<Vec<Triple>> {
        let orbits = holes.orbits;
        let mut set = Vec::new();
        for part in 0..PARTS {
            let mut open = 0;
            for item in holes.open_items().filter(|&item| usize::from(orbits.parts[item]) == part) {
                self.numbers[item] = open;
                open += 1;
            }
            let options =
                Vec::from_iter(good.iter().filter(|&&orbit| orbits.part_of(orbit) == part));
            let items = |&&orbit| orbits.get(orbit).items.map(|item| self.numbers[item]);
            self.cover.load(open.into(), options.iter().map(items));
            if self.cover.solve(None, patience) != Outcome::Found {
                return None;
            }
            for &option in &self.cover.chosen {
                set.extend(&orbits.get(*options[option as usize]).entries);
            }
        }
        Some(set)
    }
}

/// Lists the Latin orbits of some entries, once each. `is_listed` is all false before and after.
fn list(
    entries: impl Iterator<Item = Triple>,
    orbits: &Orbits,
    is_listed: &mut [bool],
    good: &mut Vec<u32>,
) {
    for orbit in entries.map(|entry| orbits.number_of(entry)) {
        if !is_listed[orbit as usize] && orbits.get(orbit).is_latin {
            is_listed[orbit as usize] = true;
            good.push(orbit);
        }
    }
    for &orbit in good.iter() {
        is_listed[orbit as usize] = false;
    }
}
