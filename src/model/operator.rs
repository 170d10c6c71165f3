//! What each operator makes of its operands.

use num_traits::{Signed, Zero};

use super::{Arithmetic, ArithmeticError, Comparison, Fault, Rational, Value};

/// Whose numbers an operator works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// The exact rationals of the project's own languages. The operators on bits take whole numbers from 0 up.
    Exact,
    /// The 32-bit integers of imported models, in two's complement.
    C,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// In C it rounds towards zero.
    Divide,
    /// Has the sign of the divisor, but in C that of the dividend.
    Remainder,
    /// The quotient, rounded down.
    FlooredDivide,
    /// The exponent is a whole number from 0 up.
    Power,
    /// The bit of the left whose place is the right. Bit 0 is the lowest.
    Bit,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Minimum,
    Maximum,
    /// 1 or 0. Symbols have no order.
    Compare(Comparison),
}

/// These are exact, and never overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Absolute,
}

/// Why an operator yields nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoValue {
    /// Part of the model's meaning: the move is not made, or the comparison is false.
    Fault(Fault),
    /// The result is too large to hold, so no verdict may rest on it.
    Overflow,
}

impl From<Fault> for NoValue {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<ArithmeticError> for NoValue {
    fn from(error: ArithmeticError) -> Self {
        match error {
            ArithmeticError::DivisionByZero => Fault::DivisionByZero.into(),
            ArithmeticError::Overflow => Self::Overflow,
        }
    }
}

impl From<Arithmetic> for Operator {
    fn from(arithmetic: Arithmetic) -> Self {
        match arithmetic {
            Arithmetic::Add => Self::Add,
            Arithmetic::Subtract => Self::Subtract,
            Arithmetic::Multiply => Self::Multiply,
            Arithmetic::Divide => Self::Divide,
            Arithmetic::Remainder => Self::Remainder,
        }
    }
}

impl Unary {
    pub fn apply(self, operand: Rational) -> Rational {
        match self {
            Self::Negate => -operand,
            Self::Absolute => operand.abs(),
        }
    }
}

impl Operator {
    pub fn apply(self, dialect: Dialect, left: &Value, right: &Value) -> Result<Value, NoValue> {
        match (self, left, right) {
            (_, Value::Number(left), Value::Number(right)) => {
                self.on_numbers(dialect, *left, *right).map(Value::Number)
            }
            (Self::Compare(comparison), ..) => Ok(i64::from(comparison.holds_of_symbols(left == right)).into()),
            _ => Err(Fault::NotANumber.into()),
        }
    }

    /// The usual cases, in which whole numbers give a whole number. For the rest, ask [`apply`](Self::apply).
    #[inline]
    pub(super) fn on_whole(self, dialect: Dialect, left: i64, right: i64) -> Option<i64> {
        let is_c = dialect == Dialect::C;
        let has_bits = is_c || (left | right) >= 0;
        let result = match self {
            Self::Compare(comparison) => return Some(comparison.holds(&left, &right).into()),
            Self::Add => left.checked_add(right)?,
            Self::Subtract => left.checked_sub(right)?,
            Self::Multiply => left.checked_mul(right)?,
            Self::Divide if is_c || left.checked_rem(right)? == 0 => left.checked_div(right)?,
            Self::Remainder if is_c => left.checked_rem(right)?,
            Self::Remainder if right > 0 => left.rem_euclid(right),
            Self::FlooredDivide if right > 0 => left.div_euclid(right),
            Self::BitAnd if has_bits => left & right,
            Self::BitOr if has_bits => left | right,
            Self::BitXor if has_bits => left ^ right,
            // C leaves longer shifts undefined, and processors differ.
            Self::ShiftLeft | Self::ShiftRight if is_c && !(0..32).contains(&right) => return None,
            Self::ShiftLeft if has_bits => i64::try_from(i128::from(left) << right.min(63)).ok()?,
            Self::ShiftRight if has_bits => left >> right.min(63),
            Self::Bit if (left | right) >= 0 => (left >> right.min(63)) & 1,
            Self::Minimum => left.min(right),
            Self::Maximum => left.max(right),
            _ => return None,
        };
        // `i64::MIN` is left out so that every number can be negated.
        (if is_c { i32::try_from(result).is_ok() } else { result != i64::MIN }).then_some(result)
    }

