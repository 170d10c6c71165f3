//! Which variables are read, and what flows into what, as far as the text of the model tells.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::logic::{Formula, Node};
use crate::model::{Cell, Condition, Edge, Expr, Model, Start, Synchronisation, VariableId};

/// An array or a single variable, a local, or the result of a function. The first two come first.
pub type Holder = usize;
pub type Holders = SmallVec<[Holder; 4]>;

/// What an edge's text does.
#[derive(Default)]
pub struct Footprint {
    pub guard_reads: Holders,
    pub writes: Vec<VariableId>,
}

pub struct Flows<'m> {
    model: &'m Model,
    /// By variable.
    pub holder_of: Vec<Holder>,
    /// By holder, for those of variables.
    pub variables: Vec<Vec<VariableId>>,
    /// From what is read to what it is assigned to, or chooses the target of an assignment from.
    pub assignments: IndexSet<(Holder, Holder), FxBuildHasher>,
    /// From an index to the array that it chooses from.
    pub indices: IndexSet<(Holder, Holder), FxBuildHasher>,
    pub clock_bounds: Holders,
    /// By the model or the formula.
    pub is_read: FixedBitSet,
    /// By edge.
    pub footprints: Vec<Footprint>,
    /// By function.
    function_writes: Vec<Vec<VariableId>>,
    writes: Vec<VariableId>,
    /// What decides whether the code that is being walked runs.
    tests: Holders,
    function: usize,
}

fn add(holders: &mut Holders, more: impl IntoIterator<Item = Holder>) {
    for holder in more {
        if !holders.contains(&holder) {
            holders.push(holder);
        }
    }
}

impl<'m> Flows<'m> {
    pub fn of(model: &'m Model, formula: &Formula) -> Self {
        let (mut arrays, mut variables, mut holder_of) = (FxHashMap::default(), Vec::<Vec<_>>::new(), Vec::new());
        for (index, variable) in model.variables.iter().enumerate() {
            let array = variable.name.0.split_last().map(|(last, owners)| (owners, &last.base));
            let holder = match variable.start {
                Start::SameAs(original) => holder_of[original.index()],
                _ => *arrays.entry(array).or_insert(variables.len()),
            };
            variables.resize_with(variables.len().max(holder + 1), Vec::new);
            variables[holder].push(index.into());
            holder_of.push(holder);
        }
        let (assignments, indices, clock_bounds, footprints, function_writes, writes, tests) = Default::default();
        let mut flows = Self {
            model,
            holder_of,
            variables,
            assignments,
            indices,
            clock_bounds,
            is_read: FixedBitSet::with_capacity(model.variables.len()),
            footprints,
            function_writes,
            writes,
            tests,
            function: 0,
        };
        flows.walk(formula);
        flows
    }

    fn walk(&mut self, formula: &Formula) {
        let model = self.model;
        for (function, body) in model.functions.iter().enumerate() {
            self.function = function;
            let result = self.value(body);
            self.assign(&result, &[self.result_of(function)]);
            let writes = self.take_writes();
            self.function_writes.push(writes);
        }
        for location in &model.locations {
            self.condition(&location.invariant);
        }
        self.footprints = model.edges.iter().map(|edge| self.edge(edge)).collect();
        for node in formula.nodes() {
            if let Node::Compare(_, left, right) = node {
                self.value(left);
                self.value(right);
            }
        }
        for (copy, variable) in model.variables.iter().enumerate().rev() {
            if let Start::SameAs(original) = variable.start
                && self.is_read[copy]
            {
                self.is_read.insert(original.index());
            }
        }
    }

    /// The holders whose values can get to these, with these.
    pub fn upstream(&self, holders: impl Iterator<Item = Holder>) -> IndexSet<Holder, FxBuildHasher> {
        let (mut found, mut known) = (holders.collect::<IndexSet<_, _>>(), 0);
        while std::mem::replace(&mut known, found.len()) < found.len() {
            for &(from, to) in &self.assignments {
                found.extend(found.contains(&to).then_some(from));
            }
        }
        found
    }

