//! The strengths of hundreds of subsets of one small square at once, one set to each bit of a
//! vector.
//!
//! The completion is known, so only the *wrong* options matter. One clashes with three entries of
//! the square, and is live while all three cells are open. Within a line, the wrong options are
//! the arcs of a digraph on the line's cells, and Hall sets strike out those on no cycle.
#![allow(clippy::needless_range_loop, reason = "iterators would hide the loops from inlining")]

use std::ops::{BitAnd, BitOr, Not};

use ls_core::{Axis, Cell, Kernel, LatinSquare};

use super::StrengthCounts;
use crate::vector::with_kernel;

const WORDS: usize = 8;
const BATCH: usize = 64 * WORDS;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(align(64))]
struct Lanes([u64; WORDS]);

const NONE: Lanes = Lanes([0; WORDS]);

macro_rules! lane_by_lane {
    ($name:ident, $method:ident) => {
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for i in 0..WORDS {
                    self.0[i] = self.0[i].$method(other.0[i]);
                }
                self
            }
        }
    };
}
lane_by_lane!(BitAnd, bitand);
lane_by_lane!(BitOr, bitor);

impl Not for Lanes {
    type Output = Self;

    #[inline(always)]
    fn not(mut self) -> Self {
        for i in 0..WORDS {
            self.0[i] = !self.0[i];
        }
        self
    }
}

impl Lanes {
    #[inline(always)]
    fn any(self) -> bool {
        let mut any = 0;
        for i in 0..WORDS {
            any |= self.0[i];
        }
        any != 0
    }

    #[inline(always)]
    fn has(&self, lane: usize) -> bool {
        self.0[lane % WORDS] >> (lane / WORDS) & 1 == 1
    }
}

/// For each cell, the sets in which it is still open.
type Open = [Lanes; 64];

/// Counts the strengths of many subsets of one square of order at most 8, by size. It gives what
/// [`Strength::within`](super::Strength::within) does, thousands of times faster.
#[derive(Clone, Debug)]
pub struct StrengthMeter {
    kernel: Kernel,
    order: usize,
    board: u64,
    cells: Vec<u8>,
    /// For each cell and each of its three items in turn, the pairs of other cells that the
    /// item's wrong options clash with.
    rivals: Vec<[u8; 2]>,
    /// The three cells of each wrong option, its own first.
    options: Vec<[u8; 3]>,
    /// For each axis and line, the option behind each arc.
    arcs: [Vec<[[u16; 8]; 8]>; 3],
    /// The sets that wait for a full batch, and those that proved not to be strong.
    waiting: Vec<u64>,
    weak: Vec<u64>,
    counts: Vec<StrengthCounts>,
}

impl StrengthMeter {
    /// Prepares for the subsets of `square`; `None` above order 8.
    pub fn new(square: &LatinSquare, kernel: Kernel) -> Option<Self> {
        let (order, board) = (square.order(), square.all_cells().as_word()?);
        let bit = |cell: Cell| (8 * cell.row + cell.col) as u8;
        let mut options = Vec::new();
        let mut arcs = [(); 3].map(|()| vec![[[0; 8]; 8]; order]);
        for here in square.entries() {
            for in_row in square.entries().filter(|e| e.row == here.row && *e != here) {
                let in_column =
                    square.entries().find(|e| e.col == here.col && e.symbol == in_row.symbol)?;
                let number = options.len() as u16;
                arcs[Axis::Row as usize][here.row][here.col][in_row.col] = number;
                arcs[Axis::Column as usize][here.col][here.row][in_column.row] = number;
                arcs[Axis::Symbol as usize][in_row.symbol][in_row.row][in_column.row] = number;
                options.push([here, in_row, in_column].map(|entry| bit(entry.cell())));
            }
        }
        let cells: Vec<_> = crate::vector::bits(board).collect();
        let mut rivals = Vec::new();
        for (&cell, role) in cells.iter().flat_map(|cell| [0, 1, 2].map(|role| (cell, role))) {
            let wrong = options.iter().filter(|option| option[role] == cell);
            rivals.extend(wrong.map(|option| [option[(role + 1) % 3], option[(role + 2) % 3]]));
        }
        let (waiting, weak, counts) = (Vec::new(), Vec::new(), vec![StrengthCounts::default(); 65]);
        Some(Self { kernel, order, board, cells, rivals, options, arcs, waiting, weak, counts })
    }

    /// Adds a set, in the layout of [`CellSet::as_word`](ls_core::CellSet::as_word).
    #[inline]
    pub fn add(&mut self, set: u64) {
        self.waiting.push(set & self.board);
        if self.waiting.len() == BATCH {
            self.classify(BATCH);
        }
    }

    /// The counts for each size from 0 to 64, of the sets added since the last call.
    pub fn take_counts(&mut self) -> Vec<StrengthCounts> {
        self.classify(1);
        std::mem::replace(&mut self.counts, vec![StrengthCounts::default(); 65])
    }

    /// Classifies all waiting sets, and the weak ones while there are at least `enough`.
    fn classify(&mut self, enough: usize) {
        with_kernel(
            self.kernel,
            #[inline(always)]
            || {
                self.classify_waiting();
                while self.weak.len() >= enough {
                    self.classify_weak();
                }
            },
        );
    }

    #[inline(always)]
    fn classify_waiting(&mut self) {
        let mut open = slice(&self.waiting, self.board);
        self.force_all(&mut open);
        let stalled = self.any_open(&open);
        let (mut strong, mut weak) = ([0; 65], self.weak.len());
        self.weak.resize(weak + BATCH, 0);
        for (lane, &set) in self.waiting.iter().enumerate() {
            self.weak[weak] = set;
            weak += usize::from(stalled.has(lane));
            strong[set.count_ones() as usize] += u64::from(!stalled.has(lane));
        }
        self.weak.truncate(weak);
        self.waiting.clear();
        for (counts, sets) in self.counts.iter_mut().zip(strong) {
            *counts += [sets, sets, 0, 0, sets, 0].into();
        }
    }

