//! What code may read and write, so far as its text tells.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Cell, ClockId, Condition, Edge, Expr, FunctionId, LocationId, Model, ProcessId, Synchronisation, VariableId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Storage {
    Variable(VariableId),
    Clock(ClockId),
    Local(usize),
    /// Whether a process is there.
    Location(LocationId),
}

#[derive(Default)]
pub struct Footprint {
    pub read: FxHashSet<Storage>,
    pub written: FxHashSet<Storage>,
    called: FxHashSet<FunctionId>,
}

impl Footprint {
    pub fn of_code(model: &Model, code: &Expr) -> Self {
        let mut footprint = Self::default();
        footprint.add_code(model, code);
        footprint
    }

    pub fn of_condition(model: &Model, condition: &Condition) -> Self {
        let mut footprint = Self::default();
        footprint.add_condition(model, condition);
        footprint
    }

    /// By process.
    pub fn of_processes(model: &Model) -> Vec<Self> {
        let mut all: Vec<_> = model.processes.iter().map(|_| Self::default()).collect();
        model.locations.iter().for_each(|it| all[it.process.index()].add_condition(model, &it.invariant));
        for (index, edge) in model.edges.iter().enumerate() {
            let footprint = &mut all[model.process_of(index.into()).index()];
            footprint.add_condition(model, &edge.guard);
            footprint.add_channel(model, edge);
            edge.updates.iter().for_each(|update| footprint.add_code(model, &update.effect));
        }
        all
    }

    /// The variables and clocks that only one process touches.
    pub fn owners(model: &Model) -> FxHashMap<Storage, ProcessId> {
        let mut users = FxHashMap::default();
        for (process, footprint) in Self::of_processes(model).iter().enumerate() {
            for storage in footprint.touched() {
                users.entry(storage).or_insert(Some(process)).take_if(|user| *user != process);
            }
        }
        users.into_iter().filter_map(|(storage, user)| Some((storage, user?.into()))).collect()
    }

    /// With the functions that it calls. A formula's term counts as code.
    pub fn add_code(&mut self, model: &Model, code: &Expr) {
        code.walk(&mut |part| match part {
            Expr::Read(cell) | Expr::On(_, _, cell) => self.read.extend(storage(model, cell)),
            Expr::Write(cell, _) => self.written.extend(storage(model, cell)),
            Expr::SetClock(clock, _) => {
                self.written.extend(clock.positions().into_iter().map(|it| Storage::Clock(it.into())));
            }
            Expr::Call(function) if self.called.insert(*function) => {
                self.add_code(model, &model.functions[function.index()]);
            }
            _ => {}
        });
    }

    /// The indices of the edge's channel, if it has one.
    pub fn add_channel(&mut self, model: &Model, edge: &Edge) {
        if let Synchronisation::Channel(usage) = &edge.sync {
            usage.channel.subscripts.iter().for_each(|subscript| self.add_code(model, &subscript.index));
        }
    }

    fn add_condition(&mut self, model: &Model, condition: &Condition) {
        match condition {
            Condition::All(parts) | Condition::Any(parts) => parts.iter().for_each(|it| self.add_condition(model, it)),
            Condition::Written(_, meaning) => self.add_condition(model, meaning),
            _ => condition.each_operand(&mut |code| self.add_code(model, code)),
        }
        if let Condition::Clock(clock, ..) = condition {
            self.read.extend(clock.positions().into_iter().map(|it| Storage::Clock(it.into())));
        }
    }

    /// Whether it reads or writes any of these.
    pub fn meets(&self, storage: &FxHashSet<Storage>) -> bool {
        !self.read.is_disjoint(storage) || !self.written.is_disjoint(storage)
    }

    /// The variables and clocks that it reads or writes, some perhaps twice.
    pub fn touched(&self) -> impl Iterator<Item = Storage> {
        self.read
            .iter()
            .chain(&self.written)
            .copied()
            .filter(|it| matches!(it, Storage::Variable(_) | Storage::Clock(_)))
    }
}

fn storage(model: &Model, cell: &Cell) -> Vec<Storage> {
    match cell {
        Cell::Local(address) => address.positions().into_iter().map(Storage::Local).collect(),
        Cell::At(location) => vec![Storage::Location(*location)],
        _ => cell.variables(model).into_iter().map(Storage::Variable).collect(),
    }
}
