//! The arguments of templates, which are all known before the model runs.

use super::Lowering;
use super::call::{check_arity, referent};
use super::declare::admitted;
use super::expr::Operand;
use super::place::{Place, Store};
use super::scope::Entity;
use crate::import::errors::{Result, mistyped};
use crate::import::program::ast::{Expr, Ident, Parameter};
use crate::model::Expr as Code;
use crate::source::Span;

/// An argument, which no longer depends on the scope that it was written in.
pub struct Argument {
    operand: Operand,
    span: Span,
}

impl Argument {
    pub fn number(value: i32, span: Span) -> Self {
        Self { operand: Operand::Number(Code::number(value)), span }
    }
}

impl Lowering {
    pub fn arguments(&mut self, template: &Ident, parameters: &[Parameter], given: &[Expr]) -> Result<Vec<Argument>> {
        check_arity(template, parameters.len(), given.len())?;
        given.iter().map(|argument| self.argument(argument)).collect()
    }

    fn argument(&mut self, expr: &Expr) -> Result<Argument> {
        let span = expr.span;
        let mut operand = self.known_in_advance(span, |this| this.operand(expr))?;
        if let Operand::Place(Place { address, store: Store::Variables | Store::Constants(_), .. }) = &mut operand {
            for subscript in std::mem::take(&mut address.subscripts) {
                let step = i64::from(self.compute(&subscript.index, span)?) - i64::from(subscript.low);
                let step = u32::try_from(step).ok().filter(|&step| step < subscript.count);
                address.first += subscript.stride * step.ok_or_else(|| mistyped(span, "this index is out of range"))?;
            }
        }
        Ok(Argument { operand, span })
    }

    /// Defines the parameters in the current scope. Those passed by value become the process's own constants and
    /// variables if `in_process`, and are otherwise only passed on.
    pub fn bind(&mut self, parameters: &[Parameter], arguments: Vec<Argument>, in_process: bool) -> Result<()> {
        for (parameter, Argument { operand, span }) in parameters.iter().zip(arguments) {
            let (name, wanted) = (&parameter.declarator.name, self.parameter_type(parameter)?);
            if let Some(place) =
                referent(parameter, &wanted, &operand, span)?.filter(|place| place.store != Store::Locals)
            {
                self.scopes.define(name, Entity::Place(Place { read_only: wanted.constant, ..place }))?;
                continue;
            }
            let contents = self.known_in_advance(span, |this| this.contents(&wanted.of, operand, span))?;
            let values = self.compute_contents(contents, span)?;
            let values = admitted(&wanted.of, &values, &Ident { span, ..name.clone() })?;
            if in_process {
                self.allocate(name, wanted, &values)
            } else {
                self.define_constant(name, wanted.of, &values)
            }?;
        }
        Ok(())
    }
}
