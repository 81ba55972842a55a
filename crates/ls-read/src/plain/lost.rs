//! A faithful reading accounts for every line. Text that is passed over may be what is left of a
//! row or a square, and then it is refused here.

use std::collections::HashSet;

use super::item::{LONGEST_RUN, is_caption, lone_number};
use crate::error::{ReadError, ensure, excerpt};
use crate::judge::Reading;
use crate::scanner::Scanner;
use crate::table::MOST_KEPT;
use crate::text::fields::{LONGEST_ROW, is_rule};
use crate::text::lines::Line;
use crate::token::Token;

/// What the cells of a grid may hold, to judge by some of them.
#[derive(Default)]
pub(crate) struct Vocabulary {
    seen: HashSet<Token>,
    pub has_numbers: bool,
    /// Whether it has small letters, and capitals.
    cases: [bool; 2],
    /// The most cells in a row, and so the most letters that can be symbols.
    width: usize,
}

impl Vocabulary {
    pub fn of<'a>(rows: impl IntoIterator<Item = &'a [Token]>) -> Self {
        let mut vocabulary = Self::default();
        rows.into_iter().for_each(|row| vocabulary.add(row));
        vocabulary
    }

    pub fn add(&mut self, row: &[Token]) {
        self.width = self.width.max(row.len());
        for cell in row.iter().filter(|cell| !cell.is_blank()) {
            match cell {
                Token::Number(_) => self.has_numbers = true,
                Token::Letter(c) if c.is_ascii_alphabetic() => {
                    self.cases[usize::from(c.is_ascii_uppercase())] = true;
                }
                _ => {}
            }
            if self.seen.len() < MOST_KEPT && !cell.is_number() {
                self.seen.insert(cell.clone());
            }
        }
    }

    /// Whether it shows nothing of the symbols, as one odd sign and pieces such as `.b` do not.
    pub fn is_empty(&self) -> bool {
        let names = self.seen.iter().filter(|cell| !cell.to_string().contains('.'));
        !self.has_numbers && self.cases == [false; 2] && names.count() < 2 && !self.is_of_words()
    }

    /// Whether its symbols are words of a language.
    pub fn is_of_words(&self) -> bool {
        !self.has_numbers && self.cases == [false; 2] && self.seen.iter().any(Token::is_language)
    }

    pub fn knows(&self, cell: &Token) -> bool {
        let is_like = match cell {
            Token::Number(_) => self.has_numbers || self.is_empty(),
            Token::Letter(c) if c.is_ascii_alphabetic() => {
                let value = c.to_digit(36).unwrap_or(0) as usize;
                let has_case = self.cases[usize::from(c.is_ascii_uppercase())] || self.is_empty();
                // Among digits, letters go on from 9.
                has_case && value < 10 + self.width.max(4)
                    || self.has_numbers && value <= self.width
            }
            _ => cell.is_blank(),
        };
        is_like || self.seen.contains(cell)
    }

    /// Whether a text may be a spoiled row of so many cells, however it is spaced: it starts with
    /// nearly a whole row, or it has only cells, or it has half of one or separators, and at most
    /// one other character. Among words, one symbol or one dot is enough.
    pub fn resembles(&self, text: &str, width: usize) -> bool {
        let start = &text[..text.floor_char_boundary(LONGEST_ROW)];
        let joined = start.replace(|c| " \t,;|()[]{}/".contains(c), "");
        let words = self.seen.iter().filter(|cell| cell.is_word()).map(Token::to_string);
        let words = Vec::from_iter(words);
        if self.is_of_words() {
            let has_dot = regex!(r"(^|\s)\.|^[^\s\d]*\.\S*$").is_match(start);
            return has_dot || words.iter().any(|word| joined.contains(word));
        }
        let words = words.iter().map(String::as_str).chain(["NaN", "NA"]);
        let joined = words.fold(joined, |text, word| text.replace(word, "."));
        let known = Vec::from_iter(joined.chars().map(|c| self.knows(&Token::of_character(c))));
        let cells = known.iter().filter(|&&is_known| is_known).count();
        let width = width.clamp(3, LONGEST_ROW / 2);
        let starts_so = known.get(..(width - 1).max(3)).is_some_and(|row| !row.contains(&false));
        let has_fields = start.trim_matches(' ').contains([',', ';', '\t']);
        let is_piece = cells == known.len() && cells > 2 && width <= LONGEST_RUN;
        (starts_so || is_piece || (has_fields || 2 * cells >= width) && cells + 1 >= known.len())
            && !is_rule(text)
            && !is_caption(text)
    }

    fn check(&self, line: usize, text: &str) -> Result<(), ReadError> {
        refuse_if(self.resembles(text, self.width), line, text, "row")
    }

    /// Refuses a title that may be another row. A header that gives one of the `sizes` is none.
    pub fn check_above(&self, sizes: &[usize], scanner: &Scanner) -> Result<(), ReadError> {
        let header = scanner.context.declared.filter(|it| sizes.contains(&it.number));
        let is_header = |title: &Line| header.is_some_and(|it| it.line == title.number);
        match &scanner.titles[..] {
            [title] if is_header(title) => Ok(()),
            [first, last] if is_header(last) && first.contains(char::is_alphabetic) => Ok(()),
            [title] => self.check(title.number, title),
            // A row that is broken in two leaves two titles.
            [first, last] => {
                self.check(last.number, last)?;
                self.check(first.number, &[&**first, last].concat())
            }
            _ => Ok(()),
        }
    }

    /// Refuses a note that may be another row. A number alone heads what follows it.
    pub fn check_below(&self, scanner: &mut Scanner) -> Result<(), ReadError> {
        let lines = (0..2).map_while(|at| scanner.lines.peek(at).filter(|it| !it.after_blank));
        let mut lines = lines.filter(|line| !is_rule(line) && !line.is_rest());
        let note = lines.next().filter(|line| lone_number(line).is_none() && line.stated.is_none());
        note.map_or(Ok(()), |line| self.check(line.number, &line))
    }

    /// Refuses a comment that may be another row, in or next to these lines.
    pub fn check_comments(&self, lines: [usize; 2], scanner: &Scanner) -> Result<(), ReadError> {
        let lines = lines[0] - 1..=lines[1] + 1;
        let mut comments = scanner.lines.comments.iter().filter(|(line, _)| lines.contains(line));
        comments.try_for_each(|(line, text)| self.check(*line, text))
    }
}

