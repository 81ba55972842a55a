//! Lines of text as rows of cells, up to a blank line that ends a grid.

use ls_core::MAX_ORDER;

use super::Text;
use crate::Form;
use crate::block::{Row, beyond_one_slip};
use crate::detect::Marked;
use crate::fields::{fields, is_remark, is_rule, unbracketed};
use crate::headings::count_up;
use crate::source::Line;
use crate::token::{Lexer, Token};

/// A paragraph is cut here, so that a stream with no blank lines takes constant memory.
pub(crate) const MOST_ROWS: usize = 4 * MAX_ORDER + 16;
/// A row is cut here, far beyond any that can be read.
const MOST_FIELDS: usize = 4 * MAX_ORDER;

/// A line before it is known whether a lone field is one cell or a run of them.
struct Draft {
    row: Row,
    /// The characters of the line's only field.
    characters: Option<Vec<Token>>,
    is_rule: bool,
    /// Whether it could be a rule as well as a row of empty cells.
    is_dashes: bool,
}

impl Draft {
    fn of(line: &Line, lexer: &Lexer) -> Self {
        let content = unbracketed(&line.text).unwrap_or(&line.text);
        let fields = fields(without_row_word(content));
        let mut characters = match &fields[..] {
            [only] if lexer.may_be_compact(only) => Some(lexer.characters(only)),
            _ => None,
        };
        if let Some(characters) = &mut characters {
            characters.truncate(MOST_FIELDS);
            characters.shrink_to_fit();
        }
        let cells = fields.iter().take(MOST_FIELDS).map(|field| lexer.token(field)).collect();
        let is_dashes = line.text.chars().all(|c| "-_* ".contains(c)) && line.text.trim().len() > 1;
        Self {
            row: Row { line: line.number, cells },
            characters,
            is_rule: is_rule(&line.text),
            is_dashes,
        }
    }

    fn cells(&self) -> &[Token] {
        self.characters.as_ref().unwrap_or(&self.row.cells)
    }

    fn width(&self) -> usize {
        self.cells().len()
    }

    fn is_prose(&self) -> bool {
        let has_case = |case: fn(char) -> bool| {
            self.cells().iter().any(|cell| matches!(cell, Token::Letter(c) if case(*c)))
        };
        let is_row_of_letters = self.characters.is_some()
            && !(has_case(char::is_uppercase) && has_case(char::is_lowercase));
        self.row.cells.iter().any(Token::is_language) && !is_row_of_letters
    }

    fn is_like(&self, other: &Self) -> bool {
        self.width() == other.width() && self.characters.is_some() == other.characters.is_some()
    }
}

/// `Row 1: 1 2 3` as `1: 1 2 3`, so that its label is one field.
fn without_row_word(text: &str) -> &str {
    let rest = text.trim_start().split_at_checked(4).filter(|(word, rest)| {
        word.eq_ignore_ascii_case("row ")
            && rest.split(' ').next().is_some_and(|n| n.ends_with(':'))
    });
    rest.map_or(text, |(_, rest)| rest)
}

#[derive(Default)]
pub(crate) struct Paragraph {
    pub rows: Vec<Row>,
    /// The text of the line, if there is only one.
    pub only_line: Option<Line>,
    /// Whether rows stand in brackets with no commas, as Sage prints them.
    pub is_bracketed: bool,
    /// Whether bars between the cells show where each is.
    pub has_bars: bool,
    /// Whether a blank line between two rectangles was passed over.
    pub joins_rectangles: bool,
    /// Whether it goes on beyond [`MOST_ROWS`].
    pub is_cut: bool,
}

impl Paragraph {
    /// Takes lines up to a blank one, or up to one in another form.
    pub fn take(text: &mut Text) -> Self {
        let mut paragraph = Self::default();
        let mut drafts: Vec<Draft> = Vec::new();
        let mut promised = 0;
        let is_free = text.options.form.is_none();
        while let Some(line) = text.lines.peek(0) {
            let is_other_form = is_free && Marked::of(&line.text).is_some();
            paragraph.is_cut = drafts.len() == MOST_ROWS && !line.after_blank;
            if drafts.len() == MOST_ROWS || is_other_form {
                break;
            }
            if line.after_blank && !drafts.is_empty() && promised == 0 {
                promised = lines_to_join(&drafts, text, &mut paragraph.joins_rectangles);
                if promised == 0 {
                    break;
                }
            }
            let Some(line) = text.lines.take() else { break };
            promised = promised.saturating_sub(1);
            if is_remark(&line.text) {
                continue;
            }
            let draft = Draft::of(&line, &text.lexer);
            let content = line.text.trim();
            paragraph.is_bracketed |=
                content.starts_with('[') && content.ends_with(']') && !content.contains(',');
            paragraph.has_bars |= content.starts_with('|') && content.ends_with('|');
            paragraph.only_line = drafts.is_empty().then_some(line);
            drafts.push(draft);
        }
        drop_markdown_header(&mut drafts);
        drop_rules(&mut drafts);
        paragraph.rows = into_rows(drafts);
        paragraph
    }
}

