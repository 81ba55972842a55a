//! How cells are spelled: the conventions that a reader must share with the writers.

pub use crate::tex::latex_character_at;

/// The characters for the numbers 0 to 61, where a cell has only one.
pub const DIGITS: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The usual signs for an empty cell.
pub const BLANKS: &[&str] = &[
    ".", "_", "-", "*", "?", "`", "-1", "null", "Null", "NULL", "None", "fail", "NaN", "nan", "NA",
    "<NA>", "--", "·", "–", "—",
];

/// A whole number as programs print one: `2`, `2.`, `2.0`, `2,0` or `2.000e+00`.
pub fn whole_number(text: &str) -> Option<usize> {
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if let Some((whole, zeros)) = text.split_once(['.', ','])
        && zeros.bytes().all(|byte| byte == b'0')
        && !text.ends_with(',')
    {
        return whole.parse().ok();
    }
    let value: f64 = text.parse().ok()?;
    let has_exponent = text.contains("e+") || text.contains("E+");
    (has_exponent && value.fract() == 0.0 && value < 1e9).then_some(value as usize)
}

/// Whether this is what a spreadsheet shows for a formula that fails, in any language.
pub fn is_error_value(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else { return text.starts_with("Err:5") };
    let is_shouted = name.starts_with(|c: char| c.is_uppercase() || "¡¿".contains(c))
        && !name.contains(|c: char| c.is_lowercase() || c == ' ');
    is_shouted && name.ends_with(['!', '?']) || ["N/A", "NV", "N/D", "N/B"].contains(&name)
}

/// Whether a name needs an apostrophe before it to stay a name: a spreadsheet would take it for a
/// formula, or the reader for an empty cell or for another number.
pub fn needs_guard(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) || reads_otherwise(name)
}

/// What opens the LaTeX group around a name that would be read as something else. It does not show.
pub const LATEX_GUARD: &str = "{{}";

/// Whether a name by itself would be read as an empty cell, a fault or another number.
pub(crate) fn reads_otherwise(name: &str) -> bool {
    let name = name.trim_start_matches('\'');
    BLANKS.contains(&name)
        || name == "..."
        || is_error_value(name)
        || whole_number(name).is_some_and(|number| number.to_string() != name)
}
