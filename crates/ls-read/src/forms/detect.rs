//! The form of a file, decided once from its first lines.

use std::collections::HashMap;

use super::decoration::{are_grouped, gutters, heads_slice, peek_row};
use super::markers::Marker;
use super::shape::{Shape, is_unmistakable, may_be_square};
use super::text::Text;
use super::{entries, wanless};
use crate::comments::Origin;
use crate::error::ReadError;
use crate::fields::{Cells, is_rule, number, order_line};
use crate::lines::Line;
use crate::options::Form;
use crate::split::{pairs, squares};
use crate::table::{
    Clashes, MOST_KEPT, Row, Table, cells_of, count_repeated, count_symbols, is_square_number,
};
use crate::token::{Lexer, Token};

/// The most lines that are looked at: enough for the largest grid, with a rule after each row.
const START: usize = 600;
/// The most cells that are kept of them.
const START_CELLS: usize = 1 << 18;

const AS_LINES: &str = "each line is taken for a square (--from grid reads them as rows)";
const AS_ROWS: &str =
    "the lines are taken for the rows of one grid; --from line reads a square from each";

/// Modelling languages, each with the ways in which its lines start.
const MODELS: [(&str, &[&str]); 9] = [
    ("AMPL", &["param "]),
    ("a DIMACS graph", &["p edge", "p col "]),
    ("DIMACS CNF", &["p cnf ", "p wcnf "]),
    ("Mace4", &["interpretation("]),
    ("a MiniZinc model", &["constraint ", "solve satisfy"]),
    ("Essence", &["language ESSENCE", "language Essence", "letting "]),
    ("XCSP", &["<instance"]),
    ("SMT-LIB", &["(declare-", "(set-logic"]),
    ("a linear program", &["Subject To"]),
];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    /// A row on each line.
    Rows,
    /// The same, with the cells in groups.
    GroupedRows,
    /// A square on each line.
    Lines,
    /// An entry on each line.
    Entries,
    Wanless,
    Marked(Marker),
}

pub(crate) fn layout(text: &mut Text) -> Result<Layout, ReadError> {
    // A transcript shows a square twice, as typed and as printed.
    let origins = match is_knitted(text) {
        true => [Origin::Knitted, Origin::Plain, Origin::Typed],
        false => [Origin::Plain, Origin::Knitted, Origin::Typed],
    };
    let found = origins.into_iter().find_map(|origin| Some((origin, opening(text, origin)?)));
    text.lines.keep_only(found.as_ref().map_or(Origin::Typed, |(origin, _)| *origin));
    if let Some((Origin::Knitted, Ok(Layout::Rows))) = found {
        text.found.doubt = Some("only the lines after `#>` or `##` are read, as the output of R");
    }
    let opening = found.map(|(_, opening)| opening);
    Ok(match (text.options.form, opening) {
        _ if text.options.range.is_some() => Layout::Rows,
        (Some(Form::Line), _) => Layout::Lines,
        (Some(Form::Latex), _) => Layout::Marked(Marker::Latex),
        (Some(Form::Dzn), _) => Layout::Marked(Marker::Lists),
        (Some(Form::Wanless), _) => Layout::Wanless,
        (Some(Form::Pls | Form::Rectangles), _) => Layout::Rows,
        (Some(Form::Grid | Form::Lists), Some(Ok(Layout::Marked(Marker::Triples)))) => Layout::Rows,
        (_, Some(Ok(shown @ (Layout::Marked(_) | Layout::GroupedRows)))) => shown,
        (Some(Form::Triples), _) => Layout::Entries,
        (None, Some(opening)) if opening != Ok(Layout::Rows) => opening?,
        _ => unmarked(text),
    })
}

/// Whether the text starts as a knitted document does, with R's code before any row of its own.
fn is_knitted(text: &mut Text) -> bool {
    let is_code =
        |line: &Line| line.contains(" <- ") || line.starts_with("```") && line.contains('r');
    let mut lines = (0..START).map_while(|index| text.lines.peek(index));
    let first = lines.find(|line| {
        is_code(line) || !line.starts_with(char::is_alphabetic) || !line.contains(' ')
    });
    first.as_ref().is_some_and(is_code)
}

