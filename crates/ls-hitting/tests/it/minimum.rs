//! The search for a smallest hitting set, against brute force and a plain recursion.

use std::sync::atomic::{AtomicUsize, Ordering};

use ls_hitting::*;
use ls_testing::Samples;

fn random_edges(samples: &mut Samples, vertices: usize, count: usize, longest: usize) -> Vec<u128> {
    let mut bits = Vec::from_iter((0..vertices).map(|vertex| 1u128 << vertex));
    let mut edge = || {
        samples.shuffle(&mut bits);
        bits.iter().take(samples.number(longest.div_ceil(3)..=longest)).sum()
    };
    (0..count).map(|_| edge()).collect()
}

fn all(vertices: usize) -> u128 {
    u128::MAX >> (128 - vertices)
}

fn hits(edges: &[u128], set: u128) -> bool {
    edges.iter().all(|edge| edge & set != 0)
}

/// Tries each open vertex of a shortest edge.
fn exists(edges: &[u128], mut open: u128, room: usize) -> bool {
    let shortest = edges.iter().map(|edge| edge & open).min_by_key(|edge| edge.count_ones());
    let Some(shortest) = shortest else { return true };
    let mut vertices = (0..128).map(|vertex| 1 << vertex).filter(|bit| shortest & bit != 0);
    room > 0
        && vertices.any(|bit| {
            open ^= bit;
            let unmet = Vec::from_iter(edges.iter().copied().filter(|edge| edge & bit == 0));
            exists(&unmet, open, room - 1)
        })
}

fn plain_minimum(edges: &[u128]) -> usize {
    (0..).find(|&room| exists(edges, u128::MAX, room)).unwrap()
}

struct Lazy<'a>(&'a [u128]);

impl Oracle for Lazy<'_> {
    fn missed_edge(&self, set: u128) -> Result<Option<u128>, Stopped> {
        Ok(self.0.iter().copied().find(|edge| edge & set == 0))
    }
}

/// The search knows all edges only through the oracle.
fn assert_minimum(search: &MinimumSearch, vertices: usize, edges: &[u128], expected: usize) {
    let oracle = Lazy(edges);
    let bounds = search.minimum(all(vertices), &oracle, None);
    assert!(hits(edges, bounds.set) && bounds.is_proved());
    assert_eq!((bounds.set.count_ones() as usize, bounds.lower_bound), (expected, expected));
    let Answer::Found(set) = search.at_most(expected, &oracle).answer else { panic!("none found") };
    assert!(hits(edges, set) && set.count_ones() as usize == expected);
    for kernel in Kernel::available() {
        let search = search.clone().kernel(kernel);
        let on_one_thread = search.at_most_within(expected, &oracle, Some(u64::MAX));
        assert_eq!(on_one_thread.answer, Answer::Found(set));
        let fewer = expected.checked_sub(1).map(|size| search.at_most(size, &oracle).answer);
        assert!(fewer.is_none_or(|answer| answer == Answer::Impossible));
    }
}

#[test]
fn small_hypergraphs_agree_with_brute_force() {
    let mut samples = Samples::new(1);
    for round in 0..280 {
        let vertices = 1 + round % 14;
        let count = samples.number(0..=60);
        let edges = random_edges(&mut samples, vertices, count, 2 + round % 5);
        let hitting = (0..=all(vertices)).filter(|&set| hits(&edges, set));
        let expected = hitting.map(u128::count_ones).min().unwrap() as usize;
        assert_eq!(plain_minimum(&edges), expected);
        let listed = edges[..samples.number(0..=count)].iter().copied();
        assert_minimum(&MinimumSearch::new(all(vertices), listed), vertices, &edges, expected);
    }
}

