//! What a hand proof may not contain.
//!
//! Axioms and unfinished proofs are refused here for a quick, clear answer; the audit would find
//! them too. The other words could switch the kernel off, run code, touch files or change what the
//! audit means, and the audit would not see that. They are looked for in all the text that the
//! prover is given, strings included, so it does not matter how the prover would parse it.
//!
//! Lean can build a tactic from pieces of strings, which no list of words sees. So `leanchecker` also
//! replays the hand proofs, and each certificate that uses them.

use super::blocks::Block;
use crate::export::proof::Target;

const UNFINISHED: &str = "the proof is not finished";
const ASSUMES: &str = "it assumes what it does not prove";
const UNCHECKED: &str = "it can switch off a check of the kernel";
const OUTSIDE: &str = "it can run code or use files that the audit does not see";
const MEANING: &str = "it can change what the certificate or its audit means";

const COQ: &[(&str, &str)] = &[
    ("Admitted Admit admit give_up Abort", UNFINISHED),
    ("Axiom Axioms Parameter Parameters Conjecture Conjectures Primitive Symbol Symbols", ASSUMES),
    ("Checking bypass_check UIP", UNCHECKED),
    ("Load ML LoadPath Cd Redirect Extraction Universes Drop Elpi Ltac2 Profile Profiling", OUTSIDE),
    ("Register Reset Back BackTo", MEANING),
];

const LEAN: &[(&str, &str)] = &[
    ("sorry sorryAx admit stop", UNFINISHED),
    ("axiom native native_decide bv_decide ofReduceBool ofReduceNat", ASSUMES),
    ("unsafe skipKernelTC implemented_by extern csimp prelude autoParam", UNCHECKED),
    ("run_cmd run_tac run_elab run_meta by_elab initialize builtin_initialize include_str meta", OUTSIDE),
    ("elab elab_rules simproc dsimproc simproc_decl dsimproc_decl register_option", OUTSIDE),
    ("cbv_simproc cbv_simproc_decl grind_propagator set_library_suggestions register_try", OUTSIDE),
    ("IO idbg reduceBool reduceNat", OUTSIDE),
    ("macro macro_rules syntax notation infix infixl infixr prefix postfix binder_predicate", MEANING),
    ("declare_syntax_cat declare_simp_like_tactic instance deriving unif_hint attribute export", MEANING),
];

const LEAN_OPTIONS: [&str; 6] =
    ["autoImplicit", "relaxedAutoImplicit", "maxHeartbeats", "maxRecDepth", "linter.", "pp."];
const LEAN_QUERIES: [&str; 3] = ["check", "print", "reduce"];

/// Why a block is not given to the prover.
pub fn refusal(target: Target, block: &Block) -> Option<String> {
    let code = &block.code;
    let listed = target.pick(COQ, LEAN).iter().find_map(|(words, why)| {
        words.split(' ').find_map(|word| Some((occurrences(code, word).next()?, word, *why)))
    });
    let Some((at, word, why)) = listed.or_else(|| target.pick(None, lean_refusal(code))) else {
        return (target == Target::Coq && block.lacks_qed())
            .then(|| format!("line {}: {UNFINISHED} (no Qed)", block.line));
    };
    let line = block.line + code[..at].matches('\n').count();
    Some(match why {
        UNFINISHED => format!("line {line}: {why} ({word})"),
        _ => format!("line {line}: `{word}` is not allowed here: {why}"),
    })
}

/// Commands that are allowed with a few arguments only.
fn lean_refusal(code: &str) -> Option<(usize, &'static str, &'static str)> {
    let after = |at: usize, word: &str| code[at + word.len()..].trim_start();
    let argument = |at: usize, word: &str| after(at, word).split_whitespace().next().unwrap_or_default();
    let is_ours = |module: &str| matches!(module.split('.').next(), Some("Dlpcf" | "Init"));
    let import = occurrences(code, "import").find(|&at| !is_ours(argument(at, "import")));
    let option = occurrences(code, "set_option")
        .find(|&at| !LEAN_OPTIONS.iter().any(|option| after(at, "set_option").starts_with(option)));
    let attribute =
        code.match_indices("@[").map(|(at, _)| at).find(|&at| !after(at, "@[").starts_with("simp]"));
    let query = code.match_indices('#').map(|(at, _)| at).find(|&at| {
        code[at + 1..].starts_with(char::is_alphabetic) && !LEAN_QUERIES.contains(&argument(at, "#"))
    });
    let found = [
        (import, "import", OUTSIDE),
        (option, "set_option", UNCHECKED),
        (attribute, "@[…]", MEANING),
        (query, "#…", OUTSIDE),
    ];
    found.into_iter().find_map(|(at, word, why)| Some((at?, word, why)))
}

/// Where `word` could be a token. A numeral or a quote may stand right before one.
fn occurrences<'a>(code: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    code.match_indices(word).map(|(at, _)| at).filter(move |&at| {
        let joined = &code[code[..at].trim_end_matches(in_name).len()..at];
        (joined.is_empty() || joined.starts_with(|c: char| c.is_ascii_digit()))
            && !code[at + word.len()..].starts_with(in_name)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refused(target: Target, code: &str) -> bool {
        refusal(target, &Block { line: 1, code: code.into(), is_header: false }).is_some()
    }

    #[test]
    fn a_word_is_found_wherever_it_could_be_a_token() {
        for code in [
            "Load x.",
            "Timeout 1Load x.",
            "Time\tDeclare\nML Module \"x\".",
            "#[bypass_check(guard)] Fixpoint",
        ] {
            assert!(refused(Target::Coq, code), "{code}");
        }
        for code in [
            "def a := 0xFmacro",
            "def a := 'a'macro",
            "#checkmacro",
            "#eval 1",
            "@[simp, init f] def",
            "import Lean",
        ] {
            assert!(refused(Target::Lean, code), "{code}");
        }
        assert!(refused(Target::Lean, "set_option «debug».x true"));
    }

    #[test]
    fn ordinary_proofs_pass() {
        assert!(!refused(Target::Coq, "Lemma Load_ob_ML_1 : forall Loaded, P. Proof. intros. nia. Qed."));
        assert!(!refused(
            Target::Lean,
            "set_option maxHeartbeats 1 in @[simp] theorem a_macro_b : P := by omega\n#check a"
        ));
    }
}
