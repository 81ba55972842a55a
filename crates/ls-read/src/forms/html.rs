//! HTML tables, as a notebook or a web page has them.

use super::markers::find_tag;
use super::text::Text;
use crate::error::ReadError;
use crate::lines::{Line, Passage};
use crate::skip::Skip;
use crate::table::{MOST_KEPT, Row};
use crate::token::Lexer;

pub(crate) fn read(line: &Line, text: &mut Text) -> Result<(), ReadError> {
    if let Some(start) = find_tag(line, "<table") {
        let unclosed = "the table that starts here has no </table>";
        let passage = text
            .lines
            .take_passage(start, unclosed, |line| Some(find_tag(line, "</table")? + 2))?;
        text.found.push_markup(line.number, rows(&passage, &text.lexer), None);
    } else {
        text.lines.skip(Skip::Prose);
    }
    Ok(())
}

fn rows(passage: &Passage, lexer: &Lexer) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let mut cell: Option<String> = None;
    for piece in passage.text.split('<') {
        let (tag, content) = piece.split_once('>').unwrap_or((piece, ""));
        let name = tag.split_whitespace().next().unwrap_or("").to_ascii_lowercase();
        if matches!(&*name, "tr" | "td" | "th" | "td/" | "/td" | "/th" | "/")
            && let Some(shown) = cell.take()
            && let Some(row) = rows.last_mut().filter(|row| row.len() < MOST_KEPT)
        {
            row.cells.push(lexer.token(unescape(shown).trim()));
        }
        match &*name {
            "tr" if rows.len() < MOST_KEPT => rows.push(Row::new(passage.line_of(piece), [])),
            "td" | "th" | "td/" => cell = Some(String::new()),
            _ => {}
        }
        if let Some(cell) = &mut cell {
            *cell += &content.replace('\n', "");
        }
    }
    rows
}

fn unescape(text: String) -> String {
    let entities = [("&nbsp;", " "), ("&#160;", " "), ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")];
    entities.iter().fold(text, |text, (entity, character)| text.replace(entity, character))
}
