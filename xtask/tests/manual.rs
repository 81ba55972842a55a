//! The manual's links, and the READMEs of the crates.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path())
}

/// The name by which a link reaches a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let tops = ["crates", "results"].into_iter().flat_map(|top| entries(&root().join(top)));
    let folders = tops.chain([".", "docs", "results"].map(|folder| root().join(folder)));
    let files = folders.flat_map(|folder| entries(&folder));
    let (mut links, mut broken) = (0, Vec::new());
    for page in files.filter(|file| file.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                let text = fs::read_to_string(&path).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            if !(path.exists() && (heading.is_empty() || has_heading())) {
                broken.push(format!("{}: {target}", page.display()));
            }
            links += 1;
        }
    }
    assert!(links > 100 && broken.is_empty(), "{broken:#?}");
}

#[test]
fn each_library_has_its_dependency_line_and_an_example_that_is_tested() {
    for folder in entries(&root().join("crates")) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        if ["ls-cli", "ls-python", "ls-testing", "ls-web"].contains(&name) {
            continue;
        }
        let readme = fs::read_to_string(folder.join("README.md")).unwrap();
        assert!(readme.contains(&format!("cargo add --git URL {name}\n")), "{name}");
        assert!(readme.contains("```rust\n"), "{name} has no example");
        let is_tested = include_str!("../src/lib.rs").contains(&format!("/{name}/README.md"));
        assert!(is_tested, "xtask/src/lib.rs lacks {name}");
    }
}
