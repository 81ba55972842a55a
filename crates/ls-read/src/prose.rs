//! Telling the rows of a grid from the titles and notes around them, in text and in spreadsheets.

use std::collections::{HashMap, HashSet};

use ls_core::MAX_ORDER;

use super::block::{Declared, Row, count_symbols};
use super::fields::order_line;
use super::headings::count_up;
use super::token::Token;

/// Rows that follow one another with no prose between them.
#[derive(Default)]
pub(crate) struct Run {
    pub rows: Vec<Row>,
    pub declared: Option<Declared>,
}

/// The runs of data among some rows. An `order N` line stays with the run after it, even if that
/// is empty.
pub(crate) fn runs(mut rows: Vec<Row>) -> Vec<Run> {
    let width = rows.first().map_or(0, |row| row.cells.len());
    let is_plain = |row: &Row| {
        row.cells.len() == width && row.cells.iter().all(|cell| cell.is_number() || cell.is_mark())
    };
    if width > 1 && rows.iter().all(is_plain) {
        return vec![Run { rows, declared: None }];
    }
    drop_side_notes(&mut rows);
    let setting = Setting::of(&rows);
    let is_prose: Vec<_> = (0..rows.len()).map(|index| setting.is_prose(index)).collect();
    let mut runs = Vec::new();
    let mut run = Run::default();
    let mut start = 0;
    let mut is_kept = vec![true; rows.len()];
    let mut orders = vec![None; rows.len()];
    for (index, row) in rows.iter().enumerate() {
        orders[index] = declared_order(row);
        if orders[index].is_some() || is_prose[index] && !is_slip(&rows, &is_prose, start, index) {
            is_kept[index] = false;
            start = index + 1;
        }
    }
    for ((row, is_kept), declared) in rows.into_iter().zip(is_kept).zip(orders) {
        if is_kept {
            run.rows.push(row);
        } else if declared.is_some() || !run.rows.is_empty() {
            runs.push(std::mem::replace(&mut run, Run { rows: Vec::new(), declared }));
        }
    }
    runs.push(run);
    let has_data = runs.iter().any(|run| run.rows.iter().any(|row| !row.is_void()));
    for run in &mut runs {
        if is_text(&run.rows) || has_data && run.rows.iter().all(Row::is_void) {
            run.rows.clear();
        }
    }
    runs.retain(|run| !run.rows.is_empty() || run.declared.is_some());
    runs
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
    let next = rows.get(index + 1).filter(|next| !is_prose[index + 1] && !next.is_void());

    let is_scrap = row.cells.len() == 1 && !row.cells[0].is_language();
    let Some(last) = above.last() else {
        // A number above a grid gives its order or its place in a list, unless a row is missing.
        let width = next.map_or(0, |next| next.cells.len());
        let below = (index + 1..rows.len()).take(width).take_while(|&at| !is_prose[at]).count();
        return is_scrap && row.cells[0].number().is_some_and(|n| n != width) && below < width;
    };
    let fits = row.cells.len() == last.cells.len();
    let is_in_margin = above
        .iter()
        .rev()
        .take(MAX_ORDER)
        .all(|other| other.is_void() || other.indent() >= row.indent());
    if row.filled().any(Token::is_phrase) && is_in_margin && row.filled().count() == 1 {
        return false;
    }
    let goes_on =
        (index + 1..rows.len()).find(|&at| !rows[at].is_void()).is_some_and(|at| !is_prose[at]);
    let has_begun = above.iter().rev().any(|other| !other.is_void());
    let is_within = fits && goes_on && has_begun && !(last.is_void() && is_in_margin);
    above.len() < last.cells.len() && (is_scrap && !last.is_void() || is_within)
}

