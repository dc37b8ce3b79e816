//! Expressions, but for those that bind variables or build data.

use super::{Inference, bind, branch};
use crate::core::{SimpleType, Value};
use crate::ocaml::builtin::Builtin;
use crate::ocaml::literal::{self, Number};
use crate::ocaml::scope::{Meaning, Space};
use crate::ocaml::syntax::{Result, Tree};
use crate::ocaml::typed::{Expr, Kind, Pattern};
use crate::ocaml::unify::{Head, Ty};

impl Inference<'_> {
    /// Reads `tree` where a value of type `ty` is expected.
    pub fn expression(&mut self, tree: Tree, ty: Ty) -> Result<Expr> {
        let kind = crate::deep(|| self.kind(tree.bare(), ty))?;
        Ok(Expr { kind, ty, span: tree.bare().span() })
    }

    /// Reads `tree`, whatever its type.
    pub(super) fn any(&mut self, tree: Tree) -> Result<Expr> {
        let ty = self.types.unknown();
        self.expression(tree, ty)
    }

    pub(super) fn of_type(&mut self, tree: Tree, ty: &SimpleType) -> Result<Expr> {
        let ty = self.simple(ty);
        self.expression(tree, ty)
    }

    fn kind(&mut self, tree: Tree, ty: Ty) -> Result<Kind> {
        let parts = tree.parts();
        match (tree.kind(), &parts[..]) {
            ("number" | "character" | "string" | "quoted_string", _) => {
                self.literal(tree, ty).map(Kind::Const)
            }
            ("value_path", _) => self.application(tree, tree, &[], ty),
            ("constructor_path" | "unit" | "boolean" | "empty_list", _) => {
                self.construction(tree, tree, None, ty)
            }
            ("application_expression", [head, arguments @ ..]) if is_constructor(*head) => match arguments {
                [argument] => self.construction(tree, *head, Some(*argument), ty),
                _ => Err(tree.mistake("a constructor takes its arguments as one tuple", "write `C (a, b)`")),
            },
            ("application_expression", [head, arguments @ ..]) => {
                self.application(tree, *head, arguments, ty)
            }
            ("infix_expression" | "hash_expression", [left, operator, right]) => {
                self.application(tree, *operator, &[*left, *right], ty)
            }
            ("prefix_expression", [operator, operand]) => self.application(tree, *operator, &[*operand], ty),
            ("sign_expression", [sign, operand]) => self.signed(tree, *sign, *operand, ty),
            ("cons_expression", [first, rest]) => self.list(tree, &[*first], Some(*rest), ty),
            ("list_expression", elements) => self.list(tree, elements, None, ty),
            ("tuple_expression", parts) => self.tuple(tree, parts, ty),
            ("record_expression", _) => self.record(tree, ty),
            ("field_get_expression", [record, label]) => self.projection(tree, *record, *label, ty),
            ("typed_expression", [inner, _]) => {
                self.annotate(tree, ty)?;
                Ok(self.expression(*inner, ty)?.kind)
            }
            ("local_open_expression", [module, inner]) => {
                self.opening(*module, |this| Ok(this.expression(*inner, ty)?.kind))
            }
            ("sequence_expression", [effects @ .., last]) => {
                let effects = effects.iter().map(|effect| self.any(*effect)).collect::<Result<Vec<_>>>()?;
                let last = self.expression(*last, ty)?;
                Ok(effects
                    .into_iter()
                    .rfold(last, |rest, first| bind(Pattern::any(first.ty), first, rest))
                    .kind)
            }
            ("if_expression", [test, yes, no @ ..]) => {
                let test = self.of_type(*test, &SimpleType::BOOL)?;
                if no.is_empty() {
                    self.expect_simple(tree, &SimpleType::UNIT, ty)?;
                }
                let yes = self.expression(yes.the("expression")?, ty)?;
                let no = match no {
                    [no] => self.expression(no.the("expression")?, ty)?,
                    _ => self.constant(Value::constant(0), &SimpleType::UNIT, tree.span()),
                };
                Ok(branch(test, yes, no))
            }
            ("assert_expression", [test]) => {
                let failure = Kind::Raise("Assert_failure".into(), Vec::new());
                let test = self.of_type(*test, &SimpleType::BOOL)?;
                if matches!(&test.kind, Kind::Make(0, _)) {
                    return Ok(failure);
                }
                self.expect_simple(tree, &SimpleType::UNIT, ty)?;
                let done = self.constant(Value::constant(0), &SimpleType::UNIT, tree.span());
                Ok(branch(test, done, Expr { kind: failure, ty, span: tree.span() }))
            }
            ("let_expression", [definition, body]) => match definition.kind() {
                "value_definition" => self.let_in(*definition, ty, |this| this.expression(*body, ty)),
                "open_module" => {
                    self.opening(definition.the("module")?, |this| Ok(this.expression(*body, ty)?.kind))
                }
                _ => Err(definition.outside("a local exception or type")),
            },
            ("fun_expression", _) => Ok(self.function(tree, ty)?.kind),
            ("function_expression", cases) => self.function_of_cases(tree, cases, ty),
            ("match_expression", [subject, cases @ ..]) => self.match_with(*subject, cases, ty),
            _ => Err(tree.unknown()),
        }
    }

    pub(super) fn literal(&mut self, tree: Tree, ty: Ty) -> Result<Value> {
        let bytes = || Ok(literal::bytes(tree, self.env.legacy)?.into_iter().map(Value::integer));
        let (value, found) = match tree.kind() {
            "number" | "signed_number" => match literal::number(tree, self.env.wide)? {
                Number::Integer(n) => (Value::Integer(n), SimpleType::Int),
                Number::Float(_) => return Err(tree.outside("a float")),
            },
            "character" => {
                (bytes()?.next().ok_or_else(|| tree.unknown())?, SimpleType::Opaque("char".into()))
            }
            "string" | "quoted_string" => (Value::list(bytes()?), SimpleType::Opaque("string".into())),
            _ => return Err(tree.unknown()),
        };
        self.expect_simple(tree, &found, ty)?;
        Ok(value)
    }

    /// OCaml's parser puts a sign into the numeral that follows; any other `-e` is `~- e`.
    fn signed(&mut self, tree: Tree, sign: Tree, operand: Tree, ty: Ty) -> Result<Kind> {
        if let Some(Number::Integer(n)) = self.numeral(tree)? {
            self.expect_simple(tree, &SimpleType::Int, ty)?;
            return Ok(Kind::Const(Value::Integer(n)));
        }
        let head = match self.env.scope.above(0, Space::Value, &format!("~{}", sign.text())) {
            _ if self.locals.iter().any(|local| local.name.starts_with('~')) => {
                return Err(sign.outside("a local definition of a sign"));
            }
            Some(Meaning::Outside(construct) | Meaning::Skipped(_, construct)) => {
                return Err(sign.outside(&*construct));
            }
            meaning => meaning.ok_or_else(|| sign.unknown())?,
        };
        self.apply_global(tree, sign, head, &[operand], ty)
    }

    /// The value of `tree` if it is a numeral, with or without signs.
    pub(super) fn numeral(&self, tree: Tree) -> Result<Option<Number>> {
        let (mut tree, mut negative) = (tree.bare(), false);
        while let ("sign_expression", [sign, operand]) = (tree.kind(), &tree.parts()[..]) {
            if sign.text().ends_with('.') && !operand.text().contains('.') {
                return Ok(None);
            }
            (tree, negative) = (operand.bare(), negative != sign.text().starts_with('-'));
        }
        if tree.kind() != "number" {
            return Ok(None);
        }
        Ok(Some(match literal::number(tree, self.env.wide)? {
            Number::Integer(n) if negative => Number::Integer(-n),
            Number::Float(x) if negative => Number::Float(-x),
            number => number,
        }))
    }

    /// The built-in that `tree` names, if it is just a name and no variable.
    pub(super) fn builtin_at(&mut self, tree: Tree) -> Option<Builtin> {
        if tree.kind() != "value_path" || self.find_local(tree).is_some() {
            return None;
        }
        match self.find_global(tree) {
            Ok(Meaning::Builtin(builtin)) => Some(builtin),
            _ => None,
        }
    }

    /// `head`, which may be an operator, applied to any number of arguments.
    pub(super) fn application(&mut self, tree: Tree, head: Tree, arguments: &[Tree], ty: Ty) -> Result<Kind> {
        let head = head.bare();
        let function =
            if matches!(head.kind(), "value_path" | "field_name") || head.kind().ends_with("_operator") {
                match self.find_local(head) {
                    Some(local) => self.use_local(local, head.span()),
                    None => return self.apply_global(tree, head, self.find_global(head)?, arguments, ty),
                }
            } else if let Some(Builtin::And | Builtin::Or | Builtin::Pipe) = self.builtin_at(head.plain()) {
                return Err(head.outside("a type annotation on an operator with an order of its own"));
            } else {
                self.any(head)?
            };
        self.apply(tree, function, arguments, ty)
    }

    fn apply_global(
        &mut self,
        tree: Tree,
        head: Tree,
        meaning: Meaning,
        arguments: &[Tree],
        ty: Ty,
    ) -> Result<Kind> {
        match meaning {
            Meaning::Builtin(builtin) => self.builtin(tree, head, builtin, arguments, ty),
            Meaning::Def(id) => {
                let facts = &self.env.facts[id];
                self.loose |= facts.loose;
                let instance = self.types.unknowns(facts.data.len());
                let found = self.types.import(&self.env.defs[id].ty, &instance);
                self.apply(
                    tree,
                    Expr { kind: Kind::Def(id, instance), ty: found, span: head.span() },
                    arguments,
                    ty,
                )
            }
            _ => Err(head.unknown()),
        }
    }

    pub(super) fn apply(
        &mut self,
        tree: Tree,
        mut function: Expr,
        arguments: &[Tree],
        ty: Ty,
    ) -> Result<Kind> {
        for argument in arguments {
            if self.types.shape(function.ty).is_some_and(|(head, _)| head != Head::Arrow) {
                let message = "this argument is given to something that is not a function".to_owned();
                return Err(self.clash(
                    *argument,
                    message,
                    "is a `;`, an operator or a parenthesis missing?",
                ));
            }
            let (from, to) = self.arrow_of(*argument, function.ty)?;
            let operand = self.expression(*argument, from)?;
            let span = if argument.span().start < function.span.start { tree.span() } else { function.span };
            let span = crate::core::Span { end: span.end.max(argument.span().end), ..span };
            function = Expr { kind: Kind::Apply(Box::new(function), Box::new(operand)), ty: to, span };
        }
        self.expect(tree, function.ty, ty)?;
        Ok(function.kind)
    }

    /// The two sides of `ty`, which must be a function's.
    pub(super) fn arrow_of(&mut self, tree: Tree, ty: Ty) -> Result<(Ty, Ty)> {
        if let Some((Head::Arrow, parts)) = self.types.shape(ty) {
            return Ok((parts[0], parts[1]));
        }
        let (from, to) = (self.types.unknown(), self.types.unknown());
        let arrow = self.types.arrow(from, to);
        self.expect(tree, arrow, ty)?;
        Ok((from, to))
    }
}

pub(super) fn is_constructor(tree: Tree) -> bool {
    matches!(tree.kind(), "constructor_path" | "unit" | "boolean" | "empty_list")
}
