//! The claims of a file: those written in `(*@ claim … *)`, or else a bare one for each top-level function.

mod subject;
mod syntax;
mod terms;

use super::definition::qualified;
use super::file::{Definition, Fate, Reader};
use super::records::Tuples;
use super::syntax::{Parsed, Tree};
use crate::core::{Contract, Diagnostic, Resource, SimpleType, Span, VariantId, arguments};
use crate::index::{Name, fresh};
use std::collections::{HashMap, HashSet};
use subject::Definitions;
pub(super) use subject::Subjects;
use syntax::{Part, Rule};
use terms::Terms;

/// Whether a file holds a claim. In one that does not parse, any text that starts like a claim is one.
pub fn has_claim(text: &str) -> bool {
    text.match_indices("(*@").any(|(at, _)| syntax::is_claim(&text[at..]))
        && Parsed::new(text).map_or(true, |parsed| !comments(parsed.root(), &|_| true).is_empty())
}

/// Each claim, and what it stands inside of if it may not.
fn comments<'a>(root: Tree<'a>, is_read: &dyn Fn(Span) -> bool) -> Vec<(Tree<'a>, Option<&'static str>)> {
    let (mut found, mut inside) = (Vec::new(), None);
    root.walk(|tree, _| {
        inside = inside.filter(|&(_, end)| tree.span().start < end).or_else(|| {
            let what = match tree.kind() {
                "let_binding" | "expression_item" => "a definition",
                "signature" => "a signature",
                "structure" if !is_read(tree.span()) => "a module that is not read",
                "class_binding" | "attribute_payload" => "a class or an extension",
                _ => return None,
            };
            Some((what, tree.end_of_code()))
        });
        if tree.kind() == "comment" && syntax::is_claim(tree.text()) {
            found.push((tree, inside.map(|(what, _)| what)));
        }
        true
    });
    found
}

pub(super) fn read(reader: &mut Reader, root: Tree) -> Vec<Contract> {
    reader.pass_claims(usize::MAX);
    reader.displace(0, usize::MAX);
    let structures: HashSet<usize> = reader.structures.iter().map(|(span, _)| span.start).collect();
    let comments = comments(root, &|span| structures.contains(&span.start));
    let mut claims =
        Claims { tuples: Tuples::of(&reader.env.variants), definitions: Definitions::of(reader), reader };
    if comments.is_empty() {
        return claims.implicit();
    }
    let (mut contracts, mut lines) = (Vec::new(), HashMap::new());
    for (comment, inside) in comments {
        let contract = match inside {
            _ if claims.reader.report.is_full() || claims.reader.env.work == 0 => break,
            Some(what) => Err(comment
                .error(format!("a claim cannot stand inside {what}"))
                .help("move it after the definition")),
            None => claims.written(comment),
        };
        let Some(contract) = claims.reader.report.keep(contract).flatten() else { continue };
        if let Some(line) = lines.insert(contract.name.clone(), contract.span.line) {
            let error = comment.error(format!("there is already a claim named `{}`", contract.name));
            claims
                .reader
                .report
                .add(error.help(format!("the other is on line {line}; name this one with `as`")));
        }
        contracts.push(contract);
    }
    contracts
}

struct Claims<'a> {
    reader: &'a mut Reader,
    tuples: Tuples,
    definitions: Definitions,
}