/// Empties the cells that hold remarks to the right of a grid of numbers or letters.
fn drop_side_notes(rows: &mut [Row]) {
    let reach = |row: &Row| row.cells.iter().rposition(|cell| !cell.is_void() && !cell.is_word());
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let is_data = |row: &&Row| {
        row.cells.len() == width && !row.filled().next().is_some_and(Token::is_language)
    };
    let Some(edge) = rows.iter().filter(is_data).filter_map(reach).max() else { return };
    let has_words = |row: &Row| row.cells.iter().take(edge + 1).any(Token::is_word);
    let is_note = |row: &Row| {
        let beyond = row.cells.get(edge + 1..).unwrap_or_default();
        beyond.iter().all(|cell| cell.is_void() || cell.is_word())
            && beyond.iter().find(|cell| !cell.is_void()).is_some_and(|first| {
                first.is_language() && (beyond[0].is_void() || first.is_phrase())
            })
    };
    let has_symbols = rows.iter().filter(is_data).flat_map(|row| &row.cells).any(Token::is_number);
    if !has_symbols && rows.iter().any(has_words) {
        return;
    }
    for row in rows.iter_mut().filter(|row| !has_words(row) && is_note(row)) {
        row.cells[edge + 1..].fill(Token::Void);
    }
}

/// Whether rows are only text that happens to line up: they have too many different words.
pub(crate) fn is_text(rows: &[Row]) -> bool {
    let solid: Vec<_> = rows.iter().filter(|row| !row.is_void()).collect();
    let cells = || solid.iter().flat_map(|row| row.filled());
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let has_words = cells().any(Token::is_word);
    let is_short = cells().any(Token::is_letter) && rows.len() < width;
    if !has_words && !is_short || cells().filter(|cell| cell.is_mark()).count() > solid.len() {
        return false;
    }
    if cells().any(|cell| matches!(cell, Token::Fault(_))) && !has_words {
        return false;
    }
    if solid.len() == 1 {
        let is_in_grid = rows.len() == width && width > 1 && !cells().any(Token::is_phrase);
        return !is_in_grid;
    }
    let is_constant = |col: &usize| {
        let first = solid[0].cells.get(*col);
        first.is_some_and(Token::is_language) && solid.iter().all(|r| r.cells.get(*col) == first)
    };
    let constant = (0..width).filter(is_constant).count();
    if constant > 1 || constant == 1 && cells().any(Token::is_number) {
        return true;
    }
    let inside = solid[1..].iter().flat_map(|row| &row.cells[row.indent() + 1..]);
    let has_headings = solid.len() > 2 && width > 2 && count_symbols(inside) < width;
    let symbols = count_symbols(cells());
    let is_mostly_numbers = 2 * cells().filter(|cell| cell.is_number()).count() > cells().count();
    let is_square = rows.len() == width && rows.iter().all(|row| row.cells.len() == width);
    let has_one_slip = is_square && symbols == width + 1 && (width > 2 || is_mostly_numbers);
    !has_headings && !has_one_slip && symbols > width && 3 * symbols > 2 * cells().count()
}

/// What the rows of a paragraph have in common, against which each is judged.
struct Setting<'a> {
    rows: &'a [Row],
    /// The usual number of cells in a row, and the number of rows that have it.
    width: usize,
    height: usize,
    /// The column in which most rows have a word as their label.
    labels: Option<usize>,
    /// The number of rows of the usual width in which each word or letter stands.
    spread: HashMap<&'a Token, usize>,
    /// Whether words are symbols here.
    is_wordy: bool,
    /// The number of different cells that are several words.
    phrases: usize,
    /// The numbers of rows without words that have numbers, and that have letters.
    with_numbers: usize,
    with_letters: usize,
}

