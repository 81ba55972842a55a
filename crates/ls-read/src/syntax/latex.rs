//! LaTeX arrays and tabulars.

use ls_write::spelling::{LATEX_GUARD, latex_character_at, needs_guard};
use regex_lite::Match;

use super::check_rest;
use crate::error::{ReadError, ensure};
use crate::judge::layouts;
use crate::scanner::Scanner;
use crate::table::{MOST_KEPT, Row, Setting, Table};
use crate::text::fields::{number, unquoted};
use crate::text::lines::{Line, Passage};
use crate::token::Token;

const BAR: char = '\u{304}';
const UNCLOSED: &str = "the LaTeX table that starts here has no \\end";

/// The first `\begin{…}` or `\end{…}`, as `command` says, of an environment that holds a table.
fn environment<'a>(text: &'a str, command: &str) -> Option<Match<'a>> {
    let pattern = regex!(r"\\(begin|end)\{\w*(array|tabular|matrix|longtable|latinsq)[\w*]*\}");
    let mut found = pattern.find_at(text, text.find(command)?)?;
    while !found.as_str().starts_with(command) {
        found = pattern.find_at(text, found.end())?;
    }
    Some(found)
}

pub(super) fn starts(line: &Line) -> bool {
    let text = code(line);
    // A triple that ends a line of an `align` has its `\\` too.
    let is_row = text.contains("\\\\")
        && unquoted(text).any(|(_, c)| c == '&')
        && !text.contains(");")
        && !text.contains("),");
    environment(text, "\\begin").is_some() || is_row && !line.is_rest()
}

fn code(text: &str) -> &str {
    let comment = text.match_indices('%').map(|(at, _)| at).find(|&at| !text[..at].ends_with('\\'));
    &text[..comment.unwrap_or(text.len())]
}

pub(super) fn read(line: &Line, scanner: &mut Scanner) -> Result<(), ReadError> {
    let mut passage = Passage::default();
    if let Some(begin) = environment(line, "\\begin") {
        let find_end = |line: &str| Some(environment(line, "\\end")?.end());
        passage = scanner.lines.take_passage(begin.start(), UNCLOSED, code, find_end)?;
        check_rest(scanner)?;
    } else {
        let goes_on = |line: &Line| {
            !line.after_blank && ["&", "\\\\", "\\hline"].iter().any(|sign| line.contains(sign))
        };
        while let Some(line) = scanner.lines.take_if(|it| passage.text.is_empty() || goes_on(it)) {
            passage.push(line.number, code(&line))?;
        }
    }
    scanner.take_stated();
    match table(&passage)? {
        Some(table) => scanner.emit(layouts::read(&table, &scanner.context)),
        None => ensure!(!passage.text.contains('&'), line.number, "a brace here is not closed"),
    }
    Ok(())
}

fn table(passage: &Passage) -> Result<Option<Table>, ReadError> {
    let whole = passage.text.as_str();
    let mut code = &whole[..environment(whole, "\\end").map_or(whole.len(), |end| end.start())];
    let mut setting = Setting::default();
    // A table around the table only places it.
    while let Some(begin) = environment(code, "\\begin") {
        let outer = &code[..begin.start()];
        let has_rows = outer.matches("\\\\").count() > 1 && outer.matches('&').count() > 3;
        ensure!(!has_rows, passage.line_of(whole), "{UNCLOSED}");
        code = &code[begin.end()..];
        // The tables that `ls-write` writes have no headings, whatever their first row looks like.
        setting.is_bare =
            regex!(r"^\{\|\*\{\d+\}\{(c\||\|\*\{\d+\}\{c\|\})\}\|?\}\s*\n").is_match(code);
        if !begin.as_str().contains("matrix") {
            code = group(group(code, '[').1, '{').1;
        }
    }
    let (mut rows, mut row) = (Vec::new(), Row::new(0, []));
    while rows.len() <= MOST_KEPT && row.len() <= MOST_KEPT {
        let (cell, ends_row, rest) = split_cell(code);
        let (token, is_last) = (token(cell), cell.len() == code.len());
        code = if ends_row && rest.starts_with('[') { group(rest, '[').1 } else { rest };
        if is_last && row.is_empty() && token.is_void() {
            break;
        }
        let span = regex!(r"\\multicolumn\s*\{(\d+)").captures(cell).and_then(|it| number(&it[1]));
        let span = span.unwrap_or(1).clamp(1, MOST_KEPT);
        let is_title = ends_row && row.is_empty() && span > 1 && token.is_language();
        // Where every row has a rule, it is the double ones that set boxes apart.
        let rules = cell.matches("line").count() + cell.matches("midrule").count();
        row.is_apart |= rules > usize::from(setting.is_bare);
        row.cells.extend([token].into_iter().chain(vec![Token::Void; span - 1]));
        if ends_row {
            row.line = passage.line_of(&cell[if is_last { cell.trim_end() } else { cell }.len()..]);
            rows.extend(Some(std::mem::replace(&mut row, Row::new(0, []))).filter(|_| !is_title));
        }
    }
    rows.extend((!row.is_empty()).then(|| Row { line: passage.line_of(code), ..row }));
    // Where no number is plain, the bars mark residue classes.
    if !rows.iter().any(|row| row.has(Token::is_number)) {
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            let residue = cell.to_string().strip_suffix(BAR).and_then(number);
            *cell = residue.map_or(cell.clone(), Token::Number);
        }
    }
    Ok((!rows.is_empty()).then(|| Table::new(rows, setting)))
}

