//! The isomorphism classes within an isotopy class.

use std::collections::BTreeSet;

use ls_core::{Budget, GaveUp, LatinSquare};
use rayon::prelude::*;

use crate::symmetry::{Equivalence, full_form};

/// The largest order whose quasigroups can be listed: order 7 has 12 billion.
pub(crate) const MAX_ORDER: usize = 6;

/// The canonical form of each quasigroup that is isotopic to `square`. An isomorphism undoes any
/// relabelling of the symbols, so it is enough to reorder the rows and the columns in all ways.
pub(crate) fn isotopes(
    square: &LatinSquare,
    permutations: &[[u8; 8]],
    budget: &Budget,
) -> Result<BTreeSet<LatinSquare>, GaveUp> {
    let with_rows = |mut forms: BTreeSet<LatinSquare>, rows: &[u8; 8]| {
        budget.check()?;
        for cols in permutations {
            let symbol = |row: usize, col: usize| square.get(rows[row].into(), cols[col].into());
            let isotope = LatinSquare::from_fn(square.order(), symbol).expect("it is an isotope");
            forms.insert(full_form(&isotope, Equivalence::Isomorphism));
        }
        Ok(forms)
    };
    permutations
        .par_iter()
        .try_fold(BTreeSet::new, with_rows)
        .try_reduce(BTreeSet::new, |a, b| Ok(&a | &b))
}
