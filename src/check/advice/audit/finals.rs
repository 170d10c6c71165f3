//! Finds a start or an edge that no accepting execution has, because no final state comes after it in time.

use super::Loss;
use super::locks::{Doom, resumed};
use crate::check::advice::ghosts::{self, Doubled};
use crate::check::advice::writer::Writer;
use crate::check::advice::{Adviser, Checked, Undecided};
use crate::check::evidence::{Execution, Step};
use crate::logic::{Property, Runs};
use crate::model::{Comparison, Condition, Edge, EdgeId, Expr, Model, Rational, Semantics, Start, Synchronisation};

#[derive(Clone, Debug)]
pub struct NeverFinal {
    pub loss: Loss,
    /// It ends with what is lost.
    pub execution: Execution,
    /// One at which it is not lost.
    pub larger_bound: Option<Rational>,
}

impl Adviser<'_> {
    pub(super) fn never_final(&self, has_no_lock: bool) -> Checked<NeverFinal> {
        if self.model.is_final_everywhere() {
            return Ok(None);
        }
        // If time goes on, and whatever lasts is final in the end, then nothing is lost.
        let unfinished = if has_no_lock { self.part().lasts_unfinished() } else { Err(Undecided) };
        if unfinished == Ok(None) {
            return Ok(None);
        }
        match self.unfinished_start() {
            Ok(None) => Ok(self.unfinished_edge()?.or_else(|| self.unfinished_opening(unfinished.ok()??))),
            Err(Undecided) => self.unfinished_edge()?.map(Some).ok_or(Undecided),
            found => found,
        }
    }

    fn unfinished_start(&self) -> Checked<NeverFinal> {
        let Property { bound, runs, .. } = *self.property;
        if blind_to_the_start(self.model)
            .is_some_and(|blind| self.part().has_an_execution(&blind, bound, runs) == Some(true))
        {
            return Ok(None);
        }
        let Some(execution) = self.doomed_start(Doom::NeverFinishes)? else { return Ok(None) };
        let counts = |model: &Model, bound| self.has_an_execution(model, bound, runs);
        let values = self.values_to_blame(&execution, |model| counts(model, bound));
        let lost = self.starting_like(&execution, &values);
        let larger_bound = self.larger_bounds().find(|&larger| counts(&lost, larger) == Some(true));
        Ok(Some(NeverFinal { loss: Loss::Start(values), execution, larger_bound }))
    }

    /// A network often picks its secret with its first moves. This tries only those of one execution.
    fn unfinished_opening(&self, mut execution: Execution) -> Option<NeverFinal> {
        let Property { bound, runs, .. } = *self.property;
        let last = execution.steps.partition_point(|step| step.time == Rational::ZERO).checked_sub(1);
        execution.end_with_step(last.filter(|_| self.model.semantics == Semantics::Network)?);
        let opened = self.allowance.search(|budget| resumed(self.model, &execution, bound, budget)).ok()?;
        let counts = |bound| self.has_an_execution(&opened, bound, runs);
        let larger_bound = || self.larger_bounds().find(|&larger| counts(larger) == Some(true));
        (counts(bound) == Some(false)).then(|| NeverFinal {
            loss: Loss::Opening,
            execution,
            larger_bound: larger_bound(),
        })
    }

    fn unfinished_edge(&self) -> Checked<NeverFinal> {
        let Property { bound, runs, .. } = *self.property;
        // Covering the edges takes a question for each execution, and a single automaton may need thousands.
        if self.model.semantics == Semantics::Interval && self.part().doomed_state(Doom::NeverFinishes) == Ok(None) {
            return Ok(None);
        }
        let mut is_open = edges_that_matter(self.model);
        while is_open.contains(&true) {
            let Some(execution) = self.takes_one(self.model, &is_open, bound, runs)? else { break };
            execution.steps.iter().flat_map(|step| &step.edges).for_each(|edge| is_open[edge.index()] = false);
        }
        let Some(mut execution) = self.takes_one(self.beginnings(), &is_open, bound, Runs::Any)? else {
            return Ok(None);
        };
        let first_open = |step: &Step| step.edges.iter().copied().find(|edge| is_open[edge.index()]);
        let (place, edge) = execution
            .steps
            .iter()
            .enumerate()
            .find_map(|(place, step)| Some((place, first_open(step)?)))
            .ok_or(Undecided)?;
        execution.end_with_step(place);
        let only: Vec<_> = (0..is_open.len()).map(|other| other == edge.index()).collect();
        let fits = |&larger: &Rational| matches!(self.takes_one(self.model, &only, larger, runs), Ok(Some(_)));
        Ok(Some(NeverFinal { loss: Loss::Move(place), execution, larger_bound: self.larger_bounds().find(fits) }))
    }

    /// An accepting execution with one of the edges that are `wanted`.
    fn takes_one(&self, model: &Model, wanted: &[bool], bound: Rational, runs: Runs) -> Checked<Execution> {
        if !wanted.contains(&true) {
            return Ok(None);
        }
        let writer = Writer::default();
        if model.semantics != Semantics::Network {
            let mut doubled = Doubled::new(model, |edge: EdgeId| wanted[edge.index()]);
            doubled.require_crossing();
            let property = Property { runs, ..writer.some_execution(writer.truth(true), bound) };
            return Ok(self.find(&doubled.model, &property)?.map(|execution| doubled.undo(execution)));
        }
        let mut marked = model.clone();
        let mark = ghosts::add_counter(&mut marked, 1);
        for (edge, _) in marked.edges.iter_mut().zip(wanted).filter(|(_, is_wanted)| **is_wanted) {
            edge.updates.push(ghosts::assign(mark, Expr::number(1)));
        }
        let is_marked = writer.value_is(mark, Comparison::Equal, Expr::number(1));
        let property = Property { runs, ..writer.some_execution(writer.now_or_later(is_marked), bound) };
        Ok(self.find(&marked, &property)?.map(|execution| ghosts::own_execution(model, &marked, &execution)))
    }
}

