//! A map of regions: a grid in which the cells of a region have the same name.

use std::collections::HashSet;
use std::io::BufRead;

use ls_core::MAX_ORDER;

use crate::error::{ReadError, counted, ensure};
use crate::options::ReadOptions;
use crate::table::{Row, Setting, Table};
use crate::text::decode::decoded;
use crate::text::fields::{cells, is_rule, split};
use crate::text::lines::Lines;

/// The name in each cell of a map of regions, row by row; `None` is in no region. The rows may be
/// lines, nested lists or parts between slashes, or all cells may stand on one line.
///
/// # Errors
/// If the input cannot be read, or its cells do not make a square.
///
/// ```
/// let map = ls_read::read_region_map(&b"a a\n. b\n"[..])?;
/// assert_eq!(map, [Some("a".into()), Some("a".into()), None, Some("b".into())]);
/// # Ok::<(), ls_read::ReadError>(())
/// ```
pub fn read_region_map(mut input: impl BufRead) -> Result<Vec<Option<String>>, ReadError> {
    let is_sheet = input.fill_buf()?.starts_with(b"PK\x03");
    ensure!(!is_sheet, 0, "regions are read from text: save the sheet as CSV");
    let mut lines = Lines::new(decoded(input), &ReadOptions::default());
    let mut rows = Vec::new();
    while let Some(first) = lines.peek(0) {
        // A list goes on to its bracket, as in indented JSON.
        let mut is_open = false;
        let end = |text: &str| {
            is_open = text.rfind(['[', ']']).map_or(is_open, |at| text[at..].starts_with('['));
            (!is_open).then_some(text.len())
        };
        let passage =
            lines.take_passage(0, "the list that starts here has no end", |it| it, end)?;
        let line = passage.text.replace('\n', " ");
        lines.take();
        let is_list = line.contains(['[', ']']);
        let parts = split(&line, |sign| "/[]".contains(sign));
        let parts =
            parts.filter(|part| !is_list || !part.trim_matches([',', ' ', '\t']).is_empty());
        for part in parts.filter(|part| !part.trim().is_empty() && !is_rule(part)) {
            ensure!(rows.len() < MAX_ORDER, first.number, "there are more than {MAX_ORDER} rows");
            rows.push(cells(first.number, part).0);
        }
    }
    lines.failure.map_or(Ok(()), Err)?;
    if let [only] = &rows[..] {
        let (line, cells) = (only.line, counted(only.len(), "cell"));
        let fault = || ReadError::syntax(line, format!("{cells} do not make a square"));
        rows = Table::of_flat(only, Setting::default()).ok_or_else(fault)?.rows;
    }
    drop_margins(&mut rows);
    let order = rows.len();
    ensure!(order > 0, 0, "there is no grid of regions in it");
    let mut names = Vec::new();
    for row in &rows {
        // Empty fields at the end are a margin, as a trailing comma leaves.
        let fits = row.len() >= order && row.reach() <= order;
        let (cells, rows) = (counted(row.len(), "cell"), counted(order, "row"));
        ensure!(fits, row.line, "a row has {cells}, but the grid of regions has {rows}");
        for cell in &row[..order] {
            let fault = cell.fault();
            ensure!(fault.is_none(), row.line, "a cell holds {}", fault.unwrap_or_default());
            names.push((!cell.is_blank()).then(|| cell.to_string()));
        }
    }
    ensure!(names.iter().any(Option::is_some), 0, "no cell is in a region");
    Ok(names)
}

/// If there are more rows than columns, this drops those of empty fields, and then titles. A title
/// has a name that the rows below it lack, so a surplus row of the map is never taken for one.
fn drop_margins(rows: &mut Vec<Row>) {
    let width = rows.last().map_or(0, |row| row.len());
    if rows.len() > width {
        rows.retain(|row| !row.is_void());
    }
    while rows.len() > width {
        let below = HashSet::<_>::from_iter(rows[1..].iter().flat_map(|row| row.iter()));
        if rows[0].iter().all(|cell| cell.is_blank() || below.contains(cell)) {
            return;
        }
        rows.remove(0);
    }
}
