//! The class `Square`.

use ls_core::{Conjugate, LatinSquare, PartialSquare};
use ls_critical::CriticalSet;
use pyo3::prelude::*;

pub type Rows = Vec<Vec<Option<usize>>>;

pub const CONJUGATES: [(&str, Conjugate); 6] = [
    ("rcs", Conjugate::Rcs),
    ("rsc", Conjugate::Rsc),
    ("crs", Conjugate::Crs),
    ("csr", Conjugate::Csr),
    ("src", Conjugate::Src),
    ("scr", Conjugate::Scr),
];

/// An immutable full or partial Latin square, made from any grid. `square[row, column]` is a
/// symbol, or None.
#[pyclass(module = "latin", frozen, eq, hash, mapping)]
#[derive(Clone, PartialEq, Hash)]
pub struct Square(pub PartialSquare);

impl From<LatinSquare> for Square {
    fn from(square: LatinSquare) -> Self {
        Self(square.to_partial())
    }
}

impl From<CriticalSet> for Square {
    fn from(set: CriticalSet) -> Self {
        Self(set.into())
    }
}

pub fn squares(all: Vec<impl Into<Square>>) -> Vec<Square> {
    all.into_iter().map(Into::into).collect()
}
