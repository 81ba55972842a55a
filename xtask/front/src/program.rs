//! The threads and the exit status of any task.

use std::num::NonZeroUsize;
use std::process::ExitCode;

use anyhow::{Result, ensure};

#[derive(clap::Args)]
pub struct Common {
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "K")]
    threads: Option<NonZeroUsize>,
}

impl Common {
    /// Runs a task, which says whether all its checks passed.
    pub fn run(&self, task: impl FnOnce() -> Result<bool>) -> ExitCode {
        match self.start_threads().and_then(|()| task()) {
            Ok(true) => ExitCode::SUCCESS,
            Ok(false) => ExitCode::from(1),
            Err(error) => {
                eprintln!("error: {error:#}");
                ExitCode::from(2)
            }
        }
    }

    fn start_threads(&self) -> Result<()> {
        let threads = self.threads.map_or(0, NonZeroUsize::get);
        ensure!(threads <= 1024, "--threads {threads} is above the limit of 1024");
        Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?)
    }
}
