//! A partial square with regions, as an exact-cover problem.
//!
//! A *house* is a row, a column or a region. The items are the empty cells, and for each house the
//! symbols that it lacks. An option puts a symbol in a cell, and has an item for each of its
//! houses.

use std::cell::Cell;
use std::ops::ControlFlow;

use ls_core::{GaveUp, LatinSquare, Meter, Word};
use ls_solve::ExactCover;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::Regions;
use crate::board::{Board, Clues, OpenCell, Placement};
use crate::sudoku;

/// Which completions come first.
pub(crate) enum Preference<'a> {
    None,
    /// Those that are near to this square.
    Near(&'a LatinSquare),
    Random(&'a mut ChaCha8Rng),
}

pub(crate) struct Problem<'a> {
    regions: &'a Regions,
    clues: &'a Clues,
    pub forbidden: Option<Placement>,
    pub preference: Preference<'a>,
}

#[derive(Default)]
struct Memory {
    board: Board,
    search: ExactCover,
    /// Each with the item of its cell.
    options: Vec<(Placement, usize)>,
    /// For each house, the items of the symbols that it lacks.
    items: Vec<[u32; Regions::MAX_ORDER]>,
}

thread_local! {
    /// A Sudoku takes about as long to solve as its memory does to allocate.
    static SPARE: Cell<Option<Box<Memory>>> = const { Cell::new(None) };
}

impl<'a> Problem<'a> {
    pub fn new(regions: &'a Regions, clues: &'a Clues) -> Self {
        Self { regions, clues, forbidden: None, preference: Preference::None }
    }

    /// Visits the symbols of each completion, until the visitor breaks.
    pub fn for_each<B>(
        mut self,
        meter: &mut Meter,
        mut visit: impl FnMut(&[u8]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        let mut flow = ControlFlow::Continue(());
        if self.regions.is_sudoku && !matches!(self.preference, Preference::Random(_)) {
            let guide =
                if let Preference::Near(square) = self.preference { Some(square) } else { None };
            sudoku::for_each(self.clues, self.forbidden, guide, meter, &mut |symbols| {
                flow = visit(symbols);
                if flow.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            return Ok(flow);
        }
        let mut memory = SPARE.take().unwrap_or_default();
        match memory.board.fill(self.regions, self.clues, self.forbidden) {
            Err(_) => {}
            Ok(()) if memory.board.open.is_empty() => flow = visit(&memory.board.symbols),
            Ok(()) => {
                self.load(&mut memory);
                let Memory { board, search, options, .. } = &mut *memory;
                while flow.is_continue()
                    && let Some(cover) = search.next_cover(meter)?
                {
                    for (placement, _) in cover.iter().map(|&option| options[option]) {
                        board.symbols[usize::from(placement.place)] = placement.symbol;
                    }
                    flow = visit(&board.symbols);
                }
            }
        }
        SPARE.set(Some(memory));
        Ok(flow)
    }

    pub fn first(self, meter: &mut Meter) -> Result<Option<LatinSquare>, GaveUp> {
        Ok(self.for_each(meter, |symbols| ControlFlow::Break(square_of(symbols)))?.break_value())
    }

    /// Whether forced entries alone complete it: those that are the last option of an item.
    pub fn is_forced(&self) -> bool {
        let mut memory = SPARE.take().unwrap_or_default();
        let filled = memory.board.fill(self.regions, self.clues, self.forbidden);
        let is_forced = filled.is_ok() && memory.board.open.is_empty();
        SPARE.set(Some(memory));
        is_forced
    }

    /// Gives the search the cells that the board leaves open.
    fn load(&mut self, memory: &mut Memory) {
        let Memory { board, search, options, items } = memory;
        let mut count = board.open.len() as u32;
        items.resize(board.houses.len(), [0; _]);
        for (items, house) in items.iter_mut().zip(&board.houses) {
            for symbol in Word(house.lacking.into()) {
                items[usize::from(symbol)] = count;
                count += 1;
            }
        }
        options.clear();
        for (item, &OpenCell { place, symbols }) in board.open.iter().enumerate() {
            let option = |symbol| (Placement { place: place as u16, symbol }, item);
            options.extend(Word(symbols.into()).into_iter().map(option));
        }
        match &mut self.preference {
            Preference::None => {}
            Preference::Near(square) => options
                .sort_by_key(|(new, _)| square.as_slice()[usize::from(new.place)] != new.symbol),
            Preference::Random(rng) => options.shuffle(rng),
        }
        let (regions, items) = (self.regions, &*items);
        let items_of = |&(Placement { place, symbol }, cell): &(Placement, usize)| {
            let in_house = move |&house: &usize| items[house][usize::from(symbol)] as usize;
            std::iter::once(cell).chain(regions.houses_of(place.into()).iter().map(in_house))
        };
        search.reset(count as usize, options.iter().map(items_of));
        search.learn_from_dead_ends();
    }
}

pub(crate) fn square_of(symbols: &[u8]) -> LatinSquare {
    LatinSquare::new(symbols.len().isqrt(), symbols.to_vec()).expect("an exact cover is Latin")
}

/// The symbols of the first row in order, and no others. Every square is a renaming of just one
/// completion of these.
pub(crate) fn first_row(order: usize) -> Vec<Option<u8>> {
    (0..order * order).map(|place| (place < order).then_some(place as u8)).collect()
}
