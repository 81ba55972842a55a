//! The readings of a block of lines: as squares on a line each, or as the rows of grids.

use super::item::{Item, Kind};
use super::line;
use super::lost::{Vocabulary, check_columns, check_pieces};
use super::rows::{gather, heads, usual_width};
use crate::error::{ReadError, Remedy, ensure, excerpt};
use crate::judge::headings::NO_CORNER;
use crate::judge::{Context, Judge, Reading, layouts};
use crate::options::Form;
use crate::scanner::Scanner;
use crate::table::{Edges, Numbering, Row, Setting, Table, commonest};
use crate::text::fields::Spacing;
use crate::text::lines::Line;
use crate::text::skip::Skip;
use crate::token::Token;

/// Reads the block that starts in a line, or skips the line as text.
pub(super) fn read(line: &Line, scanner: &mut Scanner) -> Result<(), ReadError> {
    let mut items = gather(scanner);
    if items.is_empty() {
        return super::pass_over(line, scanner);
    }
    let follows_square = scanner.lines.last_taken.is_some_and(|it| it + 1 == line.number)
        || scanner.line_size.is_some() && !scanner.titles.first().unwrap_or(line).after_blank;
    let mut is_ruled = false;
    items.retain_mut(|item| {
        let after_rule = std::mem::replace(&mut is_ruled, item.kind == Kind::Rule);
        item.row.is_apart = after_rule || item.after_blank;
        match is_ruled {
            true => scanner.lines.skip(Skip::Rule),
            false => _ = scanner.lines.take(),
        }
        !is_ruled
    });
    // After a square, empty rows are only the end of a sheet.
    let is_margin = |item: &Item| item.row.is_void() && item.spacing == Spacing::Commas;
    if scanner.context.before.is_some() && items.iter().all(is_margin) {
        return Ok(());
    }
    scanner.take_stated();
    let has_note = scanner.lines.peek(0).is_some_and(|next| !next.after_blank);
    let has_text = [!scanner.titles.is_empty(), has_note];
    let setting = Setting { edges: scanner.edges, has_text, ..Setting::default() };
    let reading = judge(&items, setting, &scanner.context);
    scanner.line_size = reading.size().filter(|_| reading.results.len() == items.len());
    let is_list = scanner.line_size.is_some() && items.iter().any(|item| item.has_square);
    if reading.records().next().is_some() && !is_list {
        check_whole(&items, &reading, follows_square, scanner)?;
    }
    super::emit_listed(reading, scanner);
    Ok(())
}

/// Refuses a reading whose shape does not show that it has all its lines, if a line that touches it
/// may be one of them.
fn check_whole(
    items: &[Item],
    reading: &Reading,
    follows_square: bool,
    scanner: &mut Scanner,
) -> Result<(), ReadError> {
    check_pieces(reading, scanner)?;
    let (height, width) = (items.len(), commonest(items.iter().map(|item| item.cells().len())));
    if width == 3 && height > 3 && reading.results.len() == 1 {
        check_columns(scanner)?;
    }
    if !reading.is_short && scanner.line_size.is_none() {
        return Ok(());
    }
    let vocabulary = Vocabulary::of(items.iter().map(Item::cells));
    vocabulary.check_above(&[reading.size().unwrap_or(0).isqrt(), height], scanner)?;
    vocabulary.check_below(scanner)?;
    if reading.is_short && height < width {
        let lines = [items[0].row.line, items[height - 1].row.line];
        vocabulary.check_comments(lines, scanner)?;
        let remedy = "if they are a rectangle, put a blank line above them";
        ensure!(!follows_square, lines[0], "these rows are too few for a square ({remedy})");
    }
    Ok(())
}

/// Reads the texts of a list as the lines of a block.
pub(crate) fn read_texts(texts: &[(usize, &str)], context: &Context) -> Reading {
    let items = Vec::from_iter(texts.iter().map(|&(line, text)| Item::new(line, text)));
    judge(&items, Setting::default(), context)
}

/// Reads some lines as a table, in which each is split so.
fn as_table(
    items: &[Item],
    split: impl Fn(&Item) -> Row,
    setting: Setting,
    context: &Context,
) -> Reading {
    let mut table = Table::new(items.iter().map(split).collect(), setting);
    let (header, width) = (&table.rows[0], table.rows[table.height() - 1].len());
    let is_label = |cell: &Token| !cell.is_blank() && table.column(0).skip(1).any(|it| it == cell);
    if header.len() + 1 == width
        && table.height() == width
        && width > 2
        && (header.iter().all(is_label) || heads(&items[0], &Vec::from_iter(&items[1..])))
    {
        table.rows[0].cells.insert(0, NO_CORNER);
    }
    if !items.iter().all(|item| item.spacing == Spacing::Commas) {
        table.setting.edges = Edges::Exact;
    }
    let has_minus_one = table.has(|cell| *cell == Token::Mark("-1"));
    let is_pls = context.declared.is_some_and(|it| it.is_order) && has_minus_one;
    let is_sage = |item: &Item| item.text.trim_start().starts_with('[') && !item.text.contains(',');
    if context.is(Form::Pls) || is_pls && !table.has(|cell| cell.number() == Some(width)) {
        table.setting.numbering = Numbering::Fixed(0);
    } else if has_minus_one && items.iter().any(is_sage) {
        table.setting.numbering = Numbering::Likely(0);
    }
    layouts::read(&table, context)
}

