//! Undoes what editors, terminals and web pages do to plain characters.

use regex_lite::Captures;
use unicode_normalization::UnicodeNormalization;

/// The runs of circled numbers from 1 to 10 that NFKC leaves alone, by their first characters.
const CIRCLED_ONES: [char; 4] = ['⓵', '❶', '➀', '➊'];

/// A line with plain digits and signs. Text in quotes stays, as do the characters that are `kept`.
/// So do styled letters, since `a` and `𝐚` may be two symbols.
pub(crate) fn plain(mut text: String, kept: &str) -> String {
    if text.contains('\x1b') {
        text = regex!(r"\x1b\[[0-9;]*[mK]").replace_all(&text, "").into();
    }
    if text.contains('&') && text.contains(';') {
        text = regex!(r#""[^"]*"|\\?&#?\w+;"#).replace_all(&text, entity).into();
    }
    // Old programs draw bars so.
    if text.contains('!')
        && regex!(r"^[\d.! -]*( ! |![\d. -]+!)[\d.! -]*$").is_match(&text)
        && text.contains(|c: char| c.is_ascii_digit() || c == '.')
        && !kept.contains('!')
    {
        text = text.replace('!', "|");
    }
    if text.is_ascii() && !text.contains('\x1a') {
        return text;
    }
    // Beside ordinary letters or digits, a raised or lowered one is part of a name such as `r²`.
    let keeps_scripts = text.contains(|c: char| c.is_alphanumeric() && !is_script(c));
    let mut plain = String::with_capacity(text.len());
    let mut is_quoted = false;
    for c in text.nfc() {
        is_quoted ^= c == '"';
        if is_quoted || kept.contains(c) || keeps_scripts && is_script(c) {
            plain.push(c);
        } else {
            push_plain(c, &mut plain);
        }
    }
    // A dash that starts a word is a minus sign.
    if plain.contains('–') && !kept.contains('–') {
        plain = regex!(r"\B–\b").replace_all(&plain, "-").into();
    }
    plain
}

/// A name without the style of its letters. `ϵ` and `ε` remain two symbols.
pub(crate) fn unstyled(name: &str) -> String {
    let is_styled = |c: char| c.nfkc().map(|c| c.is_ascii()).eq([true]) || ('𝐀'..='𝟿').contains(&c);
    let plain = |c: char| c.nfkc().next().filter(|_| is_styled(c) && !is_script(c)).unwrap_or(c);
    if name.is_ascii() { name.into() } else { name.chars().map(plain).collect() }
}

/// What an entity stands for. Text in quotes stays, as do LaTeX's `\&` and what would turn into
/// markup.
fn entity(found: &Captures) -> String {
    let decoded = html_escape::decode_html_entities(&found[0]);
    let stays =
        decoded.contains(['\\', '"', '<', '>', '&', '|']) || decoded.contains(char::is_control);
    if stays { found[0].into() } else { decoded.into() }
}

fn is_script(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | 'ʰ'..='ʸ' | 'ᴬ'..='ᵪ' | '⁰'..='ₜ')
}

fn push_plain(c: char, plain: &mut String) {
    let mut circled = CIRCLED_ONES.iter().filter_map(|&one| (c as u32).checked_sub(one as u32));
    if let Some(below) = circled.find(|&below| below < 10) {
        return plain.push_str(&(below + 1).to_string());
    }
    match c {
        // Marks of byte order and direction, joiners, underlines and the parts of key caps.
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\x1a' => {}
        '\u{332}' | '\u{fe0f}' | '\u{20e3}' => {}
        '\0'..='\x7f' => plain.push(c),
        '“' | '”' => plain.push('"'),
        '‘' | '’' => plain.push('\''),
        '−' | '‐' | '‑' | '‒' => plain.push('-'),
        '⋅' | '∙' => plain.push('·'),
        '⓿' => plain.push('0'),
        '⋯' | '⋮' | '⋱' => plain.push_str("..."),
        '│' | '┃' | '║' | '┆' | '┊' | '╎' => plain.push('|'),
        '\u{2500}'..='\u{257f}' => plain.push('='),
        // The pieces of tall brackets.
        '⎛'..='⎮' => plain.push(' '),
        _ if c.is_whitespace() => plain.push(' '),
        _ if c.nfkc().all(|c| c.is_ascii() && !c.is_alphabetic()) => plain.extend(c.nfkc()),
        _ => plain.push(c),
    }
}
