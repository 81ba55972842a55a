//! The trades of a square against the differences from all other squares.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use ls_core::{CellSet, Kernel, LatinSquare, PartialSquare};
use ls_interchange::*;
use ls_testing::{Samples, cyclic, elementary, thesis_grid};

fn least(sorted_by_size: &[CellSet]) -> Vec<CellSet> {
    let mut least: Vec<CellSet> = Vec::new();
    for set in sorted_by_size {
        if !least.iter().any(|smaller| smaller.is_subset(set)) {
            least.push(set.clone());
        }
    }
    least
}

#[test]
fn trades_are_the_differences_from_other_squares() {
    let mut samples = Samples::new(1);
    for square in
        [1, 2, 3, 4, 5].map(|n| samples.square(n)).into_iter().chain([elementary(4), cyclic(5)])
    {
        let mut differences = BTreeSet::new();
        let _ = ls_solve::for_each_completion(
            &PartialSquare::empty(square.order()).unwrap(),
            |other| {
                differences.insert(square.difference(other));
                ControlFlow::<()>::Continue(())
            },
        );
        let mut all: Vec<_> = differences.into_iter().filter(|cells| !cells.is_empty()).collect();
        all.sort_by_key(CellSet::len);
        for kernel in Kernel::available() {
            assert_eq!(TradeSearch::new(&square).kernel(kernel).minimal(), Ok(least(&all)));
        }
        all.retain(|cells| cells.len() <= 16);
        assert_eq!(TradeSearch::new(&square).max_size(16).all(), Ok(all));
    }
}

#[test]
fn the_word_search_agrees_with_the_general_one() {
    let mut samples = Samples::new(2);
    for (order, max_size) in [(6, 15), (7, 12), (8, 12), (9, 9), (12, 8)] {
        let square = samples.square(order);
        let search = TradeSearch::new(&square).max_size(max_size);
        let minimal = search.minimal().unwrap();
        assert_eq!(minimal, least(&search.all().unwrap()));
        for cells in minimal.iter().step_by(7) {
            let other = Trade::within(&square, cells).unwrap().apply(&square).unwrap();
            assert_eq!(&square.difference(&other), cells);
        }
    }
}

#[test]
fn order_6_has_the_known_numbers_of_minimal_trades() {
    for (label, expected) in [(1, 19755), (3, 7509), (5, 23097), (7, 1845), (12, 29898)] {
        let square: LatinSquare =
            thesis_grid(&format!("ch8/main-class/6.{label}")).to_full().unwrap();
        assert_eq!(TradeSearch::new(&square).minimal().unwrap().len(), expected);
    }
}

#[test]
fn a_trade_need_not_lie_in_a_square_of_its_order() {
    let (entries, mate) = (thesis_grid("ch2/interchange/I"), thesis_grid("ch2/interchange/I-mate"));
    let trade = Trade::new(entries.clone(), mate).unwrap();
    assert_eq!(trade.trade_type().to_string(), "2+2+3 / 2+2+3 / 2+3+2");
    assert_eq!(Trade::find_mate(&entries), Some(trade));
    assert_eq!(ls_solve::complete(&entries), None);
}

#[test]
fn faults_are_typed() {
    let pair = |a: &str, b: &str| Trade::new(a.parse().unwrap(), b.parse().unwrap());
    assert_eq!(pair("../..", "../.."), Err(NotATrade::Empty));
    assert!(matches!(pair("01/10", "10/0."), Err(NotATrade::Shape(_))));
    assert!(matches!(pair("01/10", "01/10"), Err(NotATrade::Shared(_))));
    assert!(matches!(pair("01/..", "10/.."), Err(NotATrade::Unbalanced(_))));
    assert!(serde_json::from_str::<Trade>(r#"{"entries":[[0]],"mate":[[0]]}"#).is_err());
}
