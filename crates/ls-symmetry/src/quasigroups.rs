//! The isomorphism classes within an isotopy class.

use ls_core::{Axis, Budget, GaveUp, Isotopism, LatinSquare, Permutation};
use rayon::prelude::*;

use crate::symmetry::{Equivalence, Symmetry, full_form};

/// The largest order whose quasigroups can be listed: order 7 has 12 billion.
pub(crate) const MAX_ORDER: usize = 6;

/// The images of the lines of one axis.
type Images = [u8; 8];

/// The canonical form of each quasigroup that is isotopic to `square`, once.
///
/// An isomorphism undoes any relabelling of the symbols, so it is enough to take the rows in each
/// order α and the columns in each order β. Another choice gives an isomorphic quasigroup exactly
/// when it is (aαc⁻¹, bβc⁻¹) for an autotopism (a, b, c), so only the least of those is taken.
pub(crate) fn isotopes(
    square: &LatinSquare,
    permutations: &[Images],
    budget: &Budget,
) -> Result<Vec<LatinSquare>, GaveUp> {
    let symmetry = Symmetry::within(&square.to_partial(), Equivalence::Isotopy, budget)?;
    let maps = symmetry.group().elements(usize::MAX).expect("there is no limit");
    let maps = Vec::from_iter(maps.iter().map(|map| map.isotopism()));
    let with_rows = |rows: &Images| {
        budget.check()?;
        let moved_rows =
            |map: &&Isotopism| moved(rows, map.along(Axis::Row), map.along(Axis::Symbol));
        if maps.iter().any(|map| moved_rows(map) < *rows) {
            return Ok(Vec::new());
        }
        let fixing = Vec::from_iter(maps.iter().filter(|map| moved_rows(map) == *rows));
        let is_least = |cols: &&Images| {
            fixing
                .iter()
                .all(|map| moved(cols, map.along(Axis::Column), map.along(Axis::Symbol)) >= **cols)
        };
        let form = |cols: &Images| {
            let symbol = |row: usize, col: usize| square.get(rows[row].into(), cols[col].into());
            let isotope = LatinSquare::from_fn(square.order(), symbol).expect("it is an isotope");
            full_form(&isotope, Equivalence::Isomorphism)
        };
        Ok(permutations.iter().filter(is_least).map(form).collect())
    };
    let forms: Result<Vec<_>, GaveUp> = permutations.par_iter().map(with_rows).collect();
    Ok(forms?.into_iter().flatten().collect())
}

/// aαc⁻¹, where a acts on the lines and c on the symbols.
fn moved(order: &Images, lines: &Permutation, symbols: &Permutation) -> Images {
    let mut images = [0; 8];
    for (place, &line) in order.iter().enumerate().take(lines.degree()) {
        images[symbols.apply(place)] = lines.apply(line.into()) as u8;
    }
    images
}
