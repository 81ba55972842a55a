//! Files as people bring them, kind by kind.

use crate::common::{expect, outcome};
use ls_read::{ReadOptions, Reader};

/// The partial square that most of the texts hold.
const SET: &str = "01..1..........2";
const Z3: &str = "012120201";

#[test]
fn prose_is_not_a_square() {
    expect(&[
        ("A\n1 2 3\n2 3 1\n3 1 2\nB\n1 2 3\n2 3 1\n3 1 2", "012120201 012120201"),
        ("1\n123\n231\n312\n\n2\n123\n231\n312", "012120201 012120201"),
        ("1\n\n123\n231\n312\n\n2\n\n123\n231\n312", "012120201 012120201"),
        ("1\n012120201\n2\n012120201", "012120201 012120201"),
        ("Square 1: 012120201\nSquare 2: 012120201\nDone", "012120201 012120201"),
        ("Solutions\n012120201\n012120201\n2 solutions found", "012120201 012120201"),
        ("Note\n12..\n2...\n....\n...3\nDone", SET),
        ("2001\n\n1 2 3\n2 3 1\n3 1 2\n\n17", Z3),
        ("n = 4\n1 2 . .\n2 . . .\n. . . .\n. . . 3", SET),
        ("A 4 x 4 square\n==============\n1 2 . .\n2 . . .\n. . . .\n. . . 3", SET),
        ("4 x 4\n\n1 2 . .\n2 . . .\n. . . .\n. . . 3", SET),
        ("4 4\n1 2 . .\n2 . . .\n. . . .\n. . . 3", SET),
        ("Symbols: 1 2 3\n1 2 3\n2 3 1\n3 1 2", Z3),
        ("1 2 3\n2 3 1\n3 1 2\n\nFound on\nTuesday morning\n\nx", Z3),
        ("1 2 3\n2 3 1\n3 1 2\n\nsize 9\norder three\ntime 2", Z3),
        ("Figure [3] (see p. 4)\n1 2 3\n2 3 1\n3 1 2\n[1] R. Bean, 2001", Z3),
        ("Each row and column has each symbol\n1 2 3\n2 3 1\n3 1 2", Z3),
        ("Order 3\n1 2 3\n2 3 1\n3 1 2\nRemove (1,2;2) from it", Z3),
        ("Author,Bean,\nYear,2001,\n,,\n1,2,3\n2,3,1\n3,1,2", Z3),
        ("1,2,3,,checked\n2,3,1,,\n3,1,2,,", Z3),
        ("-  -  -\n1  2  3\n2  3  1\n3  1  2\n-  -  -", Z3),
        ("=  =  =\n1  2  3\n2  3  1\n3  1  2\n*****", Z3),
        ("L1 L2\n\n1 2 3\n2 3 1\n3 1 2", Z3),
        ("Name\n----\n\n```\nThe output is\n```\n\n1 2\n2 1", "0110"),
        ("Exported from Calc\nExported on 2023-08-03", "there is no square"),
        (
            "whoever possesses a copy of the square\nmay pass the square on, to any of us\n\n\
             1 2\n2 1\n\nThe rows of the square and the columns of\n\
             the square are the lines of it.",
            "0110",
        ),
        ("1.\n1 2\n2 1\n\n2.\n1 2\n2 1\n\t\n", "0110 0110"),
        ("10 3\n0 0 0\n0 0 1\n5 5 5", "line 3: (0,0;1) clashes"),
        ("Hello world\nHow are you", "there is no square in it, in any known form (--from"),
        ("name,age\nAnn,31\nBob,42\nCid,53", "there is no square"),
        ("x y\n0.5 1.5\n2.5 3.5\n\n0.1 0.2\n0.3 0.4", "there is no square"),
        ("fn main() {\n    let a = 1;\n}\nfn b() {\n    c();\n}", "there is no square"),
    ]);
}

