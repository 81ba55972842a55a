//! Systems and trades against their definitions and the known counts.

use std::collections::BTreeSet;

use ls_core::{Budget, PartialSquare};
use ls_steiner::*;
use ls_testing::Samples;

fn trades(volume: usize) -> Vec<SteinerTrade> {
    trades_of_volume(volume, &Budget::unlimited()).unwrap()
}

#[test]
fn systems_exist_at_every_admissible_order() {
    for v in (0..=64).chain(253..=259) {
        let system = TripleSystem::of_order(v);
        assert_eq!(system.is_ok(), [1, 3].contains(&(v % 6)) && v < 256);
        for square in system.iter().map(TripleSystem::square) {
            assert!(square.order() == v && square.to_partial().is_totally_symmetric());
        }
    }
    assert_eq!(TripleSystem::new(vec![[1, 2, 3], [1, 4, 5]]), Err(BadTriples::Uncovered([2, 4])));
}

#[test]
fn generation_finds_the_known_numbers() {
    let by_volume: Vec<_> = (0..=9).map(trades).collect();
    assert_eq!(Vec::from_iter(by_volume.iter().map(Vec::len)), [0, 0, 0, 0, 1, 0, 2, 2, 10, 14]);
    assert_eq!(by_volume.iter().flatten().filter(|trade| trade.decompose().is_some()).count(), 14);
}

/// Tries every order of every triple of T, and asks for any mate among the orders of T′.
fn decomposes_plainly(trade: &SteinerTrade, ordered: &mut Vec<Triple>) -> bool {
    let Some(&[a, b, c]) = trade.t().get(ordered.len()) else {
        let has = |x: u8, i: usize, y: u8, j: usize| {
            ordered.iter().any(|entry| entry[i] == x && entry[j] == y)
        };
        let fits = |[x, y, z]: Triple| has(x, 0, y, 1) && has(x, 0, z, 2) && has(y, 1, z, 2);
        return trade.t_prime().iter().all(|&[a, b, c]| orders([a, b, c]).into_iter().any(fits));
    };
    orders([a, b, c]).into_iter().take(if ordered.is_empty() { 1 } else { 6 }).any(|order| {
        ordered.push(order);
        let found = decomposes_plainly(trade, ordered);
        ordered.pop();
        found
    })
}

fn orders([a, b, c]: Triple) -> [Triple; 6] {
    [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]]
}

#[test]
fn decompositions_agree_with_a_search_of_all_orders() {
    for trade in (4..=8).flat_map(trades) {
        let found = trade.decompose();
        assert_eq!(found.is_some(), decomposes_plainly(&trade, &mut Vec::new()), "{trade}");
        assert!(found.is_some() || !trade.meets_lemma_condition());
        for parts in found.iter().map(Decomposition::interchanges) {
            let entries = parts.iter().flat_map(|part| part.entries().entries());
            let whole = PartialSquare::from_entries(trade.foundation().len(), entries).unwrap();
            assert_eq!(&whole, trade.interchange().entries());
        }
    }
}

#[test]
fn renaming_points_changes_no_canonical_form() {
    let mut samples = Samples::new(1);
    let all = trades(8);
    for trade in &all {
        let mut names: Vec<u8> = (0..=255).collect();
        samples.shuffle(&mut names);
        let renamed = |side: &[Triple]| {
            side.iter().map(|triple| triple.map(|p| names[usize::from(p)])).collect()
        };
        let other = SteinerTrade::new(renamed(trade.t_prime()), renamed(trade.t())).unwrap();
        assert_eq!(other.canonical_form().as_ref(), Some(trade));
        assert_eq!(
            [trade, &other].map(|t| t.to_string().parse()),
            [Ok(trade.clone()), Ok(other.clone())]
        );
    }
    assert_eq!(BTreeSet::from_iter(all.iter().map(SteinerTrade::is_minimal)).len(), 2);
}

#[test]
fn faults_are_typed() {
    let parse = |text: &str| text.parse::<SteinerTrade>().unwrap_err();
    assert_eq!(parse("123 / 123"), BadTriples::Shared([1, 2, 3]));
    assert_eq!(parse("123 / 124"), BadTriples::Uncovered([1, 3]));
    assert_eq!(parse("123 124 / 125"), BadTriples::RepeatedPair([1, 2, 3], [1, 2, 4]));
    assert_eq!(parse("112 / 123"), BadTriples::RepeatedPoint([1, 1, 2]));
    assert_eq!(
        (parse("/"), parse("12 / 123")),
        (BadTriples::Empty, BadTriples::Syntax("12".into()))
    );
    assert!(serde_json::from_str::<SteinerTrade>(r#"{"t":[[1,2,3]],"t_prime":[]}"#).is_err());
}

#[test]
fn trades_are_read_as_people_save_them() {
    let trade: SteinerTrade = "123 156 435 426 / 126 135 423 456".parse().unwrap();
    let json = serde_json::to_string(&trade).unwrap();
    for text in [
        format!("Two trades\n{trade}  # the first\n\n{trade}"),
        format!("```json\n{json}\n// again\n{json}\n```"),
        format!("[\n{json},\n{json}\n]"),
    ] {
        let read: Vec<_> = read_trades(&text).into_iter().map(Result::unwrap).collect();
        assert_eq!(read, [trade.clone(), trade.clone()], "{text}");
    }
    assert!(matches!(read_trades("# nothing")[..], [Err(BadTradeText::NoTrade)]));
    assert!(matches!(read_trades(&format!("[{json}"))[..], [Err(BadTradeText::Json(_))]));
}
