//! The page's grid.

use anyhow::{Context, Result, ensure};
use ls_critical::{Cell, PartialSquare, Problem, Regions};
use ls_format::{Grid, Symbols};
use ls_regions::Request;
use serde::{Deserialize, Serialize};

/// That of the largest record, so that each of them opens.
const MAX_ORDER: usize = 33;

/// A grid as a visitor has left it or a link gives it, so that its entries may clash.
#[derive(Deserialize, Serialize)]
pub struct Board {
    /// A digit in base 36 or a dot for each cell.
    cells: String,
    /// With no names, the symbols count from 1.
    symbols: Vec<String>,
    boxes: Option<[usize; 2]>,
    diagonals: bool,
}

impl Board {
    pub fn new(grid: &Grid, boxes: Option<[usize; 2]>, diagonals: bool) -> Result<Self> {
        let order = admit(grid.square().order())?;
        let symbols = names(grid.symbols(), order);
        Ok(Self { cells: grid.square().to_string(), symbols, boxes, diagonals })
    }

    /// The board with all its names, if nothing is wrong with it but clashes.
    pub fn checked(self) -> Result<Self> {
        self.entries()?;
        let symbols = names(&self.symbols()?, self.regions()?.order());
        Ok(Self { symbols, ..self })
    }

    pub fn order(&self) -> Result<usize> {
        let count = self.cells.chars().count();
        ensure!(count > 0 && count.isqrt().pow(2) == count, "{count} cells do not make a square");
        admit(count.isqrt())
    }

    /// The symbol in each place.
    pub fn entries(&self) -> Result<Vec<Option<u8>>> {
        let order = self.order()?;
        let symbol = |sign: char| {
            let digit = sign.to_digit(36).filter(|&digit| (digit as usize) < order);
            let digit = digit.filter(|_| !sign.is_ascii_uppercase());
            digit.map(|digit| digit as u8).with_context(|| {
                format!("{sign:?} is neither a dot nor one of {order} symbols that count from 0")
            })
        };
        self.cells.chars().map(|sign| (sign != '.').then(|| symbol(sign)).transpose()).collect()
    }

    pub fn symbols(&self) -> Result<Symbols> {
        let order = self.order()?;
        let is_meant =
            |numbers: &Symbols| self.symbols.is_empty() || names(numbers, order) == self.symbols;
        if let Some(numbers) = [Symbols::FROM_ONE, Symbols::FROM_ZERO].into_iter().find(is_meant) {
            return Ok(numbers);
        }
        let symbols = Symbols::named(&self.symbols)?;
        symbols.check_order(order)?;
        Ok(symbols)
    }

    pub fn request(&self) -> Request {
        Request { boxes: self.boxes, diagonals: self.diagonals, maps: Vec::new() }
    }

    pub fn regions(&self) -> Result<Regions> {
        Ok(self.request().at_order(self.order()?)?)
    }

    pub fn grid(&self) -> Result<Grid> {
        ensure!(self.clashes()?.is_empty(), "some entries clash, so this is no partial square");
        Ok(Grid::new(PartialSquare::new(self.order()?, self.entries()?)?, self.symbols()?)?)
    }

    pub fn problem(&self) -> Result<Problem> {
        Ok(Problem::new(self.grid()?.square().clone()).regions(&self.regions()?)?)
    }

    /// The places whose symbol stands again in their row, their column or one of their regions.
    pub fn clashes(&self) -> Result<Vec<usize>> {
        let (order, entries, regions) = (self.order()?, self.entries()?, self.regions()?);
        let see = |places: [usize; 2]| {
            let [a, b] = places.map(|place| Cell::new(place / order, place % order));
            let shared = regions.iter().filter(|region| region.contains(a) && region.contains(b));
            a.row == b.row || a.col == b.col || shared.count() > 0
        };
        let filled = (0..entries.len()).filter(|&place| entries[place].is_some());
        let clashes =
            |&a: &usize| filled.clone().any(|b| a != b && entries[a] == entries[b] && see([a, b]));
        Ok(filled.clone().filter(clashes).collect())
    }
}

fn admit(order: usize) -> Result<usize> {
    ensure!(order <= MAX_ORDER, "order {order} is above this page's limit of order {MAX_ORDER}");
    Ok(order)
}

fn names(symbols: &Symbols, order: usize) -> Vec<String> {
    (0..order).map(|symbol| symbols.name(symbol)).collect()
}
