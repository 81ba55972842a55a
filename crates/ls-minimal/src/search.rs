//! The search as users call it: the choice of a kernel, and the branches with many open vertices.

use std::borrow::Cow;
use std::ops::ControlFlow;

use ls_simd::{Kernel, Word, with_simd};

use crate::found::{Found, Visitor};
use crate::graph::Selection;
use crate::tree::{MOST_OPEN, Tree};
use crate::wide::{self, Survey};
use crate::{Hypergraph, Leader, Symmetries};
use ls_simd::portable::Portable;
#[cfg(target_arch = "x86_64")]
use ls_simd::{avx2::Avx2, avx512::Avx512};

/// The images of edges are thinned out whenever this many more have come, which bounds the memory.
const IMAGES_AT_A_TIME: usize = 1 << 20;

enum AnyTree {
    Portable(Box<Tree<Portable>>),
    #[cfg(target_arch = "x86_64")]
    Avx2(Box<Tree<Avx2>>),
    #[cfg(target_arch = "x86_64")]
    Avx512(Box<Tree<Avx512>>),
}

macro_rules! on_tree {
    ($any:expr, $tree:ident => $work:expr) => {
        match $any {
            AnyTree::Portable($tree) => $work,
            #[cfg(target_arch = "x86_64")]
            AnyTree::Avx2($tree) => $work,
            #[cfg(target_arch = "x86_64")]
            AnyTree::Avx512($tree) => $work,
        }
    };
}

impl AnyTree {
    fn new(kernel: Kernel) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = Avx512::new(kernel) {
            return Self::Avx512(Box::new(Tree::new(simd)));
        } else if let Some(simd) = Avx2::new(kernel) {
            return Self::Avx2(Box::new(Tree::new(simd)));
        }
        debug_assert_eq!(kernel, Kernel::PORTABLE);
        Self::Portable(Box::new(Tree::new(Portable)))
    }
}

/// One thread's working memory for searches in a [`Hypergraph`]. Sets come in an order that is the
/// same on every kernel.
pub struct HittingSearch<'a> {
    graph: &'a Hypergraph,
    /// If there is a group, each edge of the graph stands for its whole orbit.
    orbits_under: Option<&'a Symmetries>,
    /// Some vertices, and the part of the graph that matters to the sets that hold them.
    focus: Option<(Word, Hypergraph)>,
    selection: Selection,
    kernel: Kernel,
    tree: AnyTree,
}

impl<'a> HittingSearch<'a> {
    /// Prepares for searches on the fastest kernel.
    pub fn new(graph: &'a Hypergraph) -> Self {
        Self::with_kernel(graph, Kernel::best())
    }

    /// Prepares for searches on a chosen kernel.
    pub fn with_kernel(graph: &'a Hypergraph, kernel: Kernel) -> Self {
        let (selection, tree) = (Selection::default(), AnyTree::new(kernel));
        Self { graph, orbits_under: None, focus: None, selection, kernel, tree }
    }

    /// Lets each edge stand for all its images. There may then be far more edges than fit the
    /// memory, so long as every search requires ten or so vertices.
    #[doc(hidden)]
    #[must_use]
    pub fn with_images_under(self, group: &'a Symmetries) -> Self {
        Self { orbits_under: Some(group), ..self }
    }

    /// Visits each minimal hitting set that holds all of `required` and lies within `allowed`,
    /// until the visitor breaks. Threads can share a search by splitting it in this way.
    pub fn for_each_between<B>(
        &mut self,
        required: u64,
        allowed: u64,
        visit: impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if !Word(required).is_subset(Word(allowed)) {
            return ControlFlow::Continue(());
        }
        let identity = Symmetries::default();
        self.for_each_leading(
            &mut Leader::new(&identity),
            Word(required),
            Word(allowed & !required),
            visit,
        )
    }

    /// Visits one minimal hitting set from each orbit of a group, until the visitor breaks. Each
    /// symmetry must map the edges onto themselves, or the sets that are skipped are not
    /// images of those that are visited.
    ///
    /// ```
    /// # use {ls_minimal::*, std::ops::ControlFlow};
    /// // The five minimal vertex covers of a pentagon are rotations of each other.
    /// let pentagon = Hypergraph::new([0b00011, 0b00110, 0b01100, 0b11000, 0b10001]);
    /// let rotations = Symmetries::generated_by(&[[1, 2, 3, 4, 0]])?;
    /// let mut orbits = 0;
    /// let flow = HittingSearch::new(&pentagon).for_each_orbit(&rotations, |found| {
    ///     orbits += found.sets.len();
    ///     ControlFlow::<()>::Continue(())
    /// });
    /// assert!(flow.is_continue() && orbits == 1);
    /// # Ok::<(), BadSymmetries>(())
    /// ```
    pub fn for_each_orbit<B>(
        &mut self,
        group: &Symmetries,
        visit: impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.for_each_leading(&mut Leader::new(group), Word::EMPTY, Word(u64::MAX), visit)
    }

