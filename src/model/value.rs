//! Exact numbers, symbols, and the names that they index.

use std::fmt;
use std::sync::Arc;

/// An exact number. Use the checked operations on anything that a user wrote.
pub type Rational = num_rational::Ratio<i64>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Number(Rational),
    Symbol(Arc<str>),
}

/// A name with its indices, such as `check(1,H)`, or a dotted chain of them, such as `P(1).n`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub Vec<NamePart>);

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NamePart {
    pub base: Arc<str>,
    pub indices: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

/// The arithmetic of the two languages: exact, with a floored remainder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArithmeticError {
    DivisionByZero,
    Overflow,
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Value::Number(number.into())
    }
}

impl Name {
    pub fn plain(base: &str) -> Self {
        Self(vec![NamePart { base: base.into(), indices: Vec::new() }])
    }

    /// With a part for each piece between dots. A text with none is shared, not copied.
    pub fn dotted(text: &Arc<str>) -> Self {
        if !text.contains('.') {
            return Self(vec![NamePart { base: text.clone(), indices: Vec::new() }]);
        }
        Self(text.split('.').flat_map(|base| Self::plain(base).0).collect())
    }
}

impl Comparison {
    pub fn holds<T: Ord>(self, left: &T, right: &T) -> bool {
        let order = left.cmp(right);
        match self {
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::GreaterOrEqual => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    /// Symbols have no order.
    pub(super) fn holds_of_symbols(self, are_equal: bool) -> bool {
        self == if are_equal { Self::Equal } else { Self::NotEqual }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::GreaterOrEqual => ">=",
            Self::Greater => ">",
        }
    }

    /// The comparison that holds exactly when this one does not.
    pub fn opposite(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
            Self::Greater => Self::LessOrEqual,
        }
    }

    /// The same comparison with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Greater => Self::Less,
            Self::Equal | Self::NotEqual => self,
        }
    }
}

impl Arithmetic {
    pub fn apply(self, left: Rational, right: Rational) -> Result<Rational, ArithmeticError> {
        let [a, b, c, d] = [left.numer(), left.denom(), right.numer(), right.denom()].map(|part| i128::from(*part));
        let (numerator, denominator) = match self {
            Self::Divide | Self::Remainder if c == 0 => return Err(ArithmeticError::DivisionByZero),
            Self::Add => (a * d + c * b, b * d),
            Self::Subtract => (a * d - c * b, b * d),
            Self::Multiply => (a * c, b * d),
            Self::Divide => (a * d, b * c),
            Self::Remainder => (num_integer::mod_floor(a * d, c * b), b * d),
        };
        let (numerator, denominator) =
            if denominator == 1 { (numerator, 1) } else { num_rational::Ratio::new(numerator, denominator).into_raw() };
        // `i64::MIN` is left out so that every number can be negated.
        let narrow = |part: i128| i64::try_from(part).ok().filter(|&part| part != i64::MIN);
        narrow(numerator)
            .zip(narrow(denominator))
            .map(|(n, d)| Rational::new_raw(n, d))
            .ok_or(ArithmeticError::Overflow)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => number.fmt(f),
            Value::Symbol(symbol) => symbol.fmt(f),
        }
    }
}

impl fmt::Display for NamePart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.base)?;
        for (position, index) in self.indices.iter().enumerate() {
            write!(f, "{}{index}", if position == 0 { "(" } else { "," })?;
        }
        f.write_str(if self.indices.is_empty() { "" } else { ")" })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, part) in self.0.iter().enumerate() {
            write!(f, "{}{part}", if position == 0 { "" } else { "." })?;
        }
        Ok(())
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spelling())
    }
}
