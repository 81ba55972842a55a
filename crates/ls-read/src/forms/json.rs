//! JSON objects: the program's own, and those of others with one grid in them.

use std::collections::VecDeque;

use serde::de::IgnoredAny;

use super::items::{inside, is_object, items};
use super::lists::depth;
use super::matrix::row_of;
use super::{Text, table};
use crate::block::{Base, Block, Declared, Found, Row};
use crate::fields::number;
use crate::token::{MOST_CELLS, Token};
use crate::{ReadError, Unanswered};

/// The most rows of a grid, and the most grids in one object, that are looked at.
const MOST_ROWS: usize = 1024;

/// The members of an object, as text.
fn members(object: &str) -> impl Iterator<Item = (&str, &str)> {
    items(inside(object).unwrap_or("")).filter_map(|member| {
        let (key, rest) = member.strip_prefix('"')?.split_once('"')?;
        Some((key, rest.trim_start().strip_prefix(':')?.trim()))
    })
}

/// Finds the grids of an object. Nothing else in it is built, so its size costs no memory.
pub(crate) fn read(object: &str, line: usize, text: &mut Text, found: &mut VecDeque<Found>) {
    let fault = |message: &str| Err(ReadError::syntax(line, message));
    if let Err(error) = serde_json::from_str::<IgnoredAny>(object) {
        let line = line + error.line().saturating_sub(1);
        let cause = error.to_string();
        let cause = cause.split(" at line").next().unwrap_or("");
        return found.push_back(Err(ReadError::syntax(line, format!("not valid JSON: {cause}"))));
    }
    let mut rows = None;
    let mut parts = None;
    let mut mate = None;
    let mut status = None;
    let mut triples = None;
    let mut declared = None;
    let mut others = Vec::new();
    for (key, value) in members(object) {
        match key {
            "rows" if value.starts_with('[') => rows = Some(value),
            "parts" if value.starts_with('[') => parts = Some(value),
            "triples" | "entries" if depth(value) == 2 => triples = Some(value),
            "n" | "order" => declared = number(value).map(|order| Declared { line, order }),
            "mate" => mate = Some(value),
            "status" => status = Some(value),
            "cells" | "redundant" | "differing" | "t" | "t_prime" => {}
            _ if others.len() < 2 && value.starts_with('[') && depth(value) == 2 => {
                others.push((key, value));
            }
            _ => {}
        }
    }
    if let Some(parts) = parts {
        let parts = items(inside(parts).unwrap_or(""));
        if parts.clone().nth(MOST_ROWS).is_some() || object.len() > 16 << 20 {
            let message = "this object's `parts` are above the limits of 1024 grids and 16 MiB";
            return found.push_back(Err(ReadError::limit(line, message)));
        }
        for part in parts {
            let rows = members(part).find(|(key, _)| is_object(part) && *key == "rows");
            found.push_back(grid(rows.map_or(part, |(_, rows)| rows), line, text, true));
        }
        return;
    }
    if let (None, Some(triples)) = (rows, triples) {
        let row = |item| Row { line, cells: row_of(inside(item).unwrap_or(""), &text.lexer, 4) };
        let rows: Vec<_> = items(inside(triples).unwrap_or("")).take(MOST_CELLS).map(row).collect();
        if !rows.is_empty() {
            return found.push_back(table::block(None, rows, declared, &text.options));
        }
    }
    found.push_back(match (rows, &others[..]) {
        (Some(rows), _) => grid(rows, line, text, true).and_then(|block| with_mate(block, mate)),
        (None, _) if matches!(status, Some("\"impossible\"" | "\"gave_up\"")) => {
            text.lines.unanswered.get_or_insert(Unanswered { count: 0, first_line: line }).count +=
                1;
            return;
        }
        (None, [(_, only)]) => grid(only, line, text, false),
        (None, []) => fault("this JSON object has no `rows`"),
        (None, _) => fault("this JSON object has several grids: name the one to read `rows`"),
    });
}

/// The program's `own` grids count from 0.
fn grid(list: &str, line: usize, text: &Text, is_own: bool) -> Found {
    let mut block = Block::new(line, Vec::new());
    for row in items(inside(list).unwrap_or("")).take(MOST_ROWS) {
        let Some(row) = inside(row).filter(|_| row.starts_with('[')) else {
            return Err(ReadError::syntax(line, "`rows` must be a list of lists"));
        };
        block.rows.push(Row { line, cells: row_of(row, &text.lexer, MOST_ROWS) });
    }
    if is_own && block.cells().all(|cell| cell.is_blank() || matches!(cell, Token::Number(_))) {
        block.base = Base::Fixed(0);
    }
    Ok(block)
}

fn with_mate(block: Block, mate: Option<&str>) -> Found {
    let Some(mate) = mate else { return Ok(block) };
    if mate.bytes().filter(|&byte| byte == b',').count() >= MOST_CELLS {
        return Err(ReadError::too_large(block.line, "`mate`"));
    }
    match serde_json::from_str(mate) {
        Ok(mate) => Ok(Block { mate: Some(mate), ..block }),
        Err(error) => Err(ReadError::syntax(block.line, format!("`mate` is not a grid: {error}"))),
    }
}
