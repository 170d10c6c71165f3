//! Adds to a model what only the extra checks read. Every id of the user's keeps its meaning.

use crate::check::evidence::{Execution, Step};
use crate::logic::Atom;
use crate::model::{
    Cell, Condition, Configuration, Domain, Edge, EdgeId, Expr, Location, LocationId, Model, Name, ProcessId,
    PropositionId, Start, Statement, Synchronisation, Urgency, Variable, VariableId,
};

/// Under `runs any`, the executions of this model are all the beginnings of the other's.
pub fn with_every_state_final(model: &Model) -> Model {
    let mut model = model.clone();
    model.locations.iter_mut().for_each(|location| location.accepting = true);
    model
}

/// It counts from 0 up to `most`.
pub fn add_counter(model: &mut Model, most: i32) -> VariableId {
    let name = fresh_name(model.variables.len());
    model.variables.push(Variable { name, domain: Domain::Range(0, most), start: Start::Value(0.into()) });
    (model.variables.len() - 1).into()
}

/// A state that asks nothing.
pub fn location(process: ProcessId, id: LocationId) -> Location {
    let (name, invariant) = (fresh_name(id.index()), Condition::Constant(true));
    Location {
        name,
        process,
        initial: false,
        accepting: true,
        urgency: Urgency::Relaxed,
        labels: Vec::new(),
        invariant,
    }
}

pub fn edge([source, target]: [LocationId; 2], guard: Condition, updates: Vec<Statement>) -> Edge {
    Edge { source, target, sync: Synchronisation::Alone, event: Vec::new(), guard, updates }
}

pub fn read(variable: VariableId) -> Expr {
    Expr::Read(Cell::variable(variable))
}

pub fn assign(variable: VariableId, value: Expr) -> Statement {
    Statement::assign(Cell::variable(variable), value)
}

/// No file can spell it.
pub fn fresh_name(number: usize) -> Name {
    Name::plain(&format!("ghost {number}"))
}

/// An execution of a network that has been added to, as one of the `original`.
pub fn own_execution(original: &Model, haunted: &Model, execution: &Execution) -> Execution {
    let steps = execution.steps.iter().filter_map(|step| own_step(original, haunted, step)).collect();
    Execution { start: own_configuration(original, haunted, &execution.start), steps, ..*execution }
}

/// A step of a network that has been added to, as one of the `original`. `None` if ghosts take part in it.
pub fn own_step(original: &Model, haunted: &Model, step: &Step) -> Option<Step> {
    let is_own = step.edges.iter().all(|edge| edge.index() < original.edges.len());
    is_own.then(|| Step { target: own_configuration(original, haunted, &step.target), ..step.clone() })
}

pub fn own_configuration(original: &Model, haunted: &Model, configuration: &Configuration) -> Configuration {
    let (locations, values) = configuration.0.split_at(haunted.processes.len());
    Configuration([&locations[..original.processes.len()], &values[..original.variables.len()]].concat().into())
}

/// A single automaton in two copies. An execution may cross from the first to the second by one of some edges.
pub struct Doubled {
    pub model: Model,
    /// True in the second copy.
    pub has_crossed: Atom,
    /// By edge of the whole.
    originals: Vec<EdgeId>,
    size: usize,
}

impl Doubled {
    pub fn new(original: &Model, crosses: impl Fn(EdgeId) -> bool) -> Self {
        let (mut model, size) = (original.clone(), original.locations.len());
        let mark = PropositionId::from(model.propositions.len());
        model.propositions.push(fresh_name(mark.index()));
        for location in &original.locations {
            let (name, labels) = (fresh_name(model.locations.len()), [&location.labels[..], &[mark]].concat());
            model.locations.push(Location { name, labels, initial: false, ..location.clone() });
        }
        let twin = |location: LocationId| LocationId::from(location.index() + size);
        let mut originals: Vec<_> = (0..original.edges.len()).map(EdgeId::from).collect();
        for (id, edge) in original.edges.iter().enumerate().map(|(index, edge)| (EdgeId::from(index), edge)) {
            for source in [twin(edge.source)].into_iter().chain(crosses(id).then_some(edge.source)) {
                model.edges.push(Edge { source, target: twin(edge.target), ..edge.clone() });
                originals.push(id);
            }
        }
        Self { model, has_crossed: Atom::Label(mark), originals, size }
    }

    /// Leaves only the executions that cross.
    pub fn require_crossing(&mut self) {
        self.model.locations[..self.size].iter_mut().for_each(|location| location.accepting = false);
    }

    /// The place of the step that crosses.
    pub fn crossing(&self, execution: &Execution) -> Option<usize> {
        execution.steps.iter().position(|step| step.target.0[0] as usize >= self.size)
    }

    pub fn undo(&self, mut execution: Execution) -> Execution {
        for step in &mut execution.steps {
            step.edges[0] = self.originals[step.edges[0].index()];
            step.target.0[0] %= self.size as i32;
        }
        execution
    }
}
