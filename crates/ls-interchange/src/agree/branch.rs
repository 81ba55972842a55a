//! The search over kept and changed cells, and its division into tasks.

use ls_core::{Budget, GaveUp, Meter, Word};
use ls_minimal::{Leader, Symmetries};
use ls_simd::{Simd, with_simd};
use ls_solve::{Options, Settled, WordFinder};

use super::known::keep_avoiding;

/// Propagation and branching look at this many of the smallest unmet trades. The others only
/// decide whether a new trade is minimal.
const WATCHED: usize = 48;

/// What all tasks share.
pub(super) struct Setting<'a> {
    pub finder: &'a WordFinder,
    pub group: &'a Symmetries,
    pub board: Word,
    pub max_size: usize,
    pub budget: &'a Budget,
}

/// A branch at the top of the search.
pub(super) struct Task<'a> {
    node: Node,
    leader: Leader<'a>,
}

impl Task<'_> {
    /// No trade of this task has any of these cells.
    pub fn kept(&self) -> Word {
        self.node.settled.kept
    }
}

#[derive(Clone, Copy)]
struct Node {
    options: Options,
    settled: Settled,
}

/// A stretch of [`Branching::lists`]: the known trades that avoid the kept cells.
#[derive(Clone, Copy)]
struct Unmet {
    start: usize,
    end: usize,
}

struct Branching<'s, 'a> {
    setting: &'s Setting<'a>,
    leader: Leader<'a>,
    meter: Meter,
    /// A stack of lists. The last one may grow.
    lists: Vec<u64>,
    /// One trade from each new orbit, and all their images that avoid the task's kept cells.
    found: Vec<Word>,
    images: Vec<u64>,
    kept_in_task: Word,
    /// A branch with this many decisions is put off as a task.
    task_depth: usize,
    tasks: Vec<Task<'a>>,
}

impl<'a> Setting<'a> {
    /// The branches `depth` decisions down, and those that end sooner, in the order of the search.
    pub fn tasks(&self, guides: &[u64], depth: usize) -> Result<Vec<Task<'a>>, GaveUp> {
        let node = Node { options: self.finder.options(), settled: Settled::default() };
        let root = Task { node, leader: Leader::new(self.group) };
        Ok(self.run(&root, guides.into(), depth)?.tasks)
    }

    /// The trades of a task that hold none of `unmet`, nor each other: one from each orbit.
    pub fn search(&self, task: &Task<'a>, unmet: Vec<u64>) -> Result<Vec<Word>, GaveUp> {
        Ok(self.run(task, unmet, usize::MAX)?.found)
    }

    fn run(
        &self,
        task: &Task<'a>,
        unmet: Vec<u64>,
        task_depth: usize,
    ) -> Result<Branching<'_, 'a>, GaveUp> {
        let whole = Unmet { start: 0, end: unmet.len() };
        let mut search = Branching {
            setting: self,
            leader: task.leader.clone(),
            meter: self.budget.meter(),
            lists: unmet,
            found: Vec::new(),
            images: Vec::new(),
            kept_in_task: task.kept(),
            task_depth,
            tasks: Vec::new(),
        };
        search.explore(task.node, whole, Word::EMPTY, 0)?;
        Ok(search)
    }
}

impl Branching<'_, '_> {
    /// Searches the branch of `node` in which the cells of `keep` are kept too.
    fn explore(
        &mut self,
        node: Node,
        unmet: Unmet,
        keep: Word,
        depth: usize,
    ) -> Result<(), GaveUp> {
        let mark = self.leader.mark();
        let kernel = self.setting.finder.kernel();
        let outcome = with_simd!(kernel, simd => self.branch(simd, node, unmet, keep, depth));
        self.leader.rewind(mark);
        outcome
    }

    #[inline(always)]
    fn branch<S: Simd>(
        &mut self,
        simd: S,
        mut node: Node,
        mut unmet: Unmet,
        mut keep: Word,
        mut depth: usize,
    ) -> Result<(), GaveUp> {
        let mut change = Word::EMPTY;
        loop {
            self.meter.tick()?;
            if self.settle(simd, &mut node, &mut unmet, keep, change).is_none() {
                return Ok(());
            }
            let Settled { kept, changed, .. } = node.settled;
            let open = self.setting.board - kept - changed;
            if depth == self.task_depth || open.is_empty() && self.task_depth < usize::MAX {
                self.tasks.push(Task { node, leader: self.leader.fork() });
                return Ok(());
            }
            let Some(cell) = best_cell(self.watched(unmet), open) else {
                self.finish(node.settled, unmet);
                return Ok(());
            };
            depth += 1;
            let found_before = self.images.len();
            self.explore(node, unmet, Word::single(cell), depth)?;
            self.learn(simd, found_before, kept, &mut unmet);
            self.leader.leave_out(cell);
            keep = Word::EMPTY;
            change = Word::single(cell);
        }
    }

