//! The checkout that the command is run in.

use std::path::PathBuf;

use anyhow::{Context, Result};
use ls_core::PartialSquare;
use ls_testing::Grid;

use crate::folder::Folder;
use crate::sheet::Sheet;

pub struct Checkout(PathBuf);

impl Checkout {
    /// Found from the working directory, since a built program may be shared between checkouts.
    pub fn find() -> Result<Self> {
        let here = std::env::current_dir()?;
        let root = here.ancestors().find(|folder| folder.join("xtask/Cargo.toml").is_file());
        Ok(Self(
            root.with_context(|| format!("{} is not within a checkout", here.display()))?.into(),
        ))
    }

    pub fn root(&self) -> Folder {
        Folder::new(self.0.clone())
    }

    /// The README, with this text [`spliced`] in.
    pub fn readme_with(&self, name: &str, text: &str) -> Result<String> {
        spliced(&self.root().read("README.md")?, name, text).context("README.md")
    }

    pub fn results(&self) -> Folder {
        Folder::new(self.0.join("results"))
    }

    /// A file of the thesis's printed figures.
    pub fn fixture(&self, name: &str) -> Result<String> {
        Folder::new(self.0.join("fixtures")).read(name)
    }

    pub fn grids(&self) -> Result<Vec<Grid>> {
        let parse = |(line, number)| {
            serde_json::from_str(line)
                .with_context(|| format!("fixtures/grids.jsonl, line {number}"))
        };
        self.fixture("grids.jsonl")?.lines().zip(1usize..).map(parse).collect()
    }

    pub fn grid(&self, id: &str) -> Result<PartialSquare> {
        Ok(self
            .grids()?
            .into_iter()
            .find(|grid| grid.id == id)
            .with_context(|| format!("fixtures/grids.jsonl has no {id}"))?
            .grid)
    }

    pub fn fixture_sheet(&self, name: &str) -> Result<Sheet> {
        Folder::new(self.0.join("fixtures")).sheet(name)
    }
}

/// A page, with this text between the comments `<!-- NAME -->` and `<!-- end -->`.
pub fn spliced(page: &str, name: &str, text: &str) -> Result<String> {
    let [start, end] = [name, "end"].map(|word| format!("<!-- {word} -->\n"));
    let splice = || {
        let (before, rest) = page.split_once(&start)?;
        Some([before, &start, text, &end, rest.split_once(&end)?.1].concat())
    };
    splice().with_context(|| format!("there is no generated block {name}"))
}
