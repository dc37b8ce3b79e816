//! `check --write`.

use crate::sandbox::{Sandbox, project};
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

const NEXT: &str = "def next x = s x";

/// The line that is added for [`NEXT`].
fn next_claim() -> String {
    let sandbox = Sandbox::new(&[("f.dlpcf", NEXT)]);
    sandbox.run("check --write f.dlpcf").exits(0).says("added 1 claim to f.dlpcf");
    let line = sandbox.read("f.dlpcf").lines().nth(1).unwrap().to_owned();
    assert!(line.starts_with("claim next : forall a. [1] Nat[a] -o Nat[a + 1] weight 0"), "{line}");
    line
}

/// The file after `--write`, which a second run leaves alone. A claim is cut after its name.
#[track_caller]
fn written(name: &str, text: &str, code: i32) -> String {
    let sandbox = Sandbox::new(&[(name, text)]);
    sandbox.run(&format!("check --write {name}")).exits(code);
    let once = sandbox.read(name);
    assert!(!sandbox.run(&format!("check --write {name}")).exits(code).err.contains("added"));
    assert_eq!(sandbox.read(name), once);
    let cut = |line: &str| match line.split_once(" : ") {
        Some((head, _)) if !text.contains(line) => format!("{head} : …\n"),
        _ => format!("{line}\n"),
    };
    once.lines().map(cut).collect()
}

#[test]
fn a_kept_bound_fails_when_the_code_costs_more() {
    let sandbox = Sandbox::new(&[("f.dlpcf", "def rec dbl x = ifz x then 0 else s (s (dbl (p x)))\n")]);
    sandbox.run("check --write f.dlpcf").exits(0);
    sandbox.edit("f.dlpcf", "(p x)", "((\\y. y) (p x))");
    let costlier = sandbox.read("f.dlpcf");
    sandbox.run("check --write f.dlpcf").exits(1).says("refuted");
    assert_eq!(sandbox.read("f.dlpcf"), costlier);
}

#[test]
fn steps_and_ticks_are_kept_where_the_lookups_do_not_change() {
    for (old, new) in [("tick 1", "tick 2"), ("(s x)", "(p (s (s x)))")] {
        let sandbox = Sandbox::new(&[("f.dlpcf", "f x = tick 1 (s x)\n")]);
        sandbox.run("check --write f.dlpcf").exits(0);
        sandbox.edit("f.dlpcf", old, new);
        sandbox.run("check f.dlpcf").exits(1).says("refuted");
    }
}

#[test]
fn each_claim_goes_below_its_definition() {
    for (text, expected) in [
        (
            "def a = 1 -- one\n\ndef b =\n  2\n",
            "def a = 1 -- one\nclaim a : …\n\ndef b =\n  2\nclaim b : …\n",
        ),
        ("def a = 1 (* one\n*) def b =\n2", "def a = 1 (* one\n*) def b =\n2\nclaim a : …\nclaim b : …\n"),
        ("let f x = x;;\n(f 1)\n", "let f x = x;;\nclaim f : …\n(f 1)\nclaim main : …\n"),
        ("  a = 1\n  a\n", "  a = 1\n  claim a : …\n  a\n  claim main : …\n"),
        ("let rec f x = g x\nand g x = x\n", "let rec f x = g x\nand g x = x\nclaim f : …\nclaim g : …\n"),
        ("def a = 1 index f(n) =\n n\n", "def a = 1 index f(n) =\n n\nclaim a : …\n"),
    ] {
        assert_eq!(written("f.dlpcf", text, 0), expected);
    }
}

#[test]
fn a_written_claim_stays_and_what_was_inferred_of_it_goes_below() {
    let text = "def f x = s x\nclaim f\nclaim f as g : Nat[_] -o Nat[_] weight _\ndef unclaimed = 0\n";
    let text = text.replace("Nat[_] -o", "forall n. [_] Nat[n] -o");
    let expected = text.replace("claim f\n", "claim f\nclaim f as f_bound : …\n");
    assert_eq!(written("f.dlpcf", &text, 0), expected.replace("def un", "claim f as g_bound : …\ndef un"));
}

#[test]
fn an_ocaml_claim_is_a_comment_below_its_own_definition() {
    for (text, expected) in [
        (
            "let f l = 0 :: l\nlet f l = f (f l)",
            "let f l = 0 :: l\n(*@ claim f l as f_1 : …\nlet f l = f (f l)\n(*@ claim f l : …\n",
        ),
        (
            "module M = struct\n  let f x = x\nend\n",
            "module M = struct\n  let f x = x\n  (*@ claim M.f x : …\nend\n",
        ),
        ("let f x = x let s = {|\n|}\n", "let f x = x let s = {|\n|}\n(*@ claim f x : …\n"),
        (
            "let ( * ) a b = a\n(*@ claim ( * ) *)\n",
            "let ( * ) a b = a\n(*@ claim ( * ) *)\n(*@ claim ( * ) a b as op42_bound : …\n",
        ),
    ] {
        assert_eq!(written("f.ml", text, 0), expected);
    }
    let text = "let rec spin x = spin x\nlet r () = ref 0\nlet f x = x\n";
    assert_eq!(
        written("f.ml", text, 3),
        text.replace("spin x\n", "spin x\n(*@ claim spin x *)\n") + "(*@ claim f x : …\n"
    );
}

