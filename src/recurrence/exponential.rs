//! Finds the powers that may account for a function's growth.

use super::sample::Sampler;
use crate::algebra::Point;
use crate::index::{Index, Name, Op};

/// How far along a line the growth is measured, and how far is too short to tell.
const REACH: u128 = 40;
const MIN_REACH: usize = 4;

/// Sets of powers such as `2^a`, the likeliest first. The function may be a sum of the powers of
/// one set, each times a polynomial.
pub fn powers(sampler: &mut Sampler, vars: &[Name]) -> Vec<Vec<Index>> {
    let vars = Index::vars(vars);
    let origin: Point = (0..vars.len() as u128).map(|axis| 3 + 2 * axis).collect();
    let power = |base: u128, exponent: &Index| Index::bin(Op::Pow, Index::num(base), exponent.clone());
    let (mut leading, mut lower, mut sets) = (Vec::new(), Vec::new(), Vec::new());
    for (axis, var) in vars.iter().enumerate() {
        let line = line(sampler, |t| [&origin[..axis], &[t], &origin[axis + 1..]].concat());
        let single = ratio(&line, 1);
        let double =
            ratio(&line, 2).filter(|double| single.is_none_or(|base| *double < base.saturating_mul(base)));
        let halves = [var.clone(), var.clone() + Index::one()].map(|count| count / Index::num(2u8));
        sets.extend(double.map(|base| halves.iter().map(|half| power(base, half)).collect()));
        let Some(base) = single else { continue };
        leading.push(power(base, var));
        lower.extend((2..=base.min(16)).filter(|b| base <= 5 || base % b == 0).map(|b| power(b, var)));
        for (other, &value) in vars.iter().zip(&origin).filter(|(other, _)| *other != var) {
            let bases = [other.clone(), other.clone() + Index::one(), other.clone() + Index::num(2u8)];
            let moving = base.checked_sub(value).and_then(|offset| bases.get(usize::try_from(offset).ok()?));
            sets.extend(moving.map(|base| vec![Index::bin(Op::Pow, base.clone(), var.clone())]));
            sets.push(vec![power(base, &(var.clone() - other.clone()))]);
        }
    }
    if let [u, v] = &vars[..]
        && leading.is_empty()
        && let Some(base) = ratio(&line(sampler, |t| vec![t, t]), 1)
    {
        sets.push(vec![power(base, u), power(base, v)]);
    }
    if let [first, second] = &leading[..] {
        sets.push(vec![first.clone(), second.clone(), first.clone() * second.clone()]);
    }
    let mut sets = [vec![leading, lower], sets].concat();
    sets.retain(|set| !set.is_empty());
    sets.dedup();
    sets
}

/// The values along a line, as far as there are any.
fn line(sampler: &mut Sampler, point: impl Fn(u128) -> Point) -> Vec<u128> {
    (0..=REACH).map_while(|t| sampler.at(&point(t))).collect()
}

/// By what whole factor of at least 2 the last `steps` steps multiply the value. A polynomial
/// coefficient makes the ratio a little too large, so it is rounded down.
fn ratio(line: &[u128], steps: usize) -> Option<u128> {
    let last = line.len().checked_sub(1).filter(|last| *last >= MIN_REACH)?;
    let (earlier, later) = (line[last - steps], line[last]);
    later.saturating_add(earlier / 8).checked_div(earlier).filter(|ratio| *ratio >= 2)
}
