//! One square of each class of a small order.
//!
//! Two parallel lines fall into cycles, whose lengths give the pair a *rank*. Every main class has
//! a square in which two rows have the highest rank of all pairs of lines. So it is enough to
//! extend each class of three-row rectangles in all ways that bring in no higher rank.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use ls_core::{Budget, Conjugate, GaveUp, LatinSquare, OrderTooLarge, PartialSquare};
use rayon::prelude::*;

use crate::quasigroups;
use crate::symmetry::{Equivalence, canonical_form, full_form};

/// The largest order whose classes can be listed: order 9 has 19 billion main classes.
pub const MAX_CLASSES_ORDER: usize = 8;

/// Why the classes were not listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClassesError {
    /// The order is 0 or too large.
    #[error("classes can be listed for orders 1 to {MAX_CLASSES_ORDER}, not {0}")]
    Order(usize),
    /// There are too many isomorphism classes.
    #[error(transparent)]
    Quasigroups(#[from] OrderTooLarge),
    /// The budget ran out.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

/// The canonical form of each class of Latin squares of an order, sorted. Runs on the current
/// `rayon` pool.
///
/// # Errors
/// If the order is not from 1 to 8, or to 6 under isomorphism.
///
/// ```
/// # use ls_symmetry::{Equivalence, classes};
/// assert_eq!(classes(6, Equivalence::Paratopy)?.len(), 12);
/// assert_eq!(classes(6, Equivalence::Isotopy)?.len(), 22);
/// # Ok::<(), ls_symmetry::ClassesError>(())
/// ```
pub fn classes(order: usize, equivalence: Equivalence) -> Result<Vec<LatinSquare>, ClassesError> {
    classes_within(order, equivalence, &Budget::unlimited())
}

/// The canonical form of each class of an order, sorted, within the budget's time.
///
/// # Errors
/// If the order is not from 1 to 8, or to 6 under isomorphism, or the time runs out.
pub fn classes_within(
    order: usize,
    equivalence: Equivalence,
    budget: &Budget,
) -> Result<Vec<LatinSquare>, ClassesError> {
    let mut forms = Vec::new();
    let _ = for_each_class(order, equivalence, budget, |form| {
        forms.push(form);
        ControlFlow::<()>::Continue(())
    })?;
    forms.par_sort_unstable();
    Ok(forms)
}

/// Visits the forms of [`classes_within`] in that order, until the visitor breaks. But the million
/// quasigroups of order 6 come as they are found, and are sorted only within each isotopy class.
///
/// # Errors
/// As [`classes_within`].
pub fn for_each_class<B>(
    order: usize,
    equivalence: Equivalence,
    budget: &Budget,
    mut visit: impl FnMut(LatinSquare) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, ClassesError> {
    if !(1..=MAX_CLASSES_ORDER).contains(&order) {
        return Err(ClassesError::Order(order));
    }
    let rows = all_rows(order);
    if equivalence != Equivalence::Isomorphism {
        return Ok(forms(order, equivalence, &rows, budget)?.into_iter().try_for_each(visit));
    }
    OrderTooLarge::check(order, quasigroups::MAX_ORDER)?;
    let squares = forms(order, Equivalence::Isotopy, &rows, &budget.without_shares())?;
    let permutations = Vec::from_iter(rows.iter().map(|row| row.symbols));
    let at_a_time = if order < quasigroups::MAX_ORDER { squares.len() } else { 1 };
    for (done, some) in squares.chunks(at_a_time).enumerate() {
        budget.report(done as u64, squares.len() as u64);
        let mut forms = Vec::new();
        for square in some {
            forms.extend(quasigroups::isotopes(square, &permutations, budget)?);
        }
        forms.par_sort_unstable();
        if let stop @ ControlFlow::Break(_) = forms.into_iter().try_for_each(&mut visit) {
            return Ok(stop);
        }
    }
    Ok(ControlFlow::Continue(()))
}

/// The sorted forms of the main classes, or of the isotopy classes.
fn forms(
    order: usize,
    equivalence: Equivalence,
    rows: &[Row],
    budget: &Budget,
) -> Result<Vec<LatinSquare>, GaveUp> {
    let seeds = seeds(order, rows);
    let found = Mutex::new(HashSet::new());
    let done = AtomicUsize::new(0);
    seeds.par_iter().with_max_len(1).try_for_each(|seed| {
        budget.check()?;
        let mut extension = Extension {
            order,
            rows: seed.clone(),
            top: top_rank(seed, order),
            found: HashSet::new(),
        };
        extension.start(rows);
        found.lock().expect("no holder panics").extend(extension.found);
        budget.report(done.fetch_add(1, Ordering::Relaxed) as u64 + 1, seeds.len() as u64);
        Ok::<(), GaveUp>(())
    })?;
    let mut forms = Vec::from_iter(found.into_inner().expect("no holder panics"));
    if equivalence != Equivalence::Paratopy {
        let conjugates =
            forms.par_iter().flat_map_iter(|form| Conjugate::ALL.map(|c| form.conjugate(c)));
        let form_of =
            |square: LatinSquare| budget.check().map(|()| full_form(&square, Equivalence::Isotopy));
        forms = conjugates.map(form_of).collect::<Result<_, _>>()?;
    }
    forms.par_sort_unstable();
    forms.dedup();
    Ok(forms)
}

#[derive(Clone, Copy, Default)]
struct Row {
    symbols: [u8; 8],
    columns: [u8; 8],
    /// Bit `8 * column + symbol`: two rows fit together when these are disjoint.
    mask: u64,
}

impl Row {
    fn set(&mut self, col: usize, symbol: usize) {
        self.symbols[col] = symbol as u8;
        self.columns[symbol] = col as u8;
        self.mask |= 1 << (8 * col + symbol);
    }

    /// Short cycles rank highest: they are rare, so few rectangles start with them. In octal, the
    /// rank has a digit for each length, which counts the cycles of that length.
    fn rank(&self, other: &Self, order: usize) -> u32 {
        let mut unseen = (1u32 << order) - 1;
        let mut rank = 0;
        while unseen != 0 {
            let mut col = unseen.trailing_zeros() as usize;
            let mut weight = 1 << 27;
            while unseen >> col & 1 == 1 {
                unseen ^= 1 << col;
                weight >>= 3;
                col = usize::from(other.columns[usize::from(self.symbols[col & 7] & 7)]);
            }
            rank += weight;
        }
        rank
    }
}

/// All permutations, in lexicographic order.
fn all_rows(order: usize) -> Vec<Row> {
    let mut rows = vec![Row::default()];
    for col in 0..order {
        for row in std::mem::take(&mut rows) {
            for symbol in (0..order).filter(|&symbol| !row.symbols[..col].contains(&(symbol as u8)))
            {
                let mut longer = row;
                longer.set(col, symbol);
                rows.push(longer);
            }
        }
    }
    rows
}

fn ranks(rows: &[Row], order: usize) -> impl Iterator<Item = (usize, usize, u32)> {
    (0..rows.len()).flat_map(move |a| (0..a).map(move |b| (a, b, rows[a].rank(&rows[b], order))))
}

fn top_rank(rows: &[Row], order: usize) -> u32 {
    ranks(rows, order).map(|(_, _, rank)| rank).max().unwrap_or(0)
}

/// One rectangle of three rows from each main class of them.
fn seeds(order: usize, rows: &[Row]) -> Vec<Vec<Row>> {
    let mut seeds = vec![vec![rows[0]]];
    for _ in 1..order.min(3) {
        let grown = seeds.iter().flat_map(|seed| {
            let fitting = rows.iter().filter(|row| seed.iter().all(|old| old.mask & row.mask == 0));
            fitting.map(|&row| [seed.as_slice(), &[row]].concat())
        });
        let form = |seed: &Vec<Row>| {
            let rectangle =
                PartialSquare::from_fn(order, |r, c| Some(seed.get(r)?.symbols[c].into()));
            canonical_form(&rectangle.expect("the rows fit"), Equivalence::Paratopy)
        };
        let mut grown: Vec<_> = grown.collect();
        // Two rows are fixed up to isotopy by their cycle lengths, which their rank spells.
        let mut seen_ranks = HashSet::new();
        grown.retain(|seed| seed.len() > 2 || seen_ranks.insert(top_rank(seed, order)));
        let forms: Vec<_> = grown.par_iter().map(form).collect();
        let mut seen = HashSet::new();
        seeds = grown
            .into_iter()
            .zip(&forms)
            .filter(|(_, form)| seen.insert(*form))
            .map(|pair| pair.0)
            .collect();
    }
    seeds
}

struct Extension {
    order: usize,
    rows: Vec<Row>,
    top: u32,
    found: HashSet<LatinSquare>,
}

impl Extension {
    fn start(&mut self, all: &[Row]) {
        let fitting = all.iter().filter(|row| self.rows.iter().all(|old| self.fit(old, row)));
        self.extend(&fitting.copied().collect::<Vec<_>>());
    }

    /// A square with a pair that outranks the seed is found from another seed.
    fn fit(&self, a: &Row, b: &Row) -> bool {
        a.mask & b.mask == 0 && a.rank(b, self.order) <= self.top
    }

    /// The rows after the seed come in the order of their first symbols.
    fn extend(&mut self, candidates: &[Row]) {
        if self.rows.len() == self.order {
            return self.record();
        }
        let used = self.rows.iter().fold(0, |mask, row| mask | row.mask);
        let first_symbol = used.trailing_ones() as u8;
        let (next, later) =
            candidates.split_at(candidates.partition_point(|row| row.symbols[0] == first_symbol));
        let mut fitting = Vec::new();
        for row in next {
            fitting.clear();
            fitting.extend(later.iter().filter(|other| self.fit(row, other)));
            self.rows.push(*row);
            self.extend(&fitting);
            self.rows.pop();
        }
    }

    /// Keeps the square if its rows lead the other axes in top-ranked pairs, and a row with the
    /// most such pairs is in the seed. Every class can be arranged so.
    fn record(&mut self) {
        let n = self.order;
        let Some(degrees) = self.top_pairs(&self.rows) else { return };
        if degrees[..3].iter().max() < degrees.iter().max() {
            return;
        }
        let mut columns = [Row::default(); 8];
        let mut symbols = [Row::default(); 8];
        for (index, row) in self.rows.iter().enumerate() {
            for (col, column) in columns[..n].iter_mut().enumerate() {
                let symbol = usize::from(row.symbols[col]);
                column.set(index, symbol);
                symbols[symbol].set(index, col);
            }
        }
        let total = |degrees: [u32; 8]| degrees.iter().sum::<u32>();
        for lines in [columns, symbols] {
            if self.top_pairs(&lines).is_none_or(|theirs| total(theirs) > total(degrees)) {
                return;
            }
        }
        let square = LatinSquare::from_fn(n, |row, col| self.rows[row].symbols[col].into());
        self.found.insert(full_form(&square.expect("the rows fit"), Equivalence::Paratopy));
    }

    /// The number of top-ranked pairs that each line is in; `None` if a pair outranks the seed.
    fn top_pairs(&self, lines: &[Row]) -> Option<[u32; 8]> {
        let mut degrees = [0; 8];
        for (a, b, rank) in ranks(&lines[..self.order], self.order) {
            if rank > self.top {
                return None;
            }
            degrees[a] += u32::from(rank == self.top);
            degrees[b] += u32::from(rank == self.top);
        }
        Some(degrees)
    }
}
