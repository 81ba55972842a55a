//! The reader is a third of the download, so the page fetches it only when a square is pasted.

/// Posts the reply to the question `read`.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn ask(question: &str) {
    ls_web::reply(ls_web::read(question));
}

fn main() {}
