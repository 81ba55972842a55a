//! The libraries' errors as Python's exceptions.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ls_critical::ProblemError;
use pyo3::create_exception;
use pyo3::exceptions::{PyException, PyRuntimeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

use crate::square::Square;

create_exception!(
    latin,
    GaveUp,
    PyException,
    "A search reached its limit. This says nothing about what it would have found. From `greedy` \
     it has the attribute `reached`: a Square that completes uniquely, but may not be critical."
);
create_exception!(latin, InvalidCertificate, PyValueError, "A certificate's proof is wrong.");
create_exception!(
    latin,
    RestsOnPreprint,
    PyUserWarning,
    "The proof that there is no such set is a theorem of a preprint, and not our own search."
);

/// Why a call has no answer. It can be made without the GIL.
pub enum Failure {
    GaveUp(String),
    /// A greedy pass gave up, and has left this.
    Unreduced(String, Box<Square>),
    BadInput(String),
    Bug(String),
}

pub type Outcome<T> = Result<T, Failure>;

pub fn bad_input(reason: impl Display) -> Failure {
    Failure::BadInput(reason.to_string())
}

/// Runs `work`, and makes an ordinary error of a panic.
pub fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied());
        Err(Failure::Bug(text.unwrap_or("no reason is given").into()))
    })
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::GaveUp(reason) => GaveUp::new_err(reason),
            Failure::Unreduced(reason, left) => Python::attach(|py| {
                let error = GaveUp::new_err(reason);
                error.value(py).setattr("reached", *left).err().unwrap_or(error)
            }),
            Failure::BadInput(reason) => PyValueError::new_err(reason),
            Failure::Bug(reason) => PyRuntimeError::new_err(format!("a fault in latin: {reason}")),
        }
    }
}

impl From<ls_core::GaveUp> for Failure {
    fn from(reason: ls_core::GaveUp) -> Self {
        Self::GaveUp(reason.to_string())
    }
}

impl From<ProblemError> for Failure {
    fn from(error: ProblemError) -> Self {
        match error {
            _ if error.gave_up().is_some() => Self::GaveUp(error.to_string()),
            ProblemError::Sudoku { boxes: [rows, columns], .. } => bad_input(format!(
                "{error}; give boxes=({rows}, {columns}), or boxes=\"none\" if it is not one"
            )),
            other => bad_input(other),
        }
    }
}

/// For the errors that have a variant `GaveUp`, and otherwise speak of the input.
macro_rules! from_search_errors {
    ($($library:ident::$error:ident),*) => {$(
        impl From<$library::$error> for Failure {
            fn from(error: $library::$error) -> Self {
                match error {
                    $library::$error::GaveUp(reason) => reason.into(),
                    other => bad_input(other),
                }
            }
        }
    )*};
}
from_search_errors!(
    ls_census::CensusError,
    ls_construct::RichSearchError,
    ls_core::SearchError,
    ls_critical::CheckError,
    ls_critical::PartitionError,
    ls_design::ListError,
    ls_regions::RegionError,
    ls_symmetry::ClassesError
);
