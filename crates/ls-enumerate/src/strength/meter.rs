//! Counting the strengths of many subsets of one small square.
//!
//! Forced entries complete nearly nine sets in ten. The others stall on a *core* of open cells,
//! which decides what the stronger rules can do, and which neighbouring sets often share.
//! Where those stall too, the solver shows that the completion is unique.

use ls_check::StrengthCounts;
use ls_core::{Axis, Kernel, LatinSquare, Word, WordSquare, with_simd};
use ls_simd::{Simd, transpose};

use super::lanes::{BATCH, any_open, slice, word_of};
use super::rules::Rules;
use super::unique::{Prover, hash};

/// A batch takes as many rounds of forcing as its slowest set, so after these the unfinished sets
/// form batches of their own. At order 7, five are as fast, and three or six a little slower.
pub(super) const QUICK_ROUNDS: usize = 4;
/// The counters of one size that take turns. It is not tuned.
const COUNTERS: usize = 4;
const SIZES: usize = 65;
/// The hash table of a batch of cores has eight slots for each, so that few collide.
const SLOTS: usize = 8 * BATCH;

/// Counts the strengths of many subsets of one square of order at most 8, by size. It gives what
/// [`Strength::of_subset`](ls_check::Strength::of_subset) does, thousands of times faster.
#[derive(Clone, Debug)]
pub struct StrengthMeter {
    board: u64,
    rules: Box<Rules>,
    prover: Box<Prover>,
    /// The open cells of the sets that wait for a full batch.
    waiting: Vec<u64>,
    /// Those that the first few rounds of forcing did not complete: the cells that were open at
    /// first, and those that still are.
    slow: Vec<u64>,
    slow_open: Vec<u64>,
    /// The cores on which no rule has been tried, and those on which the weaker rule is still to be
    /// tried, since the joint rule got somewhere.
    untried: Cores,
    yielding: Cores,
    /// By the number of open cells: the sets, and those that are not strong.
    all: [[u64; COUNTERS]; SIZES],
    weak: [u64; SIZES],
    /// What the stronger rules did to the latter.
    counts: [StrengthCounts; SIZES],
}

/// Sets that forced entries do not complete.
#[derive(Clone, Debug)]
struct Cores {
    /// Each is here once, as a rule.
    cores: Vec<u64>,
    /// A hash table of places in `cores`. A slot may be stale, so it is always checked.
    slots: Box<[u16; SLOTS]>,
    sets: Vec<WeakSet>,
}

#[derive(Clone, Copy, Debug)]
struct WeakSet {
    core: u16,
    open_cells: u8,
    is_totally_weak: bool,
}

impl Cores {
    fn new() -> Self {
        Self { cores: Vec::new(), slots: Box::new([0; SLOTS]), sets: Vec::new() }
    }

    #[inline(always)]
    fn add(&mut self, core: u64, open_cells: u8, is_totally_weak: bool) {
        let slot = &mut self.slots[hash(Word(core), SLOTS.ilog2())];
        if self.cores.get(usize::from(*slot)) != Some(&core) {
            *slot = self.cores.len() as u16;
            self.cores.push(core);
        }
        self.sets.push(WeakSet { core: *slot, open_cells, is_totally_weak });
    }

    /// The limit on sets bounds the memory when the same cores come again and again.
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.cores.len() == BATCH || self.sets.len() == 64 * BATCH
    }

    fn clear(&mut self) {
        self.cores.clear();
        self.sets.clear();
    }
}

impl StrengthMeter {
    /// Prepares for the subsets of `square`; `None` above order 8.
    pub fn new(square: &LatinSquare, kernel: Kernel) -> Option<Self> {
        Some(Self::of(&WordSquare::new(square).ok()?, kernel))
    }

    pub(crate) fn of(square: &WordSquare, kernel: Kernel) -> Self {
        Self {
            board: square.board().0,
            rules: Box::new(Rules::new(square, kernel)),
            prover: Box::new(Prover::new(square, kernel)),
            waiting: Vec::new(),
            slow: Vec::new(),
            slow_open: Vec::new(),
            untried: Cores::new(),
            yielding: Cores::new(),
            all: [[0; _]; _],
            weak: [0; SIZES],
            counts: [StrengthCounts::default(); SIZES],
        }
    }

    /// Adds a set, in the layout of [`CellSet::as_word`](ls_core::CellSet::as_word).
    #[inline]
    pub fn add(&mut self, set: u64) {
        self.add_all(&[set]);
    }

    /// Adds many sets, in the layout of [`CellSet::as_word`](ls_core::CellSet::as_word).
    #[inline]
    pub fn add_all(&mut self, mut sets: &[u64]) {
        while !sets.is_empty() {
            let (now, later) = sets.split_at(sets.len().min(BATCH - self.waiting.len()));
            self.waiting.extend(now.iter().map(|set| self.board & !set));
            if self.waiting.len() == BATCH {
                self.force_waiting();
            }
            sets = later;
        }
    }

