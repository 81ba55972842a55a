//! The form of a file, decided once from its first lines.

use std::collections::HashMap;

use super::block::{Block, Row, beyond_one_slip, count_repeated, count_symbols};
use super::fields::{Cells, is_remark, is_rule, number, order_line, unbracketed};
use super::forms::line::{self, Shape};
use super::forms::{
    FormReader, Refusal, Text, chunks, html, latex, lists, rows, table, triples, wanless,
};
use super::numbering::Numbering;
use super::token::{Lexer, Token};
use super::{Form, ReadError, ReadOptions};

/// The most lines that are looked at: enough for the largest grid, with a rule after each row.
const START: usize = 600;
/// The most cells that are kept of them.
const START_CELLS: usize = 1 << 18;

/// How lines of modelling languages start, with the language.
const MODELS: [(&str, &str); 15] = [
    ("param ", "AMPL"),
    ("p edge", "a DIMACS graph"),
    ("p col ", "a DIMACS graph"),
    ("p cnf ", "DIMACS CNF"),
    ("p wcnf ", "DIMACS CNF"),
    ("interpretation(", "Mace4"),
    ("constraint ", "a MiniZinc model"),
    ("solve satisfy", "a MiniZinc model"),
    ("language ESSENCE", "Essence"),
    ("language Essence", "Essence"),
    ("letting ", "Essence"),
    ("<instance", "XCSP"),
    ("(declare-", "SMT-LIB"),
    ("(set-logic", "SMT-LIB"),
    ("Subject To", "a linear program"),
];

/// A form that one line is enough to show.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Marked {
    Latex,
    Html,
    Triples,
    Lists,
    Chunks,
}

impl Marked {
    pub fn of(text: &str) -> Option<Self> {
        if !text.contains(['\\', '<', '(', '[', '{', 'C']) {
            None
        } else if latex::starts(text) {
            Some(Self::Latex)
        } else if html::starts(text) {
            Some(Self::Html)
        } else if chunks::starts(text) {
            Some(Self::Chunks)
        } else if triples::starts(text) {
            Some(Self::Triples)
        } else {
            lists::starts(text).then_some(Self::Lists)
        }
    }

    fn reader(self) -> Box<dyn FormReader> {
        match self {
            Self::Latex => Box::new(latex::Latex),
            Self::Html => Box::new(html::Html),
            Self::Triples => Box::new(triples::Triples::default()),
            Self::Lists => Box::new(lists::Lists::default()),
            Self::Chunks => Box::new(chunks::Chunks),
        }
    }
}

/// What the first line of data shows.
enum Opening {
    Marked(Marked),
    Wanless,
    Table,
    Plain,
    Model(ReadError),
}

pub(crate) fn form_of(text: &mut Text) -> Box<dyn FormReader> {
    // A transcript shows a square twice, as typed and as printed.
    let printed = opening(text, false);
    let opening = match printed {
        Some(opening) => {
            text.lines.drop_typed();
            Some(opening)
        }
        None => opening(text, true),
    };
    match (text.options.form, opening) {
        _ if text.options.range.is_some() => Box::new(rows::Rows::default()),
        (Some(Form::Line), _) => Box::new(line::OneLine::default()),
        (Some(Form::Latex), _) => Marked::Latex.reader(),
        (Some(Form::Dzn), _) => Marked::Lists.reader(),
        (Some(Form::Wanless), _) => Box::new(wanless::Wanless::default()),
        (Some(Form::Pls | Form::Rectangles), _) => Box::new(rows::Rows::default()),
        (Some(Form::Grid | Form::Lists), Some(Opening::Marked(Marked::Triples))) => {
            Box::new(rows::Rows::default())
        }
        (_, Some(Opening::Marked(marked))) => marked.reader(),
        (Some(Form::Triples), _) | (None, Some(Opening::Table)) => {
            Box::new(table::Table::default())
        }
        (None, Some(Opening::Wanless)) => Box::new(wanless::Wanless::default()),
        (None, Some(Opening::Model(error))) => Box::new(Refusal(Some(error))),
        _ => plain(text),
    }
}

