//! The autoparatopisms of a small square as permutations of bits.

use ls_core::{Conjugate, LatinSquare, Paratopism, Word, WordSquare};

use crate::{Equivalence, Symmetry};

/// An autoparatopism of a square of order at most 8, acting on sets of cells in the layout of
/// [`CellSet::as_word`](ls_core::CellSet::as_word).
///
/// ```
/// let square = "012/120/201".parse()?;
/// let group = ls_symmetry::WordMap::group_of(&square).unwrap();
/// assert_eq!(group.len(), 108);
/// // Some symmetry carries the first cell to the last.
/// assert!(group.iter().any(|map| map.apply(1) == 1 << (8 * 2 + 2)));
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct WordMap {
    images: [u8; 64],
    map: Paratopism,
}

impl WordMap {
    /// All autoparatopisms, the identity first; `None` above order 8.
    pub fn group_of(square: &LatinSquare) -> Option<Vec<Self>> {
        Some(Self::group(&WordSquare::new(square).ok()?))
    }

    /// All autoparatopisms, the identity first.
    pub fn group(square: &WordSquare) -> Vec<Self> {
        let symmetry = Symmetry::of(&square.to_partial(), Equivalence::Paratopy);
        let on_bits = |map: Paratopism| {
            let mut images = std::array::from_fn(|bit| bit as u8);
            for e in square.entries() {
                images[usize::from(e.cell().bit())] = map.apply(e).cell().bit();
            }
            Self { images, map }
        };
        symmetry.group().elements(usize::MAX).into_iter().flatten().map(on_bits).collect()
    }

    /// The same map on entries.
    pub fn paratopism(&self) -> &Paratopism {
        &self.map
    }

    /// Whether rows, columns and symbols keep their roles.
    pub fn is_isotopism(&self) -> bool {
        self.map.conjugate() == Conjugate::Rcs
    }

    /// Where the cell with this bit number goes.
    #[inline]
    pub fn image(&self, bit: u8) -> u8 {
        self.images[usize::from(bit % 64)]
    }

    /// Where each bit goes; those outside the square stay.
    pub fn images(&self) -> [u8; 64] {
        self.images
    }

    /// Where a set of cells goes.
    #[inline]
    pub fn apply(&self, cells: u64) -> u64 {
        Word(cells).into_iter().map(|bit| self.image(bit)).collect::<Word>().0
    }
}
