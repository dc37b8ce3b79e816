//! The rules that views cite, as each view states them. Code is between backquotes.

/// Whose a rule is.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Paper,
    /// The libraries prove it from the paper's.
    Derived,
    /// It is about something that the paper does not have.
    Added,
    /// It is about programs that run by value, and the libraries prove it of the machine.
    ByValue,
}

pub struct Stated {
    pub name: &'static str,
    /// What it is the rule for.
    pub subject: &'static str,
    pub origin: Origin,
    pub premises: &'static [&'static str],
    /// Empty where the remark says it all.
    pub conclusion: &'static str,
    pub remark: &'static str,
}

impl Stated {
    /// `V, a variable: the paper's rule`.
    pub fn title(&self) -> String {
        let origin = match self.origin {
            Origin::Paper => "the paper's rule",
            Origin::Derived => "not in the paper, but proved from its rules",
            Origin::Added => "not in the paper",
            Origin::ByValue => "not in the paper, but proved of the machine",
        };
        format!("{}, {}: {origin}", self.name, self.subject)
    }
}

/// The rules that have one of these names, in the paper's order.
pub fn stated<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'static Stated> {
    let names: std::collections::HashSet<&str> = names.into_iter().collect();
    RULES.iter().filter(|rule| names.contains(rule.name)).collect()
}

pub fn names() -> impl Iterator<Item = &'static str> {
    RULES.iter().map(|rule| rule.name)
}

/// How to read these rules, if any of them is written with judgements.
pub fn key(rules: &[&Stated]) -> &'static str {
    if rules.iter().any(|rule| !rule.conclusion.is_empty()) { KEY } else { "" }
}

const KEY: &str = "The paper is Dal Lago and Gaboardi, Linear Dependent Types and Relative Completeness. \
    `x : [a < I] A` gives `x` the type `A` once for each `a < I`, and `Γ ⊢{W} t : B` has the weight `W`. \
    `⊑` is subtyping, `⊎` adds up the uses of two contexts, and `Σ` those of many.";

const fn rule(
    (name, subject, origin): (&'static str, &'static str, Origin),
    premises: &'static [&'static str],
    conclusion: &'static str,
    remark: &'static str,
) -> Stated {
    Stated { name, subject, origin, premises, conclusion, remark }
}

