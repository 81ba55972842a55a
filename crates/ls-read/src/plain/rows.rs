//! Which lines belong together as the rows of one or more grids.

use std::collections::{HashMap, HashSet};

use super::belonging::{Block, Side};
use super::item::{Item, Kind, LONGEST_RUN, is_header, lone_number};
use super::line;
use crate::judge::symbols::least_order;
use crate::judge::{Context, Declared};
use crate::scanner::Scanner;
use crate::table::{MOST_CELLS, MOST_KEPT, commonest};
use crate::text::fields::Spacing;
use crate::token::{Token, count_up};

/// So many lines are enough to tell prose from a grid of words.
const ENOUGH_PROSE: usize = 16;

/// Adds the next line to those ahead, unless it starts something else.
fn look_ahead(items: &mut Vec<Item>, scanner: &mut Scanner) -> Option<()> {
    let line = scanner.lines.peek(items.len())?;
    let is_other = || {
        line.stated.is_some()
            || line.is_typed
            || line.is_unanswered()
            || super::headers::named_order(&line).is_some()
            || super::records::columns(&line).is_some()
            || crate::syntax::parser(&line).is_some()
            || line::fields(&line).any(|field| (LONGEST_RUN + 1..MOST_CELLS).contains(&field.len()))
    };
    (items.is_empty() || !is_other()).then_some(())?;
    items.push(Item { after_blank: line.after_blank, ..Item::new(line.number, &line) });
    Some(())
}

/// The lines from the next one on that are rows, with the rules among them. They are not taken.
/// There are none if the next line is no row.
pub(super) fn gather(scanner: &mut Scanner) -> Vec<Item> {
    let (mut items, mut block, mut count, mut last) = (Vec::new(), Block::default(), 0, 0);
    // A list of entries is longer than any grid.
    while count < if block.has_entries { MOST_CELLS } else { MOST_KEPT } {
        while items.len() < count + 2 && look_ahead(&mut items, scanner).is_some() {}
        let Some(item) = items.get(count) else { break };
        let next = items.get(count + 1).filter(|next| !next.after_blank);
        let are_no_rows = block.height == 0 && count > items[0].row.len()
            || count == ENOUGH_PROSE && is_prose(&Vec::from_iter(&items[..count]));
        if are_no_rows {
            return Vec::new();
        } else if count > 0 && !block.goes_on(item, &items[last], next, &scanner.context) {
            break;
        }
        block.add(item);
        last = if item.kind == Kind::Rule { last } else { count };
        count += 1;
    }
    let is_cut = count >= MOST_KEPT && items.len() > count;
    items.truncate(count);
    settle_rules(&mut items, is_cut);
    let rows = Vec::from_iter(items.iter().filter(|item| item.kind != Kind::Rule));
    let is_row = match &rows[..] {
        [] => false,
        _ if items[0].kind == Kind::Rule => false,
        [only] => is_attempt(only, scanner),
        [first, rest @ ..] => starts(first, rest, &mut scanner.context) && !is_prose(&rows),
    };
    if is_row { items } else { Vec::new() }
}

pub(super) fn usual_width<'a>(items: impl IntoIterator<Item = &'a Item>) -> usize {
    commonest(items.into_iter().filter(|item| item.kind != Kind::Rule).map(|item| item.width))
}