#[test]
fn a_claim_is_written_only_where_it_is_about_its_own_definition() {
    let nameless = "module _ = struct\n  let f n = n\nend\n";
    assert_eq!(
        written("a.ml", nameless, 0),
        "module _ = struct\n  let f n = n\n  (*@ claim _.f n : …\nend\n"
    );
    let shadowed = "let f n = n\n(*@ claim f n *) let f n = n + 1\n";
    let sandbox = Sandbox::new(&[("a.ml", shadowed)]);
    sandbox.run("check --write a.ml").exits(2).says("no place in this file");
    assert_eq!(sandbox.read("a.ml"), shadowed);
}

#[test]
fn a_kept_bound_fails_when_ocaml_ticks_more() {
    let text =
        "external tick : int -> unit = \"%ignore\"\nlet rec f = function [] -> () | _ :: l -> tick 1; f l\n";
    let sandbox = Sandbox::new(&[("f.ml", text)]);
    sandbox.run("check --write f.ml").exits(0);
    sandbox.shell("ocaml f.ml").exits(0);
    sandbox.edit("f.ml", "tick 1", "tick 2");
    sandbox.run("check f.ml").exits(1).says("refuted");
}

#[test]
fn a_definition_with_no_bound_stays_open() {
    let text = "def rec spin x = spin (s x)\ndef one = 1\n";
    assert_eq!(
        written("f.dlpcf", text, 3),
        "def rec spin x = spin (s x)\nclaim spin\ndef one = 1\nclaim one : …\n"
    );
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 5] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}\u{1A}").into(),
        |text| text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    let (sandbox, claim) = (Sandbox::new(&[]), next_claim());
    for (encode, end) in
        encodings.into_iter().flat_map(|encode| ["\n", "\r\n", "\r"].map(|end| (encode, end)))
    {
        fs::write(sandbox.path("f.dlpcf"), encode(&format!("-- é €{end}{NEXT}{end}-- ü"))).unwrap();
        sandbox.run("check --write f.dlpcf").exits(0);
        let expected = encode(&format!("-- é €{end}{NEXT}{end}{claim}{end}-- ü"));
        assert_eq!(fs::read(sandbox.path("f.dlpcf")).unwrap(), expected);
    }
}

#[test]
fn permissions_and_links_stay_and_a_bad_or_protected_file_is_left_alone() {
    let sandbox = Sandbox::new(&[
        ("real/f", NEXT),
        ("in/locked.dlpcf", NEXT),
        ("in/bad.dlpcf", "def a = 1\ndef b = ("),
    ]);
    let mode =
        |name, mode| fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(mode)).unwrap();
    mode("real/f", 0o640);
    mode("in/locked.dlpcf", 0o444);
    symlink("../real/f", sandbox.path("in/link.dlpcf")).unwrap();
    sandbox.run("check --write in").exits(2).says("locked.dlpcf: nothing was written").says("never closed");
    assert_eq!(sandbox.read("real/f"), format!("{NEXT}\n{}\n", next_claim()));
    assert_eq!(fs::metadata(sandbox.path("real/f")).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(sandbox.path("in/link.dlpcf").is_symlink());
    assert_eq!(
        [sandbox.read("in/locked.dlpcf"), sandbox.read("in/bad.dlpcf")],
        [NEXT, "def a = 1\ndef b = ("]
    );
    assert_eq!(fs::read_dir(sandbox.path("real")).unwrap().count(), 1);
    sandbox
        .shell("echo 'def a = 1' | \"$DLPCF\" check --write /dev/stdin")
        .exits(2)
        .says("nothing was written");
}

/// Writes into a copy of folders of the tests, and has Coq certify each claim that `check` proved before.
fn all_stays_certified(folders: &[&str], files: &str) {
    let sandbox = Sandbox::new(&[]);
    for (position, folder) in folders.iter().enumerate() {
        sandbox
            .shell(&format!("mkdir -p in && cp -R '{}' in/{position}", project(folder).display()))
            .exits(0);
    }
    let run = |command: &str| {
        sandbox.shell(&format!("\"$DLPCF\" {command} --json $(find in -name '{files}' | sort)"))
    };
    let before = run("check").claims();
    run("check --write");
    assert!(!run("check --write").err.contains("added"));
    // A written claim with a hole stays, and gets a whole one beside it.
    let claims = run("verify --timeout 900").claims().into_iter();
    let (beside, after): (Vec<_>, Vec<_>) =
        claims.partition(|it| it["name"].as_str().unwrap().ends_with("_bound"));
    assert!(beside.iter().all(|it| it["status"] == "certified" && it["inferred"] == false), "{beside:?}");
    assert!(before.len() > 25 && before.len() == after.len());
    for (before, after) in before.iter().zip(&after).filter(|(before, _)| before["status"] == "unverified") {
        assert_eq!((&after["name"], &after["status"]), (&before["name"], &"certified".into()));
        let is_beside = beside.iter().any(|it| it["definition"] == after["definition"]);
        assert!(after["inferred"] == false || is_beside, "{}", after["name"]);
    }
}

#[test]
fn what_is_written_for_pcf_is_certified() {
    all_stays_certified(&["tests/corpus/programs", "tests/corpus/spellings"], "*.dlpcf");
}

#[test]
fn what_is_written_for_ocaml_is_certified() {
    all_stays_certified(
        &["tests/corpus/ocaml/programs/lists", "tests/corpus/ocaml/programs/sorting"],
        "*.ml",
    );
}
