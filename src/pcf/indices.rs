//! From the parse tree of an index term to an [`Index`], with every name in scope.

use super::tree::{Rule, Tree};
use crate::core::{Diagnostic, Report, arguments, did_you_mean};
use crate::index::{Builtin, Cond, Index, Name, Node, Op};
use std::collections::{HashMap, HashSet};

type Result<T> = std::result::Result<T, Diagnostic>;

/// The functions that a call cannot name because the language has them, with their arities.
pub(super) const BUILT_IN: [(&str, usize); 3] = [("min", 2), ("max", 2), ("forest", 4)];

/// The arity of each index function; `None` where a syntax error hides it.
pub(super) type Arities = HashMap<Name, Option<usize>>;

/// Where an index term stands, which decides what it may mention.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Rule,
    Signature,
    BareClaim,
    /// Any name is taken on trust.
    Alone,
}

pub(super) struct Scope<'a> {
    pub setting: Setting,
    pub arities: &'a Arities,
    pub numbers: Vec<Name>,
    /// Each function variable as written, with the name that it takes and its arity.
    pub functions: HashMap<Name, (Name, usize)>,
    /// The variables that have had their error.
    unbound: HashSet<Name>,
    /// For the errors after which reading can go on.
    pub report: &'a mut Report,
}

impl<'a> Scope<'a> {
    pub fn new(setting: Setting, arities: &'a Arities, report: &'a mut Report) -> Self {
        Scope {
            setting,
            arities,
            numbers: Vec::new(),
            functions: HashMap::new(),
            unbound: HashSet::new(),
            report,
        }
    }

    pub fn index(&mut self, tree: &Tree, depth: usize) -> Result<Index> {
        let parts = tree.children();
        let below = tree.within(depth + 1)?;
        crate::deep(|| match (tree.rule(), &parts[..]) {
            (Rule::index, _) => self.chain(&parts, tree.within(depth + parts.len() / 2)?),
            (Rule::numeral, _) => Ok(Index::num(tree.number())),
            (Rule::variable, _) => Ok(self.variable(tree)),
            (Rule::bracket, [inner]) => self.index(inner, below),
            (Rule::comparison, [inner]) => self.index(inner, depth),
            (Rule::comparison, _) => {
                Err(tree.error("a comparison is not a number").help("write `if a < b then 1 else 0`"))
            }
            (Rule::conditional, [test, yes, no]) => {
                Ok(Index::cond(self.cond(test, below)?, self.index(yes, below)?, self.index(no, below)?))
            }
            (Rule::sum, [var, bound, body]) => {
                let bound = self.index(bound, below)?;
                Ok(Index::sum(
                    var.text().into(),
                    bound,
                    self.under(var.text(), |scope| scope.index(body, below))?,
                ))
            }
            (Rule::call, [function, args @ ..]) => self.call(tree, function, args, below),
            (rule, _) => unreachable!("{rule:?} is not an index term"),
        })
    }

    pub fn cond(&mut self, tree: &Tree, depth: usize) -> Result<Cond> {
        match &tree.children()[..] {
            [left, relation, right] if tree.rule() == Rule::comparison => {
                Ok(Cond::written(self.index(left, depth)?, relation.text(), self.index(right, depth)?))
            }
            [inner] if matches!(inner.rule(), Rule::index | Rule::bracket | Rule::comparison) => {
                let depth = tree.within(depth + usize::from(inner.rule() == Rule::bracket))?;
                crate::deep(|| self.cond(inner, depth))
            }
            _ => Err(tree
                .error("expected a comparison")
                .help("compare two terms with `=`, `!=`, `<`, `<=`, `>` or `>=`")),
        }
    }

    /// Reads with `var` in scope.
    pub fn under<T>(&mut self, var: &str, read: impl FnOnce(&mut Self) -> T) -> T {
        self.numbers.push(var.into());
        let result = read(self);
        self.numbers.pop();
        result
    }

    /// Operands with operators between them.
    fn chain(&mut self, parts: &[Tree], depth: usize) -> Result<Index> {
        let mut links: Vec<(Op, Index)> = Vec::new();
        let mut op = Op::Add;
        for part in parts {
            match part.rule() {
                Rule::operator => op = Op::written(part.text()),
                Rule::superscript => links.push((Op::Pow, superscript(part)?)),
                _ => links.push((op, self.index(part, depth)?)),
            }
        }
        let (_, first) = links.remove(0);
        Ok(first.chain(links))
    }

