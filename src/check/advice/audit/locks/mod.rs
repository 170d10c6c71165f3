//! Finds a start, a move or a delay after which time is bound to stop, so that no execution through it counts.
//!
//! The cheap ways come first: a proof from the text (`escapes`), and then reachability (`stalls`). What those leave
//! open is put to the engines exactly (`doom`). None of them lists the secrets.

mod coverage;
mod deadlines;
mod doom;
mod escapes;
mod haste;
mod partners;
mod pause;
mod site;
mod stalls;
mod stillborn;
#[cfg(test)]
mod tests;
mod turning;

pub use doom::Doom;
pub use escapes::{constant_bound, lets_time_go_on};
pub use site::{Cause, Lock};
pub use turning::resumed;

use super::{Check, Loss};
use crate::check::advice::writer::Writer;
use crate::check::advice::{Adviser, Checked, Undecided, ghosts};
use crate::check::evidence::Execution;
use crate::logic::Runs;
use crate::model::{Comparison, Expr, Model, Rational, Semantics};

#[derive(Clone, Debug)]
pub struct TimeLock {
    pub loss: Loss,
    /// The last time at which the example is known to be doomed by no more than the `loss`.
    pub doomed_at: Rational,
    /// It goes on to where time stops.
    pub execution: Execution,
    pub lock: Option<Lock>,
}

impl Adviser<'_> {
    /// Even a finding may leave the check `unmade`: a delay that dooms does not rule out a move that does.
    pub(super) fn time_lock(&self, drops_no_move: bool, unmade: &mut Vec<Check>) -> Option<TimeLock> {
        let bound = self.property.bound;
        match self.stillborn_start() {
            Ok(Some((execution, state))) => {
                let loss = Loss::Start(self.values_to_blame(&execution, |model| self.escapes_the_lock(model, bound)));
                let lock = Lock { time: Rational::ZERO, states: vec![state], cause: Cause::Stillborn };
                return Some(TimeLock { loss, doomed_at: Rational::ZERO, execution, lock: Some(lock) });
            }
            Ok(None) => {}
            Err(Undecided) => {
                unmade.push(Check::TimeLock);
                return None;
            }
        }
        // An execution that ends in a lock then counts like any other, but it is compared for no longer than it lasts.
        let is_harmless = self.may_end_anywhere() && !self.has_nested_paths();
        if self.model.semantics == Semantics::Point || is_harmless || lets_time_go_on(self.model) {
            return None;
        }
        let (loss, lead_up) = match self.some_loss(drops_no_move).transpose()? {
            Ok(found @ (Loss::Start(_) | Loss::Move(_), _)) => found,
            slight => {
                let grave = self.lost_start_or_move();
                unmade.extend(grave.is_err().then_some(Check::TimeLock));
                grave.unwrap_or_default().or(slight.ok())?
            }
        };
        let doomed_at = lead_up.end;
        let loss = match loss {
            Loss::Start(_) => Loss::Start(self.values_to_blame(&lead_up, |model| self.escapes_the_lock(model, bound))),
            other => other,
        };
        let (execution, lock) = match site::follow(self.model, &lead_up, bound, &self.allowance.for_replay()) {
            Ok((execution, lock)) => (execution, Some(lock)),
            Err(_) => (lead_up, None),
        };
        Some(TimeLock { loss, doomed_at, execution, lock })
    }

    /// In a single automaton, whatever is found is put down to a delay.
    fn some_loss(&self, drops_no_move: bool) -> Checked<(Loss, Execution)> {
        if self.model.semantics != Semantics::Network {
            return Ok(self.doomed_state(Doom::StopsSoon)?.map(|lead_up| (Loss::Delay, lead_up)));
        }
        match self.stall() {
            Ok(None) if drops_no_move => return Ok(None),
            Ok(Some(stalled)) => {
                if let Ok(Some(found)) = self.part().point_of_no_return(&stalled) {
                    return Ok(Some(found));
                }
            }
            _ => {}
        }
        self.doomed_state(Doom::StopsSoon)?.map(|doomed| self.point_of_no_return(&doomed)?.ok_or(Undecided)).transpose()
    }

    fn stall(&self) -> Checked<Execution> {
        let (writer, bound) = (Writer::default(), self.property.bound);
        let (marked, mark) = stalls::with_stalls_marked(self.beginnings(), bound).ok_or(Undecided)?;
        let has_stalled = writer.now_or_later(writer.value_is(mark, Comparison::Equal, Expr::number(1)));
        let found = self.find(&marked, &writer.some_execution(has_stalled, bound))?;
        Ok(found.map(|execution| ghosts::own_execution(self.model, &marked, &execution)))
    }

    fn escapes_the_lock(&self, model: &Model, bound: Rational) -> Option<bool> {
        let finishes = self.property.runs == Runs::Any && !self.may_end_anywhere();
        let lasts = self.has_an_execution(&ghosts::with_every_state_final(model), bound, Runs::Full)?;
        Some(lasts || finishes && self.has_an_execution(model, bound, Runs::Any)?)
    }
}
