//! Lays expressions out, in Coq's spelling or Lean's. Only a [`Page`](super::page::Page) asks for that.

use super::Target::{self, Coq, Lean};
use super::expr::{Arm, Core, Expr, Quantifier, Sort, Variable};
use crate::index::{Op, Rel};
use num_bigint::BigUint;
use pretty::{Arena, DocAllocator, DocBuilder};

const WIDTH: usize = 100;
/// Deeper expressions are indented no further, so that output stays linear.
pub const MAX_INDENTS: usize = 30;
/// Coq writes a plain literal in unary.
pub const MAX_PLAIN_LITERAL: u32 = 1000;

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Loose,
    Conjunction,
    Relation,
    Sum,
    Product,
    Power,
    Application,
    Atom,
}

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

#[derive(Clone, Copy)]
struct Layout<'a> {
    arena: &'a Arena<'a>,
    target: Target,
    indents: usize,
}

impl Target {
    /// An expression that starts a line at `indent`, with that indentation.
    pub(super) fn render(self, expr: &Expr, indent: usize) -> String {
        let arena = Arena::new();
        let doc = Layout { arena: &arena, target: self, indents: 0 }.at(Level::Loose, expr);
        arena.text(" ".repeat(indent)).append(doc.nest(indent as isize)).pretty(WIDTH).to_string()
    }

    /// An expression on one line, however long.
    pub(super) fn inline(self, expr: &Expr) -> String {
        self.render(expr, 0).lines().map(str::trim_start).collect::<Vec<_>>().join(" ")
    }

    /// Neighbours of one type share their parentheses.
    pub(super) fn variables(self, variables: &[Variable]) -> Vec<String> {
        let (nat, arrow) = self.pick(("nat", " -> "), ("Nat", " → "));
        let group = |same: &[Variable]| {
            let names = same.iter().map(|variable| &*variable.name).collect::<Vec<_>>().join(" ");
            match &same[0].sort {
                Sort::Unwritten => names,
                Sort::Arity(arity) => format!("({names} : {})", vec![nat; arity + 1].join(arrow)),
                Sort::Of(ty) => format!("({names} : {})", self.inline(ty)),
            }
        };
        variables.chunk_by(|a, b| a.sort == b.sort).map(group).collect()
    }

    fn core(self, core: Core) -> (&'static str, Level) {
        let (coq, lean) = match core {
            Core::AtMostItself => ("le_n _", "Nat.le_refl _"),
            Core::Reflexivity => ("eq_refl", "rfl"),
            Core::Trivial => ("I", "True.intro"),
            Core::Both => ("conj", "And.intro"),
            Core::Witness => ("ex_intro _", "Exists.intro"),
            Core::WithSolution => ("with_solution", "Exists.elim"),
        };
        let text = self.pick(coq, lean);
        (text, if text.contains(' ') { Level::Application } else { Level::Atom })
    }

    fn relation(self, rel: Rel) -> &'static str {
        match rel {
            Rel::Eq => "=",
            Rel::Ne => self.pick("<>", "≠"),
            Rel::Lt => "<",
            Rel::Le => self.pick("<=", "≤"),
        }
    }
}

impl<'a> Layout<'a> {
    fn text(self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }

    fn inner(self) -> Self {
        Layout { indents: self.indents + 1, ..self }
    }

    fn indented(self, doc: Doc<'a>) -> Doc<'a> {
        if self.indents < MAX_INDENTS { doc.nest(2) } else { doc }
    }

    /// `expr` where nothing looser than `level` may stand.
    fn at(self, level: Level, expr: &Expr) -> Doc<'a> {
        let (doc, own) = crate::deep(|| self.bare(expr));
        if own < level { doc.parens() } else { doc }
    }

    /// A function and its arguments, with as many on a line as fit.
    fn call<'e>(self, head: Doc<'a>, arguments: impl IntoIterator<Item = &'e Expr>) -> Doc<'a> {
        let arguments = arguments
            .into_iter()
            .map(|it| self.arena.line().append(self.inner().at(Level::Atom, it)).group());
        head.append(self.indented(self.arena.concat(arguments)))
    }

