//! From lines to tables. `detect` decides the form of the file, and one module reads each form.

mod chunks;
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
use crate::table::Found;

/// The tables of a text, one by one.
pub(crate) struct Tables<'a> {
    text: Text<'a>,
    /// `None` until the first table is asked for.
    form: Option<Box<dyn FormReader>>,
    has_ended: bool,
}

impl<'a> Tables<'a> {
    pub fn new(decoder: Decoder<'a>, options: &ReadOptions) -> Self {
        Self { text: Text::new(decoder, options), form: None, has_ended: false }
    }

    pub fn lines(&self) -> &Lines<'a> {
        &self.text.lines
    }
}

impl Iterator for Tables<'_> {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let text = &mut self.text;
        if self.form.is_none() && !self.has_ended {
            match detect::layout(text) {
                Ok(layout) => self.form = Some(reader(layout)),
                Err(error) => {
                    self.has_ended = true;
                    return Some(Err(error));
                }
            }
        }
        while text.found.queue.is_empty() && !self.has_ended {
            self.has_ended = !self.form.as_mut()?.read(text);
            if self.has_ended {
                text.found.finish();
            }
            if text.lines.failure.is_some() && text.lines.peek(0).is_none() {
                text.found.fail(text.lines.failure.take()?);
                self.has_ended = true;
            }
        }
        text.found.queue.pop_front()
    }
}

fn reader(layout: Layout) -> Box<dyn FormReader> {
    match layout {
        Layout::Rows => Box::new(rows::Rows::default()),
        Layout::Lines => Box::new(line::OneLine::default()),
        Layout::Entries => Box::new(entries::Entries::default()),
        Layout::Wanless => Box::new(wanless::Wanless::default()),
        Layout::Marked(Marker::Latex) => Box::new(latex::Latex),
        Layout::Marked(Marker::Html) => Box::new(html::Html),
        Layout::Marked(Marker::Triples) => Box::new(triples::Triples::default()),
        Layout::Marked(Marker::Lists) => Box::new(lists::Lists::default()),
        Layout::Marked(Marker::Chunks) => Box::new(chunks::Chunks),
    }
}
