//! Expands the `def`s and loops of a formula, and folds its constants.

use rustc_hash::FxHashMap;

use super::on_paths::OnPaths;
use super::parts::{Part, PartId, Shape};
use crate::analysis::catalog::Catalog;
use crate::analysis::evaluate::{Binding, Evaluator, Unrolling};
use crate::analysis::limits::{MAX_FORMULA_DEPTH, MAX_FORMULA_SIZE, STEPS_TO_KEEP, spelled};
use crate::analysis::names::{EntityId, Kind, Usage};
use crate::analysis::report::{Failed, Fallible, gather};
use crate::logic::{PathId, Quantifier};
use crate::model::{Model, Rational};
use crate::source::Span;
use crate::syntax::ast::{self, Binders, Def, Expr, ExprKind, Fold, Ident, Indexed, Temporal, Until};

pub struct Expander<'a> {
    pub evaluator: Evaluator<'a>,
    pub reader: OnPaths<'a>,
    /// The latest formula. Children come before their parents.
    pub parts: Vec<Part>,
    /// The bound of the property, if it has a good one.
    pub bound: Option<Rational>,
    /// The `def`s that have no errors.
    defs: FxHashMap<EntityId, &'a Def>,
    /// A `def` is being read on its own, to find the faults that do not depend on its arguments.
    on_trial: bool,
    depth: usize,
    paths: usize,
}

/// The operands of an `&` or an `|`, as they are collected.
struct Chain {
    is_or: bool,
    kept: Vec<PartId>,
    decided: bool,
    failed: bool,
}

impl<'a> Expander<'a> {
    pub fn new(mut evaluator: Evaluator<'a>, model: Option<(&'a Model, &'a Catalog)>) -> Self {
        evaluator.constants = model.map(|(_, catalog)| &catalog.constants);
        let defs = FxHashMap::default();
        Self {
            evaluator,
            reader: OnPaths(model),
            parts: Vec::new(),
            bound: None,
            defs,
            on_trial: false,
            depth: 0,
            paths: 0,
        }
    }

    /// Reports the faults of a `def`, and makes it available to calls if it has none.
    pub fn define(&mut self, def: &'a Def, is_sound: bool) {
        let errors = self.evaluator.report.error_count();
        self.on_trial = true;
        // Any path will do. Whatever depends on another parameter fails, and says nothing.
        for parameter in &def.parameters {
            let names = self.evaluator.names;
            let is_path = names.resolved(parameter).is_some_and(|id| names[id].usage() == Some(Usage::Path));
            self.evaluator.bind(parameter, is_path.then_some(Binding::Path(PathId(0))));
        }
        self.expand(&def.body, None).ok();
        self.on_trial = false;
        if is_sound && self.evaluator.report.error_count() == errors {
            self.defs.extend(self.evaluator.names.resolved(&def.name).map(|id| (id, def)));
        }
    }

    pub fn expand(&mut self, body: &Expr, bound: Option<Rational>) -> Fallible<PartId> {
        self.parts.clear();
        self.bound = bound;
        self.formula(body)
    }

    pub(super) fn add(&mut self, shape: Shape, span: Span) -> Fallible<PartId> {
        self.evaluator.spend(STEPS_TO_KEEP)?;
        if self.parts.len() == MAX_FORMULA_SIZE {
            return Err(too_many_parts(&mut self.evaluator));
        }
        self.parts.push(Part { shape, span, call: self.evaluator.report.call });
        Ok((self.parts.len() - 1).into())
    }

    fn truth(&self, part: PartId) -> Option<bool> {
        match self.parts[part.index()].shape {
            Shape::Constant(truth) => Some(truth),
            _ => None,
        }
    }

    fn deeper(&mut self, levels: usize, inside: impl FnOnce(&mut Self) -> Fallible<PartId>) -> Fallible<PartId> {
        self.evaluator.spend(1)?;
        if self.depth + levels > MAX_FORMULA_DEPTH {
            let limit = spelled(MAX_FORMULA_DEPTH);
            let message = format!("with its defs expanded, this nests more than {limit} levels deep; flatten it");
            return Err(self.evaluator.too_large(message));
        }
        self.depth += levels;
        let part = inside(self);
        self.depth -= levels;
        part
    }

    fn formula(&mut self, expr: &Expr) -> Fallible<PartId> {
        self.deeper(1, |this| this.operator(expr))
    }

