//! Sets of elements.

use std::fmt;

use ls_core::Word;
use smallvec::SmallVec;

/// A set of small numbers: the elements of a structure, counted from 0.
// The last word is never 0, so that equal sets have equal words.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(SmallVec<[u64; 4]>);

impl Set {
    /// The numbers from 0 to `count` − 1.
    pub fn below(count: usize) -> Self {
        (0..count).collect()
    }

    /// The set whose members are the places of the bits.
    pub fn from_bits(bits: u128) -> Self {
        let mut set = Self(SmallVec::from_slice(&[bits as u64, (bits >> 64) as u64]));
        set.trim();
        set
    }

    /// The members below 128, as bits.
    pub fn bits(&self) -> u128 {
        u128::from(self.word(0)) | u128::from(self.word(1)) << 64
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether this is a member.
    #[inline]
    pub fn contains(&self, element: usize) -> bool {
        self.word(element / 64) >> (element % 64) & 1 == 1
    }

    /// Makes this a member.
    #[inline]
    pub fn insert(&mut self, element: usize) {
        if self.0.len() <= element / 64 {
            self.0.resize(element / 64 + 1, 0);
        }
        self.0[element / 64] |= 1 << (element % 64);
    }

    /// Takes this out, if it is a member.
    #[inline]
    pub fn remove(&mut self, element: usize) {
        if let Some(word) = self.0.get_mut(element / 64) {
            *word &= !(1 << (element % 64));
            self.trim();
        }
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(place, &word)| {
            Word(word).into_iter().map(move |bit| 64 * place + usize::from(bit))
        })
    }

    /// The members of either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let words = 0..self.0.len().max(other.0.len());
        Self(words.map(|place| self.word(place) | other.word(place)).collect())
    }

    /// The members that `other` lacks.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        let words = self.0.iter().enumerate().map(|(place, word)| word & !other.word(place));
        let mut set = Self(words.collect());
        set.trim();
        set
    }

    /// The other members.
    #[must_use]
    pub fn without(&self, element: usize) -> Self {
        let mut set = self.clone();
        set.remove(element);
        set
    }

    /// Whether the sets have no member in common.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(ours, theirs)| ours & theirs == 0)
    }

    /// Whether `other` has every member.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.difference(other).is_empty()
    }

    #[inline]
    fn word(&self, place: usize) -> u64 {
        self.0.get(place).copied().unwrap_or(0)
    }

    #[inline]
    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

impl Extend<usize> for Set {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, elements: I) {
        for element in elements {
            self.insert(element);
        }
    }
}

impl FromIterator<usize> for Set {
    fn from_iter<I: IntoIterator<Item = usize>>(elements: I) -> Self {
        let mut set = Self::default();
        set.extend(elements);
        set
    }
}

impl fmt::Debug for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
