//! Names for the long parts of a derivation, so that each is written out once.

use crate::core::{Defs, Modal, Term, TermKind, Type};
use crate::index::Index;
use std::collections::HashMap;
use std::sync::Arc;

/// What is named: the letter of its names, and the most characters that it may have without one.
#[derive(Clone, Copy)]
pub struct Kind(char, usize);

const INDEX: Kind = Kind('I', 24);
const TERM: Kind = Kind('t', 48);
pub const TYPE: Kind = Kind('T', 56);
pub const CONTEXT: Kind = Kind('Γ', 80);
/// How a variable is used.
pub const USES: Kind = Kind('U', 32);

#[derive(Clone)]
pub struct Abbreviation {
    pub name: String,
    pub text: String,
}

pub struct Abbreviations<'a> {
    /// No name may be a part of this.
    source: &'a str,
    defs: &'a Defs,
    names: HashMap<(char, String), String>,
    counts: HashMap<char, usize>,
    /// For the term at each address, itself, which keeps the address in use, and how it is shown.
    terms: HashMap<*const TermKind, (Term, Term)>,
    new: Vec<Abbreviation>,
}

impl<'a> Abbreviations<'a> {
    pub fn new(source: &'a str, defs: &'a Defs) -> Self {
        let (names, counts, terms) = Default::default();
        Abbreviations { source, defs, names, counts, terms, new: Vec::new() }
    }

    /// Those that were made since the last call, each after its parts.
    pub fn take_new(&mut self) -> Vec<Abbreviation> {
        std::mem::take(&mut self.new)
    }

    fn name(&mut self, Kind(letter, most): Kind, text: &str) -> Option<String> {
        text.chars().nth(most)?;
        let name = self.names.entry((letter, text.to_owned())).or_insert_with(|| {
            let count = self.counts.entry(letter).or_default();
            let name = loop {
                *count += 1;
                let name = format!("{letter}{count}");
                if !self.source.contains(&name) {
                    break name;
                }
            };
            self.new.push(Abbreviation { name: name.clone(), text: text.to_owned() });
            name
        });
        Some(name.clone())
    }

    /// `text`, or its name if it is long.
    pub fn text(&mut self, kind: Kind, text: String) -> String {
        self.name(kind, &text).unwrap_or(text)
    }

    pub fn index(&mut self, term: &Index) -> Index {
        self.name(INDEX, &term.to_string()).map_or_else(|| term.clone(), Index::var)
    }

    pub fn ty(&mut self, ty: &Type) -> Type {
        ty.map(false, &mut |term| self.index(term))
    }

    pub fn modal(&mut self, Modal { var, count, ty }: &Modal) -> Modal {
        Modal { var: var.clone(), count: self.index(count), ty: self.ty(ty) }
    }

    pub fn term(&mut self, term: &Term) -> String {
        self.shortened(term).display(self.defs).to_string()
    }

    /// The term with a variable for each long part, or for the whole if that is still long.
    fn shortened(&mut self, term: &Term) -> Term {
        if let Some((_, shown)) = self.terms.get(&Arc::as_ptr(&term.kind)) {
            return shown.clone();
        }
        if matches!(*term.kind, TermKind::Var(..) | TermKind::Def(..) | TermKind::ByValue(_)) {
            return term.clone();
        }
        let whole = term.map(|part| crate::deep(|| self.shortened(part)), &Clone::clone);
        let name = self.name(TERM, &whole.display(self.defs).to_string());
        let shown = name.map_or(whole, |name| Term::new(TermKind::Var(0, name.into()), term.span));
        self.terms.insert(Arc::as_ptr(&term.kind), (term.clone(), shown.clone()));
        shown
    }
}

impl std::fmt::Display for Abbreviation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.name, self.text)
    }
}
