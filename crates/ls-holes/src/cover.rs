//! Exact cover by options of up to three items, on the item with the fewest options first.

use super::orbits::Items;

/// Added to the count of an item that is covered, so that it is never the least.
const COVERED: u8 = 128;

/// The end of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Found,
    Impossible,
    GaveUp,
}

/// A problem, whose storage serves for the next one too. No item may have 128 options.
#[derive(Default)]
pub(super) struct Cover {
    options: Vec<Items>,
    /// The options of item i are `lists[starts[i]..starts[i + 1]]`, in the order given.
    lists: Vec<u32>,
    starts: Vec<u32>,
    /// The live options of each item, for each level of the search.
    counts: Vec<u8>,
    items: usize,
    is_live: Vec<bool>,
    killed: Vec<u32>,
    /// The options of the cover, after [`Outcome::Found`].
    pub chosen: Vec<u32>,
    /// A cover must use an option with at least this number.
    novel: Option<u32>,
    patience: u64,
    /// The options that have been chosen in all searches so far, as a measure of work.
    pub choices: u64,
}

impl Cover {
    pub fn load(&mut self, items: usize, options: impl Iterator<Item = Items>) {
        self.items = items;
        self.options.clear();
        self.options.extend(options);
        self.counts.clear();
        self.counts.resize(items, 0);
        for item in self.options.iter().flat_map(Items::iter) {
            self.counts[item] += 1;
        }
        self.starts.clear();
        let mut end = 0;
        for &count in &self.counts {
            end += u32::from(count);
            self.starts.push(end);
        }
        self.starts.push(end);
        self.lists.resize(end as usize, 0);
        for (number, option) in self.options.iter().enumerate().rev() {
            for item in option.iter() {
                self.starts[item] -= 1;
                self.lists[self.starts[item] as usize] = number as u32;
            }
        }
        self.is_live.clear();
        self.is_live.resize(self.options.len(), true);
        self.killed.clear();
        self.chosen.clear();
    }

    /// Looks for a cover in at most `patience` branchings. If `novel` is given, it must have an
    /// option with that number or a higher one.
    pub fn solve(&mut self, novel: Option<u32>, patience: u64) -> Outcome {
        self.novel = novel;
        self.patience = patience;
        self.search(0)
    }

    /// The counts of this level start at `base`.
    fn search(&mut self, base: usize) -> Outcome {
        loop {
            let counts = &self.counts[base..base + self.items];
            let least = counts.iter().copied().min().unwrap_or(COVERED);
            if least >= COVERED {
                let is_novel = self
                    .novel
                    .is_none_or(|novel| self.chosen.iter().any(|&option| option >= novel));
                return if is_novel { Outcome::Found } else { Outcome::Impossible };
            }
            if least == 0 {
                return Outcome::Impossible;
            }
            let item = memchr::memchr(least, counts).expect("the least count occurs");
            let list = &self.lists[self.starts[item] as usize..self.starts[item + 1] as usize];
            let option = *list.iter().find(|&&option| self.is_live[option as usize]).expect("live");
            if least == 1 {
                self.choose(option, base);
                continue;
            }
            if self.patience == 0 {
                return Outcome::GaveUp;
            }
            self.patience -= 1;
            let killed = self.killed.len();
            let chosen = self.chosen.len();
            self.counts.extend_from_within(base..);
            self.choose(option, base + self.items);
            let outcome = self.search(base + self.items);
            if outcome != Outcome::Impossible {
                return outcome;
            }
            self.counts.truncate(base + self.items);
            self.chosen.truncate(chosen);
            for option in self.killed.drain(killed..) {
                self.is_live[option as usize] = true;
            }
            self.kill(option, base);
        }
    }

    fn choose(&mut self, option: u32, base: usize) {
        self.chosen.push(option);
        self.choices += 1;
        let items = self.options[option as usize];
        for item in items.iter() {
            for place in self.starts[item]..self.starts[item + 1] {
                let rival = self.lists[place as usize];
                if self.is_live[rival as usize] {
                    self.kill(rival, base);
                }
            }
            self.counts[base + item] += COVERED;
        }
    }

    #[inline]
    fn kill(&mut self, option: u32, base: usize) {
        self.is_live[option as usize] = false;
        self.killed.push(option);
        for item in self.options[option as usize].iter() {
            self.counts[base + item] -= 1;
        }
    }
}
