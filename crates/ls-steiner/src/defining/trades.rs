//! The trades of a system, as sets of its blocks.

use std::collections::BTreeSet;

use ls_core::anneal::random_stream;
use ls_core::{Budget, GaveUp, Word};
use ls_solve::ExactCover;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use crate::triples::pairs;
use crate::{Triple, TripleSystem, blocks_of};

/// The blocks of a system of order at most 19 are the bits of a word.
const POINTS: usize = 19;

pub(super) struct Trades {
    /// With the points from 0, in the order of the system's own.
    pub blocks: Vec<Triple>,
    /// The number of the block of each pair.
    holders: [[u8; POINTS]; POINTS],
    /// Maps of the blocks that generate the automorphisms.
    pub generators: Vec<Vec<u8>>,
}

impl Trades {
    pub fn new(system: &TripleSystem) -> Self {
        let blocks = blocks_of(&system.square().to_partial()).expect("it is a Steiner square");
        let mut holders = [[0; POINTS]; POINTS];
        for (number, &block) in (0..).zip(&blocks) {
            for [a, b] in pairs(block).map(|pair| pair.map(usize::from)) {
                (holders[a][b], holders[b][a]) = (number, number);
            }
        }
        let on_blocks = |map: &ls_core::Paratopism| {
            let image = |&block: &Triple| map.apply(block.map(usize::from).into());
            blocks.iter().map(image).map(|entry| holders[entry.row][entry.col]).collect()
        };
        let generators = system.symmetry().group().generators().iter().map(on_blocks).collect();
        Self { blocks, holders, generators }
    }

    pub fn all(&self) -> Word {
        Word((1 << self.blocks.len()) - 1)
    }

    /// A trade that avoids `kept`. Another system is an exact cover, by triangles, of the pairs of
    /// the other blocks.
    pub fn avoiding(&self, kept: Word, budget: &Budget) -> Result<Option<Word>, GaveUp> {
        let free = self.all() - kept;
        let mut items = [[0; POINTS]; POINTS];
        let mut later_neighbours = [Word::EMPTY; POINTS];
        let own = Vec::from_iter(free.into_iter().map(|block| self.blocks[usize::from(block)]));
        for (item, [a, b]) in own.iter().copied().flat_map(pairs).enumerate() {
            items[usize::from(a)][usize::from(b)] = item;
            later_neighbours[usize::from(a)].insert(b);
        }
        // The system's own blocks come first, so the first other cover is near to it.
        let mut triangles = own.clone();
        for (a, &neighbours) in (0..).zip(&later_neighbours) {
            for b in neighbours {
                let thirds = (neighbours & later_neighbours[usize::from(b)]).into_iter();
                let holder = self.blocks[usize::from(self.holders[usize::from(a)][usize::from(b)])];
                triangles.extend(thirds.map(|c| [a, b, c]).filter(|&triangle| triangle != holder));
            }
        }
        let items_of = |&triangle: &Triple| {
            pairs(triangle).map(|[a, b]| items[usize::from(a)][usize::from(b)])
        };
        let mut search = ExactCover::new(3 * own.len(), triangles.iter().map(items_of));
        let meter = &mut budget.meter();
        while let Some(cover) = search.next_cover(meter)? {
            let gone = free.into_iter().enumerate().filter(|(option, _)| !cover.contains(option));
            let trade: Word = gone.map(|(_, block)| block).collect();
            if !trade.is_empty() {
                return Ok(Some(trade));
            }
        }
        Ok(None)
    }

    /// A minimal trade within a trade.
    pub fn minimal_within(&self, mut trade: Word, budget: &Budget) -> Result<Word, GaveUp> {
        for block in trade {
            if trade.contains(block) {
                trade = self.avoiding((self.all() - trade).with(block), budget)?.unwrap_or(trade);
            }
        }
        Ok(trade)
    }

    /// The first trade that turns up as the blocks are freed in each of so many random orders, from
    /// the smallest. The small trades are far the likeliest to.
    pub fn sample(&self, orders: u64, budget: &Budget) -> Vec<Word> {
        let first_trade = |number| {
            budget.check().ok()?;
            let mut blocks = Vec::from_iter(self.all());
            blocks.shuffle(&mut random_stream(0, number));
            let mut kept = (0..blocks.len())
                .rev()
                .map(|count| Word::from_iter(blocks[..count].iter().copied()));
            let trade = kept.find_map(|kept| self.avoiding(kept, budget).transpose())?.ok()?;
            self.minimal_within(trade, budget).ok()
        };
        let found: BTreeSet<_> = (0..orders).into_par_iter().filter_map(first_trade).collect();
        let mut trades = Vec::from_iter(found);
        trades.sort_by_key(|trade| trade.len());
        trades
    }
}
