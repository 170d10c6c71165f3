//! How long the extra checks may take: a part of what the verdict took, and little past the user's timeout.

use std::time::{Duration, Instant};

use super::Undecided;
use crate::check::{Budget, Cancellation, Engine, Options, Outcome, Stop, Verdict};
use crate::panics;

/// Enough for any small model on a busy machine, so that its warnings do not come and go.
/// A build without optimisation is ten times slower.
const FLOOR: Duration = Duration::from_millis(if cfg!(debug_assertions) { 4000 } else { 400 });
const AUDIT_FLOOR: Duration = FLOOR.saturating_mul(5);
const FOR_EVER: Duration = Duration::from_secs(1 << 30);
/// After a slow verdict, they get its time divided by this.
const PARTS_OF_A_VERDICT: u32 = 4;
/// The most by which they may pass the timeout.
const GRACE: Duration = Duration::from_secs(2);

/// How long the checks may take that can end in a warning on a property that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// Someone is waiting for the program to end.
    Short,
    /// They run behind an editor.
    Long,
    /// A warning decides the outcome, so they get as long as a verdict does.
    Full,
}

#[derive(Clone, Copy)]
pub struct Allowance<'a> {
    pub cancellation: &'a Cancellation,
    /// For one check, so that one that is hard leaves time for the others.
    share: Duration,
    deadline: Instant,
    /// The verdict's, if it was the fast one. The other would not answer within the allowance.
    engine: Option<Engine>,
    memory: usize,
}

impl<'a> Allowance<'a> {
    pub fn after(outcome: &Outcome, options: &Options, cancellation: &'a Cancellation) -> Self {
        // With no verdict, what they find is all that the user gets.
        let parts = if matches!(outcome.verdict, Verdict::Unknown(_)) { 1 } else { PARTS_OF_A_VERDICT };
        Self::of(total_time(outcome.elapsed, parts, options.timeout), outcome, options, cancellation)
    }

    pub fn for_audit(patience: Patience, outcome: &Outcome, options: &Options, cancellation: &'a Cancellation) -> Self {
        let usual = outcome.elapsed.max(AUDIT_FLOOR);
        let wanted = match patience {
            Patience::Short => usual,
            Patience::Long => usual * 5,
            Patience::Full => FOR_EVER,
        };
        Self::of(wanted.min(options.timeout.unwrap_or(FOR_EVER)), outcome, options, cancellation)
    }

    /// For the notes that every `holds` is tried for. They are seldom found, so no one waits long for them.
    pub fn for_doubts(
        patience: Patience,
        outcome: &Outcome,
        options: &Options,
        cancellation: &'a Cancellation,
    ) -> Self {
        let total = match patience {
            Patience::Short => outcome.elapsed.saturating_mul(4).clamp(FLOOR / 12, FLOOR / 2),
            Patience::Long | Patience::Full => FLOOR,
        };
        Self { share: total, ..Self::of(total, outcome, options, cancellation) }
    }

    fn of(total: Duration, outcome: &Outcome, options: &Options, cancellation: &'a Cancellation) -> Self {
        let engine = Some(outcome.engine).filter(|&engine| engine == Engine::Zones);
        Self { cancellation, engine, share: total / 2, deadline: Instant::now() + total, memory: options.memory }
    }

    /// For a check that asks many questions, so that together they take no more than one may.
    pub fn part(&self) -> Self {
        Self { deadline: self.deadline.min(Instant::now() + self.share), ..*self }
    }

    /// For one check. `None` once the time is spent.
    pub fn options(&self) -> Option<Options> {
        let left =
            self.deadline.checked_duration_since(Instant::now()).filter(|_| !self.cancellation.is_cancelled())?;
        Some(Options { timeout: Some(left.min(self.share)), engine: self.engine, memory: self.memory })
    }

    /// For a check that most properties get, and that leads at most to a note.
    pub fn brief_options(&self) -> Option<Options> {
        self.options().map(|options| Options { timeout: options.timeout.map(|it| it / 4), ..options })
    }

    /// A fault in one of these searches must not cost the user a verdict that stands without it.
    pub fn search<T>(&self, run: impl FnOnce(&Budget) -> Result<T, Stop>) -> Result<T, Undecided> {
        let deadline = self.options().ok_or(Undecided)?.timeout.map(|timeout| Instant::now() + timeout);
        let budget = Budget::new(self.cancellation.clone(), deadline, self.memory);
        panics::catch(|| run(&budget)).ok().and_then(Result::ok).ok_or(Undecided)
    }

    /// Replaying takes time in proportion to the executions, and needs no deadline.
    pub fn for_replay(&self) -> Budget<'static> {
        Budget::new(self.cancellation.clone(), None, self.memory)
    }
}

fn total_time(check_took: Duration, parts: u32, timeout: Option<Duration>) -> Duration {
    let wanted = (check_took / parts).max(FLOOR);
    timeout.map_or(wanted, |limit| wanted.min(limit.saturating_sub(check_took).saturating_add((limit / 10).min(GRACE))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_the_cost_of_the_verdict_and_keeps_near_the_timeout() {
        let millis = |took, parts, limit: Option<u64>| {
            total_time(Duration::from_millis(took), parts, limit.map(Duration::from_millis)).as_millis()
        };
        assert_eq!(millis(1, 4, Some(60_000)), FLOOR.as_millis());
        assert_eq!(millis(80_000, 4, None), 20_000);
        assert_eq!(millis(9_600, 4, Some(10_000)), 1_400);
        assert_eq!(millis(60_000, 1, Some(60_000)), 2_000);
        assert_eq!(millis(1_010, 1, Some(1_000)), 100);
    }
}
