//! The project's stored results.

use anyhow::Result;
use ls_critical::{Budget, Known, PartialSquare};
use ls_stored::Row;
use ls_symmetry::Label;
use serde_json::{Value, json};

/// Orders 3 to 6, which `ls-stored` leaves to be counted. The two files have the same rows.
const CENSUS: &str = include_str!("../../../results/census.csv");
const EXAMPLES: &str = include_str!("../../../results/examples.csv");

/// The orders whose elementary abelian square has a record for its smallest set.
const ELEMENTARY_ORDERS: [usize; 2] = [9, 16];

/// Each main class of an order, with the count and an example for each size.
pub fn classes(order: usize) -> Value {
    let tables = ls_stored::tables(order);
    let stored = |it: &Row| row(it.size as u64, it.critical_sets, &it.example.to_string());
    let class = |(index, label): (usize, &Label)| {
        let rows = match tables.get(index) {
            Some(table) => table.rows().iter().map(stored).collect(),
            None => small_rows(&label.in_csv()),
        };
        json!({"label": label, "rows": rows})
    };
    Label::of_order(order).iter().enumerate().map(class).collect()
}

fn row(size: u64, count: u64, cells: &str) -> Value {
    json!({"size": size, "count": count, "cells": cells})
}

fn small_rows(label: &str) -> Vec<Value> {
    let read = |(counts, example): (&str, &str)| {
        let mut numbers = counts.strip_prefix(label)?.strip_prefix(',')?.split(',').map(str::parse);
        let cells = example.rsplit(',').next()?.replace('/', "");
        Some(row(numbers.next()?.ok()?, numbers.next()?.ok()?, &cells))
    };
    CENSUS.lines().zip(EXAMPLES.lines()).filter_map(read).collect()
}

pub fn records() -> Result<Value> {
    let record =
        |set: &PartialSquare, is_proved| json!({"cells": set.to_string(), "isProved": is_proved});
    // Proving them all would take seconds, and the grid proves the one that is opened.
    let sets = ls_stored::record_orders().into_iter().filter_map(ls_stored::unchecked_record);
    let largest =
        sets.map(|set| record(&set, Known::of_order(set.order()).rules_out(set.size() + 1)));
    let mut smallest = Vec::new();
    for order in ELEMENTARY_ORDERS {
        let known = Known::of_square(&ls_construct::elementary(order)?, &Budget::unlimited());
        let best = known.smallest();
        smallest.extend(best.map(|best| record(best.set().entries(), best.is_proved())));
    }
    Ok(json!({"largest": Vec::from_iter(largest), "smallest": smallest}))
}