    fn operator(&mut self, expr: &Expr) -> Fallible<PartId> {
        let span = expr.span;
        let shape = match &expr.kind {
            ExprKind::Bool(truth) => Shape::Constant(*truth),
            ExprKind::Parenthesized(inner) => return self.formula(inner),
            ExprKind::Reference(reference) => match (reference.parts.as_slice(), &reference.path) {
                ([call], None) if self.evaluator.names.kind_of(&call.name) == Some(Kind::Def) => {
                    return self.call(call);
                }
                ([only], None) if self.is_value(&only.name) => self.boolean(expr)?,
                (_, Some(_)) if self.is_variable(reference) => self.boolean(expr)?,
                _ => self.reader.literal(&mut self.evaluator, reference)?,
            },
            ExprKind::Compare { operator, left, right } => self.comparison(operator.value, [left, right], span)?,
            ExprKind::Not { operand, .. } => {
                let operand = self.formula(operand)?;
                self.truth(operand).map_or(Shape::Not(operand), |truth| Shape::Constant(!truth))
            }
            ExprKind::And(operands) => return self.chain(operands, false, span),
            ExprKind::Or(operands) => return self.chain(operands, true, span),
            ExprKind::Implies { left, right, .. } => return self.implication(left, right, span),
            ExprKind::Iff { left, right, .. } => {
                let (left, right) = (self.formula(left), self.formula(right));
                Shape::Iff(left?, right?)
            }
            ExprKind::Temporal { operator, interval, operand } => {
                let is_until = operator.value == Temporal::Eventually;
                let left = self.add(Shape::Constant(is_until), operator.span);
                self.timed(is_until, operator.span, interval.as_deref(), left, operand)?
            }
            ExprKind::Until { operator, interval, left, right } => {
                let left = self.formula(left);
                self.timed(operator.value == Until::Until, operator.span, interval.as_deref(), left, right)?
            }
            ExprKind::Quantified { quantifier, paths, body } => {
                // There may be too many to declare.
                paths.last().and_then(|last| self.evaluator.names.resolved(last)).ok_or(Failed)?;
                return self.deeper(paths.len(), |this| this.quantified(quantifier.value, paths, body, span));
            }
            ExprKind::Fold { operator, binders, body } => {
                return self.fold(binders, body, operator.value == Fold::Any, span);
            }
            ExprKind::Initial(_) | ExprKind::Conditional { .. } => self.boolean(expr)?,
            _ => return Err(self.evaluator.not_a_condition(expr)),
        };
        self.add(shape, span)
    }

    fn timed(
        &mut self,
        is_until: bool,
        operator: Span,
        written: Option<&ast::Interval>,
        left: Fallible<PartId>,
        right: &Expr,
    ) -> Fallible<Shape> {
        let (interval, right) = (self.interval(written, is_until), self.formula(right));
        let interval_span = written.map_or(Span::empty(operator.end), |written| written.span);
        Ok(Shape::Timed { is_until, interval: interval?, interval_span, left: left?, right: right? })
    }

    /// A comparison of constants that decides the chain guards the operands after it: `i < N & p(i + 1)[a]`.
    fn chain(&mut self, operands: &[Expr], is_or: bool, span: Span) -> Fallible<PartId> {
        let mut chain = Chain { is_or, kept: Vec::with_capacity(operands.len()), decided: false, failed: false };
        for operand in operands {
            let part = if chain.failed { self.perhaps_guarded(operand) } else { self.formula(operand) };
            if self.link(&mut chain, part) && !is_literally_constant(operand) {
                break;
            }
        }
        self.join(chain, span)
    }

    fn fold(&mut self, binders: &Binders, body: &Expr, is_or: bool, span: Span) -> Fallible<PartId> {
        let mut chain = Chain { is_or, kept: Vec::new(), decided: false, failed: false };
        let mut unrolling = Unrolling::new(binders);
        loop {
            let part = match unrolling.advance(&mut self.evaluator) {
                Ok(true) => self.formula(body),
                Ok(false) => return self.join(chain, span),
                Err(Failed) => return self.perhaps_guarded(body).and(Err(Failed)),
            };
            if part.is_err() {
                self.evaluator.forgive_turn()?;
            }
            self.link(&mut chain, part);
        }
    }

