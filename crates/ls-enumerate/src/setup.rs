//! What every search in one square needs, whatever its method.

use ls_core::{Kernel, Word, WordSquare};
use ls_interchange::small_trades;
use ls_minimal::Symmetries;
use ls_solve::WordFinder;
use ls_symmetry::WordMap;

use crate::units::{self, GUIDE_SIZE, Unit};

#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub square: WordSquare,
    pub finder: WordFinder,
    /// The autoparatopisms, and the same as permutations of the cells.
    pub group: Vec<WordMap>,
    pub symmetries: Symmetries,
    pub autotopisms: usize,
    /// The minimal trades that guide the units and the witness method, from the smallest.
    pub small_trades: Vec<Word>,
    pub units: Vec<Unit>,
}

impl Setup {
    pub fn new(square: WordSquare, kernel: Kernel) -> Self {
        let group = WordMap::group(&square);
        let symmetries = Symmetries::listed(group.iter().map(WordMap::images).collect());
        let small_trades = small_trades(&square, largest_small_trade(square.order()), kernel);
        Self {
            units: units::units(square.order(), square.board(), &small_trades, &symmetries),
            finder: WordFinder::of(&square, kernel),
            autotopisms: group.iter().filter(|map| map.is_isotopism()).count(),
            square,
            group,
            symmetries,
            small_trades,
        }
    }

    /// Whether a list of all trades has only the least word of each orbit, as it must at order 8.
    pub fn lists_orbits_of_trades(&self) -> bool {
        self.square.order() == 8
    }
}

/// Two rows are a trade, so a list up to this size has a trade within every pair of lines. At
/// order 8 that list would take seconds.
pub(crate) fn largest_small_trade(order: usize) -> usize {
    GUIDE_SIZE.max(2 * order.min(7))
}
