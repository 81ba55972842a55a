//! Completing, checking and certificates.

use ls_core::{Cell, LatinSquare};
use ls_critical::{Certificate, Completions, Problem};
use ls_regions::Request;
use pyo3::exceptions::{PyKeyError, PyOverflowError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PyType};
use serde_json::Value;

use crate::arguments::{Cap, cap};
use crate::cells::Object;
use crate::errors::{InvalidCertificate, Outcome, bad_input, guarded};
use crate::listing::{Answers, Room, Visit, square_bytes};
use crate::names::Names;
use crate::options::{Keywords, Options};
use crate::regions::problem;
use crate::square::Square;

/// One completion of a grid, or None if it has none.
#[pyfunction]
#[pyo3(signature = (grid, **options))]
pub fn complete(py: Python, grid: &Object, options: Option<Keywords>) -> PyResult<Option<Square>> {
    let (grid, problem) = problem(grid, options)?;
    let options = Options::of(options)?;
    let found = options.run_alone(py, |budget| Ok(options.pose(&problem, budget).complete()?))?;
    Ok(found.map(|found| grid.with(found.to_partial())))
}

/// A list of all completions of a grid, or of the first `limit`. One that would not fit in memory
/// is a ValueError.
#[pyfunction]
#[pyo3(signature = (grid, *, limit = None, **options))]
pub fn completions(
    py: Python,
    grid: &Object,
    limit: Option<Cap>,
    options: Option<Keywords>,
) -> PyResult<Vec<Square>> {
    let (grid, problem) = problem(grid, options)?;
    let limit = cap("limit", limit)?.unwrap_or(usize::MAX);
    let options = Options::of(options)?;
    let advice = "use latin.iter_completions, latin.count_completions or a limit";
    let room = Room::new(py, square_bytes(grid.entries.order()), advice);
    options.run_alone(py, |budget| {
        let problem = options.pose(&problem, budget);
        let count =
            |most: usize| Ok(problem.count_completions(Some(most as u64))?.number() as usize);
        room.collect(limit, |visit| for_each_completion(&problem, &grid, visit), count)
    })
}

/// A lazy iterator of the completions of a grid. The timeout is for each apart.
#[pyfunction]
#[pyo3(signature = (grid, **options))]
pub fn iter_completions(py: Python, grid: &Object, options: Option<Keywords>) -> PyResult<Answers> {
    let (grid, problem) = problem(grid, options)?;
    let options = Options::of(options)?;
    // A fault of the grid is raised now, and not at the first completion.
    options.run_alone(py, |budget| Ok(options.pose(&problem, budget).refuse_sudoku()?))?;
    Answers::start(options.clone(), square_bytes(grid.entries.order()), move |budget, visit| {
        for_each_completion(&options.pose(&problem, budget), &grid, visit)
    })
}

fn for_each_completion(problem: &Problem, grid: &Square, visit: Visit<Square>) -> Outcome<()> {
    let named = |found: &LatinSquare| visit(grid.with(found.to_partial()));
    Ok(problem.for_each_completion(named).map(drop)?)
}

/// The number of completions of a grid, or `limit` if that is smaller. Above order 8 or with
/// regions, a count that reaches 2⁶⁴ − 1 is an OverflowError.
#[pyfunction]
#[pyo3(signature = (grid, *, limit = None, **options))]
pub fn count_completions(
    py: Python,
    grid: &Object,
    limit: Option<Cap>,
    options: Option<Keywords>,
) -> PyResult<u128> {
    let (_, problem) = problem(grid, options)?;
    let limit = cap("limit", limit)?.map(|limit| limit as u64);
    let options = Options::of(options)?;
    let count = |budget: &_| Ok(options.pose(&problem, budget).count_completions(limit)?);
    match options.run_alone(py, count)? {
        Completions::AtLeast(count) if limit.is_none() => {
            Err(PyOverflowError::new_err(format!("there are at least {count} completions")))
        }
        completions => Ok(completions.number()),
    }
}

/// What `check` found. It is true if the grid is a critical set. The strengths are None unless
/// there is exactly one completion, and with regions only `strong` is given. It is a mapping from
/// the names of its fields too, so `pandas.DataFrame(verdicts)` has a column for each.
#[pyclass(module = "latin", frozen, mapping, get_all, eq, hash, from_py_object)]
#[derive(Clone, PartialEq, Hash)]
pub struct Verdict {
    /// The number of rows.
    order: usize,
    /// The number of filled cells.
    size: usize,
    /// 0, 1, or 2 for more than one.
    completions: usize,
    /// Whether the grid has one completion, and no entry to spare.
    pub critical: bool,
    /// The cells that can each be emptied while the completion stays unique.
    redundant: Vec<[usize; 2]>,
    /// The cells in which two completions differ, if there are two.
    differing: Option<Vec<[usize; 2]>>,
    /// The completion, if there is exactly one.
    completion: Option<Square>,
    /// Cells with one symbol left complete it.
    cell_strong: Option<bool>,
    /// Forced entries complete it.
    strong: Option<bool>,
    /// Semi-forced entries complete it.
    near_strong: Option<bool>,
    /// Entries that are semi-forced under the joint rule complete it.
    joint_near_strong: Option<bool>,
    /// No entry is forced.
    totally_weak: Option<bool>,
    /// No entry is semi-forced.
    bw_totally_weak: Option<bool>,
    /// No entry is semi-forced under the joint rule.
    joint_bw_totally_weak: Option<bool>,
}

