//! Bars on standard error, drawn only on a terminal and only once work has lasted a moment.

use std::io::IsTerminal;
use std::sync::{LazyLock, Mutex};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use ls_core::{Budget, Report};

use crate::printer::lock;

const TICK: Duration = Duration::from_millis(200);
const QUIET_START: Duration = Duration::from_millis(500);

struct Task {
    thread: ThreadId,
    title: &'static str,
    started: Instant,
    /// The time that a search will use up.
    length: Option<Duration>,
    /// The share that was done at the first report, as on a resume, and the time of that report.
    first: Option<(f64, Instant)>,
    share: Option<f64>,
    /// The best size or count so far, and the proved bound on it.
    best: Option<usize>,
    bound: Option<usize>,
    bar: Option<ProgressBar>,
}

/// At most one for each thread. The oldest is drawn.
static TASKS: Mutex<Vec<Task>> = Mutex::new(Vec::new());

/// Starts the thread that draws, and says whether there is a terminal to draw on.
static IS_SHOWN: LazyLock<bool> = LazyLock::new(|| {
    let draw = || loop {
        thread::sleep(TICK);
        if let Some(task) = lock(&TASKS).first_mut() {
            task.draw();
        }
    };
    std::io::stderr().is_terminal() && thread::Builder::new().spawn(draw).is_ok()
});

fn with_task(thread: ThreadId, change: impl FnOnce(&mut Task)) {
    if let Some(task) = lock(&TASKS).iter_mut().find(|task| task.thread == thread) {
        change(task);
    }
}

fn end_task(thread: ThreadId) {
    for task in lock(&TASKS).extract_if(.., |task| task.thread == thread) {
        task.bar.inspect(ProgressBar::finish_and_clear);
    }
}

impl Task {
    fn hear(&mut self, report: Report) {
        match report {
            Report::Share(share) => {
                let since = if share > 0.0 { Instant::now() } else { self.started };
                self.first.get_or_insert((share, since));
                self.share = Some(share);
            }
            Report::Best(best) => self.best = Some(best),
            Report::LowerBound(bound) => self.bound = self.bound.max(Some(bound)),
            _ => {}
        }
    }

    fn draw(&mut self) {
        let elapsed = self.started.elapsed();
        if elapsed < QUIET_START {
            return;
        }
        let of_time = self.length.map(|length| elapsed.div_duration_f64(length).min(1.0));
        // A search ends with its work or with its time, whichever comes first.
        let share = of_time.into_iter().chain(self.share).reduce(f64::max);
        // Work is done in random order, so the rate since the start is the fair guide.
        let (before, since) =
            self.first.filter(|_| of_time.is_none()).unwrap_or((0.0, self.started));
        let left = share.and_then(|share| {
            Duration::try_from_secs_f64(
                since.elapsed().as_secs_f64() * (1.0 - share) / (share - before),
            )
            .ok()
        });
        let left =
            left.map(|left| format!(", about {} left", HumanDuration(left))).unwrap_or_default();
        let template = if share.is_some() {
            "{prefix} {wide_bar} {percent:>3}% {msg}"
        } else {
            "{prefix} {spinner} {msg}"
        };
        let bar = self.bar.get_or_insert_with(|| ProgressBar::new(1000).with_prefix(self.title));
        bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
        bar.set_position((share.unwrap_or(0.0) * 1000.0) as u64);
        let best = self.best.map(|best| format!(", best so far {best}")).unwrap_or_default();
        let bound = self.bound.map(|bound| format!(", lower bound {bound}")).unwrap_or_default();
        bar.set_message(format!("{}{left}{best}{bound}", HumanDuration(elapsed)));
        bar.tick();
    }
}

/// Shows that work is going on, for as long as it lives.
pub struct Progress(Option<ThreadId>);

impl Progress {
    pub fn start(title: &'static str) -> Self {
        let thread = IS_SHOWN.then(|| thread::current().id());
        if let Some(thread) = thread {
            end_task(thread);
            let started = Instant::now();
            lock(&TASKS).push(Task {
                thread,
                title,
                started,
                length: None,
                first: None,
                share: None,
                best: None,
                bound: None,
                bar: None,
            });
        }
        Self(thread)
    }

    /// For a search that goes on until its time is up.
    pub fn until(title: &'static str, budget: &Budget) -> Self {
        let progress = Self::start(title);
        if let Some(thread) = progress.0 {
            with_task(thread, |task| task.length = budget.time_left());
        }
        progress
    }

    /// The same budget, through which a search tells how it is getting on.
    pub fn watch(&self, budget: Budget) -> Budget {
        let Some(thread) = self.0 else { return budget };
        budget.with_progress(move |report| with_task(thread, |task| task.hear(report)))
    }

    pub fn share(&self, share: f64) {
        if let Some(thread) = self.0 {
            with_task(thread, |task| task.hear(Report::Share(share)));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(thread) = self.0 {
            end_task(thread);
        }
    }
}

/// Prints without running into a bar.
pub fn around<T>(print: impl FnOnce() -> T) -> T {
    match lock(&TASKS).first().and_then(|task| task.bar.as_ref()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}