const RULES: &[Stated] = &[
    rule(("V", "a variable", Origin::Paper), &["1 <= I", "A[a := 0] ⊑ B"], "Γ, x : [a < I] A ⊢{W} x : B", ""),
    rule(
        ("L", "a function", Origin::Paper),
        &["Γ, x : [a < I] A ⊢{W} t : B"],
        "Γ ⊢{W} \\x. t : [a < I] A -o B",
        "",
    ),
    rule(
        ("A", "an application", Origin::Paper),
        &["Γ ⊢{J} t : [a < I] A -o B", "if a < I: Δ ⊢{K} u : A", "J + I + sum(a < I, K) <= W"],
        "Γ ⊎ Σ(a < I, Δ) ⊢{W} t u : B",
        "",
    ),
    rule(
        ("S", "a successor", Origin::Paper),
        &["Γ ⊢{W} t : Nat[I, J]", "Nat[I + 1, J + 1] ⊑ Nat[K, H]"],
        "Γ ⊢{W} s t : Nat[K, H]",
        "",
    ),
    rule(
        ("P", "a predecessor", Origin::Paper),
        &["Γ ⊢{W} t : Nat[I, J]", "Nat[I - 1, J - 1] ⊑ Nat[K, H]"],
        "Γ ⊢{W} p t : Nat[K, H]",
        "",
    ),
    rule(("N", "a numeral", Origin::Paper), &["I <= n", "n <= J"], "Γ ⊢{W} n : Nat[I, J]", ""),
    rule(
        ("F", "a test", Origin::Paper),
        &["Γ ⊢{K} t : Nat[I, J]", "if I = 0: Δ ⊢{H} u : A", "if 0 < J: Δ ⊢{H} v : A", "K + H <= W"],
        "Γ ⊎ Δ ⊢{W} ifz t then u else v : A",
        "",
    ),
    rule(
        ("R", "a recursion, by its tree of calls", Origin::Paper),
        &[
            "if b < L: Γ, f : [a < I] A ⊢{K} t : B",
            "B[b := 0] ⊑ C",
            "if b < L, a < I: B[b := b + 1 + forest(b, b + 1, a, I)] ⊑ A",
            "forest(b, 0, 1, I) <= min(L, M)",
            "M - 1 + sum(b < L, K) <= W",
        ],
        "Σ(b < L, Γ) ⊢{W} fix f. t : C",
        "The calls are numbered in preorder, and call `b` makes `I` more.",
    ),
    rule(
        ("Fix", "a recursion, by an invariant", Origin::Derived),
        &["for all a: Γ, f : [I] ⟨fix f ▷ K⟩ ⊢{J} t : A", "for all a: J + I + K <= W"],
        "Δ[a := H] ⊢{W[a := H]} fix f. t : A[a := H]",
        "The invariant is `Δ ⊢{W} f : A`, for all values of its variables `a`. The body calls `f` at most `I` \
         times, each at an instance of the invariant, and the weights of those instances add up to `K`. Likewise \
         `Δ` must cover the uses in `Γ` and in those instances. The weight falls at each call, so the recursion ends.",
    ),
    rule(
        ("Prim", "an operator", Origin::Added),
        &["Γ ⊢{J} t : Nat[I]", "Δ ⊢{H} u : Nat[K]", "J + H <= W"],
        "Γ ⊎ Δ ⊢{W} t op u : Nat[I op K]",
        "A comparison gives 1 if it holds and 0 if not. On intervals, the result has bounds for every choice of operands.",
    ),
    rule(
        ("Tick", "a tick", Origin::Added),
        &["Γ ⊢{W} t : A"],
        "Γ ⊢{W} tick n t : A",
        "It adds `n` to the ticks, and nothing to the weight.",
    ),
    rule(
        ("lemma", "a use of another derivation", Origin::Derived),
        &["for all a with C: ⊢{W} d : A", "C[a := H]"],
        "Γ ⊢{W[a := H]} d : A[a := H]",
        "",
    ),
    rule(
        ("def", "a definition, written out", Origin::Derived),
        &["⊢{W} t : A"],
        "Γ ⊢{W} d : A",
        "The source defines `d` as `t`.",
    ),
    rule(
        ("run", "a closed program", Origin::Derived),
        &[],
        "⊢{W} t : Nat[n]",
        "The machine takes `t` to `n` with `W` lookups. This is the paper's theorem of relative completeness.",
    ),
    rule(
        ("defined", "a term of the claim", Origin::Added),
        &[],
        "",
        "The paper's rules ask that index terms be defined. Here that is proved once, for the claim: a partial \
         function is defined where it is called, and a forest has the size that stands in its place.",
    ),
    rule(
        ("total", "equations", Origin::Added),
        &[],
        "",
        "The equations of index functions must have a solution, since the theorem speaks of every solution.",
    ),
    rule(
        ("bound", "steps and ticks", Origin::Added),
        &[],
        "",
        "Steps and ticks add up in the rules as the weight does. Besides, each lookup is a step, L, A, Fix and \
         Tick take one, S, P and F two, and Prim three; and `tick n` adds `n` ticks. With one more step for each \
         argument and each use of it, the totals must be within the claim's bounds.",
    ),
    rule(
        ("growth", "a rate", Origin::Added),
        &[],
        "",
        "A bound is at most a constant times its rate of growth, where the rate reads each variable as at least 2.",
    ),
    rule(
        ("contract", "a function", Origin::ByValue),
        &[],
        "",
        "A function meets its contract if every path through its body does. A path may assume what the \
         contract requires.",
    ),
    rule(
        ("case", "a choice", Origin::ByValue),
        &[],
        "",
        "There is a path for each constructor of a value, each sign of an integer and each outcome of a test. \
         The path knows which, and what that means for the measures.",
    ),
    rule(
        ("size", "a fact about measures", Origin::ByValue),
        &[],
        "",
        "A list's size counts its cells and more, so it is at least its length. A list of rows is no larger than if \
         each were its longest. The rest of the path knows that.",
    ),
    rule(
        ("count", "a fact about a pivot", Origin::ByValue),
        &[],
        "",
        "`below(p, l)` counts the elements `x` of `l` with `x < p`; `up_to`, `equal`, `unequal`, `from` and `above` \
         do so for `<=`, `=`, `<>`, `>=` and `>`. A single value is like a list of one, and `occurrences(out)` counts \
         a result among the arguments. A pivot equals itself, and no element passes two tests that exclude each other.",
    ),
    rule(
        ("any", "a value that is not followed", Origin::ByValue),
        &[],
        "",
        "The rest of the path must do for every value. So it is with comparisons of elements, with integers that \
         steer no recursion, and with what a function parameter gives.",
    ),
    rule(
        ("call", "a call of a recursive function", Origin::ByValue),
        &[],
        "",
        "The path must show what the callee requires. It then knows what the callee's contract says of the result \
         and of the costs. If the callee may raise, the caller's contract must allow that.",
    ),
    rule(
        ("rank", "a recursive call", Origin::ByValue),
        &[],
        "",
        "A function may use its own contract only at a lower rank. So it stops.",
    ),
    rule(
        ("return", "a path that returns", Origin::ByValue),
        &[],
        "",
        "What the contract says of a return must hold, where each cost is the path's own plus that of its calls.",
    ),
    rule(
        ("raise", "a path that raises", Origin::ByValue),
        &[],
        "",
        "What the contract says of an exception must hold. If it allows none, the path must be impossible.",
    ),
    rule(
        ("branch", "a path that is never taken", Origin::ByValue),
        &[],
        "",
        "What is known on the path is contradictory, so nothing more is asked of it.",
    ),
];
