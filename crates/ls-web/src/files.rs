//! Text that comes in, and text that goes out.

use anyhow::{Context, Result, ensure};
use ls_critical::{Problem, ProblemError};
use ls_format::{Format, Picture, ReadOptions, Reader};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::board::Board;
use crate::verdict::patient;

/// A text, with the program's flags for reading it.
#[derive(Deserialize)]
pub struct Pasted {
    text: String,
    from: Option<String>,
    symbols: Option<String>,
    blank: Option<String>,
    range: Option<String>,
}

pub fn read(pasted: &Pasted) -> Result<Value> {
    let mut options = ReadOptions::default();
    options.form = pasted.from.as_deref().map(str::parse).transpose().context("--from")?;
    options.symbols = pasted.symbols.as_deref().map(str::parse).transpose().context("--symbols")?;
    options.range = pasted.range.as_deref().map(str::parse).transpose().context("--range")?;
    options.blanks.extend(pasted.blank.clone());
    let mut reader = Reader::new(pasted.text.as_bytes(), &options);
    let record = reader.next().context("there is no square")??;
    let (grid, carried, mut notes) = (record.grid, record.regions, record.notes);
    ensure!(carried.maps.is_empty(), "this page takes boxes and diagonals, but no other regions");
    let board = Board::new(&grid, carried.boxes, carried.diagonals)?;
    if reader.next().is_some() {
        notes.push("the text goes on, and only its first square is opened".into());
    }
    Ok(json!({"board": board, "drawn": record.boxes, "notes": notes}))
}

/// Adds the boxes of a Sudoku that was read without them, where the program would ask for them.
pub fn adopt(board: Board, drawn: Option<[usize; 2]>) -> Result<Value> {
    let board = board.checked()?;
    if board.request().is_empty() {
        let grid = board.grid()?;
        let problem = Problem::new(grid.square().clone()).drawn_boxes(drawn);
        if let Err(sudoku @ ProblemError::Sudoku { boxes, .. }) = problem.refuse_sudoku() {
            let note = format!("{sudoku}, so those are switched on");
            return Ok(json!({"board": Board::new(&grid, Some(boxes), false)?, "notes": [note]}));
        }
    }
    Ok(json!({"board": board, "notes": []}))
}

pub fn write(board: &Board, format: &str) -> Result<String> {
    let (grid, problem) = (board.grid()?, patient(board)?);
    let picture = || {
        let completion = problem.square().ok();
        Picture::new().set(&grid, completion.as_ref()).regions(problem.rules().iter())
    };
    Ok(match format {
        "svg" => picture().svg(),
        "tikz" => picture().tikz(),
        "certificate" => serde_json::to_string(&problem.certificate()?)? + "\n",
        "proof" => problem.explain()?.in_words(|symbol| grid.symbols().name(symbol)).to_string(),
        name => match name.parse()? {
            Format::Json => {
                let mut fields = json!(board.request());
                fields["rows"] = json!(grid.square());
                format!("{fields}\n")
            }
            format => grid.with_boxes(board.request().boxes).write(format),
        },
    })
}
