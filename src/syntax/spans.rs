//! Reaches every span of a declaration, to move it to another place in a text.

use super::ast::{
    Binders, Clause, Declaration, DeclarationKind, Expr, ExprKind, Ident, Indexed, Interval, Set, SetKind,
};
use crate::source::Span;

pub trait Spanned {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span));
}

/// Visits the spans of each of some parts.
macro_rules! parts {
    ($visit:ident: $($part:expr),+) => {{ $($part.each_span($visit);)+ }};
}

impl Spanned for Span {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        visit(self);
    }
}

impl<T: Spanned> Spanned for Vec<T> {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        self.iter_mut().for_each(|item| item.each_span(visit));
    }
}

impl<T: Spanned> Spanned for Option<T> {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        self.iter_mut().for_each(|item| item.each_span(visit));
    }
}

impl<T: Spanned> Spanned for Box<T> {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        T::each_span(self, visit);
    }
}

impl<T: Spanned> Spanned for Clause<T> {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        parts!(visit: self.span, self.value);
    }
}

impl Spanned for Ident {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        visit(&mut self.span);
    }
}

impl Spanned for Indexed {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        parts!(visit: self.span, self.name, self.indices);
    }
}

impl Spanned for Interval {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        parts!(visit: self.span, self.low, self.high);
    }
}

impl Spanned for Set {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        visit(&mut self.span);
        match &mut self.kind {
            SetKind::Named(name) => parts!(visit: name),
            SetKind::Listed(members) => parts!(visit: members),
            SetKind::Range(low, high) => parts!(visit: low, high),
        }
    }
}

impl Spanned for Binders {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        self.bindings.iter_mut().for_each(|binding| parts!(visit: binding.name, binding.set));
        parts!(visit: self.span, self.filter);
    }
}

impl Spanned for Expr {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        use ExprKind::*;
        visit(&mut self.span);
        match &mut self.kind {
            Number(_) | Bool(_) | Error => {}
            Reference(reference) => parts!(visit: reference.parts, reference.path),
            Parenthesized(operand) | Minus(operand) | Initial(operand) => parts!(visit: operand),
            Arithmetic { operator, left, right } => parts!(visit: operator.span, left, right),
            Compare { operator, left, right } => parts!(visit: operator.span, left, right),
            And(operands) | Or(operands) | Table(operands) => parts!(visit: operands),
            Conditional { condition, consequence, alternative } => parts!(visit: condition, consequence, alternative),
            Set(set) => parts!(visit: set),
            Not { operator, operand } => parts!(visit: operator, operand),
            Implies { operator, left, right } | Iff { operator, left, right } => parts!(visit: operator, left, right),
            Temporal { operator, interval, operand } => parts!(visit: operator.span, interval, operand),
            Until { operator, interval, left, right } => parts!(visit: operator.span, interval, left, right),
            Quantified { quantifier, paths, body } => parts!(visit: quantifier.span, paths, body),
            Fold { operator, binders, body } => parts!(visit: operator.span, binders, body),
        }
    }
}

impl Spanned for Declaration {
    fn each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        use DeclarationKind::*;
        visit(&mut self.span);
        match &mut self.kind {
            Const { name, value } => parts!(visit: name, value),
            Set { name, members } => parts!(visit: name, members),
            Semantics(choice) => parts!(visit: choice.span),
            Clocks(names) | Props(names) => parts!(visit: names),
            Var(var) => parts!(visit: var.name, var.domain, var.initial),
            State(state) => {
                state.modifiers.iter_mut().for_each(|modifier| visit(&mut modifier.span));
                parts!(visit: state.name, state.labels, state.invariant);
            }
            Edge(edge) => {
                parts!(visit: edge.source, edge.target, edge.event, edge.sync, edge.guard, edge.resets);
                if let Some(clause) = &mut edge.assignments {
                    visit(&mut clause.span);
                    clause.value.iter_mut().for_each(|assignment| parts!(visit: assignment.target, assignment.value));
                }
            }
            For { binders, body } => parts!(visit: binders, body.span, body.declarations),
            Process { name, body } => parts!(visit: name, body.span, body.declarations),
            Model(file) => parts!(visit: file.span),
            Bound(value) => parts!(visit: value),
            Runs(choice) => parts!(visit: choice.span),
            Def(def) => parts!(visit: def.name, def.parameters, def.body),
            Property(property) => parts!(visit: property.name, property.bound, property.body),
            Error => {}
        }
    }
}