/// The number of lines after a blank one that make a square of the rows before it, or 0.
fn lines_to_join(drafts: &[Draft], text: &mut Text, joins_rectangles: &mut bool) -> usize {
    let Some(last) = drafts.iter().rfind(|draft| !draft.is_rule) else { return 0 };
    let solid = drafts.iter().rev().filter(|draft| !draft.is_rule);
    let mut rows: Vec<_> = solid.take_while(|draft| draft.is_like(last)).collect();
    let mut width = last.width();
    let has_words = |draft: &Draft| draft.cells().iter().any(Token::is_word);
    // A title may have as many words as the rows have cells.
    if !has_words(last) {
        rows.retain(|draft| !draft.cells().iter().any(Token::is_language));
    }
    if rows.len() >= width || width > MAX_ORDER + 1 || text.options.form == Some(Form::Rectangles) {
        return 0;
    }
    let above = rows.len();
    let mut below: Vec<Draft> = Vec::new();
    let mut taken = 0;
    while above + below.len() < width {
        let Some(line) = text.lines.peek(taken) else { return 0 };
        let draft = Draft::of(line, &text.lexer);
        taken += 1;
        if draft.is_rule && taken <= 2 * width {
            continue;
        }
        let lacks_corner = above == 1 && below.is_empty() && draft.width() == width + 1;
        width += usize::from(lacks_corner && count_up(last.cells()));
        if draft.width() != width || draft.characters.is_some() != last.characters.is_some() {
            return 0;
        }
        below.push(draft);
    }
    // Rows that go on are a grid of their own.
    let next = text.lines.peek(taken).filter(|next| !next.after_blank);
    let next = next.map(|next| Draft::of(next, &text.lexer));
    if next.is_some_and(|next| !next.is_rule && below.iter().any(|row| next.is_like(row))) {
        return 0;
    }
    let is_text = |draft: &Draft| draft.cells().iter().any(|c| c.is_language() || c.is_letter());
    if above == 1 && is_text(last) && !below.iter().any(is_text) && !count_up(last.cells()) {
        return 0;
    }
    if above > 1 && below.len() > 1 {
        let row = |draft: &Draft| Row { line: 0, cells: draft.cells().to_vec() };
        let whole: Vec<_> = rows.into_iter().chain(&below).map(row).collect();
        if beyond_one_slip(&whole, true) && width.is_multiple_of(above) {
            return 0;
        }
        *joins_rectangles = true;
    }
    taken
}

/// Markdown needs a header row, even where the table has none.
fn drop_markdown_header(drafts: &mut Vec<Draft>) {
    let Some(rule) = drafts.iter().position(|draft| draft.is_rule).filter(|&at| at > 0) else {
        return;
    };
    let header = &drafts[rule - 1];
    let body =
        drafts[rule + 1..].iter().take_while(|draft| draft.is_like(header) && !draft.is_rule);
    let is_filler = header.row.is_void() || count_up(&header.row.cells);
    if is_filler && drafts[rule].is_like(header) && body.count() >= header.width() {
        drafts.remove(rule - 1);
    }
}

/// A line of dashes or stars is a row of empty cells only where the grid needs it.
fn drop_rules(drafts: &mut Vec<Draft>) {
    if !drafts.iter().any(|draft| draft.is_rule || draft.is_dashes) {
        return;
    }
    let is_solid = |draft: &&Draft| !draft.is_rule && !draft.is_dashes;
    let Some(model) = drafts.iter().filter(is_solid).find(|draft| !draft.is_prose()) else {
        return drafts.retain(|draft| !draft.is_rule);
    };
    let width = model.width().max(1);
    let build = (model.width(), model.characters.is_some());
    let fits = |draft: &Draft| (draft.width(), draft.characters.is_some()) == build;
    let solid = || drafts.iter().filter(is_solid).filter(|draft| fits(draft) && !draft.is_prose());
    let has_gaps = solid().any(|draft| draft.cells().iter().any(Token::is_mark));
    let dashed = drafts.iter().filter(|draft| draft.is_dashes && fits(draft)).count();
    let are_needed = (solid().count() + dashed).is_multiple_of(width)
        && (has_gaps || !solid().count().is_multiple_of(width));
    let is_whole = solid().count().is_multiple_of(width) && !(has_gaps && dashed == 1);
    drafts.retain(|draft| match draft.is_dashes {
        true => are_needed && fits(draft) || !draft.is_rule && !is_whole,
        false => !draft.is_rule,
    });
}

/// A lone field is a run of cells if a line beside it is one of about the same length.
fn into_rows(drafts: Vec<Draft>) -> Vec<Row> {
    let widths: Vec<_> =
        drafts.iter().map(|draft| draft.characters.as_ref().map(Vec::len)).collect();
    let mut rows = Vec::with_capacity(drafts.len());
    for (index, Draft { mut row, characters, .. }) in drafts.into_iter().enumerate() {
        if let Some(characters) = characters {
            let width = characters.len();
            let is_near = |at: usize| {
                let other = widths.get(at).copied().flatten();
                other.is_some_and(|other| other > 1 && other.abs_diff(width) <= 1)
            };
            let has_gaps = characters.iter().any(Token::is_mark)
                && characters.iter().all(|cell| cell.is_mark() || cell.is_number())
                && width > 2
                && characters.iter().filter(|cell| cell.is_mark()).count() > 2;
            if is_near(index.wrapping_sub(1)) || is_near(index + 1) || has_gaps {
                row.cells = characters;
            }
        }
        rows.push(row);
    }
    rows
}
