//! Identifiers that are legal in every prover, and never the same for two things.

use crate::certificate::{Basis, Bound, Certificate};
use crate::core::DefId;
use crate::index::GroupId;
use crate::rules::LemmaId;
use sha2::{Digest, Sha256};
use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::sync::LazyLock;
use typed_index_collections::TiVec;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

const COQ_KEYWORDS: &str = "Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Inline Parameter Prop SProp \
    Set Theorem Type Variable as at by cofix else end exists exists2 fix for forall fun if in is let ltac ltac2 \
    match mod of return struct then using where with";

/// The reserved words of Lean 4.33 to 4.35 that Coq lacks.
const LEAN_KEYWORDS: &str = "\
    Sort StateRefT abbrev add_decl_doc assert assert_not_exists assert_not_imported attribute axiom bif \
    binder_predicate break builtin_cbv_simproc builtin_cbv_simproc_decl builtin_dsimproc \
    builtin_dsimproc_decl builtin_grind_propagator builtin_initialize builtin_simproc builtin_simproc_decl \
    by_elab calc catch cbv_eval cbv_simproc cbv_simproc_decl class coinductive coinductive_fixpoint \
    continue dbg_trace declare_bitwise_int_theorems declare_bitwise_uint_theorems declare_int_theorems \
    declare_simp_like_tactic declare_syntax_cat declare_uint_theorems decreasing_by def deprecated_module \
    deprecated_syntax deriving do docs_to_verso dsimproc dsimproc_decl elab elab_rules eval_prec eval_prio \
    example export extends finally from generalizing grind_annotated grind_pattern grind_propagator have \
    haveI hiding idbg import include include_str inductive inductive_fixpoint inferInstanceAs infix infixl \
    infixr init_grind_norm init_quot initialize instance leading_parser letI let_delayed let_expr let_fun \
    let_tmp local logNamedError logNamedErrorAt logNamedWarning logNamedWarningAt macro macro_rules \
    match_expr matches max_prec meta mod_cast module monotonicity_by mut mutual namespace nat_lit no_index \
    nofun nomatch noncomputable nonrec norm_cast_add_elim notation omit opaque open partial \
    partial_fixpoint postfix prefix prelude private protected public recall recommended_spelling \
    register_error_explanation register_simp_attr register_sym_dsimp register_sym_simp register_tactic_tag \
    renaming repeat run_cmd run_elab run_meta scoped seal section set_library_suggestions set_option show \
    show_term show_term_elab simproc simproc_decl sorry structure suffices syntax tactic_alt \
    tactic_extension tactic_name tactic_tag termination_by theorem this throwNamedError throwNamedErrorAt \
    trailing_parser try type_of unif_hint universe unless unlock_limits unsafe unseal until variable while \
    with_annotate_term with_weak_namespace without_expected_type";

/// The names of the libraries that no name of the user's may be, beside those under [`PREFIXES`].
/// Both lists are frozen, since a word more would rename whatever a user has called so. Any other
/// name of a library is an [`Expr::Library`](super::expr::Expr::Library), and gives way to the user's.
const LIBRARY: &str = "Amount And App Arrow Between ByMember Cost Dlpcf Every Exactly Exists Fix Given I Ifz Lam \
    List Logic Members Nat Num Once Only Pair Pred Priced Succ Takes True Var Zero applied applied_between big \
    conj derivation empty eq_refl evaluates ex_intro forest forest_size is_members is_only is_priced le_n \
    max metered min nat negb nil of_weight rfl soundness sum term ty typed typed_by_run unfolding with_solution";

const PREFIXES: [&str; 4] = ["rule_", "use_", "feed_", "pass_"];

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
    sigma sigma tau upsilon phi chi psi omega";

pub fn is_reserved(name: &str) -> bool {
    static RESERVED: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        [COQ_KEYWORDS, LEAN_KEYWORDS, LIBRARY].iter().flat_map(|list| list.split_whitespace()).collect()
    });
    RESERVED.contains(name)
        || (PREFIXES.iter().any(|prefix| name.starts_with(prefix)) && !name.ends_with('\''))
}

/// An ASCII identifier like `name`. It starts with a letter, and has no two underscores together
/// and none at its end.
pub fn spelt(name: &str) -> String {
    let mut word = String::new();
    for c in name.nfkd().filter(|&c| !is_combining_mark(c)) {
        match c {
            'α'..='ω' => {
                word += GREEK.split_whitespace().nth(c as usize - 'α' as usize).unwrap_or_default()
            }
            _ if c.is_ascii_alphanumeric() || c == '\'' => word.push(c),
            _ if !c.is_ascii() => _ = write!(word, "u{:x}", c as u32),
            _ if !word.is_empty() && !word.ends_with('_') => word.push('_'),
            _ => {}
        }
    }
    word.truncate(word.trim_end_matches('_').len());
    if word.starts_with(|c: char| c.is_ascii_alphabetic()) { word } else { format!("x{word}") }
}

/// A name of OCaml's, with a word for each symbol of an operator: `( @ )` is `op_at`.
fn worded(name: &str) -> String {
    const SYMBOLS: &str = "!$%&*+-./:<=>?@^|~#";
    const WORDS: &str = "bang dollar percent and star plus minus dot slash colon less equal greater query at caret bar tilde hash";
    let Some((module, operator)) = name.split_once('(') else { return name.to_owned() };
    let word = |c| {
        SYMBOLS.find(c).and_then(|at| WORDS.split(' ').nth(at)).map_or(String::from(c), |it| format!("_{it}"))
    };
    format!("{module}op{}", operator.chars().map(word).collect::<String>())
}

