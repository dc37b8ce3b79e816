//! A claim on an OCaml function: as source, in words, and against the worst runs that are found.

use super::notation::quoted;
use super::ocaml_claim;
use super::theorem::{Theorem, growth};
use crate::certificate::{Certificate, Outcome, Stated};
use crate::core::{Contract, Measure, MeasureKind, Resource, Root, SimpleType};
use crate::index::{Cond, Index, Name};
use crate::refute::{Worst, worst_runs};
use std::collections::{BTreeMap, BTreeSet};

/// The most steps of the runs for one claim.
const CLAIM_STEPS: u64 = 4_000_000;

/// The worst runs for one cost.
pub struct Series {
    /// `ticks <= len(l)`.
    pub bound: String,
    pub cost: String,
    /// What the size of an input is.
    pub axis: String,
    pub runs: BTreeMap<u8, Worst>,
}

impl Series {
    pub fn headings(&self) -> [String; 4] {
        ["worst run", &self.axis, &self.cost, "bound"].map(String::from)
    }

    /// The cells of each run, and whether it breaks its bound.
    pub fn rows(&self) -> impl Iterator<Item = (Vec<String>, bool)> {
        self.runs.iter().map(|(size, Worst { input, spent, allowed })| {
            let bound = allowed.as_ref().map_or("?".into(), ToString::to_string);
            (
                vec![input.clone(), size.to_string(), spent.to_string(), bound],
                allowed.as_ref().is_some_and(|it| spent > it),
            )
        })
    }
}

pub struct Claimed<'a> {
    certificate: &'a Certificate,
    outcome: &'a Outcome,
    stated: &'a Stated,
    contract: &'a Contract,
    /// What is required and ensured, if it has a derivation.
    proved: Option<&'a crate::bounds::Contract>,
}

