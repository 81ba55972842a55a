//! Limits on a search, and the answer that says that one was reached.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

/// How long a search may run, what interrupts it, and who hears how it is getting on. A search
/// passes it on whole to those within it.
///
/// A limit on time does not repeat exactly. So a search that can be limited by its work has a
/// setting of its own for that: `.steps()` for the moves of a local search, and `.branchings()` for
/// those of a solver.
///
/// ```
/// # use ls_core::{Budget, GaveUp};
/// let budget = Budget::unlimited().with_timeout(std::time::Duration::ZERO);
/// assert_eq!(budget.check(), Err(GaveUp::Timeout));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    listener: Option<Listener>,
}

/// What a search tells the [listener](Budget::with_progress) of its budget.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Report {
    /// This share of the work is done, from 0 to 1.
    Share(f64),
    /// The best set so far has this size.
    Best(usize),
    /// It is proved that no set is smaller than this. The highest so far holds.
    LowerBound(usize),
}

#[derive(Clone)]
struct Listener(Arc<dyn Fn(Report) + Send + Sync>);

impl std::fmt::Debug for Listener {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Listener")
    }
}

/// A search stopped at a limit. This says nothing about what it would have found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum GaveUp {
    /// The deadline passed.
    #[error("gave up: the time ran out")]
    Timeout,
    /// The steps or the branchings were used up.
    #[error("gave up: the limit on steps was reached")]
    Steps,
    /// The interrupt flag was set.
    #[error("gave up: interrupted")]
    Interrupted,
    /// The search would hold more in memory than it allows itself.
    #[error("gave up: the search would take too much memory")]
    Memory,
}

impl Budget {
    /// No limit. A search that can finish never gives up under this budget.
    ///
    /// A search for a *best* set or square has no end of its own. Given neither a deadline nor a
    /// limit on steps, it takes the `DEFAULT_STEPS` that its type states.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Stops `timeout` from now, or at the deadline already set if that is sooner.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(timeout)).min();
        Self { deadline, ..self }
    }

    /// Stops soon after `flag` is set, by a signal handler for instance.
    #[must_use]
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Has the search tell `listener` how it is getting on, from any thread. It takes the place of
    /// any earlier listener.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(Report) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Listener(Arc::new(listener))), ..self }
    }

    /// For a stage of a search that takes this stretch of the whole. Its shares are scaled to fit.
    #[must_use]
    pub fn for_stage(&self, stretch: std::ops::Range<f64>) -> Self {
        let whole = self.clone();
        self.clone().with_progress(move |report| match report {
            Report::Share(share) => {
                whole.tell(Report::Share(stretch.start + (stretch.end - stretch.start) * share));
            }
            other => whole.tell(other),
        })
    }

    /// For stages whose part in the whole is not known, so that their shares would mislead.
    #[must_use]
    pub fn without_shares(&self) -> Self {
        let whole = self.clone();
        self.clone().with_progress(move |report| match report {
            Report::Share(_) => {}
            other => whole.tell(other),
        })
    }

    /// Tells the listener, if there is one.
    pub fn tell(&self, report: Report) {
        if let Some(Listener(listener)) = &self.listener {
            listener(report);
        }
    }

    /// Tells the listener that `done` of `total` pieces of work are done.
    pub fn report(&self, done: u64, total: u64) {
        self.tell(Report::Share(done as f64 / total.max(1) as f64));
    }

    /// Stops `timeout` from now, unless there is a deadline already.
    #[must_use]
    pub fn or_timeout(self, timeout: Duration) -> Self {
        if self.deadline.is_some() { self } else { self.with_timeout(timeout) }
    }

    /// Why a search ended with no answer: by this budget, or else by its steps.
    pub fn cause(&self) -> GaveUp {
        self.check().err().unwrap_or(GaveUp::Steps)
    }

    /// The steps of a search that has no end of its own: `steps` if they are given, as
    /// many as fit before a deadline, and otherwise `default`.
    pub fn steps_or(&self, steps: Option<u64>, default: u64) -> u64 {
        match (steps, self.deadline) {
            (Some(steps), _) => steps,
            (None, Some(_)) => u64::MAX,
            (None, None) => default,
        }
    }

    /// The time until the deadline.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Looks at the interrupt flag and the clock.
    ///
    /// # Errors
    /// If the flag is set, or the deadline has passed.
    pub fn check(&self) -> Result<(), GaveUp> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(GaveUp::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(GaveUp::Timeout)
        } else {
            Ok(())
        }
    }

    /// Looks at this budget now and then, for one search.
    pub fn meter(&self) -> Meter {
        self.meter_for(None)
    }

    /// The same, and ends that search after so much work, in units of its own.
    pub fn meter_for(&self, limit: impl Into<Option<u64>>) -> Meter {
        Meter {
            budget: self.clone(),
            limit: limit.into().unwrap_or(u64::MAX),
            spent: 0,
            next_check: 0,
        }
    }
}

/// Counts one search's steps against its [`Budget`], cheaply enough for an inner loop.
#[derive(Clone, Debug)]
pub struct Meter {
    budget: Budget,
    limit: u64,
    spent: u64,
    next_check: u64,
}

impl Meter {
    const STEPS_BETWEEN_CLOCK_READS: u64 = 1024;

    /// Spends one step. The clock is read only now and then; after slow steps, call
    /// [`Budget::check`] as well.
    ///
    /// # Errors
    /// If the budget is used up.
    #[inline]
    pub fn tick(&mut self) -> Result<(), GaveUp> {
        self.spend(1)
    }

    /// Spends several steps.
    ///
    /// # Errors
    /// If the budget is used up.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), GaveUp> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.next_check { self.check() } else { Ok(()) }
    }

    /// The steps so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The steps that it still allows.
    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// The limits that this meter keeps to.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    #[cold]
    fn check(&mut self) -> Result<(), GaveUp> {
        if self.spent > self.limit {
            return Err(GaveUp::Steps);
        }
        self.budget.check()?;
        self.next_check =
            self.limit.min(self.spent.saturating_add(Self::STEPS_BETWEEN_CLOCK_READS));
        Ok(())
    }
}
