//! The top of the search tree, which divides the orbits into units of work.
//!
//! Stored checkpoints name units by their place in this list, so nothing here may change without
//! a new [`UNITS_VERSION`]. An orbit belongs to the first unit that holds any of its sets, whatever
//! method searches below.

use ls_core::Word;
use ls_minimal::{Leader, Symmetries};

/// The version of the division into units: within one version, a square has the same units in
/// the same order, each with the same orbits.
pub const UNITS_VERSION: u32 = 1;

/// The top of the tree branches on the minimal trades up to this size.
pub(crate) const GUIDE_SIZE: usize = 12;

/// The most open cells that the witness method takes at once.
const MOST_OPEN_IN_PIECE: usize = 31;

/// Up to order 7, a branch becomes a unit once it has this few open cells.
const MOST_OPEN: [usize; 8] = [0, 1, 4, 9, 14, 21, 28, MOST_OPEN_IN_PIECE];

/// The same at order 8. That gives a group table some thousands of units, of seconds each, and a
/// square with no symmetry about as many as can be listed in a second.
fn most_open_at_order_8(symmetries: usize) -> usize {
    if symmetries < 16 { 44 } else { 42 }
}

/// A share of one square's orbits, which can be searched by itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    pub set: Word,
    pub open: Word,
    /// The cells that were decided, in order, and `NO_CELL` after them.
    decided: [u8; MOST_DECISIONS],
}

/// Each decision closes a cell.
const MOST_DECISIONS: usize = 64 - MOST_OPEN_IN_PIECE;
const NO_CELL: u8 = u8::MAX;

impl Unit {
    /// The unit's set, but for the cells that were taken last.
    pub fn set_without_last(&self, count: usize) -> Word {
        let taken = self
            .decided
            .into_iter()
            .rev()
            .filter(|&cell| cell != NO_CELL && self.set.contains(cell));
        taken.skip(count).collect()
    }

    /// Repeats the unit's decisions.
    pub fn replay(&self, leader: &mut Leader) {
        let mut set = Word::EMPTY;
        for &cell in self.decided.iter().take_while(|&&cell| cell != NO_CELL) {
            if self.set.contains(cell) {
                set.insert(cell);
                leader.take(cell, set, (self.set | self.open) - set);
            } else {
                leader.leave_out(cell);
            }
        }
    }

    /// Parts of the unit that are small enough for the witness method. Up to order 7 that is the
    /// unit itself. `leader` must have no decisions, and `trades` is as for [`units`].
    pub fn pieces(&self, trades: &[Word], leader: &mut Leader) -> Vec<Self> {
        if self.open.len() <= MOST_OPEN_IN_PIECE {
            return vec![*self];
        }
        let start = leader.mark();
        self.replay(leader);
        let unmet = guides(trades).iter().copied().filter(|trade| !trade.meets(self.set));
        let most_open = MOST_OPEN_IN_PIECE;
        let mut top = Top { most_open, follows_symmetries: true, leader, units: Vec::new() };
        top.divide(self.set, self.open, &Vec::from_iter(unmet));
        top.leader.rewind(start);
        top.units
    }
}

/// The units of the sets within `board`. `trades` must be sorted by size and then by cells.
pub(crate) fn units(order: usize, board: Word, trades: &[Word], group: &Symmetries) -> Vec<Unit> {
    units_from(order, Word::EMPTY, board, guides(trades), group)
}

/// Units of the sets that have some cells, without symmetry. No checkpoint names these.
pub(crate) fn containing(order: usize, required: Word, board: Word, trades: &[Word]) -> Vec<Unit> {
    let unmet = guides(trades).iter().copied().filter(|trade| !trade.meets(required));
    units_from(order, required, board - required, &Vec::from_iter(unmet), &Symmetries::default())
}

fn units_from(
    order: usize,
    set: Word,
    open: Word,
    unmet: &[Word],
    group: &Symmetries,
) -> Vec<Unit> {
    let mut top = Top {
        most_open: MOST_OPEN.get(order).copied().unwrap_or(most_open_at_order_8(group.len())),
        follows_symmetries: order == 8,
        leader: &mut Leader::new(group),
        units: Vec::new(),
    };
    top.divide(set, open, unmet);
    top.units
}

pub(crate) fn guides(trades: &[Word]) -> &[Word] {
    &trades[..trades.partition_point(|trade| trade.len() <= GUIDE_SIZE)]
}

struct Top<'a, 'g> {
    most_open: usize,
    /// Whether to branch on the cell that judges the most symmetries, where there is one.
    follows_symmetries: bool,
    leader: &'a mut Leader<'g>,
    units: Vec<Unit>,
}

impl Top<'_, '_> {
    fn divide(&mut self, set: Word, mut open: Word, unmet: &[Word]) {
        let mut branch = Word::EMPTY;
        while open.len() > self.most_open {
            if branch.is_empty() || self.follows_symmetries {
                let choices = unmet.iter().map(|&trade| trade & open);
                branch = choices.min_by_key(|cells| cells.len()).unwrap_or(open);
            }
            let Some(mut cell) = branch.first() else { return };
            if self.follows_symmetries && branch.len() > 1 {
                cell = self.leader.most_needed(set, open).unwrap_or(cell);
            }
            branch.remove(cell);
            open.remove(cell);
            let mark = self.leader.mark();
            let grown = set.with(cell);
            let barred = self.leader.take(cell, grown, open);
            // A symmetry maps a set with a barred cell into an earlier branch.
            if !barred.meets(grown) {
                let is_last = (open - barred).len() <= self.most_open;
                let trades = if is_last { &[] } else { unmet };
                let missed: Vec<_> =
                    trades.iter().copied().filter(|trade| !trade.meets(grown)).collect();
                self.divide(grown, open - barred, &missed);
            }
            self.leader.rewind(mark);
            self.leader.leave_out(cell);
            // Every cell of an unmet trade has been left out.
            if branch.is_empty() && !unmet.is_empty() {
                return;
            }
        }
        let mut decided = [NO_CELL; MOST_DECISIONS];
        for (place, cell) in self.leader.decided().enumerate() {
            decided[place] = cell;
        }
        self.units.push(Unit { set, open, decided });
    }
}
