//! No line is lost: each is accounted for, and a spoiled one never changes the squares in silence.

use std::collections::HashSet;

use ls_read::{ReadOptions, Reader, Record, Skip};
use ls_testing::Samples;

use crate::common::dress::{Dresser, FORMS};
use crate::common::{expect, outcome, records, report, seeds};
use crate::dressed::partial;

const STRAYS: [char; 8] = ['!', '…', '@', '£', '"', ')', 'z', 'é'];

/// A line as a slip of the hand or a bad copy leaves it. No symbol is turned into another: that
/// may give a valid file, which no reader can tell from the right one.
fn spoil(line: &str, form: &str, samples: &mut Samples) -> String {
    let mut characters = Vec::from_iter(line.chars());
    let at = samples.number(0..=characters.len() - 1);
    // Among letters and words, another letter makes another name.
    let strays = if ["words", "letters", "wanless"].contains(&form) { 6 } else { 8 };
    let stray = STRAYS[samples.number(0..=strays - 1)];
    match samples.number(0..=6) {
        0 => characters.insert(at, stray),
        1 => characters.insert(0, stray),
        2 => characters.push(stray),
        // In GAP, one more comma is one more empty cell.
        // Two halves of a line are the two rows of a rectangle.
        3 if form == "line" => characters.insert(at, [' ', ',', '\t'][samples.number(0..=2)]),
        3 if form != "gap" => characters.insert(at, [' ', ',', '\t', '\n'][samples.number(0..=3)]),
        4 => characters.retain(|&c| c != ' '),
        5 => characters.extend(" and so on".chars()),
        _ => characters[at] = stray,
    }
    String::from_iter(characters)
}

#[test]
fn a_spoiled_line_gives_the_same_squares_or_an_error() {
    let (mut wrong, mut noticed, mut excused, mut tried) = (Vec::new(), 0, 0, 0);
    for seed in seeds() {
        let mut dresser = Dresser(Samples::new(seed));
        let forms = FORMS.iter().filter(|form| !["ods", "xlsx"].contains(form));
        for &form in forms.flat_map(|form| [form; 100]) {
            let bodies = (0..dresser.0.number(1..=2)).map(|_| {
                let cells = partial(&mut dresser.0);
                dresser.text(form, &cells)
            });
            let text = Vec::from_iter(bodies).join("\n\n");
            let read = |text: &str| -> Result<Vec<Record>, _> {
                records(text.as_bytes(), &ReadOptions::default()).into_iter().collect()
            };
            let Ok(before) = read(&text) else { continue };
            let mut lines = Vec::from_iter(text.lines().map(String::from));
            let at = dresser.0.number(0..=lines.len() - 1);
            // Without its line `order N`, a list of entries has the least order that fits.
            if lines[at].is_empty() || lines[at].starts_with("order") {
                continue;
            }
            let is_first_row =
                lines[..at].last().is_none_or(|it| it.is_empty() || it.contains("\\begin"));
            lines[at] = spoil(&lines[at], form, &mut dresser.0);
            let spoiled = lines.join("\n");
            tried += 1;
            match read(&spoiled) {
                Ok(after) if after.iter().map(layout).eq(before.iter().map(layout)) => {}
                Ok(after) if is_first_row && is_clean(&lines[at], &before, &after) => excused += 1,
                Ok(after) if form == "dzn" && is_renamed(&lines[at], &before, &after) => {
                    excused += 1
                }
                Ok(_) => {
                    let found = outcome(spoiled.as_bytes(), &ReadOptions::default());
                    wrong.push(format!("{form}: {:?} in {spoiled:?}: {found}", lines[at]));
                }
                Err(_) => noticed += 1,
            }
        }
    }
    println!("{tried} spoiled, {noticed} refused, {excused} clean files of another square");
    wrong.sort_by_key(String::len);
    report(&wrong);
    assert!(noticed > tried / 2, "only {noticed} files were spoiled enough to show");
}

/// Whether a spoiled first row leaves a clean file of another square, and that is what was read.
/// There are two ways, and both change only the first cell.
fn is_clean(row: &str, before: &[Record], after: &[Record]) -> bool {
    let is_right = |(before, after): (&Record, &Record)| {
        let (order, cells) = (before.grid.square().order(), before.grid.square().as_slice());
        let read = after.grid.square().as_slice();
        // A line break leaves a number alone above a whole grid, which counts or labels it.
        let is_labelled = row.split_once('\n').is_some_and(|(top, _)| top.parse::<u8>().is_ok())
            && pattern(&read[1..]) == pattern(&cells[1..]);
        // A stray sign in the corner, beside the same symbols across and down, heads a Cayley
        // table.
        let across = HashSet::<_>::from_iter(&cells[1..order]);
        let down = HashSet::from_iter(cells.iter().step_by(order).skip(1));
        let body = Vec::from_iter(cells.chunks(order).skip(1).flat_map(|row| row[1..].to_vec()));
        let is_headed = (row.starts_with(STRAYS)
            || row.contains("\\begin") && row.ends_with(STRAYS))
            && across == down
            && !across.contains(&None)
            && pattern(read) == pattern(&body);
        layout(before) == layout(after) || is_labelled || is_headed
    };
    before.len() == after.len() && before.iter().zip(after).all(is_right)
}

