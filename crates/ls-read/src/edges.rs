//! The edges of a grid that lies among empty fields.

use ls_core::MAX_ORDER;

use crate::error::{ReadError, counted, ensure};
use crate::headings;
use crate::options::ReadOptions;
use crate::range::{CellRange, cell_name};
use crate::table::{Edges, Row, Table, count_symbols};
use crate::token::{Token, count_up};

/// How far beyond its last entries a spreadsheet's symbols alone may stretch the grid. A larger
/// symbol is more likely a slip.
const MOST_STRETCH: usize = 2;

/// A rectangle within a table. It may reach beyond the table's last row and column.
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

    fn cut(self, table: &Table) -> Table {
        let row = |index| {
            let cells = table.rows.get(index).map_or(&[][..], |row: &Row| row);
            let cell = |col| cells.get(col).cloned().unwrap_or(Token::Void);
            Row::new(line_of(table, index), (self.left..self.right()).map(cell))
        };
        let rows = (self.top..self.bottom()).map(row).collect();
        let left = table.left + self.left;
        Table { line: line_of(table, self.top), rows, left, ..table.clone() }
    }

    fn range(self, table: &Table) -> CellRange {
        let [top, bottom] = [self.top, self.bottom() - 1].map(|index| line_of(table, index));
        CellRange { top, bottom, left: table.left + self.left, side: self.width }
    }
}

/// The line of a row, which may lie below the last.
fn line_of(table: &Table, index: usize) -> usize {
    let last = index.min(table.rows.len().saturating_sub(1));
    table.rows.get(last).map_or(table.line, |row| row.line) + index - last
}

pub(crate) fn cut_range(table: &mut Table, range: CellRange) -> Result<(), ReadError> {
    let CellRange { top, side, .. } = range;
    let rows = counted(table.rows.len(), "row");
    ensure!(table.rows.len() <= side, top, "{range} is not square: it has {rows} of {side}");
    *table = Area::square(0, 0, side).cut(table);
    Ok(())
}

/// Cuts off the margins, and any headings.
pub(crate) fn find(table: &mut Table, options: &ReadOptions) -> Result<(), ReadError> {
    let Some(filled) = Area::filled(&table.rows) else { return Ok(()) };
    let solid = table.rows.iter().filter(|row| !row.is_void());
    let width = solid.map(|row| row.len()).min().unwrap_or(0);
    if filled.right() > width {
        // Rows of several lengths are a table with no corner, or else a fault.
        table.rows.retain(|row| !row.is_void() || row.len() >= width);
        return headings::strip(table, options).map(drop);
    }
    if filled.height.max(filled.width) > MAX_ORDER + 1 {
        let corner = filled.range(table);
        let last = cell_name(corner.bottom, table.left + filled.right() - 1);
        let what = format!("a grid from {} to {last}", cell_name(corner.top, corner.left));
        return Err(ReadError::too_large(corner.bottom, what));
    }
    // A separator too many or too few has moved the cells after it.
    if let Some(row) = table.rows.iter().find(|row| !row.is_void() && row.len() > width) {
        let shape = format!("{} fields, and another row has {width}", row.len());
        table
            .note(format!("line {} has {shape}: the empty ones at its end are not read", row.line));
    }
    let mut inner = filled.cut(table);
    let mut below = inner.rows[1..].iter().filter(|row| !row.is_void());
    let is_labelled = below.all(|row| row.indent() == 0) && inner.rows[0].indent() == 1;
    if is_labelled && count_up(inner.rows[0].filled()) && inner.rows.len() > filled.width {
        // Each row of the grid has its label, so an empty one is only a gap.
        inner.rows.retain(|row| !row.is_void());
    }
    if headings::strip(&mut inner, options)? {
        // The headings show the columns, and empty rows that follow make up the square.
        let spare = table.rows.len() - filled.bottom();
        let order = inner.width();
        let is_made_up = inner.rows.len() < order && inner.rows.len() + spare >= order;
        *table = if is_made_up { Area::square(0, 0, order).cut(&inner) } else { inner };
        return Ok(());
    }
    let (chosen, other) = choose(table, filled, width, &inner, options);
    let mut grid = chosen.cut(table);
    if chosen == filled {
        grid = Table { rows: grid.rows, ..inner };
    }
    if let Some(other) = other {
        let [chosen, other] = [chosen, other].map(|area| area.range(table));
        grid.note(format!(
            "empty rows and columns leave the edges open: the grid is taken to be {chosen}, of \
             order {}, but could be {other} (--range {other} reads that)",
            chosen.side
        ));
    }
    *table = grid;
    Ok(())
}

/// The likeliest square around the filled area, and another if there is one that makes sense.
fn choose(
    table: &Table,
    filled: Area,
    width: usize,
    inner: &Table,
    options: &ReadOptions,
) -> (Area, Option<Area>) {
    let height = table.rows.len();
    let is_open = table.edges == Edges::Open;
    let extent = filled.height.max(filled.width);
    let largest = if is_open {
        (extent.max(filled.right()) + MOST_STRETCH).min(MAX_ORDER)
    } else {
        height.max(width)
    };
    let given = options.names().map(<[_]>::len).or(table.declared.map(|declared| declared.order));
    let given = given.filter(|order| (extent..=MAX_ORDER).contains(order));
    let is_solid = !inner.has(Token::is_void);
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
    let is_closed = filled == tight && (is_solid && extent > 1 || inner.has(Token::is_mark));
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
    let spare_row = is_open && outer.top == 1 && outer.width == least && table.rows[0].line == 1;
    let outer = if spare_row && given.is_none() { around(least + 1) } else { outer };
    // A text may have lost its last rows, for being empty.
    let longer = Some(Area::square(0, 0, width))
        .filter(|_| !is_open && height + 1 < width && width <= MAX_ORDER && given.is_none());
    if is_closed {
        let is_whole = outer.top == 0 && outer.left == 0 && outer.width == height;
        let other = (is_whole && outer != tight).then_some(outer).or(longer);
        return (tight, other.filter(|_| is_solid));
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

/// The least order that has room for a table's symbols.
fn order_for_symbols(table: &Table) -> usize {
    match table.cells().filter_map(Token::number).max() {
        Some(largest) => largest.saturating_add(usize::from(table.has(Token::is_zero))),
        None => count_symbols(table.cells()),
    }
}