impl<'a> Claimed<'a> {
    /// `None` in a file of PCF.
    pub fn new(certificate: &'a Certificate, position: usize) -> Option<Claimed<'a>> {
        let contract = certificate.program.contracts.get(position)?;
        let (outcome, stated) = (&certificate.claims[position], &certificate.by_value.claims[position]);
        let proved = outcome.lemma.map(|id| &certificate.by_value.lemmas[id].members[0].contract);
        Some(Claimed { certificate, outcome, stated, contract, proved })
    }

    /// The claim as a comment of the source, with what was inferred.
    pub fn as_source(&self) -> String {
        self.with(self.stated.signature.as_deref().unwrap_or_default())
    }

    /// What was inferred in the place of a claim that failed.
    pub fn exact(&self) -> Option<String> {
        self.stated.exact.as_ref().map(|signature| self.with(signature))
    }

    fn with(&self, signature: &str) -> String {
        let Contract { name, def, parameters, .. } = self.contract;
        ocaml_claim(&self.certificate.program.defs[*def].name, name, parameters, signature, &[])
    }

    /// Ticks and calls first: they say more than steps.
    fn costs(&self) -> Vec<(Resource, Index)> {
        let inferred = || self.outcome.costs.iter().map(|it| (it.resource, it.term.clone())).collect();
        let mut costs: Vec<_> = self.contract.promise.as_ref().map_or_else(inferred, |it| it.bounds.clone());
        costs.sort_by_key(|(resource, _)| *resource == Resource::Steps);
        costs
    }

    /// Each bound, as `ticks <= len(l)`.
    pub fn bounds(&self) -> Vec<String> {
        self.costs()
            .iter()
            .map(|(cost, bound)| format!("{} <= {bound}", cost.text(&self.contract.parameters)))
            .collect()
    }

    fn conditions(&self) -> &[Cond] {
        self.proved.map_or(&self.contract.conditions, |it| &it.requires)
    }

    /// The measures of the parameters that the claim speaks of.
    fn measures(&self) -> BTreeMap<Name, Measure> {
        let costs = self.costs();
        let sides = self.conditions().iter().flat_map(Cond::sides);
        let mut used: BTreeSet<Name> =
            sides.chain(costs.iter().map(|(_, bound)| bound)).flat_map(Index::free_vars).collect();
        if let Some(id) = self.outcome.lemma {
            let inputs = &self.certificate.by_value.lemmas[id].members[0].derivation.inputs;
            used.extend(
                inputs.iter().filter(|it| it.kind == crate::bounds::Kind::Number).map(|it| it.name.clone()),
            );
        }
        let types = self.certificate.program.defs[self.contract.def].ty.spine().0;
        let mut places: Vec<_> =
            types.into_iter().enumerate().map(|(position, ty)| (position, Vec::new(), ty)).collect();
        let mut measures = self.contract.measures.clone();
        while let Some((position, path, ty)) = places.pop() {
            if let SimpleType::Tuple(parts) = ty {
                places.extend(
                    parts.iter().enumerate().map(|(part, ty)| (position, [&path[..], &[part]].concat(), ty)),
                );
            }
            use MeasureKind::*;
            let all = [Number, Len, Size, Height, MaxLen].map(|kind| Measure {
                kind,
                root: Root::Parameter(position),
                path: path.clone(),
            });
            measures.extend(
                all.map(|it| (it.text(&self.contract.parameters), it))
                    .into_iter()
                    .filter(|(name, _)| used.contains(name)),
            );
        }
        measures.retain(|_, measure| measure.root != Root::Result);
        measures
    }

    pub fn theorem(&self) -> Option<Theorem> {
        self.stated.signature.as_ref()?;
        let Contract { def, parameters, promise, .. } = self.contract;
        let naturals = self.measures().into_iter().filter(|(_, it)| it.kind == MeasureKind::Number);
        let naturals = naturals.map(|(name, _)| format!("{name} >= 0"));
        let conditions = quoted(naturals.chain(self.conditions().iter().map(Cond::to_string)), " and ");
        let call = [&[self.certificate.program.defs[*def].name.clone()], &parameters[..]].concat().join(" ");
        let opening = format!(
            "For all arguments{}{conditions}, the machine runs `{call}` by value, and it",
            if conditions.is_empty() { "" } else { " with " }
        );
        let mut points = vec![
            if self.stated.may_raise || self.proved.is_none() {
                "returns, or raises an exception"
            } else {
                "returns"
            }
            .to_owned(),
        ];
        let costs = self.costs();
        let ensured = self.proved.map(|it| &it.ensures[..it.ensures.len().saturating_sub(costs.len())]);
        let result = promise.as_ref().map(|it| &it.result[..]).or(ensured).unwrap_or_default();
        points.extend(result.iter().map(|cond| format!("has `{cond}` if it returns")));
        for ((resource, _), bound) in costs.iter().zip(self.bounds()) {
            let proved = self.outcome.costs.iter().find(|it| it.resource == *resource);
            points.push(format!("has `{bound}`{}", proved.map(growth).unwrap_or_default()));
        }
        Some(Theorem { opening, points })
    }

    /// The runs use up `steps`.
    pub fn series(&self, steps: &mut u64) -> Vec<Series> {
        let (costs, measures) = (self.costs(), self.measures());
        if costs.is_empty() {
            return Vec::new();
        }
        let axis = match &measures.keys().map(|name| &**name).collect::<Vec<_>>()[..] {
            [] => "any size".to_owned(),
            [only] => (*only).to_owned(),
            all => format!("max({})", all.join(", ")),
        };
        let contract = Contract { conditions: self.conditions().to_vec(), measures, ..self.contract.clone() };
        let mut left = CLAIM_STEPS.min(*steps);
        *steps -= left;
        let found = worst_runs(&self.certificate.program, &contract, &costs, &mut left);
        *steps += left;
        let series = costs.iter().zip(self.bounds()).zip(found).filter(|(_, runs)| !runs.is_empty());
        series
            .map(|(((cost, _), bound), runs)| Series {
                bound,
                cost: cost.text(&contract.parameters),
                axis: axis.clone(),
                runs,
            })
            .collect()
    }
}
