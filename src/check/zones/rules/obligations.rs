//! How what is owed fares at an instant, and in the open gap after it.

use super::draft::{Clock, Draft, Owed};
use super::{Drafts, Role, Rules, Situation};
use crate::check::Stop;
use crate::check::data::Set;
use crate::check::zones::bound::{Bound, Side};
use crate::check::zones::formula::{Goal, GoalId, PredicateId, Slots};

impl Rules<'_> {
    pub(super) fn where_true(&self, predicate: PredicateId, draft: &Draft) -> Result<Set, Stop> {
        self.goals.predicates.where_true(predicate, &self.places, &draft.sight)
    }

    /// For all of the draft's data.
    pub(super) fn holds(&self, predicate: PredicateId, draft: &Draft) -> Result<bool, Stop> {
        Ok(self.data.sets.includes(self.where_true(predicate, draft)?, draft.requires))
    }

    /// The draft where the predicate is true, and where it is not.
    pub(super) fn split(&self, predicate: PredicateId, mut draft: Draft) -> Result<[Option<Draft>; 2], Stop> {
        let (set, sets) = (self.where_true(predicate, &draft)?, &self.data.sets);
        Ok(match (sets.and(draft.requires, set), sets.minus(draft.requires, set)) {
            (Set::NONE, _) => [None, Some(draft)],
            (_, Set::NONE) => [Some(draft), None],
            (inside, outside) => {
                let mut other = draft.clone();
                (draft.requires, other.requires) = (inside, outside);
                [Some(draft), Some(other)]
            }
        })
    }

    /// Splits the drafts until all that an until or a release asks of each is the same for all of its data.
    fn settle(&mut self, mut drafts: Drafts, goal: GoalId) -> Result<Drafts, Stop> {
        let asked = match self.goals[goal] {
            Goal::Until { hold, target, .. } => {
                [hold, self.goals.entry(target).necessary, self.goals.entry(target).sufficient]
            }
            Goal::Release { stop, keep, .. } => [stop, keep, PredicateId::TRUE],
            _ => unreachable!("only untils and releases are owed"),
        };
        for predicate in asked {
            if self.goals.predicates.reads_sets(predicate) {
                drafts = self.each(drafts, |rules, draft, out| {
                    out.extend(rules.split(predicate, draft)?.into_iter().flatten());
                    Ok(())
                })?;
            }
        }
        Ok(drafts)
    }

    /// Each until is met now, which makes its target due, or is put off. Each release must be kept.
    pub(super) fn read_instant(&mut self, mut draft: Draft, role: Role, out: &mut Drafts) -> Result<(), Stop> {
        let before = std::mem::take(&mut draft.owed);
        let mut drafts = Drafts::from_iter([draft]);
        for &owed in &before {
            drafts = self.settle(drafts, owed.goal)?;
            drafts = self.each(drafts, |rules, draft, out| rules.at_instant(draft, owed, role, out))?;
        }
        for mut draft in drafts {
            let is_needed = |watch| draft.owed.iter().any(|owed| self.watch_of(owed.goal) == Some(watch));
            draft.cancelled =
                before.iter().filter_map(|it| self.watch_of(it.goal)).filter(|&it| !is_needed(it)).collect();
            out.push(draft);
        }
        Ok(())
    }

    fn watch_of(&self, goal: GoalId) -> Option<GoalId> {
        if let Goal::Until { watch, .. } = self.goals[goal] { watch } else { None }
    }

    fn at_instant(&self, draft: Draft, owed: Owed, role: Role, out: &mut Drafts) -> Result<(), Stop> {
        let when = |sides: &[Option<Side>]| draft.clone().with_timer(owed.timer, sides);
        let still_owing = |mut draft: Draft| {
            draft.owed.push(owed);
            draft
        };
        match self.goals[owed.goal] {
            Goal::Until { window, hold, target, .. } => {
                let entry = self.goals.entry(target);
                if self.holds(entry.necessary, &draft)? {
                    out.extend(when(&[window.opens, window.closes]).map(|mut met| {
                        met.due.push(target);
                        met
                    }));
                }
                // Nothing is gained by putting off an until that can be met for free.
                let is_free = self.holds(entry.sufficient, &draft)?;
                if self.holds(hold, &draft)? && !(is_free && window.opens.is_none()) {
                    let too_early = window.opens.filter(|_| is_free).map(|opens| !opens);
                    let sides = [too_early, window.closes.map(Side::just_before)];
                    out.extend(draft.with_timer(owed.timer, &sides).map(still_owing));
                }
            }
            Goal::Release { window, stop, keep } => {
                let is_stopped = self.holds(stop, &draft)?;
                let go_on = |draft| if is_stopped { draft } else { still_owing(draft) };
                if !self.holds(keep, &draft)? {
                    out.extend(window.opens.and_then(|opens| when(&[Some(!opens)])).map(go_on));
                    out.extend(window.closes.and_then(|closes| when(&[Some(!closes)])));
                } else if let Some(closes) = window.closes.filter(|_| role == Role::Member && !is_stopped) {
                    // A member that owes nothing more dooms its owner at once, which is worth a split.
                    out.extend(when(&[Some(closes.just_before())]).map(still_owing));
                    out.extend(when(&[Some(!closes.just_before())]));
                } else {
                    out.push(go_on(draft));
                }
            }
            _ => unreachable!("only untils and releases are owed"),
        }
        Ok(())
    }

    /// Sets the ceilings of the timers for the gap, and drops what the gap settles.
    pub(super) fn read_gap(&mut self, mut draft: Draft, situation: Situation, out: &mut Drafts) -> Result<(), Stop> {
        let (before, ended) = (std::mem::take(&mut draft.owed), draft.ended_slots());
        let mut drafts = Drafts::from_iter([draft]);
        for owed in before {
            drafts = self.settle(drafts, owed.goal)?;
            drafts = self.each(drafts, |rules, draft, out| rules.in_gap(draft, owed, ended, out))?;
        }
        for mut draft in drafts {
            if self.run_monitors(&mut draft, situation)? {
                self.drop_unread(&mut draft, situation)?;
                out.push(draft);
            }
        }
        Ok(())
    }

    fn in_gap(&self, draft: Draft, owed: Owed, ended: Slots, out: &mut Drafts) -> Result<(), Stop> {
        let owing_under = |mut draft: Draft, ceiling: Option<Bound>| {
            let timer = owed.timer.map(|timer| Clock { ceiling: ceiling.unwrap_or(Bound::NONE), ..timer });
            draft.owed.push(Owed { timer, ..owed });
            draft
        };
        match self.goals[owed.goal] {
            Goal::Until { window, hold, watch, target } => {
                if !self.holds(hold, &draft)? {
                    return Ok(());
                }
                if window.opens.is_none()
                    && watch.is_none()
                    && self.holds(self.goals.entry(target).sufficient, &draft)?
                {
                    out.push(draft);
                } else if self.are_possible([owed.goal].into_iter(), ended)? {
                    let closes = window.closes.map(|closes| Bound::at_most(closes.constant()));
                    out.push(owing_under(draft, closes));
                }
            }
            Goal::Release { window, stop, keep } => {
                let is_kept_for_ever = self.goals.predicates.reads(keep) & ended != Slots::NONE
                    && self.goals.after_the_end(keep, &self.places, ended)? == Some(true);
                if is_kept_for_ever || self.holds(stop, &draft)? {
                    out.push(draft);
                } else if self.holds(keep, &draft)? {
                    out.push(owing_under(draft, None));
                } else {
                    // The whole gap must lie on one side of the window.
                    let when = |side: Side| draft.clone().with_timer(owed.timer, &[Some((!side).just_before())]);
                    let opening = window.opens.map(|opens| Bound::at_most(opens.constant()));
                    out.extend(window.opens.and_then(when).map(|early| owing_under(early, opening)));
                    out.extend(window.closes.and_then(when));
                }
            }
            _ => unreachable!("only untils and releases are owed"),
        }
        Ok(())
    }
}
