//! Nested lists: JSON, Python, GAP, Mathematica and MiniZinc.

use serde_json::Value;

use super::ReadError;
use super::block::{Base, Block, Row};
use super::source::{Line, Lines};
use super::token::{Lexer, MOST_CELLS, Token, fields, split, unquoted};

/// Whether a line opens a list of lists, or declares the order for one. A flat list in brackets is
/// an ordinary row.
pub(crate) fn starts(text: &str) -> bool {
    let Some((at, _)) = text
        .contains(['[', '{'])
        .then(|| unquoted(text).find(|(_, c)| "[{".contains(*c)))
        .flatten()
    else {
        return declared_order(text).is_some();
    };
    let (before, inside) = (text[..at].trim_end(), text[at + 1..].trim_start());
    let opens_more = inside.is_empty()
        || inside.starts_with(['[', '{', '|', '('])
        || text[at..].starts_with('{');
    (before.is_empty() || before.ends_with(['=', '(', ','])) && opens_more
        || before.contains("array2d")
}

/// The N of MiniZinc's `N = 30;`.
fn declared_order(text: &str) -> Option<usize> {
    let (name, value) = text.split_once(';')?.0.split_once('=')?;
    value
        .trim()
        .parse()
        .ok()
        .filter(|_| name.trim().chars().all(char::is_alphabetic) && !name.trim().is_empty())
}

pub(crate) fn read(
    lines: &mut Lines,
    lexer: &Lexer,
    is_dzn: bool,
) -> Result<Vec<Block>, ReadError> {
    let Some(first) = lines.peek(0) else { return Ok(Vec::new()) };
    let (start, declared) = (first.number, declared_order(&first.text));
    let text = gather(lines)?;
    let open = text.find(['[', '{']).unwrap_or(0);
    let (before, list) = text.split_at(open);
    let line_of_list = start + before.matches('\n').count();
    let mut blocks = if list
        .trim_start_matches(|c: char| c == '[' || c.is_whitespace())
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
    {
        let fault = |error: serde_json::Error| {
            ReadError::syntax(
                line_of_list + error.line().saturating_sub(1),
                format!("not valid JSON: {error}"),
            )
        };
        objects(&serde_json::from_str(list).map_err(fault)?, start, lexer)?
    } else if list[1..].trim_start().starts_with('|') {
        let mut line = line_of_list;
        let row = |part: &str| {
            let here = line + part[..part.len() - part.trim_start().len()].matches('\n').count();
            line += part.matches('\n').count();
            Row { line: here, cells: cells(part.trim().trim_end_matches(','), lexer) }
        };
        let rows = list[1..list.len() - 1].split('|').map(row).filter(|row| !row.cells.is_empty());
        vec![Block { base: Base::Fixed(1), ..Block::new(start, rows.collect()) }]
    } else if before.contains("array2d") {
        vec![Block {
            base: Base::Fixed(1),
            ..Block::from_flat(start, &cells(&list[1..list.len() - 1], lexer))?
        }]
    } else {
        nested(list, line_of_list, lexer)?
    };
    for block in &mut blocks {
        if let Some(order) = declared.filter(|&order| order != block.rows.len()) {
            let message =
                format!("the order is given as {order}, but there are {} rows", block.rows.len());
            return Err(ReadError::syntax(start, message));
        }
        block.base = if is_dzn { Base::Fixed(1) } else { block.base };
    }
    Ok(blocks)
}

/// The text up to the bracket that closes the first one, with its line breaks.
fn gather(lines: &mut Lines) -> Result<String, ReadError> {
    let (mut text, mut depth, mut numbers) = (String::new(), 0usize, None);
    while let Some(line) = lines.take() {
        let (_, last) = numbers.get_or_insert((line.number, line.number));
        text.extend(
            (std::mem::replace(last, line.number)..line.number).map(|_| '\n').take(1 << 16),
        );
        let code = split(&line.text, |c| c == '%').next().unwrap_or("");
        for (at, c) in unquoted(code).filter(|(_, c)| "[]{}".contains(*c)) {
            depth = if "[{".contains(c) { depth + 1 } else { depth.saturating_sub(1) };
            if depth == 0 && (text.contains(['[', '{']) || code[..at].contains(['[', '{'])) {
                let rest = code[at + 1..]
                    .trim_start_matches(|c: char| c.is_whitespace() || ",;)".contains(c));
                if !rest.is_empty() && !rest.starts_with("dtype") {
                    lines.put_back(Line { text: rest.into(), ..line.clone() });
                }
                return Ok(text + &code[..=at]);
            }
        }
        text += code;
    }
    Err(ReadError::syntax(
        numbers.map_or(0, |(first, _)| first),
        "a list should start here and be closed, but the input ends first",
    ))
}

