//! The edges of a branch that has too many open vertices for a [`Tree`](crate::tree::Tree).
//!
//! They are cut down to the taken and the open vertices, and those with two taken ones are gone. An
//! edge that then holds another is of no use, for the reasons in [`crate::reduce`]. Nearly all of
//! those hold a *short* edge, with few open vertices, so only the short ones are tried. If a is
//! taken and d is left out:
//!
//! ```text
//! edges      abd   abce   cd   cef
//! cut down   ab    abce   c    cef
//! thinned    ab           c
//! ```

use ls_simd::{Simd, Word};

use crate::graph::{BLOCK, columns_of};

/// A short edge has at most this many open vertices, and this many short edges are tried at most.
/// At order 8, bounds of 4 to 6 and of 128 to 256 are equal within the noise, and lower ones
/// slower.
const SHORT: usize = 6;
const MOST_SHORT: usize = 256;

/// What the edges say about the next step.
pub(crate) struct Survey {
    /// The open vertices that some minimal hitting set of the branch may have.
    pub open: Word,
    /// Those of the first unmet edge that has fewest; `None` if all edges are met.
    pub shortest: Option<Word>,
}

/// `None` if some taken vertex has no witness. It gains none as the set grows.
#[inline(always)]
pub(crate) fn survey(edges: &[u64], taken: Word, open: Word) -> Option<Survey> {
    let mut in_all_witnesses = [u64::MAX; 65];
    let mut witnessed = 0;
    let mut in_unmet = 0;
    for &edge in edges {
        let member = edge & taken.0;
        in_all_witnesses[member.trailing_zeros() as usize] &= edge;
        witnessed |= member;
        in_unmet |= if member == 0 { edge } else { 0 };
    }
    // A vertex in no unmet edge would have no witness, and one in all witnesses of a member would
    // make that member redundant.
    let mut open = open & Word(in_unmet);
    for member in taken {
        open -= Word(in_all_witnesses[usize::from(member)]);
    }
    let unmet = edges.iter().map(|&edge| Word(edge)).filter(|edge| !edge.meets(taken));
    let shortest = unmet.map(|edge| edge & open).min_by_key(|edge| edge.len());
    (witnessed == taken.0).then_some(Survey { open, shortest })
}

/// The vertex of `choices` that lies in the most short unmet edges.
#[inline(always)]
pub(crate) fn busiest(edges: &[u64], taken: Word, open: Word, choices: Word) -> Option<u8> {
    let mut weights = [0u64; 64];
    for edge in edges.iter().map(|&edge| Word(edge)).filter(|edge| !edge.meets(taken)) {
        let len = (edge & open).len();
        if len <= 2 * SHORT {
            for vertex in edge & choices {
                weights[usize::from(vertex)] += 1 << (2 * SHORT - len);
            }
        }
    }
    choices.into_iter().max_by_key(|&vertex| weights[usize::from(vertex)])
}

/// Cuts the edges down, and drops those that are met twice or hold a short one.
#[inline(always)]
pub(crate) fn thin<S: Simd>(simd: S, edges: &[u64], taken: Word, open: Word) -> Vec<u64> {
    let mut relevant = filter(edges, |edge| (Word(edge) & taken).len() <= 1);
    for edge in &mut relevant {
        *edge &= (taken | open).0;
    }
    let len = relevant.len();
    let short = short_edges(&relevant, open);
    let mut kept = 0;
    for start in (0..len).step_by(BLOCK) {
        let columns = columns_of(simd, &relevant[start..len.min(start + BLOCK)]);
        let mut struck = simd.splat(0);
        for &edge in &short {
            let mut holding = simd.splat(u32::MAX);
            for vertex in Word(edge) {
                holding = simd.and(holding, simd.load_long(&columns[usize::from(vertex % 64)]));
            }
            struck = simd.or(struck, holding);
        }
        for (first, struck) in (start..len).step_by(64).zip(simd.to_long(struck)) {
            for place in Word(!struck & u64::MAX >> (first + 64).saturating_sub(len)) {
                relevant[kept] = relevant[first + usize::from(place)];
                kept += 1;
            }
        }
    }
    // Each short edge has struck out itself.
    relevant.splice(kept.., short);
    relevant
}

/// The shortest edges that hold no other.
#[inline(always)]
fn short_edges(edges: &[u64], open: Word) -> Vec<u64> {
    let open_len = |edge: u64| (Word(edge) & open).len();
    let mut candidates = filter(edges, |edge| open_len(edge) <= SHORT);
    candidates.sort_unstable_by_key(|&edge| (edge.count_ones(), edge));
    let mut short = Vec::<u64>::new();
    for edge in candidates {
        if !short.iter().fold(false, |holds, other| holds | (other & !edge == 0)) {
            short.push(edge);
        }
        if short.len() == MOST_SHORT {
            break;
        }
    }
    short
}

/// It has no branch to mispredict.
#[inline(always)]
fn filter(edges: &[u64], is_wanted: impl Fn(u64) -> bool) -> Vec<u64> {
    let mut wanted = edges.to_vec();
    let mut len = 0;
    for &edge in edges {
        wanted[len] = edge;
        len += usize::from(is_wanted(edge));
    }
    wanted.truncate(len);
    wanted
}