/// What the first line of data shows. It gives `Rows` for any plain cells.
fn opening(text: &mut Text, origin: Origin) -> Option<Result<Layout, ReadError>> {
    let mut width_before = None;
    let mut is_in_document = false;
    for index in 0..START {
        let line = peek_row(text, index)?;
        let starts = |starts: &[&str]| starts.iter().any(|&s| line.trim_start().starts_with(s));
        if line.origin != origin && (line.origin, origin) != (Origin::Plain, Origin::Typed)
            || is_rule(&line)
            || heads_slice(&line, index, &mut text.lines)
        {
            continue;
        } else if let Some((name, _)) = MODELS.iter().find(|(_, lines)| starts(lines)) {
            let message = format!(
                "this is {name}, which is not read: copy the grid into a file of its own, one row \
                 a line (--from names the forms that are read)"
            );
            return Some(Err(ReadError::syntax(line.number, message)));
        }
        // Before its tables, a LaTeX document has braces and brackets of every kind.
        is_in_document |= starts(&["\\documentclass", "\\begin{"]);
        // So has a matrix from Wikipedia, which is copied a cell a line and then as LaTeX.
        let is_cell =
            |line: Line| line.trim().chars().count() == 1 && !line.contains(['[', ']', '{']);
        is_in_document |=
            line.trim() == "[" && (1..4).all(|at| text.lines.peek(index + at).is_some_and(is_cell));
        let marker = Marker::of(&line).filter(|&m| m != Marker::Lists || !is_in_document);
        let Cells { tokens, is_compact } = Cells::of(&line, &text.lexer);
        let is_text = |cell: &Token| cell.is_word() || is_compact && cell.is_letter();
        let is_row = !tokens.first().is_some_and(Token::is_language)
            && !tokens.iter().skip(1).any(is_text)
            && !tokens.iter().skip(1).all(Token::is_void);
        if let Some(marker) = marker {
            return Some(Ok(Layout::Marked(marker)));
        } else if are_grouped(text, index) == Some(true) {
            return Some(Ok(Layout::GroupedRows));
        } else if wanless::starts(&mut text.lines, index) {
            return Some(Ok(Layout::Wanless));
        } else if !is_compact && entries::is_header(&tokens) {
            return Some(Ok(Layout::Entries));
        } else if is_row && width_before == Some(tokens.len())
            || is_unmistakable(&line, &text.lexer)
        {
            return Some(Ok(Layout::Rows));
        }
        width_before = is_row.then_some(tokens.len());
    }
    None
}

/// A line that may be a square, or a row of one.
struct Sample {
    row: Row,
    is_compact: bool,
    has_spaces: bool,
    /// Whether it has few enough different symbols to be a square.
    is_data: bool,
    starts_run: bool,
}

impl Sample {
    fn build(&self) -> (usize, bool) {
        (self.row.len(), self.is_compact)
    }
}

/// The runs of samples that follow one another with nothing between them.
fn runs(samples: &[Sample]) -> impl DoubleEndedIterator<Item = &[Sample]> {
    samples.chunk_by(|_, next| !next.starts_run)
}

fn rows_of(samples: &[Sample]) -> Vec<Row> {
    samples.iter().map(|sample| sample.row.clone()).collect()
}

