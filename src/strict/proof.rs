//! Has `bounds` find a contract for each derivation, and puts each side condition at its rule.

use super::derivation::{Derivation, Rule};
use super::explore::{Explorer, Key, Stop};
use super::question::Question;
use super::sorts::{Sort, Sorts};
use crate::bounds::{self, Condition, Contract, End, Kind, Memo, Path, Problem, Relation};
use crate::core::{Promise, Resource, Span};
use crate::index::{Cond, Index, Name, Rel};
use std::collections::BTreeSet;

/// A derivation, with what it proves and its side conditions.
#[derive(Clone, Debug)]
pub struct Proved<C = Condition> {
    pub derivation: Derivation,
    pub contract: Contract,
    /// For each node.
    pub premises: Vec<Premises<C>>,
}

/// The side conditions of one rule.
#[derive(Clone, Debug)]
pub struct Premises<C> {
    /// Of a call: the callee's `requires`, and that the rank goes down.
    pub requires: Vec<C>,
    pub decreases: Option<C>,
    /// Of a call that may raise, or of a leaf: what the contract says of that end of a run.
    pub end: Vec<C>,
}

pub struct Proof {
    pub sorts: Sorts,
    pub resources: Vec<Resource>,
    /// The claim's own is first.
    pub derivations: Vec<(Key, Proved)>,
    /// What is proved, in the measures of the first derivation.
    pub promise: Promise,
}

/// Why there is no proof.
#[derive(Clone, Debug)]
pub enum Trouble {
    TooLarge,
    Unsupported(&'static str),
    /// A function is not shown to stop or, where there is a resource, to spend a bounded amount of it.
    Unbounded {
        name: Name,
        span: Span,
        resource: Option<Resource>,
        counts_unknown: bool,
    },
}

/// The output by which a path says that its integer result is negative.
const SIGN: &str = "sign(result)";

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Trouble {
        match stop {
            Stop::Again | Stop::TooLarge => Trouble::TooLarge,
            Stop::Unsupported(what) => Trouble::Unsupported(what),
        }
    }
}

impl<C> Default for Premises<C> {
    fn default() -> Self {
        Premises { requires: Vec::new(), decreases: None, end: Vec::new() }
    }
}

impl<C> Premises<C> {
    pub fn iter(&self) -> impl Iterator<Item = &C> {
        self.requires.iter().chain(&self.decreases).chain(&self.end)
    }
}

impl Proof {
    pub fn is_complete(&self) -> bool {
        let premises = self.derivations.iter().flat_map(|(_, proved)| &proved.premises);
        premises.flat_map(Premises::iter).all(|condition| condition.witness.is_some())
    }
}

/// The paths that are not shown to be impossible.
fn live(derivation: &Derivation) -> Vec<Vec<usize>> {
    let ends = |path: &Vec<usize>| {
        matches!(
            derivation.nodes[path[path.len() - 1]].rule,
            Rule::Return(..) | Rule::Negative(_) | Rule::Raise(_)
        )
    };
    derivation.paths().into_iter().filter(ends).collect()
}

fn has_sign(derivation: &Derivation) -> bool {
    derivation.nodes.iter().any(|node| matches!(node.rule, Rule::Negative(_)))
}

fn relation(derivation: &Derivation) -> Relation {
    let is_signed = has_sign(derivation);
    let sign = |negative: u8| is_signed.then(|| Index::num(negative));
    let paths = live(derivation).into_iter().filter_map(|path| {
        let events = path.iter().filter_map(|&node| derivation.nodes[node].event.clone()).collect();
        let (end, spent) = match &derivation.nodes[path[path.len() - 1]].rule {
            Rule::Return(_, outputs, spent) => {
                (End::Return(outputs.iter().cloned().chain(sign(0)).collect()), spent)
            }
            Rule::Negative(spent) => (
                End::Return(derivation.outputs.iter().map(|_| Index::zero()).chain(sign(1)).collect()),
                spent,
            ),
            Rule::Raise(spent) => (End::Raise, spent),
            _ => return None,
        };
        Some(Path { events, spent: spent.clone(), end })
    });
    let mut outputs = derivation.outputs.clone();
    outputs.extend(sign(0).map(|_| bounds::Variable {
        name: SIGN.into(),
        kind: Kind::Number,
        of: usize::MAX,
    }));
    Relation {
        name: derivation.name.clone(),
        inputs: derivation.inputs.clone(),
        outputs,
        paths: paths.collect(),
    }
}

/// Puts the conditions of each path at its nodes. `sign` is the position of that on [`SIGN`].
fn placed(
    derivation: &Derivation,
    proofs: Vec<bounds::PathProof>,
    sign: Option<usize>,
) -> Option<Vec<Premises<Condition>>> {
    let mut placed: Vec<Option<Premises<Condition>>> = vec![None; derivation.nodes.len()];
    for (path, bounds::PathProof { calls, mut end }) in live(derivation).into_iter().zip(proofs) {
        let sites = path.iter().filter(|&&node| matches!(derivation.nodes[node].rule, Rule::Call(..)));
        for (&node, bounds::CallProof { requires, decreases, raises }) in sites.zip(calls) {
            placed[node].get_or_insert(Premises { requires, decreases, end: raises });
        }
        let leaf = path[path.len() - 1];
        match (&derivation.nodes[leaf].rule, sign) {
            (Rule::Negative(_), Some(sign)) => end = vec![end.remove(sign)],
            (Rule::Return(..), Some(sign)) => _ = end.remove(sign),
            _ => {}
        }
        placed[leaf] = Some(Premises { end, ..Premises::default() });
    }
    let nodes = derivation.nodes.iter().zip(placed).map(|(node, placed)| match &node.rule {
        Rule::Impossible(condition) => Some(Premises { end: vec![condition.clone()], ..Premises::default() }),
        Rule::Call(..) => placed,
        _ => Some(placed.unwrap_or_default()),
    });
    nodes.collect()
}

