//! One transversal to prolong along, at any order.

use std::ops::ControlFlow;

use ls_core::{Budget, Conjugate, GaveUp, LatinSquare, Permutation};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::GroupTable;
use crate::random::below;

/// The steps of the exhaustive search in its first time slice. Each later slice is twice as long.
const FIRST_SLICE: u64 = 100_000;
/// The local search begins again after so many moves for each row. A random square takes about 5.
const MOVES_PER_ROW: usize = 100;

/// A transversal, as its column in each row; `None` is a proof that there is none. Only the
/// budget's time counts.
///
/// The exhaustive search is hopeless at large orders, so it shares the time with a seeded local
/// search.
///
/// # Errors
/// If the time runs out.
///
/// ```
/// # use {ls_construct::{cyclic, elementary, find_transversal}, ls_core::Budget};
/// assert!(find_transversal(&elementary(64)?, 0, &Budget::unlimited())?.is_some());
/// assert!(find_transversal(&cyclic(64)?, 0, &Budget::unlimited())?.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find_transversal(
    square: &LatinSquare,
    seed: u64,
    budget: &Budget,
) -> Result<Option<Permutation>, GaveUp> {
    if GroupTable::of(square).is_some_and(|group| group.has_no_transversal()) {
        return Ok(None);
    }
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let conjugates = [Conjugate::Csr, Conjugate::Rsc, Conjugate::Rcs].map(|c| square.conjugate(c));
    let mut steps = FIRST_SLICE;
    loop {
        let found = square.for_each_transversal(budget.meter_for(steps), |columns| {
            ControlFlow::Break(columns.to_vec())
        });
        let columns = match found {
            Ok(ControlFlow::Continue(())) => return Ok(None),
            Ok(ControlFlow::Break(columns)) => Some(columns),
            Err(GaveUp::Steps) => {
                let runs = steps.div_ceil((MOVES_PER_ROW * square.order()) as u64);
                let run = |_| budget.check().map(|()| climb(&conjugates, &mut rng)).transpose();
                (0..runs).find_map(run).transpose()?
            }
            Err(other) => return Err(other),
        };
        if let Some(columns) = columns {
            return Ok(Some(
                Permutation::new(columns).expect("a transversal takes each column once"),
            ));
        }
        steps = steps.saturating_mul(2);
    }
}

/// Grows a partial transversal. A move takes a free line of each of two axes, and the entry that
/// they share. If its third line is not free, it displaces the entry there, so no move loses
/// ground.
///
/// For each axis, `conjugates` gives its line from those of the other two.
fn climb(conjugates: &[LatinSquare; 3], rng: &mut ChaCha8Rng) -> Option<Vec<usize>> {
    let n = conjugates[0].order();
    let mut free = [(); 3].map(|()| Vec::from_iter(0..n));
    // For each axis and line, the entry that was last put there.
    let mut holders = [(); 3].map(|()| vec![[0; 3]; n]);
    for _ in 0..MOVES_PER_ROW * n {
        let third = below(3, rng);
        let mut entry = [0; 3];
        let others = [[1, 2], [0, 2], [0, 1]][third];
        for axis in others {
            let place = below(free[axis].len(), rng);
            entry[axis] = free[axis].swap_remove(place);
        }
        entry[third] = conjugates[third].get(entry[others[0]], entry[others[1]]);
        if let Some(place) = free[third].iter().position(|&line| line == entry[third]) {
            free[third].swap_remove(place);
        } else {
            for axis in others {
                free[axis].push(holders[third][entry[third]][axis]);
            }
        }
        for axis in 0..3 {
            holders[axis][entry[axis]] = entry;
        }
        if free[0].is_empty() {
            return Some(holders[0].iter().map(|entry| entry[1]).collect());
        }
    }
    None
}
