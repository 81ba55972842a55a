//! The page of limits, against the constants in the source. Many of those are private, and the
//! Python package is no library, so they are read as text.

use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A constant, with the type whose `impl` holds it, as in `Shard::MAX_COUNT`.
struct Constant {
    crate_name: String,
    name: String,
    expression: String,
    is_public: bool,
}

fn collect(folder: &Path, crate_name: &str, constants: &mut Vec<Constant>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            collect(&path, crate_name, constants);
            continue;
        }
        let mut owner = String::new();
        for line in std::fs::read_to_string(&path).unwrap().lines() {
            if line.starts_with("impl") {
                let name = line.trim_end_matches(" {").rsplit(' ').next().unwrap();
                owner = format!("{}::", name.split('<').next().unwrap());
            } else if line == "}" {
                owner.clear();
            } else if let Some((before, rest)) = line.split_once("const ")
                && !before.contains('<')
                && let Some((name, rest)) = rest.split_once(": ")
                && let Some((_, expression)) = rest.split_once(" = ")
            {
                constants.push(Constant {
                    crate_name: crate_name.into(),
                    name: format!("{owner}{name}"),
                    expression: expression.trim_end_matches(';').into(),
                    is_public: before.trim() == "pub",
                });
            }
        }
    }
}

/// A number, a shift, a product, the end of a range, or another constant of the crate or of
/// `ls-core`.
fn value(expression: &str, crate_name: &str, constants: &[Constant]) -> Option<u64> {
    let part = |text| value(text, crate_name, constants);
    if let Some((number, shift)) = expression.split_once(" << ") {
        return Some(part(number)? << part(shift)?);
    }
    if let Some((first, second)) = expression.split_once(" * ") {
        return Some(part(first)? * part(second)?);
    }
    if let Some((_, end)) = expression.split_once("..=") {
        return part(end);
    }
    expression.replace('_', "").parse().ok().or_else(|| {
        let named = |wanted: &str| {
            constants
                .iter()
                .find(|constant| constant.crate_name == wanted && constant.name == expression)
        };
        let constant = named(crate_name).or(named("ls-core"))?;
        value(&constant.expression, &constant.crate_name, constants)
    })
}

fn figure(text: &str) -> u64 {
    let (number, unit) = text.split_once(' ').unwrap_or((text, ""));
    let power = ["", "KiB", "MiB", "GiB"].iter().position(|&known| known == unit).unwrap();
    number.replace(',', "").parse::<u64>().unwrap() << (10 * power)
}

#[test]
fn each_listed_limit_is_its_constant_and_each_public_one_is_listed() {
    let mut constants = Vec::new();
    for path in root().join("crates").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        collect(&path.join("src"), path.file_name().unwrap().to_str().unwrap(), &mut constants);
    }
    let page = std::fs::read_to_string(root().join("docs/limits.md")).unwrap();
    let rows = page.lines().filter(|line| line.starts_with("| "));
    let mut checked = 0;
    for row in rows.filter(|row| !row.starts_with("| What") && !row.starts_with("| ---")) {
        let cells = Vec::from_iter(row.rsplit('|').map(str::trim));
        let (crate_name, name) = cells[1].trim_matches('`').split_once("`, `").expect(row);
        let is_named =
            |constant: &Constant| constant.crate_name == crate_name && constant.name == name;
        assert!(constants.iter().any(is_named), "there is no such constant: {row}");
        assert_eq!(value(name, crate_name, &constants), Some(figure(cells[2])), "{row}");
        checked += 1;
    }
    assert!(checked > 30);
    for Constant { crate_name, name, is_public, .. } in &constants {
        let is_limit = *is_public && (name.contains("MAX_") || name.ends_with("ORDERS"));
        let is_listed = page.contains(&format!("`{crate_name}`, `{name}`"));
        assert!(is_listed || !is_limit, "docs/limits.md lacks {name} of {crate_name}");
    }
}
