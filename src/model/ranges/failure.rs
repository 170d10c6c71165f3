//! Whether any update can fail.

use num_traits::Signed;

use super::{Ranges, Values};
use crate::model::{
    Cell, Comparison, Condition, Dialect, Domain, Expr, Family, Model, Operator, Synchronisation, Value, VariableId,
};

/// What can be said of a whole family.
pub struct Shape {
    /// The range of each index, if there is a member for each choice of whole numbers from them.
    grid: Option<Vec<Values>>,
    /// A member, if all have its domain.
    typical: Option<VariableId>,
}

impl Shape {
    pub fn of(model: &Model, family: &Family) -> Self {
        let domain = |member: &VariableId| &model.variables[member.index()].domain;
        let first = family.members.values().next();
        let typical = first.filter(|first| family.members.values().all(|other| domain(other) == domain(first)));
        Self { grid: grid(family), typical: typical.copied() }
    }

    pub fn has_members_at(&self, indices: &[Values]) -> bool {
        let has = |grid: &Vec<Values>| indices.iter().zip(grid).all(|(index, range)| index.is_among(*range));
        self.grid.as_ref().is_some_and(|grid| grid.len() == indices.len() && has(grid))
    }
}

fn grid(family: &Family) -> Option<Vec<Values>> {
    let arity = family.members.keys().next()?.len();
    let range = |place: usize| Values::join_all(family.members.keys().map(|key| Values::of_value(&key[place])));
    let is_uniform = family.members.keys().all(|key| key.len() == arity);
    let ranges: Vec<Values> = is_uniform.then(|| (0..arity).map(range).collect())?;
    let size = ranges.iter().try_fold(1_i64, |size, range| {
        let count = range.high.to_integer().checked_sub(range.low.to_integer())?.checked_add(1)?;
        size.checked_mul(count).filter(|_| range.is_whole())
    })?;
    (size == family.members.len() as i64).then_some(ranges)
}

pub fn may_fail(operator: Operator, dialect: Dialect, left: Values, right: Values) -> bool {
    use Operator::*;
    match (operator, dialect) {
        (Divide | Remainder | FlooredDivide, _) => right.may_be_zero(),
        (Power, _) => !right.is_natural(),
        (ShiftLeft | ShiftRight, Dialect::C) => right.low.is_negative(),
        (Bit, _) | (BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight, Dialect::Exact) => {
            !(left.is_natural() && right.is_natural())
        }
        (Add | Subtract | Multiply | BitAnd | BitOr | BitXor | Minimum | Maximum | Compare(_), _) => false,
    }
}

impl Model {
    /// False only if no move is ever dropped, so that no one need search for one.
    pub fn may_drop_moves(&self) -> bool {
        let mut ranges = Ranges::of(self);
        ranges.may_fail = false;
        self.functions.iter().for_each(|body| _ = ranges.expr(body));
        let in_functions = ranges.may_fail;
        in_functions || (0..self.edges.len()).any(|edge| ranges.edge_may_fail(edge))
    }
}

impl Ranges<'_> {
    fn edge_may_fail(&mut self, index: usize) -> bool {
        let (edge, process) = (&self.model.edges[index], self.model.process_of(index.into()));
        self.guarded.clear();
        self.assume(&edge.guard);
        self.may_fail = false;
        if let Synchronisation::Channel(usage) = &edge.sync {
            self.subscripts(&usage.channel);
        }
        if edge.sync != Synchronisation::Alone {
            // A partner's update may come between the guard and this edge's own.
            self.guarded.retain(|&variable, _| self.writers[variable].iter().all(|writer| *writer == Some(process)));
        }
        self.process = Some(process);
        edge.updates.iter().for_each(|statement| _ = self.expr(&statement.effect));
        self.may_fail
    }

    /// Narrows the variables that a guard's conjuncts compare with a number.
    fn assume(&mut self, guard: &Condition) {
        match guard {
            Condition::Written(_, meaning) => self.assume(meaning),
            Condition::All(parts) => parts.iter().for_each(|part| self.assume(part)),
            Condition::Holds(Expr::Binary(Operator::Compare(comparison), _, left, right)) => {
                if let (Expr::Read(cell), Expr::Constant(Value::Number(bound))) = (&**left, &**right)
                    && let Some(variable) = cell.fixed_variable()
                    && bound.is_integer()
                {
                    self.narrow(variable.index(), *comparison, bound.to_integer());
                }
            }
            _ => {}
        }
    }

    fn narrow(&mut self, variable: usize, comparison: Comparison, bound: i64) {
        if matches!(self.model.variables[variable].domain, Domain::Listed(_)) {
            return;
        }
        let known = self.variable(variable);
        let (low, high) = (known.low.to_integer(), known.high.to_integer());
        let (above, below) = (bound.saturating_add(1), bound.saturating_sub(1));
        let (least, most) = match comparison {
            Comparison::Less => (low, below),
            Comparison::LessOrEqual => (low, bound),
            Comparison::Equal => (bound, bound),
            Comparison::GreaterOrEqual => (bound, high),
            Comparison::Greater => (above, high),
            Comparison::NotEqual => (if low == bound { above } else { low }, if high == bound { below } else { high }),
        };
        self.guarded.insert(variable, Values::whole(least, most).within(known));
    }

    /// Whether the cell can hold whatever `value`, which yields `values`, does.
    pub(super) fn always_fits(&self, cell: &Cell, value: &Expr, values: Values) -> bool {
        let Some(target) = self.typical(cell) else { return matches!(cell, Cell::Local(_)) };
        let domain_of = |variable: VariableId| &self.model.variables[variable.index()].domain;
        match (value, domain_of(target)) {
            (_, Domain::Range(..) | Domain::Boolean) => values.is_among(self.domains[target.index()]),
            (Expr::Constant(value), listed) => listed.slot_of(value).is_some(),
            (Expr::Read(source), listed) => self.typical(source).is_some_and(|source| domain_of(source) == listed),
            _ => false,
        }
    }

    /// A variable whose domain is that of every variable that the cell may stand for.
    fn typical(&self, cell: &Cell) -> Option<VariableId> {
        match cell {
            Cell::Variable(address) => Some(VariableId(address.first)),
            Cell::Member(family, _) => self.shapes[family.index()].typical,
            Cell::Local(_) | Cell::Entry(..) | Cell::At(_) => None,
        }
    }
}