fn opening(text: &mut Text, with_typed: bool) -> Option<Opening> {
    let mut before = None;
    let mut is_in_document = false;
    for index in 0..START {
        let line = text.lines.peek(index)?.clone();
        let content = line.text.trim();
        if line.is_typed && !with_typed || is_remark(content) {
            continue;
        }
        if let Some((_, name)) = MODELS.iter().find(|(start, _)| content.starts_with(start)) {
            let message = format!(
                "this is {name}, which is not read: copy the grid into a file of its own, one row \
                 a line (--from names the forms that are read)"
            );
            return Some(Opening::Model(ReadError::syntax(line.number, message)));
        }
        // Before its tables, a LaTeX document has braces and brackets of every kind.
        is_in_document |= content.starts_with("\\documentclass") || content.starts_with("\\begin{");
        match Marked::of(content) {
            Some(Marked::Lists) if is_in_document => {}
            Some(marked) => return Some(Opening::Marked(marked)),
            None => {}
        }
        if wanless::starts(&mut text.lines, index) {
            return Some(Opening::Wanless);
        }
        let cells = Cells::of(unbracketed(content).unwrap_or(&line.text), &text.lexer);
        if !cells.is_compact && table::is_header(&cells.tokens) {
            return Some(Opening::Table);
        }
        if is_rule(content) {
            continue;
        }
        let is_text = |cell: &Token| cell.is_word() || cells.is_compact && cell.is_letter();
        let width = cells.tokens.len();
        let is_row = !cells.tokens.first().is_some_and(Token::is_language)
            && !cells.tokens.iter().skip(1).any(is_text)
            && !cells.tokens.iter().skip(1).all(Token::is_void);
        if is_row && before == Some(width) || line::is_unmistakable(content, &text.lexer) {
            return Some(Opening::Plain);
        }
        before = is_row.then_some(width);
    }
    None
}

/// A line that may be a square, or a row of one.
struct Sample {
    row: Row,
    is_compact: bool,
    has_spaces: bool,
    /// Whether it has few enough different symbols to be a square.
    may_be_square: bool,
    starts_run: bool,
}

impl Sample {
    fn build(&self) -> (usize, bool) {
        (self.row.cells.len(), self.is_compact)
    }
}

/// Decides between a square on each line, a row on each line, and an entry on each line.
fn plain(text: &mut Text) -> Box<dyn FormReader> {
    let as_rows = || Box::new(rows::Rows::default());
    let as_lines = |note| Box::new(line::OneLine::with_note(note));
    let mut samples: Vec<Sample> = Vec::new();
    let mut declared = None;
    let mut starts_run = true;
    let mut apart = Vec::new();
    let mut has_lone_cell = false;
    let mut seen = 0;
    for index in 0..START {
        let Some(line) = text.lines.peek(index) else { break };
        starts_run |= line.after_blank;
        if starts_run && ends_with_grid(&samples) || apart.len() > 32 || seen > START_CELLS {
            break;
        }
        if is_rule(&line.text) || is_remark(&line.text) {
            continue;
        }
        if !samples.iter().any(|sample| sample.may_be_square) {
            declared = order_line(&line.text).or(number(line.text.trim())).or(declared);
        }
        let is_free = text.options.form.is_none();
        if is_free && samples.len() < 2 && line::is_unmistakable(&line.text, &text.lexer) {
            return as_lines(None);
        }
        let cells = match Shape::of(line.number, &line.text, &text.lexer) {
            Shape::Apart(_) => {
                apart.push(line.text.clone());
                continue;
            }
            Shape::Flat(cells) => cells,
        };
        seen += cells.tokens.len();
        let may_be_square = line::may_be_square(&cells.tokens);
        if cells.tokens.len() == 1 {
            let is_sign = matches!(cells.tokens[0], Token::Letter(c) if c.is_ascii_punctuation());
            has_lone_cell |= cells.is_compact && !is_sign;
            starts_run = true;
            continue;
        }
        samples.push(Sample {
            row: Row { line: line.number, cells: cells.tokens },
            is_compact: cells.is_compact,
            has_spaces: line.text.trim().contains([' ', '\t']),
            may_be_square,
            starts_run: std::mem::take(&mut starts_run),
        });
    }
    let is_data = |sample: &&Sample| sample.may_be_square;
    if apart.len() > samples.iter().filter(is_data).count() && apart.len() * 4 > samples.len() {
        return if is_grid_of_numbers(&apart, &text.lexer) { as_rows() } else { as_lines(None) };
    }
    if text.options.form.is_some() {
        return as_rows();
    }
    let lines_up = samples.windows(2).any(|pair| pair[0].build() == pair[1].build());
    if has_lone_cell && !lines_up && !samples.iter().any(|sample| sample.may_be_square) {
        return if declared.is_some_and(|order| order > 1) { as_rows() } else { as_lines(None) };
    }
    let samples = without_prose(samples);
    let first_run = samples.chunk_by(|_, next| !next.starts_run).next().unwrap_or_default();
    let first_rows: Vec<_> = first_run.iter().map(|sample| sample.row.clone()).collect();
    if first_run.iter().all(|sample| !sample.is_compact) && table::are_bare(&first_rows, declared) {
        return Box::new(table::Table::default());
    }
    match weigh(&samples, first_run, &first_rows, &text.options) {
        Verdict::Rows(note) => Box::new(rows::Rows::with_note(note)),
        Verdict::Lines(note) => as_lines(note),
    }
}

