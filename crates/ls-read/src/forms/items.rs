//! Walking through text in nested brackets, without building it.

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

/// The length of the first item of a list's inside. It ends at a comma, or where a list ends and
/// no comma follows, as in NumPy's prints.
pub(crate) fn item_length(inside: &str) -> usize {
    let mut scanner = Scanner::within_list();
    for (at, byte) in inside.bytes().enumerate() {
        if scanner.step(byte) && scanner.depth <= 1 {
            if byte == b',' {
                return at;
            }
            if b"]})".contains(&byte) {
                return at + 1;
            }
        }
    }
    inside.len()
}

/// The first item of a list's inside, and what follows it and its comma.
pub(crate) fn split_first(inside: &str) -> Option<(&str, &str)> {
    let inside = inside.trim_start();
    let (item, rest) = inside.split_at(item_length(inside));
    let rest = rest.trim_start();
    (!inside.is_empty()).then(|| (item.trim_end(), rest.strip_prefix(',').unwrap_or(rest)))
}

/// The items of a list's inside. A hole between two commas is an empty item.
pub(crate) fn items(mut inside: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let (item, rest) = split_first(inside)?;
        inside = rest;
        Some(item)
    })
}

/// The inside of a list in any brackets, also within a call such as `array([1, 2], dtype=int)`.
pub(crate) fn inside(item: &str) -> Option<&str> {
    let call = item.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "._".contains(c));
    let list = match call.len() < item.len() {
        true => items(call.strip_prefix('(')?.strip_suffix(')')?).next()?,
        false => item,
    };
    list.strip_prefix(['[', '{', '('])?.strip_suffix([']', '}', ')'])
}

/// Whether an item is a JSON object.
pub(crate) fn is_object(item: &str) -> bool {
    let Some(inside) = item.strip_prefix('{').map(str::trim_start) else { return false };
    let key = inside.strip_prefix(['"', '\'']).and_then(|rest| rest.split_once(['"', '\'']));
    inside.starts_with('}') || key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// Finds the lines of the parts of one text, asked for in their order.
pub(crate) struct LineCounter {
    pub line: usize,
    counted: usize,
}

impl LineCounter {
    pub fn new(line: usize) -> Self {
        Self { line, counted: 0 }
    }

    /// The line in which a `part` of the `whole` starts.
    pub fn line_of(&mut self, whole: &str, part: &str) -> usize {
        let at = offset(whole, part).max(self.counted);
        self.line += whole.as_bytes()[self.counted..at].iter().filter(|&&b| b == b'\n').count();
        self.counted = at;
        self.line
    }
}

/// Where a slice of a text starts in it.
pub(crate) fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}
