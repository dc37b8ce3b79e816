//! Each rule on premises that are given to it, with no search.

use super::*;
use crate::core::{Modal, Primitive, SimpleType, Span, Term, TermKind, Type};
use crate::index::{Binder, Equations, Evaluator, Index, Valuation};
use crate::machine::Machine;
use crate::pcf::testing::{cond, index, program};
use std::sync::LazyLock;

/// No rule looks inside its term.
static TERM: LazyLock<Term> = LazyLock::new(|| Term::new(TermKind::Var(0, "x".into()), Span::default()));

fn goal<'g>(env: &'g [Slot], stack: &'g [Slot]) -> Goal<'g> {
    Goal::new(&TERM, env, stack)
}

fn nat(bounds: &str) -> Type {
    let (low, high) = bounds.split_once("..").unwrap_or((bounds, bounds));
    Type::nat(index(low), index(high))
}

fn arrow(count: &str, from: &str, to: &str) -> Type {
    Type::arrow(Modal::constant(index(count), nat(from)), nat(to))
}

fn family(count: &str, ty: &str) -> Modal {
    Modal { var: Some("k".into()), count: index(count), ty: nat(ty) }
}

fn amount(term: &str) -> Counts {
    Counts::Amount(index(term))
}

/// The first slot is used so many times.
fn used(times: &str) -> Counts {
    Counts::at(0, Counts::pair(amount(times), Counts::Zero))
}

fn given(ty: Type, weight: &str, env: Counts, stack: Counts) -> Derivation {
    goal(&[], &[]).conclude(ty, Cost { weight: amount(weight), env, stack }, Rule::N)
}

fn number(bounds: &str, weight: &str) -> Derivation {
    given(nat(bounds), weight, Counts::Zero, Counts::Zero)
}

fn any_hypothesis() -> Hypothesis {
    Context::default().guard(Index::one())
}

fn at(term: &str) -> Vec<Argument> {
    vec![Argument { params: Vec::new(), body: index(term) }]
}

/// The type, and each leaf of the cost.
fn shown(derivation: &Derivation) -> String {
    let Cost { weight, env, stack } = &derivation.cost;
    let leaves = |counts: &Counts| {
        counts.leaves().iter().map(|(_, leaf)| leaf.amount().to_string()).collect::<Vec<_>>().join(", ")
    };
    format!("{} | {} | {} | {}", derivation.ty, leaves(weight), leaves(env), leaves(stack))
}

fn required(context: &Context) -> Vec<String> {
    context.conditions.iter().map(|it| format!("{}: {}", it.label.kind, it.goal)).collect()
}

/// `forall m where 0 < m. [m] Nat[m] -o Nat[2*m] weight 3*m`, with its argument on the stack.
fn invariant(context: &mut Context) -> Invariant {
    Invariant {
        binders: vec![Binder::number("m".into())],
        conditions: vec![context.hypothesis(cond("0 < m"), Origin::Given)],
        stack: vec![Slot::only(nat("m"))],
        ty: nat("2*m"),
        cost: Cost { stack: used("m"), ..Cost::of_weight(index("3*m")) },
    }
}

#[test]
fn n_is_exact_and_free() {
    assert_eq!(shown(&n(goal(&[], &[]), &7u8.into())), "Nat[7] |  |  | ");
}

#[test]
fn s_and_p_move_both_bounds() {
    assert_eq!(shown(&s(Model::Lookups, goal(&[], &[]), number("a..b", "w"))), "Nat[a + 1, b + 1] | w |  | ");
    assert_eq!(shown(&p(Model::Lookups, goal(&[], &[]), number("a..b", "w"))), "Nat[a - 1, b - 1] | w |  | ");
}

#[test]
fn f_follows_an_exact_test_and_takes_the_worse_branch_of_an_interval() {
    let branched = |test| {
        let branch = |value, weight| (any_hypothesis(), number(value, weight));
        f(Model::Lookups, goal(&[], &[]), number(test, "t"), branch("0", "u"), branch("1", "v"))
    };
    assert_eq!(shown(&branched("a")), "Nat[if a = 0 then 0 else 1] | t + (if a = 0 then u else v) |  | ");
    let unsure = branched("a..b");
    assert_eq!(unsure.cost.weight, amount("t + (if b = 0 then u else if a = 0 then max(u, v) else v)"));
    assert_eq!(*unsure.ty.bounds().0, index("if b = 0 then 0 else if a = 0 then min(0, 1) else 1"));
    assert_eq!(branch_conditions(&number("a..b", "t")), [cond("a = 0"), cond("0 < b")]);
}

