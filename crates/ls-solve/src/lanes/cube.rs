//! Where each option has its bit.

use ls_core::{Entry, LatinSquare};

/// The options of a square of order at most 3K. The square is cut into nine *boxes* of K × K cells.
/// The option of symbol 3g + d, in row r and column c of box b, is bit 9d + b of the word
/// `[g][r][c]`. So most tallies combine whole words, with no shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cube<const K: usize>(pub(super) [[[u32; K]; K]; K]);

/// The words of a cell of the first box, each in 32 bits: if it is empty, and then for each
/// symbol.
const OPTIONS: [u128; 16] = {
    let mut options = [0; 16];
    let mut symbol = 0;
    while symbol < 9 {
        options[symbol + 1] = 1 << (symbol / 3 * 32 + symbol % 3 * 9);
        options[0] |= options[symbol + 1];
        symbol += 1;
    }
    options
};

#[inline]
fn all_symbols(order: usize) -> u128 {
    OPTIONS[0] & (2 * OPTIONS[order] - 1)
}

impl<const K: usize> Cube<K> {
    /// The clues, which are given row by row, and every symbol in the other cells.
    #[inline(always)]
    pub fn new(order: usize, clues: &[Option<u8>]) -> Self {
        let symbols = all_symbols(order);
        // In this form the compiler does not branch on the clues, which is six times as fast.
        let mut indices = [0; 81];
        for (index, &clue) in indices.iter_mut().zip(clues) {
            *index = clue.map_or(0, |symbol| symbol + 1);
        }
        let mut words = [[[0; K]; K]; K];
        for (r, c) in (0..K * K).map(|cell| (cell / K, cell % K)) {
            let mut options = 0;
            for in_box in 0..9 {
                let (row, col) = (in_box / 3 * K + r, in_box % 3 * K + c);
                if row < order && col < order {
                    let index = usize::from(indices[row * order + col]) % OPTIONS.len();
                    options |= (OPTIONS[index] & symbols) << in_box;
                }
            }
            for (group, words) in words.iter_mut().enumerate() {
                words[r][c] = (options >> (32 * group)) as u32;
            }
        }
        Self(words)
    }

    /// Strikes out an option.
    #[inline]
    #[must_use]
    pub fn without(mut self, Entry { row, col, symbol }: Entry) -> Self {
        self.0[symbol / 3][row % K][col % K] &= !(1 << (symbol % 3 * 9 + row / K * 3 + col / K));
        self
    }

    /// Gives the cell of a clue every other symbol in its place.
    #[inline]
    pub(super) fn denying(mut self, Entry { row, col, .. }: Entry, order: usize) -> Self {
        let options = all_symbols(order) << (row / K * 3 + col / K);
        for (group, words) in self.0.iter_mut().enumerate() {
            words[row % K][col % K] ^= (options >> (32 * group)) as u32;
        }
        self
    }

    /// Reads a solution, row by row. Only the first n² symbols count.
    #[inline]
    pub fn symbols(&self, order: usize) -> [u8; 81] {
        let mut symbols = [0; 81];
        for (r, c) in (0..K * K).map(|cell| (cell / K, cell % K)) {
            let group = |group: usize| u128::from(self.0[group][r][c]) << (27 * group);
            let mut entries: u128 = (0..K).map(group).sum();
            while entries != 0 {
                let bit = entries.trailing_zeros() as u8;
                let (band, stack) = (usize::from(bit % 9 / 3), usize::from(bit % 3));
                symbols[(band * K + r) * order + stack * K + c] = bit / 9;
                entries &= entries - 1;
            }
        }
        symbols
    }

    /// Reads a solution.
    pub fn square(&self, order: usize) -> LatinSquare {
        let symbols = self.symbols(order)[..order * order].to_vec();
        LatinSquare::new(order, symbols).expect("an exact cover is a Latin square")
    }

    #[inline(always)]
    pub(super) fn words(&self) -> &[u32] {
        self.0.as_flattened().as_flattened()
    }
}
