//! A set of holes, and the random changes that the search makes to it.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::orbits::{Orbits, scramble};
use super::symmetry::Triple;

const NONE: u32 = u32::MAX;
/// The draws that are made in looking for an orbit that fits, before the move is dropped.
const DRAWS: usize = 200;

/// The entries of a square that its set leaves out: a partial Latin square made of whole orbits.
#[derive(Clone)]
pub(super) struct Pattern<'a> {
    pub orbits: &'a Orbits,
    /// The orbits that are holes.
    pub chosen: Vec<u32>,
    /// For each orbit of items, the chosen orbit that covers it.
    owners: Vec<u32>,
    /// The number of entries.
    pub size: usize,
}

fn pick<T: Copy>(list: &[T], rng: &mut ChaCha8Rng) -> Option<T> {
    list.get(rng.random_range(0..list.len().max(1) as u32) as usize).copied()
}

impl<'a> Pattern<'a> {
    fn empty(orbits: &'a Orbits) -> Self {
        Self { orbits, chosen: Vec::new(), owners: vec![NONE; orbits.covering.len()], size: 0 }
    }

    /// These entries, if they are whole orbits.
    pub fn of_entries(orbits: &'a Orbits, entries: &[Triple]) -> Option<Self> {
        let mut pattern = Self::empty(orbits);
        for &entry in entries {
            let orbit = orbits.number_of(entry);
            if !pattern.chosen.contains(&orbit) {
                pattern.fits(orbit).then(|| pattern.insert(orbit))?;
            }
        }
        (pattern.size == entries.len()).then_some(pattern)
    }

    /// Row 0, column 0 and symbol 0, filled at random; `None` at a dead end.
    pub fn lines(orbits: &'a Orbits, rng: &mut ChaCha8Rng) -> Option<Self> {
        let mut pattern = Self::empty(orbits);
        // The lines meet in three entries, which saves a hole, unless the symmetry fixes only 0.
        let next = u8::from(orbits.symmetry.fixed > 1);
        for corner in
            [[0, 0, next], [0, next, 0], [next, 0, 0]].map(|entry| orbits.number_of(entry))
        {
            if pattern.fits(corner) {
                pattern.insert(corner);
            }
        }
        pattern.fill_lines(rng)?;
        Some(pattern)
    }

    pub fn entries(&self) -> impl Iterator<Item = Triple> {
        self.chosen.iter().flat_map(|&orbit| &self.orbits.get(orbit).entries).copied()
    }

    /// A hash that does not depend on the order of the orbits.
    pub fn key(&self) -> u64 {
        self.chosen.iter().fold(0, |key, &orbit| key ^ scramble(orbit))
    }

    #[inline]
    pub fn is_open(&self, item: usize) -> bool {
        self.owners[item] == NONE
    }

    pub fn open_items(&self) -> impl Iterator<Item = usize> {
        (0..self.owners.len()).filter(|&item| self.is_open(item))
    }

    #[inline]
    pub fn fits(&self, orbit: u32) -> bool {
        let orbit = self.orbits.get(orbit);
        orbit.is_latin && orbit.items.iter().all(|item| self.is_open(item))
    }

    pub fn insert(&mut self, orbit: u32) {
        for item in self.orbits.get(orbit).items.iter() {
            self.owners[item] = orbit;
        }
        self.size += self.orbits.get(orbit).entries.len();
        self.chosen.push(orbit);
    }

    pub fn remove(&mut self, orbit: u32) {
        for item in self.orbits.get(orbit).items.iter() {
            self.owners[item] = NONE;
        }
        self.size -= self.orbits.get(orbit).entries.len();
        self.chosen.retain(|&other| other != orbit);
    }

    fn is_corner(&self, orbit: u32) -> bool {
        self.orbits.get(orbit).entries[0].iter().filter(|&&point| point == 0).count() > 1
    }

    /// Fills the gaps in the three lines at random; `None` at a dead end.
    fn fill_lines(&mut self, rng: &mut ChaCha8Rng) -> Option<()> {
        for &item in &self.orbits.line_items {
            if self.is_open(item) {
                self.insert(self.draw_covering(item, rng)?);
            }
        }
        Some(())
    }

