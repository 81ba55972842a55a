//! The search against brute force and a plain recursion, on random hypergraphs.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use ls_minimal::*;
use ls_testing::Samples;

fn members(set: u64) -> impl Iterator<Item = u64> {
    (0..64).map(|vertex| 1 << vertex).filter(move |bit| set & bit != 0)
}

fn hits(edges: &[u64], set: u64) -> bool {
    edges.iter().all(|edge| edge & set != 0)
}

fn brute_force(edges: &[u64], vertices: usize) -> Vec<u64> {
    let is_minimal = |set: u64| members(set).all(|bit| !hits(edges, set ^ bit));
    (0..1 << vertices).filter(|&set| hits(edges, set) && is_minimal(set)).collect()
}

/// Adds the vertices of the first unmet edge in turn, while every member keeps a witness.
fn recursion(edges: &[u64], set: u64, mut allowed: u64, found: &mut Vec<u64>) {
    let witnessed = edges.iter().map(|edge| edge & set).filter(|met| met.is_power_of_two());
    if witnessed.fold(0, |all, met| all | met) != set {
        return;
    }
    let Some(unmet) = edges.iter().find(|&edge| edge & set == 0) else { return found.push(set) };
    for bit in members(unmet & allowed) {
        allowed ^= bit;
        recursion(edges, set | bit, allowed, found);
    }
}

fn plain(edges: &[u64]) -> Vec<u64> {
    let mut found = Vec::new();
    recursion(edges, 0, u64::MAX, &mut found);
    found.sort_unstable();
    found
}

fn random_edges(
    samples: &mut Samples,
    vertices: usize,
    count: usize,
    sizes: [usize; 2],
) -> Vec<u64> {
    let mut bits = Vec::from_iter((0..vertices).map(|vertex| 1u64 << vertex));
    let mut edge = || {
        samples.shuffle(&mut bits);
        bits.iter().take(samples.number(sizes[0]..=sizes[1])).sum()
    };
    (0..count).map(|_| edge()).collect()
}

/// The sets in ascending order, once all kernels have given them in the same order.
fn on_all_kernels(graph: &Hypergraph, required: u64, allowed: u64) -> Vec<u64> {
    let mut answers = BTreeSet::new();
    for kernel in Kernel::available() {
        let mut sets: Vec<u64> = Vec::new();
        let mut search = HittingSearch::with_kernel(graph, kernel);
        let flow = search.for_each_between(required, allowed, |found| {
            sets.extend(found.sets);
            ControlFlow::<()>::Continue(())
        });
        assert!(flow.is_continue());
        answers.insert(sets);
    }
    assert_eq!(answers.len(), 1, "the kernels differ");
    let mut sets = answers.pop_first().unwrap();
    sets.sort_unstable();
    sets
}

#[test]
fn small_hypergraphs_agree_with_brute_force() {
    let mut samples = Samples::new(1);
    for round in 0..190 {
        let vertices: usize = 1 + round % 19;
        let count = samples.number(0..=if round % 2 == 0 { 20 } else { 150 });
        let least = samples.number(1..=vertices.div_ceil(2));
        let edges = random_edges(&mut samples, vertices, count, [least, least + 3]);
        let expected = brute_force(&edges, vertices);
        assert_eq!(plain(&edges), expected);
        assert_eq!(on_all_kernels(&Hypergraph::new(edges), 0, u64::MAX), expected, "round {round}");
    }
}

