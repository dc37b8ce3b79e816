//! What a symbolic variable ranges over, and the measures of such values.

use super::values::{Closure, Datum};
use crate::core::{SimpleType, Value, Variant, VariantId};
use crate::index::{Index, Name, Op};
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    Positive,
    Negative,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    /// An integer of which nothing is known.
    Int,
    /// The magnitude of an integer of this sign. Zero has both.
    Natural(Sign),
    /// Any value: what a type variable stands for, a character or a string.
    Any,
    /// A tuple or a variant.
    Data(SimpleType),
    Class(ClassId),
    /// A function parameter of the claim, which waits for `arity` more arguments.
    Given {
        position: usize,
        arity: usize,
        result: Box<Sort>,
    },
    /// What a call spent.
    Cost,
}

/// The claim that needed a class, and its position among that claim's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClassId(pub usize, pub usize);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub name: Name,
    pub sort: Sort,
}

/// One form of the closures of a class. A class holds the closures of one function type that a run
/// nests without limit, as continuations are. It is a variant whose fields are what they capture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    pub closure: Closure,
    pub fields: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Len,
    Size,
    Height,
    MaxLen,
    /// The occurrences of one constructor.
    Count(Sort, usize),
}

/// The constructors of every sort.
#[derive(Clone, Debug, Default)]
pub struct Sorts {
    pub variants: Vec<Variant>,
    pub classes: BTreeMap<ClassId, Vec<Member>>,
}

/// A walk over the sorts inside one gives up here: a type may hold ever larger instances of itself.
const MOST_SORTS: usize = 64;

impl Sign {
    pub fn opposite(self) -> Sign {
        if self == Sign::Positive { Sign::Negative } else { Sign::Positive }
    }

    pub fn times(self, other: Sign) -> Sign {
        if self == other { Sign::Positive } else { Sign::Negative }
    }
}

impl Sort {
    pub const BOOL: Sort = Sort::Data(SimpleType::BOOL);
    pub const UNIT: Sort = Sort::Data(SimpleType::UNIT);

    /// The sort of a type that is no function's.
    pub fn of(ty: &SimpleType) -> Sort {
        match ty {
            SimpleType::Int => Sort::Int,
            SimpleType::Tuple(_) | SimpleType::Variant(..) => Sort::Data(ty.clone()),
            SimpleType::Nat | SimpleType::Arrow(..) | SimpleType::Var(_) | SimpleType::Opaque(_) => Sort::Any,
        }
    }

    /// The same sort with no difference between the types that stand for any value.
    pub fn plain(&self) -> Sort {
        match self {
            Sort::Data(ty) => Sort::Data(opaque(&ty.subst(&|_| Some(anything())))),
            Sort::Natural(_) => Sort::Int,
            _ => self.clone(),
        }
    }

    /// The sort of the elements, if this is a list.
    pub fn element(&self) -> Option<Sort> {
        match self {
            Sort::Data(SimpleType::Variant(VariantId::LIST, of)) => of.first().map(Sort::of),
            _ => None,
        }
    }

    pub fn is_variant(&self) -> bool {
        matches!(self, Sort::Data(SimpleType::Variant(..)))
    }

    pub fn is_tuple(&self) -> bool {
        matches!(self, Sort::Data(SimpleType::Tuple(_)))
    }
}

/// The type of a value that is never looked into.
pub fn anything() -> SimpleType {
    SimpleType::Opaque("".into())
}

/// `ty` with one name for all that is opaque.
pub fn opaque(ty: &SimpleType) -> SimpleType {
    crate::deep(|| match ty {
        SimpleType::Opaque(_) => anything(),
        SimpleType::Nat | SimpleType::Int | SimpleType::Var(_) => ty.clone(),
        SimpleType::Arrow(from, to) => SimpleType::arrow(opaque(from), opaque(to)),
        SimpleType::Tuple(parts) => SimpleType::Tuple(parts.iter().map(opaque).collect()),
        SimpleType::Variant(id, of) => SimpleType::Variant(*id, of.iter().map(opaque).collect()),
    })
}

