//! Seeded random input for the parser and the index evaluator. `DLPCF_FUZZ` multiplies the rounds.

use super::{corpus, printed};
use crate::core::decode;
use crate::index::{Cond, Evaluator, Index, Node, Op, Rel, Stuck, Valuation};
use crate::machine::Machine;
use crate::pcf::parse;
use crate::pcf::testing::{index, program, rendered, source};
use fastrand::Rng;
use num_bigint::BigUint;

fn seeds(rounds: u64) -> impl Iterator<Item = Rng> {
    let times = std::env::var("DLPCF_FUZZ").map_or(1, |times| times.parse().unwrap());
    (0..rounds * times).map(Rng::with_seed)
}

const WORDS: &str = "def rec claim index fix let in ifz if iszero then else fun fn λ μ \\ . -> -o ( ) [ ] , : ; = < + - * ^ ² \
    match with case of | { } S zero true not tick letrec is and && || == / % :: Bool \
    _ 0 1 99999999999999999999 s p x f a Nat 'a forall where weight as by tree calls decreasing sum forest min (* *) -- é \n \r \t";

#[test]
fn mangled_files_get_a_program_or_a_message() {
    let (files, words): (_, Vec<&str>) = (corpus(""), WORDS.split(' ').collect());
    let (mut accepted, mut refused) = (0, 0);
    for mut rng in seeds(2_000) {
        let text = &files[rng.usize(..files.len())].1;
        let mut pieces: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
        for _ in 0..rng.usize(1..3) {
            let (at, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
            match rng.u8(..4) {
                0 => pieces[at] = "",
                1 => pieces.swap(at, other),
                2 => pieces[at] = pieces[other],
                _ => drop(pieces.splice(at..at, [words[rng.usize(..words.len())], " "])),
            }
        }
        let mut bytes = pieces.concat().into_bytes();
        if rng.u8(..8) == 0 {
            bytes.insert(rng.usize(..=bytes.len()), rng.u8(..));
        }
        let (source, result) = match decode("f", &bytes) {
            Ok(source) => (source.clone(), parse(&source)),
            Err(bad) => (bad.0, Err(vec![bad.1])),
        };
        match result {
            Ok(read) => {
                accepted += 1;
                let machine = Machine::new(&read);
                for (id, def) in read.defs.iter_enumerated() {
                    // The machine panics on a term that is not well typed.
                    let arguments = def.ty.first_order_arity().map(|arity| vec![BigUint::from(2u8); arity]);
                    drop(arguments.map(|arguments| machine.call(id, &arguments, 1_000)));
                }
                let defs = printed(&crate::core::Program { claims: Vec::new(), ..read });
                // A truth value is printed as its number, which has another type.
                match parse(&crate::pcf::testing::source(&defs)) {
                    Ok(again) => assert_eq!(printed(&again), defs),
                    Err(errors) => assert!(errors[0].message.contains("`Bool`"), "{defs}"),
                }
            }
            Err(errors) => {
                refused += 1;
                assert!(!errors.is_empty() && errors.iter().all(|error| error.help.is_some()));
                let place = format!("f:{}:", errors[0].span.line);
                assert!(rendered(&errors, &source).contains(&place), "{}", source.text);
            }
        }
    }
    assert!(accepted > 100 && refused > 100);
}

fn random_index(rng: &mut Rng, depth: u8) -> Index {
    let var = ["a", "b"][rng.usize(..2)];
    let kind = if depth == 0 { rng.u8(..2) } else { rng.u8(..10) };
    let (op, rel, number) = (rng.usize(..8), rng.usize(..4), [0, 1, 2, 3, 7, u64::MAX][rng.usize(..6)]);
    let mut below = || random_index(rng, depth - 1);
    match kind {
        0 => Index::num(number),
        1 => Index::var(var),
        2 => Index::cond(
            Cond::new(below(), [Rel::Eq, Rel::Ne, Rel::Lt, Rel::Le][rel], below()),
            below(),
            below(),
        ),
        3 => Index::sum(var.into(), below(), below()),
        4 => Node::Forest(var.into(), below(), below(), below()).into(),
        5 => Index::call(["half", "climb"][op % 2], vec![below()]),
        _ => Index::bin(
            [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Pow, Op::Min, Op::Max][op],
            below(),
            below(),
        ),
    }
}

/// The value by the book, in machine words, or `None` when that is undefined, large or slow.
fn reference(term: &Index, [a, b]: [u64; 2]) -> Option<u64> {
    let value = |term| reference(term, [a, b]);
    let under = |var: &str, i, term| reference(term, if var == "a" { [i, b] } else { [a, i] });
    match term.node() {
        Node::Num(n) => n.try_into().ok(),
        Node::Var(var) => Some(if &**var == "a" { a } else { b }),
        Node::Call(name, args) => value(&args[0]).filter(|n| &**name == "half" && n % 2 == 0).map(|n| n / 2),
        Node::Apply(builtin, x) => builtin.apply(&value(x)?.into())?.try_into().ok(),
        Node::Bin(op, x, y) => match (op, value(x)?, value(y)?) {
            (Op::Add, x, y) => x.checked_add(y),
            (Op::Sub, x, y) => Some(x.saturating_sub(y)),
            (Op::Mul, x, y) => x.checked_mul(y),
            (Op::Div, x, y) => x.checked_div(y).or(Some(0)),
            (Op::Mod, x, y) => x.checked_rem(y).or(Some(x)),
            (Op::Pow, x, y) => x.checked_pow(y.try_into().ok()?),
            (Op::Min, x, y) => Some(x.min(y)),
            (Op::Max, x, y) => Some(x.max(y)),
        },
        Node::If(Cond { left, rel, right }, yes, no) => {
            let (x, y) = (value(left)?, value(right)?);
            value(if [x == y, x != y, x < y, x <= y][*rel as usize] { yes } else { no })
        }
        Node::Sum(var, bound, body) => (0..value(bound).filter(|&n| n < 20)?)
            .try_fold(0u64, |sum, i| sum.checked_add(under(var, i, body)?)),
        Node::Forest(var, first, trees, children) => {
            // The paper's definition: a tree is its root and then the forest of its children.
            fn size(first: u64, trees: u64, room: u64, children: &dyn Fn(u64) -> Option<u64>) -> Option<u64> {
                (0..trees).try_fold(0, |nodes, _| {
                    let (root, room) = (first.checked_add(nodes)?, room.checked_sub(nodes + 1)?);
                    Some(nodes + 1 + size(root.checked_add(1)?, children(root)?, room, children)?)
                })
            }
            size(value(first)?, value(trees)?, 20, &|node| under(var, node, children))
        }
        Node::Hole | Node::Undefined => None,
    }
}

#[test]
fn index_terms_print_parse_and_evaluate() {
    let equations =
        program("index half(0) = 0 index half(a+2) = half(a) + 1 index climb(a) = climb(a + 1)").equations;
    let mut compared = 0;
    for mut rng in seeds(1_500) {
        let (term, values) = (random_index(&mut rng, 3), [rng.u64(..5), rng.u64(..5)]);
        assert_eq!(index(&term.to_string()), term);
        let valuation = Valuation::from([("a".into(), values[0].into()), ("b".into(), values[1].into())]);
        match (Evaluator::new(&equations, 2_000).eval(&term, &valuation), reference(&term, values)) {
            (Err(Stuck::OutOfFuel), _) | (Ok(_) | Err(Stuck::Undefined(_)), None) => {}
            (value, expected) => {
                assert_eq!(value.ok(), expected.map(BigUint::from), "{term} at {values:?}");
                assert!(expected.is_some());
                compared += 1;
            }
        }
    }
    assert!(compared > 500);
}

#[test]
fn folded_rules_mean_what_the_rules_mean() {
    for mut rng in seeds(400) {
        // A pattern is its least value and whether that is the only one.
        let rules: Vec<[(u64, bool); 2]> =
            (0..rng.usize(1..5)).map(|_| [(); 2].map(|()| (rng.u64(..4), rng.u8(..3) > 0))).collect();
        let rule = |(number, patterns): (usize, &[(u64, bool); 2])| {
            let [(x, left), (y, right)] = [0, 1].map(|i| match (patterns[i], ["a", "b"][(i + number) % 2]) {
                ((least, true), _) => (least.to_string(), "0"),
                ((least, false), var) => (format!("{var} + {least}"), var),
            });
            format!("index f({x}, {y}) = 100 * {number} + 10 * ({left} + 1) + {right}\n")
        };
        let text: String = rules.iter().enumerate().map(rule).collect();
        let matching = |point: [u64; 2]| -> Vec<u64> {
            let value = |(number, patterns): (usize, &[(u64, bool); 2])| {
                let [x, y] = [0, 1]
                    .map(|i| point[i].checked_sub(patterns[i].0).filter(|&rest| rest == 0 || !patterns[i].1));
                Some(100 * number as u64 + 10 * (x? + 1) + y?)
            };
            rules.iter().enumerate().filter_map(value).collect()
        };
        let mut points = (0..36).map(|i| [i / 6, i % 6]);
        let Ok(program) = parse(&source(&text)) else {
            assert!(points.any(|point| matching(point).len() > 1), "{text}");
            continue;
        };
        for point in points {
            let value =
                Evaluator::new(&program.equations, 1_000).call(&"f".into(), point.map(BigUint::from).into());
            assert_eq!(
                Vec::from_iter(value.ok().map(|value| u64::try_from(value).unwrap())),
                matching(point),
                "{text}"
            );
        }
    }
}
