//! A bound in closed form on a group of recursive equations, proved by one induction.
//!
//! The group has one bound for all its functions, over their parameters by position.

use super::Estimator;
use super::below::{Below, at_most, search};
use super::majorant::{Context, Majorant};
use super::points::{Points, value};
use super::templates::{Shape, Template};
use crate::index::{Cond, GroupId, Index, Name, Subst, Valuation};
use crate::solve::total::terminates;
use crate::solve::witness::Law;
use crate::solve::{Outline, Sketch};
use num_bigint::BigUint;
use num_traits::One;
use std::rc::Rc;

/// The most parameters of a function that is bounded.
const MAX_PARAMS: usize = 6;
/// The steps for the proof of one bound.
const FUEL: u64 = 400_000;
/// The variable that picks a function of the group, and the one for a factor that is not yet known.
const CHOICE: &str = "#s";
const FACTOR: &str = "#c";

/// The lemma that bounds a group. Its last parameter is [`CHOICE`].
#[derive(Clone)]
pub struct Bounded(Rc<Outline>);

/// The same statement, while it is being proved.
pub struct Hypothesis {
    pub group: GroupId,
    params: Vec<Name>,
    bound: Index,
    rank: Index,
    /// See [`Template`].
    pub base: Option<Index>,
    pub depth: Option<Index>,
}

/// The arguments of the lemma for a call, and their substitution for its parameters.
fn arguments(params: &[Name], position: usize, args: &[Index]) -> (Vec<Index>, Subst) {
    let padded = args.iter().cloned().chain(std::iter::repeat(Index::zero())).take(params.len() - 1);
    let args: Vec<Index> = padded.chain([Index::num(position)]).collect();
    (args.clone(), Subst::zip(params, args))
}

impl Bounded {
    pub fn instance(self, low: Index, position: usize, args: &[Index]) -> Below {
        let (args, subst) = arguments(&self.0.params, position, args);
        Below {
            low,
            high: self.0.goal.right.subst(&subst),
            proof: Sketch::Lemma(self.0, args, vec![Sketch::Linear]),
        }
    }
}

impl Hypothesis {
    pub fn instance(&self, low: Index, position: usize, args: &[Index], known: &[Cond]) -> Below {
        let (args, subst) = arguments(&self.params, position, args);
        let falls = Below::searched(self.rank.subst(&subst) + Index::one(), self.rank.clone(), known);
        let proof = Sketch::Cases(Law::Smaller(args), vec![falls.granted(Sketch::Linear), Sketch::Linear]);
        Below { low, high: self.bound.subst(&subst), proof }
    }
}

/// A group, over common parameters.
pub struct Recursion<'e, 'a> {
    estimator: &'e mut Estimator<'a>,
    group: GroupId,
    params: Vec<Name>,
    /// Each function's call and body.
    equations: Vec<(Index, Index)>,
    rank: Index,
}

impl Estimator<'_> {
    pub(super) fn bounded(&mut self, group: GroupId) -> Option<Bounded> {
        if !self.groups.contains_key(&group) {
            let found = crate::deep(|| self.search(group));
            self.groups.insert(group, found);
        }
        self.groups[&group].clone()
    }

    fn search(&mut self, group: GroupId) -> Option<Bounded> {
        let functions = &self.equations.groups()[group];
        let arity =
            functions.iter().map(|function| function.params.len()).max().filter(|n| *n <= MAX_PARAMS)?;
        let params: Vec<Name> = (0..arity).map(|position| format!("#p{position}").into()).collect();
        let vars = || params.iter().cloned().map(Index::var);
        let renamed =
            |position: usize, term: &Index| term.subst(&Subst::zip(&functions[position].params, vars()));
        let equations: Vec<(Index, Index)> = functions
            .iter()
            .enumerate()
            .map(|(position, function)| {
                let call = Index::call(function.name.clone(), vars().take(function.params.len()).collect());
                (call, renamed(position, &function.body))
            })
            .collect();
        if !self.measures.contains_key(&group) {
            self.measured(group, terminates(group, self.equations, &[]).as_ref());
        }
        let measure = self.measures[&group].clone()?;
        let mut recursion =
            Recursion { estimator: self, group, params: params.clone(), equations, rank: Index::zero() };
        let (bodies, calls) = recursion.raised(&Template::plain(Index::zero()), Index::zero())?;
        let measure = measure.iter().map(|component| renamed(0, component)).collect();
        let shape =
            Shape::new(params.clone(), bodies.into_iter().map(|body| body.high).collect(), &calls, measure)?;
        recursion.rank = shape.rank.clone();
        shape.bound(&mut recursion)
    }
}

