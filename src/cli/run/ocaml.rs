//! `dlpcf run` on an OCaml file.

use super::{Args, heading, row};
use crate::cli::exit::{Exit, Fatal};
use crate::cli::load::{BadFile, Input};
use crate::cli::output;
use crate::cli::report::number;
use crate::core::{Language, Notation, Program, SimpleType, constructed, decode_as};
use crate::machine::strict::{self, End, Run};
use serde_json::json;

pub(super) fn main(args: &Args) -> Result<Exit, Fatal> {
    let program = match read(args) {
        Ok(program) => program,
        Err(bad) => return Ok(bad.show()),
    };
    let Notation { variants, types } = &program.notation;
    let ty = types.last().expect("the term is a definition");
    let Run { end, steps, ticks, .. } = run(args, &program);
    let (field, text) = match end {
        End::Value(value) => ("value", value.in_ocaml(ty, variants)),
        End::Function => ("value", "<fun>".into()),
        End::Raised(exception, values) => {
            ("raised", constructed(&exception.text, &values, &exception.arguments, variants))
        }
        End::OutOfFuel | End::OutOfMemory => {
            let cause = match end {
                End::OutOfFuel => "out of fuel",
                _ => "the stack, a number or a comparison grew too large",
            };
            let message = format!(
                "{cause} after {steps} steps and {ticks} ticks; the term may diverge, or need a higher --fuel"
            );
            return Err(Fatal { exit: Exit::Open, message });
        }
    };
    if args.json {
        let shown = if field == "value" && *ty == SimpleType::Int { number(&text) } else { text.into() };
        output::out(&format!("{}\n", json!({field: shown, "steps": steps, "ticks": number(&ticks)})));
    } else {
        output::out(&format!("{field:<9}{}\nsteps    {steps}\nticks    {ticks}\n", output::printable(&text)));
    }
    Ok(Exit::Success)
}

/// The program, with the term as its last definition.
fn read(args: &Args) -> Result<Program, BadFile> {
    let source = Input::file(&args.file).read()?;
    let term = decode_as(Language::Ocaml, "<term>", args.term.as_bytes())?;
    let program = crate::ocaml::parse_with_term(&source, &term)
        .map_err(|(text, errors)| BadFile::Malformed(text.clone(), errors))?;
    program.warnings.iter().for_each(|warning| output::diagnostic(warning, &source));
    Ok(program)
}

/// If the reader of a trace goes away, the run starts again without one.
fn run(args: &Args, Program { defs, .. }: &Program) -> Run {
    let term = &defs.last().expect("the term is a definition").body;
    if args.trace {
        let mut read = heading(args, "ticks");
        let run = strict::watch(defs, term, &[], args.fuel, |now| {
            read = row(args, [&now.steps, now.ticks, &now.transition()], &now.term(), now.stack());
            read
        });
        if read {
            return run;
        }
    }
    strict::run(defs, term, &[], args.fuel)
}
