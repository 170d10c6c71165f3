//! When each part of a configuration changes. Most of a long secret never does, and then costs nothing to follow.

use super::Execution;
use crate::model::{Model, ProcessId, VariableId};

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

    pub fn of_process(&self, process: ProcessId) -> &[usize] {
        &self.by_slot[process.index()]
    }

    pub fn of_variable(&self, variable: VariableId) -> &[usize] {
        &self.by_slot[self.processes + variable.index()]
    }
}
