//! Entries in round brackets, such as `{(0,1;2), (1,1;0)}`.

use crate::error::{ReadError, ensure, excerpt};
use crate::judge::entries::{self, Triple};
use crate::judge::{Judge, Reading, layouts};
use crate::options::Form;
use crate::plain::Vocabulary;
use crate::scanner::Scanner;
use crate::table::{MOST_CELLS, Row, Setting, Table};
use crate::text::fields::number;
use crate::text::lines::Line;
use crate::token::Token;

/// Where the triples of a line start, if only a name such as `C =` stands before them.
pub(super) fn start(text: &str) -> Option<usize> {
    if text.trim() == "{}" {
        return Some(0);
    }
    let found = regex!(r#"^(?:[^,;(]*[=:])?([\s,;{}\[\]\\$&."]*)\(([^()]*)\)"#).captures(text)?;
    let (before, inside) = (found.get(1)?, &found[2]);
    // Tuples in a list may as well be rows, which the parser of lists leaves to the judge.
    let is_entry =
        triple(0, inside).is_some() && (inside.contains(';') || !before.as_str().contains('['));
    is_entry.then(|| before.start())
}

fn triple(line: usize, inside: &str) -> Option<Triple> {
    let is_spaced = !inside.contains([',', ';']);
    let parts = inside.trim().split(|c| ",;".contains(c) || is_spaced && c == ' ').map(str::trim);
    let [row, col, symbol] = Vec::from_iter(parts.take(4))[..] else { return None };
    let symbol = Token::of(symbol.trim_matches(['\'', '"']));
    Some(Triple { line, row: number(row)?, col: number(col)?, symbol })
        .filter(|it| !it.symbol.is_void())
}

pub(super) fn read(first: &Line, scanner: &mut Scanner) -> Result<(), ReadError> {
    // The set may have opened on a line of its own.
    let opens = |title: &Line| title.trim_end().ends_with('{');
    let mut depth = usize::from(scanner.titles.last().is_some_and(opens));
    let mut triples: Vec<Triple> = Vec::new();
    let mut fault = None;
    scanner.lines.advance(start(first).unwrap_or(0));
    'lines: while let Some(line) = scanner.lines.peek(0) {
        if depth == 0 && line.number > first.number && !goes_on(&line, &triples) {
            break;
        }
        let mut rest = &*line;
        while let Some(c) = rest.chars().next() {
            let inside = rest.strip_prefix('(').and_then(|it| it.split_once(')'));
            if let Some((triple, after)) =
                inside.and_then(|(it, after)| Some((triple(line.number, it)?, after)))
            {
                triples.extend((triples.len() < MOST_CELLS).then_some(triple));
                rest = after;
                continue;
            } else if !c.is_whitespace() && !",;{}[]\\$&.\"".contains(c) {
                let message = format!("{} is not a triple", excerpt(rest));
                fault.get_or_insert(ReadError::syntax(line.number, message));
                break;
            }
            rest = &rest[c.len_utf8()..];
            depth += usize::from("{[".contains(c));
            if "}]".contains(c) {
                depth = depth.saturating_sub(1);
                if depth == 0 {
                    scanner.lines.advance(line.len() - rest.len());
                    break 'lines;
                }
            }
        }
        scanner.lines.take();
        depth -= usize::from(fault.is_some() && depth > 0 && line.contains('}'));
    }
    fault.map_or(Ok(()), Err)?;
    ensure!(depth == 0, first.number, "the set that starts here has no end");
    scanner.take_stated();
    let (context, mut judge) = (&scanner.context, Judge::default());
    // Three tuples that make a full square are its rows.
    let may_be_rows = triples.len() == 3 && !first.contains(';') && context.declared.is_none();
    let row = |it: &Triple| {
        Row::new(it.line, [Token::Number(it.row), Token::Number(it.col), it.symbol.clone()])
    };
    let as_rows = || {
        layouts::read(&Table::new(triples.iter().map(row).collect(), Setting::default()), context)
    };
    let rows = (may_be_rows && !context.is(Form::Triples)).then(as_rows);
    let is_full = |it: &Reading| it.is_full() || context.is(Form::Grid);
    judge.consider(usize::MAX, || rows.filter(is_full));
    judge.consider(0, || Some(entries::read(&triples, first.number, context)));
    let reading = judge.verdict();
    let sizes = [reading.size().unwrap_or(0).isqrt(), triples.len()];
    Vocabulary::of(triples.first().map(row).as_deref()).check_above(&sizes, scanner)?;
    scanner.emit(reading);
    Ok(())
}

/// Whether a line has more entries of the same square. After a blank line, they must ascend.
fn goes_on(line: &Line, triples: &[Triple]) -> bool {
    let is_spoiled = || !line.after_blank && regex!(r"\d\W*[,;]\W*\d\W*[,;)]").is_match(line);
    let Some(at) = start(line) else { return is_spoiled() };
    if line.contains(['=', '{']) {
        return false;
    }
    let first = line[at..].split(['(', ')']).nth(1).and_then(|inside| triple(0, inside));
    let ascends = first.zip(triples.last()).is_some_and(|(a, b)| (a.row, a.col) > (b.row, b.col));
    !line.after_blank || ascends
}
