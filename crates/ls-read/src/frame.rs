//! The edges of a grid: which of the cells that a form found are the square's.

use ls_core::MAX_ORDER;

use super::block::{Block, Edges, Row, count_symbols, counted};
use super::range::{CellRange, cell_name};
use super::token::Token;
use super::{Form, ReadError, ReadOptions, headings};

/// How far beyond its last entries a spreadsheet's symbols alone may stretch the grid. A larger
/// symbol is more likely a slip.
const MOST_STRETCH: usize = 2;

/// Cuts a block down to rows of one length, which is the order. There may be fewer rows than that.
pub(crate) fn frame(block: &mut Block, options: &ReadOptions) -> Result<(), ReadError> {
    let has_margins = block.edges == Edges::Open
        || block.edges == Edges::Padded && block.cells().any(Token::is_void);
    if let Some(range) = options.range.filter(|_| block.may_have_headings) {
        cut_range(block, range)?;
    } else if has_margins {
        find_edges(block, options)?;
    } else {
        strip_headings(block, options)?;
    }
    check_shape(block)
}

fn strip_headings(block: &mut Block, options: &ReadOptions) -> Result<bool, ReadError> {
    let is_forbidden = matches!(options.form, Some(Form::Grid | Form::Line | Form::Rectangles));
    if is_forbidden || !block.may_have_headings && options.form != Some(Form::Cayley) {
        return Ok(false);
    }
    headings::strip(block, options)
}

/// A rectangle within a block. It may reach beyond the block's last row and column.
#[derive(Clone, Copy, PartialEq)]
struct Area {
    top: usize,
    left: usize,
    height: usize,
    width: usize,
}

impl Area {
    /// The least area that holds all but empty fields.
    fn filled(rows: &[Row]) -> Option<Self> {
        let top = rows.iter().position(|row| !row.is_void())?;
        let bottom = rows.iter().rposition(|row| !row.is_void())? + 1;
        let left = rows.iter().filter(|row| !row.is_void()).map(Row::indent).min()?;
        let right = rows.iter().map(Row::reach).max()?;
        Some(Self { top, left, height: bottom - top, width: right - left })
    }

    fn square(top: usize, left: usize, side: usize) -> Self {
        Self { top, left, height: side, width: side }
    }

    fn bottom(self) -> usize {
        self.top + self.height
    }

    fn right(self) -> usize {
        self.left + self.width
    }

    fn cut(self, block: &Block) -> Block {
        let mut rows = Vec::new();
        for index in self.top..self.bottom() {
            let cells = block.rows.get(index).map_or(&[][..], |row| &row.cells);
            let cell = |col| cells.get(col).cloned().unwrap_or(Token::Void);
            let cells = (self.left..self.right()).map(cell).collect();
            rows.push(Row { line: line_of(block, index), cells });
        }
        Block {
            line: line_of(block, self.top),
            rows,
            left: block.left + self.left,
            names: block.names.clone(),
            elements: block.elements.clone(),
            notes: block.notes.clone(),
            mate: None,
            ..*block
        }
    }

    fn range(self, block: &Block) -> CellRange {
        CellRange {
            top: line_of(block, self.top),
            bottom: line_of(block, self.bottom() - 1),
            left: block.left + self.left,
            side: self.width,
        }
    }
}

/// The line of a row, which may lie below the last.
fn line_of(block: &Block, index: usize) -> usize {
    match (block.rows.get(index), block.rows.last()) {
        (Some(row), _) => row.line,
        (None, Some(last)) => last.line + index + 1 - block.rows.len(),
        (None, None) => block.line + index,
    }
}

fn cut_range(block: &mut Block, range: CellRange) -> Result<(), ReadError> {
    if block.rows.len() > range.side {
        let shape = format!("{} of {}", counted(block.rows.len(), "row"), range.side);
        return Err(ReadError::syntax(range.top, format!("{range} is not square: it has {shape}")));
    }
    *block = Area::square(0, range.left, range.side).cut(block);
    Ok(())
}

