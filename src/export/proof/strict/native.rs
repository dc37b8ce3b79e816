//! Symbolic values, environments and index terms, in the variables of one derivation.

use super::super::expr::{Expr, Variable, apply, fun, library, name, number, standard};
use super::super::scope::Scope;
use super::Declared;
use super::program::{constant, data, executes, integer, machine, primitive, sign};
use crate::core::Resource;
use crate::index::{Cond, Index, Name};
use crate::strict::{Atom, Context, Datum, Passing, Slot, Sort, Value, Var};
use std::collections::BTreeMap;

/// A part of an environment that its code does not use, and a contract quantifies over.
#[derive(Clone, Copy)]
pub enum Spare {
    Slot,
    /// All that is older than the slots.
    Rest,
}

pub struct Locals<'a, 'd> {
    pub declared: &'a Declared<'d>,
    pub context: &'a Context,
    scope: Scope<'a>,
    names: BTreeMap<Var, String>,
    /// Every name that was handed out.
    pub all: Vec<String>,
}

impl Spare {
    /// In the order in which [`Locals::env`] takes their names.
    pub fn in_env(env: &[Slot]) -> Vec<Spare> {
        std::iter::once(Spare::Rest).chain(env.iter().flat_map(Spare::in_slot)).collect()
    }

    pub fn in_slot(slot: &Slot) -> Vec<Spare> {
        match slot {
            Slot::Value(Value::Closure(closure, _)) => crate::deep(|| Spare::in_env(&closure.env)),
            Slot::Value(Value::Datum(_)) | Slot::Recursive(..) => Vec::new(),
            Slot::Unused => vec![Spare::Slot],
        }
    }
}

pub fn goes(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    library("Goes", name).applied(arguments)
}

fn pivots(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    library("Pivots", name).applied(arguments)
}

pub fn resource(resource: Resource) -> Expr {
    match resource {
        Resource::Steps => executes("Steps", []),
        Resource::Ticks => executes("Ticks", []),
        Resource::Calls(position) => executes("Calls", [number(position)]),
    }
}

impl<'a, 'd> Locals<'a, 'd> {
    pub fn new(declared: &'a Declared<'d>, context: &'a Context) -> Self {
        Locals { declared, context, scope: declared.printer.scope(), names: BTreeMap::new(), all: Vec::new() }
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let fresh = self.scope.fresh(wanted);
        self.all.push(fresh.clone());
        fresh
    }

    pub fn name(&mut self, var: Var) -> String {
        if !self.names.contains_key(&var) {
            let fresh = self.fresh(&self.context.name(var).replace('.', "_"));
            self.names.insert(var, fresh);
        }
        self.names[&var].clone()
    }

    pub fn variables(&mut self, vars: &[Var]) -> Vec<Variable> {
        vars.iter()
            .map(|&var| Variable::typed(self.name(var), self.declared.ty(self.context.sort(var))))
            .collect()
    }

    /// Gives a meaning to a variable of index terms that the context does not have.
    pub fn mean(&mut self, variable: &Name, meaning: Expr) {
        self.scope.meanings.insert(variable.clone(), meaning);
    }

    pub fn index(&mut self, term: &Index) -> Expr {
        for variable in term.free_vars() {
            let meaning = match self.context.atoms.get(&variable) {
                None => continue,
                Some(Atom::Magnitude(var)) => name(self.name(*var)),
                Some(Atom::Spent(spent, var)) => apply(self.name(*var), [resource(*spent)]),
                Some(Atom::Measure(measure, var)) => {
                    self.declared.measuring(measure, self.context.sort(*var)).applied([name(self.name(*var))])
                }
                Some(Atom::Passing(count)) => self.passing(count),
                Some(Atom::Occurrences(counts)) => {
                    let each = (0..counts.len()).map(|at| Name::from(format!("{variable}.{at}")));
                    let each: Vec<Name> = each.collect();
                    for (part, count) in each.iter().zip(counts) {
                        let meaning = self.passing(count);
                        self.mean(part, meaning);
                    }
                    self.scope.index(&each.into_iter().map(Index::var).sum())
                }
            };
            self.mean(&variable, meaning);
        }
        self.scope.index(term)
    }

    fn passing(&mut self, &Passing { pivot, subject, op }: &Passing) -> Expr {
        let test = [primitive(op), self.embedded(&Datum::Var(pivot))];
        match self.context.sort(subject).element() {
            Some(element) => pivots("pivot_count", [self.declared.embedding(&element)])
                .applied(test.into_iter().chain([name(self.name(subject))])),
            None => pivots("pivot_test", test.into_iter().chain([self.embedded(&Datum::Var(subject))])),
        }
    }

    pub fn cond(&mut self, cond: &Cond) -> Expr {
        Expr::Relation(cond.rel, self.index(&cond.left).into(), self.index(&cond.right).into())
    }

