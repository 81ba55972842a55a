//! Transversals and orthogonal mates.

use ls_orthogonal::{MateSearch, NotOrthogonal, TransversalSearch, check_orthogonal};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::{Whole, optional};
use crate::errors::bad_input;
use crate::grids::{Object, partial, whole};
use crate::options::{Keywords, Options};
use crate::square::Square;

/// A list of all transversals of a square, or of the first `limit`. Each is a list of its cells.
#[pyfunction]
#[pyo3(signature = (grid, *, limit = None, **options))]
pub fn transversals(
    py: Python,
    grid: &Object,
    limit: Option<Whole>,
    options: Option<Keywords>,
) -> PyResult<Vec<Vec<(usize, usize)>>> {
    let grid = partial(grid)?;
    let limit = optional("limit", limit)?.unwrap_or(usize::MAX);
    Options::of(options)?.run_alone(py, |budget| {
        let found =
            TransversalSearch::new(&whole(&grid, budget)?).budget(budget.clone()).first(limit)?;
        Ok(found.into_iter().map(|columns| columns.into_iter().enumerate().collect()).collect())
    })
}

/// The number of transversals of a square, up to order 22.
#[pyfunction]
#[pyo3(signature = (grid, **options))]
pub fn count_transversals(py: Python, grid: &Object, options: Option<Keywords>) -> PyResult<u64> {
    let grid = partial(grid)?;
    Options::of(options)?.run(py, |budget| {
        Ok(TransversalSearch::new(&whole(&grid, budget)?).budget(budget.clone()).count()?)
    })
}

/// An orthogonal mate of a square, or None if it has none: up to order 14, and for group tables at
/// any order.
#[pyfunction]
#[pyo3(signature = (grid, **options))]
pub fn orthogonal(
    py: Python,
    grid: &Object,
    options: Option<Keywords>,
) -> PyResult<Option<Square>> {
    let grid = partial(grid)?;
    let options = Options::of(options)?;
    options.run_alone(py, |budget| {
        let square = whole(&grid, budget)?;
        let search = MateSearch::new(&square).seed(options.seed).budget(budget.clone());
        Ok(search.find()?.map(Square::from))
    })
}

/// The number of partitions of a square into transversals, each of which gives n! mates.
#[pyfunction]
#[pyo3(signature = (grid, **options))]
pub fn count_mates(py: Python, grid: &Object, options: Option<Keywords>) -> PyResult<u64> {
    let grid = partial(grid)?;
    Options::of(options)?.run(py, |budget| {
        Ok(MateSearch::new(&whole(&grid, budget)?).budget(budget.clone()).count()?)
    })
}

/// Whether two or more full squares of one order are mutually orthogonal.
#[pyfunction]
#[pyo3(signature = (*grids))]
pub fn are_orthogonal(py: Python, grids: &Bound<PyTuple>) -> PyResult<bool> {
    if grids.len() < 2 {
        return Err(bad_input("give two or more squares, each as an argument of its own").into());
    }
    let mut squares = Vec::new();
    for grid in grids {
        squares.push(partial(&grid)?.to_full().map_err(bad_input)?);
    }
    match py.detach(|| check_orthogonal(&squares)) {
        Ok(()) => Ok(true),
        Err(NotOrthogonal::Repeat { .. }) => Ok(false),
        Err(other) => Err(bad_input(other).into()),
    }
}
