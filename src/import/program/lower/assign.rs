//! Assignments, and the values of whole arrays and structs.

use super::expr::Operand;
use super::place::Place;
use super::types::{Leaf, Type};
use super::{Lowering, build};
use crate::import::errors::{Result, mistyped, unsupported};
use crate::import::program::ast::{Expr, ExprKind};
use crate::model::{Expr as Code, Operator};
use crate::source::Span;

/// A value of any type, as code for each of its leaves.
#[derive(Default)]
pub struct Contents {
    /// Runs first.
    pub setup: Vec<Code>,
    pub leaves: Vec<Code>,
}

impl Lowering {
    pub(super) fn contents_of(&mut self, wanted: &Type, expr: &Expr) -> Result<Contents> {
        let operand = self.operand(expr)?;
        self.contents(wanted, operand, expr.span)
    }

    pub(super) fn contents(&mut self, wanted: &Type, operand: Operand, span: Span) -> Result<Contents> {
        if !wanted.first_leaf().is_number() {
            return Err(mistyped(span, "clocks and channels cannot be copied or compared as a whole"));
        }
        match operand {
            _ if wanted.leaf().is_some() => {
                Ok(Contents { setup: Vec::new(), leaves: vec![self.number(operand, span)?] })
            }
            Operand::Place(place) if place.of.is_like(wanted) => {
                self.spend(wanted.size as usize * (2 + place.address.subscripts.len()), span)?;
                let place = self.pinned(place, span)?;
                let leaves = (0..wanted.size).map(|leaf| self.read(&place, leaf)).collect();
                Ok(Contents { setup: place.setup, leaves })
            }
            _ => Err(mistyped(span, "expected an array or a struct with the same indices and fields")),
        }
    }

    /// The target's subscripts must be pinned. Its setup is left to the caller.
    pub(super) fn copy(&mut self, target: &Place, source: Operand, span: Span) -> Result<Code> {
        let Contents { setup, leaves } = self.contents(&target.of, source, span)?;
        Ok(build::after(setup, self.write(target, leaves)))
    }

    pub(super) fn assignment(
        &mut self,
        operator: Option<Operator>,
        target: &Expr,
        value: &Expr,
        span: Span,
    ) -> Result<Operand> {
        if matches!(target.kind, ExprKind::Conditional(_) | ExprKind::Assign(..)) {
            return Err(unsupported(
                target.span,
                "assignments to the result of `?:`, `=` or `++`",
                "name the variable",
            ));
        }
        let place = self.place(target, "a variable or a clock")?;
        if place.read_only {
            return Err(mistyped(target.span, "this is constant, and cannot be assigned"));
        }
        let (place, value) = match (place.of.leaf(), operator) {
            (Some(Leaf::Channel { .. }), _) => return Err(mistyped(target.span, "a channel cannot be assigned")),
            (Some(Leaf::Clock), _) if operator.is_some() || self.clocks_in(value) > 0 => {
                return Err(unsupported(span, "clocks set from a clock's value", "set it to an integer expression"));
            }
            (Some(_), None) => (place, self.value(value)?),
            (Some(_), Some(operator)) => {
                let place = self.pinned(place, span)?;
                let old = self.read(&place, 0);
                (place, build::binary(operator, old, self.value(value)?))
            }
            (None, None) => {
                let (place, source) = (self.pinned(place, span)?, self.operand(value)?);
                let copy = self.copy(&place, source, value.span)?;
                let setup = vec![build::after(place.setup, copy)];
                return Ok(Operand::Place(Place { setup, read_only: true, ..place }));
            }
            (None, Some(_)) => return Err(mistyped(span, "a whole array or struct can only be assigned with `=`")),
        };
        let write = self.write(&place, vec![value]);
        Ok(Operand::Number(build::after(place.setup, write)))
    }
}
