//! One set from each orbit, with no table of the sets seen.
//!
//! A branch of a search is a list of decisions, each to take a vertex or to leave it out, and
//! taking comes first. A set *leads* its orbit if no symmetry shows an image of it to come
//! earlier. A symmetry g is compared with the list from the start: where vertex x was taken, g(x)
//! in the set is a tie and g(x) outside it ends the matter; where x was left out, g(x) must stay
//! out too.
//!
//! So after "take a, take b, leave out c", g can show an earlier image only for the sets that hold
//! g(a) and g(b). It *needs* those vertices. The invariant: a symmetry that is not on the list of
//! live ones neither fixes a set of the branch, nor maps one to an earlier set. A symmetry leaves
//! the list once a vertex that it needs is out, so the list shrinks quickly with the depth.

use ls_simd::Word;

use crate::Symmetries;

/// Marks a decision to take its vertex.
const TAKEN: u8 = 64;
const NO_VERTEX: u8 = 64;

/// A symmetry that is still to be judged.
#[derive(Clone, Copy, Default)]
pub(crate) struct Live {
    /// A set ties with its image on the decisions before `next` exactly if it holds these.
    pub needs: Word,
    pub map: u16,
    pub next: u8,
    /// The image of the vertex of that decision, which left it out; [`NO_VERTEX`] if it had not
    /// been made. Once this is out of reach, the comparison can go on.
    obstacle: u8,
}

/// A state of a [`Leader`] to come back to.
#[derive(Clone, Copy)]
pub struct Mark {
    decisions: usize,
    /// The stretch of the stack that has the live symmetries.
    start: usize,
    end: usize,
}

/// Follows the decisions of a search, and tells which branches a symmetry maps to earlier ones.
#[derive(Clone)]
pub struct Leader<'a> {
    group: &'a Symmetries,
    decisions: [u8; 64],
    /// The live symmetries of each branch on the path.
    stack: Vec<Live>,
    state: Mark,
}

impl<'a> Leader<'a> {
    /// Starts with no decisions.
    pub fn new(group: &'a Symmetries) -> Self {
        let all = (1..group.len()).map(|map| Live {
            map: map as u16,
            obstacle: NO_VERTEX,
            ..Live::default()
        });
        let state = Mark { decisions: 0, start: 0, end: all.len() };
        Self { group, decisions: [0; 64], stack: all.collect(), state }
    }

    /// A copy that is smaller, since it cannot undo the decisions so far.
    pub fn fork(&self) -> Self {
        let stack = self.live().to_vec();
        Self { state: Mark { start: 0, end: stack.len(), ..self.state }, stack, ..*self }
    }

    /// The present state, for [`rewind`](Self::rewind).
    #[inline(always)]
    pub fn mark(&self) -> Mark {
        self.state
    }

    /// Undoes the decisions since `mark`.
    #[inline(always)]
    pub fn rewind(&mut self, mark: Mark) {
        self.state = mark;
    }

    /// The vertices of the decisions so far, in order.
    pub fn decided(&self) -> impl Iterator<Item = u8> {
        self.decisions[..self.state.decisions].iter().map(|decision| decision % 64)
    }

    /// Decides that `vertex` stays out of the set.
    #[inline(always)]
    pub fn leave_out(&mut self, vertex: u8) {
        self.decisions[self.state.decisions % 64] = vertex;
        self.state.decisions += 1;
    }

    /// Takes `vertex`, which `set` must already hold; only vertices of `open` can still join.
    /// Returns the vertices that a leader must leave out. If `set` has one, the branch holds no
    /// leader.
    #[inline(always)]
    pub fn take(&mut self, vertex: u8, set: Word, open: Word) -> Word {
        self.leave_out(vertex | TAKEN);
        if self.state.start == self.state.end { Word::EMPTY } else { self.judge(set, open | set) }
    }

    /// Puts the symmetries that stay live on top of the stack.
    fn judge(&mut self, set: Word, possible: Word) -> Word {
        let Mark { start, end, decisions } = self.state;
        if self.stack.len() < 2 * end - start {
            self.stack.resize(2 * end - start, Live::default());
        }
        let (below, above) = self.stack.split_at_mut(end);
        let decisions = &self.decisions[..decisions];
        let mut barred = Word::EMPTY;
        let mut len = 0;
        for live in &below[start..] {
            // Copied whole and then changed in place, it need not pass through registers.
            let kept = &mut above[len];
            *kept = *live;
            let mut stays = live.needs.is_subset(possible);
            let is_obstructed =
                (live.obstacle != NO_VERTEX) & possible.contains(live.obstacle % 64);
            if live.needs.is_subset(set) | !is_obstructed & stays {
                let images = self.group.images(live.map);
                barred |= kept.compare(images, decisions, set, possible);
                if barred.meets(set) {
                    return barred;
                }
                stays = kept.needs.is_subset(possible);
            }
            len += usize::from(stays);
        }
        (self.state.start, self.state.end) = (end, end + len);
        barred
    }

    /// The vertex of `open` that does most to judge the symmetries, if any is needed. A symmetry
    /// that lacks k vertices counts 2^−k for each of them. The units of order 8 follow from this.
    #[inline(always)]
    pub fn most_needed(&self, set: Word, open: Word) -> Option<u8> {
        let mut weights = [0u64; 64];
        let mut needed = Word::EMPTY;
        for lacking in self.live().iter().map(|live| live.needs - set) {
            if lacking.is_subset(open) {
                needed |= lacking;
                for vertex in lacking {
                    weights[usize::from(vertex % 64)] += 1 << 32 >> lacking.len().min(32);
                }
            }
        }
        needed.into_iter().max_by_key(|&vertex| weights[usize::from(vertex % 64)])
    }

    /// The symmetries but the identity that fix a set, by their numbers, just after its last vertex
    /// has been taken.
    #[inline(always)]
    pub fn fixing(&self, set: Word) -> impl Iterator<Item = u16> {
        self.live().iter().filter(move |live| live.needs.is_subset(set)).map(|live| live.map)
    }

    /// The symmetries that may still fix a subset of `possible`, or map one to an earlier set.
    #[inline(always)]
    pub(crate) fn undecided(&self, possible: Word) -> impl Iterator<Item = &Live> {
        self.live().iter().filter(move |live| live.needs.is_subset(possible))
    }

    #[inline(always)]
    pub(crate) fn live(&self) -> &[Live] {
        &self.stack[self.state.start..self.state.end]
    }

    pub(crate) fn group(&self) -> &'a Symmetries {
        self.group
    }
}

impl Live {
    /// Goes along the decisions as far as the outcome is a tie or turns only on needed vertices.
    /// Returns the vertices that it bars.
    #[inline(always)]
    fn compare(&mut self, images: &[u8; 64], decisions: &[u8], set: Word, possible: Word) -> Word {
        let mut barred = Word::EMPTY;
        self.obstacle = NO_VERTEX;
        for &decision in &decisions[usize::from(self.next)..] {
            let image = images[usize::from(decision % 64)];
            if decision >= TAKEN {
                self.needs.insert(image);
                if !possible.contains(image) {
                    break;
                }
            } else if self.needs.is_subset(set) {
                barred.insert(image);
            } else if possible.contains(image) {
                self.obstacle = image;
                break;
            }
            self.next += 1;
        }
        barred
    }
}
