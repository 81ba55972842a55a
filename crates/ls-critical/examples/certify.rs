//! Finds a largest critical set of the cyclic square of order 6, and proves it critical.

use ls_critical::{Budget, LatinSquare, Search};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let square = LatinSquare::from_fn(6, |row, col| (row + col) % 6)?;
    let best = Search::new(&square).largest()?;
    println!(
        "{} has size {}; proved largest: {}",
        best.set().entries(),
        best.set().size(),
        best.is_proved()
    );

    let certificate = best.set().certificate(&Budget::unlimited())?;
    assert_eq!(&certificate.verify()?, best.set());
    println!("{}", serde_json::to_string(&certificate)?);
    Ok(())
}
