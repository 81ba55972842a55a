//! Splitting a square into disjoint critical sets.

use std::ops::ControlFlow;

use ls_check::{CriticalSet, bounds::lcs_upper_bound, check_within};
use ls_core::{
    Budget, CellSet, GaveUp, Kernel, LatinSquare, MAX_WORD_ORDER, Meter, PartialSquare, Word,
};
use ls_enumerate::Enumeration;
use ls_interchange::TradeSearch;
use ls_solve::WordFinder;
use ls_symmetry::{Equivalence, find_map};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Why it is not known whether there is a partition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PartitionError {
    /// No method applies.
    #[error(
        "order {0} is above the limit of 8 for partitions, but for four parts of a cyclic square \
         of even order"
    )]
    Order(usize),
    /// The budget ran out.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

/// A search for a split of a square into disjoint critical sets.
///
/// Up to order 6 it is exhaustive, and makes the largest part as small as it can be. At orders 7
/// and 8 it is a seeded local search, which goes on until it succeeds or the budget ends.
///
/// ```
/// # use ls_search::PartitionSearch;
/// let square = "0123/1230/2301/3012".parse()?;
/// let parts = PartitionSearch::new(&square).run(4)?.unwrap();
/// assert!(parts.iter().all(|part| part.size() == 4));
/// assert_eq!(PartitionSearch::new(&square).run(2)?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PartitionSearch<'a> {
    square: &'a LatinSquare,
    seed: u64,
    budget: Budget,
}

impl<'a> PartitionSearch<'a> {
    /// A search in `square`.
    pub fn new(square: &'a LatinSquare) -> Self {
        Self { square, seed: 0, budget: Budget::unlimited() }
    }

    /// Seeds the local search.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits. A step is one move of the local search.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// A split into so many critical sets; `None` is a proof that there is none.
    ///
    /// # Errors
    /// If the budget runs out, or above order 8 but for four parts of a cyclic square of even
    /// order.
    pub fn run(&self, parts: usize) -> Result<Option<Vec<CriticalSet>>, PartitionError> {
        let Some(sets) = self.split(parts)? else { return Ok(None) };
        let unstepped = self.budget.clone().without_steps();
        let mut proved = Vec::new();
        for set in &sets {
            proved.push(check_within(set, &unstepped)?.expect("each part is critical"));
        }
        Ok(Some(proved))
    }

    fn split(&self, parts: usize) -> Result<Option<Vec<PartialSquare>>, PartitionError> {
        let square = self.square;
        let n = square.order();
        // A critical set has entries in all rows but one, and the only one of order 1 is empty.
        if n == 1 || parts > n * n / (n - 1) || parts * lcs_upper_bound(n) < n * n {
            return Ok(None);
        }
        if parts == 4
            && let Some(quarters) = quarters(square)
        {
            return Ok(Some(quarters));
        }
        let words = match n {
            ..=6 => exhaustive(square, parts, &mut self.budget.clone().without_steps().meter())?,
            7..=MAX_WORD_ORDER => {
                Some(recolour(square, parts, self.seed, &mut self.budget.meter())?)
            }
            _ => return Err(PartitionError::Order(n)),
        };
        let entries = |word| square.restrict(&CellSet::from_word(n, word).expect("it is a part"));
        Ok(words.map(|words| words.into_iter().map(entries).collect()))
    }
}