    /// Data as a value of the machine.
    pub fn embedded(&mut self, datum: &Datum) -> Expr {
        crate::deep(|| match datum {
            Datum::Var(var) => match self.context.sort(*var) {
                Sort::Natural(sign) => integer(*sign, name(self.name(*var))),
                Sort::Any => name(self.name(*var)),
                sort => self.declared.embedding(sort).applied([name(self.name(*var))]),
            },
            Datum::Signed(sign, magnitude) => integer(*sign, self.index(magnitude)),
            Datum::Built(_, tag, fields) => {
                data(*tag, fields.iter().map(|it| self.embedded(it)).collect::<Vec<_>>())
            }
            Datum::Literal(value) => constant(value),
            Datum::Applied(..) => self.native(datum),
        })
    }

    /// A resolved value in the prover's type for it. The spare fields of a closure are left to the prover.
    pub fn native(&mut self, datum: &Datum) -> Expr {
        crate::deep(|| match datum {
            Datum::Var(var) => name(self.name(*var)),
            Datum::Signed(of, magnitude) => executes("signed", [sign(*of), self.index(magnitude)]),
            Datum::Built(sort, tag, fields) => {
                let spare = self.declared.spare(sort, *tag).into_iter().map(|_| name("_"));
                let fields = spare.chain(fields.iter().map(|field| self.native(field))).collect();
                match self.declared.constructor(sort, *tag) {
                    Some(constructor) => constructor.applied(fields),
                    None => Expr::Tuple(fields),
                }
            }
            Datum::Literal(value) => constant(value),
            Datum::Applied(function, arguments) => {
                let arguments: Vec<Expr> = arguments.iter().map(|it| self.embedded(it)).collect();
                apply(self.name(*function), arguments)
            }
        })
    }

    /// A value for a variable of `sort`.
    pub fn argument(&mut self, sort: &Sort, datum: &Datum) -> Expr {
        match (sort, datum) {
            (Sort::Natural(_), Datum::Signed(_, magnitude)) => self.index(magnitude),
            _ => self.native(datum),
        }
    }

    /// The body and the environment of a variable of a class.
    pub fn member(&mut self, datum: &Datum) -> Option<[Expr; 2]> {
        let Datum::Var(var) = datum else { return None };
        let sort = Some(self.context.sort(*var)).filter(|sort| matches!(sort, Sort::Class(_)))?;
        Some([0, 1].map(|part| apply(&self.declared.types[sort].embeddings[part], [name(self.name(*var))])))
    }

    /// The term of a variable that is a function parameter.
    fn given(&mut self, datum: &Datum) -> Option<Expr> {
        let Datum::Var(var) = datum else { return None };
        let Sort::Given { position, arity, result } = self.context.sort(*var) else { return None };
        let arguments: Vec<String> = (0..*arity).map(|_| self.fresh("a")).collect();
        let answer = apply(self.name(*var), arguments.iter().map(name));
        let mut term = machine("Const", [self.declared.embedding(result).applied([answer])]);
        let mut counted = standard("Datatypes", "Some", "Option.some").applied([number(*position)]);
        for argument in arguments.into_iter().rev() {
            let counted = std::mem::replace(&mut counted, standard("Datatypes", "None", "Option.none"));
            term = library("Machine", "Given").applied([counted, fun([argument], term)]);
        }
        Some(term)
    }

    /// An argument of a claim.
    pub fn term(&mut self, datum: &Datum) -> Expr {
        self.given(datum).unwrap_or_else(|| machine("Const", [self.embedded(datum)]))
    }

    pub fn closure(&mut self, value: &Value, spare: &mut dyn Iterator<Item = String>) -> Expr {
        let parts = match value {
            Value::Closure(closure, _) => {
                [name(&self.declared.codes[&closure.code]), crate::deep(|| self.env(&closure.env, spare))]
            }
            Value::Datum(datum) => match (self.member(datum), self.given(datum)) {
                (Some([body, env]), _) => [apply("Lam", [body]), env],
                (_, Some(given)) => [given, Expr::List(Vec::new())],
                _ => return goes("data", [self.embedded(datum)]),
            },
        };
        machine("Closure", parts)
    }

    pub fn env(&mut self, env: &[Slot], spare: &mut dyn Iterator<Item = String>) -> Expr {
        let mut all = name(spare.next().unwrap_or_default());
        for slot in env {
            all = match slot {
                Slot::Value(value) => Expr::Cons(self.closure(value, spare).into(), all.into()),
                Slot::Recursive(code, _) => goes("recursive", [name(&self.declared.codes[code]), all]),
                Slot::Unused => Expr::Cons(name(spare.next().unwrap_or_default()).into(), all.into()),
            };
        }
        all
    }
}
