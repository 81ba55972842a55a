//! Triple systems, Steiner trades and bitrades, as people keep them.

use ls_read::*;

const FANO: [[u8; 3]; 7] =
    [[0, 1, 3], [0, 2, 5], [0, 4, 6], [1, 2, 4], [1, 5, 6], [2, 3, 6], [3, 4, 5]];

fn systems(text: &str) -> Result<Vec<BlockList>, String> {
    read_triple_systems(text.as_bytes()).map_err(|error| error.to_string())
}

/// The blocks with these names, each between `open` and `close`.
fn spelled(names: [&str; 7], [open, within, close, between]: [&str; 4]) -> String {
    let block = |block: [u8; 3]| block.map(|point| names[usize::from(point)]).join(within);
    FANO.map(|points| format!("{open}{}{close}", block(points))).join(between)
}

#[test]
fn every_spelling_of_a_system_gives_its_blocks_and_names() {
    let namings = [
        ["1", "2", "3", "4", "5", "6", "7"],
        ["0", "1", "2", "3", "4", "5", "6"],
        ["A", "B", "C", "a", "b", "c", "d"],
        ["8", "9", "10", "11", "12", "13", "14"],
        ["p8", "p9", "p10", "p11", "p12", "p13", "p14"],
        ["Ann", "Bob", "Cyd", "Dee", "Eve", "Flo", "Gus"],
    ];
    for names in namings {
        let mut texts = Vec::new();
        for (frame, signs) in [
            ("@", ["", " ", "", "\n"]),
            ("x,y,z\r\n@\r\n", ["", ",", "", "\r\n"]),
            ("The Fano plane\n\n7 7\n@", ["", "\t", "", "\n"]),
            ("@", ["", ",", "", " "]),
            ("@", ["", "-", "", "; "]),
            ("     [,1] [,2] [,3]\n@", ["[1,]  ", "  ", "", "\n"]),
            ("@", ["[[1]]\n[1] ", " ", "", "\n\n"]),
            ("B = [@]  # from a book", ["[", ", ", "]", ",\n  "]),
            ("[7, 3, 2, [@]]", ["[", ", ", "]", ", "]),
            ("np.array([@])", ["('", "', '", "')", ", "]),
            ("$\\mathcal{B} = \\{@\\}$.", ["\\{", ",", "\\}", ", "]),
            ("@", ["Block: {", " ", "}", "\n"]),
            (
                "rec( v := 7, blocks := [ @ ],\n group := Group([ (1,2,3) ]) )",
                ["[ ", ", ", " ]", ", "],
            ),
            ("{\"size\":7,\"blocks\":[@],\"proved\":true}", ["[\"", "\",\"", "\"]", ","]),
        ] {
            texts.push(frame.replace('@', &spelled(names, signs)));
        }
        let row = |row: usize| FANO.map(|block| names[usize::from(block[row])]);
        texts.push([0, 1, 2].map(|number| row(number).join(" ")).join("\n"));
        let lines = spelled(names, ["", " ", "", "\n"]);
        texts.push(
            lines.lines().zip(1..).map(|(line, number)| format!("{number} {line}\n")).collect(),
        );
        if names[6].len() == 1 {
            texts.push([0, 1, 2].map(|number| row(number).concat()).join("\n"));
            texts.extend([" ", ", ", "\n"].map(|between| spelled(names, ["", "", "", between])));
            texts.push(format!("Our plane\n{{{}}}", spelled(names, ["", "", "", ", "])));
        }
        for text in texts {
            let read = systems(&text).unwrap_or_else(|fault| panic!("{text}\n{fault}"));
            assert!(read.len() == 1 && read[0].blocks == FANO, "{text}\n{read:?}");
            assert!((0..7).map(|point| read[0].points.name(point)).eq(names), "{text}");
            assert_eq!(
                systems(&read[0].points.write_blocks(&FANO)).unwrap()[0].points,
                read[0].points
            );
        }
    }
}

