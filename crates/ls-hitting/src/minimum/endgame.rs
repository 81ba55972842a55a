//! The last few vertices, by plain exhaustion on bits.
//!
//! Near the bottom of the search, the relaxation takes longer than trying every way to meet the
//! shortest edges. If none does, the branch is dead. Otherwise this tells nothing, since it knows
//! only some of the edges.

use ls_simd::Word;

use super::sets::{VERTICES, for_each_member, len};

/// The most vertices that it chooses. At order 7, 9 makes the whole search over twice as fast; at
/// order 8, 8 is a fifth slower than 9.
const MOST_ROOM: usize = 9;
/// The words of a set of edges. With 4, it refutes more and the search is a third slower.
const WORDS: usize = 2;
const EDGES: usize = 64 * WORDS;
/// The first unmet edges that are compared, to find one to branch on. 8 and 16 are no faster.
const COMPARED: usize = 4;
/// It gives up after this many choices, which take about as long as ten nodes with a relaxation.
const MOST_CHOICES: usize = 20_000;
/// Longer edges are not kept. They would give too many choices.
const LONGEST: usize = 15;

/// A bit for each edge.
type EdgeSet = [u64; WORDS];

/// The shortest unmet edges of a node, with its open vertices numbered from 0.
pub(super) struct Endgame {
    edges: [Word; EDGES],
    all: EdgeSet,
    /// For each vertex, the edges that do not hold it.
    missing: [EdgeSet; 64],
}

impl Endgame {
    /// Whether it is proved that no `room` open vertices meet the edges that `taken` misses.
    #[inline(always)]
    pub fn refutes(list: &[u128], taken: u128, open: u128, room: usize) -> bool {
        room <= MOST_ROOM && len(open) <= 64 && Self::new(list, taken, open).fails_with(room)
    }

    #[inline(always)]
    fn new(list: &[u128], taken: u128, open: u128) -> Self {
        let mut numbers = [0; VERTICES];
        let mut count = 0;
        for_each_member(open, |vertex| {
            numbers[usize::from(vertex)] = count;
            count += 1;
        });
        let mut endgame =
            Self { edges: [Word::EMPTY; _], all: [0; WORDS], missing: [[u64::MAX; WORDS]; 64] };
        let (shortest, kept) = shortest_edges(list, taken, open);
        for (place, &edge) in shortest[..kept].iter().enumerate() {
            endgame.all[place / 64] |= 1 << (place % 64);
            for_each_member(edge, |vertex| {
                let number = numbers[usize::from(vertex)];
                endgame.edges[place].insert(number);
                endgame.missing[usize::from(number % 64)][place / 64] ^= 1 << (place % 64);
            });
        }
        endgame
    }

    #[inline(always)]
    fn after(&self, unmet: EdgeSet, vertex: u8) -> EdgeSet {
        let missing = self.missing[usize::from(vertex % 64)];
        std::array::from_fn(|word| unmet[word] & missing[word])
    }

    /// The open vertices of the shortest among the first few unmet edges.
    #[inline(always)]
    fn shortest(&self, unmet: EdgeSet, open: Word) -> Option<Word> {
        let mut best = None;
        let mut least = usize::MAX;
        let mut left = COMPARED;
        for (word, edges) in unmet.into_iter().zip(self.edges.as_chunks::<64>().0) {
            for place in Word(word) {
                let edge = edges[usize::from(place % 64)] & open;
                if edge.len() < least {
                    (best, least) = (Some(edge), edge.len());
                }
                left -= 1;
                if left == 0 {
                    return best;
                }
            }
        }
        best
    }

    /// Whether one open vertex lies in all these edges.
    #[inline(always)]
    fn have_common_vertex(&self, unmet: EdgeSet, mut common: Word) -> bool {
        for (word, edges) in unmet.into_iter().zip(self.edges.as_chunks::<64>().0) {
            for place in Word(word) {
                common &= edges[usize::from(place % 64)];
                if common.is_empty() {
                    return false;
                }
            }
        }
        true
    }

    /// Whether more than `room` unmet edges have no open vertex in common, by a greedy choice.
    #[inline(always)]
    fn needs_more_than(&self, room: usize, mut unmet: EdgeSet, mut edge: Word, open: Word) -> bool {
        for _ in 0..room {
            for vertex in edge {
                unmet = self.after(unmet, vertex);
            }
            let Some(word) = unmet.iter().position(|&word| word != 0) else { return false };
            edge = self.edges[64 * word + unmet[word].trailing_zeros() as usize] & open;
        }
        true
    }

    /// Whether every choice of `room` vertices, which is 1 or more, leaves an edge unmet.
    #[inline(always)]
    fn fails_with(&self, room: usize) -> bool {
        let mut path = [Branching::default(); MOST_ROOM];
        let (mut depth, mut unmet, mut open) = (0, self.all, Word(u64::MAX));
        for _ in 0..MOST_CHOICES {
            if room - depth == 1 {
                if self.have_common_vertex(unmet, open) {
                    return false;
                }
            } else {
                let Some(untried) = self.shortest(unmet, open) else { return false };
                if !self.needs_more_than(room - depth, unmet, untried, open) {
                    path[depth] = Branching { unmet, open, untried };
                    depth += 1;
                }
            }
            loop {
                let Some(last) = path[..depth].last_mut() else { return true };
                if let Some(vertex) = last.untried.first() {
                    last.untried.remove(vertex);
                    // The sets with this vertex are all in this branch, so later ones leave it out.
                    last.open.remove(vertex);
                    (unmet, open) = (self.after(last.unmet, vertex), last.open);
                    break;
                }
                depth -= 1;
            }
        }
        false
    }
}

/// The vertices of one edge are tried in turn.
#[derive(Clone, Copy, Default)]
struct Branching {
    unmet: EdgeSet,
    open: Word,
    untried: Word,
}

/// The shortest unmet edges on the open vertices, by a counting sort, and their number.
#[inline(always)]
fn shortest_edges(list: &[u128], taken: u128, open: u128) -> ([u128; EDGES + 1], usize) {
    const DROPPED: usize = LONGEST + 1;
    let size = |edge: u128| if edge & taken == 0 { len(edge & open).min(DROPPED) } else { DROPPED };
    let mut places = [0; DROPPED + 2];
    for &edge in list {
        places[size(edge) + 1] += 1;
    }
    for size in 0..DROPPED {
        places[size + 1] += places[size];
    }
    let kept = places[DROPPED].min(EDGES);
    // The last slot takes all that are not kept.
    let mut sorted = [0; EDGES + 1];
    for &edge in list {
        let place = &mut places[size(edge)];
        sorted[(*place).min(EDGES)] = edge & open;
        *place += 1;
    }
    (sorted, kept)
}
