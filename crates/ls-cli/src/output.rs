//! Results on standard output, and notes on standard error.

use std::cell::RefCell;
use std::fmt::Display;

use ls_core::Entry;
use ls_critical::{Best, ProblemError};
use ls_format::{Format, Grid};
use ls_regions::Request;
use serde_json::{Value, json};

use crate::formats::Printing;
pub use crate::printer::{Printed, Unwritable};
use crate::printer::{Printer, complain_now};
use crate::status::Status;
use crate::turn::Turn;

thread_local! {
    /// Where the notes of this thread go, while it shares a stream with others.
    static NOTES: RefCell<Option<Turn>> = const { RefCell::new(None) };
}

#[derive(Clone)]
pub struct Output {
    pub json: bool,
    pub printing: Printing,
    /// The regions of the grids that are printed next, which JSON carries.
    pub regions: Request,
    /// The highest that has been raised through this value.
    raised: Status,
    turn: Turn,
}

impl Output {
    pub fn new(json: bool, printing: Printing) -> Self {
        let (regions, turn) = (Request::default(), Turn::first());
        Self { json, printing, regions, raised: Status::Yes, turn }
    }

    /// Goes on in a later turn, with the notes of this thread too.
    pub fn take_turn(&mut self, turn: Turn) {
        NOTES.set(Some(turn.clone()));
        self.turn = turn;
    }

    pub fn turn(&self) -> &Turn {
        &self.turn
    }

    /// Runs a job when all before it is printed. It must print only through the printer.
    pub fn in_order(
        &mut self,
        job: impl FnOnce(&mut Printer) -> Printed + Send + 'static,
    ) -> Printed {
        self.turn.print(&(), 0, |printer, ()| job(printer))
    }

    /// Lets the work go on when nobody reads any more, since it writes a file too.
    pub fn outlive_pipe(&mut self) {
        let _ = self.in_order(|printer| {
            printer.outlives_pipe = true;
            Ok(())
        });
    }

    /// The status of all that is printed, once the printer is here.
    pub fn status(&self) -> Status {
        self.turn.ask(|printer| printer.status).unwrap_or(self.raised)
    }

    pub fn raise(&mut self, status: Status) {
        if status > self.raised {
            self.raised = status;
            let _ = self.in_order(move |printer| {
                printer.status = printer.status.max(status);
                Ok(())
            });
        }
    }

    pub fn flush(&mut self) -> Printed {
        self.in_order(Printer::flush)
    }

    pub fn text(&mut self, text: &str) -> Printed {
        self.turn.text(text)
    }

    /// One line, in whichever form was asked for.
    pub fn answer<T: Display>(
        &mut self,
        json: impl FnOnce() -> Value,
        text: impl FnOnce() -> T,
    ) -> Printed {
        let line = if self.json { json().to_string() } else { text().to_string() };
        self.text(&(line + "\n"))
    }

    /// Text that is set apart from any before it as grids in this format are.
    pub fn block(&mut self, format: Format, text: &str) -> Printed {
        self.turn.print(text, text.len(), move |printer, text| printer.block(format, text))
    }

    /// The answer where there is no grid to give. In a file for another program, words would be
    /// taken for data, so there they become a note.
    pub fn no_grid(&mut self, fields: Value, text: &str, format: Format) -> Printed {
        match format {
            _ if self.json || format == Format::Json => self.text(&format!("{fields}\n")),
            Format::Line | Format::Grid => self.block(format, &format!("{text}\n")),
            _ => {
                self.flush()?;
                note(format!("{text}, so no grid is written"));
                Ok(())
            }
        }
    }

    /// Reports a failure. In JSON it has a line too, so that the answers still match the inputs.
    pub fn fail(&mut self, error: &anyhow::Error) -> Printed {
        let status = Status::of(error);
        self.raise(status);
        let mut message = format!("{error:#}");
        if let Some(ProblemError::Sudoku { boxes: [rows, columns], .. }) = error.downcast_ref() {
            message +=
                &format!("; give --boxes {rows}x{columns}, or --boxes none if it is not one");
        }
        let word = if status == Status::GaveUp { "gave_up" } else { "error" };
        let is_json = self.json || self.printing.format == Some(Format::Json);
        let line = if is_json {
            format!("{}\n", json!({"status": word, "message": message}))
        } else {
            String::new()
        };
        let printed = self.text(&line).and(self.flush());
        complain(message);
        printed
    }

    /// Says what is known of a set that has just been printed, unless JSON has said it.
    pub fn note_best<T>(&mut self, best: &Best<T>, elements: &str, grounds: &str) -> Printed {
        let standing = match (best.is_proved(), best.lower_bound()) {
            (true, _) => "proved".into(),
            (false, None) => "the best found, not proved".into(),
            (false, Some(bound)) => {
                format!("the best found, not proved; none has fewer than {bound} {elements}")
            }
        };
        self.flush()?;
        if !self.json {
            note(format!("size {}, {standing}{grounds}", best.size()));
        }
        Ok(())
    }

    /// A grid: as JSON with `rows` after these fields, or else in the format.
    pub fn grid(&mut self, grid: &Grid, format: Format, mut fields: Value) -> Printed {
        if !self.json && format != Format::Json {
            let mut restyled = self.printing.renumber.apply(grid);
            if format == Format::Latex {
                let grid = restyled.unwrap_or_else(|| grid.clone());
                restyled = Some(grid.with_boxes(self.regions.boxes));
            }
            let grid = restyled.as_ref().unwrap_or(grid);
            let bytes = size_of_val(grid.square().as_slice());
            return self.turn.print(grid, bytes, move |printer, grid| printer.grid(grid, format));
        }
        if !self.regions.is_empty()
            && let Value::Object(regions) = json!(self.regions)
        {
            for (name, value) in regions {
                fields[name] = value;
            }
        }
        fields["rows"] = json!(grid.square());
        self.text(&format!("{fields}\n"))
    }
}

pub fn note(text: impl Display) {
    complain(format!("note: {text}"));
}

pub fn complain(text: impl Display) {
    let Some(turn) = NOTES.with_borrow(Clone::clone) else { return complain_now(text) };
    let text = text.to_string();
    let _ = turn.print(&text, text.len(), |_, text| {
        complain_now(text);
        Ok(())
    });
}

/// An entry for people: counted from 1, with its symbol's own name.
pub fn describe(entry: Entry, grid: &Grid) -> String {
    format!(
        "{} in row {}, column {}",
        grid.symbols().name(entry.symbol),
        entry.row + 1,
        entry.col + 1
    )
}

/// The cells of a grid as one word, for use within a sentence.
pub fn cells(grid: &Grid) -> String {
    line(grid).split(" # symbols ").next().unwrap_or_default().into()
}

/// A grid as one line, with no line break.
pub fn line(grid: &Grid) -> String {
    grid.write(Format::Line).trim_end().into()
}
