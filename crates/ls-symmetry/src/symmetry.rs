//! From the labellings of components to the canonical form and the group of a square.

use std::cmp::{Ordering, Reverse};

use ls_core::{
    Budget, Conjugate, Entry, GaveUp, Isotopism, LatinSquare, Paratopism, PartialSquare,
    Permutation,
};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::component::{Component, Invariants};
use crate::labelling::Labelling;
use crate::{Boxes, Group};

/// Which maps count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Equivalence {
    /// Relabellings of rows, columns and symbols.
    Isotopy,
    /// Those, after any of the six conjugates. The classes are the main classes.
    Paratopy,
    /// One relabelling for rows, columns and symbols alike: an isomorphism of quasigroups.
    Isomorphism,
}

/// The canonical form of a square and its group, which one search gives together.
#[derive(Clone, Debug, Serialize)]
pub struct Symmetry {
    canonical_form: PartialSquare,
    canonical_map: Paratopism,
    group: Group,
}

impl Symmetry {
    /// Analyses a square.
    pub fn of(square: &PartialSquare, equivalence: Equivalence) -> Self {
        Self::within(square, equivalence, &Budget::unlimited())
            .expect("an unlimited search does not give up")
    }

    /// Analyses a square within the budget's time.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn within(
        square: &PartialSquare,
        equivalence: Equivalence,
        budget: &Budget,
    ) -> Result<Self, GaveUp> {
        let invariants = Invariants::of(square);
        let conjugates = Conjugate::ALL.into_iter().filter(|&conjugate| match equivalence {
            Equivalence::Isotopy | Equivalence::Isomorphism => conjugate == Conjugate::Rcs,
            // Equivalent squares have the same invariants, so they skip the same conjugates.
            Equivalence::Paratopy => {
                conjugate.sources().map(|a| invariants.axes[a as usize]).is_sorted()
            }
        });
        let is_tied = equivalence == Equivalence::Isomorphism;
        let views = conjugates.map(|c| View::of(square, c, is_tied, &invariants, budget));
        views.collect::<Result<_, _>>().map(Self::of_views)
    }

    /// Analyses a Sudoku under its usual equivalence: the symbols may be renamed, the bands and the
    /// rows within each band permuted, and likewise the stacks and their columns. If the boxes are
    /// square, `may_transpose` allows the transpose too.
    ///
    /// The symbols of the canonical form first appear in the order 0, 1, 2, ….
    ///
    /// # Errors
    /// If the time runs out.
    ///
    /// # Panics
    /// If the boxes are for another order.
    pub fn with_boxes(
        square: &PartialSquare,
        boxes: Boxes,
        may_transpose: bool,
        budget: &Budget,
    ) -> Result<Self, GaveUp> {
        assert_eq!(square.order(), boxes.order(), "the boxes are for another order");
        let invariants = Invariants::of(square).with_boxes(boxes);
        let ([rows, columns], [down, across, _]) = (boxes.shape(), invariants.axes);
        let conjugates: &[_] = match down.cmp(&across) {
            _ if !may_transpose || rows != columns => &[Conjugate::Rcs],
            Ordering::Less => &[Conjugate::Rcs],
            Ordering::Equal => &[Conjugate::Rcs, Conjugate::Crs],
            Ordering::Greater => &[Conjugate::Crs],
        };
        let views = conjugates.iter().map(|&c| View::of(square, c, false, &invariants, budget));
        views.collect::<Result<_, _>>().map(Self::of_views)
    }

    fn of_views(mut views: Vec<View>) -> Self {
        views.sort_by(|a, b| a.form.cmp(&b.form));
        let best = views.remove(0);
        let mut group = best.autotopisms();
        views.retain(|view| view.form == best.form);
        group.order *= views.len() + 1;
        group.generators.extend(views.iter().map(|view| then(&view.map, &best.map.inverse())));
        Self { canonical_form: best.form, canonical_map: best.map, group }
    }

    /// The square that stands for the class: two squares are equivalent exactly when their forms
    /// are equal. The form of a full square is reduced, but not under isomorphism. Forms are the
    /// same in every release.
    pub fn canonical_form(&self) -> &PartialSquare {
        &self.canonical_form
    }

    /// A map from the square to its canonical form.
    pub fn canonical_map(&self) -> &Paratopism {
        &self.canonical_map
    }

    /// A map from the square to another, which was analysed in the same way, if they are
    /// equivalent.
    pub fn map_to(&self, other: &Self) -> Option<Paratopism> {
        let is_equivalent = self.canonical_form == other.canonical_form;
        is_equivalent.then(|| then(&self.canonical_map, &other.canonical_map.inverse()))
    }

    /// The autotopisms, autoparatopisms or automorphisms, as the equivalence has it.
    pub fn group(&self) -> &Group {
        &self.group
    }
}

/// The square that stands for the class; see [`Symmetry::canonical_form`].
pub fn canonical_form(square: &PartialSquare, equivalence: Equivalence) -> PartialSquare {
    Symmetry::of(square, equivalence).canonical_form
}

pub(crate) fn full_form(square: &LatinSquare, equivalence: Equivalence) -> LatinSquare {
    canonical_form(&square.to_partial(), equivalence).to_full().expect("a map keeps a square full")
}

