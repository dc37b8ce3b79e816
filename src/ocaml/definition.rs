//! Top-level values: each becomes a definition, or the marker, or is skipped.

use super::builtin::Builtin;
use super::environment::Facts;
use super::file::{Definition, Fate, Reader, too_much_work};
use super::infer::Inference;
use super::lower::{self, Lowering};
use super::marker;
use super::scope::{Meaning, Space};
use super::subset::screen;
use super::syntax::{Result, Stop, Tree};
use super::typed::{Arm, Expr, Kind, Local, Order, Shape};
use crate::core::{ByValue, Def, DefId, Diagnostic, SimpleType, Skipped, Span, Term, TermKind, limits};
use crate::index::Name;
use crate::machine::strict::{self, End};

/// The steps in which a top-level value must be computed.
const FUEL: u64 = 1_000_000;

/// A definition and the names of its parameters.
type Read = (DefId, Vec<Name>);

/// A term, its type, and what else is known of it.
struct Lowered {
    body: Term,
    ty: SimpleType,
    facts: Facts,
}

impl Reader {
    /// A top-level `let`. One that binds no name is ignored.
    pub fn values(&mut self, item: Tree) {
        let bindings: Vec<_> = item.parts().into_iter().filter(|part| part.kind() == "let_binding").collect();
        let names: Vec<_> =
            bindings.iter().flat_map(|&binding| bound_names(binding).map(move |n| (binding, n))).collect();
        let screened = |tree| screen(if item.has("let") && !item.has("attribute_id") { tree } else { item });
        let mut read = Vec::new();
        if item.has("rec") && !names.is_empty() {
            match screen(item).and_then(|()| self.recursive(item, &bindings)) {
                Ok(members) => read.extend(members.into_iter().map(Ok)),
                Err(stop) => read.resize(names.len(), Err(self.construct_of(stop))),
            }
        } else {
            for &(binding, name) in &names {
                let text = if bindings.len() == 1 { item } else { binding };
                let one = screened(binding).and_then(|()| self.plain(text, binding, name));
                read.push(one.map_err(|stop| self.construct_of(stop)));
            }
        }
        let hides_ignore = names.iter().any(|&(_, name)| name == "ignore") && item.has("rec");
        for ((binding, name), read) in names.into_iter().zip(read) {
            let is_idle = || !hides_ignore && marker::does_nothing(binding, &self.env);
            let is_marker = self.may_be_marker(name) && (is_idle() || matches!(read, Err(Some(_))));
            if is_marker && marker::gives_value(binding) {
                let warning = Diagnostic::warning(
                    binding.span(),
                    "this `tick` is the marker, and is taken to give `()`",
                );
                self.report
                    .add(warning.help("a claim on a function that uses its value is about other code"));
            }
            let fate = match read {
                _ if is_marker => Fate::Marker,
                Ok((id, parameters)) => Fate::Read(id, parameters),
                Err(Some(construct)) => self.skip(name, binding, construct),
                Err(None) => Fate::Broken,
            };
            self.settle(name, binding.span(), fate, false);
        }
    }

    pub fn external(&mut self, item: Tree) {
        let Some(name) = item.parts().into_iter().find(|part| part.kind() != "attribute_id").map(Tree::name)
        else {
            return;
        };
        let fate = match self.may_be_marker(name) {
            true => Fate::Marker,
            false => self.skip(name, item, (item.span(), "`external`".into())),
        };
        self.settle(name, item.span(), fate, marker::takes_int(item));
    }

    /// The expression that `dlpcf run` is given.
    pub fn term(&mut self, root: Tree) {
        let read = |this: &mut Reader| {
            let parts = root.parts();
            let [item] = parts[..] else { return Err(not_a_term(root)) };
            let tree =
                *item.parts().first().filter(|_| item.kind() == "expression_item").ok_or(not_a_term(root))?;
            screen(tree)?;
            let (lowered, ()) = this.infer(|inference| {
                let ty = inference.types.unknown();
                let expr = inference.expression(tree, ty)?;
                lower_with(inference, ty, expr.span, |lowering| lowering.term(&expr))
                    .map(|lowered| (lowered, ()))
            })?;
            this.add("the term".into(), tree.span(), tree, lowered)
        };
        if let Some((span, construct)) = read(self).err().and_then(|stop| self.construct_of(stop)) {
            let error = Diagnostic::error(span, format!("this uses {construct}, so it cannot be run"));
            self.report
                .add(error.help("docs/ocaml.md has the subset, and `dlpcf check` says what a file skips"));
        } else if self.env.work == 0 {
            self.report.add(too_much_work(root.span()));
        }
    }

    fn may_be_marker(&self, name: &str) -> bool {
        name == "tick" && matches!(&*self.prefix, "" | "Raml.")
    }

    fn qualified(&self, name: &str) -> Name {
        qualified(&self.prefix, name)
    }