    pub(super) fn on_numbers(self, dialect: Dialect, left: Rational, right: Rational) -> Result<Rational, NoValue> {
        let are_whole = left.is_integer() && right.is_integer();
        if let Some(whole) = are_whole.then(|| self.on_whole(dialect, *left.numer(), *right.numer())).flatten() {
            return Ok(whole.into());
        }
        let natural = |operand: Rational| match operand.is_integer() && !operand.is_negative() {
            true => Ok(operand.to_integer()),
            false => Err(Fault::NotNatural(self, operand)),
        };
        Ok(match self {
            Self::Divide | Self::Remainder | Self::FlooredDivide if right.is_zero() => Err(Fault::DivisionByZero)?,
            Self::ShiftLeft | Self::ShiftRight if dialect == Dialect::C && right.is_negative() => {
                Err(Fault::NegativeShift)?
            }
            _ if dialect == Dialect::C => Err(NoValue::Overflow)?,
            Self::Add => Arithmetic::Add.apply(left, right)?,
            Self::Subtract => Arithmetic::Subtract.apply(left, right)?,
            Self::Multiply => Arithmetic::Multiply.apply(left, right)?,
            Self::Divide => Arithmetic::Divide.apply(left, right)?,
            Self::Remainder => Arithmetic::Remainder.apply(left, right)?,
            Self::FlooredDivide => {
                let (numerator, denominator) = Arithmetic::Divide.apply(left, right)?.into_raw();
                numerator.div_euclid(denominator).into()
            }
            Self::Power => power(left, natural(right)?)?,
            Self::Bit | Self::BitAnd | Self::BitOr | Self::BitXor | Self::ShiftLeft | Self::ShiftRight => {
                natural(left).and(natural(right))?;
                Err(NoValue::Overflow)?
            }
            Self::Minimum => left.min(right),
            Self::Maximum => left.max(right),
            Self::Compare(comparison) => i64::from(comparison.holds(&left, &right)).into(),
        })
    }

    /// Its sign, or its name as a function.
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::FlooredDivide => "div",
            Self::Power => "pow",
            Self::Bit => "bit",
            Self::BitAnd => "bitand",
            Self::BitOr => "bitor",
            Self::BitXor => "bitxor",
            Self::ShiftLeft => "shl",
            Self::ShiftRight => "shr",
            Self::Minimum => "min",
            Self::Maximum => "max",
            Self::Compare(comparison) => comparison.spelling(),
        }
    }
}

fn power(base: Rational, exponent: i64) -> Result<Rational, ArithmeticError> {
    if exponent == 0 {
        return Ok(Rational::ONE);
    }
    let half = power(base, exponent / 2)?;
    let even = Arithmetic::Multiply.apply(half, half)?;
    if exponent % 2 == 0 { Ok(even) } else { Arithmetic::Multiply.apply(even, base) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;

    fn result(left: &str, operator: Operator, right: &str, dialect: Dialect) -> String {
        let [left, right] = [left, right].map(|text| text.parse().map_or(Value::Symbol(text.into()), Value::Number));
        match operator.apply(dialect, &left, &right) {
            Ok(value) => value.to_string(),
            Err(NoValue::Fault(fault)) => Model::default().show_fault(&fault),
            Err(NoValue::Overflow) => "overflow".into(),
        }
    }

    #[test]
    fn the_native_operators_are_exact() {
        use Operator::*;
        for (left, operator, right, expected) in [
            ("-7", Divide, "2", "-7/2"),
            ("-7", Remainder, "2", "1"),
            ("7", Remainder, "-2", "-1"),
            ("-7", FlooredDivide, "2", "-4"),
            ("7", FlooredDivide, "-2", "-4"),
            ("7/2", FlooredDivide, "1/3", "10"),
            ("1", FlooredDivide, "0", "divide by zero"),
            ("0", Power, "0", "1"),
            ("-2/3", Power, "3", "-8/27"),
            ("-1", Power, "9000000000000000001", "-1"),
            ("2", Power, "62", "4611686018427387904"),
            ("2", Power, "63", "overflow"),
            ("2", Power, "-1", "give `pow` the exponent -1, which is not a whole number from 0 up"),
            ("6", Bit, "0", "0"),
            ("6", Bit, "2", "1"),
            ("6", Bit, "700", "0"),
            ("12", BitAnd, "10", "8"),
            ("12", BitOr, "10", "14"),
            ("12", BitXor, "10", "6"),
            ("-1", BitAnd, "1", "give `bitand` the value -1, which is not a whole number from 0 up"),
            ("1", ShiftLeft, "1/2", "give `shl` the value 1/2, which is not a whole number from 0 up"),
            ("3", ShiftLeft, "40", "3298534883328"),
            ("1", ShiftLeft, "63", "overflow"),
            ("0", ShiftLeft, "700", "0"),
            ("255", ShiftRight, "4", "15"),
            ("255", ShiftRight, "700", "0"),
            ("1/2", Minimum, "1/3", "1/3"),
            ("1/2", Maximum, "1", "1"),
            ("A", Compare(Comparison::NotEqual), "B", "1"),
            ("A", Compare(Comparison::Less), "B", "0"),
            ("A", Add, "1", "do arithmetic on a symbol"),
        ] {
            assert_eq!(result(left, operator, right, Dialect::Exact), expected, "{left} {operator:?} {right}");
        }
    }

    #[test]
    fn imported_operators_are_those_of_c() {
        use Operator::*;
        for (left, operator, right, expected) in [
            ("-7", Divide, "2", "-3"),
            ("-7", Remainder, "2", "-1"),
            ("1", Remainder, "0", "divide by zero"),
            ("-1", BitAnd, "5", "5"),
            ("-8", ShiftRight, "1", "-4"),
            ("1", ShiftLeft, "-1", "shift by a negative count"),
            ("0", ShiftLeft, "32", "overflow"),
            ("2147483647", Add, "1", "overflow"),
            ("-2147483648", Divide, "-1", "overflow"),
        ] {
            assert_eq!(result(left, operator, right, Dialect::C), expected, "{left} {operator:?} {right}");
        }
    }
}
