//! Formulas of HCMTL* in negation-normal form, free of any text or syntax.

mod builder;
mod parts;

use std::ops::{Index, Not};
use std::sync::Arc;

pub use builder::Builder;
pub use parts::InstantPart;

pub use crate::model::PathId;
use crate::model::{Comparison, Expr, LocationId, PropositionId, Rational, index_type};

index_type!(
    /// A node of a [`Formula`]. Children come before their parents.
    NodeId
);

/// A closed formula, with the executions that its quantifiers range over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Property {
    pub formula: Formula,
    pub root: NodeId,
    pub bound: Rational,
    pub runs: Runs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Runs {
    /// Accepting executions that end at any time up to the bound.
    #[default]
    Any,
    /// Only those that are alive at every time before the bound.
    Full,
}

/// An arena of nodes. A node may have several parents, but always the same quantifiers above it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Formula {
    nodes: Vec<Node>,
}

/// `F φ` is `true U φ`, and `G φ` is `false R φ`. In point semantics operators still range over events only.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(bool),
    Literal {
        atom: Atom,
        path: PathId,
        positive: bool,
    },
    /// False if a path that it names has ended, or if a side fails, as by dividing by zero.
    Compare(Comparison, Expr, Expr),
    And(Vec<NodeId>),
    Or(Vec<NodeId>),
    /// A written `->`: true if either `unless` (the premise with `!` pushed in) or `conclusion` is.
    Implies {
        premise: NodeId,
        unless: NodeId,
        conclusion: NodeId,
    },
    Until(Interval, NodeId, NodeId),
    Release(Interval, NodeId, NodeId),
    Quantified {
        quantifier: Quantifier,
        name: Arc<str>,
        body: NodeId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// Neither it nor its negation is true once the path has ended, or between events in point semantics.
    Label(PropositionId),
    /// A process is in this location. Neither it nor its negation is true once the path has ended.
    Location(LocationId),
    Alive,
    Event,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Exists,
    Forall,
}

impl Not for Quantifier {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::Exists { Self::Forall } else { Self::Exists }
    }
}

/// A non-empty set of delays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: Rational,
    pub low_closed: bool,
    /// `None` for infinity.
    pub high: Option<Rational>,
    pub high_closed: bool,
}

impl Interval {
    pub const UNBOUNDED: Self = Self { low: Rational::ZERO, low_closed: true, high: None, high_closed: false };
}

impl Formula {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::from(self.nodes.len() - 1)
    }

    /// The new node may have only earlier ones as its parts.
    pub fn replace(&mut self, id: NodeId, node: Node) {
        self.nodes[id.index()] = node;
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

impl Index<NodeId> for Formula {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
