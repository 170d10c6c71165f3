//! Guards and invariants, and the clocks and variables in them.

use crate::analysis::catalog::Catalog;
use crate::analysis::evaluate::{Evaluator, Home, Reader, Sort, is_set};
use crate::analysis::limits::STEPS_TO_KEEP;
use crate::analysis::names::Kind;
use crate::analysis::report::{Failed, Fallible};
use crate::model::{self, Address, Cell, ClockId, Comparison, Condition, Model, Name};
use crate::source::{Code, Span};
use crate::syntax::ast::{Expr, ExprKind, Indexed, Reference};

/// The clocks, variables and states that a process can see.
pub struct Scope<'a> {
    pub model: &'a Model,
    pub catalog: &'a Catalog,
    pub process: Option<&'a Name>,
}

impl Reader for Scope<'_> {
    fn home(&self, evaluator: &mut Evaluator, reference: &Reference, _: Span) -> Fallible<Home<'_>> {
        // That a name with a dot is no state has been reported.
        let [variable] = reference.parts.as_slice() else { return Err(Failed) };
        self.home_of(evaluator, variable)
    }

    fn atom(&self, evaluator: &mut Evaluator, reference: &Reference, span: Span) -> Fallible<Condition> {
        let name = evaluator.name(&reference.parts)?;
        match self.catalog.locations.get(&name) {
            Some(&location) => Ok(is_set(model::Expr::Read(Cell::At(location)))),
            None if reference.parts.iter().all(|part| evaluator.names.has_arity(part)) => {
                Err(evaluator.missing(Kind::State, &name, span))
            }
            None => Err(Failed),
        }
    }

    fn tolerates_range(&self) -> bool {
        true
    }
}

impl Scope<'_> {
    /// The process if the name is one of its own, and otherwise the empty name.
    fn owner(&self, evaluator: &mut Evaluator, written: &Indexed, kind: Kind) -> Fallible<Name> {
        let entity = evaluator.names.resolved(&written.name).map(|id| &evaluator.names[id]);
        let entity = entity.filter(|entity| entity.kind == kind).ok_or(Failed)?;
        self.process.filter(|_| entity.owner.is_some()).map_or(Ok(Name::default()), |process| evaluator.copy(process))
    }

    pub fn full_name(&self, evaluator: &mut Evaluator, written: &Indexed, kind: Kind) -> Fallible<Name> {
        if !evaluator.names.has_arity(written) {
            return Err(Failed);
        }
        let mut name = self.owner(evaluator, written, kind)?;
        name.0.push(evaluator.part(written)?);
        Ok(name)
    }

    pub fn clock(&self, evaluator: &mut Evaluator, written: &Indexed) -> Fallible<ClockId> {
        evaluator.spend(STEPS_TO_KEEP)?;
        let name = self.full_name(evaluator, written, Kind::Clock)?;
        self.catalog.clocks.get(&name).copied().ok_or_else(|| evaluator.missing(Kind::Clock, &name, written.span))
    }

    fn home_of(&self, evaluator: &mut Evaluator, variable: &Indexed) -> Fallible<Home<'_>> {
        evaluator.spend(STEPS_TO_KEEP)?;
        let owner = self.owner(evaluator, variable, Kind::Variable)?;
        Ok(Home { model: self.model, catalog: self.catalog, owner, path: None })
    }

    pub fn place(&self, evaluator: &mut Evaluator, written: &Indexed) -> Fallible<(Cell, Sort)> {
        let home = self.home_of(evaluator, written)?;
        evaluator.cell(&home, written, written.span, self)
    }

    pub fn condition(&self, evaluator: &mut Evaluator, expr: &Expr, is_invariant: bool) -> Fallible<Condition> {
        evaluator.spend(1)?;
        let part = |evaluator: &mut Evaluator, part: &Expr| self.condition(evaluator, part, is_invariant);
        match &expr.kind {
            ExprKind::Parenthesized(inner) => part(evaluator, inner),
            ExprKind::And(operands) => evaluator.chain(operands, false, self, part),
            ExprKind::Or(operands) => {
                let condition = evaluator.chain(operands, true, self, part)?;
                match &condition {
                    Condition::Any(sides) if is_invariant && mixes_clocks(sides) => {
                        let message = "in an invariant the sides of an `|` must speak of the same clock; split the \
                                       state in two, one for each side";
                        Err(evaluator.report.say(Code::MixedInvariant, expr.span, message))
                    }
                    _ => Ok(condition),
                }
            }
            ExprKind::Compare { operator, left, right } => {
                let mut clocks = Vec::new();
                [left, right].into_iter().for_each(|side| collect_clocks(evaluator, side, &mut clocks));
                if clocks.is_empty() {
                    return evaluator.condition(expr, self);
                }
                self.clock_comparison(evaluator, operator.value, [left, right], &clocks)
            }
            _ => evaluator.condition(expr, self),
        }
    }

    /// `clocks` are those that the sides name, at least one.
    fn clock_comparison(
        &self,
        evaluator: &mut Evaluator,
        comparison: Comparison,
        [left, right]: [&Expr; 2],
        clocks: &[&Indexed],
    ) -> Fallible<Condition> {
        let span = left.span.cover(right.span);
        let is_whole = |side: &Expr, clock: &Indexed| side.unparenthesized().span == clock.span;
        let (clock, comparison, bound) = match *clocks {
            [clock] if is_whole(left, clock) => (clock, comparison, right),
            [clock] if is_whole(right, clock) => (clock, comparison.mirrored(), left),
            _ => {
                let first = evaluator.written(clocks[0].span);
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
        evaluator.require_single(bound)?;
        let (clock, bound) = (self.clock(evaluator, clock), evaluator.numeric(bound, self));
        Ok(Condition::Clock(clock?.into(), comparison, bound?.into_expr()))
    }
}

fn collect_clocks<'e>(evaluator: &Evaluator, expr: &'e Expr, clocks: &mut Vec<&'e Indexed>) {
    match &expr.kind {
        ExprKind::Reference(Reference { parts, .. })
            if evaluator.names.kind_of(&parts[0].name) == Some(Kind::Clock) =>
        {
            clocks.push(&parts[0]);
        }
        ExprKind::Reference(it) if evaluator.names.builtin_at(it.last().name.span).is_some() => {
            it.last().indices.iter().for_each(|argument| collect_clocks(evaluator, argument, clocks));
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
