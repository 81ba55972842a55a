//! The account of the lines that gave no cells.

use std::collections::BTreeMap;

/// Why a line of text gave no cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Skip {
    /// It holds nothing, or only separators.
    Blank,
    /// It is a comment.
    Comment,
    /// It is a title, a note or other text.
    Prose,
    /// It is a ruled line.
    Rule,
    /// It gives the order of a square, or heads its columns.
    Header,
    /// It says `impossible` or `gave up`, where a search had no square to print.
    Unanswered,
    /// It lies outside the range that was asked for.
    OutsideRange,
}

/// The lines that say `impossible` or `gave up` where a search had no square to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unanswered {
    /// How many there are.
    pub count: usize,
    /// The line of the first, from 1.
    pub first_line: usize,
}

/// For each reason, the number of lines and the first of them.
#[derive(Default)]
pub(crate) struct Account(BTreeMap<Skip, (usize, usize)>);

impl Account {
    pub fn add(&mut self, line: usize, reason: Skip) {
        self.0.entry(reason).or_insert((0, line)).0 += 1;
    }

    pub fn counts(&self) -> Vec<(Skip, usize)> {
        self.0.iter().map(|(&reason, &(count, _))| (reason, count)).collect()
    }

    pub fn unanswered(&self) -> Option<Unanswered> {
        self.0.get(&Skip::Unanswered).map(|&(count, first_line)| Unanswered { count, first_line })
    }
}
