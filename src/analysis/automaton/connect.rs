//! Adds edges and invariants to a model whose parts are all declared.

use super::Builder;
use super::conditions::Scope;
use crate::analysis::evaluate::Evaluator;
use crate::analysis::names::Kind;
use crate::analysis::partners::ActionUse;
use crate::analysis::report::{Fallible, gather};
use crate::analysis::resolve::items;
use crate::model::{Condition, Edge, LocationId, Statement, Synchronisation};
use crate::source::Span;
use crate::syntax::ast::{self, Assignment, Indexed, State};

impl<'a> Builder<'a> {
    fn scope(&mut self) -> (Scope<'_>, &mut Evaluator<'a>) {
        let process = self.process.map(|process| &self.model.processes[process.index()].name);
        (Scope { model: &self.model, catalog: &self.catalog, process }, &mut self.evaluator)
    }

    fn location(&mut self, written: &Indexed) -> Fallible<LocationId> {
        self.current_process()?;
        let (scope, evaluator) = self.scope();
        let name = scope.full_name(evaluator, written, Kind::State)?;
        scope.catalog.locations.get(&name).copied().ok_or_else(|| evaluator.missing(Kind::State, &name, written.span))
    }

    pub(super) fn invariant(&mut self, state: &State) -> Fallible<()> {
        let Some(invariant) = &state.invariant else { return Ok(()) };
        let (scope, evaluator) = self.scope();
        let invariant = scope.condition(evaluator, &invariant.value, true)?;
        let location = self.location(&state.name)?;
        self.model.locations[location.index()].invariant = invariant;
        Ok(())
    }

    /// An edge whose guard is always false is kept, so that edges are numbered as they are written.
    pub(super) fn edge(&mut self, edge: &ast::Edge, span: Span) -> Fallible<()> {
        let (source, target) = (self.location(&edge.source), self.location(&edge.target));
        match (source, target) {
            (Ok(source), Ok(target)) => self.arrows.push((source, target)),
            _ => self.lacks_arrows = true,
        }
        let event = self.propositions(items(&edge.event));
        let sync = edge.sync.as_ref().map_or(Ok(Synchronisation::Alone), |action| self.sync(&action.value));
        let (scope, evaluator) = self.scope();
        let guard = match &edge.guard {
            Some(guard) => scope.condition(evaluator, &guard.value, false),
            None => Ok(Condition::Constant(true)),
        };
        let assignments = gather(items(&edge.assignments).iter().map(|it| assignment(&scope, evaluator, it)));
        let resets = gather(items(&edge.resets).iter().map(|it| scope.clock(evaluator, it).map(Statement::reset)));
        let mut updates = assignments?;
        updates.extend(resets?);
        self.model.edges.push(Edge {
            source: source?,
            target: target?,
            sync: sync?,
            event: event?,
            guard: guard?,
            updates,
        });
        self.spans.edges.push(span);
        Ok(())
    }

    fn sync(&mut self, written: &Indexed) -> Fallible<Synchronisation> {
        let name = self.instance(written)?;
        let action = *self.actions.entry(name).or_insert_with_key(|name| {
            self.model.actions.push(name.clone());
            (self.model.actions.len() - 1).into()
        });
        self.action_uses.push(ActionUse { action, span: written.span, base: written.name.span });
        Ok(Synchronisation::Shared(action))
    }
}

fn assignment(scope: &Scope, evaluator: &mut Evaluator, assignment: &Assignment) -> Fallible<Statement> {
    let Assignment { target, value } = assignment;
    // The value may have a fault of its own.
    let (cell, holds) = scope.place(evaluator, target).inspect_err(|_| drop(evaluator.operand(value, scope)))?;
    Ok(Statement::assign(cell, evaluator.assigned(target.span, holds, value, scope)?.into_expr()))
}