    #[inline(always)]
    fn classify_weak(&mut self) {
        let sets = self.weak.split_off(self.weak.len().saturating_sub(BATCH));
        let mut open = slice(&sets, self.board);
        let forced = self.force_all(&mut open);
        let semi_forced = forced | self.semi_force_all(&mut open, &[&[0, 1], &[0, 2], &[1, 2]]);
        let near_strong = !self.any_open(&open);
        let jointly_forced = semi_forced | self.semi_force_all(&mut open, &[&[0, 1, 2]]);
        let columns =
            [near_strong, NONE, !forced, !semi_forced, !self.any_open(&open), !jointly_forced];
        for (lane, set) in sets.iter().enumerate() {
            self.counts[set.count_ones() as usize] +=
                columns.map(|c| u64::from(c.has(lane))).into();
        }
    }

    #[inline(always)]
    fn any_open(&self, open: &Open) -> Lanes {
        let mut any = NONE;
        for &cell in &self.cells {
            any = any | open[usize::from(cell % 64)];
        }
        any
    }

    /// Closes forced cells until none is left, and returns the sets that gained any.
    #[inline(always)]
    fn force_all(&self, open: &mut Open) -> Lanes {
        let per_item = self.order - 1;
        let mut gained = NONE;
        loop {
            let mut changed = NONE;
            for (index, &cell) in self.cells.iter().enumerate() {
                let before = open[usize::from(cell % 64)];
                let mut after = before;
                for item in 3 * index..3 * index + 3 {
                    let mut contested = NONE;
                    for &[a, b] in &self.rivals[item * per_item..][..per_item] {
                        contested =
                            contested | open[usize::from(a % 64)] & open[usize::from(b % 64)];
                    }
                    after = after & contested;
                }
                open[usize::from(cell % 64)] = after;
                changed = changed | before & !after;
            }
            if !changed.any() {
                return gained;
            }
            gained = gained | changed;
        }
    }

    /// The same for semi-forced cells, where each reduction lists the axes that it uses together.
    #[inline(always)]
    fn semi_force_all(&self, open: &mut Open, reductions: &[&[usize]]) -> Lanes {
        let mut live = vec![NONE; self.options.len()];
        let (mut gained, mut idle) = (NONE, 0);
        for axes in reductions.iter().cycle() {
            for (live, cells) in live.iter_mut().zip(&self.options) {
                let [a, b, c] = [cells[0] % 64, cells[1] % 64, cells[2] % 64];
                *live = open[usize::from(a)] & open[usize::from(b)] & open[usize::from(c)];
            }
            self.reduce(&mut live, axes);
            // With two axes reduced, a single of any kind leaves its cell no wrong option.
            let mut changed = NONE;
            for (index, &cell) in self.cells.iter().enumerate() {
                let mut contested = NONE;
                for &option in &live[index * (self.order - 1)..][..self.order - 1] {
                    contested = contested | option;
                }
                changed = changed | open[usize::from(cell % 64)] & !contested;
                open[usize::from(cell % 64)] = contested;
            }
            gained = gained | changed;
            idle = if changed.any() { 0 } else { idle + 1 };
            if idle == reductions.len() {
                break;
            }
            self.force_all(open);
        }
        gained
    }

    #[inline(always)]
    fn reduce(&self, live: &mut [Lanes], axes: &[usize]) {
        let n = self.order.min(8);
        let mut reaches = [[NONE; 8]; 8];
        let mut settled = 0;
        for &axis in axes.iter().cycle() {
            let mut changed = NONE;
            for arcs in &self.arcs[axis] {
                for i in 0..n {
                    for j in 0..n {
                        reaches[i][j] = if i == j { NONE } else { live[usize::from(arcs[i][j])] };
                    }
                }
                for via in 0..n {
                    for i in 0..n {
                        if i != via {
                            let first = reaches[i][via];
                            for j in 0..n {
                                reaches[i][j] = reaches[i][j] | first & reaches[via][j];
                            }
                        }
                    }
                }
                for i in 0..n {
                    for j in 0..n {
                        if i != j {
                            let arc = &mut live[usize::from(arcs[i][j])];
                            changed = changed | *arc & !reaches[j][i];
                            *arc = *arc & reaches[j][i];
                        }
                    }
                }
            }
            settled = if changed.any() { 1 } else { settled + 1 };
            if settled == axes.len() {
                break;
            }
        }
    }
}

/// Transposes the sets' complements, as `WORDS` bit matrices side by side. Spare lanes are full.
#[inline(always)]
fn slice(sets: &[u64], board: u64) -> Open {
    let mut open = [NONE; 64];
    for (lane, set) in sets.iter().enumerate() {
        open[lane / WORDS % 64].0[lane % WORDS] = board & !set;
    }
    let mut mask = u64::from(u32::MAX);
    for width in [32, 16, 8, 4, 2, 1] {
        for pair in 0..32 {
            let low = pair / width * 2 * width + pair % width;
            let (mut a, mut b) = (open[low], open[low + width]);
            for i in 0..WORDS {
                let swapped = (a.0[i] >> width ^ b.0[i]) & mask;
                (a.0[i], b.0[i]) = (a.0[i] ^ swapped << width, b.0[i] ^ swapped);
            }
            (open[low], open[low + width]) = (a, b);
        }
        mask ^= mask << (width / 2);
    }
    open
}
