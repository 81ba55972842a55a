//! A plain square, as the engine for defining sets sees it.

use std::sync::OnceLock;

use ls_core::{Axis, Budget, Cell, CellSet, Conjugate, Entry, GaveUp, Kernel, LatinSquare, Meter};
use ls_solve::open::Point;
use ls_solve::{RowFinder, TradeFinder};
use ls_structure::{Set, Structure};
use ls_symmetry::cell_symmetries;

use crate::TradeSearch;

/// The trades of up to this many cells are listed, and the solver supplies the others. At order 8,
/// listing up to 14 saves a twentieth of the nodes and takes four times as long.
const LISTED_SIZE: usize = 11;
/// With fewer trades than this, those of one cell more are listed too, up to order 7, where that is
/// quick.
const FEW_TRADES: usize = 500;
/// Up to this order all trades are listed in milliseconds. At order 7 it takes up to a minute.
const LARGEST_LISTED_ORDER: usize = 6;

/// A square whose defining sets are its critical sets. Its elements are the cells, row by row.
#[derive(Clone, Debug)]
pub struct SquareStructure {
    finder: TradeFinder,
    /// For the millions of questions of an exact search, whose cells fit 128 bits.
    quick_finder: OnceLock<Option<RowFinder>>,
    branchings_per_call: u64,
    /// The column of each symbol in each row, and its row in each column.
    columns: LatinSquare,
    rows: LatinSquare,
}

/// The elements that stand for some cells.
pub fn places_of(cells: &CellSet) -> Set {
    cells.iter().map(|cell| cell.row * cells.order() + cell.col).collect()
}

/// The cells that some elements stand for.
///
/// # Panics
/// If one lies outside a square of this order.
pub fn cells_at(order: usize, places: &Set) -> CellSet {
    let cells = places.iter().map(|place| Cell::new(place / order, place % order));
    CellSet::from_cells(order, cells).expect("the places lie in the square")
}

/// The elements of each row, column or symbol of a square of order at most 11.
pub fn lines_along(square: &LatinSquare, axis: Axis) -> Vec<u128> {
    let mut lines = vec![0; square.order()];
    for (place, entry) in square.entries().enumerate() {
        lines[entry.along(axis)] |= 1 << place;
    }
    lines
}

impl SquareStructure {
    /// Prepares for questions about `square`.
    pub fn new(square: &LatinSquare) -> Self {
        let [columns, rows] = [Conjugate::Rsc, Conjugate::Csr].map(|c| square.conjugate(c));
        let finder = TradeFinder::new(square);
        Self { finder, quick_finder: OnceLock::new(), branchings_per_call: 0, columns, rows }
    }

    /// Counts each search for a witness as a branching too. At large orders even the calls of the
    /// solver that need no branching add up to minutes.
    #[must_use]
    pub fn counting_calls(self) -> Self {
        Self { branchings_per_call: 1, ..self }
    }

    /// The square.
    pub fn square(&self) -> &LatinSquare {
        self.finder.square()
    }

