//! Values, conditions and formulas.

use tree_sitter::Node;

use super::{Lowering, field};
use crate::model::{Arithmetic, Comparison, Rational};
use crate::source::{Code, Diagnostic};
use crate::syntax::ast::{Expr, ExprKind, Fold, Interval, Quantifier, Reference, Temporal, Until, Word};
use crate::syntax::limits::{self, MAX_DEPTH};

impl Lowering<'_> {
    pub(super) fn expr(&mut self, node: Node<'_>) -> Expr {
        let span = self.span(node);
        if self.depth == MAX_DEPTH {
            self.too_large.get_or_insert_with(|| limits::too_deep(span));
            return Expr { kind: ExprKind::Error, span };
        }
        // Each kind has a function of its own, which keeps the frames of this recursion small.
        let lower = match node.kind() {
            _ if span.is_empty() => |_: &mut Self, _: Node<'_>| ExprKind::Error,
            "number" => Self::number,
            "boolean" => |this: &mut Self, node: Node<'_>| ExprKind::Bool(this.text(node) == "true"),
            "reference" => Self::reference,
            "parenthesized" => |this: &mut Self, node: Node<'_>| ExprKind::Parenthesized(this.boxed(node, "operand")),
            "minus" => |this: &mut Self, node: Node<'_>| ExprKind::Minus(this.boxed(node, "operand")),
            "arithmetic" => Self::arithmetic,
            "comparison" => Self::comparison,
            "conjunction" => |this: &mut Self, node: Node<'_>| ExprKind::And(this.chain(node)),
            "disjunction" => |this: &mut Self, node: Node<'_>| ExprKind::Or(this.chain(node)),
            "negation" => Self::negation,
            "conditional" => Self::conditional,
            "table" => |this: &mut Self, node: Node<'_>| ExprKind::Table(this.each(node, Self::expr)),
            "range" | "enumeration" => |this: &mut Self, node: Node<'_>| ExprKind::Set(Box::new(this.set(node))),
            "initial_value" => |this: &mut Self, node: Node<'_>| ExprKind::Initial(this.boxed(node, "operand")),
            "implication" | "equivalence" => Self::arrow,
            "temporal" => Self::temporal,
            "until" => Self::until,
            "quantified" => Self::quantified,
            "fold" => Self::fold,
            other => unreachable!("the grammars have no expression `{other}`"),
        };
        self.depth += 1;
        let kind = lower(self, node);
        self.depth -= 1;
        Expr { kind, span }
    }

    /// An expression that can only be true or false. There `true` and `false` mean that, whatever else has their names.
    pub(super) fn condition(&mut self, node: Node<'_>) -> Expr {
        let mut condition = self.expr(node);
        let mut inner = &mut condition.kind;
        while let ExprKind::Parenthesized(operand) = inner {
            inner = &mut operand.kind;
        }
        if let ExprKind::Reference(reference) = inner
            && let Some(Ok(truth)) = reference.as_plain().map(|name| name.text.parse())
        {
            *inner = ExprKind::Bool(truth);
        }
        condition
    }

    pub(super) fn boxed(&mut self, parent: Node<'_>, name: &str) -> Box<Expr> {
        Box::new(self.expr(field(parent, name)))
    }

    fn operator<T>(&self, parent: Node<'_>, meaning: fn(&str) -> T) -> Word<T> {
        self.word(field(parent, "operator"), meaning)
    }

    fn number(&mut self, node: Node<'_>) -> ExprKind {
        if let Some(number) = value_of(self.text(node)) {
            return ExprKind::Number(number);
        }
        let message = format!("this number has too many digits: as a fraction, each half must be at most {}", i64::MAX);
        let diagnostic = Diagnostic::new(Code::TooLarge, self.span(node), message);
        self.too_large.get_or_insert(diagnostic);
        ExprKind::Error
    }

    fn reference(&mut self, node: Node<'_>) -> ExprKind {
        ExprKind::Reference(Reference {
            parts: self.each_in(node, "part", Self::indexed),
            path: node.child_by_field_name("path").map(|path| self.ident(path)),
        })
    }

    fn arithmetic(&mut self, node: Node<'_>) -> ExprKind {
        let operator = self.operator(node, |operator| match operator {
            "+" => Arithmetic::Add,
            "-" => Arithmetic::Subtract,
            "*" => Arithmetic::Multiply,
            "/" => Arithmetic::Divide,
            _ => Arithmetic::Remainder,
        });
        ExprKind::Arithmetic { operator, left: self.boxed(node, "left"), right: self.boxed(node, "right") }
    }

    fn comparison(&mut self, node: Node<'_>) -> ExprKind {
        let operator = self.operator(node, |operator| match operator {
            "<" => Comparison::Less,
            "<=" | "≤" => Comparison::LessOrEqual,
            "==" => Comparison::Equal,
            "!=" | "≠" => Comparison::NotEqual,
            ">=" | "≥" => Comparison::GreaterOrEqual,
            _ => Comparison::Greater,
        });
        ExprKind::Compare { operator, left: self.boxed(node, "left"), right: self.boxed(node, "right") }
    }

    /// The operands of a chain. Its tree leans to the left, and is as deep as the chain is long.
    fn chain(&mut self, node: Node<'_>) -> Vec<Expr> {
        let (mut operands, mut left) = (Vec::new(), node);
        while left.kind_id() == node.kind_id() {
            operands.push(field(left, "right"));
            left = field(left, "left");
        }
        operands.push(left);
        operands.into_iter().rev().map(|operand| self.condition(operand)).collect()
    }

    fn negation(&mut self, node: Node<'_>) -> ExprKind {
        let operand = Box::new(self.condition(field(node, "operand")));
        ExprKind::Not { operator: self.span(field(node, "operator")), operand }
    }

    fn conditional(&mut self, node: Node<'_>) -> ExprKind {
        ExprKind::Conditional {
            condition: Box::new(self.condition(field(node, "condition"))),
            consequence: self.boxed(node, "consequence"),
            alternative: self.boxed(node, "alternative"),
        }
    }

    fn arrow(&mut self, node: Node<'_>) -> ExprKind {
        let operator = self.span(field(node, "operator"));
        let (left, right) = (self.boxed(node, "left"), self.boxed(node, "right"));
        match node.kind() {
            "implication" => ExprKind::Implies { operator, left, right },
            _ => ExprKind::Iff { operator, left, right },
        }
    }

    fn temporal(&mut self, node: Node<'_>) -> ExprKind {
        ExprKind::Temporal {
            operator: self.operator(node, |word| if word == "F" { Temporal::Eventually } else { Temporal::Always }),
            interval: self.interval(node),
            operand: self.boxed(node, "operand"),
        }
    }

    fn until(&mut self, node: Node<'_>) -> ExprKind {
        ExprKind::Until {
            operator: self.operator(node, |word| if word == "U" { Until::Until } else { Until::Release }),
            left: self.boxed(node, "left"),
            interval: self.interval(node),
            right: self.boxed(node, "right"),
        }
    }

    fn interval(&mut self, parent: Node<'_>) -> Option<Box<Interval>> {
        let node = parent.child_by_field_name("interval")?;
        Some(Box::new(Interval {
            low: self.expr(field(node, "low")),
            low_closed: self.text(field(node, "open")) == "[",
            high: node.child_by_field_name("high").map(|high| self.expr(high)),
            high_closed: self.text(field(node, "close")) == "]",
            span: self.span(node),
        }))
    }

    fn quantified(&mut self, node: Node<'_>) -> ExprKind {
        let quantifier = self.operator(node, |word| match word {
            "forall" | "∀" => Quantifier::Forall,
            _ => Quantifier::Exists,
        });
        ExprKind::Quantified {
            quantifier,
            paths: self.each_in(node, "path", Self::ident),
            body: self.boxed(node, "body"),
        }
    }

    fn fold(&mut self, node: Node<'_>) -> ExprKind {
        ExprKind::Fold {
            operator: self.operator(node, |word| if word == "all" { Fold::All } else { Fold::Any }),
            binders: Box::new(self.binders(field(node, "binders"))),
            body: self.boxed(node, "body"),
        }
    }
}

/// The exact value of `3`, `0.15` or `0xFF`, if it fits.
fn value_of(text: &str) -> Option<Rational> {
    if let Some((_, digits)) = text.split_once(['x', 'X']) {
        return i64::from_str_radix(digits, 16).ok().map(Rational::from);
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let fraction = fraction.trim_end_matches('0');
    let mut digits = whole.bytes().chain(fraction.bytes()).map(|digit| i128::from(digit - b'0'));
    let numerator = digits.try_fold(0_i128, |number, digit| number.checked_mul(10)?.checked_add(digit))?;
    let denominator = 10_i128.checked_pow(fraction.len().try_into().ok()?)?;
    let (numerator, denominator) = num_rational::Ratio::new(numerator, denominator).into_raw();
    Some(Rational::new_raw(numerator.try_into().ok()?, denominator.try_into().ok()?))
}
