//! Grows a trade and its mate together, triangle by triangle.
//!
//! The pairs of a changed block must be covered by other triangles. Such a triangle takes two more
//! pairs, so their blocks change too. Once every pair of a changed block is covered, those blocks
//! are a trade. The exact cover would find one trade among given blocks; this visits only the
//! blocks that it changes, and asks at each step whether they hold a known trade.

use ls_core::{Kernel, Word};

use super::upset::Upset;
use crate::Triple;
use crate::triples::pairs;

/// The most points, and the most pairs.
const POINTS: usize = 16;
const PAIRS: usize = 128;

/// Pairs of points, as the neighbours of each.
#[derive(Clone, Copy, Default)]
struct Graph([u16; POINTS]);

impl Graph {
    fn of_pair([a, b]: [u8; 2]) -> Self {
        let mut graph = Self::default();
        (graph.0[usize::from(a)], graph.0[usize::from(b)]) = (1 << b, 1 << a);
        graph
    }

    #[inline(always)]
    fn neighbours(&self, point: u8) -> u16 {
        self.0[usize::from(point) % POINTS]
    }

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|point| self.0[point] | other.0[point]);
    }

    #[inline(always)]
    fn remove(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|point| self.0[point] & !other.0[point]);
    }
}

#[derive(Clone, Copy, Default)]
struct Pair {
    points: [u8; 2],
    /// All points but the third of its own block.
    other_thirds: u16,
}

/// A system of order at most 15. The pairs of block k have the numbers 3k, 3k + 1 and 3k + 2.
pub(super) struct Layout {
    pairs: [Pair; PAIRS],
    numbers: [[u8; POINTS]; POINTS],
    pair_graphs: Vec<Graph>,
    block_graphs: Vec<Graph>,
}

/// A trade in the making.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    /// The blocks that it has, and those that it may still get.
    changed: Word,
    open: Word,
    /// The pairs of both kinds of block that no new triangle has taken.
    free: Graph,
    /// The pairs of the changed blocks, and the numbers of those that are still free.
    changed_pairs: Graph,
    pending: u128,
}

impl Layout {
    pub fn new(blocks: &[Triple]) -> Self {
        let mut layout = Self {
            pairs: [Pair::default(); PAIRS],
            numbers: [[0; POINTS]; POINTS],
            pair_graphs: Vec::new(),
            block_graphs: Vec::new(),
        };
        for &block in blocks {
            let own_points = block.iter().fold(0u16, |points, point| points | 1 << point);
            let mut triangle = Graph::default();
            for points in pairs(block) {
                let number = layout.pair_graphs.len();
                let [a, b] = points.map(usize::from);
                (layout.numbers[a][b], layout.numbers[b][a]) = (number as u8, number as u8);
                layout.pairs[number] = Pair { points, other_thirds: !own_points };
                layout.pair_graphs.push(Graph::of_pair(points));
                triangle.add(&Graph::of_pair(points));
            }
            layout.block_graphs.push(triangle);
        }
        layout
    }

    /// The start of the trades that have the `changed` blocks, and maybe some `open` ones; `None`
    /// if a pair of the changed blocks lies in no other triangle.
    pub fn start(&self, changed: Word, open: Word) -> Option<Growth> {
        let (free, changed_pairs) = Default::default();
        let mut growth = Growth { changed: Word::EMPTY, open, free, changed_pairs, pending: 0 };
        for block in changed | open {
            growth.free.add(&self.block_graphs[usize::from(block)]);
        }
        for block in changed {
            self.change(&mut growth, block);
        }
        (self.thirds(&growth, self.best_pair(&growth)) != 0).then_some(growth)
    }

    #[inline(always)]
    fn change(&self, growth: &mut Growth, block: u8) {
        growth.changed.insert(block);
        growth.open.remove(block);
        growth.changed_pairs.add(&self.block_graphs[usize::from(block)]);
        growth.pending |= 0b111 << (3 * block);
    }

    /// The points that make a new triangle with a pair.
    #[inline(always)]
    fn thirds(&self, growth: &Growth, number: u8) -> u16 {
        let Pair { points: [a, b], other_thirds } = self.pairs[usize::from(number) % PAIRS];
        growth.free.neighbours(a) & growth.free.neighbours(b) & other_thirds
    }

    /// The pending pair with the least work below it. A triangle counts once more for each of its
    /// other pairs that changes no new block, since it brings no known trade nearer. At order 13
    /// that gave 28% fewer nodes than counting the triangles alone.
    #[inline(always)]
    fn best_pair(&self, growth: &Growth) -> u8 {
        let mut best = u32::MAX;
        for (first, half) in [(0, growth.pending as u64), (64, (growth.pending >> 64) as u64)] {
            for number in Word(half).into_iter().map(|bit| first + bit) {
                let thirds = self.thirds(growth, number);
                let [a, b] = self.pairs[usize::from(number) % PAIRS].points;
                let changed_at = |end| (thirds & growth.changed_pairs.neighbours(end)).count_ones();
                let work = thirds.count_ones() + changed_at(a) + changed_at(b);
                best = best.min(work << 8 | u32::from(number));
            }
        }
        best as u8
    }
}

/// The search for the trades that hold no known one.
pub(super) struct Grower<'a> {
    pub layout: &'a Layout,
    pub kernel: Kernel,
    /// The blocks below this number are the same in all trades of the search. The two fields that
    /// follow leave them out.
    pub fixed: usize,
    /// The sets of blocks that hold a known trade.
    pub known: Upset,
    /// The new trades. A later one may lie within an earlier.
    pub found: Vec<Word>,
}

impl Grower<'_> {
    /// The changed blocks must hold no known trade.
    pub fn grow(&mut self, growth: &Growth) {
        self.kernel.run(
            #[inline(always)]
            || self.branch(growth),
        );
    }

    #[inline(always)]
    fn branch(&mut self, growth: &Growth) {
        if growth.pending == 0 {
            let trade = self.unfixed(growth.changed);
            self.known.insert(trade);
            return self.found.push(trade);
        }
        let layout = self.layout;
        let number = layout.best_pair(growth);
        let [a, b] = layout.pairs[usize::from(number)].points.map(usize::from);
        for third in Word(layout.thirds(growth, number).into()) {
            let others = [a, b].map(|end| layout.numbers[end][usize::from(third)]);
            let blocks = others.map(|pair| pair / 3);
            let changed = growth.changed.with(blocks[0]).with(blocks[1]);
            // What holds a known trade is no new minimal one.
            if self.known.contains(self.unfixed(changed)) {
                continue;
            }
            let mut next = *growth;
            if changed != growth.changed {
                for block in changed - growth.changed {
                    layout.change(&mut next, block);
                }
                self.close_completing_blocks(&mut next);
            }
            for pair in [number, others[0], others[1]] {
                next.pending &= !(1 << pair);
                next.free.remove(&layout.pair_graphs[usize::from(pair)]);
            }
            self.grow(&next);
        }
    }

    /// A block that would complete a known trade must stay as it is.
    #[inline(always)]
    fn close_completing_blocks(&self, growth: &mut Growth) {
        let changed = self.unfixed(growth.changed);
        let mut closed = 0;
        for block in self.unfixed(growth.open) {
            closed |= u64::from(self.known.contains(changed.with(block))) << block;
        }
        for block in Word(closed << self.fixed) {
            growth.open.remove(block);
            growth.free.remove(&self.layout.block_graphs[usize::from(block)]);
        }
    }

    #[inline(always)]
    fn unfixed(&self, blocks: Word) -> Word {
        Word(blocks.0 >> self.fixed)
    }
}
