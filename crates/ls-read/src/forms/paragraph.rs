//! Lines of text as rows of cells, up to a blank line that ends a grid. It only looks ahead, and
//! takes no line.

use ls_core::MAX_ORDER;

use super::decoration::{groups, gutters, heads_slice, peek_row};
use super::markers::Marker;
use super::text::Text;
use crate::fields::{Cells, fields, is_rule, unbracketed, unquote};
use crate::lines::Line;
use crate::options::Form;
use crate::skip::Skip;
use crate::split::squares;
use crate::table::{Clashes, MOST_KEPT, Row, Table};
use crate::token::{Lexer, Token, count_up};

/// A paragraph is cut here, so that a stream with no blank lines takes constant memory. It still
/// holds four of the largest grids, each with a title.
const MOST_LINES: usize = MOST_KEPT + 16;

/// A line, before it is known whether it is a row.
pub(crate) struct Draft {
    pub line: Line,
    /// One cell for each field, or for each character if there is only one field.
    row: Row,
    /// That only field, as one cell.
    lone: Option<Token>,
    is_rule: bool,
    /// Whether it could be a rule as well as a row of empty cells.
    is_dashes: bool,
}

impl Draft {
    fn of(line: Line, is_grouped: bool, lexer: &Lexer) -> Self {
        let joined = is_grouped.then(|| groups(&line)).flatten().map(|runs| runs.concat());
        let content = joined.as_deref().unwrap_or(&line);
        let Cells { tokens: cells, is_compact } = Cells::of(content, lexer);
        let lone = is_compact.then(|| lexer.token(&unquote(fields(unbracketed(content))[0])));
        let is_dashes = line.chars().all(|c| "-_* ".contains(c)) && line.trim().len() > 1;
        Self { row: Row::new(line.number, cells), lone, is_rule: is_rule(&line), is_dashes, line }
    }

    /// What the line is, if it is no row.
    pub fn reason_to_skip(&self) -> Skip {
        let other = if self.row.is_void() { Skip::Blank } else { Skip::Prose };
        if self.is_rule || self.is_dashes { Skip::Rule } else { other }
    }

    fn is_prose(&self) -> bool {
        let Some(word) = &self.lone else { return self.row.has(Token::is_language) };
        word.is_language()
            && self.line.contains(char::is_uppercase)
            && self.line.contains(char::is_lowercase)
    }

    fn is_like(&self, other: &Self) -> bool {
        self.row.len() == other.row.len() && self.lone.is_some() == other.lone.is_some()
    }
}

pub(crate) struct Paragraph {
    pub drafts: Vec<Draft>,
    /// Whether a blank line between two rectangles was skipped.
    pub joins_rectangles: bool,
    /// Whether rows are written in groups of cells, as in `53.|.7.|...`.
    pub is_grouped: bool,
}

impl Paragraph {
    pub fn ahead(text: &mut Text, is_grouped: bool) -> Self {
        let mut paragraph =
            Self { drafts: drafts(0, is_grouped, text), joins_rectangles: false, is_grouped };
        while text.options.form != Some(Form::Rectangles) && paragraph.join(text).is_some() {}
        paragraph.join_side_by_side(text);
        paragraph
    }

    pub fn is_cut(&self) -> bool {
        self.drafts.len() >= MOST_LINES
    }

    /// Adds the paragraphs that follow, if they make a square of the last rows.
    fn join(&mut self, text: &mut Text) -> Option<()> {
        let solid = || self.drafts.iter().rev().filter(|draft| !draft.is_rule);
        let last = solid().next()?;
        // A title may have as many words as the rows have cells.
        let is_row =
            |draft: &&Draft| last.row.has(Token::is_word) || !draft.row.has(Token::is_language);
        let above: Vec<_> =
            solid().take_while(|draft| draft.is_like(last)).filter(is_row).collect();
        let mut width = last.row.len();
        let mut added: Vec<Draft> = Vec::new();
        let mut below: Vec<Row> = Vec::new();
        while above.len() + below.len() < width && width <= MAX_ORDER + 1 {
            let next = drafts(self.drafts.len() + added.len(), self.is_grouped, text);
            let mut solid = next.iter().filter(|draft| !draft.is_rule).peekable();
            let lacks_corner = above.len() == 1 && below.is_empty() && count_up(&last.row[..]);
            width +=
                usize::from(lacks_corner && solid.peek().is_some_and(|d| d.row.len() == width + 1));
            let fits = |d: &&Draft| d.row.len() == width && d.lone.is_some() == last.lone.is_some();
            below.extend(solid.clone().take_while(fits).map(|draft| draft.row.clone()));
            let is_broken = next.is_empty() || !solid.all(|draft| fits(&draft));
            if is_broken && above.len() + below.len() < width {
                return None;
            }
            added.extend(next);
        }
        let is_text = |row: &Row| row.has(Token::is_language) || row.has(Token::is_letter);
        let is_title = above.len() == 1 && is_text(&last.row) && !count_up(&last.row[..]);
        if below.is_empty()
            || above.len() + below.len() != width
            || is_title && !below.iter().any(is_text)
        {
            return None;
        }
        if above.len() > 1 && below.len() > 1 {
            // The headings of a Cayley table clash with its cells, and its corner is no symbol.
            let top = &above[above.len() - 1].row;
            let is_corner = |cell: &Token| !cell.to_string().contains(char::is_alphanumeric);
            let is_headed = top.first().is_some_and(is_corner)
                && below.iter().all(|row| !row[0].is_blank() && top.contains(&row[0]))
                && !top[1..].iter().any(Token::is_blank);
            let above_body = &above[..above.len() - usize::from(is_headed)];
            below.extend(above_body.iter().map(|draft| draft.row.clone()));
            for row in below.iter_mut().filter(|_| is_headed) {
                row.cells.remove(0);
            }
            if Clashes::of(&below) == Clashes::Many && width.is_multiple_of(above.len()) {
                return None;
            }
            self.joins_rectangles = true;
        }
        self.drafts.extend(added);
        Some(())
    }