fn find_edges(block: &mut Block, options: &ReadOptions) -> Result<(), ReadError> {
    let Some(filled) = Area::filled(&block.rows) else { return Ok(()) };
    let solid = block.rows.iter().filter(|row| !row.is_void());
    let width = solid.map(|row| row.cells.len()).min().unwrap_or(0);
    if filled.right() > width {
        // Rows of several lengths are a table with no corner, or else a fault.
        block.rows.retain(|row| !row.is_void() || row.cells.len() >= width);
        return strip_headings(block, options).map(drop);
    }
    if filled.height.max(filled.width) > MAX_ORDER + 1 {
        let corner = filled.range(block);
        let last = cell_name(corner.bottom, block.left + filled.right() - 1);
        let what = format!("a grid from {} to {last}", cell_name(corner.top, corner.left));
        return Err(ReadError::too_large(corner.bottom, what));
    }
    let mut inner = filled.cut(block);
    let mut below = inner.rows[1..].iter().filter(|row| !row.is_void());
    let is_labelled = below.all(|row| row.indent() == 0) && inner.rows[0].indent() == 1;
    if is_labelled && headings::count_up(inner.rows[0].filled()) && inner.rows.len() > filled.width
    {
        // Each row of the grid has its label, so an empty one is only a gap.
        inner.rows.retain(|row| !row.is_void());
    }
    if strip_headings(&mut inner, options)? {
        // The headings show the columns, and empty rows that follow make up the square.
        let spare = block.rows.len() - filled.bottom();
        let order = inner.width();
        let is_made_up = inner.rows.len() < order && inner.rows.len() + spare >= order;
        *block = if is_made_up { Area::square(0, 0, order).cut(&inner) } else { inner };
        return Ok(());
    }
    let (chosen, other) = choose(block, filled, width, &inner, options);
    let mut grid = chosen.cut(block);
    if chosen == filled {
        grid.notes = inner.notes;
        grid.hint = inner.hint;
    }
    if let Some(other) = other {
        let chosen = chosen.range(block);
        let other = other.range(block);
        grid.notes.push(format!(
            "empty rows and columns leave the edges open: the grid is taken to be {chosen}, of \
             order {}, but could be {other} (--range {other} reads that)",
            chosen.side
        ));
    }
    *block = grid;
    Ok(())
}

/// The likeliest square around the filled area, and another if there is one that makes sense.
fn choose(
    block: &Block,
    filled: Area,
    width: usize,
    inner: &Block,
    options: &ReadOptions,
) -> (Area, Option<Area>) {
    let height = block.rows.len();
    let is_open = block.edges == Edges::Open;
    let extent = filled.height.max(filled.width);
    let largest = if is_open {
        (extent.max(filled.right()) + MOST_STRETCH).min(MAX_ORDER)
    } else {
        height.max(width)
    };
    let given = options.names().map(<[_]>::len).or(block.declared.map(|declared| declared.order));
    let given = given.filter(|order| (extent..=MAX_ORDER).contains(order));
    let is_solid = !inner.cells().any(Token::is_void);
    let has_margin = filled.top > 0 || filled.left > 0 || !is_open;
    let wanted = order_for_symbols(inner);
    // A full square may be on any numbers, and a single large one in it is a slip.
    let large = inner.cells().filter(|cell| cell.number().is_some_and(|number| number > extent));
    let needs_room = large.count() > 1 && count_symbols(inner.cells()) > extent;
    let is_stretched =
        wanted > extent && wanted <= largest && (has_margin || !is_solid || needs_room);
    let least = given.unwrap_or(if is_stretched { wanted } else { extent });
    if !is_open && least > width {
        return (Area { left: 0, width, ..filled }, None);
    }
    let tight = Area::square(filled.top, filled.left, least);
    let is_closed =
        filled == tight && (is_solid && extent > 1 || inner.cells().any(Token::is_mark));
    // Large critical sets have an empty first row and column, so those before are used first.
    let around = |side: usize| {
        let top = filled.bottom().saturating_sub(side);
        Area::square(top, filled.right().saturating_sub(side), side)
    };
    let outer = match given {
        Some(order) => around(order),
        None if is_open && filled.left > 1 => tight,
        None if is_open => around(least.max(filled.right())),
        None => around(least.max(height.min(width))),
    };
    let spare_row = is_open && outer.top == 1 && outer.width == least && block.rows[0].line == 1;
    let outer = if spare_row && given.is_none() { around(least + 1) } else { outer };
    // A text may have lost its last rows, for being empty.
    let longer = Some(Area::square(0, 0, width))
        .filter(|_| !is_open && height + 1 < width && width <= MAX_ORDER && given.is_none());
    if is_closed {
        let is_whole = outer.top == 0 && outer.left == 0 && outer.width == height;
        return (
            tight,
            (is_whole && outer != tight).then_some(outer).or(longer).filter(|_| is_solid),
        );
    }
    let is_other = |area: &Area| {
        let is_inside = is_open || area.bottom() <= height && area.right() <= width;
        let holds_all = area.top <= filled.top && area.left <= filled.left;
        let is_allowed = given.is_none_or(|order| order == area.width) && area.width <= MAX_ORDER;
        *area != outer && is_inside && holds_all && is_allowed
    };
    let others = [
        tight,
        around(least),
        Area::square(outer.top, outer.left, outer.width + 1),
        Area { top: outer.top + 1, ..outer },
        Area { left: outer.left + 1, ..outer },
    ];
    let other = others.into_iter().find(is_other).or(longer.filter(|&longer| longer != outer));
    // Rows that the text lacks stay missing, so that the grid is noted as a rectangle.
    let rows = if is_open { outer.height } else { outer.height.min(height - outer.top) };
    (Area { height: rows, ..outer }, other)
}

