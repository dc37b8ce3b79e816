//! The index terms of a claim, with each measure checked against the definition's type.

use super::syntax::{Part, Rule};
use crate::core::{
    Diagnostic, Measure, MeasureKind, Promise, Resource, Root, SimpleType, Variant, VariantId, arguments,
    did_you_mean,
};
use crate::index::{Builtin, Cond, Index, Name, Op};
use std::collections::BTreeMap;

type Result<T> = std::result::Result<T, Diagnostic>;

const MEASURES: [MeasureKind; 4] =
    [MeasureKind::Len, MeasureKind::Size, MeasureKind::Height, MeasureKind::MaxLen];

pub(super) struct Terms<'a> {
    pub parameters: &'a [Name],
    /// The definition's type, with tuples for records.
    pub ty: &'a SimpleType,
    pub variants: &'a [Variant],
    pub measures: BTreeMap<Name, Measure>,
    /// Whether `result` may be mentioned.
    pub returned: bool,
    /// The variables of the sums around the term.
    pub summed: Vec<Name>,
}

impl Terms<'_> {
    /// What follows the colon.
    pub fn promise(&mut self, parts: &[Part]) -> Result<Promise> {
        let mut promise = Promise::default();
        for part in parts {
            let sides = part.parts();
            let resource = |side: &Part| self.resource(side);
            let (resource, bound) = match &sides[..] {
                [cost, relation, bound] if matches!(relation.text(), "<=" | "≤") => {
                    (resource(cost)?, Some(bound))
                }
                [bound, relation, cost] if matches!(relation.text(), ">=" | "≥") => {
                    (resource(cost)?, Some(bound))
                }
                _ => (None, None),
            };
            self.returned = resource.is_none();
            match resource.zip(bound) {
                Some((resource, _)) if promise.bounds.iter().any(|(other, _)| *other == resource) => {
                    let message = format!("`{}` is bounded twice", resource.text(self.parameters));
                    return Err(part.error(message, "use `min`, or make a second claim with `as`"));
                }
                Some((resource, bound)) => promise.bounds.push((resource, self.index(bound)?)),
                None => promise.result.push(self.cond(part)?),
            }
        }
        self.returned = false;
        Ok(promise)
    }

    /// The cost that one side of a comparison is, if it is just a cost.
    fn resource(&self, side: &Part) -> Result<Option<Resource>> {
        let [only] = &side.parts()[..] else { return Ok(None) };
        Ok(match (only.text(), &only.parts()[..]) {
            ("steps", _) => Some(Resource::Steps),
            ("ticks", _) => Some(Resource::Ticks),
            (_, [name, function]) if only.rule() == Rule::call && name.text() == "calls" => {
                let position = self.parameters.iter().position(|name| **name == *function.text());
                let position = position.filter(|&position| self.ty.spine().0[position].is_function());
                let message = format!("`{}` is not a parameter that is a function", function.text());
                Some(Resource::Calls(
                    position.ok_or_else(|| function.error(message, "`calls` counts the calls of one"))?,
                ))
            }
            _ => None,
        })
    }

    pub fn cond(&mut self, part: &Part) -> Result<Cond> {
        match &part.parts()[..] {
            [left, relation, right] if part.rule() == Rule::comparison => {
                Ok(Cond::written(self.index(left)?, relation.text(), self.index(right)?))
            }
            [inner] if matches!(inner.rule(), Rule::index | Rule::bracket | Rule::comparison) => {
                crate::deep(|| self.cond(inner))
            }
            _ => Err(part
                .error("expected a comparison", "compare two terms with `=`, `!=`, `<`, `<=`, `>` or `>=`")),
        }
    }

    pub fn index(&mut self, part: &Part) -> Result<Index> {
        crate::deep(|| match (part.rule(), &part.parts()[..]) {
            (Rule::index, [first, rest @ ..]) => {
                let first = self.index(first)?;
                let links =
                    rest.chunks(2).map(|link| Ok((Op::written(link[0].text()), self.index(&link[1])?)));
                Ok(first.chain(links.collect::<Result<_>>()?))
            }
            (Rule::numeral, _) => Ok(Index::num(part.text().parse::<num_bigint::BigUint>().expect("digits"))),
            (Rule::bracket | Rule::comparison, [inner]) => self.index(inner),
            (Rule::conditional, [test, yes, no]) => {
                Ok(Index::cond(self.cond(test)?, self.index(yes)?, self.index(no)?))
            }
            (Rule::sum, [variable, bound, body]) => {
                let (name, bound) = (Name::from(variable.text()), self.index(bound)?);
                if self.parameters.contains(&name) || super::is_reserved(&name) {
                    return Err(
                        variable.error(format!("`{name}` is taken"), "give the sum's variable another name")
                    );
                }
                self.summed.push(name.clone());
                let body = self.index(body)?;
                self.summed.pop();
                Ok(Index::sum(name, bound, body))
            }
            (Rule::place, _) if self.summed.iter().any(|name| **name == *part.text()) => {
                Ok(Index::var(part.text()))
            }
            (Rule::place, _) => self.measure(MeasureKind::Number, part),
            (Rule::call, [function, given @ ..]) => self.call(part, function, given),
            _ => Err(part.error("a comparison is not a number", "write `if a < b then 1 else 0`")),
        })
    }

    fn call(&mut self, call: &Part, function: &Part, given: &[Part]) -> Result<Index> {
        let word = function.text();
        let measure = MEASURES.into_iter().find(|kind| kind.word() == Some(word));
        match (word, measure, Builtin::named(word), given) {
            (_, Some(kind), _, [place]) => match &place.parts()[..] {
                [place] if place.rule() == Rule::place => self.measure(kind, place),
                _ => Err(place.error(
                    format!("`{word}` measures a parameter or the result"),
                    "write `len(l)` or `len(result.1)`",
                )),
            },
            (_, _, Some(builtin), [only]) => Ok(Index::apply(builtin, self.index(only)?)),
            ("min", _, _, [a, b]) => Ok(Index::bin(Op::Min, self.index(a)?, self.index(b)?)),
            ("max", _, _, [a, b]) => Ok(Index::bin(Op::Max, self.index(a)?, self.index(b)?)),
            ("calls", ..) => Err(misplaced_cost(call)),
            ("min" | "max", ..) | (_, Some(_), ..) | (_, _, Some(_), _) => {
                let count = if matches!(word, "min" | "max") { 2 } else { 1 };
                let message = format!("`{word}` takes {}, but is given {}", arguments(count), given.len());
                Err(call.error(message, format!("write `{word}({})`", vec!["…"; count].join(", "))))
            }
            _ => {
                let known = ["len", "size", "height", "maxlen", "min", "max", "log2", "clog2", "fact"];
                let help =
                    did_you_mean(word, known).unwrap_or_else(|| format!("a claim has {}", known.join(", ")));
                Err(function.error(format!("there is no function `{word}` in a claim"), help))
            }
        }
    }

    fn measure(&mut self, kind: MeasureKind, place: &Part) -> Result<Index> {
        let parts = place.parts();
        let (name, (types, result)) = (parts[0].text(), self.ty.spine());
        let (root, mut ty) = match self.parameters.iter().position(|parameter| **parameter == *name) {
            Some(position) => (Root::Parameter(position), types[position]),
            None if name == "result" && self.returned => (Root::Result, result),
            None if name == "result" => {
                return Err(place.error(
                    "`result` cannot stand here",
                    "`where`, `decreasing` and a cost's bound speak of the parameters",
                ));
            }
            None if matches!(name, "steps" | "ticks") => return Err(misplaced_cost(place)),
            None => {
                let known = self.parameters.iter().map(|name| &**name).chain(["result", "steps", "ticks"]);
                let help = did_you_mean(name, known)
                    .unwrap_or_else(|| "name the parameters after the function's name".into());
                return Err(parts[0].error(format!("`{name}` is not a parameter of this claim"), help));
            }
        };
        let mut path = Vec::new();
        for step in &parts[1..] {
            let position = step.text().parse::<usize>().ok().and_then(|n| n.checked_sub(1));
            let inner =
                if let SimpleType::Tuple(parts) = ty { position.and_then(|at| parts.get(at)) } else { None };
            let message = || format!("`{}` has no part {}", ty.in_ocaml(self.variants), step.text());
            ty = inner.ok_or_else(|| step.error(message(), "the parts of a tuple are numbered from 1"))?;
            path.extend(position);
        }
        let element = |ty: &'_ SimpleType| match ty {
            SimpleType::Variant(VariantId::LIST, element) => Some(element[0].clone()),
            _ => None,
        };
        let (fits, needs) = match kind {
            MeasureKind::Number => (
                *ty == SimpleType::Int,
                "only an `int` is a number; measure data with `len`, `size` or `height`",
            ),
            MeasureKind::Len => (element(ty).is_some(), "`len` measures a list"),
            MeasureKind::MaxLen => {
                (element(ty).and_then(|ty| element(&ty)).is_some(), "`maxlen` measures a list of lists")
            }
            _ => (
                matches!(ty, SimpleType::Variant(..) | SimpleType::Tuple(_)),
                "`size` and `height` measure a variant or a tuple",
            ),
        };
        if !fits {
            return Err(
                place.error(format!("`{}` has type `{}`", place.text(), ty.in_ocaml(self.variants)), needs)
            );
        }
        let measure = Measure { kind, root, path };
        let text = measure.text(self.parameters);
        self.measures.insert(text.clone(), measure);
        Ok(Index::var(text))
    }
}

fn misplaced_cost(cost: &Part) -> Diagnostic {
    cost.error(
        "a cost can only be bounded from above",
        format!("write `{} <= …` after the colon", cost.text()),
    )
}
