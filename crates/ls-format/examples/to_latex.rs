//! Reads squares in any form from standard input, and writes them as LaTeX.

use ls_format::{Format, ReadOptions, Reader};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for record in Reader::new(std::io::stdin().lock(), &ReadOptions::default()) {
        let record = record?;
        for note in &record.notes {
            eprintln!("line {}: {note}", record.line);
        }
        println!("{}", record.grid.write(Format::Latex));
    }
    Ok(())
}
