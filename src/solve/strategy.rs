//! The attempts that are made on a sequent, cheapest first.

use super::found::Found;
use super::poly::Poly;
use super::search::{Allowance, Branch, Search};
use super::witness::{CEILING, Cone, Law, Lemma, Proof, Witness};
use super::{Sequent, conjecture, counter};
use crate::index::{Cond, Index, Name, Node, Op};
use std::collections::BTreeSet;

/// The steps that one sequent may take; a step is about one operation on a monomial.
pub const BUDGET: u64 = 3_000_000;

/// The steps that are taken before looking for a counterexample.
const QUICK: u64 = 40_000;

pub const MODEST: Allowance = Allowance { unfoldings: 400, splits: 1, inductions: 4, instances: 8 };
pub const AMPLE: Allowance = Allowance { unfoldings: 1000, splits: 12, ..MODEST };
const INDUCTIVE: Allowance = Allowance { unfoldings: 600, splits: 8, ..MODEST };

impl Sequent {
    /// The variables that an induction may be on: those in an argument of an index function, in
    /// an exponent or in the bound of a sum, within the goal.
    fn inductive_variables(&self) -> Vec<Name> {
        let terms = [&self.goal.left, &self.goal.right].into_iter().flat_map(Index::subterms);
        let places = terms.flat_map(|term| match term.node() {
            Node::Call(name, args) if !self.binders.iter().any(|binder| binder.name == *name) => {
                args.iter().collect()
            }
            Node::Apply(_, place) | Node::Bin(Op::Pow, _, place) | Node::Sum(_, place, _) => vec![place],
            _ => vec![],
        });
        let found: BTreeSet<Name> = places.flat_map(Index::free_vars).collect();
        self.variables().into_iter().filter(|var| found.contains(var)).collect()
    }
}

