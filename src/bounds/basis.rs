//! The monomials of a bound, by their growth.

use super::atoms::{Atoms, digits};
use super::problem::{Kind, Relation, Variable};
use crate::algebra::Monomial;
use crate::index::{Builtin, Index, Name, Node, Op};
use num_traits::ToPrimitive;
use std::collections::BTreeSet;

/// How fast a term grows. The order is that of growth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    /// The base of a power with a variable exponent, or `FACTORIAL` for what is beyond those that are tried.
    pub explosive: u32,
    pub degree: u32,
    pub logs: u32,
}

const FACTORIAL: u32 = 5;

impl Level {
    const fn exploding(explosive: u32, degree: u32) -> Level {
        Level { explosive, degree, logs: 0 }
    }
    pub const fn polynomial(degree: u32) -> Level {
        Level { explosive: 0, degree, logs: 0 }
    }

    pub const fn logarithmic(degree: u32, logs: u32) -> Level {
        Level { explosive: 0, degree, logs }
    }

    fn times(self, other: Level, power: u32) -> Level {
        Level {
            explosive: self.explosive.max(other.explosive),
            degree: self.degree.saturating_add(other.degree.saturating_mul(power)),
            logs: self.logs.saturating_add(other.logs.saturating_mul(power)),
        }
    }
}

/// The levels at which a bound is sought, in order.
pub const LEVELS: [Level; 15] = [
    Level::polynomial(0),
    Level::logarithmic(0, 1),
    Level::logarithmic(0, 2),
    Level::polynomial(1),
    Level::logarithmic(1, 1),
    Level::polynomial(2),
    Level::logarithmic(2, 1),
    Level::polynomial(3),
    Level::polynomial(4),
    Level::polynomial(5),
    Level::exploding(2, 0),
    Level::exploding(2, 1),
    Level::exploding(3, 1),
    Level::exploding(4, 1),
    Level::exploding(FACTORIAL, 2),
];

/// The sort of piecewise atom in a feature. A bound uses one sort, so that it stays readable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pieces {
    Plain,
    Gap,
    Least,
    Guarded,
}

/// The sort of logarithm or power in a feature. A bound uses one sort, so that it can be proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    None,
    Inherited,
    Floor,
    Ceiling,
    Digits,
    Race,
    Remainder,
    Explosive,
}

#[derive(Clone)]
pub struct Feature {
    pub monomial: Monomial,
    pub level: Level,
    pub pieces: Pieces,
    pub family: Family,
}

impl Relation {
    /// Whether the input's value is also measured in this other way.
    pub(super) fn also_measures(&self, input: &Variable, kind: Kind) -> bool {
        self.inputs.iter().any(|other| other.of == input.of && other.kind == kind)
    }

    /// The size of a list of lists counts as its length times the length of a row.
    pub(super) fn level_of(&self, term: &Index) -> Level {
        crate::deep(|| match term.node() {
            Node::Var(name) => {
                let nested =
                    |input: &Variable| input.kind == Kind::Size && self.also_measures(input, Kind::MaxLen);
                Level::polynomial(
                    1 + u32::from(self.inputs.iter().any(|input| input.name == *name && nested(input))),
                )
            }
            Node::Apply(_, a) | Node::Bin(Op::Pow, _, a) if a.as_num().is_none() => match term.node() {
                Node::Apply(Builtin::Fact, _) => Level::exploding(FACTORIAL, 0),
                Node::Apply(..) if self.level_of(a).explosive > 0 => Level::polynomial(1),
                Node::Apply(..) => Level::logarithmic(0, 1),
                _ => {
                    let base = term.children()[0].as_num().and_then(|base| base.to_u32());
                    Level::exploding(base.map_or(FACTORIAL, |base| base.min(FACTORIAL)), 0)
                }
            },
            Node::Bin(Op::Pow, a, b) => Level::default()
                .times(self.level_of(a), b.as_num().and_then(|n| n.to_u32()).unwrap_or(u32::MAX)),
            Node::Bin(Op::Mul, a, b) => self.level_of(a).times(self.level_of(b), 1),
            Node::Bin(Op::Sub | Op::Div | Op::Mod, a, _) => self.level_of(a),
            Node::Bin(_, a, b) | Node::If(_, a, b) => self.level_of(a).max(self.level_of(b)),
            _ => Level::default(),
        })
    }
}

