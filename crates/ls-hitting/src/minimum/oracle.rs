//! What a search asks of its caller.

/// The caller has ended a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the search was stopped")]
pub struct Stopped;

/// Supplies the edges that were not listed, as a search comes to need them. It is asked from many
/// threads, and must always give one set the same answer.
pub trait Oracle: Sync {
    /// An edge with no vertex in `set`, or `None` if the set meets them all.
    ///
    /// # Errors
    /// To end the search.
    fn missed_edge(&self, set: u128) -> Result<Option<u128>, Stopped>;

    /// Whether to end the search. It is asked every few microseconds.
    fn should_stop(&self) -> bool {
        false
    }

    /// The best hitting set that a heuristic of the caller's finds in about the time of so many
    /// nodes. With `None`, the search for a minimum spends them on looking for a smaller set
    /// itself.
    fn suggest(&self, _nodes: u64) -> Option<u128> {
        None
    }

    /// About so many of the shortest edges, or as many as it can list in reasonable time. A long
    /// [`SplitSearch`](crate::SplitSearch) asks for them, since it gains from thousands.
    ///
    /// # Errors
    /// To end the search.
    fn shortest_edges(&self, _count: usize) -> Result<Vec<u128>, Stopped> {
        Ok(Vec::new())
    }

    /// Hears what share of a [`SplitSearch`](crate::SplitSearch) is done, from 0 to 1.
    fn report_share(&self, _share: f64) {}

    /// Hears of the smallest set so far, in the search for a minimum.
    fn report_set(&self, _set: u128) {}

    /// Hears that no hitting set has fewer vertices, as soon as that is proved.
    fn report_lower_bound(&self, _size: usize) {}
}

/// The smallest hitting set that was found, and how small any can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// It meets every edge.
    pub set: u128,
    /// It is proved that no hitting set has fewer vertices.
    pub lower_bound: usize,
}

impl Bounds {
    /// Whether the set is proved to be a smallest one.
    pub fn is_proved(&self) -> bool {
        self.set.count_ones() as usize <= self.lower_bound
    }
}

/// The oracle for a hypergraph whose edges are all listed.
#[derive(Clone, Copy, Debug)]
pub struct AllListed;

impl Oracle for AllListed {
    fn missed_edge(&self, _: u128) -> Result<Option<u128>, Stopped> {
        Ok(None)
    }
}
