//! Modules. A `struct` is read as if its items stood at the top level, under longer names.

use super::declaration::names_of_type;
use super::file::Reader;
use super::scope::{Extent, Meaning, Module, Space, split};
use super::syntax::{Result, Stop, Tree};
use crate::core::{Diagnostic, limits};
use std::sync::Arc;

impl Reader {
    /// A `module … and …`.
    pub fn modules(&mut self, item: Tree) {
        let bindings: Vec<_> = item
            .parts()
            .into_iter()
            .filter_map(|part| Some((part, part.child("module_name")?.text())))
            .collect();
        if item.has("rec") {
            for (_, name) in &bindings {
                let meaning = Meaning::Skipped(self.definitions.len(), "a recursive module".into());
                self.define(Space::Module, name, meaning);
            }
        }
        for (binding, name) in bindings {
            let (outer, first) = (self.prefix.len(), self.definitions.len());
            self.prefix += &format!("{name}.");
            let module = self.parametrised(binding);
            self.prefix.truncate(outer);
            match module {
                _ if item.has("rec") => {}
                Ok(module) => self.define(Space::Module, name, Meaning::Module(module)),
                Err(stop) => {
                    let cause = self.cause_of(stop);
                    self.define(Space::Module, name, Meaning::Skipped(first, cause.into()));
                }
            }
        }
    }

    /// The body of a binding or of a `functor`. A functor's own definitions are read too, as far as they do not
    /// use its parameters.
    fn parametrised(&mut self, tree: Tree) -> Result<Arc<Module>> {
        let parameters: Vec<_> =
            tree.parts().into_iter().filter(|part| part.kind() == "module_parameter").collect();
        let layers = self.env.scope.layers.len();
        self.env.scope.layers.push(Arc::default());
        for name in parameters.iter().filter_map(|parameter| parameter.child("module_name")) {
            self.env.scope.define(
                Space::Module,
                name.text().into(),
                Meaning::Outside("a functor's parameter".into()),
            );
        }
        let module = tree.the("body").and_then(|body| self.module(body));
        self.env.scope.layers.truncate(layers);
        if parameters.is_empty() {
            self.sealed(module?, tree)
        } else {
            module.and(Err(tree.outside("a functor")))
        }
    }

    fn module(&mut self, tree: Tree) -> Result<Arc<Module>> {
        let tree = tree.bare();
        if self.env.scope.layers.len() > limits::DEPTH {
            let message = format!("more than {} modules are open or nested here", limits::DEPTH / 2);
            return Err(Stop::Limit(tree.error(message).help("split the file")));
        }
        crate::deep(|| match tree.kind() {
            "module_path" => self.env.scope.module(tree),
            "structure" => {
                let (layers, outer) = (self.env.scope.layers.len(), std::mem::take(&mut self.exports));
                self.structures.push((tree.span(), self.prefix.clone()));
                self.env.scope.layers.push(Arc::default());
                let first = self.definitions.len();
                self.items(tree);
                self.pass_claims(tree.end_of_code());
                self.displace(first, tree.end_of_code());
                self.env.scope.layers.truncate(layers);
                Ok(Arc::new(std::mem::replace(&mut self.exports, outer)))
            }
            "typed_module_expression" => {
                let module = self.module(tree.the("module")?)?;
                self.sealed(module, tree)
            }
            "functor" => self.parametrised(tree),
            "module_application" => Err(tree.outside("a module that a functor makes")),
            _ => Err(tree.unknown()),
        })
    }

    /// `module`, cut down to the signature that `tree` gives it, if it gives one.
    fn sealed(&mut self, module: Arc<Module>, tree: Tree) -> Result<Arc<Module>> {
        let Some(written) = tree.field("module_type") else { return Ok(module) };
        let signature = self.signature(written)?;
        Ok(self.seal(&module, &signature))
    }

