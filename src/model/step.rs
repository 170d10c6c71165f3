//! The discrete behaviour of a model: where it starts, and which moves each configuration allows.

use smallvec::SmallVec;

use super::machine::{Machine, Mover};
use super::moves::{Interpreter, MoveSearch};
use super::tables::Tables;
use super::{
    ClockCondition, ClockId, Condition, Domain, EdgeId, LocationId, Model, Operator, ProcessId, PropositionId,
    Rational, Start, Urgency, Value, Variable, VariableId,
};

/// The location of every process, then the value of every variable: its number, or its place in a listed domain.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Configuration(pub Box<[i32]>);

/// One edge, or several taken together.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// In the order in which their updates run.
    pub edges: SmallVec<[EdgeId; 2]>,
    /// Never `Constant(false)`. It does not include the target's invariant.
    pub guard: ClockCondition,
    /// Each clock that is set, once, with its new value. Only imported models set a clock to anything but zero.
    pub resets: SmallVec<[(ClockId, Rational); 2]>,
    pub target: Configuration,
}

/// A move that is not made, because one of its updates fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DroppedMove {
    pub edges: SmallVec<[EdgeId; 2]>,
    pub guard: ClockCondition,
    /// The edge whose update fails.
    pub culprit: EdgeId,
    pub fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    ValueOutOfRange(VariableId, Value),
    IndexOutOfRange,
    DivisionByZero,
    /// Arithmetic on a variable that holds a symbol.
    NotANumber,
    /// A function's local variable, parameter or result cannot hold this value.
    LocalOutOfRange(i32),
    NegativeClock(ClockId),
    NegativeShift,
    /// An operand that must be a whole number from 0 up, and is this.
    NotNatural(Operator, Rational),
}

/// The model's code cannot be run exactly, so no verdict may rest on it. Says why, for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Incomputable(pub String);

/// A model with the tables that make its moves quick to list.
pub struct Stepper<'m> {
    pub model: &'m Model,
    tables: Tables<'m>,
}

impl Model {
    pub fn location_of(&self, configuration: &Configuration, process: ProcessId) -> LocationId {
        LocationId(configuration.0[process.index()] as u32)
    }

    /// The location of each process, in order.
    pub fn locations_of<'c>(&self, configuration: &'c Configuration) -> impl Iterator<Item = LocationId> + use<'c> {
        configuration.0[..self.processes.len()].iter().map(|&slot| LocationId(slot as u32))
    }

    pub fn process_of(&self, edge: EdgeId) -> ProcessId {
        self.locations[self.edges[edge.index()].source.index()].process
    }

    /// Puts the processes of these edges in their targets.
    #[inline]
    pub fn follow(&self, edges: &[EdgeId], configuration: &mut Configuration) {
        for &edge in edges {
            configuration.0[self.process_of(edge).index()] = self.edges[edge.index()].target.0 as i32;
        }
    }

    pub fn differing_variables(&self, one: &Configuration, other: &Configuration) -> impl Iterator<Item = VariableId> {
        one.differing_slots(other).filter_map(|slot| slot.checked_sub(self.processes.len())).map(VariableId::from)
    }

    pub fn value_of(&self, configuration: &Configuration, variable: VariableId) -> Value {
        self.variables[variable.index()].domain.value_at(configuration.0[self.processes.len() + variable.index()])
    }

    pub fn has_label(&self, configuration: &Configuration, proposition: PropositionId) -> bool {
        self.locations_of(configuration).any(|location| self.locations[location.index()].labels.contains(&proposition))
    }

    /// How many ways there are for the variables to start, or `u64::MAX` if there are more.
    pub fn start_values(&self) -> u64 {
        let count = |it: &Variable| it.start_slots().map_or(0, |(first, last)| u64::from(last.abs_diff(first)) + 1);
        self.variables.iter().map(count).fold(1, u64::saturating_mul)
    }

    pub fn is_final_everywhere(&self) -> bool {
        self.locations.iter().all(|location| location.accepting)
    }

    pub fn is_final(&self, configuration: &Configuration) -> bool {
        self.locations_of(configuration).all(|location| self.locations[location.index()].accepting)
    }
}

impl Configuration {
    /// In order. It passes quickly over long stretches that are the same.
    pub fn differing_slots(&self, other: &Self) -> impl Iterator<Item = usize> {
        const STRETCH: usize = 64;
        let stretches = self.0.chunks(STRETCH).zip(other.0.chunks(STRETCH)).enumerate();
        stretches.filter(|(_, (own, other))| own != other).flat_map(|(index, (own, other))| {
            (0..own.len()).filter(|&slot| own[slot] != other[slot]).map(move |slot| index * STRETCH + slot)
        })
    }
}

impl DroppedMove {
    /// As a move that changes nothing.
    pub fn staying_in(self, source: &Configuration) -> Move {
        Move { edges: self.edges, guard: self.guard, resets: SmallVec::new(), target: source.clone() }
    }
}