/// The code of the first cell, whether it ends its row, and the code after it.
fn split_cell(code: &str) -> (&str, bool, &str) {
    let mut bytes = code.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        // The byte after a backslash is taken with it, so `\&` ends no cell.
        if byte == b'&' {
            return (&code[..at], false, &code[at + 1..]);
        } else if byte == b'\\' && bytes.next().is_some_and(|(_, next)| next == b'\\') {
            return (&code[..at], true, &code[at + 2..]);
        }
    }
    (code, true, &code[code.len()..])
}

/// What is in a leading group in brackets or braces, if there is one, and what follows.
fn group(text: &str, open: char) -> (&str, &str) {
    let Some(inside) = text.trim_start().strip_prefix(open) else { return ("", text) };
    let close = if open == '[' { ']' } else { '}' };
    let mut depth = 1;
    let end = inside.find(|c| {
        depth += i64::from(c == open) - i64::from(c == close);
        depth == 0
    });
    end.map_or((inside, &inside[inside.len()..]), |end| (&inside[..end], &inside[end + 1..]))
}

/// The number of arguments that a command takes and does not show, if it is known to be no symbol.
fn hidden_arguments(command: &str) -> Option<usize> {
    const NONE: &str = "hline toprule midrule bottomrule addlinespace ecell quad qquad bf it rm sf \
        tt em sc sl bm emph underline boxed fbox framebox mbox hbox makebox strut mathstrut null \
        relax space enspace thinspace hfill hfil centering ensuremath tiny small scriptsize \
        footnotesize normalsize large Large LARGE huge Huge bfseries itshape rmfamily sffamily \
        ttfamily displaystyle scriptstyle circled endhead endfirsthead";
    const ONE: &str = "phantom hphantom vphantom cline cmidrule hhline cellcolor rowcolor color \
        textcolor colorbox hspace vspace noalign raisebox caption label";
    let is_among = |list: &str| list.split(' ').any(|name| name == command);
    let is_style = ["text", "math", "bold"].iter().any(|style| command.starts_with(style));
    match command {
        "rule" | "multicolumn" | "multirow" => Some(2),
        _ if is_among(ONE) => Some(1),
        _ => (is_style || is_among(NONE)).then_some(0),
    }
}

/// What a cell shows.
fn token(cell: &str) -> Token {
    let (mut text, mut shown) = (cell, String::new());
    let (mut accent, mut is_styled) = (None, false);
    while let Some(c) = text.chars().next() {
        if let Some((character, length)) = latex_character_at(text) {
            shown.push(character);
            text = &text[length..];
            continue;
        }
        text = &text[c.len_utf8()..];
        if c != '\\' {
            shown.extend((!"${}~".contains(c)).then_some(c));
            continue;
        }
        let length = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
        let (command, rest) = text.split_at(length);
        text = rest;
        match (command, hidden_arguments(command)) {
            ("", _) => text = text.strip_prefix([',', ';', '!', ':', '(', ')']).unwrap_or(text),
            ("cdot", _) => shown.push('·'),
            ("overline" | "bar", _) => accent = Some(BAR),
            (_, Some(count)) => {
                is_styled |= ["bf", "bold", "bm", "cal", "bb", "frak", "underline"]
                    .iter()
                    .any(|it| command.contains(it));
                text = (0..count).fold(group(text, '[').1, |text, _| group(text, '{').1);
            }
            (_, None) => return Token::Fault(format!("the unknown command \\{command}").into()),
        }
    }
    let shown = shown.trim().replace('\n', " ");
    match (Token::of(&shown), accent) {
        _ if cell.contains(LATEX_GUARD) && needs_guard(&shown) => Token::of(&format!("'{shown}")),
        // A barred symbol is another than the plain one.
        (token, Some(accent)) if !token.is_blank() => {
            Token::Word(format!("{token}{accent}").into())
        }
        // The judge decides whether a bold letter is the plain one. Any styled letter will do.
        (Token::Letter(c @ ('a'..='z' | 'A'..='Z')), _) if is_styled => {
            let (plain, bold) = if c.is_lowercase() { ('a', '𝐚') } else { ('A', '𝐀') };
            Token::Letter(char::from_u32(bold as u32 + c as u32 - plain as u32).unwrap_or(c))
        }
        (token, _) => token,
    }
}
