//! The orbits of a symmetry. A symmetric square is an exact cover of the orbits of items by orbits
//! of entries.

use super::symmetry::{BLANK, Symmetry, Triple};

/// The number of [parts](Orbits::parts).
pub(super) const PARTS: usize = 2;

/// The orbits of items that an orbit of entries covers: at most three.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Items {
    list: [u16; 3],
    len: u8,
}

impl Items {
    pub fn new(items: [u16; 3]) -> Self {
        let mut distinct = Self::default();
        for item in items {
            if !distinct.as_slice().contains(&item) {
                distinct.list[usize::from(distinct.len)] = item;
                distinct.len += 1;
            }
        }
        distinct
    }

    #[inline]
    pub fn as_slice(&self) -> &[u16] {
        &self.list[..usize::from(self.len)]
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.as_slice().iter().map(|&item| usize::from(item))
    }
}

/// An orbit of entries.
pub(super) struct Orbit {
    pub entries: Vec<Triple>,
    pub items: Items,
    /// Whether no two of its entries clash, so that a symmetric square can hold it.
    pub is_latin: bool,
}

impl Orbit {
    /// Whether it lies in the three lines that are all holes.
    pub fn is_on_line(&self) -> bool {
        self.entries[0].contains(&0)
    }
}

/// The orbits of a symmetry on the entries, and on the *items*: the cells, the (row, symbol) pairs
/// and the (column, symbol) pairs.
pub(super) struct Orbits {
    pub order: usize,
    pub symmetry: Symmetry,
    pub all: Vec<Orbit>,
    /// The orbit of each entry.
    numbers: Vec<u32>,
    /// For each orbit of items, the Latin orbits of entries that cover it.
    pub covering: Vec<Vec<u32>>,
    /// The orbits of items in the three lines.
    pub line_items: Vec<usize>,
    /// The part of each orbit of items: 0 within the subsquare of the fixed points, and 1 outside
    /// it. No Latin orbit has items in both, so the two are covered apart.
    pub parts: Vec<u8>,
}

/// The three items of an entry, numbered from 0 to 3n² − 1.
#[inline]
pub(super) fn items_of(order: usize, entry: Triple) -> [usize; 3] {
    let [row, col, symbol] = entry.map(usize::from);
    [row * order + col, (order + row) * order + symbol, (2 * order + col) * order + symbol]
}

/// Every entry of the order, row by row.
pub(super) fn triples(order: usize) -> impl Iterator<Item = Triple> {
    (0..order.pow(3))
        .map(move |i| [i / order / order, i / order % order, i % order].map(|x| x as u8))
}

impl Orbits {
    pub fn new(order: usize, symmetry: Symmetry) -> Self {
        let mut orbits = Self {
            order,
            symmetry,
            all: Vec::new(),
            numbers: vec![u32::MAX; order.pow(3)],
            covering: Vec::new(),
            line_items: Vec::new(),
            parts: Vec::new(),
        };
        let item_numbers = orbits.number_items(symmetry);
        for first in triples(order) {
            if orbits.number_of(first) != u32::MAX {
                continue;
            }
            let number = orbits.all.len() as u32;
            let entries = symmetry.orbit(first);
            let mut covered = Vec::new();
            for &entry in &entries {
                let index = orbits.index(entry);
                orbits.numbers[index] = number;
                covered.extend(items_of(order, entry));
            }
            covered.sort_unstable();
            let is_latin = covered.windows(2).all(|pair| pair[0] != pair[1]);
            let items = Items::new(items_of(order, first).map(|item| item_numbers[item]));
            for item in items.iter().filter(|_| is_latin) {
                orbits.covering[item].push(number);
            }
            orbits.all.push(Orbit { entries, items, is_latin });
        }
        orbits
    }

    /// Returns the orbit of each item. An item is written as an entry with a blank.
    fn number_items(&mut self, symmetry: Symmetry) -> Vec<u16> {
        let order = self.order;
        let mut numbers = vec![u16::MAX; 3 * order * order];
        for item in 0..numbers.len() {
            if numbers[item] != u16::MAX {
                continue;
            }
            let kind = item / order / order;
            let mut pair = vec![(item / order % order) as u8, (item % order) as u8];
            if pair.contains(&0) {
                self.line_items.push(self.covering.len());
            }
            let is_inside = pair.iter().all(|&point| symmetry.confines(point));
            self.parts.push(u8::from(!is_inside));
            pair.insert(2 - kind, BLANK);
            for image in symmetry.orbit([pair[0], pair[1], pair[2]]) {
                let blank = image.iter().position(|&point| point == BLANK).expect("it stays");
                numbers[items_of(order, image)[2 - blank]] = self.covering.len() as u16;
            }
            self.covering.push(Vec::new());
        }
        numbers
    }

    #[inline]
    fn index(&self, entry: Triple) -> usize {
        let [row, col, symbol] = entry.map(usize::from);
        (row * self.order + col) * self.order + symbol
    }

    #[inline]
    pub fn number_of(&self, entry: Triple) -> u32 {
        self.numbers[self.index(entry)]
    }

    /// The part of an orbit of entries.
    #[inline]
    pub fn part_of(&self, number: u32) -> usize {
        self.parts[usize::from(self.get(number).items.as_slice()[0])].into()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &Orbit {
        &self.all[number as usize]
    }
}

/// A fixed random number for each orbit.
pub(super) fn scramble(number: u32) -> u64 {
    let mut bits = u64::from(number) + 1;
    for _ in 0..3 {
        bits = bits.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits ^= bits >> 32;
    }
    bits
}