    /// Reads what follows an operand that failed, and that may have been a guard.
    fn perhaps_guarded(&mut self, expr: &Expr) -> Fallible<PartId> {
        let outer = std::mem::replace(&mut self.evaluator.hides_locals, true);
        let part = self.formula(expr);
        self.evaluator.hides_locals = outer;
        part
    }

    /// Adds an operand, and says whether it decides the chain.
    fn link(&self, chain: &mut Chain, operand: Fallible<PartId>) -> bool {
        let Ok(part) = operand else {
            chain.failed = true;
            return false;
        };
        let truth = self.truth(part);
        chain.kept.extend(truth.is_none().then_some(part));
        chain.decided |= truth == Some(chain.is_or);
        truth == Some(chain.is_or)
    }

    fn join(&mut self, chain: Chain, span: Span) -> Fallible<PartId> {
        let shape = match *chain.kept.as_slice() {
            _ if chain.failed => return Err(Failed),
            _ if chain.decided => Shape::Constant(chain.is_or),
            [] => Shape::Constant(!chain.is_or),
            [only] => return Ok(only),
            _ if chain.is_or => Shape::Or(chain.kept),
            _ => Shape::And(chain.kept),
        };
        self.add(shape, span)
    }

    fn implication(&mut self, left: &Expr, right: &Expr, span: Span) -> Fallible<PartId> {
        let premise = self.formula(left);
        match premise.ok().and_then(|premise| self.truth(premise)).filter(|_| !is_literally_constant(left)) {
            Some(false) => self.add(Shape::Constant(true), span),
            Some(true) => self.formula(right),
            None => {
                let conclusion = if premise.is_ok() { self.formula(right) } else { self.perhaps_guarded(right) };
                self.add(Shape::Implies(premise?, conclusion?), span)
            }
        }
    }

    fn quantified(
        &mut self,
        quantifier: ast::Quantifier,
        paths: &[Ident],
        body: &Expr,
        span: Span,
    ) -> Fallible<PartId> {
        let quantifier = if quantifier == ast::Quantifier::Forall { Quantifier::Forall } else { Quantifier::Exists };
        for path in paths {
            self.evaluator.bind(path, Some(Binding::Path(PathId::from(self.paths))));
            self.paths += 1;
        }
        let body = self.formula(body);
        self.paths -= paths.len();
        paths.iter().rev().try_fold(body?, |body, path| {
            self.add(Shape::Quantified { quantifier, name: path.text.clone(), binder: path.span, body }, span)
        })
    }

    fn call(&mut self, call: &Indexed) -> Fallible<PartId> {
        let id = self.evaluator.names.resolved(&call.name).ok_or(Failed)?;
        let arguments = gather(call.indices.iter().map(|argument| self.argument(argument)))?;
        let def = self.defs.get(&id).copied().filter(|def| def.parameters.len() == arguments.len() && !self.on_trial);
        let def = def.ok_or(Failed)?;
        for (parameter, argument) in self.evaluator.names[id].parameters().iter().zip(arguments) {
            self.evaluator.bindings[parameter.index()] = Some(argument);
        }
        let outer = self.evaluator.report.call;
        self.evaluator.report.call = outer.or(Some(call.span));
        // The arguments are known, so no guard around the call bears on them.
        let hid_locals = std::mem::take(&mut self.evaluator.hides_locals);
        let part = self.formula(&def.body);
        (self.evaluator.report.call, self.evaluator.hides_locals) = (outer, hid_locals);
        part
    }

    fn argument(&mut self, argument: &Expr) -> Fallible<Binding> {
        self.evaluator.spend(1)?;
        match argument.unparenthesized().as_plain().map(|name| self.evaluator.binding(name)) {
            // That a table is no argument has been reported.
            Some(Ok(Binding::Table(_))) => Err(Failed),
            Some(Ok(binding)) => Ok(binding.clone()),
            _ => self.evaluator.single(argument),
        }
    }
}

/// A written `true` or `false` hides no fault in what follows it.
fn is_literally_constant(expr: &Expr) -> bool {
    matches!(expr.unparenthesized().kind, ExprKind::Bool(_))
}

pub fn too_many_parts(evaluator: &mut Evaluator) -> Failed {
    let limit = spelled(MAX_FORMULA_SIZE);
    evaluator.too_large(format!(
        "with its defs, loops and `<->` written out, this has more than {limit} operators and atoms; split it up"
    ))
}
