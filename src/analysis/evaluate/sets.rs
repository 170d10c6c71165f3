//! Sets of values. A range is never spelled out, so a large one costs nothing until a loop runs over it.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;

use super::{Binding, Evaluator};
use crate::analysis::report::{Failed, Fallible, gather};
use crate::model::Value;
use crate::source::Code;
use crate::syntax::ast::{self, Expr, SetKind};

/// How many members a set shows of itself.
const SHOWN: usize = 20;

/// How many different sets an evaluator remembers. Only a loop makes more.
const REMEMBERED: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Set {
    /// Inclusive, and empty if the second is less than the first.
    Range(i64, i64),
    /// In the order of the text, each once.
    Listed(Arc<[Value]>),
}

impl Set {
    pub fn size(&self) -> usize {
        match self {
            Set::Range(low, high) => {
                usize::try_from((i128::from(*high) - i128::from(*low) + 1).max(0)).unwrap_or(usize::MAX)
            }
            Set::Listed(members) => members.len(),
        }
    }

    pub fn get(&self, position: usize) -> Option<Value> {
        match self {
            Set::Range(low, high) => low.checked_add_unsigned(position as u64).filter(|it| it <= high).map(Value::from),
            Set::Listed(members) => members.get(position).cloned(),
        }
    }

    pub fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Set::Range(low, high), Value::Number(it)) => it.is_integer() && (low..=high).contains(&it.numer()),
            (Set::Range(..), Value::Symbol(_)) => false,
            (Set::Listed(members), _) => members.contains(value),
        }
    }
}

impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Set::Range(low, high) => write!(f, "{low}..{high}"),
            Set::Listed(members) => {
                let shown: Vec<_> = members.iter().take(SHOWN).map(Value::to_string).collect();
                write!(f, "{{{}{}}}", shown.join(", "), if members.len() > SHOWN { ", …" } else { "" })
            }
        }
    }
}

impl Evaluator<'_> {
    pub fn set(&mut self, set: &ast::Set) -> Fallible<Set> {
        let set = match &set.kind {
            SetKind::Named(name) => {
                return match self.binding(name)? {
                    Binding::Set(set) => Ok(set.clone()),
                    _ => Err(Failed),
                };
            }
            SetKind::Listed(members) => {
                let members: IndexSet<_> = gather(members.iter().map(|it| self.constant(it)))?.into_iter().collect();
                Set::Listed(members.into_iter().collect())
            }
            SetKind::Range(low, high) => {
                let (low, high) = (self.whole_number(low), self.whole_number(high));
                Set::Range(low?, high?)
            }
        };
        if self.sets.len() < REMEMBERED {
            self.sets.insert(set.clone());
        }
        Ok(set)
    }

    fn whole_number(&mut self, expr: &Expr) -> Fallible<i64> {
        let number = self.number(expr)?;
        if number.is_integer() {
            return Ok(number.to_integer());
        }
        Err(self.say(Code::Type, expr.span, format!("a range runs between whole numbers, but this is {number}")))
    }
}
