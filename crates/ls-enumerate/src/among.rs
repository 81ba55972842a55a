//! The critical sets that lie among some of a square's cells.

use std::ops::ControlFlow;

use ls_check::{CriticalSet, check};
use ls_core::{Axis, Cell, CellSet, Word};
use ls_minimal::Symmetries;

use crate::{Enumeration, Worker, units};

/// How many of an empty row, an empty column and a missing symbol a set has at least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyLines {
    /// Any one of them.
    One = 1,
    /// Any two of them.
    Two = 2,
    /// All three.
    Three = 3,
}

impl Enumeration {
    /// Visits each critical set that lies among `cells` and has at least `least` entries, once, on
    /// this thread. With a few lines left out, this is quick even at order 7.
    ///
    /// # Panics
    /// If the set belongs to another order.
    pub fn for_each_among<B>(
        &self,
        cells: &CellSet,
        least: usize,
        mut visit: impl FnMut(&CellSet) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        assert_eq!(cells.order(), self.setup.square.order(), "the cells belong to another order");
        let word: Word = cells.iter().map(Cell::bit).collect();
        // No subset completes uniquely if the cells themselves do not.
        if self.setup.finder.trade(word.0, 0).is_some() {
            return ControlFlow::Continue(());
        }
        let identity = Symmetries::default();
        let mut worker = Worker::new(&self.setup, self.all_trades.as_ref(), &identity, least);
        for unit in units::units(cells.order(), word, &self.setup.small_trades, &identity) {
            worker.search_unit(&unit, |orbits| {
                for orbit in orbits.iter().filter(|orbit| orbit.size() >= least) {
                    visit(&orbit.representative())?;
                }
                ControlFlow::Continue(())
            })?;
        }
        ControlFlow::Continue(())
    }

    /// A critical set with such empty lines and at least `least` entries; `None` is a proof that
    /// there is none. Large sets tend to have all three, and then the search takes about a second
    /// at order 7.
    ///
    /// ```
    /// # use ls_enumerate::{EmptyLines, Enumeration};
    /// // The largest critical sets of order 4 have 7 entries.
    /// let klein = Enumeration::new(&"0123/1032/2301/3210".parse()?)?;
    /// assert!(klein.find_with_empty_lines(EmptyLines::Three, 7).is_some());
    /// assert!(klein.find_with_empty_lines(EmptyLines::One, 8).is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find_with_empty_lines(&self, lines: EmptyLines, least: usize) -> Option<CriticalSet> {
        for word in self.cells_outside(lines) {
            // A symmetry maps the sets among these cells to those among a lesser choice.
            if self.setup.group.iter().any(|map| map.apply(word.0) < word.0) {
                continue;
            }
            let cells = self.setup.square.cell_set(word);
            let found = self.for_each_among(&cells, least, |set| ControlFlow::Break(set.clone()));
            if let ControlFlow::Break(set) = found {
                return Some(
                    check(&self.setup.square.restrict(&set)).expect("the search lists only these"),
                );
            }
        }
        None
    }

    /// For each choice of so many lines on different axes, the cells that are in none of them.
    fn cells_outside(&self, lines: EmptyLines) -> Vec<Word> {
        let order = self.setup.square.order();
        // The line with the order's own number stands for none.
        let choices = order + 1;
        let mut words = Vec::new();
        for code in 0..choices.pow(3) {
            let chosen = [code / choices / choices, code / choices % choices, code % choices];
            if chosen.iter().filter(|&&line| line < order).count() != lines as usize {
                continue;
            }
            let mut outside = Word::EMPTY;
            for entry in self.setup.square.entries() {
                if Axis::ALL.iter().all(|&axis| entry.along(axis) != chosen[axis as usize]) {
                    outside.insert(entry.cell().bit());
                }
            }
            words.push(outside);
        }
        words
    }
}