    fn skip(&mut self, name: &str, binding: Tree, (at, construct): (Span, String)) -> Fate {
        let span = binding.span();
        let place = if at.line == span.line { String::new() } else { format!(", on line {}", at.line) };
        let body = binding.field("body").map(|body| body.plain().kind());
        let function =
            binding.has("parameter") || matches!(body, Some("fun_expression" | "function_expression"));
        let (name, reason) = (self.qualified(name), format!("uses {construct}{place}"));
        self.skipped.push(Skipped { name, span, reason, function, claim: None });
        Fate::Skipped(self.skipped.len() - 1)
    }

    /// Gives `name` its meaning from here on. `typed` is for [`Builtin::Tick`].
    fn settle(&mut self, name: &str, span: Span, fate: Fate, typed: bool) {
        let qualified = self.qualified(name);
        let meaning = match fate {
            Fate::Read(id, _) => Meaning::Def(id),
            Fate::Marker => Meaning::Builtin(Builtin::Tick(typed)),
            Fate::Skipped(_) | Fate::Broken => Meaning::Skipped(
                self.definitions.len(),
                format!("the skipped definition `{qualified}`").into(),
            ),
        };
        self.define(Space::Value, name, meaning);
        self.definitions.push(Definition { name: qualified, span, fate, displaced: None, doubt: None });
    }

    /// Runs one inference, and keeps account of its work and its warnings.
    fn infer<T>(&mut self, read: impl FnOnce(&mut Inference) -> Result<T>) -> Result<T> {
        let mut inference = Inference::new(&mut self.env);
        let result = read(&mut inference);
        let Inference { types, warnings, .. } = inference;
        self.env.work = types.work;
        if result.is_ok() {
            warnings.into_iter().for_each(|warning| self.report.add(warning));
        }
        result.and_then(|read| {
            if types.work > 0 { Ok(read) } else { Err(Stop::Limit(too_much_work(Span::default()))) }
        })
    }

    /// The value that `binding` gives to `name`.
    fn plain(&mut self, text: Tree, binding: Tree, name: &str) -> Result<Read> {
        let (mut lowered, parameters, computed) = self.infer(|inference| {
            let (pattern, mut expr) = inference.binding(binding)?;
            if !matches!(&pattern.shape, Shape::Bind(_, inner) if matches!(inner.shape, Shape::Any)) {
                let local =
                    pattern.variables().into_iter().find(|&local| *inference.locals[local].name == *name);
                let part = inference.use_local(local.ok_or_else(|| binding.unknown())?, binding.span());
                let (ty, span) = (part.ty, part.span);
                let kind = Kind::Match(Box::new(expr), Order::RightFirst, vec![Arm::new(pattern, part)]);
                expr = Expr { kind, ty, span };
            }
            let mut lowered = lower_with(inference, expr.ty, expr.span, |lowering| lowering.term(&expr))?;
            lowered.facts.loose |=
                lowered.ty.is_function() && !lowered.facts.data.is_empty() && !expr.is_value();
            Ok((
                lowered,
                parameters(&expr, &inference.locals),
                !matches!(expr.kind, Kind::Fun(..) | Kind::Def(..)),
            ))
        })?;
        if computed && lower::constant(&lowered.body).is_none() {
            self.compute(binding, &mut lowered)?;
        }
        Ok((self.add(self.qualified(name), binding.span(), text, lowered)?, parameters))
    }

    /// OCaml computes a top-level value once, before any call that a claim speaks of. So data is replaced by
    /// its value. A function is computed again at each use, which must then end and make no tick.
    fn compute(&mut self, binding: Tree, lowered: &mut Lowered) -> Result<()> {
        let run = strict::run(&self.env.defs, &lowered.body, &[], FUEL.min(self.env.work as u64 / 2));
        self.env.work -= run.steps as usize / 2;
        let cause = match run.end {
            End::Value(value) if value.is_within(limits::DEPTH, limits::ITEM_TOKENS) => {
                lowered.body =
                    Term::new(TermKind::ByValue(ByValue::Const(value, lowered.ty.clone())), binding.span());
                return Ok(());
            }
            End::Function if run.ticks == 0u8.into() => return Ok(()),
            End::Function => "a top-level computation that ticks and gives a function",
            End::Value(_) => "a top-level value that is too large",
            End::Raised(..) => "a top-level computation that raises",
            End::OutOfFuel | End::OutOfMemory => "a top-level computation that takes too long",
        };
        Err(binding.outside(cause))
    }

