//! `.xlsx` and `.ods`. The cells that hold anything are taken one by one, so that what a file costs
//! does not depend on how far apart they lie.

mod ods;
mod workbook;
mod xlsx;

use std::io::{self, Cursor, Read};

use calamine::{Reader, Xlsx, XlsxError};
use zip::ZipArchive;

use self::workbook::{Sheet, unreadable};
use crate::error::{ReadError, ensure};
use crate::range::cell_name;
use crate::text::decode::MAX_SQUARE_BYTES;

/// The most cells that a sheet's rows may span.
const MOST_SPANNED: usize = 1 << 22;

/// The visible sheets.
pub(crate) fn open(input: impl Read) -> Result<Vec<Sheet>, ReadError> {
    let too_large =
        || ReadError::limit(0, "the spreadsheet is above the limit of 64 MiB, unpacked");
    let mut room = MAX_SQUARE_BYTES as u64;
    let mut bytes = Vec::new();
    input.take(room + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SQUARE_BYTES {
        return Err(too_large());
    }
    // A workbook with a password is no archive, and is packed as the old files were.
    if !bytes.starts_with(b"PK") {
        let is_locked = matches!(Xlsx::new(Cursor::new(&bytes[..])), Err(XlsxError::Password));
        ensure!(!is_locked, 0, "this workbook has a password: save a copy without one");
        return Err(ReadError::syntax(0, "this is an old .xls file: save it as .xlsx or CSV"));
    }
    // The sizes that an archive states may be false, so each part is unpacked and measured.
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).map_err(unreadable)?;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    let mut part = |name: &str| {
        let mut text = String::new();
        archive.by_name(name).ok()?.read_to_string(&mut text).ok().map(|_| text)
    };
    let is_locked = part("META-INF/manifest.xml").is_some_and(|it| it.contains("encryption-data"));
    ensure!(!is_locked, 0, "this workbook has a password: save a copy without one");
    match part("content.xml") {
        Some(content) => ods::read(&content),
        None => {
            let is_stale = regex!(r#"fullCalcOnLoad=["'](1|true)"#);
            xlsx::read(&bytes, part("xl/workbook.xml").is_some_and(|it| is_stale.is_match(&it)))
        }
    }
}

/// A sheet as text, so that it is read as its own CSV file would be. Text that was pasted into one
/// column is given as it stands.
pub(crate) fn as_csv(Sheet { cells, .. }: &Sheet) -> Result<Vec<u8>, ReadError> {
    let height = cells.keys().next_back().map_or(0, |&(line, _)| line);
    let last = cells.keys().map(|&(_, column)| column).max().unwrap_or(0);
    let width = last.max(1) + 1;
    if height.saturating_mul(width) > MOST_SPANNED {
        let corner = cell_name(height, width - 1);
        let message =
            format!("a sheet that reaches {corner} is above the limit of {MOST_SPANNED} cells");
        return Err(ReadError::limit(height, message));
    }
    let cell = |line, column| cells.get(&(line, column)).map_or("", String::as_str);
    if cells.keys().all(|&(_, column)| column == last)
        && (cells.len() == 1 || cells.values().any(|text| text.len() > 2))
    {
        return Ok(String::from_iter((1..=height).flat_map(|line| [cell(line, last), "\n"])).into());
    }
    let mut csv = csv::Writer::from_writer(Vec::new());
    for line in 1..=height {
        csv.write_record((0..width).map(|column| cell(line, column))).map_err(unreadable)?;
    }
    csv.into_inner().map_err(unreadable)
}