#[test]
fn f_shares_the_uses_of_one_type_and_adds_those_of_a_closure() {
    let uses = |slot: Slot| {
        let branch = |times| (any_hypothesis(), given(nat("0"), "0", used(times), Counts::Zero));
        f(Model::Lookups, goal(&[slot], &[]), number("a..b", "0"), branch("u"), branch("v"))
            .cost
            .variable(0)
            .uses()
    };
    let closure = Slot::argument(Assumption::Closure(TERM.clone(), Vec::new()), SimpleType::Nat);
    assert_eq!(uses(Slot::only(nat("0"))), amount("if b = 0 then u else if a = 0 then max(u, v) else v"));
    assert_eq!(uses(closure), amount("if b = 0 then u else if a = 0 then u + v else v"));
}

#[test]
fn l_moves_the_uses_of_its_variable_to_the_stack() {
    assert_eq!(
        shown(&l(Model::Lookups, goal(&[], &[]), given(nat("a"), "w", used("u"), Counts::Zero))),
        "Nat[a] | w |  | u"
    );
}

#[test]
fn a_pays_a_lookup_and_the_argument_for_each_use() {
    let applied = |stack, operand| {
        shown(&a(Model::Lookups, goal(&[], &[]), given(nat("r"), "w", Counts::Zero, stack), operand))
    };
    let typed = Operand::Typed(any_hypothesis(), given(nat("a"), "k", used("e"), Counts::Zero).into());
    assert_eq!(applied(used("u"), typed), "Nat[r] | w + u*(1 + k) | u*e | ");
    assert_eq!(applied(Counts::Zero, Operand::Unused), "Nat[r] | w |  | ");
    assert_eq!(applied(used("u"), Operand::Variable(0)), "Nat[r] | w + u | u | ");
    let spent = Counts::at(0, Counts::pair(amount("u"), Counts::pair(amount("k"), used("e"))));
    assert_eq!(applied(spent, Operand::Closure), "Nat[r] | w + (u + k) | e | ");
}

#[test]
fn v_counts_one_use_and_its_detail() {
    let looked_up = |it, lookup| shown(&v(goal(&[Slot::argument(it, SimpleType::Nat)], &[]), 0, lookup));
    assert_eq!(looked_up(Assumption::Only(nat("a")), Lookup::Only), "Nat[a] |  | 1 | ");
    assert_eq!(
        looked_up(Assumption::Members(family("n", "2*k")), Lookup::Member(index("i"))),
        "Nat[2*i] |  | 1, if #j = i then 1 else 0 | "
    );
    let polynomial = Polynomial { ty: Type::exactly(Index::var(ARGUMENT)), degree: 2 };
    assert_eq!(
        looked_up(Assumption::Polynomial(polynomial), Lookup::Polynomial(index("y"))),
        "Nat[y] |  | 1, y, y^2 | "
    );
    let closure = Assumption::Closure(TERM.clone(), Vec::new());
    assert_eq!(looked_up(closure, Lookup::Closure(number("a", "w"))), "Nat[a] |  | 1, w | ");
}

#[test]
fn r_has_the_type_of_the_root_and_the_weight_of_every_node() {
    let mut context = Context::default();
    let forest = ("c".into(), Index::zero(), Index::one(), index("g(c)"));
    let whole =
        cardinality(&mut context, ("R", Span::default()), forest, index("z"), ["n".into(), "i".into()]);
    assert_eq!(
        required(&context),
        ["forest_ends: 1 + sum(i < z, g(0 + i)) = z", "forest_lasts: n < 1 + sum(i < n, g(0 + i))"]
    );
    let tree = Tree {
        node: "b".into(),
        nodes: index("z"),
        calls: index("g(b)"),
        ty: nat("a - b"),
        in_tree: any_hypothesis(),
        covered: Evidence::Same,
        call: ("k".into(), any_hypothesis()),
        earlier: whole.clone(),
        whole,
        body: number("a - b", "2*b"),
    };
    assert_eq!(shown(&r(goal(&[], &[]), tree)), "Nat[a - 0] | z - 1 + sum(b < z, 2*b) |  | ");
}

