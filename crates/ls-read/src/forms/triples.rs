//! Entries such as `(0,1;2)`, as papers print critical sets.

use super::markers::{Marker, is_filler, triple, triples_start};
use super::placing::{Triple, place};
use super::text::{FormReader, Text};
use crate::error::{ReadError, excerpt};
use crate::fields::{number, order_line};
use crate::lines::Line;
use crate::skip::Skip;
use crate::table::Declared;
use crate::token::MOST_CELLS;

#[derive(Default)]
pub(crate) struct Triples {
    /// Whether a brace has opened a set that is not yet closed.
    is_open: bool,
    /// Whether bare numbers count the sets, as they do if they start with 1.
    are_numbered: bool,
}

impl FormReader for Triples {
    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        let declared = text.found.declared;
        if is_in_set(line) || line.trim() == "{}" && declared.is_some() {
            let set = self.take_set(text)?;
            text.found.push(place(line.number, &set, declared, &text.options));
        } else if let Some(order) = order_line(line).or(number(line.trim())) {
            let is_bare = order_line(line).is_none();
            self.are_numbered |= is_bare && order == 1;
            let is_order = !(is_bare && self.are_numbered);
            text.found.declared = is_order.then_some(Declared { line: line.number, order });
            text.lines.skip(Skip::Header);
        } else {
            self.is_open = line.trim_end().ends_with('{');
            text.skip_prose(line, Marker::Triples)?;
        }
        Ok(())
    }
}

/// Whether a line holds triples, even with a slip in them.
fn is_in_set(line: &str) -> bool {
    let is_broken =
        || line.matches(['(', ')', ',', ';']).count() > 2 && line.contains(char::is_numeric);
    triples_start(line).is_some() || is_broken() && !has_words(line)
}

fn has_words(line: &str) -> bool {
    regex!("[A-Za-z]{3}").is_match(line)
}

impl Triples {
    /// Takes the triples up to a closing brace, or else up to a blank line or prose.
    fn take_set(&mut self, text: &mut Text) -> Result<Vec<Triple>, ReadError> {
        let mut triples = Vec::new();
        let mut fault = None;
        let mut next = text.lines.peek(0);
        while let Some(line) = next {
            let start = triples_start(&line).unwrap_or(0);
            let end = line[start..].find('}').map(|at| start + at);
            self.is_open |= line[..start].contains('{') || line.trim_start().starts_with('{');
            let pieces = line[start..end.unwrap_or(line.len())].split(')');
            let pieces =
                pieces.map(|piece| piece.trim_matches(is_filler).trim_start_matches("and "));
            for piece in pieces.filter(|piece| !piece.is_empty()).take(MOST_CELLS - triples.len()) {
                if let Some((row, col, symbol)) = piece.strip_prefix('(').and_then(triple) {
                    let symbol = text.lexer.token(symbol);
                    triples.push(Triple { line: line.number, row, col, symbol });
                } else {
                    let message = format!("{} is not a triple such as (0,1;2)", excerpt(piece));
                    fault.get_or_insert(ReadError::syntax(line.number, message));
                }
            }
            if let Some(end) = end {
                let rest = line[end..].trim_start_matches(|c| c != '{' && is_filler(c));
                text.lines.advance(line.len() - rest.len());
                break;
            }
            text.lines.take();
            next = text.lines.peek(0).filter(|line| {
                (self.is_open || !line.after_blank)
                    && (is_in_set(line)
                        || line.chars().all(is_filler)
                        || self.is_open && !has_words(line))
            });
        }
        self.is_open = false;
        fault.map_or(Ok(triples), Err)
    }
}
