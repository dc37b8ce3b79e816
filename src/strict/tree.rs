//! Grows the tree of one derivation: the rules that take values apart, call and return.

use super::derivation::{Atom, Context, Entry, Node, Rule};
use super::explore::{Explorer, Stop};
use super::generalise::{Generaliser, Wait};
use super::pivots::Passing;
use super::sorts::{Sign, Sort};
use super::state::{Control, Frame, State};
use super::values::{Code, Datum, Renaming, Value, Var};
use crate::bounds::Event;
use crate::core::{SimpleType, TermKind};
use crate::index::{Cond, Index, Name};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// Past so many paths or transitions, the functions that a derivation inlines most get their own.
const MANY_PATHS: usize = 40;
const MANY_TRANSITIONS: usize = 5_000;
/// Where that does not help, it may grow by this factor.
const AT_MOST: usize = 16;

pub struct Branch {
    pub binds: Vec<Var>,
    pub event: Option<Event>,
    pub state: State,
}

/// A rule, and the states that it leads to.
pub type Stopped = (Rule, Vec<Branch>);

pub struct Builder<'a, 'p> {
    pub explorer: &'a mut Explorer<'p>,
    /// The position of the derivation.
    pub position: usize,
    pub context: Context,
    /// The integers that are not followed and are tested, and those that are computed with.
    pub tested: BTreeSet<Var>,
    pub computed: BTreeSet<Var>,
    transitions: usize,
    /// How often each body was inlined, and those that branch.
    visits: BTreeMap<Code, usize>,
    branching: BTreeSet<Code>,
}

impl Branch {
    pub fn to(state: State) -> Branch {
        Branch { binds: Vec::new(), event: None, state }
    }

    pub fn assuming(mut self, cond: Cond) -> Branch {
        self.state.assumed.push((self.state.events, cond.clone()));
        Branch { event: Some(Event::Assume(cond)), ..self }
    }
}

impl<'a, 'p> Builder<'a, 'p> {
    pub fn new(explorer: &'a mut Explorer<'p>, position: usize) -> Self {
        let context = explorer.derivations[position].context.clone();
        let (visits, branching, tested, computed) = Default::default();
        Builder { explorer, position, context, tested, computed, transitions: 0, visits, branching }
    }

    /// The nodes of all runs from `start`. The signs of `signed` are told apart first.
    pub fn grow(&mut self, start: State, signed: &[Var]) -> Result<Vec<Node>, Stop> {
        let (mut nodes, mut paths): (Vec<Node>, usize) = (Vec::new(), 0);
        let mut pending = vec![(None::<usize>, Branch::to(start), 0)];
        while let Some((parent, Branch { binds, event, mut state }, made)) = pending.pop() {
            state.events += usize::from(event.is_some());
            let absurd =
                matches!(event, Some(Event::Assume(_))).then(|| self.explorer.absurd(&state.assumed));
            state.pending.extend(self.laws_of(&binds));
            let (rule, branches) =
                match (absurd.flatten(), signed.iter().find(|it| !state.known.contains_key(it))) {
                    (Some(condition), _) => (Rule::Impossible(condition), Vec::new()),
                    (None, Some(&var)) => self.signs(&state, var),
                    (None, None) => match state.pending.pop() {
                        Some(law) => self.learn(&state, law),
                        None => self.advance(&mut state)?,
                    },
                };
            if matches!(rule, Rule::Signs(var) if self.context.counts_with(var)) {
                return Err(Stop::Unsupported("the sign of a pivot or of an element matters"));
            }
            if branches.len() > 1 {
                self.branching.extend(state.stack.iter().filter_map(|frame| match frame {
                    Frame::Inlined(code) => Some(code.clone()),
                    _ => None,
                }));
            }
            paths += usize::from(branches.is_empty() && !matches!(rule, Rule::Impossible(_)));
            self.within(paths, MANY_PATHS, true)?;
            let position = nodes.len();
            if let Some(parent) = parent {
                nodes[parent].branches.push(position);
            }
            pending.extend(branches.into_iter().rev().map(|branch| {
                let made = branch.state.steps;
                (Some(position), branch, made)
            }));
            nodes.push(Node {
                binds,
                event,
                silent: state.steps - made,
                rule,
                span: state.span,
                branches: Vec::new(),
            });
        }
        Ok(nodes)
    }

