//! The reference checker, which defines what a witness means. The provers' checkers follow it.

use super::Sequent;
use super::normal::{Head, Replaced, Terms};
use super::poly::{AtomId, Poly};
use super::witness::{CEILING, Cone, Law, Lemma, Proof, Scope, Witness};
use crate::index::{Cond, Equations, Index, Name, Rel};
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeSet;
use std::rc::Rc;

/// `l ≤ r`, or `l = r` if `exact`, kept as `r - l`: the positive terms are `r`, the others `l`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub gap: Rc<Poly>,
    pub exact: bool,
}

/// Whether `witness` proves `sequent`.
pub fn check(sequent: &Sequent, equations: &Equations, witness: &Witness) -> bool {
    let mut terms = Terms::new(u64::MAX);
    let mut refutes = |conds: &[Cond], proof, lemmas, current| {
        terms.assuming(&[], conds, proof, Scope { equations, lemmas, current }).is_some()
    };
    let lemmas = &witness.lemmas[..];
    let lemmas_hold = lemmas.iter().enumerate().all(|(position, lemma)| {
        is_closed(lemma) && refutes(&lemma.denial(), &lemma.proof, &lemmas[..position], Some(lemma))
    });
    lemmas_hold && refutes(&sequent.denial(), &witness.proof, lemmas, None)
}

fn is_closed(lemma: &Lemma) -> bool {
    let sides = lemma.hypotheses.iter().chain([&lemma.goal]).flat_map(Cond::sides);
    let mut free = sides.chain([&lemma.measure]).flat_map(Index::free_vars);
    free.all(|var| lemma.params.contains(&var)) && lemma.params.iter().all(|param| &**param != CEILING)
}

impl Terms {
    pub fn fact(&mut self, cond: &Cond) -> Option<Fact> {
        let (left, right) = (self.read(&cond.left)?, self.read(&cond.right)?);
        let gap = match cond.rel {
            Rel::Le | Rel::Eq => &right - &left,
            Rel::Lt => (&right - &left).plus(-1),
            Rel::Ne => self.distance(&left, &right).plus(-1),
        };
        Some(Fact { gap: Rc::new(gap), exact: cond.rel == Rel::Eq })
    }

    fn assuming(&mut self, facts: &[Fact], conds: &[Cond], proof: &Proof, scope: Scope) -> Option<()> {
        let mut facts = facts.to_vec();
        for cond in conds {
            facts.push(self.fact(cond)?);
        }
        self.refutes(&facts, proof, scope)
    }

    fn refutes(&mut self, facts: &[Fact], proof: &Proof, scope: Scope) -> Option<()> {
        crate::deep(|| match proof {
            Proof::Absurd(cone) => self.cone(facts, cone)?.is_negative().then_some(()),
            Proof::Cases(law, proofs) => {
                let cases = law.cases(scope).filter(|cases| cases.len() == proofs.len())?;
                self.admits(facts, law)?.then_some(())?;
                cases
                    .iter()
                    .zip(proofs)
                    .try_for_each(|(case, proof)| self.assuming(facts, case, proof, scope))
            }
            Proof::Rewrite { fact, flipped, keep, then } => {
                let facts = self.rewrite(facts, *fact, *flipped, *keep)?;
                self.refutes(&facts, then, scope)
            }
        })
    }

    /// The facts after [`Proof::Rewrite`].
    pub fn rewrite(&mut self, facts: &[Fact], used: usize, flipped: bool, keep: bool) -> Option<Vec<Fact>> {
        let gap = &facts.get(used).filter(|fact| fact.exact)?.gap;
        let (left, right) = (gap.negative(), gap.positive());
        let (target, value) = if flipped { (right.as_atom()?, left) } else { (left.as_atom()?, right) };
        let mut seen = Replaced::new();
        let rewritten = facts.iter().enumerate().map(|(position, fact)| {
            let gap = match position == used {
                true if keep => fact.gap.clone(),
                true => Rc::default(),
                false => Rc::new(self.replace(&fact.gap, target, &value, &mut seen)?),
            };
            Some(Fact { gap, exact: fact.exact })
        });
        rewritten.collect()
    }