type Calls = Vec<(Vec<Cond>, Vec<Index>)>;

impl Recursion<'_, '_> {
    /// The bodies, raised as though `factor` times `template` bounded the calls in them, and those calls.
    fn raised(&mut self, template: &Template, factor: Index) -> Option<(Vec<Below>, Calls)> {
        let hypothesis = Hypothesis {
            group: self.group,
            params: [&self.params[..], &[CHOICE.into()]].concat(),
            bound: template.times(factor),
            rank: self.rank.clone(),
            base: template.base.clone(),
            depth: template.depth.clone(),
        };
        let mut majorant = Majorant { hypothesis: Some(&hypothesis), ..Majorant::new(self.estimator) };
        let bodies = self.equations.iter().map(|(_, body)| majorant.raise(body, &Context::default()));
        Some((bodies.collect::<Option<_>>()?, majorant.recursions))
    }

    /// Tells whether a factor makes `template` inductive at a point.
    fn trial(&mut self, template: &Template) -> Option<impl Fn(&BigUint, &Valuation) -> bool + use<>> {
        let (bodies, _) = self.raised(template, Index::var(FACTOR))?;
        let bound = template.times(Index::var(FACTOR));
        Some(move |factor: &BigUint, point: &Valuation| {
            let mut point = point.clone();
            point.insert(FACTOR.into(), factor.clone());
            let below =
                |most| bodies.iter().all(|body| value(&body.high, &point).is_some_and(|it| it <= most));
            value(&bound, &point).is_none_or(below)
        })
    }

    /// A power of 2, up to `most`, that makes `template` inductive at all `points`.
    pub fn factor(&mut self, template: &Template, points: &Points, most: &BigUint) -> Option<BigUint> {
        let holds = self.trial(template)?;
        points.far.iter().all(|point| holds(most, point)).then_some(())?;
        let mut factor = BigUint::one();
        for point in &points.near {
            while !holds(&factor, point) {
                factor = Some(factor * 2u8).filter(|factor| factor <= most && holds(most, point))?;
            }
        }
        let twice = (&factor * 2u8).min(most.clone());
        points.far.iter().all(|point| holds(&twice, point)).then_some(twice)
    }

    /// Proves `template` a bound, with the least factor that `points` allow or a little more.
    pub fn prove(&mut self, template: &Template, points: &Points, most: &BigUint) -> Option<Bounded> {
        let (mut enough, holds) = (self.factor(template, points, most)?, self.trial(template)?);
        let mut step = &enough / 2u8;
        while step.bits() > 0 {
            if points.near.iter().chain(&points.far).all(|point| holds(&(&enough - &step), point)) {
                enough -= &step;
            }
            step /= 2u8;
        }
        let tries = [(enough.clone(), FUEL / 4), ((enough * 4u8).min(most.clone()), FUEL)];
        tries.into_iter().find_map(|(factor, fuel)| {
            let lemma = self.outline(template, Index::num(factor))?;
            self.estimator.completer.proves(&lemma, fuel).then(|| Bounded(lemma.into()))
        })
    }

    fn outline(&mut self, template: &Template, factor: Index) -> Option<Outline> {
        let (bound, (bodies, _)) = (template.times(factor.clone()), self.raised(template, factor)?);
        let picks = |position: usize| at_most(Index::var(CHOICE), Index::num(position));
        let calls = self.equations.iter().map(|(call, _)| call.clone()).enumerate().rev();
        let chosen = calls.reduce(|(_, rest), (at, call)| (at, Index::cond(picks(at), call, rest)))?.1;
        let goal = at_most(chosen, bound.clone());
        let each: Vec<Below> = self
            .equations
            .iter()
            .zip(bodies)
            .map(|((call, _), body)| {
                let step = Below::searched(body.high.clone(), bound.clone(), &[]);
                let law =
                    Law::Unfold(call.calls().next()?.clone(), call.children().into_iter().cloned().collect());
                let proof = Sketch::Cases(law, vec![body.then(step).granted(Sketch::Linear)]);
                Some(Below { low: call.clone(), high: bound.clone(), proof })
            })
            .collect::<Option<_>>()?;
        let last = search(&goal, &each.iter().map(Below::cond).collect::<Vec<_>>());
        let proof = each.into_iter().fold(last, |then, below| below.granted(then));
        let params = [&self.params[..], &[CHOICE.into()]].concat();
        Some(Outline { params, hypotheses: Vec::new(), goal, proof: Some((self.rank.clone(), proof)) })
    }
}
