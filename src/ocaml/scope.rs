//! What each name means: modules, and the layers of them that `open` and `struct` put in scope.

use super::builtin::Builtin;
use super::subset::standard_name;
use super::syntax::{Result, Stop, Tree};
use crate::core::{DefId, SimpleType, VariantId, did_you_mean};
use crate::index::Name;
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Type,
    Constructor,
    Exception,
    Label,
    Module,
    Signature,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Def(DefId),
    Builtin(Builtin),
    /// The number of parameters, and what the name abbreviates.
    Type(usize, SimpleType),
    /// A constructor or a label of this variant.
    Member(VariantId),
    Exception(Vec<SimpleType>),
    /// Of a signature, only the names count.
    Module(Arc<Module>),
    /// It shadows like any other, and whatever uses it is skipped for using this.
    Outside(Name),
    /// The like, for the value at this position among the file's definitions, or the module whose own start there.
    Skipped(usize, Name),
}

/// How much is known of a module's names.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) enum Extent {
    #[default]
    Complete,
    /// It may have more, which are taken to shadow nothing.
    Partial,
    /// It may have any other name, because of this.
    Unknown(Name),
}

#[derive(Clone, Default)]
pub(super) struct Module {
    pub names: HashMap<(Space, Name), Meaning>,
    pub extent: Extent,
}

impl Module {
    pub fn of(extent: Extent) -> Module {
        Module { names: HashMap::new(), extent }
    }

    pub fn get(&self, key: &(Space, Name)) -> Option<Meaning> {
        self.names.get(key).cloned().or_else(|| match &self.extent {
            Extent::Unknown(cause) => Some(Meaning::Outside(cause.clone())),
            _ => None,
        })
    }

    pub fn include(&mut self, other: &Module) {
        match &other.extent {
            Extent::Unknown(_) => *self = Module::of(other.extent.clone()),
            Extent::Partial if self.extent == Extent::Complete => self.extent = Extent::Partial,
            _ => {}
        }
        self.names.extend(other.names.iter().map(|(key, meaning)| (key.clone(), meaning.clone())));
    }
}

/// The innermost layer is the last, and takes new definitions.
#[derive(Clone)]
pub(super) struct Scope {
    pub layers: Vec<Arc<Module>>,
}

impl Scope {
    pub fn define(&mut self, space: Space, name: Name, meaning: Meaning) {
        let layer = self.layers.last_mut().expect("a scope has a layer");
        Arc::make_mut(layer).names.insert((space, name), meaning);
    }

    pub fn open(&mut self, module: Arc<Module>) {
        self.layers.extend([module, Arc::default()]);
    }

    /// The meaning of `name` in the layers from `lowest` up.
    pub fn above(&self, lowest: usize, space: Space, name: &str) -> Option<Meaning> {
        let key = (space, name.into());
        self.layers[lowest..].iter().rev().find_map(|layer| layer.get(&key))
    }

    /// Whether a name may mean something that we do not know of.
    pub fn is_partial(&self) -> bool {
        self.layers.iter().any(|layer| layer.extent != Extent::Complete)
    }

    /// The meaning of a name, or of a path that ends in one. It is never outside or skipped.
    pub fn lookup(&self, space: Space, path: Tree) -> Result<Meaning> {
        let (prefix, name) = split(path);
        let found = match prefix {
            None => self.above(0, space, name),
            Some(prefix) => {
                let module = crate::deep(|| self.module(prefix))?;
                match module.get(&(space, name.into())) {
                    None if module.extent == Extent::Partial => {
                        return Err(
                            path.outside(standard_name(&path.text().replace(char::is_whitespace, "")))
                        );
                    }
                    found => found,
                }
            }
        };
        match found {
            Some(Meaning::Outside(construct) | Meaning::Skipped(_, construct)) => {
                Err(path.outside(&*construct))
            }
            Some(meaning) => Ok(meaning),
            None if prefix.is_none() && space == Space::Module => {
                Ok(Meaning::Module(Arc::new(Module::of(Extent::Partial))))
            }
            None => Err(self.unbound(space, path, prefix.is_none().then_some(name))),
        }
    }

    /// A module that the file does not define is another file's: nothing is known of it.
    pub fn module(&self, path: Tree) -> Result<Arc<Module>> {
        match self.lookup(Space::Module, path)? {
            Meaning::Module(module) => Ok(module),
            _ => Err(path.unknown()),
        }
    }

    fn unbound(&self, space: Space, path: Tree, name: Option<&str>) -> Stop {
        if self.is_partial() {
            return path.outside(format!("`{}`, which the file does not define", path.text()));
        }
        let known = self.layers.iter().flat_map(|layer| layer.names.keys());
        let known = known.filter(|(other, _)| *other == space).map(|(_, name)| &**name);
        let help = name.and_then(|name| did_you_mean(name, known)).unwrap_or_else(|| match space {
            Space::Value => "define it before this use; a function that calls itself needs `let rec`".into(),
            _ => "define it before this use".into(),
        });
        path.mistake(format!("`{}` is not defined", path.text()), help)
    }
}

/// The module part of a path, and its last name. `()`, `[]`, `true` and an operator are names too.
pub(super) fn split(path: Tree<'_>) -> (Option<Tree<'_>>, &str) {
    match (path.kind(), &path.parts()[..]) {
        ("unit", _) => (None, "()"),
        ("empty_list", _) => (None, "[]"),
        (kind, [name]) if kind.ends_with("_path") => (None, name.name()),
        (kind, [prefix, name]) if kind.ends_with("_path") => (Some(*prefix), name.name()),
        _ => (None, path.name()),
    }
}
