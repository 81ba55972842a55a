//! The search against the definition, on hypergraphs that shrink to a few edges when they fail.

use ls_hitting::Hypergraph;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VERTICES: u32 = 10;

fn by_definition(edges: &[u64]) -> Vec<u64> {
    let hits = |set: u64| edges.iter().all(|edge| edge & set != 0);
    let needs_all = |set: u64| (0..VERTICES).all(|v| set >> v & 1 == 0 || !hits(set ^ 1 << v));
    (0..1 << VERTICES).filter(|&set| hits(set) && needs_all(set)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_sets_are_those_of_the_definition(
        edges in prop::collection::vec(0..1u64 << VERTICES, 0..30),
    ) {
        let mut found = Hypergraph::new(edges.clone()).minimal_hitting_sets();
        found.sort_unstable();
        prop_assert_eq!(found, by_definition(&edges));
    }
}