    /// The entries that take the place of a *witness*: a trade that meets `set` in this entry
    /// alone. At large orders a call of the solver costs n³, so the plain cases are settled first.
    ///
    /// # Errors
    /// If the meter runs out.
    pub fn witness_mate(
        &self,
        set: &Set,
        entry: Entry,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Entry>>, GaveUp> {
        if let Some(answer) = self.evident_witness(set, entry) {
            return Ok(answer);
        }
        let square = self.square();
        meter.spend(self.branchings_per_call)?;
        let kept = cells_at(square.order(), set);
        let other = self.finder.other_completion(&kept, Some(entry.cell()), meter)?;
        Ok(other.map(|other| other.restrict(&square.difference(&other)).entries().collect()))
    }

    /// The answer of [`witness_mate`](Self::witness_mate), if the entry cannot move at all or lies
    /// in an intercalate that is otherwise open.
    pub(crate) fn evident_witness(&self, set: &Set, entry: Entry) -> Option<Option<Vec<Entry>>> {
        let square = self.square();
        let is_open = |cell: &Cell| !set.contains(cell.row * square.order() + cell.col);
        let mut can_move = [false; 3];
        for other in 0..square.order() {
            // The entry could move to this row, column or symbol if the two in its way are open.
            for axis in Axis::ALL.into_iter().filter(|&axis| entry.along(axis) != other) {
                let mut moved: [usize; 3] = entry.into();
                moved[axis as usize] = other;
                let in_the_way =
                    self.clashes(moved.into()).into_iter().filter(|&c| c != entry.cell());
                can_move[axis as usize] |= in_the_way.filter(is_open).count() == 2;
            }
        }
        // A trade gives the entry's cell a new symbol, and its symbol a new row and a new column.
        if can_move.contains(&false) {
            return Some(None);
        }
        for symbol in (0..square.order()).filter(|&symbol| symbol != entry.symbol) {
            let [_, in_row, in_column] = self.clashes(entry.cell().with(symbol));
            let opposite = Cell::new(in_column.row, in_row.col);
            if square.entry(opposite).symbol == entry.symbol
                && [in_row, in_column, opposite].iter().all(is_open)
            {
                let mut mate = vec![in_row.with(entry.symbol), in_column.with(entry.symbol)];
                mate.extend([entry.cell().with(symbol), opposite.with(symbol)]);
                return Some(Some(mate));
            }
        }
        None
    }

    /// The entry of the square that differs from an option only along this axis.
    #[inline]
    pub(crate) fn holder(&self, axis: usize, mut at: Point) -> Point {
        let [row, col, symbol] = at.map(usize::from);
        at[axis] = match axis {
            0 => self.rows.row(col)[symbol],
            1 => self.columns.row(row)[symbol],
            _ => self.square().row(row)[col],
        };
        at
    }

    /// The three cells whose entries clash with one that is not in the square.
    fn clashes(&self, entry: Entry) -> [Cell; 3] {
        let in_row = Cell::new(entry.row, self.columns.get(entry.row, entry.symbol));
        [entry.cell(), in_row, Cell::new(self.rows.get(entry.col, entry.symbol), entry.col)]
    }
}

impl Structure for SquareStructure {
    fn count_elements(&self) -> usize {
        self.square().order().pow(2)
    }

    fn trade(&self, kept: &Set, meter: &mut Meter) -> Result<Option<Set>, GaveUp> {
        let (square, n) = (self.square(), self.square().order());
        let prepare = || (n * n <= 128).then(|| RowFinder::new(square, Kernel::best()))?;
        let Some(finder) = self.quick_finder.get_or_init(prepare) else {
            let other = self.finder.other_completion(&cells_at(n, kept), None, meter)?;
            return Ok(other.map(|other| places_of(&square.difference(&other))));
        };
        let kept = kept.bits();
        let row = |row: usize| if row < n { (kept >> (row * n)) as u16 % (1 << n) } else { 0 };
        let trade = finder.trade(&std::array::from_fn(row), &[0; 16], meter)?;
        let bits = |rows: [u16; 16]| (0..n).map(|row| u128::from(rows[row]) << (row * n)).sum();
        Ok(trade.map(bits).map(Set::from_bits))
    }

    fn witness(&self, set: &Set, place: usize, meter: &mut Meter) -> Result<Option<Set>, GaveUp> {
        let n = self.square().order();
        let entry = self.square().entry(Cell::new(place / n, place % n));
        let mate = self.witness_mate(set, entry, meter)?;
        Ok(mate.map(|mate| mate.iter().map(|entry| entry.row * n + entry.col).collect()))
    }

    fn small_trades(&self, budget: &Budget) -> Result<Vec<u128>, GaveUp> {
        let search = TradeSearch::new(self.square()).budget(budget.clone());
        let trades = search.clone().max_size(LISTED_SIZE).minimal_as_bits()?;
        if trades.len() < FEW_TRADES && self.square().order() <= 7 {
            return search.max_size(LISTED_SIZE + 1).minimal_as_bits();
        }
        Ok(trades)
    }

    fn shortest_trades(&self, count: usize, budget: &Budget) -> Result<Vec<u128>, GaveUp> {
        TradeSearch::new(self.square()).budget(budget.clone()).shortest(count)
    }

    fn lines(&self) -> Vec<Vec<u128>> {
        Axis::ALL.map(|axis| lines_along(self.square(), axis)).into()
    }

    fn all_trades(&self, budget: &Budget) -> Result<Option<Vec<u64>>, GaveUp> {
        if self.square().order() > LARGEST_LISTED_ORDER {
            return Ok(None);
        }
        let trades = TradeSearch::new(self.square()).budget(budget.clone()).minimal()?;
        Ok(Some(trades.iter().map(|trade| places_of(trade).bits() as u64).collect()))
    }

    fn symmetries(&self, budget: &Budget) -> Result<Vec<Vec<u8>>, GaveUp> {
        cell_symmetries(self.square(), budget)
    }
}