#[test]
fn a_fault_is_never_a_reason_for_another_form() {
    expect(&[
        ("1 2 . .\n2 . . .\n. . . .\n1 . . .", "line 4: row 4, column 1: symbol 1 clashes"),
        ("12..\n2...\n....\n1...", "line 4: row 4, column 1: symbol 1 clashes"),
        ("1,2,.,.\n2,.,.,.\n.,.,.,.\n1,2,.,.", "line 4: row 4, column 1: symbol 1 clashes"),
        ("12..\n2..\n....\n...1", "line 2: row 2 is too short"),
        ("1 2 . .\n2 . .\n. . . .\n. . . 1", "line 2: row 2 is too short"),
        ("0 1 2\n1 2 0\n2 0 0", "line 3: row 3, column 3: symbol 0 clashes"),
        ("1 2 3\n2 three 1\n3 1 2", "line 2: row 2, column 2: symbol three is one too many"),
        ("1 2 3\n2 3 1\n3 1 two", "line 3: row 3, column 3: symbol two is one too many"),
        ("1,2,,\n2,,,\n,,inf,\n,,,3", "line 3: row 3, column 3: symbol inf is one too many"),
        ("1,2,,\n2,,,\n,,about 4,\n,,,3", "line 3: row 3, column 3: symbol about 4 is one"),
        ("1 2 3\n231\n3 1 2", Z3),
        ("1 2 3\n2 3 1\n3", "line 3: row 3 is too short"),
        ("1 2 3 <- the first row\n2 3 1\n3 1 2", Z3),
        ("[[1,2],[2,1]]\n\n2 1\n1 2", "0110 1001"),
        ("1 2 #\n2 1 #", "line 2: row 2, column 3: symbol #"),
        ("1\t2\n2\t#DIV/0!", "line 2: row 2, column 2 holds the error value #DIV/0!"),
        ("a,b\nb,#NAME?", "line 2: row 2, column 2 holds the error value"),
        ("[[1,2,3],[2,3],[3,1,2]]", "line 1: row 2 is too short"),
        ("[[1 2 ... 4]\n ...\n [4 1 ... 3]]", "line 1: this list of rows also holds `...`"),
        ("p cnf 3 2\n1 2 0\n-1 3 0", "line 1: this is a model in DIMACS"),
        (
            "int: n = 2;\nconstraint alldifferent(x);\nx = [|1,2|2,1|];",
            "line 2: this is a model in MiniZinc",
        ),
    ]);
}

#[test]
fn the_prints_of_other_programs_are_read() {
    let wide = "A =\n\n  Columns 1 through 2\n\n 1 2\n 2 3\n 3 1\n\n  Column 3\n\n 3\n 1\n 2\n";
    expect(&[
        (wide, Z3),
        (">> A = [1 2 3; 2 3 1; 3 1 2]\n\nA =\n\n  1  2  3\n  2  3  1\n  3  1  2\n\n>> ", Z3),
        ("A = [1, 2, 3\n     2, 3, 1\n     3, 1, 2];", Z3),
        ("ans =\n\n  1.0000  2.0000\n     NaN  1.0000", "01.0"),
        ("3×3 Matrix{Int64}:\n 1  2  3\n 2  3  1\n 3  1  2", Z3),
        ("> m\n     [,1] [,2]\n[1,] \"a\"  \"b\" \n[2,] \"b\"  NA  \n> ", "011."),
        ("  V1 V2\n1  1  2\n2  2 NA", "011."),
        ("     [,1] [,2]\nx    1    2\ny    2    1", "0110"),
        (">>> a\narray([[0, 1],\n       [1, 0]], dtype=int8)", "0110"),
        (">>> a = [[0, 1],\n...      [1, 0]]", "0110"),
        (
            "In [1]: a = np.array([[0, 1], [1, 0]])\nIn [2]: a\nOut[2]:\narray([[0, 1],\n [1, 0]])",
            "0110",
        ),
        ("[[np.int64(0), np.int64(1)], [np.int64(1), np.int64(0)]]", "0110"),
        ("[array([[0, 1], [1, 0]]), array([[1, 0], [0, 1]])]", "0110 1001"),
        ("[[ 0.  1.]\n [-1.  0.]]", "01.0"),
        ("[[1.e+00 2.e+00]\n [2.e+00 1.e+00]]", "0110"),
        ("[['a' 'b']\n ['b' '']]", "011."),
        ("\x1b[32m1\x1b[0m 2\n2 1", "0110"),
        ("[[1]] [[1]], [[1]]; a = [[1]]", "0 0 0 0"),
        (
            "   0  1  2  \\\n0  1  2  3\n1  2  1  4\n2  3  4  1\n3  4  3  2\n\n   3\n0  4\n1  \
             3\n2  2\n3  1",
            "0123103223013210",
        ),
        ("1 2 -- --\n2 -- -- --\n-- -- -- --\n-- -- -- 3", SET),
        ("{1,2,3}\n{2,3,1}\n{3,1,2}", Z3),
        ("1 & 2 & 3\n2 & 3 & 1\n3 & 1 & 2", Z3),
        ("100 200 300\n200 300 100\n300 100 200", Z3),
        ("{\"n\":3,\"triples\":[[0,0,0],[0,1,1]]}", "01......."),
        ("1. 2.\n2. 1.", "0110"),
        ("[-1 0 1]\n[0 1 2]\n[1 2 0]", ".01012120"),
        ("[[[0 1]\n  [1 0]]\n\n [[1 0]\n  [0 1]]]", "0110 1001"),
        ("   0  1  2\n0  1  2  3\n1  2  3  1\n2  3  1  2\n\n[3 rows x 3 columns]", Z3),
        ("0,1,2\n1,2,3\n2,3,1\n3,1,2", Z3),
        ("   a  b  c\n0  1  2  3\n1  2  3  1\n2  3  1  2", Z3),
        ("sage: L\n[-1  2 -1]\n[ 2 -1 -1]\n[-1 -1  1]", ".2.2....1"),
        ("[[-1, 1, -1], [1, -1, -1], [-1, -1, -1]]", ".1.1....."),
        ("matrix(ZZ, [[0, 1], [1, 0]])", "0110"),
        ("Matrix([\n[0, 1],\n[1, 0]])", "0110"),
        ("Out[2]//MatrixForm=\n1\t2\n2\t1", "0110"),
        ("gap> L := [[1,2],[2,1]];\n[ [ 1, 2 ], [ 2, 1 ] ]\ngap> ", "0110"),
        ("[ [ 1 .. 3 ], [ 2, 3, 1 ], [ 3, 1, 2 ] ]", Z3),
        ("[ [ 3, 2 .. 1 ], [ 1 ], [ , 1 ] ]", "2100...0."),
        ("squares := [];\nAdd(squares, [[1,fail],[2,1]]);\nAdd(squares, [[1]]);", "0.10 0"),
        ("int a[2][2] = {{1, 2}, {2, 1}};", "0110"),
        ("(1, 2, 0, 0)\n(2, 0, 0, 0)\n(0, 0, 0, 0)\n(0, 0, 0, 3)", SET),
        ("[1, 2, 3]\n[2, 3, 1]\n[3, 1, 2]", Z3),
        ("{\"name\": \"a \\\"]\", \"puzzle\": [[1, 0], [0, 0]]}", "0..."),
        ("{\"a\": [[1]], \"b\": [[1]]}", "line 1: this JSON object has several grids"),
        ("[{\"rows\":[[0]]},\n {\"rows\":[[null]]}]", "0 ."),
        ("% data\nn = 2;\nstart = [| 1, 0, % top\n | 0, 1, |];", "0..0"),
    ]);
}

