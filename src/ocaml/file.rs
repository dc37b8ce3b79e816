//! Reading a whole file, item by item.

use super::environment::Environment;
use super::scope::{Extent, Meaning, Module, Space};
use super::syntax::{Parsed, Stop, Tree};
use super::{claims, library, records};
use crate::core::{DefId, Diagnostic, Language, Program, Report, Skipped, Source, Span, limits};
use crate::index::Name;
use std::sync::Arc;

/// Stack on which a term as deep as the limits allow is dropped. Only the part that is used takes memory.
const STACK: usize = 128 << 20;

pub(super) struct Reader {
    pub env: Environment,
    pub report: Report,
    /// Whether this is our own library.
    pub library: bool,
    /// What the module that is being read has defined so far.
    pub exports: Module,
    /// That module's path with a dot after it, or nothing at the top level.
    pub prefix: String,
    /// Where each `struct` stands, and the prefix in it.
    pub structures: Vec<(Span, String)>,
    /// Every value that the file defines, in order.
    pub definitions: Vec<Definition>,
    pub skipped: Vec<Skipped>,
    pub subjects: claims::Subjects,
    /// Whether the end of [`Environment::work`] has been reported.
    exhausted: bool,
}

pub(super) struct Definition {
    /// As a claim at the top level names it: `f`, `M.f` or `( + )`.
    pub name: Name,
    pub span: Span,
    pub fate: Fate,
    /// The end of the first module around it that gives its name to something else.
    pub displaced: Option<usize>,
    /// What such a module may give its name to.
    pub doubt: Option<Name>,
}

pub(super) enum Fate {
    /// With the names of the parameters that it is written with; `_` where one has none.
    Read(DefId, Vec<Name>),
    /// The position in [`Reader::skipped`].
    Skipped(usize),
    Marker,
    /// An error has been reported.
    Broken,
}

/// Parses and checks a file, or gives every error that was found.
pub fn parse(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    stacker::grow(STACK, || read(source, "").and_then(|(_, program)| records::as_tuples(program)))
}

/// Reads a file, and then an expression in its scope, which becomes the last definition.
/// An error comes with the text that it is about.
pub fn parse_with_term<'s>(
    source: &'s Source,
    term: &'s Source,
) -> Result<Program, (&'s Source, Vec<Diagnostic>)> {
    stacker::grow(STACK, || {
        let (env, program) = read(source, &term.text).map_err(|errors| (source, errors))?;
        let mut reader =
            Reader::new(Environment { defs: program.defs.clone(), wide: true, legacy: false, ..env });
        let parsed = Parsed::new(&term.text).map_err(|errors| (term, errors))?;
        reader.term(parsed.root());
        reader.report.finish().map_err(|errors| (term, errors))?;
        records::as_tuples(Program { defs: reader.env.defs, ..program }).map_err(|errors| (source, errors))
    })
}

/// `later` is text that will be read in the scope that this leaves.
fn read(source: &Source, later: &str) -> Result<(Environment, Program), Vec<Diagnostic>> {
    let parsed = Parsed::new(&source.text)?;
    let mut reader = Reader::new(Environment {
        legacy: source.legacy,
        ..library::environment([&source.text, later]).clone()
    });
    reader.subjects = claims::Subjects::of(parsed.root());
    reader.items(parsed.root());
    let contracts = claims::read(&mut reader, parsed.root());
    let Reader { mut env, report, skipped, .. } = reader;
    let (defs, variants, warnings) = (std::mem::take(&mut env.defs), env.variants.clone(), report.finish()?);
    Ok((
        env,
        Program {
            language: Language::Ocaml,
            defs,
            variants,
            contracts,
            skipped,
            warnings,
            ..Program::default()
        },
    ))
}

impl Reader {
    pub fn new(env: Environment) -> Reader {
        Reader {
            env: Environment { work: limits::WORK, ..env },
            report: Report::default(),
            library: false,
            exports: Module::default(),
            prefix: String::new(),
            structures: Vec::new(),
            definitions: Vec::new(),
            skipped: Vec::new(),
            subjects: claims::Subjects::default(),
            exhausted: false,
        }
    }

    /// The items of a file or of a `struct`.
    pub fn items(&mut self, structure: Tree) {
        for item in structure.parts() {
            if self.report.is_full() || self.env.work == 0 {
                return;
            }
            self.pass_claims(item.span().start);
            match item.kind() {
                "value_definition" => self.values(item),
                "external" => self.external(item),
                "type_definition" => self.types(item),
                "exception_definition" => self.exception(item),
                "module_definition" => self.modules(item),
                "module_type_definition" => self.module_type(item),
                "open_module" | "include_module" => self.open(item),
                "class_definition" | "class_type_definition" => self.classes(item),
                "expression_item" => {}
                "toplevel_directive" if !item.text().starts_with("#use") => {}
                _ => {
                    let warning = Diagnostic::warning(
                        item.span(),
                        "this is not read, and is assumed to shadow nothing",
                    );
                    self.report.add(warning.help("a definition that uses a name from it is skipped"));
                    self.env.scope.open(Arc::new(Module::of(Extent::Partial)));
                }
            }
            self.env.work =
                self.env.work.saturating_sub(self.env.scope.layers.len() * item.text().len() / 16);
            if self.env.work == 0 && !std::mem::replace(&mut self.exhausted, true) {
                self.report.add(too_much_work(item.span()));
            }
        }
    }

    pub fn define(&mut self, space: Space, name: &str, meaning: Meaning) {
        self.exports.names.insert((space, name.into()), meaning.clone());
        self.env.scope.define(space, name.into(), meaning);
    }

    /// Reports a stop that is an error, and gives the construct of one that is not.
    pub fn construct_of(&mut self, stop: Stop) -> Option<(Span, String)> {
        match stop {
            _ if self.env.work == 0 => None,
            Stop::Outside(span, construct) => Some((span, construct)),
            Stop::Mistake(error) | Stop::Limit(error) => {
                self.report.add(error);
                None
            }
        }
    }

    /// As [`Reader::construct_of`], for a declaration that its uses are told of.
    pub fn cause_of(&mut self, stop: Stop) -> String {
        self.construct_of(stop)
            .map_or_else(|| "something that has an error".into(), |(_, construct)| construct)
    }

    fn classes(&mut self, item: Tree) {
        for name in item
            .parts()
            .iter()
            .filter_map(|class| class.child("class_name").or(class.child("class_type_name")))
        {
            self.define(Space::Type, name.text(), Meaning::Outside("an object".into()));
        }
    }
}

pub(super) fn too_much_work(span: Span) -> Diagnostic {
    let message = format!(
        "the types or the patterns here grow past the limit of {} nodes for a type, of {} tests in a row, or of {} \
         steps for the file",
        limits::TYPE_SIZE,
        limits::DEPTH,
        limits::WORK
    );
    Diagnostic::error(span, message).help("use smaller types and patterns, or split the file")
}
