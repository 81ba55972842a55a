//! The census runs in this program, and every other task in the package `xtask`.
#![cfg(unix)]

use std::process::Command;

/// What the program prints if `echo` stands in for Cargo.
fn printed(arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask-front"));
    let output = command.env("CARGO", "echo").args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn only_the_census_is_run_here() {
    let census = printed("census --order 4 --threads 1");
    assert!(census.contains("576") && !census.contains("--package"), "{census}");
    assert_eq!(printed("bench census"), "run --release --package xtask -- bench census\n");
}
