//! LaTeX arrays and tabulars.

use std::collections::VecDeque;

use super::html::table_block;
use super::{FormReader, Text};
use crate::ReadError;
use crate::block::{Block, Found, Row};
use crate::detect::Marked;
use crate::fields::unquoted;
use crate::source::{Line, Lines};
use crate::token::{Lexer, Token};
use ls_write::spelling::latex_character_at;

/// Rows and cells beyond this many are not kept, and the table is refused as too large.
const MOST_KEPT: usize = 1024;

/// Whether a line opens a table, or is a row of one.
pub(crate) fn starts(text: &str) -> bool {
    let has_cells = text.contains('&') && unquoted(text).any(|(_, c)| c == '&');
    let is_row = has_cells && text.contains("\\\\") && !text.contains(");") && !text.contains("),");
    environment(text, "\\begin{").is_some() || is_row
}

pub(crate) struct Latex;

impl FormReader for Latex {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        let Some(line) = text.lines.peek(0) else { return false };
        let code = without_comment(&line.text);
        let is_bare_row = code.matches('&').count() > 1 || code.contains(" & ") && code.len() < 9;
        if starts(code) || is_bare_row {
            found.extend(read(&mut text.lines, &text.lexer).transpose());
        } else {
            text.pass_over(Marked::Latex, found);
        }
        true
    }
}

fn without_comment(text: &str) -> &str {
    let comment = text.match_indices('%').find(|(at, _)| !text[..*at].ends_with('\\'));
    &text[..comment.map_or(text.len(), |(at, _)| at)]
}

/// The place after `\begin{…}` or `\end{…}` of an environment that holds a table, and before it.
fn environment(text: &str, command: &str) -> Option<(usize, usize)> {
    text.match_indices(command).find_map(|(at, _)| {
        let rest = &text[at + command.len()..];
        let name = &rest[..rest.bytes().take(40).position(|byte| byte == b'}')?];
        let is_table = ["array", "tabular", "matrix", "longtable", "latinsq"]
            .iter()
            .any(|kind| name.contains(kind));
        is_table.then_some((at, at + command.len() + name.len() + 1))
    })
}

/// Takes one table.
fn read(lines: &mut Lines, lexer: &Lexer) -> Result<Option<Block>, ReadError> {
    let mut table = Table::default();
    let mut start = 0;
    let mut enclosed = false;
    let mut is_own = false;
    while let Some(line) = lines.peek(0) {
        let is_row =
            line.text.contains('&') || line.text.contains("\\\\") || line.text.contains("\\hline");
        if start > 0 && !enclosed && (line.after_blank || !is_row) {
            break;
        }
        let Some(mut line) = lines.take() else { break };
        line.text.truncate(without_comment(&line.text).len());
        let end = environment(&line.text, "\\end{");
        let mut text = &line.text[..end.map_or(line.text.len(), |(before, _)| before)];
        // A table around the table only places it.
        while let Some((before, after)) = environment(text, "\\begin{") {
            is_own = text[after..].starts_with("{|*{") && text.trim_end().ends_with("}{c|}}");
            let has_columns = !text[before..after].contains("matrix");
            text = if has_columns {
                skip_group(skip_group(&text[after..], '['), '{')
            } else {
                &text[after..]
            };
            table = Table::default();
            start = line.number;
            enclosed = true;
        }
        start = if start == 0 { line.number } else { start };
        table.add(text, line.number, lexer);
        if let Some((_, after)) = end {
            let rest = line.text[after..].to_owned();
            if environment(&rest, "\\begin{").is_some() {
                lines.put_back(Line { text: rest, ..line });
            }
            enclosed = false;
            break;
        }
    }
    if enclosed {
        return Err(ReadError::syntax(start, "the LaTeX table that starts here has no \\end"));
    }
    if !table.cells.is_empty() || !plain(&table.cell, &mut None).is_empty() {
        table.add("\\\\", table.line, lexer);
    }
    // The tables that this crate writes have no headings, whatever their first row looks like.
    if is_own && !table.rows.is_empty() {
        return Ok(Some(Block::new(start, table.rows)));
    }
    let note = table.unknown.map(|name| {
        format!("\\{name} is taken for a symbol (--blank {name} makes it an empty cell)")
    });
    Ok(table_block(start, table.rows).map(|block| Block { notes: Vec::from_iter(note), ..block }))
}

#[derive(Default)]
struct Table {
    rows: Vec<Row>,
    cells: Vec<Token>,
    cell: String,
    unknown: Option<String>,
    line: usize,
}

impl Table {
    fn add(&mut self, mut text: &str, line: usize, lexer: &Lexer) {
        while let Some(at) =
            text.find(['&', '\\']).filter(|_| self.rows.len().max(self.cells.len()) < MOST_KEPT)
        {
            let ends_row = text[at..].starts_with("\\\\");
            let width = text[at..]
                .chars()
                .take(if text[at..].starts_with('&') { 1 } else { 2 })
                .map(char::len_utf8)
                .sum::<usize>();
            let ends_cell = ends_row || text[at..].starts_with('&');
            self.cell += &text[..if ends_cell { at } else { at + width }];
            text = &text[at + width..];
            if ends_cell {
                self.line = line;
                let shown = plain(&std::mem::take(&mut self.cell), &mut self.unknown);
                self.cells.push(lexer.token(&shown));
            }
            if ends_row {
                self.rows.push(Row { line, cells: std::mem::take(&mut self.cells) });
                text = if text.starts_with('[') { skip_group(text, '[') } else { text };
            }
        }
        self.cell += text;
        self.cell.push(' ');
    }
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
    end.map_or("", |at| &inside[at + 1..])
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
    shown.trim().into()
}
