//! The examples in `--help`, the README and the docs, run as they are printed.

use crate::common::*;

#[test]
fn every_command_has_an_example_that_runs() {
    let shell = Shell::new();
    shell.expect("mkdir parts; latin census --class 3.1 --shard 0/1 --out parts/0.part", 0);
    let mut pending = vec!["latin".to_owned()];
    let mut examples = 0;
    while let Some(command) = pending.pop() {
        let help = shell.expect(&format!("{command} --help"), 0).out;
        let listed = help
            .split_once("Commands:\n")
            .map_or("", |(_, rest)| rest.split("\n\n").next().unwrap());
        let names = listed
            .lines()
            .filter_map(|line| line.split_whitespace().next())
            .filter(|&name| name != "help");
        pending.extend(names.rev().map(|name| format!("{command} {name}")));
        let example = help
            .split_once("Example:\n")
            .unwrap_or_else(|| panic!("{command} has no example"))
            .1
            .trim();
        let run = shell.run(example);
        assert!(
            example.contains(&command) && run.status <= 1 && !run.err.contains("error"),
            "{example}: {run:?}"
        );
        examples += 1;
    }
    assert!(examples > 40);
}

/// In a `console` block, a line that starts with `$` is run, and the lines after it are its output.
#[test]
fn the_documented_commands_print_what_they_show() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|it| it == "md"));
    let mut commands = 0;
    for page in pages.chain(["README.md", "crates/ls-cli/README.md"].map(|page| root.join(page))) {
        let shell = Shell::new();
        let markdown = std::fs::read_to_string(&page).unwrap();
        for rest in markdown.split("```console").skip(1) {
            commands += replay(&shell, rest.split("```").next().unwrap());
        }
    }
    assert!(commands > 5);
}

/// Users cite a seed in place of a square, so what a seed gives must not change by accident.
#[test]
fn seeded_commands_print_the_pinned_bytes() {
    let transcript = format!("\n{}", include_str!("../seeded.txt"));
    assert!(replay(&Shell::new(), &transcript) > 20);
}

/// Runs the commands of a transcript, compares what they print, and counts them.
fn replay(shell: &Shell, transcript: &str) -> usize {
    let steps: Vec<_> = transcript.split("\n$ ").skip(1).collect();
    for step in &steps {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = shell.run(&format!("({command}) 2>&1")).out;
        assert_eq!(printed.trim_end(), shown.trim_end(), "{command}");
    }
    steps.len()
}

#[test]
fn the_bare_program_prints_its_help_and_succeeds() {
    assert_eq!(text("latin", 0), text("latin -h", 0));
}