impl Search<'_> {
    pub(super) fn prove(&mut self, sequent: &Sequent) -> Option<Witness> {
        let proof = self.attempts(sequent)?;
        Some(Witness::new(&self.lemmas, proof))
    }

    fn attempts(&mut self, sequent: &Sequent) -> Option<Proof> {
        let start = self.terms.fuel;
        if let Some(proof) = self.directly(sequent, Allowance { splits: 0, ..MODEST }, QUICK) {
            return Some(proof);
        }
        if counter::test(sequent, self.equations).is_some() {
            return None;
        }
        if start - self.terms.fuel > QUICK / 2
            && let Some(proof) = self.directly(sequent, MODEST, BUDGET / 2)
        {
            return Some(proof);
        }
        let functions = conjecture::recursive_functions(sequent, self.equations);
        for (position, function) in functions.iter().enumerate().take(8) {
            if let Some(formula) = conjecture::formula(function, &functions[..position], self.equations) {
                self.establish(&formula, BUDGET / 20);
            } else if let Some(formula) = conjecture::accumulated(function, sequent, self.equations) {
                self.establish(&formula, BUDGET / 3);
            }
        }
        if let Some(proof) = self.with_lemmas_from(0, sequent).or_else(|| self.by_residues(sequent)) {
            return Some(proof);
        }
        if let Some(proof) = self.directly(sequent, AMPLE, BUDGET / 8).or_else(|| self.by_induction(sequent))
        {
            return Some(proof);
        }
        let known = self.lemmas.len();
        for function in functions.iter().take(8) {
            let open = !self.lemmas.iter().any(|lemma| lemma.defines() == Some(&function.name));
            if let Some(claim) = open.then(|| conjecture::positivity(function, self.equations)).flatten() {
                self.establish(&claim, BUDGET / 100);
            }
        }
        if self.lemmas.len() > known
            && let Some(proof) = self.with_lemmas_from(known, sequent).or_else(|| self.by_induction(sequent))
        {
            return Some(proof);
        }
        if functions.is_empty() {
            return None;
        }
        conjecture::generalisations(sequent, self.equations).iter().find_map(|general| {
            let position = self.establish(general, BUDGET / 20)?;
            self.with_lemmas_from(position, sequent)
        })
    }

    /// Tries again, if there are more than `known` lemmas by now.
    fn with_lemmas_from(&mut self, known: usize, sequent: &Sequent) -> Option<Proof> {
        (self.lemmas.len() > known).then(|| self.directly(sequent, AMPLE, BUDGET / 8))?
    }

    fn by_residues(&mut self, sequent: &Sequent) -> Option<Proof> {
        let mut terms = sequent.indices().flat_map(Index::subterms);
        terms.find(|term| matches!(term.node(), Node::Bin(Op::Div | Op::Mod, ..)))?;
        self.residues = true;
        let proof = self.directly(sequent, MODEST, BUDGET / 10);
        self.residues = false;
        proof
    }

    /// Searches without induction on the sequent itself.
    fn directly(&mut self, sequent: &Sequent, allowance: Allowance, fuel: u64) -> Option<Proof> {
        self.limited(fuel, |search| {
            let mut root = search.root(&sequent.variables(), &sequent.denial(), allowance)?;
            search.unfold_side(&mut root, &sequent.goal)?;
            Some(search.refute(root)?.proof)
        })
    }

    /// Unfolds a side of the goal that is a call on variables: the other side is most often its body.
    fn unfold_side(&mut self, root: &mut Branch, goal: &Cond) -> Option<()> {
        let general = |side: &&Index| match side.node() {
            Node::Call(name, args) => {
                let known = self.lemmas.iter().any(|lemma| lemma.defines() == Some(name));
                !known && self.equations.get(name).is_some() && args.iter().all(|arg| arg.as_var().is_some())
            }
            _ => false,
        };
        if let Some(call) =
            [&goal.right, &goal.left].into_iter().find(general).filter(|_| goal.left != goal.right)
        {
            let call = self.terms.read(call)?.as_atom()?;
            self.unfold(root, call)?;
        }
        Some(())
    }

    /// Proves the sequent as a lemma, and then from that lemma.
    fn by_induction(&mut self, sequent: &Sequent) -> Option<Proof> {
        let position = self.establish(sequent, BUDGET / 6)?;
        let root = self.root(&[], &sequent.denial(), MODEST)?;
        let law = Law::Lemma(position, sequent.variables().into_iter().map(Index::var).collect());
        Some(self.split(&root, law)?.proof)
    }

    /// Proves `statement` by induction on one of its variables or on their sum, and returns its
    /// position among the lemmas.
    pub(super) fn establish(&mut self, statement: &Sequent, fuel: u64) -> Option<usize> {
        let (params, vars) = (statement.variables(), statement.inductive_variables());
        if params.iter().any(|param| &**param == CEILING) {
            return None;
        }
        let mut measures: Vec<Index> = vars.iter().take(3).cloned().map(Index::var).collect();
        measures.extend(vars.iter().cloned().map(Index::var).reduce(|a, b| a + b).filter(|_| vars.len() > 1));
        let share = fuel / measures.len().max(1) as u64;
        let lemma = measures.into_iter().find_map(|measure| {
            let (hypotheses, goal) = (statement.hypotheses.clone(), statement.goal.clone());
            let lemma = Lemma {
                params: params.clone(),
                hypotheses,
                goal,
                measure,
                proof: Proof::Absurd(Cone::Fact(0)),
            };
            self.current = Some(lemma.clone());
            let found = self.limited(share, |search| search.induction_step(&lemma));
            self.current = None;
            Some(Lemma { proof: found?.proof, ..lemma })
        })?;
        self.lemmas.push(lemma);
        Some(self.lemmas.len() - 1)
    }

    fn induction_step(&mut self, lemma: &Lemma) -> Option<Found> {
        let mut root = self.root(&lemma.params, &lemma.denial(), INDUCTIVE)?;
        self.unfold_side(&mut root, &lemma.goal)?;
        let end = match lemma.measure.as_var() {
            Some(var) => {
                let var = self.terms.var(var);
                self.compare(&mut root, &var, &Poly::zero())?
            }
            None => self.refute(root.fork())?,
        };
        Some(root.conclude(end))
    }
}
