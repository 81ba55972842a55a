//! Completing a square of order at most 64, preferring the entries that close intercalates.

use ls_core::{Conjugate, Entry, LatinSquare, Meter, PartialSquare};
use rand::Rng;

use crate::random::below;

#[derive(Clone, Copy)]
pub(super) enum Symmetry {
    None,
    Transpose,
    Total,
}

const NONE: u8 = u8::MAX;
/// Entries are ranked by this many points for each intercalate that they close, plus up to `NOISE`
/// random points: so an entry can pass one that closes one more, but not two more.
const POINTS_PER_INTERCALATE: usize = 16;
const NOISE: usize = 20;
/// A filling gives up after this many dead ends for each row, and leaves its steps to a fresh one.
const DEAD_ENDS_PER_ROW: usize = 20;
/// A new row is the best of this many fillings. More give better rows, and fewer squares.
const TRIES_PER_ROW: usize = 6;

#[derive(Clone)]
pub(super) struct Filler {
    n: usize,
    conjugates: &'static [Conjugate],
    symbols: Vec<u8>,
    /// The row of each symbol in each column.
    rows: Vec<u8>,
    in_row: Vec<u64>,
    in_column: Vec<u64>,
    added: Vec<Entry>,
}

impl Filler {
    pub fn new(start: &PartialSquare, symmetry: Symmetry) -> Self {
        let n = start.order();
        let conjugates: &[_] = match symmetry {
            Symmetry::None => &[Conjugate::Rcs],
            Symmetry::Transpose => &[Conjugate::Rcs, Conjugate::Crs],
            Symmetry::Total => &Conjugate::ALL,
        };
        let table = vec![NONE; n * n];
        let masks = vec![0; n];
        let mut filler = Self {
            n,
            conjugates,
            symbols: table.clone(),
            rows: table,
            in_row: masks.clone(),
            in_column: masks,
            added: Vec::new(),
        };
        for entry in start.entries() {
            _ = filler.add(entry);
        }
        filler
    }

    fn free(&self, row: usize, col: usize) -> u64 {
        u64::MAX >> (64 - self.n) & !(self.in_row[row] | self.in_column[col])
    }

    fn flip(&mut self, Entry { row, col, symbol }: Entry, present: bool) {
        self.symbols[row * self.n + col] = if present { symbol as u8 } else { NONE };
        self.rows[col * self.n + symbol] = if present { row as u8 } else { NONE };
        self.in_row[row] ^= 1 << symbol;
        self.in_column[col] ^= 1 << symbol;
    }

    /// Adds an entry and its images, as far as they fit.
    fn add(&mut self, entry: Entry) -> bool {
        for conjugate in self.conjugates {
            let image = conjugate.apply(entry);
            let held = self.symbols[image.row * self.n + image.col];
            let is_new = held == NONE && self.free(image.row, image.col) >> image.symbol & 1 == 1;
            if is_new {
                self.flip(image, true);
                self.added.push(image);
            } else if usize::from(held) != image.symbol {
                return false;
            }
        }
        true
    }

    fn undo_down_to(&mut self, size: usize) {
        for entry in self.added.split_off(size) {
            self.flip(entry, false);
        }
    }

    /// The intercalates that an entry would close.
    fn gain(&self, Entry { row, col, symbol }: Entry) -> usize {
        let closes = |other: &usize| {
            let opposite = usize::from(self.rows[other * self.n + symbol]);
            let beside = self.symbols[row * self.n + other];
            opposite < self.n && beside != NONE && self.symbols[opposite * self.n + col] == beside
        };
        (0..self.n).filter(closes).count()
    }

    /// The gains of the entries that were added after the first `size`.
    fn gain_after(&self, size: usize) -> usize {
        self.added[size..].iter().map(|&entry| self.gain(entry)).sum()
    }

    /// Fills the empty cells of some rows, giving up after `dead_ends` of them.
    fn fill(
        &mut self,
        rows: &std::ops::Range<usize>,
        dead_ends: &mut usize,
        rng: &mut impl Rng,
        meter: &mut Meter,
    ) -> bool {
        let cells =
            (rows.start * self.n..rows.end * self.n).filter(|&cell| self.symbols[cell] == NONE);
        let tightest = cells
            .map(|cell| (cell / self.n, cell % self.n))
            .min_by_key(|&(r, c)| self.free(r, c).count_ones());
        let Some((row, col)) = tightest else { return true };
        let entries = (0..self.n)
            .filter(|symbol| self.free(row, col) >> symbol & 1 == 1)
            .map(|s| Entry::new(row, col, s));
        let rank = |entry| (POINTS_PER_INTERCALATE * self.gain(entry) + below(NOISE, rng), entry);
        let mut ranked: Vec<_> = entries.map(rank).collect();
        ranked.sort_unstable();
        let size = self.added.len();
        while let Some((_, entry)) = ranked.pop().filter(|_| *dead_ends > 0 && meter.tick().is_ok())
        {
            if self.add(entry) && self.fill(rows, dead_ends, rng, meter) {
                return true;
            }
            self.undo_down_to(size);
        }
        *dead_ends = dead_ends.saturating_sub(1);
        false
    }

    fn square(&self) -> Option<LatinSquare> {
        LatinSquare::new(self.n, self.symbols.clone()).ok()
    }

    pub fn complete(mut self, rng: &mut impl Rng, meter: &mut Meter) -> Option<LatinSquare> {
        self.fill(&(0..self.n), &mut (DEAD_ENDS_PER_ROW * self.n), rng, meter)
            .then(|| self.square())?
    }

    /// McKay's suggestion. Any Latin rectangle can be extended, so no row is taken back.
    pub fn row_by_row(mut self, rng: &mut impl Rng, meter: &mut Meter) -> Option<LatinSquare> {
        for row in 1..self.n {
            let mut attempts = Vec::new();
            for _ in 0..TRIES_PER_ROW {
                let mut next = self.clone();
                if next.fill(&(row..row + 1), &mut (DEAD_ENDS_PER_ROW * self.n), rng, meter) {
                    attempts.push(next);
                }
            }
            let size = self.added.len();
            self = attempts.into_iter().max_by_key(|next| next.gain_after(size))?;
        }
        self.square()
    }
}