    fn variable(&mut self, tree: &Tree) -> Index {
        let word = tree.text();
        if word == "_" {
            if self.setting == Setting::Rule {
                self.report
                    .add(tree.error("a rule cannot have a hole").help("only a claim's holes are inferred"));
            }
            return Node::Hole.into();
        }
        if let Some(name) = self.numbers.iter().rev().find(|name| ***name == *word) {
            return Index::var(name.clone());
        }
        if self.setting != Setting::Alone && !self.report.is_full() && self.unbound.insert(word.into()) {
            let help = if self.functions.contains_key(word) || self.arities.contains_key(word) {
                format!("`{word}` is a function: write `{word}(…)`")
            } else {
                did_you_mean(word, self.numbers.iter().map(|name| &**name)).unwrap_or_else(|| {
                    match self.setting {
                        Setting::Rule => "a rule may use the variables of its patterns only".to_owned(),
                        Setting::BareClaim => {
                            "the hints of a bare claim speak of the definition's parameters".to_owned()
                        }
                        _ if self.numbers.is_empty() && self.functions.is_empty() => {
                            format!("the claim has no `forall`: start its type with `forall {word}.`")
                        }
                        _ => format!("add `{word}` to the claim's `forall`"),
                    }
                })
            };
            self.report.add(tree.error(format!("the index variable `{word}` is not bound")).help(help));
        }
        Index::var(word)
    }

    fn call(&mut self, tree: &Tree, function: &Tree, args: &[Tree], depth: usize) -> Result<Index> {
        let word = function.text();
        let built_in = BUILT_IN.iter().find(|(name, _)| *name == word).map(|&(_, arity)| arity);
        let builtin = Builtin::named(word)
            .filter(|_| !self.functions.contains_key(word) && !self.arities.contains_key(word));
        let (name, arity) = match (self.functions.get(word), self.arities.get(word)) {
            _ if builtin.is_some() => (word.into(), Some(1)),
            _ if built_in.is_some() => (word.into(), built_in),
            (Some((name, arity)), _) => (name.clone(), Some(*arity)),
            (None, Some(arity)) => (word.into(), *arity),
            (None, None) => {
                self.unknown_function(function);
                (word.into(), None)
            }
        };
        if let Some(arity) = arity.filter(|&arity| arity != args.len()) {
            let help = match word {
                "forest" => "write `forest(a, first node, trees, children of node a)`".to_owned(),
                _ => format!("write `{word}({})`", vec!["…"; arity].join(", ")),
            };
            let message = format!("`{word}` takes {}, but is given {}", arguments(arity), args.len());
            return Err(tree.error(message).help(help));
        }
        if let (Some(builtin), [a]) = (builtin, args) {
            return Ok(Index::apply(builtin, self.index(a, depth)?));
        }
        match (word, args) {
            ("min", [a, b]) => Ok(Index::bin(Op::Min, self.index(a, depth)?, self.index(b, depth)?)),
            ("max", [a, b]) => Ok(Index::bin(Op::Max, self.index(a, depth)?, self.index(b, depth)?)),
            ("forest", [var, first, trees, children]) => {
                if !matches!(&var.children()[..], [only] if only.rule() == Rule::variable) {
                    let help = "write `forest(a, first node, trees, children of node a)`";
                    return Err(var.error("expected a name for the forest's nodes").help(help));
                }
                let (first, trees) = (self.index(first, depth)?, self.index(trees, depth)?);
                let children = self.under(var.text(), |scope| scope.index(children, depth))?;
                Ok(Node::Forest(var.text().into(), first, trees, children).into())
            }
            _ => Ok(Index::call(name, args.iter().map(|arg| self.index(arg, depth)).collect::<Result<_>>()?)),
        }
    }

    fn unknown_function(&mut self, function: &Tree) {
        if self.setting == Setting::Alone || self.report.is_full() {
            return;
        }
        let word = function.text();
        let known = self.arities.keys().chain(self.functions.keys()).map(|name| &**name);
        let help = match word {
            _ if self.numbers.iter().any(|name| **name == *word) => {
                format!(
                    "`{word}` is a number: write a product as `{word}*(…)`, or quantify a function as `{word}(_)`"
                )
            }
            "O" | "Θ" => "a claim states a bound with its constants, such as `3*a^2 + 1`; \
                write `_` to have it inferred, and its growth reported"
                .to_owned(),
            "sum" | "Σ" => "a sum reads `sum(i < bound, term)`".to_owned(),
            _ => did_you_mean(
                word,
                known.chain(BUILT_IN.map(|(name, _)| name)).chain(["log2", "clog2", "fact"]),
            )
            .unwrap_or_else(|| {
                format!("define it with `index {word}(…) = …`; a `def` is not an index function")
            }),
        };
        let message = match word {
            "O" | "Θ" => format!("`{word}(…)` is not an index term"),
            _ => format!("there is no index function `{word}`"),
        };
        self.report.add(function.error(message).help(help));
    }
}

fn superscript(tree: &Tree) -> Result<Index> {
    let digits: String = unicode_normalization::UnicodeNormalization::nfkc(tree.text()).collect();
    let exponent = digits.parse::<u64>();
    exponent.map(Index::num).map_err(|_| tree.error("this exponent is too large").help("write it after `^`"))
}
