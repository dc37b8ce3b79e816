//! The forms that are tried as a bound on a recursion, the slowest to grow first.
//!
//! They are built from a *rank*, which every call lowers, and from *sizes*, which no call raises.

use super::points::{Points, may_hold, value};
use super::upper::{Bounded, Recursion};
use crate::algebra::{as_exponential, normalised, simplify};
use crate::index::{Builtin, Cond, Index, Name, Node, Op, Valuation};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;

/// The highest power of one factor in a polynomial, and in the coefficient of an exponential.
const MAX_DEGREE: u32 = 8;
const MAX_COEFFICIENT_DEGREE: u32 = 3;
/// The most exponentials of one kind whose proof is tried.
const MAX_ATTEMPTS: usize = 2;

pub struct Template {
    term: Index,
    /// The base of its power. The proof writes other powers and factorials as powers of it, where it can.
    pub base: Option<Index>,
    /// A logarithm in the exponent, by which the proof bounds every other.
    pub depth: Option<Index>,
}

impl Template {
    pub fn plain(term: Index) -> Template {
        Template { term, base: None, depth: None }
    }

    pub fn times(&self, factor: Index) -> Index {
        fn leftmost(factor: Index, term: &Index) -> Index {
            match term.node() {
                Node::Bin(Op::Mul, left, right) => leftmost(factor, left) * right.clone(),
                _ => factor * term.clone(),
            }
        }
        simplify(&leftmost(factor, &self.term))
    }
}

/// What samples show of a recursion.
pub struct Shape {
    params: Vec<Name>,
    /// Without their calls of the group.
    bodies: Vec<Index>,
    points: Points,
    /// The largest factor of a bound.
    most: BigUint,
    /// Points, each with the arguments of a call that is made there.
    steps: Vec<(Valuation, Valuation)>,
    pub rank: Index,
    sizes: Vec<Index>,
}

fn n(n: u32) -> Index {
    Index::num(n)
}

fn pow(base: Index, exponent: Index) -> Index {
    Index::bin(Op::Pow, base, exponent)
}

fn total(terms: &[Index]) -> Index {
    terms.iter().cloned().sum()
}

impl Shape {
    /// `measure` is lexicographic, and `calls` have their tests and arguments.
    pub fn new(
        params: Vec<Name>,
        bodies: Vec<Index>,
        calls: &[(Vec<Cond>, Vec<Index>)],
        measure: Vec<Index>,
    ) -> Option<Shape> {
        let tests = calls.iter().flat_map(|(tests, _)| tests).flat_map(Cond::sides);
        let numerals = tests.flat_map(Index::subterms).filter_map(Index::as_num).filter(|n| n.bits() > 2);
        let numerals: Vec<BigUint> = numerals.cloned().sorted().dedup().collect();
        let largest = bodies.iter().flat_map(Index::subterms).filter_map(Index::as_num).max();
        let most = (largest.cloned().unwrap_or_default() + 1u8) << 24u8;
        let points = Points::for_polynomials(&params, &numerals[numerals.len().saturating_sub(3)..]);
        let mut steps = Vec::new();
        for point in points.near.iter().chain(&points.far) {
            for (_, args) in calls.iter().filter(|(tests, _)| tests.iter().all(|test| may_hold(test, point)))
            {
                let at = |(at, param): (usize, &Name)| {
                    Some((param.clone(), value(args.get(at).unwrap_or(&n(0)), point)?))
                };
                steps.extend(
                    params
                        .iter()
                        .enumerate()
                        .map(at)
                        .collect::<Option<_>>()
                        .map(|next| (point.clone(), next)),
                );
            }
        }
        let mut shape = Shape { params, bodies, points, most, steps, rank: n(0), sizes: Vec::new() };
        let vars = Index::vars(&shape.params);
        let stable: Vec<Index> = vars.iter().filter(|var| shape.falls(var, 0)).cloned().collect();
        let nested =
            |room: Index| measure.iter().cloned().reduce(|outer, inner| outer * room.clone() + inner);
        let rooms = [n(2), n(8), total(&stable) + n(1), n(8) * (total(&stable) + n(1))];
        let ranks = measure
            .iter()
            .cloned()
            .chain([total(&measure), total(&vars)])
            .chain(rooms.into_iter().filter_map(nested));
        shape.rank = ranks.filter(|rank| shape.falls(rank, 1)).min_by_key(Index::size)?;
        shape.sizes = stable;
        for var in vars.iter().cycle().take(2 * vars.len()) {
            if !shape.sizes.iter().any(|size| var.as_var().is_some_and(|var| size.mentions(var))) {
                let size = shape.size(var, &vars);
                shape.sizes.extend(size);
            }
        }
        Some(shape)
    }

