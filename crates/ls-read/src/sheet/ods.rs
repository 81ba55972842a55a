//! The cells of an `.ods` file. `calamine` reads these only as dense ranges, and a few bytes can
//! repeat a cell many million times, so the XML is walked here.

use std::collections::HashSet;

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use super::workbook::{DATE, MOST_FILLED, NO_VALUE, Sheet, Value, Workbook, too_full, unreadable};
use crate::error::ReadError;

/// More repeats than any program writes. It keeps the sums of them from overflowing.
const MOST_REPEATS: usize = 1 << 24;

pub(super) fn read(content: &str) -> Result<Vec<Sheet>, ReadError> {
    let mut reader = quick_xml::Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let mut walk = Walk::default();
    loop {
        match reader.read_event().map_err(unreadable)? {
            Event::Start(tag) if tag.local_name().as_ref() == "annotation" => {
                reader.read_to_end(tag.name()).map_err(unreadable)?;
            }
            Event::Start(tag) => walk.start(&tag),
            Event::End(tag) => walk.end(tag.local_name().as_ref())?,
            Event::Text(text) => walk.add_text(&text),
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(unreadable)? {
                Some(character) => walk.add_text(character.encode_utf8(&mut [0; 4])),
                None => walk.add_text(resolve_predefined_entity(&name).unwrap_or("")),
            },
            Event::Eof => return Ok(walk.workbook.sheets),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|found| found.key.local_name().as_ref() == name)?;
    unescape(&found.value).ok().map(String::from)
}

fn repeats(tag: &BytesStart, name: &str) -> usize {
    attribute(tag, name).map_or(1, |count| count.parse().unwrap_or(MOST_REPEATS).min(MOST_REPEATS))
}

#[derive(Default)]
struct OpenCell {
    repeats: usize,
    /// The value, where the attributes give it. Otherwise it is the text.
    value: Option<Value>,
    lacks_value: bool,
    text: String,
}

#[derive(Default)]
struct Walk {
    workbook: Workbook,
    style: String,
    hidden_styles: HashSet<String>,
    is_hidden: bool,
    /// The rows before this one, how often it is repeated, and its filled cells by their columns.
    rows: usize,
    row_repeats: usize,
    row: Vec<(usize, Value)>,
    row_bytes: usize,
    column: usize,
    cell: Option<OpenCell>,
}

impl Walk {
    fn start(&mut self, tag: &BytesStart) {
        match tag.local_name().as_ref() {
            "style" => self.style = attribute(tag, "name").unwrap_or_default(),
            "table-properties" if attribute(tag, "display").as_deref() == Some("false") => {
                self.hidden_styles.insert(self.style.clone());
            }
            "table" => {
                let style = attribute(tag, "style-name");
                self.is_hidden = style.is_some_and(|style| self.hidden_styles.contains(&style));
                self.rows = 0;
                self.workbook.start_sheet(&attribute(tag, "name").unwrap_or_default());
            }
            "table-row" => {
                self.row_repeats = repeats(tag, "number-rows-repeated");
                self.column = 0;
            }
            "table-cell" | "covered-table-cell" if !self.is_hidden => {
                let kind = attribute(tag, "value-type");
                let value = match kind.as_deref() {
                    Some("date" | "time") => Some(DATE),
                    Some("float") => attribute(tag, "value").map(Value::Text),
                    _ => attribute(tag, "string-value")
                        .filter(|text| !text.is_empty())
                        .map(Value::Text),
                };
                self.cell = Some(OpenCell {
                    repeats: repeats(tag, "number-columns-repeated"),
                    value,
                    lacks_value: kind.is_none() && attribute(tag, "formula").is_some(),
                    text: String::new(),
                });
            }
            "p" | "s" | "tab" | "line-break" => {
                if let Some(cell) = &mut self.cell {
                    // A formula that gives empty text has a paragraph with nothing in it.
                    cell.lacks_value = false;
                    cell.text.push(' ');
                }
            }
            _ => {}
        }
    }

    fn add_text(&mut self, text: &str) {
        if let Some(cell) = &mut self.cell {
            cell.text += text;
        }
    }

    fn end(&mut self, name: &str) -> Result<(), ReadError> {
        match name {
            "table-cell" | "covered-table-cell" => self.end_cell(),
            "table-row" => self.end_row(),
            _ => Ok(()),
        }
    }

    fn end_cell(&mut self) -> Result<(), ReadError> {
        let Some(cell) = self.cell.take() else { return Ok(()) };
        let text = cell.text.trim();
        let shown = (!text.is_empty()).then(|| Value::Text(text.into()));
        // A failed formula has the value 0, and shows its error only as text.
        let value = if text.starts_with('#') { shown } else { cell.value.or(shown) };
        if let Some(value) = value.or(cell.lacks_value.then_some(NO_VALUE)) {
            if let Value::Text(text) = &value {
                self.row_bytes += text.len().saturating_mul(cell.repeats);
            }
            if self.row.len() + cell.repeats > MOST_FILLED
                || self.row_bytes > crate::decode::MAX_SQUARE_BYTES
            {
                return Err(too_full());
            }
            let columns = self.column..self.column + cell.repeats;
            self.row.extend(columns.map(|column| (column, value.clone())));
        }
        self.column += cell.repeats;
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        if self.row.len().saturating_mul(self.row_repeats) > MOST_FILLED {
            return Err(too_full());
        }
        for (column, value) in std::mem::take(&mut self.row) {
            for line in self.rows + 1..=self.rows + self.row_repeats {
                self.workbook.add(line, column, value.clone())?;
            }
        }
        self.row_bytes = 0;
        self.rows += self.row_repeats;
        Ok(())
    }
}
