//! Plain reachability for one path: no formula, no bound and no evidence, and so several times as fast.
//!
//! It shows that there is no witness, where that follows from a condition that holds in every configuration. It may
//! reach too much, so it shows nothing else.

mod explore;
mod frontier;
mod passed;
mod safety;
mod shadow;
mod steps;

use std::sync::{Mutex, MutexGuard, PoisonError};

use explore::Survey;
pub use safety::Safety;
pub use shadow::Manner;
use shadow::Shadow;
use steps::{Steps, Timing};

use super::dbm::Word;
use super::scale::Scale;
use crate::check::{Budget, Question, Stop};
use crate::model::ClockUsage;

/// Who else takes part.
#[derive(Clone, Copy)]
pub enum Party<'a> {
    Alone,
    /// A thread for each core.
    WithHelpers,
    /// An inner path.
    WithShadow(Manner<'a>),
}

/// Succeeds only if the question has no witness.
pub fn rule_out(question: Question<'_>, safety: &Safety<'_>, party: Party<'_>, budget: &Budget) -> Result<(), Stop> {
    let usage = [ClockUsage::of(question.model, question.bound)?];
    let scale = Scale::of(question, &usage)?;
    let timing = Timing::of(question.model, &scale)?;
    let steps = Steps::new(question, (&timing, &usage[0]), scale, budget)?;
    let shadow = if let Party::WithShadow(manner) = party { Some(Shadow::new(&steps, safety, manner)) } else { None };
    let run = if scale.beyond <= i32::LARGEST_CONSTANT { Survey::<i32>::run } else { Survey::<i64>::run };
    run((&steps, safety, shadow.as_ref()), matches!(party, Party::WithHelpers), budget)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