impl Feature {
    fn one() -> Feature {
        Feature { monomial: [].into(), level: Level::default(), pieces: Pieces::Plain, family: Family::None }
    }

    fn times(&self, other: &Feature) -> Feature {
        let mut monomial = self.monomial.clone();
        other.monomial.iter().for_each(|(atom, power)| *monomial.entry(atom.clone()).or_default() += power);
        let (pieces, family) = (self.pieces.max(other.pieces), self.family.max(other.family));
        Feature { monomial, level: self.level.times(other.level, 1), pieces, family }
    }
}

/// What the features of one relation are made of.
pub struct Basis<'a> {
    pub relation: &'a Relation,
    /// The inputs that may occur.
    pub inputs: Vec<&'a Variable>,
    pub atoms: Atoms,
    /// A product of inputs that is 0 only where the bound may be.
    pub guard: Option<Index>,
    pub is_wide: bool,
}

impl Basis<'_> {
    fn atom(&self, atom: Index, pieces: Pieces, family: Family) -> Feature {
        Feature { level: self.relation.level_of(&atom), monomial: [(atom, 1)].into(), pieces, family }
    }

    /// The inputs that count something, one measure for each argument.
    pub fn counters(&self) -> Vec<Index> {
        let main = |input: &&&Variable| match input.kind {
            Kind::Number | Kind::Len => true,
            Kind::Size => !self.relation.also_measures(input, Kind::Len),
            _ => false,
        };
        self.inputs.iter().filter(main).map(|input| input.term()).collect()
    }

    /// The features that grow no faster than `level`, the fastest first.
    pub fn features(&self, level: Level) -> Vec<Feature> {
        let degree = if level.explosive > 0 { 2 } else { level.degree };
        let fits = |feature: &Feature| feature.level.degree <= degree;
        let powers = |features: &[Feature], atom: &Feature| -> Vec<Feature> {
            let multiples = |feature: &Feature| {
                let multiples =
                    std::iter::successors(Some(feature.times(atom)), |last| Some(last.times(atom)));
                multiples.take(degree as usize).take_while(fits).collect::<Vec<_>>()
            };
            features.iter().flat_map(multiples).collect()
        };
        let mut plain = vec![Feature::one()];
        for input in &self.inputs {
            if plain.len() < 1000 {
                plain.extend(powers(&plain, &self.atom(input.term(), Pieces::Plain, Family::None)));
            }
        }
        let mut all = plain.clone();
        let pieces = self.pieces(level);
        pieces.iter().for_each(|atom| all.extend(powers(&plain, atom)));
        let gaps: Vec<&Feature> = pieces.iter().filter(|atom| atom.pieces == Pieces::Gap).collect();
        for (at, gap) in gaps.iter().enumerate() {
            let apart = |other: &&&Feature| names(gap).is_disjoint(&names(other));
            all.extend(gaps[..at].iter().filter(apart).map(|other| gap.times(other)).filter(fits));
        }
        if self.guard.is_some() && level.degree > 0 {
            all.extend(plain.iter().map(|feature| Feature { pieces: Pieces::Guarded, ..feature.clone() }));
        }
        let factors = all.iter().filter(|feature| feature.pieces <= Pieces::Gap).cloned().collect::<Vec<_>>();
        for atom in self.transcendental(level) {
            let square = (level.logs > 1).then(|| atom.times(&atom));
            let multiples = factors.iter().map(|factor| factor.times(&atom)).chain(square);
            all.extend(
                multiples.filter(|feature| feature.level <= level && feature.level.degree <= level.degree),
            );
        }
        let allowed = |name: &Name| self.inputs.iter().any(|input| input.name == *name);
        all.retain(|feature| names(feature).iter().all(allowed));
        all.sort_by_key(|feature| (std::cmp::Reverse(feature.level), std::cmp::Reverse(feature.pieces)));
        all
    }

    /// The constant, each input and each gap.
    pub fn linear_features(&self) -> Vec<Feature> {
        let inputs = self.inputs.iter().map(|input| self.atom(input.term(), Pieces::Plain, Family::None));
        let gaps = self.atoms.gaps.iter().map(|gap| self.atom(gap.clone(), Pieces::Gap, Family::None));
        gaps.chain(inputs).chain([Feature::one()]).collect()
    }

    fn pieces(&self, level: Level) -> Vec<Feature> {
        let polynomial = |atom: &&Index| {
            self.relation.level_of(atom) == Level::polynomial(self.relation.level_of(atom).degree)
        };
        let inherited = self.atoms.inherited.iter().filter(polynomial);
        let mut gaps: BTreeSet<Index> = self.atoms.gaps.iter().chain(inherited).cloned().collect();
        let counters = self.counters();
        if counters.len() <= 2 {
            gaps.extend(counters.iter().map(|counter| counter.clone() - Index::one()));
        }
        let mut pieces: Vec<Feature> =
            gaps.into_iter().map(|gap| self.atom(gap, Pieces::Gap, Family::None)).collect();
        if level == Level::polynomial(1) && counters.len() <= 4 {
            for (at, a) in counters.iter().enumerate() {
                for b in &counters[at + 1..] {
                    let next = |term: &Index| term.clone() + Index::one();
                    let pairs = [(a.clone(), b.clone()), (a.clone(), next(b)), (next(a), b.clone())];
                    pieces.extend(
                        pairs.map(|(a, b)| self.atom(Index::bin(Op::Min, a, b), Pieces::Least, Family::None)),
                    );
                }
            }
        }
        pieces
    }

    /// The logarithms, powers and factorials.
    fn transcendental(&self, level: Level) -> Vec<Feature> {
        let inherited = self.atoms.inherited.iter().filter(|atom| {
            let level = self.relation.level_of(atom);
            let has_remainder = atom.subterms().any(|term| matches!(term.node(), Node::Bin(Op::Mod, ..)));
            (level.logs > 0 || level.explosive > 0) && !has_remainder
        });
        let mut atoms: Vec<(Index, Family)> =
            inherited.map(|atom| (atom.clone(), Family::Inherited)).collect();
        let inherits = !atoms.is_empty();
        let [log2, clog2, fact] = [Builtin::Log2, Builtin::Clog2, Builtin::Fact]
            .map(|f| move |x: &Index| Index::apply(f, x.clone()));
        let others = self.inputs.iter().filter(|input| matches!(input.kind, Kind::MaxLen | Kind::Height));
        let wide = self.atoms.gaps.iter().filter(|gap| gap.free_vars().len() > 1).cloned();
        // A recursion that branches on two arguments by turns is as deep as their sum.
        if self.is_wide && level.explosive == 3 && self.counters().len() > 1 {
            let sum = self.counters().into_iter().sum();
            atoms.push((Index::bin(Op::Pow, Index::num(2u8), sum), Family::Explosive));
        }
        for x in self.counters().into_iter().chain(others.map(|input| input.term())).chain(wide) {
            match level.explosive {
                0 if level.logs == 0 && !inherits => {}
                0 if level.logs == 0 => atoms.push((clog2(&x), Family::Ceiling)),
                0 => atoms.extend([
                    (log2(&x), Family::Floor),
                    (clog2(&x), Family::Ceiling),
                    (digits(&x), Family::Digits),
                ]),
                FACTORIAL => atoms.push((fact(&x), Family::Explosive)),
                base => atoms.push((Index::bin(Op::Pow, Index::num(base), x), Family::Explosive)),
            }
        }
        if level.logs > 0 {
            atoms.extend(self.atoms.races.iter().map(|(low, high)| (clog2(high) - log2(low), Family::Race)));
            for (a, b) in &self.atoms.remainders {
                let [divisor, rest] = [b.clone(), a.clone() % b.clone()].map(|x| clog2(&(x + Index::one())));
                atoms.push((Index::ifz(b.clone(), Index::zero(), divisor + rest), Family::Remainder));
            }
        }
        atoms.into_iter().map(|(atom, family)| self.atom(atom, Pieces::Plain, family)).collect()
    }
}

pub fn names(feature: &Feature) -> BTreeSet<Name> {
    feature.monomial.keys().flat_map(Index::free_vars).collect()
}