impl Claims<'_> {
    /// A function that a later one shadows, or an `include`, gets a number after its name.
    fn implicit(&mut self) -> Vec<Contract> {
        let mut taken: HashSet<Name> = self.reader.definitions.iter().map(|each| each.name.clone()).collect();
        let mut last: HashMap<&Name, usize> = HashMap::new();
        let named = self.reader.definitions.iter().filter(|each| each.displaced.is_none());
        last.extend(named.map(|each| (&each.name, each.span.start)));
        let (mut contracts, mut counts) = (Vec::new(), HashMap::new());
        for definition @ Definition { name, span, fate, doubt, .. } in &self.reader.definitions {
            let Fate::Read(def, written) = fate else { continue };
            let ty = self.tuples.erase(&self.reader.env.defs[*def].ty);
            let mut own = name.clone();
            while last.get(name) != Some(&span.start) && (own == *name || !taken.insert(own.clone())) {
                let count = counts.entry(name).and_modify(|count| *count += 1).or_insert(1);
                let word: String =
                    name.chars().filter(|c| c.is_alphanumeric() || "_'".contains(*c)).collect();
                own = format!("{}_{count}", if word.is_empty() { "operator" } else { &word }).into();
            }
            if ty.is_function() {
                if let Some(cause) = doubt.as_ref().filter(|_| own == *name) {
                    self.reader.report.add(subject::doubt(*span, definition, cause));
                }
                let parameters = parameters(written, &ty);
                contracts.push(Contract { implicit: true, ..Contract::bare(own, *def, *span, parameters) });
            }
        }
        contracts
    }

    /// Gives nothing for a claim on a definition that was not read.
    fn written(&mut self, comment: Tree) -> Result<Option<Contract>, Diagnostic> {
        let (span, parts) = (comment.span(), syntax::parse(comment.text(), comment.span())?);
        let all = |rule| parts.iter().filter(move |part| part.rule() == rule);
        let section = |rule| all(rule).flat_map(Part::parts).collect::<Vec<_>>();
        let position = self.definitions.find(self.reader, &parts[0], span)?;
        let Definition { name, fate, .. } = &self.reader.definitions[position];
        let (def, own) = match fate {
            Fate::Read(def, parameters) => (*def, parameters),
            Fate::Marker => {
                return Err(
                    parts[0].error("this `tick` is the marker", "claim what a function that uses it costs")
                );
            }
            Fate::Broken => return Ok(None),
            Fate::Skipped(position) => {
                self.reader.skipped[*position].claim.get_or_insert(span);
                return Ok(None);
            }
        };
        let ty = self.tuples.erase(&self.reader.env.defs[def].ty);
        let named: Vec<_> = all(Rule::parameter).collect();
        let arity = ty.spine().0.len();
        if named.len() != arity && !named.is_empty() {
            let message = format!("`{name}` takes {}, but the claim names {}", arguments(arity), named.len());
            let help = format!("name each, as in `claim {name} {}`", parameters(own, &ty).join(" "));
            return Err(named[named.len().min(arity + 1) - 1].error(message, help));
        }
        for (position, part) in
            named.iter().enumerate().filter(|(_, part)| !matches!(part.text(), "_" | "()"))
        {
            if is_reserved(part.text()) || named[..position].iter().any(|other| other.text() == part.text()) {
                let help = "a claim names the parameters by position, so any other name will do";
                return Err(part.error(format!("the name `{}` is taken", part.text()), help));
            }
        }
        let written: Vec<Name> = named.iter().map(|part| part.text().into()).collect();
        let parameters = parameters(if named.is_empty() { own } else { &written }, &ty);
        let name = section(Rule::alias).first().map_or_else(|| name.clone(), |alias| alias.text().into());
        let (variants, measures, summed) = (&self.reader.env.variants[..], Default::default(), Vec::new());
        let mut terms =
            Terms { parameters: &parameters, ty: &ty, variants, measures, returned: false, summed };
        let contract = Contract {
            conditions: section(Rule::conditions)
                .iter()
                .map(|part| terms.cond(part))
                .collect::<Result<_, _>>()?,
            promise: all(Rule::promise).next().map(|promise| terms.promise(&promise.parts())).transpose()?,
            decreasing: section(Rule::decreasing)
                .iter()
                .map(|part| terms.index(part))
                .collect::<Result<_, _>>()?,
            measures: terms.measures,
            ..Contract::bare(name, def, span, parameters.clone())
        };
        let on_ticks = contract
            .promise
            .iter()
            .flat_map(|promise| &promise.bounds)
            .any(|(cost, _)| *cost == Resource::Ticks);
        if on_ticks && !self.reader.env.facts[def].ticks {
            let message =
                format!("`{}` reaches no `tick` marker, so its ticks are 0", self.reader.env.defs[def].name);
            let help =
                "declare `external tick : int -> unit = \"%ignore\"`, and call `tick 1` where the cost is";
            self.reader.report.add(Diagnostic::warning(span, message).help(help));
        }
        Ok(Some(contract))
    }
}

fn is_reserved(name: &str) -> bool {
    matches!(name, "result" | "steps" | "ticks" | "where" | "decreasing")
}

/// A distinct name for each argument of `ty`: the one that is `written` if a claim can use it.
fn parameters(written: &[Name], ty: &SimpleType) -> Vec<Name> {
    let usable =
        |name: &str| !name.starts_with('_') && !is_reserved(name) && qualified("", name).len() == name.len();
    let mut names: Vec<Name> = Vec::new();
    let mut taken: HashSet<Name> = written.iter().cloned().collect();
    let mut used = HashSet::new();
    for (position, ty) in ty.spine().0.into_iter().enumerate() {
        let base = match ty {
            SimpleType::Int => "n",
            SimpleType::Arrow(..) => "f",
            SimpleType::Tuple(_) => "p",
            SimpleType::Variant(VariantId::LIST, _) => "l",
            SimpleType::Variant(id, _) if *id > VariantId::OPTION => "t",
            _ => "x",
        };
        let name = match written
            .get(position)
            .filter(|name| usable(name) || name.len() > 1 && name.starts_with('_'))
        {
            Some(name) if used.insert(name.clone()) => name.clone(),
            _ => fresh(base, |name| taken.contains(name)),
        };
        taken.insert(name.clone());
        names.push(name);
    }
    names
}