/// Whether lines such as `100 200 300`, whose numbers have as many digits as there are numbers,
/// make one full square, and have too many different digits to be a square each.
fn is_grid_of_numbers(lines: &[String], lexer: &Lexer) -> bool {
    let order = lines.len();
    let row = |text: &String| Row { line: 0, cells: Cells::of(text, lexer).tokens };
    let rows: Vec<_> = lines.iter().map(row).collect();
    let digits = lexer.characters(&lines.concat().replace(|c: char| !c.is_ascii_digit(), ""));
    rows.iter().all(|row| row.cells.len() == order && row.cells.iter().all(Token::is_number))
        && count_symbols(rows.iter().flat_map(|row| &row.cells)) == order
        && count_symbols(&digits) > order
}

/// Whether the last run is a whole grid. That settles the form, so a pipe need not wait for more.
fn ends_with_grid(samples: &[Sample]) -> bool {
    let run = samples.chunk_by(|_, next| !next.starts_run).next_back().unwrap_or_default();
    run.len() > 2
        && run.iter().all(|sample| sample.row.cells.len() == run.len() && sample.may_be_square)
}

/// Keeps the samples that may be squares, and those of the same build that are not plainly prose.
fn without_prose(mut samples: Vec<Sample>) -> Vec<Sample> {
    // For each build that a square has, whether all such squares are written in digits.
    let mut in_digits = HashMap::new();
    for sample in samples.iter().filter(|sample| sample.may_be_square) {
        let cells = || sample.row.cells.iter();
        let has_text = cells().any(|cell| cell.is_letter() || cell.is_word());
        let is_digits = !has_text && cells().any(Token::is_number);
        *in_digits.entry(sample.build()).or_insert(false) |= is_digits;
    }
    let is_kept = |sample: &Sample| {
        let is_data = sample.may_be_square || sample.row.cells.iter().any(Token::is_mark);
        let digits = in_digits.get(&sample.build());
        sample.row.cells.len() > 1 && digits.is_some_and(|&are_digits| is_data || !are_digits)
    };
    let mut after_gap = false;
    for sample in &mut samples {
        sample.starts_run |= std::mem::replace(&mut after_gap, !is_kept(sample));
    }
    samples.retain(is_kept);
    samples
}

