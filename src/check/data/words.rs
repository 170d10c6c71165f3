//! Whole numbers that depend on the data: a diagram for each bit, and the circuits of arithmetic.

use super::diagrams::{Bdd, Diagrams};
use crate::model::Comparison;

/// In two's complement, lowest bit first, and just wide enough for its bounds.
///
/// Where the data is one that the bounds do not cover, such as a code outside a domain, the bits mean nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    bits: Vec<Bdd>,
    pub low: i128,
    pub high: i128,
}

/// The number of bits that the values need, without a sign.
pub fn magnitude_bits(low: i128, high: i128) -> usize {
    let bits = |number: i128| (i128::BITS - (if number < 0 { !number } else { number }).leading_zeros()) as usize;
    bits(low).max(bits(high))
}

impl Word {
    /// Asks for the bits from the lowest up.
    pub fn new(low: i128, high: i128, bit: impl FnMut(usize) -> Bdd) -> Self {
        if low == high {
            return Self::constant(low);
        }
        let has_either_sign = low < 0 && high >= 0;
        let mut bits: Vec<_> = (0..magnitude_bits(low, high) + usize::from(has_either_sign)).map(bit).collect();
        bits.extend((!has_either_sign).then_some(Bdd::constant(low < 0)));
        Self { bits, low, high }
    }

    pub fn constant(number: i128) -> Self {
        let bits = (0..=magnitude_bits(number, number)).map(|place| Bdd::constant(number >> place & 1 == 1));
        Self { bits: bits.collect(), low: number, high: number }
    }

    /// 1 or 0.
    pub fn of_truth(truth: Bdd) -> Self {
        Self::new(0, 1, |_| truth)
    }

    pub fn bit(&self, place: usize) -> Bdd {
        self.bits[place.min(self.bits.len() - 1)]
    }

    pub fn is_negative(&self) -> Bdd {
        self.bit(usize::MAX)
    }

    /// Its value, if that is the same for all data.
    pub fn known(&self) -> Option<i128> {
        let set =
            |number, &bit| [Bdd::FALSE, Bdd::TRUE].iter().position(|&it| it == bit).map(|it| 2 * number + it as i128);
        self.bits.iter().rev().try_fold(-i128::from(self.is_negative() == Bdd::TRUE), set)
    }

    /// For use only where its value lies within these bounds.
    pub fn narrowed(&self, low: i128, high: i128) -> Self {
        Self::new(self.low.clamp(low, high), self.high.clamp(low, high), |place| self.bit(place))
    }

    pub fn shifted_left(&self, count: usize) -> Self {
        let bit = |place: usize| place.checked_sub(count).map_or(Bdd::FALSE, |place| self.bit(place));
        Self::new(self.low << count, self.high << count, bit)
    }

    /// Rounds down.
    pub fn shifted_right(&self, count: usize) -> Self {
        let count = count.min(self.bits.len());
        Self::new(self.low >> count, self.high >> count, |place| self.bit(place + count))
    }

    pub fn fits_64_bits(&self) -> bool {
        self.bits.len() <= 64
    }

