//! Completion as a SAT problem, for other people's solvers.

use std::fmt::Write;

use ls_core::{Conjugate, Entry, PartialSquare};

/// An item with more options than this gets helper variables in place of a clause for each pair.
const MOST_PAIRWISE: usize = 32;

/// The entries that the variables 1, 2, … of [`Format::Dimacs`](crate::Format::Dimacs) stand for:
/// the options that clash with no given entry, row by row. Any later variables are helpers.
///
/// Each empty cell, and each symbol that a row or a column lacks, has a clause that asks for one
/// of its options, and clauses that forbid two.
pub fn dimacs_variables(partial: &PartialSquare) -> Vec<Entry> {
    let [in_row, in_column] = [Conjugate::Rsc, Conjugate::Csr].map(|c| partial.conjugate(c));
    let is_live =
        |e: &Entry| in_row.get(e.row, e.symbol).or(in_column.get(e.col, e.symbol)).is_none();
    let empty = partial.shape().complement();
    empty
        .iter()
        .flat_map(|cell| (0..partial.order()).map(move |s| cell.with(s)))
        .filter(is_live)
        .collect()
}

pub(crate) fn encode(partial: &PartialSquare) -> String {
    let n = partial.order();
    let items_of =
        |e: Entry| [e.row * n + e.col, (n + e.row) * n + e.symbol, (2 * n + e.col) * n + e.symbol];
    let mut items = vec![Some(Vec::new()); 3 * n * n];
    for item in partial.entries().flat_map(items_of) {
        items[item] = None;
    }
    let mut variables = 0i64;
    for option in dimacs_variables(partial) {
        variables += 1;
        for item in items_of(option) {
            for list in items[item].iter_mut() {
                list.push(variables);
            }
        }
    }
    let mut body = String::new();
    let mut clauses = 0u64;
    let mut clause = |literals: &[i64]| {
        for literal in literals.iter() {
            _ = write!(body, "{literal} ");
        }
        body += "0\n";
        clauses += 1;
    };
    for mut options in items.into_iter().flatten() {
        clause(&options);
        // Chen's product encoding: each option implies its row and its column of a small table.
        let mut groups = Vec::new();
        if options.len() > MOST_PAIRWISE {
            let side = (options.len() - 1).isqrt() as i64 + 1;
            for (place, option) in (0..).zip(options.drain(..)) {
                clause(&[-option, variables + 1 + place / side]);
                clause(&[-option, variables + 1 + side + place % side]);
            }
            groups.extend(
                [0, side]
                    .map(|skip| Vec::from_iter(variables + 1 + skip..=variables + side + skip)),
            );
            variables += 2 * side;
        }
        for group in groups.iter().chain([&options]) {
            for i in 0..group.len() {
                for earlier in group[..i].iter() {
                    clause(&[-earlier, -group[i]]);
                }
            }
        }
    }
    format!("c Completion of a Latin square of order {n}\np cnf {variables} {clauses}\n{body}")
}
