//! The one place that chooses among readings.
//!
//! A reading is *faithful* if it has no clash, accounts for every line, and loses, adds, moves and
//! merges no entry. The other modules here only propose candidates to a [`Judge`], in the order of
//! the conventions that `docs/formats.md` states.

pub(crate) mod entries;
pub(crate) mod headings;
pub(crate) mod layouts;
mod margins;
mod pairs;
pub(crate) mod symbols;

use std::rc::Rc;

use ls_write::Symbols;

use crate::error::{ReadError, ReadErrorKind, Remedy};
use crate::options::{Form, ReadOptions};
use crate::record::Record;
use crate::text::lines::Stated;

/// What is known of a table from outside it.
#[derive(Clone, Default)]
pub(crate) struct Context {
    pub options: Rc<ReadOptions>,
    /// Whether it is a side of a trade, which may have any shape and more symbols than rows.
    pub is_trade: bool,
    /// The symbols that a comment or the headings state.
    pub stated: Option<Stated>,
    /// The symbols of the square before, unless a comment stated them.
    pub before: Option<Symbols>,
    pub declared: Option<Declared>,
    /// Whether a number above a list of entries is their count.
    pub are_counted: bool,
}

/// A number on a line above a table.
#[derive(Clone, Copy)]
pub(crate) struct Declared {
    pub line: usize,
    pub number: usize,
    /// Whether the line calls it the order. If not, it may as well be a count or a label.
    pub is_order: bool,
}

impl Context {
    pub fn is(&self, form: Form) -> bool {
        self.options.form == Some(form)
    }

    /// The symbols that the caller or the text gives.
    pub fn symbols(&self) -> Option<&Symbols> {
        self.options.symbols.as_ref().or(self.stated.as_ref().map(|stated| &stated.symbols))
    }

    /// The order that the caller or the text gives.
    pub fn order(&self) -> Option<usize> {
        let declared = self.declared.filter(|it| it.is_order).map(|it| it.number);
        self.options
            .names()
            .map(<[_]>::len)
            .or(self.stated.as_ref().and_then(|it| it.order))
            .or(declared)
    }

    /// Carries the symbols of a reading over to the next square.
    pub fn follow(&mut self, reading: &Reading) {
        if let Some(record) = reading.results.iter().flatten().next_back() {
            self.before = self.stated.is_none().then(|| record.grid.symbols().clone());
        }
    }
}

/// One way to read some lines: a square or a fault for each grid in them.
#[derive(Default)]
pub(crate) struct Reading {
    pub results: Vec<Result<Record, ReadError>>,
    /// The number of cells or rows that would have to change for it to be faithful.
    pub wrong: usize,
    /// Whether nothing shows that it has all its lines, as a square grid's shape does.
    pub is_short: bool,
}

/// How wrong a reading is whose very shape is no square: more than any number of cells.
pub(crate) const MISSHAPEN: usize = 1 << 20;

impl Reading {
    pub fn of(record: Record) -> Self {
        Self { results: vec![Ok(record)], wrong: 0, is_short: false }
    }

    pub fn fault(wrong: usize, error: ReadError) -> Self {
        Self { results: vec![Err(error)], wrong, is_short: false }
    }

    /// A refusal that no other reading can mend.
    pub fn ambiguous(line: usize, why: &str, choices: impl IntoIterator<Item = Choice>) -> Self {
        let error = ReadError::new(ReadErrorKind::Ambiguous, line, why);
        let add = |error: ReadError, (remedy, effect): Choice| error.with_remedy(remedy, effect);
        Self::fault(0, choices.into_iter().fold(error, add))
    }

    /// The readings of several grids, one after another.
    pub fn of_each<T>(
        parts: impl IntoIterator<Item = T>,
        context: &Context,
        read: impl Fn(T, &Context) -> Self,
    ) -> Self {
        let (mut all, mut context) = (Self::default(), context.clone());
        for part in parts {
            let reading = read(part, &context);
            context.follow(&reading);
            all.results.extend(reading.results);
            all.wrong += reading.wrong;
            all.is_short |= reading.is_short;
        }
        all
    }

    pub fn is_faithful(&self) -> bool {
        self.wrong == 0
    }

    /// Whether it is faithful, and has no empty cell.
    pub fn is_full(&self) -> bool {
        let is_full = |record: &Record| !record.grid.square().as_slice().contains(&None);
        self.is_faithful() && self.records().all(is_full)
    }

    /// The number of cells in its last square.
    pub fn size(&self) -> Option<usize> {
        self.records().last().map(|record| record.grid.square().as_slice().len())
    }

    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.results.iter().flatten()
    }

    pub fn map_errors(self, change: impl Fn(ReadError) -> ReadError) -> Self {
        let results = self.results.into_iter().map(|result| result.map_err(&change)).collect();
        Self { results, ..self }
    }

    /// Names another way to read it, in any fault.
    pub fn or_try(self, remedy: Remedy, effect: &str) -> Self {
        self.map_errors(|error| error.with_remedy(remedy.clone(), effect))
    }
}

/// An option, and what it would do.
pub(crate) type Choice = (Remedy, String);

/// Takes candidates from the most to the least preferred, and keeps the first that is faithful or,
/// if none is, the nearest.
#[derive(Default)]
pub(crate) struct Judge {
    nearest: Option<Reading>,
    is_settled: bool,
}

impl Judge {
    /// A candidate that also wins with up to `slips` wrong cells: those are errors to report, and
    /// no reason to read the text otherwise. It is not even read once another has won.
    pub fn consider(&mut self, slips: usize, read: impl FnOnce() -> Option<Reading>) {
        let Some(reading) = (!self.is_settled).then(read).flatten() else { return };
        self.is_settled = reading.wrong <= slips;
        if self.is_settled || self.nearest.as_ref().is_none_or(|it| reading.wrong < it.wrong) {
            self.nearest = Some(reading);
        }
    }

    /// Candidates that no convention ranks. If two are faithful and differ, the text is ambiguous.
    pub fn consider_equals(
        &mut self,
        why: &str,
        candidates: impl IntoIterator<Item = (Choice, Reading)>,
    ) {
        self.consider(1, || {
            let mut all = Vec::from_iter(candidates);
            all.sort_by_key(|(_, reading)| reading.wrong);
            let squares =
                |it: &Reading| Vec::from_iter(it.records().map(|it| it.grid.square().clone()));
            all.dedup_by(|(_, a), (_, b)| !a.is_faithful() || squares(a) == squares(b));
            let Some(line) = all.get(1).and_then(|(_, it)| it.records().next()).map(|it| it.line)
            else {
                return all.into_iter().next().map(|(_, reading)| reading);
            };
            Some(Reading::ambiguous(line, why, all.into_iter().map(|(choice, _)| choice).take(4)))
        });
    }

    pub fn verdict(self) -> Reading {
        self.nearest.unwrap_or_default()
    }
}
