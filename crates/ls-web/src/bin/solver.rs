//! The module that the page starts with.

/// Posts the reply to any question but `read`.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn ask(question: &str) {
    ls_web::reply(ls_web::answer(question));
}

fn main() {}
