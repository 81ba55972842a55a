//! Good entries, all found in one walk.
//!
//! See the holes as a graph whose vertices are the rows, columns and symbols, cut into triangles.
//! An entry (r,c,s) is good when that graph, with the entry's triangle added, can be cut up without
//! it. The triangles (r,c,s′), (r,c′,s) and (r′,c,s) then cover its edges, and the others pack the
//! graph of the holes, but for the hexagon r s′ c r′ s c′. So each packing that leaves just a
//! hexagon proves both its triples of alternate vertices good, if they fit among the holes.
//!
//! Where a triple does not fit, one of its edges, say rc, lies in a triangle (r,c,x). A *flip* puts
//! (r,c,s′) in its place, and gives another such packing, with x in the hexagon instead of s′. The
//! walk makes all flips, starting from the triangles of the graph that are not holes. Each entry
//! that it reports is good, but it misses the few whose packings no flips lead to.
//!
//! Take the holes (0,0,0), (0,1,1) and (1,0,1). Their graph has one more triangle, (0,0,1), which
//! shares an edge with each. Alone it is a packing, and leaves a hexagon with the triples (0,0,1)
//! and (1,1,0). No edge of the second is in the graph, so it is good: it closes an intercalate.
//!
//! The invariant: the triangles in place are edge-disjoint, and cover the whole graph but for the
//! hexagon in hand. Each tour of flips ends where it began, so the holes are back in place after
//! it.

use super::orbits::{Orbits, scramble, triples};
use super::symmetry::Triple;

/// An entry, with `BITS` bits for each coordinate.
type Packed = u32;

/// The edge is not in the graph.
const ABSENT: Packed = Packed::MAX;
/// Deeper calls are cut off, to spare the stack.
const MAX_DEPTH: u32 = 2000;
/// The axes to flip, in turn, so as to pass through every combination of some axes and come back.
const TOURS: [&[u8]; 8] = [
    &[],
    &[0, 0],
    &[1, 1],
    &[0, 1, 0, 1],
    &[2, 2],
    &[0, 2, 0, 2],
    &[1, 2, 1, 2],
    &[0, 1, 0, 2, 0, 1, 0, 2],
];

/// A walk for orders up to 2^`BITS`.
pub(super) struct Flips<const BITS: u32> {
    /// The triangle that covers each edge. What it says of the hexagon's edges is never read.
    triangles: Vec<Packed>,
    /// A random number for the orbit of each entry. Their sum over a packing is its key, which is
    /// the same for symmetric packings, so that only one of them is followed.
    weights: Vec<u32>,
    seen: Seen,
    /// The entries that were proved good, with repeats.
    found: Vec<Packed>,
    has_trade: bool,
    /// The tours of all walks so far, as a measure of work.
    pub visits: u64,
}

impl<const BITS: u32> Flips<BITS> {
    const POINT: u32 = (1 << BITS) - 1;
    const EDGES: usize = 1 << (2 * BITS);
    const ENTRIES: usize = 1 << (3 * BITS);

    pub fn new(orbits: &Orbits, capacity: usize) -> Self {
        let mut weights = vec![0; Self::ENTRIES];
        for entry in triples(orbits.order) {
            weights[Self::pack(entry) as usize] = scramble(orbits.number_of(entry)) as u32;
        }
        let triangles = vec![ABSENT; 3 * Self::EDGES];
        Self {
            triangles,
            weights,
            seen: Seen::new(capacity),
            found: Vec::new(),
            has_trade: false,
            visits: 0,
        }
    }

    fn pack(entry: Triple) -> Packed {
        let [row, col, symbol] = entry.map(u32::from);
        row | col << BITS | symbol << (2 * BITS)
    }

    fn unpack(entry: Packed) -> Triple {
        [0, 1, 2].map(|axis| (entry >> (axis * BITS) & Self::POINT) as u8)
    }

    /// The edges of an entry that lack its row, its column and its symbol.
    #[inline(always)]
    fn edges(entry: Packed) -> [usize; 3] {
        let without_column = entry & Self::POINT | entry >> BITS & Self::POINT << BITS;
        let edge = |pair: u32| pair as usize % Self::EDGES;
        [edge(entry >> BITS), Self::EDGES + edge(without_column), 2 * Self::EDGES + edge(entry)]
    }

    #[inline(always)]
    fn place(&mut self, entry: Packed) {
        let triangles = &mut self.triangles[..3 * Self::EDGES];
        for edge in Self::edges(entry) {
            triangles[edge] = entry;
        }
    }

    #[inline(always)]
    fn covering(&self, entry: Packed) -> [Packed; 3] {
        let triangles = &self.triangles[..3 * Self::EDGES];
        let [first, second, third] = Self::edges(entry);
        [triangles[first], triangles[second], triangles[third]]
    }

    #[inline(always)]
    fn weight(&self, entry: Packed) -> u32 {
        self.weights[..Self::ENTRIES][entry as usize % Self::ENTRIES]
    }

