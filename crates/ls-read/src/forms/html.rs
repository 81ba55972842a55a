//! HTML tables, as a notebook or a web page has them.

use super::markers::find_tag;
use super::text::{FormReader, Text};
use crate::lines::Passage;
use crate::skip::Skip;
use crate::table::{MOST_KEPT, Row};
use crate::token::Lexer;

pub(crate) struct Html;

impl FormReader for Html {
    fn read(&mut self, text: &mut Text) -> bool {
        let Some(line) = text.lines.peek(0) else { return false };
        let Some(start) = find_tag(&line, "<table") else {
            text.lines.skip(Skip::Prose);
            return true;
        };
        text.lines.advance(start);
        match text.lines.take_passage(|line| Some(find_tag(line, "</table")? + 2)) {
            Ok(Some(passage)) => {
                text.found.push_markup(line.number, rows(&passage, &text.lexer), None)
            }
            Ok(None) => text.found.fault(line.number, "the table that starts here has no </table>"),
            Err(error) => text.found.push(Err(error)),
        }
        true
    }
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