#[test]
fn triples_need_no_order() {
    expect(&[
        ("C = {(1,1;1), (1,2;2),\n\n     (2,1;2), (4,4;3)}.", SET),
        ("$\\{(0,0;0), (0,1;1), (1,0;1), (3,3;2)\\}$", SET),
        ("{\n(1, 1, 1),\n(1, 2, 2),\n(2, 1, 2),\n(4, 4, 3)\n}", SET),
        ("{(0,0;0)}, {(0,0;1)}\n{(1,1;0)}", "0 1... ...0"),
        ("(0,0,0)(0,1,1)\n(1,0,1)(1,1,0)\n\n(0,0,1)(0,1,0)\n(1,0,0)(1,1,1)", "0110 1001"),
        ("(1,1,a) (1,2,b) (2,1,b)", "line 1: nothing shows the order"),
        ("[[0,0,0],[0,1,1],[1,0,1],[3,3,2]]", SET),
        ("[(0,0,0),(1,1,1),(2,2,2)]", "0...1...2"),
        ("[(0,0,0),(1,1,2)]", "0...2...."),
        ("[(1,2,3),(2,3,1),(3,1,2)]", Z3),
        ("1 1 1\n1 2 2\n2 1 2\n4 4 3", SET),
        ("i,j,k\n1,1,1\n1,2,2\n2,1,2\n4,4,3", SET),
        ("0 0 0\n0 1 1\n0 2 2\n1 0 1\n1 1 2\n1 2 0\n2 0 2\n2 1 0\n2 2 1", Z3),
        ("1 1 1\n1 2 2\n1 3 3\n2 1 2\n2 2 3\n2 3 1\n3 1 3\n3 2 1\n3 3 2", Z3),
        ("Col;Row;Symbol\n1;1;1\n2;1;2\n\n1;2;2\n4;4;3", SET),
        ("  row col trt yield\n1 1 1 A 2.5\n2 1 2 B 3.1\n3 2 1 B 2.2\n4 2 2 A 2.9", "0110"),
        ("A trial,,\n,,\nrow,col,crop\n1,1,oat\n1,2,rye\n2,1,rye\n2,2,oat", "0110"),
        ("row,col,crop\nR1,C1,oat\nR1,C2,rye\nR2,C1,rye\nR2,C2,oat", "0110"),
        ("(1,1;1) (2,2;2) (2,3)", "line 1: \"(2,3)\" is not a triple"),
        ("(1,1;1) (300,1;2)", "line 1: the order of these triples, 300, is above"),
    ]);
}

