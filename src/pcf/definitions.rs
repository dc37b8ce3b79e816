//! The definitions of a file, each read after those that it uses.

use super::desugar::{Desugar, Desugared};
use super::outside;
use super::tree::{Rule, Tree};
use super::uses::Uses;
use crate::core::{Def, DefId, Defs, Diagnostic, Program, Report, SimpleType, Span, Term, TermKind};
use crate::core::{did_you_mean, limits};
use crate::index::Name;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::{HashMap, HashSet};
use typed_index_collections::TiVec;

/// A definition as it is written.
pub(super) struct Written<'a> {
    pub name: Name,
    pub span: Span,
    /// A `binding`, an `equation` or a `term`; `None` after a syntax error.
    pub tree: Option<Tree<'a>>,
    /// Whether it may use itself and the definitions below it.
    pub equation: bool,
    /// The types that lines of their own give it.
    pub annotations: Vec<Tree<'a>>,
    pub uses: Uses<'a>,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    pub defs: Defs,
    /// The type of each of `defs`, with `Bool` where that has `Nat` for it.
    pub types: TiVec<DefId, SimpleType>,
    /// Whether an item that was refused, such as an import, may have defined any name.
    pub incomplete: bool,
    ids: HashMap<Name, DefId>,
    written: Vec<Written<'a>>,
    positions: HashMap<Name, usize>,
}

impl<'a> Written<'a> {
    pub fn new(name: &str, span: Span, tree: Option<Tree<'a>>, equation: bool) -> Self {
        let uses = tree.as_ref().map(Uses::of).unwrap_or_default();
        Written { name: name.into(), span, tree, equation, annotations: Vec::new(), uses }
    }
}

impl<'a> Definitions<'a> {
    pub fn of(program: &Program) -> Self {
        let ids = program.defs.iter_enumerated().map(|(id, def)| (def.name.clone(), id)).collect();
        Definitions {
            defs: program.defs.clone(),
            types: program.source_types.clone(),
            ids,
            ..Self::default()
        }
    }

    /// A definition that has been read.
    pub fn id(&self, name: &str) -> Option<DefId> {
        self.ids.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.defs.iter().map(|def| &*def.name)
    }

