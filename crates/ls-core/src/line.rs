//! The one-line notation behind `Display` and `FromStr`.

use std::fmt::{self, Write};
use std::str::FromStr;

use crate::{LatinSquare, NotLatin, PartialSquare};

const DIGITS: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

fn write_line(
    f: &mut fmt::Formatter<'_>,
    order: usize,
    cells: impl Iterator<Item = Option<u8>>,
) -> fmt::Result {
    let mut line = String::with_capacity(order * order);
    let numbers = order > DIGITS.len();
    for cell in cells {
        if numbers && !line.is_empty() {
            line.push(',');
        }
        match cell {
            None => line.push('.'),
            Some(symbol) if numbers => write!(line, "{symbol}")?,
            Some(symbol) => line.push(DIGITS.as_bytes()[usize::from(symbol)].into()),
        }
    }
    f.pad(&line)
}

impl fmt::Display for PartialSquare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_line(f, self.order(), self.as_slice().iter().copied())
    }
}

impl fmt::Display for LatinSquare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_line(f, self.order(), self.as_slice().iter().copied().map(Some))
    }
}

impl fmt::Debug for PartialSquare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PartialSquare({self})")
    }
}

impl fmt::Debug for LatinSquare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LatinSquare({self})")
    }
}

impl FromStr for PartialSquare {
    type Err = NotLatin;

    fn from_str(line: &str) -> Result<Self, NotLatin> {
        let numbers = line.contains(',');
        let mut index = 0;
        let mut read = |token: &str| {
            index += 1;
            let symbol = if numbers { token.parse().ok() } else { DIGITS.find(token) };
            if symbol.is_none() && token != "." {
                return Err(NotLatin::Token { index: index - 1, text: token.into() });
            }
            Ok(symbol)
        };
        let mut read_row = |row: &str| -> Result<Vec<_>, _> {
            if numbers {
                row.split(',').map(|token| read(token.trim())).collect()
            } else {
                row.split_inclusive(|_| true).map(&mut read).collect()
            }
        };
        let rows =
            line.split('/').map(|row| read_row(row.trim())).collect::<Result<Vec<_>, _>>()?;
        let [cells] = rows.as_slice() else { return Self::from_rows(&rows) };
        let order = cells.len().isqrt();
        if order * order != cells.len() {
            return Err(NotLatin::Shape { order: order + 1, cells: cells.len() });
        }
        Self::from_fn(order, |row, col| cells[row * order + col])
    }
}

impl FromStr for LatinSquare {
    type Err = NotLatin;

    fn from_str(line: &str) -> Result<Self, NotLatin> {
        line.parse::<PartialSquare>()?.to_full()
    }
}
