//! What is written for other programs. The tests of `ls-read` read the other formats back.

use ls_write::*;

#[test]
fn the_models_of_the_dimacs_encoding_are_the_completions() {
    let partial: PartialSquare = "0../.../...".parse().unwrap();
    let text = Grid::from(partial.clone()).write(Format::Dimacs);
    let literals = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    let clauses: Vec<Vec<i32>> = text.lines().skip(2).map(literals).collect();
    let options = dimacs_variables(&partial);
    assert!(text.contains(&format!("p cnf 20 {}\n", clauses.len())) && options.len() == 20);
    let holds = |model: u32, literal: i32| {
        literal != 0 && (model >> (literal.abs() - 1) & 1 == 1) == (literal > 0)
    };
    let models = (0..1 << 20)
        .filter(|&model| clauses.iter().all(|clause| clause.iter().any(|&l| holds(model, l))));
    let decode = |model: u32| {
        let chosen = (0..20).filter(|i| model >> i & 1 == 1).map(|i| options[i]);
        PartialSquare::from_entries(3, partial.entries().chain(chosen)).unwrap().size()
    };
    assert_eq!(Vec::from_iter(models.map(decode)), [9; 4]);
}

#[test]
fn each_line_of_panels_is_a_picture_that_fits_a_page() {
    let tikz = |order, count| {
        let grid = Grid::from(ls_testing::cyclic(order).to_partial());
        (0..count).fold(Picture::new(), |picture, _| picture.set(&grid, None)).tikz()
    };
    assert_eq!(tikz(5, 30).matches("\\begin{tikzpicture}[x=1.5em").count(), 10);
    assert!(tikz(40, 1).starts_with("\\begin{tikzpicture}[x=0.75em"));
}
