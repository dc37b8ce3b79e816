//! Which definition a claim speaks of: the one that its name means in OCaml, where the claim stands.

use super::syntax::{self, Part};
use crate::core::{DefId, Diagnostic, Span, did_you_mean};
use crate::index::Name;
use crate::ocaml::definition::qualified;
use crate::ocaml::file::{Definition, Fate, Reader};
use crate::ocaml::scope::{Extent, Meaning, Space};
use crate::ocaml::syntax::Tree;
use std::collections::HashMap;

/// The modules before a name, and the name.
type Path = (Vec<String>, String);

/// The names in the claims, which are looked up as the reader passes them.
#[derive(Default)]
pub struct Subjects {
    /// With the starts of their claims, the last first.
    pending: Vec<(usize, Path)>,
    found: HashMap<usize, Found>,
}

/// What the name of a value stands for.
enum Found {
    Def(DefId),
    Builtin,
    /// The definition at this position.
    Skipped(usize),
    /// Something in a functor or another module outside the subset, whose definitions start at this position.
    Within(usize),
    Unknown(Name),
}

const HELP: &str = "put a claim right after its definition";

fn path(subject: &Part) -> Path {
    let mut parts: Vec<String> =
        subject.parts().iter().map(|it| it.text().trim_end_matches('.').into()).collect();
    let name = parts.pop().expect("a subject has a name");
    (parts, name)
}

impl Subjects {
    pub(in crate::ocaml) fn of(root: Tree) -> Subjects {
        let pending = super::comments(root, &|_| true).into_iter().rev().filter_map(|(comment, _)| {
            Some((comment.span().start, path(&syntax::parse(comment.text(), comment.span()).ok()?[0])))
        });
        Subjects { pending: pending.collect(), found: HashMap::new() }
    }
}

impl Reader {
    /// Looks up the names in the claims before the offset `end`.
    pub(in crate::ocaml) fn pass_claims(&mut self, end: usize) {
        while let Some((start, (modules, name))) = self.subjects.pending.pop_if(|(start, _)| *start < end) {
            // Inside `A.M`, its `f` is also `A.M.f`, as the report calls it; and `M.f`, unless that is another.
            let own: Vec<&str> = self.prefix.split_terminator('.').collect();
            let inside = |count: usize| {
                let is_own = count > 0 && modules.get(..count)? == &own[own.len() - count..];
                is_own.then(|| self.exported(&modules[count..], &name))?
            };
            let in_scope = || follow(&modules, &name, |key| self.env.scope.above(0, key.0, &key.1));
            let found = inside(own.len()).or_else(in_scope).or_else(|| (1..own.len()).rev().find_map(inside));
            self.subjects.found.extend(found.map(|found| (start, found)));
        }
    }

    fn exported(&self, modules: &[impl AsRef<str>], name: &str) -> Option<Found> {
        follow(modules, name, |key| self.exports.get(key))
    }

    /// At the offset `end` a module is complete. Marks its definitions whose names it gives to something else.
    pub(in crate::ocaml) fn displace(&mut self, first: usize, end: usize) {
        for position in first..self.definitions.len() {
            let definition = &self.definitions[position];
            let Some(path) = definition.name.strip_prefix(&*self.prefix) else { continue };
            let (modules, name) = match path.split_once("( ") {
                Some((modules, operator)) => (modules, operator.trim_end_matches(" )")),
                None => path.rsplit_once('.').unwrap_or(("", path)),
            };
            let modules: Vec<&str> = modules.split_terminator('.').collect();
            let is_kept = match (self.exported(&modules, name), &definition.fate) {
                (None, _) | (Some(Found::Builtin), Fate::Marker) => true,
                (Some(Found::Def(id)), Fate::Read(own, _)) => id == *own,
                (Some(Found::Skipped(at)), _) => at == position,
                (Some(Found::Within(first)), _) => first <= position,
                (Some(Found::Unknown(cause)), _) => {
                    self.definitions[position].doubt.get_or_insert(cause);
                    true
                }
                _ => false,
            };
            if !is_kept {
                self.definitions[position].displaced.get_or_insert(end);
            }
        }
    }
}

