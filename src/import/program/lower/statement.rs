//! Statements.

use std::sync::Arc;

use super::place::Place;
use super::scope::Entity;
use super::types::Leaf;
use super::{Lowering, build};
use crate::import::errors::Result;
use crate::import::program::ast::{Binder, Statement};
use crate::model::{self, Comparison, Expr as Code, Operator};

impl Lowering {
    /// The updates of an edge.
    pub fn updates(&mut self, statements: &[Statement], text: Arc<str>) -> Result<model::Statement> {
        self.label_locals = 0;
        Ok(model::Statement { effect: self.block(statements)?, written: Some(text) })
    }

    pub(super) fn block(&mut self, statements: &[Statement]) -> Result<Code> {
        self.in_scope(|this| {
            statements.iter().map(|each| this.deeper(|this| this.statement(each))).collect::<Result<Vec<_>>>()
        })
        .map(build::sequence)
    }

    /// A branch or a loop's body has its own scope, so that no local is read unless its declaration has run.
    fn branch(&mut self, statement: &Statement) -> Result<Code> {
        self.block(std::slice::from_ref(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result<Code> {
        self.spent += 1;
        Ok(match statement {
            Statement::Expr(expr) => self.effect(expr)?,
            Statement::Declare(declaration) => self.declare_locally(declaration)?,
            Statement::Block(statements) => self.block(statements)?,
            Statement::If(test, branches) => {
                build::choose(self.value(test)?, self.branch(&branches[0])?, self.branch(&branches[1])?)
            }
            Statement::While(test, body) => build::repeat(self.value(test)?, self.branch(body)?),
            Statement::DoWhile(body, test) => {
                build::repeat(build::sequence([self.branch(body)?, self.value(test)?]), Code::number(0))
            }
            Statement::ForEach(binder, body) => {
                self.count_through(binder, Code::number(1), |this| this.branch(body))?
            }
            Statement::Return(value, span) => self.leave(value.as_ref(), *span)?,
        })
    }

    /// A loop over the binder's values, which stops early once `go_on` is false.
    pub(super) fn count_through(
        &mut self,
        binder: &Binder,
        go_on: Code,
        body: impl FnOnce(&mut Self) -> Result<Code>,
    ) -> Result<Code> {
        let (low, high) = self.range_of(&binder.range)?;
        let counter = self.local(Leaf::Int(low, high).into(), binder.name.span)?;
        let slot = counter.address.first;
        let body = self.in_scope(|this| {
            this.scopes.define(&binder.name, Entity::Place(Place { read_only: true, ..counter }))?;
            body(this)
        })?;
        let next = build::within(low, high, build::binary(Operator::Add, build::read_local(slot), Code::number(1)));
        let has_next = build::compare(Comparison::Less, build::read_local(slot), Code::number(high));
        let round = build::sequence([body, build::choose(go_on, has_next, Code::number(0))]);
        Ok(build::sequence([
            build::write_local(slot, Code::number(low)),
            build::repeat(round, build::write_local(slot, next)),
        ]))
    }
}
