//! The `index` rules: checked, and folded into one equation for each function.

use super::indices::{Arities, BUILT_IN, Scope, Setting};
use super::tree::{Rule, Tree, too_deep};
use crate::core::{Diagnostic, IndexRule, Report, Span, arguments, limits};
use crate::index::{Cond, Function, Index, Name, Node, Op, Rel, Subst, fresh};
use num_bigint::BigUint;
use num_traits::Zero;
use std::collections::{BTreeSet, HashMap};

/// `least` alone when `exact`, else `var + least`.
#[derive(PartialEq)]
struct Pattern {
    least: BigUint,
    exact: bool,
    var: Option<Name>,
}

struct Equation {
    span: Span,
    patterns: Vec<Pattern>,
    body: Index,
}

/// The rules of a file, by function, in the order of the source.
#[derive(Default)]
pub(super) struct Rules {
    functions: Vec<(Name, Vec<Equation>)>,
    positions: HashMap<Name, usize>,
}

impl Rules {
    pub fn add(&mut self, tree: &Tree, arities: &Arities, report: &mut Report) -> Result<(), Diagnostic> {
        let parts = tree.children();
        let [head, patterns @ .., body] = &parts[..] else { unreachable!("a rule has a name and a body") };
        let name: Name = head.text().into();
        if &*name == "_" || BUILT_IN.iter().any(|(word, _)| **word == *name) {
            return Err(head.error(format!("`{name}` is built in")).help("give this function another name"));
        }
        if patterns.len() > limits::ARITY {
            let message = format!("`{name}` takes more than the limit of {}", arguments(limits::ARITY));
            return Err(head.error(message).help("split it into several functions"));
        }
        let mut scope = Scope::new(Setting::Rule, arities, report);
        let patterns =
            patterns.iter().map(|tree| pattern(tree, &mut scope.numbers)).collect::<Result<_, _>>()?;
        let rule = Equation { span: tree.span(), patterns, body: scope.index(body, 0)? };
        let position = *self.positions.entry(name.clone()).or_insert(self.functions.len());
        if position == self.functions.len() {
            self.functions.push((name.clone(), Vec::new()));
        }
        let earlier = &mut self.functions[position].1;
        if let Some(first) = earlier.first().filter(|first| first.patterns.len() != rule.patterns.len()) {
            let (here, there) = (arguments(rule.patterns.len()), first.patterns.len());
            let error =
                tree.error(format!("`{name}` takes {here} here, but {there} on line {}", first.span.line));
            return Err(error.help("give all its rules the same number of patterns"));
        }
        if let Some(same) =
            earlier.iter().find(|other| other.patterns == rule.patterns && other.body == rule.body)
        {
            let message = format!("this rule repeats the one on line {}", same.span.line);
            report.add(Diagnostic::warning(rule.span, message).help("remove one of them"));
        } else if earlier.len() == limits::RULES {
            let message = format!("`{name}` has more than the limit of {} rules", limits::RULES);
            return Err(head.error(message).help("split it into several functions"));
        } else {
            earlier.push(rule);
        }
        Ok(())
    }

    pub fn written(&self) -> HashMap<Name, Vec<IndexRule>> {
        let of = |name: &Name, rules: &[Equation]| rules.iter().map(|rule| rule.written(name)).collect();
        self.functions.iter().map(|(name, rules)| (name.clone(), of(name, rules))).collect()
    }

    pub fn fold(&self, work: &mut usize, report: &mut Report) -> Vec<Function> {
        let mut functions = Vec::new();
        for (name, rules) in &self.functions {
            if *work == 0 {
                break;
            }
            let params = parameters(rules);
            let columns: Vec<usize> = (0..params.len()).collect();
            let body =
                Cases { name, params: &params, work }.split(&rules.iter().collect::<Vec<_>>(), &columns, 0);
            functions.extend(report.keep(body).map(|body| Function { name: name.clone(), params, body }));
        }
        functions
    }
}

fn pattern(tree: &Tree, bound: &mut Vec<Name>) -> Result<Pattern, Diagnostic> {
    let least = tree.child(Rule::numeral).map(|numeral| numeral.number()).unwrap_or_default();
    let Some(var) = tree.child(Rule::variable) else { return Ok(Pattern { least, exact: true, var: None }) };
    let name: Option<Name> = (var.text() != "_").then(|| var.text().into());
    if name.as_ref().is_some_and(|name| bound.contains(name)) {
        let error = var.error(format!("`{}` stands in two patterns", var.text()));
        return Err(error.help("use two names, and compare them with `if`"));
    }
    bound.extend(name.clone());
    Ok(Pattern { least, exact: false, var: name })
}

/// A name for each argument: the first that a rule gives it, where there is one.
fn parameters(rules: &[Equation]) -> Vec<Name> {
    let written = |column: usize| rules.iter().find_map(|rule| rule.patterns[column].var.clone());
    let written: Vec<Option<Name>> = (0..rules[0].patterns.len()).map(written).collect();
    let mut params: Vec<Name> = Vec::new();
    for name in &written {
        let taken = |other: &str| params.iter().chain(written.iter().flatten()).any(|name| **name == *other);
        params.push(name.clone().filter(|name| !params.contains(name)).unwrap_or_else(|| fresh("n", taken)));
    }
    params
}

/// Builds the tests that choose among the rules of one function.
struct Cases<'a> {
    name: &'a Name,
    params: &'a [Name],
    work: &'a mut usize,
}

