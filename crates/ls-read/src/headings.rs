//! The first row and column of a table: headings, or cells of the grid?

use std::collections::{HashMap, HashSet};

use ls_write::Symbols;

use crate::error::{ReadError, ensure};
use crate::options::{Form, ReadOptions};
use crate::table::{Edges, Numbering, Row, Table, cells_of, count_symbols, has_many_clashes};
use crate::token::{Sign, Token, count_up};

const AS_CAYLEY: &str = "--from cayley takes the first row and column for headings";

#[derive(PartialEq)]
enum Corner {
    /// The first row is one cell short.
    Absent,
    Void,
    /// A sign for the operation, or any text that is unlike the symbols.
    Operator,
    /// It could as well be a cell of the grid.
    Doubtful,
    Entry,
}

/// Rows of equal length, but for a first row with no corner, seen as headings around a body.
struct Headings<'a> {
    rows: &'a [Row],
    across: &'a [Token],
    down: Vec<&'a Token>,
    body: HashSet<&'a Token>,
    corner: Corner,
    /// Whether no label stands twice in its line.
    are_distinct: bool,
    count_up: bool,
    /// Whether the labels of the rows are those of the columns, and the body uses no others.
    is_closed: bool,
}

impl<'a> Headings<'a> {
    /// Headings have no gaps, unless the user `insists` that there are headings.
    fn of(rows: &'a [Row], insists: bool) -> Option<Self> {
        let (top, rest) = rows.split_first()?;
        let width = rest.first()?.len();
        if width < 2 || rest.iter().any(|row| row.len() != width) {
            return None;
        }
        let start = (top.len() + 1).checked_sub(width).filter(|&start| start <= 1)?;
        let across = &top[start..];
        let down: Vec<_> = rest.iter().map(|row| &row[0]).collect();
        if !insists && across.iter().chain(down.iter().copied()).any(Token::is_blank) {
            return None;
        }
        let body: HashSet<_> = rest.iter().flat_map(|row| &row[1..]).collect();
        let is_numbered = across.iter().all(Token::is_number);
        let corner = match &top[0] {
            _ if start == 0 => Corner::Absent,
            Token::Void => Corner::Void,
            Token::Number(_) => Corner::Entry,
            _ if count_up(&top.cells) => Corner::Entry,
            sign @ Token::Mark(Sign::Star) if !body.contains(sign) => Corner::Operator,
            Token::Mark(_) => Corner::Doubtful,
            name if body.contains(name) || across.contains(name) => Corner::Entry,
            Token::Letter(sign) if !sign.is_alphanumeric() => Corner::Operator,
            Token::Letter(_) | Token::Word(_) if is_numbered && width <= 10 => Corner::Operator,
            _ => Corner::Doubtful,
        };
        let body: HashSet<_> = body.into_iter().filter(|cell| !cell.is_blank()).collect();
        let side = || down.iter().copied();
        let are_distinct =
            count_symbols(across) + count_symbols(side()) == across.len() + down.len();
        let count_up = count_up(across) && count_up(side());
        let labels: HashSet<_> = across.iter().collect();
        let is_closed = labels == side().collect() && body.is_subset(&labels);
        Some(Self { rows, across, down, body, corner, are_distinct, count_up, is_closed })
    }

    /// Whether the labels are too many to be symbols, and none is in the body.
    fn has_alien_labels(&self) -> bool {
        let labels = self.across.iter().chain(self.down.iter().copied());
        count_symbols(labels.clone()) > self.rows.len().max(self.across.len() + 1)
            && !self.across.iter().all(Token::is_number)
            && labels.into_iter().all(|label| label.is_number() || !self.body.contains(label))
    }

    fn body_fits(&self) -> bool {
        let order = self.across.len();
        let from_zero = usize::from(self.body.contains(&Token::Number(0)));
        let mut numbers = self.body.iter().filter_map(|cell| cell.number());
        self.body.len() <= order && numbers.all(|number| number <= order - from_zero)
    }

    fn are_certain(&self) -> bool {
        let are_ordered = self.count_up || self.is_closed;
        self.are_distinct
            && match self.corner {
                Corner::Entry => false,
                _ if self.has_alien_labels() => true,
                Corner::Absent | Corner::Operator => are_ordered,
                Corner::Void if self.count_up && self.body_fits() => true,
                _ => are_ordered && has_many_clashes(self.rows),
            }
    }

    fn are_plausible(&self) -> bool {
        let has_room =
            self.corner != Corner::Entry && self.rows[0][0].is_blank() && self.rows.len() > 2;
        has_room && self.are_distinct && (self.is_closed || self.count_up && self.body_fits())
    }

    /// What the headings say of the symbols, where they are those of a Cayley table.
    fn numbering(&self) -> Option<Numbering> {
        let order = self.across.len();
        let is_run =
            |first: &usize| (0..order).all(|i| self.across.contains(&Token::Number(first + i)));
        match [0, 1].into_iter().find(is_run) {
            _ if !self.body.iter().all(|cell| self.across.contains(cell)) => None,
            // Numbers beside an empty corner may only count the lines.
            Some(_) if matches!(self.corner, Corner::Absent | Corner::Void) => None,
            Some(first) => Some(Numbering::Likely(first)),
            None if self.is_closed && self.are_distinct => {
                Symbols::named(self.across.iter().map(Token::to_string)).ok().map(Numbering::Names)
            }
            None => None,
        }
    }
}

