//! `check --write`: adds inferred claims to their source, so that an edit which costs more fails.

use super::load::{self, BadFile, Input, Loaded};
use super::report::{ClaimReport, FileReport, Status};
use super::text::as_source;
use crate::core::{DefId, Language, Program, Span, decode, insert_lines};
use std::collections::HashSet;
use std::fs;

/// What is added to the name of a written claim for the claim that keeps its inferred parts.
const KEPT: &str = "_bound";

/// A claim to add below the item at `after`.
struct Addition {
    after: Span,
    def: DefId,
    claim: ClaimReport,
    /// Else it is added bare, since a file with claims has no implicit ones.
    in_full: bool,
    /// The `steps` and `ticks` that follow the signature of a bare claim in PCF.
    costs: String,
}

impl Addition {
    /// Claims less, after the claim was not proved as it was written.
    fn weaken(&mut self) {
        self.in_full = !std::mem::take(&mut self.costs).is_empty();
    }
}

/// The bytes of a file, and what is decided of them.
struct Version {
    bytes: Vec<u8>,
    file: Loaded,
    claims: Vec<ClaimReport>,
}

/// Gives the file as it is afterwards, and the number of claims that were added.
pub fn add_claims(input: &Input) -> Result<(Loaded, usize), BadFile> {
    let path = input.path.to_string_lossy();
    let refuse = |why: String| BadFile::Whole {
        path: path.to_string(),
        message: format!("nothing was written: {why}"),
    };
    let original = input.bytes()?;
    let (mut version, mut added) = (Version::of(&path, original.clone())?, 0);
    // A second run must find nothing to add, so this one goes on until it does.
    while let Some((next, count)) = version.extended().map_err(|why| refuse(why.into()))? {
        (version, added) = (next, added + count);
    }
    if added > 0 {
        let kind = fs::metadata(&input.path).map_err(|cause| refuse(cause.to_string()))?;
        if !kind.is_file() || kind.permissions().readonly() {
            return Err(refuse(
                "this is not a file that may be changed; paste the claims that `check` prints".into(),
            ));
        }
        if input.bytes()? != original {
            return Err(refuse("the file changed while it was checked; run this again".into()));
        }
        crate::files::write_atomically(&input.path, &version.bytes)
            .map_err(|cause| refuse(cause.to_string()))?;
    }
    Ok((version.file, added))
}

impl Version {
    fn of(path: &str, bytes: Vec<u8>) -> Result<Version, BadFile> {
        let file = load::decide(decode(path, &bytes)?)?;
        Ok(Version { bytes, claims: FileReport::decided(&file, false).claims, file })
    }

