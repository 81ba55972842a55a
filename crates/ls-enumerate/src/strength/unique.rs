//! The proof that a set completes uniquely, where the rules of deduction stop short.

use ls_core::{Kernel, Word, WordSquare};
use ls_solve::WordFinder;

/// The table of recent cores has 2 to this power of slots. At order 7 it answers two cores in
/// three, and one 256 times as large would answer only 4% more.
const SLOT_BITS: u32 = 14;
/// The latest cores, whose subsets need no proof of their own. At order 7, with 128 the strengths
/// take 3% longer.
const LATEST: usize = 256;

/// Asks the solver whether some open cells hold a trade, unless it has shown that lately.
#[derive(Clone, Debug)]
pub(super) struct Prover {
    finder: WordFinder,
    /// Sets of cells that hold no trade, by their hashes. The empty set is one, and fills the rest.
    recent: Vec<Word>,
    latest: [Word; LATEST],
    proofs: usize,
    /// The first trade that was found.
    pub trade: Option<Word>,
}

impl Prover {
    pub fn new(square: &WordSquare, kernel: Kernel) -> Self {
        Self {
            finder: WordFinder::of(square, kernel),
            recent: vec![Word::EMPTY; 1 << SLOT_BITS],
            latest: [Word::EMPTY; LATEST],
            proofs: 0,
            trade: None,
        }
    }

    /// Whether this very core has come lately. If not, it must now be examined.
    #[inline(always)]
    pub fn has_seen(&mut self, core: Word) -> bool {
        std::mem::replace(&mut self.recent[hash(core, SLOT_BITS)], core) == core
    }

    /// Looks for a trade within `core`.
    #[inline(always)]
    pub fn examine(&mut self, core: Word) {
        if self.trade.is_some() {
            return;
        }
        // Cells that hold no trade have no subset that does.
        if self.latest.iter().fold(false, |found, &known| found | core.is_subset(known)) {
            return;
        }
        self.trade = self.finder.trade(!core.0, 0).map(Word);
        self.latest[self.proofs % LATEST] = core;
        self.proofs += 1;
    }
}

/// A multiplicative hash with this many bits.
#[inline(always)]
pub(super) fn hash(cells: Word, bits: u32) -> usize {
    (cells.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize
}