    /// Whether every call lowers `term` by at least `by`.
    fn falls(&self, term: &Index, by: u8) -> bool {
        let lower =
            |(before, after): &(Valuation, Valuation)| Some(value(term, after)? + by <= value(term, before)?);
        self.steps.iter().all(|step| lower(step).unwrap_or(false))
    }

    /// A size that covers a parameter which calls may raise.
    fn size(&self, var: &Index, vars: &[Index]) -> Option<Index> {
        let others = || vars.iter().filter(|other| *other != var).cloned();
        let mut candidates: Vec<Index> = [0, 1, 4]
            .into_iter()
            .flat_map(|k| {
                others().map(move |other| Index::bin(Op::Max, var.clone(), simplify(&(other + n(k)))))
            })
            .collect();
        candidates.extend(others().map(|other| var.clone() + other).chain([total(vars)]));
        for degree in 0..3 {
            let step = simplify(&(self.rank.clone() * pow(total(&self.sizes) + n(1), n(degree))));
            let step = if degree == 0 { self.rank.clone() } else { step };
            candidates.extend([1, 2, 4, 16, 256].map(|k| var.clone() + simplify(&(n(k) * step.clone()))));
        }
        candidates.into_iter().find(|size| self.falls(size, 0))
    }

    pub fn bound(&self, recursion: &mut Recursion) -> Option<Bounded> {
        let logs =
            [self.rank.clone(), self.rank.clone() + n(1)].map(|rank| Index::apply(Builtin::Clog2, rank));
        let log = logs.into_iter().find(|log| self.falls(log, 1));
        // A value is often the argument of something else, where a factor would cost dear.
        let mut exact = log.iter().chain(&self.sizes).chain([&self.rank]).cloned().map(Template::plain);
        let constant = Template::plain(n(1));
        let simple = recursion.prove(&constant, &self.points, &self.most);
        if let Some(found) =
            simple.or_else(|| exact.find_map(|it| recursion.prove(&it, &self.points, &BigUint::one())))
        {
            return Some(found);
        }
        let mut sizes = self.sizes.clone();
        sizes.extend(Some(self.rank.clone()).filter(|rank| !self.sizes.contains(rank)));
        let factors = |shift: fn(Index) -> Index| -> Vec<Index> {
            sizes.iter().cloned().map(shift).chain(log.iter().map(|log| log.clone() + n(1))).collect()
        };
        // `2*a - 1` is above its values at the two halves of `a` together, which `a + 1` is not.
        let mut families = vec![factors(|size| size + n(1))];
        families.extend(log.is_some().then(|| factors(|size| Index::bin(Op::Max, n(2) * size - n(1), n(1)))));
        let mut found: Vec<Template> = families
            .iter()
            .filter_map(|factors| self.least(recursion, &n(1), factors, &self.points, MAX_DEGREE))
            .collect();
        let distant: Valuation =
            self.params.iter().map(|param| (param.clone(), BigUint::one() << 4096u32)).collect();
        found.sort_by_cached_key(|template| {
            value(&template.term, &distant).map(|value| (value.bits() + 2) / 8)
        });
        found
            .iter()
            .find_map(|template| recursion.prove(template, &self.points, &self.most))
            .or_else(|| self.exponential(recursion, &families[0], log.clone()))
    }

    /// A least sum of products of `factors`, times `common`, that samples show to be inductive.
    fn least(
        &self,
        recursion: &mut Recursion,
        common: &Index,
        factors: &[Index],
        points: &Points,
        degree: u32,
    ) -> Option<Template> {
        let template = |monomials: &[Vec<u32>]| {
            let product = |exponents: &Vec<u32>| {
                let powers = factors.iter().zip(exponents).filter(|(_, n)| **n > 0);
                powers.map(|(factor, n)| factor.power(*n)).product()
            };
            let base = common.subterms().find_map(|part| Some(Index::num(as_exponential(part)?.0.clone())));
            Template {
                term: total(&monomials.iter().map(product).collect::<Vec<_>>()) * common.clone(),
                base,
                depth: None,
            }
        };
        let mut fits =
            |monomials: &[Vec<u32>]| recursion.factor(&template(monomials), points, &self.most).is_some();
        let mut hull =
            (0..=degree).map(|k| vec![k; factors.len()]).find(|hull| fits(std::slice::from_ref(hull)))?;
        for at in 0..hull.len() {
            let with = |k: u32| [&hull[..at], &[k], &hull[at + 1..]].concat();
            hull = (0..hull[at])
                .map(with)
                .find(|lower| fits(std::slice::from_ref(lower)))
                .unwrap_or(hull.clone());
        }
        // A monomial gives way to those just below it, as long as the sum stays inductive.
        let (mut needed, mut open) = (Vec::new(), vec![hull]);
        while let Some(monomial) = open.pop() {
            let rest = [&needed[..], &open].concat();
            let covered =
                |low: &Vec<u32>| rest.iter().any(|high: &Vec<u32>| low.iter().zip(high).all(|(a, b)| a <= b));
            let lowered = |at: usize| {
                Some([&monomial[..at], &[monomial[at].checked_sub(1)?], &monomial[at + 1..]].concat())
            };
            let lower: Vec<_> = (0..monomial.len()).filter_map(lowered).filter(|low| !covered(low)).collect();
            if !rest.is_empty() && fits(&rest) {
                continue;
            }
            match !lower.is_empty() && rest.len() < 12 && fits(&[&rest[..], &lower].concat()) {
                true => open.extend(lower),
                false => needed.push(monomial),
            }
        }
        needed.sort_by(|a, b| b.cmp(a));
        Some(template(&needed))
    }