    /// Good entries, from each orbit that the walk reaches. `extra_triangles` are those of the
    /// graph that are not holes. `None` says that the holes have a trade. The walk meets most
    /// trades but not all, and its answer means nothing if it has missed one.
    pub fn walk(
        &mut self,
        orbits: &Orbits,
        holes: &[Triple],
        extra_triangles: &[Triple],
    ) -> Option<impl Iterator<Item = Triple>> {
        self.has_trade = false;
        self.found.clear();
        self.seen.clear();
        for &entry in holes {
            self.place(Self::pack(entry));
        }
        for &triangle in extra_triangles {
            let orbit = orbits.get(orbits.number_of(triangle));
            if orbit.entries[0] == triangle && !self.has_trade {
                self.start_from(Self::pack(triangle));
            }
        }
        for &entry in holes {
            for edge in Self::edges(Self::pack(entry)) {
                self.triangles[edge] = ABSENT;
            }
        }
        (!self.has_trade).then(|| self.found.iter().map(|&entry| Self::unpack(entry)))
    }

    /// Puts an extra triangle in the place of the three holes that it overlaps, which leaves a
    /// hexagon.
    fn start_from(&mut self, triangle: Packed) {
        let displaced = self.covering(triangle);
        let mut key = self.weight(triangle);
        let mut opposite = 0;
        for (axis, hole) in (0..).zip(displaced) {
            key = key.wrapping_sub(self.weight(hole));
            opposite |= hole & Self::POINT << (axis * BITS);
        }
        self.place(triangle);
        self.visit(opposite, triangle, key, 0);
        for hole in displaced {
            self.place(hole);
        }
    }

    /// The hexagon has the triples `pivot` and `other`. Makes every combination of the flips on the
    /// edges of `pivot`, which are independent and change only `other`, and goes on from each.
    #[inline(always)]
    fn visit(&mut self, pivot: Packed, other: Packed, key: u32, depth: u32) {
        let covering = self.covering(pivot);
        if covering == [ABSENT; 3] {
            self.found.push(pivot);
        } else if covering[0] == pivot {
            self.close(pivot, other, key);
        } else if depth < MAX_DEPTH {
            self.tour(pivot, other, key, covering, depth);
        }
    }

    /// The pivot is itself in the packing, so it and the hexagon make three triangles, and the
    /// whole graph is cut up. The holes have the key 0, so any other key shows a trade.
    #[inline(never)]
    fn close(&mut self, pivot: Packed, other: Packed, key: u32) {
        let mut key = key.wrapping_sub(self.weight(pivot));
        for axis in 0..3 {
            let difference = (pivot ^ other) & Self::POINT << (axis * BITS);
            key = key.wrapping_add(self.weight(pivot ^ difference));
        }
        if key != 0 {
            self.has_trade = true;
            self.seen.room = 0;
        }
    }

    fn tour(
        &mut self,
        pivot: Packed,
        mut other: Packed,
        mut key: u32,
        mut covering: [Packed; 3],
        depth: u32,
    ) {
        self.visits += 1;
        let mut axes = 0;
        let mut shared_key = key.wrapping_add(self.weight(pivot).rotate_left(16));
        for (axis, triangle) in covering.into_iter().enumerate() {
            let is_present = triangle != ABSENT;
            axes |= usize::from(is_present) << axis;
            shared_key = shared_key.wrapping_sub(self.weight(triangle) * u32::from(is_present));
        }
        // With one flip there is no choice, and any loop passes through a place with more.
        if !axes.is_power_of_two() && !self.seen.insert(shared_key) {
            return;
        }
        let tour = TOURS[axes];
        for (step, &axis) in tour.iter().enumerate() {
            let coordinate = Self::POINT << (u32::from(axis) * BITS);
            let old = covering[usize::from(axis)];
            let difference = (old ^ other) & coordinate;
            let new = old ^ difference;
            covering[usize::from(axis)] = new;
            other ^= difference;
            self.place(new);
            if step + 1 < tour.len() {
                key = key.wrapping_add(self.weight(new)).wrapping_sub(self.weight(old));
                self.visit(other, pivot, key, depth + 1);
            }
        }
    }
}

/// A set of keys that is quick to clear. Two packings with one key only make the walk miss some.
struct Seen {
    /// Each slot has the high bits of a key, and in its low byte the walk that wrote it.
    slots: Vec<u32>,
    walk: u8,
    room: usize,
}

impl Seen {
    fn new(capacity: usize) -> Self {
        Self { slots: vec![0; (2 * capacity).next_power_of_two()], walk: 0, room: 0 }
    }

    fn clear(&mut self) {
        if self.walk == u8::MAX {
            self.slots.fill(0);
            self.walk = 0;
        }
        self.walk += 1;
        self.room = self.slots.len() / 2;
    }

    /// Whether the key is new, and there was room for it.
    #[inline(always)]
    fn insert(&mut self, key: u32) -> bool {
        let marked = key & !0xff | u32::from(self.walk);
        let mut place = key as usize;
        loop {
            place &= self.slots.len() - 1;
            let slot = &mut self.slots[place];
            if *slot == marked || self.room == 0 {
                return false;
            }
            if *slot as u8 != self.walk {
                *slot = marked;
                self.room -= 1;
                return true;
            }
            place += 1;
        }
    }
}