impl<'a> Setting<'a> {
    fn of(rows: &'a [Row]) -> Self {
        let width = usual_width(rows);
        let mut height = rows.iter().filter(|row| row.cells.len() == width).count();
        let body: Vec<_> =
            rows.iter().filter(|row| row.cells.len() == width && !row.is_void()).collect();
        let labels = label_column(&body);
        let mut spread = HashMap::new();
        let mut first_column = HashMap::new();
        let mut word_moves = false;
        let mut with_words = 0;
        let mut with_numbers = 0;
        let mut with_letters = 0;
        let mut without_words = 0;
        for row in &body {
            let mut seen = HashSet::new();
            for (col, cell) in row.cells.iter().enumerate() {
                if (cell.is_word() || cell.is_letter()) && seen.insert(cell) {
                    *spread.entry(cell).or_insert(0) += 1;
                    word_moves |= cell.is_word() && *first_column.entry(cell).or_insert(col) != col;
                }
            }
            let cells = || unlabelled(row, labels);
            if cells().any(Token::is_word) {
                with_words += 1;
            } else {
                with_numbers += usize::from(cells().any(Token::is_number));
                with_letters += usize::from(cells().any(Token::is_letter));
                without_words += usize::from(cells().any(|cell| !cell.is_blank()));
            }
        }
        let is_wordy =
            with_words > 0 && without_words == 0 || word_moves && with_words >= without_words;
        if !is_wordy {
            let is_sentence =
                |row: &&&Row| unlabelled(row, labels).filter(|cell| cell.is_language()).count() > 1;
            height -= body.iter().filter(is_sentence).count();
        }
        let phrases = spread.keys().filter(|cell| cell.is_phrase()).count();
        Self { rows, width, height, labels, spread, is_wordy, phrases, with_numbers, with_letters }
    }

    fn is_prose(&self, index: usize) -> bool {
        let row = &self.rows[index];
        if row.cells.len() == 1 {
            return !matches!(row.cells[0], Token::Void | Token::Fault(_));
        }
        if row.is_void() || count_up(row.filled()) {
            return false;
        }
        let fits = row.cells.len() == self.width;
        if self.is_wordy && fits {
            return self.is_title_among_words(index);
        }
        let labels = self.labels.filter(|_| fits && !self.is_title_above_labels(index));
        let cells: Vec<_> = unlabelled(row, labels).collect();
        let has_mark = cells.iter().any(|cell| cell.is_mark());
        let foreign: Vec<_> = cells.iter().filter(|cell| self.is_foreign(cell, row)).collect();
        let languages = foreign.iter().filter(|cell| cell.is_language()).count();
        let is_needed = fits && self.height <= self.width;
        let is_one_slip = foreign.len() == 1 && cells.len() > 2;
        let is_caption = matches!(cells.first(), Some(Token::Word(word)) if word.ends_with(':'));
        if foreign.is_empty() || is_needed && languages == 0 || fits && is_one_slip && !is_caption {
            return false;
        }
        if fits && has_mark && !cells.iter().any(|cell| cell.is_word()) {
            return false;
        }
        // A row with a remark after it is still a row, and too long.
        let start = row.cells.get(..self.width).filter(|_| !fits && self.width > 1);
        if start.is_some_and(|start| start.iter().all(|cell| cell.is_number() || cell.is_mark())) {
            return false;
        }

        let is_far = row.cells.len().abs_diff(self.width) > 1;
        let has_own_words = cells.iter().any(|cell| cell.is_word() && !self.is_foreign(cell, row));
        if languages > 1 && !has_own_words {
            return true;
        }
        let weight = foreign.len() + if self.is_wordy { 0 } else { languages };
        2 * weight >= cells.len() + usize::from(has_mark) || languages > 0 && (is_far || is_caption)
    }

    /// Whether a cell is of a kind that the other rows do not have.
    fn is_foreign(&self, cell: &Token, row: &Row) -> bool {
        let fits = row.cells.len() == self.width;
        let is_elsewhere = self.spread.get(cell).is_some_and(|&rows| rows > usize::from(fits));
        match cell {
            Token::Word(_) => !is_elsewhere || cell.is_language() && !self.is_wordy,
            Token::Letter(_) => {
                let has_words = unlabelled(row, self.labels).any(Token::is_word);
                let is_counted = fits && !has_words;
                let are_numbers =
                    self.with_numbers > 0 && self.with_letters <= usize::from(is_counted);
                are_numbers || !is_elsewhere && (!fits || !row.cells.iter().any(Token::is_blank))
            }
            _ => false,
        }
    }

