//! All minimal trades up to order 8, by the cells in which a mate *agrees* with the square.
//!
//! A minimal trade holds no other, so its mate agrees with the square somewhere in every known
//! trade. The search takes a known trade, and has one of its cells keep its symbol or else change.
//! Keeping comes first, so a trade is found after every trade within it, and those rule it out.

mod branch;
mod known;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock};

use ls_core::{Budget, GaveUp, Word, WordSquare};
use ls_minimal::Symmetries;
use ls_solve::WordFinder;
use ls_symmetry::WordMap;
use rayon::prelude::*;

use self::branch::{Setting, Task};
use self::known::KnownOrbits;
use crate::words::grown_words;

/// The trades up to this size are grown first, to guide the top of the search.
const GUIDE_SIZE: usize = 9;

/// At order 8 there are up to billions of trades, so of those above this size only one from each
/// orbit is stored. The smaller ones guide the branching, and there are few of them.
const LARGEST_SPELT_OUT_AT_ORDER_8: usize = 20;

/// The minimal trades of at most `max_size` cells: the least word of each orbit, in ascending
/// order.
pub(crate) fn minimal(
    square: &WordSquare,
    group: &[WordMap],
    finder: &WordFinder,
    max_size: usize,
    budget: &Budget,
) -> Result<Vec<u64>, GaveUp> {
    let guides = grown_words(square, GUIDE_SIZE.min(max_size), finder.kernel(), budget)?;
    let board = square.board();
    let group = &Symmetries::listed(group.iter().map(WordMap::images).collect());
    let setting = Setting { finder, group, board, max_size, budget };
    // Each task picks its trades from all, so at order 8 a depth of 16 is five times as slow.
    let (task_depth, largest_spelt_out) = match square.order() {
        ..=6 => (3, max_size),
        7 => (11, max_size),
        _ => (12, LARGEST_SPELT_OUT_AT_ORDER_8),
    };
    let tasks = setting.tasks(&guides, task_depth)?;
    let mut orbits = group.least_images(guides);

    let mut trades = KnownOrbits::new(group, largest_spelt_out);
    for &guide in &orbits {
        trades.add(Word(guide));
    }
    let shared = RwLock::new(Finished { batches: Vec::new(), trades });
    let next = AtomicUsize::new(0);
    // Tasks start in order, so that each knows the trades of nearly all earlier ones.
    (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).try_for_each(|_| {
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = tasks.get(number) else { return Ok(()) };
            let known = shared.read().unwrap_or_else(PoisonError::into_inner);
            let batches_seen = known.batches.len();
            let unmet = known.trades.avoiding(finder.kernel(), task.kept());
            drop(known);
            let trades = setting.search(task, unmet)?;
            let mut known = shared.write().unwrap_or_else(PoisonError::into_inner);
            for &trade in &trades {
                known.trades.add(trade);
            }
            known.batches.push(Batch { task: number, batches_seen, trades });
            budget.report(known.batches.len() as u64, tasks.len() as u64);
        }
    })?;

    let batches = shared.into_inner().unwrap_or_else(PoisonError::into_inner).batches;
    let least_of_minimal = |batch: &Batch| {
        budget.check()?;
        Ok(group.least_images(batch.minimal(&tasks, &batches, &setting)))
    };
    let minimal: Result<Vec<_>, GaveUp> = batches.par_iter().map(least_of_minimal).collect();
    orbits.extend(minimal?.into_iter().flatten());
    orbits.par_sort_unstable();
    orbits.dedup();
    Ok(orbits)
}

/// What the finished tasks have found.
struct Finished<'a> {
    /// In the order in which they finished.
    batches: Vec<Batch>,
    /// Their trades and the guides.
    trades: KnownOrbits<'a>,
}

/// The trades of one task, one from each orbit.
struct Batch {
    task: usize,
    /// How many batches were finished when the task began.
    batches_seen: usize,
    trades: Vec<Word>,
}

impl Batch {
    /// The batch's trades, but for those that hold one from an earlier task that was still running
    /// when this one began.
    fn minimal(&self, tasks: &[Task], all: &[Self], setting: &Setting) -> Vec<u64> {
        let mut unseen = KnownOrbits::new(setting.group, 0);
        for other in all[self.batches_seen..].iter().filter(|other| other.task < self.task) {
            for &trade in &other.trades {
                unseen.add(trade);
            }
        }
        let mut missed = unseen.avoiding(setting.finder.kernel(), tasks[self.task].kept());
        missed.sort_by_key(|trade| trade.count_ones());
        let is_minimal = |trade: &&Word| {
            let smaller = missed.partition_point(|&other| Word(other).len() < trade.len());
            !missed[..smaller].iter().any(|&other| Word(other).is_subset(**trade))
        };
        self.trades.iter().filter(is_minimal).map(|trade| trade.0).collect()
    }
}
