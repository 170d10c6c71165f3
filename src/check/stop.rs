//! Why a check ends without a verdict.

use std::fmt;

use crate::logic::NodeId;
use crate::model::{EdgeId, Incomputable, LocationId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    OutOfTime,
    OutOfMemory,
    /// The engine cannot take this question. Says why, for the user.
    Declined(String),
    /// The values that an expression relates are too many to hold as a decision diagram.
    TooWide {
        site: Option<Site>,
        expression: String,
    },
    /// A fault in hcmtl itself, such as evidence that does not replay.
    Internal(String),
}

/// Where an expression stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Edge(EdgeId),
    Invariant(LocationId),
    /// A comparison of the property's formula.
    Node(NodeId),
}

impl Stop {
    /// For a search that can settle a question only one way, and has not.
    pub(super) fn inconclusive() -> Self {
        Stop::Declined("a short cut does not settle the question".into())
    }
}

impl From<Incomputable> for Stop {
    fn from(Incomputable(why): Incomputable) -> Self {
        Stop::Declined(why)
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Cancelled => f.write_str("the check was cancelled"),
            Stop::OutOfTime => f.write_str("the time budget ran out"),
            Stop::OutOfMemory => f.write_str("the memory budget ran out"),
            Stop::Declined(why) => write!(f, "the engine declines: {why}"),
            Stop::TooWide { expression, .. } => write!(f, "`{expression}` relates too many values"),
            Stop::Internal(what) => write!(f, "internal error: {what}"),
        }
    }
}