    /// Says that the next few dozen searches will require these vertices. With millions of edges,
    /// that lets each start from a small part of them. It changes neither the sets nor their order.
    #[doc(hidden)]
    pub fn focus_on(&mut self, required: u64) {
        let required = Word(required);
        if self.focus.as_ref().is_none_or(|(before, _)| *before != required) {
            let part = with_simd!(self.kernel, simd => {
                self.graph.met_at_most_once(simd, required, &mut self.selection);
                Hypergraph::of_distinct(simd, self.selection.edges.clone())
            });
            self.focus = Some((required, part));
        }
    }

    /// Visits the leading sets of the branch that `leader` has followed, which took `taken`.
    #[doc(hidden)]
    pub fn for_each_leading<B>(
        &mut self,
        leader: &mut Leader,
        taken: Word,
        open: Word,
        mut visit: impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut outcome = ControlFlow::Continue(());
        let mut visitor = |found: Found| {
            outcome = visit(found);
            if outcome.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mark = leader.mark();
        let (edges, open) = match self.orbits_under {
            Some(group) => (self.select_images(group, taken, open), open),
            None => (self.select(taken), open & Word(self.graph.vertices())),
        };
        let _ = self.narrow(&edges, taken, open, leader, &mut visitor);
        self.selection.edges = edges;
        leader.rewind(mark);
        outcome
    }

    /// The edges that meet `taken` at most once.
    fn select(&mut self, taken: Word) -> Vec<u64> {
        let focus = self.focus.as_ref().filter(|(required, _)| required.is_subset(taken));
        let graph = focus.map_or(self.graph, |(_, graph)| graph);
        with_simd!(self.kernel, simd => graph.met_at_most_once(simd, taken, &mut self.selection));
        std::mem::take(&mut self.selection.edges)
    }

    /// The images of edges that meet `taken` at most once, thinned out.
    fn select_images(&mut self, group: &Symmetries, taken: Word, open: Word) -> Vec<u64> {
        let mut images = Vec::new();
        let mut thinned = 0;
        with_simd!(self.kernel, simd => {
            // An edge meets g(taken) as its image under the inverse of g meets `taken`.
            for (map, moved) in group.images_of(taken.0).enumerate() {
                self.graph.met_at_most_once(simd, Word(moved), &mut self.selection);
                if !self.selection.edges.is_empty() {
                    let inverse = group.inverse(map);
                    images.extend(self.selection.edges.iter().map(|&edge| inverse.apply(edge)));
                }
                if images.len() > 2 * thinned + IMAGES_AT_A_TIME || map + 1 == group.len() {
                    images = wide::thin(simd, &images, taken, open);
                    thinned = images.len();
                }
            }
        });
        images
    }

    /// Branches until a [`Tree`] can take over. `edges` are those that meet `taken` at most once.
    fn narrow(
        &mut self,
        edges: &[u64],
        taken: Word,
        mut open: Word,
        leader: &mut Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let kernel = self.kernel;
        let mut edges = Cow::Borrowed(edges);
        while open.len() > MOST_OPEN {
            let survey = with_simd!(kernel, _simd => wide::survey(&edges, taken, open));
            let Some(Survey { open: useful, shortest }) = survey else {
                return ControlFlow::Continue(());
            };
            open = useful;
            let Some(shortest) = shortest.filter(|_| open.len() > MOST_OPEN) else { break };
            // Until a symmetry is judged, the sets that it would rule out are all generated.
            let awaited = leader.most_needed(taken, open).filter(|_| shortest.len() > 1);
            let busiest =
                || with_simd!(kernel, _simd => wide::busiest(&edges, taken, open, shortest));
            // An unmet edge with no open vertex stays unmet.
            let Some(vertex) = awaited.or_else(busiest) else { return ControlFlow::Continue(()) };
            open.remove(vertex);
            let grown = taken.with(vertex);
            let mark = leader.mark();
            let barred = leader.take(vertex, grown, open);
            if !barred.meets(grown) {
                let open = open - barred;
                let fewer = with_simd!(kernel, simd => wide::thin(simd, &edges, grown, open));
                self.narrow(&fewer, grown, open, leader, visitor)?;
            }
            leader.rewind(mark);
            leader.leave_out(vertex);
            // The shortest edge had no other vertex to be met in.
            if shortest == Word::single(vertex) {
                return ControlFlow::Continue(());
            }
            edges = with_simd!(kernel, simd => wide::thin(simd, &edges, taken, open)).into();
        }
        on_tree!(&mut self.tree, tree => tree.search(&edges, taken, open, leader, visitor))
    }
}

impl Hypergraph {
    /// All minimal hitting sets, in ascending order.
    pub fn minimal_hitting_sets(&self) -> Vec<u64> {
        let mut sets = Vec::new();
        let _ = HittingSearch::new(self).for_each_between(0, u64::MAX, |found| {
            sets.extend(found.sets);
            ControlFlow::<()>::Continue(())
        });
        sets.sort_unstable();
        sets
    }
}