    /// Keeps and changes more cells, and draws the consequences; `None` if no new trade is left.
    #[inline(always)]
    fn settle<S: Simd>(
        &mut self,
        simd: S,
        node: &mut Node,
        unmet: &mut Unmet,
        mut keep: Word,
        mut change: Word,
    ) -> Option<()> {
        let Setting { finder, board, max_size, .. } = *self.setting;
        loop {
            let before = node.settled;
            node.settled = finder.narrow(&mut node.options, keep, change)?;
            let Settled { kept, changed, .. } = node.settled;
            // A changed cell stays changed.
            if changed.len() > max_size {
                return None;
            }
            // The cell that was branched on must be the first of the decisions.
            let open = board - kept - changed;
            let mut barred = Word::EMPTY;
            if self.setting.group.len() > 1 {
                for cell in keep.into_iter().chain(kept - before.kept - keep) {
                    barred |= self.leader.take(cell, kept, open);
                    // A symmetry maps this branch into an earlier one, whose images are known.
                    if barred.meets(kept) {
                        return None;
                    }
                }
            }
            if kept != before.kept {
                *unmet = self.avoiding(simd, *unmet, kept);
            }
            keep = last_cells(self.watched(*unmet), changed)?;
            change = barred - changed;
            if keep.is_empty() && change.is_empty() {
                return Some(());
            }
        }
    }

    /// Every cell is decided: the changed ones are a new minimal trade if they have a mate and hold
    /// no known trade.
    #[inline(always)]
    fn finish(&mut self, settled: Settled, unmet: Unmet) {
        let Settled { kept, changed, is_solved } = settled;
        if changed.is_empty() || unmet.start < unmet.end {
            return;
        }
        if is_solved || self.setting.finder.trade(kept.0, changed.0).is_some() {
            self.found.push(changed);
            let images = self.setting.group.orbit_of(changed.0).into_iter();
            self.images.extend(images.filter(|&image| !Word(image).meets(self.kept_in_task)));
        }
    }

    #[inline(always)]
    fn watched(&self, unmet: Unmet) -> &[u64] {
        &self.lists[unmet.start..unmet.end.min(unmet.start + WATCHED)]
    }

    /// A new list on top of the stack, of the trades that avoid `kept`.
    #[inline(always)]
    fn avoiding<S: Simd>(&mut self, simd: S, unmet: Unmet, kept: Word) -> Unmet {
        self.make_room(2 * unmet.end - unmet.start);
        let (below, above) = self.lists.split_at_mut(unmet.end);
        let len = keep_avoiding(simd, &below[unmet.start..], kept, above);
        Unmet { start: unmet.end, end: unmet.end + len }
    }

    /// Adds the trades that were found in the last branch to the list on top of the stack.
    #[inline(always)]
    fn learn<S: Simd>(&mut self, simd: S, found_before: usize, kept: Word, unmet: &mut Unmet) {
        self.make_room(unmet.end + self.images.len() - found_before);
        let new = &self.images[found_before..];
        unmet.end += keep_avoiding(simd, new, kept, &mut self.lists[unmet.end..]);
    }

    #[inline(always)]
    fn make_room(&mut self, len: usize) {
        if self.lists.len() < len {
            self.lists.resize(len + len / 4, 0);
        }
    }
}

/// The cells that must be kept, each being the last of a known trade that has not changed; `None`
/// if all cells of one have changed.
#[inline(always)]
fn last_cells(unmet: &[u64], changed: Word) -> Option<Word> {
    let mut last = 0;
    let mut is_held = false;
    for &trade in unmet {
        let open = trade & !changed.0;
        is_held |= open == 0;
        last |= if open & open.wrapping_sub(1) == 0 { open } else { 0 };
    }
    (!is_held).then_some(Word(last))
}

/// In the trade with the fewest open cells, the cell that lies in the most short trades.
#[inline(always)]
fn best_cell(unmet: &[u64], open: Word) -> Option<u8> {
    open.first()?;
    let mut weights = [0u64; WATCHED];
    let mut shortest = u64::MAX;
    for (place, (&trade, weight)) in unmet.iter().zip(&mut weights).enumerate() {
        let len = (Word(trade) & open).len() as u64;
        *weight = 1 << 49 >> len;
        shortest = shortest.min(len << 8 | place as u64);
    }
    let Some(&trade) = unmet.get(shortest as usize % 256) else { return open.first() };
    let mut best = 0;
    for cell in Word(trade) & open {
        let mut sum = 0;
        for (&trade, weight) in unmet.iter().zip(&weights) {
            sum += if Word(trade).contains(cell) { *weight } else { 0 };
        }
        best = best.max(sum << 6 | u64::from(cell));
    }
    Some(best as u8 % 64)
}
