//! Finds a term for the cardinality of a forest: a closed form, or else a call of new equations.

use super::state::Inference;
use crate::certificate::Counter;
use crate::core::Span;
use crate::index::{Cond, Function, Index, Name, Node, Op, Rel, Subst, fresh, into_groups};
use crate::recurrence;
use std::collections::BTreeSet;

pub enum Size {
    /// It is yet to be proved.
    Guessed(Index),
    /// A call of a function that visits the nodes in order.
    Counted(Index),
}

impl Inference<'_> {
    /// `None` if the forest asks a function variable about its nodes, and has no evident end.
    pub fn forest_size(&mut self, forest: &Index, hypotheses: &[Cond], span: Span) -> Option<Size> {
        // An equation can mention only its parameters, which are numbers.
        let sides = || hypotheses.iter().flat_map(Cond::sides);
        let mut taken: BTreeSet<Name> = sides().chain([forest]).flat_map(names_in).collect();
        let mut values = Subst::default();
        let plain = self.with_values_named(forest, &[], &mut taken, &mut values);
        let is_nested = plain.subterms().skip(1).any(|part| matches!(part.node(), Node::Forest(..)));
        if plain.calls().any(|name| self.equations.get(name).is_none()) {
            return size_by_sums(forest, &taken).filter(|_| !is_nested).map(Size::Guessed);
        }
        let vars: BTreeSet<Name> = sides().chain([&plain]).flat_map(Index::free_vars).collect();
        let guess = || recurrence::guess(&plain, &Vec::from_iter(vars), hypotheses, &self.equations);
        // Cases that hang on an unknown value are seldom proved, and equations need no proof.
        let guessed = (!is_nested).then(guess).flatten();
        if let Some(size) = guessed.filter(|size| values.vars.is_empty() || !size.has_test()) {
            return Some(Size::Guessed(size.subst(&values)));
        }
        let mut made = Vec::new();
        let size = self.without_forests(&plain, &mut made);
        into_groups(made).into_iter().for_each(|group| self.admit(group, span));
        Some(Size::Counted(size.subst(&values)))
    }

    /// `term` with a new variable for each call of a function variable that mentions nothing `bound`.
    /// `values` undoes that.
    fn with_values_named(
        &self,
        term: &Index,
        bound: &[Name],
        taken: &mut BTreeSet<Name>,
        values: &mut Subst,
    ) -> Index {
        match term.node() {
            Node::Call(function, _)
                if self.equations.get(function).is_none() && !bound.iter().any(|var| term.mentions(var)) =>
            {
                let known =
                    values.vars.iter().find(|(_, value)| *value == term).map(|(name, _)| name.clone());
                let name =
                    known.unwrap_or_else(|| fresh(&format!("{function}_value"), |name| taken.contains(name)));
                taken.insert(name.clone());
                values.vars.insert(name.clone(), term.clone());
                Index::var(name)
            }
            Node::Sum(var, ..) | Node::Forest(var, ..) => {
                // Only the last part is under the binder.
                let (inner, mut left) = ([bound, std::slice::from_ref(var)].concat(), term.children().len());
                term.map(|part| {
                    left -= 1;
                    self.with_values_named(part, if left == 0 { &inner } else { bound }, taken, values)
                })
            }
            _ => term.map(|part| self.with_values_named(part, bound, taken, values)),
        }
    }

    /// `term` with each forest as a call of a new function, which joins `made`.
    pub fn without_forests(&mut self, term: &Index, made: &mut Vec<Function>) -> Index {
        let term = term.map(|child| self.without_forests(child, made));
        let Node::Forest(var, first, trees, children) = term.node() else { return term };
        let captured: Vec<Name> = children.free_vars().into_iter().filter(|name| name != var).collect();
        let pending = fresh("trees", |name| name == &**var || captured.iter().any(|taken| &**taken == name));
        let name = self.fresh_function("forest_size", made);
        let call =
            |first, trees| Index::call(name.clone(), [vec![first, trees], Index::vars(&captured)].concat());
        let (node, left) = (Index::var(var.clone()), Index::var(pending.clone()));
        let rest = call(node + Index::one(), left.clone() - Index::one() + children.clone());
        let body = Index::ifz(left, Index::zero(), rest + Index::one());
        made.push(Function {
            name: name.clone(),
            params: [vec![var.clone(), pending], captured.clone()].concat(),
            body,
        });
        self.children.insert(name.clone(), children.clone());
        call(first.clone(), trees.clone())
    }

    /// Why a function that counts a forest ends: it comes to the leaves, and then runs out of trees.
    pub fn forest_measure(&self, function: &Function) -> Option<Vec<Index>> {
        let last = zero_from(self.children.get(&function.name)?, &function.params[0])?;
        let [node, trees] = [0, 1].map(|position| Index::var(function.params[position].clone()));
        Some(vec![last - node, trees])
    }

    /// Those of a group's functions that count a forest.
    pub fn counters(&self, functions: &[Function]) -> Vec<Counter> {
        let counter = |(position, function): (usize, &Function)| {
            Some(Counter { position, children: self.children.get(&function.name)?.clone() })
        };
        functions.iter().enumerate().filter_map(counter).collect()
    }
}