    pub fn counts_unknown(&self) -> bool {
        !self.tested.is_disjoint(&self.computed)
    }

    pub fn work(&mut self) -> Result<(), Stop> {
        self.transitions += 1;
        self.explorer.work(1)?;
        self.within(self.transitions, MANY_TRANSITIONS, false)
    }

    pub fn visit(&mut self, body: &Code) {
        *self.visits.entry(body.clone()).or_default() += 1;
    }

    fn within(&mut self, count: usize, many: usize, must_branch: bool) -> Result<(), Stop> {
        if count > many && (must_branch || count % many == 1) {
            let repeated = self.visits.iter().filter(|(_, visits)| **visits > 2).map(|(body, _)| body);
            if self.explorer.summarise(repeated.filter(|body| !must_branch || self.branching.contains(body)))
            {
                return Err(Stop::Again);
            }
        }
        if count > many * AT_MOST { Err(Stop::TooLarge) } else { Ok(()) }
    }

    /// The name that the program is about to give to a value, or else `otherwise`.
    fn wanted(state: &State, otherwise: &str) -> Name {
        match state.stack.iter().rev().find(|frame| !matches!(frame, Frame::Inlined(_))) {
            Some(Frame::Call(function, _)) => match &*function.code.0.kind {
                TermKind::Lam(name, _) => name.clone(),
                _ => otherwise.into(),
            },
            _ => otherwise.into(),
        }
    }

    /// The branch in which one transition gives any value of `sort`.
    pub fn unknown(&mut self, state: &State, sort: Sort) -> Branch {
        let name = Self::wanted(state, if sort == Sort::BOOL { "test" } else { "z" });
        let var = self.context.fresh(&name, sort);
        Branch { binds: vec![var], event: None, state: state.giving(Datum::Var(var)) }
    }

    pub fn signs(&mut self, state: &State, var: Var) -> Stopped {
        let branches = [Sign::Positive, Sign::Negative].map(|sign| {
            let magnitude = self.context.fresh("k", Sort::Natural(sign));
            let k = Index::var(self.context.name(magnitude).clone());
            let mut state = state.clone();
            state
                .known
                .insert(var, Datum::Signed(sign, if sign == Sign::Positive { k } else { k + Index::one() }));
            Branch { binds: vec![magnitude], event: None, state }
        });
        (Rule::Signs(var), branches.into())
    }

    /// Takes a variable apart. `names` may know those of a constructor's fields.
    pub fn cases(
        &mut self,
        state: &State,
        var: Var,
        names: &dyn Fn(usize) -> Option<Vec<Name>>,
    ) -> Result<Stopped, Stop> {
        let (sorts, sort) = (&self.explorer.sorts, self.context.sort(var).clone());
        if !matches!(sort, Sort::Data(_) | Sort::Class(_)) {
            return Err(Stop::mistyped());
        }
        let measured: Vec<_> = (self.context.atoms.iter())
            .filter_map(|(name, atom)| match atom {
                Atom::Measure(_, of) | Atom::Passing(Passing { subject: of, .. }) if *of == var => {
                    Some((name.clone(), atom.clone()))
                }
                _ => None,
            })
            .collect();
        let mut branches = Vec::new();
        for (tag, fields) in sorts.constructors(&sort).into_iter().enumerate() {
            let names = match &sort {
                Sort::Class(class) => {
                    sorts.classes[class][tag].fields.iter().map(|it| it.name.clone()).collect()
                }
                _ => names(tag).unwrap_or_default(),
            };
            let named =
                |(field, sort)| self.context.fresh(names.get(field).map_or("x", |name: &Name| name), sort);
            let binds: Vec<Var> = fields.into_iter().enumerate().map(named).collect();
            let built = Datum::Built(sort.clone(), tag, binds.iter().copied().map(Datum::Var).collect());
            let value = |of| Some(if of == var { built.clone() } else { Datum::Var(of) });
            let equations = (measured.iter())
                .filter_map(|(name, atom)| Some((name.clone(), self.context.meaning(sorts, atom, &value)?)));
            let equations: Vec<_> = equations.collect();
            let mut state = state.clone();
            state.known.insert(var, built);
            branches.push(Branch {
                binds,
                event: (!equations.is_empty()).then_some(Event::Split(equations)),
                state,
            });
        }
        Ok((Rule::Cases(var), branches))
    }

