//! Output to the terminal.

use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

/// Prints a line. A closed pipe is no error, and does not stop the work.
pub fn say(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

/// Runs `work` with a function that takes the share done. The bar shows only on a terminal.
pub fn with_bar<T>(title: &str, work: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T) -> T {
    let style =
        ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}, {eta} left");
    let bar = ProgressBar::new(10_000).with_style(style.expect("the template is valid"));
    bar.set_message(title.to_owned());
    let result = work(&|share| bar.set_position((share * 10_000.0) as u64));
    bar.finish_and_clear();
    result
}
