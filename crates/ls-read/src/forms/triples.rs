//! Entries such as `(0,1;2)`, as papers print critical sets.

use std::collections::VecDeque;

use ls_core::MAX_ORDER;

use super::rows::no_grid;
use super::{FormReader, Text};
use crate::block::{Base, Block, Declared, Found, Row, beyond_one_slip, count_symbols};
use crate::detect::Marked;
use crate::fields::{excerpt, number, order_line};
use crate::source::Line;
use crate::token::{MOST_CELLS, Token};
use crate::{Form, ReadError, ReadOptions};

pub(crate) struct Triple {
    pub line: usize,
    pub row: usize,
    pub col: usize,
    pub symbol: Token,
}

/// Whether this may stand between two triples.
fn is_filler(c: char) -> bool {
    c.is_whitespace() || ",;{}[]\\$&.\"".contains(c)
}

/// The three parts of what stands in a pair of round brackets.
fn parts(inside: &str) -> Option<(usize, usize, &str)> {
    let is_spaced = !inside.contains([',', ';']);
    let mut parts =
        inside.trim().split(|c| ",;".contains(c) || is_spaced && c == ' ').map(str::trim);
    let row = number(parts.next()?)?;
    let col = number(parts.next()?)?;
    let symbol = parts.next()?.trim_matches(['\'', '"']);
    (parts.next().is_none() && !symbol.is_empty()).then_some((row, col, symbol))
}

/// A line from its first triple on, if only a name such as `C =` stands before that.
fn from_first(text: &str) -> Option<(&str, &str)> {
    let opens =
        |&(at, _): &(usize, &str)| text[at + 1..].trim_start().starts_with(char::is_numeric);
    let name = text.rfind(['=', ':', '{']).filter(|&at| !text[..at].contains([',', ';']));
    let (at, _) =
        text.match_indices('(').filter(|&(at, _)| name.is_none_or(|end| at > end)).find(opens)?;
    let (before, rest) = text.split_at(at);
    before[name.map_or(0, |end| end + 1)..].chars().all(is_filler).then_some((before, rest))
}

pub(crate) fn starts(text: &str) -> bool {
    if text.trim() == "{}" {
        return true;
    }
    let Some((before, rest)) = from_first(text) else { return false };
    let Some((inside, _)) = rest[1..].split_once(')') else { return false };
    // Tuples in a list may as well be rows, which `lists` decides.
    parts(inside).is_some() && (inside.contains(';') || !before.contains('['))
}

#[derive(Default)]
pub(crate) struct Triples {
    declared: Option<Declared>,
    /// Whether a brace has opened a set that is not yet closed.
    is_open: bool,
    are_numbered: bool,
}

impl Triples {
    /// Takes the triples up to a closing brace, or else up to a blank line or prose.
    fn take_set(&mut self, text: &mut Text) -> Result<Vec<Triple>, ReadError> {
        let mut triples = Vec::new();
        let mut fault = None;
        let mut is_first = true;
        while let Some(line) = text.lines.take_if(|line| {
            let goes_on = is_first || self.is_open || !line.after_blank;
            goes_on && (from_first(&line.text).is_some() || line.text.chars().all(is_filler))
        }) {
            is_first = false;
            let (before, rest) = from_first(&line.text).unwrap_or(("", &line.text));
            self.is_open |= before.contains('{') || rest.trim_start().starts_with('{');
            let (set, after) = rest.split_once('}').map_or((rest, None), |(a, b)| (a, Some(b)));
            let pieces = set
                .split(')')
                .map(|piece| piece.trim_matches(is_filler).trim_start_matches("and "));
            for piece in pieces.filter(|piece| !piece.is_empty()).take(MOST_CELLS) {
                match piece.strip_prefix('(').and_then(parts) {
                    Some((row, col, symbol)) if triples.len() < MOST_CELLS => {
                        let symbol = text.lexer.token(symbol);
                        triples.push(Triple { line: line.number, row, col, symbol });
                    }
                    Some(_) => {}
                    None => {
                        let message = format!("{} is not a triple such as (0,1;2)", excerpt(piece));
                        fault.get_or_insert(ReadError::syntax(line.number, message));
                    }
                }
            }
            if let Some(after) = after {
                if after.contains('(') {
                    let rest = after.trim_start_matches(|c| c != '{' && is_filler(c)).into();
                    text.lines.put_back(Line { text: rest, after_blank: false, ..line });
                }
                break;
            }
        }
        self.is_open = false;
        fault.map_or(Ok(triples), Err)
    }
}