impl Domain {
    /// The first and the last number by which a configuration stores its values.
    pub fn slots(&self) -> (i32, i32) {
        match self {
            Domain::Range(low, high) => (*low, *high),
            Domain::Boolean => (0, 1),
            Domain::Listed(values) => (0, values.len() as i32 - 1),
        }
    }

    pub fn value_at(&self, slot: i32) -> Value {
        match self {
            Domain::Listed(values) => values[slot as usize].clone(),
            Domain::Range(..) | Domain::Boolean => i64::from(slot).into(),
        }
    }
}

impl Variable {
    /// The first and the last slot that it may start with. A copy is filled in afterwards.
    pub fn start_slots(&self) -> Option<(i32, i32)> {
        let (first, last) = match (&self.start, &self.domain) {
            (Start::Value(value), domain) => domain.slot_of(value).map(|slot| (slot, slot))?,
            (Start::SameAs(_), _) => (0, 0),
            (Start::Any, domain) => domain.slots(),
        };
        (first <= last).then_some((first, last))
    }
}

impl<'m> Stepper<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, tables: Tables::new(model) }
    }

    /// Lazily, since `any` can make very many. Their invariants have not been checked.
    pub fn initial(&self) -> impl Iterator<Item = Configuration> + use<'m> {
        self.initial_except(&[])
    }

    /// The same, except that the `unlisted` variables have only their first values.
    pub fn initial_except(&self, unlisted: &[VariableId]) -> impl Iterator<Item = Configuration> + use<'m> {
        // Each slot counts through a list of ranges, the last slot fastest.
        let mut dials = vec![Vec::new(); self.model.processes.len()];
        for (slot, location) in (0..).zip(&self.model.locations).filter(|(_, location)| location.initial) {
            dials[location.process.index()].push((slot, slot));
        }
        dials.extend(self.model.variables.iter().map(|variable| Vec::from_iter(variable.start_slots())));
        for variable in unlisted {
            dials[self.model.processes.len() + variable.index()].iter_mut().for_each(|(first, last)| *last = *first);
        }
        let first = dials.iter().map(|ranges| Some(ranges.first()?.0)).collect::<Option<_>>();
        let dialled = std::iter::successors(first.map(Configuration), move |previous| {
            let mut next = previous.clone();
            for (slot, ranges) in next.0.iter_mut().zip(&dials).rev() {
                if let Some(&(first, _)) = ranges.get(ranges.partition_point(|&(_, last)| last <= *slot)) {
                    *slot = first.max(*slot + 1);
                    return Some(next);
                }
                *slot = ranges[0].0;
            }
            None
        });
        let model = self.model;
        dialled.map(move |mut start| {
            let slots = &mut start.0[model.processes.len()..];
            for (copy, variable) in model.variables.iter().enumerate() {
                if let Start::SameAs(original) = variable.start {
                    slots[copy] = slots[original.index()];
                }
            }
            start
        })
    }

    pub fn invariant(&self, configuration: &Configuration) -> Result<ClockCondition, Incomputable> {
        let mut machine = Machine::new(self.model, &configuration.0);
        let mut whole = ClockCondition::TRUE;
        for location in self.model.locations_of(configuration) {
            match &self.model.locations[location.index()].invariant {
                Condition::Constant(true) => {}
                invariant => whole.require(machine.condition(invariant)?),
            }
        }
        Ok(whole)
    }

    /// Whether time cannot pass: a process is urgent or committed, or an urgent channel is ready.
    pub fn is_frozen(&self, configuration: &Configuration) -> Result<bool, Incomputable> {
        let mut mover = Mover { machine: Machine::new(self.model, &configuration.0), visit: &mut |_| {} };
        Ok(self.time_may_pass(configuration, &mut mover)?.is_false())
    }

    /// For which values time can pass. It depends on no clock.
    #[inline]
    pub fn time_may_pass<'a, I: Interpreter<'a>>(
        &'a self,
        configuration: &'a Configuration,
        interpreter: &mut I,
    ) -> Result<I::Guard, I::Error> {
        let hurries = |location: LocationId| self.model.locations[location.index()].urgency != Urgency::Relaxed;
        if self.model.locations_of(configuration).any(hurries) {
            Ok(interpreter.complement(&I::always()))
        } else if self.tables.has_urgent_channels {
            MoveSearch::new(self.model, &self.tables, configuration, interpreter).nothing_is_urgent()
        } else {
            Ok(I::always())
        }
    }

    /// Calls `visit` with each move that the variables allow, in a fixed order.
    pub fn moves(
        &self,
        configuration: &Configuration,
        visit: &mut dyn FnMut(Result<Move, DroppedMove>),
    ) -> Result<(), Incomputable> {
        self.make_moves(configuration, &mut Mover { machine: Machine::new(self.model, &configuration.0), visit })
    }

    /// Has the interpreter make each move that it finds allowed.
    pub fn make_moves<'a, I: Interpreter<'a>>(
        &'a self,
        configuration: &'a Configuration,
        interpreter: &mut I,
    ) -> Result<(), I::Error> {
        MoveSearch::new(self.model, &self.tables, configuration, interpreter).run()
    }
}
