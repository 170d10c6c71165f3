//! Conditions on clocks alone.

use super::{ClockId, Comparison, Rational};

/// What is left of a condition once the variables are known, with constants folded away.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ClockCondition {
    Constant(bool),
    /// From a [`Stepper`](super::Stepper), the bound is never negative and the comparison is never `!=`.
    Bound(ClockId, Comparison, Rational),
    All(Vec<ClockCondition>),
    Any(Vec<ClockCondition>),
}

impl ClockCondition {
    pub const TRUE: Self = Self::Constant(true);
    pub const FALSE: Self = Self::Constant(false);

    pub fn bound(clock: ClockId, comparison: Comparison, bound: Rational) -> Self {
        match (comparison, bound.numer().signum()) {
            (_, -1) => Self::Constant(comparison.holds(&0, &-1)),
            (Comparison::Less, 0) => Self::FALSE,
            (Comparison::GreaterOrEqual, 0) => Self::TRUE,
            (Comparison::NotEqual, _) => {
                Self::bound(clock, Comparison::Less, bound).or(Self::Bound(clock, Comparison::Greater, bound))
            }
            _ => Self::Bound(clock, comparison, bound),
        }
    }

    pub fn is_false(&self) -> bool {
        matches!(self, Self::Constant(false))
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::Constant(true))
    }

    /// Conjoins in place, and allocates only for a second bound.
    #[inline]
    pub fn require(&mut self, other: Self) {
        match (&mut *self, other) {
            (Self::Constant(false), _) | (_, Self::Constant(true)) => {}
            (Self::Constant(true), other) | (_, other @ Self::Constant(false)) => *self = other,
            (Self::All(parts), Self::All(more)) => parts.extend(more),
            (Self::All(parts), single) => parts.push(single),
            (_, Self::All(mut parts)) => {
                parts.insert(0, std::mem::replace(self, Self::TRUE));
                *self = Self::All(parts);
            }
            (_, single) => {
                let mut parts = with_room(std::mem::replace(self, Self::TRUE));
                parts.push(single);
                *self = Self::All(parts);
            }
        }
    }

    #[inline]
    pub fn and(mut self, other: Self) -> Self {
        self.require(other);
        self
    }

    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(false), only) | (only, Self::Constant(false)) => only,
            (Self::Constant(true), _) | (_, Self::Constant(true)) => Self::TRUE,
            (first, second) => {
                let mut parts = if let Self::Any(parts) = first { parts } else { with_room(first) };
                match second {
                    Self::Any(more) => parts.extend(more),
                    single => parts.push(single),
                }
                Self::Any(parts)
            }
        }
    }

    pub fn complement(&self) -> Self {
        match self {
            Self::Constant(truth) => Self::Constant(!truth),
            Self::Bound(clock, comparison, bound) => Self::bound(*clock, comparison.opposite(), *bound),
            Self::All(parts) => parts.iter().map(Self::complement).fold(Self::FALSE, Self::or),
            Self::Any(parts) => parts.iter().map(Self::complement).fold(Self::TRUE, Self::and),
        }
    }
}

/// A list that can take a few more parts without growing.
fn with_room(first: ClockCondition) -> Vec<ClockCondition> {
    let mut parts = Vec::with_capacity(8);
    parts.push(first);
    parts
}
