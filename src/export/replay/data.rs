//! Data for a prover, as constructors applied to arguments. Repeated terms are printed once.

use super::Target;
use std::collections::HashMap;

/// Lines are broken at this column, which leaves room for an indent.
const WIDTH: usize = 106;

/// A value in a [`Data`]. It comes after its parts.
pub type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Numeral(String),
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

    pub fn apply(&mut self, name: &'static str, args: &[Id]) -> Id {
        self.store(Value::Applied { name, args: args.to_vec(), is_term: false })
    }

    pub fn term(&mut self, name: &'static str, args: &[Id]) -> Id {
        self.store(Value::Applied { name, args: args.to_vec(), is_term: true })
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
        match (&self.data.values[id], self.names.get(&id)) {
            (_, Some(number)) => self.text += &format!("t{number}"),
            (Value::Numeral(digits), _) => self.text += digits,
            (Value::Applied { name, args, .. }, _) => {
                let (open, close) = if as_argument && !args.is_empty() { ("(", ")") } else { ("", "") };
                let prefix = match self.target {
                    Target::Coq => "W.",
                    Target::Lean => ".",
                };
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
