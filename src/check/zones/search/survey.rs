//! Plain reachability in one network: no formula, no bound and no evidence, and so several times as fast.
//!
//! It takes the scout's place when a single path must get to a kind of configuration. It may reach too much.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::Progress;
use super::waiting::{Insertion, Waiting};
use crate::check::Stop;
use crate::check::zones::bound::{Limit, Reach, Side};
use crate::check::zones::conjunction::Conjunction;
use crate::check::zones::dbm::{Arrangement, Block, Dbm, Packed, Signatures, Source, Word, checked_columns};
use crate::check::zones::formula::{Goal, Opening, PredicateId, Slot, Slots};
use crate::check::zones::paths::{Offer, PlaceId, Places};
use crate::check::zones::rules::Rules;
use crate::logic::Runs;

/// This many comparisons take about as long as one step, so a survey whose lists grow long loses its turns.
const COMPARISONS_PER_STEP: usize = 16;

pub struct Survey<W> {
    slot: Slot,
    /// What the path must be seen to meet.
    target: PredicateId,
    /// By when.
    deadline: Option<Side>,
    /// By place.
    passed: Vec<Signatures<W>>,
    /// The columns of a zone are zero, the time if there is a deadline, and the live clocks of its place.
    waiting: Waiting<(PlaceId, Packed<W>)>,
    is_hit: bool,
    signature: Vec<Block<W>>,
    covered: Vec<u32>,
    pub work: u64,
}

impl<W: Word> Survey<W> {
    /// `None` if the goal is of another kind.
    pub fn new(rules: &Rules<'_>) -> Result<Option<Self>, Stop> {
        let Some(Opening { ref binders, until: Some(until) }) = rules.goals.opening else { return Ok(None) };
        let (&[binder], &Goal::Until { target, window, .. }) = (&binders[..], &rules.goals[until]) else {
            return Ok(None);
        };
        let (slot, target, deadline) = (binder.slot, rules.goals.entry(target).necessary, window.closes);
        if rules.runs == Runs::Any && rules.goals.after_the_end(target, &rules.places, Slots::of(slot))? != Some(false)
        {
            return Ok(None);
        }
        let (passed, waiting, signature, covered) = Default::default();
        let mut survey = Self { slot, target, deadline, passed, waiting, is_hit: false, signature, covered, work: 0 };
        for (start, _) in &rules.starts.distinct {
            rules.budget.poll()?;
            let zone = Dbm::origin(checked_columns(survey.prefix() + rules.starts.values[start.values].len())?);
            survey.enter(rules, start.place, zone)?;
        }
        Ok(Some(survey))
    }

    fn prefix(&self) -> usize {
        1 + usize::from(self.deadline.is_some())
    }

    pub fn states(&self) -> usize {
        self.waiting.next_id() as usize
    }

    pub fn step(&mut self, rules: &mut Rules<'_>) -> Result<Progress<()>, Stop> {
        if self.is_hit {
            return Ok(Progress::Inconclusive);
        }
        let Some((_, state)) = self.waiting.pop() else { return Ok(Progress::Exhausted) };
        let (place, zone, prefix) = (state.0, Dbm::unpacked(&state.1), self.prefix());
        let mut limits = SmallVec::<[Limit; 8]>::new();
        for offer in &rules.places.offers(place, rules.budget)? {
            rules.budget.poll()?;
            for guard in Conjunction::alternatives(&offer.step.guard, &rules.places.scale)? {
                limits.clear();
                limits.extend(guard.limits().iter().map(|&limit| on_column(&rules.places, (prefix, place), limit)));
                let mut guarded = Cow::Borrowed(&zone);
                if limits.iter().all(|&limit| zone.allows(limit))
                    && limits.iter().all(|&limit| zone.implies(limit) || guarded.to_mut().limit(limit))
                {
                    let target = rules.places.place_of(&offer.step.target, offer.event)?;
                    let sources = sources(&rules.places, (prefix, place), offer, target);
                    checked_columns(sources.len())?;
                    self.enter(rules, target, guarded.arranged(&sources))?;
                }
            }
        }
        Ok(Progress::Going)
    }

    fn enter(&mut self, rules: &Rules<'_>, place: PlaceId, mut zone: Dbm<W>) -> Result<(), Stop> {
        self.work += 1;
        let places = &rules.places;
        let limits = match places.pieces[places[place].invariant] {
            [] => return Ok(()),
            [piece] => &places.limits[piece],
            // Leaving the invariant out only reaches more.
            _ => &[],
        };
        let mut ceilings = SmallVec::<[_; 16]>::new();
        let invariant = limits.iter().map(|&limit| on_column(places, (self.prefix(), place), limit));
        for limit in invariant.chain(self.deadline.map(|side| Limit { clock: 1, side })) {
            if !zone.limit(limit) {
                return Ok(());
            }
            if let Side::Upper(bound) = limit.side {
                ceilings.push((limit.clock as usize, bound));
            }
        }
        assert!(places[place].is_frozen || zone.elapse(false, &ceilings), "the zone is under the ceilings");

        self.passed.resize_with(places.count(), Signatures::default);
        let known = &mut self.passed[place.index()];
        self.work += (known.len() / COMPARISONS_PER_STEP) as u64;
        let can_be_seen = !places[place].is_frozen || rules.runs == Runs::Any;
        if known.is_empty() && can_be_seen {
            let mut sight = SmallVec::<[_; 4]>::from_elem(PlaceId::UNKNOWN, rules.goals.slot_count);
            sight[usize::from(self.slot)] = place;
            self.is_hit |= rules.goals.predicates.holds(self.target, places, &sight)?;
        }
        let live = places.clocks[places[place].clocks].iter().map(|live| live.reach);
        let reaches: SmallVec<[_; 24]> =
            [Reach::both(0)].into_iter().chain(self.deadline.map(Reach::of)).chain(live).collect();
        let is_greatest = zone.write_signature(&reaches, &mut self.signature);
        if !known.cover(&self.signature) {
            self.covered.clear();
            known.remove_below(&self.signature, &mut self.covered);
            known.push(&self.signature, self.waiting.next_id());
            self.is_hit |= !zone.is_in_range();
            self.waiting.push((place, zone.packed()), Insertion { covered: &self.covered, is_greatest });
        }
        Ok(())
    }
}

fn on_column(places: &Places<'_>, (prefix, place): (usize, PlaceId), limit: Limit) -> Limit {
    Limit { clock: (prefix + places.position(place, limit.clock)) as u32, ..limit }
}

fn sources(places: &Places<'_>, (prefix, source): (usize, PlaceId), offer: &Offer, target: PlaceId) -> Arrangement {
    let mut sources: Arrangement = (0..prefix).map(Source::column).collect();
    // Both lists are sorted.
    let mut before = (prefix..).zip(&places.clocks[places[source].clocks]);
    for live in &places.clocks[places[target].clocks] {
        sources.push(match offer.step.resets.iter().find(|(clock, _)| clock.0 == live.clock) {
            Some(&(_, value)) => Source { column: 0, offset: places.scale.ticks(value) },
            None => Source::column(before.find(|(_, old)| old.clock == live.clock).expect("it was live before").0),
        });
    }
    sources
}