/// Every variable of `term`, bound or free.
fn names_in(term: &Index) -> impl Iterator<Item = Name> {
    term.subterms().filter_map(|part| match part.node() {
        Node::Var(name) | Node::Sum(name, ..) | Node::Forest(name, ..) => Some(name.clone()),
        _ => None,
    })
}

/// The cardinality of a forest whose nodes are leaves from some point on. It counts the `m` such that,
/// up to `m`, more nodes have always been seen than visited.
fn size_by_sums(forest: &Index, taken: &BTreeSet<Name>) -> Option<Index> {
    let Node::Forest(var, first, trees, children) = forest.node() else { return None };
    let [m, j, i] = ["m", "j", "i"].map(|base| fresh(base, |name| taken.contains(name)));
    let each = children.with(var, &(first.clone() + Index::var(i.clone())));
    let seen = |visited: Index| trees.clone() + Index::sum(i.clone(), visited, each.clone());
    let lack = Index::var(j.clone()) + Index::one() - seen(Index::var(j.clone()));
    let lacks = Index::sum(j, Index::var(m.clone()) + Index::one(), lack);
    Some(Index::sum(m, seen(zero_from(children, var)?), Index::one() - lacks))
}

/// A number from which on `term`, as a function of `var`, is evidently 0.
fn zero_from(term: &Index, var: &Name) -> Option<Index> {
    let of = |term: &Index| crate::deep(|| zero_from(term, var));
    let both = |a: Option<Index>, b: Option<Index>| match (a?, b?) {
        (a, b) if b == Index::zero() => Some(a),
        (a, b) => Some(Index::bin(Op::Max, a, b)),
    };
    let fixed = |term: &Index| (!term.mentions(var)).then(|| term.clone());
    // A number from which on a constraint fails.
    let fails = |Cond { left, rel, right }: &Cond| match rel {
        Rel::Lt if left.as_var() == Some(var) => fixed(right),
        Rel::Le | Rel::Eq if left.as_var() == Some(var) => Some(fixed(right)? + Index::one()),
        Rel::Eq if right.as_var() == Some(var) => Some(fixed(left)? + Index::one()),
        _ => None,
    };
    match term.node() {
        Node::Num(_) => (*term == Index::zero()).then(Index::zero),
        Node::If(test, yes, no) => both(fails(test), of(no))
            .or_else(|| both(fails(&test.negated()), of(yes)))
            .or_else(|| both(of(yes), of(no))),
        Node::Bin(Op::Sub, left, right) if right.as_var() == Some(var) => fixed(left).or_else(|| of(left)),
        Node::Bin(Op::Sub | Op::Div | Op::Mod, left, _) => of(left),
        Node::Bin(Op::Mul | Op::Min, left, right) => of(left).or_else(|| of(right)),
        Node::Bin(Op::Add | Op::Max, left, right) => both(of(left), of(right)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::index::{Equations, Evaluator};

    #[test]
    fn sums_count_a_forest_as_walking_it_does() {
        let shapes = [
            "if n < a then g(n) else 0",
            "if a <= n then 0 else g(n + 1)",
            "if n = a then g(n) else if 1 = n then 2 else 0",
            "min(a - n, g(n)) + (if n <= 2 then g(n)/2 else 0)",
            "(a - n)*g(n) % 3",
        ];
        for children in shapes {
            let source =
                format!("index g(n) = (n*n + 1) % 3\nindex f(a, b, c) = forest(n, b, c, {children})");
            let program = crate::pcf::testing::program(&source);
            let equations: &Equations = &program.equations;
            let forest = &equations.get("f").unwrap().body;
            let size = size_by_sums(forest, &names_in(forest).collect()).unwrap();
            for point in 0..64u8 {
                let values = [("a", point / 16), ("b", point / 4 % 4), ("c", point % 4)];
                let values = values.map(|(name, value)| (name.into(), value.into())).into();
                let value = |term| Evaluator::new(equations, 1_000_000).eval(term, &values).unwrap();
                assert_eq!(value(&size), value(forest), "{children} at {values:?}");
            }
        }
    }
}
