//! A group of permutations of the vertices.

use std::collections::HashSet;

use ls_simd::Word;

/// A group of permutations of the vertices 0 to 63, listed in full. The identity has number 0.
///
/// ```
/// # use ls_minimal::Symmetries;
/// // The rotations of a square.
/// assert_eq!(Symmetries::generated_by(&[[1, 2, 3, 0]])?.len(), 4);
/// # Ok::<(), ls_minimal::BadSymmetries>(())
/// ```
#[derive(Clone, Debug)]
pub struct Symmetries(Vec<[u8; 64]>);

/// Why some lists of vertices give no [`Symmetries`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadSymmetries {
    /// The generator with this number is no permutation, or has more vertices than the search
    /// takes.
    #[error("generator {0} is not a permutation of 0..k, with k within the limit on vertices")]
    NotAPermutation(usize),
    /// The group is too large to list.
    #[error("the group has more than {} elements", Symmetries::MAX_LEN)]
    TooMany,
}

impl Default for Symmetries {
    /// The identity alone.
    fn default() -> Self {
        Self(vec![std::array::from_fn(|vertex| vertex as u8)])
    }
}

#[allow(clippy::len_without_is_empty, reason = "a group is never empty")]
impl Symmetries {
    /// The most elements that a group may have.
    pub const MAX_LEN: usize = 1 << 16;

    /// The group that some permutations generate. Each lists the images of the vertices from 0,
    /// and fixes the vertices beyond its length.
    ///
    /// # Errors
    /// If a list is no permutation, or the group has more than [`MAX_LEN`](Self::MAX_LEN) elements.
    pub fn generated_by(generators: &[impl AsRef<[u8]>]) -> Result<Self, BadSymmetries> {
        generate(generators).map(Self)
    }

    /// A group that the caller has listed in full, the identity first.
    #[doc(hidden)]
    pub fn listed(elements: Vec<[u8; 64]>) -> Self {
        assert!(elements.len() <= Self::MAX_LEN && elements[..1] == Self::default().0);
        Self(elements)
    }

    /// The order of the group.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The image of a set under each element in turn.
    pub fn images_of(&self, set: u64) -> impl Iterator<Item = u64> {
        self.0.iter().map(move |images| {
            Word(set).into_iter().map(|vertex| images[usize::from(vertex)]).collect::<Word>().0
        })
    }

    /// The different images of a set, in ascending order.
    #[doc(hidden)]
    pub fn orbit_of(&self, set: u64) -> Vec<u64> {
        let mut images = Vec::from_iter([set].into_iter().chain(self.images_of(set).skip(1)));
        images.sort_unstable();
        images.dedup();
        images
    }

    /// The least image of each set, in ascending order and without repeats.
    #[doc(hidden)]
    pub fn least_images(&self, sets: impl IntoIterator<Item = u64>) -> Vec<u64> {
        let sets = Vec::from_iter(sets);
        let mut images = sets.clone();
        for inverse in (1..self.len()).take_while(|_| !sets.is_empty()).map(|map| self.inverse(map))
        {
            for (least, &set) in images.iter_mut().zip(&sets) {
                *least = inverse.apply(set).min(*least);
            }
        }
        images.sort_unstable();
        images.dedup();
        images
    }

    /// The inverse of the element with this number.
    #[doc(hidden)]
    #[inline]
    pub fn inverse(&self, number: usize) -> SetMap {
        let mut origins = [0; 64];
        for (vertex, &image) in self.0[number].iter().enumerate() {
            origins[usize::from(image % 64)] = 1 << vertex;
        }
        let mut tables = [[0; 16]; 16];
        for (table, origins) in tables.iter_mut().zip(origins.as_chunks::<4>().0) {
            for subset in 1..16usize {
                table[subset] =
                    table[subset & (subset - 1)] | origins[subset.trailing_zeros() as usize];
            }
        }
        SetMap(tables)
    }

    #[inline(always)]
    pub(crate) fn images(&self, number: u16) -> &[u8; 64] {
        &self.0[usize::from(number)]
    }
}

/// A permutation that is to map many sets, as the images of the subsets of each four vertices.
#[doc(hidden)]
pub struct SetMap([[u64; 16]; 16]);

impl SetMap {
    /// The image of a set.
    #[inline(always)]
    pub fn apply(&self, set: u64) -> u64 {
        let mut image = 0;
        for (place, table) in self.0.iter().enumerate() {
            image |= table[(set >> (4 * place)) as usize % 16];
        }
        image
    }
}

/// All products of some permutations of up to `N` vertices, the identity first.
///
/// # Errors
/// As [`Symmetries::generated_by`].
pub fn generate<const N: usize>(
    generators: &[impl AsRef<[u8]>],
) -> Result<Vec<[u8; N]>, BadSymmetries> {
    let identity: [u8; N] = std::array::from_fn(|vertex| vertex as u8);
    let mut used = Vec::new();
    let then = |first: &[u8; N], second: &[u8; N]| first.map(|v| second[usize::from(v) % N]);
    for (number, images) in generators.iter().map(AsRef::as_ref).enumerate() {
        let mut sorted = images.to_vec();
        sorted.sort_unstable();
        if identity.get(..images.len()) != Some(&sorted) {
            return Err(BadSymmetries::NotAPermutation(number));
        }
        let mut generator = identity;
        generator[..images.len()].copy_from_slice(images);
        used.push(generator);
    }
    let mut elements = vec![identity];
    let mut seen = HashSet::from([identity]);
    let mut next = 0;
    while let Some(&element) = elements.get(next) {
        let products = used.iter().map(|generator| then(&element, generator));
        elements.extend(products.filter(|&product| seen.insert(product)));
        if elements.len() > Symmetries::MAX_LEN {
            return Err(BadSymmetries::TooMany);
        }
        next += 1;
    }
    Ok(elements)
}
