//! Forced entries of a subset of a known square, on rows of bits.

use ls_core::{CellSet, Entry, LatinSquare, Word};

use crate::search::settings::Search;

/// The entries of a square that a subset leaves open.
#[derive(Clone)]
pub(super) struct Forcing {
    open: Vec<Entry>,
    /// For each axis and line, what its open entries have on the next axis, and on the one after.
    lines: [[[Word; 2]; Search::MAX_SIZED_ORDER]; 3],
}

impl Forcing {
    /// What is still open once all forced entries are added to `set`.
    pub fn of(square: &LatinSquare, set: &CellSet) -> Self {
        let open = Vec::from_iter(square.entries().filter(|entry| !set.contains(entry.cell())));
        let mut lines = [[[Word::EMPTY; 2]; Search::MAX_SIZED_ORDER]; 3];
        for &entry in &open {
            for_each_bit(&mut lines, entry, Word::insert);
        }
        let mut forcing = Self { open, lines };
        forcing.settle(None);
        forcing
    }

    pub fn open(&self) -> &[Entry] {
        &self.open
    }

    /// The same, once the set has an open entry too.
    pub fn with(&self, entry: Entry) -> Self {
        let mut next = self.clone();
        next.settle(Some(entry));
        next
    }

    fn settle(&mut self, given: Option<Entry>) {
        let Self { open, lines } = self;
        let mut before = usize::MAX;
        while open.len() < before {
            before = open.len();
            open.retain(|&entry| {
                let at: [usize; 3] = entry.into();
                // The other two lines of the entry have only one open value in common on an axis.
                let is_alone = |axis: usize| {
                    let [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
                    (lines[next][at[next]][1] & lines[last][at[last]][0]).0.is_power_of_two()
                };
                let is_known = Some(entry) == given || (0..3).any(is_alone);
                if is_known {
                    for_each_bit(lines, entry, Word::remove);
                }
                !is_known
            });
        }
    }
}

fn for_each_bit<const N: usize>(
    lines: &mut [[[Word; 2]; N]; 3],
    entry: Entry,
    set: fn(&mut Word, u8),
) {
    let at: [usize; 3] = entry.into();
    for axis in 0..3 {
        for (step, word) in (1..).zip(&mut lines[axis][at[axis]]) {
            set(word, at[(axis + step) % 3] as u8);
        }
    }
}

#[cfg(test)]
mod tests {
    use ls_solve::{Deduction, deduce_all};
    use ls_testing::Samples;

    use super::*;

    #[test]
    fn the_open_entries_are_those_that_the_general_rule_leaves() {
        let mut samples = Samples::new(1);
        for order in (1..=12).chain([32]).flat_map(|order| [order; 6]) {
            let square = samples.square(order);
            let size = samples.number(order * order / 4..=order * order * 2 / 3);
            let mut set = samples.cells(&square, size);
            let mut forcing = Forcing::of(&square, &set);
            if let Some(&entry) = forcing.open().last() {
                set.insert(entry.cell());
                forcing = forcing.with(entry);
            }
            let known = deduce_all(&square.restrict(&set), Deduction::Forced).unwrap();
            let open = known.shape().complement();
            assert!(forcing.open().iter().map(|entry| entry.cell()).eq(open.iter()));
        }
    }
}
