//! Runs a program on our machine and in the real `ocaml`, and says what happened in the same words.

use super::source;
use crate::core::{Program, constructed};
use crate::machine::strict::{self, End};
use std::fmt::Write;
use std::process::Command;

/// Top-level items, and an expression in their scope. `tick` is the marker unless they define it.
#[derive(Clone, Debug)]
pub struct Case {
    pub items: String,
    pub term: String,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The value or the exception as OCaml prints it, and each positive amount that was ticked, in order.
    Ends(String, Vec<String>),
    Refused,
    /// The compiler of OCaml 4.13 fails on some or-patterns with a redundant alternative.
    Crashed,
}

/// The marker keeps a log, and ends a run that a misreading has made endless.
const SESSION: &str = r#"
Format.set_margin 1_000_000_000;; Format.set_max_indent 999_999_999;;
#print_length 1_000_000;; #print_depth 1_000_000;;
let log = Buffer.create 99
let tick n = if n > 0 then Printf.bprintf log " %d" n; if Buffer.length log > 9_000_000 then raise Out_of_memory
let start () = Buffer.clear log;;
"#;

impl Case {
    /// The program with the term as its last definition, or the first error.
    pub fn program(&self, types: &str) -> Result<Program, String> {
        let (file, term) = (source(&format!("{types}\n{}", self.items)), source(&self.term));
        crate::ocaml::parse_with_term(&file, &term).map_err(|(text, errors)| errors[0].render(text, false))
    }

    /// Nothing if the case uses something outside the subset, or takes more than `fuel` steps.
    pub fn ours(&self, types: &str, fuel: u64) -> Option<Outcome> {
        let program = match self.program(types) {
            Ok(program) => program,
            Err(error) if error.contains("so it cannot be run") => return None,
            Err(_) => return Some(Outcome::Refused),
        };
        let (last, notation) = (program.defs.last_key().unwrap(), &program.notation);
        let (mut log, mut before) = (Vec::new(), num_bigint::BigUint::ZERO);
        let run = strict::watch(&program.defs, &program.defs[last].body, &[], fuel, |now| {
            if *now.ticks != before {
                log.push((now.ticks - &before).to_string());
                before.clone_from(now.ticks);
            }
            true
        });
        let text = match run.end {
            End::Value(value) => value.in_ocaml(&notation.types[last], &notation.variants),
            End::Function => "<fun>".into(),
            End::Raised(raised, values) => {
                format!("raise {}", constructed(&raised.text, &values, &raised.arguments, &notation.variants))
            }
            End::OutOfFuel | End::OutOfMemory => return None,
        };
        program.skipped.is_empty().then_some(Outcome::Ends(text, log))
    }
}

/// What one `ocaml` process makes of each case, after the declarations `types`.
pub fn real(types: &str, cases: &[&Case]) -> Vec<Outcome> {
    let folder = tempfile::tempdir().unwrap();
    let mut session = format!("{SESSION}{types};;\n");
    for (position, Case { items, term }) in cases.iter().enumerate() {
        let text =
            format!("module Case = struct\n{items}\nend;;\nstart ();;\nlet open Case in (\n{term}\n);;\n");
        std::fs::write(folder.path().join(format!("{position}.ml")), text).unwrap();
        let (before, after) =
            (r#"print_string "\n=case\n""#, r#"Printf.printf "\n=log%s\n" (Buffer.contents log)"#);
        writeln!(session, "let () = {before};;\n#use \"{position}.ml\";;\nlet () = {after};;").unwrap();
    }
    std::fs::write(folder.path().join("session"), session).unwrap();
    let output = Command::new("ocaml")
        .args(["-noinit", "-noprompt", "-w", "-a", "-alert", "-all", "-color", "never"])
        .current_dir(&folder)
        .stdin(std::fs::File::open(folder.path().join("session")).unwrap())
        .output()
        .expect("this test needs `ocaml`; scripts/test installs it");
    let printed = String::from_utf8_lossy(&output.stdout);
    let mut outcomes: Vec<_> = printed.split("\n=case\n").skip(1).map_while(outcome).collect();
    if let Some((last, rest)) = cases[outcomes.len()..].split_first() {
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            errors.contains("Fatal error: Matching"),
            "ocaml stopped with {} at {last:?}: {errors}",
            output.status
        );
        outcomes.push(Outcome::Crashed);
        outcomes.extend(real(types, rest));
    }
    outcomes
}

fn outcome(printed: &str) -> Option<Outcome> {
    let (printed, log) = printed.rsplit_once("\n=log")?;
    if printed.lines().any(|line| line.starts_with("Error:")) {
        return Some(Outcome::Refused);
    }
    let last = printed.trim_end().lines().last().unwrap_or_default();
    let text = match last.strip_prefix("Exception: ") {
        Some(raised) => {
            let placed =
                ["Match_failure", "Assert_failure"].into_iter().find(|name| raised.starts_with(name));
            format!("raise {}", placed.unwrap_or(raised.trim_end_matches('.').trim_start_matches("Stdlib.")))
        }
        None => last.split_once(" = ").map_or(last, |(_, value)| value).to_owned(),
    };
    let log = log.split_whitespace().map(str::to_owned).collect();
    Some(Outcome::Ends(text.replace("Case.", "").replace("Either.", ""), log))
}

/// Holds our outcome for each case to OCaml's, and gives those that could be compared.
pub fn agreed(types: &str, cases: &[Case], fuel: u64) -> Vec<Outcome> {
    let (cases, ours): (Vec<_>, Vec<_>) =
        cases.iter().filter_map(|case| Some((case, case.ours(types, fuel)?))).unzip();
    let (mut faults, mut compared) = (Vec::new(), Vec::new());
    for ((case, ours), real) in cases.iter().zip(ours).zip(real(types, &cases)) {
        if ours == real {
            compared.push(ours);
        } else if real != Outcome::Crashed {
            let error = case.program(types).err().unwrap_or_default();
            faults
                .push(format!("{}\n;; {}\nours: {ours:?} {error}\nreal: {real:?}\n", case.items, case.term));
        }
    }
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} of {} differ:\n\n{}",
        faults.len(),
        cases.len(),
        faults[..faults.len().min(12)].join("\n")
    );
    compared
}
