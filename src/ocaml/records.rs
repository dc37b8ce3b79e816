//! A record becomes a tuple, so that measures and claims speak of its fields as of a tuple's parts.

use super::file::too_much_work;
use crate::core::{Diagnostic, Notation, Program, SimpleType, Variant, VariantId, limits};
use std::cell::Cell;

/// `program` with tuples for its records. Its [`Notation`] keeps the types as they were declared.
pub(super) fn as_tuples(mut program: Program) -> Result<Program, Vec<Diagnostic>> {
    let declared = program.variants.clone();
    program.notation =
        Notation { types: program.defs.iter().map(|def| def.ty.clone()).collect(), variants: declared };
    let tuples = Tuples::of(&program.variants);
    if tuples.tuples.iter().any(Option::is_some) {
        for def in program.defs.iter_mut().filter(|def| !def.library) {
            (def.ty, def.body) = (tuples.erase(&def.ty), def.body.retyped(&|ty| tuples.erase(ty)));
        }
        let constructors = program.variants.iter_mut().flat_map(|variant| &mut variant.constructors);
        for field in constructors.flat_map(|constructor| &mut constructor.fields) {
            *field = tuples.erase(field);
        }
    }
    match program.defs.last().filter(|_| tuples.work.get() == 0) {
        Some(last) => Err(vec![too_much_work(if last.library { Default::default() } else { last.span })]),
        None => Ok(program),
    }
}

/// For each variant, the tuple that stands for it. A record that contains itself or has one field stays a
/// variant.
pub(super) struct Tuples {
    tuples: Vec<Option<SimpleType>>,
    /// The steps that are left: nested records can double in size at each level. At zero they stay as they are.
    work: Cell<usize>,
}

impl Tuples {
    pub fn of(variants: &[Variant]) -> Tuples {
        let is_record = |id: &VariantId| variants[id.0].labels.len() > 1;
        let mut holds = Vec::new();
        for id in (0..variants.len()).map(VariantId).filter(is_record) {
            for ty in variants[id.0].constructors[0].fields.iter().flat_map(SimpleType::subtypes) {
                if let SimpleType::Variant(inner, _) = ty
                    && is_record(inner)
                {
                    holds.push((id.0, inner.0));
                }
            }
        }
        holds.sort_unstable();
        let mut tuples = Tuples { tuples: vec![None; variants.len()], work: limits::WORK.into() };
        for component in crate::index::components(variants.len(), holds.clone()) {
            if let [id] = component[..]
                && is_record(&VariantId(id))
                && holds.binary_search(&(id, id)).is_err()
            {
                let tuple = SimpleType::Tuple(variants[id].constructors[0].fields.clone());
                tuples.tuples[id] = Some(tuples.erase(&tuple));
            }
        }
        tuples
    }

    pub fn erase(&self, ty: &SimpleType) -> SimpleType {
        let all = |types: &[SimpleType]| types.iter().map(|ty| self.erase(ty)).collect::<Vec<_>>();
        crate::deep(|| match ty {
            SimpleType::Arrow(from, to) => SimpleType::arrow(self.erase(from), self.erase(to)),
            SimpleType::Tuple(parts) => SimpleType::Tuple(all(parts)),
            SimpleType::Variant(id, arguments) => {
                let arguments = all(arguments);
                match self.tuples[id.0].as_ref().filter(|tuple| self.afford(tuple, &arguments)) {
                    Some(tuple) => tuple.subst(&|var| arguments.get(var).cloned()),
                    None => SimpleType::Variant(*id, arguments),
                }
            }
            _ => ty.clone(),
        })
    }

    fn afford(&self, tuple: &SimpleType, arguments: &[SimpleType]) -> bool {
        let own = |ty: &SimpleType| {
            if let SimpleType::Var(var) = ty { arguments[*var].subtypes().count() } else { 1 }
        };
        let size = if self.work.get() == 0 { 0 } else { tuple.subtypes().map(own).sum() };
        self.work.set(if size > limits::TYPE_SIZE { 0 } else { self.work.get().saturating_sub(size) });
        self.work.get() > 0
    }
}
