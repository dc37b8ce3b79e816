//! The values of OCaml programs, the variants that type them, and the machine's primitives.

use super::SimpleType;
use crate::index::Name;
use num_bigint::BigInt;
use std::cmp::Ordering;
use std::sync::Arc;

/// The position of a variant in [`super::Program::variants`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariantId(pub usize);

/// The variants that every OCaml program starts with.
impl VariantId {
    pub const UNIT: VariantId = VariantId(0);
    pub const BOOL: VariantId = VariantId(1);
    pub const LIST: VariantId = VariantId(2);
    pub const OPTION: VariantId = VariantId(3);
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Name,
    pub parameters: usize,
    /// By the machine's tag: those without fields first.
    pub constructors: Vec<Constructor>,
    /// The labels of a record, which has one constructor. Empty for any other variant.
    pub labels: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    /// `Var(i)` is the variant's parameter `i`.
    pub fields: Vec<SimpleType>,
}

impl Constructor {
    /// The types of the fields where the variant's parameters are `arguments`.
    pub fn fields_at(&self, arguments: &[SimpleType]) -> Vec<SimpleType> {
        self.fields.iter().map(|field| field.subst(&|var| arguments.get(var).cloned())).collect()
    }
}

/// The machine's `value`. It is ordered as OCaml's `compare` orders it.
#[derive(Clone, Debug)]
pub enum Value {
    Integer(BigInt),
    /// A tag and the fields.
    Data(usize, Arc<[Value]>),
}

impl Value {
    pub fn integer(n: impl Into<BigInt>) -> Value {
        Value::Integer(n.into())
    }

    /// A constructor without fields.
    pub fn constant(tag: usize) -> Value {
        Value::Data(tag, Arc::default())
    }

    pub fn truth(holds: bool) -> Value {
        Value::constant(usize::from(holds))
    }

    pub fn list(elements: impl DoubleEndedIterator<Item = Value>) -> Value {
        elements.rfold(Value::constant(0), |rest, first| Value::Data(1, Arc::new([first, rest])))
    }

    pub fn fields(&self) -> &[Value] {
        match self {
            Value::Integer(_) => &[],
            Value::Data(_, fields) => fields,
        }
    }

    /// The types of its fields, where it has the type `ty`.
    pub fn field_types(&self, ty: &SimpleType, variants: &[Variant]) -> Vec<SimpleType> {
        match (self, ty) {
            (_, SimpleType::Tuple(types)) => types.clone(),
            (Value::Data(tag, _), SimpleType::Variant(id, arguments)) => {
                variants[id.0].constructors[*tag].fields_at(arguments)
            }
            _ => Vec::new(),
        }
    }

    /// Whether it has at most `depth` levels and `nodes` nodes. A number is a node for each machine word.
    pub fn is_within(&self, depth: usize, mut nodes: usize) -> bool {
        let mut pending = vec![(self, 1)];
        while let Some((value, level)) = pending.pop() {
            let own = if let Value::Integer(n) = value { n.bits() as usize / 64 + 1 } else { 1 };
            if level > depth || own > nodes {
                return false;
            }
            nodes -= own;
            pending.extend(value.fields().iter().map(|field| (field, level + 1)));
        }
        true
    }

    /// The elements of a list.
    pub fn elements(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(Some(self), |list| list.fields().get(1))
            .filter_map(|list| list.fields().first())
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Value) -> Ordering {
        crate::deep(|| match (self, other) {
            (Value::Integer(x), Value::Integer(y)) => x.cmp(y),
            (Value::Integer(_), Value::Data(..)) => Ordering::Less,
            (Value::Data(..), Value::Integer(_)) => Ordering::Greater,
            (Value::Data(a, left), Value::Data(b, right)) => a
                .cmp(b)
                .then_with(|| if Arc::ptr_eq(left, right) { Ordering::Equal } else { left.cmp(right) }),
        })
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Value) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

/// A list is as deep as it is long.
impl Drop for Value {
    fn drop(&mut self) {
        if let Value::Data(_, fields) = self
            && let Some(fields) = Arc::get_mut(fields)
        {
            crate::deep(|| fields.fill_with(|| Value::Integer(BigInt::ZERO)));
        }
    }
}

/// The machine's `primitive`, but for `Field`, which only [`super::ByValue::Make`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    Plus,
    Minus,
    Times,
    Quotient,
    Remainder,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Compare,
}

impl Primitive {
    /// Whether this comparison holds of operands in the order `order`; `None` if it is no comparison.
    pub fn holds(self, order: Ordering) -> Option<bool> {
        match self {
            Primitive::Equal => Some(order.is_eq()),
            Primitive::Unequal => Some(order.is_ne()),
            Primitive::Less => Some(order.is_lt()),
            Primitive::AtMost => Some(order.is_le()),
            Primitive::Greater => Some(order.is_gt()),
            Primitive::AtLeast => Some(order.is_ge()),
            _ => None,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.holds(Ordering::Equal).is_some()
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Primitive::Plus => "+",
            Primitive::Minus => "-",
            Primitive::Times => "*",
            Primitive::Quotient => "/",
            Primitive::Remainder => "%",
            Primitive::Equal => "=",
            Primitive::Unequal => "<>",
            Primitive::Less => "<",
            Primitive::AtMost => "<=",
            Primitive::Greater => ">",
            Primitive::AtLeast => ">=",
            Primitive::Compare => "`compare`",
        }
    }
}
