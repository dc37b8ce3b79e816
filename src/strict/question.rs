//! A claim, and the choices with which its proof is sought.

use super::derivation::{Derivation, Entry};
use super::explore::{Stop, expanded};
use super::sorts::{Measure, Sign, Sort, Sorts, Variable, anything};
use super::values::{Datum, Typing, Var};
use crate::bounds::Search;
use crate::core::{
    self, ByValue, Contract, DefId, MeasureKind, Program, Resource, Root, SimpleType, TermKind,
};
use crate::index::{Index, Name, Subst};
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use typed_index_collections::TiVec;

#[derive(Clone)]
pub struct Question<'p> {
    pub program: &'p Program,
    /// The position of `contract` among the program's.
    pub claim: usize,
    pub contract: &'p Contract,
    pub resources: Vec<Resource>,
    /// The integer parameters that are not negative, by their places.
    pub naturals: BTreeSet<Name>,
    /// Those that may be, and are followed all the same.
    pub signed: BTreeSet<Name>,
    /// The measures that the claim mentions, and a contract would not have of its own accord.
    pub asked: BTreeSet<Measure>,
    /// Whether contracts may speak of how often each constructor occurs.
    pub with_counts: bool,
    /// Whether a function has a derivation for each truth value that it is known to be given, and for each
    /// constructor that a call puts round its argument.
    pub with_heads: bool,
    /// Whether paths know [`super::Law::Rows`]. It is not linear, and slows the solver.
    pub with_rows: bool,
    /// Whether contracts may count the elements that pass a comparison.
    pub with_pivots: bool,
    pub search: Search,
}

fn measure_of(kind: MeasureKind) -> Option<Measure> {
    match kind {
        MeasureKind::Number => None,
        MeasureKind::Len => Some(Measure::Len),
        MeasureKind::Size => Some(Measure::Size),
        MeasureKind::Height => Some(Measure::Height),
        MeasureKind::MaxLen => Some(Measure::MaxLen),
    }
}

/// Whether each definition may tick.
pub fn ticking(program: &Program) -> TiVec<DefId, bool> {
    program.having(|kind, ticks| match kind {
        TermKind::Def(used, _) => ticks[*used],
        kind => matches!(kind, TermKind::Tick(..) | TermKind::ByValue(ByValue::Spend)),
    })
}

impl<'p> Question<'p> {
    /// The question with just the integers that the claim mentions as natural numbers.
    pub fn new(program: &'p Program, claim: usize, may_tick: bool) -> Question<'p> {
        Question::of(program, claim, &program.contracts[claim], may_tick)
    }

    /// The like, with another contract in the place of the program's.
    pub fn of(program: &'p Program, claim: usize, contract: &'p Contract, may_tick: bool) -> Question<'p> {
        let (types, _) = program.defs[contract.def].ty.spine();
        let functions =
            (0..contract.parameters.len()).filter(|&at| types.get(at).is_some_and(|ty| ty.is_function()));
        let mut resources = BTreeSet::from([Resource::Steps]);
        match &contract.promise {
            Some(promise) => resources.extend(promise.bounds.iter().map(|(resource, _)| *resource)),
            None => resources.extend(
                may_tick.then_some(Resource::Ticks).into_iter().chain(functions.map(Resource::Calls)),
            ),
        }
        let naturals = contract
            .measures
            .iter()
            .filter(|(_, it)| it.kind == MeasureKind::Number && it.root != Root::Result);
        let mut question = Question {
            program,
            claim,
            contract,
            resources: resources.into_iter().collect(),
            naturals: naturals.map(|(name, _)| name.clone()).collect(),
            signed: BTreeSet::new(),
            asked: BTreeSet::new(),
            with_counts: false,
            with_heads: false,
            with_rows: false,
            with_pivots: false,
            search: Search::Usual,
        };
        question.asked = question.unusual_measures();
        question
    }

    /// Each type variable of the definition stands for any value.
    pub(super) fn typing(&self) -> Typing {
        let count = Cell::new(0);
        self.program.defs[self.contract.def].ty.subst(&|var| {
            count.set(count.get().max(var + 1));
            None
        });
        Typing { def: self.contract.def, images: (0..count.get()).map(|var| (var, anything())).collect() }
    }

    /// The types of the claim's parameters, and of its result.
    fn types(&self) -> (Vec<SimpleType>, SimpleType) {
        let (mut types, mut ty) = (Vec::new(), self.typing().of(&self.program.defs[self.contract.def].ty));
        while let SimpleType::Arrow(from, to) = ty.clone()
            && types.len() < self.contract.parameters.len()
        {
            types.push((*from).clone());
            ty = (*to).clone();
        }
        (types, ty)
    }

