//! What Python can ask of a `Square`.

use ls_core::{Isotopism, Paratopism, Permutation};
use ls_format::{Format, Grid, Picture};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::arguments::{Whole, choose, natural};
use crate::errors::bad_input;
use crate::grids::{self, Object};
use crate::square::{CONJUGATES, Rows, Square};

#[pymethods]
impl Square {
    #[new]
    fn new(grid: &Object) -> PyResult<Self> {
        grids::partial(grid).map(Self)
    }

    /// A new list of the rows, with None for an empty cell.
    #[getter]
    pub fn rows(&self) -> Rows {
        self.0.clone().into()
    }

    /// The number of rows.
    #[getter]
    fn order(&self) -> usize {
        self.0.order()
    }

    /// The number of filled cells.
    #[getter]
    fn size(&self) -> usize {
        self.0.size()
    }

    /// Whether no cell is empty.
    #[getter]
    fn is_full(&self) -> bool {
        self.0.size() == self.0.order().pow(2)
    }

    /// The (row, column, symbol) of each filled cell.
    #[getter]
    fn entries(&self) -> Vec<(usize, usize, usize)> {
        self.0.entries().map(|entry| (entry.row, entry.col, entry.symbol)).collect()
    }

    /// The rows with -1 for an empty cell, ready for `numpy.array` or Sage's `matrix`.
    fn to_list(&self) -> Vec<Vec<i32>> {
        let number = |cell: &Option<u8>| cell.map_or(-1, i32::from);
        (0..self.order()).map(|row| self.0.row(row).iter().map(number).collect()).collect()
    }

    /// The square as Sage's `LatinSquare`. This needs Sage.
    fn to_sage<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let sage = py.import("sage.combinat.matrices.latin")?;
        let matrix =
            py.import("sage.matrix.constructor")?.call_method1("matrix", (self.to_list(),))?;
        sage.call_method1("LatinSquare", (matrix,))
    }

    /// Whether another grid has the same order, and all of these entries.
    fn is_subset(&self, other: &Object) -> PyResult<bool> {
        let other = grids::partial(other)?;
        let is_in_other =
            |entry: ls_core::Entry| other.get(entry.row, entry.col) == Some(entry.symbol);
        Ok(other.order() == self.order() && self.0.entries().all(is_in_other))
    }

    /// The image under a map, as `equivalent` gives it. `conjugate` first exchanges the roles of
    /// rows, columns and symbols: "crs" transposes. Then row i goes to `rows[i]`, and so on.
    #[pyo3(signature = (rows, columns, symbols, conjugate = "rcs"))]
    fn transform(
        &self,
        rows: &Object,
        columns: &Object,
        symbols: &Object,
        conjugate: &str,
    ) -> PyResult<Self> {
        let isotopism = Isotopism::new(
            permutation("rows", rows)?,
            permutation("columns", columns)?,
            permutation("symbols", symbols)?,
        );
        let conjugate = choose("conjugate", conjugate, &CONJUGATES)?;
        let map = Paratopism::new(conjugate, isotopism.map_err(bad_input)?);
        Ok(Self(self.0.transform(&map).map_err(bad_input)?))
    }

    fn __getitem__(&self, cell: (Whole, Whole)) -> PyResult<Option<usize>> {
        let inside = 0..self.order() as Whole;
        if !inside.contains(&cell.0) || !inside.contains(&cell.1) {
            let reason = format!("{cell:?} lies outside a square of order {}", self.order());
            return Err(PyIndexError::new_err(reason));
        }
        Ok(self.0.get(cell.0 as usize, cell.1 as usize))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Rows,)) {
        (py.get_type::<Self>(), (self.rows(),))
    }

    pub fn __repr__(&self) -> String {
        format!("Square({:?})", self.to_list())
    }

    fn __str__(&self) -> String {
        Grid::from(self.0.clone()).write(Format::Grid).trim_end().into()
    }

    /// The picture that a notebook shows.
    fn _repr_svg_(&self) -> String {
        Picture::new().set(&self.0.clone().into(), None).svg()
    }
}

fn permutation(name: &str, list: &Object) -> PyResult<Permutation> {
    let mut images = Vec::new();
    for image in grids::items(list, || name.into())? {
        images.push(natural(name, image.extract()?)?);
    }
    Ok(Permutation::new(images).map_err(|error| bad_input(format!("{name}: {error}")))?)
}
