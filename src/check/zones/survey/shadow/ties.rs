//! What is known of a shadow's clocks. It has no zone: each clock is only tied to one of the outer path's.

use crate::check::zones::bound::{Limit, Side};
use crate::model::ClockId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tie {
    Loose,
    Equal(ClockId),
    AtLeast(ClockId),
    AtMost(ClockId),
    /// It has been set at this instant.
    Value(i64),
}

impl Tie {
    pub fn stored(self) -> i32 {
        match self {
            Tie::Loose | Tie::Value(_) => -1,
            Tie::Equal(clock) => 3 * clock.0 as i32,
            Tie::AtLeast(clock) => 3 * clock.0 as i32 + 1,
            Tie::AtMost(clock) => 3 * clock.0 as i32 + 2,
        }
    }

    pub fn restored(number: i32) -> Self {
        let Ok(number) = u32::try_from(number) else { return Tie::Loose };
        [Tie::Equal, Tie::AtLeast, Tie::AtMost][number as usize % 3](ClockId(number / 3))
    }

    pub fn renamed(self, images: &[ClockId]) -> Self {
        match self {
            Tie::Equal(clock) => Tie::Equal(images[clock.index()]),
            Tie::AtLeast(clock) => Tie::AtLeast(images[clock.index()]),
            Tie::AtMost(clock) => Tie::AtMost(images[clock.index()]),
            Tie::Loose | Tie::Value(_) => self,
        }
    }

    /// After the outer path's `resets`. Where there is a choice, it is tied to its `mate`.
    pub fn after(self, resets: &[(ClockId, i64)], mate: ClockId) -> Self {
        let set_to = |clock: ClockId| resets.iter().find(|(own, _)| *own == clock).map(|&(_, value)| value);
        match self {
            Tie::Value(value) if set_to(mate) == Some(value) => Tie::Equal(mate),
            Tie::Value(value) => match resets.iter().find(|(_, own)| *own == value) {
                Some(&(clock, _)) => Tie::Equal(clock),
                None if value == 0 => Tie::AtMost(mate),
                None => Tie::Loose,
            },
            Tie::Equal(clock) | Tie::AtLeast(clock) | Tie::AtMost(clock) => match set_to(clock) {
                None => self,
                Some(0) => Tie::AtLeast(clock),
                Some(_) => Tie::Loose,
            },
            Tie::Loose if set_to(mate) == Some(0) => Tie::AtLeast(mate),
            Tie::Loose => Tie::Loose,
        }
    }
}

/// Whether the shadow's clocks meet the `limits` whenever the outer path's meet the `facts`.
pub fn imply(facts: &[Limit], ties: &[Tie], limits: &[Limit]) -> bool {
    limits.iter().all(|limit| match (ties[limit.clock as usize], limit.side) {
        (Tie::Value(value), side) => side.admits(value),
        (Tie::Equal(clock) | Tie::AtMost(clock), Side::Upper(bound)) => {
            facts.iter().any(|fact| fact.clock == clock.0 && matches!(fact.side, Side::Upper(own) if own <= bound))
        }
        (Tie::Equal(clock) | Tie::AtLeast(clock), Side::Lower(bound)) => {
            facts.iter().any(|fact| fact.clock == clock.0 && matches!(fact.side, Side::Lower(own) if own <= bound))
        }
        _ => false,
    })
}
