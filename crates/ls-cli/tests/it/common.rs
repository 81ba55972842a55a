//! Running the program as a user would: from a shell, in an empty folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const LATIN: &str = env!("CARGO_BIN_EXE_latin");

pub struct Shell(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, script: &str) -> Run {
        let path = format!(
            "{}:{}",
            Path::new(LATIN).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let output = Command::new("bash")
            .args(["-c", script])
            .env("PATH", path)
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{script}: {err}");
        Run { status: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    pub fn expect(&self, script: &str, status: i32) -> Run {
        let run = self.run(script);
        assert_eq!(run.status, status, "{script}: {run:?}");
        run
    }
}

#[track_caller]
pub fn text(script: &str, status: i32) -> String {
    Shell::new().expect(script, status).out
}

#[track_caller]
pub fn json(script: &str, status: i32) -> Vec<Value> {
    text(&format!("{script} --json"), status)
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The message of a command that must refuse its input.
#[track_caller]
pub fn refusal(script: &str) -> String {
    Shell::new().expect(script, 2).err
}
