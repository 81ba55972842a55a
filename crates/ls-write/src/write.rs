//! Grids as text. Everything but DIMACS reads back as the same square.

use crate::spelling::{BLANKS, DIGITS, LATEX_GUARD, needs_guard, reads_otherwise};
use crate::tex::latex_text;
use ls_core::Entry;

use crate::grid::{Grid, Symbols};

/// A form of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One line, with one character for each cell where the symbols allow, and commas otherwise.
    Line,
    /// Aligned rows.
    Grid,
    /// Rows apart by commas, with `.` for an empty cell so that a spreadsheet keeps the edges.
    Csv,
    /// `{"rows": …}` on one line, with symbols from 0 and `null`.
    Json,
    /// A matrix as Sage prints it, with symbols from 0 and -1.
    Sage,
    /// A GAP list, with symbols from 1 and `fail`. In a file, it is added to the list `squares`.
    Gap,
    /// A LaTeX `tabular`.
    Latex,
    /// `order N` and rows, with symbols from 0 and -1.
    Pls,
    /// MiniZinc data, with symbols from 1 and 0.
    Dzn,
    /// The completion problem in conjunctive normal form; see
    /// [`dimacs_variables`](crate::dimacs_variables).
    Dimacs,
    /// `order N`, then an entry such as `(1,2;3)` on each line, with all three counted from 1.
    Triples,
}

impl Format {
    /// What goes between two grids in one file.
    pub fn separator(self) -> &'static str {
        if matches!(self, Self::Line | Self::Json | Self::Gap | Self::Dimacs) { "" } else { "\n" }
    }

    /// The number of the first symbol, if the format fixes it and so does not keep names.
    pub fn first_symbol(self) -> Option<usize> {
        match self {
            Self::Line | Self::Grid | Self::Csv | Self::Latex => None,
            Self::Json | Self::Sage | Self::Pls | Self::Dimacs => Some(0),
            Self::Gap | Self::Dzn | Self::Triples => Some(1),
        }
    }
}

/// A name as one field: guarded against being read as anything else, and in quotes unless it is
/// plain.
fn field(name: &str) -> String {
    let guard = if needs_guard(name) { "'" } else { "" };
    match guard.is_empty() && name.chars().all(char::is_alphanumeric) {
        true => name.into(),
        false => format!("\"{guard}{}\"", name.replace('"', "\"\"")),
    }
}

fn latex_cell(name: &str) -> String {
    let is_guarded = reads_otherwise(name) || name.starts_with('\'') || name.starts_with("//");
    if is_guarded { format!("{LATEX_GUARD}{}}}", latex_text(name)) } else { latex_text(name) }
}

impl Grid {
    /// The grid as text that ends with a line break. `Line`, `Grid`, `Csv` and `Latex` keep the
    /// names of the symbols; the others have their own numbering.
    pub fn write(&self, format: Format) -> String {
        let n = self.square().order();
        let numbers =
            |first: usize| Vec::from_iter((first..first + n).map(|number| number.to_string()));
        let named =
            |style: fn(&str) -> String| Vec::from_iter(self.names().iter().map(|name| style(name)));
        match format {
            Format::Line => self.line() + "\n",
            Format::Grid => self.rows(&aligned(named(field), self.blank()), " ").join("\n") + "\n",
            Format::Csv => {
                self.rows(&with_blank(named(field), self.blank()), ",").join("\n") + "\n"
            }
            Format::Json => format!(
                "{{\"rows\":[[{}]]}}\n",
                self.rows(&with_blank(numbers(0), "null"), ",").join("],[")
            ),
            Format::Sage => {
                let blank = if self.square().size() == n * n { "" } else { "-1" };
                format!("[{}]\n", self.rows(&aligned(numbers(0), blank), " ").join("]\n["))
            }
            Format::Gap => {
                format!("[[{}]]\n", self.rows(&with_blank(numbers(1), "fail"), ",").join("],["))
            }
            Format::Latex => {
                let rows =
                    self.rows(&aligned(named(latex_cell), ""), " & ").join(" \\\\ \\hline\n");
                format!(
                    "\\begin{{tabular}}{{|*{{{n}}}{{c|}}}}\n\\hline\n{rows} \
                     \\\\ \\hline\n\\end{{tabular}}\n"
                )
            }
            Format::Pls => {
                format!("order {n}\n{}\n", self.rows(&aligned(numbers(0), "-1"), " ").join("\n"))
            }
            Format::Dzn => format!(
                "N={n};\nstart=[|\n{}|];\n",
                self.rows(&with_blank(numbers(1), "0"), ", ").join("|\n")
            ),
            Format::Triples => {
                // From 0, a set with no 0 in it would read back as one that counts from 1.
                let triple = |e: Entry| format!("({},{};{})\n", e.row + 1, e.col + 1, e.symbol + 1);
                let triples: String = self.square().entries().map(triple).collect();
                format!("order {n}\n{}", if triples.is_empty() { "{}\n" } else { &triples })
            }
            Format::Dimacs => crate::dimacs::encode(self.square()),
        }
    }

