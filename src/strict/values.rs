//! The machine's values, with variables for what is not known.

use super::sorts::{Sign, Sort, opaque};
use crate::core::{self, DefId, SimpleType, Term};
use crate::index::{Index, Name};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The position of a variable among those of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(pub usize);

/// A value that a prover has a type for: data, a member of a class, or a function parameter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Datum {
    Var(Var),
    Signed(Sign, Index),
    Built(Sort, usize, Arc<[Datum]>),
    /// A constant of an opaque type.
    Literal(core::Value),
    /// A function parameter, with some of its arguments.
    Applied(Var, Vec<Datum>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Datum(Datum),
    /// With its type, once it has been an argument.
    Closure(Arc<Closure>, Option<SimpleType>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Closure {
    pub code: Code,
    /// The newest variable is last. Before the first there may be others, which nothing uses.
    pub env: Vec<Slot>,
    pub typing: Arc<Typing>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Value(Value),
    /// A `Fix`, in the environment of the slots before this one.
    Recursive(Code, Arc<Typing>),
    Unused,
}

/// A term, which is the same as another only if it stands at the same place.
#[derive(Clone, Debug)]
pub struct Code(pub Term);

/// The types at which a definition runs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Typing {
    pub def: DefId,
    pub images: BTreeMap<usize, SimpleType>,
}

impl Datum {
    pub fn truth(holds: bool) -> Datum {
        Datum::Built(Sort::BOOL, holds.into(), [].into())
    }
}

impl Code {
    /// The free variables by their positions, each with its name.
    pub fn free(&self) -> BTreeMap<usize, Name> {
        let (mut free, mut pending) = (BTreeMap::new(), vec![(&self.0, 0)]);
        while let Some((term, bound)) = pending.pop() {
            match &*term.kind {
                core::TermKind::Var(position, name) if *position >= bound => {
                    free.insert(position - bound, name.clone());
                }
                kind => {
                    pending.extend(kind.children().into_iter().map(|(child, more)| (child, bound + more)))
                }
            }
        }
        free
    }
}

impl Ord for Code {
    fn cmp(&self, other: &Code) -> Ordering {
        Arc::as_ptr(&self.0.kind).cmp(&Arc::as_ptr(&other.0.kind))
    }
}

impl PartialOrd for Code {
    fn partial_cmp(&self, other: &Code) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Code {}

/// No definition has so many type variables.
const VARIABLES_OF_A_DEF: usize = 1 << 24;

impl Typing {
    /// A variable that a local `let` generalises and no use has fixed yet, apart from other definitions'.
    pub fn pending(&self, var: usize) -> usize {
        self.def.0 * VARIABLES_OF_A_DEF + var
    }

    pub fn of(&self, ty: &SimpleType) -> SimpleType {
        let image = |var| Some(self.images.get(&var).cloned().unwrap_or(SimpleType::Var(self.pending(var))));
        opaque(ty).subst(&image)
    }

    fn instance(&self, fixed: &BTreeMap<usize, SimpleType>) -> Arc<Typing> {
        let own = fixed.iter().filter(|(var, _)| **var / VARIABLES_OF_A_DEF == self.def.0);
        let own = own.map(|(var, ty)| (var % VARIABLES_OF_A_DEF, ty.clone()));
        let known = self.images.iter().map(|(var, ty)| (*var, ty.subst(&|var| fixed.get(&var).cloned())));
        Arc::new(Typing { def: self.def, images: own.chain(known).collect() })
    }
}

/// A change to the variables and the pending types in a value.
pub struct Renaming<'a> {
    /// The images of the first variables.
    pub data: &'a [Datum],
    pub types: &'a BTreeMap<usize, SimpleType>,
    /// How many more parts may be visited. Values share their parts, so they may be huge.
    pub budget: usize,
}

impl Renaming<'_> {
    pub fn datum(&mut self, datum: &Datum) -> Option<Datum> {
        self.budget = self.budget.checked_sub(1)?;
        crate::deep(|| match datum {
            Datum::Var(var) => Some(self.data.get(var.0).unwrap_or(datum).clone()),
            Datum::Built(sort, tag, fields) => {
                let sort = match sort {
                    Sort::Data(ty) => Sort::Data(self.ty(ty)),
                    other => other.clone(),
                };
                Some(Datum::Built(sort, *tag, fields.iter().map(|it| self.datum(it)).collect::<Option<_>>()?))
            }
            Datum::Signed(..) | Datum::Literal(_) | Datum::Applied(..) => Some(datum.clone()),
        })
    }

    fn ty(&self, ty: &SimpleType) -> SimpleType {
        ty.subst(&|var| self.types.get(&var).cloned())
    }

    pub fn value(&mut self, value: &Value) -> Option<Value> {
        Some(match value {
            Value::Datum(datum) => Value::Datum(self.datum(datum)?),
            Value::Closure(closure, ty) => {
                Value::Closure(self.closure(closure)?.into(), ty.as_ref().map(|ty| self.ty(ty)))
            }
        })
    }

    /// It also drops what the closure does not use.
    pub fn closure(&mut self, closure: &Closure) -> Option<Closure> {
        self.budget = self.budget.checked_sub(1)?;
        let env = closure.used().into_iter().map(|(slot, _)| match slot {
            Slot::Value(value) => crate::deep(|| self.value(value)).map(Slot::Value),
            Slot::Recursive(code, typing) => Some(Slot::Recursive(code.clone(), typing.instance(self.types))),
            Slot::Unused => Some(Slot::Unused),
        });
        let env = env.collect::<Option<_>>()?;
        Some(Closure { code: closure.code.clone(), env, typing: closure.typing.instance(self.types) })
    }
}

impl Closure {
    /// The slots from the oldest one that is used, each with its name. Any other is `Unused`.
    pub fn used(&self) -> Vec<(&Slot, Name)> {
        let (mut free, mut used) = (self.code.free(), Vec::new());
        for (position, slot) in self.env.iter().rev().enumerate() {
            match free.remove(&position) {
                Some(name) => {
                    if let Slot::Recursive(code, _) = slot {
                        free.extend(
                            code.free().into_iter().map(|(further, name)| (position + 1 + further, name)),
                        );
                    }
                    used.push((slot, name));
                }
                None if free.is_empty() => break,
                None => used.push((&Slot::Unused, "_".into())),
            }
        }
        used.reverse();
        used
    }

    pub fn is_lambda(&self) -> bool {
        matches!(&*self.code.0.kind, core::TermKind::Lam(..))
    }

    /// Another term in the same environment.
    pub fn at(&self, term: &Term) -> Closure {
        Closure { code: Code(term.clone()), ..self.clone() }
    }

    /// A term under binders for `slots`.
    pub fn under(&self, term: &Term, slots: impl IntoIterator<Item = Slot>) -> Closure {
        let mut inner = self.at(term);
        inner.env.extend(slots);
        inner
    }
}
