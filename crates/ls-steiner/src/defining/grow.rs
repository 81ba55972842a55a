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

/// One bit in each of four lanes of 16. Times a set of points, it repeats that set in every lane.
const ALL_LANES: u64 = 0x0001_0001_0001_0001;
const CHANGED_LANE: u64 = 1 << 32;

/// The pairs that no new triangle has taken, as the neighbours of each point. These stand in four
/// lanes, and one of them has only the pairs of changed blocks. That lets one count of bits rate a
/// pair.
#[derive(Clone, Copy, Default)]
struct FreePairs([u64; POINTS]);

impl FreePairs {
    #[inline(always)]
    fn neighbours(&self, point: u8) -> u64 {
        self.0[usize::from(point) % POINTS]
    }

    /// Joins some points to each other, in some lanes.
    #[inline(always)]
    fn add(&mut self, points: Triple, lanes: u64) {
        let all = points.iter().fold(0, |all, point| all | lanes << point);
        for point in points {
            self.0[usize::from(point) % POINTS] |= all ^ lanes << point;
        }
    }

    #[inline(always)]
    fn remove(&mut self, points: Triple) {
        let all = points.iter().fold(0, |all, point| all | ALL_LANES << point);
        for point in points {
            self.0[usize::from(point) % POINTS] &= !all;
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Pair {
    points: [u8; 2],
    /// All points but the third of its own block, in each lane.
    other_thirds: u64,
}

/// A system of order at most 15. The pairs of block k have the numbers 3k, 3k + 1 and 3k + 2.
pub(super) struct Layout {
    pairs: [Pair; PAIRS],
    numbers: [[u8; POINTS]; POINTS],
    blocks: Vec<Triple>,
}

/// A trade in the making.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    /// The blocks that it has, and those that it may still get.
    changed: Word,
    open: Word,
    /// Among the pairs of both kinds of block.
    free: FreePairs,
    /// The numbers of the free pairs of the changed blocks.
    pending: u128,
}

impl Layout {
    pub fn new(blocks: &[Triple]) -> Self {
        let mut layout = Self {
            pairs: [Pair::default(); PAIRS],
            numbers: [[0; POINTS]; POINTS],
            blocks: blocks.to_vec(),
        };
        for (place, &block) in blocks.iter().enumerate() {
            let own_points = block.iter().fold(0, |points, point| points | ALL_LANES << point);
            for (number, points) in (3 * place..).zip(pairs(block)) {
                let [a, b] = points.map(usize::from);
                (layout.numbers[a][b], layout.numbers[b][a]) = (number as u8, number as u8);
                layout.pairs[number] = Pair { points, other_thirds: !own_points };
            }
        }
        layout
    }

    /// The start of the trades that have the `changed` blocks, and maybe some `open` ones; `None`
    /// if a pair of the changed blocks lies in no other triangle.
    pub fn start(&self, changed: Word, open: Word) -> Option<Growth> {
        let mut growth =
            Growth { changed: Word::EMPTY, open, free: FreePairs::default(), pending: 0 };
        for block in changed | open {
            growth.free.add(self.blocks[usize::from(block)], ALL_LANES ^ CHANGED_LANE);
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
        growth.free.add(self.blocks[usize::from(block)], CHANGED_LANE);
        growth.pending |= 0b111 << (3 * block);
    }

    /// The points that make a new triangle with a pair.
    #[inline(always)]
    fn thirds(&self, growth: &Growth, number: u8) -> u16 {
        let Pair { points: [a, b], other_thirds } = self.pairs[usize::from(number) % PAIRS];
        (growth.free.neighbours(a) & growth.free.neighbours(b) & other_thirds) as u16
    }

    /// The pending pair with the least work below it. A triangle counts once more for each of its
    /// other pairs that changes no new block, since it brings no known trade nearer. At order 13
    /// that gave 28% fewer nodes than counting the triangles alone.
    #[inline(always)]
    fn best_pair(&self, growth: &Growth) -> u8 {
        let mut best = u32::MAX;
        for (first, half) in [(0, growth.pending as u64), (64, (growth.pending >> 64) as u64)] {
            for number in Word(half).into_iter().map(|bit| first + bit) {
                let Pair { points: [a, b], other_thirds } = self.pairs[usize::from(number) % PAIRS];
                // The lanes hold all thirds, those with a changed pair at a, and those with one at
                // b.
                let both = (growth.free.neighbours(a) >> 16) & growth.free.neighbours(b);
                let work = (both & other_thirds).count_ones();
                // No triangle or just one is hard to beat.
                if work <= 1 {
                    return number;
                }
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
            }
            next.free.remove([a as u8, b as u8, third]);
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
            growth.free.remove(self.layout.blocks[usize::from(block)]);
        }
    }

    #[inline(always)]
    fn unfixed(&self, blocks: Word) -> Word {
        Word(blocks.0 >> self.fixed)
    }
}
