//! Telling the rows of a grid from the titles and notes around them, in text and in spreadsheets.
//!
//! Each row is judged against what most rows have in common: their length, and whether their
//! symbols are numbers, letters or words.

use std::collections::{HashMap, HashSet};

use crate::fields::order_line;
use crate::options::ReadOptions;
use crate::split::{halves, pairs};
use crate::stack;
use crate::table::{Declared, Edges, Row, Table, cells_of, count_symbols, width_of};
use crate::token::{Token, count_up};

pub(crate) enum Piece {
    Order(Declared),
    Table(Box<Table>),
}

impl Piece {
    pub fn line(&self) -> usize {
        match self {
            Self::Order(declared) => declared.line,
            Self::Table(table) => table.line,
        }
    }
}

/// The grids and the lines `order N` among some rows. All other rows are prose.
pub(crate) fn pieces(mut rows: Vec<Row>, edges: Edges, options: &ReadOptions) -> Vec<Piece> {
    let width = width_of(&rows);
    let is_cell = |cell: &Token| cell.is_plain() || options.is_name(cell);
    if width > 1 && rows.iter().all(|row| row.len() == width && row.iter().all(is_cell)) {
        return stack::tables(rows, edges).map(Box::new).map(Piece::Table).collect();
    }
    cut_remarks(&mut rows);
    empty_side_notes(&mut rows);
    let body = Body::of(&rows);
    let is_prose: Vec<_> = (0..rows.len()).map(|index| body.is_prose(index)).collect();
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut last_order = None;
    for index in 0..=rows.len() {
        let declared = rows.get(index).and_then(declared_order);
        let is_row = |row: &Row| {
            let is_order_one = last_order == Some((index, 1)) && row.len() == 1;
            !is_prose[index] || is_order_one || is_slip(&rows, &is_prose, start, index)
        };
        if declared.is_none() && rows.get(index).is_some_and(is_row) {
            continue;
        }
        let run = &rows[start..index];
        if !run.is_empty() && !is_text(run) {
            pieces.extend(stack::tables(run.to_vec(), edges).map(Box::new).map(Piece::Table));
        }
        pieces.extend(declared.map(Piece::Order));
        start = index + 1;
        last_order = declared.map(|declared| (start, declared.order));
    }
    // Beside other grids, rows of empty fields are only a margin.
    let is_void = |piece: &Piece| matches!(piece, Piece::Table(t) if t.cells().all(Token::is_void));
    if pieces.iter().any(|piece| matches!(piece, Piece::Table(_)) && !is_void(piece)) {
        pieces.retain(|piece| !is_void(piece));
    }
    pieces
}

/// The order that a row such as `order 4` gives.
pub(crate) fn declared_order(row: &Row) -> Option<Declared> {
    if !row.filled().next()?.is_word() || row.filled().count() > 3 {
        return None;
    }
    let words: Vec<_> = row.filled().map(Token::to_string).collect();
    Some(Declared { line: row.line, order: order_line(&words.join(" "))? })
}

/// Whether a row that looks like prose stands where a grid, begun at `start`, still needs a row.
/// It is then kept, so that its fault is reported.
fn is_slip(rows: &[Row], is_prose: &[bool], start: usize, index: usize) -> bool {
    let row = &rows[index];
    let above = &rows[start..index];
    let is_scrap = row.len() == 1 && !row[0].is_language();
    let Some(last) = above.last() else {
        // A number above a grid gives its order or its place in a list, unless a row is missing.
        let next = rows.get(index + 1).filter(|next| !is_prose[index + 1] && !next.is_void());
        let width = next.map_or(0, |next| next.len());
        let below = is_prose[index + 1..].iter().take(width).take_while(|&&prose| !prose).count();
        return is_scrap && row[0].number().is_some_and(|n| n != width) && below < width;
    };
    let is_in_margin = above.iter().all(|other| other.is_void() || other.indent() >= row.indent());
    let is_title = is_in_margin && row.has(Token::is_phrase) && row.filled().count() == 1;
    let next = (index + 1..rows.len()).find(|&at| !rows[at].is_void());
    let is_within = row.len() == last.len()
        && next.is_some_and(|at| !is_prose[at])
        && !(last.is_void() && is_in_margin);
    !is_title && above.len() < last.len() && (is_scrap && !last.is_void() || is_within)
}

