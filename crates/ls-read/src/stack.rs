//! Several grids, one below the other, with no blank line between them.

use super::block::{Block, Edges, Row, beyond_one_slip};
use super::headings::count_up;
use super::prose::Run;
use super::token::Token;

/// The grids of a run, as blocks with these edges.
pub(crate) fn blocks(run: Run, edges: Edges) -> Vec<Block> {
    let mut declared = run.declared;
    let mut blocks = Vec::new();
    for rows in split(without_size(run.rows, edges), edges) {
        let block = Block::new(rows[0].line, rows);
        blocks.push(Block { edges, may_have_headings: true, declared: declared.take(), ..block });
    }
    blocks
}

/// Drops a first row that only gives the size of the grid, as `4` or `4 4` does.
fn without_size(mut rows: Vec<Row>, edges: Edges) -> Vec<Row> {
    if let [first, rest @ ..] = &rows[..]
        && let Some(width) = rest.first().map(|row| row.cells.len())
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
    let reach = solid().map(Row::reach).max().unwrap_or(0);
    let extent = reach - solid().map(Row::indent).min().unwrap_or(0);
    let width = match edges {
        Edges::Open => reach,
        _ => solid().chain(&rows).next().map_or(0, |row| row.cells.len()),
    };
    if rows.is_empty() {
        return Vec::new();
    }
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
    let is_tall = height >= 2 * extent && beyond_one_slip(&rows, false);
    if edges == Edges::Open && !is_tall || rows.len() < 2 * width || width < 2 {
        return vec![rows];
    }
    let period = period(&rows, width);
    let is_even = rows.len().is_multiple_of(period)
        || period > width && (rows.len() + 1).is_multiple_of(period);
    // In a long list, a grid that lacks a row is better named by the clash that follows.
    if !is_even && rows.len() < 3 * width {
        return vec![rows];
    }
    rows.chunks(period).map(|chunk| chunk[..chunk.len().min(width)].to_vec()).collect()
}

/// The number of rows from one grid to the next: one more if an empty row parts them.
pub(crate) fn period(rows: &[Row], width: usize) -> usize {
    let is_parted =
        rows.len() > width && rows.iter().skip(width).step_by(width + 1).all(Row::is_void);
    width + usize::from(is_parted)
}

/// Whether rows make a square by themselves: a full one, or one whose edges are marked.
fn is_whole(rows: &[Row]) -> bool {
    let left = rows.iter().map(Row::indent).min().unwrap_or(0);
    let width = rows.iter().map(Row::reach).max().unwrap_or(0) - left;
    let is_full = |row: &Row| row.filled().count() == width;
    let has_headings = rows[0].indent() > left && count_up(rows[0].filled());
    let is_marked = rows.iter().flat_map(|row| &row.cells).any(Token::is_mark);
    rows.len() == width && width > 1 && (rows.iter().all(is_full) || is_marked || has_headings)
}
