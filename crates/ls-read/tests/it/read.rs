//! Every form, as people save it, and what is refused.

use std::io::{BufReader, Read};

use crate::common::{outcome, records};
use ls_read::*;

const FORMS: &[(&str, &str)] = &[
    ("012120201", "012120201"),
    ("01..1...........", "01..1..........."),
    ("123 231 312", "012120201"),
    ("123/231/312\n12./2../...", "012120201 01.1....."),
    ("1 2 3 / 2 3 1 / 3 1 2", "012120201"),
    ("01 10\n10 01", "0110 1001"),
    ("123\n231\n312\n\n21\n12", "012120201 1001"),
    ("12\n21\n21\n12", "0110 1001"),
    ("1\n1", "0 0"),
    ("0\n\n.", "0 ."),
    ("e a b\na b e\nb e a", "012120201"),
    ("red\tgreen\ngreen\t", "011."),
    ("one two six\ntwo six one\nsix one two", "012120201"),
    ("\"light blue\",\"a,b\"\n\"a,b\",\"light blue\"", "0110"),
    ("1;;3\n;;\n3;1;", "0.2...20."),
    ("1,,\n,3,\n,,", "0...2...."),
    ("1, , \n, , \n, , 3", "0.......2"),
    ("A report,\n,\nclues,rating\n12.2.....,easy\n1.......3,hard\n,\n,", "01.1..... 0.......2"),
    (",,\n,,\n,,", "........."),
    ("1,2,\n2,1,", "0110"),
    ("1,2\n2,1\n,\n2,1\n1,2", "0110 1001"),
    ("Title,,\n,,\n1,2,3\n2,3,1\n,,\n3,1,2\n,,", "012120201"),
    ("A,B,C\n1,2,3\n2,3,1\n3,1,2", "012120201"),
    ("1.0 2.0\n2.0 1.0", "0110"),
    ("1.000e+00 2.000e+00\n2.000e+00 1.000e+00", "0110"),
    ("1\t\t3\t\n\t\t\t\n3\t4\t\t\n\t\t2\t1", "0.2.....23....10"),
    ("Colours\t\n\t\nred\tgreen\ngreen\tred", "0110"),
    ("red,,\n,green,\n,,blue", "0...1...2"),
    ("```csv\n1,2\n2,1\n```", "0110"),
    ("1,0;2,0\n2,0;1,0", "0110"),
    ("+---+---+\n| 1 |   |\n+---+---+\n| 2 | 1 |\n+---+---+", "0.10"),
    ("| 1 | 2 |\n|---|---|\n| 2 | 1 |", "0110"),
    ("┌───┬───┐\n│ 1 │ 2 │\n├───┼───┤\n│ 2 │ 1 │\n└───┴───┘", "0110"),
    ("1 2 | 3 4\n2 1 | 4 3\n----+----\n3 4 | 1 2\n4 3 | 2 1", "0123103223013210"),
    ("---\n-13\n-3-", "....02.2."),
    ("1 _ ?\n* - `\n-1 null 3", "0.......2"),
    ("*,e,a\ne,e,a\na,a,e", "0110"),
    ("+ | 0 1\n--+----\n0 | 0 1\n1 | 1 0", "0110"),
    ("  e a\ne e a\na a e", "0110"),
    (",1,3\n1,1,3\n3,3,1", "0110"),
    (",0,1\n0,1,2\n1,2,1", "0110"),
    (". 1 2\n1 2 .\n2 . 1", ".0101.1.0"),
    ("1 3 5 7\n3 1 7 5\n5 7 1 3\n7 5 3 1", "0123103223013210"),
    ("[ 0  1 -1]\n[ 1 -1 -1]\n[-1 -1 -1]", "01.1....."),
    ("[[1,2],[2,1]]", "0110"),
    ("L := [ [ 1, 2 ],\n  [ 2, 1 ] ];;", "0110"),
    ("array([[0, 1],\n       [1, 0]])", "0110"),
    ("[[0 1]\n [1 0]]", "0110"),
    ("[['a', None], ['b', 'a'],]", "0.10"),
    ("[[[0,1],[1,0]],[[1,0],[0,1]]]", "0110 1001"),
    ("{{1,2},{2,1}}", "0110"),
    ("{\"rows\":[[1,null],[null,null]]}\n{\"parts\":[[[0]],[[null]]]}", "1... 0 ."),
    ("{\n  \"rows\": [\n    [0, 1],\n    [1, 0]\n  ]\n}", "0110"),
    ("1 & & 3 \\\\ \\hline\n & & \\\\ \\hline\n3 & 1 & \\\\", "0.2...20."),
    (
        "\\[\n\\begin{array}{|c|c|}\\hline % a remark\n\\mathbf{1} & $2$ \\\\[2pt]\n\\cdot & \
         1\n\\end{array}\n\\]",
        "01.0",
    ),
    (
        "\\begin{tabular}{c|cc} $\\times$ & e & a \\\\ \\hline e & e & a \\\\ a & a & e \
         \\end{tabular}",
        "0110",
    ),
    ("order 2\n 1 -1\n-1 -1", "1..."),
    ("2\n1 2\n2 1", "0110"),
    ("N=2;\nstart=[|\n1, 0|\n0, 1|];", "0..0"),
    ("n = 2; start = array2d(1..2, 1..2, [2, 0, 0, 0]);", "1..."),
    ("3 2\na``\n`c`", "0...2...."),
    ("order 3\n(0,0;0) (1,1;2)", "0...2...."),
    ("order 3\n{(1,1;1),\n (2,2;3)}", "0...2...."),
    ("1 0 0\n0 3 0\n0 0 0", "0...2...."),
    ("100030000", "0...2...."),
    ("012120201\n.1.......", "012120201 .1......."),
    (".1.......", ".0......."),
    ("0123\n1032\n2301\n3210", "0123103223013210"),
    ("0110\n1001\n0110\n1001", "0110 1001 0110 1001"),
    ("1...\n.1..\n....\n....", "0....0.........."),
    ("1...\n.1..\n....", "0... .0.. ...."),
];