/// Reads each line as a square, if at least half of them have that shape.
fn as_lines(items: &[Item], context: &Context) -> Option<Reading> {
    let items = Vec::from_iter(items.iter().filter(|item| !item.row.is_void()));
    let squares = items.iter().filter_map(|item| line::read(0, &item.text, None, context));
    let read = |Item { row, text, .. }: &Item, context: &Context| {
        line::read(row.line, text, None, context).unwrap_or_else(|| {
            let message = format!("{} is no square like the others", excerpt(text));
            Reading::fault(1, ReadError::syntax(row.line, message))
        })
    };
    (super::allows_lines(context) && 2 * squares.count() >= items.len().max(1))
        .then(|| Reading::of_each(items.iter().copied(), context, read))
}

/// Chooses how the lines are split into cells.
fn judge(items: &[Item], setting: Setting, context: &Context) -> Reading {
    let width = usual_width(items);
    // Among words, nothing sets a remark off.
    let has_words =
        items.iter().any(|it| it.row[..it.width].iter().skip(1).any(Token::is_language));
    let without_remark = |item: &Item| {
        let kept = if item.width == width && !has_words { width } else { item.row.len() };
        Row { cells: item.row[..kept].to_vec(), ..item.row.clone() }
    };
    let run = |item: &Item| Row {
        is_apart: item.row.is_apart,
        ..item.run.as_ref().unwrap_or(&item.row).clone()
    };
    let by_fields =
        |items: &[Item], context: &Context| as_table(items, without_remark, setting, context);
    let runs = items.iter().filter(|it| it.run.is_some() || it.spacing == Spacing::None).count();
    let has_runs = 2 * runs > items.len() && items.iter().any(|item| item.run.is_some());
    let by_runs = || has_runs.then(|| as_table(items, run, setting, context));
    let lines = || as_lines(items, context);
    // n lines of n cells are one grid. Other lines of cells that are run together are squares.
    let is_square = commonest(items.iter().map(|item| run(item).len())) == items.len();
    let is_compact = has_runs
        || items.iter().all(|it| {
            it.spacing == Spacing::None || it.row.has(Token::is_word) || it.row.is_void()
        });
    let mut judge = Judge::default();
    if items.len() == 1 || is_compact && !is_square || context.is(Form::Line) {
        let lines = lines();
        let are_full = lines.as_ref().is_some_and(Reading::is_full);
        judge.consider(0, || {
            (has_runs && !are_full && items.len() == width)
                .then(|| by_fields(items, context))
                .filter(Reading::is_full)
        });
        judge.consider(0, || lines);
    }
    let paragraphs = Vec::from_iter(items.chunk_by(|_, next| !next.after_blank));
    let apart =
        || Some(Reading::of_each(&paragraphs, context, |it, context| by_fields(it, context)));
    let are_even = paragraphs.len() > 1
        && paragraphs.iter().all(|it| it.len() == paragraphs[0].len() && it.len() > 1);
    judge.consider(usize::MAX, || apart().filter(|_| context.is(Form::Rectangles)));
    judge.consider(1, || is_square.then(by_runs).flatten());
    // Rows apart by blank lines are one grid, unless far more than a slip speaks against it.
    let entries = items.iter().flat_map(|it| it.row.iter()).filter(|it| !it.is_blank()).count();
    let slips = if are_even && items.len() == width { (entries / 5).max(1) } else { 1 };
    judge.consider(0, || (is_square && has_runs).then(lines).flatten());
    // Squares of several orders are no grid with a faulty row.
    let is_ragged = items.iter().any(|item| !item.is_as_long(width))
        && items.iter().all(|item| item.kind != Kind::Words);
    let are_mixed = |all: &Reading| {
        all.records().any(|it| Some(it.grid.square().as_slice().len()) != all.size())
    };
    judge.consider(0, || {
        is_ragged.then(lines).flatten().filter(|it| it.is_faithful() && are_mixed(it))
    });
    judge.consider(slips, || Some(by_fields(items, context)));
    judge.consider(1, by_runs);
    judge.consider(0, || (is_compact || !is_square || width > 4).then(lines).flatten());
    judge.consider(0, || are_even.then(apart).flatten());
    match paragraphs.len() > 1 && items.len() != width {
        true => judge
            .verdict()
            .or_try(Remedy::Form(Some(Form::Rectangles)), "ends a grid at each blank line"),
        false => judge.verdict(),
    }
}