    fn infix(self, left: Doc<'a>, symbol: &str, right: Doc<'a>) -> Doc<'a> {
        left.append(self.text(format!(" {symbol}"))).append(self.arena.line().append(right).group())
    }

    /// Parts that stand on one line, or on a line each.
    fn chain(self, parts: impl IntoIterator<Item = Doc<'a>>, symbol: &str) -> Doc<'a> {
        self.arena.intersperse(parts, self.text(format!(" {symbol}")).append(self.arena.line())).group()
    }

    fn bare(self, expr: &Expr) -> (Doc<'a>, Level) {
        let target = self.target;
        match expr {
            Expr::Name(name) => (self.text(name), Level::Atom),
            Expr::Library(_) => unreachable!("the scope check has spelt each name"),
            Expr::Core(core) => (self.text(target.core(*core).0), target.core(*core).1),
            Expr::Num(n) if target == Coq && *n > BigUint::from(MAX_PLAIN_LITERAL) => {
                (self.text(format!("big {n}")), Level::Application)
            }
            Expr::Num(n) => (self.text(n.to_string()), Level::Atom),
            Expr::Apply(head, arguments) => {
                (self.call(self.at(Level::Application, head), arguments), Level::Application)
            }
            Expr::Rule(head, parameters, premises) => {
                let premises =
                    premises.iter().map(|it| self.arena.line().append(self.inner().at(Level::Atom, it)));
                let head = self.call(self.at(Level::Atom, head), parameters).group();
                (head.append(self.indented(self.arena.concat(premises))).group(), Level::Application)
            }
            Expr::Arithmetic(op, left, right) => self.arithmetic(*op, left, right),
            Expr::Relation(rel, left, right) => {
                let (left, right) = (self.at(Level::Sum, left), self.at(Level::Sum, right));
                (self.infix(left, target.relation(*rel), right), Level::Relation)
            }
            Expr::If(rel, parts) => (self.conditional(*rel, parts), Level::Loose),
            Expr::Bind(quantifier, variables, body) => {
                (self.binding(*quantifier, variables, body), Level::Loose)
            }
            Expr::Implies(parts) => {
                let level = |i| if i + 1 == parts.len() { Level::Loose } else { Level::Conjunction };
                let parts = parts.iter().enumerate().map(|(i, part)| self.at(level(i), part));
                (self.chain(parts, target.pick("->", "→")), Level::Loose)
            }
            Expr::And(parts) => {
                let parts = parts.iter().map(|part| self.at(Level::Relation, part));
                (self.chain(parts, target.pick("/\\", "∧")), Level::Conjunction)
            }
            Expr::List(items) => self.list(items),
            Expr::Cons(first, rest) => (
                self.infix(self.at(Level::Application, first), "::", self.at(Level::Loose, rest)),
                Level::Loose,
            ),
            Expr::Tuple(parts) => {
                let comma = self.text(",").append(self.arena.line());
                let parts = parts.iter().map(|part| self.inner().at(Level::Conjunction, part));
                (self.indented(self.arena.intersperse(parts, comma)).group().parens(), Level::Atom)
            }
            Expr::Product(parts) => {
                let product =
                    self.chain(parts.iter().map(|part| self.at(Level::Power, part)), target.pick("*", "×"));
                target.pick(
                    (product.clone().parens().append("%type"), Level::Atom),
                    (product, Level::Conjunction),
                )
            }
            Expr::Match(subject, arms) => (self.cases(subject, arms), Level::Loose),
            Expr::NatType(low, high) => self.nat_type(low, high.as_deref()),
            Expr::ArrowType(var, parts) => self.arrow_type(var.as_deref(), parts),
            Expr::Named(parameter, value) => {
                (self.text(format!("{parameter} := ")).append(self.at(Level::Loose, value)), Level::Loose)
            }
            Expr::Deferred(proof) if target == Coq => self.bare(proof),
            Expr::Deferred(proof) => {
                (self.text("by exact ").append(self.at(Level::Atom, proof)), Level::Loose)
            }
            Expr::Noted(expr, word) => {
                let note = target.pick(format!(" (* {word} *)"), format!(" /- {word} -/"));
                let (doc, level) = self.bare(expr);
                (doc.append(self.text(note)), level)
            }
        }
    }

    fn arithmetic(self, op: Op, left: &Expr, right: &Expr) -> (Doc<'a>, Level) {
        let (symbol, own, sides) = match op {
            Op::Add => ("+", Level::Sum, (Level::Sum, Level::Product)),
            Op::Sub => ("-", Level::Sum, (Level::Sum, Level::Product)),
            Op::Mul => ("*", Level::Product, (Level::Product, Level::Power)),
            Op::Div => ("/", Level::Product, (Level::Product, Level::Power)),
            Op::Mod => (self.target.pick("mod", "%"), Level::Product, (Level::Power, Level::Power)),
            Op::Pow => ("^", Level::Power, (Level::Application, Level::Application)),
            Op::Min | Op::Max => {
                let name =
                    format!("{}{}", self.target.pick("Nat.", ""), if op == Op::Min { "min" } else { "max" });
                return (self.call(self.text(name), [left, right]), Level::Application);
            }
        };
        (self.infix(self.at(sides.0, left), symbol, self.at(sides.1, right)), own)
    }

    fn conditional(self, rel: Rel, [left, right, yes, no]: &[Expr; 4]) -> Doc<'a> {
        let inner = self.inner();
        let test = |symbol| self.infix(inner.at(Level::Sum, left), symbol, inner.at(Level::Sum, right));
        let test = match (self.target, rel) {
            (Coq, Rel::Eq) => test("=?"),
            (Coq, Rel::Ne) => self.text("negb ").append(test("=?").parens()),
            (Coq, Rel::Lt) => test("<?"),
            (Coq, Rel::Le) => test("<=?"),
            (Lean, _) => test(Lean.relation(rel)),
        };
        let parts = [
            self.text("if ").append(test),
            self.text("then ").append(inner.at(Level::Sum, yes)),
            self.text("else ").append(inner.at(Level::Loose, no)),
        ];
        self.indented(self.arena.intersperse(parts, self.arena.line())).group()
    }

    fn binding(self, quantifier: Quantifier, variables: &[Variable], body: &Expr) -> Doc<'a> {
        let (opening, closing) = match quantifier {
            Quantifier::Fun => ("fun", " =>"),
            Quantifier::Forall => (self.target.pick("forall", "∀"), ","),
            Quantifier::Exists => (self.target.pick("exists", "∃"), ","),
        };
        let mut groups = self.target.variables(variables).join(" ");
        if variables[0].sort != Sort::Unwritten && variables.iter().all(|it| it.sort == variables[0].sort) {
            groups = groups[1..groups.len() - 1].to_owned();
        }
        let body = self.arena.line().append(self.inner().at(Level::Loose, body));
        self.text(format!("{opening} {groups}{closing}")).append(self.indented(body)).group()
    }

    fn cases(self, subject: &Expr, arms: &[Arm]) -> Doc<'a> {
        let arm = |Arm { constructor, fields, body }: &Arm| {
            let pattern = match constructor {
                Some(constructor) => {
                    [vec![self.target.inline(constructor)], fields.clone()].concat().join(" ")
                }
                None => format!("({})", fields.join(", ")),
            };
            let body = self.arena.line().append(self.inner().at(Level::Conjunction, body));
            self.arena.line().append(self.text(format!("| {pattern} =>"))).append(self.indented(body).group())
        };
        let opening = self.text("match ").append(self.at(Level::Sum, subject)).append(" with");
        let closing = self.target.pick(self.arena.line().append("end"), self.arena.nil());
        opening.append(self.arena.concat(arms.iter().map(arm))).append(closing).align().group()
    }

    fn list(self, items: &[Expr]) -> (Doc<'a>, Level) {
        let parts = items.iter().map(|item| self.at(Level::Application, item));
        match self.target {
            Coq if items.is_empty() => (self.text("nil"), Level::Atom),
            Coq => (self.chain(parts.chain([self.text("nil")]), "::"), Level::Loose),
            Lean => {
                let comma = self.text(",").append(self.arena.line());
                (self.arena.intersperse(parts, comma).group().brackets(), Level::Atom)
            }
        }
    }

    fn nat_type(self, low: &Expr, high: Option<&Expr>) -> (Doc<'a>, Level) {
        if self.target == Lean {
            return (self.call(self.text("ty.Nat"), [low, high.unwrap_or(low)]), Level::Application);
        }
        let bounds =
            [Some(low), high].into_iter().flatten().map(|bound| self.inner().at(Level::Loose, bound));
        let bounds = self.arena.intersperse(bounds, self.text(",").append(self.arena.softline()));
        (self.text("Nat").append(self.indented(bounds).brackets()), Level::Atom)
    }

    fn arrow_type(self, var: Option<&str>, [count, member, result]: &[Expr; 3]) -> (Doc<'a>, Level) {
        let inner = self.inner();
        if self.target == Lean {
            let binder = self.text(format!("fun {} => ", var.unwrap_or("_")));
            let family = binder.append(inner.at(Level::Loose, member)).parens();
            let parts = [inner.at(Level::Atom, count), family, inner.at(Level::Atom, result)];
            let parts = self.arena.concat(parts.map(|part| self.arena.line().append(part).group()));
            return (self.text("Arrow").append(self.indented(parts)), Level::Application);
        }
        let var = self.text(var.map(|var| format!("{var} < ")).unwrap_or_default());
        let count = self.indented(var.append(inner.at(Level::Sum, count))).brackets();
        let modal = count.append(" ").append(inner.at(Level::Atom, member));
        (self.infix(modal, "-o", self.at(Level::Loose, result)), Level::Loose)
    }
}