impl Sorts {
    /// The sorts of the fields of each constructor, by tag. None for a sort that is not taken apart.
    pub fn constructors(&self, sort: &Sort) -> Vec<Vec<Sort>> {
        match sort {
            Sort::Data(SimpleType::Tuple(parts)) => vec![parts.iter().map(Sort::of).collect()],
            Sort::Data(SimpleType::Variant(id, of)) => (self.variants[id.0].constructors.iter())
                .map(|it| it.fields_at(of).iter().map(|field| Sort::of(&opaque(field))).collect())
                .collect(),
            Sort::Class(id) => (self.classes.get(id).into_iter().flatten())
                .map(|member| member.fields.iter().map(|field| field.sort.clone()).collect())
                .collect(),
            _ => Vec::new(),
        }
    }

    pub fn constructor_name(&self, sort: &Sort, tag: usize) -> Name {
        match sort {
            Sort::Data(SimpleType::Variant(id, _)) => self.variants[id.0].constructors[tag].name.clone(),
            Sort::Class(_) => format!("Closure{}", tag + 1).into(),
            _ => "Tuple".into(),
        }
    }

    /// The sorts of the fields of `sort`, of their fields and so on.
    pub fn inside(&self, sort: &Sort) -> BTreeSet<Sort> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![sort.clone()]);
        while let Some(next) = pending.pop().filter(|_| found.len() < MOST_SORTS) {
            pending
                .extend(self.constructors(&next).into_iter().flatten().filter(|it| found.insert(it.clone())));
        }
        found
    }

    /// Whether all the sorts inside this one could be listed.
    pub fn is_regular(&self, sort: &Sort) -> bool {
        self.inside(sort).len() < MOST_SORTS
    }

    pub fn is_recursive(&self, sort: &Sort) -> bool {
        self.inside(sort).contains(sort)
    }

    /// Whether its values come in every size.
    pub fn is_unbounded(&self, sort: &Sort) -> bool {
        self.inside(sort).iter().any(|inner| self.is_recursive(inner))
    }

    /// Whether it is a tuple or like one, so that a contract may speak of each of its parts.
    pub fn is_product(&self, sort: &Sort) -> bool {
        matches!(sort, Sort::Data(_)) && self.constructors(sort).len() == 1 && !self.is_recursive(sort)
    }

    /// Whether it is one of the provers' own lists, and has a size apart from its length.
    pub fn is_nested_list(&self, sort: &Sort) -> bool {
        sort.element().is_some()
            && !self.inside(sort).iter().any(|inner| inner != sort && self.inside(inner).contains(sort))
            && self.measures(sort, &BTreeSet::new(), false).contains(&Measure::Size)
    }

    /// Whether it is a list of lists whose elements have no size.
    pub fn has_flat_rows(&self, sort: &Sort) -> bool {
        sort.element().is_some_and(|row| self.canonical(&Measure::Size, &row) == Some(Measure::Len))
    }

    /// The one name of `measure` on `sort`, or none if it is 0 on all its values.
    pub fn canonical(&self, measure: &Measure, sort: &Sort) -> Option<Measure> {
        let within = || self.inside(sort).into_iter().chain([sort.clone()]);
        let counts =
            |it: &Sort| it.is_variant() && self.constructors(it).iter().any(|fields| !fields.is_empty());
        match (measure, sort.element()) {
            (Measure::Len, element) => element.map(|_| Measure::Len),
            (Measure::MaxLen, element) => element?.element().map(|_| Measure::MaxLen),
            (Measure::Size | Measure::Height, Some(element))
                if self.canonical(measure, &element).is_none() =>
            {
                Some(Measure::Len)
            }
            (Measure::Size | Measure::Height, _) => within().any(|it| counts(&it)).then(|| measure.clone()),
            (Measure::Count(of, _), _) => within().any(|it| it == *of).then(|| measure.clone()),
        }
    }

    /// The defining equation of a canonical measure at one constructor. `of_field` gives a measure of
    /// a field, or none where that is always 0.
    pub fn equation(
        &self,
        measure: &Measure,
        (sort, tag, fields): (&Sort, usize, usize),
        mut of_field: impl FnMut(&Measure, usize) -> Option<Index>,
    ) -> Index {
        let (parts, counted): (Vec<(&Measure, usize)>, bool) = match measure {
            Measure::Len => ((1..fields).map(|rest| (measure, rest)).collect(), fields > 0),
            Measure::MaxLen => ([(&Measure::Len, 0), (measure, 1)].into_iter().take(fields).collect(), false),
            Measure::Size | Measure::Height => {
                ((0..fields).map(|field| (measure, field)).collect(), fields > 0 && sort.is_variant())
            }
            Measure::Count(of, counted) => {
                ((0..fields).map(|field| (measure, field)).collect(), of == sort && *counted == tag)
            }
        };
        let op = if matches!(measure, Measure::Height | Measure::MaxLen) { Op::Max } else { Op::Add };
        let parts = parts.into_iter().filter_map(|(measure, field)| of_field(measure, field));
        match (parts.reduce(|all, part| Index::bin(op, all, part)), counted) {
            (Some(all), true) => all + Index::one(),
            (Some(all), false) => all,
            (None, _) => Index::num(u8::from(counted)),
        }
    }

    /// The measures by which a contract speaks of a value. `asked` are those that the claim mentions.
    pub fn measures(&self, sort: &Sort, asked: &BTreeSet<Measure>, with_counts: bool) -> Vec<Measure> {
        let mut wanted: BTreeSet<Measure> =
            asked.iter().cloned().chain([Measure::Len, Measure::MaxLen]).collect();
        let held = self.inside(&sort.element().unwrap_or(sort.clone()));
        if held.iter().any(|it| it.is_variant() && self.is_recursive(it)) {
            wanted.insert(Measure::Size);
        }
        // Closures have no size of their own: each form is counted apart.
        let classes =
            self.inside(sort).into_iter().chain([sort.clone()]).filter(|it| matches!(it, Sort::Class(_)));
        wanted.extend(classes.flat_map(|class| self.each_constructor(class)));
        let branches = |fields: &Vec<Sort>| fields.iter().filter(|&field| field == sort).count() > 1;
        if matches!(sort, Sort::Data(_)) && self.constructors(sort).iter().any(branches) {
            wanted.insert(Measure::Height);
        }
        if with_counts {
            wanted.extend(self.counts(sort));
        }
        let canonical: BTreeSet<Measure> = wanted.iter().filter_map(|it| self.canonical(it, sort)).collect();
        canonical.into_iter().collect()
    }

    fn each_constructor(&self, sort: Sort) -> impl Iterator<Item = Measure> {
        (0..self.constructors(&sort).len()).map(move |tag| Measure::Count(sort.clone(), tag))
    }

    /// The counts that a potential may need: those of the constants that stand for digits or colours.
    pub fn counts(&self, sort: &Sort) -> Vec<Measure> {
        const MOST_CONSTRUCTORS: usize = 4;
        let flags = self.inside(sort).into_iter().filter(|inner| {
            let constructors = self.constructors(inner);
            (2..=MOST_CONSTRUCTORS).contains(&constructors.len()) && constructors.iter().all(Vec::is_empty)
        });
        flags
            .filter(|it| it.is_variant() && self.is_unbounded(sort))
            .flat_map(|it| self.each_constructor(it))
            .collect()
    }

    /// A constant of this sort.
    pub fn constant(&self, value: &Value, sort: &Sort) -> Datum {
        match (value, sort) {
            (Value::Integer(n), Sort::Int) => {
                let sign = if n.is_negative() { Sign::Negative } else { Sign::Positive };
                Datum::Signed(sign, Index::num(n.magnitude().clone()))
            }
            (Value::Data(tag, fields), Sort::Data(_)) => {
                let sorts = self.constructors(sort).swap_remove(*tag);
                let fields =
                    fields.iter().zip(&sorts).map(|(it, sort)| crate::deep(|| self.constant(it, sort)));
                Datum::Built(sort.clone(), *tag, fields.collect())
            }
            _ => Datum::Literal(value.clone()),
        }
    }

    /// How a measure is written before its argument.
    pub fn word(&self, measure: &Measure) -> String {
        match measure {
            Measure::Len => "len".into(),
            Measure::Size => "size".into(),
            Measure::Height => "height".into(),
            Measure::MaxLen => "maxlen".into(),
            Measure::Count(sort, tag) => format!("count_{}", self.constructor_name(sort, *tag)),
        }
    }
}
