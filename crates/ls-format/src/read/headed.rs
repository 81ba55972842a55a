//! The forms that start with a line giving the order.

use ls_core::MAX_ORDER;

use super::block::{Base, Block, Row};
use super::parser::Parser;
use super::source::Lines;
use super::token::Token;
use super::{Form, ReadError, ReadErrorKind, Record};

pub(crate) enum Header {
    /// `order N`, or N alone, before rows or triples.
    Order(usize),
    /// `n k`, before letters.
    Wanless(usize),
}

/// The N of a line `order N`.
fn order_of(text: &str) -> Option<usize> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
    let rest =
        text.get(..5).filter(|word| word.eq_ignore_ascii_case("order")).map(|_| &text[5..])?;
    number(rest.trim_start_matches([' ', '\t', ':', '=', ',', ';']).trim_end_matches(':'))
}

fn number(text: &str) -> Option<usize> {
    (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.parse().unwrap_or(usize::MAX))
}

fn is_letters(text: &str) -> bool {
    !text.trim().is_empty() && text.chars().all(|c| c.is_ascii_alphabetic() || "`. \t".contains(c))
}

impl Header {
    /// The header that stands `at` lines ahead, if any does.
    pub fn of(lines: &mut Lines, at: usize, form: Option<Form>) -> Option<Self> {
        let text = &lines.peek(at)?.text;
        if let Some(order) = order_of(text) {
            return Some(Self::Order(order));
        }
        let words: Vec<_> = text.split_whitespace().take(3).collect();
        let numbers: Vec<_> = words.iter().map_while(|word| number(word)).collect();
        let letters_follow = words.get(2).map(|word| is_letters(word) && word.len() > 1);
        match (&numbers[..], words.len(), form) {
            (&[order, _], 2 | 3, None | Some(Form::Wanless)) => {
                let letters =
                    letters_follow.or_else(|| Some(is_letters(lines.peek(at + 1)?.text.trim())))?;
                // `1 2` above `. .` is a grid.
                let is_grid = letters_follow.is_none()
                    && lines.peek(at + 1)?.text.split_whitespace().eq([".", "."]);
                (letters && !is_grid).then_some(Self::Wanless(order))
            }
            (&[order @ 2..=MAX_ORDER], 1, None) if words[0].len() < order => {
                let next = &lines.peek(at + 1)?.text;
                let width = super::token::fields(next).len();
                (width == order || width == 1 && order < 10 && next.trim().len() == order)
                    .then_some(Self::Order(order))
            }
            _ => None,
        }
    }
}

pub(crate) fn read(parser: &mut Parser, header: Header) -> Result<Record, ReadError> {
    let first = parser.lines.take().expect("the header has been seen");
    let (Header::Order(order) | Header::Wanless(order)) = header;
    if !(1..=MAX_ORDER).contains(&order) {
        while parser
            .lines
            .peek(0)
            .is_some_and(|line| !line.after_blank && order_of(&line.text).is_none())
        {
            parser.lines.start_square();
            parser.lines.skip(1);
        }
        return Err(match order {
            0 => ReadError::syntax(first.number, "the order must be at least 1"),
            _ => ReadError::too_large(
                first.number,
                format!("{:?}", first.text.trim().chars().take(30).collect::<String>()),
            ),
        });
    }
    let next = parser.lines.peek(0).map(|line| line.text.trim().to_owned());
    let record = if let Header::Wanless(_) = header {
        let mut cells: Vec<_> = first
            .text
            .split_whitespace()
            .skip(2)
            .flat_map(|word| parser.lexer.characters(word))
            .collect();
        while cells.len() < order * order
            && parser.lines.peek(0).is_some_and(|line| is_letters(&line.text))
        {
            let words = parser.lines.take().map(|line| line.text).unwrap_or_default();
            cells.extend(words.split_whitespace().flat_map(|word| parser.lexer.characters(word)));
        }
        parser.numbering.record(&Block::from_flat(first.number, &cells)?)?
    } else if next.as_ref().is_some_and(|text| text.trim_matches('"').starts_with(['(', '{']))
        || parser.form() == Some(Form::Triples)
    {
        triples(parser, first.number, order)?
    } else {
        let uses_minus_one =
            (0..order).any(|i| parser.lines.peek(i).is_some_and(|line| line.text.contains("-1")));
        let is_pls = uses_minus_one && first.text.trim_start().starts_with("order");
        let attempt = next
            .filter(|text| order_of(text).is_none())
            .and_then(|_| parser.attempt(0, if is_pls { Base::Fixed(0) } else { Base::Unknown }));
        let nothing = || {
            ReadError::syntax(
                first.number,
                "neither rows nor triples follow the order; {} is the empty set",
            )
        };
        let (outcome, lines) = attempt.ok_or_else(nothing)?;
        parser.lines.skip(lines);
        outcome?
    };
    match record.grid.square().order() {
        found if found == order => Ok(Record { line: first.number, ..record }),
        found => Err(ReadError::syntax(
            first.number,
            format!("the order is given as {order}, but the grid has order {found}"),
        )),
    }
}

