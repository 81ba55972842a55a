//! What is written reads back equal, and users' text stays text.

use ls_core::PartialSquare;
use ls_read::*;
use ls_testing::Samples;
use ls_write::{Format, Picture};

use crate::common::{outcome, records, report};

const KEEP_NAMES: [Format; 4] = [Format::Line, Format::Grid, Format::Csv, Format::Latex];
const RENUMBER: [Format; 6] =
    [Format::Triples, Format::Json, Format::Sage, Format::Gap, Format::Pls, Format::Dzn];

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

/// Names of every kind that the reader takes for something else where it is not one of its own.
const NAMES: &str = "a b c d e x o A B X Q 0 1 2 3 7 10 11 12 21 100 007 1.0 -1 -2 +1 i \
    -i . * _ - ? \
    ` # % & $ | / , ; : = ( ) [ { \" ' \\ NA None fail order row oat rye T1 T2 r² α β ♠ 漢 é \
    … – · *a* _a_ `a` $a$ &nbsp; &amp; /* <!-- <b> <table> a:b (1,2) 1/2 a;b #N/A #> // %{ >>> \
    impossible sep= Aα Bβ light~blue L~= a~#~b ½ \\begin{array}";

#[test]
fn any_symbols_read_back_as_the_same_square_up_to_a_noted_renaming() {
    let mut samples = Samples::new(3);
    let pool = Vec::from_iter(NAMES.split(' ').map(|name| name.replace('~', " ")));
    let mut wrong = Vec::new();
    for _ in 0..1000 {
        let order = samples.number(2..=9);
        // Neighbours in the pool are alike, and so more easily confused.
        let spread = [order + 2, pool.len()][samples.number(0..=1)];
        let first = samples.number(0..=pool.len() - spread);
        let mut left = pool[first..first + spread].to_vec();
        let names =
            Vec::from_iter((0..order).map(|_| left.remove(samples.number(0..=left.len() - 1))));
        let Ok(symbols) = Symbols::named(names) else { continue };
        let size = samples.number(1..=3 * order * order / 2).min(order * order);
        let grid = Grid::new(samples.completable(order, size), symbols).unwrap();
        for format in KEEP_NAMES.into_iter().chain(RENUMBER) {
            let text = grid.write(format);
            let given = KEEP_NAMES.contains(&format).then(|| grid.symbols().clone());
            let is_exact =
                format == Format::Sage || read_back(&text, given) == [Ok(grid.square().clone())];
            let is_honest = match &records(text.as_bytes(), &ReadOptions::default())[..] {
                [Ok(record)] if format.first_symbol().is_some() => {
                    record.grid.square() == grid.square()
                }
                [Ok(record)] => {
                    shown(&record.grid) == shown(&grid) && hides_no_guess(record, &grid)
                        || !record.notes.is_empty()
                }
                // Without `--symbols`, a few stray names or a square of order 2 may be refused.
                all => {
                    all.iter().any(Result::is_err) && (size < order * order || order == 2)
                        || all.iter().flatten().any(|r| !r.notes.is_empty())
                }
            };
            if !is_exact || !is_honest {
                wrong.push(format!(
                    "{is_exact} {text:?}: {}",
                    outcome(text.as_bytes(), &ReadOptions::default())
                ));
            }
        }
    }
    wrong.sort_by_key(String::len);
    report(&wrong);
}

/// The name in each cell.
fn shown(grid: &Grid) -> Vec<Option<String>> {
    let name = |symbol: u8| grid.symbols().name(symbol.into());
    grid.square().as_slice().iter().map(|cell| cell.map(name)).collect()
}

/// Whether each name that the reader has made up is marked as a guess, unless the symbols that
/// appear leave no doubt about it.
fn hides_no_guess(record: &Record, written: &Grid) -> bool {
    let order = written.square().order();
    let appears = |symbol| record.grid.square().entries().any(|entry| entry.symbol == symbol);
    let is_made_up =
        |symbol| !written.symbols().names().unwrap().contains(&record.grid.symbols().name(symbol));
    let ends = [0, order - 1];
    !record.guessed.is_empty() || ends.into_iter().any(appears) || !ends.into_iter().any(is_made_up)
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
