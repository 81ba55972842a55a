//! The symbols of a table whose every field is a cell: which cells are empty, and which symbol is
//! which.

use std::collections::{HashMap, HashSet};

use ls_core::{MAX_ORDER, PartialSquare};
use ls_write::spelling::{Evidence, whole_number};
use ls_write::{Grid, Symbols};

use super::{Context, Judge, MISSHAPEN, Reading};
use crate::error::{ReadError, Remedy};
use crate::record::Record;
use crate::table::{Numbering, Row, Table};
use crate::text::normalise::unstyled;
use crate::token::Token;

/// The different things that the cells of a table hold.
struct Survey<'a> {
    table: &'a Table,
    context: &'a Context,
    /// Each with its count, as they first appear.
    kinds: Vec<(&'a Token, usize)>,
    /// The kind of each cell.
    cells: Vec<usize>,
}

/// For each kind of cell, the name of its symbol, or `None` if it is empty.
type Names = Vec<Option<String>>;

/// Reads a square, or its first rows.
pub(crate) fn read(table: &Table, context: &Context) -> Reading {
    let order = table.height().max(table.width());
    if order > MAX_ORDER {
        let error = ReadError::too_large(table.line(), format!("a grid of order {order}"));
        return Reading::fault(MISSHAPEN, error);
    }
    if let Some(declared) = context.declared.filter(|it| it.is_order && it.number != order) {
        let message =
            format!("the order is given as {}, but the grid has order {order}", declared.number);
        return Reading::fault(MISSHAPEN / 2, ReadError::syntax(declared.line, message));
    }
    let numbered = with_decimal_commas(table).filter(|_| context.stated.is_none());
    let survey = Survey::new(numbered.as_ref().unwrap_or(table), context);
    let names = survey.names();
    let mut judge = Judge::default();
    judge.consider(0, || survey.two_spellings(&names));
    judge.consider(1, || survey.with_marks_as_symbols(&names));
    let plain = survey.read(&names, None);
    let Some(sign) = survey.sign(&names) else {
        judge.consider(0, || Some(plain));
        return judge.verdict();
    };
    // A full square from 0 with one wrong cell is not a puzzle with 0 for its empty cells.
    let (is_zero, count) = (*survey.kinds[sign].0 == Token::Number(0), survey.kinds[sign].1);
    let is_nearly_full = count + 1 >= table.height() && order > 2;
    let slips = usize::from(is_nearly_full && table.setting.numbering != Numbering::Likely(1));
    let remedy = Remedy::Blank(names[sign].clone());
    judge.consider(slips, || Some(plain.or_try(remedy, "makes that an empty cell")));
    let mut names = names;
    names[sign] = None;
    judge.consider(0, || Some(survey.read(&names, is_zero.then_some(1))));
    judge.verdict()
}

/// The table with numbers for cells such as `2,0`, if all its symbols are written so.
fn with_decimal_commas(table: &Table) -> Option<Table> {
    let number = |cell: &Token| match cell {
        Token::Word(word) if word.contains(',') => whole_number(word).map(Token::Number),
        _ => cell.is_blank().then(|| cell.clone()),
    };
    let row = |row: &Row| {
        Some(Row { cells: row.iter().map(number).collect::<Option<_>>()?, ..row.clone() })
    };
    Some(Table::new(table.rows.iter().map(row).collect::<Option<_>>()?, table.setting))
}

/// The least order that has room for these symbols.
pub(crate) fn least_order<'a>(cells: impl Iterator<Item = &'a Token>) -> usize {
    let found: HashSet<_> = cells.filter(|cell| !cell.is_blank()).collect();
    let place = |cell: &&Token| match cell {
        Token::Number(number) => number.saturating_add(found.contains(&Token::Number(0)).into()),
        // `e` is the identity of a group, and letters such as `x y z` do not count from `a`.
        Token::Letter(c) if c.is_ascii_alphabetic() && *c != 'e' => {
            let place = usize::from(c.to_ascii_lowercase() as u8 - b'a') + 1;
            if place <= 2 * found.len() + 1 { place } else { 0 }
        }
        _ => 0,
    };
    found.iter().map(place).fold(found.len(), usize::max)
}

