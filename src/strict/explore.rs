//! Finds the derivations that a claim needs: one for each pattern in which a recursive function is called.
//!
//! It starts hopefully, with every integer followed, every result a natural number and every other
//! function inlined. Where that proves wrong it takes note, and starts again.

use super::derivation::{Context, Derivation, Entry};
use super::pivots::Pivots;
use super::sorts::{ClassId, Measure, Sign, Sort, Sorts, Variable};
use super::state::{Control, Frame, State};
use super::tree::Builder;
use super::values::{Closure, Code, Datum, Typing, Value, Var};
use super::{Question, steering};
use crate::bounds::{self, Condition, Fact, Kind};
use crate::core::{ByValue, Program, Resource, SimpleType, Span, Term, TermKind};
use crate::index::{Cond, Equations, Index, Name};
use crate::solve::{self, Sequent, Witness};
use std::collections::{BTreeMap, BTreeSet, HashMap};

const MOST_DERIVATIONS: usize = 120;
/// Transitions and the like, over all starts.
const MOST_WORK: usize = 1_000_000;

/// Why a search does not go on.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Something was learnt, and the search starts again.
    Again,
    TooLarge,
    Unsupported(&'static str),
}

impl Stop {
    pub fn mistyped() -> Stop {
        Stop::Unsupported("a value that is computed once is used at two types")
    }
}

/// What tells one derivation from another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    entry: Entry,
    variables: Vec<Variable>,
    result: SimpleType,
}

struct Origin {
    key: Key,
    /// The key with no integer followed.
    erased: Key,
    caller: usize,
}

pub struct Explorer<'p> {
    pub program: &'p Program,
    pub question: &'p Question<'p>,
    pub sorts: Sorts,
    pub derivations: Vec<Derivation>,
    origins: Vec<Origin>,
    /// The bodies of recursive functions, with their names.
    recursive: BTreeMap<Code, Name>,
    work: usize,
    absurdities: HashMap<Sequent, Option<Witness>>,
    // What earlier starts have learnt.
    forgotten: BTreeSet<(Key, usize)>,
    wide_results: BTreeSet<(Key, usize)>,
    summarised: BTreeSet<Code>,
    classes: Vec<SimpleType>,
    pub pivots: Pivots,
}

