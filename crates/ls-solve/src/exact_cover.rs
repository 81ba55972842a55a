//! Exact cover with any items and options.

use ls_core::{GaveUp, Meter};

use crate::weights::Weights;

/// Added to the count of an item that is covered, so that it is never the smallest.
const COVERED: u32 = 1 << 31;

/// A search for the *exact covers* of some items: the choices of options, each a set of items, that
/// hold every item exactly once.
///
/// It is Knuth's Algorithm X. It takes the first of the items that have the fewest options left,
/// and tries those in the order given. To complete a Latin square, use the faster
/// [`Solver`](crate::Solver).
///
/// ```
/// # use ls_solve::{Budget, ExactCover};
/// let mut search = ExactCover::new(4, [vec![0, 1], vec![1, 2], vec![2, 3], vec![0, 3], vec![2]]);
/// let meter = &mut Budget::unlimited().meter();
/// assert_eq!(search.next_cover(meter)?, Some(&[0, 2][..]));
/// assert_eq!(search.next_cover(meter)?, Some(&[3, 1][..]));
/// assert_eq!(search.next_cover(meter)?, None);
/// # Ok::<(), ls_solve::GaveUp>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ExactCover {
    items_of: Lists,
    options_of: Lists,
    /// For each item, its options that are live: neither excluded, nor in a clash with a chosen
    /// one.
    counts: Vec<u32>,
    is_live: Vec<bool>,
    /// A bit for each uncovered item that has one live option or none.
    forced: Vec<u64>,
    /// Whether the next thing to do is to backtrack: an item has no option, or a cover was given.
    at_dead_end: bool,
    /// The options that are not live, and those that are chosen, with the latest last.
    removed: Vec<u32>,
    chosen: Vec<usize>,
    /// The lengths of those two lists before each choice whose exclusion is still to be tried.
    branchings: Vec<[usize; 2]>,
    choices: u64,
    weights: Option<Weights>,
}

/// Lists of numbers, end to end: list i is `members[starts[i]..starts[i + 1]]`.
#[derive(Clone, Debug, Default)]
struct Lists {
    starts: Vec<usize>,
    members: Vec<u32>,
}

impl Lists {
    #[inline]
    fn get(&self, list: usize) -> &[u32] {
        &self.members[self.starts[list]..self.starts[list + 1]]
    }
}

impl ExactCover {
    /// A search over the items `0..items`. The options are numbered from 0 as they come, and an
    /// empty one is never chosen.
    ///
    /// # Panics
    /// If an item is out of range or twice in an option, or there are 2³¹ items or options.
    pub fn new<O>(items: usize, options: impl IntoIterator<Item = O>) -> Self
    where
        O: IntoIterator<Item = usize>,
    {
        let mut search = Self::default();
        search.reset(items, options);
        search
    }

    /// Starts on another problem, as [`new`](Self::new) does, in the memory of this one.
    ///
    /// # Panics
    /// As `new`.
    pub fn reset<O>(&mut self, items: usize, options: impl IntoIterator<Item = O>)
    where
        O: IntoIterator<Item = usize>,
    {
        let Self { items_of, options_of, counts, .. } = self;
        refill(counts, items, 0);
        // For now, the last option that had each item, counted from 1.
        refill(&mut options_of.starts, items + 1, 0);
        refill(&mut items_of.starts, 1, 0);
        items_of.members.clear();
        for option in options {
            for item in option {
                counts[item] += 1;
                let last = std::mem::replace(&mut options_of.starts[item], items_of.starts.len());
                assert!(last != items_of.starts.len(), "an option has the item {item} twice");
                items_of.members.push(item as u32);
            }
            items_of.starts.push(items_of.members.len());
        }
        let options = items_of.starts.len() - 1;
        assert!(items.max(options) < COVERED as usize, "too many items or options");

        // Each start begins at the end of its list, which is then filled backwards.
        options_of.starts[items] = items_of.members.len();
        refill(&mut options_of.members, items_of.members.len(), 0);
        refill(&mut self.forced, items.div_ceil(64), 0);
        let mut end = 0;
        for (item, &count) in counts.iter().enumerate() {
            end += count as usize;
            options_of.starts[item] = end;
            self.forced[item / 64] |= u64::from(count <= 1) << (item % 64);
        }
        for option in (0..options).rev() {
            for &item in items_of.get(option) {
                options_of.starts[item as usize] -= 1;
                options_of.members[options_of.starts[item as usize]] = option as u32;
            }
        }
        self.at_dead_end = counts.contains(&0);
        refill(&mut self.is_live, options, true);
        self.removed.clear();
        self.chosen.clear();
        self.branchings.clear();
        self.weights = None;
    }