/// The name of the obligation `owner.kind`, which depends on nothing else. No other kind of name
/// has two underscores together.
pub fn of_obligation(id: &str) -> String {
    let (owner, kind) = id.rsplit_once('.').unwrap_or((id, ""));
    let mut name = format!("{}__{}", spelt(owner), spelt(kind));
    if name != format!("{owner}__{kind}") {
        name += "__";
        Sha256::digest(id).iter().take(6).for_each(|byte| _ = write!(name, "{byte:02x}"));
    }
    name
}

/// Hands out names, each one once.
#[derive(Default)]
pub struct Supply {
    taken: HashSet<String>,
    tried: HashMap<String, usize>,
}

impl Supply {
    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    pub(super) fn taken(&self) -> &HashSet<String> {
        &self.taken
    }

    /// The first of `name`, `name'`, `name2'`, … that is free and not `avoided`.
    pub fn fresh(&mut self, wanted: &str, avoided: impl Fn(&str) -> bool) -> String {
        let base = spelt(wanted);
        let tried = self.tried.entry(base.clone()).or_default();
        loop {
            *tried += 1;
            let name = match *tried {
                1 => base.clone(),
                2 => format!("{base}'"),
                more => format!("{base}{}'", more - 1),
            };
            if !is_reserved(&name) && !avoided(&name) && self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// The packager adds a name for the statement of each theorem, so nothing may end like one.
    pub fn global(&mut self, wanted: &str) -> String {
        self.fresh(wanted, |name| name.ends_with("_statement"))
    }
}

/// The names of what a certificate declares, whichever of its claims are printed. A new kind of
/// name is handed out after these, so that it changes none of them.
pub struct Globals {
    pub supply: Supply,
    pub defs: TiVec<DefId, String>,
    /// The predicate that says that some functions satisfy a group's equations.
    pub groups: TiVec<GroupId, String>,
    pub lemmas: TiVec<LemmaId, String>,
    pub claims: Vec<String>,
    /// For each claim, the theorems of each of its bounds: itself, its closed form and its growth.
    pub costs: Vec<Vec<[String; 3]>>,
}

impl Globals {
    pub fn new(certificate: &Certificate) -> Globals {
        let mut supply = Supply::default();
        let all = &certificate.program.defs;
        let own: Vec<_> =
            all.iter().map(|def| (!def.library).then(|| supply.global(&worded(&def.name)))).collect();
        let mut named = |name: &str, suffix: &str| supply.global(&format!("{}_{suffix}", worded(name)));
        let claims = certificate.claims.iter().map(|claim| named(&claim.name, "theorem")).collect();
        let proved = if certificate.by_value.lemmas.is_empty() { "typed" } else { "computes" };
        let lemmas = certificate.outlines().map(|(_, lemma)| named(lemma.name, proved)).collect();
        let groups =
            certificate.equations.groups().iter().map(|group| named(&group[0].name, "equations")).collect();
        let defs = own
            .into_iter()
            .zip(all)
            .map(|(own, def)| own.unwrap_or_else(|| supply.global(&worded(&def.name))));
        let defs = defs.collect();
        let mut costs = Vec::new();
        for claim in &certificate.claims {
            let theorem = |it: &Bound| {
                ["", "_upper", "_growth"].map(|kind| {
                    supply.global(&format!("{}_{}{kind}_theorem", claim.name, it.resource.text(&[])))
                })
            };
            costs.push(
                claim.costs.iter().filter(|it| !matches!(it.basis, Basis::Contract)).map(theorem).collect(),
            );
        }
        Globals { supply, defs, groups, lemmas, claims, costs }
    }

    /// A name for a part of a lemma that the certificate does not name.
    pub fn part(&self, lemma: LemmaId, part: &str, number: usize) -> String {
        format!("{}__{part}__{number}", self.lemmas[lemma])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const AWKWARD: [&str; 24] = [
        "x", "x'", "x_", "_x", "x__", "_", "x2'", "X", "end", "end'", "Type", "sum", "rule_L", "rule_L'",
        "α", "alpha", "é", "e", "数", "u6570", "a_b", "a__b", "a", "_1",
    ];

    fn is_identifier(name: &str) -> bool {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "_'".contains(c))
            && !is_reserved(name)
    }

    #[test]
    fn different_names_stay_different_and_legal() {
        let mut supply = Supply::default();
        let names: HashSet<String> = AWKWARD.iter().map(|name| supply.global(name)).collect();
        assert_eq!(names.len(), AWKWARD.len());
        assert!(names.iter().all(|name| is_identifier(name) && !name.contains("__")), "{names:?}");
    }

    #[test]
    fn different_obligations_get_different_names() {
        let ids = AWKWARD.iter().flat_map(|owner| AWKWARD.iter().map(move |kind| format!("{owner}.{kind}")));
        let names: HashSet<String> = ids.map(|id| of_obligation(&id)).collect();
        assert_eq!(names.len(), AWKWARD.len() * AWKWARD.len());
        assert!(names.iter().all(|name| name.contains("__") && name.is_ascii()));
        assert_eq!(of_obligation("my_add.uses_x"), "my_add__uses_x");
    }

    #[test]
    fn the_reserved_names_of_the_libraries_are_those_of_the_first_release() {
        let words: Vec<&str> = LIBRARY.split_whitespace().chain(PREFIXES).collect();
        assert_eq!(&crate::files::digest([words.join(" ")])[..8], "9689df38");
        let mut supply = Supply::default();
        assert_eq!(
            ["Plus", "order", "log2", "Z"].map(|name| supply.global(name)),
            ["Plus", "order", "log2", "Z"]
        );
    }

    #[test]
    fn ordinary_names_are_kept() {
        let mut supply = Supply::default();
        assert_eq!(["dbl", "x'", "end", "δ"].map(|name| supply.global(name)), ["dbl", "x'", "end'", "delta"]);
    }
}
