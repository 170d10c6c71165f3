//! Finds a start at which an invariant is false already. No execution has it, so no formula can ask about it.

use super::deadlines::{Deadline, deadlines};
use super::stalls::not;
use crate::check::advice::ghosts::{self, add_counter, assign};
use crate::check::advice::writer::Writer;
use crate::check::advice::{Adviser, Checked};
use crate::check::evidence::{Execution, Walk};
use crate::model::{Comparison, Condition, Expr, LocationId, Model, Rational, Semantics, Stepper, Urgency};

impl Adviser<'_> {
    /// The start, as an execution of no steps, and the state whose invariant it breaks.
    pub(super) fn stillborn_start(&self) -> Checked<(Execution, LocationId)> {
        let is_in_doubt = |location: &LocationId| {
            let location = &self.model.locations[location.index()];
            let has_room = |limits: Vec<Deadline<'_>>| limits.iter().all(|it| it.constant() > Some(Rational::ZERO));
            location.initial && !deadlines(&location.invariant).is_some_and(has_room)
        };
        let suspects: Vec<_> = (0..self.model.locations.len()).map(LocationId::from).filter(is_in_doubt).collect();
        match self.model.semantics {
            _ if suspects.is_empty() => Ok(None),
            Semantics::Network => self.stillborn_in_a_network(&suspects),
            _ => self.allowance.search(|_| {
                let stepper = Stepper::new(self.model);
                for start in stepper.initial() {
                    if Walk::from_start(&stepper, start.clone(), self.property.bound).stay()?.is_empty() {
                        let state = self.model.location_of(&start, 0.into());
                        return Ok(Some((
                            Execution { start, steps: Vec::new(), end: Rational::ZERO, end_closed: true },
                            state,
                        )));
                    }
                }
                Ok(None)
            }),
        }
    }

    /// Asks a model that has no invariants and no time, and an edge for each suspect's invariant being false.
    fn stillborn_in_a_network(&self, suspects: &[LocationId]) -> Checked<(Execution, LocationId)> {
        let mut model = Model { edges: Vec::new(), ..self.beginnings().clone() };
        let mark = add_counter(&mut model, 1);
        for &here in suspects {
            let (guard, updates) = (not(&model.locations[here.index()].invariant), vec![assign(mark, Expr::number(1))]);
            model.edges.push(ghosts::edge([here; 2], guard, updates));
        }
        for location in &mut model.locations {
            (location.invariant, location.urgency) = (Condition::Constant(true), Urgency::Urgent);
        }
        let writer = Writer::default();
        let is_marked = writer.value_is(mark, Comparison::Equal, Expr::number(1));
        Ok(self.find(&model, &writer.some_execution(is_marked, self.property.bound))?.map(|found| {
            let (start, state) = (
                ghosts::own_configuration(self.model, &model, &found.start),
                suspects[found.steps[0].edges[0].index()],
            );
            (Execution { start, steps: Vec::new(), ..found }, state)
        }))
    }
}
