//! Collections of puzzles on a line each, and what is refused as ambiguous or not understood.

use ls_read::{ReadErrorKind, ReadOptions, Remedy, read_str};
use ls_testing::Samples;

use crate::common::{expect, outcome, records, report, seeds};

#[test]
fn a_square_may_have_other_fields_beside_it() {
    let (puzzle, solution, other) = ("1..4.41..1..43..", "1234341221434321", ".2..3.........21");
    let expected = "0..3.30..0..32.. .1..2.........10";
    for text in [
        "P\nO, took an hour",
        "P ED=6.6/1.5/1.5\nO ED=2.0/1.2/1.2",
        "P 11.9 1.2 1.2\nO 1.2 1.2 1.0",
        "2\nP\nO",
        "2,\nP,\nO,",
        "1000\nP\nO",
        "Puzzle,\nP,\nO,",
        "id,puzzle,solution,clues\n1,P,S,7\n2,O,,4",
        "S P\nO",
        "P:1:S\nO:1:",
        "0000183b305c P  1.2\n0001d5d6314e O  2.5",
        "[\n \"P\",\n \"O\"\n]",
        "{\"puzzle\":\"P\",\"solution\":\"S\"}\n{\"puzzle\":\"O\"}",
        "<game data=\"P\" />\n<game data=\"O\" />",
        "| 1 | P | easy |\n| 2 | O | hard |",
    ] {
        for blank in [".", "0"] {
            let [puzzle, other] = [puzzle, other].map(|it| it.replace('.', blank));
            let fill = |c: char| match c {
                'P' => puzzle.clone(),
                'O' => other.clone(),
                'S' => solution.into(),
                _ => c.into(),
            };
            let (title, rest) = text.split_at(if text.starts_with("Puzzle") { 6 } else { 0 });
            expect(&[(&(title.to_owned() + &String::from_iter(rest.chars().map(fill))), expected)]);
        }
    }
    expect(&[(
        "label,square,sets\nL3.1,012/120/201,27\nL3.2,021/210/102,27",
        "012120201 021210102",
    )]);
}

#[test]
fn no_line_of_a_list_is_dropped() {
    let line = "1..4.41..1..43..";
    for spoiled in
        ["1..4.41..1..43.", "1..4.41. .1..43..", "1..4.41..1.z4..1 easy", "1..4.41..1..43..1,x"]
    {
        for place in 0..3 {
            let mut lines = [line; 3];
            lines[place] = spoiled;
            let found = records(lines.join("\n").as_bytes(), &ReadOptions::default());
            assert!(found.iter().any(Result::is_err), "{lines:?}");
        }
    }
}

/// The short path of a stream takes digits and dots. With another sign the judge must decide.
#[test]
fn the_short_path_agrees_with_the_judge() {
    let mut wrong = Vec::new();
    for seed in seeds() {
        let mut samples = Samples::new(seed);
        for order in (3..=12).flat_map(|order| [order; 30]) {
            let mut lines = Vec::new();
            for _ in 0..4 {
                let size = samples.number(0..=order * order + order).min(order * order);
                let (first, blank) = [(0, '.'), (1, '.'), (1, '0')][samples.number(0..=2)];
                let digit = |symbol: u8| char::from_digit(u32::from(symbol) + first, 36).unwrap();
                let square = samples.completable(order, size);
                lines.push(String::from_iter(
                    square.as_slice().iter().map(|it| it.map_or(blank, digit)),
                ));
            }
            let with_rows = |line: &String| {
                Vec::from_iter((0..order).map(|row| &line[row * order..][..order])).join("/")
            };
            let read = |text: String| {
                let records = records(text.as_bytes(), &ReadOptions::default());
                Vec::from_iter(records.into_iter().map(|record| record.ok().map(|it| it.grid)))
            };
            let slow = read(Vec::from_iter(lines.iter().map(with_rows)).join("\n"));
            wrong.extend((read(lines.join("\n")) != slow).then(|| lines.join(" ")));
        }
    }
    report(&wrong);
}

