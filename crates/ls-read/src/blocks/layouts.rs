//! The ways in which groups of words can be blocks.

use super::words::{Break, Group};
use crate::token::{Token, count_up};

#[derive(Clone)]
pub(super) struct Block {
    pub line: usize,
    pub after: Break,
    pub points: [Token; 3],
}

#[derive(Clone, Copy)]
pub(super) enum Layout {
    /// Each word is a block: `124 136`.
    Compact,
    /// Each three words are one: `1 2 4`.
    Spaced,
    /// The same, after a number that counts the blocks.
    Numbered,
    /// Three rows have a block in each column.
    Columns,
}

fn characters(word: &str) -> Vec<Token> {
    word.chars().map(|c| Token::symbol(c.encode_utf8(&mut [0; 4]))).collect()
}

fn words(group: &Group) -> Vec<Token> {
    group.words.iter().map(|word| Token::symbol(word)).collect()
}

/// The blocks of a group, whose points are these.
fn in_threes(group: &Group, points: &[Token]) -> Option<Vec<Block>> {
    let (triples, []) = points.as_chunks::<3>() else { return None };
    let breaks = [group.after].into_iter().chain(std::iter::repeat(Break::None));
    let block = |(points, after): (&[Token; 3], _)| Block {
        line: group.line,
        after,
        points: points.clone(),
    };
    Some(triples.iter().zip(breaks).map(block).collect())
}

impl Layout {
    /// In the order in which they are preferred.
    pub const ALL: [Self; 4] = [Self::Compact, Self::Spaced, Self::Numbered, Self::Columns];

    /// `None` unless every group fits.
    pub fn blocks(self, groups: &[Group]) -> Option<Vec<Block>> {
        let mut blocks = Vec::new();
        match self {
            Self::Compact => {
                for group in groups {
                    group.words.iter().all(|word| word.chars().count() == 3).then_some(())?;
                    blocks.extend(in_threes(group, &characters(&group.words.concat()))?);
                }
            }
            Self::Spaced => {
                for group in groups {
                    blocks.extend(in_threes(group, &words(group))?);
                }
            }
            Self::Numbered => {
                let rows = Vec::from_iter(groups.iter().map(words));
                let are_numbered = count_up(rows.iter().map(|row| &row[0]));
                for (group, row) in groups.iter().zip(&rows) {
                    (are_numbered && row.len() == 4).then_some(())?;
                    blocks.extend(in_threes(group, &row[1..])?);
                }
            }
            Self::Columns => {
                let (bands, []) = groups.as_chunks::<3>() else { return None };
                for band in bands {
                    let rows = band.each_ref().map(|group| match &group.words[..] {
                        [word] => characters(word),
                        _ => words(group),
                    });
                    rows.iter().all(|row| row.len() == rows[0].len()).then_some(())?;
                    let columns = (0..rows[0].len())
                        .flat_map(|col| rows.iter().map(move |row| row[col].clone()));
                    blocks.extend(in_threes(&band[0], &Vec::from_iter(columns))?);
                }
            }
        }
        Some(blocks)
    }
}
