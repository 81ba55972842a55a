//! Whether a line belongs to the rows beside it, or is a title or a note.

use super::item::{Item, Kind, is_header, lone_number};
use super::lost::Vocabulary;
use super::rows::usual_width;
use crate::judge::Context;
use crate::table::Row;
use crate::text::fields::Spacing;
use crate::token::{Token, counter};

/// Some rows, and what they show.
#[derive(Default)]
pub(super) struct Block {
    vocabulary: Vocabulary,
    /// The numbers of rows, of those that hold anything, and of filled cells.
    pub height: usize,
    used: usize,
    filled: usize,
    /// The number of fields in a row.
    pub width: usize,
    /// The first column that holds anything, and the one after the last.
    indent: Option<usize>,
    reach: usize,
    /// Whether two rows differ in length, other than by the corner of their headings.
    is_ragged: bool,
    pub has_voids: bool,
    has_phrases: bool,
    /// The number of lines with a whole square in them.
    squares: usize,
    /// Whether its lines of three numbers can only be entries.
    pub has_entries: bool,
}

/// Where a line stands beside a block.
#[derive(Clone, Copy)]
pub(super) enum Side<'a> {
    Above,
    /// With the line that touches it from below.
    Below(Option<&'a Item>),
}

fn is_bordered(item: &Item) -> bool {
    item.text.starts_with('|') || item.text.ends_with('|')
}

fn place(row: &Row) -> Option<[usize; 2]> {
    Some([row.first()?.number()?, row.get(1)?.number()?]).filter(|_| row.len() == 3)
}

impl Block {
    pub fn of(rows: &[&Item]) -> Self {
        let mut block = Self::default();
        // Among words, a line with no spaces shows nothing of the others.
        let has_words = rows.iter().any(|row| row.row.has(Token::is_language));
        let is_usual =
            |row: &&Item| !has_words || row.spacing != Spacing::None || row.kind == Kind::Cells;
        let rows = Vec::from_iter(rows.iter().copied().filter(is_usual));
        for row in &rows {
            block.add(row);
        }
        Self { width: usual_width(rows), ..block }
    }

    pub fn add(&mut self, item: &Item) {
        if item.kind == Kind::Rule {
            // The empty header of a Markdown table is no row.
            if self.height == 1 && self.used == 0 && item.text.starts_with('|') {
                self.height = 0;
            }
            return;
        }
        let row = &item.row;
        // Among words, the letters of a word that stands alone are no symbols.
        if item.spacing != Spacing::None || !self.vocabulary.is_of_words() {
            self.vocabulary.add(item.cells());
        }
        self.is_ragged |= self.height > 1 && !item.is_as_long(self.width);
        self.height += 1;
        self.used += usize::from(!row.is_void());
        self.filled += row.filled().count();
        self.width = item.width;
        self.reach =
            self.reach.max(item.run.as_ref().unwrap_or(row).reach().min(item.cells().len()));
        self.indent = self.indent.into_iter().chain(row.indent()).min();
        self.has_voids |= row.has(Token::is_void);
        self.has_phrases |= row.has(Token::is_phrase);
        self.squares += usize::from(item.has_square);
        self.has_entries = place(row).is_some_and(|[row, col]| {
            self.has_entries || row == col && row > 0 || row.max(col) > 3 || self.height > 3
        });
    }

    pub fn is_list(&self) -> bool {
        2 * self.squares > self.used
    }

    fn span(&self) -> usize {
        self.reach.saturating_sub(self.indent.unwrap_or(0))
    }

    /// The number of rows that it needs. Empty fields are cells, unless the others are a full grid.
    fn order(&self) -> usize {
        let is_solid = self.span() > 1 && self.filled >= self.span() * self.used;
        let is_full = is_solid && self.used.is_multiple_of(self.span());
        if self.has_voids && !is_full { self.width } else { self.span() }
    }

    /// Whether a line is one more row, if perhaps a faulty one, and not a title or a note. `near`
    /// is the row that it touches. Should the rows then be too few, `lost` looks at it again.
    pub fn takes(&self, item: &Item, near: &Item, side: Side) -> bool {
        let lacks_rows = self.height < self.order();
        let is_alike = item.is_as_long(self.width);
        let (foreign, filled) = self.foreign(item);
        let is_spoiled = || lacks_rows && self.vocabulary.resembles(&item.text, self.order());
        // As `L3.1` is, where no row is missing.
        let is_name = || {
            let is_numbered = item.spacing == Spacing::None && item.row.has(Token::is_number);
            let is_new = item.text.starts_with(char::is_uppercase) && !self.knows(&item.row[0]);
            is_numbered && is_new && !lacks_rows && !self.is_list()
        };
        if is_bordered(item) && is_bordered(near) || item.has_square && self.is_list() {
            true
        } else if item.is_labelled {
            // `L =` stands beside one row, but `Symbols:` heads a line that is none.
            is_alike
                && (near.is_labelled || !self.height.is_multiple_of(self.order().max(1)))
                && (2 * foreign < filled || self.vocabulary.is_of_words())
        } else if item.is_short_label() {
            let is_run = near.spacing == Spacing::None
                && (is_alike || item.width > 1 && item.width == near.width);
            match side {
                Side::Above => {
                    is_run
                        || is_alike && self.height + 1 == self.width
                        || filled > 2 && !self.is_list() && is_spoiled()
                }
                Side::Below(next) => {
                    let heads_more = next.is_some_and(|next| next.kind != Kind::Words);
                    let is_cell = 2 * foreign < filled;
                    is_run || lacks_rows && !self.is_list() || is_cell && !heads_more
                }
            }
        } else if item.kind == Kind::Cells && is_name() {
            false
        } else if item.kind == Kind::Cells {
            let has_room = lacks_rows || self.used < self.span();
            2 * foreign < filled + usize::from(is_alike)
                || filled == 0
                || self.is_list()
                || is_alike && item.spacing == Spacing::None
                || has_room && (is_alike || item.row.has(Token::is_void))
                || is_spoiled()
        } else {
            !self.is_list() && (self.takes_words(item, near, side) || is_spoiled())
        }
    }

