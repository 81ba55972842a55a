//! `.xlsx` and `.ods`: each sheet is turned into text, and read as that.

use std::io::{Cursor, Read};

use calamine::{Data, Range, Reader, open_workbook_auto_from_rs};
use ls_core::MAX_ORDER;

use super::parser::Parser;
use super::source::Lines;
use super::{MAX_SQUARE_BYTES, ReadError, ReadErrorKind, ReadOptions, Record};

type Records = Vec<Result<Record, ReadError>>;

pub(crate) fn read(mut bytes: Vec<u8>, rest: impl Read, options: &ReadOptions) -> Records {
    if let Err(error) = rest.take(MAX_SQUARE_BYTES as u64).read_to_end(&mut bytes) {
        return vec![Err(ReadError::io(&error))];
    }
    if bytes.len() > MAX_SQUARE_BYTES {
        return vec![Err(ReadError::new(
            ReadErrorKind::Limit,
            0,
            "the spreadsheet is above the limit of 64 MiB",
        ))];
    }
    let unreadable = |error: calamine::Error| {
        Err(ReadError::syntax(0, format!("not a readable .xlsx or .ods file: {error}")))
    };
    let mut workbook = match open_workbook_auto_from_rs(Cursor::new(&bytes[..])) {
        Ok(workbook) => workbook,
        Err(error) => return vec![unreadable(error)],
    };
    let mut options = options.clone();
    options.form.take_if(|form| *form == super::Form::Spreadsheet);
    let mut records = Vec::new();
    for name in workbook.sheet_names() {
        let found = workbook
            .worksheet_range(&name)
            .map_or_else(|error| vec![unreadable(error)], |cells| sheet(&cells, &options));
        let in_sheet = |error: ReadError| ReadError {
            message: format!("{} (sheet {name:?})", error.message),
            ..error
        };
        records.extend(found.into_iter().map(|record| record.map_err(in_sheet)));
    }
    records
}

/// A sheet does not show where a grid with empty edges ends. So unless its cells speak for
/// themselves, the grid is taken to start in column A and in the first row after any title.
fn sheet(cells: &Range<Data>, options: &ReadOptions) -> Records {
    let (first_row, first_col) =
        cells.start().map_or((0, 0), |(row, col)| (row as usize, col as usize));
    let filled = cells
        .used_cells()
        .map(|(row, col, data)| (first_row + row, first_col + col, data.to_string()));
    let mut filled: Vec<_> = filled.filter(|(.., text)| !text.trim().is_empty()).collect();
    let mut top = 0;
    while let [(row, _, title), rest @ ..] = &filled[..] {
        let is_word = |text: &str| text.chars().count() > 1 && text.contains(char::is_alphabetic);
        let stands_alone = rest.first().is_none_or(|next| next.0 > *row)
            && !rest.iter().any(|cell| cell.2 == *title);
        let in_body = rest.iter().filter(|cell| is_word(&cell.2)).count();
        let is_prose = title.split_whitespace().skip(1).any(|word| word.len() > 1)
            && !title.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        if !(is_word(title) && stands_alone && (is_prose || 2 * in_body < rest.len())) {
            break;
        }
        top = filled.remove(0).0 + 1;
    }
    let (Some(first), Some(last)) = (filled.first(), filled.last()) else { return Vec::new() };
    let (left, right) =
        filled.iter().fold((usize::MAX, 0), |(l, r), cell| (l.min(cell.1), r.max(cell.1 + 1)));
    if right - left > MAX_ORDER + 1 {
        return vec![Err(ReadError::too_large(
            first.0 + 1,
            format!("a sheet {} columns wide", right - left),
        ))];
    }
    let read = |rows: std::ops::Range<usize>, cols: std::ops::Range<usize>| -> Records {
        let mut text = "\n".repeat(rows.start);
        for row in rows {
            let field = |col| match filled
                .binary_search_by_key(&(row, col), |cell| (cell.0, cell.1))
            {
                Ok(at) if cols.len() == 1 => filled[at].2.clone(),
                Ok(at) => {
                    format!("\"{}\"", filled[at].2.replace('"', "\"\"").replace(['\n', '\r'], " "))
                }
                Err(_) => String::new(),
            };
            text += &(Vec::from_iter(cols.clone().map(field)).join(",") + "\n");
        }
        Parser::new(Lines::new(Vec::new(), text.as_bytes()), options).collect()
    };
    let (height, width) = (last.0 + 1 - first.0, right - left);
    let as_they_are = read(first.0..last.0 + 1, left..right);
    let has_headers = |record: &Record| record.grid.square().order() + 1 == width;
    let are_valid = as_they_are.iter().all(Result::is_ok);
    let is_solid = filled.len() == height * width && filled.len() > 1 && options.symbols.is_none();
    if is_solid
        || are_valid
            && (height >= 2 * width && as_they_are.len() > 1
                || as_they_are.iter().flatten().any(has_headers))
    {
        return as_they_are;
    }
    let least = right.max(last.0 + 1 - top);
    for side in least..=MAX_ORDER.min(least + 2) {
        if let [Ok(record)] = &mut read(top..top + side, 0..side)[..] {
            let note = format!(
                "the grid is taken to be {side} cells square, from A{}; a `.` in each corner would show its edges",
                top + 1
            );
            record.notes.extend(((side, side) != (height, width)).then_some(note));
            return vec![Ok(record.clone())];
        }
    }
    if are_valid || least > MAX_ORDER { as_they_are } else { read(top..top + least, 0..least) }
}
