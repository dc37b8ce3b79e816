//! `dlpcf run`: runs a term on the Krivine machine.

mod ocaml;

use super::exit::{Exit, Fatal};
use super::load::{BadFile, Input};
use super::output;
use crate::core::{Def, DefId, Diagnostic, Language, Program, SimpleType, TermKind, shorten};
use crate::machine::{CAPACITY, Configuration, Machine, OutOfFuel, Run};
use crate::pcf::{self};
use num_traits::Zero;
use std::fmt::Display;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The file whose definitions the term may use
    file: PathBuf,
    /// A closed term of type Nat or Bool, such as "dbl 3", or an OCaml expression, such as "sort [3; 1; 2]"
    #[arg(allow_negative_numbers = true)]
    term: String,
    /// Print each configuration (on standard error, with --json)
    #[arg(long)]
    trace: bool,
    /// Give up after this many steps
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    fuel: u64,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn main(args: &Args) -> Result<Exit, Fatal> {
    if Language::of(&args.file) == Some(Language::Ocaml) {
        return ocaml::main(args);
    }
    let (program, term) = match read(args) {
        Ok(read) => read,
        Err(bad) => return Ok(bad.show()),
    };
    let mut machine = Machine::new(&program);
    let def = machine.define(&term.body);
    let traced = if args.trace { trace(&machine, def, &program, args) } else { None };
    let Run { value, steps, lookups, ticks, .. } = traced
        .unwrap_or_else(|| machine.call(def, &[], args.fuel))
        .map_err(|stopped| Fatal { exit: Exit::Open, message: gave_up(&stopped, args.fuel) })?;
    let value = match term.ty {
        SimpleType::Opaque(_) if !args.json => (!value.is_zero()).to_string(),
        _ => value.to_string(),
    };
    let mut rows = vec![("value", value), ("steps", steps.to_string()), ("lookups", lookups.to_string())];
    let mut terms = program.defs.iter().chain([&term]).flat_map(|def| def.body.subterms());
    if terms.any(|term| matches!(*term.kind, TermKind::Tick(..))) {
        rows.push(("ticks", ticks.to_string()));
    }
    rows.push(("size", term.size.to_string()));
    output::out(&if args.json {
        let fields: Vec<String> = rows.iter().map(|(name, number)| format!("\"{name}\":{number}")).collect();
        format!("{{{}}}\n", fields.join(","))
    } else {
        rows.iter().map(|(name, shown)| format!("{name:<9}{shown}\n")).collect()
    });
    Ok(Exit::Success)
}

fn read(args: &Args) -> Result<(Program, Def), BadFile> {
    let (source, program) = Input::file(&args.file).parse()?;
    program.warnings.iter().for_each(|warning| output::diagnostic(warning, &source));
    let source = crate::core::decode("<term>", args.term.as_bytes())?;
    let errors = match pcf::parse_term(&program, &source) {
        Ok(term) if term.ty.first_order_arity() == Some(0) => return Ok((program, term)),
        Ok(term) => {
            let message =
                format!("this has type `{}`, but only a term of type `Nat` or `Bool` can be run", term.ty);
            vec![Diagnostic::error(term.span, message).help("apply it to all its arguments, as in \"dbl 3\"")]
        }
        Err(errors) => errors,
    };
    Err(BadFile::Malformed(source, errors))
}

/// Prints the run, and gives its result unless the reader went away before the end.
fn trace(machine: &Machine, def: DefId, program: &Program, args: &Args) -> Option<Result<Run, OutOfFuel>> {
    let mut read = heading(args, "lookups");
    let result = machine.trace(def, args.fuel, &mut |now: &Configuration| {
        let (term, stack) = (now.term(&program.defs), now.stack(&program.defs));
        read = row(args, [&now.steps, &now.lookups, &now.transition()], &term, stack);
        read
    });
    read.then_some(result)
}

/// Prints the first line of a trace, whose second column is `counter`.
fn heading(args: &Args, counter: &str) -> bool {
    row(args, [&"step", &counter, &"next"], "term", std::iter::once("stack".into()))
}

/// Prints a line of a trace, and says whether it was read.
fn row(
    args: &Args,
    [step, count, next]: [&dyn Display; 3],
    term: &str,
    stack: impl ExactSizeIterator<Item = String>,
) -> bool {
    const TERM_WIDTH: usize = 56;
    const FRAMES: usize = 6;
    let hidden = stack.len().saturating_sub(FRAMES);
    let mut frames: Vec<String> = stack.take(FRAMES).map(|frame| shorten(&frame, 24)).collect();
    frames.extend((hidden > 0).then(|| format!("{hidden} more")));
    let (term, stack) = (shorten(term, TERM_WIDTH), frames.join(" · "));
    let line = format!("{step:>6}  {count:>7}  {next:<6}  {term:<TERM_WIDTH$}  {stack}");
    if args.json {
        output::err(line.trim_end());
        return true;
    }
    output::out(&format!("{}\n", line.trim_end()))
}

fn gave_up(OutOfFuel { steps, lookups, .. }: &OutOfFuel, fuel: u64) -> String {
    if *steps < fuel {
        format!(
            "no value after {steps} steps and {lookups} lookups, when the machine's memory of {CAPACITY} \
             stack entries and closures was full, or its numbers too long; the term may diverge, or need a smaller input"
        )
    } else {
        format!(
            "out of fuel after {steps} steps and {lookups} lookups; the term may diverge, or need a higher --fuel"
        )
    }
}
