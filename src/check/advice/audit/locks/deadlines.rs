//! Reads an invariant as the upper limits that it puts on clocks.

use crate::model::{ClockId, Comparison, Condition, Expr, Rational, Value};

/// `clock <= limit`, or `clock < limit`.
#[derive(Clone, Copy)]
pub struct Deadline<'m> {
    pub clock: ClockId,
    pub limit: &'m Expr,
    pub is_strict: bool,
}

impl Deadline<'_> {
    pub fn constant(&self) -> Option<Rational> {
        if let Expr::Constant(Value::Number(limit)) = self.limit { Some(*limit) } else { None }
    }
}

/// `None` if it says anything else.
pub fn deadlines(invariant: &Condition) -> Option<Vec<Deadline<'_>>> {
    match invariant {
        Condition::Constant(true) => Some(Vec::new()),
        Condition::Clock(clock, comparison @ (Comparison::Less | Comparison::LessOrEqual), limit) => {
            Some(vec![Deadline { clock: clock.fixed()?.into(), limit, is_strict: *comparison == Comparison::Less }])
        }
        Condition::All(parts) => Some(parts.iter().map(deadlines).collect::<Option<Vec<_>>>()?.concat()),
        Condition::Written(_, meaning) => deadlines(meaning),
        _ => None,
    }
}
