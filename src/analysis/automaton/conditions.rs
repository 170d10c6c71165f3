//! Guards and invariants, and the clocks and variables in them.

use crate::analysis::catalog::Catalog;
use crate::analysis::evaluate::{Access, Compared, Evaluator, Sort, Variables};
use crate::analysis::limits::STEPS_TO_KEEP;
use crate::analysis::names::Kind;
use crate::analysis::report::{Failed, Fallible};
use crate::model::{self, Address, Arithmetic, Cell, ClockId, Comparison, Condition, Name, Unary, Value};
use crate::source::{Code, Span};
use crate::syntax::ast::{Expr, ExprKind, Indexed, Reference, Word};

/// The clocks and variables that a process can see.
pub struct Scope<'a> {
    pub catalog: &'a Catalog,
    pub process: Option<&'a Name>,
}

impl Variables for Scope<'_> {
    type Term = model::Expr;

    const TOLERATES_RANGE: bool = true;

    fn read(&self, evaluator: &mut Evaluator, reference: &Reference, _: Span) -> Fallible<(model::Expr, Sort)> {
        self.place(evaluator, &reference.parts[0]).map(|(place, sort)| (model::Expr::Read(place), sort))
    }

    fn constant(value: Value) -> model::Expr {
        model::Expr::Constant(value)
    }

    fn arithmetic(operator: Arithmetic, left: model::Expr, right: model::Expr) -> model::Expr {
        model::Expr::exact(operator.into(), left, right)
    }

    fn negate(term: model::Expr) -> model::Expr {
        model::Expr::Unary(Unary::Negate, Box::new(term))
    }
}