fn cells(text: &str, lexer: &Lexer) -> Vec<Token> {
    let flat = text.replace(['\n', '\t'], " ");
    let token = |field: &str| {
        lexer.token(
            field.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(field),
        )
    };
    fields(&flat).iter().map(|field| token(field)).collect()
}

/// The innermost lists are rows, and each list of rows is a square.
fn nested(text: &str, mut line: usize, lexer: &Lexer) -> Result<Vec<Block>, ReadError> {
    let (mut blocks, mut rows, mut open) = (Vec::new(), Vec::<Row>::new(), None);
    let mut counted = 0;
    for (at, c) in unquoted(text).filter(|(_, c)| "[]{}()".contains(*c)) {
        let between = &text[std::mem::replace(&mut counted, at + 1)..at];
        let row_line = line;
        line += between.matches('\n').count();
        let opens = "[{(".contains(c);
        let is_row = !opens && open.is_some();
        if !is_row && between.contains(|c: char| !c.is_whitespace() && c != ',') {
            let shown: String = between
                .trim_matches(|c: char| c.is_whitespace() || c == ',')
                .chars()
                .take(40)
                .collect();
            return Err(ReadError::syntax(line, format!("{shown:?} stands between the rows")));
        }
        open = opens.then_some(at);
        if is_row && rows.len() < MOST_CELLS {
            rows.push(Row { line: row_line, cells: cells(between, lexer) });
        } else if !opens && !rows.is_empty() {
            blocks.push(Block::new(rows[0].line, std::mem::take(&mut rows)));
        }
    }
    if let Some(only) = rows.pop() {
        blocks.push(Block::from_flat(only.line, &only.cells)?);
    }
    let is_gap = text.contains("fail");
    for block in &mut blocks {
        let order = block.rows.len();
        // Python and others allow a comma after the last item.
        let has_last_comma =
            |row: &&mut Row| row.cells.len() == order + 1 && row.cells[order] == Token::Void;
        block.rows.iter_mut().filter(has_last_comma).for_each(|row| row.cells.truncate(order));
        let from_one =
            block.cells().all(|cell| cell.is_blank() || matches!(cell, Token::Number(1..)));
        block.base = if is_gap && from_one { Base::Fixed(1) } else { Base::Unknown };
    }
    Ok(blocks)
}

/// The grids of the program's own JSON.
fn objects(value: &Value, line: usize, lexer: &Lexer) -> Result<Vec<Block>, ReadError> {
    let fault = |message: &str| ReadError::syntax(line, message);
    let grid = |rows: &Value| {
        let token = |cell: &Value| {
            cell.as_str().map_or_else(|| lexer.token(&cell.to_string()), |text| lexer.token(text))
        };
        let row = |cells: &Value| {
            Some(Row { line, cells: cells.as_array()?.iter().map(token).collect() })
        };
        let rows = rows
            .get("rows")
            .unwrap_or(rows)
            .as_array()
            .and_then(|rows| rows.iter().map(row).collect());
        let block = Block::new(line, rows.ok_or_else(|| fault("`rows` must be a list of lists"))?);
        let is_numeric =
            block.cells().all(|cell| cell.is_blank() || matches!(cell, Token::Number(_)));
        Ok(Block { base: if is_numeric { Base::Fixed(0) } else { Base::Unknown }, ..block })
    };
    if let Some(list) = value.as_array() {
        return Ok(list
            .iter()
            .map(|item| objects(item, line, lexer))
            .collect::<Result<Vec<_>, _>>()?
            .concat());
    }
    if let Some(parts) = value.get("parts").and_then(Value::as_array) {
        return parts.iter().map(grid).collect();
    }
    let rows = value.get("rows").filter(|rows| !rows.is_null());
    let block = grid(rows.ok_or_else(|| fault("this JSON object has no `rows`"))?)?;
    let mate = value.get("mate").map(|mate| serde_json::from_value(mate.clone())).transpose();
    Ok(vec![Block {
        mate: mate.map_err(|error| fault(&format!("`mate` is not a grid: {error}")))?,
        ..block
    }])
}
