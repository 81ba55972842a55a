//! Random squares in every form and dress: none is misread in silence, and a slip is named.

use crate::common::dress::{Cells, Dresser, FORMS};
use crate::common::{records, report};
use ls_read::{Form, ReadErrorKind, ReadOptions, Record};
use ls_testing::Samples;

const ROUNDS: usize = 400;

fn forms() -> impl Iterator<Item = &'static str> {
    let is_text = |form: &str| !["ods", "xlsx"].contains(&form);
    FORMS.into_iter().filter(move |form| cfg!(feature = "spreadsheets") || is_text(form))
}

/// A partial square, at times with empty outer lines. It has its first and last symbols, since
/// without them a text does not say where its numbers start.
pub fn partial(samples: &mut Samples) -> Cells {
    loop {
        let n = samples.number(3..=12);
        let size = samples.number(n..=n * n + n).min(n * n);
        let square = samples.completable(n, size);
        let mut cells: Cells = (0..n).map(|r| (0..n).map(|c| square.get(r, c)).collect()).collect();
        let has_empty_lines = samples.number(0..=1) == 0;
        for edge in [0, n - 1].into_iter().filter(|_| has_empty_lines) {
            if samples.number(0..=1) == 0 {
                cells[edge].fill(None);
            }
            if samples.number(0..=1) == 0 {
                for row in &mut cells {
                    row[edge] = None;
                }
            }
        }
        let has = |symbol| cells.iter().flatten().any(|&cell| cell == Some(symbol));
        if has(0) && has(n - 1) {
            return cells;
        }
    }
}

/// Whether a record has these cells; under any renaming, if the symbols have no order of their own.
fn is_right(record: &Record, cells: &Cells, is_named: bool) -> bool {
    let square = record.grid.square();
    let read = square.as_slice().iter().map(|cell| cell.map(usize::from));
    let pairs: Vec<_> = read.zip(cells.iter().flatten().copied()).collect();
    let agree = |a: &(Option<usize>, Option<usize>)| match is_named {
        true => {
            a.0.is_some() == a.1.is_some() && pairs.iter().all(|b| (a.0 == b.0) == (a.1 == b.1))
        }
        false => a.0 == a.1,
    };
    square.order() == cells.len() && pairs.iter().all(agree)
}

fn show(form: &str, file: &[u8], cells: &Cells) -> String {
    let text = match file.starts_with(b"PK") {
        true => format!("{cells:?}").replace("Some", "").replace("None", "."),
        false => format!("{:?}", String::from_utf8_lossy(file).replace('\0', "")),
    };
    format!("{form}: {text}: {}", crate::common::outcome(file, &ReadOptions::default()))
}

#[test]
fn each_file_is_read_right_or_with_a_note_or_refused_once() {
    let mut dresser = Dresser(Samples::new(1));
    let mut wrong = Vec::new();
    let mut right = 0;
    let mut noted = 0;
    let mut refused = Vec::new();
    for form in forms().flat_map(|form| [form; ROUNDS]) {
        let cells = partial(&mut dresser.0);
        let file = dresser.file(form, &cells);
        match &records(&file, &ReadOptions::default())[..] {
            [Ok(record)] if is_right(record, &cells, Dresser::has_names(form)) => right += 1,
            [Ok(record)] if !record.notes.is_empty() => noted += 1,
            [Err(_)] => refused.push(show(form, &file, &cells)),
            _ => wrong.push(show(form, &file, &cells)),
        }
    }
    println!("{right} right, {noted} otherwise with a note, {} refused", refused.len());
    report(&wrong);
    // A reader that refused everything, or noted it, would pass so far.
    assert!(
        refused.len() < right / 500,
        "{} refused:\n{}",
        refused.len(),
        refused[..refused.len().min(25)].join("\n")
    );
    assert!(noted < right / 20, "{noted} only noted");
}

#[test]
fn one_changed_cell_is_the_only_error() {
    let mut dresser = Dresser(Samples::new(2));
    let mut wrong = Vec::new();
    for form in forms().flat_map(|form| [form; ROUNDS]) {
        let mut cells = partial(&mut dresser.0);
        let n = cells.len();
        let (changed, source) = loop {
            let [row, col, other] = [(); 3].map(|()| dresser.0.number(0..=n - 1));
            let source = if dresser.0.number(0..=1) == 0 { [row, other] } else { [other, col] };
            if source != [row, col] && cells[source[0]][source[1]].is_some() {
                break ([row, col], source);
            }
        };
        cells[changed[0]][changed[1]] = cells[source[0]][source[1]];
        let file = dresser.file(form, &cells);
        // Where empty lines leave the edges open, rows and columns may count from another corner.
        let has_open_edges = ["csv", "tsv", "ods", "xlsx", "triples", "bare"].contains(&form);
        let place = format!("row {}, column {}", changed[0] + 1, changed[1] + 1);
        let is_named = match &records(&file, &ReadOptions::default())[..] {
            [Err(error)] => {
                let message = error.to_string();
                error.kind() == ReadErrorKind::NotLatin
                    && message.contains("clashes with the same symbol")
                    && (has_open_edges || message.contains(&place))
            }
            _ => false,
        };
        if !is_named {
            wrong.push(show(form, &file, &cells));
        }
    }
    report(&wrong);
}

#[test]
fn files_spliced_from_two_forms_never_panic() {
    let mut dresser = Dresser(Samples::new(3));
    let texts = &FORMS[..FORMS.len() - 2];
    let flags = [Form::Grid, Form::Cayley, Form::Triples, Form::Wanless, Form::Dzn, Form::Line];
    for round in 0..4000 {
        let cells = partial(&mut dresser.0);
        let mut file = dresser.file(texts[round % texts.len()], &cells);
        let form = texts[dresser.0.number(0..=texts.len() - 1)];
        let other = dresser.file(form, &cells);
        for _ in 0..dresser.0.number(1..=3) {
            let at = dresser.0.number(0..=file.len());
            let end = file.len().min(at + dresser.0.number(0..=9).pow(2));
            let from = dresser.0.number(0..=other.len());
            let length = dresser.0.number(0..=6).pow(2);
            file.splice(at..end, other[from..].iter().take(length).copied());
        }
        let mut options = ReadOptions::default();
        options.form = flags.get(dresser.0.number(0..=20)).copied();
        assert!(!records(&file, &options).is_empty());
    }
}
