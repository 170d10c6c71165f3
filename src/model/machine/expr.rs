//! Runs expressions.

use smallvec::SmallVec;

use super::{Halt, Machine, Scalar};
use crate::model::{Address, Cell, Domain, Expr, Fault, Value, VariableId};

/// How many operators and statements the guards and updates of one configuration may run together.
/// An engine cannot be stopped meanwhile, and counting only rounds would let a long body run for hours.
pub const MAX_STEPS: usize = 10_000_000;

impl<'a> Machine<'a> {
    /// Constants and plain variables are most of all code, and are spared a call and a step.
    // Inlining without optimising would make the frames too large for the deepest code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run(&mut self, expr: &'a Expr) -> Result<Scalar<'a>, Halt> {
        match expr {
            Expr::Constant(value) => Ok(value.into()),
            Expr::Read(Cell::Variable(address)) if address.subscripts.is_empty() => {
                Ok(self.stored(&self.slots, address.first as usize))
            }
            Expr::Read(Cell::Local(address)) if address.subscripts.is_empty() => {
                Ok(self.locals[address.first as usize].into())
            }
            _ => self.run_compound(expr),
        }
    }

    fn run_compound(&mut self, expr: &'a Expr) -> Result<Scalar<'a>, Halt> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Halt::OutOfSteps);
        }
        match expr {
            Expr::Constant(value) => Ok(value.into()),
            Expr::Read(cell) => {
                let position = self.select(cell)?;
                Ok(self.held(cell, position, &self.slots))
            }
            Expr::On(path, when, cell) => {
                let position = self.select(cell)?;
                let seen = self.paths.and_then(|paths| paths(*path, *when));
                Ok(self.held(cell, position, &seen.expect("a formula is read only where its paths are alive").0))
            }
            Expr::Write(cell, value) => {
                let (position, value) = (self.select(cell)?, self.run(value)?);
                match cell {
                    Cell::Variable(_) | Cell::Member(..) => self.assign(position.into(), value)?,
                    Cell::Local(_) => self.set_local(position, value.int()?),
                    Cell::Entry(..) | Cell::At(_) => unreachable!("only variables and locals are assigned"),
                }
                Ok(value)
            }
            Expr::SetClock(address, value) => {
                let (clock, value) = (self.locate(address)?.into(), self.run(value)?);
                let number = value.number()?;
                if *number.numer() < 0 {
                    return Err(Fault::NegativeClock(clock).into());
                }
                self.set_clock(clock, number);
                Ok(value)
            }
            Expr::Unary(operator, operand) => Ok(operator.apply(self.run(operand)?.number()?).into()),
            Expr::Binary(operator, dialect, left, right) => {
                self.run(left)?.combine(*operator, *dialect, self.run(right)?)
            }
            Expr::Test(condition) => Ok(i32::from(self.residue_or_false(condition)?.is_true()).into()),
            Expr::Within(low, high, value) => match self.run(value)?.int()? {
                value if (*low..=*high).contains(&value) => Ok(value.into()),
                value => Err(Fault::LocalOutOfRange(value).into()),
            },
            Expr::If(parts) => {
                let [test, then, otherwise] = &**parts;
                let chosen = if self.run(test)?.is_true() { then } else { otherwise };
                self.run(chosen)
            }
            Expr::While(test, body) => {
                while self.run(test)?.is_true() {
                    self.run_compound(body)?;
                }
                Ok(0.into())
            }
            Expr::Sequence(parts) => {
                let Some((last, earlier)) = parts.split_last() else { return Ok(0.into()) };
                for part in earlier {
                    self.run_compound(part)?;
                }
                self.run_compound(last)
            }
            Expr::Call(function) => match self.run(&self.model.functions[function.index()]) {
                Err(Halt::Return(value)) => Ok(value.into()),
                other => other,
            },
            Expr::Return(value) => Err(Halt::Return(self.run(value)?.int()?)),
        }
    }

    /// Its position among the things of its kind.
    #[inline]
    pub(super) fn select(&mut self, cell: &'a Cell) -> Result<usize, Halt> {
        match cell {
            Cell::Variable(address) | Cell::Local(address) | Cell::Entry(_, address) => self.locate(address),
            Cell::Member(family, indices) => self.member(family.index(), indices),
            Cell::At(location) => Ok(location.index()),
        }
    }

    fn member(&mut self, family: usize, indices: &'a [Expr]) -> Result<usize, Halt> {
        let indices = indices.iter().map(|index| self.run(index).map(Value::from));
        let indices = indices.collect::<Result<SmallVec<[Value; 2]>, _>>()?;
        let member = self.model.families[family].members.get(indices.as_slice());
        Ok(member.ok_or(Fault::IndexOutOfRange)?.index())
    }

    #[inline]
    pub(super) fn locate(&mut self, address: &'a Address) -> Result<usize, Halt> {
        let mut position = address.first as usize;
        for subscript in &address.subscripts {
            let low = i64::from(subscript.low);
            match self.run(&subscript.index)? {
                Scalar::Whole(index) if (low..low + i64::from(subscript.count)).contains(&index) => {
                    position += (index - low) as usize * subscript.stride as usize;
                }
                _ => return Err(Fault::IndexOutOfRange.into()),
            }
        }
        Ok(position)
    }

    #[inline]
    fn held(&self, cell: &'a Cell, position: usize, slots: &[i32]) -> Scalar<'a> {
        match cell {
            Cell::Variable(_) | Cell::Member(..) => self.stored(slots, position),
            Cell::Local(_) => self.locals[position].into(),
            Cell::Entry(table, _) => (&table.values()[position]).into(),
            Cell::At(_) => i32::from(slots[self.model.locations[position].process.index()] == position as i32).into(),
        }
    }

    #[inline]
    fn stored(&self, slots: &[i32], variable: usize) -> Scalar<'a> {
        let slot = slots[self.model.processes.len() + variable];
        match &self.model.variables[variable].domain {
            Domain::Listed(values) => (&values[slot as usize]).into(),
            Domain::Range(..) | Domain::Boolean => slot.into(),
        }
    }

    #[inline]
    fn assign(&mut self, variable: VariableId, value: Scalar<'_>) -> Result<(), Halt> {
        let slot = value.slot_in(&self.model.variables[variable.index()].domain);
        let slot = slot.ok_or_else(|| Fault::ValueOutOfRange(variable, value.into()))?;
        self.slots.to_mut()[self.model.processes.len() + variable.index()] = slot;
        Ok(())
    }

    #[inline]
    fn set_local(&mut self, position: usize, value: i32) {
        if position >= self.locals.len() {
            self.locals.resize(position + 16, 0);
        }
        self.locals[position] = value;
    }
}
