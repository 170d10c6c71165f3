//! What in the model keeps a path from doing what the formula asks.

use super::parting::LONGEST_MOVE;
use super::{Attempt, Remark, Story};
use crate::check::Budget;
use crate::check::evidence::{self, Execution, Moment, Obstacle, Stay, When};
use crate::explain::escape::shorten;
use crate::explain::names::within_process;
use crate::explain::prose::{self, code, list, name};
use crate::model::{Condition, Semantics};

const MOST_MOVES: usize = 2;

impl Story<'_> {
    /// Why the branch that keeps up longest cannot show something else at the moment that it fails.
    pub(super) fn obstacle(&self, budget: &Budget) -> Option<Remark> {
        let claim = &self.blame.example.as_ref().filter(|_| self.attempt == Some(Attempt::Longest))?.culprit;
        let (attempt, When::At(moment)) = (claim.witness?, claim.when) else { return None };
        let seen = self.seen(attempt, moment)?;
        let readings = self.readings(claim, &claim.facts);
        let would_help = |stay: Stay<'_>| {
            let mut its_own = readings.iter().filter(|&&(_, witness)| witness == attempt);
            its_own.any(|&(subject, _)| self.value(subject, stay) != self.value(subject, seen))
        };
        let execution = &self.witnesses[attempt].execution;
        let gives_up = format!("{} must give up", self.path(attempt));
        if let Some(state) = self.unfinished_business(execution, moment) {
            return Some(Remark::new(&format!(
                "{gives_up}: only executions that get to a final state count, and {state} is not one"
            )));
        }
        Some(match evidence::obstacle(self.model, execution, moment, &would_help, budget).ok()?? {
            Obstacle::Guard { edges, readings } => {
                let reads = readings
                    .iter()
                    .map(|(clock, value)| format!("{} is {value}", name(&self.model.clocks[clock.index()])));
                let (wanted, now) = (self.show_move(&edges), prose::at_time(Moment::at(moment.time)));
                let text =
                    format!("{gives_up}: it would have to take {wanted}, but {} {now}", list(reads.collect(), 3));
                let mut remark = Remark::new(&text);
                remark.point_at(&edges, &format!("{} cannot take this edge {now}", self.path(attempt)));
                remark
            }
            Obstacle::Invariant(configuration) => {
                let invariants = self.model.locations_of(&configuration).filter_map(|location| {
                    let invariant = &self.model.locations[location.index()].invariant;
                    let process = self.model.locations[location.index()].process;
                    let condition = within_process(self.model, process, &self.model.show_condition(invariant));
                    let text = format!("{} invariant {condition}", self.model.show_location(location));
                    (*invariant != Condition::Constant(true)).then(|| code(shorten(&text, LONGEST_MOVE)))
                });
                Remark::new(&format!(
                    "{gives_up}: it would have to stay longer than {} allows",
                    list(invariants.collect(), 2)
                ))
            }
        })
    }

    /// A state that is not final, if the path moves at this moment although nothing else keeps it from waiting.
    fn unfinished_business(&self, execution: &Execution, moment: Moment) -> Option<String> {
        let earlier = execution.steps.partition_point(|step| step.time < moment.time);
        execution.steps.get(earlier).filter(|step| step.time == moment.time && !moment.just_after)?;
        let locations = || self.model.locations_of(execution.stay(self.model.semantics, earlier).configuration);
        locations().all(|location| self.model.lets_wait(location)).then_some(())?;
        let unfinished = locations().find(|location| !self.model.locations[location.index()].accepting)?;
        Some(name(self.model.show_location(unfinished)))
    }

    /// Where a path waits in vain because it can make no move.
    pub(super) fn dead_end(&self, budget: &Budget) -> Option<Remark> {
        let claim = self.focus();
        let (witness, When::Throughout(window)) = (claim.witness?, claim.when) else { return None };
        let execution = &self.witnesses[witness].execution;
        let is_awaited = self.readings(claim, &claim.reads).iter().any(|&(_, read)| read == witness);
        let lasts = !window.is_empty() && window.to <= execution.alive().to;
        if self.truth || !is_awaited || !lasts || self.model.semantics == Semantics::Point {
            return None;
        }
        let moves = evidence::blocked_moves(self.model, execution, window, budget).ok()??;
        let stay = execution.stays(self.model.semantics).take_while(|stay| stay.seen.from < window.to).last()?;
        // It has only just got there.
        if stay.seen.meet(window).is_instant() && !window.is_instant() {
            return None;
        }
        let states = self.model.locations_of(stay.configuration).map(|it| name(self.model.show_location(it)));
        let (path, time) = (self.path(witness), self.time(When::Throughout(stay.seen.meet(window))));
        let reason = match moves.len() {
            0 => "no move leads on".into(),
            _ => {
                let shown = list(moves.iter().map(|edges| self.show_move(edges)).collect(), MOST_MOVES);
                format!("the clocks never allow {shown}")
            }
        };
        let mut remark = Remark::new(&format!("{time}, {path} is stuck in {}: {reason}", list(states.collect(), 3)));
        for edges in moves.iter().take(MOST_MOVES + 1) {
            remark.point_at(edges, &format!("{path} cannot take this edge {time}"));
        }
        Some(remark)
    }
}
