//! Sample values: at a site, and for the inputs of a relation.

use super::circuit::{Checker, Circuit, HUGE, Value, Wire, unary};
use super::engine::Engine;
use super::problem::{Kind, Relation};
use super::sampler::{Choice, MOODS, Mood, Sampler, draw};
use super::site::Site;
use crate::index::{Builtin, Cond};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The scale of the points that tell one growth from another.
const FAR: Value = 1 << 16;

/// The scales at which points are drawn, in turn. Each point of a large scale has a twin at `FAR`, so a bound
/// that only just holds at the one, for want of a higher term, is seen to fail at the other.
const SCALES: [Value; 7] = [1, 3, 3, 8, 8, 24, 200];

/// Values that satisfy what is known at a site.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub inputs: Vec<Value>,
    /// For each call that has returned, its arguments followed by its results.
    pub calls: Vec<Vec<Value>>,
    /// What is passed on or returned.
    pub values: Vec<Value>,
    pub spent: Vec<Value>,
    pub far: bool,
}

/// The terms of a site as wires, in the order in which a run meets them.
pub struct Wiring {
    pub sampler: Sampler,
    pub inputs: Vec<Wire>,
    pub calls: Vec<Vec<Wire>>,
    pub values: Vec<Wire>,
    spent: Vec<Wire>,
}

impl Wiring {
    pub fn new<'a>(site: &Site, conds: impl IntoIterator<Item = &'a Cond>) -> Wiring {
        let mut circuit = Circuit::default();
        let inputs = circuit.wires(&site.inputs);
        let calls = site.calls.iter().map(|call| circuit.wires(call.arguments.iter().chain(&call.results)));
        let calls = calls.collect();
        let (values, spent) = (circuit.wires(site.values()), circuit.wires(&site.spent));
        Wiring { sampler: Sampler::new(circuit, conds), inputs, calls, values, spent }
    }

    fn point(&self, choice: &Choice, far: bool) -> Point {
        Point {
            inputs: choice.values(&self.inputs),
            calls: self.calls.iter().map(|wires| choice.values(wires)).collect(),
            values: choice.values(&self.values),
            spent: choice.values(&self.spent),
            far,
        }
    }
}

impl Point {
    fn is_exact(&self) -> bool {
        let all = [&self.inputs, &self.values, &self.spent].into_iter().chain(&self.calls);
        all.flatten().all(|&value| value < HUGE)
    }
}

impl Engine<'_> {
    /// The points of a site. There are none if it seems out of reach.
    pub fn points(&mut self, id: usize) -> Rc<Vec<Point>> {
        if !self.points.contains_key(&id) {
            self.points.insert(id, Rc::new(self.sample(id, 0, 1)));
        }
        self.points[&id].clone()
    }

    /// Adds other points, many more than there were at first.
    pub fn add_points(&mut self, id: usize) {
        let old = self.points(id);
        let new = self.sample(id, old.len() as u64 + 1, 5);
        self.points.insert(id, Rc::new([&old[..], &new].concat()));
    }

    /// A false point only costs a guess. The usual search keeps those, as its theorems are not to change.
    pub fn admits(&self, choice: &mut Choice) -> bool {
        !self.problem.is_wide() || choice.holds()
    }

    fn sample(&self, id: usize, seed: u64, effort: usize) -> Vec<Point> {
        let (site, hypotheses) = (&self.sites.all[id], self.hypotheses(id, None));
        let wiring = Wiring::new(site, hypotheses.iter().map(|hypothesis| &hypothesis.cond));
        let Some(start) = wiring.sampler.start() else { return vec![] };
        let (mut rng, mut points, mut found) = (Rng::with_seed(seed), BTreeSet::new(), 0);
        let size = wiring.sampler.circuit.gates.len();
        let wanted = effort * (40 + 3 * size).min(140);
        for attempt in 0..3 * wanted {
            if found == wanted || found == 0 && attempt == wanted {
                break;
            }
            let (mood, seed) = (MOODS[attempt % 5], rng.u64(..));
            let scale = SCALES[attempt % 7].min(if mood == Mood::Uneven { 24 } else { FAR });
            for scale in [scale].into_iter().chain((scale >= 24).then_some(FAR)) {
                self.spend(1 + size * size / 100);
                let mut choice = start.clone();
                if choice.complete(&mut Rng::with_seed(seed), scale, mood).is_some()
                    && self.admits(&mut choice)
                {
                    points.extend(Some(wiring.point(&choice, scale == FAR)).filter(Point::is_exact));
                    found += usize::from(scale < FAR);
                }
            }
        }
        // Values that are drawn one by one are seldom those of a large tree or of a list of long lists.
        let relation = self.relation(site.relation);
        let has_shapes = relation
            .inputs
            .iter()
            .any(|input| input.kind != Kind::Size && relation.also_measures(input, Kind::Size));
        for attempt in (0..24 * effort).filter(|_| has_shapes && found > 0) {
            self.spend(1 + size * size / 100);
            let (mut choice, scale) = (start.clone(), [8, 40, FAR][attempt % 3]);
            let fixed = choice.fix(&wiring.inputs, &shape(relation, &mut rng, scale));
            if fixed.and_then(|()| choice.complete(&mut rng, scale, MOODS[attempt % 4])).is_some()
                && self.admits(&mut choice)
            {
                points.extend(Some(wiring.point(&choice, scale == FAR)).filter(Point::is_exact));
            }
        }
        points.into_iter().collect()
    }

    /// Inputs that real arguments could have, with measures up to `scale`.
    pub fn typical_inputs(&mut self, relation: usize, count: usize, scale: Value) -> Vec<Vec<Value>> {
        let allowed = Checker::new(self.relation(relation).input_names(), &self.known[relation].requires);
        let mut rng = Rng::with_seed(0);
        let shapes = (0..4 * count)
            .map(|at| shape(self.relation(relation), &mut rng, [2, scale / 2, scale, scale][at % 4]));
        let mut inputs: Vec<_> = shapes.filter(|inputs| allowed.all(inputs)).take(count).collect();
        if inputs.len() < count / 3 {
            for (id, _) in self.sites_of(&[relation]) {
                let mut near: Vec<_> = self.points(id).iter().map(|point| point.inputs.clone()).collect();
                near.sort_by_key(|inputs| inputs.iter().sum::<Value>());
                inputs.extend(near.drain(..near.len().div_ceil(2).min(count / 3)));
            }
        }
        inputs
    }
}

/// Values for the inputs in which the measures of each argument agree with each other.
fn shape(relation: &Relation, rng: &mut Rng, scale: Value) -> Vec<Value> {
    let mut values = vec![0; relation.inputs.len()];
    for of in relation.inputs.iter().map(|input| input.of).collect::<BTreeSet<_>>() {
        let has = |kind| relation.inputs.iter().any(|input| input.of == of && input.kind == kind);
        let len = draw(rng, scale);
        let widest = if len == 0 { 0 } else { draw(rng, scale) };
        let size = match has(Kind::Len) && len > 0 {
            true => len + widest + rng.i128(0..=(len - 1) * widest),
            false => len,
        };
        let lowest = if has(Kind::Len) { len } else { unary(Builtin::Clog2, size + 1) };
        for (value, input) in values.iter_mut().zip(&relation.inputs).filter(|(_, input)| input.of == of) {
            *value = match input.kind {
                Kind::Number => draw(rng, scale),
                Kind::Len => len,
                Kind::Size => size,
                Kind::MaxLen => widest,
                Kind::Height => rng.i128(lowest..=size.min(len + widest)),
                Kind::Count => rng.i128(0..=len),
            };
        }
    }
    values
}
