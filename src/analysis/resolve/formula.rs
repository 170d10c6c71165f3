//! The names in a formula.

use super::Resolver;
use super::negation::{is_atom, pushed_inward};
use super::paths::Summary;
use crate::analysis::names::{Detail, Entity, EntityId, Kind};
use crate::analysis::repair::replace;
use crate::analysis::report::Annotate;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Expr, ExprKind, Ident, Interval};

/// How many `!` around one another each get a fix. Each fix copies its operand.
const NESTED_FIXES: usize = 4;

impl<'a> Resolver<'a> {
    pub(super) fn def_body(&mut self, body: &'a Expr, def: Option<EntityId>) {
        self.body(body);
        let summary = Summary { unquantified: !self.paths.unquantified.is_empty(), branches: self.paths.branches };
        self.paths.defs.extend(def.map(|def| (def, summary)));
    }

    pub(super) fn property_body(&mut self, body: &'a Expr) {
        self.body(body);
        // The quantifier that an unbound path lacks would serve the operators too.
        if self.paths.unbound.is_empty() {
            for span in std::mem::take(&mut self.paths.unquantified) {
                self.report_unquantified(span, body);
            }
        }
    }

    fn body(&mut self, body: &'a Expr) {
        self.paths.declared.clone_from(&self.locals);
        self.paths.unbound.clear();
        self.paths.unquantified.clear();
        self.paths.branches = false;
        let errors = self.report.error_count();
        self.formula(body);
        self.report_shadowed();
        self.report_unbound(body);
        if self.report.error_count() == errors {
            self.warn_of_unused_paths();
        }
    }

    fn formula(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Reference(reference) => match (reference.parts.as_slice(), &reference.path) {
                ([only], None) if self.is_value_and_no_def(&only.name) => self.value(expr),
                ([only], None) => self.call(only),
                _ => self.member_atom(reference, expr.span),
            },
            ExprKind::Parenthesized(inner) => self.formula(inner),
            ExprKind::And(operands) | ExprKind::Or(operands) => operands.iter().for_each(|it| self.formula(it)),
            ExprKind::Not { operator, operand } => self.negation(*operator, operand, expr.span),
            ExprKind::Implies { left, right, .. } | ExprKind::Iff { left, right, .. } => {
                self.formula(left);
                self.formula(right);
                self.warn_if_alike(left, right, expr.span);
            }
            ExprKind::Temporal { operator, interval, operand } => {
                self.temporal(operator.span, interval.as_deref(), &[operand]);
            }
            ExprKind::Until { operator, interval, left, right } => {
                self.temporal(operator.span, interval.as_deref(), &[left, right]);
            }
            ExprKind::Quantified { quantifier, paths, body } => self.quantified(quantifier.span, paths, body),
            ExprKind::Fold { binders, body, .. } => {
                let outer = self.locals.len();
                self.binders(binders, expr.span.end);
                self.formula(body);
                self.locals.truncate(outer);
            }
            ExprKind::Compare { left, right, .. } => {
                self.value(expr);
                self.warn_if_alike(left, right, expr.span);
            }
            _ => self.value(expr),
        }
    }

    /// The usual slip is one path variable written twice.
    fn warn_if_alike(&mut self, left: &Expr, right: &Expr, span: Span) {
        let [left, right] = [left, right].map(|side| {
            self.parsed.text[side.unparenthesized().span.range()].bytes().filter(|byte| !byte.is_ascii_whitespace())
        });
        if left.clone().eq(right) && { left }.any(|byte| byte == b'[') {
            self.report.say(Code::Trivial, span, "both sides are the same; did you mean another path on one of them?");
        }
    }

    fn negation(&mut self, operator: Span, operand: &'a Expr, span: Span) {
        if is_atom(operand) {
            return self.formula(operand);
        }
        let message = "this `!` is pushed in to the atoms, so it is no plain \"not\": once a path has ended, `p` and \
                       `!p` are both false; push it inward to see what is checked";
        let mut diagnostic = Diagnostic::new(Code::NotNnf, operator, message);
        if self.paths.negations < NESTED_FIXES && !self.report.muted {
            let edit = replace(span, pushed_inward(self.parsed, operator, operand));
            diagnostic = diagnostic.fix("Push the `!` inward", edit);
        }
        self.report.add(diagnostic);
        self.paths.negations += 1;
        self.formula(operand);
        self.paths.negations -= 1;
    }

    fn temporal(&mut self, operator: Span, interval: Option<&'a Interval>, operands: &[&'a Expr]) {
        self.needs_quantifier(operator);
        if let Some(Interval { low, high, .. }) = interval {
            std::iter::once(low).chain(high).for_each(|end| self.value(end));
        }
        self.paths.operators += 1;
        operands.iter().for_each(|operand| self.formula(operand));
        self.paths.operators -= 1;
    }

    pub(super) fn needs_quantifier(&mut self, span: Span) {
        if self.paths.quantified.is_empty() && self.paths.operators == 0 {
            self.paths.unquantified.push(span);
        }
    }

    /// A quantifier that is reached at a later time reads the path that it branches from.
    pub(super) fn branch(&mut self, behind_operator: bool) {
        self.paths.branches = true;
        if let Some(&(parent, operators)) = self.paths.quantified.last()
            && (behind_operator || self.paths.operators > operators)
        {
            self.mark_read(parent);
        }
    }

    fn quantified(&mut self, quantifier: Span, paths: &[Ident], body: &'a Expr) {
        self.branch(false);
        let (locals, quantified) = (self.locals.len(), self.paths.quantified.len());
        let declaration = paths.last().map_or(quantifier, |last| quantifier.cover(last.span));
        for name in paths {
            self.paths.hidden.extend(self.find_local(&name.text).map(|outer| (name.span, outer)));
            let parent = self.paths.quantified.last().map(|&(parent, _)| parent);
            let entity = Entity { declaration, detail: Detail::Path { parent }, ..Entity::new(Kind::Path, name) };
            if let Some(id) = self.declare_local(name, entity, Span::new(name.span.end, body.span.end)) {
                self.paths.quantified.push((id, self.paths.operators));
                self.paths.declared.push(id);
            }
        }
        self.formula(body);
        self.locals.truncate(locals);
        self.paths.quantified.truncate(quantified);
    }
}
