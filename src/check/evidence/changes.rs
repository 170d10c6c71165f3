//! When each part of a configuration changes. Most of a long secret never does, and then costs nothing to follow.

use super::Execution;
use crate::model::{Cell, Model, VariableId};

/// For each process and variable, the places of the steps that change it, in order.
pub struct Changes {
    processes: usize,
    by_slot: Vec<Vec<usize>>,
}

impl Changes {
    pub fn of(model: &Model, execution: &Execution) -> Self {
        let (mut by_slot, mut before) = (vec![Vec::new(); execution.start.0.len()], &execution.start);
        for (place, step) in execution.steps.iter().enumerate() {
            before.differing_slots(&step.target).for_each(|slot| by_slot[slot].push(place));
            before = &step.target;
        }
        Self { processes: model.processes.len(), by_slot }
    }

    /// Those that may change what a formula reads through the cell, in no order.
    pub fn of_cell(&self, model: &Model, cell: &Cell) -> impl Iterator<Item = usize> {
        let slots = match cell {
            Cell::At(location) => vec![model.locations[location.index()].process.index()],
            _ => cell.variables(model).into_iter().map(|variable| self.processes + variable.index()).collect(),
        };
        slots.into_iter().flat_map(|slot| &self.by_slot[slot]).copied()
    }

    pub fn of_variable(&self, variable: VariableId) -> &[usize] {
        &self.by_slot[self.processes + variable.index()]
    }
}
