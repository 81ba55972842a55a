//! A square whose sets of cells fit a word.

use std::ops::Deref;

use ls_simd::Word;

use crate::{CellSet, LatinSquare, MAX_WORD_ORDER, OrderTooLarge, PartialSquare};

/// A Latin square of order at most [`MAX_WORD_ORDER`]. A set of its cells is a [`Word`], in the
/// layout of [`CellSet::as_word`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordSquare {
    square: LatinSquare,
    board: Word,
}

impl WordSquare {
    /// Checks the order, once.
    ///
    /// # Errors
    /// Above order 8.
    pub fn new(square: &LatinSquare) -> Result<Self, OrderTooLarge> {
        OrderTooLarge::check(square.order(), MAX_WORD_ORDER)?;
        let board = square.entries().map(|entry| entry.cell().bit()).collect();
        Ok(Self { square: square.clone(), board })
    }

    /// All its cells.
    pub fn board(&self) -> Word {
        self.board
    }

    /// The cells of the square among these.
    #[inline]
    pub fn cell_set(&self, cells: Word) -> CellSet {
        CellSet::from_word(self.order(), (cells & self.board).0).expect("they lie in the square")
    }

    /// The entries in these cells.
    pub fn entries_in(&self, cells: Word) -> PartialSquare {
        self.restrict(&self.cell_set(cells))
    }
}

impl Deref for WordSquare {
    type Target = LatinSquare;

    fn deref(&self) -> &LatinSquare {
        &self.square
    }
}