#[test]
fn several_systems_are_told_from_one_with_a_fault() {
    let line = "124 136 157 235 267 347 456";
    for text in [format!("{line}\n{line}"), format!("{0}\n\n{0}", line.replace(' ', "\n"))] {
        assert_eq!(systems(&text).unwrap().len(), 2);
    }
    let days = "Mon Tue Wed Thu\nAEH ABD ACG AIF\nBCI ECF EID EBG\nDFG HIG HBF HCD";
    assert_eq!(systems(days).unwrap()[0].blocks.len(), 12);
    assert_eq!(systems("124 136\n\n157").unwrap()[0].blocks.len(), 3);
    for (text, fault) in [
        (
            "124 136 157\n235 267 347 457",
            "line 2: the points 4 and 7 are in two blocks: {3, 4, 7} of line 2, and {4, 5, 7}",
        ),
        ("1 2 4\n1 3 6\n1 2 7", "{1, 2, 4} of line 1, and {1, 2, 7}"),
        ("1 2 4\n1 3\n1 5 7\n2 3 5", "line 2: \"1 3\" is not a block of 3"),
        ("124 136 15 235", "line 1: \"15\" is not a block of 3"),
        ("124 133", "repeats a point"),
        ("[[1,2,4],\n[1,3,6]", "before a bracket is closed"),
        ("# nothing", "no blocks"),
    ] {
        let message = systems(text).unwrap_err();
        assert!(message.contains(fault), "{text}: {message}");
    }
}

#[test]
fn a_spoiled_block_does_not_leave_a_partial_system() {
    let rest = "1,3,6\n1,5,7\n2,3,5\n2,6,7\n3,4,7\n4,5,6";
    for (first, fault) in [
        (",2,4", "line 1: \"2 4\" looks like a block"),
        ("about 1,2,4", "looks like a block"),
        ("NaN,2,4", "line 1: a block has NaN in place of a point"),
        ("#REF!,2,4", "line 1"),
    ] {
        let message = systems(&format!("{first}\n{rest}")).unwrap_err();
        assert!(message.contains(fault), "{first}: {message}");
    }
    assert!(systems("unknown 136 157\n235 267 347 456").unwrap_err().contains("like a block"));
    for title in ["7 6", "A system of order 7 with 6 blocks", "Example 2"] {
        assert_eq!(systems(&format!("{title}\n{rest}")).unwrap()[0].blocks, FANO[1..], "{title}");
    }
}

#[test]
fn blocks_of_four_points_do_not_pass_for_numbered_blocks() {
    let line = |first: usize| [0, 1, 3, 9].map(|step| ((first + step) % 13).to_string()).join(" ");
    let plane = Vec::from_iter((0..13).map(line)).join("\n");
    assert!(systems(&plane).unwrap_err().contains("may be blocks of four points"));
    for numbered in ["1 1 2 4\n2 1 3 6", "1 a b d\n2 a c f"] {
        assert_eq!(systems(numbered).unwrap()[0].blocks.len(), 2, "{numbered}");
    }
}

#[test]
fn the_sides_of_a_steiner_trade_share_their_points() {
    for text in [
        "abc aBC AbC ABc / abC aBc Abc ABC",
        "T1 = {127, 145, 246, 567}\nT2 = {124, 157, 267, 456}",
        "T: 123 156 435 426\nT': 126 135 423 456",
        "[[[1,2,3],[1,5,6],[4,3,5],[4,2,6]],\n [[1,2,6],[1,3,5],[4,2,3],[4,5,6]]]",
        "1 2 3\n1 5 6\n4 3 5\n4 2 6\n\n1 2 6\n1 3 5\n4 2 3\n4 5 6",
    ] {
        let trades =
            read_steiner_trades(text.as_bytes()).unwrap_or_else(|fault| panic!("{text}: {fault}"));
        let [[first, second]] = &trades[..] else { panic!("{text}: {trades:?}") };
        assert_eq!([first.order, first.blocks.len(), second.blocks.len()], [6, 4, 4], "{text}");
        assert_eq!(first.points, second.points);
    }
    assert!(read_steiner_trades(&b"123 156"[..]).unwrap_err().to_string().contains("two sides"));
}

