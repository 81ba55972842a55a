//! The squares of a stream on all threads, with the bytes that one thread would print.
//!
//! One thread reads, and hands on what it has before each read that may wait, so an answer never
//! waits for more input. The others take a *batch* at a time, and print it in its [`Turn`]. They
//! are not those of `rayon`, which must not wait, and which still serve within a square.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{process, thread};

use anyhow::Result;
use ls_format::Record;

use crate::input::{Input, answer_item, name_of, or_standard_input};
use crate::output::Output;
use crate::printer::lock;
use crate::reading::Item;
use crate::status::Status;
use crate::turn::Turn;

/// The reader hands on so many items at most, and fewer if they have this many cells.
const BATCH_ITEMS: usize = 256;
const BATCH_CELLS: usize = 1 << 16;
/// It stops when it is so many batches ahead.
const MOST_WAITING: usize = 8;
/// A thread's batches grow while they take less than this, which is far more than it takes to fetch
/// one. So slow squares are shared out singly.
const BATCH_TIME: Duration = Duration::from_millis(2);
/// Rust's own, for a panic.
const PANIC_STATUS: i32 = 101;
/// That of a main thread on Linux, so that no square needs to be on that one.
const STACK: usize = 8 << 20;

/// Some items of one file, which are next to each other.
#[derive(Default)]
struct Batch {
    name: Arc<str>,
    items: VecDeque<Item>,
}

impl Input {
    /// As [`each`](Self::each), on all threads. If no more can be printed the program ends here,
    /// and does not wait for the other squares.
    pub fn each_in_parallel(
        &self,
        output: &mut Output,
        answer: impl Fn(&Record, &mut Output) -> Result<Status> + Sync,
    ) -> Result<()> {
        let prepare = |records: &[&Record]| vec![(); records.len()];
        self.each_prepared(output, prepare, |record, (), output| answer(record, output))
    }

    /// The same, where each thread's copy of `prepare` first makes a value for each square of a
    /// batch. That must be quick, and no answer may depend on how the batches fall.
    pub fn each_prepared<T>(
        &self,
        output: &mut Output,
        prepare: impl FnMut(&[&Record]) -> Vec<T> + Clone + Sync,
        answer: impl Fn(&Record, T, &mut Output) -> Result<Status> + Sync,
    ) -> Result<()> {
        let new_worker = || {
            let (mut prepare, answer) = (prepare.clone(), &answer);
            move |Batch { name, items }, output: &mut Output| {
                let mut values =
                    prepare(&Vec::from_iter(items.iter().filter_map(square))).into_iter();
                for item in items {
                    let outcome = answer_item(item, &name, output, |record, output| {
                        answer(record, values.next().expect("each square has one"), output)
                    });
                    end_on_failure(outcome, output);
                }
            }
        };
        let json = output.json;
        if rayon::current_num_threads() == 1 {
            let mut work = new_worker();
            self.read(json, |batch| work(batch, output));
            return Ok(());
        }
        // Nobody waits for the reader, which may itself be waiting for input at the end.
        let (input, (sender, batches)) = (self.clone(), sync_channel(MOST_WAITING));
        thread::Builder::new().stack_size(STACK).spawn(move || {
            end_on_panic(|| input.read(json, |batch| drop(sender.send(batch))));
        })?;
        let (rest, turn) = (Batch::default(), output.turn().clone());
        let source = Mutex::new(Source { batches, rest, turn });
        // The first square stays on this thread, which is one of `rayon`'s, so it can have them
        // all.
        let first = lock(&source).take(1);
        thread::scope(|scope| {
            for _ in 1..rayon::current_num_threads() {
                let (mut output, source, new_worker) = (output.clone(), &source, &new_worker);
                // With fewer threads the answers are the same.
                let _ = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                    let first = lock(source).take(1);
                    end_on_panic(|| serve(first, source, &mut output, new_worker()));
                });
            }
            end_on_panic(|| serve(first, &source, output, new_worker()));
        });
        output.take_turn(lock(&source).turn.clone());
        Ok(())
    }

    /// Reads all files, in batches.
    fn read(&self, json: bool, hand_on: impl FnMut(Batch)) {
        let (hand_on, items) = (RefCell::new(hand_on), RefCell::new(VecDeque::new()));
        for path in or_standard_input(&self.files) {
            let name = Arc::<str>::from(name_of(path));
            let end_batch = || {
                if !items.borrow().is_empty() {
                    let items = items.replace(VecDeque::with_capacity(BATCH_ITEMS));
                    hand_on.borrow_mut()(Batch { name: name.clone(), items });
                }
            };
            let mut cells = 0;
            for item in self.items(path, json, end_batch) {
                cells += square(&item).map_or(0, |record| record.grid.square().as_slice().len());
                items.borrow_mut().push_back(item);
                if items.borrow().len() == BATCH_ITEMS || cells >= BATCH_CELLS {
                    end_batch();
                    cells = 0;
                }
            }
            end_batch();
        }
    }
}

fn square(item: &Item) -> Option<&Record> {
    if let Item::Square(record) = item { Some(record) } else { None }
}

/// Cuts what has been read into batches of any size, and gives each its turn.
struct Source {
    batches: Receiver<Batch>,
    rest: Batch,
    /// That of the next batch.
    turn: Turn,
}

/// A batch, its turn and the turn after it.
type Share = (Batch, Turn, Turn);

impl Source {
    fn take(&mut self, most: usize) -> Option<Share> {
        if self.rest.items.is_empty() {
            self.rest = self.batches.recv().ok()?;
        }
        let Batch { name, items } = &mut self.rest;
        let items =
            if most < items.len() { items.drain(..most).collect() } else { std::mem::take(items) };
        let turn = std::mem::take(&mut self.turn);
        Some((Batch { name: name.clone(), items }, turn, self.turn.clone()))
    }
}

/// Answers for one batch after another, until the input ends.
fn serve(
    mut share: Option<Share>,
    source: &Mutex<Source>,
    output: &mut Output,
    mut work: impl FnMut(Batch, &mut Output),
) {
    let mut size = 1_usize;
    while let Some((batch, turn, next)) = share {
        let start = Instant::now();
        output.take_turn(turn);
        work(batch, output);
        size =
            if start.elapsed() < BATCH_TIME { BATCH_ITEMS.min(2 * size) } else { size.div_ceil(4) };
        end_on_failure(output.turn().pass_to(next).map_err(Into::into), output);
        share = lock(source).take(size);
    }
}

/// Only the thread that has the printer can fail.
fn end_on_failure(outcome: Result<()>, output: &mut Output) {
    if outcome.is_err() {
        process::exit(crate::conclude(outcome, output) as i32);
    }
}

/// The other threads would wait for ever for this one's turn to end.
fn end_on_panic(work: impl FnOnce()) {
    if catch_unwind(AssertUnwindSafe(work)).is_err() {
        process::exit(PANIC_STATUS);
    }
}
