//! The drivers in `scripts/`, against stand-ins for GNU parallel and Slurm.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::common::*;

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts");

/// Runs each job as another machine would, with no `latin` on its PATH, and fails if any does.
const PARALLEL: &str = r#"
command=${*: -1}
for place in 1 2 3 4; do command=${command//\{$place\}/\"\$$place\"}; done
status=0
while IFS= read -rd '' a && IFS= read -rd '' b && IFS= read -rd '' c && IFS= read -rd '' d; do
  PATH=/nowhere "$BASH" -c "$command" job "$a" "$b" "$c" "$d" || status=1
done
exit $status"#;

/// Notes its options, and runs a copy of the script at once, as each task of the array.
const SBATCH: &str = r#"
options=() last=0
until [[ $1 == *.sh ]]; do
  options+=("$1")
  [[ $1 =~ ^--array=0-([0-9]+) ]] && last=${BASH_REMATCH[1]}
  shift
done
echo "${options[*]} ${SBATCH_ARRAY_INX:-}" >>submitted
cp "$1" spooled
for ((task = 0; task <= last; task++)); do
  SLURM_ARRAY_TASK_ID=$task bash spooled "${@:2}" >&2
done
echo '42;cluster'"#;

const SCONTROL: &str = r#"
if [[ $1 == show ]]; then printf 'MaxArraySize = 8\nMaxJobCount  = 20\n'
else echo "$*" >controlled; fi"#;

/// Says that it has started, and that it was told to stop.
const WAITER: &str = r#"
trap 'echo stopped >>log; exit 3' TERM
echo "$*" >>log
for _ in {1..3000}; do sleep 0.02; done"#;

fn shell_with(mocks: &[(&str, &str)]) -> Shell {
    let shell = Shell::new();
    fs::create_dir(shell.path("mocks")).unwrap();
    for (name, body) in mocks {
        let path = shell.path(&format!("mocks/{name}"));
        fs::write(&path, format!("#!/usr/bin/env bash{body}\n")).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    shell
}

fn driver(name: &str, arguments: &str) -> String {
    format!("PATH=\"$PWD/mocks:$PATH\" '{SCRIPTS}'/census-{name}.sh {arguments}")
}

/// Starts a command, sends it a signal once it has written to `log`, and gives its status.
fn signalled(command: &str, signal: &str) -> String {
    let started = "for _ in {1..3000}; do [[ -s log ]] && break; sleep 0.02; done";
    format!("{command} & {started}; kill -{signal} $!; wait $!")
}

fn read(shell: &Shell, file: &str) -> String {
    fs::read_to_string(shell.path(file)).unwrap()
}

fn table(label: &str) -> String {
    text(&format!("latin census --class {label} --csv"), 0)
}

#[test]
fn each_driver_writes_the_tables_and_refuses_an_unknown_label_before_any_work() {
    for (name, shards) in [("checked", ""), ("parallel", "3"), ("slurm", "3")] {
        let shell =
            shell_with(&[("parallel", PARALLEL), ("sbatch", SBATCH), ("scontrol", SCONTROL)]);
        for (labels, words) in [("5.1 5.3", "no class 5.3: the last is 5.2"), ("5", "not a label")]
        {
            let refused = shell.expect(&driver(name, &format!("'my parts' {shards} {labels}")), 2);
            assert!(refused.err.contains(words), "{refused:?}");
        }
        assert!(!shell.path("my parts").exists() && !shell.path("submitted").exists());
        shell.expect(&driver(name, &format!("'my parts' {shards} 5.1 4.2")), 0);
        for label in ["5.1", "4.2"] {
            assert_eq!(read(&shell, &format!("my parts/{label}.csv")), table(label));
        }
    }
}

#[test]
fn parallel_merges_the_other_classes_when_a_shard_fails() {
    let shell = shell_with(&[("parallel", PARALLEL)]);
    shell.expect("mkdir -p parts/4.1; echo notes > parts/4.1/0.part", 0);
    shell.expect(&driver("parallel", "parts 2 4.1 4.2"), 1);
    assert_eq!(read(&shell, "parts/4.2.csv"), table("4.2"));
    assert_eq!(shell.expect("ls parts", 0).out, "4.1\n4.2\n4.2.csv\n");
}

#[test]
fn parallel_is_stopped_with_its_driver() {
    let shell = shell_with(&[("parallel", WAITER)]);
    shell.expect(&signalled(&driver("parallel", "parts 2 4.1"), "TERM"), 3);
    assert!(read(&shell, "log").ends_with("stopped\n"));
}

#[test]
fn slurm_gets_one_memory_limit_and_no_array_for_the_merge() {
    for (environment, options, has_default_memory) in [
        ("", "--array=0-1%1 --dependency=after:7", true),
        ("SBATCH_ARRAY_INX=0-1%1", "-a 0-1%1 --mem-per-cpu=1G", false),
        ("SBATCH_MEM_PER_CPU=1G", "-a0-1%1", false),
    ] {
        let shell = shell_with(&[("sbatch", SBATCH), ("scontrol", SCONTROL)]);
        let command = driver("slurm", &format!("parts 2 4.1 -- {options} -p short"));
        shell.expect(&format!("{environment} {command}"), 0);
        let submitted = read(&shell, "submitted");
        let (array, merge) = submitted.split_once('\n').unwrap();
        assert!(array.contains(options) && merge.contains("-p short") && !merge.contains("0-1%1"));
        assert!(merge.rsplit("--dependency=").next().unwrap().starts_with("afterok:42 "));
        for job in [array, merge] {
            assert_eq!(job.contains("--mem="), has_default_memory, "{job}");
        }
    }
}

#[test]
fn slurm_is_not_given_more_jobs_than_the_cluster_takes() {
    let shell = shell_with(&[("sbatch", SBATCH), ("scontrol", SCONTROL)]);
    for (arguments, limit) in [("6 4.1 4.2 5.1", "MaxJobCount, 20"), ("9 4.1", "MaxArraySize, 8")] {
        assert!(
            shell.expect(&driver("slurm", &format!("parts {arguments}")), 2).err.contains(limit)
        );
    }
    assert!(!shell.path("submitted").exists());
}

#[test]
fn a_slurm_shard_uses_its_node_and_requeues_itself_only_at_the_time_limit() {
    for (signal, is_requeued) in [("USR1", true), ("TERM", false)] {
        let shell = shell_with(&[("program", WAITER), ("scontrol", SCONTROL)]);
        let job = "SLURM_ARRAY_JOB_ID=42 SLURM_ARRAY_TASK_ID=1 SLURM_CPUS_ON_NODE=6";
        let shard = driver("slurm", "--shard mocks/program parts 4.1 2");
        shell.expect(&signalled(&format!("{job} {shard}"), signal), 3);
        assert!(read(&shell, "log").ends_with("--threads 6\nstopped\n"));
        let requeued = fs::read_to_string(shell.path("controlled")).ok();
        assert_eq!(requeued.as_deref(), is_requeued.then_some("requeue 42_1\n"));
    }
}

#[test]
fn the_tables_go_to_the_named_folder_whatever_cdpath_says() {
    let shell = Shell::new();
    shell.expect("mkdir -p elsewhere/parts", 0);
    shell.expect(&format!("CDPATH=\"$PWD/elsewhere\" {}", driver("checked", "parts 4.1")), 0);
    assert_eq!(read(&shell, "parts/4.1.csv"), table("4.1"));
    assert!(read(&shell, "parts/4.1/cross-check.json").contains("trades_sha256"));
    assert_eq!(shell.expect("ls -A elsewhere elsewhere/parts", 0).out.lines().count(), 4);
}

#[test]
fn slurm_keeps_to_the_time_limit_in_the_environment() {
    for (environment, has_default) in [("", true), ("SBATCH_TIMELIMIT=5", false)] {
        let shell = shell_with(&[("sbatch", SBATCH), ("scontrol", SCONTROL)]);
        shell.expect(&format!("{environment} {}", driver("slurm", "parts 1 4.1")), 0);
        assert_eq!(read(&shell, "submitted").contains("--time="), has_default);
    }
}
