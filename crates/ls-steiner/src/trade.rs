//! Steiner trades, and their notation.

use std::collections::BTreeMap;
use std::fmt;

use ls_core::Conjugate;
use ls_interchange::Trade;
use serde::{Deserialize, Serialize};

use crate::triples::{BadTriples, Triple, index_pairs, pairs, points, square};

/// A Steiner trade (T, T′). It serialises as `t` and `t_prime`, and prints as the thesis does, with
/// A for the point 10; above 35 the points of a triple are apart by commas.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct SteinerTrade {
    t: Vec<Triple>,
    t_prime: Vec<Triple>,
}

#[derive(Deserialize)]
struct Unchecked {
    #[serde(alias = "T")]
    t: Vec<Triple>,
    #[serde(alias = "T_prime")]
    t_prime: Vec<Triple>,
}

impl TryFrom<Unchecked> for SteinerTrade {
    type Error = BadTriples;

    fn try_from(sides: Unchecked) -> Result<Self, BadTriples> {
        Self::new(sides.t, sides.t_prime)
    }
}

impl SteinerTrade {
    /// Checks the two sides, and sorts them.
    ///
    /// # Errors
    /// If the sides are empty, share a triple, repeat a point or a pair, or cover different pairs.
    pub fn new(mut t: Vec<Triple>, mut t_prime: Vec<Triple>) -> Result<Self, BadTriples> {
        let here = index_pairs(&mut t)?;
        let there = index_pairs(&mut t_prime)?;
        let is_lopsided = |pair: &&[u8; 2]| here.contains_key(*pair) != there.contains_key(*pair);
        if let Some(&pair) = here.keys().chain(there.keys()).find(is_lopsided) {
            return Err(BadTriples::Uncovered(pair));
        }
        match t.iter().find(|triple| t_prime.binary_search(triple).is_ok()) {
            Some(&shared) => Err(BadTriples::Shared(shared)),
            None if t.is_empty() => Err(BadTriples::Empty),
            None => Ok(Self { t, t_prime }),
        }
    }

    /// T, sorted.
    pub fn t(&self) -> &[Triple] {
        &self.t
    }

    /// T′, sorted.
    pub fn t_prime(&self) -> &[Triple] {
        &self.t_prime
    }

    /// The trade (T′, T).
    pub fn reversed(&self) -> Self {
        Self { t: self.t_prime.clone(), t_prime: self.t.clone() }
    }

    /// The number of triples on each side.
    pub fn volume(&self) -> usize {
        self.t.len()
    }

    /// The points that it uses, in increasing order.
    pub fn foundation(&self) -> Vec<u8> {
        points(&self.t)
    }

    /// The number of triples of T that hold a point; T′ has as many.
    pub fn replication(&self, point: u8) -> usize {
        self.t.iter().filter(|triple| triple.contains(&point)).count()
    }

    /// Whether no smaller trade lies within it.
    pub fn is_minimal(&self) -> bool {
        self.spanning_order().iter().filter(|(_, from)| from.is_none()).count() == 1
    }

    /// The partial Steiner Latin squares of T and T′, with six entries for each triple.
    pub fn interchange(&self) -> Trade {
        let [here, there] = [&self.t, &self.t_prime].map(|side| square(side, &Conjugate::ALL));
        Trade::new(here, there).expect("the sides cover the same pairs")
    }

    /// Every triple, those of T′ numbered after those of T, each after one that it shares a pair
    /// with, which is named; the first of each minimal part has none.
    pub(crate) fn spanning_order(&self) -> Vec<(usize, Option<usize>)> {
        let all = [&self.t[..], &self.t_prime].concat();
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for (place, &triple) in all.iter().enumerate() {
            for pair in pairs(triple) {
                holders.entry(pair).or_default().push(place);
            }
        }
        let mut order = Vec::new();
        let mut seen = vec![false; all.len()];
        let mut pending: Vec<_> = (0..all.len()).rev().map(|place| (place, None)).collect();
        while let Some((place, from)) = pending.pop() {
            if !std::mem::replace(&mut seen[place], true) {
                order.push((place, from));
                for pair in pairs(all[place]) {
                    pending.extend(holders[&pair].iter().map(|&next| (next, Some(place))));
                }
            }
        }
        order
    }
}

/// The triples in the thesis's notation.
pub(crate) fn notation(triples: &[Triple]) -> String {
    let is_compact = triples.as_flattened().iter().all(|&point| point < 36);
    let point = |point: u8| match char::from_digit(u32::from(point).min(35), 36) {
        Some(digit) if is_compact => digit.to_ascii_uppercase().to_string(),
        _ => point.to_string(),
    };
    let between = if is_compact { "" } else { "," };
    let words: Vec<_> = triples.iter().map(|triple| triple.map(point).join(between)).collect();
    words.join(" ")
}

impl fmt::Display for SteinerTrade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{} / {}", notation(&self.t), notation(&self.t_prime)))
    }
}
