//! Counts that use symmetry, against the solver that uses none and against the known numbers.

use ls_critical::{Completions, PartialSquare, Problem};
use ls_testing::Samples;

/// OEIS A002860.
#[test]
fn the_empty_grids_have_the_known_numbers_of_squares() {
    let known = [1, 2, 12, 576, 161_280, 812_851_200, 61_479_419_904_000];
    for (order, squares) in (1..).zip(known) {
        let empty = Problem::new(PartialSquare::empty(order).unwrap());
        let count = |limit| empty.count_completions(limit).unwrap();
        assert_eq!(count(None), Completions::Exactly(squares.into()));
        assert_eq!(count(Some(squares + 1)), Completions::Exactly(squares.into()));
        assert_eq!(count(Some(squares)), Completions::AtLeast(squares));
    }
}

#[test]
fn sparse_grids_have_the_counts_of_the_plain_solver() {
    let mut samples = Samples::new(3);
    for (order, size) in [(6, 2), (6, 3), (6, 3), (6, 3), (7, 8), (7, 8), (7, 9)] {
        let grid = samples.completable(order, size);
        let expected = ls_solve::count(&grid, u64::MAX);
        assert!(expected > 1 << 20, "{grid} is counted without its symmetries");
        let count = Problem::new(grid).count_completions(None);
        assert_eq!(count, Ok(Completions::Exactly(expected.into())));
    }
}
