//! Guards against a file that passes with the stand-in for `Init` and fails with Lean's own.
//! Each holds of a full toolchain too, so a run with one also checks the stand-in.

use crate::sandbox::{DBL, Sandbox, project, prover};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Names that core declares or exports at the root.
const CORE_NAMES: &str = "And Bool Decidable Eq False HAdd Lean Max Min Ne Not OfNat Option Or Task Zero absurd \
    cond decide default dite false id isTrue ite none not some trivial true";

/// The Lean files under a folder, with their text less its comments.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let code = |path: &Path| {
        let text = fs::read_to_string(path).unwrap();
        let outside: String = text.split("/-").map(|part| part.rsplit("-/").next().unwrap()).collect();
        outside.lines().map(|line| line.split("--").next().unwrap().to_owned() + "\n").collect()
    };
    let files = paths.filter(|path| path.extension().is_some_and(|ending| ending == "lean"));
    files.map(|path| (path.clone(), code(&path))).collect()
}

/// The word after each `keyword`.
fn after<'a>(code: &'a str, keyword: &'a str) -> impl Iterator<Item = &'a str> {
    let words = code.split_whitespace();
    words.clone().zip(words.skip(1)).filter(move |(word, _)| *word == keyword).map(|(_, next)| next)
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The words that the stand-in reserves because core does.
fn keywords() -> Vec<String> {
    let text = fs::read_to_string(project("tests/lean/Init/Keywords.lean")).unwrap();
    text.split('"').skip(1).step_by(2).filter(|token| is_word(token)).map(String::from).collect()
}

/// Which of these one-line commands Lean accepts.
fn accepted(commands: &[String]) -> Vec<&str> {
    let sandbox = Sandbox::new(&[("Lines.lean", &commands.join("\n"))]);
    let printed = sandbox.shell("\"$LEAN\" --json -DmaxErrors=1000 Lines.lean").out;
    let messages = printed.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let errors: Vec<_> = messages.filter(|message| message["severity"] == "error").collect();
    let lines =
        (1..).zip(commands).filter(|(line, _)| errors.iter().all(|error| error["pos"]["line"] != *line));
    lines.map(|(_, command)| command.as_str()).collect()
}

#[test]
fn the_stand_in_has_no_axiom_that_core_lacks() {
    let files = sources(&project("tests/lean"));
    let axioms: BTreeSet<_> = files.iter().flat_map(|(_, code)| after(code, "axiom")).collect();
    let logical = ["propext", "Classical.choice", "Quot.sound", "sorryAx"];
    let for_code = ["lcAny", "lcErased", "lcProof", "lcUnreachable", "lcVoid"];
    assert_eq!(axioms, logical.into_iter().chain(for_code).collect());
    for name in for_code {
        assert!(files.iter().any(|(_, code)| code.contains(&format!("unsafe axiom {name} "))), "{name}");
    }
    assert!(files.iter().all(|(_, code)| !code.split_whitespace().any(|word| word == "sorry")));
}

#[test]
fn arithmetic_unfolds_as_far_as_in_core_and_no_further() {
    let by_unfolding = |goal: &str| format!("example (a : Nat) : {goal} := rfl");
    let holding = [
        "a + 2 = a + 1 + 1",
        "a * 0 = 0",
        "a - 0 = a",
        "a ^ 0 = 1",
        "0 % a = 0",
        "5 % (a + 6) = 5",
        "7 / 2 + 7 % 2 + 7 / 0 + 7 % 0 = 11",
        "min 2 3 + max 2 3 = 5",
        // Numerals with no variable beside them are natural numbers.
        "(if 1 - 2 = 0 then a else 1) = a",
        "(if 2 ^ (1 - 2) < 2 then a else 1) = a",
    ]
    .map(by_unfolding);
    let failing = ["0 + a = a", "0 / a = 0", "a / 0 = 0", "a % 0 = a", "(a + 2) % 2 = a % 2", "min a a = a"];
    assert_eq!(accepted(&[&holding[..], &failing.map(by_unfolding)].concat()), holding);
}

#[test]
fn the_library_keeps_to_its_namespace_and_away_from_cores_simp_set() {
    for (path, code) in sources(&project("templates/lean/Dlpcf")) {
        let (path, code) = (path.display(), code.replace('(', " "));
        let mut body = code.lines().filter(|line| {
            !line.trim().is_empty() && !line.starts_with("import ") && !line.starts_with("set_option ")
        });
        if let Some(first) = body.next() {
            assert!(first.starts_with("namespace Dlpcf") && !code.contains("_root_"), "{path}");
            assert_eq!(body.next_back(), Some(first.replace("namespace", "end").as_str()), "{path}");
            assert!(code.contains("set_option autoImplicit false"), "{path}");
        }
        for next in after(&code, "simp").chain(after(&code, "dsimp")) {
            assert!(next == "only" && code.contains("set_option simprocs false"), "{path}");
        }
    }
}

/// Core may give any of our names to something of another type, and may let `rw` close more goals.
#[test]
fn a_larger_core_breaks_no_certificate() {
    let sandbox = Sandbox::new(&[]);
    let corpus = project("tests/corpus/true");
    sandbox.shell(&format!("\"$DLPCF\" export '{}' --to lean -o out", corpus.display())).exits(0);
    let library = sources(&sandbox.path("out/Dlpcf"));
    let mut names = BTreeSet::new();
    for (path, code) in &library {
        names.extend(
            ["def", "abbrev", "theorem", "inductive", "structure"].iter().flat_map(|it| after(code, it)),
        );
        let exports = code.lines().filter_map(|line| line.strip_prefix("export "));
        names.extend(exports.flat_map(|line| line.split([' ', '(', ')'])));
        fs::write(path, format!("import Rivals\n{}", fs::read_to_string(path).unwrap())).unwrap();
    }
    names.retain(|name| is_word(name));
    assert!(["App", "Zero", "sum", "rule_L", "Task"].iter().all(|name| names.contains(name)));
    let rival = |name| format!("def Rivals.{name} : Unit := ()\nexport Rivals ({name})\n");
    let rivals: String = names.iter().map(rival).collect();
    sandbox.write("out/Rivals.lean", &(rivals + "attribute [refl] Nat.le_refl\n"));
    sandbox.shell("cd out && \"$LEAN\" Rivals.lean -o Rivals.olean && make -s -j2").exits(0);
}

#[test]
fn cores_keywords_and_names_can_name_anything_in_a_program() {
    let keywords = keywords();
    let binding = |name: &str| format!("example ({name} : Nat) : Nat := 0");
    let commands: Vec<_> = ["free"].into_iter().chain(keywords.iter().map(|it| &**it)).map(binding).collect();
    assert_eq!(accepted(&commands), [binding("free")]);

    let names: Vec<_> = keywords.iter().map(|it| &**it).chain(CORE_NAMES.split_whitespace()).collect();
    let source = |role: &str| -> String {
        let numbered = names.iter().enumerate();
        numbered.map(|(n, name)| role.replace("NAME", name).replace('#', &n.to_string())).collect()
    };
    let sandbox = Sandbox::new(&[
        (
            "definitions.dlpcf",
            &source("def NAME x = x\nclaim NAME : forall a. [1] Nat[a] -o Nat[a] weight 0\n"),
        ),
        (
            "variables.dlpcf",
            &source(
                "def f# x = ifz x then 0 else 1
                claim f# : forall NAME. [1] Nat[NAME] -o Nat[min(NAME, 1)] weight 0\n",
            ),
        ),
        (
            "functions.dlpcf",
            &source(
                "index NAME(n) = n + 1\ndef f# x = s x
                claim f# : forall a. [1] Nat[a] -o Nat[NAME(a)] weight 0\n",
            ),
        ),
    ]);
    let ran = sandbox.run("verify . --json --prover lean --timeout 900").exits(0);
    assert_eq!(ran.statuses(), vec!["certified"; 3 * names.len()]);
}

/// Lean finds a numeral's type from its neighbours, and does not compute a power past 2^256.
#[test]
fn numerals_with_no_typed_neighbour_and_large_powers_are_certified() {
    let values = [
        "a + 2^3 - 8",
        "a + (1 - 2)",
        "a + 0 / a + 0 % a + 7 / 0",
        "if 1 - 2 = 0 then a else 1",
        "if 2^2^2 < max(3, 7 % 0) then 0 else a",
        "a + (2^300 - 2 * 2^299)",
    ];
    let claim = |(n, value)| {
        format!("def f{n} x = x\nclaim f{n} : forall a. [1] Nat[a] -o Nat[{value}] weight 2^300\n")
    };
    let sandbox =
        Sandbox::new(&[("numerals.dlpcf", &values.iter().enumerate().map(claim).collect::<String>())]);
    assert_eq!(sandbox.run("verify . --json --prover lean").exits(0).statuses(), ["certified"; 6]);
}

#[test]
fn the_lake_package_lists_every_module_and_pins_the_tested_version() {
    let sandbox = Sandbox::new(&[("dbl.dlpcf", DBL)]);
    sandbox.run("export dbl.dlpcf --to lean -o out").exits(0);
    let (out, lakefile) = (sandbox.path("out"), sandbox.read("out/lakefile.toml"));
    let listed = lakefile.lines().filter_map(|line| line.strip_prefix("  \"")?.strip_suffix("\","));
    let mut listed: Vec<_> = listed.map(|module| out.join(module.replace('.', "/") + ".lean")).collect();
    let mut present: Vec<_> = sources(&out).into_iter().map(|(path, _)| path).collect();
    listed.sort();
    present.sort();
    assert_eq!(listed, present);

    let pinned = sandbox.read("out/lean-toolchain");
    let version = pinned.strip_prefix("leanprover/lean4:v").unwrap().trim_end();
    let lake = prover("lean").with_file_name("lake");
    if lake.exists() {
        sandbox.shell(&format!("cd out && '{}' build", lake.display())).exits(0).says("Dbl_dbl_theorem");
    } else {
        sandbox.shell("\"$LEAN\" --version # lean").exits(0).says(&format!("version {version},"));
    }
}
