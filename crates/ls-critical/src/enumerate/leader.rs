//! One set from each orbit, with no table of the sets seen.
//!
//! A branch of the search is a list of decisions, each to take a cell or to leave it out, and
//! taking comes first. A set *leads* its orbit if no symmetry shows an image of it to come
//! earlier. A symmetry g is compared with the list from the start: where cell x was taken, g(x) in
//! the set is a tie and g(x) outside it ends the matter; where x was left out, g(x) must stay out
//! too. A symmetry that cannot be judged yet waits on the cell that would decide, so most
//! decisions wake none.

use ls_symmetry::WordMap;

/// Marks a decision to take its cell.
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
}

/// A state to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    decisions: usize,
    waiters: usize,
    tied: u32,
}

#[derive(Clone)]
pub(crate) struct Leader<'a> {
    group: &'a [WordMap],
    decisions: [u8; 64],
    len: usize,
    waiters: Vec<Waiter>,
    /// The last waiter on each cell, and the last tied one.
    queues: [u32; 65],
}

impl<'a> Leader<'a> {
    pub fn new(group: &'a [WordMap]) -> Self {
        let mut leader =
            Self { group, decisions: [0; 64], len: 0, waiters: Vec::new(), queues: [END; 65] };
        (1..group.len()).for_each(|map| leader.enqueue(map as u16, 0, TIED));
        leader
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { decisions: self.len, waiters: self.waiters.len(), tied: self.queues[TIED] }
    }

    #[inline(always)]
    pub fn rewind(&mut self, mark: Mark) {
        for waiter in self.waiters[mark.waiters..].iter().rev() {
            self.queues[usize::from(waiter.queue)] = waiter.previous;
        }
        self.waiters.truncate(mark.waiters);
        (self.len, self.queues[TIED]) = (mark.decisions, mark.tied);
    }

    /// The cells of the decisions so far, in order.
    pub fn decided(&self) -> impl Iterator<Item = u8> {
        self.decisions[..self.len].iter().map(|decision| decision % 64)
    }

    #[inline(always)]
    pub fn leave_out(&mut self, cell: u8) {
        self.decisions[self.len % 64] = cell;
        self.len += 1;
    }

    /// Takes `cell`, which `set` must already hold; only cells of `open` can still join. Returns
    /// the cells that a leader must leave out. If `set` has one, the branch holds no leader.
    #[inline(always)]
    pub fn take(&mut self, cell: u8, set: u64, open: u64) -> u64 {
        self.leave_out(cell | TAKEN);
        let queues = [self.queues[usize::from(cell % 64)], self.queues[TIED]];
        if queues[0] & queues[1] == END { 0 } else { self.wake(queues, set, open) }
    }

    fn wake(&mut self, queues: [u32; 2], set: u64, open: u64) -> u64 {
        self.queues[TIED] = END;
        let mut barred = 0;
        for mut index in queues {
            while let Some(&Waiter { map, mut next, previous, .. }) =
                self.waiters.get(index as usize)
            {
                let images = &self.group[usize::from(map)];
                loop {
                    let Some(&decision) = self.decisions[..self.len].get(usize::from(next)) else {
                        self.enqueue(map, next, TIED);
                        break;
                    };
                    let image = images.image(decision);
                    if decision < TAKEN {
                        barred |= 1 << image;
                    } else if set >> image & 1 == 0 {
                        if open >> image & 1 == 1 {
                            self.enqueue(map, next, image.into());
                        }
                        break;
                    }
                    next += 1;
                }
                if barred & set != 0 {
                    return barred;
                }
                index = previous;
            }
        }
        barred
    }

    /// The number of symmetries that fix the set, and how many of them are isotopisms.
    #[inline(always)]
    pub fn stabiliser(&self) -> [u16; 2] {
        let (mut counts, mut index) = ([1, 1], self.queues[TIED]);
        while let Some(waiter) = self.waiters.get(index as usize) {
            counts = [
                counts[0] + 1,
                counts[1] + u16::from(self.group[usize::from(waiter.map)].is_isotopism()),
            ];
            index = waiter.previous;
        }
        counts
    }

    #[inline(always)]
    fn enqueue(&mut self, map: u16, next: u8, queue: usize) {
        let previous = std::mem::replace(&mut self.queues[queue], self.waiters.len() as u32);
        self.waiters.push(Waiter { map, next, queue: queue as u8, previous });
    }
}
