//! The minimal hitting sets within one unit, after Murakami and Uno's MMCS.
//!
//! Each level of the search keeps the trades that the set does not meet yet, and for each cell of
//! the set its *witnesses*: the trades that meet the set in that cell alone. An open cell that lies
//! in all witnesses of some cell would make that cell redundant. With every minimal trade listed,
//! it is dropped at once. With only the small ones listed it is a *suspect*, and the solver either
//! confirms that or finds a witness that the list lacked.

use std::ops::ControlFlow;

use ls_solve::WordFinder;

use super::leader::Leader;
use super::sieve::{List, Sieve};
use super::units::Unit;
use crate::vector::bits;

/// One level for the unit itself, and one for each of its open cells.
const LEVELS: usize = 32;

#[derive(Clone)]
pub(super) struct Level {
    unmet: List,
    /// The cells of the set whose witnesses could still all be spoilt. The others have one that no
    /// open cell is in, and need no list.
    at_risk: u64,
    /// The witnesses of each cell, by its bit.
    witnesses: [List; 64],
}

pub(super) fn levels() -> Vec<Level> {
    let witnesses = std::array::from_fn(|_| List::default());
    vec![Level { unmet: List::default(), at_risk: 0, witnesses }; LEVELS]
}

/// Hears of each leading set, and its stabiliser.
pub(super) trait Sink {
    fn found(&mut self, set: u64, stabiliser: [u16; 2]) -> ControlFlow<()>;
}

/// `LAZY` says that the lists hold only some of the trades.
pub(super) struct Search<'a, 'g, K, const LAZY: bool> {
    pub sieve: K,
    pub finder: &'a WordFinder,
    pub leader: &'a mut Leader<'g>,
    pub levels: &'a mut [Level],
    pub sink: &'a mut dyn Sink,
    /// The unit's open cells. Lists and masks of type `u32` number them from 0.
    pub cells: u64,
    pub cell_of: [u8; 32],
    /// Branches that cannot reach this size are cut.
    pub least: u32,
    /// The cell taken at each level.
    pub path: [u8; LEVELS],
}

impl<K: Sieve, const LAZY: bool> Search<'_, '_, K, LAZY> {
    pub fn run(&mut self, unit: &Unit, trades: &[u64]) -> ControlFlow<()> {
        bits(unit.open).zip(&mut self.cell_of).for_each(|(cell, slot)| *slot = cell);
        self.sieve.run(
            #[inline(always)]
            || self.start(unit.set, trades),
        )
    }

    #[inline(always)]
    fn start(&mut self, set: u64, trades: &[u64]) -> ControlFlow<()> {
        let root = &mut self.levels[0];
        root.at_risk = set;
        root.unmet.clear();
        bits(set).for_each(|cell| root.witnesses[usize::from(cell)].clear());
        let mut relevant = [0; 1024];
        for chunk in trades.chunks(relevant.len()) {
            let mut len = 0;
            for &trade in chunk {
                relevant[len % 1024] = trade;
                len += usize::from((trade & set).count_ones() <= 1);
            }
            for &trade in &relevant[..len] {
                let cell = (trade & set).trailing_zeros() as usize;
                root.witnesses
                    .get_mut(cell)
                    .unwrap_or(&mut root.unmet)
                    .push(self.sieve.pack(trade, self.cells));
            }
        }
        let mut doomed = 0;
        for cell in bits(set) {
            let witnesses = &mut root.witnesses[usize::from(cell)];
            if witnesses.is_empty() {
                let Some(trade) = self.finder.trade(set ^ 1 << cell, 1 << cell) else {
                    return ControlFlow::Continue(());
                };
                witnesses.push(self.sieve.pack(trade, self.cells));
            }
            doomed |= witnesses.common;
        }
        if root.unmet.is_empty() && self.is_unique(0, set) {
            return self.sink.found(set, self.leader.stabiliser());
        }
        self.branch(0, set, self.sieve.pack(self.cells, self.cells), doomed)
    }

