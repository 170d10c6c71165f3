//! Turns the way to an accepted state into executions of the model.

use super::times;
use crate::check::Stop;
use crate::check::data::Point;
use crate::check::evidence::{Execution, Step, Witness};
use crate::check::zones::dbm::Word;
use crate::check::zones::formula::{Binder, Slot};
use crate::check::zones::paths::{Edge, Start, Taken};
use crate::check::zones::rules::{Event, Rules};
use crate::check::zones::state::{Agent, Mark, Region, Trail};
use crate::model::{Configuration, EdgeId, Rational};

/// Where an outermost agent is accepted at the bound, and how it got there.
pub struct Accepted<W> {
    pub region: Region<W>,
    pub trail: Trail<W>,
}

impl<W: Word> Accepted<W> {
    /// For an agent whose zone is at the bound.
    pub fn of(agent: Agent<W>, rules: &Rules<'_>) -> Result<Option<Self>, Stop> {
        Ok(agent.accepted(rules)?.into_iter().next().map(|region| Self { region, trail: agent.trail }))
    }
}

pub struct Evidence {
    pub witnesses: Vec<Witness>,
    /// The witnesses that stop short at their starts, by their places in the list.
    pub left: Vec<(usize, Binder, Start)>,
    /// The data of all paths at their starts.
    pub point: Point,
}

pub fn collect<W: Word>(rules: &mut Rules<'_>, accepted: Accepted<W>) -> Result<Evidence, Stop> {
    let mut moves = Vec::new();
    let (marks, point) = accepted.trail.way_to(&accepted.region, rules.data, |events, point| {
        for event in rules.events[events].iter().rev() {
            if let &Event::Take { slot, edge: Edge { effect: Some(effect), .. }, .. } = event {
                moves.push(rules.data.edges_taken(effect, Some(slot), point)?);
            }
        }
        Ok(())
    })?;
    let times = times::choose(&marks, accepted.region.zone, &rules.places.scale)?;
    let bound = *times.last().expect("time passes before the bound");
    let evidence = Evidence { witnesses: Vec::new(), left: Vec::new(), point };
    let mut scribe = Scribe { rules, bound, evidence, paths: Vec::new(), moves };
    for (mark, time) in marks.iter().zip(times) {
        if let Mark::Happened(events) = mark {
            scribe.rules.budget.poll()?;
            for index in 0..scribe.rules.events[*events].len() {
                scribe.write(scribe.rules.events[*events][index], time)?;
            }
        }
    }
    Ok(scribe.evidence)
}

struct Scribe<'r, 'a> {
    rules: &'r mut Rules<'a>,
    bound: Rational,
    evidence: Evidence,
    /// For each witness: its quantifier, and where it started.
    paths: Vec<(Binder, Start)>,
    /// The edges of each move that depends on wide variables, from the last.
    moves: Vec<Vec<EdgeId>>,
}

impl Scribe<'_, '_> {
    fn write(&mut self, event: Event, time: Rational) -> Result<(), Stop> {
        match event {
            Event::Start(binder, start) => {
                let point = self.rules.data.of_slot(&self.evidence.point, binder.slot);
                let (initial, moves) = self.rules.starts.way_to(start, point, &self.rules.places)?;
                let execution = Execution { start: initial, steps: Vec::new(), end: self.bound, end_closed: false };
                let index = self.begin((binder, start), time, execution);
                moves.into_iter().try_for_each(|taken| self.add_step(index, taken, time, false))?;
            }
            Event::Branch(binder) => {
                let parent = self.index_of(binder.parent.expect("a branch has a parent"));
                self.begin((binder, self.paths[parent].1), time, self.evidence.witnesses[parent].execution.clone());
            }
            Event::Take { slot, edge, late } => {
                let index = self.index_of(slot);
                let taken = self.move_along(edge, index)?;
                self.add_step(index, taken, time, late)?;
            }
            Event::End { slot, closed } => {
                let index = self.index_of(slot);
                let execution = &mut self.evidence.witnesses[index].execution;
                (execution.end, execution.end_closed) = (time, closed);
            }
            Event::Leave(slot) => {
                let index = self.index_of(slot);
                self.evidence.left.push((index, self.paths[index].0, self.paths[index].1));
            }
        }
        Ok(())
    }

    fn begin(&mut self, path @ (binder, ..): (Binder, Start), at: Rational, execution: Execution) -> usize {
        // A path that is resumed is written without the others.
        let parent = self.paths.iter().rposition(|(other, ..)| Some(other.slot) == binder.parent);
        self.evidence.witnesses.push(Witness { quantifier: binder.node, parent, at, execution });
        self.paths.push(path);
        self.paths.len() - 1
    }

    fn index_of(&self, slot: Slot) -> usize {
        self.paths.iter().rposition(|(binder, ..)| binder.slot == slot).expect("a path begins before it is used")
    }

    /// The search may have taken this edge from another place, which behaves like the one where the witness is.
    fn move_along(&mut self, edge: Edge, witness: usize) -> Result<Taken, Stop> {
        if edge.effect.is_some() {
            return Ok((self.moves.pop().expect("each has been found"), edge.target));
        }
        let places = &mut self.rules.places;
        let here = places.place_of((self.evidence.witnesses[witness].execution.last_configuration(), false), None)?;
        let mut edges = places.edges(here, self.rules.budget)?.map(|number| places.edge(number));
        let found = edges.find(|(other, _)| *other == edge).map(|(_, it)| (places.moved[it.edges].to_vec(), it.target));
        found.ok_or_else(|| Stop::Internal("two merged states have different edges".into()))
    }

    fn add_step(&mut self, witness: usize, taken: Taken, time: Rational, late: bool) -> Result<(), Stop> {
        let target = self.target(self.evidence.witnesses[witness].execution.last_configuration(), &taken)?;
        self.evidence.witnesses[witness].execution.steps.push(Step { time, late, edges: taken.0, target });
        Ok(())
    }

    /// A place says nothing of the wide variables, so their values come from making the move.
    fn target(&self, source: &Configuration, (edges, place): &Taken) -> Result<Configuration, Stop> {
        let (places, mut target) = (&self.rules.places, None);
        if !places.data.is_symbolic() {
            return Ok(places.configuration(*place));
        }
        places.outer.stepper.moves(source, &mut |offered| match offered {
            Ok(step) if step.edges[..] == *edges => target = Some(step.target),
            Err(dropped) if dropped.edges[..] == *edges => target = Some(source.clone()),
            _ => {}
        })?;
        target.ok_or_else(|| Stop::Internal("the values of a witness do not allow one of its moves".into()))
    }
}
