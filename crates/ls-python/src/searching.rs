//! The critical sets within a grid: all of them, or one.

use std::num::NonZeroU64;
use std::ops::ControlFlow;

use ls_critical::{
    Filter, Finding, PartitionSearch, Passes, Problem, ProblemError, Reached, Removal,
};
use pyo3::prelude::*;

use crate::arguments::{Cap, Whole, choose, natural, optional};
use crate::best::Best;
use crate::cells::Object;
use crate::conditions::{conditioned, log_if_stored};
use crate::errors::{Failure, RestsOnPreprint, bad_input};
use crate::grids::{square, whole};
use crate::listing::{Answers, square_bytes};
use crate::options::{Keywords, Options};
use crate::regions::{plain, problem, under_regions};
use crate::square::Square;

/// A lazy iterator of the critical sets within a square of up to 64 entries: all, those of one
/// `size`, or with `classes` one from each main class. `containing` is a grid whose entries each
/// must have, and `strength` is "strong", "weak", "near-strong", "totally-weak" or
/// "bw-totally-weak". With a small `size` it takes 128 entries. Above order 8, a plain square's
/// empty list for a size below ⌊n²/4⌋ rests on Bean's preprint, and comes with the warning
/// RestsOnPreprint. The timeout is for each set apart.
#[pyfunction]
#[pyo3(signature = (grid, *, size = None, classes = false, **options))]
pub fn critical_sets(
    py: Python,
    grid: &Object,
    size: Option<Whole>,
    classes: bool,
    options: Option<Keywords>,
) -> PyResult<Answers> {
    let (grid, problem) = conditioned(problem(grid, options)?, options)?;
    let filter = Filter { size: optional("size", size)?, classes };
    let options = Options::of(options)?;
    // A fault of the grid is raised now, and not at the first set.
    options.run_alone(py, |budget| Ok(options.pose(&problem, budget).admit(filter)?))?;
    if filter.size.is_some_and(|size| problem.is_below_preprint_bound(size)) {
        warn_of_preprint(py)?;
    }
    Answers::start(options.clone(), square_bytes(grid.entries.order()), move |budget, visit| {
        Ok(options
            .pose(&problem, budget)
            .for_each(filter, |set| visit(grid.with(set)))
            .map(drop)?)
    })
}

/// Runs a search within a grid, from a grid, or among all squares of an order. The answer comes
/// with the grid whose names and regions it inherits.
fn search<T: Send>(
    py: Python,
    (grid, order, vary_square): (Option<&Object>, Option<Whole>, bool),
    steps: Option<Cap>,
    options: Option<Keywords>,
    ask: impl FnOnce(&Problem) -> Result<T, ProblemError> + Send,
) -> PyResult<(T, Square)> {
    let grid = match (grid, optional("order", order)?) {
        (Some(grid), None) => square(grid)?,
        (None, Some(order)) => ls_construct::cyclic(order).map_err(bad_input)?.into(),
        _ => return Err(bad_input("give either a grid or an order").into()),
    };
    if order.is_some() && crate::regions::request(options)?.is_some_and(|asked| !asked.is_empty()) {
        return Err(bad_input(ProblemError::NotWithRegions("order")).into());
    }
    let (grid, problem) = conditioned(under_regions(grid, options)?, options)?;
    let problem = problem.vary_square(vary_square || order.is_some());
    let options = Options::with_steps(options, steps)?;
    Ok((options.run(py, |budget| Ok(ask(&options.pose(&problem, budget))?))?, grid))
}