    /// Whether the word in the column of the labels is unlike the labels below and above it.
    fn is_title_above_labels(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let is_alone = row.filled().count() == 1;
        let solid = |row: &&Row| !row.is_void();
        let label = |row: &'a Row| row.cells.get(self.labels?);
        let pattern = |cell: &Token| cell.to_string().replace(|c: char| c.is_ascii_digit(), "");
        let before = self.rows[..index].iter().rev().find(solid).and_then(label);
        let after = self.rows[index + 1..].iter().find(solid).and_then(label);
        let own = label(&self.rows[index]).map(pattern);
        let has_like = [before, after].into_iter().flatten().any(|cell| Some(pattern(cell)) == own);
        let is_outer = [before, after].into_iter().any(|cell| cell.is_none_or(Token::is_void));
        is_alone && !has_like && is_outer
    }

    fn is_title_among_words(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let is_sentence = row.filled().filter(|cell| cell.is_language()).count() > 1;
        let is_own = |cell: &Token| {
            (is_sentence || !cell.is_mark()) && self.spread.get(cell).is_none_or(|&rows| rows == 1)
        };
        if !row.filled().all(is_own) || !row.filled().any(Token::is_word) {
            return false;
        }
        let count = row.filled().count();

        if row.filled().any(Token::is_phrase) && 2 * self.phrases <= self.spread.len().max(2) {
            return self.labels.is_none() || count == 1 && self.is_title_above_labels(index);
        }
        let is_aside = |row: &Row| row.is_void() || row.cells.len() != self.width;
        let is_outer = self.rows[..index].iter().rev().all(is_aside)
            || self.rows[index + 1..].iter().all(is_aside);
        let is_too_many = self.spread.len() > self.width;
        let is_spare = self.height > self.width;
        let is_first_of_spare = index == 0 && count == 1 && self.height == self.width + 1;
        let is_heading = self.labels.is_some_and(|col| row.indent() > col) && count > 1;
        is_outer && !is_heading && (is_too_many && is_spare || is_first_of_spare)
    }
}

fn unlabelled(row: &Row, labels: Option<usize>) -> impl Iterator<Item = &Token> {
    let is_label = move |col: usize, cell: &Token| Some(col) == labels && !cell.is_number();
    let cells = row.cells.iter().enumerate();
    cells.filter(move |(col, cell)| !cell.is_void() && !is_label(*col, cell)).map(|(_, cell)| cell)
}

/// The commonest length of a row, where rows that do not read as language count for more.
fn usual_width(rows: &[Row]) -> usize {
    let mut votes = HashMap::new();
    for row in rows.iter().filter(|row| row.cells.len() > 1) {
        let weight = if row.cells.iter().any(Token::is_language) { 1 } else { 3 };
        *votes.entry(row.cells.len()).or_insert(0) += weight;
    }
    let rank = |&(width, votes): &(usize, usize)| (votes, width == rows.len(), width);
    votes.into_iter().max_by_key(rank).map_or(1, |(width, _)| width)
}

/// The column in which most rows start with a word that stands in no other column.
fn label_column(body: &[&Row]) -> Option<usize> {
    let column = body.get(body.len() / 2)?.indent();
    let labels: HashSet<_> =
        body.iter().map(|row| &row.cells[column]).filter(|cell| cell.is_word()).collect();
    let mut others = body.iter().flat_map(|row| &row.cells[column + 1..]);
    let is_labelled = |row: &&&Row| row.cells[column].is_word() && row.filled().count() > 1;
    let numbered = labels.iter().filter(|cell| cell.to_string().contains(char::is_numeric)).count();
    let count = body.iter().filter(is_labelled).count().max(numbered);
    let has_bare_row = body.iter().any(|row| row.cells[column].is_number());
    (labels.len() > 1
        && 2 * count > body.len()
        && !has_bare_row
        && !others.any(|cell| labels.contains(cell)))
    .then_some(column)
}
