//! A set of up to 64 small numbers, for the inner loops of the other crates.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

/// The numbers of the bits that are set in a `u64`. Numbers are taken modulo 64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Word(pub u64);

impl Word {
    /// The set with no member.
    pub const EMPTY: Self = Self(0);

    /// The set with one member.
    #[inline(always)]
    pub const fn single(bit: u8) -> Self {
        Self(1 << (bit % 64))
    }

    /// The number of members.
    #[inline(always)]
    pub const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether there is no member.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether `bit` is a member.
    #[inline(always)]
    pub const fn contains(self, bit: u8) -> bool {
        self.meets(Self::single(bit))
    }

    /// Whether the two sets have a common member.
    #[inline(always)]
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether every member is one of `other`.
    #[inline(always)]
    pub const fn is_subset(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// The least member.
    #[inline(always)]
    pub const fn first(self) -> Option<u8> {
        if self.is_empty() { None } else { Some(self.0.trailing_zeros() as u8) }
    }

    /// This set and one more member.
    #[inline(always)]
    #[must_use]
    pub const fn with(self, bit: u8) -> Self {
        Self(self.0 | Self::single(bit).0)
    }

    /// This set but for one member.
    #[inline(always)]
    #[must_use]
    pub const fn without(self, bit: u8) -> Self {
        Self(self.0 & !Self::single(bit).0)
    }

    /// Adds a member.
    #[inline(always)]
    pub const fn insert(&mut self, bit: u8) {
        *self = self.with(bit);
    }

    /// Removes a member.
    #[inline(always)]
    pub const fn remove(&mut self, bit: u8) {
        *self = self.without(bit);
    }
}

/// The members of a [`Word`], from the least.
#[derive(Clone, Debug)]
pub struct Members(u64);

impl Iterator for Members {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        let bit = Word(self.0).first()?;
        self.0 &= self.0 - 1;
        Some(bit)
    }
}

impl IntoIterator for Word {
    type Item = u8;
    type IntoIter = Members;

    #[inline(always)]
    fn into_iter(self) -> Members {
        Members(self.0)
    }
}

impl FromIterator<u8> for Word {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = u8>>(bits: I) -> Self {
        bits.into_iter().fold(Self::EMPTY, Self::with)
    }
}

macro_rules! set_operator {
    ($name:ident::$method:ident, $assign:ident::$assign_method:ident, $bits:expr) => {
        impl $name for Word {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($bits(self.0, other.0))
            }
        }

        impl $assign for Word {
            #[inline(always)]
            fn $assign_method(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}
set_operator!(BitAnd::bitand, BitAndAssign::bitand_assign, |a, b| a & b);
set_operator!(BitOr::bitor, BitOrAssign::bitor_assign, |a, b| a | b);
set_operator!(Sub::sub, SubAssign::sub_assign, |a: u64, b: u64| a & !b);
