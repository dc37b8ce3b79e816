//! Equational programs: index functions in groups that call one another.

use super::{Index, Name};
use itertools::Itertools;
use std::collections::{BTreeSet, HashMap};
use typed_index_collections::{TiSlice, TiVec};

/// An index function as one equation, `name(params) = body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub name: Name,
    pub params: Vec<Name>,
    pub body: Index,
}

impl Function {
    /// `name(params)`.
    pub fn call(&self) -> Index {
        Index::call(self.name.clone(), Index::vars(&self.params))
    }

    pub fn with_body(&self, body: Index) -> Function {
        Function { body, ..self.clone() }
    }
}

crate::id! {
    /// The position of a group in its [`Equations`].
    GroupId
}

/// Groups of index functions. A body calls its own group and earlier ones only.
#[derive(Clone, Debug, Default)]
pub struct Equations {
    groups: TiVec<GroupId, Vec<Function>>,
    places: HashMap<Name, (GroupId, usize)>,
}

impl Equations {
    pub fn push(&mut self, group: Vec<Function>) -> GroupId {
        let id = self.groups.next_key();
        for (position, function) in group.iter().enumerate() {
            self.places.insert(function.name.clone(), (id, position));
        }
        self.groups.push(group);
        id
    }

    /// Forgets this group and every later one.
    pub fn truncate(&mut self, first: GroupId) {
        for function in self.groups.drain(first..).flatten() {
            self.places.remove(&function.name);
        }
    }

    pub fn groups(&self) -> &TiSlice<GroupId, Vec<Function>> {
        &self.groups
    }

    pub fn get(&self, name: &str) -> Option<&Function> {
        self.places.get(name).map(|&(group, position)| &self.groups[group][position])
    }

    pub fn group_of(&self, name: &str) -> Option<GroupId> {
        self.places.get(name).map(|&(group, _)| group)
    }

    /// The groups that `terms` call, directly or not.
    pub fn needed_by<'a>(&'a self, terms: impl IntoIterator<Item = &'a Index>) -> BTreeSet<GroupId> {
        let mut needed = BTreeSet::new();
        let mut pending: Vec<&Index> = terms.into_iter().collect();
        while let Some(term) = pending.pop() {
            for group in term.calls().filter_map(|name| self.group_of(name)) {
                if needed.insert(group) {
                    pending.extend(self.groups[group].iter().map(|function| &function.body));
                }
            }
        }
        needed
    }
}

/// Sorts functions into the smallest groups that call one another, callees first.
pub fn into_groups(functions: Vec<Function>) -> Vec<Vec<Function>> {
    let position: HashMap<&Name, usize> = functions.iter().enumerate().map(|(i, f)| (&f.name, i)).collect();
    let calls = functions.iter().enumerate().flat_map(|(caller, function)| {
        function.body.calls().filter_map(|name| position.get(name)).map(move |&callee| (caller, callee))
    });
    let group = |members: Vec<usize>| members.into_iter().sorted().map(|at| functions[at].clone()).collect();
    components(functions.len(), calls).into_iter().map(group).collect()
}

/// The sets of those among `count` things that call one another, callees first.
pub fn components(count: usize, calls: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut graph = petgraph::graph::DiGraph::<(), (), usize>::default();
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(calls);
    let found = petgraph::algo::kosaraju_scc(&graph).into_iter();
    found.map(|members| members.iter().map(|node| node.index()).collect()).collect()
}

/// Like [`into_groups`], but the order of two groups depends on nothing but them and their callees.
/// So no statement changes when equations are moved or added.
pub fn canonical_groups(mut functions: Vec<Function>) -> Vec<Vec<Function>> {
    functions.sort_by(|a, b| a.name.cmp(&b.name));
    let (mut groups, mut depths) = (into_groups(functions), HashMap::<Name, usize>::new());
    for group in &groups {
        let callees = group.iter().flat_map(|function| function.body.calls());
        let depth = callees.filter_map(|name| depths.get(name)).max().map_or(0, |deepest| deepest + 1);
        depths.extend(group.iter().map(|function| (function.name.clone(), depth)));
    }
    groups.sort_by_cached_key(|group| (depths[&group[0].name], group[0].name.clone()));
    groups
}