/// Whether MiniZinc data has only lost its name `start`, and so counts from 0 if that makes it
/// full.
fn is_renamed(row: &str, before: &[Record], after: &[Record]) -> bool {
    let is_right = |(before, after): (&Record, &Record)| {
        let cells = before.grid.square().as_slice().iter();
        let full = Vec::from_iter(cells.map(|cell| cell.or(Some(u8::MAX))));
        layout(after) == layout(before) || layout(after) == pattern(&full)
    };
    row.contains("[|") && before.len() == after.len() && before.iter().zip(after).all(is_right)
}

/// For each cell, the first that holds the same: the cells, whatever their symbols are called.
fn pattern(cells: &[Option<u8>]) -> Vec<Option<usize>> {
    cells.iter().map(|cell| cell.and(cells.iter().position(|other| other == cell))).collect()
}

fn layout(record: &Record) -> Vec<Option<usize>> {
    pattern(record.grid.square().as_slice())
}

#[test]
fn each_line_becomes_a_row_or_is_skipped_for_a_reason() {
    let text = "Two squares\n\n# the first\norder 2\n1 2\n---\n2 1\n\nimpossible\n/* 1 2\n2 1 */\n\
                2 1\n1 2\nThat is all\n";
    let mut reader = Reader::new(text.as_bytes(), &ReadOptions::default());
    let rows: usize = reader.by_ref().map(|record| record.unwrap().grid.square().order()).sum();
    let expected = [
        (Skip::Blank, 2),
        (Skip::Comment, 3),
        (Skip::Prose, 2),
        (Skip::Rule, 1),
        (Skip::Header, 1),
        (Skip::Unanswered, 1),
    ];
    assert_eq!(reader.skipped(), expected);
    assert_eq!(rows + expected.iter().map(|(_, count)| count).sum::<usize>(), text.lines().count());
}

#[test]
fn the_account_adds_up_in_every_dress() {
    let mut dresser = Dresser(Samples::new(5));
    for form in ["compact", "letters", "words", "sage", "wanless"].repeat(100) {
        let cells = partial(&mut dresser.0);
        let body = dresser.text(form, &cells);
        let text = dresser.with_prose(body);
        let mut reader = Reader::new(text.as_bytes(), &ReadOptions::default());
        if reader.by_ref().filter(Result::is_ok).count() == 1 {
            let skipped: usize = reader.skipped().iter().map(|(_, count)| count).sum();
            assert_eq!(skipped + cells.len(), text.lines().count(), "{text}");
        }
    }
}

#[test]
fn a_matrix_is_never_passed_over_as_prose() {
    expect(&[
        ("A = )[1 2 3; 2 3 1; 3 1 2];", "line 1: \"A = )[1 2 3;"),
        ("A = )1 NaN 3; NaN 3 1; 3 1 NaN];", "line 1: \"A = )1 NaN"),
        ("The square is [[1,2],[2,1]]", "line 1: \"The square is"),
        ("Orbits are [1,2], [3,4]\n1 2\n2 1", "0110"),
        ("Boxes [2,3], cells [1,2]\n1 2\n2 1", "0110"),
    ]);
    is_refused("A ) [1 NaN NaN NaN;\n2 NaN 4 1;\nNaN 2 NaN NaN;\nNaN 1 NaN 4];");
}

fn is_refused(text: &str) {
    let all = records(text.as_bytes(), &ReadOptions::default());
    assert!(all.iter().any(Result::is_err), "{text:?}");
}

#[test]
fn a_broken_tag_loses_no_cell() {
    let table = |row: &str| format!("<table><tr><td>1</td><td></td></tr>\n{row}</table>");
    expect(&[
        (&table("<tr><td>2</td><td>1</td></tr>"), "0.10"),
        (&table("<tr><td>2</td>td>1</td></tr>"), "line 2: \"td>1\" stands in no cell"),
        (&table("<tr><zd></td><td>1</td></tr>"), "line 2: a </td> ends no cell"),
        (&table("<tr><td>2</td><t!d>1</td></tr>"), "line 2: \"t!d\" is no name of a tag"),
        (&table("<tr><td>2</td><td 1</td></tr>"), "line 2: a tag has no `>`"),
        (&table("<td>2</td><td>1</td></tr>"), "line 1: a cell is in no row"),
        ("<table><caption>A <b>B</b></caption><tr><td>1<td>2<tr><td>2<td>1</table>", "0110"),
    ]);
}

#[test]
fn a_row_of_words_without_its_spaces_is_not_lost() {
    for grid in ["oat . . .\n. . . oat\n. pea fig .\n. . . rye", ". pea .\n. . oat\n. . ."] {
        for row in grid.lines().filter(|row| row.contains(char::is_alphabetic)) {
            is_refused(&format!("1 2\n2 1\n\n{}", grid.replace(row, &row.replace(' ', ""))));
        }
    }
    expect(&[("pea . rye\n. . .", "0.1......"), ("oat rye pea\nrye pea oat\nDone", "012120...")]);
}

