//! How an agent's paths arrive at an instant, and depart from it.

use super::draft::{Draft, Parts, Path};
use super::{Drafts, Entrance, Event, Role, Rules, Situation};
use crate::check::Stop;
use crate::check::zones::bound::Side;
use crate::check::zones::formula::Slots;
use crate::check::zones::paths::PlaceId;
use crate::logic::Runs;
use crate::model::Semantics;

impl Rules<'_> {
    pub(super) fn may_end(&self, place: PlaceId) -> bool {
        self.runs == Runs::Any && place != PlaceId::ENDED && self.places[place].is_final
    }

    /// Each path stays, ends just before the instant, or takes an edge whose target is seen at the instant.
    pub(super) fn arrive(&mut self, draft: Draft, is_moving: bool) -> Result<Drafts, Stop> {
        let count = draft.paths.len();
        let mut drafts = self.end_openly(draft, is_moving)?;
        for path in 0..count {
            drafts = self.each(drafts, |rules, draft, out| {
                if rules.is_network() {
                    rules.keep_invariant(draft, path, out);
                    return Ok(());
                }
                rules.keep_invariant(draft.clone(), path, out);
                rules.take_any_edge(&draft, path, false, |rules, moved| rules.keep_invariant(moved, path, out))
            })?;
        }
        Ok(drafts)
    }

    pub(super) fn make_one_move(&mut self, draft: Draft, is_moving: bool) -> Result<Drafts, Stop> {
        let drafts = self.end_openly(draft, is_moving)?;
        self.each(drafts, |rules, draft, out| {
            for path in 0..draft.paths.len() {
                let mut ready = Drafts::new();
                rules.keep_invariant(draft.clone(), path, &mut ready);
                for draft in ready {
                    rules.take_any_edge(&draft, path, false, |rules, moved| rules.keep_invariant(moved, path, out))?;
                }
            }
            Ok(())
        })
    }

    /// An open end comes right after a delay, and so before any move of the instant.
    fn end_openly(&mut self, draft: Draft, is_moving: bool) -> Result<Drafts, Stop> {
        let enders: Vec<_> =
            (0..draft.paths.len()).filter(|&it| !is_moving && self.may_end(draft.paths[it].place)).collect();
        enders.into_iter().try_fold(Drafts::from_iter([draft]), |drafts, path| {
            self.each(drafts, |_, draft, out| {
                out.extend([draft.clone(), draft.ended(path, false)]);
                Ok(())
            })
        })
    }

    fn take_any_edge(
        &mut self,
        draft: &Draft,
        path: usize,
        late: bool,
        mut then: impl FnMut(&Self, Draft),
    ) -> Result<(), Stop> {
        for number in self.places.edges(draft.paths[path].place, self.budget)? {
            self.budget.poll()?;
            if let Some(moved) = draft.after_edge(&self.places, path, self.places.edge(number).0, late) {
                then(self, moved);
            }
        }
        Ok(())
    }

    fn keep_invariant(&self, draft: Draft, path: usize, out: &mut Drafts) {
        let place = draft.paths[path].place;
        if place == PlaceId::ENDED {
            return out.push(draft);
        }
        let pieces = &self.places.pieces[self.places[place].invariant];
        for (&piece, mut draft) in pieces.iter().zip(std::iter::repeat_n(draft, pieces.len())) {
            if draft.require_all(&self.places, path, piece) {
                out.push(draft);
            }
        }
    }

    /// The paths that members other than monitors may read from now on.
    fn read_by_pool(&self, draft: &Draft, situation: Situation) -> Slots {
        draft.spawned.iter().fold(situation.pool_reads, |reads, &goal| reads | self.goals.entry(goal).reads)
    }

    fn read_by_members(&self, draft: &Draft, situation: Situation) -> Slots {
        self.read_by_pool(draft, situation) | self.shapes.read_by(draft.monitors)
    }

    fn still_read(&self, draft: &Draft, situation: Situation) -> Slots {
        let by_members = self.read_by_members(draft, situation);
        draft.owed.iter().fold(by_members, |reads, owed| reads | self.goals.entry(owed.goal).reads)
    }

    /// Each path stays, ends at the instant, or takes an edge whose target is seen only after it.
    pub(super) fn depart(&mut self, mut draft: Draft, situation: Situation, out: &mut Drafts) -> Result<(), Stop> {
        let watched = self.read_by_members(&draft, situation);
        draft.shown = draft.paths.iter().filter(|path| watched.contains(path.slot)).map(|it| self.seen(it)).collect();
        if situation.role == Role::Optimist && matches!(situation.entrance, Entrance::Spawned { .. }) {
            self.leave_bystanders(&mut draft);
        }
        let (read, count) = (self.still_read(&draft, situation), draft.paths.len());
        let mut drafts = Drafts::from_iter([draft]);
        for path in 0..count {
            drafts = self.each(drafts, |rules, draft, out| {
                let is_read = read.contains(draft.paths[path].slot);
                rules.depart_with(draft, path, is_read, situation.role, out)
            })?;
        }
        for mut draft in drafts {
            let Parts { shown, sight, .. } = &mut *draft;
            for seen in shown {
                seen.next = self.places.lookalike(sight[usize::from(seen.slot)]);
            }
            for seen in &self.scenes[situation.scene] {
                draft.sight[usize::from(seen.slot)] = seen.next;
            }
            out.push(draft);
        }
        Ok(())
    }

    /// A path that only lends its first values to the others would multiply their states by its own.
    fn leave_bystanders(&self, draft: &mut Draft) {
        for path in 0..draft.paths.len() {
            let slot = draft.paths[path].slot;
            if draft.paths.len() > 1 && !self.goals.read_later.contains(slot) {
                draft.events.push(Event::Leave(slot));
                draft.leave(path);
            }
        }
    }

    fn depart_with(
        &mut self,
        mut draft: Draft,
        path: usize,
        is_read: bool,
        role: Role,
        out: &mut Drafts,
    ) -> Result<(), Stop> {
        let place = draft.paths[path].place;
        if place == PlaceId::ENDED || !is_read && (role == Role::Scout || self.may_rest(place)) {
            draft.leave(path);
            out.push(draft);
            return Ok(());
        }
        let ended = self.may_end(place).then(|| draft.clone().ended(path, true));
        if is_read || ended.is_none() {
            draft.put(path, self.places[place].after);
            let before = (self.places.model().semantics == Semantics::Interval).then(|| draft.clone());
            self.enter_gap(draft, path, out);
            if let Some(draft) = before {
                self.take_any_edge(&draft, path, true, |rules, moved| rules.enter_gap(moved, path, out))?;
            }
        }
        out.extend(ended);
        Ok(())
    }

    /// Whether a path that is here can stay until the bound, and must.
    fn may_rest(&self, place: PlaceId) -> bool {
        let place = &self.places[place];
        let is_open_ended = |piece| self.places.limits[piece].iter().all(|limit| matches!(limit.side, Side::Lower(_)));
        (self.runs == Runs::Full && place.is_final && !place.is_frozen)
            && self.places.pieces[place.invariant].iter().all(|&piece| is_open_ended(piece))
    }

    fn enter_gap(&self, draft: Draft, path: usize, out: &mut Drafts) {
        let place = draft.paths[path].place;
        let pieces = &self.places.pieces[self.places[place].invariant];
        let pieces = if self.places[place].is_frozen { &[] } else { pieces };
        for (&piece, mut draft) in pieces.iter().zip(std::iter::repeat_n(draft, pieces.len())) {
            let fits = self.places.limits[piece].iter().all(|limit| {
                let clock = &mut draft.paths[path].clocks[self.places.position(place, limit.clock)];
                // The gap is open, so its end may touch a bound that the invariant excludes.
                if let Side::Upper(bound) = limit.side {
                    clock.ceiling = bound.closed();
                }
                let clock = *clock;
                draft.require(clock, limit.side.just_before())
            });
            out.extend(fits.then_some(draft));
        }
    }

    /// Forgets the paths that nothing reads any more, and that are sure to be accepted.
    pub(super) fn drop_unread(&mut self, draft: &mut Draft, situation: Situation) -> Result<(), Stop> {
        let (read, watched) = (self.still_read(draft, situation), self.read_by_pool(draft, situation));
        draft.shown.retain(|seen| watched.contains(seen.slot));
        for path in (0..draft.paths.len()).rev() {
            let Path { slot, place, .. } = draft.paths[path];
            if !read.contains(slot) && self.is_sure_to_be_accepted(place, situation.role)? {
                draft.paths.remove(path);
                draft.changes.extend(self.data.end_of(slot));
            }
        }
        Ok(())
    }

    fn is_sure_to_be_accepted(&mut self, place: PlaceId, role: Role) -> Result<bool, Stop> {
        Ok(match (role, self.runs) {
            _ if place == PlaceId::ENDED || self.may_rest(place) => true,
            // Evidence has to show how it goes on.
            (Role::Witness | Role::Optimist, _) => false,
            (Role::Scout, _) => true,
            (Role::Member, Runs::Any) => self.may_end(place),
            (Role::Member, Runs::Full) => self.is_endless(place)?,
        })
    }
}
