//! Answers that may be too many to hold: as a list if that fits, or as an iterator.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};

use ls_core::Budget;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyInt;

use crate::errors::{Failure, Outcome, bad_input, guarded};
use crate::options::{Options, POLL_INTERVAL};

/// The most memory for one list. It leaves room for all the trades of a square of order 7.
const MAX_LIST_BYTES: u64 = 2 << 30;
/// Under a limit on the process's memory a list gets one part in this many. The rest is for Python,
/// the threads, and the copy that is made on the way.
const SHARE_OF_LIMIT: u64 = 3;
/// Once a list is this large, its members are counted before any more are kept.
const COUNT_BEYOND_BYTES: usize = 32 << 20;
/// How far an iterator's search may run ahead.
const BUFFER_BYTES: usize = 1 << 20;

/// What a search calls with each answer. It stops when that breaks.
pub type Visit<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

/// About what a `Square` takes in Python.
pub fn square_bytes(order: usize) -> usize {
    2 * order * order + 120
}

/// The length that a list may have.
pub struct Room {
    most: usize,
    bytes_each: usize,
    advice: &'static str,
}

impl Room {
    /// `advice` names the iterator to use in its place.
    pub fn new(py: Python, bytes_each: usize, advice: &'static str) -> Self {
        let bytes = MAX_LIST_BYTES.min(memory_limit(py).unwrap_or(u64::MAX) / SHARE_OF_LIMIT);
        Self { most: (bytes / bytes_each as u64) as usize, bytes_each, advice }
    }

    pub fn check(&self, length: usize) -> Outcome<()> {
        let Self { most, advice, .. } = *self;
        match length <= most {
            true => Ok(()),
            false => Err(bad_input(format!(
                "a list of more than {most} would not fit in memory: {advice}"
            ))),
        }
    }

    /// The first `limit` answers of a search. `count` tells how many there are at least, and need
    /// not go past the number that it is given. It spares the memory of a list that is refused.
    pub fn collect<T>(
        &self,
        limit: usize,
        search: impl FnOnce(Visit<T>) -> Outcome<()>,
        count: impl Fn(usize) -> Outcome<usize>,
    ) -> Outcome<Vec<T>> {
        let mut found = Vec::new();
        let mut fits = Ok(());
        if limit > 0 {
            search(&mut |answer| {
                found.push(answer);
                fits = match found.len() == COUNT_BEYOND_BYTES / self.bytes_each
                    && limit > self.most
                {
                    true => count(self.most + 1).and_then(|count| self.check(count)),
                    false => self.check(found.len()),
                };
                if fits.is_ok() && found.len() < limit {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            })?;
        }
        fits.map(|()| found)
    }
}

/// The limit that `ulimit -v` sets, if there is one.
fn memory_limit(py: Python) -> Option<u64> {
    static GET_LIMIT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static ADDRESS_SPACE: PyOnceLock<Py<PyInt>> = PyOnceLock::new();
    let address_space = ADDRESS_SPACE.import(py, "resource", "RLIMIT_AS").ok()?;
    let limits =
        GET_LIMIT.import(py, "resource", "getrlimit").ok()?.call1((address_space,)).ok()?;
    let (soft, _): (i128, i128) = limits.extract().ok()?;
    soft.try_into().ok()
}

/// An answer that is yet to be made a Python object.
type Answer = Box<dyn FnOnce(Python) -> PyResult<Py<PyAny>> + Send>;

/// The iterator of `critical_sets`, `iter_completions` and their kin. The timeout is for each
/// answer apart. After GaveUp or Ctrl-C it goes on where it stopped.
#[pyclass(module = "latin", frozen, generic)]
pub struct Answers {
    receiver: Mutex<Receiver<Outcome<Answer>>>,
    options: Options,
    interrupt: Arc<AtomicBool>,
    /// The process whose threads run the search.
    process: u32,
}

impl Answers {
    /// Starts a search on threads of its own, which end when it does or the iterator is dropped.
    pub fn start<T>(
        options: Options,
        bytes_each: usize,
        search: impl FnOnce(&Budget, Visit<T>) -> Outcome<()> + Send + 'static,
    ) -> PyResult<Self>
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let (sender, receiver) = mpsc::sync_channel(BUFFER_BYTES / bytes_each);
        let interrupt = Arc::new(AtomicBool::new(false));
        let budget = Budget::unlimited().with_interrupt(Arc::clone(&interrupt));
        options.pool()?.spawn(move || {
            let mut send = |answer: T| {
                let answer: Answer = Box::new(|py| answer.into_py_any(py));
                sender.send(Ok(answer)).map_or(ControlFlow::Break(()), ControlFlow::Continue)
            };
            if let Err(failure) = guarded(|| search(&budget, &mut send)) {
                drop(sender.send(Err(failure)));
            }
        });
        Ok(Self { receiver: Mutex::new(receiver), options, interrupt, process: std::process::id() })
    }
}

impl Drop for Answers {
    fn drop(&mut self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }
}

#[pymethods]
impl Answers {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Py<PyAny>>> {
        if self.process != std::process::id() {
            return Err(PyRuntimeError::new_err(
                "this iterator was begun before a fork: make it again",
            ));
        }
        // `list` runs no Python code between two answers, and so would never see Ctrl-C.
        py.check_signals()?;
        if let Some(answer) = self.receiver.try_lock().ok().and_then(|ready| ready.try_recv().ok())
        {
            return answer?(py).map(Some);
        }
        let budget = self.options.budget();
        loop {
            py.check_signals()?;
            let time = budget.time_left().map_or(POLL_INTERVAL, |left| left.min(POLL_INTERVAL));
            let wait =
                || self.receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(time);
            match py.detach(wait) {
                Ok(answer) => return answer?(py).map(Some),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => budget.check().map_err(Failure::from)?,
            }
        }
    }
}