/// The least order that has room for a block's symbols.
fn order_for_symbols(block: &Block) -> usize {
    let numbers = block.cells().filter_map(Token::number);
    let from_zero = usize::from(numbers.clone().any(|number| number == 0));
    match numbers.max() {
        Some(largest) => largest.saturating_add(from_zero),
        None => count_symbols(block.cells()),
    }
}

fn check_shape(block: &mut Block) -> Result<(), ReadError> {
    let height = block.rows.len();
    let widest = block.width();
    if height.max(widest) > MAX_ORDER && !(widest < 16 && height > widest) {
        let what = format!("a grid of more than {MAX_ORDER} rows or columns");
        return Err(ReadError::too_large(block.line, what));
    }
    for (r, row) in block.rows.iter().enumerate() {
        for (c, cell) in row.cells.iter().enumerate() {
            if let Token::Fault(what) = cell {
                let message = format!("{} holds {what}", block.place(r, c));
                return Err(ReadError::syntax(row.line, message));
            }
        }
    }
    if widest == 0 {
        return Err(ReadError::syntax(block.line, "there are no cells"));
    }
    if block.rows.iter().any(|row| row.cells.len() != widest) {
        return Err(ragged(&block.rows));
    }
    let shape = || format!("{} of {}", counted(height, "row"), counted(widest, "cell"));
    if let Some(declared) = block.declared {
        if declared.order != widest || declared.order != height {
            let message = format!("the order is given as {}, but the grid has ", declared.order);
            let found = if height == widest { format!("order {widest}") } else { shape() };
            return Err(ReadError::syntax(declared.line, message + &found));
        }
        block.line = declared.line;
    }
    // One row with gaps is more likely a square on one line that has lost a cell.
    let is_lone = height == 1 && (widest == 2 || widest > 2 && block.cells().any(Token::is_blank));
    if height > widest || is_lone {
        return Err(ReadError::syntax(block.line, format!("not a square: {}", shape())));
    }
    if height < widest {
        block.notes.push(format!(
            "the grid, of {}, is taken for a Latin rectangle: the first rows of a square of \
             order {widest}",
            shape()
        ));
    }
    Ok(())
}

/// Names the first row that has not the usual length.
fn ragged(rows: &[Row]) -> ReadError {
    let lengths = || rows.iter().map(|row| row.cells.len());
    let support = |&length: &usize| {
        (lengths().filter(|&other| other == length).count(), length == rows.len())
    };
    let usual = lengths().take(2 * MAX_ORDER).max_by_key(support).unwrap_or(0);
    let index = lengths().position(|length| length != usual).unwrap_or(0);
    let length = rows[index].cells.len();
    let fault = if length < usual { "short" } else { "long" };
    let cells = counted(length, "cell");
    let message = format!("row {} is too {fault}: it has {cells}, not {usual}", index + 1);
    ReadError::syntax(rows[index].line, message)
}
