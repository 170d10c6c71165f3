//! Reads conditions and runs updates in one configuration.

mod expr;
mod mover;
mod queries;
mod scalar;

use std::borrow::Cow;

use expr::MAX_STEPS;
pub use mover::Mover;
use scalar::Scalar;
use smallvec::SmallVec;

use super::{
    Address, ClockCondition, ClockId, Condition, Configuration, Domain, Fault, Incomputable, Model, NoValue, PathId,
    Rational, Statement, Value, When,
};

pub type Resets = SmallVec<[(ClockId, Rational); 2]>;

/// Why evaluation stopped early. It is small, because every step returns one.
enum Halt {
    Fault(Box<Fault>),
    Overflow,
    OutOfSteps,
    /// Unwinds to the nearest call.
    Return(i32),
}

impl From<Fault> for Halt {
    #[cold]
    fn from(fault: Fault) -> Self {
        Halt::Fault(Box::new(fault))
    }
}

impl From<NoValue> for Halt {
    fn from(failure: NoValue) -> Self {
        match failure {
            NoValue::Fault(fault) => fault.into(),
            NoValue::Overflow => Halt::Overflow,
        }
    }
}

/// A fault is part of a model's meaning, and so an ordinary result. Anything else prevents a verdict.
#[inline]
fn settle<T>(result: Result<T, Halt>) -> Result<Result<T, Fault>, Incomputable> {
    match result {
        Ok(value) => Ok(Ok(value)),
        Err(Halt::Fault(fault)) => Ok(Err(*fault)),
        Err(Halt::Overflow) => Err(Incomputable("the model computes a number too large to hold".into())),
        Err(Halt::OutOfSteps) => {
            Err(Incomputable(format!("the model's code takes more than {MAX_STEPS} steps in one state")))
        }
        Err(Halt::Return(_)) => unreachable!("importers allow `return` only inside a function"),
    }
}

pub struct Machine<'a> {
    model: &'a Model,
    source: &'a [i32],
    /// The source, until an update writes to it.
    slots: Cow<'a, [i32]>,
    resets: Resets,
    locals: Vec<i32>,
    steps: usize,
    /// What a formula reads in place of the source.
    paths: Option<&'a dyn Fn(PathId, When) -> Option<&'a Configuration>>,
}

impl<'a> Machine<'a> {
    pub fn new(model: &'a Model, source: &'a [i32]) -> Self {
        Self { model, source, slots: source.into(), resets: Resets::new(), locals: Vec::new(), steps: 0, paths: None }
    }

    /// Hands over the effect of the updates so far, and goes back to the source configuration.
    pub fn take_effect(&mut self) -> (Configuration, Resets) {
        let slots = std::mem::replace(&mut self.slots, self.source.into());
        (Configuration(slots.into()), std::mem::take(&mut self.resets))
    }

    #[inline]
    pub fn condition(&mut self, condition: &'a Condition) -> Result<ClockCondition, Incomputable> {
        match condition {
            Condition::Constant(truth) => Ok(ClockCondition::Constant(*truth)),
            _ => Ok(settle(self.residue(condition))?.unwrap_or(ClockCondition::FALSE)),
        }
    }

    pub fn update(&mut self, statements: &'a [Statement]) -> Result<Result<(), Fault>, Incomputable> {
        settle(statements.iter().try_for_each(|statement| self.run(&statement.effect).map(drop)))
    }

    pub fn position(&mut self, address: &'a Address) -> Result<Result<usize, Fault>, Incomputable> {
        settle(self.locate(address))
    }

    fn residue(&mut self, condition: &'a Condition) -> Result<ClockCondition, Halt> {
        Ok(match condition {
            Condition::Constant(truth) => ClockCondition::Constant(*truth),
            Condition::Holds(expr) => ClockCondition::Constant(self.run(expr)?.is_true()),
            Condition::Clock(address, comparison, bound) => {
                ClockCondition::bound(self.locate(address)?.into(), *comparison, self.run(bound)?.number()?)
            }
            Condition::Written(_, meaning) => self.residue(meaning)?,
            // A part that fails is false, and then so is the whole: the fault may simply pass through.
            Condition::All(parts) => {
                let mut whole = ClockCondition::TRUE;
                for part in parts {
                    whole.require(self.residue(part)?);
                    if whole.is_false() {
                        break;
                    }
                }
                whole
            }
            Condition::Any(parts) => {
                let mut whole = ClockCondition::FALSE;
                for part in parts {
                    whole = whole.or(self.residue_or_false(part)?);
                    if whole.is_true() {
                        break;
                    }
                }
                whole
            }
        })
    }

    fn residue_or_false(&mut self, condition: &'a Condition) -> Result<ClockCondition, Halt> {
        match self.residue(condition) {
            Err(Halt::Fault(_)) => Ok(ClockCondition::FALSE),
            other => other,
        }
    }

    fn set_clock(&mut self, clock: ClockId, value: Rational) {
        match self.resets.iter_mut().find(|(earlier, _)| *earlier == clock) {
            Some((_, earlier)) => *earlier = value,
            None => self.resets.push((clock, value)),
        }
    }
}

impl Domain {
    /// How a configuration stores the value, if it is in the domain.
    pub fn slot_of(&self, value: &Value) -> Option<i32> {
        Scalar::from(value).slot_in(self)
    }
}
