//! The values that variables, and so clock bounds, can take.
//!
//! Every assignment is taken to be possible at any time, and they are applied until nothing grows. This matters for
//! an UPPAAL `int`, which is declared to reach 32767 and may only ever be set to 3 or 5.

mod failure;
mod group;
mod values;

use failure::Shape;
use group::{Choice, Group, Store};
use num_traits::Signed;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
pub use values::Values;

use super::{Address, Cell, ClockId, Comparison, Condition, Expr, Model, ProcessId, Start, Synchronisation, Unary};

/// After this many rounds, whatever still grows is given its whole domain.
const PATIENT_ROUNDS: u32 = 6;
/// After this many, everything is.
const MAX_ROUNDS: u32 = 16;

pub struct Ranges<'m> {
    model: &'m Model,
    domains: Vec<Values>,
    variables: Vec<Values>,
    /// By family.
    shapes: Vec<Shape>,
    locals: Vec<Values>,
    results: Vec<Values>,
    /// What each group held when it was first read in this round. The last round changes nothing.
    group_values: FxHashMap<Group, Values>,
    /// Applied when the round ends.
    group_writes: FxHashMap<Group, Values>,
    /// What the function that is being walked may return.
    returned: Values,
    clock_values: Values,
    round: u32,
    grew: bool,
    /// Whose edge is being walked. `None` in a function, and for the writes to a group.
    process: Option<ProcessId>,
    /// By variable: up to two of those who write it.
    writers: Vec<SmallVec<[Option<ProcessId>; 2]>>,
    /// What the current edge's guard says of variables that it has not written since. Empty while values grow.
    guarded: FxHashMap<usize, Values>,
    /// Some code that was walked may fail.
    may_fail: bool,
}

impl<'m> Ranges<'m> {
    pub fn of(model: &'m Model) -> Self {
        let domains: Vec<_> = model.variables.iter().map(|variable| Values::of_domain(&variable.domain)).collect();
        let mut variables = Vec::with_capacity(domains.len());
        for (variable, &all) in model.variables.iter().zip(&domains) {
            variables.push(match &variable.start {
                Start::Value(value) => Values::of_value(value),
                Start::Any => all,
                Start::SameAs(original) => variables[original.index()],
            });
        }
        let mut ranges = Self {
            model,
            variables,
            shapes: model.families.iter().map(|family| Shape::of(model, family)).collect(),
            domains,
            locals: Vec::new(),
            results: vec![Values::ZERO; model.functions.len()],
            group_values: FxHashMap::default(),
            group_writes: FxHashMap::default(),
            returned: Values::ZERO,
            clock_values: Values::ZERO,
            round: 0,
            grew: true,
            process: None,
            writers: vec![SmallVec::new(); model.variables.len()],
            guarded: FxHashMap::default(),
            may_fail: false,
        };
        while std::mem::take(&mut ranges.grew) {
            ranges.round += 1;
            if ranges.round == MAX_ROUNDS {
                ranges.variables.clone_from(&ranges.domains);
                ranges.locals.fill(Values::ANY_I32);
            }
            ranges.group_values.clear();
            ranges.walk_model();
            ranges.apply_group_writes();
        }
        ranges
    }

    /// What clocks are set to, with 0.
    pub fn clock_values(&self) -> Values {
        self.clock_values
    }

