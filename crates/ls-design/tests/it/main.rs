//! Designs: their checks, the known counts of their defining sets, and their trades against a plain
//! exact cover.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use ls_defining::Structure;
use ls_design::{BadDesign, Budget, Design, Filter, ListError, Set, Verdict};
use ls_minimal::Symmetries;
use ls_solve::{Demand, ExactCover};
use ls_testing::Samples;

type Blocks = Vec<Vec<u8>>;

fn cyclic(v: u8, bases: &[&[u8]]) -> Blocks {
    let shifted = |base: &[u8], shift| base.iter().map(|point| (point + shift) % v).collect();
    bases.iter().flat_map(|base| (0..v).map(move |shift| shifted(base, shift))).collect()
}

fn digits(text: &str) -> Blocks {
    text.split(' ').map(|block| block.bytes().map(|digit| digit - b'0').collect()).collect()
}

fn six_points() -> Blocks {
    digits("123 124 135 146 156 236 245 256 345 346")
}

fn quadruples() -> Blocks {
    digits("0123 4567 0145 2367 0167 2345 0246 1357 0257 1346 0347 1256 0356 1247")
}

fn plane_of_order_4() -> Blocks {
    cyclic(21, &[&[0, 1, 4, 14, 16]])
}

fn affine_plane_of_order_4() -> Blocks {
    let lines = plane_of_order_4();
    let rest = |line: &Vec<u8>| line.iter().copied().filter(|p| !lines[0].contains(p)).collect();
    lines[1..].iter().map(rest).collect()
}

#[test]
fn the_counts_of_minimal_defining_sets_are_the_known_ones() {
    for (blocks, t, name, counts) in [
        (six_points(), None, "2-(6,3,2)", &[(3, 30)][..]),
        (cyclic(11, &[&[1, 3, 4, 5, 9]]), None, "2-(11,5,2)", &[(5, 396)]),
        (cyclic(13, &[&[0, 1, 3, 9]]), None, "2-(13,4,1)", &[(6, 1170)]),
        (quadruples(), Some(3), "3-(8,4,1)", &[(3, 224)]),
        (quadruples(), Some(2), "2-(8,4,3)", &[(6, 28), (8, 168)]),
        (cyclic(7, &[&[0, 1, 3]]), None, "2-(7,3,1)", &[(3, 28)]),
    ] {
        let design = Design::new(blocks, t).unwrap();
        assert_eq!(design.to_string(), name);
        assert_eq!(Vec::from_iter(design.search().count().unwrap()), counts, "{name}");
        let best = design.search().smallest().unwrap();
        assert_eq!((best.size(), best.lower_bound()), (counts[0].0, Some(counts[0].0)), "{name}");
    }
}

#[test]
fn the_planes_of_order_4_need_7_and_8_lines() {
    for (lines, size) in [(affine_plane_of_order_4(), 7), (plane_of_order_4(), 8)] {
        let design = Design::new(lines, None).unwrap();
        let best = design.search().smallest().unwrap();
        assert_eq!((best.size(), best.is_proved()), (size, true));
        assert_eq!(design.search().check(best.set()), Ok(Verdict::Minimal));
    }
}

/// Every design with these parameters, as its sorted blocks, from all sets of k points.
fn all_designs(design: &Design) -> BTreeSet<Blocks> {
    let points = BTreeSet::from_iter(design.blocks().concat());
    let subsets = |size| (0..1u32 << design.v()).filter(move |set| set.count_ones() == size);
    let items = Vec::from_iter(subsets(design.t() as u32));
    let copies = |block| vec![block; design.lambda() as usize];
    let blocks = Vec::from_iter(subsets(design.k() as u32).flat_map(copies));
    let within = |block: u32| Vec::from_iter((0..items.len()).filter(|&i| items[i] & !block == 0));
    let demands = vec![Demand::Exactly(design.lambda()); items.len()];
    let mut search = ExactCover::with_demands(&demands, blocks.iter().map(|&block| within(block)));
    search.merge_copies();
    let members = |&option: &usize| {
        let numbered = points.iter().zip(0..).filter(|(_, bit)| blocks[option] >> bit & 1 == 1);
        numbered.map(|(&point, _)| point).collect()
    };
    let mut designs = BTreeSet::new();
    while let Some(cover) = search.next_cover(&mut Budget::unlimited().meter()).unwrap() {
        let mut blocks: Blocks = cover.iter().map(members).collect();
        blocks.sort();
        designs.insert(blocks);
    }
    designs
}