#[test]
fn fix_keeps_one_unfolding_within_the_invariant() {
    let mut context = Context::default();
    let (id, invariant) = (RecursionId(0), invariant(&mut context));
    let body = recursive_call(&mut context, goal(&[], &[]), 0, (id, &invariant), at("m - 1"));
    assert_eq!(shown(&body), "Nat[2*(m - 1)] |  | 1, 3*(m - 1) | m - 1");
    let fits = unfolding(&mut context, Model::Lookups, &invariant, &body, Span::default());
    let fixed = fix(&mut context, goal(&[], &[]), (id, invariant), (body, fits), at("5"));
    assert_eq!(shown(&fixed), "Nat[2*5] | 3*5 |  | 5");
    assert_eq!(
        required(&context),
        ["where: 0 < m - 1", "weight: 1 + 3*(m - 1) <= 3*m", "uses: m - 1 <= m", "where: 0 < 5"]
    );
}

#[test]
fn a_lemma_is_used_where_its_conditions_hold() {
    let mut context = Context::default();
    let claims =
        program(r"def d = \x. x claim d : forall m where m < 9. [1] Nat[m] -o Nat[m] weight m").claims;
    let cited = Cited { id: LemmaId(0), signature: claims[0].signature.clone().unwrap(), costs: None };
    let cited = lemma(&mut context, goal(&[], &[]), &cited, at("a + 1"));
    assert_eq!(shown(&unfold(goal(&[], &[]), cited)), "[1] Nat[a + 1] -o Nat[a + 1] | a + 1 |  | ");
    assert_eq!(required(&context), ["where: a + 1 < 9"]);
}

#[test]
fn a_run_gives_its_value_and_lookups() {
    let ran =
        Machine::new(&program(r"def d = (\x. ifz x then 0 else s x) 4")).call(0.into(), &[], 99).unwrap();
    assert_eq!(shown(&run(Model::Lookups, goal(&[], &[]), &ran)), "Nat[5] | 2 |  | ");
}

#[test]
fn a_call_uses_each_argument_as_often_as_the_callee_does() {
    let served = || given(nat("a"), "0", used("e"), Counts::Zero);
    let called = |ty, coercion| {
        shown(&call(goal(&[], &[]), given(ty, "w", Counts::Zero, Counts::Zero), vec![coercion]))
    };
    assert_eq!(called(arrow("n", "a", "r"), Coercion::Same), "Nat[r] | w |  | n");
    assert_eq!(
        called(arrow("n", "a", "r"), Coercion::Constant(any_hypothesis(), served())),
        "Nat[r] | w |  | n*e"
    );
    assert_eq!(
        called(
            Type::arrow(family("n", "k"), nat("r")),
            Coercion::Family("k".into(), any_hypothesis(), served())
        ),
        "Nat[r] | w |  | sum(k < n, e)"
    );
    let callee =
        Derivation { stack: vec![Slot::only(nat("a"))], ..given(nat("r"), "w", Counts::Zero, used("u")) };
    assert_eq!(
        shown(&call(goal(&[], &[]), callee, vec![Coercion::Retype(any_hypothesis(), served())])),
        "Nat[r] | w |  | u*e"
    );
}

#[test]
fn coefficients_must_account_for_one_use_of_a_polynomial() {
    let mut context = Context::default();
    let each = ["2", "3"].map(|it| Counts::pair(amount(it), Counts::Zero)).to_vec();
    let (polynomial, served) =
        (Polynomial { ty: nat("0"), degree: 1 }, given(nat("0"), "0", used("y"), Counts::Zero));
    as_polynomial(&mut context, &polynomial, "y".into(), served, Coefficients { each, per: amount("2") });
    assert_eq!(required(&context), ["cost: y <= (2 + y*3)/2"]);
}

