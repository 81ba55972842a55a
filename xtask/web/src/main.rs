//! `cargo xtask web`. It is a package of its own, so that no other task builds `wasm-bindgen`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";

/// Build the page into web/dist, which any static host can serve
#[derive(Parser)]
#[command(bin_name = "cargo xtask web")]
struct Arguments {
    /// The compiler for the WebAssembly, if the usual one lacks that target
    #[arg(long, value_name = "PROGRAM")]
    rustc: Option<PathBuf>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    // From the working directory, since a built program may be shared between checkouts.
    let here = env::current_dir()?;
    let root = here.ancestors().find(|folder| folder.join("xtask/Cargo.toml").is_file());
    let root = root.with_context(|| format!("{} is not within a checkout", here.display()))?;
    let modules = compile(root, arguments.rustc.as_deref())?;

    let site = root.join("web/dist");
    if site.exists() {
        fs::remove_dir_all(&site)?;
    }
    for module in ["solver.wasm", "reader.wasm"] {
        let mut bindgen = Bindgen::new();
        bindgen
            .input_path(modules.join(module))
            .web(true)?
            .typescript(false)
            .remove_name_section(true);
        bindgen.generate(&site)?;
    }
    for file in root.join("web/src").read_dir()? {
        let file = file?;
        fs::copy(file.path(), site.join(file.file_name()))?;
    }
    println!("The page is in web/dist. To see it, run this and open http://localhost:8000:");
    println!("  python3 -m http.server --bind 127.0.0.1 --directory web/dist");
    Ok(())
}

/// The build has a folder of its own, so that two compilers do not undo each other's work.
fn compile(root: &Path, rustc: Option<&Path>) -> Result<PathBuf> {
    let target = env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    let folder = target.join("wasm");
    let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--locked", "--package", "ls-web", "--profile", "web", "--target", TARGET])
        .arg("--target-dir")
        .arg(&folder)
        .envs(rustc.map(|rustc| ("RUSTC", rustc)))
        .status()
        .context("cargo cannot be run")?;
    ensure!(status.success(), "the build failed. It needs `rustup target add {TARGET}`");
    Ok(folder.join(TARGET).join("web"))
}
