//! The prints of R, MATLAB and pandas, which wrap a wide matrix into chunks of its columns.

use crate::error::{ReadError, ensure};
use crate::judge::layouts;
use crate::plain::Vocabulary;
use crate::scanner::Scanner;
use crate::table::{MOST_KEPT, Row, Setting, Table};
use crate::text::fields::{number, split, unquote};
use crate::text::lines::Line;
use crate::text::skip::Skip;
use crate::token::{Token, count_up, counter};

pub(super) fn starts(text: &str) -> bool {
    first_column(text).is_some() || is_wrapped_frame(text) || label_of_r(text).is_some()
}

/// The first column, from 1, under a line such as `[,14] [,15]` or `Columns 14 through 15`.
fn first_column(text: &str) -> Option<usize> {
    let header = regex!(r"^\s*(?:\[,(\d+)\]|Columns (\d+) (?:through|and) |Column (\d+):?\s*$)");
    let found = header.captures(text)?;
    let first = number(found.iter().skip(1).flatten().next()?.as_str())?;
    (first > 1 || found.get(3).is_none()).then_some(first)
}

/// The number in a label such as `[1,]`.
fn label_of_r(text: &str) -> Option<usize> {
    number(&regex!(r"^\s*\[(\d+),\]").captures(text)?[1])
}

/// Whether a line heads a chunk of a data frame that pandas goes on with below.
fn is_wrapped_frame(text: &str) -> bool {
    text.trim_end().strip_suffix(" \\").is_some_and(|labels| count_up(&words(labels)))
}

fn words(text: &str) -> Vec<Token> {
    let token = |word: &str| match word {
        "NA" | "<NA>" | "NaN" => Token::Null,
        _ => Token::of(&unquote(word)),
    };
    let words = split(text, char::is_whitespace).filter(|word| !word.is_empty());
    words.take(MOST_KEPT).map(token).collect()
}

pub(super) fn read(first: &Line, scanner: &mut Scanner) -> Result<(), ReadError> {
    let is_frame = is_wrapped_frame(first);
    let has_labels = is_frame || first.trim_start().starts_with('[');
    let mut rows: Vec<Row> = Vec::new();
    let mut header = first.clone();
    loop {
        let width = rows.first().map_or(0, |row| row.len());
        if label_of_r(&header).is_none() {
            scanner.lines.skip(Skip::Header);
        }
        let mut chunk = Vec::new();
        let is_row = |line: &Line, chunk: &[Row]| {
            let cells = words(line);
            let is_like =
                chunk.first().is_some_and(|it| it.len() + usize::from(has_labels) == cells.len());
            let names = cells.iter().filter(|cell| !cell.is_plain()).count();
            let goes_on = label_of_r(line).is_some()
                || names == 0
                || is_like && (names == 1 && cells.len() > 2 || chunk.len() < rows.len());
            chunk.is_empty()
                || label_of_r(line) == Some(chunk.len() + 1)
                || goes_on && !line.after_blank && first_column(line).is_none()
        };
        while let Some(line) =
            scanner.lines.take_if(|it| is_row(it, &chunk) && chunk.len() < MOST_KEPT)
        {
            let cells = words(&line).into_iter().skip(has_labels.into());
            chunk.push(Row::new(line.number, cells));
            ensure!(!chunk[chunk.len() - 1].is_empty(), line.number, "this row has no cells");
        }
        let is_next = first_column(&header).is_none_or(|column| column == width + 1);
        ensure!(is_next, header.number, "these columns do not follow on from {width}");
        let fits = !chunk.is_empty() && (rows.is_empty() || rows.len() == chunk.len());
        ensure!(fits, header.number, "these columns have {} rows, not {}", chunk.len(), rows.len());
        match rows.is_empty() {
            true => rows = chunk,
            false => {
                rows.iter_mut().zip(chunk).for_each(|(row, more)| row.cells.extend(more.cells))
            }
        }
        let goes_on = |next: &Line| match is_frame {
            true => {
                header.trim_end().ends_with('\\') && words(next).first().and_then(counter).is_some()
            }
            false => first_column(next).is_some_and(|column| column > 1),
        };
        match scanner.lines.peek(0).filter(|next| goes_on(next) && rows[0].len() < MOST_KEPT) {
            Some(next) => header = next,
            None => break,
        }
    }
    let setting = Setting { is_bare: true, ..Setting::default() };
    let vocabulary = Vocabulary::of(rows.iter().map(|row| &**row));
    let reading = layouts::read(&Table::new(rows, setting), &scanner.context);
    if reading.is_short {
        vocabulary.check_above(&[], scanner)?;
        vocabulary.check_below(scanner)?;
    }
    scanner.emit(reading);
    Ok(())
}
