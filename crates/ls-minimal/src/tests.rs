//! The steps that only save time. A fault in one changes no answer, so each is tested by itself.

use std::collections::BTreeSet;

use ls_simd::portable::Portable;
use ls_simd::{LANES, Word};
use ls_testing::Samples;

use crate::graph::Selection;
use crate::list::{Buffer, List, PADDING, best_branch, sift};
use crate::reduce::Reducer;
use crate::wide::{busiest, survey, thin};
use crate::{Hypergraph, Leader, Symmetries};

/// Some edges on 20 vertices, followed by padding.
fn padded_edges(samples: &mut Samples, len: usize) -> (List, Vec<u32>) {
    let mut edges =
        Vec::from_iter((0..len).map(|_| (samples.word() & samples.word()) as u32 >> 12));
    edges.resize(len + LANES, PADDING);
    (List { start: 0, len }, edges)
}

/// The edges within `open` that hold no other, in the order in which they first come.
fn minimal(edges: &[u32], open: u32) -> Vec<u32> {
    let cut = Vec::from_iter(edges.iter().map(|edge| edge & open));
    let holds_other = |place: usize| {
        let is_within = |other: usize| cut[other] & !cut[place] == 0;
        (0..cut.len()).any(|other| is_within(other) && (cut[other] != cut[place] || other < place))
    };
    (0..cut.len()).filter(|&place| !holds_other(place)).map(|place| cut[place]).collect()
}

#[test]
fn reducing_leaves_just_the_minimal_edges() {
    let mut samples = Samples::new(1);
    for len in (0..70).chain([100, 300]) {
        let (list, edges) = padded_edges(&mut samples, len);
        let open = (samples.word() | samples.word()) as u32 >> 12;
        let mut expected = minimal(list.edges(&edges), open);
        expected.sort_by_key(|edge| edge.count_ones());
        assert_eq!(Reducer::default().minimal(Portable, list.edges(&edges), open), expected);
    }
}

#[test]
fn thinning_drops_the_witnesses_that_hold_a_short_edge() {
    let mut samples = Samples::new(6);
    for len in [0, 1, 17, 100, 2000] {
        let mut edges = |len| Vec::from_iter((0..len).map(|_| samples.word() as u32 >> 12));
        let (witnesses, mut unmet) = (edges(len), edges(len / 10));
        unmet.sort_by_key(|edge| edge.count_ones());
        let holds = |edge: u32, others: &[u32], most: u32| {
            others.iter().any(|other| other.count_ones() <= most && other & !edge == 0)
        };
        let (short, long): (Vec<u32>, Vec<u32>) = (witnesses.iter())
            .filter(|&&edge| !holds(edge, &unmet, 9))
            .partition(|edge| edge.count_ones() <= 11);
        let mut expected = minimal(&short, u32::MAX);
        expected.sort_by_key(|edge| edge.count_ones());
        expected.extend(long.iter().filter(|&&edge| !holds(edge, &short, 11)));

        let mut out = vec![0; len + 2 * LANES];
        let kept = Reducer::default().thin_witnesses(Portable, &witnesses, &unmet, &mut out);
        assert_eq!(out[..kept], expected);
    }
}

#[test]
fn the_branch_is_the_heaviest_vertex_of_the_first_shortest_edge() {
    let mut samples = Samples::new(2);
    for len in 1..60 {
        let (list, edges) = padded_edges(&mut samples, len);
        let open = (samples.word() | samples.word() | samples.word()) as u32 >> 12;
        let cut = edges[..len].iter().map(|edge| edge & open);
        let shortest = cut.clone().min_by_key(|edge| edge.count_ones()).unwrap();
        // The padding counts as edges too, which hold every vertex and so favour none.
        let weight = |vertex: &u32| -> u32 {
            cut.clone().filter(|edge| edge & vertex != 0).map(|e| 4096 >> e.count_ones()).sum()
        };
        let vertices = Word(shortest.into()).into_iter().map(|vertex| 1 << vertex);
        let heaviest = vertices.max_by_key(weight).unwrap_or(0);
        let found = best_branch(Portable, list.vectors(&edges), open, &mut Buffer::default());
        assert_eq!(found, (shortest, heaviest));

        let mut out = vec![0; len + 2 * LANES];
        let holding = edges[..len].iter().filter(|&edge| edge & 1 == 1);
        let common = holding.clone().fold(PADDING, |common, edge| common & edge);
        let sifted = sift::<_, true>(Portable, list.vectors(&edges), 1, &mut out);
        assert_eq!(sifted, (holding.count(), common));
    }
}

#[test]
fn a_buffer_grows_aligned_and_keeps_its_words() {
    let mut buffer = Buffer::default();
    for len in [1, 50, 333, 5000] {
        buffer.make_room(len);
        buffer[len - 1] = len as u32;
        assert!(buffer[0] == 1 && buffer.as_ptr().addr().is_multiple_of(64));
    }
}

