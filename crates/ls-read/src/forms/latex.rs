//! LaTeX arrays and tabulars.

use ls_write::spelling::{LATEX_GUARD, latex_character_at, needs_guard};

use super::markers::{Marker, is_latex_row, latex_table};
use super::text::Text;
use crate::error::{ReadError, ensure};
use crate::lines::{Line, Lines, Passage};
use crate::table::{MOST_KEPT, Row, Table};

const UNCLOSED: &str = "the LaTeX table that starts here has no \\end";

pub(crate) fn read(line: &Line, text: &mut Text) -> Result<(), ReadError> {
    let passage = if let Some(begin) = latex_table(line, "\\begin") {
        let find_end = |line: &str| Some(latex_table(line, "\\end")?.end());
        text.lines.take_passage(begin.start(), UNCLOSED, find_end)?
    } else if !line.is_rest() && is_bare_row(line) {
        let rows = bare_rows(&mut text.lines)?;
        if is_spacing(&rows.text) {
            return Ok(());
        }
        rows
    } else {
        return text.skip_prose(line, Marker::Latex);
    };
    read_table(&passage, text)
}

pub(crate) fn comment_start(text: &str) -> Option<usize> {
    text.match_indices('%').map(|(at, _)| at).find(|&at| !text[..at].ends_with('\\'))
}

fn is_bare_row(line: &str) -> bool {
    is_latex_row(line) || line.matches('&').count() > 1 || line.contains(" & ") && line.len() < 9
}

/// Whether this is one row that shows nothing, as stands between two arrays in a display.
fn is_spacing(code: &str) -> bool {
    let code = code.trim();
    let is_one_row = !code.contains('\n') && !code.contains("\\\\");
    is_one_row && code.split('&').all(|cell| plain(cell, &mut None).is_empty())
}

/// Takes rows that have no environment around them.
fn bare_rows(lines: &mut Lines) -> Result<Passage, ReadError> {
    let mut passage = Passage::default();
    let goes_on = |line: &Line| {
        !line.after_blank && ["&", "\\\\", "\\hline"].iter().any(|sign| line.contains(sign))
    };
    while let Some(line) = lines.take_if(|line| passage.text.is_empty() || goes_on(line)) {
        passage.push(line.number, &line)?;
    }
    Ok(passage)
}

fn read_table(passage: &Passage, text: &mut Text) -> Result<(), ReadError> {
    let whole = passage.text.as_str();
    let mut code = &whole[..latex_table(whole, "\\end").map_or(whole.len(), |end| end.start())];
    let mut start = passage.line_of(code);
    let mut is_own = false;
    // A table around the table only places it.
    while let Some(begin) = latex_table(code, "\\begin") {
        let outer = &code[..begin.start()];
        let has_rows = outer.matches("\\\\").count() > 1 && outer.matches('&').count() > 3;
        ensure!(!has_rows, start, "{UNCLOSED}");
        start = passage.line_of(begin.as_str());
        code = &code[begin.end()..];
        is_own = regex!(r"^\{\|\*\{\d+\}\{c\|\}\}\s*\n").is_match(code);
        if !begin.as_str().contains("matrix") {
            code = skip_group(skip_group(code, '['), '{');
        }
    }
    let mut unknown = None;
    let mut rows = Vec::new();
    let mut cells = Vec::new();
    while !code.is_empty() || !cells.is_empty() {
        let (cell, ends_row, rest) = split_cell(code);
        let is_last = cell.len() == code.len();
        code = if ends_row && rest.starts_with('[') { skip_group(rest, '[') } else { rest };
        let mut shown = plain(cell, &mut unknown);
        if cell.contains(LATEX_GUARD) && needs_guard(&shown) {
            shown.insert(0, '\'');
        }

        let is_after_last_row = is_last && cells.is_empty() && shown.is_empty();
        if is_after_last_row || rows.len() > MOST_KEPT {
            break;
        }
        cells.push(text.lexer.token(&shown));
        if ends_row || cells.len() == MOST_KEPT {
            let line = passage.line_of(&cell[if is_last { cell.trim_end() } else { cell }.len()..]);
            rows.push(Row::new(line, std::mem::take(&mut cells)));
        }
    }
    let note =
        |name| format!("\\{name} is taken for a symbol (--blank {name} makes it an empty cell)");
    // The tables that `ls-write` writes have no headings, whatever their first row looks like.
    if is_own && !rows.is_empty() {
        text.found.push(Ok(Table::new(start, rows)));
    } else {
        text.found.push_markup(start, rows, unknown.map(note));
    }
    Ok(())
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

/// Drops a leading group in brackets or braces, if there is one.
fn skip_group(text: &str, open: char) -> &str {
    let Some(inside) = text.trim_start().strip_prefix(open) else { return text };
    let close = if open == '[' { ']' } else { '}' };
    let mut depth = 1;
    let end = inside.find(|c| {
        depth += i64::from(c == open) - i64::from(c == close);
        depth == 0
    });
    &inside[end.map_or(inside.len(), |at| at + 1)..]
}

/// The number of arguments that a command takes and does not show, if it is no symbol itself.
fn hidden_arguments(command: &str) -> Option<usize> {
    const NONE: &str = "hline toprule midrule bottomrule addlinespace cdot ecell quad qquad bf it \
        rm sf tt em sc sl bm emph underline overline boxed fbox framebox mbox hbox makebox strut \
        mathstrut null relax space enspace thinspace hfill hfil centering ensuremath tiny small \
        scriptsize footnotesize normalsize large Large LARGE huge Huge bfseries itshape rmfamily \
        sffamily ttfamily displaystyle scriptstyle circled endhead endfirsthead";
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

/// The text that a cell shows. A command that is `unknown` shows its name.
fn plain(mut text: &str, unknown: &mut Option<String>) -> String {
    let mut shown = String::new();
    while let Some(c) = text.chars().next() {
        if let Some((character, length)) = latex_character_at(text) {
            shown.push(character);
            text = &text[length..];
            continue;
        }
        text = &text[c.len_utf8()..];
        if c == '\\' {
            let length = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
            let (command, rest) = text.split_at(length);
            text = rest;
            match hidden_arguments(command) {
                Some(count) => {
                    text = skip_group(text, '[');
                    for _ in 0..count {
                        text = skip_group(text, '{');
                    }
                }
                None if command.is_empty() => {
                    text = text.strip_prefix([',', ';', '!', ':', '(', ')']).unwrap_or(text);
                }
                None => {
                    shown += command;
                    *unknown = Some(command.into());
                }
            }
        } else if !"${}~".contains(c) {
            shown.push(c);
        }
    }
    shown.trim().replace('\n', " ")
}