    fn exponential(
        &self,
        recursion: &mut Recursion,
        factors: &[Index],
        log: Option<Index>,
    ) -> Option<Bounded> {
        let (points, rank) = (Points::for_exponentials(&self.params), || self.rank.clone());
        let mut sizes = self.sizes.clone();
        sizes.extend((sizes.len() > 1).then(|| total(&self.sizes)));
        let bases = || sizes.iter().map(|size| size.clone() + n(2));
        let powers = |exponents: Vec<Index>, depth: Option<Index>| {
            let each = exponents
                .into_iter()
                .flat_map(|exponent| bases().map(move |base| (base, simplify(&exponent))));
            let template = |(base, exponent): (Index, Index)| Template {
                term: pow(base.clone(), exponent),
                base: Some(base),
                depth: depth.clone(),
            };
            each.map(template).collect::<Vec<_>>()
        };
        let multiples =
            |exponent: Index| (1..=6).flat_map(move |k| [0, k].map(|more| n(k) * exponent.clone() + n(more)));
        let first = |templates: Vec<Template>, recursion: &mut Recursion| {
            let (mut attempts, mut templates) = (0..MAX_ATTEMPTS, templates.iter());
            while let Some(template) = templates
                .find(|it| recursion.factor(&Template::plain(it.term.clone()), &points, &self.most).is_some())
            {
                attempts.next()?;
                if let Some(found) = recursion.prove(template, &points, &self.most) {
                    return Some(found);
                }
            }
            None
        };
        if let Some(found) =
            log.and_then(|log| first(powers(multiples(log.clone()).collect(), Some(log)), recursion))
        {
            return Some(found);
        }
        let simple = [2, 3, 4, 5, 6, 8, 10, 16].map(|base| pow(n(base), rank()));
        let moving =
            self.sizes.iter().filter(|size| **size != self.rank).map(|size| pow(size.clone() + n(1), rank()));
        // A coefficient in the variables of a compound rank would make the step too hard to prove.
        let ranked = self.rank.free_vars();
        let factors: Vec<Index> = factors
            .iter()
            .filter(|it| ranked.len() == 1 || it.free_vars().is_disjoint(&ranked))
            .cloned()
            .collect();
        let mut attempts = 0..MAX_ATTEMPTS;
        for common in simple.into_iter().chain(moving).chain([Index::apply(Builtin::Fact, rank())]) {
            // `2*2^a - 1` has room for a constant at each step, which `2^a` has not.
            let forms =
                [(common.clone(), 0), (n(2) * common.clone() - n(1), 0), (common, MAX_COEFFICIENT_DEGREE)];
            let Some(template) = forms
                .iter()
                .find_map(|(common, degree)| self.least(recursion, common, &factors, &points, *degree))
            else {
                continue;
            };
            if attempts.next().is_none() {
                break;
            }
            if let Some(found) = recursion.prove(&template, &points, &self.most) {
                return Some(found);
            }
        }
        let quadratic: Vec<Index> = [rank()]
            .iter()
            .chain(sizes.iter().filter(|size| **size != self.rank))
            .flat_map(|size| {
                (1..=3).flat_map(move |k| [0, 1, 2, 4, 8].map(|linear| n(k) * size.clone() + n(linear)))
            })
            .map(|slope| normalised(&(slope * rank())))
            .collect();
        let fast = |part: &Index| match part.node() {
            Node::Bin(Op::Pow, base, exponent) => base.as_num().or(exponent.as_num()).is_none(),
            node => matches!(node, Node::Apply(Builtin::Fact, _)),
        };
        let mut templates = powers(multiples(rank()).collect(), None);
        if !self.bodies.iter().flat_map(Index::subterms).any(fast) {
            templates.extend(quadratic.iter().map(|exponent| Template::plain(pow(n(2), exponent.clone()))));
        }
        templates.extend(powers(quadratic, None));
        first(templates, recursion)
    }
}