    /// The file with more claims, and how many; `None` if there is no bound to add.
    fn extended(&self) -> Result<Option<(Version, usize)>, &'static str> {
        let (mut additions, implicit) = (self.additions(), self.is_implicit());
        while additions.iter().any(|addition| addition.in_full) {
            let next = [false, true].into_iter().find_map(|at_end| self.with(&additions, at_end));
            let next =
                next.ok_or("the claims have no place in this file; paste those that `check` prints")?;
            let hold: HashSet<&str> = next.holding().collect();
            let failed = |addition: &&mut Addition| addition.in_full && !hold.contains(&*addition.claim.name);
            if additions.iter_mut().filter(failed).map(Addition::weaken).count() == 0 {
                if self.holding().any(|name| !hold.contains(name)) {
                    return Err("with the inferred claims, another claim is no longer proved");
                }
                return Ok(Some((next, additions.len())));
            }
            additions.retain(|addition| addition.in_full || implicit);
        }
        Ok(None)
    }

    fn holding(&self) -> impl Iterator<Item = &str> {
        self.claims.iter().filter(|claim| claim.status == Status::Unverified).map(|claim| &*claim.name)
    }

    /// Whether nobody wrote the claims.
    fn is_implicit(&self) -> bool {
        let program = &self.file.certificate.program;
        program.contracts.iter().any(|contract| contract.implicit)
            || program.claims.iter().any(|claim| claim.span == program.defs[claim.def].span)
    }

    fn additions(&self) -> Vec<Addition> {
        let claims = || self.file.certificate.claims.iter().zip(&self.claims);
        let names: HashSet<&str> = self.claims.iter().map(|claim| &*claim.name).collect();
        let written = claims().filter(|(_, claim)| !claim.inferred);
        let stated: HashSet<_> = written.map(|(outcome, claim)| (outcome.def, &claim.signature)).collect();
        let (implicit, mut additions) = (self.is_implicit(), Vec::new());
        for (outcome, claim) in claims() {
            let name = if implicit { claim.name.clone() } else { kept_name(&claim.name) };
            let in_full = claim.inferred && claim.status == Status::Unverified;
            let kept = names.contains(&*name) || stated.contains(&(outcome.def, &claim.signature));
            if implicit || in_full && !kept && !claim.name.ends_with(KEPT) {
                let costs = claim.costs.iter().filter(|_| claim.bare && in_full);
                additions.push(Addition {
                    costs: costs
                        .map(|(name, it)| format!(" {name} {}", it.exact.as_ref().unwrap_or(&it.bound)))
                        .collect(),
                    after: outcome.span,
                    def: outcome.def,
                    claim: ClaimReport { name, ..claim.clone() },
                    in_full,
                });
            }
        }
        additions
    }

    /// The file with `additions`, each below its item or else all at the end, if that changes no definition
    /// and each claim is about the one that it should be.
    fn with(&self, additions: &[Addition], at_end: bool) -> Option<Version> {
        let (gaps, mut known, mut lines) = (Gaps::of(&self.file), HashSet::new(), Vec::new());
        for Addition { after, claim, in_full, costs, .. } in additions {
            let above = if at_end { usize::MAX } else { gaps.after(*after) };
            let rules = claim.index_rules.iter().filter(|rule| *in_full && known.insert(*rule)).cloned();
            let line = as_source(claim, claim.signature.as_deref().filter(|_| *in_full)) + costs;
            let hints = claim.hints.iter().filter(|_| claim.language == Language::Pcf);
            let line = hints.fold(line, |line, hint| format!("{line} {hint}"));
            lines.extend(
                rules.chain([line]).map(|line| (above, format!("{}{line}", gaps.indentation(*after)))),
            );
        }
        let next = Version::of(&self.file.source.path, insert_lines(&self.bytes, lines)?).ok()?;
        let subjects = |version: &Version| -> HashSet<_> {
            version.file.certificate.claims.iter().map(|claim| (claim.name.clone(), claim.def)).collect()
        };
        let more = if self.is_implicit() { 0 } else { additions.len() };
        let mut wanted = subjects(self);
        wanted.extend(additions.iter().map(|addition| (addition.claim.name.as_str().into(), addition.def)));
        let same = next.definitions() == self.definitions()
            && next.claims.len() == self.claims.len() + more
            && !next.is_implicit()
            && subjects(&next).is_superset(&wanted);
        same.then_some(next)
    }

    /// The terms of a `.dlpcf` file, where a new line may change how the file is cut into items.
    fn definitions(&self) -> Vec<String> {
        let Program { language, defs, .. } = &self.file.certificate.program;
        let terms = defs.iter().filter(|_| *language == Language::Pcf);
        terms.map(|def| format!("{} = {}", def.name, def.body.display(defs))).collect()
    }
}

/// A plain name, also for a claim on `M.f` or on an operator.
fn kept_name(name: &str) -> String {
    let plain = |c: char| match c {
        '(' | ')' | ' ' => String::new(),
        '.' => "_".into(),
        _ if c.is_ascii_punctuation() && !"_'".contains(c) => format!("op{}", u32::from(c)),
        _ => c.into(),
    };
    name.chars().map(plain).collect::<String>() + KEPT
}

/// The line ends of a file that are between its items.
struct Gaps<'a> {
    text: &'a str,
    /// In the order of the source.
    items: Vec<Span>,
}

impl Gaps<'_> {
    fn of(Loaded { source, certificate }: &Loaded) -> Gaps<'_> {
        let defs = certificate.program.defs.iter().filter(|def| !def.library).map(|def| def.span);
        let mut items: Vec<Span> = defs.chain(certificate.claims.iter().map(|claim| claim.span)).collect();
        items.sort_by_key(|item| item.start);
        Gaps { text: &source.text, items }
    }

    fn indentation(&self, item: Span) -> &str {
        let line = self.text[..item.start].rsplit('\n').next().unwrap_or_default();
        &line[..line.len() - line.trim_start().len()]
    }

    /// The number of lines above the first gap after `item`.
    fn after(&self, item: Span) -> usize {
        let (mut lines, mut at, mut comments) =
            (item.line + self.text[item.start..item.end].matches('\n').count(), item.end, 0);
        for rest in self.text[item.end..].split_inclusive('\n') {
            at += rest.len();
            let count = |marks: [&str; 3]| marks.iter().map(|mark| rest.matches(mark).count()).sum::<usize>();
            comments = (comments + count(["(*", "/*", "{-"])).saturating_sub(count(["*)", "*/", "-}"]));
            let above = self.items[..self.items.partition_point(|item| item.start < at)].last();
            let joined = self.text[at..].split_whitespace().next() == Some("and");
            if at == self.text.len() || comments == 0 && !joined && above.is_none_or(|item| item.end < at) {
                break;
            }
            lines += 1;
        }
        lines
    }
}
