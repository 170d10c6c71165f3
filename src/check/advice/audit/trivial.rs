//! Finds a property that its shape makes true, whatever the model.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::logic::{Atom, Formula, Interval, Node, NodeId, PathId, Property, Quantifier};
use crate::model::{Comparison, Expr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Triviality {
    AsWritten,
    /// If each inner `exists` takes the path around it.
    WithTheParent,
}

/// Paths are taken to be alive. It may miss a tautology.
pub fn triviality(Property { formula, root, .. }: &Property) -> Option<Triviality> {
    formula.nodes().iter().find(|node| matches!(node, Node::Quantified { .. }))?;
    [Triviality::AsWritten, Triviality::WithTheParent].into_iter().find(|&manner| is_true(formula, *root, &[], manner))
}

/// Whether a property that starts with `exists` is true of every execution that lasts, taken for all of its paths.
pub fn any_execution_meets(Property { formula, root, .. }: &Property) -> bool {
    matches!(formula[*root], Node::Quantified { body, .. } if is_true(formula, body, &[PathId(0)], Triviality::WithTheParent))
}

fn is_true(formula: &Formula, node: NodeId, paths: &[PathId], manner: Triviality) -> bool {
    let takes_the_parent = manner == Triviality::WithTheParent;
    let mut simplifier = Simplifier { formula, takes_the_parent, shapes: IndexSet::new(), known: FxHashMap::default() };
    simplifier.simplify(node, paths) == simplifier.constant(true)
}

/// Parts are given by their places among the shapes, so equal subformulas are one.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    /// Of all the parts, or else of any. Without parts it is a constant.
    Junction(bool, Vec<usize>),
    Literal(Atom, PathId, bool),
    Compare(Comparison, Expr, Expr),
    Temporal {
        is_until: bool,
        interval: Interval,
        left: usize,
        right: usize,
    },
    Quantified {
        is_forall: bool,
        body: usize,
    },
}

/// A shape and its negation.
type Pair = [usize; 2];

struct Simplifier<'f> {
    formula: &'f Formula,
    takes_the_parent: bool,
    shapes: IndexSet<Shape>,
    known: FxHashMap<NodeId, Pair>,
}

impl Simplifier<'_> {
    /// `paths` says what each path in scope stands for.
    fn simplify(&mut self, node: NodeId, paths: &[PathId]) -> Pair {
        if let Some(&known) = self.known.get(&node) {
            return known;
        }
        let pair = match &self.formula[node] {
            Node::Constant(truth) => self.constant(*truth),
            Node::Literal { atom, path, positive } => {
                self.add(|same| Shape::Literal(*atom, paths[path.index()], *positive == same))
            }
            Node::Compare(comparison, left, right) => self.comparison(*comparison, [left, right], paths),
            Node::And(parts) => self.junction(true, parts, paths),
            Node::Or(parts) => self.junction(false, parts, paths),
            Node::Implies { unless, conclusion, .. } => self.junction(false, &[*unless, *conclusion], paths),
            Node::Until(interval, left, right) | Node::Release(interval, left, right) => {
                let is_until = matches!(self.formula[node], Node::Until(..));
                let [left, right] = [left, right].map(|side| self.simplify(*side, paths));
                let shape = |same: bool| {
                    let side = usize::from(!same);
                    Shape::Temporal {
                        is_until: is_until == same,
                        interval: *interval,
                        left: left[side],
                        right: right[side],
                    }
                };
                if right == self.constant(!is_until) { right } else { self.add(shape) }
            }
            Node::Quantified { quantifier, body, .. } => {
                let is_forall = *quantifier == Quantifier::Forall;
                let parent = paths.last().filter(|_| !is_forall && self.takes_the_parent);
                let body = self.simplify(*body, &[paths, &[parent.copied().unwrap_or(paths.len().into())]].concat());
                let shape =
                    |same: bool| Shape::Quantified { is_forall: is_forall == same, body: body[usize::from(!same)] };
                if body == self.constant(true) && (is_forall || parent.is_some()) { body } else { self.add(shape) }
            }
        };
        self.known.insert(node, pair);
        pair
    }

    fn comparison(&mut self, comparison: Comparison, sides: [&Expr; 2], paths: &[PathId]) -> Pair {
        let [left, right] = sides.map(|side| {
            let mut side = side.clone();
            side.rewrite(&mut |part| {
                if let Expr::On(path, ..) = part {
                    *path = paths[path.index()];
                }
            });
            side
        });
        if left == right {
            return self.constant(comparison.holds(&0, &0));
        }
        self.add(|same| {
            Shape::Compare(if same { comparison } else { comparison.opposite() }, left.clone(), right.clone())
        })
    }

    fn junction(&mut self, all: bool, parts: &[NodeId], paths: &[PathId]) -> Pair {
        let (neutral, decisive) = (self.constant(all), self.constant(!all));
        let mut pairs: Vec<Pair> = parts.iter().map(|&part| self.simplify(part, paths)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs.retain(|pair| *pair != neutral);
        let has_opposites = pairs.iter().any(|&[shape, negation]| pairs.binary_search(&[negation, shape]).is_ok());
        match pairs[..] {
            _ if has_opposites || pairs.contains(&decisive) => decisive,
            [only] => only,
            _ => self.add(|same| {
                let mut parts: Vec<_> = pairs.iter().map(|pair| pair[usize::from(!same)]).collect();
                parts.sort_unstable();
                Shape::Junction(all == same, parts)
            }),
        }
    }

    fn constant(&mut self, truth: bool) -> Pair {
        self.add(|same| Shape::Junction(truth == same, Vec::new()))
    }

    /// `shape` gives the thing itself for true, and its negation for false.
    fn add(&mut self, shape: impl Fn(bool) -> Shape) -> Pair {
        [true, false].map(|same| self.shapes.insert_full(shape(same)).0)
    }
}
