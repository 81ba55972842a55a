//! From lines to tables. `detect` decides the form of the file, and one module reads each form.

mod chunks;
mod decoration;
mod detect;
pub(crate) mod entries;
pub(crate) mod findings;
mod html;
mod items;
mod json;
mod latex;
mod line;
mod lists;
mod markers;
mod matrix;
mod paragraph;
mod placing;
mod rows;
mod shape;
mod text;
mod triples;
mod wanless;

use self::detect::Layout;
use self::markers::Marker;
use self::text::{FormReader, Text};
use crate::decode::Decoder;
use crate::lines::Lines;
use crate::options::ReadOptions;
use crate::skip::Skip;
use crate::table::Found;

/// The tables of a text, one by one.
pub(crate) struct Tables<'a> {
    text: Text<'a>,
    /// `None` until the first table is asked for, and after the last.
    form: Option<Box<dyn FormReader>>,
    has_begun: bool,
}

impl<'a> Tables<'a> {
    pub fn new(decoder: Decoder<'a>, options: &ReadOptions) -> Self {
        Self { text: Text::new(decoder, options), form: None, has_begun: false }
    }

    pub fn lines(&self) -> &Lines<'a> {
        &self.text.lines
    }
}

impl Iterator for Tables<'_> {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let text = &mut self.text;
        if !std::mem::replace(&mut self.has_begun, true) {
            self.form = match detect::layout(text) {
                Ok(layout) => Some(reader(layout, &mut text.lines)),
                Err(error) => return Some(Err(error)),
            };
        }
        while text.found.queue.is_empty()
            && let Some(form) = &mut self.form
        {
            match text.lines.peek(0) {
                Some(line) if decoration::heads_slice(&line, 0, &mut text.lines) => {
                    text.lines.skip(Skip::Header)
                }
                Some(line) => form.read(&line, text).unwrap_or_else(|e| text.found.push(Err(e))),
                None => {
                    form.finish(text);
                    text.found.finish();
                    self.form = None;
                }
            }
            if text.lines.failure.is_some() && text.lines.peek(0).is_none() {
                text.found.fail(text.lines.failure.take()?);
            }
        }
        text.found.queue.pop_front()
    }
}

fn reader(layout: Layout, lines: &mut Lines) -> Box<dyn FormReader> {
    match layout {
        Layout::Marked(Marker::Latex) => lines.cut_comments(latex::comment_start),
        Layout::Marked(Marker::Lists) => lines.cut_comments(lists::comment_start),
        _ => {}
    }
    match layout {
        Layout::Rows => Box::new(rows::Rows::default()),
        Layout::GroupedRows => Box::new(rows::Rows::grouped()),
        Layout::Lines => Box::new(line::OneLine::default()),
        Layout::Entries => Box::new(entries::Entries::default()),
        Layout::Wanless => Box::new(wanless::Wanless::default()),
        Layout::Marked(Marker::Latex) => Box::new(latex::read),
        Layout::Marked(Marker::Html) => Box::new(html::read),
        Layout::Marked(Marker::Triples) => Box::new(triples::Triples::default()),
        Layout::Marked(Marker::Lists) => Box::new(lists::Lists::default()),
        Layout::Marked(Marker::Chunks) => Box::new(chunks::read),
    }
}