impl<'a> Survey<'a> {
    fn new(table: &'a Table, context: &'a Context) -> Self {
        let (mut kinds, mut numbers) = (Vec::new(), HashMap::new());
        let kind = |cell| {
            let kind = *numbers.entry(cell).or_insert(kinds.len());
            kinds.extend((kind == kinds.len()).then_some((cell, 0)));
            kinds[kind].1 += 1;
            kind
        };
        let cells = table.cells().map(kind).collect();
        Self { table, context, kinds, cells }
    }

    fn has(&self, kind: impl Fn(&Token) -> bool) -> bool {
        self.kinds.iter().any(|(token, _)| kind(token))
    }

    /// The names by the plain rules, under which every usual sign is an empty cell.
    fn names(&self) -> Names {
        let given = self.context.symbols().and_then(Symbols::names).unwrap_or_default();
        let blanks = &self.context.options.blanks;
        let has_negatives =
            self.has(|it| it.is_word() && regex!(r"^-[^!-/:-@]+$").is_match(&it.to_string()));
        let name = |&(token, _): &(&Token, _)| {
            let text = token.to_string();
            let is_blank = |sign: &String| {
                Token::of(sign) == *token
                    || text.ends_with(&format!(" \\{}", sign.trim_start_matches('\\')))
            };
            // Our own text guards a name that looks like a sign, and uses the sign as it is.
            let is_guarded = self.has(|it| !it.is_mark() && it.to_string() == text);
            match token {
                _ if blanks.iter().any(is_blank) => None,
                Token::Mark(_) if is_guarded => None,
                _ if given.contains(&text) => Some(text),
                Token::Mark("-1") if has_negatives && given.is_empty() => Some(text),
                Token::Number(0) if self.table.setting.numbering == Numbering::Fixed(1) => None,
                _ => (!token.is_blank()).then(|| unstyled(&text)),
            }
        };
        self.kinds.iter().map(name).collect()
    }

    /// Refuses a letter in two styles, if the square has room for them as two symbols.
    fn two_spellings(&self, names: &Names) -> Option<Reading> {
        let spelled = Vec::from_iter(self.kinds.iter().zip(names).filter(|(_, it)| it.is_some()));
        if spelled.len() > self.table.width() || self.context.symbols().is_some() {
            return None;
        }
        let (first, second) = spelled.iter().enumerate().find_map(|(at, (second, name))| {
            spelled[..at].iter().find(|(_, other)| other == name).map(|it| (it.0.0, second.0))
        })?;
        let why = format!("{first} and {second} may be one symbol or two");
        let choice = (Remedy::Symbols(None), "names them all, with one or with both".into());
        Some(Reading::ambiguous(self.table.line(), &why, [choice]))
    }

    /// `None` may be a treatment among other words, and `-1` may make a square full.
    fn with_marks_as_symbols(&self, names: &Names) -> Option<Reading> {
        let (context, order) = (self.context, self.table.width());
        let is_mark =
            |it: &Token| matches!(it, Token::Mark(sign) if sign.contains(char::is_alphanumeric));
        let kind = self.kinds.iter().position(|(token, _)| is_mark(token))?;
        let (mark, count) = self.kinds[kind];
        let is_possible = if *mark == Token::Mark("-1") {
            let is_small = |it: &Token| it.number().is_some_and(|number| number <= order);
            let are_signs = [2, 3].contains(&order)
                && !self.has(|it| it.number() > Some(1) || order == 2 && it.number() == Some(0));
            let is_full = names.iter().flatten().count() + 1 == names.len() && names.len() == order;
            let is_open = self.table.setting.numbering == Numbering::Unknown;
            is_open && is_full && (are_signs || self.has(|it| it != mark && !is_small(it)))
        } else {
            self.has(Token::is_language) && !self.has(Token::is_number)
        };
        if !is_possible || context.symbols().is_some() || !context.options.blanks.is_empty() {
            return None;
        }
        let mut names = names.clone();
        names[kind] = Some(mark.to_string());
        let reading = self.read(&names, None);
        let is_slip =
            reading.wrong == 1 && count + 1 >= order && order > 2 && !self.has(Token::is_number);
        let reading =
            reading.or_try(Remedy::Blank(names[kind].clone()), "makes that an empty cell");
        (reading.is_faithful() || is_slip).then_some(reading)
    }

