//! Index terms and witnesses in the vocabulary of the libraries' checkers, where variables and
//! functions have numbers in place of names.

use super::data::{Data, Id};
use crate::index::{Cond, Function, Index, Name, Node, Op, Rel};
use crate::solve::Witness;
use crate::solve::witness::{CEILING, Cone, Law, Lemma, Proof};

#[derive(Default)]
pub struct Encoder {
    pub data: Data,
    /// The functions in scope, by number.
    pub functions: Vec<Name>,
    /// The functions whose equations are assumed, by number.
    pub defined: Vec<Name>,
    /// The variables in scope. The last is variable 0.
    variables: Vec<Name>,
    /// Variables that a witness brings in unbound, for which any value will do.
    strays: Vec<Name>,
}

/// The position of `name`, which is added if it is new.
fn number(names: &mut Vec<Name>, name: &Name) -> usize {
    names.iter().position(|other| other == name).unwrap_or_else(|| {
        names.push(name.clone());
        names.len() - 1
    })
}

impl Encoder {
    /// Runs `encode` with no variable in scope but `params`, of which the first is variable 0.
    pub fn over<T>(&mut self, params: &[Name], encode: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.variables, params.iter().rev().cloned().collect());
        let result = encode(self);
        self.variables = outer;
        result
    }

    /// Runs `encode` under further binders, outermost first.
    pub fn under<T>(&mut self, binders: &[Name], encode: impl FnOnce(&mut Self) -> T) -> T {
        self.variables.extend_from_slice(binders);
        let result = encode(self);
        self.variables.truncate(self.variables.len() - binders.len());
        result
    }

    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut encode: impl FnMut(&mut Self, T) -> Id,
    ) -> Id {
        let items: Vec<Id> = items.into_iter().map(|item| encode(self, item)).collect();
        self.data.list(&items)
    }

    pub fn definition(&mut self, function: &Function) -> Id {
        let arity = self.data.position(function.params.len());
        let body = self.over(&function.params, |this| this.term(&function.body));
        self.data.apply("define", &[arity, body])
    }

    pub fn term(&mut self, term: &Index) -> Id {
        let (name, args) = crate::deep(|| match term.node() {
            Node::Num(n) => ("num", vec![self.data.numeral(n)]),
            Node::Var(name) => {
                let bound = self.variables.iter().rev().position(|other| other == name);
                let index = bound.unwrap_or_else(|| self.variables.len() + number(&mut self.strays, name));
                ("var", vec![self.data.position(index)])
            }
            Node::Call(name, args) => {
                ("call", vec![self.data.position(number(&mut self.functions, name)), self.terms(args)])
            }
            Node::Apply(builtin, a) => (builtin.name(), vec![self.term(a)]),
            Node::Bin(op, a, b) => {
                let name = match op {
                    Op::Add => "add",
                    Op::Sub => "sub",
                    Op::Mul => "mul",
                    Op::Div => "div",
                    Op::Mod => "rem",
                    Op::Pow => "pow",
                    Op::Min => "min",
                    Op::Max => "max",
                };
                (name, vec![self.term(a), self.term(b)])
            }
            Node::If(test, yes, no) => {
                let name = match test.rel {
                    Rel::Eq => "ifeq",
                    Rel::Ne => "ifne",
                    Rel::Lt => "iflt",
                    Rel::Le => "ifle",
                };
                (name, [&test.left, &test.right, yes, no].map(|part| self.term(part)).to_vec())
            }
            Node::Sum(var, bound, body) => ("sum", vec![self.term(bound), self.body(var, body)]),
            // No sequent holds these. If one did, the prover would reject the proof.
            Node::Forest(..) | Node::Hole | Node::Undefined => ("num", vec![self.data.numeral(0)]),
        });
        self.data.term(name, &args)
    }

    fn terms(&mut self, terms: &[Index]) -> Id {
        self.list(terms, Self::term)
    }

    fn body(&mut self, var: &Name, body: &Index) -> Id {
        self.under(std::slice::from_ref(var), |this| this.term(body))
    }

    pub fn cond(&mut self, cond: &Cond) -> Id {
        let name = match cond.rel {
            Rel::Eq => "eq",
            Rel::Ne => "ne",
            Rel::Lt => "lt",
            Rel::Le => "le",
        };
        let sides = [self.term(&cond.left), self.term(&cond.right)];
        self.data.apply(name, &sides)
    }

    pub fn witness(&mut self, witness: &Witness) -> Id {
        let proof = self.proof(&witness.proof);
        let last = self.data.apply("directly", &[proof]);
        witness.lemmas.iter().rev().fold(last, |rest, lemma| {
            let [claim, proof] = self.over(&lemma.params, |this| this.lemma(lemma));
            self.data.apply("through", &[claim, proof, rest])
        })
    }

    fn lemma(&mut self, lemma: &Lemma) -> [Id; 2] {
        let claim =
            [self.list(&lemma.hypotheses, Self::cond), self.cond(&lemma.goal), self.term(&lemma.measure)];
        [self.data.apply("claim", &claim), self.under(&[CEILING.into()], |this| this.proof(&lemma.proof))]
    }

    fn proof(&mut self, proof: &Proof) -> Id {
        let (name, args) = crate::deep(|| match proof {
            Proof::Absurd(cone) => ("absurd", vec![self.cone(cone)]),
            Proof::Cases(law, proofs) => {
                let fresh = match law {
                    Law::Compare { fresh, .. } | Law::Divide { fresh, .. } | Law::Induct { fresh, .. } => {
                        std::slice::from_ref(fresh)
                    }
                    _ => &[],
                };
                let law = self.law(law);
                let proofs: Vec<Id> =
                    self.under(fresh, |this| proofs.iter().map(|p| this.proof(p)).collect());
                let all =
                    proofs.into_iter().rev().reduce(|rest, first| self.data.apply("or", &[first, rest]));
                ("cases", [law].into_iter().chain(all).collect())
            }
            Proof::Rewrite { fact, flipped, keep, then } => {
                let then = self.proof(then);
                (
                    "rewrite",
                    vec![self.data.position(*fact), self.data.flag(*flipped), self.data.flag(*keep), then],
                )
            }
        });
        self.data.apply(name, &args)
    }

    fn cone(&mut self, cone: &Cone) -> Id {
        let (name, args) = crate::deep(|| match cone {
            Cone::Fact(position) => ("known", vec![self.data.position(*position)]),
            Cone::Converse(position) => ("converse", vec![self.data.position(*position)]),
            Cone::Term(term) => ("natural", vec![self.term(term)]),
            Cone::Square(a, b) => ("square", vec![self.term(a), self.term(b)]),
            Cone::Add(a, b) => ("added", vec![self.cone(a), self.cone(b)]),
            Cone::Mul(a, b) => ("multiplied", vec![self.cone(a), self.cone(b)]),
            Cone::Round { cone, offset, divisor } => {
                ("rounded", vec![self.cone(cone), self.data.numeral(offset), self.data.numeral(divisor)])
            }
        });
        self.data.apply(name, &args)
    }

    fn law(&mut self, law: &Law) -> Id {
        let (name, args) = match law {
            Law::Either(cond) => ("either", vec![self.cond(cond)]),
            Law::Compare { left, right, .. } => ("compare", vec![self.term(left), self.term(right)]),
            Law::Divide { dividend, divisor, .. } => {
                ("divide", vec![self.term(dividend), self.term(divisor)])
            }
            Law::Divides { divisor, params, poly, args } => {
                let poly = self.over(params, |this| this.term(poly));
                ("divides", vec![self.data.numeral(divisor), poly, self.terms(args)])
            }
            Law::Peel { var, bound, body } => ("peel", vec![self.term(bound), self.body(var, body)]),
            Law::Leibniz { var, context, left, right } => {
                ("leibniz", vec![self.body(var, context), self.term(left), self.term(right)])
            }
            Law::Induct { var, claim, upto, .. } => (
                "induct",
                vec![self.under(std::slice::from_ref(var), |this| this.cond(claim)), self.term(upto)],
            ),
            Law::Unfold(name, args) => {
                ("unfold", vec![self.data.position(number(&mut self.defined, name)), self.terms(args)])
            }
            Law::Theorem(theorem, args) => {
                ("library", vec![self.data.position(*theorem as usize), self.terms(args)])
            }
            Law::Lemma(position, args) => ("cite", vec![self.data.position(*position), self.terms(args)]),
            Law::Smaller(args) => ("smaller", vec![self.terms(args)]),
        };
        self.data.apply(name, &args)
    }
}
