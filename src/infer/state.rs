//! What is known about one program so far, and the oracle that the search for derivations consults.

use super::exact::Exact;
use super::forests::Size;
use crate::certificate::{Bound, Group, Lemma, Verdict};
use crate::core::{Claim, DefId, Diagnostic, Program, Span, TermKind};
use crate::derive::{Forms, Oracle};
use crate::index::{Cond, Equations, Function, GroupId, Index, Name};
use crate::machine::Machine;
use crate::rules::{Cited, LemmaId};
use crate::solve::Sequent;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use typed_index_collections::TiVec;

pub struct Inference<'p> {
    pub program: &'p Program,
    machine: OnceCell<Machine>,
    pub equations: Equations,
    pub groups: TiVec<GroupId, Group>,
    /// For each partial function, the function that is 1 where it is defined and 0 elsewhere.
    pub domains: HashMap<Name, Name>,
    /// For each function that counts a forest, the number of children of a node.
    pub children: HashMap<Name, Index>,
    pub lemmas: TiVec<LemmaId, Lemma>,
    /// For each lemma, whether all that it rests on is proved.
    pub closed: TiVec<LemmaId, bool>,
    /// For each definition, the lemmas of the claims on it that did not fail.
    pub claimed: HashMap<DefId, Vec<LemmaId>>,
    /// For each definition, its first bare claim.
    pub bare: HashMap<DefId, &'p Claim>,
    /// Whether any claim asks for exact steps and ticks.
    pub wants_costs: bool,
    /// Whether the program has a `tick`.
    pub ticks: bool,
    pub claim_names: HashSet<Name>,
    /// Those of all claims.
    pub function_variables: HashSet<Name>,
    /// For each definition, whether using it may unfold a `fix` that no exact value stands for.
    pub recursive: TiVec<DefId, bool>,
    pub exact: HashMap<DefId, Exact>,
    /// For the exact lemma of each bare claim, its steps and ticks.
    pub exact_bounds: HashMap<LemmaId, Vec<Bound>>,
    pub solved: HashMap<Vec<Function>, Vec<Index>>,
    pub verdicts: HashMap<Sequent, Verdict>,
    pub warnings: Vec<Diagnostic>,
}

impl<'p> Inference<'p> {
    pub fn new(program: &'p Program) -> Self {
        let bare = program.claims.iter().rev().filter(|claim| claim.signature.is_none());
        let binders = program.claims.iter().flat_map(|claim| &claim.signature).flat_map(|it| &it.binders);
        let mut inference = Inference {
            program,
            machine: OnceCell::new(),
            equations: Equations::default(),
            groups: TiVec::new(),
            domains: HashMap::new(),
            children: HashMap::new(),
            lemmas: TiVec::new(),
            closed: TiVec::new(),
            claimed: HashMap::new(),
            bare: bare.map(|claim| (claim.def, claim)).collect(),
            wants_costs: program
                .claims
                .iter()
                .any(|it| it.signature.as_ref().is_none_or(|it| !it.bounds.is_empty())),
            ticks: program
                .defs
                .iter()
                .flat_map(|def| def.body.subterms())
                .any(|it| matches!(*it.kind, TermKind::Tick(..))),
            claim_names: program.claims.iter().map(|claim| claim.name.clone()).collect(),
            function_variables: binders.filter(|it| it.arity > 0).map(|it| it.name.clone()).collect(),
            recursive: super::exact::recursive(program),
            exact: HashMap::new(),
            exact_bounds: HashMap::new(),
            solved: HashMap::new(),
            verdicts: HashMap::new(),
            warnings: program.warnings.clone(),
        };
        inference.admit_user_functions();
        inference
    }

    pub fn machine(&self) -> &Machine {
        self.machine.get_or_init(|| Machine::new(self.program))
    }

    pub fn cited(&self, id: LemmaId) -> Cited {
        let Lemma { signature, costs, .. } = &self.lemmas[id];
        Cited { id, signature: signature.clone(), costs: costs.clone().map(|(costs, _)| costs) }
    }

    pub fn warn(&mut self, span: Span, message: String, help: &str) {
        self.warnings.push(Diagnostic::warning(span, message).help(help));
    }
}

pub fn error(span: Span, message: String, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span, message).help(help)
}

impl Oracle for Inference<'_> {
    fn equations(&self) -> &Equations {
        &self.equations
    }

    fn claimed(&mut self, def: DefId) -> Vec<Cited> {
        let mut lemmas = self.claimed.get(&def).cloned().unwrap_or_default();
        lemmas.sort_by_key(|&id| {
            let (low, high) = self.lemmas[id].signature.ty.bounds();
            (!self.closed[id], low != high)
        });
        lemmas.into_iter().map(|id| self.cited(id)).collect()
    }

    fn exact(&mut self, def: DefId) -> Option<(Cited, bool)> {
        let id = self.exact_lemma(def).ok()?;
        Some((self.cited(id), self.closed[id]))
    }

    fn solve(&mut self, def: DefId, unknowns: &[Function]) -> Forms {
        let terms = self.solve_recurrences(def, unknowns);
        Forms { total: self.are_total(&self.equations.needed_by(&terms)), terms }
    }

    fn cardinality(&mut self, def: DefId, forest: &Index, hypotheses: &[Cond]) -> Option<Index> {
        let span = self.program.defs[def].span;
        self.forest_size(forest, hypotheses, span).map(|(Size::Guessed(size) | Size::Counted(size))| size)
    }
}
