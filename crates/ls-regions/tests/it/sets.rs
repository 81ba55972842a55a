//! The critical sets of one square.

use std::collections::{BTreeMap, HashSet};
use std::num::NonZeroU64;
use std::ops::ControlFlow;

use ls_regions::*;

use crate::reference::{boxes, is_critical, samples};

fn search<'a>(regions: &'a Regions, square: &LatinSquare) -> RegionSearch<'a> {
    RegionSearch::new(regions, &square.to_partial(), Budget::unlimited()).unwrap()
}

fn all_sets(search: &RegionSearch) -> Vec<PartialSquare> {
    let mut sets = Vec::new();
    let flow = search.for_each(|set| {
        sets.push(set.clone());
        ControlFlow::<()>::Continue(())
    });
    assert!(flow.unwrap().is_continue());
    sets
}

#[test]
fn there_are_85_632_minimal_puzzles_of_order_4() {
    let regions = boxes(2, 2);
    let mut by_size = BTreeMap::new();
    let empty = PartialSquare::empty(4).unwrap();
    let flow = RegionSolver::new(&regions).for_each_completion(&empty, |square| {
        for set in all_sets(&search(&regions, square)) {
            *by_size.entry(set.size()).or_insert(0) += 1;
        }
        ControlFlow::<()>::Continue(())
    });
    assert!(flow.unwrap().is_continue());
    assert_eq!(by_size, [(4, 25_728), (5, 58_368), (6, 1536)].into());
}

#[test]
fn the_list_the_greedy_sets_and_the_smallest_agree() {
    for regions in samples().iter().filter(|regions| **regions != boxes(2, 3)) {
        let square = RandomGrids::new(regions, 2).square(0, &Budget::unlimited()).unwrap();
        let search = search(regions, &square);
        let sets = all_sets(&search);
        assert!(sets.iter().step_by(1 + sets.len() / 10).all(|set| is_critical(regions, set)));
        let fewest = search.smallest().unwrap();
        assert!(fewest.is_proved());
        assert_eq!(Some(fewest.set().size()), sets.iter().map(PartialSquare::size).min());

        let listed = HashSet::<_>::from_iter(&sets);
        assert_eq!(listed.len(), sets.len());
        assert!(
            listed.contains(fewest.set()) && listed.contains(&search.greedy_in_order().unwrap())
        );
        for seed in 0..20 {
            let search = search.clone().seed(seed);
            let tries = NonZeroU64::new(3).unwrap();
            let [small, large] = [search.greedy_smallest(tries), search.greedy_largest(tries)];
            let [small, large] = [small.unwrap(), large.unwrap()];
            assert!(listed.contains(&small) && listed.contains(&large));
            assert!(small.size() <= large.size());
        }
    }
}

#[test]
fn classes_use_only_the_symmetries_that_keep_the_regions() {
    let regions = boxes(2, 2);
    let search = search(&regions, &"0123/2301/1032/3210".parse().unwrap());
    let mut classes = 0;
    let _ = search.for_each_class(|set| {
        classes += usize::from(is_critical(&regions, set));
        ControlFlow::<()>::Continue(())
    });
    // Of the square's 576 symmetries, 32 keep the boxes.
    let sets = all_sets(&search).len();
    assert!((sets.div_ceil(32)..sets / 8).contains(&classes), "{classes} of {sets}");
}

/// OEIS A372224.
#[test]
fn the_fewest_clues_with_boxes_of_2_by_3_are_8() {
    let regions = boxes(2, 3);
    let series = RandomGrids::new(&regions, 5);
    let fewest = |number| {
        let square = series.square(number, &Budget::unlimited()).unwrap();
        let fewest = search(&regions, &square).smallest().unwrap();
        assert!(fewest.is_proved() && is_critical(&regions, fewest.set()));
        fewest.set().size()
    };
    assert_eq!((0..8).map(fewest).min(), Some(8));
}

/// Greedy passes and dives of the exact search stop at 21 clues here.
#[test]
fn the_local_search_finds_few_clues_for_a_sudoku() {
    let regions = boxes(3, 3);
    let square = RandomGrids::new(&regions, 0).square(0, &Budget::unlimited()).unwrap();
    let budget = Budget::unlimited().with_steps(400_000);
    let search = RegionSearch::new(&regions, &square.to_partial(), budget).unwrap();
    let fewest = search.smallest().unwrap();
    assert!(RegionSolver::new(&regions).check(fewest.set()).unwrap().is_critical());
    assert!(!fewest.is_proved() && fewest.set().size() <= 20, "{fewest:?}");
}
