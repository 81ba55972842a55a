//! The critical sets within one unit, from the small trades and the solver. This search starts at
//! once, and shares little with that of `ls-minimal`, so it serves small jobs, and is the
//! independent reference for large ones.
//!
//! It is Murakami and Uno's MMCS. Each level keeps the listed trades that the set does not meet
//! yet, and for each cell of the set its *witnesses*: the trades that meet the set in that cell
//! alone. An open cell that lies in all listed witnesses of some cell is a *suspect*. The solver
//! either confirms that it would make that cell redundant, or finds a witness that the list lacked.

use std::ops::ControlFlow;

use ls_core::Word;
use ls_minimal::Leader;
use ls_simd::{Simd, with_simd};
use ls_solve::WordFinder;

use crate::setup::Setup;
use crate::sieve::List;
use crate::units::Unit;

/// One level for the unit itself, and one for each of its open cells.
const LEVELS: usize = 32;

#[derive(Clone)]
struct Level {
    unmet: List,
    /// The cells of the set whose witnesses could still all be spoilt. The others have one that no
    /// open cell is in, and need no list.
    at_risk: Word,
    /// The witnesses of each cell, by its bit.
    witnesses: [List; 64],
}

/// Hears of each leading set.
type Visitor<'a> = dyn FnMut(Word, &Leader) -> ControlFlow<()> + 'a;

/// One thread's working memory.
pub(crate) struct WitnessSearch {
    levels: Vec<Level>,
    /// Branches that cannot reach this size are cut.
    least: usize,
}

impl WitnessSearch {
    pub fn new(least: usize) -> Self {
        let witnesses = std::array::from_fn(|_| List::default());
        let level = Level { unmet: List::default(), at_risk: Word::EMPTY, witnesses };
        Self { levels: vec![level; LEVELS], least }
    }

    pub fn run(&mut self, setup: &Setup, unit: &Unit, leader: &mut Leader, visit: &mut Visitor) {
        with_simd!(setup.finder.kernel(), simd => self.run_on(simd, setup, unit, leader, visit));
    }

    #[inline(always)]
    fn run_on<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        unit: &Unit,
        leader: &mut Leader,
        visit: &mut Visitor,
    ) {
        let mut cell_of = [0; 32];
        for (slot, cell) in cell_of.iter_mut().zip(unit.open) {
            *slot = cell;
        }
        let mut descent = Descent {
            simd,
            places: simd.places(unit.open.0),
            finder: &setup.finder,
            leader,
            levels: &mut self.levels,
            visit,
            cells: unit.open,
            cell_of,
            least: self.least,
            path: [0; LEVELS],
        };
        let _ = descent.start(unit.set, &setup.small_trades);
    }
}

struct Descent<'a, 'g, 'v, S: Simd> {
    simd: S,
    finder: &'a WordFinder,
    leader: &'a mut Leader<'g>,
    levels: &'a mut [Level],
    visit: &'a mut Visitor<'v>,
    /// The unit's open cells. Lists and masks of type `u32` number them from 0.
    cells: Word,
    places: S::Places,
    cell_of: [u8; 32],
    least: usize,
    /// The cell taken at each level.
    path: [u8; LEVELS],
}

