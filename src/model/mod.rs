//! Timed automata and networks of them, free of any text or syntax.
//!
//! A single automaton is a model with one nameless process and no variables.

mod clock_condition;
mod condition;
mod expr;
mod footprint;
mod ids;
mod machine;
mod moves;
mod operator;
mod ranges;
mod resets;
mod show;
mod show_expr;
mod step;
mod tables;
#[cfg(test)]
mod tests;
mod usage;
mod value;
mod walk;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use clock_condition::ClockCondition;
pub use condition::{Condition, Statement};
pub use expr::{Address, Cell, Expr, Subscript, Table, When};
pub use footprint::{Footprint, Storage};
pub(crate) use ids::index_type;
pub use ids::{
    ActionId, ClockId, EdgeId, FamilyId, FunctionId, LocationId, PathId, ProcessId, PropositionId, VariableId,
};
pub use moves::{Channels, Interpreter};
pub use operator::{Dialect, NoValue, Operator, Unary};
pub use step::{Configuration, DroppedMove, Fault, Incomputable, Move, Stepper};
pub use usage::ClockUsage;
pub use value::{Arithmetic, ArithmeticError, Comparison, Name, NamePart, Rational, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Model {
    pub semantics: Semantics,
    pub processes: Vec<Process>,
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
    /// A local clock's name starts with its process.
    pub clocks: Vec<Name>,
    pub variables: Vec<Variable>,
    pub families: Vec<Family>,
    pub propositions: Vec<Name>,
    pub actions: Vec<Name>,
    /// TChecker's `sync` lines. Each lists its partners in the order in which their updates run.
    pub sync_vectors: Vec<Vec<Partner>>,
    /// The bodies of UPPAAL's functions. Each calls only those before it.
    pub functions: Vec<Expr>,
    /// Paths of a single automaton share nothing at time 0, as in a network. No file can say this.
    pub paths_start_apart: bool,
}

impl Model {
    /// Whether a path that is chosen at time 0 begins as its parent does.
    pub fn shares_starts(&self) -> bool {
        self.semantics != Semantics::Network && !self.paths_start_apart
    }

    /// Whether nothing in a location or its edges ever keeps time from passing.
    pub fn lets_wait(&self, id: LocationId) -> bool {
        let is_urgent = |edge: &Edge| matches!(&edge.sync, Synchronisation::Channel(usage) if usage.urgent);
        let Location { urgency, invariant, .. } = &self.locations[id.index()];
        (*urgency, invariant) == (Urgency::Relaxed, &Condition::Constant(true))
            && !self.edges.iter().any(|edge| edge.source == id && is_urgent(edge))
    }

    /// By label: the locations that carry it, in order.
    pub fn carriers_of_labels(&self) -> Vec<Vec<LocationId>> {
        let mut carriers = vec![Vec::new(); self.propositions.len()];
        for (index, location) in self.locations.iter().enumerate() {
            location.labels.iter().for_each(|label| carriers[label.index()].push(index.into()));
        }
        carriers
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Semantics {
    /// One automaton, observed continuously. The instant of a transition belongs to either state.
    #[default]
    Interval,
    /// One automaton, observed at its events.
    Point,
    /// Processes that may make any number of moves at an instant, of which the last is seen.
    Network,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Process {
    pub name: Name,
}

/// What users call a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// The name within its process.
    pub name: Name,
    pub process: ProcessId,
    pub initial: bool,
    /// Already true of every location in a process that marks none as final.
    pub accepting: bool,
    pub urgency: Urgency,
    pub labels: Vec<PropositionId>,
    pub invariant: Condition,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Urgency {
    #[default]
    Relaxed,
    Urgent,
    Committed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub source: LocationId,
    pub target: LocationId,
    pub sync: Synchronisation,
    /// The propositions of the event, in point semantics.
    pub event: Vec<PropositionId>,
    pub guard: Condition,
    pub updates: Vec<Statement>,
}

impl Edge {
    /// Whether it bears on the others just by being enabled: it must hear a broadcast, or keeps time from passing.
    pub fn is_felt_when_enabled(&self) -> bool {
        matches!(&self.sync, Synchronisation::Channel(usage) if usage.urgent || usage.broadcast && !usage.sends)
    }
}

/// Whom an edge needs in order to be taken.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Synchronisation {
    Alone,
    /// One edge with this action from every process that has such an edge anywhere.
    Shared(ActionId),
    /// The partners of any sync vector that names this event and process, or no one if none does.
    Event(ActionId),
    Channel(Box<ChannelUse>),
}

/// A process's part in a sync vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Partner {
    pub process: ProcessId,
    pub action: ActionId,
    /// It is left out if its location has no edge with the action. If it has one, it is needed like any other.
    pub weak: bool,
}

/// Sending or receiving on an UPPAAL channel. The sender's updates run first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ChannelUse {
    pub written: Arc<str>,
    pub channel: Address,
    pub sends: bool,
    /// Every other process that can receive does so. Otherwise exactly one does.
    pub broadcast: bool,
    /// Time cannot pass while the guards allow the synchronisation. They read no clock.
    pub urgent: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    /// A local variable's name starts with its process.
    pub name: Name,
    pub domain: Domain,
    pub start: Start,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    Value(Value),
    /// Every value of the domain is a possible start.
    Any,
    /// Whatever this earlier variable, which has the same domain, starts with. No file can say this.
    SameAs(VariableId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    /// The whole numbers from the first to the second, inclusive.
    Range(i32, i32),
    Listed(Vec<Value>),
    /// 0 and 1. A formula may read such a variable as a proposition.
    Boolean,
}

/// Variables that share a name and differ in their indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    pub name: Name,
    pub members: BTreeMap<Vec<Value>, VariableId>,
}
