//! Expressions.

use super::place::{Place, Store};
use super::scope::Entity;
use super::types::Leaf;
use super::{Lowering, Touches, build};
use crate::import::errors::{Result, mistyped, unsupported};
use crate::import::program::ast::{Binder, Connective, Expr, ExprKind, Ident, Quantifier};
use crate::model::{Comparison, Expr as Code, Operator};
use crate::source::Span;

pub enum Operand {
    Number(Code),
    Place(Place),
    /// It is only run for its effect.
    Nothing(Code),
}

impl Operand {
    fn is_compound(&self) -> bool {
        matches!(self, Self::Place(place) if place.of.leaf().is_none())
    }
}

impl Lowering {
    pub(super) fn operand(&mut self, expr: &Expr) -> Result<Operand> {
        self.spend(1, expr.span)?;
        self.deeper(|this| this.operand_at_depth(expr))
    }

    fn operand_at_depth(&mut self, expr: &Expr) -> Result<Operand> {
        Ok(match &expr.kind {
            ExprKind::Number(number) => Operand::Number(Code::number(*number)),
            ExprKind::Name(name) => self.named(name)?,
            ExprKind::Index(array, index) => Operand::Place(self.indexed(array, index)?),
            ExprKind::Field(whole, field) => Operand::Place(self.place(whole, "a struct")?.field(field)?),
            ExprKind::Call(function, arguments) => self.call(function, arguments, expr.span)?,
            ExprKind::Not(operand) => Operand::Number(build::not(self.value(operand)?)),
            ExprKind::Binary(operator, left, right) => Operand::Number(self.binary(*operator, left, right)?),
            ExprKind::Logic(connective, left, right) => Operand::Number(self.logic(*connective, left, right)?),
            ExprKind::Conditional(parts) => self.conditional(parts, expr.span)?,
            ExprKind::Assign(operator, target, value) => self.assignment(*operator, target, value, expr.span)?,
            ExprKind::Quantified(quantifier, binder, body) => {
                Operand::Number(self.quantified(*quantifier, binder, body)?)
            }
        })
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Result<Code> {
        let operand = self.operand(expr)?;
        self.number(operand, expr.span)
    }

    pub(super) fn number(&mut self, operand: Operand, span: Span) -> Result<Code> {
        match operand {
            Operand::Number(code) => Ok(code),
            Operand::Place(place) => match place.of.leaf() {
                Some(Leaf::Int(..) | Leaf::Bool) => {
                    let read = self.read(&place, 0);
                    Ok(build::after(place.setup, read))
                }
                Some(Leaf::Clock) => Err(unsupported(
                    span,
                    "clocks read as numbers",
                    "a clock can only be compared with an integer expression, in a guard or an invariant",
                )),
                Some(Leaf::Channel { .. }) => Err(mistyped(span, "expected a number, but this is a channel")),
                None => Err(mistyped(span, "expected a number, but this is a whole array or struct")),
            },
            Operand::Nothing(_) => Err(mistyped(span, "expected a number, but this has no value")),
        }
    }

    pub(super) fn place(&mut self, expr: &Expr, expected: &str) -> Result<Place> {
        match self.operand(expr)? {
            Operand::Place(place) => Ok(place),
            _ => Err(mistyped(expr.span, format!("expected {expected} here"))),
        }
    }

    /// Code that is run for its effect alone.
    pub(super) fn effect(&mut self, expr: &Expr) -> Result<Code> {
        let operand = self.operand(expr)?;
        self.discard(operand, expr.span)
    }

    fn discard(&mut self, operand: Operand, span: Span) -> Result<Code> {
        match operand {
            Operand::Nothing(code) => Ok(code),
            Operand::Place(place) if operand.is_compound() => Ok(build::sequence(place.setup)),
            _ => self.number(operand, span),
        }
    }

    fn named(&mut self, name: &Ident) -> Result<Operand> {
        match self.scopes.get(name, "variable or constant")? {
            (Entity::Number(number), _) => Ok(Operand::Number(Code::number(*number))),
            (Entity::Place(place), scope) => {
                let local_scope = (place.store == Store::Locals || place.address.fixed().is_none()).then_some(scope);
                self.touches.include(Touches { local_scope, ..Touches::default() });
                Ok(Operand::Place(place.clone()))
            }
            (Entity::Type(_), _) => Err(mistyped(name.span, format!("`{}` is a type, not a value", name.text))),
            (Entity::Function(_), _) => Err(mistyped(name.span, format!("call `{0}` as `{0}(…)`", name.text))),
        }
    }

    fn indexed(&mut self, array: &Expr, index: &Expr) -> Result<Place> {
        let (place, index) = (self.place(array, "an array")?, self.value(index)?);
        self.element(place, index, array.span)
    }

    fn binary(&mut self, operator: Operator, left: &Expr, right: &Expr) -> Result<Code> {
        let first = self.operand(left)?;
        match (operator, first) {
            (Operator::Compare(Comparison::Equal), Operand::Place(place)) if place.of.leaf().is_none() => {
                self.wholly_equal(place, right)
            }
            (Operator::Compare(Comparison::NotEqual), Operand::Place(place)) if place.of.leaf().is_none() => {
                self.wholly_equal(place, right).map(build::not)
            }
            (_, first) => Ok(build::binary(operator, self.number(first, left.span)?, self.value(right)?)),
        }
    }

    fn wholly_equal(&mut self, left: Place, right: &Expr) -> Result<Code> {
        let (of, all_equal) = (left.of.clone(), self.fresh_locals(1, right.span)?);
        let left = self.contents(&of, Operand::Place(left), right.span)?;
        let right = self.contents_of(&of, right)?;
        let mut parts = [left.setup, right.setup, vec![build::write_local(all_equal, Code::number(1))]].concat();
        parts.extend(left.leaves.into_iter().zip(right.leaves).map(|(left, right)| {
            let differ = build::compare(Comparison::NotEqual, left, right);
            build::choose(differ, build::write_local(all_equal, Code::number(0)), Code::number(0))
        }));
        Ok(build::after(parts, build::read_local(all_equal)))
    }

    fn logic(&mut self, connective: Connective, left: &Expr, right: &Expr) -> Result<Code> {
        let (left, right) = (self.value(left)?, build::truth(self.value(right)?));
        Ok(match connective {
            Connective::And => build::choose(left, right, Code::number(0)),
            Connective::Or => build::choose(left, Code::number(1), right),
        })
    }

    fn conditional(&mut self, [test, then, otherwise]: &[Expr; 3], span: Span) -> Result<Operand> {
        let test = self.value(test)?;
        let (first, second) = (self.operand(then)?, self.operand(otherwise)?);
        match (test.as_int(), &first, &second) {
            (Some(0), ..) => Ok(second),
            (Some(_), ..) => Ok(first),
            (_, Operand::Nothing(_), _) | (_, _, Operand::Nothing(_)) => {
                let (first, second) = (self.discard(first, then.span)?, self.discard(second, otherwise.span)?);
                Ok(Operand::Nothing(build::choose(test, first, second)))
            }
            (_, Operand::Place(place), _) if !place.of.first_leaf().is_number() => Err(unsupported(
                span,
                "clocks and channels chosen with `?:`",
                "put them in an array and choose the index",
            )),
            (_, Operand::Place(place), _) if first.is_compound() => {
                let chosen = self.local(place.of.clone(), span)?;
                let (first, second) =
                    (self.copy(&chosen, first, then.span)?, self.copy(&chosen, second, otherwise.span)?);
                Ok(Operand::Place(Place { read_only: true, setup: vec![build::choose(test, first, second)], ..chosen }))
            }
            _ => {
                let (first, second) = (self.number(first, then.span)?, self.number(second, otherwise.span)?);
                Ok(Operand::Number(build::choose(test, first, second)))
            }
        }
    }

    fn quantified(&mut self, quantifier: Quantifier, binder: &Binder, body: &Expr) -> Result<Code> {
        let result = self.fresh_locals(1, body.span)?;
        let so_far = || build::read_local(result);
        let (start, undecided) = match quantifier {
            Quantifier::Forall => (1, so_far()),
            Quantifier::Exists => (0, build::not(so_far())),
            Quantifier::Sum => (0, Code::number(1)),
        };
        let rounds = self.count_through(binder, undecided, |this| {
            let value = this.value(body)?;
            let is_sum = quantifier == Quantifier::Sum;
            let next = if is_sum { build::binary(Operator::Add, so_far(), value) } else { build::truth(value) };
            Ok(build::write_local(result, next))
        })?;
        Ok(build::sequence([build::write_local(result, Code::number(start)), rounds, so_far()]))
    }
}
