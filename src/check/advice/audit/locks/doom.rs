//! Asks the engines for a state, a start or a move that is doomed, in formulas about the beginnings of executions.

use super::super::Loss;
use super::pause::{Paused, Pauses};
use crate::check::advice::ghosts::Doubled;
use crate::check::advice::writer::{A, B, Writer};
use crate::check::advice::{Adviser, Checked, Undecided};
use crate::check::evidence::Execution;
use crate::logic::{Atom, NodeId, PathId, Property, Quantifier, Runs};
use crate::model::{Model, Rational, Semantics, Stepper};

/// What every execution from some point on does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doom {
    /// It ends before the bound, and not as the property's executions may.
    Stops,
    /// The same, within a fixed time, so it is only ever asked to be true. Whatever `Stops` can get to where this is so.
    StopsSoon,
    NeverFinishes,
}

impl Adviser<'_> {
    /// The values of a start are left out.
    pub(in crate::check::advice) fn lost_start_or_move(&self) -> Checked<(Loss, Execution)> {
        let start = self.doomed_start(Doom::Stops);
        if let Ok(Some(lead_up)) = start {
            return Ok(Some((Loss::Start(Vec::new()), lead_up)));
        }
        match self.dooming_move()? {
            Some(lead_up) => Ok(Some((Loss::Move(lead_up.steps.len().checked_sub(1).ok_or(Undecided)?), lead_up))),
            None => start.map(|_| None),
        }
    }

    pub(in crate::check::advice) fn doomed_state(&self, doom: Doom) -> Checked<Execution> {
        let writer = Writer::default();
        let is_doomed = self.doomed(&writer, doom, true);
        if self.model.semantics == Semantics::Network {
            let paused = Paused::new(self.beginnings(), Pauses::Anywhere);
            let is_doomed = writer.all([paused.is_resting(&writer, 0), is_doomed]);
            return self.find_with_pauses(&paused, &writer, writer.eventually(is_doomed));
        }
        let is_doomed = writer.all([writer.alive(A, true), is_doomed]);
        self.find(self.beginnings(), &writer.some_execution(writer.now_or_later(is_doomed), self.property.bound))
    }

    pub(in crate::check::advice) fn doomed_start(&self, doom: Doom) -> Checked<Execution> {
        let writer = Writer::default();
        let is_doomed = self.doomed(&writer, doom, true);
        match self.model.semantics {
            Semantics::Point => Ok(None),
            // With the only start doomed, the property would be vacuous.
            Semantics::Network if Stepper::new(self.model).initial().nth(1).is_none() => Ok(None),
            Semantics::Network => {
                let paused = Paused::new(self.beginnings(), Pauses::AtTheStart);
                let is_doomed = writer.all([paused.is_resting(&writer, 0), is_doomed]);
                self.find_with_pauses(&paused, &writer, writer.within(Rational::ONE, is_doomed))
            }
            Semantics::Interval => {
                let found = self.find(self.beginnings(), &writer.some_execution(is_doomed, self.property.bound))?;
                Ok(found.map(|it| Execution { steps: Vec::new(), end: Rational::ZERO, end_closed: true, ..it }))
            }
        }
    }

    /// An execution whose last step leads from where there is hope to where there is none.
    fn dooming_move(&self) -> Checked<Execution> {
        let writer = Writer::default();
        if self.model.semantics == Semantics::Network {
            let [has_hope, is_doomed] = [false, true].map(|truth| self.doomed(&writer, Doom::Stops, truth));
            let paused = Paused::new(self.beginnings(), Pauses::AroundAMove);
            let after = writer.eventually(writer.all([paused.is_resting(&writer, 1), is_doomed]));
            let before = writer.eventually(writer.all([paused.is_resting(&writer, 0), has_hope, after]));
            return self.find_with_pauses(&paused, &writer, before);
        }
        let doubled = Doubled::new(self.beginnings(), |_| true);
        let [before, after] = [false, true].map(|truth| {
            let is_doomed = self.doomed_in(&writer, &doubled.model, Doom::Stops, truth);
            writer.all([writer.literal(doubled.has_crossed, A, truth), is_doomed])
        });
        let (early, late) =
            (writer.until(before, after), writer.all([before, writer.until(after, writer.truth(true))]));
        let property = writer.some_execution(writer.now_or_later(writer.any([early, late])), self.property.bound);
        let Some(mut execution) = self.find(&doubled.model, &property)? else { return Ok(None) };
        execution.end_with_step(doubled.crossing(&execution).ok_or(Undecided)?);
        Ok(Some(doubled.undo(execution)))
    }

    /// An execution that lasts to the bound, and is in no final state at its end.
    pub(in crate::check::advice) fn lasts_unfinished(&self) -> Checked<Execution> {
        let writer = Writer::default();
        let stays_unfinished = writer.eventually(writer.always(self.is_final(&writer, self.model, A, false)));
        let property = Property { runs: Runs::Full, ..writer.some_execution(stays_unfinished, self.property.bound) };
        self.find(self.beginnings(), &property)
    }

    fn find_with_pauses(&self, paused: &Paused, writer: &Writer, body: NodeId) -> Checked<Execution> {
        let property: Property = writer.some_execution(body, self.property.bound + paused.length());
        let found = self.find(&paused.model, &property)?;
        found.map(|execution| paused.lead_up(self.model, &execution).ok_or(Undecided)).transpose()
    }

    fn doomed(&self, writer: &Writer, doom: Doom, truth: bool) -> NodeId {
        self.doomed_in(writer, self.model, doom, truth)
    }

    /// That the outermost path is doomed, or for a false `truth`, that some branch of it is not.
    fn doomed_in(&self, writer: &Writer, copies: &Model, doom: Doom, truth: bool) -> NodeId {
        let operator = |is_eventually, operand| match is_eventually == truth {
            true => writer.eventually(operand),
            false => writer.always(operand),
        };
        let has_ended = writer.alive(B, !truth);
        let is_unfinished = writer.join(!truth, [has_ended, self.is_final(writer, copies, B, !truth)]);
        let never_finishes = match self.property.runs {
            Runs::Any => writer.join(truth, [is_unfinished, operator(false, is_unfinished)]),
            Runs::Full => operator(false, operator(true, is_unfinished)),
        };
        let stops = match doom {
            // It is longer than a pause.
            Doom::StopsSoon => writer.within(2.into(), has_ended),
            _ => operator(true, has_ended),
        };
        let body = match doom {
            Doom::NeverFinishes => never_finishes,
            _ if self.property.runs == Runs::Full || self.may_end_anywhere() => stops,
            _ => writer.join(truth, [stops, never_finishes]),
        };
        writer.branches(if truth { Quantifier::Forall } else { Quantifier::Exists }, body)
    }

    /// In a model whose locations are one or more `copies` of the user's.
    fn is_final(&self, writer: &Writer, copies: &Model, path: PathId, truth: bool) -> NodeId {
        let originals = &self.model.locations;
        let mut finals = vec![Vec::new(); self.model.processes.len()];
        for (index, original) in originals.iter().cycle().take(copies.locations.len()).enumerate() {
            finals[original.process.index()].push((index.into(), original.accepting));
        }
        let choosy = finals.into_iter().filter(|locations| locations.iter().any(|&(_, is_final)| !is_final));
        let of_a_process = |locations: Vec<_>| {
            let finals = locations.into_iter().filter(|&(_, is_final)| is_final);
            writer.join(!truth, finals.map(|(location, _)| writer.literal(Atom::Location(location), path, truth)))
        };
        writer.join(truth, choosy.map(of_a_process))
    }
}
