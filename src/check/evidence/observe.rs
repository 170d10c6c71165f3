//! What a formula can see of an execution, and when.

use super::{Execution, Moment, Step, Stretch};
use crate::logic::Atom;
use crate::model::{Configuration, Model, Semantics, When};

/// A configuration, with the times at which it is seen.
#[derive(Clone, Copy, Debug)]
pub struct Stay<'e> {
    /// An instant in point semantics. Empty in a network if the next move is made at the same instant.
    pub seen: Stretch,
    pub configuration: &'e Configuration,
    pub entered_by: Option<&'e Step>,
    /// That of the whole execution.
    pub start: &'e Configuration,
}

impl Step {
    /// The first moment at which its target can be seen.
    pub fn moment(&self) -> Moment {
        Moment { time: self.time, just_after: self.late }
    }
}

impl Execution {
    pub fn alive(&self) -> Stretch {
        Stretch { from: Moment::ZERO, to: Moment { time: self.end, just_after: self.end_closed } }
    }

    pub fn last_configuration(&self) -> &Configuration {
        self.steps.last().map_or(&self.start, |step| &step.target)
    }

    /// Cuts off all that comes after the step at this place.
    pub fn end_with_step(&mut self, place: usize) {
        self.steps.truncate(place + 1);
        (self.end, self.end_closed) = (self.steps[place].time, true);
    }

    /// In order. In point semantics there is one for each event.
    pub fn stays(&self, semantics: Semantics) -> impl Iterator<Item = Stay<'_>> {
        (usize::from(semantics == Semantics::Point)..=self.steps.len()).map(move |taken| self.stay(semantics, taken))
    }

    /// `None` after the end, and between events in point semantics.
    pub fn seen_at(&self, semantics: Semantics, moment: Moment) -> Option<Stay<'_>> {
        let stay = self.stay(semantics, self.steps_by(moment).len());
        (stay.seen.contains(moment) && (semantics != Semantics::Point || stay.entered_by.is_some())).then_some(stay)
    }

    /// The steps that have been taken by the time that `moment` is seen.
    pub fn steps_by(&self, moment: Moment) -> &[Step] {
        &self.steps[..self.steps.partition_point(|step| step.moment() <= moment)]
    }

    /// The one after `taken` steps.
    pub fn stay(&self, semantics: Semantics, taken: usize) -> Stay<'_> {
        let entered_by = self.steps[..taken].last();
        let from = entered_by.map_or(Moment::ZERO, Step::moment);
        let to = match semantics {
            Semantics::Point => Moment::after(from.time),
            Semantics::Interval | Semantics::Network => self.steps.get(taken).map_or(self.alive().to, Step::moment),
        };
        let configuration = entered_by.map_or(&self.start, |step| &step.target);
        Stay { seen: Stretch { from, to }, configuration, entered_by, start: &self.start }
    }
}

impl<'e> Stay<'e> {
    pub fn as_of(&self, when: When) -> &'e Configuration {
        if when == When::Initial { self.start } else { self.configuration }
    }

    pub fn shows(&self, model: &Model, atom: Atom) -> bool {
        match atom {
            Atom::Label(label) if model.semantics == Semantics::Point => {
                let mut edges = self.entered_by.iter().flat_map(|step| &step.edges);
                edges.any(|edge| model.edges[edge.index()].event.contains(&label))
            }
            Atom::Label(label) => model.has_label(self.configuration, label),
            Atom::Location(location) => {
                model.location_of(self.configuration, model.locations[location.index()].process) == location
            }
            Atom::Alive | Atom::Event => true,
        }
    }
}
