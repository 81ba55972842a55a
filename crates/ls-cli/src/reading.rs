//! The flags that say how squares are read, and the squares of one file.

use std::collections::{HashSet, VecDeque};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ls_format::{CellRange, Form, ReadOptions, Reader, Record, Symbols};

use crate::input::{name_of, open, or_standard_input};
use crate::output::complain;

/// The most that is read at a time.
const BUFFER: usize = 1 << 16;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The form of the input, where it could be read in more than one way
    #[arg(long, value_name = "FORM", value_parser = form_names())]
    from: Option<Form>,
    /// The symbols in order: `0` or `1` to count from there, `a-f`, `e,a,b`, or `xyz`
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    symbols: Option<Symbols>,
    /// A sign for an empty cell; may be repeated
    #[arg(long, value_name = "SIGN", allow_hyphen_values = true)]
    blank: Vec<String>,
    /// The cells of the square in a spreadsheet or a CSV file, such as B2:E5
    #[arg(long, value_name = "CELLS")]
    range: Option<CellRange>,
    #[arg(from_global)]
    json: bool,
}

/// Parses the name of a form, and lists them all in the help.
fn form_names() -> impl TypedValueParser<Value = Form> {
    let value = |form: Form| PossibleValue::new(form.names()[0]).aliases(&form.names()[1..]);
    PossibleValuesParser::new(Form::ALL.map(value)).try_map(|name| name.parse::<Form>())
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.symbols = self.symbols.clone();
        options.blanks = self.blank.clone();
        options.range = self.range;
        options.form = self.from;
        // Under --json each line of input has its line of output.
        options.reports_unanswered = self.json;
        options
    }

    /// For a second file with the same symbols, whose form may differ.
    pub fn beside(&self) -> Self {
        Self { from: None, range: None, ..self.clone() }
    }

    /// What one file holds. `before_reading` is called before each read that may have to wait.
    pub fn items<'a>(&self, path: &Path, before_reading: impl Fn() + 'a) -> Items<'a> {
        before_reading();
        let (reader, waiting) = match open(path) {
            Ok(file) => {
                let file = BufReader::with_capacity(BUFFER, Announced { file, before_reading });
                (Some(Reader::new(file, &self.options())), VecDeque::new())
            }
            Err(error) => (None, VecDeque::from([Item::Fault(error)])),
        };
        Items { reader, waiting, name: name_of(path), noted: HashSet::new() }
    }

    /// The squares of one file, each with its place.
    pub fn records(&self, path: &Path) -> Box<dyn Iterator<Item = Result<(String, Record)>>> {
        let name = name_of(path);
        Box::new(self.items(path, || ()).filter_map(move |item| match item {
            Item::Square(record) => Some(Ok((place_of(&record, &name), record))),
            Item::Fault(error) => Some(Err(error)),
            Item::Message(text) => {
                complain(text);
                None
            }
        }))
    }

    pub fn all(&self, paths: &[PathBuf]) -> impl Iterator<Item = Result<(String, Record)>> {
        or_standard_input(paths).flat_map(|path| self.records(path))
    }

    /// The one square that some files hold between them.
    pub fn only(&self, paths: &[PathBuf]) -> Result<(String, Record)> {
        let mut records = self.all(paths);
        let (place, record) = records.next().context("there is no square")??;
        match records.next().transpose()? {
            Some((second, _)) => {
                Err(anyhow!("{second}: a second square, but only one can be used here"))
            }
            None => Ok((place, record)),
        }
    }
}

pub fn place_of(record: &Record, name: &str) -> String {
    format!("{name}: line {}", record.line)
}

struct Announced<F> {
    file: Box<dyn BufRead>,
    before_reading: F,
}

impl<F: Fn()> Read for Announced<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.before_reading)();
        self.file.read(buffer)
    }
}

#[allow(clippy::large_enum_variant, reason = "nearly all are squares")]
pub enum Item {
    Square(Record),
    Fault(anyhow::Error),
    /// For standard error.
    Message(String),
}

/// What a file holds. Each different note comes once, before its square.
pub struct Items<'a> {
    reader: Option<Reader<'a>>,
    waiting: VecDeque<Item>,
    name: String,
    noted: HashSet<String>,
}

impl Iterator for Items<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        if !self.waiting.is_empty() {
            return self.waiting.pop_front();
        }
        let name = &self.name;
        let mut record = match self.reader.as_mut()?.next() {
            Some(Ok(record)) => record,
            Some(Err(error)) => return Some(Item::Fault(anyhow!("{name}: {error}"))),
            None => {
                let lines = self.reader.take()?.unanswered()?;
                return Some(Item::Message(format!(
                    "note: {name}: line {}: \"impossible\" or \"gave up\" stands in place of a \
                     square, and is skipped ({} in all)",
                    lines.first_line, lines.count
                )));
            }
        };
        if record.notes.is_empty() {
            return Some(Item::Square(record));
        }
        let place = place_of(&record, name);
        let notes = record.notes.drain(..).filter(|text| self.noted.insert(text.clone()));
        self.waiting.extend(notes.map(|text| Item::Message(format!("note: {place}: {text}"))));
        self.waiting.push_back(Item::Square(record));
        self.next()
    }
}