#[test]
fn rectangles_are_partial_squares() {
    expect(&[
        ("1 2 3\n2 3 1", "012120..."),
        ("1234\n2143", "01231032........"),
        ("1 2 3 4\n2 3 4 1\n3 4 1 2", "012312302301...."),
        ("[[1,2,3],[2,3,1]]", "012120..."),
        ("1234/2143", "01231032........"),
        ("1 2 3\n2 3 1\n\n1 2 3\n3 1 2", "012120... 012201..."),
        ("1234\n2143\n\n1234\n3412", "01231032........ 01232301........"),
        (
            "3 2 2 two of them\n`ab\nb`c\n\nabc\n```\n\nThat was all.\nabc\nbca",
            ".011.2... 012......",
        ),
        ("3 1\nabc\n\nbca\n", "012...... 120......"),
        ("2 2 2\nab\nba\n", "0110 line 1: the list ends within rectangle 2"),
        ("3 3\nabc\nbc\ncab", "line 3: this row has 2 cells, not 3"),
    ]);
}

#[test]
fn headings_and_odd_symbols_follow_the_conventions() {
    expect(&[
        (",1,2,3\n1,,,\n2,,,\n3,,,1", "........0"),
        (",1,2\n,,\n1,1,2\n2,2,", "011."),
        (",1,2,3\n1,,,\n,,,\n2,,,\n3,,,1\n,,,", "........0"),
        ("   0  1  2\n0  1  2  NaN\n1  2  NaN  NaN\n2  NaN  NaN  NaN", "01.1....."),
        ("1,2,,\n2,1,,", "0110"),
        ("a . .\n. A .\n. . b", "0...1...2"),
        (",A,B,C\n1,1,2,3\n2,2,3,1\n3,3,1,2", Z3),
        ("Cow,Mon,Tue,Wed\nDaisy,a,b,c\nBella,b,c,a\nMolly,c,a,b", Z3),
        (",Mon,Tue,Wed\nCow 1,oat,rye,pea\nCow 2,rye,pea,oat\nCow 3,pea,oat,rye", Z3),
        ("Row 1: 1 2 3\nRow 2: 2 3 1\nRow 3: 3 1 2", Z3),
        ("1 | 1 2 3\n2 | 2 3 1\n3 | 3 1 2", Z3),
        ("    1 2 3\n  +------\n1 | 1 2 3\n2 | 2 3 1\n3 | 3 1 2", Z3),
        ("* 1 2 3\n1 . . .\n2 . . .\n3 . . 1", "........0"),
        ("|   | 1 | 2 |\n|---|---|---|\n| **1** | 1 | 2 |\n| **2** | 2 |   |", "011."),
        (
            "\\begin{array}{c|cc} \\circ & 0 & 1 \\\\ \\hline 0 & & \\\\ 1 & 1 & \\end{array}",
            "..1.",
        ),
        (". 1 2\n1 . .\n2 . .", ".010..1.."),
        ("1 2 x x\n2 x x x\nx x x x\nx x x 3", SET),
        ("12••\n2•••\n••••\n•••3", SET),
        ("a b X X\nb X X X\nX X X X\nX X X c", SET),
        ("1 2 x\n2 x 1\nx 1 2", Z3),
        (".1.......\n0........", ".0....... 0........"),
        (
            "\\begin{tabular}{cc} \\multicolumn{2}{c}{Title} \\\\ $\\alpha$ & \\rule{0pt}{2ex} \
             \\\\ \\beta & \\alpha \\end{tabular}",
            "0.10",
        ),
    ]);
}

#[test]
fn lines_without_an_answer_are_counted() {
    let texts = [
        "0110\nimpossible\n1001\ngave up\n",
        "\nimpossible\n\n0 1\n1 0\n\nimpossible: it has no such set\n\n1 0\n0 1\n",
        "{\"rows\":[[0]]}\n{\"status\":\"impossible\",\"rows\":null}\n{\"status\":\"gave_up\"}\n\
         {\"rows\":[[0]]}",
    ];
    for text in texts {
        let mut reader = Reader::new(text.as_bytes(), &ReadOptions::default());
        assert_eq!(reader.by_ref().map(Result::unwrap).count(), 2, "{text}");
        let lines = reader.unanswered().unwrap();
        assert_eq!((lines.count, lines.first_line), (2, 2), "{text}");
    }
}

#[test]
fn a_long_stream_without_blank_lines_keeps_its_step() {
    for grid in [
        "1 2 3\n2 3 1\n3 1 2\n",
        "Square\n123\n231\n312\n",
        "1,2,3\n2,3,1\n3,1,2\n,,\n",
        "order 3\n0 1 2\n1 2 0\n2 0 1\n",
    ] {
        let found = outcome(grid.repeat(1500).as_bytes(), &ReadOptions::default());
        assert!(found == [Z3; 1500].join(" "), "{grid:?}: {}", found.replace(Z3, "").trim());
    }
}
