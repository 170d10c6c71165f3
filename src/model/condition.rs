//! The conditions and statements that a model's states and edges carry.

use std::sync::Arc;

use super::{Address, Cell, ClockId, Comparison, Expr};

/// A guard or an invariant.
///
/// There is no negation. A `!` turns a comparison into its opposite, or if that may fail, asks whether its
/// [`Expr::Test`] is 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Constant(bool),
    /// True unless it yields 0 or fails. It writes only locals.
    Holds(Expr),
    /// The clock stands on the left. False if the clock's index or the bound fails.
    Clock(Address, Comparison, Expr),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    /// An imported condition, with its text.
    Written(Arc<str>, Box<Condition>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub effect: Expr,
    /// The text of imported code.
    pub written: Option<Arc<str>>,
}

impl Condition {
    /// The parts that must all be true, in their order and at any depth.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::All(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            Self::Written(_, meaning) => meaning.conjuncts(),
            _ => vec![self],
        }
    }

    pub fn compare(comparison: Comparison, left: Expr, right: Expr) -> Self {
        Self::Holds(Expr::compare(comparison, left, right))
    }
}

impl Statement {
    pub fn assign(cell: Cell, value: Expr) -> Self {
        Self { effect: Expr::Write(cell, Box::new(value)), written: None }
    }

    pub fn reset(clock: ClockId) -> Self {
        Self { effect: Expr::SetClock(clock.into(), Box::new(Expr::number(0))), written: None }
    }
}
