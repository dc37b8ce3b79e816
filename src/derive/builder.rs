//! The state in which a derivation is searched for, and the way back from a dead end.

use super::Failure;
use super::fix::Recursion;
use super::unknowns::Unknowns;
use crate::core::{DefId, Program, Signature};
use crate::index::{Binder, Cond, Equations, Function, Index, Name, fresh};
use crate::rules::{Assumption, Cited, Context, LemmaId, Model, RecursionId, Scoped, SideCondition};
use crate::solve::{self, Sequent};
use std::sync::Arc;

/// The most rules that one lemma may try, abandoned attempts included.
const MAX_RULES: usize = 200_000;

/// What the search cannot work out for itself.
pub trait Oracle {
    fn equations(&self) -> &Equations;
    /// The user's claims on a definition that may stand as lemmas, best first.
    fn claimed(&mut self, def: DefId) -> Vec<Cited>;
    /// The exact signature of a first-order definition, and whether nothing in its proof is open.
    fn exact(&mut self, def: DefId) -> Option<(Cited, bool)>;
    /// Solves recurrences that came up in the typing of `def`.
    fn solve(&mut self, def: DefId, unknowns: &[Function]) -> Forms;
    /// A term for the size of a forest, where `hypotheses` hold.
    fn cardinality(&mut self, def: DefId, forest: &Index, hypotheses: &[Cond]) -> Option<Index>;
}

/// A term for each unknown of a system, over that unknown's parameters.
#[derive(Clone, Debug)]
pub struct Forms {
    pub terms: Vec<Index>,
    /// Whether every index function in them is known to be total.
    pub total: bool,
}

/// The choices that a derivation leaves open.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether a call may use the user's claim on its callee.
    pub claims: bool,
    /// Whether a family's member is chosen by its type, rather than in the paper's order.
    pub matched: bool,
    pub model: Model,
}

/// A point that the builder can go back to.
pub(super) struct Mark {
    /// How many side conditions, lemmas, terms and measure conditions there were.
    traces: [usize; 4],
    hypotheses: usize,
    open: usize,
    next_recursion: RecursionId,
    offsets: Vec<(Arc<Assumption>, Index)>,
}

pub struct Builder<'a> {
    pub(super) program: &'a Program,
    pub(super) oracle: &'a mut dyn Oracle,
    pub(super) options: Options,
    /// The definition that the lemma is about.
    pub(super) def: DefId,
    pub context: Context,
    /// The recursions whose bodies are being typed, innermost last.
    pub(super) recursions: Vec<Recursion>,
    pub(super) next_recursion: RecursionId,
    /// For each family in use, the member that comes next.
    pub(super) offsets: Vec<(Arc<Assumption>, Index)>,
    pub(super) unknowns: Unknowns,
    /// The user's `decreasing` hint.
    pub(super) measure: Vec<Index>,
    rules_left: usize,
    pub trail: Trail,
}

/// What a search leaves besides its derivation and side conditions.
#[derive(Default)]
pub struct Trail {
    pub lemmas: Vec<LemmaId>,
    /// Terms from the oracle that the derivation holds.
    pub terms: Vec<Index>,
    /// That the `decreasing` hint falls at each call. No derivation needs these.
    pub measure: Vec<SideCondition>,
}

impl Scoped for Builder<'_> {
    fn context(&mut self) -> &mut Context {
        &mut self.context
    }
}

impl<'a> Builder<'a> {
    /// A search under the variables and conditions of `scope`.
    pub fn new(
        program: &'a Program,
        oracle: &'a mut dyn Oracle,
        def: DefId,
        scope: &Signature,
        options: Options,
    ) -> Self {
        let (mut context, recursions, offsets, unknowns, measure, trail): (Context, _, _, _, _, _) =
            Default::default();
        context.assume(&scope.binders, &scope.conditions);
        let (next_recursion, rules_left) = (RecursionId(0), MAX_RULES);
        Builder {
            program,
            oracle,
            options,
            def,
            context,
            recursions,
            next_recursion,
            offsets,
            unknowns,
            measure,
            rules_left,
            trail,
        }
    }

    pub(super) fn spend(&mut self) -> Result<(), Failure> {
        self.rules_left = self.rules_left.checked_sub(1).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    /// A name that no variable in scope and no index function has.
    pub(super) fn fresh(&self, base: &str, also: &[Binder]) -> Name {
        fresh(base, |name| {
            self.context.binders.iter().chain(also).any(|binder| &*binder.name == name)
                || self.oracle.equations().get(name).is_some()
        })
    }

    /// As many different fresh variables as there are `bases`.
    pub(super) fn variables<'b>(&self, bases: impl IntoIterator<Item = &'b str>) -> Vec<Binder> {
        let mut binders = Vec::new();
        bases.into_iter().for_each(|base| binders.push(Binder::number(self.fresh(base, &binders))));
        binders
    }

    pub(super) fn is_function_variable(&self, name: &Name) -> bool {
        self.context.binders.iter().any(|binder| binder.arity > 0 && binder.name == *name)
    }

    pub(super) fn holds(&self, sequent: &Sequent) -> bool {
        solve::test_and_prove(sequent, self.oracle.equations(), solve::BUDGET).is_some()
    }

    pub(super) fn conditions_since(&self, mark: &Mark) -> &[SideCondition] {
        &self.context.conditions.raw[mark.traces[0]..]
    }

    pub(super) fn sequents_since(&self, mark: &Mark) -> impl Iterator<Item = Sequent> {
        self.conditions_since(mark).iter().map(|condition| self.context.sequent(condition))
    }

    pub(super) fn mark(&self) -> Mark {
        let Trail { lemmas, terms, measure } = &self.trail;
        Mark {
            traces: [self.context.conditions.len(), lemmas.len(), terms.len(), measure.len()],
            hypotheses: self.context.hypotheses.len(),
            open: self.unknowns.open,
            next_recursion: self.next_recursion,
            offsets: self.offsets.clone(),
        }
    }

    /// Whether a certificate would show anything that was done since `mark`.
    pub(super) fn left_traces(&self, mark: &Mark) -> bool {
        self.mark().traces != mark.traces
    }

    pub(super) fn go_back(&mut self, mark: &Mark) {
        let [conditions, lemmas, terms, measure] = mark.traces;
        self.context.conditions.truncate(conditions);
        self.context.hypotheses.truncate(mark.hypotheses);
        self.trail.lemmas.truncate(lemmas);
        self.trail.terms.truncate(terms);
        self.trail.measure.truncate(measure);
        (self.unknowns.open, self.next_recursion) = (mark.open, mark.next_recursion);
        self.offsets.clone_from(&mark.offsets);
    }

    /// Runs `f` for its result alone.
    pub(super) fn scratch<T>(&mut self, f: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = f(self);
        self.go_back(&mark);
        result
    }
}
