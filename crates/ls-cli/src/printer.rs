//! Standard output, and all that depends on what has been printed before.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use ls_format::{Format, Grid, Writer};

use crate::progress;
use crate::status::Status;

const BUFFER: usize = 1 << 16;
/// A finished result waits no longer than this for more to fill the buffer.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

const SECOND_PROBLEM: &str = "a DIMACS file holds one problem, so only the first is written; for \
    the second, put `--to line | sed -n 2p | latin convert` before `--to dimacs`";

pub struct Printer {
    /// Whether the work goes on when nobody reads any more, since it writes a file too.
    pub outlives_pipe: bool,
    pub status: Status,
    pending: Arc<Mutex<Pending>>,
    is_terminal: bool,
    /// What must stand between the last grid and the next.
    separator: &'static str,
    grids: u64,
    writer: Writer,
}

#[derive(Default)]
struct Pending {
    text: String,
    failure: Option<io::Error>,
}

impl Pending {
    fn write(&mut self) {
        if !self.text.is_empty() && self.failure.is_none() {
            let mut stdout = io::stdout().lock();
            self.failure =
                stdout.write_all(self.text.as_bytes()).and_then(|()| stdout.flush()).err();
        }
        self.text.clear();
    }
}

/// Standard output cannot be written, so nothing more can be done.
#[derive(Debug)]
pub struct Unwritable(io::ErrorKind, String);

impl Display for Unwritable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "standard output cannot be written: {}", self.1)
    }
}

impl std::error::Error for Unwritable {}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(Unwritable(io::ErrorKind::BrokenPipe, _)))
}

pub type Printed = Result<(), Unwritable>;

impl Printer {
    pub fn new() -> Self {
        let pending = Arc::new(Mutex::new(Pending::default()));
        let shared = Arc::clone(&pending);
        let _ = std::thread::Builder::new().spawn(move || {
            loop {
                std::thread::sleep(LONGEST_WAIT);
                lock(&shared).write();
            }
        });
        Self {
            outlives_pipe: false,
            status: Status::Yes,
            pending,
            is_terminal: io::stdout().is_terminal(),
            separator: "",
            grids: 0,
            writer: Writer::default(),
        }
    }

    fn put(&mut self, text: &str, at_once: bool) -> Printed {
        let mut pending = lock(&self.pending);
        pending.text += text;
        if self.is_terminal {
            progress::around(|| pending.write());
        } else if at_once || pending.text.len() >= BUFFER {
            pending.write();
        }
        let matters =
            |error: &&io::Error| !self.outlives_pipe || error.kind() != io::ErrorKind::BrokenPipe;
        pending
            .failure
            .as_ref()
            .filter(matters)
            .map_or(Ok(()), |error| Err(Unwritable(error.kind(), error.to_string())))
    }

    pub fn flush(&mut self) -> Printed {
        self.put("", true)
    }

    pub fn text(&mut self, text: &str) -> Printed {
        self.put(text, false)
    }

    pub fn block(&mut self, format: Format, text: &str) -> Printed {
        let separator = std::mem::replace(&mut self.separator, format.separator());
        self.text(separator).and_then(|()| self.text(text))
    }

    pub fn grid(&mut self, grid: &Grid, format: Format) -> Printed {
        self.grids += 1;
        match (format, self.grids) {
            (Format::Dimacs, 2..) => {
                return Err(Unwritable(io::ErrorKind::InvalidInput, SECOND_PROBLEM.into()));
            }
            (Format::Dzn, 2) => {
                self.note("MiniZinc takes one square a file, and this has several")?;
            }
            _ => {}
        }
        let text = self.writer.write(grid, format);
        self.block(format, &text)
    }

    /// A note that follows all that is printed so far.
    pub fn note(&mut self, text: impl Display) -> Printed {
        self.flush()?;
        complain_now(format!("note: {text}"));
        Ok(())
    }
}

pub fn complain_now(text: impl Display) {
    let _ = progress::around(|| writeln!(io::stderr(), "latin: {text}"));
}

/// A panic ends the program, so what it leaves behind a lock does not matter.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