    /// A definition of the file, read or not.
    pub fn written(&self, name: &str) -> Option<&Written<'a>> {
        self.positions.get(name).map(|&position| &self.written[position])
    }

    /// Whether `name` means a definition in the body of `user`.
    pub fn sees(&self, user: &Written, name: &str) -> bool {
        match self.written(name) {
            Some(used) => user.equation || used.span.start < user.span.start,
            None => self.ids.contains_key(name),
        }
    }

    /// `place` is that of its name.
    pub fn add(&mut self, written: Written<'a>, place: Span, report: &mut Report) {
        if let Some(first) = self.written(&written.name) {
            let help = format!("the first is on line {}; rename or remove one of them", first.span.line);
            if written.tree.is_some() && first.tree.is_some() {
                report
                    .add(Diagnostic::error(place, format!("`{}` is defined twice", written.name)).help(help));
            }
            return;
        }
        self.positions.insert(written.name.clone(), self.written.len());
        self.written.push(written);
    }

    /// Adds the terms that stand alone. The last is `main`, and any others are `main_1`, `main_2` and so on.
    pub fn add_terms(&mut self, terms: Vec<(Span, Option<Tree<'a>>)>, report: &mut Report) {
        let (count, mut number) = (terms.len(), 0);
        for (position, (span, tree)) in terms.into_iter().enumerate() {
            let mut name = (position + 1 == count).then(|| "main".to_owned());
            while name.as_deref().is_none_or(|name| self.positions.contains_key(name)) {
                number += 1;
                name = Some(format!("main_{number}"));
            }
            self.add(Written::new(&name.unwrap_or_default(), span, tree, false), span, report);
        }
    }

    pub fn annotate(&mut self, annotation: &Tree<'a>, report: &mut Report) {
        let [name, ty] = &annotation.children()[..] else { unreachable!("an annotation has two parts") };
        match self.positions.get(name.text()) {
            Some(&position) => self.written[position].annotations.push(ty.clone()),
            None => {
                let help = did_you_mean(name.text(), self.written.iter().map(|written| &*written.name));
                let error = name.error(format!("`{}` has a type but no definition", name.text()));
                report.add(error.help(help.unwrap_or_else(|| format!("add `{} … = term`", name.text()))));
            }
        }
    }

    /// Reads every definition, in the order of the source as far as their uses allow.
    pub fn read_all(&mut self, work: &mut usize, report: &mut Report) {
        for group in self.groups() {
            let mut sound = group.iter().all(|&position| self.written[position].tree.is_some());
            let mut read = Vec::new();
            for position in group {
                sound &= !report.is_full() && *work > 0;
                let def = sound.then(|| self.read(&self.written[position], work, report)).flatten();
                sound = def.is_some();
                read.push((position, def));
            }
            for (position, def) in read {
                let Written { name, span, .. } = &self.written[position];
                let (def, ty) = def.unwrap_or_else(|| broken(name, *span));
                self.ids.insert(def.name.clone(), self.defs.next_key());
                self.defs.push(def);
                self.types.push(ty);
            }
        }
    }

    /// The sets of definitions that use one another, each after those that it uses.
    fn groups(&self) -> Vec<Vec<usize>> {
        const FRAME: usize = 1 << 10;
        let mut graph = DiGraph::<(), ()>::new();
        self.written.iter().for_each(|_| _ = graph.add_node(()));
        for (position, user) in self.written.iter().enumerate() {
            for name in user.uses.free.iter().rev().filter(|name| self.sees(user, name)) {
                graph.add_edge(NodeIndex::new(position), NodeIndex::new(self.positions[*name]), ());
            }
        }
        let room = FRAME * (self.written.len() + 256);
        let groups = stacker::maybe_grow(room, room, || petgraph::algo::tarjan_scc(&graph));
        let in_order = |mut group: Vec<NodeIndex>| {
            group.sort();
            group.into_iter().map(NodeIndex::index).collect()
        };
        groups.into_iter().map(in_order).collect()
    }

    /// Whether `start` uses itself, directly or through definitions that are neither read nor `bound`.
    /// `searched` counts the names that were looked at.
    pub fn recurs(&self, start: &Written, bound: impl Fn(&str) -> bool, searched: &mut usize) -> bool {
        let (mut pending, mut seen) = (vec![start], HashSet::new());
        while let Some(user) = pending.pop() {
            *searched += user.uses.free.len();
            for &name in user.uses.free.iter().filter(|name| self.sees(user, name)) {
                if *name == *start.name {
                    return true;
                }
                if self.id(name).is_none() && seen.insert(name) && !bound(name) {
                    pending.extend(self.written(name));
                }
            }
        }
        false
    }

    /// A definition, and its type as the source has it.
    pub fn read(
        &self,
        written: &Written,
        work: &mut usize,
        report: &mut Report,
    ) -> Option<(Def, SimpleType)> {
        let (Written { name, span, .. }, errors) = (written, report.error_count());
        let read = Desugar::new(self, written, work, report).closed();
        let Desugared { body, ty, source_type } = report.keep(read)?;
        let size = body.size(&self.defs);
        if size > limits::INLINED_SIZE {
            let message = format!(
                "with its definitions written out, `{name}` has size {size}, past the limit of {}",
                limits::INLINED_SIZE
            );
            let help = "each use of a definition counts in full; bind one that is used twice with `let`";
            report.add(Diagnostic::error(*span, message).help(help));
        }
        (report.error_count() == errors)
            .then(|| (Def { body, ty, size, ..broken(name, *span).0 }, source_type))
    }

    /// The error for a name in the body of `user` that is neither among `locals` nor defined.
    pub fn unknown<'b>(
        &'b self,
        user: &Written,
        tree: &Tree,
        locals: impl Iterator<Item = &'b str>,
    ) -> Diagnostic {
        let word = tree.text();
        let keyword =
            |written: &Written| if tree.source(written.span).starts_with("let") { "let" } else { "def" };
        let help = match self.written(word) {
            Some(_) if *user.name == *word && user.tree.as_ref().is_some_and(|t| t.rule() != Rule::term) => {
                format!("to let it call itself, write `{} rec {word}`", keyword(user))
            }
            Some(later) if *user.name != *word => format!(
                "it is defined later, on line {}; move it up, or drop `{}`: only an equation may use a later one",
                later.span.line,
                keyword(user)
            ),
            _ => outside::name(word).map(str::to_owned).unwrap_or_else(|| {
                did_you_mean(
                    word,
                    locals.chain(self.names()).chain(["succ", "pred", "def", "claim", "index"]),
                )
                .unwrap_or_else(|| format!("make it a parameter, or define it with `def {word} = …`"))
            }),
        };
        tree.error(format!("`{word}` is not defined")).help(help)
    }
}

/// Stands in for a definition with an error. It fits every use, so no further error follows.
fn broken(name: &Name, span: Span) -> (Def, SimpleType) {
    let (body, ty) = (Term::new(TermKind::Num(0u8.into()), span), SimpleType::Var(0));
    (Def { name: name.clone(), span, body, ty: ty.clone(), size: 0, library: false, text: "".into() }, ty)
}
