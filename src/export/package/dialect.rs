//! The few phrases that the packager writes, in each prover's language.

use crate::export::proof::Target::{self, Coq, Lean};

impl Target {
    pub fn name(self) -> &'static str {
        match self {
            Coq => "Coq",
            Lean => "Lean",
        }
    }

    /// The source file of a module, from the root of a folder.
    pub fn source(self, module: &str) -> String {
        module.replace('.', "/") + self.pick(".v", ".lean")
    }

    /// What the prover compiles a module to.
    pub fn object(self, module: &str) -> String {
        module.replace('.', "/") + self.pick(".vo", ".olean")
    }

    pub fn pick<T>(self, coq: T, lean: T) -> T {
        match self {
            Coq => coq,
            Lean => lean,
        }
    }

    /// A comment, which nothing in `lines` can end.
    pub fn comment(self, lines: &[&str]) -> String {
        let lines = lines.iter().map(|line| line.replace(char::is_control, " "));
        match self {
            Coq => {
                let tame = |line: String| line.replace('"', "'").replace("(*", "( *").replace("*)", "* )");
                format!("(* {} *)\n", lines.map(tame).collect::<Vec<_>>().join("\n   "))
            }
            Lean => lines.map(|line| format!("-- {line}\n")).collect(),
        }
    }

    /// `preamble`, with more modules loaded. Their names stay qualified.
    pub fn loading(self, preamble: &str, modules: &[&str]) -> String {
        let preamble = preamble.trim_end();
        let lines: String =
            modules.iter().map(|m| self.pick(format!("Require {m}.\n"), format!("import {m}\n"))).collect();
        let text = match self {
            Coq => format!("{preamble}\n{lines}"),
            Lean => format!("{lines}{preamble}\n"),
        };
        text.trim_matches('\n').to_owned() + "\n"
    }

    /// Opens and closes a scope for names.
    pub(super) fn scope(self, name: &str) -> (String, String) {
        match self {
            Coq => (format!("Module {name}.\n"), format!("End {name}.\n")),
            Lean => (format!("namespace {name}\n"), format!("end {name}\n")),
        }
    }

    pub(super) fn proposition(self, name: &str, statement: &str) -> String {
        let statement = indented(statement);
        self.pick(
            format!("Definition {name} : Prop :=\n{statement}.\n"),
            format!("def {name} : Prop :=\n{statement}\n"),
        )
    }

    /// A theorem whose proof is the term `proof`.
    pub(super) fn theorem(self, name: &str, statement: &str, proof: &str) -> String {
        let statement = indented(statement);
        match self {
            Coq => format!("Lemma {name} :\n{statement}.\nProof. exact {proof}. Qed.\n"),
            Lean => format!("theorem {name} :\n{statement} :=\n  {proof}\n"),
        }
    }

    /// A second name for a theorem, which is named in full.
    pub(super) fn alias(self, name: &str, theorem: &str) -> String {
        self.pick(format!("Definition {name} := {theorem}.\n"), format!("def {name} := @_root_.{theorem}\n"))
    }

    /// A theorem whose proof is these tactics.
    pub(super) fn scripted(self, name: &str, statement: &str, tactics: &str) -> String {
        let (statement, tactics) = (indented(statement), indented(tactics));
        match self {
            Coq => format!("Lemma {name} :\n{statement}.\nProof.\n{tactics}\nQed.\n"),
            Lean => format!("theorem {name} :\n{statement} := by\n{tactics}\n"),
        }
    }

    pub(super) fn stub(self, name: &str, statement: &str) -> String {
        let statement = indented(statement);
        match self {
            Coq => format!("Lemma {name} :\n{statement}.\nProof.\nAdmitted.\n"),
            Lean => format!("theorem {name} :\n{statement} := by\n  sorry\n"),
        }
    }

    /// Prints what a theorem assumes.
    pub(super) fn assumptions(self, name: &str) -> String {
        self.pick(format!("Print Assumptions {name}.\n"), format!("#print axioms {name}\n"))
    }

    /// Prints a line that ends in `word`.
    pub(super) fn echo(self, word: &str) -> String {
        self.pick(format!("Locate {word}.\n"), format!("#print \"{word}\"\n"))
    }
}

fn indented(text: &str) -> String {
    format!("  {}", text.trim().replace('\n', "\n  "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_cannot_be_ended_from_inside() {
        assert_eq!(Coq.comment(&["a \"b *) (*) (**)\nc"]), "(* a 'b * ) ( * ) ( ** ) c *)\n");
        assert_eq!(Lean.comment(&["a\naxiom x"]), "-- a axiom x\n");
    }
}
