//! Where each option has its bit. A plane has side 8 (one word) up to order 8, and side 16 (four
//! words) above.

use ls_core::{Entry, LatinSquare, PartialSquare, Word};

pub(crate) const MAX_ORDER: usize = 16;

/// The words of the largest cube.
pub(crate) const WORDS: usize = 64;

/// The options of a square of order at most 16, as words.
#[derive(Clone, Debug)]
pub(crate) struct Cube {
    order: usize,
    pub words: [u64; WORDS],
}

impl Cube {
    pub fn of_entries(order: usize, entries: impl Iterator<Item = Entry>) -> Self {
        let mut cube = Self { order, words: [0; WORDS] };
        for entry in entries {
            let bit = cube.bit(entry);
            cube.words[bit / 64] |= 1 << (bit % 64);
        }
        cube
    }

    pub fn inside(order: usize) -> Self {
        let mut cube = Self { order, words: [0; WORDS] };
        let per_plane = cube.words_per_plane();
        for bit in (0..order * cube.side()).step_by(cube.side()) {
            cube.words[bit / 64] |= ((1 << order) - 1) << (bit % 64);
        }
        for word in per_plane..order * per_plane {
            cube.words[word] = cube.words[word - per_plane];
        }
        cube
    }

    /// Every option of an empty cell, and the entries.
    pub fn of_partial(partial: &PartialSquare, inside: &Self) -> Self {
        let given = Self::of_entries(partial.order(), partial.entries());
        inside.keeping(&given.shadow(), &given)
    }

    /// These options, but only those of `right` in the cells of the plane `cells`.
    pub fn keeping(&self, cells: &[u64; 4], right: &Self) -> Self {
        let last = self.words_per_plane() - 1;
        let words = std::array::from_fn(|i| self.words[i] & !cells[i & last] | right.words[i]);
        Self { order: self.order, words }
    }

    /// The plane of the cells that have an option.
    fn shadow(&self) -> [u64; 4] {
        let mut cells = [0; 4];
        let last = self.words_per_plane() - 1;
        for (i, word) in self.words[..self.order * (last + 1)].iter().enumerate() {
            cells[i & last] |= word;
        }
        cells
    }

    pub fn remove(&mut self, entry: Entry) {
        let bit = self.bit(entry);
        self.words[bit / 64] &= !(1 << (bit % 64));
    }

    /// Reads a solution of the same order as this cube.
    pub fn decode(&self, solution: &[u64]) -> LatinSquare {
        let n = self.order;
        let side = self.side();
        let mut cells = vec![0; n * n];
        for (index, &word) in solution.iter().enumerate() {
            for bit in Word(word) {
                let bit = 64 * index + usize::from(bit);
                let shift = side.ilog2();
                let row = bit >> shift & (side - 1);
                let col = bit & (side - 1);
                cells[row * n + col] = (bit >> (2 * shift)) as u8;
            }
        }
        LatinSquare::new(n, cells).expect("an exact cover is a Latin square")
    }

    pub fn bit(&self, entry: Entry) -> usize {
        (entry.symbol * self.side() + entry.row) * self.side() + entry.col
    }

    fn side(&self) -> usize {
        if self.order <= 8 { 8 } else { 16 }
    }

    fn words_per_plane(&self) -> usize {
        self.side() * self.side() / 64
    }
}
