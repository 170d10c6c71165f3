//! What a name yields where a value is needed.

use super::{Binding, Evaluator, Operand, Sort};
use crate::analysis::builtins::Builtin;
use crate::analysis::catalog::Catalog;
use crate::analysis::limits::BYTES_PER_STEP;
use crate::analysis::names::Kind;
use crate::analysis::report::{Failed, Fallible, gather};
use crate::logic::PathId;
use crate::model::{self, Cell, Condition, Model, Name, NamePart, When};
use crate::source::{Code, Span};
use crate::syntax::ast::{Expr, ExprKind, Indexed, Reference};

/// How a place in the text reads what changes in an execution.
pub trait Reader {
    /// Where the variable, or the array, that `reference` names is to be found.
    fn home(&self, evaluator: &mut Evaluator, reference: &Reference, span: Span) -> Fallible<Home<'_>>;

    /// The condition that a state, a proposition, `alive` or `event` stands for.
    fn atom(&self, evaluator: &mut Evaluator, reference: &Reference, span: Span) -> Fallible<Condition>;

    /// Whether a constant index that is out of range in some turn of a loop is left for the checker.
    fn tolerates_range(&self) -> bool {
        false
    }

    fn reads_only_constants(&self) -> bool {
        false
    }
}

pub struct Home<'a> {
    pub model: &'a Model,
    pub catalog: &'a Catalog,
    /// Empty for a global variable.
    pub owner: Name,
    /// `None` in a model.
    pub path: Option<PathId>,
}

impl Home<'_> {
    pub fn read(&self, when: When, cell: Cell) -> model::Expr {
        match self.path {
            Some(path) => model::Expr::On(path, when, cell),
            None => model::Expr::Read(cell),
        }
    }
}

/// A place that reads no variables.
pub struct Constants;

impl Reader for Constants {
    fn home(&self, evaluator: &mut Evaluator, _: &Reference, span: Span) -> Fallible<Home<'_>> {
        let message = format!("`{}` is a variable, but a constant is needed here", evaluator.written(span));
        Err(evaluator.report.say(Code::Type, span, message))
    }

    fn atom(&self, evaluator: &mut Evaluator, _: &Reference, span: Span) -> Fallible<Condition> {
        let message = format!("`{}` changes over time, but a constant is needed here", evaluator.written(span));
        Err(evaluator.report.say(Code::Type, span, message))
    }

    fn reads_only_constants(&self) -> bool {
        true
    }
}

impl Evaluator<'_> {
    pub(super) fn reference(
        &mut self,
        reference: &Reference,
        when: When,
        span: Span,
        reader: &dyn Reader,
    ) -> Fallible<Operand> {
        let last = reference.last();
        let Some(id) = self.names.resolved(&last.name) else {
            return match self.names.builtin_at(last.name.span) {
                Some(Builtin::Function(function)) => self.call(function, &last.indices, span, reader),
                Some(Builtin::Truth(truth)) => Ok(Operand::Truth(truth)),
                Some(Builtin::Bool) | None => Err(Failed),
            };
        };
        let written = || self.written(span);
        let message = match (self.names[id].kind, self.binding_of(id), self.constants) {
            (Kind::Variable, ..) => {
                let home = reader.home(self, reference, span)?;
                let (cell, sort) = self.cell(&home, last, reference.name_span(), reader)?;
                return Ok(Operand::Varying(home.read(when, cell), sort));
            }
            (Kind::State | Kind::Proposition, ..) => return reader.atom(self, reference, span).map(Operand::from),
            (Kind::Clock, _, None) => format!(
                "`{}` is a clock, which can only be compared in a guard or an invariant, and not under `!` or `if`",
                written()
            ),
            (Kind::Clock, ..) => {
                format!("`{}` is a clock, which formulas cannot read; use an interval instead", written())
            }
            (Kind::Set, ..) if reference.path.is_some() => {
                format!("`{}` is a set, but a variable is needed here", written())
            }
            (_, Some(Binding::Value(value)), _) => return Ok(Operand::Known(value.clone())),
            (_, Some(Binding::Truth(truth)), _) => return Ok(Operand::Truth(*truth)),
            (_, Some(Binding::Table(table)), _) => return self.entry(&table.clone(), last, reader),
            (Kind::Constant, None, Some(constants)) if self.names.is_inherited(id) => {
                let name = self.name(&reference.parts)?;
                let value = constants.get(&name).cloned();
                return value.map(Operand::Known).ok_or_else(|| self.missing(Kind::Constant, &name, span));
            }
            _ => return Err(Failed),
        };
        Err(self.report.say(Code::Type, span, message))
    }

    /// What follows `initial`. That it is no variable has been reported.
    pub(super) fn initial_value(&mut self, variable: &Expr, reader: &dyn Reader) -> Fallible<Operand> {
        match &variable.kind {
            ExprKind::Reference(it) if self.names.kind_of(&it.last().name) == Some(Kind::Variable) => {
                self.reference(it, When::Initial, variable.span, reader)
            }
            _ => Err(Failed),
        }
    }

    /// Finds the variable `part`, or its family if an index depends on variables.
    pub fn cell(&mut self, home: &Home, part: &Indexed, span: Span, reader: &dyn Reader) -> Fallible<(Cell, Sort)> {
        if !self.names.has_arity(part) {
            return Err(Failed);
        }
        let indices = gather(part.indices.iter().map(|index| self.value(index, reader)))?;
        let (mut name, base) = (home.owner.clone(), part.name.text.clone());
        self.spend(base.len() / BYTES_PER_STEP)?;
        if let Some(indices) = indices.iter().map(Operand::stored).collect() {
            name.0.push(NamePart { base: base.clone(), indices });
            if let Some(&(variable, sort)) = home.catalog.variables.get(&name) {
                return Ok((Cell::variable(variable), sort));
            }
            if !(reader.tolerates_range() && self.varies(span)) {
                return Err(self.missing(Kind::Variable, &name, span));
            }
            name.0.pop();
        }
        name.0.push(NamePart { base, indices: Vec::new() });
        let &(family, sort) =
            home.catalog.families.get(&name).ok_or_else(|| self.missing(Kind::Variable, &name, span))?;
        Ok((Cell::Member(family, indices.into_iter().map(Operand::into_expr).collect()), sort))
    }
}
