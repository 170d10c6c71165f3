//! The values of single expressions, outside any move.

use super::{Halt, Machine, settle};
use crate::model::{
    Cell, Comparison, Condition, Configuration, Dialect, Expr, Fault, Incomputable, Model, Operator, PathId, Value,
    VariableId, When,
};

/// The configurations that a formula reads. `None` for a path that has ended.
pub trait Paths<'c>: Fn(PathId, When) -> Option<&'c Configuration> {}

impl<'c, F: Fn(PathId, When) -> Option<&'c Configuration>> Paths<'c> for F {}

impl Model {
    /// The value of imported code that touches no variable or clock, and the steps that it took.
    pub fn compute(&self, code: &Expr) -> Result<(Result<i32, Fault>, usize), Incomputable> {
        let mut machine = Machine::new(self, &[]);
        Ok((settle(machine.run(code).and_then(|value| value.int()))?, machine.steps))
    }

    /// The value of a part of a guard that needs no locals. `None` if it has none.
    pub fn evaluate_in(&self, expr: &Expr, configuration: &Configuration) -> Option<Value> {
        Machine::new(self, &configuration.0).run(expr).ok().map(Value::from)
    }

    /// The variable that a guard reads through a cell, if it reads one.
    pub fn variable_in(&self, cell: &Cell, configuration: &Configuration) -> Option<VariableId> {
        let is_variable = matches!(cell, Cell::Variable(_) | Cell::Member(..));
        Machine::new(self, &configuration.0).select(cell).ok().filter(|_| is_variable).map(VariableId::from)
    }

    /// Whether the data leaves the condition true for any values of the clocks. `None` if that cannot be computed.
    pub fn allows(&self, condition: &Condition, configuration: &Configuration) -> Option<bool> {
        Machine::new(self, &configuration.0).condition(condition).ok().map(|rest| !rest.is_false())
    }

    /// The value of one side of a formula's comparison. `None` if it fails, or if a path that it names has ended.
    pub fn evaluate_on<'c>(&self, expr: &Expr, paths: &impl Paths<'c>) -> Result<Option<Value>, Incomputable> {
        // A path counts even where an `if` does not read it.
        let mut are_alive = true;
        expr.each_path(&mut |path| are_alive &= paths(path, When::Now).is_some());
        if !are_alive {
            return Ok(None);
        }
        let paths = |path, when| paths(path, when);
        match (Machine { paths: Some(&paths), ..Machine::new(self, &[]) }).run(expr) {
            Err(Halt::Overflow) => Err(Incomputable("a comparison computes a number too large to hold".into())),
            result => Ok(settle(result)?.ok().map(Value::from)),
        }
    }

    /// Whether a formula's comparison is true.
    pub fn compare_on<'c>(
        &self,
        comparison: Comparison,
        [left, right]: [&Expr; 2],
        paths: &impl Paths<'c>,
    ) -> Result<bool, Incomputable> {
        let sides = self.evaluate_on(left, paths)?.zip(self.evaluate_on(right, paths)?);
        let outcome = sides.map(|(left, right)| Operator::Compare(comparison).apply(Dialect::Exact, &left, &right));
        Ok(outcome == Some(Ok(1.into())))
    }

    /// The variable that a formula reads through a cell, if it reads one.
    pub fn variable_on<'c>(&self, cell: &Cell, paths: &impl Paths<'c>) -> Option<VariableId> {
        let mut are_alive = matches!(cell, Cell::Variable(_) | Cell::Member(..));
        cell.each_operand(&mut |index| index.each_path(&mut |path| are_alive &= paths(path, When::Now).is_some()));
        let paths = |path, when| paths(path, when);
        let mut machine = Machine { paths: Some(&paths), ..Machine::new(self, &[]) };
        are_alive.then(|| machine.select(cell).ok()).flatten().map(VariableId::from)
    }
}
