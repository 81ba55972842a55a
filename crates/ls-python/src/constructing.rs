//! Named and random squares.

use ls_census::Label;
use ls_construct as make;
use ls_core::{LatinSquare, Permutation};
use ls_steiner::TripleSystem;
use pyo3::prelude::*;

use crate::arguments::{Whole, choose, natural, optional};
use crate::errors::{Outcome, bad_input, guarded};
use crate::grids::{Object, items, partial, whole};
use crate::options::{Keywords, Options};
use crate::square::Square;

/// Builds from an order, and the number of a square if one is given.
type Construction = fn(usize, Option<usize>) -> Outcome<Square>;

const CONSTRUCTIONS: [(&str, Construction); 13] = [
    ("cyclic", |n, _| full(make::cyclic(n))),
    ("elementary", |n, _| full(make::elementary(n))),
    ("steiner", |n, _| full(TripleSystem::of_order(n).map(|system| system.square()))),
    ("projective", |n, _| full(TripleSystem::projective(n).map(|space| space.square()))),
    ("doubled", |n, number| full(make::doubled(number.unwrap_or(1), n))),
    ("rich", |n, _| full(make::rich(n))),
    ("twice-prolonged", |n, _| twice_prolonged(n)),
    ("triangle-critical", |n, _| set(make::triangle_critical(n))),
    ("quarter-critical", |n, _| set(make::quarter_critical(n))),
    ("dyadic-critical", |n, _| set(make::dyadic_critical(n))),
    ("doubled-critical", |n, number| set(make::doubled_critical(number.unwrap_or(2), n))),
    ("large-critical", |n, _| set(make::large_critical(n))),
    ("gap-critical", |n, _| set(make::gap_critical(n))),
];

fn full(built: Result<LatinSquare, impl std::fmt::Display>) -> Outcome<Square> {
    built.map(Square::from).map_err(bad_input)
}

fn set(built: Result<ls_core::PartialSquare, make::BadOrder>) -> Outcome<Square> {
    built.map(Square).map_err(bad_input)
}

fn twice_prolonged(order: usize) -> Outcome<Square> {
    let found = make::rich_ten_and_eleven().into_iter().find(|square| square.order() == order);
    full(found.ok_or(format!("order {order} is not possible here: it must be 10 or 11")))
}

/// A named square or critical set, as `latin construct` builds it: "cyclic", "elementary",
/// "steiner", "projective", "doubled", "rich", "twice-prolonged", "triangle-critical",
/// "quarter-critical", "dyadic-critical", "doubled-critical", "large-critical" or "gap-critical".
/// The `number` chooses among the doubled squares.
#[pyfunction]
#[pyo3(signature = (name, order, *, number = None))]
pub fn construct(name: &str, order: Whole, number: Option<Whole>) -> PyResult<Square> {
    let build = choose("name", name, &CONSTRUCTIONS)?;
    if number.is_some() && !name.starts_with("doubled") {
        return Err(bad_input(format!("{name:?} takes no number")).into());
    }
    Ok(guarded(|| build(natural("order", order)?, optional("number", number)?))?)
}

/// The square of a main class up to order 7, by its label, such as "6.12" or "7.35".
#[pyfunction]
pub fn labelled(py: Python, label: &str) -> PyResult<Square> {
    Options::default().run(py, |_| full(label.parse().map(Label::square)))
}

/// The direct product of two squares.
#[pyfunction]
#[pyo3(signature = (outer, inner, **options))]
pub fn product(
    py: Python,
    outer: &Object,
    inner: &Object,
    options: Option<Keywords>,
) -> PyResult<Square> {
    let outer = partial(outer)?;
    let inner = partial(inner)?;
    Options::of(options)?.run_alone(py, |budget| {
        full(make::product(&whole(&outer, budget)?, &whole(&inner, budget)?))
    })
}

/// A square of the next order, by prolongation along the cells of a transversal. If none is given
/// it looks for one, and None is a proof that there is none.
#[pyfunction]
#[pyo3(signature = (grid, transversal = None, **options))]
pub fn prolong(
    py: Python,
    grid: &Object,
    transversal: Option<&Object>,
    options: Option<Keywords>,
) -> PyResult<Option<Square>> {
    let grid = partial(grid)?;
    let given = transversal.map(columns_of).transpose()?;
    let options = Options::of(options)?;
    options.run_alone(py, |budget| {
        let square = whole(&grid, budget)?;
        let columns = match &given {
            Some(columns) => Some(columns.clone()),
            None => make::find_transversal(&square, options.seed, budget)?,
        };
        columns.map(|columns| full(make::prolong(&square, &columns))).transpose()
    })
}

/// The column in each row of some cells.
fn columns_of(transversal: &Object) -> PyResult<Permutation> {
    let mut cells = Vec::new();
    for cell in items(transversal, || "the transversal".into())? {
        let [row, col]: [Whole; 2] = cell.extract()?;
        cells.push([natural("row", row)?, natural("column", col)?]);
    }
    cells.sort_unstable();
    let has_each_row = cells.iter().enumerate().all(|(place, &[row, _])| row == place);
    let columns = Permutation::new(cells.iter().map(|&[_, col]| col)).ok().filter(|_| has_each_row);
    Ok(columns.ok_or(bad_input("a transversal has one cell in each row and each column"))?)
}

/// A uniformly random square, with so many `holes`, which may be `balanced` over the rows and the
/// columns. The same seed always gives the same square, and the seed is 0 unless it is given.
#[pyfunction]
#[pyo3(signature = (order, *, holes = 0, balanced = false, **options))]
pub fn random(
    py: Python,
    order: Whole,
    holes: Whole,
    balanced: bool,
    options: Option<Keywords>,
) -> PyResult<Square> {
    let order = natural("order", order)?;
    let holes = natural("holes", holes)?;
    let holes = if balanced { make::Holes::Balanced(holes) } else { make::Holes::Uniform(holes) };
    let options = Options::of(options)?;
    options.run_alone(py, |_| {
        let series = make::RandomSquares::new(order, options.seed).map_err(bad_input)?;
        series.problem(0, holes).map(Square).map_err(bad_input)
    })
}

/// The square with the most intercalates that a search finds, up to order 64. It stops after
/// `steps`, or else after the timeout, which is 10 s unless it is given.
#[pyfunction]
#[pyo3(signature = (order, *, steps = None, **options))]
pub fn search_rich(
    py: Python,
    order: Whole,
    steps: Option<Whole>,
    options: Option<Keywords>,
) -> PyResult<Square> {
    let order = natural("order", order)?;
    let options = Options::of_search(options, steps)?;
    options.run(py, |budget| {
        let search = make::RichSearch::new(order).seed(options.seed).budget(budget.clone());
        Ok(search.run(|_| {})?.into())
    })
}
