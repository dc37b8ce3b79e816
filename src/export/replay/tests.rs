//! Both provers accept our proofs, and reject them for false statements.
//!
//! The statements are printed here, plainly, so that these tests do not rest on the exporter's.

use super::{Target, declared, earlier, groups, sequent, totality};
use crate::export::package::Script;
use crate::index::{Binder, Builtin, Cond, Equations, Function, GroupId, Index, Node, Op, Rel};
use crate::pcf::testing::program;
use crate::prover::testing::Bench;
use crate::solve::tests::{equations, lines, sequent as read};
use crate::solve::{self, Sequent, total::terminates};
use std::collections::BTreeSet;

struct Statements<'a>(Target, &'a Equations);

impl Statements<'_> {
    fn term(&self, term: &Index) -> String {
        let pick = |coq, lean| self.0.pick(coq, lean);
        let text = match term.node() {
            Node::Num(n) if n.bits() > 10 && self.0 == Target::Coq => format!("big {n}"),
            Node::Num(n) => format!("{n}{}", pick("", " : Nat")),
            Node::Var(name) => return format!("x_{name}"),
            Node::Call(name, args) => {
                args.iter().fold(format!("f_{name}"), |f, arg| f + " " + &self.term(arg))
            }
            Node::Apply(builtin, a) => {
                let module = if *builtin == Builtin::Log2 { "Nat" } else { "Builtin" };
                format!("{module}.{} {}", builtin.name(), self.term(a))
            }
            Node::Bin(op, a, b) => {
                let (a, b) = (self.term(a), self.term(b));
                match op {
                    Op::Add => format!("{a} + {b}"),
                    Op::Sub => format!("{a} - {b}"),
                    Op::Mul => format!("{a} * {b}"),
                    Op::Div => format!("{a} / {b}"),
                    Op::Mod => format!("{a} {} {b}", pick("mod", "%")),
                    Op::Pow => format!("{a} ^ {b}"),
                    Op::Min => format!("min {a} {b}"),
                    Op::Max => format!("max {a} {b}"),
                }
            }
            Node::If(test, yes, no) => {
                let (a, b) = (self.term(&test.left), self.term(&test.right));
                let test = match (self.0, test.rel) {
                    (Target::Lean, _) => self.cond(test),
                    (_, Rel::Ne) => format!("negb ({a} =? {b})"),
                    (_, rel) => format!("{a} {rel}? {b}"),
                };
                format!("if {test} then {} else {}", self.term(yes), self.term(no))
            }
            Node::Sum(var, bound, body) => {
                format!("sum {} (fun x_{var} => {})", self.term(bound), self.term(body))
            }
            other => panic!("{other:?} is in no sequent"),
        };
        format!("({text})")
    }

    fn cond(&self, cond: &Cond) -> String {
        let rel = match cond.rel {
            Rel::Eq => "=",
            Rel::Ne => self.0.pick("<>", "≠"),
            Rel::Lt => "<",
            Rel::Le => self.0.pick("<=", "≤"),
        };
        format!("{} {rel} {}", self.term(&cond.left), self.term(&cond.right))
    }

    fn bind(&self, quantifier: [&str; 2], name: String, arity: usize) -> String {
        let sort = vec![self.0.pick("nat", "Nat"); arity + 1].join(" -> ");
        format!("{} {name} : {sort}, ", self.0.pick(quantifier[0], quantifier[1]))
    }

    fn binder(&self, binder: &Binder) -> String {
        self.bind(
            ["forall", "∀"],
            format!("{}_{}", if binder.arity == 0 { "x" } else { "f" }, binder.name),
            binder.arity,
        )
    }

    fn functions(&self, quantifier: [&str; 2], group: GroupId) -> String {
        let bind = |f: &Function| self.bind(quantifier, format!("f_{}", f.name), f.params.len());
        self.1.groups()[group].iter().map(bind).collect()
    }

    fn equations(&self, group: GroupId) -> String {
        let equation = |f: &Function| {
            let params: String =
                f.params.iter().map(|name| self.binder(&Binder::number(name.clone()))).collect();
            let call = Index::call(f.name.clone(), f.params.iter().cloned().map(Index::var).collect());
            format!("({params}{})", self.cond(&Cond::new(call, Rel::Eq, f.body.clone())))
        };
        self.1.groups()[group].iter().map(equation).collect::<Vec<_>>().join(self.0.pick(" /\\ ", " ∧ "))
    }

    fn assuming(&self, groups: BTreeSet<GroupId>) -> String {
        let functions = groups.iter().map(|&group| self.functions(["forall", "∀"], group));
        functions.chain(groups.iter().map(|&group| self.equations(group) + " -> ")).collect()
    }

    fn sequent(&self, sequent: &Sequent) -> String {
        let binders: String = sequent.binders.iter().map(|binder| self.binder(binder)).collect();
        let conds: Vec<_> = sequent.hypotheses.iter().chain([&sequent.goal]).map(|c| self.cond(c)).collect();
        self.assuming(groups(sequent, self.1)) + &binders + &conds.join(" -> ")
    }

    fn totality(&self, group: GroupId) -> String {
        self.assuming(earlier(group, self.1))
            + &self.functions(["exists", "∃"], group)
            + &self.equations(group)
    }
}