/// By edge: whether it leaves a state that is not final. What comes after a final state has had its turn.
fn edges_that_matter(model: &Model) -> Vec<bool> {
    let has_a_choice = |process| model.locations.iter().any(|it| it.process == process && !it.accepting);
    let is_early = |edge: &Edge| {
        let source = &model.locations[edge.source.index()];
        !source.accepting || source.initial || !has_a_choice(source.process)
    };
    model.edges.iter().map(is_early).collect()
}

/// The network with only the moves that every start allows alike. `None` if starts differ in more than guards can see.
fn blind_to_the_start(model: &Model) -> Option<Model> {
    let reads_a_choice = |code: &Expr| {
        let mut is_found = false;
        code.walk(&mut |part| match part {
            Expr::Read(cell) => {
                is_found |= cell.variables(model).iter().any(|it| model.variables[it.index()].start == Start::Any)
            }
            Expr::Call(_) => is_found = true,
            _ => {}
        });
        is_found
    };
    let depends = |condition: &Condition| {
        let mut is_found = false;
        condition.each_operand(&mut |operand| is_found |= reads_a_choice(operand));
        is_found
    };
    let starts = model.locations.iter().filter(|location| location.initial).count();
    if starts > model.processes.len() || model.locations.iter().any(|location| depends(&location.invariant)) {
        return None;
    }
    let mut blind = model.clone();
    for edge in &mut blind.edges {
        let is_sighted = depends(&edge.guard) || edge.updates.iter().any(|update| reads_a_choice(&update.effect));
        if let Synchronisation::Channel(usage) = &edge.sync {
            // These two bear on what else can happen even where they are not taken.
            let is_compulsory = usage.urgent || usage.broadcast && !usage.sends;
            if is_sighted && is_compulsory || usage.channel.subscripts.iter().any(|it| reads_a_choice(&it.index)) {
                return None;
            }
        }
        if is_sighted {
            edge.guard = Condition::Constant(false);
        }
    }
    Some(blind)
}
