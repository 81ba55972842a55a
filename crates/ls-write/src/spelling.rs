//! How cells are spelled: the conventions that a reader must share with the writers.

pub use crate::implied::Evidence;
pub use crate::tex::latex_character_at;

/// The characters for the numbers 0 to 61, where a cell has only one.
pub const DIGITS: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The number that a name stands for, where letters go on from 9. Capitals do too, while the order
/// is too small to need both.
pub fn digit_value(name: &str, order: usize) -> Option<usize> {
    match *name.as_bytes() {
        [c] if c.is_ascii_alphabetic() => {
            DIGITS.find(char::from(if order < 36 { c.to_ascii_lowercase() } else { c }))
        }
        [b'1'..=b'9', ..] | [b'0'] => name.parse().ok(),
        _ => None,
    }
}

/// The fields of a line of CSV, without their quotes.
pub fn csv_fields(line: &str, delimiter: u8) -> Vec<String> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(String::from).collect()
}

/// Whether a name needs neither quotes nor a guard. A reader takes styled and circled characters,
/// which lie in the ranges that are left out here, for plain ones.
pub(crate) fn is_plain(name: &str) -> bool {
    let is_kept = |c: char| matches!(c, '0'..='z' | 'À'..='ɏ' | 'Ά'..='ӿ' | '぀'..='힣');
    !needs_guard(name) && name.chars().all(|c| c.is_alphanumeric() && is_kept(c))
}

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
        || ["...", "impossible"].contains(&name)
        || is_error_value(name)
        || whole_number(name).is_some_and(|number| number.to_string() != name)
}