    /// The inequality that `cone` gives, as its right side less its left.
    fn cone(&mut self, facts: &[Fact], cone: &Cone) -> Option<Poly> {
        crate::deep(|| {
            Some(match cone {
                Cone::Fact(position) => (*facts.get(*position)?.gap).clone(),
                Cone::Converse(position) => -&*facts.get(*position).filter(|fact| fact.exact)?.gap,
                Cone::Term(term) => self.read(term)?,
                Cone::Square(a, b) => {
                    let difference = &self.read(a)? - &self.read(b)?;
                    &difference * &difference
                }
                Cone::Add(a, b) => &self.cone(facts, a)? + &self.cone(facts, b)?,
                Cone::Mul(a, b) => &self.cone(facts, a)? * &self.cone(facts, b)?,
                Cone::Round { cone, offset, divisor } => {
                    let (gap, divisor) = (self.cone(facts, cone)?, Poly::num(divisor.clone()));
                    let mut round = |side: Poly| self.div(&side.plus(offset.clone()), &divisor);
                    &round(gap.positive()) - &round(gap.negative())
                }
            })
        })
    }

    /// The side condition of a law.
    fn admits(&mut self, facts: &[Fact], law: &Law) -> Option<bool> {
        let (fresh, terms) = match law {
            Law::Compare { left, right, fresh } => (fresh, vec![left, right]),
            Law::Divide { dividend, divisor, fresh } => (fresh, vec![dividend, divisor]),
            Law::Induct { claim, upto, fresh, .. } => (fresh, vec![&claim.left, &claim.right, upto]),
            Law::Divides { divisor, params, poly, .. } => {
                let closed = poly.free_vars().iter().all(|var| params.contains(var));
                let params: Vec<AtomId> = params.iter().map(|param| self.variable(param)).collect();
                let poly = self.read(poly)?;
                return Some(closed && self.divides(&divisor.clone().into(), &params, &poly)?);
            }
            _ => return Some(true),
        };
        let taken = self.within(facts.iter().map(|fact| &*fact.gap)).contains(&self.variable(fresh));
        Some(&**fresh != CEILING && !taken && !terms.iter().any(|term| term.mentions(fresh)))
    }

    pub fn variable(&mut self, name: &Name) -> AtomId {
        self.intern(Head::Var(name.clone()), vec![])
    }

    /// The atoms of `polys` at any depth.
    pub fn within<'a>(&self, polys: impl IntoIterator<Item = &'a Poly>) -> BTreeSet<AtomId> {
        let mut pending: Vec<AtomId> = polys.into_iter().flat_map(Poly::atoms).collect();
        let mut found = BTreeSet::new();
        while let Some(atom) = pending.pop() {
            if found.insert(atom) {
                pending.extend(self.get(atom).args.iter().flat_map(Poly::atoms));
            }
        }
        found
    }

    /// `divisor` divides every coefficient; or, for the first parameter `x`, it divides both
    /// `poly` at `x = 0` and `poly(x + 1) - poly(x)`. `poly` has no atom but `params`, so the
    /// recursion is no deeper than their number plus its degree.
    pub fn divides(&mut self, divisor: &BigInt, params: &[AtomId], poly: &Poly) -> Option<bool> {
        if poly.terms().iter().all(|term| term.1.is_multiple_of(divisor)) {
            return Some(true);
        }
        let Some((&x, others)) = params.split_first().filter(|_| poly.atoms().all(|a| params.contains(&a)))
        else {
            return Some(false);
        };
        let start = self.replace(poly, x, &Poly::zero(), &mut Replaced::new())?;
        let step = &self.replace(poly, x, &Poly::atom(x).plus(1), &mut Replaced::new())? - poly;
        crate::deep(|| Some(self.divides(divisor, others, &start)? && self.divides(divisor, params, &step)?))
    }
}
