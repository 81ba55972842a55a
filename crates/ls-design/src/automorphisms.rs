//! Permutations of the points that map the blocks onto themselves.
//!
//! Points are singled out one by one, until *refinement* gives each a colour of its own: a block
//! takes its colour from those of its points, and a point from those of its blocks. Any other such
//! sequence that ends in the same colours suggests a map, which is then checked. So the colours may
//! be hashes.

use ls_defining::{Budget, GaveUp};
use ls_minimal::Symmetries;

use crate::Design;

/// The most refinements, which take about a second. A part of the group serves too.
const MOST_NODES: u64 = 100_000;

/// Generators of a group of automorphisms, as maps of the blocks. It is the whole group if that is
/// found soon and is small enough to list, and otherwise fixes some points.
pub(crate) fn generators(design: &Design, budget: &Budget) -> Result<Vec<Vec<u8>>, GaveUp> {
    let mut path = vec![refined(design, vec![0; design.v()])];
    let mut base = Vec::new();
    while let Some(point) = next_point(&path[base.len()]) {
        path.push(singled_out(design, &path[base.len()], point));
        base.push(point);
    }
    let mut search = Matching { design, path: &path, base: &base, nodes: 0, budget };
    let (mut on_points, mut on_blocks): (Vec<Vec<usize>>, Vec<_>) = Default::default();
    let mut order = 1;
    for (level, &point) in base.iter().enumerate().rev() {
        let known = on_blocks.len();
        let mut orbit = orbit_of(point, &on_points);
        for image in (0..design.v()).filter(|&image| path[level][image] == path[level][point]) {
            if !orbit.contains(&image)
                && let Some((points, blocks)) = search.map(level, &path[level], image)?
            {
                on_points.push(points);
                on_blocks.push(blocks);
                orbit = orbit_of(point, &on_points);
            }
        }
        order *= orbit.len();
        if order > Symmetries::MAX_LEN || search.nodes > MOST_NODES {
            on_blocks.truncate(known);
            break;
        }
    }
    Ok(on_blocks)
}

/// A search for a sequence of points that has the colours of the base.
struct Matching<'a> {
    design: &'a Design,
    base: &'a [usize],
    /// The colours after each point of the base.
    path: &'a [Vec<u64>],
    nodes: u64,
    budget: &'a Budget,
}

/// The images of the points, and those of the blocks.
type Map = (Vec<usize>, Vec<u8>);

impl Matching<'_> {
    /// An automorphism that takes the colours of the path at this level to these, and the next
    /// point of the base to `image`.
    fn map(&mut self, level: usize, colours: &[u64], image: usize) -> Result<Option<Map>, GaveUp> {
        self.budget.check()?;
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return Ok(None);
        }
        let (colours, wanted) = (singled_out(self.design, colours, image), &self.path[level + 1]);
        if sorted(&colours) != sorted(wanted) {
            return Ok(None);
        }
        let Some(&point) = self.base.get(level + 1) else { return Ok(self.checked(&colours)) };
        for image in (0..colours.len()).filter(|&image| colours[image] == wanted[point]) {
            if let Some(map) = self.map(level + 1, &colours, image)? {
                return Ok(Some(map));
            }
        }
        Ok(None)
    }

    /// The map from the last colours of the path to these, if it is an automorphism.
    fn checked(&self, colours: &[u64]) -> Option<Map> {
        let image = |colour| colours.iter().position(|other| other == colour);
        let points: Vec<_> = self.path.last()?.iter().map(image).collect::<Option<_>>()?;
        let all = &self.design.numbered;
        let mut blocks = Vec::new();
        for block in all {
            let mut image = Vec::from_iter(block.iter().map(|&p| points[usize::from(p)] as u8));
            image.sort_unstable();
            let is_free = |&own: &usize| all[own] == image && !blocks.contains(&(own as u8));
            blocks.push((0..all.len()).find(is_free)? as u8);
        }
        Some((points, blocks))
    }
}

/// A point of the largest class, unless each has a colour of its own.
fn next_point(colours: &[u64]) -> Option<usize> {
    let class = |&point: &usize| colours.iter().filter(|&&other| other == colours[point]).count();
    (0..colours.len()).max_by_key(class).filter(|point| class(point) > 1)
}

fn singled_out(design: &Design, colours: &[u64], point: usize) -> Vec<u64> {
    let mut colours = colours.to_vec();
    colours[point] = mix(!colours[point]);
    refined(design, colours)
}

fn refined(design: &Design, mut colours: Vec<u64>) -> Vec<u64> {
    let mut classes = 0;
    loop {
        let mut next = Vec::from_iter(colours.iter().map(|&colour| mix(colour)));
        for block in &design.numbered {
            let points = block.iter().map(|&point| usize::from(point));
            let colour = mix(points.clone().map(|point| colours[point]).fold(0, u64::wrapping_add));
            for point in points {
                next[point] = next[point].wrapping_add(colour);
            }
        }
        colours = next.into_iter().map(mix).collect();
        let now = sorted(&colours).chunk_by(u64::eq).count();
        if now <= std::mem::replace(&mut classes, now) {
            return colours;
        }
    }
}

fn mix(value: u64) -> u64 {
    // The multiplier is 2⁶⁴ over the golden ratio.
    let product = u128::from(value.wrapping_add(1)) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

fn sorted(colours: &[u64]) -> Vec<u64> {
    let mut colours = colours.to_vec();
    colours.sort_unstable();
    colours
}

fn orbit_of(point: usize, generators: &[Vec<usize>]) -> Vec<usize> {
    let mut orbit = vec![point];
    let mut done = 0;
    while let Some(&member) = orbit.get(done) {
        for generator in generators {
            if !orbit.contains(&generator[member]) {
                orbit.push(generator[member]);
            }
        }
        done += 1;
    }
    orbit
}