    fn seal(&mut self, module: &Module, signature: &Module) -> Arc<Module> {
        let mut sealed = Module::default();
        self.env.work = self.env.work.saturating_sub(8 * signature.names.len());
        for (key, wanted) in signature.names.iter().filter(|_| self.env.work > 0).collect::<Vec<_>>() {
            let meaning = match (module.get(key), wanted) {
                (Some(Meaning::Module(inner)), Meaning::Module(wanted)) => {
                    Meaning::Module(crate::deep(|| self.seal(&inner, wanted)))
                }
                (Some(Meaning::Module(_)) | None, wanted) => match wanted {
                    Meaning::Module(_) => hidden(),
                    _ => wanted.clone(),
                },
                (Some(meaning), _) => meaning,
            };
            if let Meaning::Def(id) = meaning {
                self.env.facts[id].loose |= !self.env.facts[id].data.is_empty();
            }
            sealed.names.insert(key.clone(), meaning);
        }
        Arc::new(sealed)
    }

    /// The names that a module type has.
    fn signature(&mut self, tree: Tree) -> Result<Arc<Module>> {
        let tree = tree.bare();
        let unknown = || tree.outside("a module whose signature is not known");
        match tree.kind() {
            "module_type_path" => match self.env.scope.lookup(Space::Signature, tree) {
                Ok(Meaning::Module(signature)) => return Ok(signature),
                _ => return Err(unknown()),
            },
            "module_type_constraint" if !tree.find(&[":="]).is_empty() => return Err(unknown()),
            "module_type_constraint" => return crate::deep(|| self.signature(tree.the("module_type")?)),
            "signature" => {}
            _ => return Err(unknown()),
        }
        let mut signature = Module::default();
        for item in tree.parts() {
            let parts = item.parts();
            let names = match (item.kind(), &parts[..]) {
                ("value_specification" | "external", [name, ..]) => vec![(Space::Value, name.name())],
                ("type_definition", bindings) => bindings.iter().copied().flat_map(names_of_type).collect(),
                ("exception_definition", [declaration]) => {
                    let name = declaration.parts().first().map_or("", |name| split(*name).1);
                    vec![(Space::Exception, name), (Space::Constructor, name)]
                }
                ("module_definition", [binding])
                    if !binding.has(":=") && !binding.has("module_parameter") =>
                {
                    let inner =
                        binding.the("module_type").and_then(|inner| crate::deep(|| self.signature(inner)));
                    let name = binding.child("module_name").map_or("", Tree::text);
                    signature
                        .names
                        .insert((Space::Module, name.into()), inner.map_or(hidden(), Meaning::Module));
                    continue;
                }
                ("include_module_type", [inner]) => {
                    let inner = crate::deep(|| self.signature(*inner))?;
                    self.env.work = self.env.work.saturating_sub(8 * inner.names.len());
                    signature.include(&inner);
                    continue;
                }
                _ => return Err(unknown()),
            };
            signature.names.extend(names.into_iter().map(|(space, name)| ((space, name.into()), hidden())));
        }
        Ok(Arc::new(signature))
    }

    pub fn module_type(&mut self, item: Tree) {
        let signature = item.the("body").and_then(|body| self.signature(body));
        let name = item.child("module_type_name").map_or("", Tree::text);
        self.define(Space::Signature, name, signature.map_or(hidden(), Meaning::Module));
    }

    /// An `open` or an `include`. A module of this file whose names are not known may shadow any.
    pub fn open(&mut self, item: Tree) {
        let Some(written) = item.field("module") else { return };
        let module = self.module(written).unwrap_or_else(|stop| {
            self.construct_of(stop);
            let cause = format!("a name that the module opened on line {} may shadow", item.span().line);
            Arc::new(Module::of(Extent::Unknown(cause.into())))
        });
        if let Some(warning) = assumption(&module, written) {
            self.report.add(warning);
        }
        if item.kind() == "include_module" {
            self.env.work = self.env.work.saturating_sub(8 * module.names.len());
            self.exports.include(&module);
        }
        self.env.scope.open(module);
    }
}

fn hidden() -> Meaning {
    Meaning::Outside("a module whose signature is not known".into())
}

/// The warning for opening a module of another file.
pub(super) fn assumption(module: &Module, path: Tree) -> Option<Diagnostic> {
    (module.extent == Extent::Partial && module.names.is_empty()).then(|| {
        let message = format!("`{}` is not known, and is assumed to shadow nothing", crate::core::shorten(path.text(), 60));
        Diagnostic::warning(path.span(), message)
            .help("if it defines `List`, an operator or another name that this file uses, the claims are about other code")
    })
}