impl Scope<'_> {
    /// The process if the name is one of its own, and otherwise the empty name.
    fn owner(&self, evaluator: &mut Evaluator, written: &Indexed, kind: Kind) -> Fallible<Name> {
        let entity = evaluator.names.resolved(&written.name).map(|id| &evaluator.names[id]);
        let entity = entity.filter(|entity| entity.kind == kind).ok_or(Failed)?;
        if !entity.arities.contains(&written.indices.len()) {
            return Err(Failed);
        }
        self.process.filter(|_| entity.owner.is_some()).map_or(Ok(Name::default()), |process| evaluator.copy(process))
    }

    pub fn full_name(&self, evaluator: &mut Evaluator, written: &Indexed, kind: Kind) -> Fallible<Name> {
        let mut name = self.owner(evaluator, written, kind)?;
        name.0.push(evaluator.part(written)?);
        Ok(name)
    }

    pub fn clock(&self, evaluator: &mut Evaluator, written: &Indexed) -> Fallible<ClockId> {
        evaluator.spend(STEPS_TO_KEEP)?;
        let name = self.full_name(evaluator, written, Kind::Clock)?;
        self.catalog.clocks.get(&name).copied().ok_or_else(|| evaluator.missing(Kind::Clock, &name, written.span))
    }

    pub fn place(&self, evaluator: &mut Evaluator, written: &Indexed) -> Fallible<(Cell, Sort)> {
        evaluator.spend(STEPS_TO_KEEP)?;
        let owner = self.owner(evaluator, written, Kind::Variable)?;
        Ok(match evaluator.access(self.catalog, owner, written, written.span, self)? {
            (Access::Variable(variable), sort) => (Cell::variable(variable), sort),
            (Access::Member(family, indices), sort) => (Cell::Member(family, indices), sort),
        })
    }

    pub fn condition(&self, evaluator: &mut Evaluator, expr: &Expr, is_invariant: bool) -> Fallible<Condition> {
        evaluator.spend(1)?;
        match &expr.kind {
            ExprKind::Bool(truth) => Ok(Condition::Constant(*truth)),
            ExprKind::Parenthesized(inner) => self.condition(evaluator, inner, is_invariant),
            ExprKind::And(operands) => self.chain(evaluator, operands, false, is_invariant),
            ExprKind::Or(operands) => {
                let condition = self.chain(evaluator, operands, true, is_invariant)?;
                match &condition {
                    Condition::Any(sides) if is_invariant && mixes_clocks(sides) => {
                        let message = "in an invariant the sides of an `|` must speak of the same clock; split the \
                                       state in two, one for each side";
                        Err(evaluator.report.say(Code::MixedInvariant, expr.span, message))
                    }
                    _ => Ok(condition),
                }
            }
            ExprKind::Compare { operator, left, right } => self.comparison(evaluator, *operator, left, right),
            _ => Err(evaluator.not_a_condition(expr)),
        }
    }

    /// A comparison of constants that decides the chain guards the operands after it: `i > 0 & x < 6 / i`.
    fn chain(
        &self,
        evaluator: &mut Evaluator,
        operands: &[Expr],
        is_or: bool,
        is_invariant: bool,
    ) -> Fallible<Condition> {
        let (mut kept, mut decided, mut failed) = (Vec::new(), false, false);
        let hid_locals = evaluator.hides_locals;
        for operand in operands {
            evaluator.hides_locals |= failed;
            match self.condition(evaluator, operand, is_invariant) {
                Ok(Condition::Constant(truth)) if truth == is_or => {
                    decided = true;
                    if !matches!(operand.kind, ExprKind::Bool(_)) {
                        break;
                    }
                }
                Ok(Condition::Constant(_)) => {}
                Ok(condition) => kept.push(condition),
                Err(Failed) => failed = true,
            }
        }
        evaluator.hides_locals = hid_locals;
        kept.shrink_to_fit();
        Ok(match kept.len() {
            _ if failed => return Err(Failed),
            _ if decided => Condition::Constant(is_or),
            0 => Condition::Constant(!is_or),
            1 => kept.remove(0),
            _ if is_or => Condition::Any(kept),
            _ => Condition::All(kept),
        })
    }

    fn comparison(
        &self,
        evaluator: &mut Evaluator,
        operator: Word<Comparison>,
        left: &Expr,
        right: &Expr,
    ) -> Fallible<Condition> {
        let span = left.span.cover(right.span);
        let mut clocks = Vec::new();
        [left, right].into_iter().for_each(|side| collect_clocks(evaluator, side, &mut clocks));
        let is_whole = |side: &Expr, clock: &Indexed| side.unparenthesized().span == clock.span;
        let (clock, comparison, bound) = match *clocks.as_slice() {
            [] => {
                return Ok(match evaluator.compare(operator, left, right, self)? {
                    Compared::Known(truth) => Condition::Constant(truth),
                    Compared::Varying(left, right) => Condition::compare(operator.value, left, right),
                });
            }
            [clock] if is_whole(left, clock) => (clock, operator.value, right),
            [clock] if is_whole(right, clock) => (clock, operator.value.mirrored(), left),
            [first, ..] => {
                let first = evaluator.written(first.span);
                let second = clocks.iter().map(|clock| evaluator.written(clock.span)).find(|other| *other != first);
                return Err(match second {
                    Some(second) => {
                        let message =
                            format!("this compares two clocks, `{first}` and `{second}`; compare each with a constant");
                        evaluator.report.say(Code::DiagonalConstraint, span, message)
                    }
                    None => {
                        let message = format!("a clock allows no arithmetic; leave `{first}` alone on its side");
                        evaluator.report.say(Code::Type, span, message)
                    }
                });
            }
        };
        let (clock, bound) = (self.clock(evaluator, clock), evaluator.numeric(bound, self));
        Ok(Condition::Clock(clock?.into(), comparison, Self::term(bound?)))
    }
}

fn collect_clocks<'e>(evaluator: &Evaluator, expr: &'e Expr, clocks: &mut Vec<&'e Indexed>) {
    match &expr.kind {
        ExprKind::Reference(Reference { parts, .. })
            if evaluator.names.kind_of(&parts[0].name) == Some(Kind::Clock) =>
        {
            clocks.push(&parts[0]);
        }
        ExprKind::Parenthesized(inner) | ExprKind::Minus(inner) => collect_clocks(evaluator, inner, clocks),
        ExprKind::Arithmetic { left, right, .. } => {
            collect_clocks(evaluator, left, clocks);
            collect_clocks(evaluator, right, clocks);
        }
        _ => {}
    }
}

/// Whether one side names a clock, and another side a different one.
fn mixes_clocks(sides: &[Condition]) -> bool {
    fn collect<'c>(condition: &'c Condition, clocks: &mut Vec<&'c Address>) {
        match condition {
            Condition::Clock(clock, ..) => clocks.push(clock),
            Condition::All(parts) | Condition::Any(parts) => parts.iter().for_each(|part| collect(part, clocks)),
            _ => {}
        }
    }
    let (mut clocks, mut timed_sides) = (Vec::new(), 0);
    for side in sides {
        let before = clocks.len();
        collect(side, &mut clocks);
        timed_sides += usize::from(clocks.len() > before);
    }
    timed_sides > 1 && clocks.iter().any(|clock| *clock != clocks[0])
}
