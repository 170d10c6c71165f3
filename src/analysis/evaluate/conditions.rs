//! Conditions that read no clock.

use super::{Compared, Constants, Evaluator, Operand, Reader, is_set};
use crate::analysis::report::{Failed, Fallible};
use crate::analysis::resolve::builtin_atom;
use crate::model::{self, Cell, Comparison, Condition, Operator};
use crate::source::Code;
use crate::syntax::ast::{Expr, ExprKind};

impl Evaluator<'_> {
    /// A condition on constants, such as a `where`.
    pub fn truth(&mut self, expr: &Expr) -> Fallible<bool> {
        Ok(self.condition(expr, &Constants)? == Condition::Constant(true))
    }

    pub fn condition(&mut self, expr: &Expr, reader: &dyn Reader) -> Fallible<Condition> {
        self.spend(1)?;
        match &expr.kind {
            ExprKind::Bool(truth) => Ok(Condition::Constant(*truth)),
            ExprKind::Parenthesized(inner) => self.condition(inner, reader),
            ExprKind::Not { operand, .. } => self.condition(operand, reader).map(negation),
            ExprKind::And(operands) | ExprKind::Or(operands) => {
                let is_or = matches!(expr.kind, ExprKind::Or(_));
                self.chain(operands, is_or, reader, |this, operand| this.condition(operand, reader))
            }
            ExprKind::Implies { left, right, .. } => match self.condition(left, reader)? {
                Condition::Constant(false) => Ok(Condition::Constant(true)),
                Condition::Constant(true) => self.condition(right, reader),
                premise => Ok(Condition::Any(vec![negation(premise), self.condition(right, reader)?])),
            },
            ExprKind::Iff { left, right, .. } => {
                let [left, right] = [left, right].map(|side| self.condition(side, reader).map(Operand::from));
                Ok(match (left?, right?) {
                    (Operand::Truth(left), Operand::Truth(right)) => Condition::Constant(left == right),
                    (left, right) => Condition::compare(Comparison::Equal, left.into_expr(), right.into_expr()),
                })
            }
            ExprKind::Compare { operator, left, right } => {
                let comparison = operator.value;
                Ok(match self.compare(comparison, [left, right], reader)? {
                    Compared::Known(truth) => Condition::Constant(truth),
                    Compared::Pairs(pairs) => {
                        let parts = pairs.into_iter().map(|(left, right)| Condition::compare(comparison, left, right));
                        joined(parts.collect(), comparison == Comparison::NotEqual)
                    }
                })
            }
            ExprKind::Reference(reference) if builtin_atom(reference).is_some() => {
                reader.atom(self, reference, expr.span)
            }
            ExprKind::Reference(_) | ExprKind::Initial(_) | ExprKind::Conditional { .. } => {
                match self.operand(expr, reader)? {
                    Operand::Truth(truth) => Ok(Condition::Constant(truth)),
                    Operand::Varying(model::Expr::Test(condition), _) => Ok(*condition),
                    Operand::Varying(flag, sort) if sort.is_boolean() => Ok(is_set(flag)),
                    _ => Err(self.not_a_condition(expr)),
                }
            }
            _ => Err(self.not_a_condition(expr)),
        }
    }

    /// A comparison of constants that decides the chain guards the operands after it: `i > 0 & x < 6 / i`. A written
    /// `true` or `false` does so only where all is constant.
    pub fn chain(
        &mut self,
        operands: &[Expr],
        is_or: bool,
        reader: &dyn Reader,
        read: impl Fn(&mut Self, &Expr) -> Fallible<Condition>,
    ) -> Fallible<Condition> {
        let (mut kept, mut decided, mut failed) = (Vec::new(), false, false);
        let hid_locals = self.hides_locals;
        for operand in operands {
            self.hides_locals |= failed;
            match read(self, operand) {
                Ok(Condition::Constant(truth)) if truth == is_or => {
                    decided = true;
                    if reader.reads_only_constants() || !matches!(operand.kind, ExprKind::Bool(_)) {
                        break;
                    }
                }
                Ok(Condition::Constant(_)) => {}
                Ok(condition) => kept.push(condition),
                Err(Failed) => failed = true,
            }
        }
        self.hides_locals = hid_locals;
        match (failed, decided) {
            (true, _) => Err(Failed),
            (false, true) => Ok(Condition::Constant(is_or)),
            (false, false) => Ok(joined(kept, is_or)),
        }
    }

    pub fn not_a_condition(&mut self, expr: &Expr) -> Failed {
        if !self.report.is_news(Code::Type, expr.span) {
            return Failed;
        }
        let written = self.written(expr.span);
        self.report.say(
            Code::Type,
            expr.span,
            format!("`{written}` is not true or false; compare it: `{written} != 0`"),
        )
    }
}

pub fn joined(mut parts: Vec<Condition>, is_or: bool) -> Condition {
    parts.shrink_to_fit();
    match parts.len() {
        0 => Condition::Constant(!is_or),
        1 => parts.remove(0),
        _ if is_or => Condition::Any(parts),
        _ => Condition::All(parts),
    }
}

/// True exactly where the condition is false, so also where a comparison in it fails.
fn negation(condition: Condition) -> Condition {
    match condition {
        Condition::Constant(truth) => Condition::Constant(!truth),
        Condition::All(parts) => Condition::Any(parts.into_iter().map(negation).collect()),
        Condition::Any(parts) => Condition::All(parts.into_iter().map(negation).collect()),
        Condition::Holds(model::Expr::Binary(Operator::Compare(comparison), _, left, right))
            if never_fails(&left) && never_fails(&right) =>
        {
            Condition::compare(comparison.opposite(), *left, *right)
        }
        _ => Condition::compare(Comparison::Equal, Operand::from(condition).into_expr(), model::Expr::number(0)),
    }
}

/// It errs towards false.
fn never_fails(expr: &model::Expr) -> bool {
    use model::Expr::{Binary, Constant, On, Read, Test, Unary};
    match expr {
        Constant(_) | Test(_) => true,
        Read(cell) | On(_, _, cell) => matches!(cell, Cell::At(_)) || cell.fixed_variable().is_some(),
        Unary(_, operand) => never_fails(operand),
        Binary(Operator::Add | Operator::Subtract | Operator::Multiply, _, left, right) => {
            never_fails(left) && never_fails(right)
        }
        _ => false,
    }
}