/// Decides between a square on each line, a row on each line, and an entry on each line.
fn unmarked(text: &mut Text) -> Layout {
    let is_free = text.options.form.is_none();
    let mut samples: Vec<Sample> = Vec::new();
    // The lines that have several rows side by side.
    let mut apart = Vec::new();
    let mut declared = None;
    let mut starts_run = true;
    let mut has_lone_cell = false;
    let mut seen = 0;
    for index in 0..START {
        let Some(line) = peek_row(text, index) else { break };
        starts_run |= line.after_blank;
        if starts_run && ends_with_grid(&samples) || apart.len() > 32 || seen > START_CELLS {
            break;
        } else if is_rule(&line) || heads_slice(&line, index, &mut text.lines) {
            continue;
        } else if is_free
            && samples.len() < 2
            && let Some(layout) = by_cells(&line, index, text)
        {
            return layout;
        } else if is_free && samples.len() < 2 && is_unmistakable(&line, &text.lexer) {
            return Layout::Lines;
        } else if !samples.iter().any(|sample| sample.is_data) {
            declared = order_line(&line).or(number(line.trim())).or(declared);
        }
        let Shape::Flat(Cells { tokens, is_compact }) = Shape::of(0, &line, &text.lexer) else {
            apart.push(line);
            continue;
        };
        seen += tokens.len();
        if let [cell] = &tokens[..] {
            has_lone_cell |=
                is_compact && !matches!(cell, Token::Letter(c) if c.is_ascii_punctuation());
            starts_run = true;
            continue;
        }
        samples.push(Sample {
            is_data: may_be_square(&tokens),
            row: Row { line: line.number, cells: tokens },
            is_compact,
            has_spaces: line.trim().contains([' ', '\t']),
            starts_run: std::mem::take(&mut starts_run),
        });
    }
    let data = samples.iter().filter(|sample| sample.is_data).count();
    let lines_up = samples.windows(2).any(|pair| pair[0].build() == pair[1].build());
    let samples_in_all = samples.len();
    let samples = without_prose(samples);
    let first_run = runs(&samples).next().unwrap_or_default();
    let are_lines = if apart.len() > data && apart.len() * 4 > samples_in_all {
        // `12 21` above `21 12` is also one square on the symbols 12 and 21.
        let is_doubtful = apart.len() == 2
            && apart[0].len() == 5
            && !apart[0].contains('/')
            && apart[0].split([' ', ',']).rev().eq(apart[1].split([' ', ',']));
        text.found.doubt = is_doubtful.then_some(AS_LINES).or(text.found.doubt);
        !is_grid_of_numbers(&apart, &text.lexer)
    } else if !is_free {
        false
    } else if has_lone_cell && !lines_up && data == 0 {
        declared.is_none_or(|order| order <= 1)
    } else if first_run.iter().all(|s| !s.is_compact)
        && entries::are_bare(&rows_of(first_run), declared)
    {
        return Layout::Entries;
    } else {
        let (are_lines, is_doubtful) = weigh(&samples, first_run);
        text.found.doubt =
            is_doubtful.then_some(if are_lines { AS_LINES } else { AS_ROWS }).or(text.found.doubt);
        are_lines
    };
    if are_lines { Layout::Lines } else { Layout::Rows }
}

/// The layout, if the cells of a line leave no doubt: they are the names that are given, or
/// belong to several squares.
fn by_cells(line: &Line, index: usize, text: &mut Text) -> Option<Layout> {
    let cells = Cells::of(line, &text.lexer);
    let count = cells.tokens.len();
    if let Some(names) = text.options.names() {
        let is_name = |cell: &Token| cell.is_mark() || text.options.is_name(cell);
        let has_long_names = names.iter().any(|name| name.chars().nth(1).is_some());
        if count > 1 && cells.tokens.iter().all(is_name) {
            if count == names.len().pow(2) && (has_long_names || !line.contains(' ')) {
                return Some(Layout::Lines);
            } else if count == names.len() && has_long_names {
                return Some(Layout::Rows);
            }
        }
    }
    let is_long = |cell: &&Token| {
        cell.is_word() && !cell.is_language()
            || cell.number().is_some_and(|n| (10..100).contains(&n))
    };
    let may_be_pairs = 2 * cells.tokens.iter().filter(is_long).count() >= count;
    let gutters = gutters(line);
    let may_be_grids = gutters > 0 || cells.tokens.iter().any(Token::is_void);
    if !(3..MOST_KEPT).contains(&count) || !(may_be_pairs || may_be_grids) {
        return None;
    }
    let row = |at| {
        let line = peek_row(text, at).filter(|line| at == index || !line.after_blank)?;
        Some(Row::new(0, Cells::of(&line, &text.lexer).tokens))
            .filter(|row| row.len() == count && !row.is_void())
    };
    let table = Table { gutters, ..Table::new(0, (index..index + count).map_while(row).collect()) };
    let is_split = pairs(&table.rows, false).is_some()
        || may_be_grids && !table.rows.iter().all(is_square) && squares(table).len() > 1;
    is_split.then_some(Layout::Rows)
}

/// Whether lines such as `100 200 300`, whose numbers have as many digits as there are numbers,
/// make one full square, and have too many different digits to be a square each.
fn is_grid_of_numbers(lines: &[Line], lexer: &Lexer) -> bool {
    let order = lines.len();
    let rows = Vec::from_iter(lines.iter().map(|line| Row::new(0, Cells::of(line, lexer).tokens)));
    let digits = ('0'..='9').filter(|&digit| lines.iter().any(|line| line.contains(digit)));
    rows.iter().all(|row| row.len() == order && row.iter().all(Token::is_number))
        && count_symbols(cells_of(&rows)) == order
        && digits.count() > order
}

