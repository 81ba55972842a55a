//! The deprecated names give what the new ones do.
#![allow(deprecated)]

use std::ops::ControlFlow;

use ls_critical::*;
use ls_interchange::{BlockingSearch, Trade, TradeSearch, blocking_trades};
use ls_testing::cyclic;

#[test]
fn functions_of_bare_numbers_run_their_searches() {
    let budget = Budget::unlimited();
    let square = cyclic(4);
    let estimator = Estimator::new(&square).walks(50).seed(3);
    assert_eq!(estimate(&square, 50, 3, &budget, |_| {}), estimator.run());
    let seven = cyclic(7);
    assert_eq!(partition(&seven, 3, 1, &budget), PartitionSearch::new(&seven).seed(1).run(3));
    let trades = TradeSearch::new(&square).minimal().unwrap();
    let blocking = BlockingSearch::new(4, &trades).seed(5);
    assert_eq!(blocking_trades(4, &trades, 3, 5, &budget), blocking.run(3));
    let set = check(&"0../.2./...".parse().unwrap()).unwrap();
    let near = NearSearch::new(&set).removing(1).adding(2).for_each(ControlFlow::Break);
    assert_eq!(set.for_each_near(1, 2, &budget, ControlFlow::Break), near);
}

#[test]
fn the_other_meanings_of_within_still_work() {
    let square = cyclic(3);
    let cells = square.all_cells();
    assert_eq!(Trade::within(&square, &cells), Trade::on_cells(&square, &cells));
    let full = square.to_partial();
    assert_eq!(Strength::within(&full, &square), Strength::of_subset(&full, &square));
    let greedy = Greedy::new(Removal::First);
    assert_eq!(greedy.run_within(&square, &cells), greedy.run_from(&square, &cells));
    let enumeration = Enumeration::new(&square).unwrap();
    let size = enumeration.for_each_within(&cells, 3, |set| ControlFlow::Break(set.len()));
    assert_eq!(size, ControlFlow::Break(3));
}