#[test]
fn wide_hypergraphs_agree_with_the_recursion() {
    let mut samples = Samples::new(2);
    let shapes = [(28, 200, 7), (36, 50, 5), (65, 70, 21), (100, 12, 6), (128, 70, 54)];
    for (vertices, count, longest) in shapes.repeat(2) {
        let edges = random_edges(&mut samples, vertices, count, longest);
        let search = MinimumSearch::new(all(vertices), edges[..count * 9 / 10].iter().copied());
        assert_minimum(&search, vertices, &edges, plain_minimum(&edges));
    }
}

#[test]
fn symmetry_saves_nodes_and_changes_no_size() {
    let mut samples = Samples::new(3);
    let mut nodes = [0; 2];
    for (vertices, longest) in [(7, 3), (12, 4), (21, 5), (26, 6), (30, 7), (66, 48)].repeat(2) {
        let turn = Vec::from_iter((1..=vertices).map(|vertex| (vertex % vertices) as u8));
        let flip = Vec::from_iter((0..vertices as u8).rev());
        let mut edges = Vec::new();
        for seed in random_edges(&mut samples, vertices, 2, longest) {
            for edge in [seed, seed.reverse_bits() >> (128 - vertices)] {
                let turned = |by: usize| (edge << by | edge >> (vertices - by)) & all(vertices);
                edges.extend((0..vertices).map(turned));
            }
        }
        let expected = plain_minimum(&edges);
        let plain = MinimumSearch::new(all(vertices), edges.iter().copied());
        let symmetric = plain.clone().symmetries(&[turn, flip]).unwrap();
        assert_minimum(&symmetric, vertices, &edges, expected);
        for (nodes, search) in nodes.iter_mut().zip([plain, symmetric]) {
            *nodes += search.at_most(expected - 1, &AllListed).nodes;
        }
    }
    assert!(2 * nodes[1] < nodes[0], "{nodes:?}");
}

#[test]
fn a_limit_or_the_oracle_leaves_true_bounds() {
    struct Impatient(AtomicUsize);
    impl Oracle for Impatient {
        fn missed_edge(&self, _: u128) -> Result<Option<u128>, Stopped> {
            Ok(None)
        }
        fn should_stop(&self) -> bool {
            self.0.fetch_add(1, Ordering::Relaxed) > 30
        }
    }
    let edges = random_edges(&mut Samples::new(4), 40, 400, 9);
    let search = MinimumSearch::new(all(40), edges.iter().copied());
    let limits = [Some(0), Some(5), Some(50), Some(500), None];
    let ends = limits.map(|limit| search.minimum(all(40), &AllListed, limit));
    let stopped = search.minimum(all(40), &Impatient(0.into()), None);
    assert!(ends.is_sorted_by_key(|end| end.lower_bound));
    assert!(ends.is_sorted_by_key(|end| end.set.count_zeros()));
    assert!(ends.iter().chain([&stopped]).all(|end| hits(&edges, end.set)));
    assert!(ends[4].is_proved() && !ends[1].is_proved() && !stopped.is_proved());
    let below = ends[4].lower_bound - 1;
    assert_eq!(search.at_most_within(below, &AllListed, Some(1)).answer, Answer::GaveUp);
}

#[test]
fn the_corner_cases_are_those_of_the_definition() {
    let answer = |vertices, edges: &[u128], size| {
        MinimumSearch::new(vertices, edges.to_vec()).at_most(size, &AllListed).answer
    };
    assert_eq!(answer(0, &[], 0), Answer::Found(0));
    for size in [0, 1, 2, usize::MAX] {
        assert_eq!(answer(0b111, &[0b011, 0], size), Answer::Impossible);
        assert_eq!(answer(0, &[0b1], size), Answer::Impossible);
    }
    let singles = Vec::from_iter((0..128).map(|vertex| 1 << vertex));
    assert_eq!(answer(u128::MAX, &singles, 128), Answer::Found(u128::MAX));
    assert_eq!(answer(u128::MAX, &singles, 127), Answer::Impossible);
    let too_long = MinimumSearch::new(1, []).symmetries(&[Vec::from_iter(0..=128)]);
    assert_eq!(too_long.unwrap_err(), BadSymmetries::NotAPermutation(0));
}
