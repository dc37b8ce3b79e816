//! Inputs and outputs that a group of relations really has, built up from its base cases.

use super::circuit::Value;
use super::engine::Engine;
use super::points::Wiring;
use super::sampler::{Choice, Mood};
use super::site::Site;
use fastrand::Rng;

/// Inputs followed by outputs.
pub type Run = Vec<Value>;

const ATTEMPTS: usize = 150;
const LARGEST: Value = 1 << 40;

impl Engine<'_> {
    /// By relation of the group, which must have no results known yet.
    pub fn runs(&self, group: &[usize]) -> Vec<Vec<Run>> {
        let wired = |(id, site): (usize, &'_ Site)| {
            (id, Wiring::new(site, self.hypotheses(id, None).iter().map(|hypothesis| &hypothesis.cond)))
        };
        let wirings: Vec<_> =
            self.sites_of(group).into_iter().filter(|(_, site)| site.returns()).map(wired).collect();
        let starts = wirings
            .iter()
            .filter_map(|(id, wiring)| Some((&self.sites.all[*id], wiring, wiring.sampler.start()?)));
        let starts: Vec<_> = starts.collect();
        let (mut runs, mut rng) = (vec![Vec::<Run>::new(); group.len()], Rng::with_seed(0));
        let attempts = (ATTEMPTS * group.len()).max(12 * starts.len());
        for (attempt, (site, wiring, start)) in starts.iter().cycle().take(attempts).enumerate() {
            self.spend(2 + wiring.sampler.circuit.gates.len());
            let mut choice = start.clone();
            let recursive = site.calls.iter().zip(&wiring.calls);
            let mut recursive = recursive
                .filter_map(|(call, wires)| Some((group.binary_search(&call.relation).ok()?, wires)));
            let (scale, mood) =
                (if attempt % 5 < 3 { 3 } else { 7 }, [Mood::Greedy, Mood::Mixed][rng.usize(..2)]);
            let done =
                recursive.try_for_each(|(callee, wires)| reuse(&mut choice, wires, &runs[callee], &mut rng));
            if done.and_then(|()| choice.complete(&mut rng, scale, mood)).is_some()
                && self.admits(&mut choice)
                && let Ok(member) = group.binary_search(&site.relation)
            {
                let run = [choice.values(&wiring.inputs), choice.values(&wiring.values)].concat();
                if run.iter().all(|&value| value < LARGEST) && !runs[member].contains(&run) {
                    runs[member].push(run);
                }
            }
        }
        runs
    }
}

/// Lets a recursive call be one of the runs, most often a late one.
fn reuse(choice: &mut Choice, wires: &[usize], runs: &[Run], rng: &mut Rng) -> Option<()> {
    let possible: Vec<&Run> = runs.iter().filter(|run| choice.allows(wires, run)).collect();
    (0..4.min(possible.len())).find_map(|_| {
        let from = if rng.bool() { possible.len().saturating_sub(2) } else { 0 };
        let mut next = choice.clone();
        next.fix(wires, possible[rng.usize(from..possible.len())])?;
        *choice = next;
        Some(())
    })
}
