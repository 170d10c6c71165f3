//! Members that need no path and no clock. They are the same all over their owner's zone, so they join its shape.
//!
//! This is the classical subset construction, and is all that nested operators without intervals need.

use smallvec::SmallVec;

use super::draft::Draft;
use super::{Entrance, Role, Rules, Scene, Seen, ShapeId, Situation, overlay};
use crate::check::Stop;
use crate::check::zones::formula::Slots;
use crate::check::zones::interner::ListId;

impl Rules<'_> {
    /// Takes the monitors through the instant and the gap after it. False if one of them wins.
    pub(super) fn run_monitors(&mut self, draft: &mut Draft, situation: Situation) -> Result<bool, Stop> {
        let is_discrete = |goal| self.goals.entry(goal).is_discrete;
        let is_cancelled =
            |monitor| self.shapes.goals[self.shapes.shape(monitor).owed].iter().any(|it| draft.cancelled.contains(it));
        let old = self.shapes.monitors[draft.monitors].iter().filter(|&&it| !is_cancelled(it));
        let new = draft.spawned.iter().filter(|&&goal| is_discrete(goal));
        let entrances: SmallVec<[_; 8]> = (old.map(|&monitor| Entrance::Existing(monitor)))
            .chain(new.map(|&goal| Entrance::Spawned { goal, at_zero: false }))
            .collect();
        draft.spawned.retain(|goal| !is_discrete(*goal));
        draft.monitors = ListId::EMPTY;
        if entrances.is_empty() {
            return Ok(true);
        }

        let plain = |seen: &Seen| Seen { now: self.places.lookalike(seen.now), readings: ListId::EMPTY, ..*seen };
        let instant: Scene = overlay(&self.scenes[situation.scene], &draft.shown).iter().map(plain).collect();
        let gap: Scene = instant.iter().map(|&seen| Seen { now: seen.next, ..seen }).collect();
        let (mut pending, mut kept) = (Vec::new(), SmallVec::<[ShapeId; 8]>::new());
        entrances.into_iter().try_for_each(|entrance| self.advance(entrance, &instant, &mut pending))?;
        while let Some(monitor) = pending.pop() {
            if monitor == ShapeId::EMPTY {
                return Ok(false);
            }
            if !kept.iter().any(|&other| self.has_it_easier(other, monitor)) {
                kept.retain(|other| !self.has_it_easier(monitor, *other));
                kept.push(monitor);
                self.advance(Entrance::Existing(monitor), &gap, &mut pending)?;
            }
        }
        kept.sort_unstable();
        draft.monitors = self.shapes.monitors.intern(&kept);
        Ok(true)
    }

    fn advance(&mut self, entrance: Entrance, scene: &[Seen], reached: &mut Vec<ShapeId>) -> Result<(), Stop> {
        self.budget.poll()?;
        let reads = match entrance {
            Entrance::Existing(shape) => self.shapes[shape].reads,
            Entrance::Spawned { goal, .. } => self.goals.entry(goal).reads,
            Entrance::Resumed(..) => unreachable!("a monitor has no path"),
        };
        let scene = self.part_of(scene, reads);
        let situation = Situation { entrance, role: Role::Member, prefix: 0, scene, pool_reads: Slots::NONE };
        reached.extend(self.instants(situation)?.iter().map(|transition| transition.target));
        Ok(())
    }

    /// Whether one monitor owes no more than another, and has no more monitors of its own to outlast.
    fn has_it_easier(&self, monitor: ShapeId, other: ShapeId) -> bool {
        let (shapes, monitor, other) = (&self.shapes, self.shapes.shape(monitor), self.shapes.shape(other));
        shapes.goals[monitor.owed].iter().all(|goal| shapes.goals[other.owed].contains(goal))
            && shapes.monitors[monitor.monitors].iter().all(|inner| shapes.monitors[other.monitors].contains(inner))
    }
}