#[test]
fn every_spelling_of_a_bitrade_gives_its_two_sides() {
    let read = |text: &str| {
        let pairs = read_bitrades(text.as_bytes(), &ReadOptions::default())
            .collect::<Result<Vec<_>, _>>()
            .map_err(|e| e.to_string())?;
        let show =
            |pair: &TradeRecord| format!("{} {}", pair.grid.square(), pair.mate.as_ref().unwrap());
        Ok::<_, String>(Vec::from_iter(pairs.iter().map(show)).join("; "))
    };
    let (wide, tall) = ("012120... 120012...", "01.12.20. 10.21.02.");
    let counted = "6\n0 0 0\n0 1 1\n0 2 2\n1 0 1\n1 1 2\n1 2 0\n\
        6\n0 0 1\n0 1 2\n0 2 0\n1 0 0\n1 1 1\n1 2 2\n";
    for (text, sides) in [
        ("1 2 3\n2 3 1\n. . .\n\n2 3 1\n1 2 3\n. . .", wide),
        ("[[0,1,2],[1,2,0]]\n[[1,2,0],[0,1,2]]", wide),
        ("abc/bca/...\nbca/abc/...", wide),
        (
            "{\"rows\":[[0,1,2],[1,2,0],[null,null,null]],\
             \"mate\":[[1,2,0],[0,1,2],[null,null,null]]}",
            wide,
        ),
        (&format!("2 3 3\n{counted}"), wide),
        (counted, wide),
        ("\\begin{array}{ccc} 1_2 & 2_{3} & 3_1 \\\\ 2_1 & 3_2 & 1_3 \\\\ & & \\end{array}", wide),
        ("1₂ 2₁\n2₁ 1₂", "0110 1001"),
        ("[[0,1],[1,2],[2,0]]\n[[1,0],[2,1],[0,2]]", tall),
        (
            "\\[ A = \\begin{array}{cc} 1 & 2 \\\\ 2 & 1 \\end{array} \\qquad \
             B = \\begin{array}{cc} 2 & 1 \\\\ 1 & 2 \\end{array} \\]",
            "0110 1001",
        ),
        (
            "\\begin{align*}\n\\begin{matrix} 1 & 2 \\\\ 2 & 1 \\end{matrix}\n& \\quad &\n\
             \\begin{matrix}\n2 & 1 \\\\ 1 & 2 \\end{matrix}\n\\end{align*}",
            "0110 1001",
        ),
        ("1 3\n3 1\n\n3 1\n1 3", "02.20.... 20.02...."),
    ] {
        assert_eq!(read(text).as_deref(), Ok(sides), "{text}");
    }
    let cut_short = format!("2 3 3\n{}", counted.strip_suffix("1 2 2\n").unwrap());
    assert!(read(&cut_short).unwrap_err().contains("line 9: this list has 5 entries, not 6"));
    assert!(read("12/21").unwrap_err().contains("--find-mate"));
    assert!(read("1 2\n1 2\n\n2 1\n1 2").unwrap_err().contains("clashes"));
}

#[test]
fn every_spelling_of_a_map_gives_its_regions() {
    let names = ["a", "a", "b", "b"].map(|name| Some(name.to_owned()));
    let indented = "[\n [\n  \"a\",\n  \"a\"\n ],\n [\n  \"b\",\n  \"b\"\n ]\n]";
    for text in ["aa\nbb", "Halves\na,a\r\nb,b\r\n", "aa/bb", "aabb", "[a a\n b b]", indented] {
        assert_eq!(read_region_map(text.as_bytes()).as_deref(), Ok(&names[..]), "{text}");
    }
}
