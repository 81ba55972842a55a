//! Counts the critical sets of a square in three shards, as three machines would, and merges them.

use ls_census::{CSV_HEADER, Census, Label, Shard, merge};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let square = "6.12".parse::<Label>()?.square();
    let folder = tempfile::tempdir()?;
    for index in 0..3 {
        let path = folder.path().join(format!("{index}.part"));
        Census::new().run_shard(&square, Shard::new(index, 3)?, &path)?;
    }
    print!("{CSV_HEADER}\n{}", merge(&[folder.path()])?.csv_rows());
    Ok(())
}
