//! When does the interchange of a Steiner trade split into six, each with one entry for each
//! triple?

use std::fmt;

use ls_core::{Budget, Conjugate};
use ls_interchange::Trade;
use ls_solve::ExactCover;
use serde::Serialize;

use crate::SteinerTrade;
use crate::trade::notation;
use crate::triples::{Triple, square};

/// An order for the points of each triple that makes T a Latin interchange I₁, and T′ its mate.
/// The six conjugates of I₁ then make up the whole interchange.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Decomposition {
    entries: Vec<Triple>,
    mate: Vec<Triple>,
}

impl Decomposition {
    /// The triples of T, each as row, column and symbol.
    pub fn entries(&self) -> &[Triple] {
        &self.entries
    }

    /// The triples of T′, each as row, column and symbol.
    pub fn mate(&self) -> &[Triple] {
        &self.mate
    }

    /// The six disjoint interchanges, I₁ first.
    pub fn interchanges(&self) -> [Trade; 6] {
        let part = |c| Trade::new(square(&self.entries, &[c]), square(&self.mate, &[c]));
        Conjugate::ALL.map(|conjugate| part(conjugate).expect("each pair keeps its roles"))
    }
}

impl fmt::Display for Decomposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{} / {}", notation(&self.entries), notation(&self.mate)))
    }
}

impl SteinerTrade {
    /// The six-way decomposition; `None` is a proof that there is none.
    ///
    /// A pair must have the same two roles in its triple of T and in its triple of T′. So the order
    /// of one triple fixes that of all that are linked to it, and no search is needed.
    pub fn decompose(&self) -> Option<Decomposition> {
        let mut ordered = [self.t(), self.t_prime()].concat();
        for (place, from) in self.spanning_order() {
            let Some(from) = from else { continue };
            let own = ordered[place];
            let known = ordered[from];
            let new = own.into_iter().find(|point| !known.contains(point))?;
            ordered[place] = known.map(|point| if own.contains(&point) { point } else { new });
        }
        let mate = ordered.split_off(self.volume());
        let [here, there] = [&ordered, &mate].map(|side| square(side, &[Conjugate::Rcs]));
        Trade::new(here, there).is_ok().then_some(Decomposition { entries: ordered, mate })
    }

    /// The thesis's sufficient condition: the trade is minimal, and each point lies in a set that
    /// meets every triple of T exactly once. The time can grow exponentially with the volume.
    pub fn meets_lemma_condition(&self) -> bool {
        // Such a set is an exact cover of the triples by points. One more item forces the point in.
        let volume = self.volume();
        let is_in_a_cover = |forced: u8| {
            let items_of = |point: u8| {
                let triples = (0..volume).filter(move |&place| self.t()[place].contains(&point));
                triples.chain((point == forced).then_some(volume))
            };
            let mut search =
                ExactCover::new(volume + 1, self.foundation().into_iter().map(items_of));
            matches!(search.next_cover(&mut Budget::unlimited().meter()), Ok(Some(_)))
        };
        self.is_minimal() && self.foundation().into_iter().all(is_in_a_cover)
    }
}
