//! What is in scope at the start of a file: the built-ins, our `List` and `Option`, and the other names of
//! OCaml's standard library, which are outside the subset but can still shadow.

use super::builtin::BUILTINS;
use super::environment::Environment;
use super::file::Reader;
use super::scope::{Extent, Meaning, Module, Scope, Space};
use super::subset::standard_name;
use super::syntax::Parsed;
use crate::core::{SimpleType, VariantId};
use std::sync::{Arc, LazyLock};

const BASE: &str = include_str!("base.ml");
const LIST: &str = include_str!("list.ml");
const STANDARD: &str = include_str!("standard.txt");

/// The environment for `texts`. Most of the library is `List`, which is read only if they can name it.
pub(super) fn environment(texts: [&str; 2]) -> &'static Environment {
    static SMALL: LazyLock<Environment> = LazyLock::new(|| read(&[BASE]));
    static WHOLE: LazyLock<Environment> = LazyLock::new(|| read(&[BASE, LIST]));
    if texts.iter().any(|text| text.contains("List")) { &WHOLE } else { &SMALL }
}

fn read(files: &[&str]) -> Environment {
    let mut reader = Reader::new(Environment {
        scope: Scope { layers: vec![Arc::default()] },
        defs: Default::default(),
        facts: Default::default(),
        variants: Vec::new(),
        declared: Default::default(),
        work: 0,
        legacy: false,
        wide: false,
    });
    reader.library = true;
    for (name, builtin) in BUILTINS {
        reader.define(Space::Value, name, Meaning::Builtin(builtin));
    }
    reader.define(Space::Type, "int", Meaning::Type(0, SimpleType::Int));
    for name in ["char", "string"] {
        reader.define(Space::Type, name, Meaning::Type(0, SimpleType::Opaque(name.into())));
    }
    for text in files {
        reader.items(Parsed::new(text).expect("the library parses").root());
    }
    assert!(reader.skipped.is_empty() && reader.report.error_count() == 0, "the library is in the subset");
    let mut root = reader.exports;
    root.names.retain(|(_, name), _| !name.starts_with('_'));
    add_standard_names(&mut root);
    // The predefined types, the marker and RaML's modules are in no module, so no `open` brings them back.
    let mut stdlib = Module { extent: Extent::Partial, ..root.clone() };
    stdlib.names.retain(|(space, name), meaning| match (space, meaning) {
        (Space::Type, _) => matches!(&**name, "result" | "ref" | "in_channel" | "out_channel" | "format"),
        (_, Meaning::Member(id)) => *id > VariantId::OPTION,
        _ => !matches!(&**name, "tick" | "Raml" | "Rnat"),
    });
    let stdlib = Meaning::Module(Arc::new(stdlib));
    root.names.extend(["Stdlib", "Pervasives"].map(|name| ((Space::Module, name.into()), stdlib.clone())));
    Environment { scope: Scope { layers: vec![Arc::new(root), Arc::default()] }, ..reader.env }
}

fn add_standard_names(root: &mut Module) {
    let entries = STANDARD.split("\n\n").filter(|entry| !entry.starts_with('#'));
    for (heading, names) in entries.filter_map(|entry| entry.split_once(":\n")) {
        match heading {
            "Stdlib" => add(root, "", names),
            "Others" => {
                let other = |name: &str| Meaning::Outside(format!("the module `{name}`").into());
                root.names
                    .extend(names.split_whitespace().map(|name| ((Space::Module, name.into()), other(name))));
            }
            _ => {
                let key = (Space::Module, heading.into());
                let mut module = match root.names.remove(&key) {
                    Some(Meaning::Module(ours)) => Arc::unwrap_or_clone(ours),
                    _ => Module::default(),
                };
                module.extent = Extent::Partial;
                add(&mut module, &format!("{heading}."), names);
                root.names.insert(key, Meaning::Module(Arc::new(module)));
            }
        }
    }
}

/// Adds those of `names` that `module` lacks, as outside the subset.
fn add(module: &mut Module, prefix: &str, names: &str) {
    for word in names.split_whitespace() {
        let (spaces, name): (&[Space], _) = match word.split_at(1) {
            ("'", name) => (&[Space::Type], name),
            (".", name) => (&[Space::Label], name),
            _ if word.starts_with(char::is_uppercase) => (&[Space::Constructor, Space::Exception], word),
            _ if word.starts_with("module:") => (&[Space::Module], &word["module:".len()..]),
            _ => (&[Space::Value], word),
        };
        let outside = Meaning::Outside(standard_name(&format!("{prefix}{name}")).into());
        for &space in spaces {
            module.names.entry((space, name.into())).or_insert_with(|| outside.clone());
        }
    }
}