#[test]
fn what_is_not_understood_is_not_ignored() {
    let array = "\\begin{array}{ccc}1&2&3\\\\3&1&2\\\\2&3&1\\end{array}";
    let with = |cell: &str| format!("\\begin{{array}}{{ccc}}a&&\\\\&{cell}&\\\\&&b\\end{{array}}");
    expect(&[
        ("[1 2 3;3 1 2;2 3 1]'", "line 1: \"'\" would change the matrix"),
        ("np.array([[1,2],[2,1]]).T", "line 1: \".T\" would change"),
        ("{{1,2},{2,1}} // Transpose", "line 1: \"// Transpose\" would change"),
        ("Transpose[{{1,2},{2,1}}]", "line 1: `Transpose` may change"),
        (&format!("\\left({array}\\right)^\\top"), "line 1: \"^\\\\top\" would change"),
        (&format!("\\left[\n{array}\n\\right]^T"), "line 3: \"^T\" would change"),
        (&with("\\overline{a}"), "0...1...2"),
        (&with("\\hat{a}"), "line 1: row 2, column 2 holds the unknown command \\hat"),
        (&with("\\mathbf{a}"), "line 1: a and 𝐚 may be one symbol or two"),
        ("\\begin{matrix}\\bar0&\\bar1\\\\\\bar1&\\bar0\\end{matrix}", "0110"),
        ("None,Low,High\nHigh,None,Low\nLow,High,None", "012201120"),
        ("k,i,j\n1,1,1\n2,1,2\n3,2,1\n4,4,4", "01..2..........3"),
        ("100\n0 0 0\n0 0 1\n5 5 5", "line 3: (0,0;1) clashes"),
    ]);
    assert_eq!(read_str("12\n0 0 0\n1 5 11\n11 2 3").unwrap()[0].square().order(), 12);
}

#[test]
fn bad_bytes_matter_only_in_a_cell() {
    let read = |bytes: &[u8]| outcome(bytes, &ReadOptions::default());
    assert_eq!(read(b"L\xf6sung\n1 2 # caf\xe9\n2 1"), "0110");
    assert!(read(b"\xe9 a\na \xe9").contains("row 1, column 1 holds bytes that are not UTF-8"));
    assert!(read(b"1\x002\x00\n\x00").contains("UTF-16"));
}

#[test]
fn each_remedy_of_an_ambiguous_text_gives_another_square() {
    for text in [",,,\n,1,2,\n,2,,\n,,,3", "Title,,\n,,\n1,,\n,3,\n,,", "(1,1;1) (1,2;2) (2,1;2)"] {
        let error = read_str(text).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Ambiguous, "{text}: {error}");
        let with = |remedy: &Remedy| {
            let mut options = ReadOptions::default();
            match remedy {
                Remedy::Range(range) => options.range = *range,
                other => options.symbols = other.value().unwrap().parse().ok(),
            }
            records(text.as_bytes(), &options).remove(0).unwrap().grid
        };
        let [first, second] = &Vec::from_iter(error.remedies().map(with))[..] else {
            panic!("{error}")
        };
        assert_ne!(first.square(), second.square());
    }
}

#[test]
fn boxes_are_those_that_the_text_draws() {
    let rows = ["12.|...", "...|...", "...|..1", "...|...", "...|...", "..3|..."];
    let ruled = Vec::from_iter(rows.chunks(2).map(|band| band.join("\n")));
    for (text, boxes) in [
        (ruled.join("\n---+---\n"), Some([2, 3])),
        (ruled.join("\n\n").replace('|', " "), Some([2, 3])),
        (rows.join("\n"), Some([2, 3])),
        (rows.join("\n------\n").replace('|', ""), None),
        ("1 . | . . | . .\n".to_owned() + &". . | . . | . .\n".repeat(5), Some([3, 2])),
    ] {
        let found = records(text.as_bytes(), &ReadOptions::default());
        assert_eq!(found[0].as_ref().unwrap().boxes, boxes, "{text}");
    }
}

#[test]
fn capitals_among_digits_keep_their_names() {
    let digits = "123456789ABCDEFG";
    let line = String::from_iter((0..16).flat_map(|row| [&digits[row..], &digits[..row]]));
    assert_eq!(read_str(&line).unwrap()[0].write(ls_write::Format::Line), line + "\n");
}
