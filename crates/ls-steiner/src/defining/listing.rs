//! All minimal trades of a system of order at most 15.
//!
//! The *head* of a trade is its part among the first few blocks, and its *tail* the rest. The heads
//! are taken in order of size. So when one is searched, every trade with a part of that head is
//! known, and a table with a bit for each tail says at once whether some blocks hold one.

use ls_core::{Budget, GaveUp, Kernel, Word};
use rayon::prelude::*;

use super::grow::{Grower, Growth, Layout};
use super::upset::Upset;
use crate::Triple;

/// Of every 7 blocks, this many are for the heads. That was the quickest at order 13, and at order
/// 15 a table is then 128 kB.
const HEAD_BLOCKS_IN_SEVEN: usize = 3;

struct Listing {
    layout: Layout,
    kernel: Kernel,
    head_blocks: usize,
    tail_blocks: usize,
    /// For each head, the tails of its minimal trades.
    tails: Vec<Vec<Word>>,
}

/// The minimal trades, as sets of the numbers of blocks. The points must be numbered from 0.
pub(super) fn minimal_trades(
    blocks: &[Triple],
    kernel: Kernel,
    budget: &Budget,
) -> Result<Vec<u64>, GaveUp> {
    let head_blocks = blocks.len() * HEAD_BLOCKS_IN_SEVEN / 7;
    let mut listing = Listing {
        layout: Layout::new(blocks),
        kernel,
        head_blocks,
        tail_blocks: blocks.len() - head_blocks,
        tails: vec![Vec::new(); 1 << head_blocks],
    };
    let heads = || (0..1 << head_blocks).map(Word);
    let mut done = 0;
    for size in 0..=head_blocks {
        let level = Vec::from_iter(heads().filter(|head| head.len() == size));
        let search = |&head: &Word| budget.check().map(|()| listing.tails_of(head));
        let found: Vec<_> = level.par_iter().map(search).collect::<Result<_, _>>()?;
        for (head, tails) in level.iter().zip(found) {
            listing.tails[head.0 as usize] = tails;
        }
        done += level.len() as u64;
        budget.report(done, 1 << head_blocks);
    }
    let mut trades = Vec::new();
    for (head, tails) in heads().zip(&listing.tails) {
        trades.extend(tails.iter().map(|tail| tail.0 << head_blocks | head.0));
    }
    Ok(trades)
}

impl Listing {
    fn tails_of(&self, head: Word) -> Vec<Word> {
        let known = self.known_within(head);
        let starts = self.starts(head, &known);
        if starts.is_empty() {
            return Vec::new();
        }
        let known = self.kernel.run(
            #[inline(always)]
            || Upset::above(self.tail_blocks, &known),
        );
        let (layout, kernel, fixed) = (&self.layout, self.kernel, self.head_blocks);
        let mut grower = Grower { layout, kernel, fixed, known, found: Vec::new() };
        for start in &starts {
            grower.grow(start);
        }
        let Grower { known, mut found, .. } = grower;
        found.retain(|&tail| tail.into_iter().all(|block| !known.contains(tail.without(block))));
        found
    }

    /// The tails of the trades whose heads are proper parts of this one.
    fn known_within(&self, head: Word) -> Vec<Word> {
        let mut known = Vec::new();
        let mut part = head.0;
        while part != 0 {
            part = (part - 1) & head.0;
            known.extend(&self.tails[part as usize]);
        }
        known
    }

    fn starts(&self, head: Word, known: &[Word]) -> Vec<Growth> {
        let tail_below = |count: usize| Word(((1 << count) - 1) << self.head_blocks);
        if head.is_empty() {
            // Each block in turn is the last of the trade.
            let last = |count| Word::single((self.head_blocks + count) as u8);
            let start = |count| self.layout.start(last(count), tail_below(count));
            return (0..self.tail_blocks).filter_map(start).collect();
        }
        // The head must not complete a known trade, alone or with one more block.
        if known.contains(&Word::EMPTY) {
            return Vec::new();
        }
        let single = known.iter().filter(|tail| tail.0.is_power_of_two());
        let closed = single.fold(0, |closed, tail| closed | tail.0 << self.head_blocks);
        Vec::from_iter(self.layout.start(head, tail_below(self.tail_blocks) - Word(closed)))
    }
}

#[cfg(test)]
mod tests {
    use ls_minimal::Hypergraph;

    use super::super::trades::Trades;
    use super::*;
    use crate::systems_of_order;

    /// The exact cover is the reference: it must find just these trades, and none that avoids a
    /// minimal hitting set of them.
    #[test]
    fn the_list_is_that_of_the_exact_cover() {
        let budget = &Budget::unlimited();
        let meter = &mut budget.meter();
        let systems = [7, 9, 13].map(|order| systems_of_order(order, budget).unwrap());
        for trades in systems.iter().flatten().map(Trades::new) {
            let listed = minimal_trades(&trades.blocks, Kernel::best(), budget).unwrap();
            for kernel in Kernel::available() {
                assert_eq!(minimal_trades(&trades.blocks, kernel, budget).unwrap(), listed);
            }
            for trade in listed.iter().map(|&trade| Word(trade)) {
                assert_eq!(trades.avoiding(trades.all() - trade, meter), Ok(Some(trade)));
                for block in trade {
                    assert_eq!(
                        trades.avoiding((trades.all() - trade).with(block), meter),
                        Ok(None)
                    );
                }
            }
            let sets = Hypergraph::new(listed).minimal_hitting_sets();
            for &set in sets.iter().step_by(1 + sets.len() / 20_000) {
                assert_eq!(trades.avoiding(Word(set), meter), Ok(None));
            }
        }
    }
}
