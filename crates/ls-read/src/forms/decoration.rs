//! What stands in the rows of a grid and is not data: labels beside them, and bars between boxes.

use ls_core::MAX_ORDER;

use super::text::Text;
use crate::fields::{Cells, LONGEST_ROW, between, is_rule, number};
use crate::lines::{Line, Lines};
use crate::table::{Clashes, Row, cells_of, count_symbols};
use crate::token::Token;

/// A coming line, as a row without its decoration.
pub(crate) fn peek_row(text: &mut Text, index: usize) -> Option<Line> {
    let line = text.lines.peek(index)?;
    let has_sign = || line.contains(['=', ':', ')', ']', '>', '→', '↔']) || line.contains(" and ");
    if line.len() > LONGEST_ROW || !has_sign() {
        return Some(line);
    }
    // `Row 1:` and R's `[1,]` become labels of one field.
    if let Some(label) = regex!(r"(?i)^\s*(?:row (\d+):|\[(\d+),\])\s").captures(&line) {
        let name =
            label.get(1).map_or_else(|| format!("r{}", &label[2]), |n| format!("{}:", n.as_str()));
        return Some(line.with_text(format!("{name} {}", &line[label[0].len()..])));
    }
    if line.starts_with('[') && regex!(r"^(\[[^\[\],]+\]\s+)+\[[^\[\],]+\]\s*$").is_match(&line) {
        return Some(line.with_text(format!("[{}]", line.replace(['[', ']'], " "))));
    }
    Some(without_label(&line, index, text).filter(|_| !line.contains('"')).unwrap_or(line))
}

/// A row without a name such as `L =`, a link such as `->` or a number such as `(2.1)`, if the
/// grid needs that row.
fn without_label(line: &Line, index: usize, text: &mut Text) -> Option<Line> {
    let label = regex!(
        r"(^|\s)[^\s\d=:|,;.][^\s=:|;]*( *:?=|:)(\s|$)|\s(and|<?->|[→↔=])\s|\s\(\d[\d.]*\)\s*$"
    );
    let is_word =
        Token::symbol(label.find(line)?.as_str().trim_end_matches([' ', ':', '='])).is_language();
    let row = label.replace_all(line, "    ");
    let Cells { tokens, is_compact } = Cells::of(&row, &text.lexer);
    let filled = tokens.iter().filter(|cell| !cell.is_void()).count();
    if filled < 2
        || tokens.len() > MAX_ORDER
        || tokens.iter().any(|c| c.to_string().contains(['[', '{']))
    {
        return None;
    }
    // Each neighbour comes with the lower of the two lines that must touch.
    let mut is_like = |(neighbour, lower): &(usize, usize)| {
        let touches = text.lines.peek(*lower).is_some_and(|line| !line.after_blank);
        let cells =
            text.lines.peek(*neighbour).filter(|_| touches).map(|l| Cells::of(&l, &text.lexer));
        cells.is_some_and(|other| {
            other.tokens.len() == tokens.len() && other.is_compact == is_compact
        })
    };
    let above =
        (0..index).rev().take(tokens.len()).map(|at| (at, at + 1)).take_while(&mut is_like).count();
    let below =
        (index + 1..).take(tokens.len()).map(|at| (at, at)).take_while(&mut is_like).count();
    // Above or below a grid, `Symbols: 1 2 3` is a caption.
    let is_beside = if is_word { above.min(below) > 0 } else { above + below > 0 };
    (is_beside && above + below < tokens.len()).then(|| line.with_text(row.into()))
}

/// Whether a line is one that R prints above each matrix of several: `, , 2` or `[[2]]`.
pub(crate) fn heads_slice(line: &Line, index: usize, lines: &mut Lines) -> bool {
    let is_slice = line.starts_with(", , ") && !line.trim_end().ends_with(',');
    let is_element = between(line.trim_end(), "[[", "]]").and_then(number).is_some();
    (is_slice || is_element)
        && lines
            .peek(index + 1)
            .is_some_and(|next| next.after_blank == is_slice && next.starts_with("  "))
}

/// The groups of a line such as `53.|.7.|...`: two or more runs of cells, all of one length.
pub(crate) fn groups(line: &str) -> Option<Vec<&str>> {
    let runs = line.split([' ', '\t', '|', '!', ':', '+']).filter(|run| !run.is_empty());
    let runs: Vec<_> = runs.take(MAX_ORDER).collect();
    let length = runs.first()?.chars().count();
    let is_run =
        |run: &&str| run.chars().count() == length && !run.contains([',', ';', '"', '/', '(', '[']);
    (runs.len() > 1 && length > 1 && runs.iter().all(is_run) && !is_rule(line)).then_some(runs)
}

/// Whether the lines from `index` on are rows in such groups: the boxes of a Sudoku grid, or the
/// rows of grids side by side. Other lines of that shape are squares, or rows of long names.
pub(crate) fn are_grouped(text: &mut Text, index: usize) -> Option<bool> {
    let first = text.lines.peek(index)?;
    let (count, length) = groups(&first).map(|runs| (runs.len(), runs[0].chars().count()))?;
    let mut rows = Vec::new();
    let mut heights = Vec::new();
    for line in (index..)
        .map_while(|at| text.lines.peek(at))
        .take(2 * MAX_ORDER)
        .filter(|line| !is_rule(line))
    {
        heights.extend(line.after_blank.then_some(rows.len()));
        match groups(&line).filter(|runs| runs.len() == count && rows.len() < count * length) {
            Some(runs) => rows.push(Row::new(0, text.lexer.characters(&runs.concat()))),
            None => break,
        }
    }
    heights.push(rows.len());
    // Whether the first rows and columns are a square of this order, and of no smaller one.
    let is_square = |order: usize, smaller: usize| {
        let corner = |row: &Row| Row::new(0, row.iter().take(order).cloned());
        let rows = Vec::from_iter(rows.iter().take(order).map(corner));
        let symbols = || cells_of(&rows).filter(|cell| !cell.is_zero());
        let largest = symbols().filter_map(Token::number).max().unwrap_or(0);
        (smaller + 1..=order).contains(&count_symbols(symbols()).max(largest))
            && Clashes::of(&rows) != Clashes::Many
    };
    let has_bars = first.contains(['|', '!']) && cells_of(&rows).any(Token::is_blank);
    let has_boxes =
        rows.len() == count * length && is_square(rows.len(), if has_bars { 0 } else { length });
    let has_few =
        count_symbols(cells_of(&rows[..length.min(rows.len())]).filter(|cell| !cell.is_zero()))
            <= length;
    let are_beside = length > 2
        && length != count
        && heights.contains(&length)
        && has_few
        && is_square(length, 1);
    Some(has_boxes || are_beside)
}

/// The number of gaps in a line that are wider than the narrowest, or hold a bar.
pub(crate) fn gutters(line: &str) -> usize {
    let width = |gap: &str| gap.len() + 4 * gap.matches(['|', '\t']).count();
    let inside = line.trim_matches([' ', '\t', '|']);
    let gaps = inside.split(|c| !" \t|".contains(c)).filter(|gap| !gap.is_empty()).map(width);
    let narrowest = gaps.clone().min().unwrap_or(0);
    gaps.filter(|&gap| gap > narrowest).count()
}
