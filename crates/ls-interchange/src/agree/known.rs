//! The trades that a listing has found, of which each task needs those that avoid some cells.

use ls_core::Word;
use ls_hitting::Symmetries;

/// Some orbits of trades.
pub(super) struct KnownOrbits<'a> {
    group: &'a Symmetries,
    /// All trades of the orbits up to some size, by size.
    by_size: Vec<Vec<Word>>,
    /// One trade from each orbit of a larger size.
    large: Vec<Word>,
}

impl<'a> KnownOrbits<'a> {
    /// The orbits of trades with up to `largest_spelt_out` cells are stored whole.
    pub fn new(group: &'a Symmetries, largest_spelt_out: usize) -> Self {
        Self { group, by_size: vec![Vec::new(); largest_spelt_out + 1], large: Vec::new() }
    }

    pub fn add(&mut self, trade: Word) {
        match self.by_size.get_mut(trade.len()) {
            Some(list) => list.extend(self.group.orbit_of(trade.0).into_iter().map(Word)),
            None => self.large.push(trade),
        }
    }

    /// The trades that avoid `cells`, from the smallest. The large ones come in any order, and
    /// maybe more than once.
    pub fn avoiding(&self, cells: Word) -> Vec<Word> {
        let mut trades = Vec::new();
        for list in &self.by_size {
            extend_avoiding(&mut trades, list, cells);
        }
        if self.large.is_empty() {
            return trades;
        }
        for (map, moved) in self.group.images_of(cells.0).enumerate() {
            let start = trades.len();
            extend_avoiding(&mut trades, &self.large, Word(moved));
            if trades.len() > start {
                let inverse = self.group.inverse(map);
                for trade in &mut trades[start..] {
                    trade.0 = inverse.apply(trade.0);
                }
            }
        }
        trades
    }
}

fn extend_avoiding(kept: &mut Vec<Word>, trades: &[Word], cells: Word) {
    for chunk in trades.chunks(4096) {
        let start = kept.len();
        kept.resize(start + chunk.len(), Word::EMPTY);
        let len = keep_avoiding(chunk, cells, &mut kept[start..]);
        kept.truncate(start + len);
    }
}

/// Copies the trades that avoid `cells`, and counts them.
#[inline(always)]
pub(super) fn keep_avoiding(trades: &[Word], cells: Word, kept: &mut [Word]) -> usize {
    let mut len = 0;
    for &trade in trades {
        kept[len] = trade;
        len += usize::from(!trade.meets(cells));
    }
    len
}
