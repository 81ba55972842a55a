//! Transversals and mates against published numbers and a plain search.

use std::time::Duration;

use ls_orthogonal::*;
use ls_symmetry::{Equivalence, classes};
use ls_testing::{Samples, cyclic, elementary};

/// OEIS A006717.
#[test]
fn the_cyclic_squares_have_the_known_transversals() {
    let known = [1, 3, 15, 133, 2025, 37_851, 1_030_367, 36_362_925];
    for (order, expected) in (1..).step_by(2).zip(known) {
        assert_eq!(TransversalSearch::new(&cyclic(order)).count(), Ok(expected));
    }
}

#[test]
#[ignore = "takes a minute without optimisation"]
fn the_cyclic_square_of_order_17_has_the_known_transversals() {
    assert_eq!(TransversalSearch::new(&cyclic(17)).count(), Ok(1_606_008_513));
}

/// The count of J. Egan and I. M. Wanless, which takes minutes without the symmetries.
#[test]
fn the_elementary_group_of_order_9_has_the_known_mates() {
    let sum = |a: usize, b: usize| (a / 3 + b / 3) % 3 * 3 + (a + b) % 3;
    let table = LatinSquare::from_fn(9, sum).unwrap().transform(&Samples::new(2).paratopism(9));
    assert_eq!(MateSearch::new(&table.unwrap()).count(), Ok(12_445_836));
}

/// The numbers of order 7 are those of Josua Dörrer's data.
#[test]
fn the_classes_of_orders_6_and_7_have_the_known_mates() {
    for (order, expected) in [(6, &[][..]), (7, &[1, 2, 2, 3, 8, 635])] {
        let mut counts = Vec::new();
        for square in classes(order, Equivalence::Paratopy).unwrap() {
            let count = MateSearch::new(&square).count().unwrap();
            assert_eq!(has_mate(&square), count > 0);
            counts.extend(Some(count).filter(|&count| count > 0));
        }
        counts.sort_unstable();
        assert_eq!(counts, expected);
    }
}

fn has_mate(square: &LatinSquare) -> bool {
    let Some(mate) = MateSearch::new(square).find().unwrap() else { return false };
    assert!(mate.row(0).is_sorted());
    assert_eq!(check_orthogonal(&[square.clone(), mate]), Ok(()));
    true
}

/// The partitions that begin in this column of the first row.
fn plain_count(transversals: &[Vec<usize>], column: usize, order: usize) -> u64 {
    if column == order {
        return 1;
    }
    let mut count = 0;
    for chosen in transversals.iter().filter(|columns| columns[0] == column) {
        let mut rest = transversals.to_vec();
        rest.retain(|other| other.iter().zip(chosen).all(|(a, b)| a != b));
        count += plain_count(&rest, column + 1, order);
    }
    count
}

#[test]
fn mates_are_counted_as_a_plain_search_counts_them() {
    let mut samples = Samples::new(1);
    let random = (1..=9).flat_map(|order| [order; 12]).map(|order| samples.square(order));
    let mut with_mates = 0;
    for square in random.chain([elementary(4), cyclic(7)]) {
        let transversals = TransversalSearch::new(&square).first(usize::MAX).unwrap();
        let expected = plain_count(&transversals, 0, square.order());
        assert_eq!(MateSearch::new(&square).count(), Ok(expected), "{square}");
        assert_eq!(has_mate(&square), expected > 0, "{square}");
        with_mates += usize::from(expected > 0);
    }
    assert!(with_mates > 20);
}

#[test]
fn random_squares_of_order_10_are_settled_alike_in_each_conjugate() {
    let mut samples = Samples::new(2);
    let mut answers = Vec::new();
    for _ in 0..4 {
        let square = samples.square(10);
        let other = square.transform(&samples.paratopism(10)).unwrap();
        answers.push(has_mate(&square));
        assert_eq!(answers.last(), Some(&has_mate(&other)));
    }
    assert!(answers.contains(&true));
}

/// Element 2k + f is a rotation by k, after a flip if f is 1.
fn dihedral(order: usize) -> LatinSquare {
    let turns = order / 2;
    let product = |a: usize, b: usize| {
        let turn = if a % 2 == 1 { a / 2 + turns - b / 2 } else { a / 2 + b / 2 };
        2 * (turn % turns) + (a + b) % 2
    };
    LatinSquare::from_fn(order, product).unwrap()
}

#[test]
fn relabelled_group_tables_are_settled_at_any_order() {
    let mut samples = Samples::new(3);
    let with_mates = [cyclic(255), elementary(32), dihedral(8), dihedral(20)];
    let without = [cyclic(256), cyclic(12), dihedral(6), dihedral(30)];
    for (tables, expected) in [(with_mates, true), (without, false)] {
        for table in tables {
            let square = table.transform(&samples.paratopism(table.order())).unwrap();
            assert_eq!(has_mate(&square), expected);
            if !expected {
                assert_eq!(TransversalSearch::new(&square).count(), Ok(0));
                assert_eq!(TransversalSearch::new(&square).first(1), Ok(Vec::new()));
            }
        }
    }
    assert_eq!(dihedral(10).count_transversals(&Budget::unlimited()), Ok(0));
    assert_eq!(MateSearch::new(&dihedral(10)).count(), Ok(0));
}

#[test]
fn limits_are_errors_and_never_answers() {
    let mut samples = Samples::new(4);
    let large = samples.square(23);
    assert!(matches!(MateSearch::new(&large).find(), Err(SearchError::Order(_))));
    assert!(matches!(TransversalSearch::new(&large).count(), Err(SearchError::Order(_))));
    let square = samples.square(12);
    let no_time = Budget::unlimited().with_timeout(Duration::ZERO);
    let timeout = Err(SearchError::GaveUp(GaveUp::Timeout));
    assert_eq!(MateSearch::new(&square).budget(no_time.clone()).count(), timeout);
    assert_eq!(TransversalSearch::new(&square).budget(no_time).count(), timeout);
}

#[test]
fn the_check_names_a_repeated_pair() {
    let line = |slope| LatinSquare::from_fn(5, |row, col| (slope * row + col) % 5).unwrap();
    assert_eq!(check_orthogonal(&[1, 2, 3, 4].map(line)), Ok(()));
    let cells = [Cell::new(0, 2), Cell::new(1, 0)];
    assert_eq!(
        check_orthogonal(&[1, 2, 2].map(line)),
        Err(NotOrthogonal::Repeat { squares: [1, 2], cells })
    );
    assert_eq!(check_orthogonal(&[line(1), cyclic(4)]), Err(NotOrthogonal::Order { square: 1 }));
}

#[test]
fn a_square_of_the_largest_order_has_its_transversals_listed() {
    let square = ls_construct::RandomSquares::new(256, 1).unwrap().square(0);
    let found = TransversalSearch::new(&square).first(20).unwrap();
    assert_eq!(std::collections::BTreeSet::from_iter(&found).len(), 20);
    for columns in &found {
        let symbols = columns.iter().enumerate().map(|(row, &col)| square.get(row, col));
        assert!(ls_core::Permutation::new(columns.clone()).is_ok());
        assert!(ls_core::Permutation::new(symbols).is_ok());
    }
}