#[test]
fn wide_and_long_hypergraphs_agree_with_the_recursion() {
    let mut samples = Samples::new(2);
    let shapes = [
        (24, 60, [3, 7]),
        (31, 25, [2, 6]),
        (32, 300, [12, 20]),
        (40, 16, [2, 5]),
        (64, 9, [1, 5]),
        (64, 40, [30, 45]),
        (20, 20_000, [13, 16]),
    ];
    for (vertices, count, sizes) in shapes.repeat(2) {
        let edges = random_edges(&mut samples, vertices, count, sizes);
        let expected = plain(&edges);
        let graph = Hypergraph::new(edges);
        assert_eq!(on_all_kernels(&graph, 0, u64::MAX), expected, "{vertices} vertices");

        let some_set = expected[samples.number(0..=expected.len() - 1)];
        let required = some_set & samples.word();
        let allowed = some_set | samples.word() | samples.word();
        let between =
            expected.iter().filter(|&set| set & required == required && set & !allowed == 0);
        assert!(on_all_kernels(&graph, required, allowed).iter().eq(between));
    }
}

#[test]
fn a_search_goes_on_when_the_witnesses_are_too_many_for_a_leaf() {
    // The sets that meet all 9-subsets of 16 vertices are those with 8 or more.
    let edges = (0..1 << 16).filter(|edge: &u64| edge.count_ones() == 9);
    let sets = on_all_kernels(&Hypergraph::new(edges), 0, u64::MAX);
    assert!(sets.into_iter().eq((0..1 << 16).filter(|set: &u64| set.count_ones() == 8)));
}

#[test]
fn a_leaf_may_have_far_more_sets_than_its_buffers() {
    // The 3-subsets of five vertices are their own minimal hitting sets.
    let triples = Vec::from_iter((0..32).filter(|edge: &u64| edge.count_ones() == 3));
    let apart = (0..4).flat_map(|part| triples.iter().map(move |triple| triple << (5 * part)));
    let edges = Vec::from_iter(apart.chain([0x7ff << 20]));
    let sets = on_all_kernels(&Hypergraph::new(edges.clone()), 0, u64::MAX);
    assert_eq!(sets.len(), 11 * 10usize.pow(4));
    assert_eq!(sets, plain(&edges));
}

#[test]
fn the_corner_cases_are_those_of_the_definition() {
    assert_eq!(Hypergraph::new([]).minimal_hitting_sets(), [0]);
    assert!(Hypergraph::new([0, 1]).minimal_hitting_sets().is_empty());
    assert!(Hypergraph::new([0, u64::MAX]).minimal_hitting_sets().is_empty());
    assert_eq!(Hypergraph::new([u64::MAX; 2]).minimal_hitting_sets().len(), 64);
    assert_eq!(Hypergraph::new(members(u64::MAX)).minimal_hitting_sets(), [u64::MAX]);
    let graph = Hypergraph::new([0b11]);
    assert!(on_all_kernels(&graph, 0b100, u64::MAX).is_empty());
    assert!(on_all_kernels(&graph, 0b01, 0b10).is_empty());
}

#[test]
fn each_orbit_is_visited_once_with_its_stabiliser() {
    let mut samples = Samples::new(3);
    for (vertices, orbits, sizes) in
        [(6, 1, [2, 3]), (12, 2, [3, 5]), (24, 2, [4, 9]), (36, 1, [14, 18])]
    {
        let turn = |by: usize| Vec::from_iter((0..vertices).map(|v| ((v + by) % vertices) as u8));
        let flip = Vec::from_iter((0..vertices as u8).rev());
        for generators in [vec![turn(1)], vec![turn(2), flip.clone()], vec![flip.clone()]] {
            let group = Symmetries::generated_by(&generators).unwrap();
            let seeds = random_edges(&mut samples, vertices, orbits * (1 + 8 / group.len()), sizes);
            let graph = Hypergraph::new(seeds.iter().flat_map(|&edge| group.images_of(edge)));
            for kernel in Kernel::available() {
                let mut all = Vec::new();
                let _ =
                    HittingSearch::with_kernel(&graph, kernel).for_each_orbit(&group, |found| {
                        for &set in found.sets {
                            let images = Vec::from_iter(group.images_of(set));
                            let fixing = (1..group.len() as u16)
                                .filter(|&map| images[usize::from(map)] == set);
                            assert!(fixing.eq(BTreeSet::from_iter(found.fixed_by.iter().copied())));
                            all.extend(BTreeSet::from_iter(images));
                        }
                        ControlFlow::<()>::Continue(())
                    });
                all.sort_unstable();
                assert_eq!(all, plain(graph.edges()), "{vertices} vertices");
            }
        }
    }
}

