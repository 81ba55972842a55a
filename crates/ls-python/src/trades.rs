//! Trades and their mates.

use ls_critical::MAX_ENUMERATION_ORDER;
use ls_format::Picture;
use ls_interchange::TradeSearch;
use pyo3::prelude::*;
use pyo3::types::PyType;
use rayon::prelude::*;

use crate::arguments::{Whole, optional};
use crate::errors::bad_input;
use crate::grids::{Object, partial, smallest_fitting, whole};
use crate::options::{Keywords, Options};
use crate::square::Square;

/// A trade and a mate: two partial squares with the same filled cells and the same symbols in each
/// row and column, which agree in no cell. Any other pair is a ValueError. Arrays that are not
/// square, or have too many symbols, are put in the smallest square that fits.
#[pyclass(module = "latin", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub struct Trade(pub ls_interchange::Trade);

#[pymethods]
impl Trade {
    #[new]
    fn new(entries: &Object, mate: &Object) -> PyResult<Self> {
        Ok(Self(
            ls_interchange::Trade::new(smallest_fitting(entries)?, smallest_fitting(mate)?)
                .map_err(bad_input)?,
        ))
    }

    /// The entries of a full square that another does not have, with those of the other as mate.
    #[staticmethod]
    fn between(square: &Object, other: &Object) -> PyResult<Self> {
        let square = partial(square)?.to_full().map_err(bad_input)?;
        let other = partial(other)?.to_full().map_err(bad_input)?;
        Ok(Self(ls_interchange::Trade::between(&square, &other).map_err(bad_input)?))
    }

    /// The trade itself.
    #[getter]
    fn entries(&self) -> Square {
        Square(self.0.entries().clone())
    }

    /// What can take its place.
    #[getter]
    fn mate(&self) -> Square {
        Square(self.0.mate().clone())
    }

    /// The number of entries.
    #[getter]
    fn size(&self) -> usize {
        self.0.size()
    }

    /// The (row, column) of each entry.
    #[getter]
    fn cells(&self) -> Vec<(usize, usize)> {
        self.0.entries().entries().map(|entry| (entry.row, entry.col)).collect()
    }

    /// Keedwell's type: the numbers of entries in each column, in each row, and of each symbol.
    #[getter(r#type)]
    fn trade_type(&self) -> String {
        self.0.trade_type().to_string()
    }

    /// The genus of the surface that the two make, or None if it falls into several pieces.
    #[getter]
    fn genus(&self) -> Option<usize> {
        self.0.genus()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Square, Square)) {
        (py.get_type::<Self>(), (self.entries(), self.mate()))
    }

    fn __repr__(&self) -> String {
        format!("Trade({}, {})", self.entries().__repr__(), self.mate().__repr__())
    }

    /// The picture that a notebook shows: the trade beside its mate.
    fn _repr_svg_(&self) -> String {
        Picture::new().trade(&self.0.entries().clone().into(), self.0.mate()).svg()
    }
}

/// The minimal trades of a square, from the smallest, each with a mate. From order 8 on it needs a
/// `max_size`; without one, a square of order 7 has millions.
#[pyfunction]
#[pyo3(signature = (grid, *, max_size = None, **options))]
pub fn trades(
    py: Python,
    grid: &Object,
    max_size: Option<Whole>,
    options: Option<Keywords>,
) -> PyResult<Vec<Trade>> {
    let grid = partial(grid)?;
    let max_size = optional("max_size", max_size)?;
    if grid.order() > MAX_ENUMERATION_ORDER && max_size.is_none() {
        return Err(bad_input("above order 7 there are too many trades: give a max_size").into());
    }
    Options::of(options)?.run(py, |budget| {
        let square = whole(&grid, budget)?;
        let search = TradeSearch::new(&square).max_size(max_size.unwrap_or(usize::MAX));
        let with_mate = |cells| {
            budget.check()?;
            Ok(Trade(ls_interchange::Trade::on_cells(&square, cells).expect("a trade has a mate")))
        };
        let found = search.budget(budget.clone()).minimal()?;
        found.par_iter().map(with_mate).collect()
    })
}
