//! What every front end produces: terms with simple types, claims, and messages about the source.

mod claim;
mod contract;
mod decode;
mod diagnostic;
mod encoding;
mod instance;
pub mod limits;
mod notation;
mod print;
mod program;
mod term;
mod value;

pub use claim::{Claim, Ground, Modal, Signature, TreeHint, Type};
pub use contract::{Contract, Measure, MeasureKind, Promise, Resource, Root};
pub use decode::{decode, decode_as};
pub use diagnostic::{Report, arguments, counted, did_you_mean, plural};
pub use encoding::insert_lines;
pub use notation::{Notation, constructed};
pub use print::shorten;
pub use program::{
    Def, DefId, Defs, Diagnostic, IndexRule, Language, Program, Severity, Skipped, Source, Span,
};
pub use term::{ByValue, Exception, SimpleType, Term, TermKind};
pub use value::{Constructor, Primitive, Value, Variant, VariantId};
