//! Isomorphism against all permutations, and against the known numbers of quasigroups.

use ls_symmetry::*;
use ls_testing::{Samples, cyclic, elementary, fano};

const ISOMORPHISM: Equivalence = Equivalence::Isomorphism;

fn relabelled(square: &PartialSquare, images: &[usize]) -> PartialSquare {
    let map = Permutation::new(images.iter().copied()).unwrap();
    square.transform(&Isotopism::new(map.clone(), map.clone(), map).unwrap().into()).unwrap()
}

fn permutations(degree: usize) -> Vec<Vec<usize>> {
    let Some(last) = degree.checked_sub(1) else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for shorter in permutations(last) {
        all.extend(
            (0..degree).map(|place| [&shorter[..place], &[last], &shorter[place..]].concat()),
        );
    }
    all
}

/// OEIS A057991.
#[test]
fn the_quasigroups_have_the_known_numbers() {
    let counts = [1, 2, 3, 4, 5].map(|order| classes(order, ISOMORPHISM).unwrap().len());
    assert_eq!(counts, [1, 1, 5, 35, 1411]);
    assert!(matches!(classes(7, ISOMORPHISM), Err(ClassesError::Quasigroups(_))));
}

#[test]
fn forms_and_groups_agree_with_all_permutations() {
    let mut samples = Samples::new(1);
    for order in (1..=5).flat_map(|order| [order; 30]) {
        let size = samples.number(0..=order * order);
        let size = [size, size / 3, order * order][samples.number(0..=2)];
        let square = samples.completable(order, size);
        let images = Vec::from_iter(permutations(order).iter().map(|map| relabelled(&square, map)));
        let symmetry = Symmetry::of(&square, ISOMORPHISM);
        assert!(images.contains(symmetry.canonical_form()));
        for image in &images {
            assert_eq!(&canonical_form(image, ISOMORPHISM), symmetry.canonical_form());
        }
        let fixing = images.iter().filter(|image| **image == square).count();
        assert_eq!(*symmetry.group().order(), BigUint::from(fixing), "{square}");
        assert_eq!(symmetry.group().elements(120).unwrap().len(), fixing, "{square}");
    }
}

#[test]
fn large_tables_have_their_automorphisms_and_maps() {
    let mut samples = Samples::new(2);
    // Euler's function, the order of GL(5, 2), and the group of the Fano plane.
    for (square, automorphisms) in [(cyclic(60), 16u64), (elementary(32), 9_999_360), (fano(), 168)]
    {
        let square = square.to_partial();
        assert_eq!(*Symmetry::of(&square, ISOMORPHISM).group().order(), automorphisms.into());
        let mut images = Vec::from_iter(0..square.order());
        samples.shuffle(&mut images);
        let other = relabelled(&square, &images);
        let map = find_map(&square, &other, ISOMORPHISM).unwrap();
        let rows = Vec::from(map.isotopism().along(ls_core::Axis::Row).clone());
        assert_eq!(relabelled(&square, &rows), other);
        let isotope = square.transform(&samples.isotopism(square.order())).unwrap();
        assert_eq!(find_map(&square, &isotope, ISOMORPHISM), None);
    }
}
