//! Why an entry of a set is needed: a *witness* is a trade that meets the set in that entry alone.

use ls_core::{Axis, Cell, CellSet, Conjugate, Entry, GaveUp, LatinSquare, Meter};
use ls_solve::TradeFinder;

/// Finds witnesses for the entries of one set. At large orders a call of the solver costs n³, so
/// the plain cases are settled first.
#[derive(Clone)]
pub(crate) struct Witnesses {
    finder: TradeFinder,
    pub set: CellSet,
    /// What a call of the solver costs, apart from its branchings.
    pub steps_per_call: u64,
    /// The column of each symbol in each row, and its row in each column.
    columns: LatinSquare,
    rows: LatinSquare,
}

impl Witnesses {
    pub fn new(square: &LatinSquare, set: CellSet) -> Self {
        let [columns, rows] = [Conjugate::Rsc, Conjugate::Csr].map(|c| square.conjugate(c));
        Self { finder: TradeFinder::new(square), set, steps_per_call: 0, columns, rows }
    }

    /// The entries that take the place of a witness; `None` if there is no witness.
    pub fn find(&self, entry: Entry, meter: &mut Meter) -> Result<Option<Vec<Entry>>, GaveUp> {
        meter.budget().check()?;
        let square = self.finder.square();
        let is_open = |cell: &Cell| !self.set.contains(*cell);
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
            return Ok(None);
        }
        for symbol in (0..square.order()).filter(|&symbol| symbol != entry.symbol) {
            let [_, in_row, in_column] = self.clashes(entry.cell().with(symbol));
            let opposite = Cell::new(in_column.row, in_row.col);
            if square.entry(opposite).symbol == entry.symbol
                && [in_row, in_column, opposite].iter().all(is_open)
            {
                let mut mate = vec![in_row.with(entry.symbol), in_column.with(entry.symbol)];
                mate.extend([entry.cell().with(symbol), opposite.with(symbol)]);
                return Ok(Some(mate));
            }
        }
        meter.spend(self.steps_per_call)?;
        let other = self.finder.other_completion(&self.set, Some(entry.cell()), meter)?;
        Ok(other.map(|other| other.restrict(&square.difference(&other)).entries().collect()))
    }

    /// The three cells whose entries clash with one that is not in the square.
    fn clashes(&self, entry: Entry) -> [Cell; 3] {
        let in_row = Cell::new(entry.row, self.columns.get(entry.row, entry.symbol));
        [entry.cell(), in_row, Cell::new(self.rows.get(entry.col, entry.symbol), entry.col)]
    }
}