/// Each has a note for when the other reading makes sense too.
enum Verdict {
    Rows(Option<&'static str>),
    Lines(Option<&'static str>),
}

fn weigh(samples: &[Sample], run: &[Sample], rows: &[Row], options: &ReadOptions) -> Verdict {
    const AS_ROWS: &str =
        "the lines are taken for the rows of one grid; --from line reads a square from each";
    const AS_LINES: &str = "each line is taken for a square (--from grid reads them as rows)";
    let mut widths = HashMap::new();
    for sample in samples {
        *widths.entry(sample.row.cells.len()).or_insert(0) += 1;
    }
    let Some((width, _)) = widths.into_iter().max_by_key(|&(width, count)| (count, width)) else {
        return Verdict::Rows(None);
    };
    let count = |test: &dyn Fn(&Row) -> bool| samples.iter().filter(|s| test(&s.row)).count();
    let is_most = |count: usize| 2 * count > samples.len();
    let has_voids = count(&|row| row.cells.iter().any(Token::is_void)) > 0;
    let repeating = count(&|row| count_repeated(&row.cells) > 0);
    let is_dense = is_most(count(&|row| count_repeated(&row.cells) > 1));
    if has_voids && !is_dense || width.isqrt().pow(2) != width {
        let has_square = count(&|row| row.cells.len().isqrt().pow(2) == row.cells.len()) > 0;
        let is_stream = is_dense && has_square || samples.len() == 1 && repeating == 1;
        return if is_stream { Verdict::Lines(None) } else { Verdict::Rows(None) };
    }
    let is_square = |row: &Row| {
        let block = Block::from_flat(row.line, row.cells.clone());
        block.and_then(|block| Numbering::new(options).record(block)).is_ok()
    };
    let squares = count(&is_square);
    let are_squares = squares == samples.len();
    // Squares on one line have commas only between long names, and never spaces.
    let has_digits =
        count(&|row| row.cells.iter().any(|cell| cell.number().is_some_and(|n| n < 10))) > 0;
    let is_spaced = run.iter().all(|sample| sample.has_spaces || !sample.is_compact && has_digits)
        && samples.len() > 1
        && !(is_most(repeating) && (are_squares || is_dense));
    if run.len() == width || samples.len() == width {
        let all: Vec<_> = samples.iter().map(|sample| sample.row.clone()).collect();
        let rows = if run.len() == width { rows } else { &all };
        let has_blanks = rows.iter().flat_map(|row| &row.cells).any(Token::is_blank);
        let is_parted = run.len() != width && run.iter().all(|sample| sample.is_compact);
        // A grid of order 9 or more hardly ever keeps to the few symbols that a line can have.
        let has_few_symbols =
            || count_symbols(rows.iter().flat_map(|row| &row.cells)) <= width.isqrt();
        let has_clash = || Numbering::new(options).record(Block::new(0, rows.to_vec())).is_err();
        let is_no_grid = beyond_one_slip(rows, !has_blanks)
            || is_parted && repeating > 1
            || width > 4 && are_squares && has_few_symbols() && has_clash();
        return match is_no_grid && !is_spaced && (are_squares || is_dense) {
            true => Verdict::Lines((!is_dense).then_some(AS_LINES)),
            false => Verdict::Rows((are_squares && !is_spaced).then_some(AS_ROWS)),
        };
    }
    let is_stream = is_most(repeating) && (is_dense || is_most(squares)) || are_squares;
    let has_slips = is_most(squares) && (width > 4 || run.len() > 2 * width);
    let is_lone_square = samples.len() == 1 && repeating == 1;
    if is_spaced || !(is_stream || has_slips || is_lone_square) {
        return Verdict::Rows(None);
    }
    let may_be_rows = width == 4 && samples.len() > 1 && repeating == 0;
    Verdict::Lines(may_be_rows.then_some(AS_LINES))
}

/// Whether a line is a row of numbers, or a whole square.
pub(crate) fn is_plain_data(text: &str, lexer: &Lexer) -> bool {
    let cells = Cells::of(unbracketed(text).unwrap_or(text), lexer);
    let is_row = cells.tokens.iter().all(|cell| cell.is_number() || cell.is_blank())
        && cells.tokens.iter().any(Token::is_number)
        && cells.tokens.len() > if cells.is_compact { 4 } else { 1 };
    is_row || line::is_unmistakable(text, lexer)
}
