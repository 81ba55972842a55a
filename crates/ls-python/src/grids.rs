//! Whatever Python has for a grid, as a partial square.

use ls_core::{Budget, Cell, LatinSquare, MAX_ORDER, OrderTooLarge, PartialSquare};
use ls_format::{ReadOptions, Record};
use ls_solve::Solver;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFrozenSet, PyList, PySet, PyString, PyTuple};

use crate::errors::{Outcome, bad_input};
use crate::square::{Rows, Square};
use crate::text::records;

pub type Object<'py> = Bound<'py, PyAny>;

pub fn partial(grid: &Object) -> PyResult<PartialSquare> {
    if let Ok(square) = grid.cast::<Square>() {
        Ok(square.get().0.clone())
    } else if let Ok(text) = grid.cast::<PyString>() {
        Ok(only_record(text)?.grid.square().clone())
    } else {
        let mut rows = rows_of(grid)?;
        // A Latin rectangle is the first rows of a partial square.
        let width = rows.first().map_or(0, Vec::len);
        if rows.len() < width && rows.iter().all(|row| row.len() == width) {
            rows.resize(width, vec![None; width]);
        }
        Ok(PartialSquare::from_rows(&rows).map_err(bad_input)?)
    }
}

/// One side of a trade, in the smallest square that it fits. Sage's may have any shape, and more
/// symbols than rows.
pub fn smallest_fitting(grid: &Object) -> PyResult<PartialSquare> {
    if grid.is_instance_of::<Square>() || grid.is_instance_of::<PyString>() {
        return partial(grid);
    }
    let rows = rows_of(grid)?;
    let symbols = rows.iter().flatten().flatten().map(|symbol| symbol + 1);
    let order = symbols.chain(rows.iter().map(Vec::len)).fold(rows.len(), usize::max);
    let symbol = |row: usize, col: usize| *rows.get(row)?.get(col)?;
    Ok(PartialSquare::from_fn(order, symbol).map_err(bad_input)?)
}

/// A grid as the table of an operation. Only a text can have headings in another order.
pub fn operation(grid: &Object) -> PyResult<PartialSquare> {
    match grid.cast::<PyString>() {
        Ok(text) => Ok(only_record(text)?.to_operation().square().clone()),
        Err(_) => partial(grid),
    }
}

/// The square that a call is about: the grid itself, or its one completion.
pub fn whole(grid: &PartialSquare, budget: &Budget) -> Outcome<LatinSquare> {
    let solver = Solver::new().budget(budget.clone().without_steps());
    solver.uniqueness(grid)?.into_unique().map_err(bad_input)
}

/// The square that a call is about, after a check of the order that comes before any solving.
pub fn whole_up_to(limit: usize, grid: &PartialSquare, budget: &Budget) -> Outcome<LatinSquare> {
    OrderTooLarge::check(grid.order(), limit).map_err(bad_input)?;
    whole(grid, budget)
}

fn only_record(text: &Bound<PyString>) -> PyResult<Record> {
    let found = records(text.py(), text.to_cow()?.as_bytes(), &ReadOptions::default(), 2)?;
    let [record] = found
        .try_into()
        .map_err(|_| bad_input("the text holds several squares: latin.read gives them all"))?;
    Ok(record)
}

/// The rows within an array, a data frame, a Sage `LatinSquare` or the result of a search.
fn unwrapped<'py>(grid: &Object<'py>) -> PyResult<Object<'py>> {
    let py = grid.py();
    if grid.is_instance_of::<PyList>() || grid.is_instance_of::<PyTuple>() {
        return Ok(grid.clone());
    }
    if let Some(to_numpy) = grid.getattr_opt(intern!(py, "to_numpy"))? {
        return to_numpy.call0()?.call_method0(intern!(py, "tolist"));
    }
    if let Some(tolist) = grid.getattr_opt(intern!(py, "tolist"))? {
        return tolist.call0();
    }
    match grid.getattr_opt(intern!(py, "square"))? {
        Some(inner) if inner.is_instance_of::<Square>() => inner.getattr(intern!(py, "rows")),
        Some(inner) if inner.hasattr(intern!(py, "ncols"))? => matrix_rows(&inner),
        _ if grid.hasattr(intern!(py, "ncols"))? => matrix_rows(grid),
        _ => Ok(grid.clone()),
    }
}

/// Iterating over a Sage matrix would make a vector of each row, which is many times slower.
fn matrix_rows<'py>(matrix: &Object<'py>) -> PyResult<Object<'py>> {
    let py = matrix.py();
    let width: usize = matrix.call_method0(intern!(py, "ncols"))?.extract()?;
    OrderTooLarge::check(width, MAX_ORDER).map_err(bad_input)?;
    let cells: Vec<Object> = matrix.call_method0(intern!(py, "list"))?.extract()?;
    Ok(PyList::new(py, cells.chunks(width.max(1)))?.into_any())
}

fn rows_of(grid: &Object) -> PyResult<Rows> {
    let mut rows = Vec::new();
    for (row, cells) in items(&unwrapped(grid)?, || "the grid".into())?.iter().enumerate() {
        let cells = items(cells, || format!("row {row}"))?;
        let symbols = cells.iter().enumerate().map(|(col, cell)| symbol(cell, Cell::new(row, col)));
        rows.push(symbols.collect::<PyResult<Vec<_>>>()?);
    }
    Ok(rows)
}

/// The members of a list of at most 256. Text, sets and dicts can be iterated, but are no such
/// list.
pub fn items<'py>(list: &Object<'py>, place: impl Fn() -> String) -> PyResult<Vec<Object<'py>>> {
    let is_other = list.is_instance_of::<PyString>()
        || list.is_instance_of::<PyBytes>()
        || list.is_instance_of::<PyDict>()
        || list.is_instance_of::<PySet>()
        || list.is_instance_of::<PyFrozenSet>();
    let Some(members) = list.try_iter().ok().filter(|_| !is_other) else {
        let kind = list.get_type().name()?;
        return Err(
            bad_input(format!("{} should be a list, and is of type {kind}", place())).into()
        );
    };
    let members: Vec<_> = members.take(MAX_ORDER + 1).collect::<PyResult<_>>()?;
    if members.len() > MAX_ORDER {
        return Err(
            bad_input(format!("{} is longer than the limit of {MAX_ORDER}", place())).into()
        );
    }
    Ok(members)
}

fn symbol(value: &Object, cell: Cell) -> PyResult<Option<usize>> {
    if value.is_none() {
        return Ok(None);
    }
    // Arrays with NaN for an empty cell hold their symbols as floats.
    let number =
        value.extract::<i64>().map(|whole| whole as f64).or_else(|_| value.extract::<f64>());
    match number {
        Ok(number) if number == -1.0 || number.is_nan() => Ok(None),
        Ok(number) if (0.0..1e9).contains(&number) && number.fract() == 0.0 => {
            Ok(Some(number as usize))
        }
        _ => {
            let shown: String = value.repr()?.to_cow()?.chars().take(40).collect();
            Err(bad_input(format!("{cell}: {shown} is not a symbol from 0, None or -1")).into())
        }
    }
}
