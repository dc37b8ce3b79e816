//! Joins pieces into one term: a tree of `if`s, and then something shorter.

use super::fit::{Basis, Fitter};
use super::pieces::{Border, Piece};
use super::samples::Region;
use crate::algebra::{Facts, Normaliser, branch, normalised, render_collected};
use crate::index::{Cond, Index, Node, Op, Rel};

const MAX_BRANCHES: usize = 24;

pub enum Tree<'a> {
    Leaf(&'a Piece),
    Branch(&'a Border, Box<[Tree<'a>; 2]>),
}

impl<'a> Tree<'a> {
    /// A small tree that sends each point of `region` to a piece that covers it.
    pub fn new(region: &Region, pieces: &'a [Piece], borders: &'a [Border]) -> Option<Tree<'a>> {
        Tree::grow(region, pieces, borders, &mut { MAX_BRANCHES })
    }

    fn grow(
        region: &Region,
        pieces: &'a [Piece],
        borders: &'a [Border],
        branches: &mut usize,
    ) -> Option<Tree<'a>> {
        let covering = pieces.iter().filter(|piece| piece.cover.is_superset(region));
        if let Some(piece) = covering.min_by_key(|piece| piece.term.size()) {
            return Some(Tree::Leaf(piece));
        }
        *branches = branches.checked_sub(1)?;
        let splits = borders.iter().map(|border| (border, sides(region, border)));
        let (border, [yes, no]) =
            splits.filter(|(_, sides)| !sides.iter().any(Region::is_clear)).min_by_key(|(_, sides)| {
                let [yes, no] = sides.each_ref().map(|side| mixture(side, pieces));
                (yes.0 + no.0, yes.1 + no.1)
            })?;
        let children =
            [Tree::grow(&yes, pieces, borders, branches)?, Tree::grow(&no, pieces, borders, branches)?];
        Some(Tree::Branch(border, children.into()))
    }

    /// The tree as it is.
    pub fn plain(&self) -> Index {
        match self {
            Tree::Leaf(piece) => piece.term.clone(),
            Tree::Branch(border, children) => choice(&border.cond, children[0].plain(), children[1].plain()),
        }
    }

    /// The shortest term found that is right all over `region`.
    pub fn shortest(&self, region: &Region, fitter: &Fitter<'_>) -> Index {
        let Tree::Branch(border, children) = self else {
            return std::cmp::min_by_key(normalised(&self.plain()), self.plain(), Index::size);
        };
        let [when_yes, when_no] = sides(region, border);
        let (yes, no) = (children[0].shortest(&when_yes, fitter), children[1].shortest(&when_no, fitter));
        let (mut conds, mut leaves) = (Vec::new(), Vec::new());
        self.parts(&mut conds, &mut leaves);

        let mut joined = vec![yes.clone(), no.clone(), yes.clone() + no.clone()];
        let mut terms: Vec<Index> = leaves.iter().map(|leaf| leaf.term.clone()).collect();
        terms.sort();
        for op in [Op::Min, Op::Max] {
            joined.extend(nested(op, &terms).into_iter().chain([Index::bin(op, yes.clone(), no.clone())]));
        }
        joined.retain(|term| fitter.samples.agrees(term, region));
        let mut found: Vec<Index> = joined.iter().map(normalised).chain(joined.clone()).collect();
        found.push(choice(&border.cond, yes, no));

        let vars = Index::vars(&fitter.samples.vars);
        let degree = leaves.iter().map(|leaf| leaf.degree).max().unwrap_or(0);
        let mut sets: Vec<Vec<Index>> = conds.into_iter().take(3).flat_map(features).collect();
        if vars.len() > 2 {
            sets.extend([Op::Min, Op::Max].map(|op| Vec::from_iter(nested(op, &vars))));
        }
        sets.sort();
        sets.dedup();
        // A polynomial in such terms is harder to read than its size suggests, above all when some
        // of its terms cancel others.
        let mut found: Vec<(usize, Index)> = found.into_iter().map(|term| (term.size(), term)).collect();
        for set in sets {
            let orders = [[&vars[..], &set].concat(), [&set[..], &vars].concat(), set];
            let fits = orders.map(|atoms| Basis::polynomial(atoms, degree + 1));
            for poly in fits.iter().map_while(|basis| fitter.fit(basis, region)) {
                let (term, negative) =
                    (render_collected(&poly, &Facts::default()), poly.sides().1.terms().len());
                found.push((term.size() + negative * poly.degree().pow(2) as usize, term));
            }
        }
        let best =
            found.into_iter().min_by_key(|(cost, _)| *cost).map_or_else(|| self.plain(), |(_, term)| term);
        let shorter =
            |term: &Index| prunings(term).into_iter().find(|pruned| fitter.samples.agrees(pruned, region));
        std::iter::successors(Some(best.clone()), shorter).last().unwrap_or(best)
    }

    /// The distinct conditions and pieces, from the root down.
    fn parts(&self, conds: &mut Vec<&'a Cond>, leaves: &mut Vec<&'a Piece>) {
        match self {
            Tree::Leaf(piece) if leaves.iter().any(|leaf| leaf.term == piece.term) => {}
            Tree::Leaf(piece) => leaves.push(piece),
            Tree::Branch(border, children) => {
                if !conds.contains(&&border.cond) {
                    conds.push(&border.cond);
                }
                children.iter().for_each(|child| child.parts(conds, leaves));
            }
        }
    }
}