#[test]
fn the_listed_sets_are_those_of_brute_force_with_repeated_blocks_too() {
    let fano = cyclic(7, &[&[0, 1, 3]]);
    let other = digits("013 026 045 125 146 234 356");
    for (blocks, t) in [
        ([fano.clone(), fano.clone()].concat(), 2),
        ([fano.clone(), other].concat(), 2),
        (cyclic(7, &[&[0, 1, 3], &[0, 2, 3]]), 2),
        (cyclic(7, &[&[0, 1, 2, 4]]), 2),
        (six_points(), 2),
        (digits("12 12 34 45 35"), 1),
        (digits("123 124 134 234"), 3),
    ] {
        let design = Design::new(blocks, Some(t)).unwrap();
        let count = design.blocks().len();
        let mut trades = Vec::new();
        for mut other in all_designs(&design) {
            // Any of the copies of a block could be the one that is lost, so these are lists.
            let mut is_lost = |block: &Vec<u8>| match other.binary_search(block) {
                Ok(place) => other.remove(place).is_empty(),
                Err(_) => true,
            };
            let lost = Set::from_iter((0..count).filter(|&own| is_lost(&design.blocks()[own])));
            trades.extend((!lost.is_empty()).then_some(lost.bits()));
        }
        // The trades have the last copies, so a set must be judged with the first.
        let first_copies =
            |set: &Set| design.part(design.blocks_in(set).into_iter().map(Vec::from));
        let defines = |set: &Set| {
            let bits = first_copies(set).unwrap().bits();
            trades.iter().all(|trade| trade & bits != 0)
        };
        let is_minimal = |set: &Set| defines(set) && set.iter().all(|e| !defines(&set.without(e)));
        let all = (0..1 << count).map(Set::from_bits).filter(is_minimal);
        let expected = BTreeSet::from_iter(all.map(|set| first_copies(&set).unwrap()));

        let mut listed = Vec::new();
        let visit = |set: &Set| {
            listed.push(set.clone());
            ControlFlow::<()>::Continue(())
        };
        let _ = design.search().for_each(Filter::default(), visit).unwrap();
        listed.sort();
        assert!(listed.iter().eq(&expected), "{:?}", design.blocks());
        assert_eq!(design.search().count().unwrap().values().sum::<u64>(), listed.len() as u64);
        let best = design.search().smallest().unwrap();
        assert_eq!(Some(best.size()), listed.iter().map(Set::len).min());
        assert!(best.is_proved() && is_minimal(best.set()));
    }
}

#[test]
fn the_groups_have_their_known_orders_under_any_labels() {
    let mut samples = Samples::new(1);
    for (blocks, order) in [
        (six_points(), 60),
        (quadruples(), 1344),
        (cyclic(11, &[&[1, 3, 4, 5, 9]]), 660),
        (cyclic(13, &[&[0, 1, 3, 9]]), 5616),
        (affine_plane_of_order_4(), 5760),
        (cyclic(7, &[&[0, 1, 3], &[0, 1, 3]]), 168),
    ] {
        let mut labels = Vec::from_iter(0..=255);
        samples.shuffle(&mut labels);
        let labelled = blocks.iter().map(|block| block.iter().map(|&p| labels[usize::from(p)]));
        let design = Design::new(labelled, Some(2)).unwrap();
        let generators = design.symmetries(&Budget::unlimited()).unwrap();
        assert_eq!(Symmetries::generated_by(&generators).unwrap().len(), order, "{design}");
    }
}

#[test]
fn a_large_design_is_checked_and_reduced_but_not_listed() {
    let lines = (1..32).flat_map(|b| (1..b).filter(move |a| a ^ b > b).map(move |a| [a, b, a ^ b]));
    let space = Design::new(lines, None).unwrap();
    assert_eq!(space.search().count(), Err(ListError::TooLarge(155)));
    assert_eq!(space.search().check(&space.search().greedy().unwrap()), Ok(Verdict::Minimal));

    let [first, second] = [1, 2].map(|seed| space.search().seed(seed).greedy().unwrap());
    assert!(first != second && first.len() > space.lower_bound() && space.lower_bound() == 15);

    // This plane has 2.6 · 10¹⁰ sets of 9 points.
    let plane = Design::new(cyclic(73, &[&[0, 1, 3, 7, 15, 31, 36, 54, 63]]), None).unwrap();
    let verdict = plane.search().check(&Set::from_iter([0, 1]));
    assert!(matches!(verdict, Ok(Verdict::Misses(trade)) if trade.len() >= 16));
}

#[test]
fn a_fault_names_its_points() {
    let fault = |text, t| Design::new(digits(text), t).unwrap_err().to_string();
    assert_eq!(
        fault("124 136 157 235 267 347", None),
        "this is no 2-design: the pair {4, 5} is in no block, but {1, 2} is in 1 block"
    );
    assert_eq!(
        fault("124 136 157 235 267 347 456 124", None),
        "this is no 2-design: the pair {1, 2} is in 2 blocks, but {1, 3} is in 1 block"
    );
    assert!(fault("124 136 157 235 267 347 456", Some(3)).contains("the triple {1, 2, 4} is in 1"));
    assert_eq!(fault("12 133", None), "the block {1, 3, 3} repeats a point");
    assert_eq!(fault("12 134", None), "the blocks {1, 2} and {1, 3, 4} differ in size");
    assert_eq!(fault("12", Some(3)), "t is 3, and must be from 1 to the block size 2");
    assert_eq!(Design::new(quadruples(), None).unwrap_err(), BadDesign::StrengthNeeded);
    assert_eq!(Design::new([0..=255], Some(9)).unwrap_err(), BadDesign::TooLarge(9));
    assert_eq!(Design::new(Blocks::new(), None).unwrap_err(), BadDesign::Empty);
    let design = Design::new(six_points(), None).unwrap();
    assert_eq!(design.part([[5, 2, 1]]), Err(BadDesign::UnknownBlock(vec![1, 2, 5])));
    assert_eq!(design.part([[1, 2, 3]; 2]), Err(BadDesign::RepeatedBlock(vec![1, 2, 3])));
}
