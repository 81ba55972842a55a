//! A partial square with regions, as an exact-cover problem.
//!
//! A *house* is a row, a column or a region. The items are the empty cells, and for each house the
//! symbols that it lacks. An option puts a symbol in a cell, and has an item for each of its houses.

use std::cell::Cell;
use std::ops::ControlFlow;

use ls_core::{Budget, GaveUp, LatinSquare, Meter, Word};
use ls_solve::ExactCover;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::Regions;

/// The symbol of each cell, row by row. They must keep to the regions.
pub(crate) type Clues = [Option<u8>];

/// A symbol in the cell at a place.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Placement {
    pub place: u16,
    pub symbol: u8,
}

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
    search: ExactCover,
    options: Vec<Placement>,
    /// For each house, the symbols that it lacks and their items; and each cell's item.
    lacking: Vec<u32>,
    items: Vec<[u32; Regions::MAX_ORDER]>,
    cell_items: Vec<u32>,
    solution: Vec<u8>,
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
        let mut memory = SPARE.take().unwrap_or_default();
        self.load(&mut memory);
        let Memory { search, options, solution, .. } = &mut *memory;
        let mut flow = ControlFlow::Continue(());
        while flow.is_continue()
            && let Some(cover) = search.next_cover(meter)?
        {
            for &option in cover {
                solution[usize::from(options[option].place)] = options[option].symbol;
            }
            flow = visit(solution);
        }
        SPARE.set(Some(memory));
        Ok(flow)
    }

    pub fn first(self, meter: &mut Meter) -> Result<Option<LatinSquare>, GaveUp> {
        Ok(self.for_each(meter, |symbols| ControlFlow::Break(square_of(symbols)))?.break_value())
    }

    /// Whether forced entries alone complete it: those that are the last option of an item.
    pub fn is_forced(self) -> bool {
        let meter = &mut Budget::unlimited().with_steps(0).meter();
        self.for_each(meter, |_| ControlFlow::Break(())).is_ok_and(|flow| flow.is_break())
    }

    fn load(&mut self, memory: &mut Memory) {
        let Memory { search, options, lacking, items, cell_items, solution } = memory;
        let (regions, order) = (self.regions, self.regions.order());
        let lines = |place: usize| {
            [place as u32 / order as u32, order as u32 + place as u32 % order as u32]
        };
        let houses = |place: usize| {
            let own_regions = regions.of_cell(place).iter().map(|region| 2 * order + region);
            lines(place).into_iter().map(|line| line as usize).chain(own_regions)
        };
        lacking.clear();
        lacking.resize(2 * order + regions.iter().len(), (1 << order) - 1);
        solution.clear();
        cell_items.clear();
        let mut count = 0;
        for (place, clue) in self.clues.iter().enumerate() {
            solution.push(clue.unwrap_or(0));
            cell_items.push(count);
            match clue {
                Some(symbol) => houses(place).for_each(|house| lacking[house] &= !(1 << symbol)),
                None => count += 1,
            }
        }
        items.resize(lacking.len(), [0; _]);
        for (items, &symbols) in items.iter_mut().zip(&*lacking) {
            for symbol in Word(symbols.into()) {
                items[usize::from(symbol)] = count;
                count += 1;
            }
        }
        options.clear();
        for place in (0..self.clues.len()).filter(|&place| self.clues[place].is_none()) {
            let symbols = houses(place).fold(u32::MAX, |symbols, house| symbols & lacking[house]);
            let placement = |symbol| Placement { place: place as u16, symbol };
            options.extend(Word(symbols.into()).into_iter().map(placement));
        }
        self.arrange(options);
        let items_of = |&Placement { place, symbol }: &Placement| {
            let (place, items) = (usize::from(place), &*items);
            let in_houses = houses(place).map(move |house| items[house][usize::from(symbol)]);
            std::iter::once(cell_items[place]).chain(in_houses).map(|item| item as usize)
        };
        search.reset(count as usize, options.iter().map(items_of));
        search.learn_from_dead_ends();
    }

    fn arrange(&mut self, options: &mut Vec<Placement>) {
        if let Some(forbidden) = self.forbidden {
            options.retain(|&option| option != forbidden);
        }
        match &mut self.preference {
            Preference::None => {}
            Preference::Near(square) => {
                options.sort_by_key(|new| square.as_slice()[usize::from(new.place)] != new.symbol);
            }
            Preference::Random(rng) => options.shuffle(rng),
        }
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