    pub fn each_bit(&self) -> impl Iterator<Item = Bdd> {
        self.bits.iter().copied()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bitwise {
    And,
    Or,
    Xor,
}

impl Diagrams {
    pub fn compare(&self, comparison: Comparison, left: &Word, right: &Word) -> Bdd {
        match comparison {
            Comparison::Equal => self.equal(left, right),
            Comparison::Less => self.less(left, right),
            Comparison::Greater => self.less(right, left),
            _ => self.not(self.compare(comparison.opposite(), left, right)),
        }
    }

    pub fn is_within(&self, word: &Word, low: i128, high: i128) -> Bdd {
        self.not(self.or(self.less(word, &Word::constant(low)), self.less(&Word::constant(high), word)))
    }

    pub fn equal(&self, left: &Word, right: &Word) -> Bdd {
        if left.high < right.low || right.high < left.low {
            return Bdd::FALSE;
        }
        self.same_bits(left, right)
    }

    /// Whatever their bounds say.
    pub fn same_bits(&self, left: &Word, right: &Word) -> Bdd {
        let places = 0..left.bits.len().max(right.bits.len());
        places.fold(Bdd::TRUE, |lower, place| self.and(lower, self.iff(left.bit(place), right.bit(place))))
    }

    pub fn less(&self, left: &Word, right: &Word) -> Bdd {
        if left.high < right.low || right.high <= left.low {
            return Bdd::constant(left.high < right.low);
        }
        let sign = left.bits.len().max(right.bits.len()) - 1;
        (0..=sign).fold(Bdd::FALSE, |lower, place| {
            let (own, other) = (left.bit(place), right.bit(place));
            self.ite(self.xor(own, other), if place == sign { own } else { other }, lower)
        })
    }

    pub fn choose(&self, test: Bdd, then: &Word, otherwise: &Word) -> Word {
        match test {
            Bdd::TRUE => then.clone(),
            Bdd::FALSE => otherwise.clone(),
            _ => Word::new(then.low.min(otherwise.low), then.high.max(otherwise.high), |place| {
                self.ite(test, then.bit(place), otherwise.bit(place))
            }),
        }
    }

    pub fn add(&self, left: &Word, right: &Word) -> Word {
        self.ripple((left.low + right.low, left.high + right.high), left, |place| right.bit(place), Bdd::FALSE)
    }

    pub fn subtract(&self, left: &Word, right: &Word) -> Word {
        let inverse = |place| self.not(right.bit(place));
        self.ripple((left.low - right.high, left.high - right.low), left, inverse, Bdd::TRUE)
    }

    fn ripple(&self, (low, high): (i128, i128), left: &Word, right: impl Fn(usize) -> Bdd, mut carry: Bdd) -> Word {
        Word::new(low, high, |place| {
            let differ = self.xor(left.bit(place), right(place));
            let sum = self.xor(differ, carry);
            carry = self.ite(differ, carry, left.bit(place));
            sum
        })
    }

    pub fn negate_if(&self, test: Bdd, word: &Word) -> Word {
        if test == Bdd::FALSE {
            word.clone()
        } else {
            self.choose(test, &self.subtract(&Word::constant(0), word), word)
        }
    }

    pub fn absolute(&self, word: &Word) -> Word {
        self.negate_if(word.is_negative(), word).narrowed(0, i128::MAX)
    }

    pub fn multiply(&self, left: &Word, right: &Word) -> Word {
        let corners = [left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high];
        let (low, high) =
            corners.into_iter().fold((i128::MAX, i128::MIN), |(low, high), it| (low.min(it), high.max(it)));
        let (left, right) = if left.low == left.high { (right, left) } else { (left, right) };
        let (size, zero) = (self.absolute(left), Word::constant(0));
        let mut product = zero.clone();
        for (place, bit) in self.absolute(right).each_bit().enumerate().filter(|&(_, bit)| bit != Bdd::FALSE) {
            product = self.add(&product, &self.choose(bit, &size.shifted_left(place), &zero));
        }
        self.negate_if(self.xor(left.is_negative(), right.is_negative()), &product).narrowed(low, high)
    }

    /// The quotient, rounded towards zero, and the remainder. They mean nothing where the divisor is zero.
    pub fn divide(&self, dividend: &Word, divisor: &Word) -> (Word, Word) {
        let (size, step) = (self.absolute(dividend), self.absolute(divisor).narrowed(1, i128::MAX));
        let (quotient, remainder) = if step.low == step.high && step.low.count_ones() == 1 {
            let remainder = Word::new(0, size.high.min(step.low - 1), |place| size.bit(place));
            (size.shifted_right(step.low.ilog2() as usize), remainder)
        } else {
            self.long_division(&size, &step)
        };
        let is_negative = self.xor(dividend.is_negative(), divisor.is_negative());
        (self.negate_if(is_negative, &quotient), self.negate_if(dividend.is_negative(), &remainder))
    }

    fn long_division(&self, size: &Word, step: &Word) -> (Word, Word) {
        let (mut fits, mut rest) = (vec![Bdd::FALSE; size.bits.len()], Word::constant(0));
        for place in (0..size.bits.len()).rev() {
            let bit = |at: usize| at.checked_sub(1).map_or(size.bit(place), |at| rest.bit(at));
            let doubled = Word::new(0, 2 * rest.high + 1, bit);
            fits[place] = self.not(self.less(&doubled, step));
            rest = self.choose(fits[place], &self.subtract(&doubled, step), &doubled).narrowed(0, step.high - 1);
        }
        (Word::new(size.low / step.high, size.high / step.low, |place| fits[place]), rest)
    }

    /// The quotient, rounded down, and the remainder. They mean nothing where the divisor is zero.
    pub fn divide_floored(&self, dividend: &Word, divisor: &Word) -> (Word, Word) {
        let (quotient, remainder) = self.divide(dividend, divisor);
        let signs_differ = self.xor(dividend.is_negative(), divisor.is_negative());
        if signs_differ == Bdd::FALSE {
            return (quotient, remainder);
        }
        let was_rounded_up = self.minus(signs_differ, self.equal(&remainder, &Word::constant(0)));
        let remainder = self.choose(was_rounded_up, &self.add(&remainder, divisor), &remainder);
        let remainder = remainder.narrowed((divisor.low + 1).min(0), (divisor.high - 1).max(0));
        (self.subtract(&quotient, &Word::of_truth(was_rounded_up)), remainder)
    }

    pub fn bitwise(&self, operator: Bitwise, left: &Word, right: &Word) -> Word {
        let ones = (1 << magnitude_bits(left.low.min(right.low), left.high.max(right.high))) - 1;
        let (low, high) = match operator {
            _ if left.low < 0 || right.low < 0 => (!ones, ones),
            Bitwise::And => (0, left.high.min(right.high)),
            Bitwise::Or | Bitwise::Xor => (0, ones),
        };
        Word::new(low, high, |place| match operator {
            Bitwise::And => self.and(left.bit(place), right.bit(place)),
            Bitwise::Or => self.or(left.bit(place), right.bit(place)),
            Bitwise::Xor => self.xor(left.bit(place), right.bit(place)),
        })
    }

    /// Each value that the word has somewhere in `within`, from the least, and where. `None` if there are over `most`.
    pub fn values(&self, word: &Word, within: Bdd, most: usize) -> Option<Vec<(i128, Bdd)>> {
        let sign = word.is_negative();
        let mut values = vec![(-1, self.and(within, sign)), (0, self.minus(within, sign))];
        for place in (0..word.bits.len()).rev() {
            let may_fit = |value: i128| (word.low >> place..=word.high >> place).contains(&value);
            values.retain(|&(value, there)| there != Bdd::FALSE && may_fit(value));
            if values.len() > most {
                return None;
            }
            if let Some(bit) = place.checked_sub(1).map(|next| word.bit(next)) {
                let halves =
                    |(value, there)| [(2 * value, self.minus(there, bit)), (2 * value + 1, self.and(there, bit))];
                values = values.into_iter().flat_map(halves).collect();
            }
        }
        Some(values)
    }
}