    /// Lets a search that proves hard learn from its dead ends, until the next
    /// [`reset`](Self::reset). It then prefers the items that caused most, and starts afresh now
    /// and then until it has a first cover. The covers are the same, but may come in another order.
    pub fn learn_from_dead_ends(&mut self) {
        self.weights = Some(Weights::default());
    }

    /// The options of the next cover; `None` is a proof that there are no more. A step is one
    /// branching, and a forced choice is none.
    ///
    /// # Errors
    /// If the budget runs out. Another call goes on where this one stopped.
    pub fn next_cover(&mut self, meter: &mut Meter) -> Result<Option<&[usize]>, GaveUp> {
        loop {
            if self.at_dead_end {
                let Some(&first) = self.branchings.first() else { return Ok(None) };
                if self.weights.as_mut().is_some_and(|weights| weights.hear_dead_end(&self.counts))
                {
                    self.undo(first);
                    self.branchings.clear();
                } else if let Some(lengths) = self.branchings.pop() {
                    let refuted = self.chosen[lengths[1]];
                    self.undo(lengths);
                    self.remove(refuted as u32);
                }
            } else if let Some(word) = self.forced.iter().position(|&bits| bits != 0) {
                self.choose_for(64 * word + self.forced[word].trailing_zeros() as usize);
            } else if let Some(item) = self.item_to_branch_on() {
                meter.tick()?;
                self.branchings.push([self.removed.len(), self.chosen.len()]);
                self.choose_for(item);
            } else {
                self.at_dead_end = true;
                if let Some(weights) = &mut self.weights {
                    weights.stop_restarting();
                }
                return Ok(Some(&self.chosen));
            }
        }
    }

    /// The options chosen so far, forced or not, in all problems: a measure of work that is the
    /// same on every machine.
    pub fn choices(&self) -> u64 {
        self.choices
    }

    /// `None` if every item is covered.
    fn item_to_branch_on(&self) -> Option<usize> {
        let fewest = self.counts.iter().copied().min().filter(|&count| count < COVERED)?;
        let learnt =
            self.weights.as_ref().and_then(|weights| weights.best_item(&self.counts, COVERED));
        learnt.or_else(|| self.counts.iter().position(|&count| count == fewest))
    }

    /// Chooses the first live option of an item.
    fn choose_for(&mut self, item: usize) {
        let is_live = |&&option: &&u32| self.is_live[option as usize];
        let option = *self.options_of.get(item).iter().find(is_live).expect("it is no dead end");
        self.chosen.push(option as usize);
        self.choices += 1;
        let places =
            self.items_of.starts[option as usize]..self.items_of.starts[option as usize + 1];
        for &item in &self.items_of.members[places.clone()] {
            self.counts[item as usize] += COVERED;
            self.forced[item as usize / 64] &= !(1 << (item % 64));
        }
        for place in places {
            let item = self.items_of.members[place] as usize;
            for place in self.options_of.starts[item]..self.options_of.starts[item + 1] {
                let rival = self.options_of.members[place];
                if self.is_live[rival as usize] {
                    self.remove(rival);
                }
            }
        }
    }

    #[inline(always)]
    fn remove(&mut self, option: u32) {
        self.is_live[option as usize] = false;
        self.removed.push(option);
        for &item in self.items_of.get(option as usize) {
            let count = &mut self.counts[item as usize];
            *count -= 1;
            self.at_dead_end |= *count == 0;
            self.forced[item as usize / 64] |= u64::from(*count <= 1) << (item % 64);
        }
    }

    /// Goes back to a branching, where no item was forced.
    fn undo(&mut self, [removed, chosen]: [usize; 2]) {
        for option in self.chosen.drain(chosen..) {
            for &item in self.items_of.get(option) {
                self.counts[item as usize] -= COVERED;
            }
        }
        for option in self.removed.drain(removed..) {
            self.is_live[option as usize] = true;
            for &item in self.items_of.get(option as usize) {
                self.counts[item as usize] += 1;
            }
        }
        self.forced.fill(0);
        self.at_dead_end = false;
    }
}

fn refill<T: Clone>(list: &mut Vec<T>, len: usize, value: T) {
    list.clear();
    list.resize(len, value);
}
