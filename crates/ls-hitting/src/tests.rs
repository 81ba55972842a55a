//! The steps that only save time. A fault in one changes no answer, so each is tested by itself.

use ls_simd::portable::Portable;
use ls_simd::{LANES, Word};
use ls_testing::Samples;

use crate::list::{Buffer, List, PADDING, best_branch, sift};
use crate::reduce::{Reducer, SHORT, reduce_short};
use crate::{Leader, Symmetries};

/// Some edges on 20 vertices, followed by padding.
fn padded_edges(samples: &mut Samples, len: usize) -> (List, Vec<u32>) {
    let mut edges =
        Vec::from_iter((0..len).map(|_| (samples.word() & samples.word()) as u32 >> 12));
    edges.resize(len + SHORT, PADDING);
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
    for len in (0..=SHORT).chain([100, 300]) {
        let (mut list, mut edges) = padded_edges(&mut samples, len);
        let open = (samples.word() | samples.word()) as u32 >> 12;
        let expected = minimal(&edges[..len], open);

        let mut unmet = Vec::from_iter(expected.iter().copied().step_by(3));
        unmet.sort_by_key(|edge| edge.count_ones());
        let mut out = vec![0; len + LANES];
        let kept = Reducer::default().reduce(Portable, &edges[..len], open, &unmet, &mut out);
        let mut witnesses = Vec::from_iter(expected.iter().copied().filter(|e| !unmet.contains(e)));
        assert!(out[..kept].is_sorted_by_key(|edge| edge.count_ones()));
        witnesses.sort_unstable();
        out[..kept].sort_unstable();
        assert_eq!(out[..kept], witnesses);

        if len <= SHORT {
            let used = reduce_short(Portable, &mut list, &mut edges, open);
            assert_eq!(list.edges(&edges), expected);
            assert_eq!(used, expected.iter().fold(0, |all, edge| all | edge));
        }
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
