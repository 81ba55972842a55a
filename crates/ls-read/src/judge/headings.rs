//! A first row and column that head a square, as in a Cayley table or a data frame.

use std::collections::HashSet;

use ls_core::{Isotopism, Permutation};

use super::{Context, Judge, Reading, pairs};
use crate::error::Remedy;
use crate::options::Form;
use crate::table::Table;
use crate::text::lines::Stated;
use crate::text::normalise::unstyled;
use crate::token::{Token, count_up, symbols};

/// What stands in the corner, where the header has no cell for it. It can be no symbol.
pub(crate) const NO_CORNER: Token = Token::Letter('⌜');

/// Reads a table with as many rows as columns.
pub(super) fn read(table: &Table, context: &Context) -> Reading {
    let headed = Headed::new(table).filter(|_| !context.is(Form::Grid));
    let plain = || pairs::read(table, context);
    let Some(headed) = headed.filter(|it| context.is(Form::Cayley) || it.has_labels()) else {
        return plain();
    };
    if context.is(Form::Cayley) {
        return headed.read(context);
    }
    let mut judge = Judge::default();
    let grid = Remedy::Form(Some(Form::Grid));
    let with_headings = || headed.read(context).or_try(grid.clone(), "reads the headings as cells");
    judge.consider(0, || headed.is_evident(table).then(with_headings));
    let (cayley, mut without) = (Remedy::Form(Some(Form::Cayley)), plain());
    if !headed.corner.is_number() {
        without = without.or_try(cayley, "takes the first row and column for headings");
    }
    judge.consider(usize::from(!headed.is_evident(table) && !headed.corner.is_void()), || {
        Some(without)
    });
    judge.consider(0, || Some(with_headings()));
    judge.verdict()
}

/// Whether some cells can only be labels, and not symbols of the `body`.
pub(super) fn are_foreign<'a>(labels: impl Iterator<Item = &'a Token>, body: &Table) -> bool {
    let cells: HashSet<_> = body.cells().collect();
    let has_names =
        cells.iter().any(|it| !it.is_blank() && it.to_string().contains(char::is_alphabetic));
    let has_numbers = body.has(Token::is_number) || !has_names;
    let mut labels = labels.filter(|label| !label.is_void()).peekable();
    labels.peek().is_some()
        && labels.all(|it| !(cells.contains(it) || it.is_mark() || has_numbers && it.is_number()))
}

/// A name as it is compared with a heading, which may be in another case or style.
fn folded(name: &Token) -> String {
    unstyled(&name.to_string()).to_lowercase()
}

struct Headed<'a> {
    down: Vec<&'a Token>,
    across: Vec<&'a Token>,
    corner: &'a Token,
    body: Table,
}

impl<'a> Headed<'a> {
    fn new(table: &'a Table) -> Option<Self> {
        let order = table.height();
        (order > 1).then(|| Self {
            down: table.column(0).skip(1).collect(),
            across: table.rows[0].iter().skip(1).collect(),
            corner: &table.rows[0][0],
            body: table.cut(1..order, 1..order),
        })
    }

    fn has_labels(&self) -> bool {
        let are_labels = |labels: &Vec<&Token>| {
            count_up(labels.iter().copied())
                || are_foreign(labels.iter().copied(), &self.body)
                    && labels.len() > 1
                    && !labels.iter().any(|label| label.is_void())
        };
        are_labels(&self.down) && are_labels(&self.across) || self.listed().is_some()
    }

    /// Whether the corner is no symbol, nor an empty cell like the others.
    fn is_evident(&self, table: &Table) -> bool {
        let counts = |labels: &Vec<&Token>| count_up(labels.iter().copied());
        !table.setting.is_bare
            && match self.corner {
                Token::Void => {
                    let has_names = self.across.iter().any(|label| !label.is_number());
                    counts(&self.down) && counts(&self.across)
                        || has_names && self.listed().is_some()
                }
                Token::Mark(sign) => {
                    ![".", "-1"].contains(sign) && !self.body.has(|cell| cell == self.corner)
                }
                Token::Letter(sign) => !sign.is_alphanumeric(),
                _ => false,
            }
    }

    /// The symbols as the cells spell them, if the rows and the columns are both headed by them.
    fn listed(&self) -> Option<Vec<&Token>> {
        let is_symbol = |it: &&Token| !it.is_blank() || **it == Token::Mark("-1");
        let set = |labels: &[&Token]| -> HashSet<_> {
            labels.iter().copied().filter(is_symbol).map(folded).collect()
        };
        let all = set(&self.across);
        let cells: HashSet<_> = self.body.cells().filter(|cell| !cell.is_blank()).collect();
        // Names that differ only in case are as many as their labels.
        let exact: HashSet<_> = self.across.iter().copied().filter(is_symbol).collect();
        let is_listed = exact.len() == self.across.len()
            && all == set(&self.down)
            && self.down.iter().all(is_symbol)
            && cells.iter().all(|cell| all.contains(&folded(cell)));
        let spelled = |label: &&'a Token| {
            let is_same = |cell: &&Token| folded(cell) == folded(label) && !exact.contains(cell);
            self.body.cells().find(is_same).filter(|_| !cells.contains(label)).unwrap_or(label)
        };
        (is_listed && self.across.len() > 1).then(|| self.across.iter().map(spelled).collect())
    }

    fn read(&self, context: &Context) -> Reading {
        let mut listed = self.listed();
        // The index of a data frame counts up whatever its cells do.
        listed.take_if(|labels| {
            [Token::Void, NO_CORNER].contains(self.corner)
                && count_up(labels.iter().copied())
                && labels[0].is_number()
        });
        let mut context = context.clone();
        if let Some(mut names) = listed.filter(|_| context.stated.is_none()) {
            if names.iter().all(|name| name.is_number()) {
                names.sort_by_key(|name| name.number());
            }
            let plain =
                Vec::from_iter(names.iter().map(|it| Token::symbol(&unstyled(&it.to_string()))));
            let named = symbols(&Vec::from_iter(&plain)).or_else(|_| symbols(&names));
            context.stated = named.ok().map(|symbols| Stated { symbols, order: None });
        }
        let mut reading = pairs::read(&self.body, &context);
        if let [Ok(record)] = &mut reading.results[..] {
            let (symbols, order) = (record.grid.symbols(), self.down.len());
            let place = |label: &&Token| {
                let is_same = |&symbol: &usize| {
                    folded(&Token::symbol(&symbols.name(symbol))) == folded(label)
                };
                symbols.position(&label.to_string(), order).or_else(|| (0..order).find(is_same))
            };
            let map = |labels: &[&Token]| {
                Permutation::new(labels.iter().map(place).collect::<Option<Vec<_>>>()?).ok()
            };
            record.elements = map(&self.down).zip(map(&self.across)).and_then(|(rows, cols)| {
                Isotopism::new(rows, cols, Permutation::identity(order).ok()?).ok()
            });
        }
        reading
    }
}