/// What a path names, where `first` looks up its first name.
fn follow(
    modules: &[impl AsRef<str>],
    name: &str,
    first: impl Fn(&(Space, Name)) -> Option<Meaning>,
) -> Option<Found> {
    let modules = modules.iter().map(|module| (Space::Module, module.as_ref().into()));
    let mut keys = modules.chain([(Space::Value, name.into())]);
    let mut meaning = first(&keys.next()?)?;
    for key in keys {
        meaning = match meaning {
            Meaning::Module(module) => module.get(&key).or_else(|| {
                (module.extent == Extent::Partial).then(|| Meaning::Outside("a name of another file".into()))
            })?,
            Meaning::Skipped(first, _) => return Some(Found::Within(first)),
            unknown => unknown,
        };
    }
    Some(match meaning {
        Meaning::Def(id) => Found::Def(id),
        Meaning::Skipped(position, _) => Found::Skipped(position),
        Meaning::Outside(cause) => Found::Unknown(cause),
        _ => Found::Builtin,
    })
}

/// The warning that a claim may be about another function than its reader takes it for.
pub(super) fn doubt(at: Span, definition: &Definition, cause: &str) -> Diagnostic {
    let (name, line) = (&definition.name, definition.span.line);
    Diagnostic::warning(at, format!("`{name}` is taken for the one on line {line}, but it is {cause}"))
        .help(HELP)
}

/// The positions of a file's definitions.
pub struct Definitions {
    by_name: HashMap<Name, Vec<usize>>,
    by_id: HashMap<DefId, usize>,
}

impl Definitions {
    pub(super) fn of(reader: &Reader) -> Definitions {
        let (mut by_name, mut by_id) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for (position, definition) in reader.definitions.iter().enumerate() {
            by_name.entry(definition.name.clone()).or_default().push(position);
            if let Fate::Read(id, _) = definition.fate {
                by_id.insert(id, position);
            }
        }
        Definitions { by_name, by_id }
    }

    /// The definition that `subject` names in the claim at `at`.
    pub(super) fn find(&self, reader: &mut Reader, subject: &Part, at: Span) -> Result<usize, Diagnostic> {
        let (modules, name) = path(subject);
        let name = qualified(&modules.iter().map(|module| format!("{module}.")).collect::<String>(), &name);
        let found = reader.subjects.found.remove(&at.start);
        let meant = match found {
            Some(Found::Def(id)) => self.by_id.get(&id).copied(),
            Some(Found::Skipped(position)) => Some(position),
            _ => None,
        };
        if let Some(position) = meant.filter(|&position| reader.definitions[position].span.start < at.start) {
            return Ok(position);
        }
        let position = self.nearest(reader, &name, at).ok_or_else(|| self.missing(reader, subject, &name))?;
        let definition = &reader.definitions[position];
        match found {
            Some(Found::Unknown(cause)) => reader.report.add(doubt(at, definition, &cause)),
            Some(Found::Within(first)) if first <= position => {}
            Some(_) if meant.is_none() && !matches!(definition.fate, Fate::Marker) => {
                let message = format!("here `{name}` is not the one on line {}", definition.span.line);
                return Err(subject.error(message, HELP));
            }
            _ => {}
        }
        Ok(position)
    }

    /// OCaml has no name for what a signature hides or a functor defines. A claim has: that of its definition,
    /// from the innermost module outwards.
    fn nearest(&self, reader: &Reader, name: &str, at: Span) -> Option<usize> {
        let around = reader.structures.iter().filter(|(span, _)| (span.start..span.end).contains(&at.start));
        let definitions = &reader.definitions;
        let candidates = around.map(|(_, prefix)| &**prefix).chain([""]).filter_map(|prefix| {
            let all = self.by_name.get(&*format!("{prefix}{name}"))?;
            let before = &all[..all.partition_point(|&position| definitions[position].span.start < at.start)];
            before.iter().rfind(|&&position| definitions[position].displaced.is_none_or(|end| at.start < end))
        });
        candidates.max().copied()
    }

    fn missing(&self, reader: &Reader, subject: &Part, name: &str) -> Diagnostic {
        let definitions = &reader.definitions;
        let help = match self.by_name.get(name) {
            Some(others) => {
                format!("move the claim after the definition on line {}", definitions[others[0]].span.line)
            }
            None => did_you_mean(name, definitions.iter().map(|each| &*each.name)).unwrap_or_else(|| {
                "a claim speaks of a top-level definition; one in a module is `M.f`".into()
            }),
        };
        subject.error(format!("`{name}` is not defined before this claim"), help)
    }
}