#[test]
fn an_abstraction_bounds_the_uses_of_a_type_or_of_each_member() {
    let mut context = Context::default();
    let usage = Counts::at(0, Usage::once(Counts::member(index("i"))).0);
    let mut abstracted = |modal: Modal| {
        let premise = given(nat("r"), "w", Counts::Zero, usage.clone());
        shown(&abstraction(&mut context, goal(&[], &[]), &modal, premise, ("`x`", "j".into())))
    };
    assert_eq!(abstracted(Modal::constant(index("n"), nat("a"))), "[n] Nat[a] -o Nat[r] | w |  | ");
    assert_eq!(abstracted(family("n", "k")), "[k < n] Nat[k] -o Nat[r] | w |  | ");
    assert_eq!(
        required(&context),
        ["uses1: 1 <= n", "uses1: (if j = i then 1 else 0) <= (if j < n then 1 else 0)"]
    );
}

#[test]
fn subtyping_equates_exact_numbers_and_widens_intervals() {
    let mut context = Context::default();
    for (from, to) in [("a", "a"), ("a", "b"), ("a..b", "c..b"), ("a", "0..c")] {
        assert_eq!(subtype(&mut context, number(from, "w"), Some(&nat(to))).ty, nat(to));
    }
    assert_eq!(required(&context), ["value: a = b", "least: c <= a", "least: 0 <= a", "greatest: a <= c"]);
}

#[test]
fn each_rule_pays_for_its_transitions() {
    let (model, here) = (Model::All, goal(&[], &[]));
    let costs = Costs { steps: index("s"), ticks: index("t") };
    let premise = |stack| Derivation {
        cost: Cost { stack, ..Cost::closed(&index("w"), Some(&costs)) },
        ..number("a", "0")
    };
    let (one, branch) = (|| premise(Counts::Zero), || (any_hypothesis(), n(here, &0u8.into())));
    let weight = |it: Derivation| shown(&it).split(" | ").nth(1).unwrap().to_owned();
    assert_eq!(weight(s(model, here, one())), "w, 2 + s, t");
    assert_eq!(weight(l(model, here, one())), "w, 1 + s, t");
    assert_eq!(weight(f(model, here, one(), branch(), branch())), "w, 2 + s, t");
    assert_eq!(weight(a(model, here, premise(used("u")), Operand::Variable(0))), "w + u, 1 + (s + u), t");
    assert_eq!(weight(primitive(model, here, Primitive::Plus, one(), one())), "w + w, 3 + (s + s), t + t");
    assert_eq!(weight(tick(model, here, &5u8.into(), one())), "w, 1 + s, 5 + t");
    assert_eq!(weight(tick(Model::Lookups, here, &5u8.into(), number("a", "w"))), "w");
}

#[test]
fn a_primitive_bounds_what_the_machine_computes() {
    let equations = Equations::default();
    let intervals: Vec<(u8, u8)> = (0..4).flat_map(|low| (low..4).map(move |high| (low, high))).collect();
    use Primitive::*;
    for op in [Plus, Minus, Times, Quotient, Remainder, Equal, Unequal, Less, AtMost, Greater, AtLeast] {
        let machine = Machine::new(&program(&format!("def d x y = x {} y", op.symbol())));
        for (&(i, j), &(k, h)) in
            intervals.iter().flat_map(|it| intervals.iter().map(move |other| (it, other)))
        {
            let operand = |low, high| number(&format!("{low}..{high}"), "0");
            let ty = primitive(Model::Lookups, goal(&[], &[]), op, operand(i, j), operand(k, h)).ty;
            let value = |term| Evaluator::new(&equations, 99).eval(term, &Valuation::new()).unwrap();
            let (low, high) = (value(ty.bounds().0), value(ty.bounds().1));
            assert!(i < j || k < h || ty.bounds().0 == ty.bounds().1);
            for (x, y) in (i..=j).flat_map(|x| (k..=h).map(move |y| (x, y))) {
                let result = machine.call(0.into(), &[x.into(), y.into()], 99).unwrap().value;
                assert!(low <= result && result <= high, "{x} {} {y} is not in {ty}", op.symbol());
            }
        }
    }
}
