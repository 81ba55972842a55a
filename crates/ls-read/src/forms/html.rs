//! HTML tables, as a notebook or a web page has them.

use html_escape::decode_html_entities;

use super::markers::find_tag;
use super::text::Text;
use crate::error::{ReadError, ensure};
use crate::fields::number;
use crate::lines::{Line, Passage};
use crate::skip::Skip;
use crate::table::{MOST_KEPT, Row};
use crate::token::{Lexer, Token};

pub(crate) fn read(line: &Line, text: &mut Text) -> Result<(), ReadError> {
    if let Some(start) = find_tag(line, "<table") {
        let unclosed = "the table that starts here has no </table>";
        let passage = text
            .lines
            .take_passage(start, unclosed, |line| Some(find_tag(line, "</table")? + 2))?;
        text.found.push_markup(line.number, rows(&passage, &text.lexer), None);
    } else {
        text.lines.skip(Skip::Prose);
        ensure!(
            line.is_rest() || find_tag(line, "<td").is_none(),
            line.number,
            "these cells are in no <table>"
        );
    }
    Ok(())
}

fn rows(passage: &Passage, lexer: &Lexer) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let mut cell: Option<String> = None;
    let mut span = 1;
    for piece in passage.text.split('<') {
        let (tag, content) = piece.split_once('>').unwrap_or((piece, ""));
        let name = tag.split_whitespace().next().unwrap_or("").to_ascii_lowercase();
        if matches!(&*name, "tr" | "td" | "th" | "td/" | "/td" | "/th" | "/")
            && let Some(shown) = cell.take()
            && let Some(row) = rows.last_mut().filter(|row| row.len() < MOST_KEPT)
        {
            row.cells.push(lexer.token(decode_html_entities(&shown).trim()));
            // A cell that spans columns shows in the first. One that spans a whole row is a title.
            let is_title = row.len() == 1 && row[0].is_language();
            row.cells.extend(vec![Token::Void; if is_title { 0 } else { span - 1 }]);
        }
        match &*name {
            "tr" if rows.len() < MOST_KEPT => rows.push(Row::new(passage.line_of(piece), [])),
            "td" | "th" | "td/" => {
                cell = Some(String::new());
                let columns = regex!(r"(?i)colspan\W+(\d+)")
                    .captures(tag)
                    .and_then(|found| number(&found[1]));
                span = columns.unwrap_or(1).clamp(1, MOST_KEPT);
            }
            _ => {}
        }
        if let Some(cell) = &mut cell {
            *cell += &content.replace('\n', "");
        }
    }
    rows
}