#[test]
fn every_form_reads_the_same_however_it_is_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let mut wrong = Vec::new();
    for (text, expected) in FORMS {
        let texts = [
            format!("{text}\n"),
            format!("\u{feff}{}\r\n\r\n", text.replace('\n', "\r\n")),
            text.replace('\n', "\r"),
            format!("\n\n{}  \n", text.replace('\n', "  \n")),
            format!("# a comment\n{}", text.replacen('\n', " # more\n# and more\n", 1)),
            format!("A square that I found on the bus\n{text}"),
            format!("Results of Tuesday, second try, final, good\n\n{text}"),
        ];
        let wide = [
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(&texts[1], u16::to_be_bytes),
        ];
        for bytes in
            texts.map(String::into_bytes).into_iter().chain(wide).chain([text.as_bytes().to_vec()])
        {
            let found = outcome(&bytes, &ReadOptions::default());
            wrong.extend(
                (found != *expected)
                    .then(|| format!("{:?}: {found}", String::from_utf8_lossy(&bytes))),
            );
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn blank_lines_within_a_grid_change_nothing() {
    for text in ["123\n\n231\n\n312", "1,2,3\n2,3,1\n\n3,1,2", "1 2 3\r\r\n2 3 1\r\r\n3 1 2\r\r\n"]
    {
        assert_eq!(outcome(text.as_bytes(), &ReadOptions::default()), "012120201");
    }
}

#[test]
fn faults_name_their_place_and_cause() {
    let mut wrong = Vec::new();
    for (text, expected) in [
        (
            "1 2 3\n2 3 1\n3 1 1",
            "line 3: row 3, column 3: symbol 1 clashes with the same symbol in row 3, column 2",
        ),
        ("1 2 3\n2 . .\n3 3 .", "line 3: row 3, column 2: symbol 3 clashes"),
        ("1 2 3\n2 3\n3 1 2", "line 2: row 2 is too short: it has 2 cells, not 3"),
        ("1 2\n2 3 1\n3 1 2", "line 1: row 1 is too short"),
        ("1,2\n2,1\n.,.", "line 1: not a square: 3 rows of 2 cells"),
        ("1 2 3\n2 3 1\n3 1 2\n1 2 3", "line 1: not a square: 4 rows of 3 cells"),
        ("1234\n2143\n3412\n4322", "line 4: row 4, column 4: symbol 2 clashes"),
        ("1234\n214\n3412\n4321", "line 2: row 2 is too short"),
        ("0 . .\n. 3 .\n. . .", "line 2: row 2, column 2: symbol 3 is one too many"),
        ("1 . .\n. x .\n. . .", "line 2: row 2, column 2: symbol x is one too many"),
        ("1,2,\nn/a,,\n,,", "line 2: row 2, column 1: symbol n/a is one too many"),
        ("a b\nb c", "line 2: row 2, column 2: symbol c is one too many"),
        (
            "012120201\n01212020\n012120201",
            "012120201 line 2: 8 cells do not make a square: order 2 has 4, and order 3 has 9 \
             012120201",
        ),
        ("01212020x\n012120201", "line 1: row 3, column 3: symbol x is one too many"),
        ("11.......\n1........", "line 1: row 1, column 2: symbol 1 clashes"),
        ("123 231 31", "line 1: row 3 is too short"),
        ("My square\n1 2\n1 2", "line 3: row 2, column 1: symbol 1 clashes"),
        ("[[1,2],\n [2,2]]", "line 2: row 2, column 2: symbol 2 clashes"),
        ("[[1,2],[2,1]", "line 1: the list that starts here has no end"),
        ("{\"size\":3}", "line 1: this JSON object has no `rows`"),
        ("order 3\n0 1\n1 0", "line 1: the order is given as 3, but the grid has order 2"),
        ("order 257\n(0,0;0)", "line 1: \"order 257\" is above the limit of order 256"),
        ("order 2\n(0,0;0) (0,0;1)", "line 2: (0,0;1) clashes with (0,0;0)"),
        ("order 2\n(0,5;0)", "line 2: (0,5;0) lies outside"),
        ("# nothing\n", "there is no square in it"),
        ("\0\0\0", "line 1: this is not text"),
    ] {
        let found = outcome(text.as_bytes(), &ReadOptions::default());
        wrong.extend((!found.starts_with(expected)).then(|| format!("{text:?}: {found}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn options_overrule_the_reader() {
    let with = |text: &str, form, symbols: &str, blank: &str| {
        let mut options = ReadOptions::default();
        options.form = form;
        options.symbols = symbols.parse().ok();
        options.blanks.extend((!blank.is_empty()).then(|| blank.into()));
        outcome(text.as_bytes(), &options)
    };
    assert_eq!(with("1...\n.1..\n....\n....", Some(Form::Line), "", ""), "0... .0.. .... ....");
    assert_eq!(with(". 1 2\n1 2 .\n2 . 1", Some(Form::Cayley), "", ""), "1..0");
    assert!(with("*,e,a\ne,e,a\na,a,e", Some(Form::Grid), "", "").contains("clashes"));
    assert_eq!(with("1.\n..", None, "0", ""), "1...");
    assert_eq!(with("y .\n. .", None, "x,y", ""), "1...");
    assert_eq!(with("* -\n- *", None, "*-", ""), "0110");
    assert_eq!(with("1x\nx1", None, "", "x"), "0..0");
    assert_eq!(with("01\n10", None, "", "0"), ".00.");
    assert!(with("00\n00", None, "0-1", "").contains("clashes"));
    assert!(with("1.\n..", None, "1..3", "").contains("3 symbols are named"));
}

#[test]
fn limits_are_refused_by_name() {
    let first_fault = |input: Box<dyn Read>| {
        Reader::new(BufReader::new(input), &ReadOptions::default()).next().unwrap().unwrap_err()
    };
    let wide = ". ".repeat(257) + "\n";
    for text in [wide.repeat(257), ".".repeat(257 * 257)] {
        let fault = first_fault(Box::new(std::io::Cursor::new(text)));
        assert!(
            fault.kind() == ReadErrorKind::Limit && fault.to_string().contains("256"),
            "{fault}"
        );
    }
    assert!(first_fault(Box::new(std::io::repeat(b'1'))).to_string().contains("64 MiB"));
}

#[test]
fn mutated_input_never_panics() {
    let mut samples = ls_testing::Samples::new(1);
    let pool: Vec<u8> =
        FORMS.iter().flat_map(|(text, _)| text.bytes()).chain([0, 0xff, b'"', b'#']).collect();
    let mut read = 0;
    for (text, _) in FORMS.iter().cycle().take(30_000) {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..samples.number(1..=4) {
            let at = samples.number(0..=bytes.len());
            let from = samples.number(0..=pool.len() - 9);
            let removed = at..bytes.len().min(at + samples.number(0..=3));
            bytes.splice(removed, pool[from..from + samples.number(0..=8)].iter().copied());
        }
        let found = records(&bytes, &ReadOptions::default());
        assert!(!found.is_empty());
        read += found.iter().flatten().count();
    }
    assert!(read > 1000);
}

#[test]
fn a_square_on_one_line_does_not_wait_for_the_next() {
    struct Waiting;
    impl Read for Waiting {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            panic!("a pipe would block here")
        }
    }
    for line in [format!("1{}\n", ".".repeat(80)), "{\"rows\":[[0,1],[1,0]]}\n".into()] {
        let input = BufReader::new(line.as_bytes().chain(Waiting));
        assert!(Reader::new(input, &ReadOptions::default()).next().unwrap().is_ok());
    }
}
