//! A network with just one execution, so that inner paths can be searched against that one alone.

use crate::check::evidence::{Execution, Step};
use crate::model::{
    ActionId, Cell, ClockId, Comparison, Condition, Domain, Edge, Expr, Model, Name, ProcessId, Rational, Start,
    Statement, Synchronisation, Urgency, Value, Variable, VariableId,
};

/// Under `runs full`, it shows just what the execution shows. It has one more clock and one more variable.
pub fn pinned(model: &Model, execution: &Execution) -> Model {
    let mut pinned = Model { edges: Vec::new(), sync_vectors: Vec::new(), actions: Vec::new(), ..model.clone() };
    let (time, turn) = (ClockId::from(model.clocks.len()), VariableId::from(model.variables.len()));
    let at =
        |comparison, moment: Rational| Condition::Clock(time.into(), comparison, Expr::Constant(Value::Number(moment)));
    let turn_is = |comparison, number: usize| {
        Condition::compare(comparison, Expr::Read(Cell::variable(turn)), Expr::number(number as i64))
    };
    // Of the steps of one instant, only the last is seen.
    let seen: Vec<_> = execution.steps.chunk_by(|one, next| one.time == next.time).filter_map(<[_]>::last).collect();

    let is_in_time = |(number, step): (usize, &&Step)| {
        Condition::Any(vec![turn_is(Comparison::NotEqual, number), at(Comparison::LessOrEqual, step.time)])
    };
    let deadlines = Condition::All(seen.iter().enumerate().map(is_in_time).collect());
    for (index, location) in pinned.locations.iter_mut().enumerate() {
        location.initial = model.location_of(&execution.start, location.process).index() == index;
        location.invariant =
            if location.process == ProcessId(0) { deadlines.clone() } else { Condition::Constant(true) };
        location.urgency = Urgency::Relaxed;
    }
    for (index, variable) in pinned.variables.iter_mut().enumerate() {
        variable.start = Start::Value(model.value_of(&execution.start, index.into()));
    }
    pinned.clocks.push(Name::plain("time"));
    let domain = Domain::Range(0, seen.len() as i32);
    pinned.variables.push(Variable { name: Name::plain("turn"), domain, start: Start::Value(0.into()) });

    let mut before = &execution.start;
    for (number, step) in seen.into_iter().enumerate() {
        pinned.actions.push(Name::plain("step"));
        let changes = model.differing_variables(before, &step.target).map(|it| (it, model.value_of(&step.target, it)));
        let changes = changes.chain([(turn, (number as i64 + 1).into())]);
        let mut updates: Vec<_> =
            changes.map(|(it, value)| Statement::assign(Cell::variable(it), Expr::Constant(value))).collect();
        for (source, target) in model.locations_of(before).zip(model.locations_of(&step.target)) {
            let guard = Condition::All(vec![turn_is(Comparison::Equal, number), at(Comparison::Equal, step.time)]);
            let (sync, updates) = (Synchronisation::Shared(ActionId::from(number)), std::mem::take(&mut updates));
            pinned.edges.push(Edge { source, target, sync, event: Vec::new(), guard, updates });
        }
        before = &step.target;
    }
    pinned
}
