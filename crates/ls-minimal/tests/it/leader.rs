//! A leader, driven through all subsets of a few vertices.

use std::collections::BTreeSet;

use ls_minimal::{Leader, Symmetries};
use ls_simd::Word;

/// Collects the leading sets of a branch, each with the symmetries that fix it.
fn walk(leader: &Leader, set: Word, mut open: Word, found: &mut Vec<(Word, Vec<u16>)>) {
    found.push((set, leader.fixing(set).collect()));
    let mut leader = leader.fork();
    while let Some(vertex) = leader.most_needed(set, open).or(open.into_iter().next()) {
        open.remove(vertex);
        let mark = leader.mark();
        let barred = leader.take(vertex, set.with(vertex), open);
        if !barred.meets(set.with(vertex)) {
            walk(&leader, set.with(vertex), open - barred, found);
        }
        leader.rewind(mark);
        leader.leave_out(vertex);
    }
}

#[test]
fn one_subset_of_each_orbit_leads() {
    let turn = vec![1, 2, 3, 4, 5, 6, 7, 8, 0];
    let flip = vec![8, 7, 6, 5, 4, 3, 2, 1, 0];
    let turn_of_three = vec![3, 1, 2, 6, 4, 5, 0, 7, 8];
    for generators in [vec![&turn], vec![&turn, &flip], vec![&turn, &flip, &turn_of_three]] {
        let group = Symmetries::generated_by(&generators).unwrap();
        let mut found = Vec::new();
        walk(&Leader::new(&group), Word::EMPTY, Word(511), &mut found);
        let mut all = Vec::new();
        for (set, fixing) in found {
            let images = Vec::from_iter(group.images_of(set.0));
            let expected = (1..group.len() as u16).filter(|&map| images[usize::from(map)] == set.0);
            assert!(expected.eq(fixing), "{set:?}");
            all.extend(BTreeSet::from_iter(images));
        }
        all.sort_unstable();
        assert!(all.into_iter().eq(0..512), "a group of order {}", group.len());
    }
}

/// The units of order 8, and so the stored parts, depend on how far a comparison goes.
#[test]
fn a_comparison_goes_on_once_its_obstacle_is_left_out() {
    let group = Symmetries::generated_by(&[[4, 5, 6, 7, 0, 1, 2, 3]]).unwrap();
    let mut leader = Leader::new(&group);
    leader.take(0, Word(0b1), Word(0b1111_1110));
    leader.leave_out(1);
    leader.take(2, Word(0b101), Word(0b1111_1000));
    // The image of 1 may still join, so only the image of 0 is needed.
    assert_eq!(leader.most_needed(Word(0b101), Word(0b1111_1000)), Some(4));
    leader.leave_out(5);
    leader.take(3, Word(0b1101), Word(0b1101_0000));
    assert_eq!(leader.most_needed(Word(0b1101), Word(0b1101_0000)), Some(7));
}