/// Generators of the autoparatopisms, each as the images of the cells, which are numbered row by
/// row.
///
/// # Errors
/// If the time runs out.
///
/// # Panics
/// Above order 16, where the cells do not fit a byte.
pub fn cell_symmetries(square: &LatinSquare, budget: &Budget) -> Result<Vec<Vec<u8>>, GaveUp> {
    assert!(square.order() <= 16, "the cells must fit a byte");
    let symmetry = Symmetry::within(&square.to_partial(), Equivalence::Paratopy, budget)?;
    let place = |entry: Entry| (entry.row * square.order() + entry.col) as u8;
    let generators = symmetry.group().generators().iter();
    Ok(generators.map(|map| square.entries().map(|e| place(map.apply(e))).collect()).collect())
}

/// A map that carries `from` to `to`, if they are equivalent.
pub fn find_map(
    from: &PartialSquare,
    to: &PartialSquare,
    equivalence: Equivalence,
) -> Option<Paratopism> {
    find_map_within(from, to, equivalence, &Budget::unlimited())
        .expect("an unlimited search does not give up")
}

/// A map that carries `from` to `to` if they are equivalent, within the budget's time.
///
/// # Errors
/// If the time runs out.
pub fn find_map_within(
    from: &PartialSquare,
    to: &PartialSquare,
    equivalence: Equivalence,
    budget: &Budget,
) -> Result<Option<Paratopism>, GaveUp> {
    if from.order() != to.order() || from.size() != to.size() {
        return Ok(None);
    }
    let from = Symmetry::within(from, equivalence, budget)?;
    Ok(from.map_to(&Symmetry::within(to, equivalence, budget)?))
}

fn then(first: &Paratopism, second: &Paratopism) -> Paratopism {
    first.then(second).expect("maps of one square have one order")
}

fn isotopism(images: [Vec<usize>; 3]) -> Isotopism {
    let [rows, cols, symbols] = images.map(|images| Permutation::new(images).expect("a bijection"));
    Isotopism::new(rows, cols, symbols).expect("three maps of one order")
}

/// One conjugate, labelled canonically under isotopy.
struct View<'a> {
    /// In canonical order, so that isotopic components are neighbours.
    pieces: Vec<(Component<'a>, Labelling)>,
    map: Paratopism,
    form: PartialSquare,
}

impl<'a> View<'a> {
    fn of(
        square: &PartialSquare,
        conjugate: Conjugate,
        is_tied: bool,
        invariants: &'a Invariants,
        budget: &Budget,
    ) -> Result<Self, GaveUp> {
        let mut pieces = Vec::new();
        for component in invariants.components(square, conjugate, is_tied) {
            let labelling = Labelling::of(&component, budget)?;
            pieces.push((component, labelling));
        }
        pieces.sort_by(|a, b| shape(a).cmp(&shape(b)));
        let n = square.order();
        let mut images = [(); 3].map(|()| vec![0; n]);
        let mut used = [0; 3];
        for (component, labelling) in &pieces {
            for point in labelling.points.iter().map(|&point| usize::from(point)) {
                let axis = component.axis_of(point);
                images[axis][usize::from(component.lines[point])] = used[axis];
                used[axis] += 1;
            }
        }
        match pieces.as_slice() {
            [(Component { boxes: Some(boxes), .. }, _)] => {
                boxes.gather(&square.conjugate(conjugate), &mut images);
            }
            [(Component { pairs: Some(_), is_tied: false, triples, .. }, _)] => {
                reduce(triples, &mut images);
            }
            _ => {}
        }
        let map = Paratopism::new(conjugate, isotopism(images));
        let form = square.transform(&map).expect("the map has the square's order");
        Ok(Self { pieces, map, form })
    }

    /// The automorphisms of each component, and the exchanges of isotopic components.
    fn autotopisms(&self) -> Group {
        let degree = self.form.order();
        let mut group = Group { degree, order: BigUint::from(1u8), generators: Vec::new() };
        let mut add = |moves: &mut dyn Iterator<Item = (usize, u8, u8)>| {
            let mut images = [(); 3].map(|()| Vec::from_iter(0..degree));
            for (axis, from, to) in moves {
                let source = self.map.conjugate().sources()[axis];
                images[source as usize][usize::from(from)] = to.into();
            }
            group.generators.push(isotopism(images).into());
        };
        for alike in self.pieces.chunk_by(|a, b| shape(a) == shape(b)) {
            let (first, labelling) = &alike[0];
            for map in &labelling.generators {
                let line = |point: usize| first.lines[point];
                add(&mut (0..map.len()).map(|p| (first.axis_of(p), line(p), line(map[p].into()))));
            }
            for (other, theirs) in &alike[1..] {
                add(&mut labelling.points.iter().zip(&theirs.points).flat_map(|(&p, &q)| {
                    let here = first.lines[usize::from(p)];
                    let there = other.lines[usize::from(q)];
                    [(here, there), (there, here)]
                        .map(|(from, to)| (first.axis_of(p.into()), from, to))
                }));
            }
            for copy in 1..=alike.len() {
                for &factor in labelling.orbit_sizes.iter().chain([&copy]) {
                    group.order *= factor;
                }
            }
        }
        group
    }
}

fn shape<'a>(piece: &'a (Component, Labelling)) -> impl Ord + 'a {
    (Reverse(piece.1.triples.len()), piece.0.sizes, &piece.1.triples)
}

/// Reorders the columns, and then the rows, so that the first row and column read 0, 1, 2, ….
fn reduce(triples: &[[u16; 3]], images: &mut [Vec<usize>; 3]) {
    let n = images[0].len();
    for (fixed, moved) in [(0, 1), (1, 0)] {
        for triple in triples {
            let line = |axis: usize| usize::from(triple[axis]) - axis * n;
            if images[fixed][line(fixed)] == 0 {
                images[moved][line(moved)] = images[2][line(2)];
            }
        }
    }
}
