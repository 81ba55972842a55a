//! Printing in order from several threads.
//!
//! Each stretch of the output has a *turn*. The one printer goes from turn to turn. Until it comes,
//! a turn keeps what it is given to print.

use std::borrow::Borrow;
use std::cell::Cell;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use crate::printer::{Printed, Printer, lock};

/// A thread that is about so many bytes ahead of the printer waits for it.
const MOST_AHEAD: usize = 1 << 22;
/// The memory of a job or a turn beside its text, roughly.
const OVERHEAD: usize = 128;

thread_local! {
    /// What this thread has left with its turns since it last had the printer.
    static AHEAD: Cell<usize> = const { Cell::new(0) };
}

enum Job {
    Text(String),
    Other(Box<dyn FnOnce(&mut Printer) -> Printed + Send>),
}

#[derive(Default)]
struct State {
    printer: Option<Box<Printer>>,
    jobs: Vec<Job>,
    /// Set if the turn has ended before the printer came.
    next: Option<Turn>,
}

#[derive(Clone, Default)]
pub struct Turn(Arc<(Mutex<State>, Condvar)>);

impl Turn {
    pub fn first() -> Self {
        let state = State { printer: Some(Printer::new().into()), ..State::default() };
        Self(Arc::new((state.into(), Condvar::new())))
    }

    /// Makes room for so many bytes more, if need be by waiting for the printer.
    fn enter(&self, bytes: usize) -> MutexGuard<'_, State> {
        let (state, has_come) = &*self.0;
        let ahead = AHEAD.get() + bytes;
        let is_early = |state: &mut State| state.printer.is_none() && ahead > MOST_AHEAD;
        let state = has_come.wait_while(lock(state), is_early);
        let state = state.unwrap_or_else(PoisonError::into_inner);
        AHEAD.set(if state.printer.is_some() { 0 } else { ahead });
        state
    }

    pub fn text(&self, text: &str) -> Printed {
        let state = &mut *self.enter(text.len());
        match (&mut state.printer, state.jobs.last_mut()) {
            (Some(printer), _) => return printer.text(text),
            (None, Some(Job::Text(before))) => *before += text,
            (None, _) => state.jobs.push(Job::Text(text.into())),
        }
        Ok(())
    }

    /// Prints a value of so many bytes now, or a copy of it when the printer comes. The job must
    /// print only through the printer.
    pub fn print<T: ToOwned<Owned: Send> + ?Sized + 'static>(
        &self,
        value: &T,
        bytes: usize,
        job: impl FnOnce(&mut Printer, &T) -> Printed + Send + 'static,
    ) -> Printed {
        let state = &mut *self.enter(bytes + OVERHEAD);
        if let Some(printer) = &mut state.printer {
            return job(printer, value);
        }
        let copy = value.to_owned();
        state.jobs.push(Job::Other(Box::new(move |printer| job(printer, copy.borrow()))));
        Ok(())
    }

    /// Asks the printer, if it is here.
    pub fn ask<T>(&self, question: impl FnOnce(&Printer) -> T) -> Option<T> {
        self.enter(0).printer.as_deref().map(question)
    }

    /// Ends this turn. If it has the printer, the turns that have ended since are printed too. On
    /// a failure the printer stays here.
    pub fn pass_to(&self, mut next: Self) -> Printed {
        let mut own = self.enter(OVERHEAD);
        while let Some(printer) = &mut own.printer {
            let (state, has_come) = &*next.0;
            let mut state = lock(state);
            for job in state.jobs.drain(..) {
                match job {
                    Job::Text(text) => printer.text(&text)?,
                    Job::Other(job) => job(printer)?,
                }
            }
            let Some(after) = state.next.take() else {
                state.printer = own.printer.take();
                has_come.notify_one();
                return Ok(());
            };
            drop(state);
            next = after;
        }
        own.next = Some(next);
        Ok(())
    }
}
