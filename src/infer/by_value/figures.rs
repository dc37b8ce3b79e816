//! Holds the inferred bounds of the OCaml corpus to its table of worst cases and growths.

use crate::index::{Equations, Evaluator, Index, Name, Node, Valuation};
use crate::ocaml::testing::program;
use crate::pcf::testing::index;
use num_traits::ToPrimitive;
use std::path::Path;

/// Makes each measure a variable.
fn measured(term: &Index) -> Index {
    if let Node::Call(..) = term.node() { Index::var(term.to_string()) } else { term.map(measured) }
}

/// The value of a term where the parameters have these sizes. Rows are equally long, and a tree is a path.
fn value(term: &Index, parameters: &[&str], sizes: &[u64]) -> f64 {
    let nested = |name: &str| parameters.contains(&format!("{name}:lists").as_str());
    let of = |variable: &Name| {
        let (measure, name) = variable.trim_end_matches(')').split_once('(').unwrap_or(("", variable));
        let size = sizes[parameters.iter().position(|it| it.split(':').next() == Some(name)).unwrap()];
        if measure == "size" && nested(name) { size * (size + 1) } else { size }
    };
    let values: Valuation = term.free_vars().iter().map(|name| (name.clone(), of(name).into())).collect();
    Evaluator::new(&Equations::default(), 10_000).eval(term, &values).unwrap().to_f64().unwrap()
}

#[test]
fn each_program_gets_its_growth_and_its_worst_case() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpus/ocaml/programs");
    let table = std::fs::read_to_string(folder.join("bounds.tsv")).unwrap();
    let (mut too_fast, mut inexact) = (vec![], vec![]);
    for row in table.lines().skip(1) {
        let [name, parameters, cost, worst, growth] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let parameters: Vec<&str> = parameters.split(' ').collect();
        let mut program = program(&std::fs::read_to_string(folder.join(format!("{name}.ml"))).unwrap());
        program.contracts.drain(..program.contracts.len() - 1);
        let names: Vec<Name> = parameters.iter().map(|it| it.split(':').next().unwrap().into()).collect();
        let certificate = super::certify(program);
        let mut costs = certificate.claims[0].costs.iter();
        let bound = &costs.find(|it| it.resource.text(&names) == cost).expect(name).term;
        let at = |term: &Index, sizes: [u64; 2]| value(term, &parameters, &sizes);

        let growth = measured(&index(growth));
        let (small, large) = if growth.to_string().starts_with("2^") { (20, 200) } else { (1 << 6, 1 << 24) };
        let ratio = |n: u64| at(bound, [n, 2 * n]) / at(&growth, [n, 2 * n]);
        let lopsided = |n: u64| at(bound, [n * n, 2]) / at(&growth, [n * n, 2]).max(1.0);
        let by_one = growth.free_vars().len() == 1 && bound.free_vars().len() == 2 && worst.is_empty();
        if ratio(large) > 1.5 * ratio(small) || by_one && lopsided(large) > 1.5 * lopsided(small) {
            too_fast.push(name);
        }
        let worst = (!worst.is_empty()).then(|| measured(&index(worst)));
        let mut sizes = (0..100).map(|both| [both / 10, both % 10]);
        if worst.is_some_and(|worst| sizes.any(|sizes| at(bound, sizes) != at(&worst, sizes))) {
            inexact.push(name);
        }
    }
    assert_eq!((too_fast, inexact), (vec![], vec![]));
}