    /// The kind of cell that may be empty, in a grid with no usual sign for that: 0, or a sign such
    /// as `x` that is unlike the symbols and keeps coming.
    fn sign(&self, names: &Names) -> Option<usize> {
        if names.contains(&None) || !self.context.options.blanks.is_empty() {
            return None;
        }
        let are_numbers = self.kinds.iter().filter(|(token, _)| !token.is_number()).count() == 1;
        let is_sign = |&kind: &usize| match self.kinds[kind] {
            (token, _) if token.fault().is_some() => false,
            (Token::Number(number), _) => *number == 0,
            (Token::Letter(c), 2..) => "xXoO".contains(*c) || !c.is_alphanumeric(),
            (Token::Word(_), 2..) => are_numbers,
            _ => false,
        };
        let is_given = |kind: &usize| {
            let name = names[*kind].as_deref().unwrap_or("");
            self.context.symbols().is_some_and(|it| it.position(name, self.table.width()).is_some())
        };
        let signs = (0..self.kinds.len()).filter(is_sign).filter(|kind| !is_given(kind));
        signs.max_by_key(|&kind| self.kinds[kind].1)
    }

    /// The names that can be symbols, as they first appear: the commonest, if there are too many.
    fn found(&self, names: &Names, order: usize) -> Vec<String> {
        let is_name = |name: &str| name.chars().all(char::is_alphanumeric);
        let odd = names.iter().flatten().filter(|name| !is_name(name)).count();
        let mut found: Vec<(&String, usize)> = Vec::new();
        for (&(token, count), name) in self.kinds.iter().zip(names) {
            let Some(name) = name.as_ref().filter(|_| token.fault().is_none()) else {
                continue;
            };
            // One odd sign among plain names, in one cell, is a slip of the hand.
            let is_marred = !name.starts_with(|c: char| c.is_alphanumeric() || "+-".contains(c))
                || name.contains(['!', '@', '£', '"', '.', ',', ')']);
            let is_stray = count == 1
                && (odd == 1 && is_marred && names.len() > 2 || name.contains(['[', ']']));
            match found.iter_mut().take(2 * MAX_ORDER).find(|(other, _)| *other == name) {
                Some((_, total)) => *total += count,
                None => found.extend((!is_stray).then_some((name, count))),
            }
        }
        let mut commonest = Vec::from_iter(0..found.len());
        commonest.sort_by_key(|&at| std::cmp::Reverse(found[at].1));
        commonest.truncate(order);
        commonest.sort_unstable();
        commonest.into_iter().map(|at| found[at].0.clone()).collect()
    }

    /// The square with these names. `first` is where numbers count from, if the names settle it.
    fn read(&self, names: &Names, first: Option<usize>) -> Reading {
        let Self { table, context, .. } = *self;
        let mut order = table.height().max(table.width());
        if context.is_trade && !table.setting.is_line {
            let named = self.kinds.iter().zip(names).filter(|(_, name)| name.is_some());
            let least = least_order(named.map(|((token, _), _)| *token));
            order = context.order().unwrap_or(least).min(MAX_ORDER).max(order);
        }
        let found = self.found(names, order);
        let is_number = |name: &String| name.parse::<usize>().is_ok();
        let first = first.or(match table.setting.numbering {
            _ if self.has(|it| *it == Token::Mark("-1")) => Some(0),
            Numbering::Likely(first) | Numbering::Fixed(first) => Some(first),
            Numbering::Unknown => None,
        });
        let evidence = Evidence {
            found: &found,
            order,
            is_full: !names.contains(&None),
            is_line: table.setting.is_line,
            first: first.unwrap_or(1),
            before: context.before.as_ref().filter(|_| first.is_none()),
        };
        // Names that are given rename the numbers that a form fixes, or that are none of them.
        let given = context.symbols();
        let renames =
            given.and_then(Symbols::names).is_some_and(|names| !names.iter().any(is_number))
                && !found.is_empty()
                && found
                    .iter()
                    .all(|name| is_number(name) && given.unwrap().position(name, order).is_none());
        let written = match (table.setting.numbering, given) {
            (Numbering::Fixed(first), _) if found.iter().all(is_number) => {
                Ok(Symbols::numbers(first))
            }
            (_, Some(given)) if !renames => Ok(given.clone()),
            _ => evidence.symbols(),
        };
        let stated = context.stated.as_ref().filter(|_| context.options.symbols.is_none());
        let checked = written.and_then(|written| {
            given.map_or(Ok(()), |given| given.check_order(order))?;
            match stated.and_then(|stated| stated.order).filter(|&names| names != order) {
                Some(names) => Err(ls_write::BadSymbols::Mismatch { names, order }),
                None => Ok(written),
            }
        });
        match checked {
            Ok(written) => self.square(names, &written, order),
            Err(error) => {
                Reading::fault(MISSHAPEN / 2, ReadError::not_latin(table.line(), error.to_string()))
            }
        }
    }

