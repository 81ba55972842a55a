//! Growing a mate, at any order. Giving a cell another symbol *touches* the cells that hold that
//! symbol in its row and its column, since they must change too. When every touched cell has its
//! new symbol, the touched cells are a trade.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use ls_core::{Axis, Budget, Cell, CellSet, Conjugate, Entry, GaveUp, Meter, PartialSquare};

/// The shapes of trades within `host`, up to a size. With `connected`, a trade is not extended
/// once it closes, which still finds every minimal one.
pub(crate) fn shapes(
    host: &PartialSquare,
    max_size: usize,
    connected: bool,
    meter: &mut Meter,
) -> Result<BTreeSet<CellSet>, GaveUp> {
    let mut found = BTreeSet::new();
    let mut growth = Growth::new(host, max_size, meter);
    growth.extends_closed = !connected;
    let _ = growth.start_after(None, &mut |growth| {
        found.extend(CellSet::from_cells(host.order(), growth.touched.iter().copied()));
        ControlFlow::Continue(())
    })?;
    Ok(found)
}

/// The number of trades within `host`, up to a size, in constant memory.
///
/// The growth reaches each pair of a trade and a mate once, so a trade is counted when it comes
/// with the mate that [`find_mate`] gives it. All mates of a minimal trade are connected.
pub(crate) fn count(
    host: &PartialSquare,
    max_size: usize,
    only_minimal: bool,
    budget: &Budget,
) -> Result<u64, GaveUp> {
    let mut count = 0;
    let mut outcome = Ok(());
    let mut meter = budget.meter();
    let mut side_meter = budget.clone().without_steps().meter();
    let mut growth = Growth::new(host, max_size, &mut meter);
    growth.extends_closed = !only_minimal;
    let _ = growth.start_after(None, &mut |growth| {
        let is_counted = growth.is_counted(only_minimal, &mut side_meter);
        outcome = is_counted.map(|is_counted| count += u64::from(is_counted));
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome.map(|()| count)
}

/// A mate for all of `entries`.
pub(crate) fn find_mate(
    entries: &PartialSquare,
    meter: &mut Meter,
) -> Result<Option<PartialSquare>, GaveUp> {
    let mut growth = Growth::new(entries, usize::MAX, meter);
    for entry in entries.entries() {
        growth.touch(entry.cell());
    }
    let found = growth.grow(Cell::new(0, 0), &mut |_| ControlFlow::Break(()))?.is_break();
    Ok(found.then(|| PartialSquare::from_entries(entries.order(), growth.mate).ok()).flatten())
}

/// Whether some of the entries, but not all, have a mate.
pub(crate) fn holds_smaller(entries: &PartialSquare, meter: &mut Meter) -> Result<bool, GaveUp> {
    let mut smaller = Growth::new(entries, entries.size().saturating_sub(1), meter);
    Ok(smaller.start_after(None, &mut |_| ControlFlow::Break(()))?.is_break())
}

type Visit<'v> = dyn FnMut(&Growth) -> ControlFlow<()> + 'v;
type Flow = Result<ControlFlow<()>, GaveUp>;

struct Growth<'a> {
    host: &'a PartialSquare,
    /// The column of each symbol in each row, and its row in each column.
    columns: PartialSquare,
    rows: PartialSquare,
    max_size: usize,
    extends_closed: bool,
    meter: &'a mut Meter,
    touched: Vec<Cell>,
    mate: Vec<Entry>,
    /// For each cell: the roles that it has taken.
    marks: Vec<u8>,
    /// For each row, column and symbol: its touched cells.
    line_sizes: [Vec<usize>; 3],
    /// For each axis: the lines with one touched cell, each of which needs another.
    lonely: [usize; 3],
}

const TOUCHED: u8 = 1;
const CHANGED: u8 = 2;
/// The cell's old symbol has a new place in its row, or in its column.
const MOVED_IN_ROW: u8 = 4;
const MOVED_IN_COLUMN: u8 = 8;

impl<'a> Growth<'a> {
    fn new(host: &'a PartialSquare, max_size: usize, meter: &'a mut Meter) -> Self {
        let n = host.order();
        Self {
            host,
            columns: host.conjugate(Conjugate::Rsc),
            rows: host.conjugate(Conjugate::Csr),
            max_size,
            extends_closed: false,
            meter,
            touched: Vec::new(),
            mate: Vec::new(),
            marks: vec![0; n * n],
            line_sizes: [(); 3].map(|()| vec![0; n]),
            lonely: [0; 3],
        }
    }

    fn has(&self, cell: Cell, role: u8) -> bool {
        self.marks[cell.row * self.host.order() + cell.col] & role != 0
    }

    fn flip(&mut self, cell: Cell, role: u8) {
        self.marks[cell.row * self.host.order() + cell.col] ^= role;
    }

    fn touch(&mut self, cell: Cell) {
        if !self.has(cell, TOUCHED) {
            self.touched.push(cell);
            self.count(cell, 1);
        }
    }

    fn untouch_down_to(&mut self, size: usize) {
        while self.touched.len() > size {
            let cell = self.touched.pop().expect("the list is not empty");
            self.count(cell, -1);
        }
    }

    fn count(&mut self, cell: Cell, change: isize) {
        self.flip(cell, TOUCHED);
        let entry = cell.with(self.host.get(cell.row, cell.col).expect("only entries are touched"));
        for (axis, line) in Axis::ALL.map(|axis| (axis as usize, entry.along(axis))) {
            let size = &mut self.line_sizes[axis][line];
            self.lonely[axis] -= usize::from(*size == 1);
            *size = size.wrapping_add_signed(change);
            self.lonely[axis] += usize::from(*size == 1);
        }
    }

    /// Whether the trade that has just closed has its first mate, and is minimal if that is asked.
    fn is_counted(&self, only_minimal: bool, meter: &mut Meter) -> Result<bool, GaveUp> {
        // An intercalate has one mate, and no trade is smaller.
        if self.touched.len() == 4 {
            return Ok(true);
        }
        let [trade, mate] = self.on_own_lines();
        if find_mate(&trade, meter)? != Some(mate) {
            return Ok(false);
        }
        Ok(!only_minimal || !holds_smaller(&trade, meter)?)
    }

    /// The closed trade and its mate on only the rows, columns and symbols that they use, so that
    /// work on them does not depend on the host's order.
    fn on_own_lines(&self) -> [PartialSquare; 2] {
        let lines = Axis::ALL.map(|axis| {
            Vec::from_iter(BTreeSet::from_iter(self.mate.iter().map(|entry| entry.along(axis))))
        });
        let order = lines.iter().map(Vec::len).max().unwrap_or(1);
        let renumber = |entry: Entry| {
            let rank =
                |axis: Axis| lines[axis as usize].partition_point(|&l| l < entry.along(axis));
            Entry::from(Axis::ALL.map(rank))
        };
        let old = |cell: &Cell| Some(cell.with(self.host.get(cell.row, cell.col)?));
        [self.touched.iter().filter_map(old).collect(), self.mate.clone()].map(|side| {
            PartialSquare::from_entries(order, side.into_iter().map(renumber))
                .expect("a trade and its mate are partial Latin squares on the same lines")
        })
    }

    /// Starts a new part at each free cell after `previous`; a part has no cell before its first.
    fn start_after(&mut self, previous: Option<Cell>, visit: &mut Visit) -> Flow {
        let size = self.touched.len();
        for first in self.host.entries().map(Entry::cell).filter(|&cell| Some(cell) > previous) {
            // A part has at least four cells.
            if size + 4 <= self.max_size && !self.has(first, TOUCHED) {
                self.touch(first);
                if self.grow(first, visit)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                self.untouch_down_to(size);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The symbols that a cell can change to, each with the two cells that this touches.
    fn moves(&self, cell: Cell, first: Cell) -> impl Iterator<Item = (usize, [Cell; 2])> {
        (0..self.host.order()).filter_map(move |symbol| {
            let in_row = Cell::new(cell.row, self.columns.get(cell.row, symbol)?);
            let in_column = Cell::new(self.rows.get(cell.col, symbol)?, cell.col);
            let new = [in_row, in_column].into_iter().filter(|&other| !self.has(other, TOUCHED));
            // A symbol moves once in each line, and a trade with an earlier cell was grown from
            // that.
            let fits = in_row != cell
                && !self.has(in_row, MOVED_IN_ROW)
                && !self.has(in_column, MOVED_IN_COLUMN)
                && new.clone().all(|other| other > first)
                && self.touched.len() + new.count() <= self.max_size;
            fits.then_some((symbol, [in_row, in_column]))
        })
    }

    fn grow(&mut self, first: Cell, visit: &mut Visit) -> Flow {
        self.meter.tick()?;
        let size = self.touched.len();
        // A trade meets no line just once, and a new cell serves only one line of each axis.
        if self.lonely.iter().any(|&needed| size + needed > self.max_size) {
            return Ok(ControlFlow::Continue(()));
        }
        let open = self.touched.iter().copied().filter(|&cell| !self.has(cell, CHANGED));
        let Some(cell) = open.min_by_key(|&cell| self.moves(cell, first).count()) else {
            let flow = visit(self);
            let goes_on = flow.is_continue() && self.extends_closed;
            return if goes_on { self.start_after(Some(first), visit) } else { Ok(flow) };
        };
        for (symbol, [in_row, in_column]) in self.moves(cell, first).collect::<Vec<_>>() {
            let roles = [(cell, CHANGED), (in_row, MOVED_IN_ROW), (in_column, MOVED_IN_COLUMN)];
            for (cell, role) in roles {
                self.touch(cell);
                self.flip(cell, role);
            }
            self.mate.push(cell.with(symbol));
            if self.grow(first, visit)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            self.mate.pop();
            for (cell, role) in roles {
                self.flip(cell, role);
            }
            self.untouch_down_to(size);
        }
        Ok(ControlFlow::Continue(()))
    }
}