#[test]
fn a_leader_bars_the_images_of_what_was_left_out() {
    let turn = |by: usize| std::array::from_fn(|v| if v < 6 { (v + by) % 6 } else { v } as u8);
    let group = Symmetries::listed((0..6).map(turn).collect());
    let mut leader = Leader::new(&group);
    assert_eq!(leader.take(0, Word(0b1), Word(0b111110)), Word::EMPTY);
    assert_eq!((leader.fixing(Word(1)).count(), leader.live().len()), (0, 5));
    assert_eq!(leader.most_needed(Word(1), Word(0b100)), Some(2));
    // No set with 0 and 1 is left, so none has 2 and 3.
    leader.leave_out(1);
    let mark = leader.mark();
    assert_eq!(leader.take(2, Word(0b101), Word(0b111000)), Word(0b1000));
    leader.rewind(mark);
    assert!(leader.decided().eq([0, 1]));
    assert_eq!(leader.take(5, Word(0b100001), Word(0b11100)), Word(0b1));
}

#[test]
fn a_symmetry_is_needed_more_the_less_it_lacks() {
    let swaps = [[0, 1, 2, 3, 4], [2, 1, 0, 3, 4], [3, 4, 2, 0, 1], [4, 3, 2, 1, 0]];
    let map = |images: [u8; 5]| std::array::from_fn(|v| images.get(v).map_or(v as u8, |&v| v));
    let (set, open) = (Word(0b11), Word(0b11100));
    for (count, expected) in [(3, 2), (4, 4)] {
        // The leader does not ask that they form a group.
        let maps = Symmetries::listed(swaps.into_iter().take(count).map(map).collect());
        let mut leader = Leader::new(&maps);
        leader.take(0, Word(0b1), open.with(1));
        leader.take(1, set, open);
        assert_eq!(leader.most_needed(set, open), Some(expected));
    }
}

#[test]
fn a_selection_has_just_the_edges_that_are_met_at_most_once() {
    let mut samples = Samples::new(3);
    for len in [1, 700, 40_000] {
        let graph = Hypergraph::new((0..len).map(|_| samples.word()));
        for taken in [Word::EMPTY, Word(0b1), Word(0b1011 << 30)] {
            let mut found = Selection::default();
            graph.met_at_most_once(Portable, taken, &mut found);
            found.edges.sort_unstable();
            let expected = graph.edges().iter().filter(|&&edge| (Word(edge) & taken).len() <= 1);
            assert!(found.edges.iter().eq(expected));
        }
    }
}

#[test]
fn thinning_drops_the_edges_that_hold_a_short_one() {
    let mut samples = Samples::new(4);
    let (taken, open) = (Word(0b111), Word(0xf_ffff << 20));
    for len in [0, 5, 64, 1500] {
        let mut edge = |_| samples.word() & (samples.word() | samples.word() | samples.word());
        let edges = Vec::from_iter((0..len).map(&mut edge).map(Word));
        let relevant = edges.iter().filter(|&&edge| (edge & taken).len() <= 1);
        let cut = Vec::from_iter(relevant.map(|&edge| edge & (taken | open)));
        let is_short = |edge: Word| (edge & open).len() <= 6;
        let holds_short = |edge: Word| {
            cut.iter().any(|&other| other != edge && is_short(other) && other.is_subset(edge))
        };
        let expected = BTreeSet::from_iter(cut.iter().filter(|&&e| !holds_short(e)).map(|e| e.0));
        let words = Vec::from_iter(edges.iter().map(|edge| edge.0));
        assert_eq!(BTreeSet::from_iter(thin(Portable, &words, taken, open)), expected);
    }
}

#[test]
fn a_survey_closes_the_vertices_that_no_minimal_set_has() {
    // Vertex 1 is in both witnesses of vertex 0, and vertex 5 in no unmet edge.
    let edges = [0b000111, 0b100011, 0b011110, 0b010100, 0b011010];
    let (taken, open) = (Word(0b1), Word(0b111110));
    let found = survey(&edges, taken, open).unwrap();
    assert_eq!((found.open, found.shortest), (Word(0b011100), Some(Word(0b010100))));
    assert!(survey(&edges[2..], taken, open).is_none());
}

#[test]
fn the_busiest_vertex_lies_in_the_most_short_unmet_edges() {
    let mut samples = Samples::new(5);
    let (taken, open, choices) = (Word(0b1), Word(0xff_fffe), Word(0xff0));
    for len in 1..40 {
        let edges = Vec::from_iter((0..len).map(|_| samples.word()));
        let weight = |&vertex: &u8| -> u32 {
            let unmet = edges.iter().map(|&edge| Word(edge)).filter(|edge| !edge.meets(taken));
            unmet.filter(|edge| edge.contains(vertex)).map(|e| 4096 >> (e & open).len()).sum()
        };
        assert_eq!(busiest(&edges, taken, open, choices), choices.into_iter().max_by_key(weight));
    }
}
