//! Several grids, one below the other, with no blank line between them.

use crate::table::{Edges, Row, Table, cells_of, extent_of, has_many_clashes};
use crate::token::{Token, count_up};

/// The grids of some rows, as tables with these edges.
pub(crate) fn tables(rows: Vec<Row>, edges: Edges) -> impl Iterator<Item = Table> {
    let grids = split(without_size(rows, edges), edges).into_iter();
    grids.map(move |rows| Table {
        edges,
        may_have_headings: true,
        ..Table::new(rows[0].line, rows)
    })
}

/// Drops a first row that only gives the size of the grid, as `4` or `4 4` does.
fn without_size(mut rows: Vec<Row>, edges: Edges) -> Vec<Row> {
    if let [first, rest @ ..] = &rows[..]
        && let Some(width) = rest.first().map(|row| row.len())
        && width > 2
        && edges != Edges::Open
        && !rest[width.min(rest.len()) - 1].is_void()
        && first.indent() == 0
        && rest.len() == width
        && (1..=2).contains(&first.reach())
        && first.filled().all(|cell| cell.number() == Some(width))
    {
        rows.remove(0);
    }
    rows
}

fn split(mut rows: Vec<Row>, edges: Edges) -> Vec<Vec<Row>> {
    let solid = || rows.iter().filter(|row| !row.is_void());
    let extent = extent_of(&rows);
    let width = match edges {
        Edges::Open => rows.iter().map(Row::reach).max().unwrap_or(0),
        _ => solid().take(2).map(|row| row.len()).max().unwrap_or(rows[0].len()),
    };
    if rows.len() <= width && edges != Edges::Open {
        return vec![rows];
    }
    let groups: Vec<_> = rows.split(Row::is_void).filter(|group| !group.is_empty()).collect();
    let is_full = |row: &Row| row.filled().count() == extent;
    if groups.len() > 1 && solid().count() == extent && solid().all(is_full) {
        rows.retain(|row| !row.is_void());
        return vec![rows];
    }
    if groups.len() > 1 && groups.iter().all(|group| is_whole(group)) {
        return groups.into_iter().map(<[Row]>::to_vec).collect();
    }
    let height = rows.iter().rposition(|row| !row.is_void()).map_or(rows.len(), |at| at + 1);
    let top = rows.iter().take_while(|row| row.is_void()).count();
    if top < height && height - top <= width {
        return vec![rows];
    }
    let is_tall = height >= 2 * extent && has_many_clashes(&rows);
    if edges == Edges::Open && !is_tall || rows.len() < 2 * width || width < 2 {
        return vec![rows];
    }
    // The rows from one grid to the next: one more if an empty row parts them.
    let period = width + usize::from(rows.iter().skip(width).step_by(width + 1).all(Row::is_void));
    let is_even = rows.len().is_multiple_of(period)
        || period > width && (rows.len() + 1).is_multiple_of(period);
    // In a long list, a grid that lacks a row is better named by the clash that follows.
    if !is_even && rows.len() < 3 * width {
        return vec![rows];
    }
    rows.chunks(period).map(|chunk| chunk[..chunk.len().min(width)].to_vec()).collect()
}

/// Whether rows make a square by themselves: a full one, or one whose edges are marked.
pub(crate) fn is_whole(rows: &[Row]) -> bool {
    let left = rows.iter().map(Row::indent).min().unwrap_or(0);
    let width = rows.iter().map(Row::reach).max().unwrap_or(0) - left;
    let is_full = |row: &Row| row.filled().count() == width;
    let has_headings =
        rows.first().is_some_and(|top| top.indent() > left && count_up(top.filled()));
    let is_marked = cells_of(rows).any(Token::is_mark);
    rows.len() == width && width > 1 && (rows.iter().all(is_full) || is_marked || has_headings)
}
