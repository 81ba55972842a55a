//! The general exact cover against all choices of options, and against known counts.

use std::collections::BTreeSet;

use ls_solve::{Budget, ExactCover, GaveUp};
use ls_testing::Samples;

/// Every cover, sorted, from calls that are each stopped after one branching.
fn all_covers(search: &mut ExactCover) -> Vec<BTreeSet<usize>> {
    let mut covers = Vec::new();
    loop {
        match search.next_cover(&mut Budget::unlimited().with_steps(1).meter()) {
            Ok(Some(cover)) => covers.push(cover.iter().copied().collect()),
            Ok(None) => break,
            Err(reason) => assert_eq!(reason, GaveUp::Steps),
        }
    }
    covers.sort();
    covers
}

#[test]
fn it_finds_each_cover_once_however_it_is_paused_and_reused() {
    let mut samples = Samples::new(1);
    let mut search = ExactCover::default();
    let mut found = 0;
    for _ in 0..500 {
        let items = samples.number(0..=7);
        let count = samples.number(0..=11);
        let mut sparse_set = || (samples.word() & samples.word()) as usize % (1 << items);
        let options = Vec::from_iter((0..count).map(|_| sparse_set()));
        let members = |set: usize| (0..16).filter(move |bit| set >> bit & 1 == 1);
        let is_cover = |&choice: &usize| {
            let holders = |item| members(choice).filter(|&o| options[o] >> item & 1 == 1).count();
            members(choice).all(|o| options[o] != 0) && (0..items).all(|item| holders(item) == 1)
        };
        let choices = (0..1 << count).filter(is_cover);
        let mut expected =
            Vec::from_iter(choices.map(|choice| BTreeSet::from_iter(members(choice))));
        expected.sort();
        search.reset(items, options.iter().map(|&option| members(option)));
        assert_eq!(all_covers(&mut search), expected, "{items} items, {options:?}");
        found += expected.len();
    }
    assert!(found > 500, "{found}");
}

#[test]
fn it_counts_sudoku_grids_and_triple_systems() {
    let entries = (0..64).map(|entry| [entry / 16, entry / 4 % 4, entry % 4]);
    let items = |[row, col, symbol]: [usize; 3]| {
        let block = row / 2 * 2 + col / 2;
        [4 * row + col, 16 + 4 * row + symbol, 32 + 4 * col + symbol, 48 + 4 * block + symbol]
    };
    assert_eq!(all_covers(&mut ExactCover::new(64, entries.map(items))).len(), 288);

    let pair = |a: usize, b: usize| a * (a - 1) / 2 + b;
    for (points, systems) in [(7, 30), (8, 0), (9, 840)] {
        let pairs = (0..points).flat_map(|a| (0..a).map(move |b| (a, b)));
        let triangles =
            pairs.flat_map(|(a, b)| (0..b).map(move |c| [pair(a, b), pair(a, c), pair(b, c)]));
        assert_eq!(all_covers(&mut ExactCover::new(pair(points, 0), triangles)).len(), systems);
    }
}

#[test]
fn a_deep_search_needs_no_deep_stack() {
    let items = 5000;
    let mut search = ExactCover::new(items, (0..2 * items).map(|option| [option / 2]));
    let cover = search.next_cover(&mut Budget::unlimited().meter()).unwrap().unwrap();
    assert!(cover.iter().copied().eq((0..2 * items).step_by(2)));
}

#[test]
#[should_panic = "the item 1 twice"]
fn an_option_may_not_repeat_an_item() {
    ExactCover::new(2, [[0, 1], [1, 1]]);
}
