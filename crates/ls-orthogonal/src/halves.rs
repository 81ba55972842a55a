//! Counting transversals by meeting in the middle.
//!
//! A transversal takes half of the columns in the upper rows, and the rest in the lower ones. For
//! each such choice of columns, the upper halves are tallied by their sets of symbols, and each
//! lower half looks up the symbols that it lacks. Each half is in turn a pair of quarters, from
//! lists that are made once.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use ls_core::{Budget, GaveUp, LatinSquare, Word};
use rayon::prelude::*;

/// Columns or symbols, as bits.
type Set = u32;

pub(crate) fn count(square: &LatinSquare, budget: &Budget) -> Result<u64, GaveUp> {
    let order = square.order();
    let middle = order / 2;
    let upper = Half::new(square, 0..middle, budget)?;
    let lower = Half::new(square, middle..order, budget)?;
    let all: Set = (1 << order) - 1;
    let choices =
        Vec::from_iter((0..=all).filter(|columns| columns.count_ones() as usize == middle));
    let begun = AtomicU64::new(0);
    let count_with = |tally: &mut Vec<u32>, &columns: &Set| {
        budget.check()?;
        budget.report(begun.fetch_add(1, Ordering::Relaxed), choices.len() as u64);
        // Quarters that share a symbol need no test. Their union is too small: as an upper half
        // it is never looked up, and as a lower half it looks up a set too large to be tallied.
        upper.for_each_union(columns, |symbols| tally[symbols as usize] += 1);
        let mut count = 0;
        lower.for_each_union(all ^ columns, |symbols| {
            count += u64::from(tally[(all ^ symbols) as usize])
        });
        upper.for_each_union(columns, |symbols| tally[symbols as usize] = 0);
        Ok(count)
    };
    choices
        .par_iter()
        .map_init(|| vec![0; 1 << order], count_with)
        .try_reduce(|| 0, |a, b| Ok(a + b))
}

/// For each set of columns, the symbols of each partial transversal that takes them in some rows.
type Quarter = HashMap<Set, Vec<Set>>;

struct Half {
    first: Quarter,
    second: Quarter,
    rows_in_first: u32,
}

impl Half {
    fn new(square: &LatinSquare, rows: Range<usize>, budget: &Budget) -> Result<Self, GaveUp> {
        let middle = rows.start + rows.len() / 2;
        Ok(Self {
            first: quarter(square, rows.start..middle, budget)?,
            second: quarter(square, middle..rows.end, budget)?,
            rows_in_first: (rows.len() / 2) as u32,
        })
    }

    /// Visits the symbols of each two quarters that take these columns between them.
    #[inline(always)]
    fn for_each_union(&self, columns: Set, mut visit: impl FnMut(Set)) {
        for share in subsets(columns).filter(|share| share.count_ones() == self.rows_in_first) {
            let Some(firsts) = self.first.get(&share) else { continue };
            let Some(seconds) = self.second.get(&(columns ^ share)) else { continue };
            for first in firsts {
                for second in seconds {
                    visit(first | second);
                }
            }
        }
    }
}

fn quarter(square: &LatinSquare, rows: Range<usize>, budget: &Budget) -> Result<Quarter, GaveUp> {
    let all = Word((1 << square.order()) - 1);
    let mut lists = Quarter::from([(0, vec![0])]);
    for row in rows {
        for (columns, list) in std::mem::take(&mut lists) {
            budget.check()?;
            for col in all - Word(columns.into()) {
                let symbol = 1 << square.get(row, col.into());
                let fitting = list.iter().filter(|&symbols| symbols & symbol == 0);
                let longer = lists.entry(columns | 1 << col).or_default();
                longer.extend(fitting.map(|symbols| symbols | symbol));
            }
        }
    }
    Ok(lists)
}

fn subsets(set: Set) -> impl Iterator<Item = Set> {
    std::iter::successors(Some(set), move |subset| Some(subset.checked_sub(1)? & set))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_halves_count_what_the_reference_does() {
        let mut samples = ls_testing::Samples::new(1);
        let budget = &Budget::unlimited();
        for order in (1..=11).flat_map(|order| [order; 4]) {
            let square = samples.square(order);
            assert_eq!(count(&square, budget), square.count_transversals(budget), "{square}");
        }
    }
}
