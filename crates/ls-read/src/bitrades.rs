//! Trades with their mates. Unlike other partial squares, the two share their symbols, need not be
//! square, and may have more symbols than rows or columns.

use std::io::BufRead;

use ls_core::{MAX_ORDER, PartialSquare};
use ls_write::{BadSymbols, Grid, Symbols};

use crate::error::{ReadError, Remedy};
use crate::options::ReadOptions;
use crate::reader::Reader;
use crate::record::Record;

/// A partial square as it was read, and any other that was given as its mate. That the two are a
/// bitrade is not checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TradeRecord {
    /// The entries, in the smallest square that has room for both.
    pub grid: Grid,
    /// The other entries, on the same symbols.
    pub mate: Option<PartialSquare>,
    /// The line on which they start, from 1.
    pub line: usize,
}

/// Partial squares in pairs, one pair at a time. Besides two grids in any form, a pair may be one
/// grid with the mate as subscripts, a JSON object with a `mate`, or two counted lists of entries.
/// A pair with a faulty grid is one error, and so is a last grid with no partner.
///
/// ```
/// let text = "1_2 2_1\n2_1 1_2\n";
/// for pair in ls_read::read_bitrades(text.as_bytes(), &Default::default()) {
///     assert_eq!(pair?.mate.unwrap().to_string(), "1001");
/// }
/// # Ok::<(), ls_read::ReadError>(())
/// ```
pub fn read_bitrades<'a, R: BufRead + 'a>(
    input: R,
    options: &ReadOptions,
) -> impl Iterator<Item = Result<TradeRecord, ReadError>> + use<'a, R> {
    let mut reader = Reader::of(input, options, true);
    std::iter::from_fn(move || {
        Some(match reader.next()? {
            Ok(Record { grid, mate: Some(mate), line, .. }) => {
                pair(&grid, &grid.with_square(mate), line)
            }
            Ok(first) => match reader.next() {
                Some(second) => second.and_then(|it| pair(&first.grid, &it.grid, first.line)),
                None => {
                    let message = "this partial square has no second one to go with it";
                    Err(ReadError::syntax(first.line, message)
                        .with_remedy(Remedy::FindMate, "looks for one"))
                }
            },
            // Its partner goes with it, so that the later pairs stay as they are.
            Err(error) => {
                reader.next();
                Err(error)
            }
        })
    })
}

/// Partial squares of any shape, one by one and with no mates.
pub fn read_trades_alone<'a, R: BufRead + 'a>(
    input: R,
    options: &ReadOptions,
) -> impl Iterator<Item = Result<TradeRecord, ReadError>> + use<'a, R> {
    let alone = |record: Record| TradeRecord { grid: record.grid, mate: None, line: record.line };
    Reader::of(input, options, true).map(move |record| record.map(alone))
}

/// Two grids on the symbols of both.
fn pair(first: &Grid, second: &Grid, line: usize) -> Result<TradeRecord, ReadError> {
    let grids = [first, second];
    let orders = grids.map(|grid| grid.square().order());
    if first.symbols() == second.symbols() && orders[0] == orders[1] {
        return Ok(TradeRecord { grid: first.clone(), mate: Some(second.square().clone()), line });
    }
    let fault = |error: BadSymbols| ReadError::syntax(line, error.to_string());
    let name = |grid: &Grid, symbol| grid.symbols().name(symbol);
    let used =
        grids.iter().flat_map(|grid| grid.square().entries().map(|it| name(grid, it.symbol)));
    let (symbols, order) = match grids.map(|grid| grid.symbols().first_number()) {
        [Some(a), Some(b)] => {
            (Symbols::numbers(a.min(b)), (orders[0] + a).max(orders[1] + b) - a.min(b))
        }
        _ => {
            let mut names = Vec::from_iter((0..orders[0]).map(|symbol| name(first, symbol)));
            for name in used.chain((orders[0]..orders[1]).map(|symbol| name(second, symbol))) {
                names.extend((!names.contains(&name)).then_some(name));
            }
            let order = names.len().max(orders[1]);
            names.extend((names.len()..order).map(|number| format!("s{number}")));
            (Symbols::named(names).map_err(fault)?, order)
        }
    };
    let renamed = |grid: &Grid| {
        let square = grid.square();
        let symbol = |row: usize, col: usize| {
            let symbol = (row.max(col) < square.order()).then(|| square.get(row, col))??;
            symbols.position(&name(grid, symbol), order)
        };
        PartialSquare::from_fn(order, symbol).map_err(|_| {
            ReadError::too_large(line, format!("a trade of order {}", order.max(MAX_ORDER + 1)))
        })
    };
    let grid = Grid::new(renamed(first)?, symbols.clone()).map_err(fault)?;
    Ok(TradeRecord { grid, mate: Some(renamed(second)?), line })
}
