//! Lists in brackets: JSON, Python, NumPy, Sage, GAP, Mathematica, MATLAB and MiniZinc.

use ls_core::MAX_ORDER;

use super::{check_rest, json};
use crate::error::{ReadError, ensure, excerpt};
use crate::judge::entries::Triple;
use crate::judge::{Reading, layouts};
use crate::options::Form;
use crate::plain;
use crate::scanner::Scanner;
use crate::table::{MOST_CELLS, Numbering, Row, Setting, Table};
use crate::text::fields::{number, unquoted};
use crate::text::lines::{Line, Passage};
use crate::text::skip::Skip;
use crate::token::Token;

/// The deepest nesting of lists.
const MOST_DEPTH: usize = 8;
/// The functions that hold or show a matrix as it is, in small letters.
const CONTAINERS: &str = "array array2d asarray matrix tensor dataframe latinsquare square sudoku \
    add list tuple print display matrixform tableform grid quasigroupbycayleytable \
    loopbycayleytable groupbymultiplicationtable int int8 int16 int32 int64 uint8 float64 str_";

/// Where the list in a line opens, if only a name or a call stands before it.
pub(super) fn start(text: &str) -> Option<usize> {
    // Each bracket may cost a search of the whole line, and a list opens at one of the first.
    let brackets = unquoted(text).filter(|&(_, c)| "[{(".contains(c)).take(8);
    brackets.map(|(at, _)| at).find(|&at| {
        let before = text[..at].trim_end();
        let rest = text[at + 1..].trim_start();
        let is_call = before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let is_nested =
            rest.starts_with(['[', '{', '(', '|', '"', '\'']) || rest.starts_with("array(");
        let is_placed = before.is_empty() || before.ends_with(['=', '(', ',', ':', ';', '"']);
        let is_list = match text.as_bytes()[at] {
            b'(' => !is_call && rest.starts_with('('),
            b'{' => is_nested || rest.is_empty(),
            _ => is_nested || rest.is_empty() || rest.starts_with(", [") || is_matrix(before, rest),
        };
        let is_row = rest.starts_with(['"', '\''])
            && before.is_empty()
            && regex!(r#"^.\W?\w?\w?["'][^\[:]*\],?\s*$"#).is_match(rest);
        is_list && !is_row && (is_placed || is_nested && is_call && !before.contains(' '))
    })
}

/// Whether a flat list is a whole square. One that closes on its own line is an ordinary row,
/// unless it has a name or rows of its own.
fn is_matrix(before: &str, rest: &str) -> bool {
    let row = rest.split(']').next().unwrap_or(rest);
    let is_named = before.ends_with('=');
    let has_cells = is_named || row.contains(char::is_numeric) || row.contains("NaN");
    let has_rows = row.len() == rest.len() || row.contains(';') && !row.ends_with(';');
    has_cells && has_rows && !row.contains(':') || before.contains("array2d")
}

/// A line without its comment. Mathematica's `//` applies a function, and is none.
pub(crate) fn code(text: &str) -> &str {
    let is_comment = |&(at, c): &(usize, char)| {
        "%#".contains(c) && !text[..at].ends_with('\'')
            || text[at..].starts_with("//") && !text[..at].trim_end().ends_with('}')
    };
    &text[..unquoted(text).find(is_comment).map_or(text.len(), |(at, _)| at)]
}

pub(super) fn read(line: &Line, scanner: &mut Scanner) -> Result<(), ReadError> {
    let at =
        start(&line[..line.floor_char_boundary(crate::text::fields::LONGEST_ROW)]).unwrap_or(0);
    // R heads each member of a list so.
    let heads_member = regex!(r"^\[\[\d+\]\]\s*$").is_match(line)
        && scanner.lines.peek(1).is_some_and(|next| regex!(r"^\s*\[,?1,?\]").is_match(&next));
    // A set of triples may open on a line of its own.
    let opens_set = line.trim_end().ends_with('{')
        && scanner.lines.peek(1).is_some_and(|next| super::triples::start(&next).is_some());
    if heads_member || opens_set {
        scanner.skip_title(Skip::Prose);
        return Ok(());
    }
    let mut depth = 0;
    let find_end = |text: &str| {
        let mut is_escaped = false;
        let mut is_quoted = false;
        text.bytes()
            .position(|byte| {
                is_quoted ^= byte == b'"' && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped;
                depth += i64::from(!is_quoted)
                    * (i64::from(b"[{(".contains(&byte)) - i64::from(b"]})".contains(&byte)));
                depth == 0
            })
            .map(|end| end + 1)
    };
    let passage =
        scanner.lines.take_passage(at, "the list that starts here has no end", code, find_end)?;
    let (before, text) = (&line[..at], &passage.text);
    // No sign changes an object, and on a pipe the next line may be long in coming.
    if !json::is_object(text) {
        check_rest(scanner)?;
    }
    plain::check_prose(line, before)?;
    ensure!(!before.trim_end().ends_with("],"), line.number, "these rows are in no list");
    // A formula that is copied from Wikipedia has its cells one a line, and then its LaTeX.
    if scanner.lines.peek(0).is_some_and(|next| next.starts_with("{\\displaystyle")) {
        return Ok(());
    }
    for call in regex!(r"(\w+)(?:\(|$)")
        .captures_iter(before)
        .filter(|it| it[0].ends_with('(') || text.starts_with('[') && !before.ends_with(' '))
    {
        check_call(&call[1], line.number)?;
    }
    let is_dzn = before.contains("array2d") || text[1..].trim_start().starts_with('|');
    let numbering = match scanner.context.options.symbols.as_ref().map(|it| it.name(0)) {
        _ if before.contains("ZZ") => Numbering::Likely(0),
        Some(first) if first == "0" => Numbering::Unknown,
        _ if is_dzn
            && regex!(r"\bstart\s*=\s*$").is_match(before)
            && !text.contains(['_', '-']) =>
        {
            Numbering::Fixed(1)
        }
        _ if is_dzn || scanner.context.is(Form::Dzn) => Numbering::Likely(1),
        _ => Numbering::Unknown,
    };
    let setting = Setting { numbering, is_bare: true, ..Setting::default() };
    let mut parser = Parser { passage: &passage, rest: text, scanner, setting };
    match parser.item(0)? {
        Item::Row(list) => parser.flat(list),
        _ => Ok(()),
    }
}

fn check_call(name: &str, line: usize) -> Result<(), ReadError> {
    let is_known = CONTAINERS.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    ensure!(is_known, line, "`{name}` may change the matrix: write the square out without it");
    Ok(())
}

/// A list that holds no other.
struct Flat<'a> {
    row: Row,
    /// The cells before which `;` or `|` starts a row, and those before which a line does.
    breaks: [Vec<(usize, usize)>; 2],
    /// The texts that were in quotes.
    texts: Vec<&'a str>,
    is_tuple: bool,
    /// Whether GAP wrote it, which leaves out the holes at the end.
    may_end_early: bool,
}

