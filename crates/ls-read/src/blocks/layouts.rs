//! The ways in which groups of words can be blocks.

use super::words::{Break, Group, with_and_without_title};
use crate::error::{ReadError, excerpt};
use crate::table::commonest;
use crate::token::{Token, count_up};

#[derive(Clone)]
pub(super) struct Block {
    pub line: usize,
    pub after: Break,
    pub points: Vec<Token>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// Each word is a block: `124 136`.
    Compact,
    /// So many words are one: `1 2 4`.
    Spaced,
    /// The same, after a number that counts the blocks.
    Numbered,
    /// So many rows have a block in each column.
    Columns,
}

fn characters(word: &str) -> Vec<Token> {
    word.chars().map(|c| Token::symbol(c.encode_utf8(&mut [0; 4]))).collect()
}

impl Layout {
    /// The blocks of this size; `None` unless every group fits.
    fn blocks(self, size: usize, groups: &[Group]) -> Option<Vec<Block>> {
        let rows = Vec::from_iter(groups.iter().map(|group| match (self, &group.words[..]) {
            (Self::Compact, words) | (Self::Columns, words @ [_]) => characters(&words.concat()),
            (_, words) => words.iter().map(|word| Token::symbol(word)).collect(),
        }));
        let mut words = groups.iter().flat_map(|group| &group.words);
        let lists = match self {
            Self::Compact if !words.all(|word| word.chars().count() == size) => return None,
            Self::Compact | Self::Spaced => rows,
            Self::Numbered => {
                count_up(rows.iter().map(|row| &row[0])).then_some(())?;
                let points = |row: Vec<_>| (row.len() == size + 1).then(|| row[1..].to_vec());
                rows.into_iter().map(points).collect::<Option<_>>()?
            }
            Self::Columns => {
                rows.chunks(size).map(|it| columns(size, it)).collect::<Option<_>>()?
            }
        };
        let mut blocks = Vec::new();
        let step = if self == Self::Columns { size } else { 1 };
        for (&Group { line, after, .. }, points) in groups.iter().step_by(step).zip(lists) {
            points.len().is_multiple_of(size).then_some(())?;
            let breaks = [after].into_iter().chain(std::iter::repeat(Break::None));
            let block =
                |(points, after): (&[Token], _)| Block { line, after, points: points.into() };
            blocks.extend(points.chunks(size).zip(breaks).map(block));
        }
        Some(blocks)
    }
}

/// The points of so many rows, column by column.
fn columns(size: usize, rows: &[Vec<Token>]) -> Option<Vec<Token>> {
    let column = |col: usize| rows.iter().map(move |row| row[col].clone());
    (rows.len() == size && rows.iter().all(|row| row.len() == rows[0].len()))
        .then(|| (0..rows[0].len()).flat_map(column).collect())
}

/// One way to read a text as blocks.
pub(super) struct Candidate<'a> {
    pub title: &'a [Group],
    pub body: &'a [Group],
    pub layout: Layout,
    pub blocks: Vec<Block>,
}

/// The readings with and without a title, in those of the layouts and block sizes that fit.
pub(super) fn candidates<'a>(
    groups: &'a [Group],
    shapes: impl Fn(&[Group]) -> Vec<(Layout, usize)>,
) -> impl Iterator<Item = Candidate<'a>> {
    with_and_without_title(groups).flat_map(move |body| {
        let title = &groups[..groups.len() - body.len()];
        shapes(body).into_iter().filter_map(move |(layout, size)| {
            Some(Candidate { title, body, layout, blocks: layout.blocks(size, body)? })
        })
    })
}

/// Names the first words that are no block of this size, or else of the commonest.
pub(super) fn misfit(groups: &[Group], size: Option<usize>) -> ReadError {
    let body = with_and_without_title(groups).last().unwrap_or(groups);
    let words = || body.iter().flat_map(|group| group.words.iter().map(|word| (group.line, word)));
    let length = commonest(words().map(|(_, word)| word.chars().count()));
    let is_compact = size
        .map_or(length > 1 && words().count() == body.len() || body.len() == 1, |it| it == length);
    let blocks = match is_compact {
        true => Vec::from_iter(words().map(|(line, it)| (line, it.clone(), it.chars().count()))),
        false => body.iter().map(|it| (it.line, it.words.join(" "), it.words.len())).collect(),
    };
    let size = size.unwrap_or(commonest(blocks.iter().map(|block| block.2)).max(2));
    let (line, text, _) = blocks.iter().find(|block| block.2 % size > 0).unwrap_or(&blocks[0]);
    ReadError::syntax(*line, format!("{} is not a block of {size} points", excerpt(text)))
}
