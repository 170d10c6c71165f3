//! A formula with its `def`s and loops expanded, and its `!`s still where they were written.

use std::sync::Arc;

use crate::logic::{Atom, Interval, PathId, Quantifier};
use crate::model::{Comparison, Expr, index_type};
use crate::source::Span;

index_type!(PartId);

pub struct Part {
    pub shape: Shape,
    pub span: Span,
    pub call: Option<Span>,
}

pub enum Shape {
    Constant(bool),
    Literal(Atom, PathId),
    /// A proposition that nothing carries. It is false, and its negation is the given atom.
    Absent(Atom, PathId),
    Compare(Comparison, Box<(Expr, Expr)>),
    Not(PartId),
    And(Vec<PartId>),
    Or(Vec<PartId>),
    Implies(PartId, PartId),
    Iff(PartId, PartId),
    Timed {
        is_until: bool,
        interval: Interval,
        /// The interval as written, or the empty span where it would be.
        interval_span: Span,
        left: PartId,
        right: PartId,
    },
    Quantified {
        quantifier: Quantifier,
        name: Arc<str>,
        binder: Span,
        body: PartId,
    },
}
