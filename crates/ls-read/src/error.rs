//! Why input is refused.

use std::{fmt, io};

/// Unless a condition holds, returns a syntax error at a line, with a formatted message.
macro_rules! ensure {
    ($condition:expr, $line:expr, $($message:tt)+) => {
        if !$condition {
            return Err(ReadError::syntax($line, format!($($message)+)));
        }
    };
}
pub(crate) use ensure;

/// The kind of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The input could not be read.
    Io,
    /// It is in no known form, or its rows do not make a square.
    Syntax,
    /// It is a square array, but its symbols clash or are too many.
    NotLatin,
    /// It is beyond a stated limit.
    Limit,
}

/// Why input was refused. The message counts lines, rows and columns from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    kind: ReadErrorKind,
    line: usize,
    message: String,
}

impl ReadError {
    /// The kind of fault.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The line of the fault, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        (self.line > 0).then_some(self.line)
    }

    fn new(kind: ReadErrorKind, line: usize, message: impl Into<String>) -> Self {
        Self { kind, line, message: message.into() }
    }

    pub(crate) fn syntax(line: usize, message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Syntax, line, message)
    }

    pub(crate) fn limit(line: usize, message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Limit, line, message)
    }

    pub(crate) fn not_latin(line: usize, message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::NotLatin, line, message)
    }

    /// The same fault, with a remark in brackets after it.
    pub(crate) fn with_remark(self, remark: impl fmt::Display) -> Self {
        Self { message: format!("{} ({remark})", self.message), ..self }
    }

    pub(crate) fn too_large(line: usize, what: impl fmt::Display) -> Self {
        Self::limit(line, format!("{what} is above the limit of order {}", ls_core::MAX_ORDER))
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(ReadErrorKind::Io, 0, format!("cannot be read: {error}"))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line().map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

/// A number with its noun, as in "1 row" and "2 rows".
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The start of a text, to show in a message.
pub(crate) fn excerpt(text: &str) -> String {
    format!("{:?}", text.trim().chars().take(40).collect::<String>())
}