/// Spells the headings as the body does, if they are those of a Cayley table but for their case.
fn match_case(table: &mut Table) {
    let has_case =
        |case: fn(char) -> bool| table.cells().any(|c| c.is_text() && c.to_string().contains(case));
    if !has_case(char::is_uppercase) || !has_case(char::is_lowercase) {
        return;
    }
    let Some(headings) = Headings::of(&table.rows, false).filter(|h| !h.are_certain()) else {
        return;
    };
    let folded = |cell: &Token| cell.to_string().to_lowercase();
    let mut spellings = HashMap::new();
    for cell in headings.body.iter().copied().chain(headings.down.iter().copied()) {
        spellings.entry(folded(cell)).or_insert_with(|| cell.clone());
    }
    let mut rows = table.rows.clone();
    let corner = rows[0].len() - headings.across.len();
    for (index, row) in rows.iter_mut().enumerate() {
        for label in if index == 0 { &mut row.cells[corner..] } else { &mut row.cells[..1] } {
            *label = spellings.get(&folded(label)).unwrap_or(label).clone();
        }
    }
    let is_unique =
        spellings.len() >= headings.body.len() && spellings.len() == headings.across.len();
    if is_unique && Headings::of(&rows, false).is_some_and(|h| h.is_closed && h.are_certain()) {
        table.rows = rows;
        table.note("the headings are taken for the symbols, though their case differs");
    }
}

/// Takes any headings off a table that has no margins, and says whether there were any.
pub(crate) fn strip(table: &mut Table, options: &ReadOptions) -> Result<bool, ReadError> {
    let insists = options.form == Some(Form::Cayley);
    let is_forbidden = matches!(options.form, Some(Form::Grid | Form::Line | Form::Rectangles));
    let is_bare =
        options.names().is_some_and(|names| [table.rows.len(), table.width()] == [names.len(); 2]);
    if is_forbidden || (is_bare || !table.may_have_headings) && !insists {
        return Ok(false);
    }
    match_case(table);
    let starts_with_entry =
        table.cells().next().is_some_and(Token::is_number) && table.rows[0].len() == table.width();
    let headings =
        (insists || !starts_with_entry).then(|| Headings::of(&table.rows, insists)).flatten();
    let is_possible = headings.is_some() || !insists;
    ensure!(
        is_possible,
        table.line,
        "not a Cayley table: there is no header row above rows of one length"
    );
    let has_both = headings.as_ref().is_some_and(|headings| insists || headings.are_certain());
    if let Some(headings) = headings {
        if has_both {
            table.numbering = headings.numbering().unwrap_or(table.numbering.clone());
            let down = headings.down.iter().copied().cloned().collect();
            table.elements = headings.is_closed.then(|| [down, headings.across.to_vec()]);
        } else if headings.are_plausible() {
            table.note(format!("the first row and column are cells ({AS_CAYLEY})"));
            table.hint = Some(AS_CAYLEY);
        }
    }
    let has_top = has_both || has_column_labels(table);
    if has_top {
        table.rows.remove(0);
    }
    let has_side = has_both || has_row_labels(table);
    if has_side {
        let order = (table.width() - 1).max(table.rows.len());
        for row in &mut table.rows {
            row.cells.remove(0);
            if !has_top && table.edges == Edges::Open {
                row.cells.resize(order, Token::Void);
            }
        }
        table.left += 1;
    }
    let what = match (has_top, has_side) {
        (true, true) => "row and column are taken for headings, as in a Cayley table",
        (true, false) => "row is taken for headings",
        (false, true) => "column is taken for headings",
        (false, false) => return Ok(false),
    };
    if !insists {
        table.note(format!("the first {what} (--from grid forbids this)"));
    }
    Ok(true)
}

/// Whether labels are text, beside a body of numbers or of shorter text.
fn are_unlike<'a>(labels: &[&Token], mut body: impl Iterator<Item = &'a Token> + Clone) -> bool {
    let has_symbols = body.clone().any(|cell| !cell.is_blank());
    let are_words = labels.iter().all(|label| label.is_word());
    let are_letters = labels.iter().all(|label| label.is_letter());
    has_symbols
        && body.all(|cell| !cell.is_word() && (are_words || are_letters && !cell.is_letter()))
}

fn has_column_labels(table: &Table) -> bool {
    let Some((top, rest)) = table.rows.split_first() else { return false };
    let has_spare_row = rest.len() == top.len();
    if !has_spare_row && top.iter().all(Token::is_number) || !count_up(&top.cells) {
        return false;
    }
    let labels: Vec<_> = top.iter().collect();
    let mut body = cells_of(rest);
    // pandas numbers the columns from 0.
    if has_spare_row {
        return labels[0].number() == Some(0) || body.all(|cell| !labels.contains(&cell));
    }
    (table.edges == Edges::Open || table.rows.len() != labels.len()) && are_unlike(&labels, body)
}

fn has_row_labels(table: &Table) -> bool {
    let height = table.rows.len();
    let width = table.width();
    let is_square = width == height && table.edges != Edges::Open;
    if is_square || height < 2 || table.rows.iter().any(|row| row.len() < 2) {
        return false;
    }
    let labels: Vec<_> = table.rows.iter().map(|row| &row[0]).collect();
    let mut body = table.rows.iter().flat_map(|row| &row[1..]);
    if count_symbols(labels.iter().copied()) < height {
        return false;
    }
    if labels.iter().all(|label| label.is_number()) {
        // A Latin rectangle can start its rows with 1, 2, 3 too, but it has more symbols.
        let repeats = table.rows.iter().any(|row| row[1..].contains(&row[0]));
        let fits =
            body.clone().all(|cell| cell.number() <= Some(height)) && count_symbols(body) <= height;
        return width == height + 1 && count_up(labels) && repeats && fits;
    }
    let has_spare_column = width == height + 1 && count_symbols(table.cells()) > width;
    are_unlike(&labels, body.clone())
        || has_spare_column && body.all(|cell| !labels.contains(&cell))
}
