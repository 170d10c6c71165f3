//! Writes a formula of the checker's own as nested calls.

use std::cell::RefCell;

use crate::logic::{Atom, Formula, Interval, Node, NodeId, PathId, Property, Quantifier, Runs};
use crate::model::{Cell, Comparison, Expr, Rational, VariableId, When};

/// The outermost path.
pub const A: PathId = PathId(0);
/// A branch of it.
pub const B: PathId = PathId(1);

#[derive(Default)]
pub struct Writer(RefCell<Formula>);

impl Writer {
    pub fn add(&self, node: Node) -> NodeId {
        self.0.borrow_mut().add(node)
    }

    pub fn truth(&self, truth: bool) -> NodeId {
        self.add(Node::Constant(truth))
    }

    pub fn literal(&self, atom: Atom, path: PathId, positive: bool) -> NodeId {
        self.add(Node::Literal { atom, path, positive })
    }

    pub fn alive(&self, path: PathId, positive: bool) -> NodeId {
        self.literal(Atom::Alive, path, positive)
    }

    /// Of the outermost path.
    pub fn value_is(&self, variable: VariableId, comparison: Comparison, other: Expr) -> NodeId {
        self.add(Node::Compare(comparison, Expr::On(A, When::Now, Cell::variable(variable)), other))
    }

    /// `all` of the parts, or else any.
    pub fn join(&self, all: bool, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let parts: Vec<_> = parts.into_iter().collect();
        match (&parts[..], all) {
            ([], _) => self.truth(all),
            (&[only], _) => only,
            (_, true) => self.add(Node::And(parts)),
            (_, false) => self.add(Node::Or(parts)),
        }
    }

    pub fn all(&self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.join(true, parts)
    }

    pub fn any(&self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.join(false, parts)
    }

    pub fn until(&self, meanwhile: NodeId, goal: NodeId) -> NodeId {
        self.add(Node::Until(Interval::UNBOUNDED, meanwhile, goal))
    }

    pub fn eventually(&self, goal: NodeId) -> NodeId {
        self.until(self.truth(true), goal)
    }

    pub fn within(&self, delay: Rational, goal: NodeId) -> NodeId {
        let window = Interval { high: Some(delay), high_closed: true, ..Interval::UNBOUNDED };
        self.add(Node::Until(window, self.truth(true), goal))
    }

    pub fn always(&self, kept: NodeId) -> NodeId {
        self.add(Node::Release(Interval::UNBOUNDED, self.truth(false), kept))
    }

    pub fn now_or_later(&self, goal: NodeId) -> NodeId {
        self.any([goal, self.eventually(goal)])
    }

    /// The outermost path shows this at an instant that it outlives, and so not only on the way through one.
    pub fn seen(&self, state: NodeId) -> NodeId {
        self.all([state, self.eventually(self.alive(A, true))])
    }

    pub fn branches(&self, quantifier: Quantifier, body: NodeId) -> NodeId {
        self.add(Node::Quantified { quantifier, name: "b".into(), body })
    }

    /// That some execution, which may end at any time before the bound, makes `body` true.
    pub fn some_execution(&self, body: NodeId, bound: Rational) -> Property {
        let root = self.add(Node::Quantified { quantifier: Quantifier::Exists, name: "a".into(), body });
        Property { formula: self.0.take(), root, bound, runs: Runs::Any }
    }
}
