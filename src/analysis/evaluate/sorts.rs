//! What an expression's values can be, and the expression once its constants are computed.

use crate::model::{Comparison, Condition, Domain, Expr, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Number,
    Symbol,
    /// A number or a symbol.
    Either,
    /// True or false.
    Truth,
    /// What a Boolean variable holds. It is true or false, and counts as 1 or 0 where a number is needed.
    Flag,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Known(Value),
    Truth(bool),
    Varying(Expr, Sort),
}

impl Sort {
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Number(_) => Self::Number,
            Value::Symbol(_) => Self::Symbol,
        }
    }

    pub fn of_domain(domain: &Domain) -> Self {
        match domain {
            Domain::Range(..) => Self::Number,
            Domain::Listed(values) => values.iter().map(Self::of).reduce(Self::widen).unwrap_or(Self::Either),
            Domain::Boolean => Self::Flag,
        }
    }

    /// The sort of what may be either. `None` if one is true or false, and the other is not.
    pub fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Truth, Self::Truth | Self::Flag) | (Self::Flag, Self::Truth) => Some(Self::Truth),
            (Self::Truth, _) | (_, Self::Truth) => None,
            _ => Some(self.widen(other)),
        }
    }

    /// The same as [`join`](Self::join), for what variables hold.
    pub fn widen(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            _ if self.is_numeric() && other.is_numeric() => Self::Number,
            _ => Self::Either,
        }
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Flag)
    }

    pub fn is_boolean(self) -> bool {
        matches!(self, Self::Truth | Self::Flag)
    }

    /// Whether a value of the one is never a value of the other.
    pub fn excludes(self, other: Self) -> bool {
        self.join(other).is_none()
            || [(self, other), (other, self)].iter().any(|(a, b)| a.is_numeric() && *b == Self::Symbol)
    }

    pub fn with_article(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Symbol => "a symbol",
            Self::Either => "sometimes a symbol",
            Self::Truth | Self::Flag => "a Boolean",
        }
    }
}

impl Operand {
    pub fn sort(&self) -> Sort {
        match self {
            Self::Known(value) => Sort::of(value),
            Self::Truth(_) => Sort::Truth,
            Self::Varying(_, sort) => *sort,
        }
    }

    /// Its value as the model stores it, if it is constant.
    pub fn stored(&self) -> Option<Value> {
        match self {
            Self::Known(value) => Some(value.clone()),
            Self::Truth(truth) => Some(i64::from(*truth).into()),
            Self::Varying(..) => None,
        }
    }

    pub fn into_expr(self) -> Expr {
        match self {
            Self::Known(value) => Expr::Constant(value),
            Self::Truth(truth) => Expr::number(truth),
            Self::Varying(expr, _) => expr,
        }
    }
}

impl From<Condition> for Operand {
    fn from(condition: Condition) -> Self {
        match condition {
            Condition::Constant(truth) => Self::Truth(truth),
            _ => Self::Varying(Expr::Test(Box::new(condition)), Sort::Truth),
        }
    }
}

/// The condition that something which yields 1 or 0 yields 1.
pub fn is_set(flag: Expr) -> Condition {
    Condition::compare(Comparison::NotEqual, flag, Expr::number(0))
}