impl Cases<'_> {
    /// Chooses among `rules`, which all match the arguments that are not among `columns`.
    fn split(&mut self, rules: &[&Equation], columns: &[usize], depth: usize) -> Result<Index, Diagnostic> {
        let Some(first) = rules.first() else { return Ok(Node::Undefined.into()) };
        if depth > limits::DEPTH {
            return Err(too_deep(first.span));
        }
        let tested = |column: usize| {
            rules
                .iter()
                .filter(|rule| rule.patterns[column].exact || !rule.patterns[column].least.is_zero())
                .count()
        };
        let Some(column) =
            columns.iter().copied().rev().max_by_key(|&c| tested(c)).filter(|&c| tested(c) > 0)
        else {
            return match rules {
                [earlier, later, ..] => Err(self.overlap(earlier, later)),
                _ => self.body(first),
            };
        };
        // Between one start and the next, the same rules match.
        let mut starts = BTreeSet::from([BigUint::zero()]);
        for Pattern { least, exact, .. } in rules.iter().map(|rule| &rule.patterns[column]) {
            starts.extend([least.clone(), least + u8::from(*exact)]);
        }
        self.spend(rules.len() * (starts.len() + columns.len()), first.span)?;
        let others: Vec<usize> = columns.iter().copied().filter(|&other| other != column).collect();
        let only_numerals = rules.iter().all(|rule| rule.patterns[column].exact);
        let param = Index::var(self.params[column].clone());
        let mut later: Option<(Index, &BigUint)> = None;
        for (position, start) in starts.iter().enumerate().rev() {
            let matching: Vec<_> =
                rules.iter().copied().filter(|rule| rule.patterns[column].matches(start)).collect();
            let tests = if only_numerals { position.min(rules.len()) } else { position } + 1;
            let case = crate::deep(|| self.split(&matching, &others, depth + tests))?;
            let chosen = match later {
                None => case,
                Some((rest, _)) if only_numerals && matching.is_empty() => rest,
                Some((rest, end)) => {
                    let (rel, bound) = if start + 1u8 == *end { (Rel::Eq, start) } else { (Rel::Lt, end) };
                    Index::cond(Cond::new(param.clone(), rel, Index::num(bound.clone())), case, rest)
                }
            };
            later = Some((chosen, start));
        }
        Ok(later.expect("zero is a start").0)
    }

    /// The rule's right side in terms of the parameters.
    fn body(&mut self, rule: &Equation) -> Result<Index, Diagnostic> {
        self.spend(20 * (rule.body.size() + self.params.len()), rule.span)?;
        let (mut subst, mut lowered) = (Subst::default(), Vec::new());
        for (pattern, param) in rule.patterns.iter().zip(self.params) {
            let Some(var) = &pattern.var else { continue };
            let mut value = Index::var(param.clone());
            if !pattern.least.is_zero() {
                value = value - Index::num(pattern.least.clone());
                lowered.push(value.clone());
            }
            subst.vars.insert(var.clone(), value);
        }
        Ok(cancel(&rule.body.subst(&subst), &lowered))
    }

    fn overlap(&self, earlier: &Equation, later: &Equation) -> Diagnostic {
        let both = earlier.patterns.iter().zip(&later.patterns);
        let call = Index::call(
            self.name.clone(),
            both.map(|(a, b)| Index::num((&a.least).max(&b.least).clone())).collect(),
        );
        let message =
            format!("this rule overlaps the one on line {}: both define `{call}`", earlier.span.line);
        Diagnostic::error(later.span, message)
            .help("rules have no order, so make their patterns disjoint, as `0` and `a + 1` are")
    }

    fn spend(&mut self, units: usize, span: Span) -> Result<(), Diagnostic> {
        *self.work = self.work.saturating_sub(units);
        if *self.work > 0 {
            return Ok(());
        }
        let message = format!(
            "sorting the rules of `{}` into cases passes the limit of {} steps",
            self.name,
            limits::WORK
        );
        Err(Diagnostic::error(span, message).help("write the cases with `if`"))
    }
}

impl Equation {
    fn written(&self, function: &Name) -> IndexRule {
        let mut taken: Vec<Name> = self.patterns.iter().filter_map(|pattern| pattern.var.clone()).collect();
        let argument = |Pattern { least, exact, var }: &Pattern| {
            if *exact {
                return Index::num(least.clone());
            }
            let var = var.clone().unwrap_or_else(|| fresh("n", |name| taken.iter().any(|it| **it == *name)));
            taken.push(var.clone());
            if least.is_zero() { Index::var(var) } else { Index::var(var) + Index::num(least.clone()) }
        };
        let left = Index::call(function.clone(), self.patterns.iter().map(argument).collect());
        IndexRule { span: self.span, left, right: self.body.clone() }
    }
}

impl Pattern {
    fn matches(&self, value: &BigUint) -> bool {
        if self.exact { *value == self.least } else { *value >= self.least }
    }
}

/// Turns `a - 2 + 1` into `a - 1`, for the differences `lowered`, which are known not to stop at 0.
fn cancel(term: &Index, lowered: &[Index]) -> Index {
    if let Node::Bin(Op::Add, left, right) = term.node()
        && lowered.contains(left)
        && let (Node::Bin(_, param, taken), Some(added)) = (left.node(), right.as_num())
        && let Some(taken) = taken.as_num()
    {
        return match added.cmp(taken) {
            std::cmp::Ordering::Less => param.clone() - Index::num(taken - added),
            std::cmp::Ordering::Equal => param.clone(),
            std::cmp::Ordering::Greater => param.clone() + Index::num(added - taken),
        };
    }
    match term.node() {
        // A binder may hide the parameter.
        Node::Sum(..) | Node::Forest(..) => term.clone(),
        _ => term.map(|child| cancel(child, lowered)),
    }
}
