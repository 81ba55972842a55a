//! One set from each orbit, with no table of the sets seen.
//!
//! A branch of a search is a list of decisions, each to take a vertex or to leave it out, and
//! taking comes first. A set *leads* its orbit if no symmetry shows an image of it to come
//! earlier. A symmetry g is compared with the list from the start: where vertex x was taken, g(x)
//! in the set is a tie and g(x) outside it ends the matter; where x was left out, g(x) must stay
//! out too. A symmetry that cannot be judged yet waits on the vertex that would decide, so most
//! decisions wake none.

use ls_simd::Word;

use crate::Symmetries;

/// Marks a decision to take its vertex.
const TAKEN: u8 = 64;
/// The queue of the symmetries that tie with every decision so far: the stabiliser.
const TIED: usize = 64;
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Waiter {
    map: u16,
    /// The first decision that it has not been compared with.
    next: u8,
    queue: u8,
    previous: u32,
    /// The number of waiters before it in its queue.
    place: u32,
}

/// A state of a [`Leader`] to come back to.
#[derive(Clone, Copy)]
pub struct Mark {
    decisions: usize,
    waiters: usize,
    tied: u32,
    awaited: Word,
}

/// Follows the decisions of a search, and tells which branches a symmetry maps to earlier ones.
#[derive(Clone)]
pub struct Leader<'a> {
    group: &'a Symmetries,
    decisions: [u8; 64],
    len: usize,
    waiters: Vec<Waiter>,
    /// The last waiter on each vertex, and the last tied one.
    queues: [u32; 65],
    /// The vertices that have a waiter.
    awaited: Word,
}

impl<'a> Leader<'a> {
    /// Starts with no decisions.
    pub fn new(group: &'a Symmetries) -> Self {
        let mut leader = Self {
            group,
            decisions: [0; 64],
            len: 0,
            waiters: Vec::new(),
            queues: [END; 65],
            awaited: Word::EMPTY,
        };
        for map in 1..group.len() {
            leader.enqueue(map as u16, 0, TIED);
        }
        leader
    }

    /// The present state, for [`rewind`](Self::rewind).
    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark {
            decisions: self.len,
            waiters: self.waiters.len(),
            tied: self.queues[TIED],
            awaited: self.awaited,
        }
    }

    /// Undoes the decisions since `mark`.
    #[inline(always)]
    pub fn rewind(&mut self, mark: Mark) {
        for waiter in self.waiters[mark.waiters..].iter().rev() {
            self.queues[usize::from(waiter.queue)] = waiter.previous;
        }
        self.waiters.truncate(mark.waiters);
        self.len = mark.decisions;
        self.queues[TIED] = mark.tied;
        self.awaited = mark.awaited;
    }

    /// The vertices of the decisions so far, in order.
    pub fn decided(&self) -> impl Iterator<Item = u8> {
        self.decisions[..self.len].iter().map(|decision| decision % 64)
    }

    /// Decides that `vertex` stays out of the set.
    #[inline(always)]
    pub fn leave_out(&mut self, vertex: u8) {
        self.decisions[self.len % 64] = vertex;
        self.len += 1;
    }

    /// Takes `vertex`, which `set` must already hold; only vertices of `open` can still join.
    /// Returns the vertices that a leader must leave out. If `set` has one, the branch holds no
    /// leader.
    #[inline(always)]
    pub fn take(&mut self, vertex: u8, set: Word, open: Word) -> Word {
        self.leave_out(vertex | TAKEN);
        let queues = [self.queues[usize::from(vertex % 64)], self.queues[TIED]];
        if queues[0] & queues[1] == END { Word::EMPTY } else { self.wake(queues, set, open) }
    }

    fn wake(&mut self, queues: [u32; 2], set: Word, open: Word) -> Word {
        self.queues[TIED] = END;
        let mut barred = Word::EMPTY;
        for mut index in queues {
            while let Some(&waiter) = self.waiters.get(index as usize) {
                barred |= self.compare(waiter, set, open);
                if barred.meets(set) {
                    return barred;
                }
                index = waiter.previous;
            }
        }
        barred
    }

    /// Takes one symmetry as far along the decisions as it ties, and returns the vertices it bars.
    #[inline(always)]
    fn compare(&mut self, waiter: Waiter, set: Word, open: Word) -> Word {
        let images = self.group.images(waiter.map);
        let mut barred = Word::EMPTY;
        for next in usize::from(waiter.next)..self.len {
            let decision = self.decisions[next % 64];
            let image = images[usize::from(decision % 64)];
            if decision < TAKEN {
                barred.insert(image);
            } else if !set.contains(image) {
                if open.contains(image) {
                    self.enqueue(waiter.map, next as u8, image.into());
                    self.awaited.insert(image);
                }
                return barred;
            }
        }
        self.enqueue(waiter.map, self.len as u8, TIED);
        barred
    }

    /// The vertices of `open` that some symmetry waits on.
    #[inline(always)]
    fn awaited(&self, open: Word) -> Word {
        open & self.awaited
    }

    /// The vertex of `open` that the most symmetries wait on.
    #[inline(always)]
    pub(crate) fn most_awaited(&self, open: Word) -> Option<u8> {
        let waiting = |&vertex: &u8| self.queue(vertex.into()).next().map(|last| last.place);
        self.awaited(open).into_iter().max_by_key(waiting)
    }

    /// The symmetries but the identity that tie with every decision so far, by their numbers.
    #[inline(always)]
    pub fn ties(&self) -> impl Iterator<Item = u16> {
        self.queue(TIED).map(|waiter| waiter.map)
    }

    /// The symmetries that the vertices of `open` have yet to judge, each with the number of
    /// decisions that it is known to tie with.
    pub(crate) fn undecided(&self, open: Word) -> impl Iterator<Item = (u16, usize)> {
        let queues = self.awaited(open).into_iter().map(usize::from).chain([TIED]);
        queues.flat_map(|queue| self.queue(queue)).map(|waiter| (waiter.map, waiter.next.into()))
    }

    pub(crate) fn group(&self) -> &'a Symmetries {
        self.group
    }

    #[inline(always)]
    fn queue(&self, queue: usize) -> impl Iterator<Item = &Waiter> {
        let last = self.waiters.get(self.queues[queue] as usize);
        std::iter::successors(last, |waiter| self.waiters.get(waiter.previous as usize))
    }

    #[inline(always)]
    fn enqueue(&mut self, map: u16, next: u8, queue: usize) {
        let previous = std::mem::replace(&mut self.queues[queue], self.waiters.len() as u32);
        let place = self.waiters.get(previous as usize).map_or(0, |waiter| waiter.place + 1);
        self.waiters.push(Waiter { map, next, queue: queue as u8, previous, place });
    }
}
