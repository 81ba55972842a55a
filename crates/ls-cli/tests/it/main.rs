//! The tests of the program, as one program. They run it through a Unix shell.
#![cfg(unix)]

mod commands;
mod common;
mod defaults;
mod designs;
mod drivers;
mod explaining;
mod limits;
mod manual;
mod mates;
mod papers;
mod questions;
mod reading;
mod regions;
mod searches;
mod shards;
mod stored;
mod streams;
mod structures;
mod symmetries;