#[test]
fn a_focus_changes_neither_the_sets_nor_their_order() {
    let graph = Hypergraph::new(random_edges(&mut Samples::new(4), 26, 3000, [9, 14]));
    let mut search = HittingSearch::new(&graph);
    let mut answers = BTreeSet::new();
    for focus in [0, 0b011, 0b111, 0b1001] {
        search.focus_on(focus);
        let mut sets: Vec<u64> = Vec::new();
        let _ = search.for_each_between(0b111, u64::MAX, |found| {
            sets.extend(found.sets);
            ControlFlow::<()>::Continue(())
        });
        assert!(!sets.is_empty());
        answers.insert(sets);
    }
    assert_eq!(answers.len(), 1);
}

#[test]
fn the_visitor_can_stop_the_search() {
    let graph = Hypergraph::new((0..20).map(|pair| 0b11 << (2 * pair)));
    let mut visits = 0;
    let flow = HittingSearch::new(&graph).for_each_between(0, u64::MAX, |_| {
        visits += 1;
        if visits < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break("enough") }
    });
    assert_eq!(flow, ControlFlow::Break("enough"));
    assert_eq!(visits, 3);
}

#[test]
fn bad_generators_are_refused() {
    let error = |generators: &[&[u8]]| Symmetries::generated_by(generators).unwrap_err();
    assert_eq!(error(&[&[1, 0], &[1, 1]]), BadSymmetries::NotAPermutation(1));
    assert_eq!(error(&[&Vec::from_iter(0..65)]), BadSymmetries::NotAPermutation(0));
    assert_eq!(error(&[&[1, 0], &[1, 2, 3, 4, 5, 6, 7, 8, 0]]), BadSymmetries::TooMany);
}

#[test]
fn one_edge_can_stand_for_its_orbit() {
    let mut samples = Samples::new(5);
    for (vertices, sizes) in [(12, [3, 5]), (36, [14, 18]), (48, [28, 34])] {
        let turn = Vec::from_iter((0..vertices).map(|v| ((v + 2) % vertices) as u8));
        let group = Symmetries::generated_by(&[turn]).unwrap();
        let seeds = random_edges(&mut samples, vertices, 2, sizes);
        let all = Vec::from_iter(seeds.iter().flat_map(|&edge| group.orbit_of(edge)));
        let graph = Hypergraph::new(group.least_images(seeds));
        let expected = plain(&all);
        for (kernel, required) in Kernel::available().cycle().zip([0, 1, 0b100010, 1 << 9]) {
            let mut search = HittingSearch::with_kernel(&graph, kernel).with_images_under(&group);
            let mut sets: Vec<u64> = Vec::new();
            let _ = search.for_each_between(required, u64::MAX, |found| {
                sets.extend(found.sets);
                ControlFlow::<()>::Continue(())
            });
            sets.sort_unstable();
            assert!(sets.iter().eq(expected.iter().filter(|&set| set & required == required)));
        }
    }
}

#[test]
fn a_group_may_have_just_the_most_elements() {
    let swap = |pair: u8| Vec::from_iter((0..32).map(|v| if v / 2 == pair { v ^ 1 } else { v }));
    let group = Symmetries::generated_by(&Vec::from_iter((0..16).map(swap))).unwrap();
    assert_eq!(group.len(), Symmetries::MAX_LEN);
}

#[test]
fn the_least_images_stand_for_their_orbits() {
    let turn = Symmetries::generated_by(&[[1, 2, 3, 4, 0]]).unwrap();
    assert_eq!(turn.least_images([0b10100, 0b11000, 0b10001, 0b100010]), [0b11, 0b101, 0b100001]);
}