impl<S: Simd> Descent<'_, '_, '_, S> {
    /// The open cells among these, in the numbering of the lists.
    #[inline(always)]
    fn pack(&self, cells: Word) -> u32 {
        self.simd.pack(cells.0, &self.places) as u32
    }

    #[inline(always)]
    fn start(&mut self, set: Word, trades: &[Word]) -> ControlFlow<()> {
        let root = &mut self.levels[0];
        root.at_risk = set;
        root.unmet.clear();
        for cell in set {
            root.witnesses[usize::from(cell)].clear();
        }
        // A trade that meets the set twice is neither unmet nor a witness, here or below.
        for &trade in trades.iter().filter(|&&trade| (trade & set).len() <= 1) {
            root.list_of((trade & set).first()).push(self.simd.pack(trade.0, &self.places) as u32);
        }
        let mut suspects = 0;
        for cell in set {
            let witnesses = &mut root.witnesses[usize::from(cell)];
            if witnesses.is_empty() {
                // A cell that is redundant now stays so as the set grows.
                let Some(trade) = self.finder.trade(set.without(cell).0, 1 << cell) else {
                    return ControlFlow::Continue(());
                };
                witnesses.push(self.simd.pack(trade, &self.places) as u32);
            }
            suspects |= witnesses.common;
        }
        if root.unmet.is_empty() && self.is_unique(0, set) {
            return (self.visit)(set, self.leader);
        }
        self.branch(0, set, self.pack(self.cells), suspects)
    }

    /// Branches on an unmet trade: the set must gain one of its cells.
    #[inline(always)]
    fn branch(&mut self, depth: usize, set: Word, mut open: u32, suspects: u32) -> ControlFlow<()> {
        let unmet = &self.levels[depth].unmet;
        let mut choices = unmet.shortest(self.simd, open & !suspects) & open;
        let in_all_unmet = unmet.common;
        // A cell that is redundant stays so as the set grows, so what makes it so is never taken.
        for local in Word((choices & suspects).into()) {
            if self.is_plainly_redundant(depth, set, local) {
                choices ^= 1 << local;
                open ^= 1 << local;
            }
        }
        // A set gains only open cells, so with too few of them it cannot reach the least size.
        while choices != 0 && set.len() + open.count_ones() as usize >= self.least {
            // A cell in every unmet trade may end the set. Taken first, it is closed to the others.
            let last_cells = choices & in_all_unmet;
            let local = if last_cells != 0 { last_cells } else { choices }.trailing_zeros() as u8;
            let cell = self.cell_of[usize::from(local % 32)];
            choices ^= 1 << local;
            open ^= 1 << local;
            if suspects >> local & 1 == 1 && !self.find_witnesses(depth, set, local) {
                continue;
            }
            let mark = self.leader.mark();
            let grown = set.with(cell);
            let open_cells = Word(self.simd.unpack(open.into(), &self.places));
            let barred = self.leader.take(cell, grown, open_cells);
            // A symmetry maps a set with a barred cell into an earlier branch.
            if !barred.meets(grown) {
                if last_cells != 0 && self.is_unique(depth, grown) {
                    (self.visit)(grown, self.leader)?;
                } else {
                    let open = open & !self.pack(barred);
                    self.simd.run(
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
    fn descend(&mut self, depth: usize, set: Word, open: u32, local: u8) -> ControlFlow<()> {
        let [here, next] = &mut self.levels[depth..depth + 2] else { unreachable!() };
        let bit = 1 << local;
        let cell = self.cell_of[usize::from(local % 32)];
        // An unmet trade with no open cell stays unmet.
        if here.unmet.sift::<S, false>(self.simd, bit, open, &mut next.unmet) {
            return ControlFlow::Continue(());
        }
        self.path[depth] = cell;
        let own = &mut next.witnesses[usize::from(cell % 64)];
        let is_safe = here.unmet.sift::<S, true>(self.simd, bit, open, own);
        let mut at_risk = Word(u64::from(!is_safe) << cell);
        let mut suspects = own.common;
        for other in here.at_risk {
            let witnesses = &mut next.witnesses[usize::from(other % 64)];
            let is_safe = here.witnesses[usize::from(other % 64)]
                .sift::<S, false>(self.simd, bit, open, witnesses);
            at_risk |= Word(u64::from(!is_safe) << other);
            suspects |= witnesses.common;
        }
        next.at_risk = at_risk;
        self.branch(depth + 1, set, open, suspects)
    }

    /// Whether a set that meets every listed trade meets all; if not, the lists learn one.
    #[inline(always)]
    fn is_unique(&mut self, depth: usize, set: Word) -> bool {
        let Some(trade) = self.finder.trade_after_forcing(set.0, 0) else { return true };
        self.learn(depth, None, Word(trade));
        false
    }

    /// The cells of the set whose listed witnesses all hold this open cell.
    #[inline(always)]
    fn threatened(&self, depth: usize, local: u8) -> Word {
        let level = &self.levels[depth];
        let mut threatened = 0;
        for cell in level.at_risk {
            let common = level.witnesses[usize::from(cell % 64)].common;
            threatened |= u64::from(common >> local & 1) << cell;
        }
        Word(threatened)
    }

    /// Whether this open cell and the others would force some cell of the set.
    #[inline(always)]
    fn is_plainly_redundant(&self, depth: usize, set: Word, local: u8) -> bool {
        let grown = set.with(self.cell_of[usize::from(local % 32)]);
        for cell in self.threatened(depth, local) {
            if !Word(self.finder.unforced(grown.without(cell).0, 1 << cell)).contains(cell) {
                return true;
            }
        }
        false
    }

    /// Whether each threatened cell has a witness without this open cell after all.
    #[inline(always)]
    fn find_witnesses(&mut self, depth: usize, set: Word, local: u8) -> bool {
        let grown = set.with(self.cell_of[usize::from(local % 32)]);
        for cell in self.threatened(depth, local) {
            let Some(trade) = self.finder.trade(grown.without(cell).0, 1 << cell) else {
                return false;
            };
            self.learn(depth, Some(cell), Word(trade));
        }
        true
    }

    /// Adds a trade, which meets the set in `cell` alone or not at all, to this level and those
    /// above.
    #[inline(always)]
    fn learn(&mut self, depth: usize, mut cell: Option<u8>, trade: Word) {
        let packed = self.pack(trade);
        for (above, level) in self.levels[..=depth].iter_mut().enumerate().rev() {
            if above < depth && cell == Some(self.path[above]) {
                cell = None;
            }
            level.list_of(cell).push(packed);
        }
    }
}

impl Level {
    /// Where a trade belongs that meets the set in this cell alone, or not at all.
    #[inline(always)]
    fn list_of(&mut self, cell: Option<u8>) -> &mut List {
        match cell {
            Some(cell) => &mut self.witnesses[usize::from(cell % 64)],
            None => &mut self.unmet,
        }
    }
}