    fn waiting(&mut self, state: &State, wait: Wait) -> Result<Stopped, Stop> {
        match wait {
            Wait::Split(var) => self.cases(state, var, &|_| None),
            Wait::Stop(stop) => Err(stop),
        }
    }

    /// The inputs or the outputs of the derivation at `position`, whose first variables are `values`.
    fn measured(&mut self, position: usize, values: &[Datum], outputs: bool) -> Result<Vec<Index>, Stop> {
        let value = |var: Var| values.get(var.0).cloned();
        let (derivation, sorts) = (&self.explorer.derivations[position], &self.explorer.sorts);
        let measured = if outputs { &derivation.outputs } else { &derivation.inputs };
        let terms = measured.iter().map(|variable| {
            let atom = &derivation.context.atoms[&variable.name];
            let is_count = matches!(atom, Atom::Passing(_) | Atom::Occurrences(_));
            self.context.meaning(sorts, atom, &value).or_else(|| (!is_count).then(Index::zero))
        });
        terms.collect::<Option<_>>().ok_or_else(|| self.explorer.drop_counts(position, outputs))
    }

    pub fn call(&mut self, state: &State, entry: &Entry, result: &SimpleType) -> Result<Stopped, Stop> {
        let mut generaliser = Generaliser::new(self.explorer, &self.context, state);
        let pattern = match entry {
            Entry::Body(body) => generaliser.closure(body).map(Entry::Body),
            Entry::Member(member, argument) => generaliser
                .datum(member, "k")
                .and_then(|member| Ok(Entry::Member(member, generaliser.value(argument, "x")?))),
            Entry::Claim(..) => Err(Stop::mistyped().into()),
        };
        let Generaliser { pattern: context, arguments, .. } = generaliser;
        let pattern = match pattern {
            Ok(pattern) => pattern,
            Err(wait) => return self.waiting(state, wait),
        };
        let callee = self.explorer.derivation(
            self.position,
            (pattern, context.variables),
            &arguments,
            result,
            state.span,
        )?;
        let given = self.measured(callee, &arguments, false)?;
        if callee != self.position
            && let Some(law) = self.owed(state, &given, true)?
        {
            return Ok(self.learn(state, law));
        }
        let derivation = self.explorer.derivations[callee].head();

        let (cost, name) = (self.context.fresh("c", Sort::Cost), Self::wanted(state, "r"));
        let results: Vec<Var> = derivation
            .results
            .iter()
            .map(|&var| self.context.fresh(&name, derivation.context.sort(var).clone()))
            .collect();
        let values: Vec<Datum> = results.iter().copied().map(Datum::Var).collect();
        let resources = self.explorer.resources().to_vec();
        let costs = resources.iter().map(|&resource| {
            let text = format!("{}({})", self.explorer.word(resource), self.context.name(cost));
            self.context.atom(&text, Atom::Spent(resource, cost))
        });
        let (costs, spent) = (costs.collect(), state.spent(&resources));
        // The callee's results come right after its parameters.
        let data = [&arguments[..], &values].concat();
        let returned =
            Renaming { data: &data, types: &BTreeMap::new(), budget: usize::MAX }.datum(&derivation.returned);
        let mut state =
            State { control: Control::Give(Value::Datum(returned.ok_or(Stop::TooLarge)?)), ..state.clone() };
        let outputs = self.measured(callee, &data, true)?;
        let outputs = self.named(&mut state, &given, outputs);
        let event = Event::Call { relation: callee, costs, arguments: given, results: outputs, spent };
        let binds = std::iter::once(cost).chain(results).collect();
        Ok((Rule::Call(callee, arguments), vec![Branch { binds, event: Some(event), state }]))
    }

