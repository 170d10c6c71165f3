//! Finds the point of no return on one execution of a network, by asking what can follow each of a few of its states.

use super::super::Loss;
use crate::check::advice::ghosts::{self, add_counter, assign, fresh_name, read};
use crate::check::advice::{Adviser, Checked, Undecided};
use crate::check::evidence::{Execution, Walk};
use crate::check::{Budget, Stop};
use crate::model::{
    ClockId, Comparison, Condition, Expr, Location, LocationId, Model, Process, Rational, Start, Statement, Stepper,
    Urgency, Value,
};

impl Adviser<'_> {
    /// What dooms the execution, with the execution up to there. `None` if it is not doomed at its end.
    pub(super) fn point_of_no_return(&self, execution: &Execution) -> Checked<(Loss, Execution)> {
        // The start, and then the points after each delay and each step, in turn.
        let up_to = |point: usize| {
            let (taken, reached) = (point / 2, point.div_ceil(2));
            let end = reached
                .checked_sub(1)
                .map_or(Rational::ZERO, |it| execution.steps.get(it).map_or(execution.end, |step| step.time));
            Execution {
                start: execution.start.clone(),
                steps: execution.steps[..taken].to_vec(),
                end,
                end_closed: true,
            }
        };
        let has_hope = |point| {
            let past = up_to(point);
            let model = self.allowance.search(|budget| resumed(self.model, &past, self.property.bound, budget))?;
            self.escapes_the_lock(&model, self.property.bound - past.end).ok_or(Undecided)
        };
        let (mut hopeful, mut doomed) = (0, 2 * execution.steps.len() + usize::from(execution.end_closed));
        if has_hope(doomed)? {
            return Ok(None);
        }
        while hopeful < doomed {
            let middle = (hopeful + doomed) / 2;
            (hopeful, doomed) = if has_hope(middle)? { (middle + 1, doomed) } else { (hopeful, middle) };
        }
        let loss = match doomed {
            0 => Loss::Start(Vec::new()),
            _ if doomed % 2 == 0 => Loss::Move(doomed / 2 - 1),
            _ => Loss::Delay,
        };
        Ok(Some((loss, up_to(doomed))))
    }
}

/// The model that starts where `past` ends. One more process sets the clocks, before anything else happens.
pub fn resumed(original: &Model, past: &Execution, bound: Rational, budget: &Budget) -> Result<Model, Stop> {
    let stepper = Stepper::new(original);
    let (walk, mut model) = (Walk::after(&stepper, past, bound, budget)?, original.clone());
    for (index, variable) in model.variables.iter_mut().enumerate() {
        variable.start = Start::Value(original.value_of(&walk.configuration, index.into()));
    }
    let is_set = add_counter(&mut model, 1);
    let has_value = |value| Condition::compare(Comparison::Equal, read(is_set), Expr::number(value));
    for (index, location) in model.locations.iter_mut().enumerate() {
        location.initial = original.location_of(&walk.configuration, location.process).index() == index;
        location.invariant = Condition::Any(vec![has_value(0), location.invariant.clone()]);
    }
    model.edges.iter_mut().for_each(|edge| edge.guard = Condition::All(vec![has_value(1), edge.guard.clone()]));

    let mut updates = vec![assign(is_set, Expr::number(1))];
    for clock in (0..model.clocks.len()).map(ClockId::from) {
        let reading = Box::new(Expr::Constant(Value::Number(walk.reading(clock)?)));
        updates.push(Statement { effect: Expr::SetClock(clock.into(), reading), written: None });
    }
    let (process, [source, target]) =
        (model.processes.len(), [0, 1].map(|it| LocationId::from(model.locations.len() + it)));
    model.processes.push(Process { name: fresh_name(process) });
    let blank = ghosts::location(process.into(), target);
    model
        .locations
        .extend([Location { initial: true, accepting: false, urgency: Urgency::Committed, ..blank.clone() }, blank]);
    model.edges.push(ghosts::edge([source, target], Condition::Constant(true), updates));
    Ok(model)
}
