//! Answers the questions of the page in `web/`. Both are JSON, and `web/src/types.d.ts` has their
//! shapes. A square travels as a line, and a cell as its *place*, counted row by row from 0.

mod board;
mod files;
mod results;
mod searches;
mod verdict;

use anyhow::Result;
use ls_format::{Form, Format};
use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::board::Board;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Question {
    Names {},
    Open(Board),
    Adopt { board: Board, drawn: Option<[usize; 2]> },
    Write { board: Board, format: String },
    Check(Board),
    Explain(Board),
    Search { board: Board, job: searches::Job, seed: u64 },
    Count(Board),
    Classes(usize),
    Records {},
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Reading {
    Read(files::Pasted),
}

/// The answer to any question but `read`.
///
/// # Errors
/// With a message for the visitor, if there is no answer.
pub fn answer(question: &str) -> Result<Value> {
    match serde_json::from_str(question)? {
        Question::Names {} => Ok(json!({
            "forms": Form::ALL.map(|form| form.to_string()),
            "formats": Format::ALL.map(Format::name),
        })),
        Question::Open(board) => Ok(json!(board.checked()?)),
        Question::Adopt { board, drawn } => files::adopt(board, drawn),
        Question::Write { board, format } => files::write(&board, &format).map(Value::from),
        Question::Check(board) => verdict::check(&board),
        Question::Explain(board) => verdict::explain(&board),
        Question::Search { board, job, seed } => searches::search(&board, job, seed),
        Question::Count(board) => searches::count(&board),
        Question::Classes(order) => Ok(results::classes(order)),
        Question::Records {} => results::records(),
    }
}

/// The answer to the question `read`.
///
/// # Errors
/// With the reader's message, if the text is no square.
pub fn read(question: &str) -> Result<Value> {
    let Reading::Read(pasted) = serde_json::from_str(question)?;
    files::read(&pasted)
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(json: &str);
}

/// Posts an answer or its error from the worker to the page.
pub fn reply(outcome: Result<Value>) {
    post_message(&match outcome {
        Ok(answer) => json!({"answer": answer}).to_string(),
        Err(error) => json!({"error": format!("{error:#}")}).to_string(),
    });
}

/// Posts how long work is getting on.
fn tell(news: Value) {
    post_message(&json!({"news": news}).to_string());
}