    /// The counts for each size from 0 to 64, of the sets added since the last call.
    pub fn take_counts(&mut self) -> Vec<StrengthCounts> {
        self.force_waiting();
        self.force_slow();
        self.try_untried();
        self.finish_yielding();
        let cells = self.board.count_ones() as usize;
        let mut by_size = vec![StrengthCounts::default(); SIZES];
        for open_cells in 0..=cells {
            let strong = std::mem::take(&mut self.all[open_cells]).iter().sum::<u64>()
                - std::mem::take(&mut self.weak[open_cells]);
            let counts = &mut by_size[cells - open_cells];
            *counts = std::mem::take(&mut self.counts[open_cells]);
            counts.strong += strong;
            counts.near_strong += strong;
            counts.joint_near_strong += strong;
        }
        by_size
    }

    /// A trade that one of the sets misses, so that it has a second completion. After
    /// [`take_counts`](Self::take_counts), `None` proves that every set so far has just one.
    pub fn missed_trade(&self) -> Option<Word> {
        self.prover.trade
    }

    fn force_waiting(&mut self) {
        with_simd!(self.rules.kernel, simd => self.sort_out_waiting(simd));
    }

    #[inline(always)]
    fn sort_out_waiting<S: Simd>(&mut self, simd: S) {
        let mut open = slice(simd, &self.waiting);
        self.rules.force(&mut open, QUICK_ROUNDS);
        let mut unfinished = [0; BATCH];
        let count = any_open(simd, &open).list(&mut unfinished);
        transpose(simd, &mut open);
        for &lane in &unfinished[..count] {
            self.slow.push(self.waiting[usize::from(lane)]);
            self.slow_open.push(word_of(&open, lane.into()));
            if self.slow.len() == BATCH {
                self.force_slow();
            }
        }
        // Most sets have one of a few sizes, and each addition to a counter waits for the last.
        for (place, start) in self.waiting.drain(..).enumerate() {
            self.all[start.count_ones() as usize][place % COUNTERS] += 1;
        }
    }

    fn force_slow(&mut self) {
        with_simd!(self.rules.kernel, simd => self.sort_out_slow(simd));
    }

    #[inline(always)]
    fn sort_out_slow<S: Simd>(&mut self, simd: S) {
        let mut open = slice(simd, &self.slow_open);
        self.rules.force(&mut open, usize::MAX);
        let mut stalled = [0; BATCH];
        let count = any_open(simd, &open).list(&mut stalled);
        transpose(simd, &mut open);
        for &lane in &stalled[..count] {
            let start = self.slow[usize::from(lane)];
            let core = word_of(&open, lane.into());
            self.weak[start.count_ones() as usize] += 1;
            self.untried.add(core, start.count_ones() as u8, core == start);
            if self.untried.is_full() {
                self.try_untried();
            }
        }
        self.slow.clear();
        self.slow_open.clear();
    }

    fn try_untried(&mut self) {
        with_simd!(self.rules.kernel, simd => self.sort_out_untried(simd));
    }

    /// The joint rule is the strongest, so what it cannot do to a core, no rule can.
    #[inline(always)]
    fn sort_out_untried<S: Simd>(&mut self, simd: S) {
        let mut open = slice(simd, &self.untried.cores);
        let gained = self.rules.semi_force_all(&mut open, &[&Axis::ALL]);
        let stalled = any_open(simd, &open);
        // The rules only add entries that every completion has, so any trade is still open.
        transpose(simd, &mut open);
        let mut lanes = [0; BATCH];
        let count = stalled.list(&mut lanes);
        // The largest go first, since what lies within them needs no proof of its own.
        let mut cores = Vec::from_iter(lanes[..count].iter().map(|&l| word_of(&open, l.into())));
        cores.retain(|&core| !self.prover.has_seen(Word(core)));
        cores.sort_unstable_by_key(|core| core.count_zeros());
        for core in cores {
            self.prover.examine(Word(core));
        }
        for place in 0..self.untried.sets.len() {
            let WeakSet { core, open_cells, is_totally_weak } = self.untried.sets[place];
            let completes = !stalled.has(core.into());
            if !completes && !is_totally_weak {
                continue;
            }
            let yields = gained.has(core.into());
            let counts = &mut self.counts[usize::from(open_cells)];
            counts.joint_near_strong += u64::from(completes);
            counts.totally_weak += u64::from(is_totally_weak);
            counts.joint_bw_totally_weak += u64::from(!yields);
            counts.bw_totally_weak += u64::from(!yields);
            if yields {
                self.yielding.add(
                    self.untried.cores[usize::from(core)],
                    open_cells,
                    is_totally_weak,
                );
                if self.yielding.is_full() {
                    self.finish_yielding();
                }
            }
        }
        self.untried.clear();
    }

    fn finish_yielding(&mut self) {
        with_simd!(self.rules.kernel, simd => self.sort_out_yielding(simd));
    }

    /// Tries the rule that reduces each pair of axes apart.
    #[inline(always)]
    fn sort_out_yielding<S: Simd>(&mut self, simd: S) {
        use Axis::{Column, Row, Symbol};
        let mut open = slice(simd, &self.yielding.cores);
        let pairs: &[&[Axis]] = &[&[Row, Column], &[Row, Symbol], &[Column, Symbol]];
        let gained = self.rules.semi_force_all(&mut open, pairs);
        let stalled = any_open(simd, &open);
        for set in &self.yielding.sets {
            let counts = &mut self.counts[usize::from(set.open_cells)];
            counts.near_strong += u64::from(!stalled.has(set.core.into()));
            counts.bw_totally_weak += u64::from(set.is_totally_weak & !gained.has(set.core.into()));
        }
        self.yielding.clear();
    }
}
