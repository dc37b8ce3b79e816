//! The places on paths where something must be proved: each call, and each end.

use super::problem::{End, Event, Path, Problem, Relation};
use crate::index::{Cond, Index, Name, Subst};
use std::collections::HashMap;

/// What a path has come to at one place, with all splits up to there applied.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Site {
    pub relation: usize,
    pub inputs: Vec<Index>,
    /// With their positions among the events.
    pub assumed: Vec<(usize, Cond)>,
    /// The calls that have returned.
    pub calls: Vec<Call>,
    pub exit: Exit,
    pub spent: Vec<Index>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub event: usize,
    pub relation: usize,
    pub arguments: Vec<Index>,
    pub results: Vec<Index>,
    pub costs: Vec<Index>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Exit {
    Call(Call),
    Return(Vec<Index>),
    Raise,
}

impl Site {
    /// The call that is about to be made here.
    pub fn call(&self) -> Option<&Call> {
        match &self.exit {
            Exit::Call(call) => Some(call),
            _ => None,
        }
    }

    pub fn returns(&self) -> bool {
        matches!(self.exit, Exit::Return(_))
    }

    /// What is passed on or returned.
    pub fn values(&self) -> &[Index] {
        match &self.exit {
            Exit::Call(call) => &call.arguments,
            Exit::Return(values) => values,
            Exit::Raise => &[],
        }
    }

    /// All of one cost if the run stops here, or in the call that is made here.
    pub fn total(&self, cost: usize) -> Index {
        let calls = self.calls.iter().chain(self.call()).map(|call| call.costs[cost].clone());
        calls.chain([self.spent[cost].clone()]).sum()
    }
}

/// Every site once, though paths share their starts.
#[derive(Default)]
pub struct Sites {
    pub all: Vec<Site>,
    pub by_relation: Vec<Vec<usize>>,
    /// By relation, the sites that call it.
    pub callers: Vec<Vec<usize>>,
    /// By relation and path: the site of each call, and then that of the end.
    pub by_path: Vec<Vec<Vec<usize>>>,
}

impl Sites {
    pub fn of(problem: &Problem) -> Sites {
        let (mut sites, mut known) = (Sites::default(), HashMap::new());
        for (position, relation) in problem.relations.iter().enumerate() {
            let first = sites.all.len();
            let mut number = |site: Site| {
                *known.entry(site).or_insert_with_key(|site| {
                    sites.all.push(site.clone());
                    sites.all.len() - 1
                })
            };
            let along = |path| along(position, relation, path).into_iter().map(&mut number).collect();
            sites.by_path.push(relation.paths.iter().map(along).collect());
            sites.by_relation.push((first..sites.all.len()).collect());
        }
        sites.callers = vec![vec![]; problem.relations.len()];
        for (id, site) in sites.all.iter().enumerate() {
            site.call().into_iter().for_each(|call| sites.callers[call.relation].push(id));
        }
        sites
    }
}

fn along(position: usize, relation: &Relation, path: &Path) -> Vec<Site> {
    let variables = |names: &[Name]| names.iter().cloned().map(Index::var).collect();
    let inputs = relation.inputs.iter().map(|input| Index::var(input.name.clone())).collect();
    let mut site =
        Site { relation: position, inputs, assumed: vec![], calls: vec![], exit: Exit::Raise, spent: vec![] };
    let mut sites = vec![];
    for (event, step) in path.events.iter().enumerate() {
        match step {
            Event::Split(parts) => {
                let subst = Subst::of(parts.iter().cloned());
                let called =
                    site.calls.iter_mut().flat_map(|call| call.arguments.iter_mut().chain(&mut call.results));
                site.inputs.iter_mut().chain(called).for_each(|term| *term = term.subst(&subst));
                site.assumed.iter_mut().for_each(|(_, cond)| *cond = cond.subst(&subst));
            }
            Event::Assume(cond) => site.assumed.push((event, cond.clone())),
            Event::Call { relation, arguments, results, costs, spent } => {
                let (results, costs) = (variables(results), variables(costs));
                let call = Call { event, relation: *relation, arguments: arguments.clone(), results, costs };
                sites.push(Site { exit: Exit::Call(call.clone()), spent: spent.clone(), ..site.clone() });
                site.calls.push(call);
            }
        }
    }
    let exit = match &path.end {
        End::Return(values) => Exit::Return(values.clone()),
        End::Raise => Exit::Raise,
    };
    sites.push(Site { exit, spent: path.spent.clone(), ..site });
    sites
}
