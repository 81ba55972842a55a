//! Canonical forms and groups against a search of all maps, and against known numbers.

use std::collections::BTreeSet;

use ls_core::{Conjugate, Entry, Isotopism, Paratopism, PartialSquare, Permutation};
use ls_symmetry::Equivalence::{Isotopy, Paratopy};
use ls_symmetry::*;
use ls_testing::{Samples, cyclic, elementary, fano, thesis_grid};

fn all_maps(n: usize, equivalence: Equivalence) -> Vec<Paratopism> {
    let digits = |code: usize| (0..n as u32).map(move |place| code / n.pow(place) % n);
    let all: Vec<_> =
        (0..n.pow(n as u32)).filter_map(|c| Permutation::new(digits(c)).ok()).collect();
    let conjugates = &Conjugate::ALL[..if equivalence == Isotopy { 1 } else { 6 }];
    let mut maps = Vec::new();
    for index in 0..all.len().pow(3) {
        let [a, b, c] =
            [0, 1, 2].map(|place| all[index / all.len().pow(place) % all.len()].clone());
        let isotopism = Isotopism::new(a, b, c).unwrap();
        maps.extend(
            conjugates.iter().map(|&conjugate| Paratopism::new(conjugate, isotopism.clone())),
        );
    }
    maps.sort();
    maps
}

#[test]
fn groups_match_a_search_of_all_maps() {
    let mut samples = Samples::new(1);
    for (n, equivalence) in (1..=4).flat_map(|n| [(n, Isotopy), (n, Paratopy)]) {
        let maps = all_maps(n, equivalence);
        for size in (2.min(n)..=n * n).chain([n * n; 3]) {
            let square = samples.completable(n, size);
            let keeps = |map: &Paratopism, entry| {
                let image = map.apply(entry);
                square.get(image.row, image.col) == Some(image.symbol)
            };
            let fixing = maps.iter().filter(|map| square.entries().all(|entry| keeps(map, entry)));
            let expected: Vec<_> = fixing.cloned().collect();
            let symmetry = Symmetry::of(&square, equivalence);
            assert_eq!(symmetry.group().order(), &BigUint::from(expected.len()), "{square}");
            assert_eq!(symmetry.group().elements(usize::MAX), Some(expected));
        }
    }
}

fn assert_invariant(square: &PartialSquare, samples: &mut Samples) {
    let n = square.order();
    for (equivalence, map) in [(Isotopy, samples.isotopism(n)), (Paratopy, samples.paratopism(n))] {
        let image = square.transform(&map).unwrap();
        let found = find_map(square, &image, equivalence).expect("the two are equivalent");
        assert_eq!(square.transform(&found), Ok(image));
    }
}

#[test]
fn equivalent_squares_are_shown_to_be() {
    let mut samples = Samples::new(2);
    for n in (1..=12).flat_map(|n| [n; 12]).chain([40]) {
        let size = samples.number(0..=n * n);
        for square in
            [samples.square(n).to_partial(), samples.completable(n, size), samples.partial(n, n)]
        {
            assert_invariant(&square, &mut samples);
        }
    }
}

#[test]
fn highly_symmetric_squares_are_handled() {
    let mut samples = Samples::new(3);
    let factorial = |n: u32| (1..=n).map(BigUint::from).product::<BigUint>();
    let general_linear: BigUint = (0..6).map(|i| BigUint::from(64u32 - (1 << i))).product();
    let pattern =
        |n, entry: fn(usize) -> Entry| PartialSquare::from_entries(n, (0..n).map(entry)).unwrap();
    for (square, order) in [
        (PartialSquare::empty(256).unwrap(), factorial(256).pow(3) * 6u32),
        (pattern(256, |i| Entry::new(i, i, i)), factorial(256) * 6u32),
        (pattern(64, |i| Entry::new(0, i, i)), factorial(64) * factorial(63) * 2u32),
        (elementary(64).to_partial(), general_linear * 64u32 * 64u32 * 6u32),
        (cyclic(61).to_partial(), BigUint::from(61u32 * 61 * 60 * 6)),
        (fano().to_partial(), BigUint::from(1008u32)),
    ] {
        assert_eq!(Symmetry::of(&square, Paratopy).group().order(), &order);
        assert_invariant(&square, &mut samples);
    }
}

#[test]
fn the_squares_of_order_6_have_their_published_groups() {
    let autotopisms = [72u32, 24, 120, 8, 4, 36, 216, 8, 12, 4, 4, 108];
    let autoparatopisms = [432u32, 144, 240, 16, 8, 72, 1296, 48, 24, 24, 24, 648];
    for index in 0..12 {
        let square = thesis_grid(&format!("ch8/main-class/6.{}", index + 1));
        let order = |equivalence| Symmetry::of(&square, equivalence).group().order().clone();
        assert_eq!(
            [order(Isotopy), order(Paratopy)],
            [autotopisms[index].into(), autoparatopisms[index].into()]
        );
    }
}

#[test]
fn classes_have_the_known_numbers() {
    for (n, expected) in (1..).zip([(1, 1), (1, 1), (1, 1), (2, 2), (2, 2), (12, 22), (147, 564)]) {
        let main = classes(n, Paratopy).unwrap();
        assert_eq!((main.len(), classes(n, Isotopy).unwrap().len()), expected);
        assert!(main.iter().all(|form| (0..n).all(|i| form.get(0, i) == i && form.get(i, 0) == i)));
    }
    assert_eq!(classes(9, Paratopy), Err(ClassesError::Order(9)));
}

/// Users store canonical lines, and the classes of order 7 are numbered by them.
#[test]
fn canonical_forms_never_change() {
    let lines = include_str!("../canonical-forms.txt").lines();
    let mut orders = BTreeSet::new();
    for (line, equivalence) in lines.zip([Paratopy, Isotopy].into_iter().cycle()) {
        let form: PartialSquare = line.parse().unwrap();
        let disguised = form.transform(&Samples::new(4).isotopism(form.order())).unwrap();
        assert_eq!(canonical_form(&disguised, equivalence), form);
        orders.insert(form.order());
    }
    assert!(orders.len() > 5);
}