    fn draw_covering(&self, item: usize, rng: &mut ChaCha8Rng) -> Option<u32> {
        let covering = &self.orbits.covering[item];
        let start = rng.random_range(0..covering.len().max(1) as u32) as usize;
        let (before, after) = covering.split_at(start);
        after.iter().chain(before).copied().find(|&orbit| self.fits(orbit))
    }

    /// A random orbit that fits, and has at most `room` entries.
    pub fn draw(&self, room: usize, rng: &mut ChaCha8Rng) -> Option<u32> {
        for _ in 0..DRAWS {
            let item = rng.random_range(0..self.owners.len() as u32) as usize;
            if !self.is_open(item) {
                continue;
            }
            let orbit = pick(&self.orbits.covering[item], rng)?;
            if self.fits(orbit) && self.orbits.get(orbit).entries.len() <= room {
                return Some(orbit);
            }
        }
        None
    }

    fn draw_chosen(&self, on_line: bool, rng: &mut ChaCha8Rng) -> Option<u32> {
        let is_wanted =
            |&orbit: &u32| self.orbits.get(orbit).is_on_line() == on_line && !self.is_corner(orbit);
        (0..DRAWS).filter_map(|_| pick(&self.chosen, rng)).find(is_wanted)
    }

    /// Takes away random orbits off the lines, until at most `size` entries are left.
    pub fn shrink(&mut self, size: usize, rng: &mut ChaCha8Rng) -> Option<()> {
        while self.size > size {
            self.remove(self.draw_chosen(false, rng)?);
        }
        Some(())
    }

    /// Becomes a random neighbour of `from`, with whole lines and as many entries. `None` leaves
    /// the pattern in no useful state.
    pub fn change(&mut self, from: &Self, rng: &mut ChaCha8Rng) -> Option<()> {
        let size = from.size;
        self.size = size;
        self.chosen.clone_from(&from.chosen);
        self.owners.clone_from(&from.owners);
        // One move in ten replaces an orbit, and the three finer kinds share the rest equally.
        match rng.random_range(0..10u32) {
            0 => self.remove(self.draw_chosen(false, rng)?),
            1..4 => self.slide(rng)?,
            4..7 => self.switch(true, rng)?,
            _ => self.switch(false, rng)?,
        }
        self.fill_lines(rng)?;
        self.shrink(size, rng)?;
        while self.size < size {
            self.insert(self.draw(size - self.size, rng)?);
        }
        Some(())
    }

    /// Changes one coordinate of an entry.
    fn slide(&mut self, rng: &mut ChaCha8Rng) -> Option<()> {
        let old = self.draw_chosen(false, rng)?;
        self.remove(old);
        let item = pick(self.orbits.get(old).items.as_slice(), rng)?;
        let new = self.draw_covering(item.into(), rng).filter(|&new| new != old)?;
        self.insert(new);
        Some(())
    }

    /// Exchanges a coordinate between two entries that share a line.
    fn switch(&mut self, on_line: bool, rng: &mut ChaCha8Rng) -> Option<()> {
        let old = self.draw_chosen(on_line, rng)?;
        let mut first = pick(&self.orbits.get(old).entries, rng)?;
        let shared = match first.iter().position(|&point| point == 0) {
            Some(axis) => axis,
            None => rng.random_range(0..3u32) as usize,
        };
        let axis = (shared + rng.random_range(1..3u32) as usize) % 3;
        let in_line = |entry: &Triple| entry[shared] == first[shared] && *entry != first;
        let mut second = pick(&Vec::from_iter(self.entries().filter(in_line)), rng)?;
        let other = self.orbits.number_of(second);
        if self.is_corner(other) {
            return None;
        }
        self.remove(old);
        if other != old {
            self.remove(other);
        }
        std::mem::swap(&mut first[axis], &mut second[axis]);
        let [first, second] = [first, second].map(|entry| self.orbits.number_of(entry));
        self.fits(first).then(|| self.insert(first))?;
        if self.fits(second) {
            self.insert(second);
        }
        Some(())
    }
}