/// Cuts off a column of remarks, where what lies to the left of it is a square.
pub(crate) fn cut_remarks(rows: &mut [Row]) {
    let remark = |row: &Row| row.iter().skip(1).position(Token::is_language).map(|at| at + 1);
    let is_row = |row: &&mut Row| {
        let cells = &row[..remark(row).unwrap_or(row.len())];
        cells.iter().filter(|cell| !cell.is_void()).count() > 1
            && !cells.iter().any(Token::is_language)
    };
    // A word that starts a row is a symbol or a label.
    let starts: HashSet<_> = rows
        .iter()
        .filter_map(|row| row.first())
        .filter(|cell| cell.is_language())
        .cloned()
        .collect();
    let mut rows: Vec<_> = rows.iter_mut().filter(is_row).collect();
    let order = rows.len();
    // The first row may have no corner. If it names the column, the remarks may be anything.
    let Some(top) = rows.first().filter(|_| order > 2) else { return };
    let heading = regex!(r"(?i)^(remark|note|comment|order|inverse|total|sum)");
    let is_named =
        remark(top).is_some_and(|at| at + 1 >= order && heading.is_match(&top[at].to_string()));
    let end = |(index, row): (usize, &&mut Row)| match remark(row) {
        Some(at) if starts.contains(&row[at]) => None,
        Some(at) if at == order || index == 0 && at + 1 == order => Some(at),
        _ => (row.reach() <= order && remark(row).is_none() || is_named).then_some(order),
    };
    let Some(ends) = rows.iter().enumerate().map(end).collect::<Option<Vec<_>>>() else { return };
    let has_remark = is_named || rows.iter().any(|row| remark(row) == Some(order));
    let symbols = count_symbols(rows.iter().flat_map(|row| row.iter().take(order)));
    if has_remark
        && symbols + 1 >= order
        && !rows.iter().any(|row| row.get(order).is_some_and(Token::is_mark) && !is_named)
    {
        for (row, end) in rows.iter_mut().zip(ends) {
            row.cells.truncate(end);
        }
    }
}

/// Empties the cells that hold remarks to the right of a grid of numbers or letters.
fn empty_side_notes(rows: &mut [Row]) {
    let width = width_of(rows);
    let is_data =
        |row: &&Row| row.len() == width && !row.filled().next().is_some_and(Token::is_language);
    let reach = |row: &Row| row.iter().rposition(|cell| !cell.is_void() && !cell.is_word());
    let Some(edge) = rows.iter().filter(is_data).filter_map(reach).max() else { return };
    let has_words = |row: &Row| row.iter().take(edge + 1).any(Token::is_word);
    let starts_with_number = |cell: &Token| cell.to_string().starts_with(char::is_numeric);
    let has_note = |row: &Row| {
        let beyond = row.get(edge + 1..).unwrap_or_default();
        let first = beyond.iter().find(|cell| !cell.is_void());
        beyond.iter().all(|cell| cell.is_void() || cell.is_word())
            && first.is_some_and(|cell| {
                !starts_with_number(cell)
                    && (cell.is_phrase() || cell.is_language() && beyond[0].is_void())
            })
    };
    if rows.iter().filter(is_data).any(|row| row.has(Token::is_number))
        || !rows.iter().any(has_words)
    {
        for row in rows.iter_mut().filter(|row| !has_words(row) && has_note(row)) {
            row.cells[edge + 1..].fill(Token::Void);
        }
    }
}

/// Whether rows are only text that happens to line up: they have too many different words.
pub(crate) fn is_text(rows: &[Row]) -> bool {
    let solid: Vec<_> = rows.iter().filter(|row| !row.is_void()).collect();
    let count = |kind: fn(&Token) -> bool| cells_of(rows).filter(|cell| kind(cell)).count();
    let width = width_of(rows);
    let has_fault = count(|cell| matches!(cell, Token::Fault(_))) > 0;
    let is_short = count(Token::is_letter) > 0 && rows.len() < width && !has_fault;
    let plain = solid.iter().filter(|row| !row.has(Token::is_text)).count();
    let is_sparse = rows.len() == width
        && 2 * count(Token::is_void) > width * width
        && count(Token::is_number) > 0;
    let is_mostly_plain =
        is_sparse || plain > 1 && 2 * plain > solid.len() && count(Token::is_void) > 0;
    if count(Token::is_word) == 0 && !is_short
        || is_mostly_plain
        || count(Token::is_mark) > solid.len()
    {
        return false;
    } else if solid.len() == 1 {
        return rows.len() != width || width == 1 || solid[0].has(Token::is_phrase);
    }
    // A word of language that stands all down a column is no symbol.
    let is_constant = |&(col, first): &(usize, &Token)| {
        first.is_language() && solid.iter().all(|row| row.get(col) == Some(first))
    };
    if solid[0].iter().enumerate().filter(is_constant).count()
        > usize::from(count(Token::is_number) == 0)
    {
        return true;
    }
    let inside = solid[1..].iter().flat_map(|row| &row[row.indent() + 1..]);
    let has_headings = solid.len() > 2 && width > 2 && count_symbols(inside) < width;
    let symbols = count_symbols(cells_of(rows));
    let filled = count(|cell| !cell.is_void());
    let has_one_slip = rows.len() == width
        && rows.iter().all(|row| row.len() == width)
        && symbols == width + 1
        && (width > 2 || 2 * count(Token::is_number) > filled);
    !has_headings
        && !has_one_slip
        && symbols > width
        && 3 * symbols > 2 * filled
        && pairs(rows, true).is_none()
}

