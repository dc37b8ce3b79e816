//! Upper bounds and growth for the costs of each claim.

use crate::certificate::{Certificate, Status};
use crate::index::Index;
use crate::recurrence::Estimator;
use std::collections::HashMap;

pub fn add_estimates(certificate: &mut Certificate) {
    let Certificate { equations, groups, claims, .. } = certificate;
    let mut estimator = Estimator::new(equations);
    for (id, group) in groups.iter_enumerated() {
        estimator.measured(id, group.termination.as_ref());
    }
    let mut known = HashMap::new();
    for claim in claims.iter_mut().filter(|claim| matches!(claim.status, Status::Unverified | Status::Open)) {
        for bound in &mut claim.costs {
            let estimates = known.entry(bound.term.clone()).or_insert_with_key(|term: &Index| {
                let inferred = equations.needed_by([term]).into_iter().any(|group| groups[group].inferred);
                let upper = inferred.then(|| estimator.upper(term)).flatten();
                let growth = estimator.growth(upper.as_ref().map_or(term, |upper| &upper.sequent.goal.right));
                (upper, growth)
            });
            (bound.upper, bound.growth) = estimates.clone();
        }
    }
}
