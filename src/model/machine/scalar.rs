//! Values as the machine holds them: copied freely, and with whole numbers kept apart from fractions.

use std::sync::Arc;

use super::Halt;
use crate::model::{Dialect, Domain, Fault, Operator, Rational, Value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scalar<'a> {
    Whole(i64),
    /// Never whole.
    Fraction(Rational),
    Symbol(&'a Arc<str>),
}

impl From<i32> for Scalar<'_> {
    #[inline]
    fn from(number: i32) -> Self {
        Self::Whole(number.into())
    }
}

impl From<Rational> for Scalar<'_> {
    #[inline]
    fn from(number: Rational) -> Self {
        if number.is_integer() { Self::Whole(*number.numer()) } else { Self::Fraction(number) }
    }
}

impl<'a> From<&'a Value> for Scalar<'a> {
    #[inline]
    fn from(value: &'a Value) -> Self {
        match value {
            Value::Number(number) => (*number).into(),
            Value::Symbol(symbol) => Self::Symbol(symbol),
        }
    }
}

impl From<Scalar<'_>> for Value {
    fn from(scalar: Scalar<'_>) -> Self {
        match scalar {
            Scalar::Whole(number) => number.into(),
            Scalar::Fraction(number) => Value::Number(number),
            Scalar::Symbol(symbol) => Value::Symbol(symbol.clone()),
        }
    }
}

impl Scalar<'_> {
    pub fn number(self) -> Result<Rational, Fault> {
        match self {
            Self::Whole(number) => Ok(Rational::from_integer(number)),
            Self::Fraction(number) => Ok(number),
            Self::Symbol(_) => Err(Fault::NotANumber),
        }
    }

    /// As imported code holds it.
    #[inline]
    pub fn int(self) -> Result<i32, Halt> {
        match self {
            Self::Whole(number) => number.try_into().map_err(|_| Halt::Overflow),
            _ => Err(Halt::Overflow),
        }
    }

    #[inline]
    pub fn is_true(self) -> bool {
        !matches!(self, Self::Whole(0))
    }

    #[inline]
    pub fn combine(self, operator: Operator, dialect: Dialect, other: Self) -> Result<Self, Halt> {
        if let (Self::Whole(left), Self::Whole(right)) = (self, other)
            && let Some(number) = operator.on_whole(dialect, left, right)
        {
            return Ok(Self::Whole(number));
        }
        self.combine_any(operator, dialect, other)
    }

    #[inline(never)]
    fn combine_any(self, operator: Operator, dialect: Dialect, other: Self) -> Result<Self, Halt> {
        Ok(match (operator, self, other) {
            (Operator::Compare(comparison), Self::Symbol(_), _)
            | (Operator::Compare(comparison), _, Self::Symbol(_)) => {
                i32::from(comparison.holds_of_symbols(self == other)).into()
            }
            _ => operator.on_numbers(dialect, self.number()?, other.number()?)?.into(),
        })
    }

    #[inline]
    pub fn slot_in(self, domain: &Domain) -> Option<i32> {
        match (domain, self) {
            (Domain::Range(low, high), Self::Whole(number)) => {
                i32::try_from(number).ok().filter(|number| (low..=high).contains(&number))
            }
            (Domain::Boolean, Self::Whole(number @ (0 | 1))) => Some(number as i32),
            (Domain::Listed(values), _) => {
                values.iter().position(|value| Scalar::from(value) == self).and_then(|place| place.try_into().ok())
            }
            _ => None,
        }
    }
}
