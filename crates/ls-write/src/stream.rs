//! Grids one after another in a file, each with the comment that it needs to read back.

use crate::grid::{Grid, Symbols};
use crate::implied::Evidence;
use crate::spelling::is_plain;
use crate::write::Format;

/// Writes the grids of one file. A reader carries the symbols of one square over to the next, so
/// whether a grid needs a comment such as `# symbols 0-4` depends on those before it.
///
/// ```
/// # use ls_write::{Format, Grid, PartialSquare, Writer};
/// let grid = Grid::from("0./..".parse::<PartialSquare>()?);
/// let file = Writer::default().write(&grid, Format::Gap);
/// assert_eq!(file, "squares := [];\nAdd(squares, [[1,fail],[fail,fail]]);\n");
/// # Ok::<(), ls_write::NotLatin>(())
/// ```
#[derive(Debug, Default)]
pub struct Writer {
    has_begun: bool,
    /// The symbols that a reader carries over.
    before: Option<Symbols>,
    /// The latest lines, while they could be the rows of one larger square.
    rows: Vec<Vec<Option<u8>>>,
    /// The number of lines since the last comment, and the order of the last.
    lines: usize,
    order: usize,
}

impl Writer {
    /// The next grid, in a way that the format's own tool accepts. For GAP that is a statement,
    /// where [`Grid::write`] gives an expression. Put [`Format::separator`] between the parts.
    pub fn write(&mut self, grid: &Grid, format: Format) -> String {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        if format == Format::Gap {
            let opening = if is_first { "squares := [];\n" } else { "" };
            return format!("{opening}Add(squares, {});\n", grid.write(format).trim_end());
        }
        // A line keeps the comment that it needs by itself, since lines are sorted and picked.
        let says_symbols = grid.needs_comment(format, None)
            || self.before.as_ref().is_some_and(|before| {
                before != grid.symbols() && grid.needs_comment(format, Some(before))
            })
            || format == Format::Line && self.would_make_grid(grid);
        self.before = (!says_symbols).then(|| as_read(grid.symbols()));
        if says_symbols {
            self.lines = 0;
        }
        grid.text(format, says_symbols)
    }

    /// Whether this is the last of n² lines that would be read as one grid of order n², for lack of
    /// the clashes that show them to be squares.
    fn would_make_grid(&mut self, grid: &Grid) -> bool {
        let (order, cells) = (grid.square().order(), grid.square().as_slice());
        if std::mem::replace(&mut self.order, order) != order || self.lines == 0 {
            self.lines = 0;
            self.rows.clear();
        }
        self.lines += 1;
        // No row has more than 62 cells that are run together.
        if !(2..8).contains(&order) || self.lines > cells.len() {
            return false;
        }
        self.rows.push(cells.to_vec());
        let repeats = |(r, c): &(usize, usize)| {
            let (row, cell) = (&self.rows[*r], self.rows[*r][*c]);
            cell.is_some()
                && (row[..*c].contains(&cell) || self.rows[..*r].iter().any(|it| it[*c] == cell))
        };
        let places = (0..cells.len()).flat_map(|row| (0..cells.len()).map(move |col| (row, col)));
        // One wrong cell in a grid is taken for a slip, and it makes at most two cells repeat.
        self.lines == cells.len() && places.filter(repeats).count() <= 2
    }
}

/// Symbols as a reader has them. To it, names that count from 0 or 1 are numbers at any order.
fn as_read(symbols: &Symbols) -> Symbols {
    let Some(names) = symbols.names() else { return symbols.clone() };
    let counts_from = |&first: &usize| names.iter().zip(first..).all(|(a, b)| *a == b.to_string());
    (0..=1).find(counts_from).map_or(symbols.clone(), Symbols::numbers)
}

impl Grid {
    /// Whether the cells alone would be read with other symbols, or not at all.
    pub(crate) fn needs_comment(&self, format: Format, before: Option<&Symbols>) -> bool {
        if format.first_symbol().is_some() {
            return false;
        }
        let (order, cells) = (self.square().order(), self.square().as_slice());
        match self.symbols().first_number() {
            Some(0) if cells.contains(&Some(0)) && before.is_none() => return false,
            Some(1) if order < 10 && before.is_none() => return false,
            _ => {}
        }
        let is_line = format == Format::Line;
        let names = self.names();
        let spelled = self.characters().filter(|_| is_line);
        let spelled =
            spelled.map_or(names.clone(), |all| all.iter().map(char::to_string).collect());
        let mut is_seen = vec![false; order];
        let used = cells.iter().flatten().map(|&symbol| usize::from(symbol));
        let used = used.filter(|&symbol| !std::mem::replace(&mut is_seen[symbol], true));
        let found = Vec::from_iter(used.map(|symbol| spelled[symbol].clone()));
        let is_full = self.square().size() == cells.len();
        let implied = Evidence { found: &found, order, is_full, is_line, first: 1, before };
        let is_own = |implied: Symbols| (0..order).all(|it| implied.name(it) == names[it]);
        !implied.symbols().is_ok_and(is_own) || !shows_square(&names, is_full, is_line)
    }
}

/// Whether cells with these names are surely taken for a square, and not for prose, pairs or rows.
fn shows_square(names: &[String], is_full: bool, is_line: bool) -> bool {
    let order = names.len();
    let is_number = |name: &String| name.parse::<u32>().is_ok();
    let is_short = |name: &String| is_number(name) || name.chars().count() == 1;
    let are_words = is_full && order > 2 && names.iter().all(|name| name.is_ascii()) && {
        let mut characters = Vec::from_iter(names.concat().bytes());
        characters.sort_unstable();
        characters.dedup();
        characters.len() > order + 1
    };
    let is_small = |name: &String| name.len() < order || name.len() == 1;
    let are_short = names.iter().all(|name| is_short(name) && (is_small(name) || !is_number(name)))
        && (order > 1 || matches!(&*names[0], "0" | "1"));
    // `all.` is a word.
    let is_late = |name: &String| !is_number(name) && !"abcdABCD".contains(name);
    let may_be_word = is_line && order == 2 && !is_full && names.iter().any(is_late);
    names.iter().all(|name| is_plain(name)) && !may_be_word && (are_short || are_words)
}
