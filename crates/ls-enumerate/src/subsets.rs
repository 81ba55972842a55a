//! The search of chapter 3 of Bean's thesis: try every subset of a given size. It is the
//! reference and the baseline of the fast enumeration, and shares none of its search.

use std::ops::ControlFlow;

use ls_core::{CellSet, LatinSquare, OrderTooLarge, Word, WordSquare};
use ls_interchange::TradeSearch;

/// Bean's subset search, for orders up to 8; in practice it finishes up to order 5, and for the
/// smallest sizes at order 6.
///
/// ```
/// # use {ls_enumerate::SubsetSearch, std::ops::ControlFlow};
/// let square = "0123/1230/2301/3012".parse()?;
/// let search = SubsetSearch::new(&square)?.filtered(8).refined();
/// assert_eq!(search.count(4), 32);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SubsetSearch<'a> {
    square: &'a LatinSquare,
    /// Trades that a subset must meet before the solver is asked.
    filter: Vec<u64>,
    /// Disjoint parts that cover the square.
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
struct Part {
    cells: u64,
    /// For a trade or a subsquare, its acceptable subsets by size; any subset will do for the rest.
    choices: Option<Vec<Vec<u64>>>,
}

impl<'a> SubsetSearch<'a> {
    /// The bare search, which asks the solver about every subset.
    ///
    /// # Errors
    /// Above order 8.
    pub fn new(square: &'a LatinSquare) -> Result<Self, OrderTooLarge> {
        let cells = WordSquare::new(square)?.board().0;
        Ok(Self { square, filter: Vec::new(), parts: vec![Part { cells, choices: None }] })
    }

    /// First discards the subsets that miss a trade of at most `max_size` cells.
    #[must_use]
    pub fn filtered(self, max_size: usize) -> Self {
        Self { filter: self.trades(max_size), ..self }
    }

    /// Splits the square into disjoint intercalates, 3 × 3 subsquares and other small trades, and
    /// generates only the subsets that leave no trade within any part.
    #[must_use]
    pub fn refined(self) -> Self {
        let trades = self.trades(9);
        let subsquares = self.square.subsquares(3).into_iter().filter_map(|s| s.cells().as_word());
        let (intercalates, larger) =
            trades.split_at(trades.partition_point(|t| t.count_ones() == 4));
        let mut free = self.parts.iter().fold(0, |all, part| all | part.cells);
        let mut parts = Vec::new();
        for cells in intercalates.iter().copied().chain(subsquares).chain(larger.iter().copied()) {
            if cells & !free == 0 {
                free ^= cells;
                let inner: Vec<_> = trades.iter().filter(|&trade| trade & !cells == 0).collect();
                let acceptable = |set: &u64| inner.iter().all(|&trade| trade & set != 0);
                let of_size = |size| subsets(cells, size).filter(acceptable).collect();
                let choices = Some((0..=cells.count_ones() as usize).map(of_size).collect());
                parts.push(Part { cells, choices });
            }
        }
        parts.push(Part { cells: free, choices: None });
        Self { parts, ..self }
    }

    /// Visits each critical set of the given size once.
    pub fn for_each<B>(
        &self,
        size: usize,
        mut visit: impl FnMut(&CellSet) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        generate(&self.parts, 0, size, &mut |set| {
            let critical = self.is_unique(set)
                && Word(set).into_iter().all(|bit| !self.is_unique(set ^ 1 << bit));
            if critical { visit(&self.cells(set)) } else { ControlFlow::Continue(()) }
        })
    }

    /// The number of critical sets of the given size.
    pub fn count(&self, size: usize) -> u64 {
        let mut count = 0;
        let _ = self.for_each(size, |_| {
            count += 1;
            ControlFlow::<()>::Continue(())
        });
        count
    }

    fn trades(&self, max_size: usize) -> Vec<u64> {
        let trades = TradeSearch::new(self.square).max_size(max_size).minimal();
        trades
            .expect("an unlimited search does not give up")
            .iter()
            .filter_map(CellSet::as_word)
            .collect()
    }

    fn cells(&self, set: u64) -> CellSet {
        CellSet::from_word(self.square.order(), set).expect("the parts lie in the square")
    }

    fn is_unique(&self, set: u64) -> bool {
        self.filter.iter().all(|trade| trade & set != 0)
            && ls_solve::plain::count(&self.square.restrict(&self.cells(set)), 2) == 1
    }
}

fn generate<B>(
    parts: &[Part],
    set: u64,
    size: usize,
    visit: &mut impl FnMut(u64) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let Some(choices) = &parts[0].choices else {
        return subsets(parts[0].cells, size).try_for_each(|rest| visit(set | rest));
    };
    // Each later trade needs a cell.
    let most = (size + 3).saturating_sub(parts.len());
    for (taken, sets) in choices.iter().enumerate().take(most) {
        for more in sets {
            generate(&parts[1..], set | more, size - taken, visit)?;
        }
    }
    ControlFlow::Continue(())
}

/// The subsets of `cells` with `size` members, in increasing order.
pub(crate) fn subsets(cells: u64, size: usize) -> impl Iterator<Item = u64> {
    let lowest =
        move |count| Word(cells).into_iter().take(count).fold(0, |set, bit| set | 1u64 << bit);
    let first = (size <= cells.count_ones() as usize).then(|| lowest(size));
    std::iter::successors(first, move |&set| {
        // The lowest run of members carries into the next cell, and its rest goes back to the
        // start.
        let carried = (set | !cells).checked_add(set & set.wrapping_neg())? & cells;
        (set != 0).then(|| carried | lowest(size - carried.count_ones() as usize))
    })
}
