//! The warnings that some executions are left out: time stops in them, or they reach no final state.

use indexmap::IndexSet;

use super::claims::MOST_NAMED;
use super::{Remark, Story};
use crate::check::advice::{Cause, Lock, Loss, NeverFinal, TimeLock};
use crate::check::evidence::Execution;
use crate::explain::fixes::Remedy;
use crate::explain::model_fixes::ModelRemedy;
use crate::explain::names::within_process;
use crate::explain::prose::{Prose, code, list, name};
use crate::explain::shorten;
use crate::explain::table::Place;
use crate::logic::Runs;
use crate::model::{Configuration, EdgeId, Expr, LocationId, Rational, Start, Urgency, VariableId};
use crate::source::Code;

const LONGEST_QUOTE: usize = 60;

impl Story<'_> {
    pub(super) fn time_lock(&self, TimeLock { loss, doomed_at, execution, lock }: &TimeLock) -> Remark {
        let lost = self.what_is_lost(loss, execution, *doomed_at);
        if let Some(Lock { states, cause: Cause::Stillborn, .. }) = lock {
            let state = self.state(states[0]);
            let text = format!("there is no execution {lost}, since the invariant of {state} is then false at time 0");
            let places = vec![(Place::State(states[0]), Prose::sentence("this invariant rules that start out"))];
            return Remark { places, ..Remark::warning(Code::TimeLock, &text) };
        }
        let is_counted = self.property.runs == Runs::Any && self.model.is_final(execution.last_configuration());
        let which = match loss {
            Loss::Start(_) | Loss::Opening => format!("every execution {lost}"),
            Loss::Move(step) => {
                let (edges, states) = (&execution.steps[*step].edges, lock.iter().flat_map(|lock| &lock.states));
                let guarded = [&edges[..], &self.exits(&Vec::from_iter(states.copied()))].concat();
                let values = self.values_read_by(&guarded, &execution.start, |it| {
                    self.model.variables[it.index()].start == Start::Any
                });
                format!("an execution {lost} at {doomed_at}{values}, however it goes on")
            }
            Loss::Delay => format!("an execution {lost}"),
        };
        let mut text = match (loss, is_counted) {
            (Loss::Delay, _) => format!("time stops in {which}"),
            (_, true) => format!("time stops in {which}, so nothing after that is compared"),
            (Loss::Move(_), false) => format!("time stops in {which}, so the verdict leaves it out"),
            (_, false) => format!("time stops in {which}, so the verdict leaves them all out"),
        };
        let mut remark = Remark::default();
        if let Loss::Move(step) = loss {
            remark.point_at(&execution.steps[*step].edges, "after this edge, time is bound to stop");
        }
        if let Some(lock) = lock {
            text += &format!(". {}", self.where_time_stops(lock, execution, &mut remark));
        }
        if *loss == Loss::Delay {
            text += ". If it is not meant to wait that long, an invariant can say so";
        }
        Remark {
            text: Prose::sentence(&text),
            code: (*loss != Loss::Delay).then_some(Code::TimeLock),
            example: (*loss != Loss::Delay).then(|| self.example_of(execution, lock.as_ref().map(|_| "(time stops)"))),
            ..remark
        }
    }

    pub(super) fn never_final(&self, NeverFinal { loss, execution, larger_bound }: &NeverFinal) -> Remark {
        let (lost, bound) = (self.what_is_lost(loss, execution, execution.end), self.property.bound);
        let ends =
            if self.property.runs == Runs::Full { "is in a final state at" } else { "reaches a final state before" };
        let cure = match larger_bound {
            Some(larger) => format!("The bound {larger} has room for one"),
            None => "See that a final state can be reached from there".into(),
        };
        let text = format!("no execution {lost} {ends} the bound {bound}, so the verdict leaves them all out. {cure}");
        let mut remark = Remark::warning(Code::NeverFinal, &text);
        remark.remedies.extend(larger_bound.map(Remedy::Bound));
        if let Loss::Move(step) = loss {
            remark.point_at(&execution.steps[*step].edges, "no execution that counts takes this edge");
        }
        remark.example = (!execution.steps.is_empty()).then(|| self.example_of(execution, None));
        remark
    }

    /// Words that follow "an execution".
    fn what_is_lost(&self, loss: &Loss, execution: &Execution, time: Rational) -> String {
        match loss {
            Loss::Start(values) => {
                let has_a_rival = |&location: &LocationId| {
                    let process = self.model.locations[location.index()].process;
                    self.model.locations.iter().filter(|other| other.initial && other.process == process).count() > 1
                };
                let states = self.model.locations_of(&execution.start).filter(has_a_rival).map(|it| self.state(it));
                let values = values.iter().map(|(variable, value)| {
                    code(format!("{} = {}", self.variables.name(*variable), self.variables.spell(*variable, value)))
                });
                let parts = [("in", list(states.collect(), MOST_NAMED)), ("with", list(values.collect(), MOST_NAMED))];
                let words: String =
                    parts.iter().filter(|(_, it)| !it.is_empty()).map(|(word, it)| format!(" {word} {it}")).collect();
                if words.is_empty() { "of the model".into() } else { format!("that starts{words}") }
            }
            Loss::Move(step) => format!("that takes {}", self.show_move(&execution.steps[*step].edges)),
            Loss::Opening => "that makes these moves at time 0".into(),
            Loss::Delay => format!("that is still waiting at {time}"),
        }
    }

    fn where_time_stops(
        &self,
        Lock { time, states, cause }: &Lock,
        execution: &Execution,
        remark: &mut Remark,
    ) -> String {
        let limits = states.iter().map(|&state| self.limit_on_time(state));
        let stop = match states[..] {
            [] => format!("At {time} no time can pass"),
            _ => format!("At {time} {}", list(limits.collect(), 2)),
        };
        let note = Prose::sentence(&format!("time stops here, at {time}"));
        remark.places.extend(states.iter().take(MOST_NAMED).map(|&state| (Place::State(state), note.clone())));
        let exits = self.exits(states);
        let rest = match cause {
            Cause::Cycle(edges) => {
                let edges: IndexSet<_> = edges.iter().map(|&edge| code(self.model.show_move(&[edge]))).collect();
                format!("it can only go round {}", list(edges.into_iter().collect(), MOST_NAMED))
            }
            Cause::TooEarly { edges, reading } => {
                remark.point_at(edges, "this edge would be possible later");
                if let (Some((clock, reading)), &[state]) = (reading, &states[..]) {
                    remark.remedies.push(Remedy::InModel(ModelRemedy::Widen(state, self.base_name(*clock), *reading)));
                }
                format!("it is too early for {}", self.show_move(edges))
            }
            Cause::NoMove if exits.is_empty() => "no edge leads on".into(),
            Cause::NoMove | Cause::Stillborn => {
                remark.point_at(&exits[..exits.len().min(MOST_NAMED)], "this edge cannot be taken then");
                let with = self.values_read_by(&exits, execution.last_configuration(), |_| true);
                match exits[..] {
                    [only] => format!("{} cannot be taken{with}", self.show_move(&[only])),
                    _ => format!("no edge out can be taken{with}"),
                }
            }
        };
        format!("{stop}, and {rest}")
    }

    fn limit_on_time(&self, state: LocationId) -> String {
        let location = &self.model.locations[state.index()];
        match location.urgency {
            Urgency::Urgent => format!("{} is urgent", self.state(state)),
            Urgency::Committed => format!("{} is committed", self.state(state)),
            Urgency::Relaxed => {
                let invariant =
                    within_process(self.model, location.process, &self.model.show_condition(&location.invariant));
                format!("the invariant {} of {} runs out", code(shorten(&invariant, LONGEST_QUOTE)), self.state(state))
            }
        }
    }

    fn exits(&self, states: &[LocationId]) -> Vec<EdgeId> {
        let leaves_one = |edge: &EdgeId| states.contains(&self.model.edges[edge.index()].source);
        (0..self.model.edges.len()).map(EdgeId::from).filter(leaves_one).collect()
    }

    /// Such as " with `secret = 1`". An element of an array is left out unless a guard names it.
    fn values_read_by(
        &self,
        edges: &[EdgeId],
        configuration: &Configuration,
        matters: impl Fn(&VariableId) -> bool,
    ) -> String {
        let mut read = IndexSet::new();
        for edge in edges {
            self.model.edges[edge.index()].guard.each_operand(&mut |operand| {
                operand.walk(&mut |part| {
                    read.extend(if let Expr::Read(cell) = part { cell.fixed_variable() } else { None })
                });
            });
        }
        let value = |it| code(format!("{} = {}", self.variables.name(it), self.value_of(configuration, it)));
        let values: Vec<_> = read.into_iter().filter(matters).map(value).collect();
        if values.is_empty() { String::new() } else { format!(" with {}", list(values, MOST_NAMED)) }
    }

    pub(super) fn state(&self, location: LocationId) -> String {
        name(self.model.show_location(location))
    }
}
