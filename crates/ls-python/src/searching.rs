//! The searches for single critical sets.

use std::num::NonZeroU64;

use ls_core::GaveUp;
use ls_critical::{
    GreedySearch, NearSearch, PartitionSearch, Removal, Search, Start, check_within,
};
use ls_format::Picture;
use pyo3::prelude::*;

use crate::arguments::{Whole, choose, natural, optional};
use crate::errors::bad_input;
use crate::grids::{Object, partial, whole};
use crate::options::{Keywords, Options};
use crate::square::{Rows, Square, squares};

/// The answer of `smallest` or `largest`. It serves as a grid too.
#[pyclass(module = "latin", frozen)]
pub struct Best(ls_critical::Best);

#[pymethods]
impl Best {
    /// The critical set.
    #[getter]
    fn square(&self) -> Square {
        self.0.set().clone().into()
    }

    /// Its rows, with None for an empty cell.
    #[getter]
    fn rows(&self) -> Rows {
        self.square().rows()
    }

    /// Its number of entries.
    #[getter]
    fn size(&self) -> usize {
        self.0.set().size()
    }

    /// Whether no critical set does better. If not, it is only the best that was found.
    #[getter]
    fn proved(&self) -> bool {
        self.0.is_proved()
    }

    fn __repr__(&self) -> String {
        format!(
            "Best(size={}, proved={})",
            self.size(),
            if self.proved() { "True" } else { "False" }
        )
    }

    /// The picture that a notebook shows: the set within its square.
    fn _repr_svg_(&self) -> String {
        let set = self.0.set();
        Picture::new().set(&set.entries().clone().into(), Some(set.completion())).svg()
    }
}

/// Runs a search within the square of a grid, or among all squares of an order.
fn search<T: Send>(
    py: Python,
    grid: Option<&Object>,
    order: Option<Whole>,
    options: Options,
    goal: impl FnOnce(Search) -> Result<T, GaveUp> + Send,
) -> PyResult<T> {
    let grid = match (grid, optional("order", order)?) {
        (Some(grid), None) => partial(grid)?,
        (None, Some(order)) => ls_construct::cyclic(order).map_err(bad_input)?.to_partial(),
        _ => return Err(bad_input("give either a grid or an order").into()),
    };
    options.run(py, |budget| {
        let start = Start::within(&grid, budget)?.map_err(bad_input)?;
        let search = start.search().vary_square(order.is_some());
        Ok(goal(search.seed(options.seed).budget(budget.clone()))?)
    })
}

/// A smallest critical set of a square, or among all squares of an `order`: proved where that can
/// finish, and else the best found. It stops after `steps`, which repeats exactly, or else after
/// the timeout, which is 10 s unless it is given.
#[pyfunction]
#[pyo3(signature = (grid = None, *, order = None, steps = None, **options))]
pub fn smallest(
    py: Python,
    grid: Option<&Object>,
    order: Option<Whole>,
    steps: Option<Whole>,
    options: Option<Keywords>,
) -> PyResult<Best> {
    search(py, grid, order, Options::of_search(options, steps)?, |search| search.smallest())
        .map(Best)
}

/// A largest critical set of a square, or among all squares of an `order`: proved where that can
/// finish, and else the best found. It stops after `steps`, which repeats exactly, or else after
/// the timeout, which is 10 s unless it is given.
#[pyfunction]
#[pyo3(signature = (grid = None, *, order = None, steps = None, **options))]
pub fn largest(
    py: Python,
    grid: Option<&Object>,
    order: Option<Whole>,
    steps: Option<Whole>,
    options: Option<Keywords>,
) -> PyResult<Best> {
    search(py, grid, order, Options::of_search(options, steps)?, |search| search.largest())
        .map(Best)
}

