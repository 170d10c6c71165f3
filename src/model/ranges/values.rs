//! Sets of numbers, over-approximated by an interval and a common divisor.

use num_integer::Integer;
use num_traits::Signed;

use crate::model::{Arithmetic, Dialect, Domain, Operator, Rational, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Values {
    pub low: Rational,
    pub high: Rational,
    /// Each is a whole multiple of this, which is 0 only for 0 alone. `None` if no such number is known.
    pub unit: Option<Rational>,
}

/// No number that the machine holds is larger.
const HUGE: Rational = Rational::new_raw(i64::MAX, 1);

fn product(left: Option<Rational>, right: Option<Rational>) -> Option<Rational> {
    Arithmetic::Multiply.apply(left?, right?).ok()
}

fn common_unit(left: Option<Rational>, right: Option<Rational>) -> Option<Rational> {
    let ((a, b), (c, d)) = (left?.into_raw(), right?.into_raw());
    if (a, b) == (c, d) {
        return left;
    }
    Some(Rational::new_raw(a.gcd(&c), (b / b.gcd(&d)).checked_mul(d)?))
}

impl Values {
    pub const ZERO: Self = Self { low: Rational::ZERO, high: Rational::ZERO, unit: Some(Rational::ZERO) };
    pub const TRUTHS: Self = Self::whole(0, 1);
    pub const ANY_I32: Self = Self::whole(i32::MIN as i64, i32::MAX as i64);

    pub fn exactly(number: Rational) -> Self {
        Self { low: number, high: number, unit: Some(number.abs()) }
    }

    /// A symbol is never the value of a bound or an operand of arithmetic, so any number with no unit may stand for it.
    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Number(number) => Self::exactly(*number),
            Value::Symbol(_) => Self { unit: None, ..Self::ZERO },
        }
    }

    pub fn of_domain(domain: &Domain) -> Self {
        match domain {
            Domain::Range(low, high) => Self::whole((*low).into(), (*high).into()),
            Domain::Boolean => Self::TRUTHS,
            Domain::Listed(values) => Self::join_all(values.iter().map(Self::of_value)),
        }
    }

    pub const fn whole(low: i64, high: i64) -> Self {
        Self { low: Rational::new_raw(low, 1), high: Rational::new_raw(high, 1), unit: Some(Rational::ONE) }
    }

    pub fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high), unit: common_unit(self.unit, other.unit) }
    }

    pub fn join_all(sets: impl Iterator<Item = Self>) -> Self {
        sets.reduce(Self::join).unwrap_or(Self::ZERO)
    }

    /// Those that are also among `limits`.
    pub fn within(self, limits: Self) -> Self {
        let clamp = |end: Rational| end.max(limits.low).min(limits.high);
        let is_multiple = |unit: &Rational| common_unit(Some(*unit), limits.unit) == limits.unit;
        Self { low: clamp(self.low), high: clamp(self.high), unit: self.unit.filter(is_multiple).or(limits.unit) }
    }

    /// The largest multiple of the unit among them, or 0 if that is larger.
    pub fn largest(self) -> Rational {
        let high = self.high.max(Rational::ZERO);
        let count = self.unit.and_then(|unit| Arithmetic::Divide.apply(high, unit).ok());
        match self.unit {
            Some(unit) if unit == Rational::ZERO => unit,
            unit => product(count.map(|count| count.trunc()), unit).unwrap_or(high),
        }
    }

    /// Whether each is surely one of the whole numbers from `range.low` to `range.high`.
    pub fn is_among(self, range: Self) -> bool {
        range.low <= self.low && self.high <= range.high && self.is_whole()
    }

    pub fn is_whole(self) -> bool {
        self.unit.is_some_and(|unit| unit.is_integer())
    }

    pub fn is_natural(self) -> bool {
        self.is_whole() && !self.low.is_negative()
    }

    pub fn may_be_zero(self) -> bool {
        !self.low.is_positive() && !self.high.is_negative()
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub fn absolute(self) -> Self {
        let low = if self.may_be_zero() { Rational::ZERO } else { self.low.abs().min(self.high.abs()) };
        Self { low, high: self.magnitude(), ..self }
    }

    fn magnitude(self) -> Rational {
        self.low.abs().max(self.high.abs())
    }

    fn combine(self, operator: Arithmetic, other: Self) -> Self {
        match operator {
            Arithmetic::Add | Arithmetic::Subtract => self.corners(operator, other, common_unit(self.unit, other.unit)),
            Arithmetic::Multiply => self.corners(operator, other, product(self.unit, other.unit)),
            Arithmetic::Divide => self.combine(Arithmetic::Multiply, other.reciprocals()),
            Arithmetic::Remainder => Self { unit: common_unit(self.unit, other.unit), ..other.join(Self::ZERO) },
        }
    }

    /// For an operator that is monotone in each operand.
    fn corners(self, operator: Arithmetic, other: Self, unit: Option<Rational>) -> Self {
        let pairs = [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)];
        let ends = pairs.into_iter().try_fold((HUGE, -HUGE), |(low, high), (left, right)| {
            operator.apply(left, right).map(|corner| (low.min(corner), high.max(corner)))
        });
        let (low, high) = ends.unwrap_or((-HUGE, HUGE));
        Self { low, high, unit }
    }

    fn reciprocals(self) -> Self {
        /// The reciprocals of more multiples than this have no useful unit.
        const MAX_MULTIPLES: i64 = 64;
        let listed = self.unit.and_then(|unit| {
            let count = |end| Arithmetic::Divide.apply(end, unit).ok().map(|count| count.to_integer());
            let (first, last) = (count(self.low)?, count(self.high)?);
            let multiples =
                (first..=last).filter(|&count| count != 0).map(|count| product(Some(count.into()), Some(unit)));
            (last.checked_sub(first)? <= MAX_MULTIPLES).then(|| multiples.collect::<Option<Vec<_>>>())?
        });
        match listed {
            Some(divisors) => Self::join_all(divisors.into_iter().map(|divisor| Self::exactly(divisor.recip()))),
            None if self.magnitude() == Rational::ZERO => Self::ZERO,
            None => Self { low: -HUGE, high: HUGE, unit: None },
        }
    }

    /// What the operator may yield, where it does not fail.
    pub fn operate(self, operator: Operator, dialect: Dialect, other: Self) -> Self {
        let is_c = dialect == Dialect::C;
        // An exact operator on bits fails on anything negative.
        let never_negative = !is_c || !self.low.is_negative() && !other.low.is_negative();
        let up_to = |high: i64| Self::whole(if never_negative { 0 } else { -high }, high);
        let (left, right) = (self.magnitude().to_integer(), other.magnitude().to_integer());
        let unclamped = match operator {
            Operator::Add => self.combine(Arithmetic::Add, other),
            Operator::Subtract => self.combine(Arithmetic::Subtract, other),
            Operator::Multiply => self.combine(Arithmetic::Multiply, other),
            Operator::Divide if is_c => up_to(left / other.low.to_integer().max(1)),
            Operator::Divide => self.combine(Arithmetic::Divide, other),
            Operator::Remainder if is_c => up_to(left.min((right - 1).max(0))),
            Operator::Remainder if self.is_whole() && other.is_natural() => up_to((right - 1).max(0)),
            Operator::Remainder => self.combine(Arithmetic::Remainder, other),
            Operator::FlooredDivide => self.floored_quotients(other),
            Operator::Power => self.powers(right),
            Operator::ShiftRight if never_negative => up_to(left >> other.low.to_integer().clamp(0, 63)),
            Operator::ShiftRight => up_to(left),
            Operator::ShiftLeft => up_to((i128::from(left) << right.min(63)).try_into().unwrap_or(i64::MAX)),
            Operator::BitAnd if never_negative => up_to(left.min(right)),
            Operator::BitOr | Operator::BitXor if never_negative => {
                up_to(left.saturating_add(right).min(i64::MAX >> ((left | right).leading_zeros() - 1)))
            }
            Operator::BitAnd | Operator::BitOr | Operator::BitXor => Self::ANY_I32,
            Operator::Minimum => Self { high: self.high.min(other.high), ..self.join(other) },
            Operator::Maximum => Self { low: self.low.max(other.low), ..self.join(other) },
            Operator::Bit | Operator::Compare(_) => Self::TRUTHS,
        };
        if is_c { unclamped.within(Self::ANY_I32) } else { unclamped }
    }

    fn floored_quotients(self, divisors: Self) -> Self {
        let quotients = match (divisors.may_be_zero(), divisors.is_whole()) {
            (false, _) => self.corners(Arithmetic::Divide, divisors, None),
            (true, true) => self.join(self.negated()),
            (true, false) => self.combine(Arithmetic::Divide, divisors),
        };
        let floor = |end: Rational| end.numer().div_euclid(*end.denom());
        Self::whole(floor(quotients.low), floor(quotients.high))
    }

    /// With whole exponents from 0 to `most`.
    fn powers(self, most: i64) -> Self {
        let raised = |base: Rational| Operator::Power.on_numbers(Dialect::Exact, base, most.into()).ok();
        let high = raised(self.magnitude().max(Rational::ONE)).unwrap_or(HUGE);
        let unit = self.unit.and_then(|unit| raised(Rational::new_raw(1, *unit.denom())));
        Self { low: if self.low.is_negative() { -high } else { Rational::ZERO }, high, unit }
    }
}
