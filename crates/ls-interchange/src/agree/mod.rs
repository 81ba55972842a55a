//! All minimal trades up to order 7, by the cells in which a mate *agrees* with the square.
//!
//! A minimal trade holds no other, so its mate agrees with the square somewhere in every known
//! trade. The search takes a known trade, and has one of its cells keep its symbol or else change.
//! Keeping comes first, so a trade is found after every trade within it, and those rule it out.

mod branch;
mod orbits;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock};

use ls_core::{Budget, GaveUp, Progress, Word, WordSquare};
use ls_hitting::Symmetries;
use ls_solve::WordFinder;
use ls_symmetry::WordMap;
use rayon::prelude::*;

use self::branch::{Setting, Task, keep_avoiding};
use self::orbits::Orbits;
use crate::grow_word;

/// The trades up to this size are grown first, to guide the top of the search.
const GUIDE_SIZE: usize = 9;

/// The minimal trades of at most `max_size` cells, in no particular order.
pub(crate) fn minimal(
    square: &WordSquare,
    group: &[WordMap],
    finder: &WordFinder,
    max_size: usize,
    budget: &Budget,
    progress: Progress,
) -> Result<Vec<u64>, GaveUp> {
    let guides = grow_word::minimal(square, group, finder, GUIDE_SIZE.min(max_size), budget)?;
    let guides: Vec<_> = guides.into_iter().map(Word).collect();
    let board = square.board();
    let group = &Symmetries::listed(group.iter().map(WordMap::images).collect());
    let setting = Setting { finder, group, board, max_size, budget };
    let tasks = setting.tasks(&guides, if square.order() < 7 { 3 } else { 11 })?;

    let shared = RwLock::new(Finished::new(&guides));
    let next = AtomicUsize::new(0);
    // Tasks start in order, so that each knows the trades of nearly all earlier ones.
    (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).try_for_each(|_| {
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = tasks.get(number) else { return Ok(()) };
            let known = shared.read().unwrap_or_else(PoisonError::into_inner);
            let batches_seen = known.batches.len();
            let unmet = known.avoiding(task.kept());
            drop(known);
            let trades = setting.search(task, unmet)?;
            let mut known = shared.write().unwrap_or_else(PoisonError::into_inner);
            known.add(Batch { task: number, batches_seen, trades });
            progress(known.batches.len() as f64 / tasks.len() as f64);
        }
    })?;

    let batches = shared.into_inner().unwrap_or_else(PoisonError::into_inner).batches;
    let minimal = batches.par_iter().map(|batch| batch.minimal(&tasks, &batches, budget));
    let mut trades: Vec<_> = guides.iter().map(|trade| trade.0).collect();
    for leaders in minimal.collect::<Result<Vec<_>, _>>()? {
        trades.extend(leaders);
    }
    trades.par_sort_unstable();
    trades.dedup();
    Ok(trades)
}

/// What the finished tasks have found.
struct Finished {
    /// In the order in which they finished.
    batches: Vec<Batch>,
    /// All their trades and the guides, by size.
    by_size: Vec<Vec<Word>>,
}

/// The trades of one task, orbit by orbit.
struct Batch {
    task: usize,
    /// How many batches were finished when the task began.
    batches_seen: usize,
    trades: Orbits,
}

impl Finished {
    fn new(guides: &[Word]) -> Self {
        let mut by_size = vec![Vec::new(); 65];
        for &trade in guides {
            by_size[trade.len()].push(trade);
        }
        Self { batches: Vec::new(), by_size }
    }

    fn add(&mut self, batch: Batch) {
        for &trade in &batch.trades.all {
            self.by_size[trade.len()].push(trade);
        }
        self.batches.push(batch);
    }

    /// The trades that avoid `cells`, from the smallest.
    fn avoiding(&self, cells: Word) -> Vec<Word> {
        let mut trades = Vec::new();
        for chunk in self.by_size.iter().flat_map(|list| list.chunks(4096)) {
            let start = trades.len();
            trades.resize(start + chunk.len(), Word::EMPTY);
            let len = keep_avoiding(chunk, cells, &mut trades[start..]);
            trades.truncate(start + len);
        }
        trades
    }
}

impl Batch {
    /// The batch's trades, but for those that hold one from an earlier task that was still running
    /// when this one began.
    fn minimal(&self, tasks: &[Task], all: &[Self], budget: &Budget) -> Result<Vec<u64>, GaveUp> {
        budget.check()?;
        let kept = tasks[self.task].kept();
        let unseen = all[self.batches_seen..].iter().filter(|other| other.task < self.task);
        let mut missed: Vec<Word> = Vec::new();
        for other in unseen {
            missed.extend(other.trades.all.iter().filter(|trade| !trade.meets(kept)));
        }
        missed.sort_by_key(|trade| trade.len());
        let mut minimal = Vec::new();
        let mut start = 0;
        for &end in &self.trades.ends {
            let orbit = &self.trades.all[start..end as usize];
            let smaller = missed.partition_point(|trade| trade.len() < orbit[0].len());
            if !missed[..smaller].iter().any(|trade| trade.is_subset(orbit[0])) {
                minimal.extend(orbit.iter().map(|trade| trade.0));
            }
            start = end as usize;
        }
        Ok(minimal)
    }
}