/// What most rows have in common.
#[derive(Default)]
struct Body<'a> {
    rows: &'a [Row],
    /// The usual number of cells in a row, and the number of rows that have it.
    width: usize,
    height: usize,
    /// The column in which most rows have a word as their label.
    labels: Option<usize>,
    /// The number of rows of the usual width in which each word or letter stands.
    spread: HashMap<&'a Token, usize>,
    /// Whether words are symbols here, and whether most of them are phrases.
    has_words: bool,
    has_phrases: bool,
    /// The numbers of rows without words that have numbers, and that have letters.
    with_numbers: usize,
    with_letters: usize,
}

impl<'a> Body<'a> {
    fn of(rows: &'a [Row]) -> Self {
        let width = usual_width(rows);
        let solid: Vec<_> =
            rows.iter().filter(|row| row.len() == width && !row.is_void()).collect();
        let mut body = Self { rows, width, labels: label_column(&solid), ..Self::default() };
        let mut first_column = HashMap::new();
        let mut word_moves = false;
        let [mut with_words, mut without_words] = [0; 2];
        for row in solid {
            let mut seen = HashSet::new();
            for (col, cell) in row.iter().enumerate() {
                if cell.is_text() && seen.insert(cell) {
                    *body.spread.entry(cell).or_insert(0) += 1;
                    word_moves |= cell.is_word() && *first_column.entry(cell).or_insert(col) != col;
                }
            }
            let cells = unlabelled(row, body.labels);
            let has = |kind: fn(&Token) -> bool| usize::from(cells.iter().copied().any(kind));
            with_words += has(Token::is_word);
            if has(Token::is_word) == 0 {
                body.with_numbers += has(Token::is_number);
                body.with_letters += has(Token::is_letter);
                without_words += has(|cell| !cell.is_blank());
            }
        }
        body.has_words = with_words >= without_words.max(1) && (without_words == 0 || word_moves);
        let phrases = body.spread.keys().filter(|cell| cell.is_phrase()).count();
        body.has_phrases = 2 * phrases > body.spread.len().max(2);
        let is_sentence = |row: &Row| {
            !body.has_words
                && unlabelled(row, body.labels).iter().filter(|c| c.is_language()).count() > 1
        };
        body.height = rows.iter().filter(|row| row.len() == width && !is_sentence(row)).count();
        body
    }

    fn is_prose(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let fits = row.len() == self.width;
        if row.len() == 1 {
            return !matches!(row[0], Token::Void | Token::Fault(_));
        } else if row.is_void() || count_up(row.filled()) {
            return false;
        } else if self.has_words && fits {
            return self.is_title_among_words(index);
        }
        let cells = unlabelled(row, self.labels.filter(|_| fits && !self.is_above_labels(index)));
        let has = |kind: fn(&Token) -> bool| cells.iter().copied().any(kind);
        let foreign: Vec<_> = cells.iter().filter(|cell| self.is_foreign(cell, row)).collect();
        let language = foreign.iter().filter(|cell| cell.is_language()).count();
        let is_caption = matches!(cells.first(), Some(Token::Word(word)) if word.ends_with(':'));
        let is_needed = self.height <= self.width
            && (language == 0
                || foreign.len() == 1 && has(Token::is_number) && row.has(Token::is_void));
        let is_one_slip = foreign.len() == 1 && cells.len() > 2 && !is_caption;
        let is_sparse = has(Token::is_mark) && !has(Token::is_word);
        // A row with a remark after it is still a row, and too long.
        let has_remark = row.len() > self.width
            && self.width > 1
            && row[..self.width].iter().all(Token::is_plain);
        if foreign.is_empty() || fits && (is_needed || is_one_slip || is_sparse) || has_remark {
            return false;
        }
        let has_own_words = cells.iter().any(|cell| cell.is_word() && !self.is_foreign(cell, row));
        let weight = foreign.len() + if self.has_words { 0 } else { language };
        language > 1 && !has_own_words
            || language > 0 && (is_caption || row.len().abs_diff(self.width) > 1)
            || 2 * weight >= cells.len() + usize::from(has(Token::is_mark))
    }

