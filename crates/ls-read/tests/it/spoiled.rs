//! No line is lost: each is accounted for, and a spoiled one never changes the squares in silence.

use ls_read::{ReadOptions, Reader, Record, Skip};
use ls_testing::Samples;

use crate::common::dress::{Dresser, FORMS};
use crate::common::{outcome, records, report};
use crate::dressed::partial;

/// A line as a slip of the hand or a bad copy leaves it. No symbol is turned into another: that
/// may give a valid file, which no reader can tell from the right one.
fn spoil(line: &str, form: &str, samples: &mut Samples) -> String {
    let mut characters = Vec::from_iter(line.chars());
    let at = samples.number(0..=characters.len() - 1);
    // A word with one more letter is another word.
    let strays = if form == "words" { 6 } else { 8 };
    let stray = ['!', '…', '@', '£', '"', ')', 'z', 'é'][samples.number(0..=strays - 1)];
    match samples.number(0..=6) {
        0 => characters.insert(at, stray),
        1 => characters.insert(0, stray),
        2 => characters.push(stray),
        // In GAP, one more comma is one more empty cell.
        3 if form != "gap" => characters.insert(at, [' ', ',', '\t', '\n'][samples.number(0..=3)]),
        4 => characters.retain(|&c| c != ' '),
        5 => characters.extend(" and so on".chars()),
        _ => characters[at] = stray,
    }
    String::from_iter(characters)
}

#[test]
fn a_spoiled_line_never_gives_other_squares_in_silence() {
    let mut dresser = Dresser(Samples::new(4));
    let mut wrong = Vec::new();
    let mut noticed = 0;
    let rounds = 400;
    let forms = FORMS.iter().filter(|form| !["ods", "xlsx"].contains(form));
    for &form in forms.flat_map(|form| vec![form; rounds]) {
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
        if lines[at].is_empty() {
            continue;
        }
        lines[at] = spoil(&lines[at], form, &mut dresser.0);
        let spoiled = lines.join("\n");
        // Only a note that the valid file did not have tells of the change.
        let is_new = |note: &String| !before.iter().any(|record| record.notes.contains(note));
        match read(&spoiled) {
            Ok(after) if after.iter().map(layout).eq(before.iter().map(layout)) => {}
            Ok(after) if !after.iter().flat_map(|record| &record.notes).any(is_new) => {
                let found = outcome(spoiled.as_bytes(), &ReadOptions::default());
                wrong.push(format!("{form}: {:?} in {spoiled:?}: {found}", lines[at]));
            }
            _ => noticed += 1,
        }
    }
    wrong.sort_by_key(String::len);
    report(&wrong);
    assert!(noticed > FORMS.len() * rounds / 2, "only {noticed} files were spoiled enough to show");
}

/// For each cell, the first that holds the same: the square, whatever its symbols are called.
fn layout(record: &Record) -> Vec<Option<usize>> {
    let cells = record.grid.square().as_slice();
    cells.iter().map(|cell| cell.and(cells.iter().position(|other| other == cell))).collect()
}

#[test]
fn each_line_becomes_a_row_or_is_skipped_for_a_reason() {
    let text = "Two squares\n\n# the first\norder 2\n1 2\n---\n2 1\n\nimpossible\n/* 1 2\n2 1 */\n\
                >>> print(b)\n2 1\n1 2\nThat is all\n";
    let mut reader = Reader::new(text.as_bytes(), &ReadOptions::default());
    let rows: usize = reader.by_ref().map(|record| record.unwrap().grid.square().order()).sum();
    let expected = [
        (Skip::Blank, 2),
        (Skip::Comment, 3),
        (Skip::Prose, 2),
        (Skip::Rule, 1),
        (Skip::Header, 1),
        (Skip::Typed, 1),
        (Skip::Unanswered, 1),
    ];
    assert_eq!(reader.skipped(), expected);
    assert_eq!(rows + expected.iter().map(|(_, count)| count).sum::<usize>(), text.lines().count());
}

#[test]
fn the_account_adds_up_in_every_dress() {
    let mut dresser = Dresser(Samples::new(5));
    for form in ["compact", "letters", "words", "markdown", "sage", "wanless"].repeat(100) {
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
