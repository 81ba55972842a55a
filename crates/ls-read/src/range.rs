//! Places in a spreadsheet, as its users name them.

use std::fmt;
use std::str::FromStr;

use ls_core::MAX_ORDER;

/// A square range of cells, written as in a spreadsheet. In text, a row is a line and a column is
/// a field.
///
/// ```
/// let range: ls_read::CellRange = "b2:e5".parse()?;
/// assert_eq!(range.to_string(), "B2:E5");
/// # Ok::<(), ls_read::BadRange>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellRange {
    /// The first line, from 1.
    pub(crate) top: usize,
    /// The last line. Ruled lines may make the range taller than it is wide.
    pub(crate) bottom: usize,
    /// The first column, from 0.
    pub(crate) left: usize,
    pub(crate) side: usize,
}

/// A text that does not name a [`CellRange`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected the corners of a square of order 1 to {MAX_ORDER}, such as B2:E5")]
#[non_exhaustive]
pub struct BadRange;

impl FromStr for CellRange {
    type Err = BadRange;

    fn from_str(text: &str) -> Result<Self, BadRange> {
        let (first, last) = text.split_once(':').ok_or(BadRange)?;
        let (top, left) = place(first).ok_or(BadRange)?;
        let (bottom, right) = place(last).ok_or(BadRange)?;
        let side = (right + 1).saturating_sub(left);
        let height = (bottom + 1).saturating_sub(top);
        if !(1..=MAX_ORDER).contains(&side) || !(side..=4 * MAX_ORDER).contains(&height) {
            return Err(BadRange);
        }
        Ok(Self { top, bottom, left, side })
    }
}

impl fmt::Display for CellRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = cell_name(self.bottom, self.left + self.side - 1);
        write!(f, "{}:{last}", cell_name(self.top, self.left))
    }
}

/// The line from 1, and the column from 0, of a name such as `B2`.
fn place(name: &str) -> Option<(usize, usize)> {
    let name = name.trim().to_ascii_uppercase();
    let parts = regex!(r"^([A-Z]{1,3})(\d+)$").captures(&name)?;
    let column = parts[1].bytes().fold(0, |column, c| column * 26 + usize::from(c - b'A') + 1);
    let line: u32 = parts[2].parse().ok().filter(|&line| line > 0)?;
    Some((line as usize, column - 1))
}

/// The name of the cell in a line from 1 and a column from 0.
pub(crate) fn cell_name(line: usize, column: usize) -> String {
    let mut name = line.to_string();
    let mut rest = column + 1;
    while rest > 0 {
        name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    name
}
