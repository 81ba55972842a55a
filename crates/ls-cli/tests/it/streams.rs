//! Streams on several threads.

use crate::common::{Shell, text};

/// Solved, ambiguous, impossible and unreadable squares, and some that bring a note.
const MIXED: &str = "{
    latin random 6 --holes 20 --count 700 --seed 1; echo '1./.2'; echo '11/..'
    latin random 12 --holes 70 --count 3 --seed 1; echo impossible
    latin random 5 --holes 12 --count 300 --seed 2; latin puzzle 9 --boxes 3x3 --seed 1
} > mixed; {
    latin puzzle 9 --boxes 3x3 --count 40 --seed 1
    latin random 9 --boxes 3x3 --holes 48 --count 300 --seed 1
    latin random 9 --holes 72 --count 60 --seed 1
} > sudoku";

#[test]
fn a_stream_gives_the_same_bytes_and_status_on_any_threads() {
    let shell = Shell::new();
    shell.expect(MIXED, 0);
    for command in [
        "complete mixed missing mixed",
        "complete mixed --all --limit 3 --to gap",
        "complete mixed --to dzn",
        "complete mixed --to dimacs",
        "complete mixed --count --limit 50 --json",
        "complete mixed --boxes 1x2 --diagonals",
        "check mixed",
        "canon mixed",
        "info mixed --json",
        "transversals mixed --limit 2",
        "critical greedy mixed",
        "complete sudoku --boxes 3x3 --to line",
        "complete sudoku --boxes 3x3 --count --limit 2 --steps 1",
        "check sudoku --boxes 3x3",
    ] {
        let [one, many] = [1, 5].map(|threads| {
            let run = shell.run(&format!("latin {command} --threads {threads} 2>&1"));
            (run.status, run.out)
        });
        assert!(one.1.lines().count() > 2, "{command}: {one:?}");
        // Where a message falls among the results depends on when those were last flushed.
        let apart = |text: &str| -> (Vec<_>, Vec<_>) {
            text.lines().map(String::from).partition(|line| line.starts_with("latin: "))
        };
        assert!(one.0 == many.0 && apart(&one.1) == apart(&many.1), "{command}");
    }
}

#[test]
fn sudoku_that_are_solved_together_have_the_answers_that_they_have_alone() {
    let shell = Shell::new();
    shell.expect(MIXED, 0);
    for command in ["complete --to line", "complete --count --limit 3"] {
        // A limit on branchings has each puzzle solved by itself.
        let [together, alone] = ["", "--steps 1000000"]
            .map(|steps| shell.run(&format!("latin {command} {steps} --boxes 3x3 sudoku")).out);
        assert!(together == alone && together.lines().count() > 340, "{command}");
    }
}

/// More squares are sent only when those before have been answered, and the input never ends.
#[test]
fn an_answer_does_not_wait_for_more_input() {
    for threads in [1, 3] {
        let script = format!(
            "coproc latin complete --count --threads {threads}
             for _ in 1 2; do
                 printf '%s\\n' 1../.../... 12./.../... >&${{COPROC[1]}}
                 for _ in 1 2; do read -t 60 count <&${{COPROC[0]}}; echo $count; done
             done"
        );
        assert_eq!(text(&script, 0), "4\n2\n4\n2\n");
    }
}

/// The squares after the first have more completions than any memory holds.
#[test]
fn a_closed_pipe_ends_the_threads_that_wait_for_their_turn() {
    let script = "latin random 9 --holes 80 --count 9 | latin complete --all --threads 4 |
                  head -n 50000 | wc -l; exit ${PIPESTATUS[1]}";
    assert_eq!(text(script, 0).trim(), "50000");
}