/// Decides which dashes are rows, and drops the rules below the last row.
fn settle_rules(items: &mut Vec<Item>, is_cut: bool) {
    // Only among commas or tabs is a line of them a row.
    let is_void = |item: &Item| item.spacing == Spacing::Commas && item.row.is_void();
    if items.iter().all(|it| it.spacing != Spacing::Commas || is_void(it))
        && !items.iter().all(is_void)
    {
        items.iter_mut().filter(|item| is_void(item)).for_each(|item| item.kind = Kind::Rule);
    }
    let height = items.iter().filter(|item| item.kind != Kind::Rule).count();
    let width = if height == 0 { items.len() } else { usual_width(&*items) };
    let is_underlined = height == 1 && items.iter().any(|item| item.kind == Kind::Words);
    // Dashes are a row of empty cells, if the grid would lack rows without them.
    let is_dashes = |item: &Item| {
        item.row.len() == width
            && item.row.iter().all(Token::is_mark)
            && !item.text.contains("|-")
            && !is_underlined
    };
    let rows = items.iter().filter(|item| item.kind != Kind::Rule || is_dashes(item)).count();
    // Where backticks are empty cells, three of them are no fence.
    let has_backticks =
        items.iter().any(|it| it.kind == Kind::Cells && it.row.contains(&Token::Mark("`")));
    if rows.is_multiple_of(width) && !height.is_multiple_of(width)
        || rows <= width
        || has_backticks && rows == width + 1 && items[0].kind != Kind::Rule
    {
        items.iter_mut().filter(|item| is_dashes(item)).for_each(|item| item.kind = Kind::Cells);
    }
    // A stream that is longer than the look ahead is cut between two of its grids.
    if is_cut {
        let is_spacer = |item: &Item| item.row.is_void() || item.kind == Kind::Rule;
        let step = width.max(1) + usize::from(items.get(width).is_some_and(is_spacer));
        items.truncate((items.len() / step * step).max(step));
    }
    while items.pop_if(|item| item.kind == Kind::Rule).is_some() {}
}

/// Whether a line is the first row of those below it, or their header.
fn starts(first: &Item, rest: &[&Item], context: &mut Context) -> bool {
    let block = Block::of(rest);
    // A line such as `4 4` or `4 x 4` gives the size of a grid, or an order and its entries.
    let sizes = first.row.filled().filter(|cell| !matches!(cell, Token::Letter('x' | '×')));
    if let [Some(number), Some(count)] = Vec::from_iter(sizes.map(Token::number))[..]
        && !first.text.contains('.')
    {
        let size = [block.height, block.width];
        // Two different numbers among empty fields are as good a row as any.
        let may_be_row = number != count && (first.row.len() == block.width || block.has_voids);
        let has_entries = [count, 3] == size && number > 3 && count > 2;
        if (has_entries || [number, count] == size || [count, number] == size) && !may_be_row {
            let number = if has_entries { number } else { block.width };
            context.declared =
                Some(Declared { line: first.row.line, number, is_order: has_entries });
            return false;
        }
    }
    let is_count =
        block.is_list() && lone_number(first.text.trim_end_matches([',', ';'])).is_some();
    !is_count && (heads(first, rest) || block.takes(first, rest[0], Side::Above))
}

/// Whether a line names the columns of rows that start with their own names.
pub(super) fn heads(header: &Item, rows: &[&Item]) -> bool {
    let rows = Vec::from_iter(rows.iter().filter(|item| !item.row.is_void()));
    let labels = || rows.iter().filter_map(|item| item.row.filled().next());
    let body = rows.iter().flat_map(|item| item.cells().iter().filter(|it| !it.is_void()).skip(1));
    // The first column of a rectangle may count up too, but then its symbols are too many.
    (rows.len()..=rows.len() + 1).contains(&header.row.filled().count())
        && rows.len() > 1
        && rows.iter().all(|it| it.width > rows.len() && it.width <= header.row.len() + 1)
        && (count_up(labels()) || labels().all(Token::is_language))
        && (is_header(&header.row) || !header.row.filled().any(Token::is_plain))
        && (is_header(&header.row) || least_order(body) <= rows.len())
}

