//! A claim as a line of source.

use itertools::Itertools;
use std::fmt::Display;

fn alias(def: &str, name: &str) -> String {
    if name == def { String::new() } else { format!(" as {name}") }
}

pub fn pcf_claim(def: &str, name: &str, signature: Option<impl Display>) -> String {
    let signature = signature.map(|signature| format!(" : {signature}")).unwrap_or_default();
    format!("claim {def}{}{signature}", alias(def, name))
}

/// `signature` starts with the parameters, or is empty.
pub fn ocaml_claim(
    def: &str,
    name: &str,
    parameters: &[impl Display],
    signature: &str,
    hints: &[String],
) -> String {
    let (parameters, alias) = (parameters.iter().join(" "), alias(def, name));
    let words = [def, &parameters, &alias, signature.strip_prefix(&parameters).unwrap_or_default()];
    let words = words.into_iter().chain(hints.iter().map(String::as_str)).map(str::trim);
    format!("(*@ claim {} *)", words.filter(|word| !word.is_empty()).join(" "))
}
