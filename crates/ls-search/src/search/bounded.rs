//! Is there a uniquely completable set with at most so many entries? Up to order 8.
//!
//! Branch and bound on the small trades: disjoint trades that are still unmet need an entry each.
//! Once all listed trades are met, the solver supplies more.

use std::array::from_fn;

use ls_core::{Budget, CellSet, GaveUp, Kernel, LatinSquare, Meter, Word};
use ls_hitting::{Leader, Symmetries};
use ls_interchange::TradeSearch;
use ls_solve::WordFinder;
use ls_symmetry::WordMap;
use rayon::prelude::*;

const WORDS: usize = 32;
/// The first unmet trades that are compared, to find the one to branch on.
const COMPARED: usize = 24;
/// The depth down to which branches become tasks for the threads.
const SHARED_DEPTH: u32 = 3;

/// One bit for each listed trade.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Trades([u64; WORDS]);

impl Trades {
    #[inline(always)]
    fn and(&self, other: &Self) -> Self {
        Self(from_fn(|word| self.0[word] & other.0[word]))
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(word, &set)| {
            Word(set).into_iter().map(move |bit| 64 * word + usize::from(bit))
        })
    }
}

pub(super) struct Bounded {
    board: u64,
    kernel: Kernel,
    finder: WordFinder,
    group: Symmetries,
    trades: Vec<u64>,
    /// For each cell, the trades that do not hold it.
    missing: Vec<Trades>,
}

impl Bounded {
    pub fn new(square: &LatinSquare) -> Option<Self> {
        let kernel = Kernel::best();
        let board = square.all_cells().as_word()?;
        let listed = TradeSearch::new(square).max_size(2 * square.order()).minimal().ok()?;
        let trades: Vec<_> = listed.iter().filter_map(CellSet::as_word).take(64 * WORDS).collect();
        let missing = |cell: u8| {
            let mut set = Trades([0; WORDS]);
            for (index, &trade) in trades.iter().enumerate() {
                set.0[index / 64] |= u64::from(!Word(trade).contains(cell)) << (index % 64);
            }
            set
        };
        let finder = WordFinder::new(square, kernel)?;
        let group =
            Symmetries::listed(WordMap::group_of(square)?.iter().map(WordMap::images).collect());
        Some(Self { board, kernel, finder, group, missing: (0..64).map(missing).collect(), trades })
    }

    /// The first such set in the order of the search; `None` is a proof that there is none.
    pub fn find(&self, most: usize, budget: &Budget) -> Result<Option<u64>, GaveUp> {
        let all = self
            .missing
            .iter()
            .fold([0; WORDS], |all, set| from_fn(|word| all[word] | set.0[word]));
        let mut walk = Walk {
            bounded: self,
            leader: Leader::new(&self.group),
            meter: budget.clone().without_steps().meter(),
        };
        walk.branch(0, self.board, &Trades(all), most as u32)
    }
}

#[derive(Clone)]
struct Walk<'a> {
    bounded: &'a Bounded,
    leader: Leader<'a>,
    meter: Meter,
}

impl Walk<'_> {
    fn branch(
        &mut self,
        set: u64,
        open: u64,
        unmet: &Trades,
        room: u32,
    ) -> Result<Option<u64>, GaveUp> {
        self.bounded.kernel.run(
            #[inline(always)]
            || self.branch_inline(set, open, unmet, room),
        )
    }

    #[inline(always)]
    fn branch_inline(
        &mut self,
        set: u64,
        mut open: u64,
        unmet: &Trades,
        room: u32,
    ) -> Result<Option<u64>, GaveUp> {
        self.meter.tick()?;
        let Bounded { trades, finder, .. } = self.bounded;
        let mut choices = u64::MAX;
        let mut common = u64::MAX;
        for index in unmet.iter().take(COMPARED) {
            let cells = trades[index] & open;
            if cells.count_ones() < choices.count_ones() {
                choices = cells;
            }
            common &= cells;
        }
        if choices == u64::MAX {
            let Some(trade) = finder.trade_after_forcing(set, 0) else {
                return Ok(Some(set));
            };
            choices = trade & open;
        }
        match room {
            // A trade is unmet, and no entry is left for it.
            0 => return Ok(None),
            // One entry is left, so it must meet every unmet trade by itself.
            1 => choices &= common,
            // Trades with no open cell in common need an entry each.
            _ if self.needs_more_than(room, choices, open, unmet) => return Ok(None),
            _ => {}
        }
        if set.count_ones() < SHARED_DEPTH {
            return self.share(set, open, unmet, room, choices);
        }
        // The set needs a cell of this trade. Those with an earlier one are in an earlier branch.
        for cell in Word(choices) {
            open ^= 1 << cell;
            if let found @ Some(_) = self.take(cell, set, open, unmet, room)? {
                return Ok(found);
            }
            self.leader.leave_out(cell);
        }
        Ok(None)
    }

    #[inline(always)]
    fn take(
        &mut self,
        cell: u8,
        set: u64,
        open: u64,
        unmet: &Trades,
        room: u32,
    ) -> Result<Option<u64>, GaveUp> {
        let mark = self.leader.mark();
        let set = set | 1 << cell;
        let barred = self.leader.take(cell, set, open);
        let unmet = unmet.and(&self.bounded.missing[usize::from(cell)]);
        // A symmetry maps a set with a barred cell into an earlier branch, which had none so small.
        let found = if barred & set == 0 {
            self.branch(set, open & !barred, &unmet, room - 1)
        } else {
            Ok(None)
        };
        self.leader.rewind(mark);
        found
    }

    /// Branches as the loop above does, on all threads.
    fn share(
        &self,
        set: u64,
        open: u64,
        unmet: &Trades,
        room: u32,
        choices: u64,
    ) -> Result<Option<u64>, GaveUp> {
        let task = |cell: u8| {
            let mut walk = self.clone();
            let earlier = choices & !(u64::MAX << cell);
            for other in Word(earlier) {
                walk.leader.leave_out(other);
            }
            walk.take(cell, set, open & !earlier & !(1 << cell), unmet, room).transpose()
        };
        Vec::from_iter(Word(choices))
            .into_par_iter()
            .with_max_len(1)
            .find_map_first(task)
            .transpose()
    }

    /// Whether more than `room` unmet trades have no open cell in common, by a greedy choice.
    #[inline(always)]
    fn needs_more_than(&self, room: u32, mut cells: u64, open: u64, unmet: &Trades) -> bool {
        let Bounded { trades, missing, .. } = self.bounded;
        let mut apart = *unmet;
        for _ in 0..room {
            if cells == 0 {
                return true;
            }
            for cell in Word(cells) {
                apart = apart.and(&missing[usize::from(cell)]);
            }
            let next = apart.iter().take(COMPARED / 4).map(|index| trades[index] & open);
            let Some(next) = next.min_by_key(|cells| cells.count_ones()) else { return false };
            cells = next;
        }
        true
    }
}
