//! Lets a network stand still for one unit of time, between any two of its moves.
//!
//! A branch shares all the moves of its instant, and nothing at time 0. So only during such a pause can a formula ask
//! what may follow a start, or a configuration in the middle of an instant. The clocks run on, and to make up for it
//! every later bound, and every value that a clock is set to, is one more.

use crate::check::advice::ghosts::{self, add_counter, assign, fresh_name, read};
use crate::check::advice::writer::{A, Writer};
use crate::check::evidence::{Execution, Step};
use crate::logic::{Atom, NodeId};
use crate::model::{
    ActionId, ClockId, Comparison, Condition, Edge, Expr, Location, LocationId, Model, Operator, Process, ProcessId,
    Rational, Start, Statement, Synchronisation, Urgency, VariableId,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pauses {
    AtTheStart,
    Anywhere,
    /// Twice at one time, with at most one move between.
    AroundAMove,
}

/// What the user's processes may do: the values of a ghost.
#[derive(Clone, Copy)]
enum Stage {
    Free,
    OneMove,
    NoMove,
    Paused,
}

pub struct Paused {
    pub model: Model,
    /// Where the conductor is during each pause.
    rests: Vec<LocationId>,
    conductor: ProcessId,
    timer: ClockId,
    stage: VariableId,
    /// The time that the pauses have taken.
    lag: VariableId,
    /// The actions that begin and end a pause.
    signals: [ActionId; 2],
}

impl Paused {
    pub fn new(original: &Model, pauses: Pauses) -> Self {
        let mut model = original.clone();
        let count = if pauses == Pauses::AroundAMove { 2 } else { 1 };
        let (stage, lag) = (add_counter(&mut model, Stage::Paused as i32), add_counter(&mut model, count));
        let (conductor, timer) = (model.processes.len().into(), model.clocks.len().into());
        let signals = [0, 1].map(|offset| ActionId::from(model.actions.len() + offset));
        model.actions.extend(signals.map(|signal| fresh_name(signal.index())));
        model.processes.push(Process { name: fresh_name(model.processes.len()) });
        model.clocks.push(fresh_name(model.clocks.len()));
        let mut paused = Self { model, rests: Vec::new(), conductor, timer, stage, lag, signals };
        paused.subdue(pauses);
        paused.thaw();
        paused.conduct(pauses);
        paused
    }

    pub fn length(&self) -> Rational {
        (self.rests.len() as i64).into()
    }

    /// True of the outermost path while time passes in this pause, and so while a branch is free to go on.
    pub fn is_resting(&self, writer: &Writer, pause: usize) -> NodeId {
        writer.seen(writer.literal(Atom::Location(self.rests[pause]), A, true))
    }

    /// The execution up to its last pause, as one of the `original`.
    pub fn lead_up(&self, original: &Model, execution: &Execution) -> Option<Execution> {
        let (mut steps, mut lag) = (Vec::new(), Rational::ZERO);
        for step in &execution.steps {
            let (time, place) = (step.time - lag, self.model.location_of(&step.target, self.conductor));
            match ghosts::own_step(original, &self.model, step) {
                Some(step) => steps.push(Step { time, ..step }),
                None if self.rests.last() == Some(&place) => {
                    let start = ghosts::own_configuration(original, &self.model, &execution.start);
                    return Some(Execution { start, steps, end: time, end_closed: true });
                }
                None if self.rests.contains(&place) => lag += Rational::ONE,
                None => {}
            }
        }
        None
    }

    /// Makes the user's processes keep to the stage, and allow for the lag.
    fn subdue(&mut self, pauses: Pauses) {
        let (stage, lag) = (self.stage, self.lag);
        let stage_is = |comparison, other: Stage| Expr::compare(comparison, read(stage), Expr::number(other as i32));
        for location in &mut self.model.locations {
            if location.invariant != Condition::Constant(true) {
                delay_bounds(&mut location.invariant, lag);
                let is_paused = Condition::Holds(stage_is(Comparison::Equal, Stage::Paused));
                location.invariant = Condition::Any(vec![is_paused, location.invariant.clone()]);
            }
        }
        for edge in &mut self.model.edges {
            delay_bounds(&mut edge.guard, lag);
            let may_move = Condition::Holds(stage_is(Comparison::Less, Stage::NoMove));
            edge.guard = Condition::All(vec![may_move, edge.guard.clone()]);
            edge.updates.iter_mut().for_each(|update| delay_settings(&mut update.effect, lag));
            if pauses == Pauses::AroundAMove {
                edge.updates.push(assign(stage, plus(read(stage), stage_is(Comparison::Equal, Stage::OneMove))));
            }
        }
        self.model.functions.iter_mut().for_each(|function| delay_settings(function, lag));
    }

    /// A process in an urgent or committed state sits out the pause in a twin of it, where time can pass.
    fn thaw(&mut self) {
        let originals = self.model.locations.clone();
        let is_frozen = |location: &Location| location.urgency != Urgency::Relaxed;
        let mut takes_part = vec![false; self.model.processes.len()];
        originals.iter().for_each(|location| takes_part[location.process.index()] |= is_frozen(location));
        for (index, location) in originals.iter().enumerate().filter(|(_, it)| takes_part[it.process.index()]) {
            let here = LocationId::from(index);
            let twin = if is_frozen(location) { self.add_location(location.process, None) } else { here };
            self.add_edge([here, twin], self.signals[0], Condition::Constant(true), Vec::new());
            self.add_edge([twin, here], self.signals[1], Condition::Constant(true), Vec::new());
        }
    }

    fn conduct(&mut self, pauses: Pauses) {
        let (stage, timer) = (self.stage, self.timer);
        let enter = |next: Stage| assign(stage, Expr::number(next as i32));
        let mut before = self.add_location(self.conductor, (pauses == Pauses::AtTheStart).then_some(0));
        self.model.locations[before.index()].initial = true;
        if pauses == Pauses::AtTheStart {
            self.model.variables[stage.index()].start = Start::Value((Stage::NoMove as i64).into());
        }
        let after_each =
            if pauses == Pauses::AroundAMove { &[Stage::OneMove, Stage::Free][..] } else { &[Stage::Free] };
        for (pause, &next) in (1..).zip(after_each) {
            let rest = self.add_location(self.conductor, Some(1));
            let after = self.add_location(self.conductor, matches!(next, Stage::OneMove).then_some(0));
            let begin = vec![enter(Stage::Paused), Statement::reset(timer)];
            self.add_edge([before, rest], self.signals[0], Condition::Constant(true), begin);
            let is_over = Condition::Clock(timer.into(), Comparison::Equal, Expr::number(1));
            let end = vec![enter(next), assign(self.lag, Expr::number(pause)), Statement::reset(timer)];
            self.add_edge([rest, after], self.signals[1], is_over, end);
            self.rests.push(rest);
            before = after;
        }
    }

    fn add_location(&mut self, process: ProcessId, longest_stay: Option<i32>) -> LocationId {
        let keeps_to = |limit| Condition::Clock(self.timer.into(), Comparison::LessOrEqual, Expr::number(limit));
        let (id, invariant) =
            (self.model.locations.len().into(), longest_stay.map_or(Condition::Constant(true), keeps_to));
        self.model.locations.push(Location { invariant, ..ghosts::location(process, id) });
        id
    }

    fn add_edge(&mut self, ends: [LocationId; 2], signal: ActionId, guard: Condition, updates: Vec<Statement>) {
        self.model.edges.push(Edge { sync: Synchronisation::Shared(signal), ..ghosts::edge(ends, guard, updates) });
    }
}

fn plus(left: Expr, right: Expr) -> Expr {
    Expr::exact(Operator::Add, left, right)
}

fn delay_bounds(condition: &mut Condition, lag: VariableId) {
    match condition {
        Condition::Constant(_) | Condition::Holds(_) => {}
        Condition::Clock(_, _, bound) => *bound = plus(bound.clone(), read(lag)),
        Condition::All(parts) | Condition::Any(parts) => parts.iter_mut().for_each(|part| delay_bounds(part, lag)),
        Condition::Written(_, meaning) => delay_bounds(meaning, lag),
    }
}

fn delay_settings(code: &mut Expr, lag: VariableId) {
    code.rewrite(&mut |part| match part {
        // In `x = y = 0` the inner one yields what it has set.
        Expr::SetClock(_, value) if !matches!(**value, Expr::SetClock(..)) => {
            **value = plus((**value).clone(), read(lag))
        }
        _ => {}
    });
}
