//! Builds a property out of parts of another.

use rustc_hash::FxHashMap;

use crate::logic::{Formula, Interval, Node, NodeId, Property};
use crate::model::Rational;

pub struct Derivation<'p> {
    pub original: &'p Property,
    formula: Formula,
    copies: FxHashMap<NodeId, NodeId>,
}

impl<'p> Derivation<'p> {
    pub fn from(original: &'p Property) -> Self {
        Self { original, formula: Formula::default(), copies: FxHashMap::default() }
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.formula.add(node)
    }

    /// `F[delay,delay] node`.
    pub fn add_after(&mut self, delay: Rational, node: NodeId) -> NodeId {
        let interval = Interval { low: delay, low_closed: true, high: Some(delay), high_closed: true };
        let always = self.add(Node::Constant(true));
        self.add(Node::Until(interval, always, node))
    }

    /// From each copy to what it was made from.
    pub fn originals(&self) -> FxHashMap<NodeId, NodeId> {
        self.copies.iter().map(|(&original, &copy)| (copy, original)).collect()
    }

    /// From now on, copies have the new node `by` in place of the original `node`.
    pub fn replace(&mut self, node: NodeId, by: NodeId) {
        self.copies.insert(node, by);
    }

    pub fn copy(&mut self, node: NodeId) -> NodeId {
        if let Some(&copy) = self.copies.get(&node) {
            return copy;
        }
        let mut copy = self.original.formula[node].clone();
        copy.parts_mut().into_iter().for_each(|part| *part = self.copy(*part));
        let copy = self.add(copy);
        self.replace(node, copy);
        copy
    }

    pub fn finish(self, root: NodeId) -> Property {
        Property { formula: self.formula, root, bound: self.original.bound, runs: self.original.runs }
    }

    /// The whole of the original, with the replacements.
    pub fn finish_whole(mut self) -> Property {
        let root = self.copy(self.original.root);
        self.finish(root)
    }
}

pub fn is_operator(node: &Node) -> bool {
    matches!(node, Node::Until(..) | Node::Release(..))
}
