//! A derivation as a Coq script, with a `refine` for each rule.
//!
//! Coq takes ten times as long over the same proof as one term, for it copies each premise once for
//! every rule above it. A script can also be stepped through in an editor.

use super::Target::Coq;
use super::expr::{Expr, Quantifier, name};
use super::render::MAX_INDENTS;

/// A proof with at most so many rules on any path is written as a term.
const TERM_DEPTH: usize = 2;

/// The script that proves what `proof` does. It is indented as from the left margin.
pub fn script(proof: Expr) -> String {
    let mut writer = Writer { text: String::new(), bound: Vec::new(), opens: false };
    writer.prove(proof, 0);
    writer.text.trim_start().to_owned()
}

struct Writer {
    text: String,
    /// The names in the goal's context.
    bound: Vec<String>,
    /// Whether the next sentence is the first of a block.
    opens: bool,
}

fn is_shallow(proof: &Expr, depth: usize) -> bool {
    match proof {
        Expr::Rule(_, _, premises) => depth > 0 && premises.iter().all(|it| is_shallow(it, depth - 1)),
        Expr::Bind(_, _, body) | Expr::Noted(body, _) => crate::deep(|| is_shallow(body, depth)),
        _ => true,
    }
}

impl Writer {
    fn sentence(&mut self, level: usize, text: &str) {
        let margin = format!("\n{}", "  ".repeat(level.min(MAX_INDENTS)));
        match std::mem::take(&mut self.opens) {
            true => self.text.extend([&margin[..margin.len() - 2], "{ "]),
            false => self.text += &margin,
        }
        self.text += &text.replace('\n', &margin);
    }

    fn tactic(&mut self, level: usize, tactic: &str, argument: Expr) {
        let indent = 2 * level.min(MAX_INDENTS);
        let text = Coq.render(&name(tactic).applied([argument]), indent);
        self.sentence(level, &(text[indent..].replace(&format!("\n{}", " ".repeat(indent)), "\n") + "."));
    }

    fn prove(&mut self, proof: Expr, level: usize) {
        crate::deep(|| match proof {
            _ if is_shallow(&proof, TERM_DEPTH) => self.tactic(level, "exact", proof),
            Expr::Noted(proof, word) => {
                self.sentence(level, &format!("(* {word} *)"));
                self.prove(*proof, level);
            }
            Expr::Bind(Quantifier::Fun, variables, body) => {
                self.introduce(variables.into_iter().map(|variable| variable.name).collect(), level);
                self.prove(*body, level);
            }
            Expr::Rule(head, parameters, mut premises) => {
                let holes = premises.iter().map(|_| name("_"));
                self.tactic(level, "refine", head.applied(parameters.into_iter().chain(holes)));
                let last = premises.pop();
                for premise in premises {
                    let known = self.bound.len();
                    self.opens = true;
                    self.prove(premise, level + 1);
                    self.text += " }";
                    self.bound.truncate(known);
                }
                last.into_iter().for_each(|premise| self.prove(premise, level));
            }
            _ => self.tactic(level, "exact", proof),
        });
    }

    /// A term may hide a name, and `intros` may not. So the hidden one is renamed first.
    fn introduce(&mut self, names: Vec<String>, level: usize) {
        let mut renamings = Vec::new();
        for name in names.iter().filter(|&name| name != "_") {
            let hidden = self.bound.iter().filter(|&bound| bound == name).count();
            renamings.extend((hidden > 0).then(|| format!("{name} into _{name}_{hidden}")));
            self.bound.push(name.clone());
        }
        let renaming =
            if renamings.is_empty() { String::new() } else { format!("rename {}. ", renamings.join(", ")) };
        self.sentence(level, &format!("{renaming}intros {}.", names.join(" ")));
    }
}
