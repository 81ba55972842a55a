//! Lists of blocks: triple systems, Steiner trades, and `designs` with blocks of any size.
//!
//! The text becomes groups of words (`words`). Those can be blocks in a few ways (`layouts`), and
//! the way is taken in which no pair of points is in two blocks of one list (`lists`). A
//! system that is not whole must also stand up to some `doubts`.

mod designs;
mod doubts;
mod layouts;
mod lists;
mod words;

use std::io::BufRead;

pub use self::designs::read_designs;
use self::layouts::{Block, Layout, candidates, misfit};
pub use self::lists::BlockList;
use self::words::Break;
use crate::error::{ReadError, ensure};

/// The triple systems of a text, whole or partial. It may have one block a line, nested lists, sets
/// in braces, blocks run together as in `124 136`, three rows with a block in each column, or GAP's
/// design records.
///
/// ```
/// let systems = ls_read::read_triple_systems(&b"{a,b,d}, {c,b,e}"[..])?;
/// assert_eq!(systems[0].blocks, [[0, 1, 3], [1, 2, 4]]);
/// assert_eq!(systems[0].points.name(4), "e");
/// # Ok::<(), ls_read::ReadError>(())
/// ```
///
/// # Errors
/// If the text holds no blocks, or something that is none, or a pair of points is in two blocks.
pub fn read_triple_systems(input: impl BufRead) -> Result<Vec<BlockList>, ReadError> {
    let as_systems = |blocks: &[Block]| {
        let mut systems = Vec::new();
        for record in split(blocks, Break::Record) {
            // A fault in one system must not make it pass for several, so each must be whole.
            let several = [Break::Words, Break::Line].into_iter().find_map(|between| {
                let whole =
                    |part| BlockList::new(part, part).ok().filter(BlockList::is_whole_system);
                split(record, between).map(whole).collect::<Option<Vec<_>>>()
            });
            systems.extend(
                several.map_or_else(|| BlockList::new(record, record).map(|one| vec![one]), Ok)?,
            );
        }
        let are_whole = systems.iter().all(BlockList::is_whole_system);
        Ok((systems, are_whole))
    };
    read(input, as_systems)
}

/// The Steiner trades of a text, each as its two sides on the same points. The sides stand apart by
/// a `/`, on two lines, or in two lists. That they cover the same pairs is not checked.
///
/// # Errors
/// As [`read_triple_systems`], or if the lists of blocks do not come in pairs.
pub fn read_steiner_trades(input: impl BufRead) -> Result<Vec<[BlockList; 2]>, ReadError> {
    let as_trades = |blocks: &[Block]| {
        let apart_by = |between| {
            let sides = Vec::from_iter(split(blocks, between));
            let (pairs, unpaired) = sides.as_chunks::<2>();
            let line = unpaired.first().map_or(0, |side| side[0].line);
            ensure!(
                unpaired.is_empty(),
                line,
                "a trade has two sides, and these blocks have no other"
            );
            let trade = |&[first, second]: &[&[Block]; 2]| {
                let both = [first, second].concat();
                Ok([BlockList::new(first, &both)?, BlockList::new(second, &both)?])
            };
            pairs.iter().map(trade).collect::<Result<Vec<_>, ReadError>>()
        };
        let trades = match blocks[1..].iter().any(|block| block.after >= Break::Words) {
            true => apart_by(Break::Words).or_else(|fault| apart_by(Break::Line).or(Err(fault)))?,
            false => apart_by(Break::Line)?,
        };
        let are_even = trades.iter().all(|[a, b]| a.blocks.len() == b.blocks.len());
        Ok((trades, are_even))
    };
    read(input, as_trades)
}

fn split(blocks: &[Block], between: Break) -> impl Iterator<Item = &[Block]> {
    blocks.chunk_by(move |_, next| next.after < between)
}

/// Tries each layout, with and without a title. `interpret` also says whether its result is whole,
/// which settles the matter.
fn read<T>(
    input: impl BufRead,
    interpret: impl Fn(&[Block]) -> Result<(T, bool), ReadError>,
) -> Result<T, ReadError> {
    let groups = words::groups(input)?;
    ensure!(!groups.is_empty(), 0, "there are no blocks in it");
    let layouts = [Layout::Compact, Layout::Spaced, Layout::Numbered, Layout::Columns];
    // Nearly any words are a partial system in some layout, so the first that fits is kept.
    let mut first = None;
    for candidate in candidates(&groups, |_| layouts.map(|layout| (layout, 3)).into()) {
        match interpret(&candidate.blocks) {
            Ok((found, true)) => return Ok(found),
            found => _ = first.get_or_insert((candidate, found)),
        }
    }
    let (candidate, found) = first.ok_or_else(|| misfit(&groups, Some(3)))?;
    let (found, _) = found?;
    doubts::check_partial(&candidate).map(|()| found)
}