fn if_any<T>(answer: Result<T, ProblemError>) -> Result<Option<T>, ProblemError> {
    match answer {
        Err(ProblemError::NoSuchSet { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// A smallest critical set within a grid, with a `lower_bound`: proved where that can finish, and
/// else the best found. With `vary_square` the grid is only a start, and with an `order` in its
/// place all squares are searched. It stops after `steps`, which repeats exactly, or else after the
/// timeout, which is 10 s unless it is given.
///
/// Unless `stored=False`, a stored answer is given at once if it is proved. So is a stored record,
/// unless there is a limit: until a timeout the search tries to pass it, and `steps` ignore it.
///
/// It takes `containing` and `strength` as `critical_sets` does. None is then a proof that no set
/// meets them.
#[pyfunction]
#[pyo3(signature = (grid = None, *, order = None, vary_square = false, steps = None, **options))]
pub fn smallest(
    py: Python,
    grid: Option<&Object>,
    order: Option<Whole>,
    vary_square: bool,
    steps: Option<Cap>,
    options: Option<Keywords>,
) -> PyResult<Option<Best>> {
    let ask = |problem: &Problem| if_any(problem.smallest());
    let (best, grid) = search(py, (grid, order, vary_square), steps, options, ask)?;
    Ok(best.map(|best| Best::new(&best, &grid)))
}

/// A largest critical set within a grid: proved where that can finish, and else the best found. The
/// keywords are those of `smallest`.
#[pyfunction]
#[pyo3(signature = (grid = None, *, order = None, vary_square = false, steps = None, **options))]
pub fn largest(
    py: Python,
    grid: Option<&Object>,
    order: Option<Whole>,
    vary_square: bool,
    steps: Option<Cap>,
    options: Option<Keywords>,
) -> PyResult<Option<Best>> {
    let ask = |problem: &Problem| if_any(problem.largest());
    let (best, grid) = search(py, (grid, order, vary_square), steps, options, ask)?;
    Ok(best.map(|best| Best::new(&best, &grid)))
}

/// A critical set of a `size` within a grid. None is a proof that there is none; if that is Bean's
/// preprint arXiv:2610.18199, it comes with the warning RestsOnPreprint. The other keywords are
/// those of `smallest`, and at their limits it raises GaveUp. The logger "latin" tells, at the
/// level INFO, when the answer is stored.
#[pyfunction]
#[pyo3(signature = (
    grid = None, *, size, order = None, vary_square = false, steps = None, **options
))]
pub fn find(
    py: Python,
    grid: Option<&Object>,
    size: Whole,
    order: Option<Whole>,
    vary_square: bool,
    steps: Option<Cap>,
    options: Option<Keywords>,
) -> PyResult<Option<Square>> {
    let size = natural("size", size)?;
    let answer = search(py, (grid, order, vary_square), steps, options, |it| it.find(size))?;
    log_if_stored(py, answer.0.is_stored())?;
    match answer {
        (Finding::Found(set), grid) => Ok(Some(grid.with(set.entries().clone()))),
        (Finding::Impossible { rests_on_preprint: false, .. }, _) => Ok(None),
        (Finding::Impossible { .. }, _) => warn_of_preprint(py).map(|()| None),
    }
}

fn warn_of_preprint(py: Python) -> PyResult<()> {
    let reason = c"that there is no such set rests on Bean's theorem that no critical set has \
        fewer than ⌊n²/4⌋ entries (arXiv:2610.18199, a preprint)";
    PyErr::warn(py, &py.get_type::<RestsOnPreprint>(), reason, 1)
}

/// A critical set within a grid: entries are taken away for as long as the completion stays unique.
/// The `rule` picks the first, a random one, or the one with the highest or lowest number of
/// symbols in its row and column. Unless it is given it is "highest"; from order 24
/// "first", which is far quicker; and with regions "random".
///
/// It can repeat that with more seeds, in all `conjugates`, and after it has cleared each choice of
/// a row, a column and a symbol; and gives the largest set of all, or the `smallest`. None says
/// that every choice to `clear` leaves a second completion. If the timeout ends the first pass,
/// GaveUp has what is left as `reached`.
#[pyfunction]
#[pyo3(signature = (
    grid, *, rule = None, tries = 1, conjugates = false, clear = false, smallest = false,
    **options
))]
#[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
pub fn greedy(
    py: Python,
    grid: &Object,
    rule: Option<&str>,
    tries: Whole,
    conjugates: bool,
    clear: bool,
    smallest: bool,
    options: Option<Keywords>,
) -> PyResult<Option<Square>> {
    let (grid, problem) = problem(grid, options)?;
    let rule = rule.map(|name| choose("rule", name, &Removal::NAMES)).transpose()?;
    let tries = NonZeroU64::new(natural("tries", tries)?).ok_or(bad_input("tries=0 is too few"))?;
    let passes = Passes { rule, tries, conjugates, clear, smallest };
    let options = Options::of(options)?;
    let work = |budget: &ls_core::Budget| {
        options.pose(&problem, budget).greedy(passes).map_err(|error| match &error {
            ProblemError::Unfinished(_, Reached::Completable(left)) => {
                Failure::Unreduced(error.to_string(), grid.with(left.clone()).into())
            }
            _ => error.into(),
        })
    };
    // Several passes would answer with their best so far at the end of a first try.
    let is_one_pass = tries.get() == 1 && !conjugates && !clear;
    let best = if is_one_pass { options.run_alone(py, work) } else { options.run(py, work) }?;
    Ok(best.map(|set| grid.with(set.entries().clone())))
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
    let (grid, problem) = problem(grid, options)?;
    let remove = natural("remove", remove)?;
    let add = natural("add", add)?;
    let options = Options::of(options)?;
    options.run(py, |budget| {
        let mut sets = Vec::new();
        let _ = options.pose(&problem, budget).for_each_near(remove, add, |set| {
            sets.push(grid.with(set.entries().clone()));
            ControlFlow::<()>::Continue(())
        })?;
        Ok(sets)
    })
}

/// Splits a square, or the completion of a partial one, into so many disjoint critical sets, up to
/// order 8. None is a proof that it cannot be done. It raises GaveUp after `steps`, or else after
/// the timeout, which is 10 s unless it is given.
#[pyfunction]
#[pyo3(signature = (grid, parts, *, steps = None, **options))]
pub fn partition(
    py: Python,
    grid: &Object,
    parts: Whole,
    steps: Option<Cap>,
    options: Option<Keywords>,
) -> PyResult<Option<Vec<Square>>> {
    let grid = plain(grid)?;
    let parts = natural("parts", parts)?;
    let options = Options::of_search(options, steps)?;
    options.run(py, |budget| {
        let square = whole(&grid, budget)?;
        let search = PartitionSearch::new(&square)
            .steps(options.steps)
            .seed(options.seed)
            .budget(budget.clone());
        Ok(search.run(parts)?.map(|parts| grid.names.on_each(parts)))
    })
}
