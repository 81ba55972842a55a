//! What is written reads back equal, and users' text stays text.

use ls_core::PartialSquare;
use ls_read::*;
use ls_testing::Samples;
use ls_write::{Format, Picture};

const KEEP_NAMES: [Format; 4] = [Format::Line, Format::Grid, Format::Csv, Format::Latex];
const RENUMBER: [Format; 5] = [Format::Json, Format::Sage, Format::Gap, Format::Pls, Format::Dzn];

fn read_back(text: &str, symbols: Option<Symbols>) -> Vec<Result<PartialSquare, ReadError>> {
    let mut options = ReadOptions::default();
    options.symbols = symbols;
    Reader::new(text.as_bytes(), &options).map(|record| Ok(record?.grid.square().clone())).collect()
}

#[test]
fn every_format_reads_back_equal() {
    let mut samples = Samples::new(1);
    let mut wrong = Vec::new();
    for n in (1..=12).flat_map(|n| [n; 20]).chain([16, 35, 36, 37, 61, 62, 63, 256]) {
        let full = ls_testing::cyclic(n).transform(&samples.paratopism(n)).unwrap();
        let sizes = [0, n * n, samples.number(0..=n * n), samples.number(0..=n), n * n - 1];
        let squares = sizes.map(|size| full.restrict(&samples.cells(&full, size)));
        let symbols = [Symbols::FROM_ZERO, Symbols::FROM_ONE][samples.number(0..=1)].clone();
        for format in KEEP_NAMES.into_iter().chain(RENUMBER) {
            let write = |square: &PartialSquare| {
                Grid::new(square.clone(), symbols.clone()).unwrap().write(format)
            };
            let hint = if format == Format::Sage { Symbols::FROM_ZERO } else { symbols.clone() };
            let hint = (KEEP_NAMES.contains(&format) || format == Format::Sage).then_some(hint);
            for square in &squares {
                let has = |symbol| square.entries().any(|entry| entry.symbol == symbol);
                let found =
                    read_back(&write(square), hint.clone().filter(|_| !(has(0) && has(n - 1))));
                wrong.extend(
                    (found != [Ok(square.clone())])
                        .then(|| format!("{:?}: {found:?}", write(square))),
                );
            }
            let together = squares.each_ref().map(write).join(format.separator());
            let found = read_back(&together, hint);
            wrong.extend(
                (found != squares.clone().map(Ok)).then(|| format!("{together:?}: {found:?}")),
            );
        }
    }
    assert!(
        wrong.is_empty(),
        "{} wrong:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(20)].join("\n")
    );
}

#[test]
fn awkward_names_stay_text() {
    let names =
        ["=1+1", "<b>&", "\\input{x}", "a \"b\", c", "50% #1", "[x]", "$_^~", "@é", "a/b;|"];
    let square = Samples::new(2).square(names.len()).to_partial();
    let grid = Grid::new(square.clone(), Symbols::named(names).unwrap()).unwrap();
    for format in KEEP_NAMES {
        assert_eq!(
            read_back(&grid.write(format), Some(grid.symbols().clone())),
            [Ok(square.clone())],
            "{format:?}"
        );
        assert_eq!(read_str(&grid.write(format)).unwrap()[0].write(format), grid.write(format));
    }
    assert!(grid.write(Format::Csv).contains("\"'=1+1\""));
    let picture = Picture::new().set(&grid, None);
    assert!(picture.svg().contains(">&lt;b&gt;&amp;<") && !picture.svg().contains("<b>"));
    assert!(
        [picture.tikz(), grid.write(Format::Latex)].iter().all(|text| !text.contains("\\input"))
    );
}

#[test]
fn names_that_look_like_gaps_or_numbers_read_back() {
    let names = ["-1", "NA", "007", "1.0", ".", "*", "None", "#N/A", "'NA", "+2"];
    let square = ls_testing::cyclic(names.len()).to_partial().without(ls_core::Cell::new(5, 5));
    let grid = Grid::new(square, Symbols::named(names).unwrap()).unwrap();
    for format in [Format::Line, Format::Grid, Format::Csv] {
        assert_eq!(
            read_str(&grid.write(format)).unwrap(),
            std::slice::from_ref(&grid),
            "{format:?}"
        );
    }
    let grid =
        Grid::new(ls_testing::cyclic(8).to_partial(), Symbols::named(names[..8].to_vec()).unwrap())
            .unwrap();
    let latex = read_back(&grid.write(Format::Latex), Some(grid.symbols().clone()));
    assert_eq!(latex, [Ok(grid.square().clone())]);
}

#[test]
fn latex_spells_out_what_its_fonts_lack() {
    let names = ["α", "♠", "♥", "♡", "Α", "A", "漢", "x²"];
    let square = ls_testing::cyclic(names.len()).to_partial();
    let grid = Grid::new(square, Symbols::named(names).unwrap()).unwrap();
    let latex = grid.write(Format::Latex);
    assert!(latex.is_ascii() && latex.contains("$\\alpha$") && latex.contains("U+6F22"));
    assert!(Picture::new().set(&grid, None).tikz().is_ascii());
    assert_eq!(read_str(&latex).unwrap(), [grid]);
}