    pub(super) fn sorts(&self) -> Sorts {
        Sorts { variants: self.program.variants.clone(), classes: BTreeMap::new() }
    }

    /// The sort of the value that a written measure speaks of.
    pub(super) fn sort_at(&self, sorts: &Sorts, written: &core::Measure) -> Option<Sort> {
        let (types, result) = self.types();
        let whole = Sort::of(match written.root {
            Root::Parameter(position) => types.get(position)?,
            Root::Result => &result,
        });
        written
            .path
            .iter()
            .try_fold(whole, |sort, &part| sorts.constructors(&sort).first()?.get(part).cloned())
    }

    fn unusual_measures(&self) -> BTreeSet<Measure> {
        let sorts = self.sorts();
        let unusual = self.contract.measures.values().filter_map(|written| {
            let sort = self.sort_at(&sorts, written)?;
            let (measure, mut is_usual) = (measure_of(written.kind)?, true);
            expanded(&sorts, sort, "", &Sort::is_tuple, &mut |_, sort| {
                let usual = sorts.measures(&sort, &BTreeSet::new(), false);
                is_usual &= sorts.canonical(&measure, &sort).is_none_or(|it| usual.contains(&it));
                Datum::Var(Var(0))
            });
            (!is_usual).then_some(measure)
        });
        unusual.collect()
    }

    /// The places of all the integer parameters.
    pub fn integers(&self) -> BTreeSet<Name> {
        let variables = self.entry(&self.sorts()).map(|(_, variables, _)| variables).unwrap_or_default();
        variables.into_iter().filter(|it| it.sort.plain() == Sort::Int).map(|it| it.name).collect()
    }

    /// The call that the claim speaks of, its variables, and the type of its result.
    pub(super) fn entry(&self, sorts: &Sorts) -> Result<(Entry, Vec<Variable>, SimpleType), Stop> {
        let (types, result) = self.types();
        if result.is_function() {
            return Err(Stop::Unsupported(
                "the result is a function; name a parameter for each of its arguments too",
            ));
        }
        let (mut variables, mut arguments) = (Vec::new(), Vec::new());
        for (position, (ty, name)) in types.iter().zip(&self.contract.parameters).enumerate() {
            let sort = match ty.spine() {
                (taken, _) if taken.is_empty() => Sort::of(ty),
                (taken, _) if taken.iter().any(|ty| ty.is_function()) => {
                    return Err(Stop::Unsupported("a function parameter takes a function itself"));
                }
                (taken, given) => {
                    Sort::Given { position, arity: taken.len(), result: Sort::of(given).into() }
                }
            };
            arguments.push(expanded(sorts, sort, name, &Sort::is_tuple, &mut |name, sort| {
                let is_natural = sort == Sort::Int && self.naturals.contains(name);
                let sort = if is_natural { Sort::Natural(Sign::Positive) } else { sort };
                variables.push(Variable { name: name.into(), sort });
                Datum::Var(Var(variables.len() - 1))
            }));
        }
        Ok((Entry::Claim(self.contract.def, arguments), variables, result))
    }

    /// What the variables of the claim's terms are in its own derivation.
    pub(super) fn meanings(&self, sorts: &Sorts, own: &mut Derivation) -> Result<Subst, Stop> {
        let Entry::Claim(_, arguments) = own.entry.clone() else { return Err(Stop::mistyped()) };
        let meanings = self.contract.measures.iter().map(|(name, written)| {
            let whole = match written.root {
                Root::Parameter(position) => arguments.get(position)?,
                Root::Result => &own.returned,
            };
            let datum = written.path.iter().try_fold(whole, |datum, &part| match datum {
                Datum::Built(_, _, parts) => parts.get(part),
                _ => None,
            })?;
            let term = match (measure_of(written.kind), datum) {
                (Some(measure), _) => own.context.measure(sorts, &measure, datum).unwrap_or_else(Index::zero),
                (None, Datum::Var(var)) if matches!(own.context.sort(*var), Sort::Natural(_)) => {
                    Index::var(own.context.name(*var).clone())
                }
                (None, _) => return None,
            };
            Some((name.clone(), term))
        });
        let meanings = meanings.collect::<Option<Vec<_>>>();
        meanings
            .map(Subst::of)
            .ok_or(Stop::Unsupported("the claim takes something for a number that is no `int`"))
    }
}
