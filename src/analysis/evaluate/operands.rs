//! Value expressions. What is constant is computed, and the rest is kept for the checker.

use super::{Evaluator, Operand, Reader, Sort, length};
use crate::analysis::builtins::Function;
use crate::analysis::limits::STEPS_TO_KEEP;
use crate::analysis::report::{Failed, Fallible};
use crate::model::{self, Condition, Dialect, Fault, Model, NoValue, Operator, Unary, Value, When};
use crate::source::{Code, Span};
use crate::syntax::ast::{Expr, ExprKind};

impl Evaluator<'_> {
    /// A value of any sort.
    pub fn operand(&mut self, expr: &Expr, reader: &dyn Reader) -> Fallible<Operand> {
        self.spend(1)?;
        let operand = match &expr.kind {
            ExprKind::Number(number) => Operand::Known(Value::Number(*number)),
            ExprKind::Parenthesized(inner) => return self.operand(inner, reader),
            ExprKind::Reference(reference) => self.reference(reference, When::Now, expr.span, reader)?,
            ExprKind::Initial(variable) => self.initial_value(variable, reader)?,
            ExprKind::Minus(inner) => unary(Unary::Negate, self.numeric(inner, reader)?),
            ExprKind::Arithmetic { operator, left, right } => {
                self.binary(operator.value.into(), [left, right], expr.span, reader)?
            }
            ExprKind::Conditional { condition, consequence, alternative } => {
                self.conditional(condition, [consequence, alternative], reader)?
            }
            ExprKind::Bool(_)
            | ExprKind::Compare { .. }
            | ExprKind::Not { .. }
            | ExprKind::And(_)
            | ExprKind::Or(_)
            | ExprKind::Implies { .. }
            | ExprKind::Iff { .. } => self.condition(expr, reader)?.into(),
            ExprKind::Error => return Err(Failed),
            _ => return Err(self.report.say(Code::Type, expr.span, "a single value is needed here")),
        };
        self.spend(match &operand {
            Operand::Known(value) => length(value),
            Operand::Truth(_) => 0,
            Operand::Varying(..) => STEPS_TO_KEEP,
        })?;
        Ok(operand)
    }

    /// A number or a symbol.
    pub fn value(&mut self, expr: &Expr, reader: &dyn Reader) -> Fallible<Operand> {
        let operand = self.operand(expr, reader)?;
        if operand.sort() == Sort::Truth { Err(self.not_a_value(expr)) } else { Ok(operand) }
    }

    pub fn numeric(&mut self, expr: &Expr, reader: &dyn Reader) -> Fallible<Operand> {
        let operand = self.value(expr, reader)?;
        if operand.sort().is_numeric() { Ok(operand) } else { Err(self.not_a_number(expr.span, operand.sort())) }
    }

    /// What is given to the variable at `target`, which `holds` values of that sort.
    pub fn assigned(&mut self, target: Span, holds: Sort, expr: &Expr, reader: &dyn Reader) -> Fallible<Operand> {
        let operand = match expr.unparenthesized().as_plain().map(|name| name.text.parse()) {
            // A set such as `{true, false}` makes symbols of the two, which a Boolean has no use for.
            Some(Ok(truth)) if holds == Sort::Flag => Operand::Truth(truth),
            _ => self.operand(expr, reader)?,
        };
        let given = operand.sort();
        let advice = match holds {
            Sort::Flag if given.is_boolean() => return Ok(operand),
            Sort::Flag => "; write `true`, `false` or a condition",
            _ if given == Sort::Truth => "; make it a `bool`, or write `if … then 1 else 0`",
            _ if holds.excludes(given) => "",
            _ => return Ok(operand),
        };
        let (target, holds, given) = (self.written(target), holds.with_article(), given.with_article());
        Err(self.say(Code::Type, expr.span, format!("`{target}` holds {holds}, but this is {given}{advice}")))
    }

    pub(super) fn not_a_value(&mut self, expr: &Expr) -> Failed {
        let message = "this is true or false, but a value is needed here; write `if … then 1 else 0`";
        self.report.say(Code::Type, expr.unparenthesized().span, message)
    }

    pub(super) fn not_a_number(&mut self, span: Span, sort: Sort) -> Failed {
        let (written, sort) = (self.written(span), sort.with_article());
        let message = format!("`{written}` is {sort}, but a number is needed here; symbols allow only `==` and `!=`");
        self.say(Code::Type, span, message)
    }

    /// A wrong number of arguments has been reported.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: &[Expr],
        span: Span,
        reader: &dyn Reader,
    ) -> Fallible<Operand> {
        match (function.operator(), arguments) {
            (None, [only]) => Ok(unary(Unary::Absolute, self.numeric(only, reader)?)),
            (Some(operator), [left, right]) => self.binary(operator, [left, right], span, reader),
            _ => Err(Failed),
        }
    }

    fn binary(&mut self, operator: Operator, sides: [&Expr; 2], span: Span, reader: &dyn Reader) -> Fallible<Operand> {
        let [left, right] = sides.map(|side| self.numeric(side, reader));
        let result = match (left?, right?) {
            (Operand::Known(left), Operand::Known(right)) => operator.apply(Dialect::Exact, &left, &right),
            (left, right) => {
                return Ok(Operand::Varying(
                    model::Expr::exact(operator, left.into_expr(), right.into_expr()),
                    Sort::Number,
                ));
            }
        };
        result.map(Operand::Known).map_err(|failure| match failure {
            NoValue::Fault(Fault::DivisionByZero) => {
                self.say(Code::Type, span, "this divides by zero; change the divisor")
            }
            NoValue::Fault(fault) => {
                self.say(Code::Type, span, format!("this would {}", Model::default().show_fault(&fault)))
            }
            NoValue::Overflow => {
                let message = "this number is too large; keep its numerator and its denominator below 2^63";
                self.say(Code::TooLarge, span, message)
            }
        })
    }

    /// A condition on constants guards the side that it does not choose: `if i > 0 then 6 / i else 0`.
    fn conditional(&mut self, condition: &Expr, sides: [&Expr; 2], reader: &dyn Reader) -> Fallible<Operand> {
        let test = self.condition(condition, reader);
        if let Ok(Condition::Constant(truth)) = test {
            return self.operand(sides[usize::from(!truth)], reader);
        }
        let hid_locals = self.hides_locals;
        self.hides_locals |= test.is_err();
        let [then, otherwise] = sides.map(|side| self.operand(side, reader));
        self.hides_locals = hid_locals;
        let (test, then, otherwise) = (Operand::from(test?), then?, otherwise?);
        let (first, second) = (then.sort(), otherwise.sort());
        let Some(sort) = first.join(second) else {
            let (first, second) = (first.with_article(), second.with_article());
            let message = format!("this is {second}, but after `then` there is {first}; make them alike");
            return Err(self.say(Code::Type, sides[1].span, message));
        };
        Ok(Operand::Varying(model::Expr::If(Box::new([test, then, otherwise].map(Operand::into_expr))), sort))
    }
}

/// The operand is numeric.
fn unary(operator: Unary, operand: Operand) -> Operand {
    match operand {
        Operand::Known(Value::Number(number)) => Operand::Known(Value::Number(operator.apply(number))),
        varying => Operand::Varying(model::Expr::Unary(operator, Box::new(varying.into_expr())), Sort::Number),
    }
}