    /// Branches on an unmet trade. The `doomed` cells lie in all listed witnesses of some cell.
    #[inline(always)]
    fn branch(&mut self, depth: usize, set: u64, mut open: u32, doomed: u32) -> ControlFlow<()> {
        let unmet = &self.levels[depth].unmet;
        let (trade, useful) = self.sieve.survey(unmet, open & !doomed);
        if !LAZY {
            open &= useful & !doomed;
        }
        let mut choices = trade & open;
        // A cell that is in every unmet trade ends the set, and is of no use deeper down.
        let mut last_cells = choices & unmet.common;
        if LAZY {
            for local in bits((choices & doomed).into()) {
                if self.is_plainly_redundant(depth, set, local) {
                    (choices, open) = (choices ^ 1 << local, open ^ 1 << local);
                }
            }
            last_cells &= choices;
        }
        while choices != 0 && set.count_ones() + open.count_ones() >= self.least {
            let local = if last_cells != 0 { last_cells } else { choices }.trailing_zeros() as u8;
            let (bit, cell) = (1 << local, self.cell_of[usize::from(local % 32)]);
            let is_last = last_cells != 0;
            (choices, open, last_cells) = (choices ^ bit, open ^ bit, last_cells & !bit);
            if LAZY && doomed & bit != 0 && !self.find_witnesses(depth, set, local) {
                continue;
            }
            let (mark, grown) = (self.leader.mark(), set | 1 << cell);
            let barred = self.leader.take(cell, grown, self.cells);
            if barred & grown == 0 {
                if is_last && self.is_unique(depth, grown) {
                    self.sink.found(grown, self.leader.stabiliser())?;
                } else {
                    let open = open & !self.sieve.pack(barred, self.cells);
                    self.sieve.run(
                        #[inline(always)]
                        || self.descend(depth, grown, open, local),
                    )?;
                }
            }
            self.leader.rewind(mark);
            self.leader.leave_out(cell);
        }
        ControlFlow::Continue(())
    }

    /// Fills the next level after a cell has joined the set.
    #[inline(always)]
    fn descend(&mut self, depth: usize, set: u64, open: u32, local: u8) -> ControlFlow<()> {
        let [here, next] = &mut self.levels[depth..depth + 2] else { unreachable!() };
        let (bit, cell) = (1 << local, self.cell_of[usize::from(local % 32)]);
        if self.sieve.sift(&here.unmet, bit, open, &mut next.unmet) {
            return ControlFlow::Continue(());
        }
        self.path[depth] = cell;
        let own = &mut next.witnesses[usize::from(cell % 64)];
        let mut at_risk = u64::from(!self.sieve.gather(&here.unmet, bit, open, own)) << cell;
        let mut doomed = own.common;
        for other in bits(here.at_risk) {
            let index = usize::from(other % 64);
            let safe =
                self.sieve.sift(&here.witnesses[index], bit, open, &mut next.witnesses[index]);
            at_risk |= u64::from(!safe) << other;
            doomed |= next.witnesses[index].common;
        }
        next.at_risk = at_risk;
        self.branch(depth + 1, set, open, doomed)
    }

    /// Whether a set that meets every listed trade meets all; if not, the lists learn one.
    #[inline(always)]
    fn is_unique(&mut self, depth: usize, set: u64) -> bool {
        if !LAZY {
            return true;
        }
        let open = self.finder.unforced(set, u64::MAX);
        let Some(trade) = (open != 0).then(|| self.finder.trade(!open, 0)).flatten() else {
            return true;
        };
        self.learn(depth, None, trade);
        false
    }

    /// The cells of the set whose listed witnesses all hold this open cell.
    #[inline(always)]
    fn threatened(&self, depth: usize, local: u8) -> u64 {
        let level = &self.levels[depth];
        let mut threatened = 0;
        for cell in bits(level.at_risk) {
            threatened |=
                u64::from(level.witnesses[usize::from(cell % 64)].common >> local & 1) << cell;
        }
        threatened
    }

    #[inline(always)]
    fn is_plainly_redundant(&self, depth: usize, set: u64, local: u8) -> bool {
        let grown = set | 1 << self.cell_of[usize::from(local % 32)];
        for cell in bits(self.threatened(depth, local)) {
            if self.finder.unforced(grown ^ 1 << cell, 1 << cell) >> cell & 1 == 0 {
                return true;
            }
        }
        false
    }

    /// Whether each threatened cell has a witness without this open cell after all.
    #[inline(always)]
    fn find_witnesses(&mut self, depth: usize, set: u64, local: u8) -> bool {
        let grown = set | 1 << self.cell_of[usize::from(local % 32)];
        for cell in bits(self.threatened(depth, local)) {
            let Some(trade) = self.finder.trade(grown ^ 1 << cell, 1 << cell) else { return false };
            self.learn(depth, Some(cell), trade);
        }
        true
    }

    /// Adds a trade, which meets the set in `cell` alone or not at all, to this level and those above.
    #[inline(always)]
    fn learn(&mut self, depth: usize, mut cell: Option<u8>, trade: u64) {
        let packed = self.sieve.pack(trade, self.cells);
        for (above, level) in self.levels[..=depth].iter_mut().enumerate().rev() {
            if above < depth && cell == Some(self.path[above]) {
                cell = None;
            }
            cell.map_or(&mut level.unmet, |cell| &mut level.witnesses[usize::from(cell % 64)])
                .push(packed);
        }
    }
}
