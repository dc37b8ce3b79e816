//! OCaml definitions as terms of the machine, each beside its source.

use super::super::expr::{Expr, apply, library, name, number};
use super::super::page::Definition;
use super::Declared;
use crate::core::{ByValue, DefId, Primitive, Term, TermKind, Value};
use crate::strict::{self, Closure, Code, Entry, Sign, Slot};
use num_traits::Signed;
use typed_index_collections::TiVec;

pub fn machine(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    library("Machine", name).applied(arguments)
}

pub fn executes(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    library("Executes", name).applied(arguments)
}

pub fn primitive(op: Primitive) -> Expr {
    library("Values", format!("{op:?}"))
}

pub fn sign(sign: Sign) -> Expr {
    executes(&format!("{sign:?}"), [])
}

/// An integer as a value of the machine.
pub fn integer(of: Sign, magnitude: Expr) -> Expr {
    match of {
        Sign::Positive => executes("of_nat", [magnitude]),
        Sign::Negative => library("Values", "Integer").applied([executes("signed", [sign(of), magnitude])]),
    }
}

pub fn data(tag: usize, fields: impl IntoIterator<Item = Expr>) -> Expr {
    library("Values", "Data").applied([number(tag), Expr::List(fields.into_iter().collect())])
}

pub fn constant(value: &Value) -> Expr {
    crate::deep(|| match value {
        Value::Integer(n) => integer(
            if n.is_negative() { Sign::Negative } else { Sign::Positive },
            number(n.magnitude().clone()),
        ),
        Value::Data(tag, fields) => data(*tag, fields.iter().map(constant)),
    })
}

/// The branches of a function that is just a choice between `true` and `false`.
fn choice(cases: &Term) -> Option<[&Term; 2]> {
    let TermKind::ByValue(ByValue::Case(1, none, yes, rest)) = &*cases.kind else { return None };
    let TermKind::ByValue(ByValue::Case(0, neither, no, rest)) = &*rest.kind else { return None };
    let ends = matches!(&*rest.kind, TermKind::ByValue(ByValue::Raise(_)));
    (ends && none.is_empty() && neither.is_empty()).then_some([yes, no])
}

/// A term, with each definition under its name in `defs`.
pub fn translated(term: &Term, defs: &TiVec<DefId, String>) -> Expr {
    let go = |term: &Term| crate::deep(|| translated(term, defs));
    match &*term.kind {
        TermKind::Var(position, _) => apply("Var", [number(*position)]),
        TermKind::Def(def, _) => name(&defs[*def]),
        TermKind::Lam(_, body) => apply("Lam", [go(body)]),
        TermKind::Fix(_, body) => apply("Fix", [go(body)]),
        TermKind::Prim(op, left, right) => machine("Prim", [primitive(*op), go(left), go(right)]),
        TermKind::Tick(amount, next) => machine("Tick", [number(amount.clone()), go(next)]),
        TermKind::ByValue(ByValue::Const(value, _)) => machine("Const", [constant(value)]),
        TermKind::ByValue(ByValue::Make(tag, fields, _)) => {
            executes("Make", [number(*tag), Expr::List(fields.iter().map(go).collect())])
        }
        TermKind::ByValue(ByValue::Call(function, argument, _)) => {
            match (&*function.kind, choice(function)) {
                (_, Some([yes, no])) => executes("If", [go(argument), go(yes), go(no)]),
                (TermKind::Lam(_, body), _) => executes("Let", [go(argument), go(body)]),
                (TermKind::ByValue(ByValue::Case(..)), _) => executes("Match", [go(argument), go(function)]),
                _ => machine("Call", [go(function), go(argument)]),
            }
        }
        TermKind::ByValue(ByValue::Case(tag, _, branch, rest)) => {
            machine("Case", [number(*tag), go(branch), go(rest)])
        }
        TermKind::ByValue(ByValue::Spend) => machine("Spend", []),
        TermKind::ByValue(ByValue::Raise(_)) => machine("Raise", []),
        TermKind::ByValue(ByValue::Instance(inner, _)) => go(inner),
        TermKind::Num(_) | TermKind::Succ(_) | TermKind::Pred(_) | TermKind::App(..) | TermKind::Ifz(..) => {
            unreachable!("an OCaml program has no term of PCF")
        }
    }
}

impl Declared<'_> {
    fn term(&self, term: &Term) -> Expr {
        translated(term, &self.printer.globals.defs)
    }

    fn define(&mut self, named: String, code: &Term) -> String {
        let definition =
            Definition { name: named.clone(), parameters: vec![], ty: name("term"), body: self.term(code) };
        self.codes.insert(Code(code.clone()), named);
        self.printer.page.definition(definition)
    }

    pub fn def(&mut self, id: DefId) {
        let def = &self.printer.certificate.program.defs[id];
        let comment = self.printer.target.comment(&def.text.lines().collect::<Vec<_>>());
        let text = self.define(self.printer.globals.defs[id].clone(), &def.body);
        self.pending.push(comment + &text);
    }

    /// Names a part of the definition `def`.
    pub fn code(&mut self, code: &Term, def: DefId) {
        if !self.codes.contains_key(&Code(code.clone())) {
            let named = self.global(&format!("{}_part", self.printer.globals.defs[def]));
            let text = self.define(named, code);
            self.pending.push(text);
        }
    }

    /// Names the code of each closure in an environment.
    pub fn env_codes(&mut self, env: &[Slot]) {
        for slot in env {
            match slot {
                Slot::Value(strict::Value::Closure(closure, _)) => {
                    crate::deep(|| self.closure_codes(closure))
                }
                Slot::Recursive(code, typing) => self.code(&code.0, typing.def),
                Slot::Value(strict::Value::Datum(_)) | Slot::Unused => {}
            }
        }
    }

    fn closure_codes(&mut self, closure: &Closure) {
        self.code(&closure.code.0, closure.typing.def);
        self.env_codes(&closure.env);
    }

    pub fn entry_codes(&mut self, entry: &Entry) {
        match entry {
            Entry::Claim(..) => {}
            Entry::Body(body) => self.closure_codes(body),
            Entry::Member(_, argument) => self.env_codes(&[Slot::Value(argument.clone())]),
        }
    }
}