fn triples(parser: &mut Parser, start: usize, order: usize) -> Result<Record, ReadError> {
    let mut lines = Vec::new();
    while parser
        .lines
        .peek(0)
        .is_some_and(|line| line.text.trim_start().starts_with(['(', '{', '}', '"', ',']))
    {
        lines.extend(parser.lines.take());
    }
    let mut entries = Vec::new();
    for line in &lines {
        let pieces = line
            .text
            .split(')')
            .map(|piece| piece.trim_matches(|c: char| c.is_whitespace() || ",;{}\"".contains(c)));
        for piece in pieces.filter(|piece| !piece.is_empty()) {
            let parts: Vec<_> =
                piece.strip_prefix('(').unwrap_or("").split([',', ';']).map(str::trim).collect();
            let (3, Some(row), Some(col)) =
                (parts.len(), number(parts[0]), parts.get(1).and_then(|part| number(part)))
            else {
                let shown: String = piece.chars().take(40).collect();
                return Err(ReadError::syntax(
                    line.number,
                    format!("{shown:?} is not a triple such as (0,1;2)"),
                ));
            };
            entries.push((line.number, [row, col], parser.lexer.token(parts[2])));
        }
    }
    let place_is = |number| entries.iter().any(|(_, place, _)| place.contains(&number));
    let symbol_is = |number| entries.iter().any(|(.., symbol)| *symbol == Token::Number(number));
    let evidence =
        [(place_is(0), 0), (place_is(order), 1), (symbol_is(0), 0), (symbol_is(order), 1)];
    let shown = evidence.into_iter().find_map(|(found, first)| found.then_some(first));
    let first = shown.unwrap_or(1);
    let mut rows = vec![Row { line: start, cells: vec![Token::Mark; order] }; order];
    for (line, [row, col], symbol) in &entries {
        let fault = |cause: String| {
            ReadError::new(
                ReadErrorKind::NotLatin,
                *line,
                format!("({row},{col};{symbol}) {cause}"),
            )
        };
        if *row.max(col) - first >= order {
            return Err(fault(format!(
                "lies outside a square of order {order} that counts from {first}"
            )));
        }
        let target = &mut rows[row - first];
        let held = std::mem::replace(&mut target.cells[col - first], symbol.clone());
        if !held.is_blank() && held != *symbol {
            return Err(fault(format!("clashes with ({row},{col};{held}) in the same cell")));
        }
        target.line = *line;
    }
    let mut record =
        parser.numbering.record(&Block { base: Base::Likely(first), ..Block::new(start, rows) })?;
    let unclear = shown.is_none() && !entries.is_empty();
    record.notes.extend(unclear.then(|| "the triples are taken to count from 1".into()));
    Ok(record)
}
