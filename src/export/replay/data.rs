//! Data for a prover, as constructors applied to arguments. Repeated terms are printed once.

use super::Target;
use std::collections::HashMap;

/// Lines are broken at this column, which leaves room for an indent.
const WIDTH: usize = 106;

/// The libraries have names for the numbers below these: as a position, and after some constructors.
const POSITIONS: usize = 12;
const NUMBERED: [(&str, usize); 3] = [("known", 15), ("num", 6), ("var", 6)];

/// A value in a [`Data`]. It comes after its parts.
pub type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Numeral(String),
    /// A numeral that Coq holds in unary.
    Position(usize),
    /// A constructor with a small number, for which the libraries have a name.
    Numbered(&'static str, usize),
    Applied {
        /// As the libraries' vocabulary has it.
        name: &'static str,
        args: Vec<Id>,
        /// Only index terms are given names.
        is_term: bool,
    },
}

/// Values, each stored once.
#[derive(Default)]
pub struct Data {
    values: Vec<Value>,
    ids: HashMap<Value, Id>,
}

impl Data {
    pub fn numeral(&mut self, n: impl ToString) -> Id {
        self.store(Value::Numeral(n.to_string()))
    }

    pub fn position(&mut self, n: usize) -> Id {
        self.store(Value::Position(n))
    }

    pub fn apply(&mut self, name: &'static str, args: &[Id]) -> Id {
        let phrase = self.phrase(name, args);
        self.store(phrase.unwrap_or_else(|| Value::Applied { name, args: args.to_vec(), is_term: false }))
    }

    pub fn term(&mut self, name: &'static str, args: &[Id]) -> Id {
        let phrase = self.phrase(name, args);
        self.store(phrase.unwrap_or_else(|| Value::Applied { name, args: args.to_vec(), is_term: true }))
    }

    /// The libraries' shorter way to say this, if they have one. A prover reads it in half the time.
    fn phrase(&self, name: &'static str, args: &[Id]) -> Option<Value> {
        let joined = |name, parts: &[&[Id]]| Value::Applied { name, args: parts.concat(), is_term: false };
        match (name, args) {
            ("absurd", &[cone]) => Some(joined("clash", &[self.parts(cone, "added")?])),
            ("cases", &[law, proof]) => {
                Some(joined("split", &[self.parts(law, "compare")?, self.parts(proof, "or")?]))
            }
            (_, &[number]) => {
                let n = match &self.values[number] {
                    Value::Numeral(digits) => digits.parse().ok()?,
                    Value::Position(n) => *n,
                    Value::Numbered(..) | Value::Applied { .. } => return None,
                };
                NUMBERED.iter().any(|&(it, end)| it == name && n < end).then_some(Value::Numbered(name, n))
            }
            _ => None,
        }
    }

    /// The arguments of a value, if it is made by `constructor`.
    fn parts(&self, id: Id, constructor: &str) -> Option<&[Id]> {
        match &self.values[id] {
            Value::Applied { name, args, .. } if *name == constructor => Some(args),
            _ => None,
        }
    }

    /// The word and the items for a list of one or two, which Coq has a word for.
    fn short_list(&self, id: Id) -> Option<(&'static str, Vec<Id>)> {
        let &[first, rest] = self.parts(id, "cons")? else { return None };
        match self.parts(rest, "cons") {
            None => Some(("one", vec![first])),
            Some(more) => self.parts(more[1], "nil").map(|_| ("two", vec![first, more[0]])),
        }
    }

    pub fn flag(&mut self, flag: bool) -> Id {
        self.apply(if flag { "true" } else { "false" }, &[])
    }

    pub fn list(&mut self, items: &[Id]) -> Id {
        let nil = self.apply("nil", &[]);
        items.iter().rev().fold(nil, |rest, &item| self.apply("cons", &[item, rest]))
    }

    fn store(&mut self, value: Value) -> Id {
        *self.ids.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    pub fn text(&self, task: Id, target: Target) -> String {
        let mut printer = Printer { data: self, target, names: HashMap::new(), text: String::new() };

        for (number, id) in self.repeated(task).into_iter().enumerate() {
            printer.text += &match target {
                Target::Coq => format!("let t{number} := "),
                Target::Lean => format!("let t{number} : Dlpcf.Arith.Term := "),
            };
            // Within parentheses Lean lets a line be broken anywhere.
            printer.value(id, target == Target::Lean);
            printer.text += match target {
                Target::Coq => " in ",
                Target::Lean => "; ",
            };
            printer.names.insert(id, number);
        }
        printer.value(task, false);
        wrap(&printer.text)
    }

    /// The terms that would be printed more than once in `root`, parts first.
    fn repeated(&self, root: Id) -> Vec<Id> {
        let mut uses = vec![0usize; root + 1];
        uses[root] = 1;
        let mut repeated = Vec::new();
        for id in (0..=root).rev() {
            if let Value::Applied { args, is_term, .. } = &self.values[id] {
                if *is_term && uses[id] > 1 {
                    repeated.push(id);
                    uses[id] = 1;
                }
                args.iter().for_each(|&arg| uses[arg] = uses[arg].saturating_add(uses[id]));
            }
        }
        repeated.reverse();
        repeated
    }
}

struct Printer<'a> {
    data: &'a Data,
    target: Target,
    names: HashMap<Id, usize>,
    text: String,
}

impl Printer<'_> {
    fn value(&mut self, id: Id, as_argument: bool) {
        let (data, target) = (self.data, self.target);
        let prefix = target.pick("W.", ".");
        match (&data.values[id], self.names.get(&id)) {
            (_, Some(number)) => self.text += &format!("t{number}"),
            (Value::Numeral(digits), _) => self.text += digits,
            (Value::Position(n), _) if target == Target::Lean => self.text += &format!("(nat_lit {n})"),
            (Value::Position(n), _) if *n < POSITIONS => self.text += &format!("W.at{n}"),
            (Value::Position(n), _) => self.text += &n.to_string(),
            (Value::Numbered(name, n), _) => self.text += &format!("{prefix}{name}{n}"),
            (Value::Applied { name, args, .. }, _) => {
                let short = data.short_list(id).filter(|_| target == Target::Coq);
                let (name, args) = short.as_ref().map_or((name, args), |(name, items)| (name, items));
                let (open, close) = if as_argument && !args.is_empty() { ("(", ")") } else { ("", "") };
                self.text.extend([open, prefix, name]);
                for &arg in args {
                    self.text.push(' ');
                    crate::deep(|| self.value(arg, true));
                }
                self.text += close;
            }
        }
    }
}

fn wrap(text: &str) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in text.split(' ') {
        if column > 0 {
            let fits = column + 1 + word.len() <= WIDTH;
            wrapped += if fits { " " } else { "\n  " };
            column = if fits { column + 1 } else { 2 };
        }
        wrapped += word;
        column += word.len();
    }
    wrapped
}
