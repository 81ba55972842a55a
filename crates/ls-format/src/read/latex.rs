//! LaTeX arrays and tabulars.

use super::ReadError;
use super::block::{Block, Row};
use super::source::Lines;
use super::token::{Lexer, MOST_CELLS, Token, unquoted};
use crate::write::LATEX_ESCAPES;

pub(crate) fn starts(text: &str) -> bool {
    let is_markup = text.starts_with('\\') && text.len() > 1 || ["$", "$$"].contains(&text);
    let is_row = |(at, c): (usize, char)| {
        c == '&' && text[at + 1..].starts_with(' ') || c == '\\' && text[at + 1..].starts_with('\\')
    };
    is_markup
        || text.contains("\\begin{")
        || text.contains(['&', '\\']) && unquoted(text).any(is_row)
}

/// The place after `\begin{…}` or `\end{…}` of an environment that holds a table, and before it.
fn environment(text: &str, command: &str) -> Option<(usize, usize)> {
    text.match_indices(command).find_map(|(at, _)| {
        let name = text[at + command.len()..].split_once('}')?.0;
        let is_table = ["array", "tabular", "matrix", "longtable", "latinsq"]
            .iter()
            .any(|kind| name.contains(kind));
        is_table.then_some((at, at + command.len() + name.len() + 1))
    })
}

/// Takes one table, or one line of other markup.
pub(crate) fn read(lines: &mut Lines, lexer: &Lexer) -> Result<Option<Block>, ReadError> {
    let mut table = Table::default();
    let (mut start, mut enclosed) = (0, false);
    while let Some(line) = lines.peek(0) {
        let is_row =
            line.text.contains('&') || line.text.contains("\\\\") || line.text.contains("\\hline");
        if start > 0 && !enclosed && (line.after_blank || !is_row) {
            break;
        }
        let Some(mut line) = lines.take() else { break };
        let comment =
            line.text.match_indices('%').find(|(at, _)| !line.text[..*at].ends_with('\\'));
        line.text.truncate(comment.map_or(line.text.len(), |(at, _)| at));
        let end = environment(&line.text, "\\end{");
        let mut text = &line.text[..end.map_or(line.text.len(), |(before, _)| before)];
        // A table around the table only places it.
        while let Some((before, after)) = environment(text, "\\begin{") {
            let has_columns = !text[before..after].contains("matrix");
            text = if has_columns {
                skip_group(skip_group(&text[after..], '['), '{')
            } else {
                &text[after..]
            };
            (table, start, enclosed) = (Table::default(), line.number, true);
        }
        if start == 0
            && !(text.contains('&')
                || text.contains("\\\\") && !text.trim_start().starts_with('\\'))
        {
            return Ok(None);
        }
        start = if start == 0 { line.number } else { start };
        table.add(text, line.number, lexer);
        if let Some((_, after)) = end {
            let rest = line.text[after..].to_owned();
            if environment(&rest, "\\begin{").is_some() {
                lines.put_back(super::source::Line { text: rest, ..line });
            }
            enclosed = false;
            break;
        }
    }
    if enclosed {
        return Err(ReadError::syntax(start, "the LaTeX table that starts here has no \\end"));
    }
    if !table.cells.is_empty() || !plain(&table.cell).is_empty() {
        table.add("\\\\", table.line, lexer);
    }
    Ok((!table.rows.is_empty()).then(|| Block::new(start, table.rows)))
}

#[derive(Default)]
struct Table {
    rows: Vec<Row>,
    cells: Vec<Token>,
    cell: String,
    line: usize,
}

impl Table {
    fn add(&mut self, mut text: &str, line: usize, lexer: &Lexer) {
        while let Some(at) =
            text.find(['&', '\\']).filter(|_| self.rows.len().max(self.cells.len()) < MOST_CELLS)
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
                self.cells.push(lexer.token(&plain(&std::mem::take(&mut self.cell))));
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
    let (close, mut depth) = (if open == '[' { ']' } else { '}' }, 1);
    let end = inside.find(|c| {
        depth += i64::from(c == open) - i64::from(c == close);
        depth == 0
    });
    end.map_or("", |at| &inside[at + 1..])
}

/// The text that a cell shows.
fn plain(mut text: &str) -> String {
    const WITH_ARGUMENT: [&str; 7] =
        ["phantom", "hphantom", "cline", "cellcolor", "color", "textcolor", "hspace"];
    const SILENT: [&str; 16] = [
        "hline",
        "toprule",
        "midrule",
        "bottomrule",
        "cdot",
        "ecell",
        "quad",
        "qquad",
        "bf",
        "it",
        "rm",
        "sf",
        "small",
        "emph",
        "underline",
        "boxed",
    ];
    let mut shown = String::new();
    while let Some(c) = text.chars().next() {
        if let Some((character, escape)) =
            LATEX_ESCAPES.iter().find(|(_, escape)| text.starts_with(escape))
        {
            shown.push(*character);
            text = &text[escape.len()..];
            continue;
        }
        text = &text[c.len_utf8()..];
        if c == '\\' {
            let (name, rest) =
                text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
            text = if WITH_ARGUMENT.contains(&name) { skip_group(rest, '{') } else { rest };
            let is_style = ["text", "math", "bold"].iter().any(|style| name.starts_with(style));
            if name.is_empty() {
                text = text.strip_prefix([',', ';', '!', ':']).unwrap_or(text);
            } else if !is_style && !SILENT.contains(&name) && !WITH_ARGUMENT.contains(&name) {
                shown += name;
            }
        } else if !"${}~".contains(c) {
            shown.push(c);
        }
    }
    shown.trim().into()
}