enum Item<'a> {
    Cell(Token),
    Row(Flat<'a>),
    /// A list of lists, whose squares have been passed on.
    Done,
}

struct Parser<'a, 'b, 'c> {
    passage: &'a Passage,
    rest: &'a str,
    scanner: &'b mut Scanner<'c>,
    setting: Setting,
}

impl<'a> Parser<'a, '_, '_> {
    fn line(&self) -> usize {
        self.passage.line_of(self.rest)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn item(&mut self, depth: usize) -> Result<Item<'a>, ReadError> {
        if depth > MOST_DEPTH {
            let message = format!("these lists are nested above the limit of {MOST_DEPTH} deep");
            return Err(ReadError::limit(self.line(), message));
        }
        if self.rest.starts_with('{')
            && self.rest[1..].trim_start().starts_with(['"', '\''])
            && json::is_object(self.rest)
        {
            let length = json::read(self.rest, self.line(), self.scanner)?;
            self.take(length);
            return Ok(Item::Done);
        } else if self.rest.starts_with(['[', '{', '(']) {
            return self.list(depth);
        }
        let end = self.rest.find(|c: char| c.is_whitespace() || ",;|[]{}()".contains(c));
        let word = self.take(end.unwrap_or(self.rest.len()));
        if !self.rest.starts_with('(') {
            return Ok(Item::Cell(Token::in_list(word)));
        }
        check_call(word.rsplit('.').next().unwrap_or(word), self.line())?;
        self.take(1);
        self.rest = self.rest.trim_start();
        let inner = match self.quoted() {
            Some(text) => Item::Cell(Token::of(text)),
            None => self.item(depth + 1)?,
        };
        let options = regex!(r"^(\s*,\s*dtype=[^)]*)?\s*\)")
            .find(&self.rest[..self.rest.floor_char_boundary(80)]);
        ensure!(options.is_some(), self.line(), "{} is not understood", excerpt(self.rest));
        self.take(options.map_or(0, |found| found.end()));
        Ok(inner)
    }

