//! Is there a uniquely completable set with at most so many entries? Up to order 8.
//!
//! Branch and bound on the small trades: disjoint trades that are still unmet need an entry each.
//! Once all listed trades are met, the solver supplies more.

use std::array::from_fn;

use ls_core::{Budget, GaveUp, Kernel, Meter, Word, WordSquare};
use ls_hitting::{Leader, Symmetries};
use ls_interchange::small_trades;
use ls_solve::WordFinder;
use ls_symmetry::WordMap;
use rayon::prelude::*;

/// The words of a set of trades. More trades bound better, and make each node slower.
const WORDS: usize = 32;
/// The first unmet trades that are compared, to find the one to branch on.
const COMPARED: usize = 24;
/// The same, to find the next of some disjoint trades, which happens many times in a node.
const COMPARED_FOR_BOUND: usize = 6;
/// The depth down to which branches become tasks for the threads.
const SHARED_DEPTH: usize = 3;
const EVERY_CELL: Word = Word(u64::MAX);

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
    board: Word,
    kernel: Kernel,
    finder: WordFinder,
    group: Symmetries,
    trades: Vec<Word>,
    /// For each cell, the trades that do not hold it.
    missing: Vec<Trades>,
}

impl Bounded {
    pub fn new(square: &WordSquare) -> Self {
        let kernel = Kernel::best();
        let board = square.board();
        let mut trades = small_trades(square, 2 * square.order(), kernel);
        trades.truncate(64 * WORDS);
        let missing = |cell: u8| {
            let mut set = Trades([0; WORDS]);
            for (index, &trade) in trades.iter().enumerate() {
                set.0[index / 64] |= u64::from(!trade.contains(cell)) << (index % 64);
            }
            set
        };
        let finder = WordFinder::of(square, kernel);
        let group =
            Symmetries::listed(WordMap::group(square).iter().map(WordMap::images).collect());
        Self { board, kernel, finder, group, missing: (0..64).map(missing).collect(), trades }
    }

    /// The first such set in the order of the search; `None` is a proof that there is none.
    pub fn find(&self, most: usize, budget: &Budget) -> Result<Option<Word>, GaveUp> {
        let all = self
            .missing
            .iter()
            .fold([0; WORDS], |all, set| from_fn(|word| all[word] | set.0[word]));
        let mut walk = Walk {
            bounded: self,
            leader: Leader::new(&self.group),
            meter: budget.clone().without_steps().meter(),
        };
        walk.branch(Word::EMPTY, self.board, &Trades(all), most)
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
        set: Word,
        open: Word,
        unmet: &Trades,
        room: usize,
    ) -> Result<Option<Word>, GaveUp> {
        self.bounded.kernel.run(
            #[inline(always)]
            || self.branch_inline(set, open, unmet, room),
        )
    }

    #[inline(always)]
    fn branch_inline(
        &mut self,
        set: Word,
        mut open: Word,
        unmet: &Trades,
        room: usize,
    ) -> Result<Option<Word>, GaveUp> {
        self.meter.tick()?;
        let Bounded { trades, finder, .. } = self.bounded;
        let mut choices = EVERY_CELL;
        let mut common = EVERY_CELL;
        for index in unmet.iter().take(COMPARED) {
            let cells = trades[index] & open;
            if cells.len() < choices.len() {
                choices = cells;
            }
            common &= cells;
        }
        if choices == EVERY_CELL {
            let Some(trade) = finder.trade_after_forcing(set.0, 0) else {
                return Ok(Some(set));
            };
            choices = Word(trade) & open;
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
        if set.len() < SHARED_DEPTH {
            return self.share(set, open, unmet, room, choices);
        }
        // The set needs a cell of this trade. Those with an earlier one are in an earlier branch.
        for cell in choices {
            open.remove(cell);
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
        set: Word,
        open: Word,
        unmet: &Trades,
        room: usize,
    ) -> Result<Option<Word>, GaveUp> {
        let mark = self.leader.mark();
        let set = set.with(cell);
        let barred = self.leader.take(cell, set, open);
        let unmet = unmet.and(&self.bounded.missing[usize::from(cell)]);
        // A symmetry maps a set with a barred cell into an earlier branch, which had none so small.
        let found = if !barred.meets(set) {
            self.branch(set, open - barred, &unmet, room - 1)
        } else {
            Ok(None)
        };
        self.leader.rewind(mark);
        found
    }

    /// Branches as the loop above does, on all threads.
    fn share(
        &self,
        set: Word,
        open: Word,
        unmet: &Trades,
        room: usize,
        choices: Word,
    ) -> Result<Option<Word>, GaveUp> {
        let task = |cell: u8| {
            let mut walk = self.clone();
            let earlier = choices - Word(u64::MAX << cell);
            for other in earlier {
                walk.leader.leave_out(other);
            }
            walk.take(cell, set, open.without(cell) - earlier, unmet, room).transpose()
        };
        Vec::from_iter(choices).into_par_iter().with_max_len(1).find_map_first(task).transpose()
    }

    /// Whether more than `room` unmet trades have no open cell in common, by a greedy choice.
    #[inline(always)]
    fn needs_more_than(&self, room: usize, mut cells: Word, open: Word, unmet: &Trades) -> bool {
        let Bounded { trades, missing, .. } = self.bounded;
        let mut apart = *unmet;
        for _ in 0..room {
            if cells.is_empty() {
                return true;
            }
            for cell in cells {
                apart = apart.and(&missing[usize::from(cell)]);
            }
            let next = apart.iter().take(COMPARED_FOR_BOUND).map(|index| trades[index] & open);
            let Some(next) = next.min_by_key(|cells| cells.len()) else { return false };
            cells = next;
        }
        true
    }
}
