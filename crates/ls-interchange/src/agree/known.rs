//! The trades that a listing has found, of which each task needs those that avoid some cells.

use ls_core::{Kernel, Word};
use ls_minimal::Symmetries;
use ls_simd::{Simd, with_simd};

/// Some orbits of trades.
pub(super) struct KnownOrbits<'a> {
    group: &'a Symmetries,
    /// All trades of the orbits up to some size, by size.
    by_size: Vec<Vec<u64>>,
    /// One trade from each orbit of a larger size.
    large: Vec<u64>,
}

impl<'a> KnownOrbits<'a> {
    /// The orbits of trades with up to `largest_spelt_out` cells are stored whole.
    pub fn new(group: &'a Symmetries, largest_spelt_out: usize) -> Self {
        Self { group, by_size: vec![Vec::new(); largest_spelt_out + 1], large: Vec::new() }
    }

    pub fn add(&mut self, trade: Word) {
        match self.by_size.get_mut(trade.len()) {
            Some(list) => list.extend(self.group.orbit_of(trade.0)),
            None => self.large.push(trade.0),
        }
    }

    /// The trades that avoid `cells`, from the smallest. The large ones come in any order, and
    /// maybe more than once.
    pub fn avoiding(&self, kernel: Kernel, cells: Word) -> Vec<u64> {
        let mut trades = Vec::new();
        for list in &self.by_size {
            extend_avoiding(kernel, &mut trades, list, cells);
        }
        if self.large.is_empty() {
            return trades;
        }
        for (map, moved) in self.group.images_of(cells.0).enumerate() {
            let start = trades.len();
            extend_avoiding(kernel, &mut trades, &self.large, Word(moved));
            if trades.len() > start {
                let inverse = self.group.inverse(map);
                for trade in &mut trades[start..] {
                    *trade = inverse.apply(*trade);
                }
            }
        }
        trades
    }
}

fn extend_avoiding(kernel: Kernel, kept: &mut Vec<u64>, trades: &[u64], cells: Word) {
    const CHUNK: usize = 512;
    let mut buffer = [0; CHUNK];
    for chunk in trades.chunks(CHUNK) {
        let len = with_simd!(kernel, simd => keep_avoiding(simd, chunk, cells, &mut buffer));
        kept.extend_from_slice(&buffer[..len]);
    }
}

/// Copies the trades that avoid `cells`, and counts them. `kept` must have room for all.
#[inline(always)]
pub(super) fn keep_avoiding<S: Simd>(
    simd: S,
    trades: &[u64],
    cells: Word,
    kept: &mut [u64],
) -> usize {
    let (vectors, rest) = trades.as_chunks();
    let mut len = 0;
    for trades in vectors {
        len += simd.keep_disjoint(trades, cells.0, &mut kept[len..]);
    }
    for &trade in rest {
        kept[len] = trade;
        len += usize::from(trade & cells.0 == 0);
    }
    len
}
