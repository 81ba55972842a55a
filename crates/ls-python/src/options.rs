//! `timeout`, `seed` and `threads`, and running under them without the GIL.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use ls_core::Budget;
use ls_critical::Problem;
use pyo3::exceptions::{PyRuntimeError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::ThreadPool;

use crate::arguments::{Cap, Whole, cap, optional, seed};
use crate::errors::{Failure, Outcome, bad_input, guarded};

const MOST_THREADS: usize = 1024;
const STACK_BYTES: usize = 8 << 20;
/// How long Ctrl-C may go unnoticed.
pub const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// The functions that take regions, and the others that take boxes. A test compares them with the
/// type stubs.
const WITH_REGIONS: &str = "\
    certificate, check, complete, completions, count_by_entry, count_completions, \
    count_critical_sets, critical_sets, draw, estimate, explain, find, greedy, iter_completions, \
    iter_trades, largest, near, puzzle, random, sample_critical_sets, smallest, trades";
const WITH_BOXES: &str = ", canon, equivalent, symmetries";

pub type Keywords<'a, 'py> = &'a Bound<'py, PyDict>;

#[derive(Clone, Default)]
pub struct Options {
    pub seed: u64,
    /// 0 for one on each core.
    threads: usize,
    pub timeout: Option<Duration>,
    pub steps: Option<u64>,
}

impl Options {
    pub fn of(keywords: Option<Keywords>) -> PyResult<Self> {
        let mut options = Self::default();
        for (name, value) in keywords.into_iter().flatten() {
            match name.extract::<String>()?.as_str() {
                "seed" => options.seed = seed(&value)?,
                "threads" => options.threads = threads(value.extract()?)?,
                "timeout" => {
                    options.timeout = value.extract::<Option<f64>>()?.map(seconds).transpose()?
                }
                keyword @ ("boxes" | "diagonals" | "regions") => {
                    let boxes_only = if keyword == "boxes" { WITH_BOXES } else { "" };
                    return Err(PyTypeError::new_err(format!(
                        "this function takes no {keyword}. These do: {WITH_REGIONS}{boxes_only}"
                    )));
                }
                other => {
                    return Err(PyTypeError::new_err(format!(
                        "unexpected keyword argument {other:?}"
                    )));
                }
            }
        }
        Ok(options)
    }

    /// For a search that knows its own default time.
    pub fn with_steps(keywords: Option<Keywords>, steps: Option<Cap>) -> PyResult<Self> {
        Ok(Self { steps: cap("steps", steps)?.map(|steps| steps as u64), ..Self::of(keywords)? })
    }

    /// For a random draw, whose seed is a fresh one unless it is given.
    pub fn of_draw(py: Python, keywords: Option<Keywords>) -> PyResult<Self> {
        let mut options = Self::of(keywords)?;
        if !keywords.map_or(Ok(false), |keywords| keywords.contains("seed"))? {
            options.seed = seed(py.None().bind(py))?;
        }
        Ok(options)
    }

    /// For a search that would never end by itself.
    pub fn of_search(keywords: Option<Keywords>, steps: Option<Cap>) -> PyResult<Self> {
        let mut options = Self::with_steps(keywords, steps)?;
        if options.steps.is_none() {
            options.timeout.get_or_insert(ls_critical::times::SEARCH);
        }
        Ok(options)
    }

    /// A budget that ends after a default time too, unless the call has a timeout of its own.
    pub fn or_timeout(&self, budget: &Budget, default: Duration) -> Budget {
        if self.timeout.is_some() { budget.clone() } else { budget.clone().with_timeout(default) }
    }

    /// A problem with this seed and these steps, within a budget.
    pub fn pose(&self, problem: &Problem, budget: &Budget) -> Problem {
        problem.clone().seed(self.seed).steps(self.steps).budget(budget.clone())
    }

    pub fn budget(&self) -> Budget {
        self.timeout.into_iter().fold(Budget::unlimited(), Budget::with_timeout)
    }

    /// Runs `work` on threads of its own, while this one listens for Ctrl-C.
    pub fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&Budget) -> Outcome<T> + Send,
    ) -> PyResult<T> {
        run_on(py, &self.pool()?, self.budget(), work)
    }

    pub fn pool(&self) -> PyResult<ThreadPool> {
        pool(self.threads)
    }

    /// Tries `work` on this thread first, since starting another costs more than most calls do. It
    /// must not use `rayon`, and must give up when its time is over.
    pub fn run_alone<T: Send>(
        &self,
        py: Python,
        work: impl Fn(&Budget) -> Outcome<T> + Sync,
    ) -> PyResult<T> {
        let budget = self.budget();
        match py.detach(|| guarded(|| work(&budget.clone().with_timeout(POLL_INTERVAL)))) {
            Err(Failure::GaveUp(_) | Failure::Unreduced(..)) if budget.check().is_ok() => {
                run_on(py, &pool(1)?, budget, &work)
            }
            outcome => Ok(outcome?),
        }
    }
}

fn threads(threads: Option<Whole>) -> Outcome<usize> {
    match optional("threads", threads)? {
        None => Ok(0),
        Some(threads @ 1..=MOST_THREADS) => Ok(threads),
        Some(other) => Err(bad_input(format!("threads={other} is not from 1 to {MOST_THREADS}"))),
    }
}

fn seconds(seconds: f64) -> Outcome<Duration> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(bad_input(format!("timeout={seconds} is not a number of seconds")));
    }
    // More than a lifetime would overflow the clock, and then mean no deadline.
    Ok(Duration::from_secs_f64(seconds.min(1e10)))
}

/// Each call has its own pool. A shared one would hang after `multiprocessing` forks, and would let
/// one Python thread's work hold up another's timeout.
fn pool(threads: usize) -> PyResult<ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))
}

/// Runs `work` on a pool, while this thread listens for Ctrl-C.
pub fn run_on<T: Send>(
    py: Python,
    pool: &ThreadPool,
    budget: Budget,
    work: impl FnOnce(&Budget) -> Outcome<T> + Send,
) -> PyResult<T> {
    let interrupt = Arc::new(AtomicBool::new(false));
    let budget = budget.with_interrupt(Arc::clone(&interrupt));
    let (sender, receiver) = mpsc::channel();
    let receiver = Mutex::new(receiver);
    let wait =
        || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(POLL_INTERVAL);
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| drop(sender.send(guarded(|| work(&budget)))));
        let mut signal = Ok(());
        loop {
            match py.detach(wait) {
                Ok(outcome) => return signal.and_then(|()| Ok(outcome?)),
                Err(RecvTimeoutError::Timeout) => signal = signal.and_then(|()| py.check_signals()),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Failure::Bug("a thread was lost".into()).into());
                }
            }
            interrupt.store(signal.is_err(), Ordering::Relaxed);
        }
    })
}
