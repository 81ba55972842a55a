//! Walking through text in nested brackets, without building it.

/// Lists of lists of squares are read, and so on to this depth.
pub(crate) const MOST_DEPTH: usize = 8;

/// Follows the quotes and brackets of a text, byte by byte.
#[derive(Default)]
pub(crate) struct Scanner {
    pub depth: usize,
    quote: Option<u8>,
    is_escaped: bool,
    /// Whether an item has begun, so that an apostrophe opens no quote.
    is_in_item: bool,
}

impl Scanner {
    pub fn within_list() -> Self {
        Self { depth: 1, ..Self::default() }
    }

    /// Takes a line, and gives the place after the bracket that closes the list, if that is in it.
    pub fn find_end(&mut self, line: &str) -> Option<usize> {
        let wrapped = line.trim_end().strip_suffix('\\');
        let mut bytes = wrapped.unwrap_or(line).bytes().chain(wrapped.is_none().then_some(b'\n'));
        bytes.position(|byte| self.step(byte) && self.depth == 0).map(|at| at + 1)
    }

    /// Takes the next byte, and says whether it stands outside quotes.
    pub fn step(&mut self, byte: u8) -> bool {
        if let Some(quote) = self.quote {
            if !self.is_escaped && (byte == quote || byte == b'\n') {
                self.quote = None;
            }
            self.is_escaped = !self.is_escaped && byte == b'\\';
            return false;
        }
        match byte {
            b'"' => self.quote = Some(byte),
            b'\'' if !self.is_in_item && self.depth > 0 => self.quote = Some(byte),
            b'[' | b'{' | b'(' => self.depth += 1,
            b']' | b'}' | b')' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.is_in_item = !b"[{(,; \t\n".contains(&byte);
        self.quote.is_none()
    }
}

/// The first item of a list's inside, and what follows it and its comma. An item also ends where a
/// list ends and no comma follows, as in NumPy's prints.
pub(crate) fn split_first(inside: &str) -> Option<(&str, &str)> {
    let inside = inside.trim_start();
    let mut scanner = Scanner::within_list();
    let is_end = |byte| scanner.step(byte) && scanner.depth <= 1 && b",]})".contains(&byte);
    let end = inside.bytes().position(is_end);
    let length = end.map_or(inside.len(), |at| at + usize::from(!inside[at..].starts_with(',')));
    let rest = inside[length..].trim_start();
    let rest = rest.strip_prefix(',').unwrap_or(rest);
    (!inside.is_empty()).then(|| (inside[..length].trim_end(), rest))
}

/// The items of a list's inside. A hole between two commas is an empty item.
pub(crate) fn items(mut inside: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let (item, rest) = split_first(inside)?;
        inside = rest;
        Some(item)
    })
}

/// What follows the `array(` of a call.
fn without_call(item: &str) -> Option<&str> {
    let rest = item.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "._".contains(c));
    rest.strip_prefix('(').filter(|_| rest.len() < item.len())
}

/// The inside of a list in any brackets, also within a call such as `array([1, 2], dtype=int)`.
pub(crate) fn inside(item: &str) -> Option<&str> {
    let list = match without_call(item) {
        Some(arguments) => items(arguments.strip_suffix(')')?).next()?,
        None => item,
    };
    list.strip_prefix(['[', '{', '('])?.strip_suffix([']', '}', ')'])
}

/// Whether an item is a JSON object.
pub(crate) fn is_object(item: &str) -> bool {
    let Some(inside) = item.strip_prefix('{').map(str::trim_start) else { return false };
    let key = inside.strip_prefix(['"', '\'']).and_then(|rest| rest.split_once(['"', '\'']));
    inside.starts_with('}') || key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// How many lists open one within the other at the start of an item, up to one more than
/// [`MOST_DEPTH`].
pub(crate) fn depth(mut item: &str) -> usize {
    let mut depth = 0;
    while depth <= MOST_DEPTH
        && let Some(content) = without_call(item).unwrap_or(item).strip_prefix(['[', '{', '('])
    {
        item = content.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        depth += 1;
    }
    depth
}
