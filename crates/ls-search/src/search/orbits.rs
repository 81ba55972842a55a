//! The orbits of a random symmetry, whose unions are far fewer than all sets of cells.

use ls_core::Paratopism;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::board::{Board, Cells};

/// A random symmetry is a product of this many generators. More come nearer to a uniform choice.
const FACTORS: usize = 40;
/// The longest orbit. Longer ones make the search smaller, and the sizes that it can reach fewer.
const LONGEST_PERIOD: usize = 8;

/// The orbits on the cells of a random symmetry of small order, or else of the identity.
pub(super) fn random_orbits(
    board: &Board,
    generators: &[Paratopism],
    rng: &mut ChaCha8Rng,
) -> Vec<Cells> {
    let place = |entry: ls_core::Entry| 16 * entry.row + entry.col;
    let mut images: [usize; 256] = std::array::from_fn(|cell| cell);
    if !generators.is_empty() {
        let mut draw = || &generators[rng.random_range(0..generators.len() as u32) as usize];
        let word = Vec::from_iter((0..FACTORS).map(|_| draw()));
        for entry in board.square.entries() {
            images[place(entry)] = place(word.iter().fold(entry, |image, map| map.apply(image)));
        }
    }
    let orbits_of_power = |exponent: usize| {
        let mut orbits = Vec::new();
        let mut left = board.all;
        while let Some(mut cell) = left.first() {
            let mut orbit = Cells::EMPTY;
            while !orbit.has(cell) {
                orbit = orbit.flipped(cell);
                cell = (0..exponent).fold(cell, |cell, _| images[cell]);
            }
            left = left & !orbit;
            orbits.push(orbit);
        }
        orbits
    };
    let longest = rng.random_range(2..=LONGEST_PERIOD as u32) as usize;
    let is_fine = |orbits: &Vec<Cells>| orbits.iter().all(|orbit| orbit.len() <= longest);
    (1..=board.square.order()).map(orbits_of_power).find(is_fine).unwrap_or(orbits_of_power(0))
}
