//! Cuts the user's file into declarations. A cut in the wrong place can only lose a proof.

use crate::export::proof::Target;

const COQ_THEOREMS: &[&str] = &["Lemma", "Theorem", "Fact", "Remark", "Corollary", "Proposition"];
const COQ_COMMANDS: &str = "Definition Fixpoint CoFixpoint Inductive CoInductive Variant Record Class Instance Example \
    Goal Function Program Axiom Axioms Parameter Parameters Conjecture Hypothesis Hypotheses Variable Variables Context \
    Section Module End Require From Import Export Include Notation Infix Ltac Tactic Hint Local Global Set Unset Open \
    Close Arguments Coercion Declare Load Let Check Print Search Compute Eval About Locate Redirect Cd Add #";
const LEAN_THEOREMS: &[&str] = &["theorem", "def", "abbrev", "axiom", "opaque"];
const LEAN_COMMANDS: &str = "example instance inductive structure class namespace section end open variable universe \
    private protected noncomputable partial unsafe local scoped attribute set_option macro macro_rules syntax notation \
    infix infixl infixr prefix postfix elab export mutual # @";

/// Whole lines of the file, with blanks in place of comments.
pub struct Block {
    /// Its first line, from 1.
    pub line: usize,
    pub code: String,
    /// Whether it holds the imports of a Lean file.
    pub is_header: bool,
}

impl Block {
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.code
            .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')
            .filter(|word| !word.is_empty())
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.words().any(|word| word == name)
    }

    /// The names that follow a word such as `Lemma`.
    fn names(&self) -> impl Iterator<Item = &str> {
        let others = &[
            "Definition",
            "Fixpoint",
            "Example",
            "Axiom",
            "Parameter",
            "Conjecture",
            "Hypothesis",
            "Notation",
        ];
        let declares =
            |word: &str| [COQ_THEOREMS, LEAN_THEOREMS, others].iter().any(|list| list.contains(&word));
        self.words().zip(self.words().skip(1)).filter(move |(word, _)| declares(word)).map(|(_, name)| name)
    }

    pub fn name(&self) -> Option<&str> {
        self.names().next()
    }

    pub fn declares(&self, name: &str) -> bool {
        self.code.contains(name) && self.names().any(|declared| declared == name)
    }

    /// Whether it starts a Coq proof that it does not finish.
    pub fn lacks_qed(&self) -> bool {
        let starts =
            self.words().any(|word| COQ_THEOREMS.contains(&word) || word == "Proof" || word == "Goal");
        starts && !self.mentions("Qed") && !self.mentions("Defined")
    }

    /// Whether it opens a Coq section or module.
    pub fn is_unclosed(&self) -> bool {
        (self.mentions("Section") || self.mentions("Module")) && !self.mentions("End")
    }
}

pub fn split(target: Target, text: &str) -> Vec<Block> {
    let code = without_comments(target, text.trim_start_matches('\u{feff}'));
    let mut blocks = vec![Block { line: 1, code: String::new(), is_header: target == Target::Lean }];
    for (number, line) in code.lines().enumerate() {
        if blocks.last().is_some_and(|last| begins_block(target, line, last)) {
            blocks.push(Block { line: number + 1, code: String::new(), is_header: false });
        }
        let last = blocks.last_mut().expect("there is a first block");
        last.code += line;
        last.code.push('\n');
    }
    blocks
}

pub fn ends_in_comment(target: Target, text: &str) -> bool {
    !without_comments(target, &format!("{text}\n.")).ends_with('.')
}

fn begins_block(target: Target, line: &str, last: &Block) -> bool {
    let text = line.trim_start();
    let Some(first) = text.chars().next() else { return false };
    let word = text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    let word = if word.is_empty() { &text[..first.len_utf8()] } else { word };
    if last.is_header {
        return word != "import";
    }
    let is_theorem = target.pick(COQ_THEOREMS, LEAN_THEOREMS).contains(&word);
    if !is_theorem
        && !target.pick(COQ_COMMANDS, LEAN_COMMANDS).split_whitespace().any(|command| command == word)
    {
        return false;
    }
    let before = last.code.trim();
    let is_attribute = (before.starts_with("#[") || before.starts_with("@[")) && before.ends_with(']');
    match target {
        _ if is_attribute && !before.contains('\n') => false,
        Target::Coq => is_theorem || !last.lacks_qed() || last.mentions("Admitted") || last.mentions("Abort"),
        Target::Lean if before.ends_with(" in") => false,
        Target::Lean if last.words().next() == Some("mutual") => last.words().last() == Some("end"),
        Target::Lean => is_theorem || text.len() == line.len(),
    }
}

/// Blanks the comments, and keeps every line break.
fn without_comments(target: Target, text: &str) -> String {
    let (open, close) = target.pick(("(*", "*)"), ("/-", "-/"));
    let (mut code, mut rest) = (String::with_capacity(text.len()), text);
    let (mut depth, mut in_string) = (0, false);
    while let Some(next) = rest.chars().next() {
        let (length, is_comment) = if next == '"' && (depth == 0 || target == Target::Coq) {
            in_string = !in_string;
            (1, depth > 0)
        } else if in_string {
            let is_escape = target == Target::Lean && (rest.starts_with("\\\"") || rest.starts_with("\\\\"));
            (if is_escape { 2 } else { next.len_utf8() }, depth > 0)
        } else if rest.starts_with(open) {
            depth += 1;
            (2, true)
        } else if depth > 0 && rest.starts_with(close) {
            depth -= 1;
            (2, true)
        } else if depth == 0 && target == Target::Lean && rest.starts_with("--") {
            (rest.find('\n').unwrap_or(rest.len()), true)
        } else {
            (next.len_utf8(), depth > 0)
        };
        code.extend(rest[..length].chars().map(|c| if is_comment && c != '\n' { ' ' } else { c }));
        rest = &rest[length..];
    }
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    fn starts(target: Target, text: &str) -> Vec<usize> {
        split(target, text)
            .iter()
            .filter(|block| !block.code.trim().is_empty())
            .map(|block| block.line)
            .collect()
    }

    #[test]
    fn comments_nest_and_coq_reads_strings_inside_them() {
        assert_eq!(without_comments(Target::Coq, "a(*(*\n*)\"*)\"*)b \"(*\" c"), "a    \n        b \"(*\" c");
        assert_eq!(without_comments(Target::Lean, "a -- /-\nb /-\"/--/-/ c"), "a      \nb           c");
    }

    #[test]
    fn a_block_is_one_declaration() {
        let coq = "Require Lia.\nLemma a : P.\nProof.\nCheck x.\nQed.\nLemma b : P.\nLemma c : P. auto. Qed.\nEnd s.";
        assert_eq!(starts(Target::Coq, coq), [1, 2, 6, 7, 8]);
        assert_eq!(starts(Target::Coq, "Lemma a : P.\nAdmitted.\nDefinition b := 0."), [1, 3]);
        let lean = "import A\nimport B\nopen C\n@[simp]\ntheorem a : P := by\n  open X in rfl\nopen Y in\ndef b := 1";
        assert_eq!(starts(Target::Lean, lean), [1, 3, 4, 7]);
    }
}
