//! Reads a problem as `Display` writes it, less the parts that have defaults.
//!
//! The costs are `ticks` and `steps`. A path spends no tick and a few steps, a variable is the length of a list
//! of its own, and the claim passes its arguments to the first relation unless that is named `claim`.

use crate::bounds::*;
use crate::index::{Cond, Index, Name, Node};
use crate::pcf::testing;

/// Makes `len(l)` a variable.
fn named(term: &Index) -> Index {
    if let Node::Call(..) = term.node() { Index::var(term.to_string()) } else { term.map(named) }
}

fn index(text: &str) -> Index {
    named(&testing::index(text))
}

fn cond(text: &str) -> Cond {
    testing::cond(text).map(named)
}

/// The parts between the commas that are outside parentheses.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// The items of the bracket at this position, if there is one.
fn bracket<T>(text: &str, position: usize, read: impl FnMut(&str) -> T) -> Vec<T> {
    let inside = text.split('[').nth(position + 1).map_or("", |rest| rest.split(']').next().unwrap());
    items(inside).into_iter().map(read).collect()
}

fn variables(text: &str, position: usize) -> Vec<Variable> {
    let mut count = 100;
    bracket(text, position, |item| {
        let (name, rest) = item.split_once(": ").unwrap_or((item, "Len"));
        let (kind, of) = rest.split_once(' ').unwrap_or((rest, ""));
        let kinds = [Kind::Number, Kind::Len, Kind::Size, Kind::Height, Kind::MaxLen, Kind::Count];
        let kind = kinds.into_iter().find(|known| format!("{known:?}") == kind).unwrap();
        count += 1;
        Variable { name: name.into(), kind, of: of.parse().unwrap_or(count) }
    })
}

fn path(text: &str, relations: &[&str], costs: usize) -> Path {
    let padded = |given: Vec<Index>, steps: usize| {
        let defaults = [Index::zero(), Index::num(steps)].into_iter().skip(given.len());
        given.into_iter().chain(defaults).take(costs).collect::<Vec<_>>()
    };
    let steps = 3 * text.split(';').count() + 1;
    let mut path = Path { events: vec![], spent: padded(vec![], steps), end: End::Raise };
    for (position, part) in text.split(';').map(str::trim).enumerate() {
        let (word, rest) = part.split_once(' ').unwrap_or((part, ""));
        match word {
            "split" => {
                let parts = items(rest).into_iter().map(|item| item.split_once(" := ").unwrap());
                path.events
                    .push(Event::Split(parts.map(|(name, term)| (name.into(), index(term))).collect()));
            }
            "assume" => path.events.push(Event::Assume(cond(rest))),
            "call" => {
                let relation =
                    relations.iter().position(|name| rest.split(' ').next() == Some(name)).unwrap();
                let given = bracket(rest, 2, |name| Name::from(name)).into_iter();
                let names = given.chain((0..).map(|cost| format!("c{position}_{cost}").into()));
                path.events.push(Event::Call {
                    relation,
                    arguments: bracket(rest, 0, index),
                    results: bracket(rest, 1, |name| name.into()),
                    costs: names.take(costs).collect(),
                    spent: padded(bracket(rest, 3, index), 2),
                });
            }
            "spend" => path.spent = padded(bracket(rest, 0, index), steps),
            "return" => path.end = End::Return(bracket(rest, 0, index)),
            _ => assert_eq!(word, "raise"),
        }
    }
    path
}

pub fn problem(text: &str) -> Problem {
    let first = text.lines().find_map(|line| line.strip_prefix("relation ")).unwrap();
    let mut text = text.to_owned();
    if !first.starts_with("claim ") && !first.contains("#0 ") {
        let (name, signature) = first.split_once(' ').unwrap();
        let names = |position, prefix| {
            let names = variables(signature, position)
                .into_iter()
                .map(|variable| format!("{prefix}{}", variable.name));
            names.collect::<Vec<_>>().join(", ")
        };
        let (inputs, results) = (names(0, ""), names(1, "the_"));
        text = format!(
            "relation claim {signature}\n| call {name} [{inputs}] -> [{results}]; return [{results}]\n{text}"
        );
    }
    let names: Vec<&str> =
        text.lines().filter_map(|line| line.strip_prefix("relation ")?.split(' ').next()).collect();
    let costs = vec!["ticks".into(), "steps".into()];
    let mut problem = Problem {
        costs,
        relations: vec![],
        requires: vec![],
        promise: None,
        decreasing: vec![],
        search: Search::Usual,
    };
    for (word, rest) in text.lines().filter_map(|line| line.trim().split_once(' ')) {
        match word {
            "costs" => problem.costs = bracket(rest, 0, |name| name.into()),
            "where" => problem.requires = bracket(rest, 0, cond),
            "decreasing" => problem.decreasing = bracket(rest, 0, index),
            "promise" => {
                let mut result = bracket(rest, 0, cond);
                let mut bound = |cost: &Name| {
                    let at = result.iter().position(|cond| cond.left.as_var() == Some(cost))?;
                    Some(result.remove(at).right)
                };
                let bounds = problem.costs.iter().map(&mut bound).collect();
                problem.promise = Some(Promise { result, bounds });
            }
            "relation" => {
                let name = rest.split([' ', '#']).next().unwrap().into();
                let (inputs, outputs) = (variables(rest, 0), variables(rest, 1));
                problem.relations.push(Relation { name, inputs, outputs, paths: vec![] });
            }
            "|" => problem.relations.last_mut().unwrap().paths.push(path(rest, &names, problem.costs.len())),
            _ => assert_eq!(word, "--"),
        }
    }
    problem
}