    fn quoted(&mut self) -> Option<&'a str> {
        let quote = self.rest.chars().next().filter(|c| "\"'".contains(*c))?;
        let length = self.rest[1..].find(quote)?;
        Some(&self.take(length + 2)[1..=length])
    }

    fn list(&mut self, depth: usize) -> Result<Item<'a>, ReadError> {
        let line = self.line();
        let may_end_early = self.rest.starts_with("[ ") && self.passage.text.starts_with("[ [ ");
        let close = ["]", "}", ")"]["[{(".find(self.take(1)).unwrap_or(0)];
        let is_tuple = close == ")";
        let (breaks, texts) = Default::default();
        let mut flat = Flat { row: Row::new(line, []), breaks, texts, is_tuple, may_end_early };
        let (mut rows, mut is_done, mut awaits_cell) = (Vec::new(), false, true);
        while let Some(c) = self.rest.chars().next() {
            let place = (flat.row.len(), self.line() + usize::from(c == '\n'));
            if flat.row.len().max(rows.len()) >= MOST_CELLS && flat.texts.len() < flat.row.len()
                || rows.len() >= MOST_CELLS
            {
                return Err(ReadError::too_large(line, "this list"));
            }
            match c {
                ']' | '}' | ')' => break,
                ';' | '|' => flat.breaks[0].push(place),
                '\n' => flat.breaks[1].push(place),
                ',' if awaits_cell => {
                    flat.row.cells.push(Token::Null);
                    flat.may_end_early = true;
                }
                _ if c == ',' || c.is_whitespace() => {}
                // MATLAB goes on in the next line.
                _ if depth == 0 && self.rest.starts_with("...\n") && rows.is_empty() => {
                    self.rest = &self.rest[3..]
                }
                _ => {
                    awaits_cell = false;
                    if let Some(text) = self.quoted() {
                        flat.texts.push(text);
                        flat.row.cells.push(
                            Some(Token::of(text)).filter(|it| !it.is_void()).unwrap_or(Token::Null),
                        );
                        continue;
                    }
                    match self.item(depth + 1)? {
                        Item::Cell(Token::Word(dots)) if &*dots == ".." => {
                            self.range(&mut flat.row)?
                        }
                        Item::Cell(cell) => flat.row.cells.push(cell),
                        Item::Row(pair)
                            if pair.is_tuple
                                && pair.row.len() == 2
                                && depth > 0
                                && !is_tuple
                                && (self.rest.matches('(').nth(1).is_some()
                                    || !flat.row.is_empty()) =>
                        {
                            flat.row.cells.push(Token::Word(
                                format!("({},{})", pair.row[0], pair.row[1]).into(),
                            ));
                        }
                        Item::Row(row) => rows.push(row),
                        Item::Done => is_done = true,
                    }
                    continue;
                }
            }
            awaits_cell |= ",;|".contains(c);
            self.take(self.rest.chars().next().map_or(0, char::len_utf8));
        }
        ensure!(self.rest.starts_with(close), self.line(), "a `{close}` should come here");
        self.take(1);
        if rows.is_empty() && !is_done {
            return Ok(Item::Row(flat));
        }
        // NumPy puts `...` for the rows that it leaves out.
        if let Some(cell) = flat.row.first() {
            return Err(ReadError::syntax(
                line,
                format!(
                    "this list of rows also holds {}",
                    if cell.is_blank() { "a gap".into() } else { cell.to_string() }
                ),
            ));
        }
        ensure!(!is_done || rows.is_empty(), line, "this list holds both rows and squares");
        self.table(rows);
        Ok(Item::Done)
    }

    /// GAP's `[1 .. 4]` and `[4, 3 .. 1]`.
    fn range(&mut self, row: &mut Row) -> Result<(), ReadError> {
        let end = self.rest.find(']').unwrap_or(0);
        let last = number(self.take(end).trim()).filter(|&last| last <= MAX_ORDER);
        let numbers: Option<Vec<_>> = row.iter().map(Token::number).collect();
        let more = match (numbers.as_deref(), last) {
            (Some(&[first]), Some(last)) if first < last => Vec::from_iter(first + 1..=last),
            (Some(&[first, second]), Some(last)) if first == second + 1 && first <= MAX_ORDER => {
                (last..second).rev().collect()
            }
            _ => return Err(ReadError::syntax(row.line, "this range is not a row of a square")),
        };
        row.cells.extend(more.into_iter().map(Token::Number));
        Ok(())
    }

    fn table(&mut self, lists: Vec<Flat>) {
        let is_gap = lists.iter().any(|list| list.may_end_early);
        let has_tuples =
            lists.iter().all(|list| list.is_tuple) && self.passage.text.starts_with('[');
        let mut rows = Vec::from_iter(lists.into_iter().map(|list| list.row));
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        // Lists of three that are more than three are entries.
        let are_entries = rows.len() > 3 && rows.iter().all(|row| Triple::of(row).is_some());
        if is_gap && !are_entries && (width..=MAX_ORDER).contains(&rows.len()) {
            let order = rows.len();
            for row in &mut rows {
                row.cells.resize(order, Token::Null);
            }
        }
        if !rows.is_empty() {
            let table = Table::new(rows, Setting { has_tuples, ..self.setting });
            self.scanner.emit(layouts::read(&table, &self.scanner.context));
        }
    }

    /// A list that stands alone: of texts, of rows apart by signs or lines, or of all the cells.
    fn flat(
        &mut self,
        Flat { row, breaks: [signs, lines], texts, .. }: Flat,
    ) -> Result<(), ReadError> {
        if texts.len() == row.len() && texts.iter().all(|text| text.len() > 1) && !row.is_empty() {
            let lines =
                Vec::from_iter(texts.iter().map(|&text| (self.passage.line_of(text), text)));
            let reading = Reading::of_each(
                lines.chunks(MOST_CELLS),
                &self.scanner.context,
                plain::read_texts,
            );
            self.scanner.emit(reading);
            return Ok(());
        }
        let is_flat = signs.is_empty()
            && self.passage.text.contains(',')
            && row.len().isqrt().pow(2) == row.len();
        let mut breaks = if signs.is_empty() { lines } else { signs };
        breaks.insert(0, (0, row.line));
        breaks.push((row.len(), 0));
        let rows = breaks.windows(2).filter(|it| it[0].0 < it[1].0);
        let rows = Vec::from_iter(rows.map(|it| {
            Row::new(it[0].1.max(it[1].1.saturating_sub(1)), row[it[0].0..it[1].0].to_vec())
        }));
        let is_rectangle = rows.len() > 1
            && rows.iter().all(|it| it.len() == rows[0].len())
            && rows.len() <= rows[0].len();
        let table = Table::of_flat(&row, self.setting).filter(|_| is_flat && !is_rectangle);
        if !rows.is_empty() {
            let table = table.unwrap_or(Table::new(rows, self.setting));
            self.scanner.emit(layouts::read(&table, &self.scanner.context));
        }
        Ok(())
    }
}