/// A critical set of a `size`, in a square or in any square of an `order`. None is a proof that
/// there is none. It raises GaveUp after `steps`, or else after the timeout, which is 10 s unless
/// it is given.
#[pyfunction]
#[pyo3(signature = (grid = None, *, size, order = None, steps = None, **options))]
pub fn find(
    py: Python,
    grid: Option<&Object>,
    size: Whole,
    order: Option<Whole>,
    steps: Option<Whole>,
    options: Option<Keywords>,
) -> PyResult<Option<Square>> {
    let size = natural("size", size)?;
    let found =
        search(py, grid, order, Options::of_search(options, steps)?, |search| search.find(size))?;
    Ok(found.map(Square::from))
}

const RULES: [(&str, Removal); 4] = [
    ("first", Removal::First),
    ("highest", Removal::HighestX),
    ("lowest", Removal::LowestX),
    ("random", Removal::Random),
];

/// A critical set of a square, at once: entries are taken away for as long as the completion stays
/// unique. The `rule` picks the first, a random one, or the one with the highest or lowest number
/// of symbols in its row and column.
///
/// It can repeat that with more seeds, in all `conjugates`, and after it has cleared each choice of
/// a row, a column and a symbol; and gives the largest set of all, or the `smallest`. None says
/// that every choice to `clear` leaves a second completion.
#[pyfunction]
#[pyo3(signature = (
    grid, *, rule = "highest", tries = 1, conjugates = false, clear = false, smallest = false,
    **options
))]
#[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
pub fn greedy(
    py: Python,
    grid: &Object,
    rule: &str,
    tries: Whole,
    conjugates: bool,
    clear: bool,
    smallest: bool,
    options: Option<Keywords>,
) -> PyResult<Option<Square>> {
    let grid = partial(grid)?;
    let rule = choose("rule", rule, &RULES)?;
    let tries = NonZeroU64::new(natural("tries", tries)?).ok_or(bad_input("tries=0 is too few"))?;
    let options = Options::of(options)?;
    let work = |budget: &ls_core::Budget| {
        let square = whole(&grid, budget)?;
        let search = GreedySearch::new(&square, rule)
            .tries(tries)
            .conjugates(conjugates)
            .clear_lines(clear)
            .seed(options.seed)
            .budget(budget.clone());
        let best = if smallest { search.smallest()? } else { search.largest()? };
        Ok(best.map(Square::from))
    };
    // Several passes would answer with their best so far at the end of a first try.
    let is_one_pass = tries.get() == 1 && !conjugates && !clear;
    if is_one_pass { options.run_alone(py, work) } else { options.run(py, work) }
}

/// The critical sets that have `remove` entries of a given one taken away, and `add` others put in.
#[pyfunction]
#[pyo3(signature = (grid, *, remove, add, **options))]
pub fn near(
    py: Python,
    grid: &Object,
    remove: Whole,
    add: Whole,
    options: Option<Keywords>,
) -> PyResult<Vec<Square>> {
    let grid = partial(grid)?;
    let remove = natural("remove", remove)?;
    let add = natural("add", add)?;
    Options::of(options)?.run(py, |budget| {
        let set = check_within(&grid, budget)?.map_err(bad_input)?;
        Ok(squares(
            NearSearch::new(&set).removing(remove).adding(add).budget(budget.clone()).all()?,
        ))
    })
}

/// Splits a square into so many disjoint critical sets, up to order 8. None is a proof that it
/// cannot be done. It raises GaveUp after `steps`, or else after the timeout, which is 10 s unless
/// it is given.
#[pyfunction]
#[pyo3(signature = (grid, parts, *, steps = None, **options))]
pub fn partition(
    py: Python,
    grid: &Object,
    parts: Whole,
    steps: Option<Whole>,
    options: Option<Keywords>,
) -> PyResult<Option<Vec<Square>>> {
    let grid = partial(grid)?;
    let parts = natural("parts", parts)?;
    let options = Options::of_search(options, steps)?;
    options.run(py, |budget| {
        let square = whole(&grid, budget)?;
        let search = PartitionSearch::new(&square).seed(options.seed).budget(budget.clone());
        Ok(search.run(parts)?.map(squares))
    })
}
