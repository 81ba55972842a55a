//! The number of completions, with the help of a grid's symmetries.
//!
//! Grids of one main class have equally many completions. So a symmetric grid is extended in all
//! ways, one place of a symbol at a time, and one grid of each class goes on for the others.

use std::collections::BTreeMap;

use ls_core::{Entry, GaveUp, MAX_WORD_ORDER, PartialSquare};
use ls_solve::Solver;
use ls_symmetry::{Equivalence, Symmetry};

use crate::{Problem, ProblemError};

/// To count so many completions takes about as long as to place one symbol in all ways.
const WORTH_A_SYMBOL: u64 = 1 << 20;

/// A number of completions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completions {
    /// There are just so many.
    Exactly(u128),
    /// The count was stopped here, at the caller's limit or at the greatest that it can reach.
    AtLeast(u64),
}

impl Completions {
    /// The number, whether it is exact or not.
    pub fn number(self) -> u128 {
        match self {
            Self::Exactly(count) => count,
            Self::AtLeast(count) => count.into(),
        }
    }
}

/// A grid that stands for so many of its main class.
struct Class {
    grid: PartialSquare,
    members: u128,
    is_symmetric: bool,
}

impl Problem {
    /// The number of completions, up to a limit if one is given. A plain grid of order 8 or less
    /// is counted the sooner, the more symmetries it has.
    ///
    /// ```
    /// use ls_critical::{Completions, PartialSquare, Problem};
    ///
    /// let empty = Problem::new(PartialSquare::empty(6)?);
    /// assert_eq!(empty.count_completions(None)?, Completions::Exactly(812_851_200));
    /// assert_eq!(empty.count_completions(Some(5))?, Completions::AtLeast(5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`complete`](Self::complete).
    pub fn count_completions(&self, limit: Option<u64>) -> Result<Completions, ProblemError> {
        self.refuse_sudoku()?;
        // Branchings are those of one call of the solver.
        let is_one_call = !self.regions.is_empty()
            || self.grid.order() > MAX_WORD_ORDER
            || self.branchings.is_some();
        let most = limit.unwrap_or(u64::MAX);
        let first_limit = if is_one_call { most } else { most.min(WORTH_A_SYMBOL) };
        Ok(match self.solver().count(&self.grid, first_limit)? {
            count if count < first_limit => Completions::Exactly(count.into()),
            count if count == most => Completions::AtLeast(most),
            _ => match self.count_by_classes(limit.map_or(u128::MAX, u128::from))? {
                Some(count) => Completions::Exactly(count),
                None => Completions::AtLeast(most),
            },
        })
    }

    /// `None` if there are at least `limit`. The squares of order 8 number under 2⁶⁷.
    fn count_by_classes(&self, limit: u128) -> Result<Option<u128>, GaveUp> {
        let (order, solver) = (self.grid.order(), Solver::new().budget(self.budget.clone()));
        let places = |symbol| self.grid.entries().filter(|entry| entry.symbol == symbol).count();
        // The symbols that have entries go first, since the others are all alike.
        let mut symbols = Vec::from_iter((0..order).filter(|&symbol| places(symbol) < order));
        symbols.sort_by_key(|&symbol| places(symbol));
        let mut classes = self.merged([(self.grid.clone(), 1)])?;
        let mut total = 0;
        while !classes.is_empty() {
            let symbol = symbols.pop();
            let mut large = Vec::new();
            for class in classes {
                let enough = (limit - total).div_ceil(class.members);
                let mut most = enough.try_into().unwrap_or(u64::MAX);
                if class.is_symmetric && symbol.is_some() {
                    most = most.min(WORTH_A_SYMBOL);
                }
                match solver.count(&class.grid, most)? {
                    count if count < most => total += class.members * u128::from(count),
                    count if u128::from(count) == enough => return Ok(None),
                    _ => large.push(class),
                }
            }
            classes = large;
            let Some(symbol) = symbol else { break };
            for _ in places(symbol)..order {
                let extended = classes.iter().flat_map(|class| {
                    extensions(&class.grid, symbol).map(|grid| (grid, class.members))
                });
                classes = self.merged(extended)?;
            }
        }
        Ok(Some(total))
    }

    fn merged(
        &self,
        grids: impl IntoIterator<Item = (PartialSquare, u128)>,
    ) -> Result<Vec<Class>, GaveUp> {
        let mut classes = BTreeMap::new();
        for (grid, members) in grids {
            self.budget.check()?;
            let symmetry = Symmetry::within(&grid, Equivalence::Paratopy, &self.budget)?;
            let is_symmetric = !symmetry.group().generators().is_empty();
            let class = classes.entry(symmetry.canonical_form().clone());
            class.or_insert(Class { grid, members: 0, is_symmetric }).members += members;
        }
        Ok(classes.into_values().collect())
    }
}

/// The grid with a symbol in each place that it can take in the first row that lacks it. Every
/// completion holds just one of these.
fn extensions(grid: &PartialSquare, symbol: usize) -> impl Iterator<Item = PartialSquare> {
    let lines = 0..grid.order();
    let lacks = |&row: &usize| lines.clone().all(|col| grid.get(row, col) != Some(symbol));
    let row = lines.clone().find(lacks).expect("the symbol is not yet everywhere");
    lines.filter(move |&col| grid.get(row, col).is_none()).filter_map(move |col| {
        let entries = grid.entries().chain([Entry::new(row, col, symbol)]);
        PartialSquare::from_entries(grid.order(), entries).ok()
    })
}