impl FormReader for Triples {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        let Some(line) = text.lines.peek(0) else {
            found.extend(self.declared.take().map(|declared| Err(no_grid(declared))));
            return false;
        };
        let start = line.number;
        let content = line.text.trim();
        if let Some(order) = order_line(content) {
            self.declared = Some(Declared { line: start, order });
            text.lines.skip(1);
        } else if from_first(content).is_some() || content == "{}" && self.declared.is_some() {
            let declared = self.declared.take();
            let triples = self.take_set(text);
            found.push_back(triples.and_then(|set| block(start, set, declared, &text.options)));
        } else if let Some(order) = number(content) {
            // Bare numbers that start with 1 count the sets.
            self.are_numbered |= order == 1;
            self.declared = (!self.are_numbered).then_some(Declared { line: start, order });
            text.lines.skip(1);
        } else {
            self.is_open = content.ends_with('{');
            text.pass_over(Marked::Triples, found);
        }
        true
    }
}

/// The block of some triples, in the order that is given or else the least that fits.
pub(crate) fn block(
    start: usize,
    triples: Vec<Triple>,
    declared: Option<Declared>,
    options: &ReadOptions,
) -> Found {
    if let Some(declared) = declared.filter(|given| !(1..=MAX_ORDER).contains(&given.order)) {
        return Err(no_grid(declared));
    }
    if triples.len() >= MOST_CELLS {
        return Err(ReadError::too_large(start, "a set of more than 65536 triples"));
    }
    let given = declared.map(|declared| declared.order).or(options.names().map(<[_]>::len));
    let places = || triples.iter().flat_map(|triple| [triple.row, triple.col]);
    let numbers = || triples.iter().filter_map(|triple| triple.symbol.number());
    let last_place = places().max().unwrap_or(0);
    let is_full = last_place > 1
        && last_place.checked_mul(last_place) == Some(triples.len())
        && numbers().all(|number| number <= last_place)
        && !(numbers().any(|number| number == 0) && numbers().any(|number| number == last_place));
    let asked = options.symbols.as_ref().and_then(|symbols| match symbols.names() {
        None => symbols.first_number(),
        Some(names) => number(&names[0]).filter(|&first| first <= 1),
    });
    let evidence = [
        (places().any(|place| place == 0), 0),
        (given.map_or(is_full, |order| order == last_place), 1),
        (numbers().any(|number| number == 0) || asked == Some(0), 0),
        (numbers().any(|number| Some(number) == given) || asked == Some(1), 1),
    ];
    let shown = evidence.into_iter().find_map(|(is_found, first)| is_found.then_some(first));
    let first = shown.unwrap_or(1);
    let for_places = last_place.saturating_add(1) - first;
    let first_symbol = if numbers().any(|number| number == 0) { 0 } else { asked.unwrap_or(first) };
    let for_symbols = match numbers().max() {
        Some(largest) => largest.saturating_add(1) - first_symbol,
        None => count_symbols(triples.iter().map(|triple| &triple.symbol)),
    };
    let order = given.unwrap_or(for_places.max(for_symbols).max(1));
    if order > MAX_ORDER {
        return Err(ReadError::too_large(start, format!("the order of these triples, {order},")));
    }
    let mut block = Block::new(start, place(start, &triples, order, first)?);
    block.base = Base::Likely(first);
    block.declared = declared;
    if given.is_none() && triples.len() < order * order {
        let next = order + 1;
        let mut note =
            format!("the triples are taken to have order {order}, the least that fits (");
        if numbers().count() == triples.len() {
            note += &format!("--symbols {first_symbol}-{} or ", first_symbol + order);
        }
        block.notes.push(format!("{note}a line `order {next}` before them gives order {next})"));
    }
    if first == 1 && first_symbol == 0 {
        block.notes.push("rows and columns are taken to count from 1, and symbols from 0".into());
    }
    if shown.is_none() && !triples.is_empty() {
        block
            .notes
            .push("the triples are taken to count from 1 (--symbols 0 counts from 0)".into());
    }
    let row = |triple: &Triple| Row {
        line: 0,
        cells: vec![Token::Number(triple.row), Token::Number(triple.col), triple.symbol.clone()],
    };
    if triples.len() == 3 && options.form != Some(Form::Triples) {
        let rows: Vec<_> = triples.iter().map(row).collect();
        if !beyond_one_slip(&rows, false) && count_symbols(rows.iter().flat_map(|r| &r.cells)) == 3
        {
            block
                .notes
                .push("the three tuples are taken for triples (--from grid reads rows)".into());
        }
    }
    Ok(block)
}

fn place(
    start: usize,
    triples: &[Triple],
    order: usize,
    first: usize,
) -> Result<Vec<Row>, ReadError> {
    let mut rows = vec![Row { line: start, cells: vec![Token::EMPTY; order] }; order];
    for Triple { line, row, col, symbol } in triples {
        let fault =
            |cause: String| ReadError::not_latin(*line, format!("({row},{col};{symbol}) {cause}"));
        if *row.max(col) - first >= order {
            let cause = format!("lies outside a square of order {order} that counts from {first}");
            return Err(fault(cause));
        }
        let target = &mut rows[row - first];
        let held = std::mem::replace(&mut target.cells[col - first], symbol.clone());
        if !held.is_blank() && held != *symbol {
            return Err(fault(format!("clashes with ({row},{col};{held}) in the same cell")));
        }
        target.line = *line;
    }
    Ok(rows)
}