    /// Adds the next paragraph, if a blank line has cut through grids that stand side by side.
    fn join_side_by_side(&mut self, text: &mut Text) {
        let Some(last) = self.drafts.last() else { return };
        let gutters = gutters(&last.line);
        let is_wide =
            last.row.len() > 2 * self.drafts.len() && (gutters > 0 || last.row.has(Token::is_void));
        let is_split = |rows: Vec<Row>| squares(Table { gutters, ..Table::new(0, rows) }).len() > 1;
        if !is_wide || text.options.form == Some(Form::Rectangles) || is_split(self.rows()) {
            return;
        }
        let next = drafts(self.drafts.len(), self.is_grouped, text);
        let both = || self.drafts.iter().chain(&next);
        if both().all(|draft| draft.is_like(last))
            && is_split(both().map(|d| d.row.clone()).collect())
        {
            self.drafts.extend(next);
        }
    }

    /// The lines that are not rules.
    pub fn rows(&self) -> Vec<Row> {
        let mut drafts: Vec<_> = self.drafts.iter().collect();
        drop_markdown_header(&mut drafts);
        drop_rules(&mut drafts);
        // A lone field is a run of cells if a line beside it is one of about the same length.
        let row = |(index, draft): (usize, &&Draft)| {
            let is_near = |other: Option<&&Draft>| {
                let width = other.filter(|other| other.lone.is_some()).map_or(0, |o| o.row.len());
                width > 1 && width.abs_diff(draft.row.len()) <= 1
            };
            let has_gaps = draft.row.iter().all(Token::is_plain)
                && draft.row.iter().filter(|cell| cell.is_mark()).count() > 2;
            let is_run =
                has_gaps || is_near(drafts[..index].last()) || is_near(drafts.get(index + 1));
            match draft.lone.clone().filter(|_| !is_run) {
                Some(cell) => Row::new(draft.row.line, [cell]),
                None => draft.row.clone(),
            }
        };
        drafts.iter().enumerate().map(row).collect()
    }
}

/// The lines ahead, from the one at `start` up to a blank one or one in another form.
fn drafts(start: usize, is_grouped: bool, text: &mut Text) -> Vec<Draft> {
    let is_free = text.options.form.is_none();
    let line = |index| {
        let line = peek_row(text, index).filter(|line| index == start || !line.after_blank)?;
        let is_row =
            !(heads_slice(&line, index, &mut text.lines) || is_free && Marker::of(&line).is_some());
        is_row.then(|| Draft::of(line, is_grouped, &text.lexer))
    };
    (start..MOST_LINES).map_while(line).collect()
}

/// Markdown needs a header row, even where the table has none.
fn drop_markdown_header(drafts: &mut Vec<&Draft>) {
    let Some(rule @ 1..) = drafts.iter().position(|draft| draft.is_rule) else { return };
    let header = drafts[rule - 1];
    let body = drafts[rule + 1..]
        .iter()
        .take_while(|d| (d.is_like(header) || d.line.starts_with('|')) && !d.is_rule)
        .count();
    let is_filler = header.row.is_void() || header.lone.is_none() && count_up(&header.row[..]);
    if is_filler && drafts[rule].is_like(header) && body >= header.row.len() {
        drafts.remove(rule - 1);
    }
}

/// A line of dashes or stars is a row of empty cells only where the grid needs it.
fn drop_rules(drafts: &mut Vec<&Draft>) {
    let is_solid = |draft: &Draft| !draft.is_rule && !draft.is_dashes && !draft.is_prose();
    let Some(&model) = drafts.iter().find(|draft| is_solid(draft)) else {
        return drafts.retain(|draft| !draft.is_rule);
    };
    let width = model.row.len().max(1);
    let alike = || drafts.iter().filter(|draft| draft.is_like(model));
    let solid = alike().filter(|draft| is_solid(draft)).count();
    let dashed = alike().filter(|draft| draft.is_dashes).count();
    let has_gaps = alike().any(|draft| is_solid(draft) && draft.row.has(Token::is_mark));
    let are_needed =
        (solid + dashed).is_multiple_of(width) && (has_gaps || !solid.is_multiple_of(width));
    let is_whole = solid.is_multiple_of(width) && !(has_gaps && dashed == 1);
    drafts.retain(|draft| match draft.is_dashes {
        true => are_needed && draft.is_like(model) || !draft.is_rule && !is_whole,
        false => !draft.is_rule,
    });
}