    /// Whether a cell is of a kind that the other rows do not have.
    fn is_foreign(&self, cell: &Token, row: &Row) -> bool {
        let fits = row.len() == self.width;
        let is_elsewhere = self.spread.get(cell).is_some_and(|&rows| rows > usize::from(fits));
        if !cell.is_letter() {
            return cell.is_word() && (!is_elsewhere || cell.is_language() && !self.has_words);
        }
        let is_counted = fits && !unlabelled(row, self.labels).into_iter().any(Token::is_word);
        let are_numbers = self.with_numbers > 0 && self.with_letters <= usize::from(is_counted);
        are_numbers || !(is_elsewhere || fits && row.has(Token::is_blank))
    }

    /// Whether a row is one word in the column of the labels, above or below them and unlike them.
    fn is_above_labels(&self, index: usize) -> bool {
        let is_solid = |row: &&Row| !row.is_void();
        let pattern = |row: &Row| {
            let label = row.get(self.labels?).filter(|cell| !cell.is_void())?;
            Some(label.to_string().replace(|c: char| c.is_ascii_digit(), ""))
        };
        let own = pattern(&self.rows[index]);
        self.rows[index].filled().count() == 1 && {
            let before = self.rows[..index].iter().rfind(is_solid).and_then(pattern);
            let after = self.rows[index + 1..].iter().find(is_solid).and_then(pattern);
            (before.is_none() || after.is_none()) && (own.is_none() || own != before.or(after))
        }
    }

    fn is_title_among_words(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let count = row.filled().count();
        let is_sentence = row.filled().filter(|cell| cell.is_language()).count() > 1;
        let is_own = |cell: &Token| {
            (is_sentence || !cell.is_mark()) && self.spread.get(cell).is_none_or(|&rows| rows == 1)
        };
        let is_pair =
            |cell: &Token| cell.is_word() && !cell.is_language() && halves(cell).is_some();
        let are_pairs = count > 2 && row.filled().all(is_pair);
        if are_pairs || !row.filled().all(is_own) || !row.has(Token::is_word) {
            return false;
        } else if row.has(Token::is_phrase) && !self.has_phrases {
            return self.labels.is_none() || self.is_above_labels(index);
        }
        let is_aside = |row: &Row| row.is_void() || row.len() != self.width;
        let is_outer = self.rows[..index].iter().rev().all(is_aside)
            || self.rows[index + 1..].iter().all(is_aside);
        let is_spare = self.spread.len() > self.width && self.height > self.width
            || index == 0 && count == 1 && self.height == self.width + 1;
        let is_heading = self.labels.is_some_and(|col| row.indent() > col) && count > 1;
        is_outer && is_spare && !is_heading
    }
}

/// The cells that hold anything, but for a label.
fn unlabelled(row: &Row, labels: Option<usize>) -> Vec<&Token> {
    let is_kept = |&(col, cell): &(usize, &Token)| {
        !cell.is_void() && (Some(col) != labels || cell.is_number())
    };
    row.iter().enumerate().filter(is_kept).map(|(_, cell)| cell).collect()
}

/// The commonest length of a row, where rows that do not read as language count for more.
fn usual_width(rows: &[Row]) -> usize {
    let mut votes = HashMap::new();
    for row in rows.iter().filter(|row| row.len() > 1) {
        *votes.entry(row.len()).or_insert(0) += if row.has(Token::is_language) { 1 } else { 3 };
    }
    let rank = |&(width, votes): &(usize, usize)| (votes, width == rows.len(), width);
    votes.into_iter().max_by_key(rank).map_or(1, |(width, _)| width)
}

/// The column in which most rows start with a word that stands in no other column.
fn label_column(rows: &[&Row]) -> Option<usize> {
    let column = rows.get(rows.len() / 2)?.indent();
    let labels: HashSet<_> = rows.iter().map(|row| &row[column]).filter(|c| c.is_word()).collect();
    let is_labelled = |row: &&&Row| row[column].is_word() && row.filled().count() > 1;
    let numbered = labels.iter().filter(|cell| cell.to_string().contains(char::is_numeric)).count();
    let is_usual = 2 * rows.iter().filter(is_labelled).count().max(numbered) > rows.len();
    let is_bare = |row: &&Row| {
        row[column].is_number() || row[column + 1..].iter().any(|cell| labels.contains(cell))
    };
    (labels.len() > 1 && is_usual && !rows.iter().any(is_bare)).then_some(column)
}