    /// The grid as the first part of a file, or as a later one, in a way that the format's own
    /// tool accepts. For GAP that is a statement, where [`write`](Self::write) gives an expression.
    /// Put [`Format::separator`] between the parts.
    ///
    /// ```
    /// # use ls_write::{Format, Grid, PartialSquare};
    /// let grid = Grid::from("0./..".parse::<PartialSquare>()?);
    /// let file = grid.write_part(Format::Gap, true);
    /// assert_eq!(file, "squares := [];\nAdd(squares, [[1,fail],[fail,fail]]);\n");
    /// # Ok::<(), ls_write::NotLatin>(())
    /// ```
    pub fn write_part(&self, format: Format, is_first: bool) -> String {
        let text = self.write(format);
        if format != Format::Gap {
            return text;
        }
        let opening = if is_first { "squares := [];\n" } else { "" };
        format!("{opening}Add(squares, {});\n", text.trim_end())
    }

    /// The sign for an empty cell: a dot, unless that is a symbol.
    fn blank(&self) -> &'static str {
        let names = self.symbols().names().unwrap_or_default();
        BLANKS.iter().find(|blank| !names.iter().any(|name| name == *blank)).unwrap_or(&".")
    }

    fn line(&self) -> String {
        let n = self.square().order();
        if *self.symbols() == Symbols::FROM_ZERO {
            return self.square().to_string();
        }
        let names = match self.symbols().first_number() {
            Some(first) if first + n <= DIGITS.len() => {
                DIGITS[first..first + n].chars().map(String::from).collect()
            }
            _ => self.names(),
        };
        let is_compact = names
            .iter()
            .all(|name| name.chars().count() == 1 && name.chars().all(char::is_alphanumeric));
        let between = if is_compact { "" } else { "," };
        self.rows(
            &with_blank(names.iter().map(|name| field(name)).collect(), self.blank()),
            between,
        )
        .join(between)
    }

    /// `texts` has one for each symbol, and last the one for an empty cell.
    fn rows(&self, texts: &[String], between: &str) -> Vec<String> {
        let text = |cell: &Option<u8>| texts[cell.map_or(texts.len() - 1, usize::from)].as_str();
        let row = |cells: &[Option<u8>]| Vec::from_iter(cells.iter().map(text)).join(between);
        self.square().as_slice().chunks(self.square().order()).map(row).collect()
    }
}

fn with_blank(mut texts: Vec<String>, blank: &str) -> Vec<String> {
    texts.push(blank.into());
    texts
}

fn aligned(texts: Vec<String>, blank: &str) -> Vec<String> {
    let texts = with_blank(texts, blank);
    let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
    texts.iter().map(|text| format!("{text:>width$}")).collect()
}