impl Question<'_> {
    /// The natural parameters that decide something, and whether counting constructors could help.
    pub fn survey(&self) -> Result<(BTreeSet<Name>, bool), Trouble> {
        let mut explorer = Explorer::new(self);
        explorer.explore()?;
        let sorts: BTreeSet<&Sort> = explorer.derivations[1..]
            .iter()
            .flat_map(|it| &it.context.variables)
            .map(|it| &it.sort)
            .collect();
        let counts = sorts.into_iter().any(|sort| !explorer.sorts.counts(sort).is_empty());
        Ok((&explorer.steering()[0] & &self.naturals, counts))
    }

    fn problem(&self, explorer: &mut Explorer) -> Result<Problem, Stop> {
        let meanings = self.meanings(&explorer.sorts, &mut explorer.derivations[0])?;
        let meant =
            |conds: &[Cond]| conds.iter().map(|cond| cond.map(|term| term.subst(&meanings))).collect();
        let promise = self.contract.promise.as_ref().map(|promise| {
            let mut result: Vec<Cond> = meant(&promise.result);
            let sign = Cond::new(Index::var(SIGN), Rel::Le, Index::zero());
            result.extend(has_sign(&explorer.derivations[0]).then_some(sign));
            let least = promise.least_bounds();
            let bounds = self.resources.iter().map(|resource| Some(least.get(resource)?.subst(&meanings)));
            bounds::Promise { result, bounds: bounds.collect() }
        });
        Ok(Problem {
            costs: self.resources.iter().map(|&resource| explorer.word(resource).into()).collect(),
            relations: explorer.derivations.iter().map(relation).collect(),
            requires: meant(&self.contract.conditions),
            promise,
            decreasing: self.contract.decreasing.iter().map(|term| term.subst(&meanings)).collect(),
            search: self.search,
        })
    }

    pub fn prove(&self, memo: &Memo) -> Result<Proof, Trouble> {
        let mut explorer = Explorer::new(self);
        explorer.explore()?;
        if self.with_pivots && !explorer.pivots.are_related {
            return Err(Trouble::Unsupported("no two counts have one pivot"));
        }
        let problem = self.problem(&mut explorer)?;
        let unbounded = |position: usize, resource| {
            let Derivation { name, span, counts_unknown, .. } = explorer.derivations[position].head();
            Trouble::Unbounded { name, span, resource, counts_unknown }
        };
        let bounds::Solution { mut contracts, claim, proofs } =
            bounds::solve(&problem, memo).map_err(|failure| match failure {
                bounds::Failure::NoRank(position) => unbounded(position, None),
                bounds::Failure::NoBound(position, cost) => unbounded(position, Some(self.resources[cost])),
                bounds::Failure::TooLarge => Trouble::TooLarge,
            })?;
        // The theorem is made from the claim alone, so no fault in the search can change what it says.
        let Problem { costs, requires, promise, .. } = problem;
        let requires = if promise.is_some() { requires } else { contracts[0].requires.clone() };
        let mut claim = promise.unwrap_or(claim);
        let sign = has_sign(&explorer.derivations[0]).then(|| claim.result.len() - 1);
        claim.result.truncate(sign.unwrap_or(usize::MAX));
        let bounded = costs.into_iter().zip(claim.bounds.clone());
        let bounded: Vec<Cond> =
            bounded.filter_map(|(cost, bound)| Some(Cond::new(Index::var(cost), Rel::Le, bound?))).collect();
        let ensures = [&claim.result[..], &bounded].concat();
        contracts[0] =
            Contract { requires, ensures, raises: contracts[0].raises.as_ref().map(|_| bounded), rank: None };
        let keys: Vec<Key> = (0..contracts.len()).map(|position| explorer.key(position).clone()).collect();
        let all = explorer.derivations.into_iter().zip(contracts).zip(proofs).enumerate();
        let proved = all.map(|(position, ((derivation, contract), proofs))| {
            let premises = placed(&derivation, proofs, sign.filter(|_| position == 0))?;
            Some(Proved { derivation, contract, premises })
        });
        let proved: Vec<Proved> =
            proved.collect::<Option<_>>().ok_or(Trouble::Unsupported("a call never returns"))?;
        let bounds =
            self.resources.iter().zip(claim.bounds).filter_map(|(resource, bound)| Some((*resource, bound?)));
        Ok(Proof {
            sorts: explorer.sorts,
            resources: self.resources.clone(),
            derivations: keys.into_iter().zip(proved).collect(),
            promise: Promise { result: claim.result, bounds: bounds.collect() },
        })
    }
}