impl<'p> Explorer<'p> {
    pub fn new(question: &'p Question<'p>) -> Explorer<'p> {
        let (derivations, origins, recursive, absurdities, classes) = Default::default();
        let (forgotten, wide_results, summarised, pivots) = Default::default();
        Explorer {
            program: question.program,
            question,
            sorts: Sorts { variants: question.program.variants.clone(), classes: BTreeMap::new() },
            derivations,
            origins,
            recursive,
            work: 0,
            absurdities,
            forgotten,
            wide_results,
            summarised,
            classes,
            pivots,
        }
    }

    /// Fills `derivations`. The claim's own is first.
    pub fn explore(&mut self) -> Result<(), Stop> {
        loop {
            match self.start() {
                Err(Stop::Again) => self.work(MOST_WORK / 1_000)?,
                done => return done,
            }
        }
    }

    fn start(&mut self) -> Result<(), Stop> {
        (self.derivations, self.origins) = Default::default();
        let (entry, variables, result) = self.question.entry(&self.sorts)?;
        let (key, contract) = (Key { entry, variables, result }, self.question.contract);
        self.add(Origin { erased: key.clone(), key, caller: 0 }, contract.name.clone(), contract.span)?;
        let mut position = 0;
        while position < self.derivations.len() {
            let derivation = &self.derivations[position];
            let is_signed =
                |var: &&Var| position == 0 && self.question.signed.contains(derivation.context.name(**var));
            let signed: Vec<Var> = derivation.parameters.iter().filter(is_signed).copied().collect();
            let start = self.first_state(position);
            let mut builder = Builder::new(self, position);
            let nodes = builder.grow(start, &signed)?;
            let (counts_unknown, Builder { context, .. }) = (builder.counts_unknown(), builder);
            let head = self.derivations[position].head();
            self.derivations[position] = Derivation { nodes, context, counts_unknown, ..head };
            position += 1;
        }
        // An integer that decides nothing is not worth a derivation for each sign.
        let (steering, before) = (self.steering(), self.forgotten.len());
        for (position, Origin { key, erased, .. }) in self.origins.iter().enumerate() {
            for (at, variable) in key.variables.iter().enumerate() {
                if variable.sort == Sort::Natural(Sign::Negative)
                    && !steering[position].contains(&variable.name)
                {
                    self.forgotten.insert((erased.clone(), at));
                }
            }
        }
        if self.forgotten.len() > before { Err(Stop::Again) } else { Ok(()) }
    }

    /// For each derivation, the integers that decide something.
    pub fn steering(&self) -> Vec<BTreeSet<Name>> {
        steering::steering(&self.derivations, self.is_promised(0))
    }

    fn first_state(&self, position: usize) -> State {
        let Derivation { entry, span, .. } = &self.derivations[position];
        match entry {
            Entry::Body(body) => State::new(Control::Run(body.clone()), Vec::new(), *span),
            Entry::Member(member, argument) => {
                State::new(Control::Enter(member.clone(), argument.clone()), Vec::new(), *span)
            }
            Entry::Claim(def, arguments) => {
                let typing: Typing = self.question.typing();
                let (mut ty, mut stack) = (typing.of(&self.program.defs[*def].ty), Vec::new());
                for argument in arguments {
                    if let SimpleType::Arrow(_, to) = ty {
                        ty = (*to).clone();
                    }
                    stack.insert(0, Frame::Argument(Value::Datum(argument.clone()), ty.clone()));
                }
                let code = Code(self.program.defs[*def].body.clone());
                let control = Control::Run(Closure { code, env: Vec::new(), typing: typing.into() });
                State { steps: 2 * arguments.len(), ..State::new(control, stack, *span) }
            }
        }
    }

    /// The position of the derivation for a call in the pattern `entry`. It is new if need be.
    pub fn derivation(
        &mut self,
        caller: usize,
        (entry, variables): (Entry, Vec<Variable>),
        arguments: &[Datum],
        result: &SimpleType,
        site: Span,
    ) -> Result<usize, Stop> {
        let erased = Key { entry, variables, result: result.clone() };
        let mut key = erased.clone();
        for (at, (variable, argument)) in key.variables.iter_mut().zip(arguments).enumerate() {
            match argument {
                Datum::Signed(sign, _) if !self.forgotten.contains(&(erased.clone(), at)) => {
                    variable.sort = Sort::Natural(*sign);
                }
                _ => {}
            }
        }
        if let Some(known) = self.origins.iter().position(|origin| origin.key == key) {
            return Ok(known);
        }
        // What a recursion loses on its way is not worth following at its start.
        let callers = std::iter::successors(Some(caller), |&at| (at > 0).then(|| self.origins[at].caller));
        let lost: Vec<usize> = (callers.filter(|&at| self.origins[at].erased == erased))
            .flat_map(|at| self.origins[at].key.variables.iter().zip(&key.variables).enumerate())
            .filter_map(|(at, (before, now))| {
                (before.sort != Sort::Int && now.sort == Sort::Int).then_some(at)
            })
            .collect();
        if !lost.is_empty() {
            self.forgotten.extend(lost.into_iter().map(|at| (erased.clone(), at)));
            return Err(Stop::Again);
        }
        let (name, span) = match &key.entry {
            Entry::Body(Closure { code, typing, .. }) => {
                let def = &self.program.defs[typing.def];
                let name = self.recursive.get(code).unwrap_or(&def.name).clone();
                (name, if def.library { site } else { code.0.span })
            }
            Entry::Member(..) | Entry::Claim(..) => ("apply".into(), site),
        };
        self.add(Origin { key, erased, caller }, name, span)
    }

    fn add(&mut self, origin: Origin, name: Name, span: Span) -> Result<usize, Stop> {
        let (position, key) = (self.derivations.len(), &origin.key);
        if position == MOST_DERIVATIONS {
            return Err(Stop::TooLarge);
        }
        let mut context = Context::default();
        let parameters: Vec<Var> =
            key.variables.iter().map(|it| context.exactly(it.name.clone(), it.sort.clone())).collect();
        let mut results = Vec::new();
        let sort = if key.result.is_function() {
            Sort::Class(self.class(&key.result))
        } else {
            Sort::of(&key.result)
        };
        let expands = |sort: &Sort| if position == 0 { sort.is_tuple() } else { self.sorts.is_product(sort) };
        let returned = expanded(&self.sorts, sort, "result", &expands, &mut |name, sort| {
            let is_natural = match &self.question.contract.promise {
                Some(_) if position == 0 => self.question.contract.measures.contains_key(name),
                _ => !self.wide_results.contains(&(key.clone(), results.len())),
            };
            let sort = if sort == Sort::Int && is_natural { Sort::Natural(Sign::Positive) } else { sort };
            results.push(if position == 0 {
                context.exactly(name.into(), sort)
            } else {
                context.fresh("out", sort)
            });
            Datum::Var(results[results.len() - 1])
        });
        if !context.variables.iter().all(|variable| self.sorts.is_regular(&variable.sort)) {
            return Err(Stop::Unsupported(
                "a type holds ever larger instances of itself, or very many types",
            ));
        }
        let with_counts = self.question.with_counts && position > 0;
        let [mut inputs, mut outputs] =
            [&parameters, &results].map(|vars| self.measures(&mut context, vars, with_counts));
        if self.question.with_pivots && position > 0 {
            let [given, found] = self.counts(key, &mut context, &results);
            inputs.extend(given);
            outputs.extend(found);
        }
        self.derivations.push(Derivation {
            name,
            span,
            entry: key.entry.clone(),
            context,
            parameters,
            returned,
            results,
            inputs,
            outputs,
            nodes: Vec::new(),
            counts_unknown: false,
        });
        self.origins.push(origin);
        Ok(position)
    }

    fn measures(&self, context: &mut Context, vars: &[Var], with_counts: bool) -> Vec<bounds::Variable> {
        let mut all = Vec::new();
        for &var in vars {
            if let Sort::Natural(_) = context.sort(var) {
                all.push(bounds::Variable { name: context.name(var).clone(), kind: Kind::Number, of: var.0 });
            }
            for measure in self.sorts.measures(context.sort(var), &self.question.asked, with_counts) {
                let term = context.measure(&self.sorts, &measure, &Datum::Var(var));
                // The forms of closures are so many sizes, each of a value of its own.
                let (kind, of) = match measure {
                    Measure::Len => (Kind::Len, var.0),
                    Measure::Size => (Kind::Size, var.0),
                    Measure::Height => (Kind::Height, var.0),
                    Measure::MaxLen => (Kind::MaxLen, var.0),
                    Measure::Count(Sort::Class(_), _) => (Kind::Size, context.variables.len() + all.len()),
                    Measure::Count(..) => (Kind::Count, var.0),
                };
                let name = term.as_ref().and_then(Index::as_var).cloned();
                all.extend(name.map(|name| bounds::Variable { name, kind, of }));
            }
        }
        all
    }

    pub fn key(&self, position: usize) -> &Key {
        &self.origins[position].key
    }

    pub fn result_type(&self, position: usize) -> &SimpleType {
        &self.origins[position].key.result
    }

    /// Whether the derivation at `position` is that of a written claim.
    pub fn is_promised(&self, position: usize) -> bool {
        position == 0 && self.question.contract.promise.is_some()
    }

    pub fn resources(&self) -> &'p [Resource] {
        &self.question.resources
    }

    pub fn word(&self, resource: Resource) -> String {
        resource.text(&self.question.contract.parameters)
    }

    pub fn work(&mut self, amount: usize) -> Result<(), Stop> {
        self.work += amount;
        if self.work > MOST_WORK { Err(Stop::TooLarge) } else { Ok(()) }
    }

    /// Takes note that a part of a result may be any integer.
    pub fn widen_result(&mut self, position: usize, part: usize) -> Stop {
        self.wide_results.insert((self.key(position).clone(), part));
        Stop::Again
    }

    /// Gives these bodies derivations of their own. Returns whether any had none.
    pub fn summarise<'c>(&mut self, bodies: impl Iterator<Item = &'c Code>) -> bool {
        let before = self.summarised.len();
        self.summarised.extend(bodies.cloned());
        self.summarised.len() > before
    }

    pub fn has_class(&self, ty: &SimpleType) -> bool {
        self.classes.contains(ty)
    }

    pub fn class(&mut self, ty: &SimpleType) -> ClassId {
        let position = self.classes.iter().position(|known| known == ty).unwrap_or_else(|| {
            self.classes.push(ty.clone());
            self.classes.len() - 1
        });
        ClassId(self.question.claim, position)
    }

    /// Takes note of the functions that a `Fix` with this body defines. No run loops without passing
    /// all its arguments to one of them.
    pub fn note_recursion(&mut self, name: &Name, body: &Term) {
        let mut pending = vec![(name.clone(), body)];
        while let Some((name, term)) = pending.pop() {
            match &*term.kind {
                TermKind::ByValue(ByValue::Case(tag, _, member, rest)) => {
                    let own = name.split(" and ").nth(*tag).map_or(name.clone(), Name::from);
                    pending.extend([(own, member), (name, rest)]);
                }
                TermKind::Lam(_, inner) if matches!(&*inner.kind, TermKind::Lam(..)) => {
                    pending.push((name, inner))
                }
                TermKind::Lam(_, inner) => _ = self.recursive.insert(Code(inner.clone()), name),
                _ => {}
            }
        }
    }

    /// Whether a call that enters `body` has a derivation of its own.
    pub fn is_cut(&self, body: &Code, result: &SimpleType) -> bool {
        self.recursive.contains_key(body) || self.summarised.contains(body) && !result.is_function()
    }

    /// The proof that the last of these hypotheses contradicts the others, if there is a short one.
    pub fn absurd(&mut self, assumed: &[(usize, Cond)]) -> Option<Condition> {
        const FUEL: u64 = 2_000;
        let (last, earlier) = assumed.split_last()?;
        let (mut related, mut names) = (vec![last], last.1.free_vars());
        for other in earlier.iter().rev() {
            if !other.1.free_vars().is_disjoint(&names) {
                names.extend(other.1.free_vars());
                related.insert(0, other);
            }
        }
        let sequent =
            Sequent::over_numbers(related.iter().map(|(_, cond)| cond.clone()).collect(), Cond::absurd());
        let witness = self
            .absurdities
            .entry(sequent.clone())
            .or_insert_with(|| solve::test_and_prove(&sequent, &Equations::default(), FUEL));
        let facts = related.iter().map(|&&(event, _)| Fact::Assumed { event }).collect();
        witness.is_some().then(|| Condition { sequent, facts, witness: witness.clone() })
    }
}

/// A value of `sort` at the place `name`, with the parts of each product that `expands` apart.
pub fn expanded(
    sorts: &Sorts,
    sort: Sort,
    name: &str,
    expands: &dyn Fn(&Sort) -> bool,
    leaf: &mut dyn FnMut(&str, Sort) -> Datum,
) -> Datum {
    if !expands(&sort) {
        return leaf(name, sort);
    }
    let parts = sorts.constructors(&sort).into_iter().flatten().enumerate().map(|(part, sort)| {
        crate::deep(|| expanded(sorts, sort, &format!("{name}.{}", part + 1), expands, leaf))
    });
    let parts = parts.collect();
    Datum::Built(sort, 0, parts)
}
