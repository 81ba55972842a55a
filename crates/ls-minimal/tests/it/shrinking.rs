//! The search against a reference, on hypergraphs that shrink to a few edges when they fail.

use ls_minimal::Hypergraph;
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;

/// Berge's method: the minimal hitting sets of the edges so far, extended edge by edge.
fn by_berge(edges: &[u64]) -> Vec<u64> {
    let mut sets = vec![0u64];
    for (place, &edge) in edges.iter().enumerate() {
        let cells = (0..64).map(|vertex| 1 << vertex).filter(|bit| edge & bit != 0);
        let grown = |set: u64| cells.clone().map(move |bit| set | bit).chain([set]);
        let is_minimal = |&set: &u64| {
            let met = edges[..=place].iter().map(|edge| edge & set);
            set & edge != 0 && met.filter(|met| met.is_power_of_two()).fold(0, |a, b| a | b) == set
        };
        sets = sets.into_iter().flat_map(grown).filter(is_minimal).collect();
        sets.sort_unstable();
        sets.dedup();
    }
    sets
}

/// Up to 16 vertices fit one leaf, up to 31 one tree, and more need the branching above the tree.
fn hypergraphs() -> impl Strategy<Value = Vec<u64>> {
    prop::sample::select(&[10, 22, 30, 64][..]).prop_flat_map(|vertices| {
        let bits = Vec::from_iter((0..vertices).map(|vertex| 1u64 << vertex));
        let edge = subsequence(bits, 1..=(vertices as usize / 2).min(12));
        prop::collection::vec(
            edge.prop_map(|bits| bits.iter().sum()),
            0..=260 / vertices as usize + 2,
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_sets_are_those_of_berges_method(edges in hypergraphs()) {
        prop_assert_eq!(Hypergraph::new(edges.clone()).minimal_hitting_sets(), by_berge(&edges));
    }
}
