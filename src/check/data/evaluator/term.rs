//! Values that depend on the data, and what operators make of them.

use std::collections::BTreeMap;

use crate::check::data::diagrams::{Bdd, Diagrams, Failure};
use crate::check::data::words::{Bitwise, Word};
use crate::model::{Dialect, NoValue, Operator, Value};

/// No more values than this are ever gone through one by one.
const MOST_CASES: usize = 1 << 16;
/// Any longer shift gives the same as this one.
const LONGEST_SHIFT: i128 = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Known(Value),
    Word(Word),
    /// Each value and where it is taken, for symbols and fractions.
    Cases(Vec<(Value, Bdd)>),
}

/// A term, which means nothing where it fails or overflows.
pub struct Outcome {
    pub term: Term,
    pub fails: Bdd,
    pub overflows: Bdd,
}

impl From<i64> for Term {
    fn from(number: i64) -> Self {
        Self::Known(number.into())
    }
}

impl From<Word> for Term {
    fn from(word: Word) -> Self {
        word.known().and_then(|number| i64::try_from(number).ok()).map_or(Self::Word(word), Self::from)
    }
}

impl Term {
    /// `None` unless it is always a whole number.
    pub fn word(&self) -> Option<Word> {
        match self {
            Self::Known(value) => whole(value).map(Word::constant),
            Self::Word(word) => Some(word.clone()),
            Self::Cases(_) => None,
        }
    }
}

pub fn whole(value: &Value) -> Option<i128> {
    match value {
        Value::Number(number) if number.is_integer() => Some(number.to_integer().into()),
        _ => None,
    }
}

impl Diagrams {
    /// Each value that the term has somewhere `within`, and where.
    pub fn cases(&self, term: &Term, within: Bdd) -> Vec<(Value, Bdd)> {
        let mut cases = match term {
            Term::Known(value) => return vec![(value.clone(), Bdd::TRUE)],
            Term::Cases(cases) => cases.clone(),
            Term::Word(word) => {
                // Where they can, the cases say nothing of `within`, which keeps them small.
                let within = if word.high - word.low < MOST_CASES as i128 { Bdd::TRUE } else { within };
                let values = self.values(word, within, MOST_CASES).unwrap_or_else(|| {
                    self.fail(Failure::BlowUp);
                    Vec::new()
                });
                values.into_iter().map(|(number, there)| ((number as i64).into(), there)).collect()
            }
        };
        cases.retain(|&(_, there)| self.and(there, within) != Bdd::FALSE);
        cases
    }

    /// Where it is not 0.
    pub fn truth(&self, term: &Term) -> Bdd {
        match term {
            Term::Known(value) => Bdd::constant(*value != 0.into()),
            Term::Word(word) => word.each_bit().fold(Bdd::FALSE, |lower, bit| self.or(lower, bit)),
            Term::Cases(cases) => self.union(cases.iter().filter(|(value, _)| *value != 0.into()).map(|case| case.1)),
        }
    }

    pub fn either(&self, test: Bdd, then: &Term, otherwise: &Term) -> Term {
        if then == otherwise {
            return then.clone();
        }
        if let (Some(then), Some(otherwise)) = (then.word(), otherwise.word()) {
            return self.choose(test, &then, &otherwise).into();
        }
        let mut cases = BTreeMap::new();
        for (term, within) in [(then, test), (otherwise, self.not(test))] {
            for (value, there) in self.cases(term, within) {
                let known = cases.entry(value).or_insert(Bdd::FALSE);
                *known = self.or(*known, self.and(there, within));
            }
        }
        Term::Cases(cases.into_iter().collect())
    }

    /// The term that is each of these where it applies. It means nothing where none does.
    pub fn one_of(&self, mut options: Vec<(Term, Bdd)>) -> Term {
        // Neighbours are joined first, since they mostly differ in one bit of an index.
        while options.len() > 1 {
            let join = |pair: &[(Term, Bdd)]| match pair {
                [(first, here), (second, there)] => (self.either(*here, first, second), self.or(*here, *there)),
                _ => pair[0].clone(),
            };
            options = options.chunks(2).map(join).collect();
        }
        options.pop().map_or(0.into(), |(term, _)| term)
    }

