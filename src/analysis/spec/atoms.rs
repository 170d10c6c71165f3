//! The leaves of a formula that are values: Booleans, comparisons and intervals.

use super::expand::Expander;
use super::parts::Shape;
use crate::analysis::evaluate::{Compared, Operand, Sort};
use crate::analysis::names::Kind;
use crate::analysis::repair::insert;
use crate::analysis::report::{Annotate, Fallible};
use crate::analysis::resolve::builtin_atom;
use crate::logic::Interval;
use crate::model::{self, Comparison, Rational};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Expr, ExprKind, Ident, Reference};

impl Expander<'_> {
    /// Whether a name with no path, which stands as a formula, is a constant or a function.
    pub(super) fn is_value(&self, name: &Ident) -> bool {
        let names = self.evaluator.names;
        names.kind_of(name) == Some(Kind::Constant) || names.builtin_at(name.span).is_some()
    }

    pub(super) fn is_variable(&self, reference: &Reference) -> bool {
        builtin_atom(reference).is_none()
            && self.evaluator.names.kind_of(&reference.last().name) == Some(Kind::Variable)
    }

    /// A value that stands as a formula.
    pub(super) fn boolean(&mut self, expr: &Expr) -> Fallible<Shape> {
        let sort = match self.evaluator.operand(expr, &self.reader)? {
            Operand::Truth(truth) => return Ok(Shape::Constant(truth)),
            Operand::Varying(flag, sort) if sort.is_boolean() => {
                return Ok(Shape::Compare(Comparison::NotEqual, Box::new((flag, model::Expr::number(0)))));
            }
            other => other.sort(),
        };
        let (span, written) = (expr.span, self.evaluator.written(expr.span));
        let message = format!("`{written}` is a value, not true or false; compare it: `{written} == …`");
        let mut diagnostic = Diagnostic::new(Code::Type, span, message);
        if sort == Sort::Number && !matches!(expr.kind, ExprKind::Conditional { .. }) {
            diagnostic = diagnostic.fix("Compare with 0", insert(span.end, " != 0"));
        }
        Err(self.evaluator.report.add(diagnostic))
    }

    pub(super) fn comparison(&mut self, comparison: Comparison, sides: [&Expr; 2], span: Span) -> Fallible<Shape> {
        let mut pairs = match self.evaluator.compare(comparison, sides, &self.reader)? {
            Compared::Known(truth) => return Ok(Shape::Constant(truth)),
            Compared::Pairs(pairs) => pairs,
        };
        if pairs.len() == 1 {
            return Ok(Shape::Compare(comparison, Box::new(pairs.remove(0))));
        }
        let parts = pairs.into_iter().map(|pair| self.add(Shape::Compare(comparison, Box::new(pair)), span));
        let parts = parts.collect::<Fallible<_>>()?;
        Ok(if comparison == Comparison::NotEqual { Shape::Or(parts) } else { Shape::And(parts) })
    }

    pub(super) fn interval(&mut self, written: Option<&ast::Interval>, is_until: bool) -> Fallible<Interval> {
        let Some(&ast::Interval { ref low, low_closed, ref high, high_closed, span }) = written else {
            return Ok(Interval::UNBOUNDED);
        };
        let (low, high) = (self.evaluator.number(low), high.as_ref().map(|it| self.evaluator.number(it)).transpose());
        let (low, high) = (low?, high?);
        let fault = match high {
            _ if low < Rational::ZERO => {
                Some(format!("this interval starts at {low}, but operators only look ahead; start at 0 or later"))
            }
            Some(high) if high < low => Some(format!(
                "this interval is empty: it starts at {low}, but ends at {high}; put the smaller end first"
            )),
            Some(high) if high == low && !(low_closed && high_closed) => {
                Some(format!("this interval is empty; write `[{low},{low}]` for a single instant"))
            }
            _ => None,
        };
        if let Some(message) = fault {
            return Err(self.evaluator.say(Code::EmptyInterval, span, message));
        }
        let always = if is_until { "false" } else { "true" };
        if high == Some(Rational::ZERO) {
            let message = format!(
                "operators look strictly ahead, so with `[0,0]` this is always {always}; to speak of now, leave the \
                 operator out"
            );
            self.evaluator.say(Code::ZeroWindow, span, message);
        } else if let Some(bound) = self.bound.filter(|&bound| low >= bound) {
            let message = format!(
                "this interval starts at {low}, but time ends before the bound {bound}, so the operator is always \
                 {always}; raise the bound"
            );
            self.evaluator.say(Code::BeyondBound, span, message);
        }
        Ok(Interval { low, low_closed, high, high_closed })
    }
}