    pub fn each_clock_bound(&mut self, condition: &Condition, visit: &mut dyn FnMut(ClockId, Comparison, Values)) {
        match condition {
            Condition::Constant(_) => {}
            Condition::Holds(expr) => _ = self.expr(expr),
            Condition::Clock(address, comparison, bound) => {
                self.subscripts(address);
                let bound = self.expr(bound);
                address.positions().into_iter().for_each(|clock| visit(clock.into(), *comparison, bound));
            }
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().for_each(|part| self.each_clock_bound(part, visit));
            }
            Condition::Written(_, meaning) => self.each_clock_bound(meaning, visit),
        }
    }

    /// Conditions are walked too, since they write the arguments of the functions that they call.
    fn walk_model(&mut self) {
        let model = self.model;
        for (function, body) in model.functions.iter().enumerate() {
            self.returned = Values::ZERO;
            self.results[function] = self.expr(body).join(self.returned);
        }
        for location in &model.locations {
            self.each_clock_bound(&location.invariant, &mut |_, _, _| {});
        }
        for edge in &model.edges {
            self.each_clock_bound(&edge.guard, &mut |_, _, _| {});
            if let Synchronisation::Channel(usage) = &edge.sync {
                self.subscripts(&usage.channel);
            }
            self.process = Some(model.locations[edge.source.index()].process);
            edge.updates.iter().for_each(|statement| _ = self.expr(&statement.effect));
        }
        self.process = None;
    }

    fn variable(&self, variable: usize) -> Values {
        self.guarded.get(&variable).copied().unwrap_or(self.variables[variable])
    }

    fn grow(&mut self, store: &Store, position: usize, values: Values) {
        let (known, limits) = match store {
            Store::Variables => {
                let writers = &mut self.writers[position];
                if writers.len() < 2 && !writers.contains(&self.process) {
                    writers.push(self.process);
                }
                self.guarded.remove(&position);
                (&mut self.variables[position], self.domains[position])
            }
            Store::Locals | Store::Table(_) => {
                self.locals.resize(self.locals.len().max(position + 1), Values::ZERO);
                (&mut self.locals[position], Values::ANY_I32)
            }
        };
        let joined = known.join(values.within(limits));
        if joined != *known && *known != limits {
            *known = if self.round > PATIENT_ROUNDS { limits } else { joined };
            self.grew = true;
        }
    }

    fn write_group(&mut self, group: Group, values: Values) {
        self.group_writes.entry(group).and_modify(|known| *known = known.join(values)).or_insert(values);
    }

    fn apply_group_writes(&mut self) {
        for (group, values) in std::mem::take(&mut self.group_writes) {
            let (store, positions) = group.cells(self.model);
            positions.into_iter().for_each(|position| self.grow(&store, position, values));
        }
    }

    fn read_group(&mut self, group: Group) -> Values {
        if let Some(&known) = self.group_values.get(&group) {
            return known;
        }
        let (store, positions) = group.cells(self.model);
        let values = Values::join_all(positions.into_iter().map(|position| self.held(&store, position)));
        self.group_values.insert(group, values);
        values
    }

    /// Whatever the guard.
    fn held(&self, store: &Store, position: usize) -> Values {
        match store {
            Store::Variables => self.variables[position],
            Store::Locals => self.locals.get(position).copied().unwrap_or(Values::ZERO),
            Store::Table(table) => Values::of_value(&table.values()[position]),
        }
    }

    fn subscripts(&mut self, address: &Address) {
        for subscript in &address.subscripts {
            let low = i64::from(subscript.low);
            let valid = Values::whole(low, low + i64::from(subscript.count) - 1);
            self.may_fail |= !self.expr(&subscript.index).is_among(valid);
        }
    }

    fn select(&mut self, cell: &Cell) -> Choice {
        match cell {
            Cell::Variable(address) | Cell::Local(address) | Cell::Entry(_, address) => self.subscripts(address),
            Cell::Member(family, indices) => {
                let indices: Vec<_> = indices.iter().map(|index| self.expr(index)).collect();
                self.may_fail |= !self.shapes[family.index()].has_members_at(&indices);
            }
            Cell::At(_) => {}
        }
        Choice::of(cell)
    }

    fn read(&mut self, cell: &Cell) -> Values {
        match self.select(cell) {
            Choice::One(Store::Variables, variable) => self.variable(variable),
            Choice::One(store, position) => self.held(&store, position),
            Choice::Among(group) => self.read_group(group),
            Choice::Location => Values::TRUTHS,
        }
    }

    fn write(&mut self, cell: &Cell, value: &Expr) -> Values {
        let (choice, values) = (self.select(cell), self.expr(value));
        self.may_fail |= !self.always_fits(cell, value, values);
        match choice {
            Choice::One(store, position) => self.grow(&store, position, values),
            Choice::Among(group) => {
                self.guarded.retain(|&variable, _| !group.may_hold(self.model, variable));
                self.write_group(group, values);
            }
            Choice::Location => {}
        }
        values
    }

    fn expr(&mut self, expr: &Expr) -> Values {
        match expr {
            Expr::Constant(value) => Values::of_value(value),
            Expr::Read(cell) | Expr::On(_, _, cell) => self.read(cell),
            Expr::Write(cell, value) => self.write(cell, value),
            Expr::SetClock(address, value) => {
                self.subscripts(address);
                let values = self.expr(value);
                self.may_fail |= values.low.is_negative();
                self.clock_values = self.clock_values.join(values);
                values
            }
            Expr::Unary(Unary::Negate, operand) => self.expr(operand).negated(),
            Expr::Unary(Unary::Absolute, operand) => self.expr(operand).absolute(),
            Expr::Binary(operator, dialect, left, right) => {
                let (left, right) = (self.expr(left), self.expr(right));
                self.may_fail |= failure::may_fail(*operator, *dialect, left, right);
                left.operate(*operator, *dialect, right)
            }
            Expr::Test(condition) => {
                let could_fail = self.may_fail;
                self.each_clock_bound(condition, &mut |_, _, _| {});
                self.may_fail = could_fail;
                Values::TRUTHS
            }
            Expr::Within(low, high, value) => {
                let (values, valid) = (self.expr(value), Values::whole((*low).into(), (*high).into()));
                self.may_fail |= !values.is_among(valid);
                values.within(valid)
            }
            Expr::If(parts) => {
                self.expr(&parts[0]);
                self.expr(&parts[1]).join(self.expr(&parts[2]))
            }
            Expr::While(test, body) => {
                self.guarded.clear();
                self.expr(test);
                self.expr(body);
                Values::ZERO
            }
            Expr::Sequence(parts) => parts.iter().fold(Values::ZERO, |_, part| self.expr(part)),
            Expr::Call(function) => {
                self.guarded.clear();
                self.results[function.index()]
            }
            Expr::Return(value) => {
                let values = self.expr(value);
                self.returned = self.returned.join(values);
                Values::ZERO
            }
        }
    }
}