/// Has the prover check each pair of a statement and its task.
fn replayed(target: Target, theorems: impl IntoIterator<Item = (String, String)>) -> Result<(), String> {
    let header = target.pick(
        "From Coq Require Import PeanoNat.\nFrom Dlpcf Require Import Index Arith.Replay.",
        "import Dlpcf.Arith.Replay\nopen Dlpcf",
    );
    let theorems = theorems.into_iter().enumerate().map(|(n, (statement, task))| {
        let (witness, proof) = declared(target, &format!("task{n}"), &task);
        match target {
            Target::Coq => format!("{witness}Lemma case{n} : {statement}.\nProof. {proof} Qed."),
            Target::Lean => format!("{witness}theorem case{n} : {statement} :=\n  {proof}"),
        }
    });
    let mut script = Script::new(target, "Test", true, header);
    theorems.for_each(|theorem| script.part(theorem.clone(), &theorem));
    Bench::new(target).rejection(&script).map_or(Ok(()), Err)
}

/// The statement `stated`, with the witness of `proved` given as a proof of `encoded`.
fn theorem(target: Target, equations: &Equations, [stated, encoded, proved]: [&str; 3]) -> (String, String) {
    let witness = solve::prove(&read(proved), equations).unwrap_or_else(|| panic!("{proved} is not proved"));
    (
        Statements(target, equations).sequent(&read(stated)),
        sequent(target, &read(encoded), &witness, equations),
    )
}

fn accepts_the_witnesses_of_the_solver(target: Target) {
    let equations = equations();
    let lines = lines(include_str!("../../solve/tests/true.txt"));
    replayed(target, lines.map(|line| theorem(target, &equations, [line; 3]))).unwrap();
}

fn accepts_proofs_of_totality(target: Target) {
    let equations = program(include_str!("../../solve/total/tests.dlpcf")).equations;
    let total =
        equations.groups().keys().filter(|&group| !equations.groups()[group][0].name.starts_with("no_"));
    let theorems = total.map(|group| {
        let termination = terminates(group, &equations, &[]).unwrap();
        (Statements(target, &equations).totality(group), totality(target, group, &termination, &equations))
    });
    replayed(target, theorems).unwrap();
}

fn rejects_what_is_false(target: Target) {
    let (right, wrong) = ("1 < a |- a/2 + 1 <= a", "1 < a |- a/2 + 2 <= a");
    let equations = equations();
    replayed(target, [theorem(target, &equations, [right; 3])]).unwrap();
    for case in [[wrong, right, right], [wrong, wrong, right]] {
        assert!(replayed(target, [theorem(target, &equations, case)]).is_err(), "{case:?}");
    }

    let [ends, loops] = ["a - 1", "a"]
        .map(|arg| program(&format!("index f(a) = if a = 0 then 0 else f({arg}) + 1\ndef z = 0")).equations);
    let termination = terminates(0.into(), &ends, &[]).unwrap();
    let forged =
        (Statements(target, &loops).totality(0.into()), totality(target, 0.into(), &termination, &loops));
    assert!(replayed(target, [forged]).is_err());
}

macro_rules! in_both_provers {
    ($($test:ident),*) => {
        mod coq {$(
            #[test]
            fn $test() { super::$test(super::Target::Coq) }
        )*}
        mod lean {$(
            #[test]
            fn $test() { super::$test(super::Target::Lean) }
        )*}
    };
}
in_both_provers!(accepts_the_witnesses_of_the_solver, accepts_proofs_of_totality, rejects_what_is_false);