fn refuse_if(is_lost: bool, line: usize, text: &str, what: &str) -> Result<(), ReadError> {
    let remedy = "write it as the others are; or if it is none, delete it";
    ensure!(
        !is_lost,
        line,
        "{} looks like a {what}, but cannot be read as one ({remedy})",
        excerpt(text)
    );
    Ok(())
}

/// Refuses a title or a note that is a piece of a symbol, as a line break in a word leaves it.
pub(super) fn check_pieces(reading: &Reading, scanner: &mut Scanner) -> Result<(), ReadError> {
    let names = reading.records().next().and_then(|record| record.grid.symbols().names());
    let Some(names) = names else { return Ok(()) };
    let below = scanner.lines.peek(0).filter(|line| !line.after_blank && !line.trim().is_empty());
    for line in scanner.titles.last().into_iter().chain(&below) {
        let text = line.trim();
        let has_piece = |name: &String| name.starts_with(text) || name.ends_with(text);
        let mut words = names.iter().filter(|name| Token::symbol(name).is_language());
        refuse_if(words.any(has_piece), line.number, text, "row")?;
    }
    Ok(())
}

/// Refuses text with the cells of a square, or with entries. A stray sign or a lost bracket may
/// have kept them from their parser.
pub(crate) fn check_prose(line: &Line, text: &str) -> Result<(), ReadError> {
    let start = crate::syntax::code(&text[..text.floor_char_boundary(LONGEST_ROW)]);
    // A square on one line, with a separator in it.
    let digits = start.matches(|c: char| c.is_ascii_digit() || c == '.').count();
    let is_broken = digits >= 8 && 2 * digits > start.len() && !start.contains([':', '-']);
    let is_named = || is_caption(start) || regex!(r"^\W*[A-Za-z]{3,}\W").is_match(start);
    refuse_if(is_broken && !is_named(), line.number, line, "square")?;
    if !start.contains(['[', ']', '{', '}', ';', ')']) && !line.is_rest() {
        return Ok(());
    }
    let cells = regex!(r"-?\d+\.?|\b(None|[Nn]ull|fail|nan|NaN|NA)\b").replace_all(start, "0");
    let matrix = regex!(concat!(
        // Nested lists open or close.
        r"\[\s*\[\s*(0[ ,]+0|,|(0\s*)?\],)|(0[ ,]+0|,\s*0|,\s*\[\s*0?)\s*\]\s*\]",
        // Rows of Mathematica or MATLAB, or two entries.
        r"|\{0(, ?0){2,}\}, ?\{0|0 0 0;|\[0( 0){2,}\s*$|0;0\)\W*\(0,0"
    ));
    let is_row = line.is_rest() && regex!(r"^[ ,]*0([ ,]+0){2,}\s*$").is_match(&cells);
    refuse_if(is_row || matrix.is_match(&cells), line.number, line, "matrix")
}

/// Refuses the last title, if it stands in a list of squares on a line each and looks like one.
pub(super) fn check_listed(scanner: &Scanner) -> Result<(), ReadError> {
    let (Some(size @ 4..), Some(title)) = (scanner.line_size, scanner.titles.last()) else {
        return Ok(());
    };
    if size == 4 {
        // So few cells show no symbols. But prose has no dot that stands by itself.
        let has_blank = title.split_whitespace().any(|field| field == ".");
        return refuse_if(has_blank, title.number, title, "square");
    }
    let names = scanner.context.before.as_ref().and_then(|it| it.names()).unwrap_or_default();
    let mut cells = Vec::from_iter(names.iter().map(|name| Token::symbol(name)));
    cells.push(Token::Number(0));
    cells.extend(('a'..='z').take(size.isqrt().saturating_sub(9)).map(Token::Letter));
    // The list may as well be the rows of a grid of order 9.
    cells.resize(cells.len().max(9), Token::Void);
    let is_count = lone_number(title.trim_end_matches([',', ';', '\t'])).is_some();
    let is_lost = !is_count && Vocabulary::of([&*cells]).resembles(title, size);
    refuse_if(is_lost, title.number, title, "square")
}

/// Refuses entries under a title that names their columns in another order than they are read in.
pub(super) fn check_columns(scanner: &Scanner) -> Result<(), ReadError> {
    let title = scanner.titles.iter().flat_map(|title| title.chars());
    let title = String::from_iter(title.filter(char::is_ascii_alphabetic)).to_lowercase();
    let places = ["row", "col", "symb"].into_iter().filter_map(|name| title.find(name));
    let line = scanner.titles.first().map_or(0, |title| title.number);
    ensure!(places.is_sorted(), line, "head these columns `row`, `column` and `symbol`");
    Ok(())
}
