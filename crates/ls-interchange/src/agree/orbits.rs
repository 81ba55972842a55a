//! Trades, orbit by orbit.

use ls_core::Word;
use ls_hitting::Symmetries;

/// Trades, each followed by its other images under the group.
#[derive(Default)]
pub(super) struct Orbits {
    pub all: Vec<Word>,
    /// Where each orbit ends in `all`.
    pub ends: Vec<u32>,
}

impl Orbits {
    pub fn add(&mut self, trade: Word, group: &Symmetries) {
        let start = self.all.len();
        self.all.push(trade);
        for image in group.images_of(trade.0).skip(1).map(Word) {
            if image != trade {
                self.all.push(image);
            }
        }
        // A symmetry that fixes the trade makes every image appear more than once.
        if self.all.len() - start < group.len() {
            let mut images = self.all.split_off(start + 1);
            images.sort_unstable();
            images.dedup();
            self.all.extend(images);
        }
        self.ends.push(self.all.len() as u32);
    }
}