fn sides(region: &Region, border: &Border) -> [Region; 2] {
    let mut no = region.clone();
    no.difference_with(&border.holds);
    [region & &border.holds, no]
}

/// How many pieces a greedy cover of `region` takes, and how many points the first one leaves.
fn mixture(region: &Region, pieces: &[Piece]) -> (usize, usize) {
    let (mut rest, mut count, mut strays) = (region.clone(), 0, None);
    while let Some(piece) = pieces.iter().max_by_key(|piece| piece.cover.intersection_count(&rest))
        && !piece.cover.is_disjoint(&rest)
    {
        rest.difference_with(&piece.cover);
        strays.get_or_insert(rest.count_ones(..));
        count += 1;
    }
    (count, strays.unwrap_or(0))
}

/// `term` with one `if`, `min` or `max` replaced by one of its alternatives, in every way.
fn prunings(term: &Index) -> Vec<Index> {
    let (Node::If(_, left, right) | Node::Bin(Op::Min | Op::Max, left, right)) = term.node() else {
        return Vec::new();
    };
    let rebuilt = |left: Index, right: Index| match term.node() {
        Node::Bin(op, ..) => Index::bin(*op, left, right),
        Node::If(cond, ..) => Index::cond(cond.clone(), left, right),
        _ => left,
    };
    let mut found = vec![left.clone(), right.clone()];
    found.extend(prunings(left).into_iter().map(|left| rebuilt(left, right.clone())));
    found.extend(prunings(right).into_iter().map(|right| rebuilt(left.clone(), right)));
    found
}

fn nested(op: Op, terms: &[Index]) -> Option<Index> {
    terms.iter().cloned().rev().reduce(|right, left| Index::bin(op, left, right))
}

fn choice(cond: &Cond, yes: Index, no: Index) -> Index {
    branch(&Normaliser::new().test(cond, &Facts::default()), yes, no)
}

/// Sets of terms that bend or jump where `cond` changes. A polynomial in them may stand for an `if`.
fn features(cond: &Cond) -> Vec<Vec<Index>> {
    if let Node::Bin(Op::Mod, dividend, modulus) = cond.left.node() {
        let rounded = |up: Index| normalised(&((dividend.clone() + up) / modulus.clone()));
        let (down, up, remainder) =
            (rounded(Index::zero()), rounded(modulus.clone() - Index::one()), cond.left.clone());
        return vec![vec![down.clone(), remainder.clone()], vec![down], vec![up], vec![remainder]];
    }
    let shifts: &[(u8, u8)] = if cond.rel == Rel::Lt { &[(0, 0), (1, 0)] } else { &[(0, 0), (0, 1)] };
    let bends = shifts.iter().flat_map(|&(x, y)| {
        let (left, right) = (cond.left.clone() + Index::num(x), cond.right.clone() + Index::num(y));
        let extrema = [Op::Min, Op::Max].map(|op| Index::bin(op, left.clone(), right.clone()));
        extrema.into_iter().chain([left.clone() - right.clone(), right - left])
    });
    let bends = bends.map(|bend| normalised(&bend)).filter(|bend| !bend.children().is_empty());
    bends.map(|bend| vec![bend]).collect()
}
