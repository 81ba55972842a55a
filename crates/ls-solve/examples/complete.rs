//! Completes a partial square that is given as one line, such as `01../1.../..../....`.

use std::time::Duration;

use ls_solve::{Budget, PartialSquare, Solver, Uniqueness};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let line = std::env::args().nth(1).unwrap_or("01../1.../..../....".into());
    let partial: PartialSquare = line.parse()?;
    let solver = Solver::new().budget(Budget::unlimited().with_timeout(Duration::from_secs(10)));
    match solver.uniqueness(&partial) {
        Ok(Uniqueness::Impossible) => println!("no completion"),
        Ok(Uniqueness::Unique(square)) => println!("just {square}"),
        Ok(Uniqueness::Several([first, second])) => println!("{first}, {second}, and perhaps more"),
        Err(gave_up) => println!("{gave_up}"),
    }
    Ok(())
}
