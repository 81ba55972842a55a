//! The searches for single sets: whole orders, limits and signals.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::common::*;
use serde_json::Value;

#[test]
fn an_order_is_searched_without_a_square() {
    let found = &json("latin critical find --order 10 --size 62 --steps 1000000", 0)[0];
    assert!(found["size"] == 62 && found["proved"] == false);
    let checked = text(&format!("echo '{found}' | latin check"), 0);
    assert!(checked.starts_with("critical: order 10, size 62"), "{checked}");
    let five = &json("latin critical largest --order 5", 0)[0];
    assert!(five["size"] == 11 && five["proved"] == true);
    assert_eq!(json("latin critical smallest --order 31 --steps 0", 0)[0]["size"], 240);
    assert_eq!(json("latin critical find --order 9 --size 58", 1)[0]["status"], "impossible");
    assert_eq!(
        json("latin critical find --order 9 --size 57 --steps 9", 3)[0]["status"],
        "gave_up"
    );
    for order in [0, 257] {
        assert!(refusal(&format!("latin critical largest --order {order}")).contains("--order"));
    }
    assert!(refusal("latin critical largest --order 9 file").contains("--order"));
}

#[test]
fn class_7_58_has_a_set_of_size_13() {
    let script = "latin construct class 7.58 | latin critical find --size 13 --steps 0 --no-stored";
    let found = json(script, 0);
    assert_eq!(found[0]["size"], 13);
}

#[test]
fn a_timeout_leaves_the_best_set_unproved() {
    for (limit, proved) in [("--timeout 0", false), ("--steps 0", true)] {
        let best = json(&format!("latin construct class 6.7 | latin critical largest {limit}"), 0);
        assert_eq!(best[0]["proved"], proved);
    }
}

#[test]
fn a_given_set_that_is_slow_to_check_still_names_its_square() {
    let script =
        "latin construct triangle-critical 100 | latin critical smallest --vary-square --steps 1";
    assert_eq!(json(script, 0)[0]["size"], 2500);
}

#[test]
fn the_interchanges_of_the_gap_set_heed_the_timeout() {
    assert_eq!(text("latin construct gap-interchanges 256 --timeout 0", 3), "");
}

#[test]
fn a_signal_prints_the_best_set_and_then_ends_the_program() {
    let squares = text("for n in 3 12 4; do latin construct cyclic $n --to line; done", 0);
    for (signal, number) in [("-INT", 2), ("-TERM", 15)] {
        let mut search = Command::new(LATIN)
            .args(["critical", "largest", "--json", "--timeout", "600"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        search.stdin.take().unwrap().write_all(squares.as_bytes()).unwrap();
        let lines = BufReader::new(search.stdout.take().unwrap()).lines();
        let mut answers = lines.map(|line| line.unwrap().parse::<Value>().unwrap());
        assert_eq!(answers.next().unwrap()["proved"], true);
        // The first answer shows that the program is running, and the second search follows at
        // once.
        std::thread::sleep(std::time::Duration::from_secs(1));
        text(&format!("kill {signal} {}", search.id()), 0);
        let best = answers.next().unwrap();
        assert!(best["proved"] == false && best["size"].as_u64() >= Some(66), "{best}");
        assert_eq!(answers.next(), None);
        assert_eq!(search.wait().unwrap().signal(), Some(number));
    }
}

#[test]
fn a_smallest_set_comes_with_a_bound_and_its_grounds() {
    let bounds = |script: &str| {
        let best = &json(script, 0)[0];
        ["size", "lower_bound", "proved", "rests_on_preprint"]
            .map(|field| best[field].to_string())
            .join(" ")
    };
    assert_eq!(
        bounds("latin construct dihedral 8 | latin critical smallest --timeout 600 --no-stored"),
        "22 22 true false"
    );
    assert_eq!(bounds("latin construct cyclic 12 | latin critical smallest"), "36 36 true true");
    assert!(
        bounds("latin construct dicyclic 8 | latin critical smallest --timeout 0 --no-stored")
            .ends_with(" 16 false true")
    );
    for (size, cites) in [(15, true), (20, false)] {
        let find = format!("find --size {size} --timeout 600 --no-stored");
        let script = format!("latin construct dihedral 8 | latin critical {find}");
        let run = Shell::new().expect(&script, 1);
        assert!(
            run.out.starts_with("impossible") && run.err.contains("preprint") == cites,
            "{run:?}"
        );
    }
}

#[test]
fn a_greedy_pass_that_is_stopped_gives_a_set_that_completes_uniquely() {
    let shell = Shell::new();
    let greedy = "latin random 40 --seed 1 | latin critical greedy --rule highest --timeout 0.3";
    let run = shell.expect(&format!("{greedy} --json"), 3);
    let answer: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(answer["status"], "gave_up");
    assert!(run.err.contains("complete uniquely, but may not be critical"), "{run:?}");
    std::fs::write(shell.path("left.json"), &run.out).unwrap();
    let square = shell.expect("latin random 40 --seed 1 --to line", 0).out;
    assert_eq!(shell.expect("latin complete left.json --to line", 0).out, square);
}

#[test]
fn a_search_for_a_size_that_is_stopped_says_what_it_has_proved() {
    let grid = "639241785284765193517983624123857946796432851458619237342178569861594372975326418";
    let find = format!("echo {grid} | latin critical find --size 16 --boxes 3x3 --steps 20000");
    let run = Shell::new().expect(&find, 3);
    let (_, rest) = run.err.split_once("no critical set has fewer than ").expect(&run.err);
    let bound: usize = rest.split(' ').next().unwrap().parse().unwrap();
    assert!((8..=16).contains(&bound), "{run:?}");
}