    fn take_writes(&mut self) -> Vec<VariableId> {
        self.tests.clear();
        self.writes.sort_unstable();
        self.writes.dedup();
        std::mem::take(&mut self.writes)
    }

    fn edge(&mut self, edge: &Edge) -> Footprint {
        let guard_reads = self.condition(&edge.guard);
        if let Synchronisation::Channel(usage) = &edge.sync {
            usage.channel.subscripts.iter().for_each(|subscript| _ = self.value(&subscript.index));
        }
        edge.updates.iter().for_each(|statement| _ = self.value(&statement.effect));
        Footprint { guard_reads, writes: self.take_writes() }
    }

    fn condition(&mut self, condition: &Condition) -> Holders {
        let mut read = Holders::new();
        match condition {
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().for_each(|part| add(&mut read, self.condition(part)));
            }
            Condition::Written(_, meaning) => read = self.condition(meaning),
            _ => condition.each_operand(&mut |operand| add(&mut read, self.value(operand))),
        }
        if let Condition::Clock(..) = condition {
            add(&mut self.clock_bounds, read.clone());
        }
        read
    }

    fn result_of(&self, function: usize) -> Holder {
        self.variables.len() + function
    }

    fn assign(&mut self, sources: &[Holder], targets: &[Holder]) {
        self.assignments.extend(sources.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to))));
    }

    /// What the cell may stand for, and what its indices read.
    fn cell(&mut self, cell: &Cell, variables: &[VariableId]) -> (Holders, Holders) {
        let (mut holders, mut indices) = (Holders::new(), Holders::new());
        cell.each_operand(&mut |index| add(&mut indices, self.value(index)));
        add(&mut holders, variables.iter().map(|variable| self.holder_of[variable.index()]));
        self.indices.extend(indices.iter().flat_map(|&index| holders.iter().map(move |&array| (index, array))));
        if let Cell::Local(address) = cell {
            let first = self.result_of(self.model.functions.len());
            holders.extend(address.positions().into_iter().map(|position| first + position));
        }
        (holders, indices)
    }

    fn value(&mut self, expr: &Expr) -> Holders {
        let mut read = Holders::new();
        match expr {
            Expr::Read(cell) | Expr::On(_, _, cell) => {
                let variables = cell.variables(self.model);
                self.is_read.extend(variables.iter().map(|variable| variable.index()));
                let (holders, indices) = self.cell(cell, &variables);
                read = holders;
                add(&mut read, indices);
            }
            Expr::Write(cell, value) => {
                let variables = cell.variables(self.model);
                let (targets, mut sources) = self.cell(cell, &variables);
                self.writes.extend(variables);
                read = self.value(value);
                // A loop that a secret may end early still counts with plain numbers.
                let tests = self.tests.iter().copied().filter(|_| !matches!(cell, Cell::Local(_)));
                add(&mut sources, read.iter().copied().chain(tests));
                self.assign(&sources, &targets);
            }
            Expr::If(_) | Expr::While(..) => {
                let (outer, mut is_test) = (self.tests.len(), true);
                expr.each_operand(&mut |operand| {
                    add(&mut read, self.value(operand));
                    if std::mem::take(&mut is_test) {
                        add(&mut self.tests, read.clone());
                    }
                });
                self.tests.truncate(outer);
            }
            Expr::Call(function) => {
                self.writes.extend_from_slice(&self.function_writes[function.index()]);
                read.push(self.result_of(function.index()));
            }
            Expr::Return(value) => {
                let mut sources = self.value(value);
                add(&mut sources, self.tests.clone());
                self.assign(&sources, &[self.result_of(self.function)]);
            }
            Expr::Sequence(parts) => parts.iter().for_each(|part| read = self.value(part)),
            _ => expr.each_operand(&mut |operand| add(&mut read, self.value(operand))),
        }
        read
    }
}
