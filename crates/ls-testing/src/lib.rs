//! Seeded samples for the property tests of this workspace. Not published.

use std::ops::RangeInclusive;

use ls_core::{
    CellSet, Conjugate, Entry, Isotopism, LatinSquare, Paratopism, PartialSquare, Permutation, Walk,
};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A seeded source of squares, maps and subsets.
pub struct Samples(ChaCha8Rng);

impl Samples {
    /// The same seed gives the same samples.
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A number in a range.
    pub fn number(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.random_range(*range.start() as u64..=*range.end() as u64) as usize
    }

    /// 64 random bits.
    pub fn word(&mut self) -> u64 {
        self.0.random()
    }

    /// Puts a list in random order.
    pub fn shuffle<T>(&mut self, list: &mut [T]) {
        list.shuffle(&mut self.0);
    }

    /// A well-mixed Latin square.
    pub fn square(&mut self, order: usize) -> LatinSquare {
        let mut walk = Walk::new(&cyclic(order));
        for _ in 0..order * order + 8 {
            let entry = Entry::from([(); 3].map(|()| self.number(0..=order - 1)));
            walk.push(entry, || self.0.random(), |_| false);
        }
        walk.to_square()
    }

    /// A relabelling of rows, columns and symbols.
    pub fn isotopism(&mut self, order: usize) -> Paratopism {
        let [rows, cols, symbols] = [(); 3].map(|()| {
            let mut images: Vec<_> = (0..order).collect();
            self.shuffle(&mut images);
            Permutation::new(images).unwrap()
        });
        Isotopism::new(rows, cols, symbols).unwrap().into()
    }

    /// A conjugate and a relabelling.
    pub fn paratopism(&mut self, order: usize) -> Paratopism {
        let conjugate = Conjugate::ALL[self.number(0..=5)];
        Paratopism::new(conjugate, self.isotopism(order).isotopism().clone())
    }

    /// A set of `size` cells of a square.
    pub fn cells(&mut self, square: &LatinSquare, size: usize) -> CellSet {
        let mut cells: Vec<_> = square.all_cells().iter().collect();
        self.shuffle(&mut cells);
        CellSet::from_cells(square.order(), cells.into_iter().take(size)).unwrap()
    }

    /// `size` entries of a random square, so there is a completion.
    pub fn completable(&mut self, order: usize, size: usize) -> PartialSquare {
        let square = self.square(order);
        square.restrict(&self.cells(&square, size))
    }

    /// The entries that fit among `tries` random ones; there may be no completion.
    pub fn partial(&mut self, order: usize, tries: usize) -> PartialSquare {
        let mut partial = PartialSquare::empty(order).unwrap();
        for _ in 0..tries {
            let _ = partial.insert(Entry::from([(); 3].map(|()| self.number(0..=order - 1))));
        }
        partial
    }
}

/// The addition table of Z/n.
pub fn cyclic(order: usize) -> LatinSquare {
    LatinSquare::from_fn(order, |row, col| (row + col) % order).unwrap()
}

/// The table of exclusive or, for a power of two.
pub fn elementary(order: usize) -> LatinSquare {
    LatinSquare::from_fn(order, |row, col| row ^ col).unwrap()
}

/// The idempotent square of the Steiner triple system of order 7.
pub fn fano() -> LatinSquare {
    LatinSquare::from_fn(7, |a, b| if a == b { a } else { ((a + 1) ^ (b + 1)) - 1 }).unwrap()
}

/// A grid printed in the thesis, and what the thesis says of it.
#[derive(Clone, Debug, serde::Deserialize)]
pub struct Grid {
    /// Its place, such as `ch5/M1`.
    pub id: String,
    /// The grid, with symbols from 0.
    #[serde(deserialize_with = "from_line")]
    pub grid: PartialSquare,
    /// The statements, by name.
    #[serde(flatten)]
    pub claims: serde_json::Map<String, serde_json::Value>,
}

fn from_line<'de, D: serde::Deserializer<'de>>(input: D) -> Result<PartialSquare, D::Error> {
    let line: String = serde::Deserialize::deserialize(input)?;
    line.parse().map_err(serde::de::Error::custom)
}

/// All grids printed in the thesis.
pub fn thesis_grids() -> Vec<Grid> {
    fixture("grids.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// One grid of the thesis.
pub fn thesis_grid(id: &str) -> PartialSquare {
    thesis_grids().into_iter().find(|grid| grid.id == id).expect("a grid of the thesis").grid
}

/// The 107 rows of the thesis's census, as lines of CSV.
pub fn thesis_census_rows() -> Vec<&'static str> {
    fixture("census.csv").lines().skip(1).collect()
}

/// Read when a test runs, since `cargo package` builds this crate away from the fixtures.
fn fixture(name: &str) -> &'static str {
    let path = format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}")).leak()
}
