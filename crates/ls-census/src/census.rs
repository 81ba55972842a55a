//! Running a census on all threads.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};
use ls_core::{Budget, GaveUp, Kernel, LatinSquare};
use ls_critical::{Enumeration, MAX_ENUMERATION_ORDER, Method, OrderTooLarge};
use ls_symmetry::{Equivalence, Symmetry};
use rayon::prelude::*;

use crate::tally::{Counter, Tally};
use crate::{Part, PartError, Shard, Table};

/// A worker hands over its tally after the unit in which it passes this many orbits.
const ORBITS_PER_HANDOVER: u64 = 100_000;

/// Why a census did not finish.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CensusError {
    /// The square is too large.
    #[error(transparent)]
    Order(#[from] OrderTooLarge),
    /// The budget ran out. A shard's checkpoint has been saved.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
    /// A shard's file cannot be used.
    #[error(transparent)]
    Part(#[from] PartError),
}

/// The settings of a census, none of which changes its result. It runs on the current `rayon` pool.
#[derive(Clone)]
pub struct Census<'a> {
    method: Method,
    kernel: Kernel,
    budget: Budget,
    checkpoint_interval: Duration,
    progress: &'a (dyn Fn(f64) + Sync),
}

impl Default for Census<'_> {
    fn default() -> Self {
        Self {
            method: Method::Automatic,
            kernel: Kernel::best(),
            budget: Budget::unlimited(),
            checkpoint_interval: Duration::from_secs(20),
            progress: &|_| {},
        }
    }
}

impl<'a> Census<'a> {
    /// The fastest method and kernel, and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the vector kernel.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Sets a deadline or an interrupt flag; steps are not counted.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// How often a shard is saved; every 20 s unless this is called.
    #[must_use]
    pub fn checkpoint_interval(self, checkpoint_interval: Duration) -> Self {
        Self { checkpoint_interval, ..self }
    }

