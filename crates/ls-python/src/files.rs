//! Reading, writing and drawing.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::time::Duration;

use ls_format::{Form, Format, Grid, ReadOptions, Record};
use ls_solve::Solver;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::choose;
use crate::errors::{Outcome, bad_input, guarded};
use crate::grids::{Object, partial};
use crate::options::{Keywords, Options};
use crate::square::Square;
use crate::text::records;
use crate::trades::Trade;

const MOST_DRAWN: usize = 1000;
/// How long the completion of a drawn grid may take, unless there is a timeout.
const COMPLETION_TIME: Duration = Duration::from_secs(10);

const FORMS: [(&str, Form); 11] = [
    ("line", Form::Line),
    ("grid", Form::Grid),
    ("rectangles", Form::Rectangles),
    ("cayley", Form::Cayley),
    ("json", Form::Lists),
    ("latex", Form::Latex),
    ("pls", Form::Pls),
    ("dzn", Form::Dzn),
    ("wanless", Form::Wanless),
    ("triples", Form::Triples),
    ("xlsx", Form::Spreadsheet),
];

const FORMATS: [(&str, Format); 10] = [
    ("line", Format::Line),
    ("grid", Format::Grid),
    ("csv", Format::Csv),
    ("json", Format::Json),
    ("sage", Format::Sage),
    ("gap", Format::Gap),
    ("latex", Format::Latex),
    ("pls", Format::Pls),
    ("dzn", Format::Dzn),
    ("dimacs", Format::Dimacs),
];

fn read_options(
    form: Option<&str>,
    symbols: Option<&str>,
    blank: Option<&str>,
) -> Outcome<ReadOptions> {
    let mut options = ReadOptions::default();
    options.form = form.map(|name| choose("form", name, &FORMS)).transpose()?;
    options.symbols = symbols.map(str::parse).transpose().map_err(bad_input)?;
    options.blanks.extend(blank.map(String::from));
    Ok(options)
}

fn all_squares(
    py: Python,
    input: impl BufRead,
    options: &ReadOptions,
    operation: bool,
) -> PyResult<Vec<Square>> {
    let square = |record: Record| {
        let grid = if operation { record.to_operation() } else { record.grid };
        Square(grid.square().clone())
    };
    Ok(records(py, input, options, usize::MAX)?.into_iter().map(square).collect())
}

/// All squares of a text, in any form that the program reads. What the reader had to assume is a
/// warning. `form`, `symbols` and `blank` overrule it, as `--from`, `--symbols` and `--blank` do.
/// With `operation`, the rows and columns of a Cayley table are put in the order of its symbols,
/// which matters for isomorphism.
#[pyfunction]
#[pyo3(signature = (text, *, form = None, symbols = None, blank = None, operation = false))]
pub fn read(
    py: Python,
    text: &str,
    form: Option<&str>,
    symbols: Option<&str>,
    blank: Option<&str>,
    operation: bool,
) -> PyResult<Vec<Square>> {
    all_squares(py, text.as_bytes(), &read_options(form, symbols, blank)?, operation)
}

/// All squares of a text file or a spreadsheet, as `read` gives them. `range` names the cells of
/// the square in a spreadsheet or a CSV file, such as "B2:E5".
#[pyfunction]
#[pyo3(signature = (
    path, *, form = None, symbols = None, blank = None, range = None, operation = false
))]
pub fn read_file(
    py: Python,
    path: PathBuf,
    form: Option<&str>,
    symbols: Option<&str>,
    blank: Option<&str>,
    range: Option<&str>,
    operation: bool,
) -> PyResult<Vec<Square>> {
    let mut options = read_options(form, symbols, blank)?;
    options.range = range.map(str::parse).transpose().map_err(bad_input)?;
    let file = std::fs::File::open(&path).map_err(|error| with_path(&error, &path))?;
    all_squares(py, BufReader::new(file), &options, operation)
}

fn with_path(error: &std::io::Error, path: &std::path::Path) -> std::io::Error {
    std::io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

/// A grid as text: "line", "grid", "csv", "json", "sage", "gap", "latex", "pls", "dzn" or "dimacs".
/// Where the format leaves it open, `symbols` is "0" or "1" to count from there, or a list of names
/// such as "e,a,b".
#[pyfunction]
#[pyo3(signature = (grid, format = "grid", *, symbols = "0"))]
pub fn write(py: Python, grid: &Object, format: &str, symbols: &str) -> PyResult<String> {
    let format = choose("format", format, &FORMATS)?;
    let grid = Grid::new(partial(grid)?, symbols.parse().map_err(bad_input)?).map_err(bad_input)?;
    Ok(py.detach(|| guarded(|| Ok(grid.write(format))))?)
}

/// What `draw` gives. A notebook shows it.
#[pyclass(module = "latin", frozen)]
pub struct Picture(ls_format::Picture);

#[pymethods]
impl Picture {
    /// The picture as SVG.
    #[getter]
    fn svg(&self) -> String {
        self.0.svg()
    }

    /// The picture as TikZ, for LaTeX.
    #[getter]
    fn tikz(&self) -> String {
        self.0.tikz()
    }

    /// Writes a file whose name ends in .svg, or in .tex or .tikz for TikZ.
    fn save(&self, path: PathBuf) -> PyResult<()> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let text = match extension.as_str() {
            "svg" => self.svg(),
            "tex" | "tikz" => self.tikz(),
            _ => return Err(bad_input("the name must end in .svg, .tex or .tikz").into()),
        };
        Ok(ls_census::write_atomically(&path, text.as_bytes())
            .map_err(|error| with_path(&error, &path))?)
    }

    /// The picture that a notebook shows.
    fn _repr_svg_(&self) -> String {
        self.svg()
    }
}

/// Draws grids and trades side by side. A grid with exactly one completion is shown within it,
/// unless it is to be `bare`, or that takes more than the timeout, which is 10 s unless it is
/// given.
#[pyfunction]
#[pyo3(signature = (*items, bare = false, **options))]
pub fn draw(
    py: Python,
    items: &Bound<PyTuple>,
    bare: bool,
    options: Option<Keywords>,
) -> PyResult<Picture> {
    if !(1..=MOST_DRAWN).contains(&items.len()) {
        return Err(bad_input(format!("a picture has 1 to {MOST_DRAWN} grids or trades")).into());
    }
    let options = Options::of(options)?;
    let mut picture = ls_format::Picture::new();
    for item in items {
        if let Ok(trade) = item.cast::<Trade>() {
            let trade = &trade.get().0;
            picture = picture.trade(&trade.entries().clone().into(), trade.mate());
            continue;
        }
        let grid = partial(&item)?;
        let complete = |budget: &ls_core::Budget| {
            let mut budget = budget.clone();
            if !options.has_timeout() {
                budget = budget.with_timeout(COMPLETION_TIME);
            }
            let found = Solver::new().budget(budget).uniqueness(&grid);
            Ok(found.ok().and_then(|found| found.into_unique().ok()))
        };
        let completion = if bare { None } else { options.run(py, complete)? };
        picture = picture.set(&grid.into(), completion.as_ref());
    }
    Ok(Picture(picture))
}
