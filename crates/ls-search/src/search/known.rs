//! The critical sets of `ls-construct`, below which no search should fall.

use ls_check::CriticalSet;
use ls_core::{Budget, GaveUp, LatinSquare};
use ls_symmetry::{Equivalence, Symmetry};

/// Those of some sets that lie in this square, however it is relabelled or conjugated, as far as
/// there is time to tell.
pub(super) fn within(
    square: &LatinSquare,
    sets: Vec<CriticalSet>,
    budget: &Budget,
) -> Vec<CriticalSet> {
    let mut matcher = Matcher {
        square,
        budget,
        intercalates: square.count_intercalates(),
        symmetry: None,
        last: None,
    };
    sets.iter().filter_map(|set| matcher.carry_over(set).ok().flatten()).collect()
}

struct Matcher<'a> {
    square: &'a LatinSquare,
    budget: &'a Budget,
    intercalates: usize,
    symmetry: Option<Symmetry>,
    /// The last construction's square, which the next often shares, and its symmetry.
    last: Option<(LatinSquare, Symmetry)>,
}

impl Matcher<'_> {
    /// The image of a set in the square, if its completion is in the square's main class.
    fn carry_over(&mut self, set: &CriticalSet) -> Result<Option<CriticalSet>, GaveUp> {
        let completion = set.completion();
        if completion == self.square {
            return Ok(Some(set.clone()));
        }
        self.budget.check()?;
        // Paratopic squares have equally many intercalates, and those are quick to count.
        if completion.count_intercalates() != self.intercalates {
            return Ok(None);
        }
        let analyse = |square: &LatinSquare| {
            Symmetry::within(&square.to_partial(), Equivalence::Paratopy, self.budget)
        };
        let ours = match &mut self.symmetry {
            Some(symmetry) => symmetry,
            empty => empty.insert(analyse(self.square)?),
        };
        let (_, theirs) = match &mut self.last {
            Some(last) if &last.0 == completion => last,
            other => other.insert((completion.clone(), analyse(completion)?)),
        };
        if ours.canonical_form() != theirs.canonical_form() {
            return Ok(None);
        }
        let map = theirs.canonical_map().then(&ours.canonical_map().inverse());
        Ok(Some(map.and_then(|map| set.transform(&map)).expect("the orders are equal")))
    }
}