    /// A value meets the empty stack.
    pub fn finish(&mut self, state: &State, value: &Value) -> Result<Stopped, Stop> {
        let derivation = self.explorer.derivations[self.position].head();
        let datum = match (value, self.explorer.result_type(self.position).clone()) {
            (Value::Datum(datum), _) => Ok(datum.clone()),
            (Value::Closure(closure, _), ty) if closure.is_lambda() => {
                Generaliser::new(self.explorer, &self.context, state).member(closure, &ty)
            }
            (Value::Closure(..), _) => Err(Stop::Unsupported("a recursive function returns `tick`").into()),
        };
        let mut values = Vec::new();
        if let Err(wait) =
            datum.and_then(|datum| self.parts(state, &derivation.returned, &datum, &mut values))
        {
            return self.waiting(state, wait);
        }
        let spent = state.spent(self.explorer.resources());
        for (position, (&var, value)) in derivation.results.iter().zip(&values).enumerate() {
            let is_promised = self.explorer.is_promised(self.position);
            match (self.context.sort(var), value) {
                (Sort::Natural(_), Datum::Signed(Sign::Positive, _)) => {}
                (Sort::Natural(_), Datum::Signed(..)) if is_promised => {
                    return Ok((Rule::Negative(spent), Vec::new()));
                }
                (Sort::Natural(_), Datum::Var(var)) if is_promised => return Ok(self.signs(state, *var)),
                (Sort::Natural(_), _) => return Err(self.explorer.widen_result(self.position, position)),
                (sort, _) if sort.plain() == state.sort(&self.context, value).plain() => {}
                (Sort::Class(_), _) => {
                    return Err(Stop::Unsupported("a recursive function returns a function parameter"));
                }
                _ => return Err(Stop::mistyped()),
            }
        }
        // Only a count speaks of the parameters too.
        let parameter = |&var| match self.explorer.question.with_pivots {
            true => state.resolved(&self.context, &Datum::Var(var)),
            false => Ok(Datum::Var(var)),
        };
        let parameters: Vec<Datum> = derivation.parameters.iter().map(parameter).try_collect()?;
        let data = [&parameters[..], &values].concat();
        let outputs = self.measured(self.position, &data, true)?;
        Ok(match self.owed(state, &outputs, false)? {
            Some(law) => self.learn(state, law),
            None => (Rule::Return(values, outputs, spent), Vec::new()),
        })
    }

    /// The parts of `datum` that the variables of `pattern` stand for.
    fn parts(
        &self,
        state: &State,
        pattern: &Datum,
        datum: &Datum,
        found: &mut Vec<Datum>,
    ) -> Result<(), Wait> {
        match (pattern, state.head(&self.context, datum)) {
            (Datum::Built(_, _, patterns), Datum::Built(_, _, parts)) => (patterns.iter().zip(&*parts))
                .try_for_each(|(pattern, part)| crate::deep(|| self.parts(state, pattern, part, found))),
            (Datum::Built(..), Datum::Var(var)) => Err(Wait::Split(var)),
            (Datum::Built(..), _) => Err(Stop::mistyped().into()),
            _ => {
                found.push(state.resolved(&self.context, datum)?);
                Ok(())
            }
        }
    }
}
