//! Many certificates in one file, for one process of a prover.

use super::{Module, Purpose, Script};
use crate::core::Language;
use crate::export::proof::{General, MAX_PLAIN_LITERAL, Target};
use std::collections::{BTreeSet, HashMap};

/// A smaller literal costs Coq less than a name for it.
const LEAST_NAMED_LITERAL: u32 = 16;

impl Module<'_> {
    /// The modules have one preamble and no open obligation. A lemma that several have is proved once.
    /// One theorem gathers all of theirs for the audit, each at its own statement, because a prover is
    /// slow to say what a theorem assumes.
    pub fn batch(target: Target, modules: &[&Module]) -> Script<Purpose> {
        let mut script = Script::new(target, "Batch", true, &target.loading(&Module::preamble(modules), &[]));
        let literals = literals(target, modules);
        script.push(literals.as_deref().unwrap_or_default());
        let (mut gathered, mut proved) = (Vec::new(), HashMap::<&str, Vec<String>>::new());
        for (position, module) in modules.iter().enumerate() {
            let scope = format!("Certificate_{position}");
            let (open, close) = target.scope(&scope);
            script.part(Purpose::Statements(position), &(open + &module.statements()));
            if literals.is_some() {
                script.push("Import Literals.");
            }
            for (number, section) in module.printed.sections.iter().enumerate() {
                let purpose = Purpose::Proof(position, section.subject);
                if let Some(General { names, key }) = module.printed.general.get(&number) {
                    if let Some(earlier) = proved.get(&**key) {
                        let aliases = names.iter().zip(earlier).map(|(name, it)| target.alias(name, it));
                        script.part(purpose, &aliases.collect::<String>());
                        continue;
                    }
                    proved.insert(key, names.iter().map(|name| format!("{scope}.{name}")).collect());
                }
                if !section.witness.is_empty() {
                    script.part(purpose, &section.witness);
                }
                script.part(purpose, &section.text);
            }
            script.push(&close);
            gathered.extend(module.theorems().iter().map(|theorem| format!("{scope}.{}", theorem.name)));
        }
        let mut last = target.pick("Logic.I", "True.intro").to_owned();
        for (position, theorem) in gathered.iter().enumerate() {
            let (right, both) = target.pick(("@Logic.proj2 _ _", "@Logic.conj"), ("And.right", "@And.intro"));
            let proof = format!("({right} ({both} {theorem}_statement True {theorem} {last}))");
            last = format!("gathered_{position}");
            script.part(Purpose::Audit, &target.theorem(&last, "True", &proof));
        }
        script.audit(Purpose::Audit, &last);
        script
    }
}

/// A module under which each large literal of some derivations is read as a constant. Coq holds a literal
/// in unary, and would walk it at each of the many places where a derivation repeats it. The statements
/// are read without this module.
fn literals(target: Target, modules: &[&Module]) -> Option<String> {
    let of_pcf = modules.iter().filter(|module| module.certificate.program.language == Language::Pcf);
    let sections = of_pcf.filter(|_| target == Target::Coq).flat_map(|module| &module.printed.sections);
    let words = sections.flat_map(|section| section.text.split(|c: char| !c.is_ascii_alphanumeric()));
    let numbers: BTreeSet<u32> = words.filter_map(|word| word.parse().ok()).collect();
    let named = |n| {
        format!(
            "Definition literal__{n} := {n}.\nNotation \"{n}\" := literal__{n} (only parsing) : nat_scope.\n"
        )
    };
    let text: String = numbers.range(LEAST_NAMED_LITERAL..=MAX_PLAIN_LITERAL).map(named).collect();
    (!text.is_empty()).then(|| format!("Module Literals.\n{text}End Literals.\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::Certificate;
    use crate::prover::testing::Bench;

    /// Programs that differ only where their derivations do not look.
    fn with_unused(argument: u32) -> Certificate {
        let source = format!(
            "def f = \\x. (\\y. s x) {argument}\ndef g = f 20\nclaim f : forall a. [1] Nat[a] -o Nat[a + 1] weight 100\nclaim g"
        );
        crate::infer::certify(crate::pcf::testing::program(&source))
    }

    #[test]
    fn a_derivation_is_shared_only_between_equal_programs() {
        let certificates = [0, 0, 1].map(with_unused);
        let modules = certificates.each_ref().map(|it| Module::new(Target::Coq, "file", it, &[0, 1]));
        let text = Module::batch(Target::Coq, &modules.each_ref()).text;
        assert_eq!(text.matches("Lemma f_typed :").count(), 2, "{text}");
        assert_eq!(text.matches("Definition f_typed := Certificate_0.f_typed.").count(), 1, "{text}");
        assert_eq!(text.matches("Theorem f_theorem :").count(), 3, "{text}");
    }

    #[test]
    fn shared_lemmas_are_accepted() {
        let certificates = [0, 0, 0, 1, 1, 1].map(with_unused);
        for target in [Target::Coq, Target::Lean] {
            assert_eq!(Bench::new(target).certifies(&certificates), [true; 6]);
        }
    }
}