impl Verdict {
    pub fn of(verdict: &ls_critical::Verdict, grid: &Square) -> Self {
        let pairs = |cells: Vec<Cell>| cells.into_iter().map(Into::into).collect();
        let strength = verdict.strength();
        Self {
            order: grid.entries.order(),
            size: grid.entries.size(),
            completions: verdict.count_completions(),
            critical: verdict.is_critical(),
            redundant: verdict.redundant().iter().map(|entry| entry.cell().into()).collect(),
            differing: verdict.differing().map(pairs),
            completion: verdict.completion().map(|completion| grid.with(completion.to_partial())),
            cell_strong: strength.map(|strength| strength.cell_strong),
            strong: verdict.is_strong(),
            near_strong: strength.map(|strength| strength.near_strong),
            joint_near_strong: strength.map(|strength| strength.joint_near_strong),
            totally_weak: strength.map(|strength| strength.totally_weak),
            bw_totally_weak: strength.map(|strength| strength.bw_totally_weak),
            joint_bw_totally_weak: strength.map(|strength| strength.joint_bw_totally_weak),
        }
    }
}

/// Names the fields of a pickle once, for writing and for reading.
macro_rules! pickled_fields {
    ($($field:ident),*) => {
        impl Verdict {
            const FIELDS: &[&str] = &[$(stringify!($field)),*];

            fn from_fields(fields: &Object) -> PyResult<Self> {
                Ok(Self { $($field: fields.get_item(stringify!($field))?.extract()?),* })
            }
        }
    };
}
pickled_fields! {
    order, size, completions, critical, redundant, differing, completion, cell_strong, strong,
    near_strong, joint_near_strong, totally_weak, bw_totally_weak, joint_bw_totally_weak
}

#[pymethods]
impl Verdict {
    fn __bool__(&self) -> bool {
        self.critical
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Object<'py>, (Bound<'py, PyDict>,))> {
        Ok((this.get_type().getattr("_from_pickle_1")?, (fields(this)?,)))
    }

    fn __len__(&self) -> usize {
        Self::FIELDS.len()
    }

    fn __iter__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyIterator>> {
        fields(this)?.try_iter()
    }

    fn __getitem__<'py>(this: &Bound<'py, Self>, name: Object<'py>) -> PyResult<Object<'py>> {
        match name.extract::<&str>() {
            Ok(name) if Self::FIELDS.contains(&name) => this.getattr(name),
            _ => Err(PyKeyError::new_err((name.unbind(),))),
        }
    }

    /// The names of the fields.
    fn keys<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        fields(this)?.call_method0("keys")
    }

    /// The fields.
    fn values<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        fields(this)?.call_method0("values")
    }

    /// The fields with their names.
    fn items<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        fields(this)?.call_method0("items")
    }

    /// The field of this name, or else the default.
    #[pyo3(signature = (key, default = None))]
    fn get<'py>(
        this: &Bound<'py, Self>,
        key: Object<'py>,
        default: Option<Object<'py>>,
    ) -> PyResult<Option<Object<'py>>> {
        Ok(fields(this)?.get_item(key)?.or(default))
    }

    /// Version 1 of the pickle: a dict of the fields.
    #[classmethod]
    fn _from_pickle_1(_class: &Bound<PyType>, fields: &Object) -> PyResult<Self> {
        Self::from_fields(fields)
    }

    fn __repr__(&self) -> String {
        let Self { order, size, completions, .. } = self;
        let critical = if self.critical { "True" } else { "False" };
        format!(
            "Verdict(critical={critical}, order={order}, size={size}, completions={completions})"
        )
    }
}

fn fields<'py>(verdict: &Bound<'py, Verdict>) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(verdict.py());
    for name in Verdict::FIELDS {
        fields.set_item(name, verdict.getattr(name)?)?;
    }
    Ok(fields)
}

/// Decides whether a grid is a critical set, why not, and how strong it is.
#[pyfunction]
#[pyo3(signature = (grid, **options))]
pub fn check(py: Python, grid: &Object, options: Option<Keywords>) -> PyResult<Verdict> {
    let (grid, problem) = problem(grid, options)?;
    let options = Options::of(options)?;
    let verdict = options.run_alone(py, |budget| Ok(options.pose(&problem, budget).check()?))?;
    Ok(Verdict::of(&verdict, &grid))
}

/// A proof that a grid is a critical set, as JSON. It is a ValueError if the grid is not one.
#[pyfunction]
#[pyo3(signature = (grid, **options))]
pub fn certificate(py: Python, grid: &Object, options: Option<Keywords>) -> PyResult<String> {
    let (_, problem) = problem(grid, options)?;
    let options = Options::of(options)?;
    options.run_alone(py, |budget| {
        serde_json::to_string(&options.pose(&problem, budget).certificate()?).map_err(bad_input)
    })
}

/// Checks a certificate with plain code that shares nothing with the solver, and gives its critical
/// set, which carries the regions of the proof. A wrong proof raises InvalidCertificate, and any
/// other text a plain ValueError.
#[pyfunction]
pub fn verify(py: Python, certificate: &str) -> PyResult<Square> {
    let unreadable =
        |reason: String| bad_input(format!("not a certificate that can be read: {reason}"));
    let verdict = py.detach(|| {
        guarded(|| {
            let text = certificate.trim_start_matches('\u{feff}');
            let json: Value =
                serde_json::from_str(text).map_err(|error| unreadable(error.to_string()))?;
            let known =
                Certificate::check_version(json["format"].as_str(), json["version"].as_u64());
            known.map_err(|error| unreadable(error.to_string()))?;
            let proof =
                serde_json::from_value::<Certificate>(json).map_err(|error| error.to_string());
            Ok(proof
                .and_then(|proof| proof.verify_with_regions().map_err(|error| error.to_string())))
        })
    })?;
    let set = verdict.map_err(InvalidCertificate::new_err)?;
    Ok(Names::default().on(set.entries).under(Request::naming(&set.regions)))
}