    /// Places each entry, and counts the cells that are wrong.
    fn square(&self, names: &Names, written: &Symbols, order: usize) -> Reading {
        let (table, width) = (self.table, self.table.width());
        // Letters go on from 9 only where no number does.
        let are_numbers = written.names().is_none() && self.has(|it| it.number() > Some(9));
        let is_spelled_so = |name: &str| !are_numbers || !name.starts_with(char::is_alphabetic);
        let symbol = |name: &Option<String>| {
            name.as_ref().map(|it| written.position(it, order).filter(|_| is_spelled_so(it)))
        };
        let symbols = Vec::from_iter(names.iter().map(symbol));
        let mut cells = vec![None; order * order];
        // For each row and symbol, and each column and symbol, the first cell that has it.
        let mut holders = [0, 1].map(|_| vec![None; order * order]);
        let (mut unknown, mut repeats, mut fault) = (0, [0, 0], None);
        for (at, &kind) in self.cells.iter().enumerate() {
            let (row, col) = (at / width, at % width);
            let Some(symbol) = symbols[kind] else { continue };
            let Some(symbol) = symbol else {
                unknown += 1;
                fault.get_or_insert((at, None));
                continue;
            };
            cells[row * order + col] = Some(symbol as u8);
            for (axis, line) in [row, col].into_iter().enumerate() {
                let first = *holders[axis][line * order + symbol].get_or_insert(at);
                if first != at {
                    repeats[axis] += 1;
                    fault.get_or_insert((at, Some(first)));
                }
            }
        }
        if let Some((at, first)) = fault {
            // One wrong cell makes at most one repeat in its row, and one in its column.
            let wrong = unknown + repeats[0].max(repeats[1]);
            return Reading::fault(wrong, self.fault(at, first, written, order));
        }
        let square = PartialSquare::new(order, cells).expect("no symbol repeats");
        let symbols = self.context.symbols().unwrap_or(written).clone();
        let grid = Grid::new(square, symbols).expect("there is a name for each symbol");
        let record = Record { boxes: boxes(table), ..Record::new(grid, table.line()) };
        Reading { is_short: table.height() != width, ..Reading::of(record) }
    }

    fn fault(&self, at: usize, first: Option<usize>, symbols: &Symbols, order: usize) -> ReadError {
        let width = self.table.width();
        let place = |at: usize| self.table.place(at / width, at % width);
        let (token, line) = (self.kinds[self.cells[at]].0, self.table.rows[at / width].line);
        if let Some(what) = token.fault() {
            return ReadError::syntax(line, format!("{} holds {what}", place(at)));
        }
        let name: String = token.to_string().escape_debug().take(100).collect();
        let fault =
            |cause| ReadError::not_latin(line, format!("{}: symbol {name} {cause}", place(at)));
        if let Some(first) = first {
            return fault(format!("clashes with the same symbol in {}", place(first)));
        }
        let all = match symbols.names() {
            Some(names) if order <= 12 => names.join(" "),
            _ => format!("{} to {}", symbols.name(0), symbols.name(order - 1)),
        };
        fault(format!("is one too many: this square of order {order} has the symbols {all}"))
            .with_remedy(Remedy::Symbols(None), "names others")
            .with_remedy(Remedy::Blank(None), "names a sign for an empty cell")
    }
}

/// The rows and columns of the boxes that rules and bars draw. One of the two is enough.
fn boxes(table: &Table) -> Option<[usize; 2]> {
    let order = table.width();
    let step = |is_drawn: &dyn Fn(usize) -> bool| {
        let step = (1..order).find(|&at| is_drawn(at))?;
        let is_even =
            order.is_multiple_of(step) && (1..order).all(|at| is_drawn(at) == (at % step == 0));
        (step > 1 && is_even).then_some(step)
    };
    let rows = step(&|row| table.rows.get(row).is_some_and(|row| row.is_apart));
    match (rows, step(&|col| table.has_gap(col))) {
        (Some(rows), Some(cols)) => (rows * cols == order).then_some([rows, cols]),
        (Some(rows), None) => Some([rows, order / rows]),
        (None, cols) => cols.map(|cols| [order / cols, cols]),
    }
}