    /// Only what happens `within` is sure to be right.
    pub fn operate(&self, (operator, dialect): (Operator, Dialect), [left, right]: [&Term; 2], within: Bdd) -> Outcome {
        if let (Term::Known(left), Term::Known(right)) = (left, right) {
            let result = operator.apply(dialect, left, right);
            let fails = Bdd::constant(matches!(result, Err(NoValue::Fault(_))));
            let overflows = Bdd::constant(result == Err(NoValue::Overflow));
            return Outcome { term: result.map_or(0.into(), Term::Known), fails, overflows };
        }
        let words = left.word().zip(right.word());
        if let Some(outcome) = words.and_then(|(left, right)| self.circuit(operator, dialect, [&left, &right], within))
        {
            return outcome;
        }
        // One side is taken value by value, which may leave a circuit for the other.
        let (side, mut options) = (usize::from(!matches!(right, Term::Known(_))), Vec::new());
        let (mut fails, mut overflows) = (Bdd::FALSE, Bdd::FALSE);
        for (value, there) in self.cases([left, right][side], within) {
            let (known, mut operands) = (Term::Known(value), [left, right]);
            operands[side] = &known;
            let outcome = self.operate((operator, dialect), operands, self.and(within, there));
            fails = self.or(fails, self.and(there, outcome.fails));
            overflows = self.or(overflows, self.and(there, outcome.overflows));
            options.push((outcome.term, there));
        }
        Outcome { term: self.one_of(options), fails, overflows }
    }

    /// `None` if there is none, as where the result may be a fraction.
    fn circuit(&self, operator: Operator, dialect: Dialect, [left, right]: [&Word; 2], within: Bdd) -> Option<Outcome> {
        use Operator::*;
        let (is_c, zero) = (dialect == Dialect::C, Word::constant(0));
        let fails = match operator {
            ShiftLeft | ShiftRight if is_c => right.is_negative(),
            BitAnd | BitOr | BitXor if is_c => Bdd::FALSE,
            Bit | Power | FlooredDivide if is_c => return None,
            Divide | Remainder | FlooredDivide => self.equal(right, &zero),
            Bit | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight => self.or(left.is_negative(), right.is_negative()),
            Power => right.is_negative(),
            _ => Bdd::FALSE,
        };
        let count = || right.known().filter(|&count| !is_c || count < 32).map(|it| it.clamp(0, LONGEST_SHIFT) as usize);
        let word = match operator {
            Add => self.add(left, right),
            Subtract => self.subtract(left, right),
            Multiply => self.multiply(left, right),
            Divide => {
                let (quotient, remainder) = self.divide(left, right);
                let is_exact = self.or(fails, self.equal(&remainder, &zero));
                (is_c || self.minus(within, is_exact) == Bdd::FALSE).then_some(quotient)?
            }
            Remainder if is_c => self.divide(left, right).1,
            Remainder => self.divide_floored(left, right).1,
            FlooredDivide => self.divide_floored(left, right).0,
            Power => {
                let step = |power: Word, _| Some(self.multiply(&power, left)).filter(Word::fits_64_bits);
                (0..count().filter(|&count| count < LONGEST_SHIFT as usize)?).try_fold(Word::constant(1), step)?
            }
            Bit => Word::of_truth(left.bit(count()?)),
            BitAnd => self.bitwise(Bitwise::And, left, right),
            BitOr => self.bitwise(Bitwise::Or, left, right),
            BitXor => self.bitwise(Bitwise::Xor, left, right),
            ShiftLeft => left.shifted_left(count()?.min(63)),
            ShiftRight => left.shifted_right(count()?),
            Minimum => self.choose(self.less(left, right), left, right).narrowed(i128::MIN, left.high.min(right.high)),
            Maximum => self.choose(self.less(left, right), right, left).narrowed(left.low.max(right.low), i128::MAX),
            Compare(comparison) => Word::of_truth(self.compare(comparison, left, right)),
        };
        let (low, high) =
            if is_c { (i32::MIN.into(), i32::MAX.into()) } else { (-i128::from(i64::MAX), i64::MAX.into()) };
        let overflows = self.minus(self.not(self.is_within(&word, low, high)), fails);
        Some(Outcome { term: word.narrowed(low, high).into(), fails, overflows })
    }
}