#[test]
fn a_spoiled_header_of_a_list_loses_no_row() {
    let z3 = "abc\nbca\ncab";
    expect(&[
        (&format!("3 3 1\n{z3}\n\nz 3 1 ## more\n{z3}"), "012120201 012120201"),
        (&format!("3\n 3 1\n{z3}"), "line 1: the header of a list must be on one line"),
        (&format!("3 1 1\n{z3}"), "012...... line 3: the list has more rows than line 1 gives it"),
        ("3) 3 1\ncb`\na``\n```", "21.0....."),
    ]);
}

#[test]
#[cfg(feature = "spreadsheets")]
fn a_sheet_keeps_its_rows_apart_from_its_title_and_note() {
    let read = |text: &str| {
        let row = |line: &str| Vec::from_iter(line.split(',').map(String::from));
        let file = crate::common::ods(&Vec::from_iter(text.lines().map(row)));
        outcome(&file, &ReadOptions::default())
    };
    // `3,2` is also the size of what stands below it.
    let found = read("3,2\n1,\n,1\n,\nDone,");
    assert!(found == "21.0...0." || found.contains("--range"), "{found}");
    let headed = "Example\n,Col 1,Col 2,Col 3\nRow 1,1,,\nRow 2,,,\nRow 3,,,3";
    assert_eq!(read(headed), "0.......2");
}

#[test]
fn a_column_of_a_sheet_is_no_list_of_squares() {
    is_refused("1£2,\n2,,\n3,,");
    is_refused("2,,\n3,,");
    expect(&[("1,,\n2,,\n3,,", "0..1..2..")]);
}

#[test]
fn the_remains_of_a_row_are_not_passed_over() {
    is_refused("NA3NANA\nNA NA NA NA\nNA 2 1 3\nNA 1 3 4");
    is_refused("23\n1\n123\n312");
    is_refused("..b.\na...\n..cd\nc..b!");
    is_refused("rye pea o\nat\noat rye pea\npea oat rye");
    is_refused("1 2\n2 1\n\npea rye oat\noat pea rye and so on\nrye oat pea");
    is_refused(" [,1] [,2] [,3]\n[1,] NA NA 3\n[2,] NA 1 2\n[\n3,] 2 NA 1");
    is_refused("symbol,row,column\n1,1,1\n2,1,2\n2!2,1");
}

#[test]
fn a_reading_that_may_lack_lines_accounts_for_those_beside_it() {
    for text in [
        ". rye oat\n. oat .\n. . ry\ne",
        ". . . .\nr\tye fig oat .\n. . . .\n. oat fig .",
        "oat pea rye\npea rye \noat\nrye oat pea",
        "ca..\nbdac and so on\n..d.\n....",
        "213\n321\n132 and so on\n\n12\n21",
        "312\n123 and so on\n231\n\n12\n21",
        "1\n2 3\n3 1 2\n2 3 1",
        "| | | |\n|-|-|-|\n| 1 | | |\n| | , | |\n| | | 2 |",
        ",2,1\n!1,,\n2,,",
        "é\t1\n2\t1\t3\n1\t3\t2",
        "rye pea oat\npeaoatrye\noat rye pea\n\n12\n21",
        ",2,3,\n,3,2,\n,,,3 and so on\n,,,",
        ". . rye .\np\nea . . .\nrye . pea .\n. rye . .",
        "\\begin{array}{cc\n1 & 2 \\\\\n2 & 1\n\\end{array}\n\n12\n21",
        "cba\nbac\nacb and so on\n\n12\n21",
        "| | | |\n|-|-|-|\n| | | 2 | and so on\n| | 3 | 1 |\n| | 2 | 3 |",
        "..\t.b\n.d.c\n..ca\n..b.",
        ". . .\n. \"ye .\npea oat rye",
        "3,2,\n2,1\n,\n,,",
        "1,,3 and so on\n3,,2\n,,",
        "!\t\t\n\t3\t1\t\n3\t1\t2\t\n2\t\t3\t",
        "....231\t..13.....",
        "symbol,row\n,column\n3,1,3\n3,2,1\n2,2,3\n2,3,1",
        "[-1 0\n -1 1]\n[0 -1 -1 2]\n[1 2 -1 -1]\n[-1 -1 3 -1]",
        "@[ [ 1,,4 ], [ 3,,,1 ], [ 4,1 ], [ 2 \\\n] ]",
        "<table><tr><td>1,0<td>2<tr><td>2<td></table>",
    ] {
        is_refused(text);
    }
    expect(&[
        ("231\n3 1 2\n1 2 3", "120201012"),
        ("[1,] 1 2 3\n\n[2,] 2 3 1\n[3,] 3 1 2", "012120201"),
        ("Latin rectangle\n1 2 3\n2 3 1\n12 entries", "012120..."),
    ]);
}
