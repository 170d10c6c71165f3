//! Guards, invariants and channels: the only places where clocks and channels are read.

use std::sync::Arc;

use super::scope::Entity;
use super::types::Leaf;
use super::{Lowering, build};
use crate::import::errors::{Result, mistyped, unsupported};
use crate::import::program::ast::{Binder, Connective, Expr, ExprKind, Quantifier};
use crate::model::{ChannelUse, Comparison, Condition, Expr as Code, Operator};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Guard,
    /// The guard of an edge on an urgent channel.
    UrgentGuard,
    Invariant,
}

impl Lowering {
    /// It is a [`Condition::Constant`] if no variable or clock has a say.
    pub fn condition(&mut self, expr: &Expr, role: Role, text: Arc<str>) -> Result<Condition> {
        Ok(match self.without_effects(expr.span, |this| this.signed(expr, true, role))? {
            constant @ Condition::Constant(_) => constant,
            meaning => Condition::Written(text, Box::new(meaning)),
        })
    }

    pub fn channel(&mut self, expr: &Expr, sends: bool, written: Arc<str>) -> Result<ChannelUse> {
        let place = self.without_effects(expr.span, |this| this.place(expr, "a channel"))?;
        match place.of.leaf() {
            Some(Leaf::Channel { urgent, broadcast }) => {
                Ok(ChannelUse { written, channel: place.address, sends, broadcast, urgent })
            }
            _ => Err(mistyped(expr.span, "expected a channel here")),
        }
    }

    /// How many clocks the arithmetic and logic of an expression read.
    pub(super) fn clocks_in(&self, expr: &Expr) -> usize {
        match &expr.kind {
            ExprKind::Name(name) => match self.scopes.find(&name.text) {
                Some((Entity::Place(place), _)) => usize::from(place.of.first_leaf() == Leaf::Clock),
                _ => 0,
            },
            ExprKind::Index(inner, _) | ExprKind::Not(inner) | ExprKind::Quantified(_, _, inner) => {
                self.clocks_in(inner)
            }
            ExprKind::Binary(_, left, right) | ExprKind::Logic(_, left, right) => {
                self.clocks_in(left) + self.clocks_in(right)
            }
            _ => 0,
        }
    }

    /// The condition, or its negation unless `positive`, with every `!` pushed down to the comparisons.
    fn signed(&mut self, expr: &Expr, positive: bool, role: Role) -> Result<Condition> {
        self.spend(1, expr.span)?;
        match &expr.kind {
            ExprKind::Not(inner) => self.signed(inner, !positive, role),
            ExprKind::Logic(connective, left, right) => {
                let parts = vec![self.signed(left, positive, role)?, self.signed(right, positive, role)?];
                connect((*connective == Connective::And) == positive, parts, role, expr.span)
            }
            ExprKind::Quantified(quantifier @ (Quantifier::Forall | Quantifier::Exists), binder, body)
                if self.clocks_in(body) > 0 =>
            {
                let parts = self.unrolled(binder, body, positive, role)?;
                connect((*quantifier == Quantifier::Forall) == positive, parts, role, expr.span)
            }
            ExprKind::Binary(Operator::Compare(comparison), left, right) if self.clocks_in(expr) > 0 => {
                if role == Role::UrgentGuard {
                    return Err(unsupported(expr.span, "clock guards on urgent channels", "UPPAAL has none either"));
                }
                self.clock_comparison(
                    if positive { *comparison } else { comparison.opposite() },
                    left,
                    right,
                    expr.span,
                )
            }
            _ => Ok(match if positive { self.value(expr)? } else { build::not(self.value(expr)?) } {
                Code::Constant(value) => Condition::Constant(value != 0.into()),
                code => Condition::Holds(code),
            }),
        }
    }

    fn unrolled(&mut self, binder: &Binder, body: &Expr, positive: bool, role: Role) -> Result<Vec<Condition>> {
        let (low, high) = self.range_of(&binder.range)?;
        let instance = |value| {
            self.in_scope(|this| {
                this.define_number(&binder.name, value)?;
                this.signed(body, positive, role)
            })
        };
        (low..=high).map(instance).collect()
    }

    fn clock_comparison(&mut self, comparison: Comparison, left: &Expr, right: &Expr, span: Span) -> Result<Condition> {
        let (comparison, mut side, bound) = match (self.clocks_in(left), self.clocks_in(right)) {
            (1, 0) => (comparison, left, right),
            (0, 1) => (comparison.mirrored(), right, left),
            _ => return Err(unsupported(span, "diagonal constraints", "compare one clock with an integer expression")),
        };
        // `x + 1 < n` is `x < n - 1`.
        let mut bound = self.value(bound)?;
        loop {
            let (clock, inverse, offset) = match &side.kind {
                ExprKind::Binary(Operator::Add, a, b) if self.clocks_in(a) > 0 => (a, Operator::Subtract, b),
                ExprKind::Binary(Operator::Add, a, b) => (b, Operator::Subtract, a),
                ExprKind::Binary(Operator::Subtract, a, b) if self.clocks_in(a) > 0 => (a, Operator::Add, b),
                ExprKind::Name(_) | ExprKind::Index(..) => break,
                _ => {
                    return Err(unsupported(
                        side.span,
                        "calculations with a clock's value",
                        "compare the clock itself",
                    ));
                }
            };
            (side, bound) = (clock, build::binary(inverse, bound, self.value(offset)?));
        }
        match self.place(side, "a clock")? {
            place if place.of.leaf() == Some(Leaf::Clock) => Ok(Condition::Clock(place.address, comparison, bound)),
            _ => Err(mistyped(side.span, "expected a clock, but this is a whole array of them")),
        }
    }
}

fn reads_clocks(condition: &Condition) -> bool {
    match condition {
        Condition::All(parts) | Condition::Any(parts) => parts.iter().any(reads_clocks),
        _ => matches!(condition, Condition::Clock(..)),
    }
}

/// A flat conjunction if `all`, and otherwise a flat disjunction.
fn connect(all: bool, parts: Vec<Condition>, role: Role, span: Span) -> Result<Condition> {
    let mut flat = Vec::new();
    for part in parts {
        match (part, all) {
            (Condition::Constant(truth), _) if truth == all => {}
            (decisive @ Condition::Constant(_), _) => return Ok(decisive),
            (Condition::All(inner), true) | (Condition::Any(inner), false) if flat.is_empty() => flat = inner,
            (Condition::All(inner), true) | (Condition::Any(inner), false) => flat.extend(inner),
            (part, _) => flat.push(part),
        }
    }
    if !all && role == Role::Invariant && flat.iter().filter(|part| reads_clocks(part)).count() > 1 {
        return Err(unsupported(span, "disjunctions of clock bounds in an invariant", "split the location in two"));
    }
    Ok(match flat.len() {
        0 => Condition::Constant(all),
        1 => flat.remove(0),
        _ if all => Condition::All(flat),
        _ => Condition::Any(flat),
    })
}