    /// A `let rec`. Of several functions, each selects from a hidden definition of the group.
    fn recursive(&mut self, item: Tree, bindings: &[Tree]) -> Result<Vec<Read>> {
        let (lowered, members) = self.infer(|inference| {
            let members = inference.recursive(bindings)?;
            let types: Vec<_> = members.iter().map(|(_, function)| function.ty).collect();
            let all = types
                .iter()
                .copied()
                .reduce(|all, ty| inference.types.arrow(all, ty))
                .ok_or(item.unknown())?;
            let lowered = lower_with(inference, all, item.span(), |lowering| lowering.recursive(&members))?;
            let described = |(local, function): &(usize, Expr)| {
                let Inference { locals, types, .. } = &mut *inference;
                (locals[*local].name.clone(), parameters(function, locals), types.export(function.ty))
            };
            Ok((lowered, members.iter().map(described).collect::<Vec<_>>()))
        })?;
        if let [(name, parameters, _)] = &members[..] {
            return Ok(vec![(
                self.add(self.qualified(name), bindings[0].span(), item, lowered)?,
                parameters.clone(),
            )]);
        }
        let names: Vec<_> = members.iter().take(3).map(|(name, ..)| &**name).collect();
        let (facts, ty) =
            (lowered.facts.clone(), lower::group_type(members.iter().map(|m| m.2.clone()).collect()));
        let group =
            self.add(self.qualified(&names.join("_and_")), item.span(), item, Lowered { ty, ..lowered })?;
        let mut read = Vec::new();
        for (position, ((name, parameters, ty), binding)) in members.into_iter().zip(bindings).enumerate() {
            let mut own: Vec<usize> = Vec::new();
            for part in ty.subtypes() {
                own.extend(
                    if let SimpleType::Var(var) = part { Some(*var) } else { None }
                        .filter(|v| !own.contains(v)),
                );
            }
            let image =
                |var| Some(own.iter().position(|&own| own == var).map_or(SimpleType::UNIT, SimpleType::Var));
            let group = Term::new(
                TermKind::Def(group, (0..facts.data.len()).filter_map(image).collect()),
                binding.span(),
            );
            let (ty, data) = (ty.subst(&image), own.iter().map(|&var| facts.data[var]).collect());
            let member = Lowered {
                body: lower::select(group, position, ty.clone()),
                ty,
                facts: Facts { data, ..facts },
            };
            read.push((self.add(self.qualified(&name), binding.span(), *binding, member)?, parameters));
        }
        Ok(read)
    }

    fn add(
        &mut self,
        name: Name,
        span: Span,
        text: Tree,
        Lowered { body, ty, mut facts }: Lowered,
    ) -> Result<DefId> {
        let size = body.size(&self.env.defs);
        if size > limits::INLINED_SIZE {
            return Err(text.outside(format!(
                "more than {} nodes, with what it calls written out",
                limits::INLINED_SIZE
            )));
        }
        facts.ticks = body.subterms().any(|term| match &*term.kind {
            TermKind::Def(id, _) => self.env.facts[*id].ticks,
            kind => matches!(kind, TermKind::Tick(..) | TermKind::ByValue(ByValue::Spend)),
        });
        self.env.facts.push(facts);
        Ok(self.env.defs.push_and_get_key(Def {
            name,
            span,
            body,
            ty,
            size,
            library: self.library,
            text: text.text().into(),
        }))
    }
}

/// Ends the inference of a definition of type `ty`, and makes its term.
fn lower_with(
    inference: &mut Inference,
    ty: super::unify::Ty,
    span: Span,
    body: impl FnOnce(&mut Lowering) -> Term,
) -> Result<Lowered> {
    let variables = inference.finish(ty)?;
    let mut lowering = Lowering::new(inference.env, &mut inference.types, &inference.locals);
    let (body, ty) = (body(&mut lowering), lowering.ty(ty, span));
    Ok(Lowered {
        body,
        ty,
        facts: Facts { data: lowering.finish(variables)?, loose: inference.loose, ticks: false },
    })
}

fn parameters(mut expr: &Expr, locals: &[Local]) -> Vec<Name> {
    let mut names = Vec::new();
    while let Kind::Fun(pattern, body) = &expr.kind {
        names.push(pattern.whole().map_or_else(|| "_".into(), |local| locals[local].name.clone()));
        expr = body;
    }
    names
}

/// The names that the pattern of `binding` binds, whatever else is in it.
fn bound_names(binding: Tree<'_>) -> impl Iterator<Item = &str> {
    let (mut names, mut seen) = (Vec::new(), std::collections::HashSet::new());
    binding.field("pattern").or(binding.parts().first().copied()).unwrap_or(binding).walk(|tree, _| {
        match tree.kind() {
            "value_name" | "value_pattern" | "parenthesized_operator" | "label_name" => {
                names.push(tree.name())
            }
            "field_pattern" if tree.field("pattern").is_none() => {
                names.extend(tree.child("field_path").map(|path| super::scope::split(path).1));
            }
            _ => return !tree.is_remark(),
        }
        false
    });
    names.into_iter().filter(move |name| seen.insert(*name))
}

/// `name` in the module `prefix`, as a claim writes it.
pub(super) fn qualified(prefix: &str, name: &str) -> Name {
    let word = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
        && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    if word { format!("{prefix}{name}") } else { format!("{prefix}( {name} )") }.into()
}

fn not_a_term(root: Tree) -> Stop {
    root.mistake("expected one expression", "write a call, such as \"sort [3; 1; 2]\"")
}