/// Whether the last run is a whole grid. That settles the form, so a pipe need not wait for more.
fn ends_with_grid(samples: &[Sample]) -> bool {
    let run = runs(samples).next_back().unwrap_or_default();
    run.len() > 2 && run.iter().all(|sample| sample.row.len() == run.len() && sample.is_data)
}

/// Keeps the samples that may be squares, and those of the same build that are not plainly prose.
fn without_prose(mut samples: Vec<Sample>) -> Vec<Sample> {
    // For each build that a square has, whether some such square is written in digits.
    let mut in_digits = HashMap::new();
    for sample in samples.iter().filter(|sample| sample.is_data) {
        let is_digits = !sample.row.has(Token::is_text) && sample.row.has(Token::is_number);
        *in_digits.entry(sample.build()).or_insert(false) |= is_digits;
    }
    let mut after_gap = false;
    samples.retain_mut(|sample| {
        let is_data = sample.is_data || sample.row.has(Token::is_mark);
        let is_kept = in_digits.get(&sample.build()).is_some_and(|&digits| is_data || !digits);
        sample.starts_run |= std::mem::replace(&mut after_gap, !is_kept);
        is_kept
    });
    samples
}

/// Whether a line, cut into rows, looks like a partial Latin square.
fn is_square(line: &Row) -> bool {
    let order = line.len().isqrt();
    let has_blanks = line.has(Token::is_blank);
    let symbols = count_symbols(line.iter().filter(|cell| has_blanks || !cell.is_zero()));
    let largest = line.iter().filter_map(Token::number).max().unwrap_or(0);
    let has_room = largest <= order - usize::from(has_blanks && line.has(Token::is_zero));
    let is_full = symbols == order && !has_blanks && !line.has(Token::is_zero);
    symbols <= order
        && (has_room || is_full)
        && Table::from_flat(0, line).is_ok_and(|table| Clashes::of(&table.rows) == Clashes::None)
}

/// Whether each line is a square, not a row; and whether the other reading makes sense too.
fn weigh(samples: &[Sample], run: &[Sample]) -> (bool, bool) {
    let count = |test: &dyn Fn(&Row) -> bool| samples.iter().filter(|s| test(&s.row)).count();
    let is_most = |count: usize| 2 * count > samples.len();
    let widths = samples.iter().map(|sample| sample.row.len());
    let width = widths.max_by_key(|&width| (count(&|row| row.len() == width), width)).unwrap_or(2);
    // A row repeats no symbol, and a square with few gaps repeats several.
    let repeating = count(&|row| count_repeated(row) > 0);
    let is_dense = is_most(count(&|row| count_repeated(row) > 1));
    let is_lone_square = samples.len() == 1 && repeating == 1;
    if !is_square_number(width) || !is_dense && count(&|row| row.has(Token::is_void)) > 0 {
        let has_square = count(&|row| is_square_number(row.len())) > 0;
        return (is_lone_square || is_dense && has_square, false);
    }
    let squares = count(&is_square);
    let are_squares = squares == samples.len();
    // Squares on one line have commas only between long names, and never spaces.
    let has_digits = count(&|row| row.has(|cell| cell.number().is_some_and(|n| n < 10))) > 0;
    let is_spaced = run.iter().all(|sample| sample.has_spaces || !sample.is_compact && has_digits);
    if is_spaced && samples.len() > 1 && !(is_most(repeating) && (are_squares || is_dense)) {
        return (false, false);
    } else if run.len() == width || samples.len() == width {
        let rows = rows_of(if run.len() == width { run } else { samples });
        let is_parted = run.len() != width && run.iter().all(|sample| sample.is_compact);
        // A grid of order 9 or more hardly ever keeps to the few symbols that a line can have.
        let has_few = width > 4 && are_squares && count_symbols(cells_of(&rows)) <= width.isqrt();
        let allowed = if has_few { Clashes::None } else { Clashes::OneSlip };
        let is_no_grid = Clashes::of(&rows) > allowed || is_parted && repeating > 1;
        let are_lines = is_no_grid && (are_squares || is_dense);
        return (are_lines, if are_lines { !is_dense } else { are_squares });
    }
    let is_stream = is_most(repeating) && (is_dense || is_most(squares)) || are_squares;
    let has_slips = is_most(squares) && (width > 4 || run.len() > 2 * width);
    let are_lines = is_stream || has_slips || is_lone_square;
    (are_lines, are_lines && width == 4 && samples.len() > 1 && repeating == 0)
}