/// Runs a [`PartitionSearch`].
///
/// # Errors
/// As [`PartitionSearch::run`].
#[deprecated(note = "use `PartitionSearch`")]
pub fn partition(
    square: &LatinSquare,
    parts: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Option<Vec<CriticalSet>>, PartitionError> {
    PartitionSearch::new(square).seed(seed).budget(budget.clone()).run(parts)
}

/// In a cyclic square of even order, the set of size n²/4 and its shifts by half the order.
fn quarters(square: &LatinSquare) -> Option<Vec<PartialSquare>> {
    let n = square.order();
    let half = square.order() / 2;
    let cyclic =
        LatinSquare::from_fn(n, |row, col| (row + col) % n).ok().filter(|_| n.is_multiple_of(2))?;
    let map = find_map(&cyclic.to_partial(), &square.to_partial(), Equivalence::Isotopy)?;
    let shifted = |[down, right]: [usize; 2]| {
        let is_in = |sum: usize| sum + 2 <= half || sum + 1 >= 3 * half;
        let symbol =
            |row, col| is_in((row + down) % n + (col + right) % n).then(|| cyclic.get(row, col));
        PartialSquare::from_fn(n, symbol).ok()?.transform(&map).ok()
    };
    [[0, 0], [0, half], [half, 0], [half, half]].into_iter().map(shifted).collect()
}

fn exhaustive(
    square: &LatinSquare,
    parts: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<u64>>, GaveUp> {
    let enumeration = Enumeration::new(square).expect("the order is small");
    let mut orbits = Vec::new();
    let _ = enumeration.for_each_orbit(|orbit| {
        orbits.push(orbit.word());
        ControlFlow::<()>::Continue(())
    });
    let board = square.all_cells().as_word().expect("the order is small");
    let cells = board.count_ones() as usize;
    let size = |set: &u64| set.count_ones() as usize;
    let least = orbits.iter().map(size).min().unwrap_or(0);
    let trades = TradeSearch::new(square).max_size(2 * square.order()).minimal()?;
    let search = Cover {
        finder: WordFinder::new(square, Kernel::best()).expect("the order is small"),
        trades: trades.iter().filter_map(CellSet::as_word).collect(),
        least,
    };
    orbits.retain(|set| search.has_room(board ^ set, parts - 1));
    // A largest part comes first, and a symmetry makes it its orbit's representative.
    for most in cells.div_ceil(parts)..=cells {
        // The other parts cannot make up for a part with fewer cells than this.
        let fewest = cells.saturating_sub((parts - 1) * most);
        let fitting = orbits.iter().filter(|set| (fewest..=most).contains(&size(set)));
        let mut firsts = fitting.clone().filter(|set| size(set) == most).peekable();
        if firsts.peek().is_none() {
            continue;
        }
        let images = |&set| enumeration.group().iter().map(move |map| map.apply(set));
        let sets: Vec<_> = fitting.flat_map(images).collect();
        for &first in firsts {
            if let Some(found) = search.after(first, board, &sets, parts, meter)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

struct Cover {
    finder: WordFinder,
    /// The small ones, from the smallest.
    trades: Vec<u64>,
    least: usize,
}

impl Cover {
    /// Each part needs its least size, and a cell of every trade.
    fn has_room(&self, free: u64, parts: usize) -> bool {
        let count = |cells: u64| cells.count_ones() as usize;
        count(free) >= parts * self.least
            && self.trades.iter().all(|trade| count(trade & free) >= parts)
    }

    /// Covers `free` with `parts` of the sets, of which `chosen` is one.
    fn after(
        &self,
        chosen: u64,
        free: u64,
        sets: &[u64],
        parts: usize,
        meter: &mut Meter,
    ) -> Result<Option<Vec<u64>>, GaveUp> {
        meter.tick()?;
        let free = free ^ chosen;
        if !self.has_room(free, parts - 1) {
            return Ok(None);
        }
        if parts <= 2 {
            let fits = if parts == 1 { free == 0 } else { faults(&self.finder, free) == 0 };
            return Ok(fits.then(|| [chosen, free][..parts].to_vec()));
        }
        meter.spend(sets.len() as u64)?;
        let inside: Vec<_> = sets.iter().copied().filter(|set| set & !free == 0).collect();
        // Some part holds the first free cell, and the order of the parts is free.
        for &next in inside.iter().filter(|&set| set & free & free.wrapping_neg() != 0) {
            if let Some(rest) = self.after(next, free, &inside, parts - 1, meter)? {
                return Ok(Some([vec![chosen], rest].concat()));
            }
        }
        Ok(None)
    }
}

/// How far a set is from critical: by the entries that it lacks, or else those that it can spare.
fn faults(finder: &WordFinder, set: u64) -> u32 {
    let trade = |kept, changed| finder.trade_after_forcing(kept, changed);
    let mut fixed = set;
    let mut missed = 0;
    while let Some(cells) = trade(fixed, 0) {
        fixed |= cells & cells.wrapping_neg();
        missed += 1;
    }
    let is_spare = |&cell: &u8| trade(set ^ 1 << cell, 1 << cell).is_none();
    if missed > 0 { 2 * missed } else { Word(set).into_iter().filter(is_spare).count() as u32 }
}

/// Moves cells from part to part, seldom making things worse, until every part is critical.
fn recolour(
    square: &LatinSquare,
    parts: usize,
    seed: u64,
    meter: &mut Meter,
) -> Result<Vec<u64>, GaveUp> {
    let finder = WordFinder::new(square, Kernel::best()).expect("the order is small");
    let cells: Vec<_> =
        Word(square.all_cells().as_word().expect("the order is small")).into_iter().collect();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut sets = vec![0u64; parts];
    for cell in cells.iter() {
        sets[rng.random_range(0..parts as u32) as usize] |= 1 << cell;
    }
    let mut scores: Vec<_> = sets.iter().map(|&set| faults(&finder, set)).collect();
    while scores.iter().any(|&score| score > 0) {
        meter.tick()?;
        let [a, b] =
            [(); 2].map(|()| 1u64 << cells[rng.random_range(0..cells.len() as u32) as usize]);
        let [from, to] =
            [a, b].map(|cell| sets.iter().position(|set| set & cell != 0).unwrap_or(0));
        let to = if from == to { (from + 1) % parts } else { to };
        let moved = if rng.random() { a | b & sets[to] } else { a };
        let changed = [from, to].map(|part| faults(&finder, sets[part] ^ moved));
        let worsening = (changed[0] + changed[1]).saturating_sub(scores[from] + scores[to]);
        if (0..worsening).all(|_| rng.random_range(0..12u32) == 0) {
            for (part, score) in [from, to].into_iter().zip(changed) {
                sets[part] ^= moved;
                scores[part] = score;
            }
        }
    }
    Ok(sets)
}
