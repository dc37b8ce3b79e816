//! Types and values as OCaml writes them.

use super::{DefId, SimpleType, Value, Variant, VariantId};
use itertools::Itertools;
use num_bigint::Sign;
use num_traits::ToPrimitive;
use std::fmt::Write;
use typed_index_collections::TiVec;

/// A value's text is cut after this many bytes: shared parts can make it exponentially long.
const LONGEST: usize = 1 << 22;

/// The types of an OCaml program as it declares them. Elsewhere a record is a tuple.
#[derive(Debug, Default)]
pub struct Notation {
    pub variants: Vec<Variant>,
    /// The type of each definition.
    pub types: TiVec<DefId, SimpleType>,
}

impl SimpleType {
    pub fn in_ocaml(&self, variants: &[Variant]) -> String {
        let tight = |ty: &SimpleType, tuple_too: bool| match ty {
            SimpleType::Arrow(..) => format!("({})", ty.in_ocaml(variants)),
            SimpleType::Tuple(_) if tuple_too => format!("({})", ty.in_ocaml(variants)),
            _ => ty.in_ocaml(variants),
        };
        crate::deep(|| match self {
            SimpleType::Arrow(from, to) => format!("{} -> {}", tight(from, false), to.in_ocaml(variants)),
            SimpleType::Tuple(parts) => parts.iter().map(|part| tight(part, true)).join(" * "),
            SimpleType::Variant(id, arguments) => match &arguments[..] {
                [] => variants[id.0].name.to_string(),
                [only] => format!("{} {}", tight(only, true), variants[id.0].name),
                all => format!(
                    "({}) {}",
                    all.iter().map(|ty| ty.in_ocaml(variants)).join(", "),
                    variants[id.0].name
                ),
            },
            _ => self.to_string(),
        })
    }
}

impl Value {
    /// As OCaml's toplevel prints it, on one line. Where the type is a variable, the value is a number.
    pub fn in_ocaml(&self, ty: &SimpleType, variants: &[Variant]) -> String {
        let mut printer = Printer { text: String::new(), variants };
        printer.value(self, ty, false);
        printer.text
    }
}

/// The constructor `name` on `fields`, as OCaml writes it.
pub fn constructed(name: &str, fields: &[Value], types: &[SimpleType], variants: &[Variant]) -> String {
    let mut printer = Printer { text: String::new(), variants };
    printer.constructed(name, fields, types);
    printer.text
}

struct Printer<'a> {
    text: String,
    variants: &'a [Variant],
}

impl Printer<'_> {
    /// `argument` says that the value follows a constructor.
    fn value(&mut self, value: &Value, ty: &SimpleType, argument: bool) {
        crate::deep(|| match (value, ty) {
            _ if self.text.len() > LONGEST => self.text += "…",
            (Value::Integer(_), SimpleType::Opaque(_)) => self.quoted('\'', [value]),
            (Value::Integer(n), _) if argument && n.sign() == Sign::Minus => self.text += &format!("({n})"),
            (Value::Integer(n), _) => self.text += &n.to_string(),
            (_, SimpleType::Opaque(_)) => self.quoted('"', value.elements()),
            (_, SimpleType::Tuple(types)) => {
                self.sequence(["(", ", ", ")"], value.fields().iter().zip(types), &[])
            }
            (_, SimpleType::Variant(VariantId::LIST, element)) => {
                self.sequence(["[", "; ", "]"], value.elements().map(|value| (value, &element[0])), &[])
            }
            (Value::Data(tag, fields), SimpleType::Variant(id, _)) => {
                let variant = &self.variants[id.0];
                let (name, types) = (&variant.constructors[*tag].name, value.field_types(ty, self.variants));
                if !variant.labels.is_empty() {
                    return self.sequence(["{", "; ", "}"], fields.iter().zip(&types), &variant.labels);
                }
                let bracketed = argument && !fields.is_empty();
                self.text += if bracketed { "(" } else { "" };
                self.constructed(if **name == *"::" { "(::)" } else { name }, fields, &types);
                self.text += if bracketed { ")" } else { "" };
            }
            _ => self.text += "<poly>",
        })
    }

    fn constructed(&mut self, name: &str, fields: &[Value], types: &[SimpleType]) {
        self.text += name;
        match fields {
            [] => {}
            [only] => {
                self.text += " ";
                self.value(only, &types[0], true);
            }
            _ => self.sequence([" (", ", ", ")"], fields.iter().zip(types), &[]),
        }
    }

    fn sequence<'v>(
        &mut self,
        [open, between, close]: [&str; 3],
        parts: impl Iterator<Item = (&'v Value, &'v SimpleType)>,
        labels: &[crate::index::Name],
    ) {
        self.text += open;
        for (position, (value, ty)) in parts.enumerate() {
            self.text += if position == 0 { "" } else { between };
            self.text.extend(labels.get(position).map(|label| format!("{label} = ")));
            self.value(value, ty, false);
            if self.text.len() > LONGEST {
                break;
            }
        }
        self.text += close;
    }

    fn quoted<'v>(&mut self, quote: char, codes: impl IntoIterator<Item = &'v Value>) {
        let byte = |code: &Value| if let Value::Integer(code) = code { code.to_u8() } else { None };
        let bytes: Vec<u8> = codes.into_iter().filter_map(byte).collect();
        self.text.push(quote);
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                let _ = match c {
                    '\n' => write!(self.text, "\\n"),
                    '\t' => write!(self.text, "\\t"),
                    '\r' => write!(self.text, "\\r"),
                    '\u{8}' => write!(self.text, "\\b"),
                    _ if c == '\\' || c == quote => write!(self.text, "\\{c}"),
                    _ if c.is_ascii_control() => write!(self.text, "\\{:03}", c as u32),
                    _ => write!(self.text, "{c}"),
                };
            }
            self.text.extend(chunk.invalid().iter().map(|byte| format!("\\{byte:03}")));
        }
        self.text.push(quote);
    }
}
