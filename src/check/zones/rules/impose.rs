//! Meets the goals that are due at an instant: guesses disjuncts and paths, and takes on obligations.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::draft::{Clock, Draft, Owed, Path};
use super::shape::timer_reach;
use super::{Drafts, Entrance, Event, Rules, Situation};
use crate::check::Stop;
use crate::check::zones::formula::{Binder, Goal, GoalId, PredicateId, Sight, Slot};
use crate::check::zones::paths::{PlaceId, Start};

impl Rules<'_> {
    pub(super) fn impose(&self, mut draft: Draft, situation: Situation, out: &mut Drafts) -> Result<(), Stop> {
        let sets = &self.data.sets;
        while let Some(goal) = draft.due.pop() {
            self.budget.poll()?;
            let entry = self.goals.entry(goal);
            if !draft.require_data(self.where_true(entry.necessary, &draft)?, sets) {
                return Ok(());
            }
            match entry.goal {
                Goal::Test(_) => {}
                Goal::All(ref parts) => draft.due.extend(parts.iter().rev().copied()),
                Goal::Any(_) if self.holds(entry.sufficient, &draft)? => {}
                Goal::Any(ref parts) => {
                    let [met, unmet] = self.split(entry.sufficient, draft)?;
                    met.map_or(Ok(()), |met| self.impose(met, situation, out))?;
                    let Some(draft) = unmet else { return Ok(()) };
                    return parts.iter().try_for_each(|&part| {
                        let mut chosen = draft.clone();
                        chosen.due.push(part);
                        self.impose(chosen, situation, out)
                    });
                }
                Goal::Refute(opposite) => {
                    let opposite_entry = self.goals.entry(opposite);
                    let [_, Some(unbeaten)] = self.split(opposite_entry.sufficient, draft)? else { return Ok(()) };
                    draft = unbeaten;
                    let may_succeed = sets.and(self.where_true(opposite_entry.necessary, &draft)?, draft.requires);
                    draft.spawned.extend((!may_succeed.is_empty()).then_some(opposite));
                }
                Goal::Exists(binder, body) => {
                    if binder.parent.is_some_and(|parent| draft.sight[usize::from(parent)] == PlaceId::ENDED) {
                        return Ok(());
                    }
                    draft.due.push(body);
                    let at_zero = matches!(situation.entrance, Entrance::Spawned { at_zero: true, .. });
                    match binder.parent {
                        Some(parent) if !at_zero || self.places.model().shares_starts() => {
                            self.branch(&mut draft, binder, parent, situation)
                        }
                        _ => return self.start_anywhere(draft, (binder, body), situation, out),
                    }
                }
                Goal::Until { .. } | Goal::Release { .. } => {
                    draft.owed.push(self.newly_owed(goal));
                    if let Goal::Until { watch: Some(watch), .. } = entry.goal {
                        draft.spawned.push(watch);
                    }
                }
            }
        }
        out.push(draft);
        Ok(())
    }

    pub(super) fn newly_owed(&self, goal: GoalId) -> Owed {
        Owed { goal, timer: timer_reach(&self.goals[goal]).map(|_| Clock::set_to(0)) }
    }

    fn branch(&self, draft: &mut Draft, binder: Binder, parent: Slot, situation: Situation) {
        let (place, clocks) = match draft.own(parent) {
            Some(path) => (path.place, path.clocks.clone()),
            None => {
                let seen = self.scenes[situation.scene].iter().find(|seen| seen.slot == parent);
                let seen = seen.expect("a goal reads the path that it branches from");
                (seen.now, self.readings[seen.readings].iter().copied().map(Clock::reading).collect())
            }
        };
        draft.requires =
            self.data.sets.and(draft.requires, self.data.same(self.places.live(place), [parent, binder.slot]));
        draft.add_path(Path { slot: binder.slot, place, clocks });
        draft.events.push(Event::Branch(binder));
    }

    pub(super) fn started(&self, mut draft: Draft, binder: Binder, start: Start) -> Option<Draft> {
        let (values, unneeded) =
            self.data.start_on(self.starts.data(start), self.places.live(start.place), binder.slot);
        if !draft.require_data(values, &self.data.sets) {
            return None;
        }
        draft.changes.extend(unneeded);
        let clocks = self.starts.values[start.values].iter().copied().map(Clock::set_to).collect();
        draft.add_path(Path { slot: binder.slot, place: start.place, clocks });
        draft.events.push(Event::Start(binder, start));
        Some(draft)
    }

    fn start_anywhere(
        &self,
        mut draft: Draft,
        (binder, body): (Binder, GoalId),
        situation: Situation,
        out: &mut Drafts,
    ) -> Result<(), Stop> {
        let (mut ranges, all) = (Vec::new(), self.starts.open_to(binder));
        self.starts_meeting(self.goals.entry(body).necessary, binder.slot, &mut draft.sight, all, &mut ranges)?;
        let (only_the_future_counts, mut futures) = (self.reads_nothing_more_now(body), FxHashSet::default());
        for &(start, future) in ranges.into_iter().flat_map(|range| &self.starts.distinct[range]) {
            if (!only_the_future_counts || futures.insert(future))
                && let Some(started) = self.started(draft.clone(), binder, start)
            {
                self.impose(started, situation, out)?;
            }
        }
        Ok(())
    }

    /// Whether all that the goal reads of this instant is in its necessary predicate.
    fn reads_nothing_more_now(&self, goal: GoalId) -> bool {
        match &self.goals[goal] {
            Goal::Test(_) | Goal::Until { .. } | Goal::Release { .. } => true,
            Goal::All(parts) => parts.iter().all(|&part| self.reads_nothing_more_now(part)),
            Goal::Refute(opposite) => matches!(self.goals[*opposite], Goal::Until { .. }),
            Goal::Any(_) | Goal::Exists(..) => false,
        }
    }

    /// Walks the sorted starts as a trie, so that a comparison with an earlier path skips most of them.
    fn starts_meeting(
        &self,
        predicate: PredicateId,
        slot: Slot,
        sight: &mut [PlaceId],
        range: Range<usize>,
        found: &mut Vec<Range<usize>>,
    ) -> Result<(), Stop> {
        let starts = &self.starts.distinct[range.clone()];
        let (Some((first, _)), Some((last, _))) = (starts.first(), starts.last()) else { return Ok(()) };
        self.budget.poll()?;
        let view = |start: &Start| self.places.view(start.place);
        let known = view(first).iter().zip(view(last)).take_while(|(first, last)| first == last).count();
        sight[usize::from(slot)] = first.place;
        let partial = Sight { places: sight, partly: Some((slot, known)) };
        match self.goals.predicates.evaluate(predicate, &self.places, partial)? {
            Some(false) => {}
            None if known < view(first).len() => {
                let mut from = range.start;
                while from < range.end {
                    let rest = &self.starts.distinct[from..range.end];
                    let to = from + rest.partition_point(|(start, _)| view(start)[known] == view(&rest[0].0)[known]);
                    self.starts_meeting(predicate, slot, sight, from..to, found)?;
                    from = to;
                }
            }
            _ => found.push(range),
        }
        Ok(())
    }
}