/// Whether lines are only alike by chance. A grid has no more symbols than columns, and its cells
/// are empty or come again, in other rows and columns.
fn is_prose(items: &[&Item]) -> bool {
    let are_runs = items.iter().all(|item| item.spacing == Spacing::None);
    let is_row = |it: &&Item| it.kind != Kind::Rule && (are_runs || it.spacing != Spacing::None);
    let rows = items.iter().copied().filter(is_row);
    let rows = Vec::from_iter(rows.map(|it| &it.row[..it.row.reach().min(it.width)]));
    let (mut columns, mut cells) = (HashMap::<_, [usize; 2]>::new(), Vec::new());
    for (col, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        let [least, most] = columns.entry(cell).or_insert([col; 2]);
        (*least, *most) = (col.min(*least), col.max(*most));
        cells.push(cell);
    }
    let count = |kind: &dyn Fn(&Token) -> bool| cells.iter().filter(|cell| kind(cell)).count();
    // Pairs such as `Aα` do not come again either, and may have words for their headings.
    let is_text = |cell: &Token| {
        cell.is_language() || cell.is_word() && regex!(r"^-?\d+\.\d+$").is_match(&cell.to_string())
    };
    let has_text = rows.iter().skip(1).any(|row| row.iter().skip(1).any(is_text));
    let are_words = 2 * items.iter().filter(|item| item.kind == Kind::Cells).count() < items.len();
    let is_square = rows.last().is_some_and(|last| last.len() == rows.len() && rows.len() > 2);
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let has_too_many = columns.keys().filter(|cell| !cell.is_blank()).count() > width + 2;
    let repeats = rows.iter().map(|row| row.len() - HashSet::<_>::from_iter(*row).len());
    let has_repeats = repeats.sum::<usize>() > 1 && count(&Token::is_blank) == 0;
    let has_few_again = 3 * count(&|cell| columns[cell][0] < columns[cell][1]) < cells.len();
    let is_run = |item: &&Item| {
        let is_fractions = !item.row.has(Token::is_language) && item.row.iter().all(is_text);
        item.has_square
            || item.kind == Kind::Cells
                && (item.spacing == Spacing::None || item.run.is_some() && !is_fractions)
    };
    (has_text || are_words && (are_runs || !is_square) || cells.len() <= 4)
        && !items.iter().any(is_run)
        && count(&|cell| cell.is_void() || *cell == Token::Mark(".")) == 0
        && 2 * count(&Token::is_plain) <= cells.len()
        && (has_few_again || (has_too_many || has_repeats) && are_words && !is_square)
}

/// Whether a line that stands alone is meant for a square or a row.
fn is_attempt(item: &Item, scanner: &mut Scanner) -> bool {
    let (context, text) = (&scanner.context, item.text.trim());
    let names = context.symbols().or(context.before.as_ref()).and_then(|it| it.names());
    let is_name = |cell: &Token| names.is_some_and(|names| names.contains(&cell.to_string()));
    let is_known = |cell: &&Token| cell.is_plain() || is_name(cell) || cell.fault().is_some();
    let square = line::read(0, text, None, context);
    if text == "1" {
        // It labels the grid that it touches, or that it stands above if a 2 labels a later one.
        let next = scanner.lines.peek(1).filter(|next| !next.after_blank && !next.only_states());
        let is_square = |next: &str| line::read(0, next, None, context).is_some();
        let heads_one = next.is_some_and(|next| next.len() > LONGEST_RUN || !is_square(&next));
        let mut later = (1..300).map_while(|at| scanner.lines.peek(at));
        return !heads_one && !later.any(|line| line.trim() == "2");
    } else if lone_number(text.trim_end_matches([',', ';'])).is_some() {
        let is_full = |it: &crate::Record| it.grid.square().size() == text.len();
        return text.len() > 1 && square.is_some_and(|it| it.records().any(is_full));
    }
    let is_size = regex!(r"^\d+( ?[x×] ?| )\d+$").is_match(text);
    let is_made_of_cells = match item.row.filled().count() {
        0 => item.spacing == Spacing::Bars,
        1 => matches!(text, "0" | "." | "-1") || item.row.iter().any(is_name),
        filled if item.kind == Kind::Cells && !item.is_labelled => {
            let is_run = item.spacing == Spacing::None && filled > 2;
            is_run || filled > 7 || 2 * item.row.iter().filter(is_known).count() > item.row.len()
        }
        _ => item.spacing == Spacing::Spaces && item.row.contains(&Token::Mark(".")),
    };
    // `all.` has the shape of a square of order 2 by chance.
    let least = if item.is_labelled || item.kind == Kind::Words { 9 } else { 4 };
    item.has_square
        || is_made_of_cells && !is_size
        || square.is_some_and(|it| it.size() >= Some(least))
}