    /// The same for a line with words.
    fn takes_words(&self, item: &Item, near: &Item, side: Side) -> bool {
        let (foreign, filled) = self.foreign(item);
        let lacks_rows = self.height < self.order();
        let is_of_words = self.vocabulary.is_of_words();
        let has_dot = item.spacing != Spacing::None && item.row.contains(&Token::Mark("."));
        let next = if let Side::Below(next) = side { next } else { None };
        let is_inner = !near.row.is_void()
            && next.map(|next| self.foreign(next)).is_some_and(|(foreign, all)| 2 * foreign < all);
        if !item.is_as_long(self.width) {
            return lacks_rows && is_of_words && (has_dot || 2 * foreign <= filled || is_inner);
        }
        if item.width < item.row.len() && item.width == self.width && !is_of_words {
            // Only what is surely a row may have a remark.
            return foreign == 0;
        }
        let words = match item.spacing {
            Spacing::None => foreign,
            _ => item.cells().iter().filter(|it| it.is_language() && !self.knows(it)).count(),
        };
        // A title or a note starts at the left, and does not stand between two rows.
        let is_indented = item.row.indent() > self.indent.or(Some(0));
        let is_as_wordy = match self.vocabulary.is_empty() {
            true if self.has_voids => next.is_some_and(|next| next.kind == Kind::Words),
            true => {
                item.spacing != Spacing::None
                    && words == foreign
                    && (!item.row.has(Token::is_number) || self.height + 1 == self.order())
            }
            false => is_of_words && item.row.has(Token::is_phrase) == self.has_phrases,
        };
        // The rows of a table with headings are named alike, even if they hold nothing else.
        let [own, other] = [item, near].map(|it| it.row.filled().next());
        let are_named = own.zip(other).is_some_and(|(own, other)| match counter(other) {
            Some((stem, number)) => counter(own) == Some((stem, number + 1)),
            None => own.is_language() && other.is_language() && self.span() > 2,
        });
        let has_symbol = item.cells().iter().any(|it| it.is_language() && self.knows(it));
        // A row may have a name or a slip, and among commas also some remarks.
        let has_few_words = 2 * words <= filled && (words < 2 || item.spacing != Spacing::Spaces);
        let starts_with_cell = self.has_voids && own.is_some_and(|cell| self.knows(cell));
        foreign == 0
            || starts_with_cell
            || has_dot
            || has_symbol
            || lacks_rows && (has_few_words || is_inner)
            || is_indented && self.height < self.width
            || is_as_wordy && self.used < self.order()
            || are_named && matches!(side, Side::Below(_)) && self.used < self.span()
    }

    fn knows(&self, cell: &Token) -> bool {
        self.vocabulary.knows(cell)
    }

    /// The numbers of the cells of a line that these rows could not hold, and of all its cells.
    fn foreign(&self, item: &Item) -> (usize, usize) {
        let filled = item.cells().iter().filter(|cell| !cell.is_void());
        (filled.clone().filter(|cell| !self.knows(cell)).count(), filled.count())
    }

    /// Whether a line goes on with the block, after the row `last`.
    pub fn goes_on(
        &self,
        item: &Item,
        last: &Item,
        next: Option<&Item>,
        context: &Context,
    ) -> bool {
        let is_alike =
            item.is_as_long(self.width) || self.height == 1 && item.width == self.width + 1;
        let has_order = context.declared.is_some_and(|it| it.number > 3);
        let has_entries = self.has_entries || has_order && place(&last.row).is_some();
        let ascends = has_entries && place(&last.row) < place(&item.row);
        let may_go_on = (self.height < self.order() && !self.is_ragged || ascends)
            && (is_alike || item.kind == Kind::Rule);
        let may_be_second = self.height == 0 && item.row.len() == last.row.len();
        if item.after_blank && !may_go_on && !may_be_second {
            return false;
        }
        // A number heads a list of entries only if one heads the list above too.
        let is_counted = context.declared.is_some_and(|it| !it.is_order);
        let is_titled =
            self.height == 1 && last.kind == Kind::Words && !is_alike && !is_bordered(last);
        if is_titled && item.kind == Kind::Cells && !self.vocabulary.is_of_words() {
            return false;
        }
        let may_head = last.kind == Kind::Words || is_header(&last.row);
        item.kind == Kind::Rule
            || self.height == 0
            || self.height == 1 && may_head && is_alike && !self.is_list() && !item.after_blank
            || has_entries && !is_counted && !item.is_labelled && lone_number(&item.text).is_some()
            || self.takes(item, last, Side::Below(next))
    }
}