    /// Reports the share of the work that is done, from 0 to 1, from any thread.
    #[must_use]
    pub fn progress(self, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// The table of one square.
    pub fn run(&self, square: &LatinSquare) -> Result<Table, CensusError> {
        self.budget.check()?;
        let enumeration = Enumeration::with(square, self.method, self.kernel)?;
        let units: Vec<_> =
            Shard::WHOLE.units(enumeration.count_units()).into_iter().enumerate().collect();
        let sum = Mutex::new(Tally::default());
        self.search(&enumeration, &units, 0, &|_, tally| {
            sum.lock().expect("no holder panics").add(&tally);
            ControlFlow::Continue(())
        })?;
        let sum = sum.into_inner().expect("no holder panics");
        Ok(sum.table(square).expect("the tally is this square's"))
    }

    /// The tables of several squares, in their order, with the threads shared among them.
    pub fn run_all(&self, squares: &[LatinSquare]) -> Result<Vec<Table>, CensusError> {
        if let Some(large) = squares.iter().find(|square| square.order() > MAX_ENUMERATION_ORDER) {
            return self.run(large).map(|table| vec![table]);
        }
        // The work is about the number of critical sets, which grows 400-fold with each order,
        // over the number of symmetries. The longest jobs start first.
        let work = |square: &LatinSquare| {
            let symmetry = Symmetry::of(&square.to_partial(), Equivalence::Paratopy);
            let symmetries = u32::try_from(symmetry.group().order()).unwrap_or(u32::MAX);
            400f64.powi(square.order() as i32) / f64::from(symmetries)
        };
        let mut jobs: Vec<_> = squares.iter().map(work).enumerate().collect();
        jobs.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total: f64 = jobs.iter().map(|job| job.1).sum();
        let done = Mutex::new(vec![0.0; squares.len()]);
        let run = |(index, work): (usize, f64)| {
            let progress = |share: f64| {
                let mut done = done.lock().expect("no holder panics");
                done[index] = share * work;
                (self.progress)(done.iter().sum::<f64>() / total);
            };
            Ok((index, self.clone().progress(&progress).run(&squares[index])?))
        };
        let next = AtomicUsize::new(0);
        let lane = |_| {
            std::iter::from_fn(|| jobs.get(next.fetch_add(1, Ordering::Relaxed)).copied()).map(run)
        };
        let mut tables = lanes().flat_map_iter(lane).collect::<Result<Vec<_>, CensusError>>()?;
        tables.sort_by_key(|(index, _)| *index);
        Ok(tables.into_iter().map(|(_, table)| table).collect())
    }

    /// Counts one shard into the file at `path`, which is also its checkpoint: the same call
    /// resumes it, on any machine. A file that belongs to another job is left as it is.
    pub fn run_shard(
        &self,
        square: &LatinSquare,
        shard: Shard,
        path: &Path,
    ) -> Result<Part, CensusError> {
        let earlier = Part::earlier(path, square, shard)?;
        if let Some(finished) =
            earlier.as_ref().filter(|part| part.count_done() == part.count_units())
        {
            return Ok(finished.clone());
        }
        let enumeration = Enumeration::with(square, self.method, self.kernel)?;
        let units = shard.units(enumeration.count_units());
        let part = earlier
            .unwrap_or_else(|| Part::new(square, shard, enumeration.count_units(), units.len()));
        part.check_units(enumeration.count_units(), path)?;
        // A path that cannot be written should fail now, and not after the work.
        part.save(path)?;
        let pending: Vec<_> =
            units.into_iter().enumerate().filter(|&(place, _)| !part.is_done(place)).collect();
        let done = part.count_done();
        let (sender, receiver) = crossbeam_channel::bounded(2 * rayon::current_num_threads());
        std::thread::scope(|scope| {
            let writer = scope.spawn(|| self.keep_saving(part, receiver, path));
            let searched = self.search(&enumeration, &pending, done, &|places, tally| match sender
                .send((places, tally))
            {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            });
            drop(sender);
            let part = writer.join().expect("the writer does not panic")?;
            Ok(searched.map(|()| part)?)
        })
    }

    /// Adds the workers' tallies to the part, and saves it now and then and when they stop.
    fn keep_saving(
        &self,
        mut part: Part,
        finished: Receiver<(Vec<usize>, Tally)>,
        path: &Path,
    ) -> Result<Part, PartError> {
        let (mut saved_at, mut is_saved) = (Instant::now(), true);
        loop {
            let wait = self.checkpoint_interval.saturating_sub(saved_at.elapsed());
            match finished.recv_timeout(if is_saved { Duration::MAX } else { wait }) {
                Ok((places, tally)) => {
                    part.record(&places, &tally);
                    is_saved = false;
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return part.save(path).map(|()| part),
            }
            if saved_at.elapsed() >= self.checkpoint_interval {
                part.save(path)?;
                (saved_at, is_saved) = (Instant::now(), true);
            }
        }
    }

    /// Searches units, given with their places in the shard, and hands over whole ones only.
    fn search(
        &self,
        enumeration: &Enumeration,
        units: &[(usize, usize)],
        done_before: usize,
        hand_over: &(dyn Fn(Vec<usize>, Tally) -> ControlFlow<()> + Sync),
    ) -> Result<(), GaveUp> {
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(done_before));
        let report =
            |done: usize| (self.progress)(done as f64 / (done_before + units.len()).max(1) as f64);
        report(done_before);
        lanes().try_for_each(|_| {
            if next.load(Ordering::Relaxed) >= units.len() {
                return Ok(());
            }
            let (mut worker, mut counter) = (enumeration.worker(), Counter::new(enumeration));
            let (mut places, mut meter) = (Vec::new(), self.budget.clone().without_steps().meter());
            while let Some(&(place, unit)) = units.get(next.fetch_add(1, Ordering::Relaxed)) {
                self.budget.check()?;
                let stopped = worker.search(unit, |orbit| {
                    counter.add(orbit);
                    meter.tick().map_or_else(ControlFlow::Break, ControlFlow::Continue)
                });
                stopped.break_value().map_or(Ok(()), Err)?;
                places.push(place);
                report(done.fetch_add(1, Ordering::Relaxed) + 1);
                if counter.orbits >= ORBITS_PER_HANDOVER
                    && hand_over(std::mem::take(&mut places), counter.take()).is_break()
                {
                    return Ok(());
                }
            }
            let _ = hand_over(places, counter.take());
            Ok(())
        })
    }
}

/// One task for each thread. Each takes jobs from a shared counter, so none is idle before the end.
fn lanes() -> impl IndexedParallelIterator<Item = usize> {
    (0..rayon::current_num_threads()).into_par_iter().with_max_len(1)
}
