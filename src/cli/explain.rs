//! `dlpcf explain`: shows the derivations of a file as text, as a web page or as LaTeX.

use super::exit::{Exit, Fatal};
use super::load::{Input, Loaded};
use super::obligations::require_claims;
use super::report::FileReport;
use super::{output, subjects};
use crate::view::Explanation;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A tree for the terminal
    Text,
    /// One page that works offline
    Html,
    /// Proof trees for pdflatex
    Latex,
}

#[derive(clap::Args)]
pub struct Args {
    /// The file to explain
    file: PathBuf,
    /// [default: html or latex when -o ends in .html or .tex, else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Only these claims
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    claim: Vec<String>,
}

pub fn main(args: &Args) -> Result<Exit, Fatal> {
    if let Some(path) = &args.output {
        output::spare("-o", path, [&*args.file].into_iter())?;
    }
    let file = match Input::file(&args.file).load() {
        Ok(file) => file,
        Err(bad) => return Ok(bad.show()),
    };
    let Loaded { source, certificate } = &file;
    require_claims(&args.claim, &certificate.claims.iter().map(|claim| &*claim.name).collect::<Vec<_>>())?;
    let is_chosen = |name: &str| args.claim.is_empty() || args.claim.iter().any(|wanted| wanted == name);
    let mut report = FileReport::decided(&file, false);
    report.claims.retain(|claim| is_chosen(&claim.name));
    report.show_diagnostics(Some(source));

    let claims = subjects::of_claims(certificate).into_iter().enumerate();
    let chosen: Vec<_> =
        claims.filter(|(position, _)| is_chosen(&certificate.claims[*position].name)).collect();
    let explanation = Explanation::new(source, certificate, &chosen);
    let text = match args.format() {
        Format::Html => explanation.html(),
        Format::Latex => explanation.latex(),
        Format::Text => output::terminal(args.output.is_none(), false).explanation(&explanation),
    };
    match &args.output {
        None => drop(output::out(&text)),
        Some(path) => crate::files::write_atomically(path, text.as_bytes())
            .map_err(|cause| Fatal::input(format!("cannot write {}: {cause}", path.display())))?,
    }
    Ok(report.exit())
}

impl Args {
    fn format(&self) -> Format {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        self.format.unwrap_or(match extension {
            Some("html" | "htm") => Format::Html,
            Some("tex") => Format::Latex,
            _ => Format::Text,
        })
    }
}
