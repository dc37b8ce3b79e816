use super::*;
use crate::index::{Evaluator, Valuation};
use crate::pcf::testing::{index, program};

fn run(text: &str, args: &[BigUint], fuel: u64) -> Result<Run, OutOfFuel> {
    let program = program(text);
    Machine::new(&program).call(program.defs.last_key().unwrap(), args, fuel)
}

fn numbers<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> Vec<T> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

#[test]
fn agrees_with_every_recorded_run() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/corpus/programs");
    let table = std::fs::read_to_string(format!("{folder}/runs.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 376);
    for row in rows {
        let program = program(&std::fs::read_to_string(format!("{folder}/{}.dlpcf", row[0])).unwrap());
        let def = program.defs.position(|def| row[0].ends_with(&format!("/{}", def.name))).unwrap();
        let (steps, lookups) = (row[3].parse().unwrap(), row[4].parse().unwrap());
        let expected = Run {
            value: row[2].parse().unwrap(),
            steps,
            lookups,
            ticks: BigUint::ZERO,
            uses: numbers(row[5]),
        };
        assert_eq!(Machine::new(&program).call(def, &numbers(row[1]), steps), Ok(expected), "{row:?}");
    }
}

#[test]
fn one_step_too_few_is_out_of_fuel() {
    let dbl = "def rec dbl x = ifz x then 0 else s(s(dbl(p x)))";
    assert_eq!(
        run(dbl, &numbers("3"), 56),
        Err(Run { value: (), steps: 56, lookups: 13, ticks: BigUint::ZERO, uses: vec![4] })
    );
    assert_eq!(run("def seven = 7", &[], 0).unwrap().value, 7u8.into());
}

#[test]
fn numerals_have_any_size() {
    for bits in [60, 61, 62, 63, 64, 200] {
        let n = BigUint::from(1u8) << bits;
        assert_eq!(
            run("def f x = ifz x then 0 else p(p(s x))", std::slice::from_ref(&n), 99).unwrap().value,
            &n - 1u8
        );
        assert_eq!(run(&format!("def f = s(s({}))", &n - 1u8), &[], 99).unwrap().value, &n + 1u8);
    }
}

#[test]
fn primitives_mean_what_the_index_terms_mean() {
    let edges = [0, 1, 2, 7, 1 << 32, (1 << 62) - 1, 1 << 62, u64::MAX.into(), u128::MAX].map(BigUint::from);
    let equations = Default::default();
    for op in ["+", "-", "*", "/", "%", "=", "!=", "<", "<=", ">", ">="] {
        let compares = op.contains(['=', '<', '>']);
        let of = |a, b| {
            if compares { format!("(if {a} {op} {b} then 1 else 0)") } else { format!("({a} {op} {b})") }
        };
        let program = program(&format!("f a b = p ({} + s {})", of("a", "b"), of("s b", "a")));
        let meaning = index(&format!("{} + {}", of("a", "b"), of("(b + 1)", "a")));
        for (a, b) in edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b))) {
            let valuation = Valuation::from([("a".into(), a.clone()), ("b".into(), b.clone())]);
            let expected = Evaluator::new(&equations, 1_000).eval(&meaning, &valuation).unwrap();
            let run = Machine::new(&program).call(0.into(), &[a.clone(), b.clone()], 99).unwrap();
            assert_eq!(run.value, expected, "{a} {op} {b}");
        }
    }
}

#[test]
fn a_primitive_takes_three_steps_and_a_tick_one_each_time_it_runs() {
    let run = run("main = let x = tick 5 1 in x + x", &[], 99).unwrap();
    assert_eq!((run.value, run.steps, run.lookups, run.ticks), (2u8.into(), 2 + 3 + 2 * 2, 2, 10u8.into()));
}

#[test]
fn fuel_bounds_the_work_on_long_numbers() {
    let text = format!("f n = ifz n then 1 else {} * f (p n)", "9".repeat(10_000));
    assert!(run(&text, &numbers("200"), 1_000_000).unwrap_err().steps < 1_000_000);
}

#[test]
fn collecting_garbage_changes_no_count() {
    let tree = "def rec tree x = ifz x then 0 else ifz tree (p x) then tree (p x) else 1";
    let run = run(tree, &numbers("15"), u64::MAX).unwrap();
    assert_eq!((run.value, run.uses, run.lookups), (0u8.into(), vec![65_535], 15 * 65_536 + 65_535));
}

#[test]
fn a_long_chain_of_environments_is_dropped_without_recursion() {
    let stopped = run("def rec spin x = spin (s x)", &numbers("0"), 2_000_000).unwrap_err();
    assert_eq!(stopped.steps, 2_000_000);
}

#[test]
fn memory_is_bounded() {
    let stopped = run("def grow = fix x. s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s x)))))))))))))))", &[], u64::MAX);
    assert!(stopped.unwrap_err().steps < 2 * CAPACITY as u64);
}

#[test]
fn calls_form_the_tree_of_the_recursion() {
    let program = program(
        "def rec add x y = ifz x then y else s (add (p x) y)
         def rec fib n = ifz n then 0 else ifz p n then 1 else add (fib (p n)) (fib (p (p n)))
         def main = fib 2",
    );
    let (calls, complete) = Machine::new(&program).calls(2.into(), 100);
    let shown = |call: &Call| {
        let values = call.arguments.iter().map(|(_, value)| value).chain([&call.result]);
        (call.caller, values.map(|value| value.clone().unwrap().try_into().unwrap()).collect::<Vec<u8>>())
    };
    let expected = [
        (None, vec![2, 1]),
        (Some(0), vec![1, 0, 1]),
        (Some(0), vec![1, 1]),
        (Some(1), vec![0, 0, 0]),
        (Some(0), vec![1, 1]),
        (Some(0), vec![0, 0]),
    ];
    assert_eq!((calls.iter().map(shown).collect::<Vec<_>>(), complete), (expected.to_vec(), true));
}
