//! The solver against the plain one, on problems that shrink to a few entries when they fail.

use ls_solve::{Entry, Kernel, PartialSquare, Solver, plain};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The entries that fit, of a random list.
fn partial_squares() -> impl Strategy<Value = PartialSquare> {
    let with_order = |n| (Just(n), prop::collection::vec([0..n, 0..n, 0..n], 0..2 * n * n));
    (1..=6usize).prop_flat_map(with_order).prop_map(|(order, entries)| {
        let mut partial = PartialSquare::empty(order).unwrap();
        for entry in entries {
            let _ = partial.insert(Entry::from(entry));
        }
        partial
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn counts_and_lists_equal_the_plain_count(partial in partial_squares(), limit in 0..400usize) {
        let expected = plain::count(&partial, limit as u64);
        for kernel in Kernel::available() {
            let solver = Solver::new().kernel(kernel);
            prop_assert_eq!(solver.count(&partial, limit as u64), Ok(expected));
            let squares = solver.completions(&partial, limit).unwrap();
            prop_assert_eq!(squares.len() as u64, expected);
            prop_assert!(squares.iter().all(|square| partial.is_subset_of(square)));
        }
    }
}
