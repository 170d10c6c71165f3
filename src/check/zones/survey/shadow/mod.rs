//! A strategy for the inner path: it moves when the outer path does, and as much like it as the formula allows.
//!
//! A *follower* takes only steps whose guards and invariants follow from those of the outer path's step, so it is a real
//! execution whatever the times are. If one follower is always left, the inner quantifier is met.

mod likeness;
mod ties;

use fixedbitset::FixedBitSet;
use likeness::Likeness;
use ties::{Tie, imply};

use super::safety::Safety;
use super::steps::{Limits, Step, Steps};
use crate::check::symmetry::Swaps;
use crate::check::zones::bound::Limit;
use crate::check::{Budget, Stop};
use crate::model::{ClockId, Configuration, EdgeId, Model, ProcessId, Semantics};

/// A follower for which time cannot pass tries this many more configurations to get out of that.
const MOST_DETOURS: usize = 64;

#[derive(Clone, Copy)]
pub struct Manner<'a> {
    pub model: &'a Model,
    /// By process of the outer path: the one that does as it does.
    pub partners: &'a [ProcessId],
    /// How many followers may be kept.
    pub followers: usize,
    /// If only these processes may move, followers are kept however unlike the outer path they are.
    pub moving: Option<&'a FixedBitSet>,
}

pub struct Shadow<'a> {
    steps: &'a Steps<'a>,
    safety: &'a Safety<'a>,
    likeness: Likeness<'a>,
    manner: Manner<'a>,
}

#[derive(Clone)]
struct Follower {
    configuration: Configuration,
    /// By clock.
    ties: Vec<Tie>,
}

/// All that the answers to the steps of one state have in common.
pub struct Options {
    followers: Vec<(Follower, Vec<Step>)>,
    /// What is known of the outer path's clocks as it leaves.
    facts: Limits,
}

/// A follower, and the step that it may take.
type Candidate<'c> = (&'c Follower, Option<&'c Step>);

/// What the outer path does at an instant.
struct Lead<'l> {
    edges: &'l [EdgeId],
    facts: &'l [Limit],
    resets: &'l [(ClockId, i64)],
    target: &'l Configuration,
}

impl Follower {
    fn after(&self, step: &Step) -> Self {
        let mut ties = self.ties.clone();
        step.resets.iter().for_each(|&(clock, value)| ties[clock.index()] = Tie::Value(value));
        Self { configuration: step.target.clone(), ties }
    }
}

impl<'a> Shadow<'a> {
    pub fn new(steps: &'a Steps<'a>, safety: &'a Safety<'a>, manner: Manner<'a>) -> Self {
        Self { steps, safety, likeness: Likeness::new(manner.model, manner.partners), manner }
    }

    /// What there is to remember at a start.
    pub fn start(&self, start: &Configuration, budget: &Budget) -> Result<Vec<i32>, Stop> {
        let model = self.steps.model();
        let resets: Vec<_> = (0..model.clocks.len()).map(|clock| (clock.into(), 0)).collect();
        let (mut likely, mut others) = (Vec::new(), Vec::new());
        for configuration in self.steps.stepper.initial().filter(|own| !model.shares_starts() || own == start) {
            budget.poll()?;
            let list = if self.safety.holds(&[start, &configuration])? { &mut likely } else { &mut others };
            list.push(Follower { configuration, ties: vec![Tie::Value(0); resets.len()] });
        }
        let candidates = if likely.is_empty() { &others } else { &likely }.iter().map(|it| (it, None)).collect();
        self.answer(&Lead { edges: &[], facts: &[], resets: &resets, target: start }, candidates, &Swaps::new(), budget)
    }

    pub fn options(&self, source: &Configuration, memory: &[i32]) -> Result<Options, Stop> {
        let (length, model) = (source.0.len(), self.steps.model());
        let mut options = Options { followers: Vec::new(), facts: Limits::new() };
        for stored in memory.chunks(length + model.clocks.len()) {
            let ties = stored[length..].iter().copied().map(Tie::restored).collect();
            let follower = Follower { configuration: Configuration(stored[..length].into()), ties };
            let steps = self.steps_from(&follower)?;
            options.followers.push((follower, steps));
        }
        self.steps.invariant(source, &mut options.facts)?;
        if model.semantics == Semantics::Interval {
            options.facts.iter_mut().for_each(|fact| fact.side = fact.side.closed());
        }
        Ok(options)
    }

    /// What there is to remember after a step, which the `swaps` then sort.
    pub fn follow(&self, options: &Options, step: &Step, swaps: &Swaps, budget: &Budget) -> Result<Vec<i32>, Stop> {
        let (facts, mut candidates) = (&[&options.facts[..], &step.guard].concat(), Vec::new());
        for (follower, steps) in &options.followers {
            let possible = steps.iter().filter(|own| imply(facts, &follower.ties, &own.guard));
            candidates.extend(possible.map(Some).chain([None]).map(|own| (follower, own)));
        }
        // To answer steps that are nothing to them would only multiply the followers.
        let partner = |edge: &EdgeId| self.manner.partners[self.steps.model().process_of(*edge).index()];
        if self
            .manner
            .moving
            .is_some_and(|moving| !step.edges.iter().any(|edge| moving.contains(partner(edge).index())))
        {
            candidates.retain(|(_, own)| own.is_none());
        }
        let Step { edges, resets, target, .. } = step;
        self.answer(&Lead { edges, facts, resets, target }, candidates, swaps, budget)
    }

    fn steps_from(&self, follower: &Follower) -> Result<Vec<Step>, Stop> {
        let mut steps = Vec::new();
        self.steps.each(&follower.configuration, |step| {
            let may_move = |edge: &EdgeId| {
                self.manner.moving.is_none_or(|it| it.contains(self.steps.model().process_of(*edge).index()))
            };
            steps.extend(step.edges.iter().any(may_move).then_some(step));
            Ok(())
        })?;
        Ok(steps)
    }

    /// Keeps the best of the candidates.
    fn answer(
        &self,
        lead: &Lead<'_>,
        candidates: Vec<Candidate<'_>>,
        swaps: &Swaps,
        budget: &Budget,
    ) -> Result<Vec<i32>, Stop> {
        let distance = |(follower, step): Candidate<'_>| {
            let (own, edges) = step.map_or((&follower.configuration, &[][..]), |it| (&it.target, &it.edges));
            let ([locations, values], [processes, edges]) =
                (self.likeness.of_configurations(lead.target, own), self.likeness.of_moves(lead.edges, edges));
            ([locations, processes], [edges, values])
        };
        let mut candidates: Vec<_> = candidates.into_iter().map(|it| (distance(it), it)).collect();
        candidates.sort_by_key(|(distance, _)| *distance);
        let (mut kept, mut least) = (Vec::new(), None);
        for ((own, _), (follower, step)) in candidates {
            if kept.len() >= self.manner.followers || self.manner.moving.is_none() && least.is_some_and(|it| own > it) {
                break;
            }
            if let Some(follower) =
                self.settle(step.map_or_else(|| follower.clone(), |it| follower.after(it)), lead, budget)?
            {
                let stored = self.store(follower, swaps);
                kept.extend((!kept.contains(&stored)).then_some(stored));
                least = Some(own);
            }
        }
        least.ok_or_else(Stop::inconclusive)?;
        kept.sort_unstable();
        Ok(kept.concat())
    }

    /// The follower where it can stay for as long as the outer path does, after any moves that it cannot put off.
    fn settle(&self, follower: Follower, lead: &Lead<'_>, budget: &Budget) -> Result<Option<Follower>, Stop> {
        let (steps, model, mut stay) = (self.steps, self.steps.model(), Limits::new());
        steps.invariant(lead.target, &mut stay)?;
        let (is_brief, mut pending) = (steps.stepper.is_frozen(lead.target)?, vec![follower]);
        for _ in 0..MOST_DETOURS {
            budget.poll()?;
            let (Some(follower), mut invariant) = (pending.pop(), Limits::new()) else { break };
            if steps.invariant(&follower.configuration, &mut invariant)? != Some(true) {
                continue;
            }
            let ties = follower.ties.iter().zip(&self.likeness.mates).map(|(tie, &mate)| tie.after(lead.resets, mate));
            let (ties, own): (Vec<_>, _) = (ties.collect(), &follower.configuration);
            let can_stay = imply(&stay, &ties, &invariant);
            let can_be_there = can_stay || imply(lead.facts, &follower.ties, &invariant);
            if !is_brief && steps.stepper.is_frozen(own)? {
                let onward = if can_be_there { self.steps_from(&follower)? } else { Vec::new() };
                let possible = onward.iter().rev().filter(|step| imply(lead.facts, &follower.ties, &step.guard));
                pending.extend(possible.map(|step| follower.after(step)));
            } else if (can_stay || is_brief && can_be_there)
                && (!self.safety.sees(is_brief)
                    || (model.is_final(own) || !model.is_final(lead.target))
                        && self.safety.holds(&[lead.target, own])?)
            {
                return Ok(Some(Follower { ties, ..follower }));
            }
        }
        Ok(None)
    }

    fn store(&self, Follower { mut configuration, mut ties }: Follower, swaps: &Swaps) -> Vec<i32> {
        for swap in swaps.iter().map(|&number| self.steps.reduction.swap(number)) {
            swap.apply(&mut configuration);
            let before = ties.clone();
            swap.clocks.iter().zip(before).for_each(|(image, tie)| ties[image.index()] = tie.renamed(&swap.clocks));
        }
        let mut stored = vec![Tie::Loose.stored(); ties.len()];
        for live in self.steps.model().locations_of(&configuration).flat_map(|location| self.steps.reaches.at(location))
        {
            stored[live.clock as usize] = ties[live.clock as usize].stored();
        }
        [&configuration.0[..], &stored].concat()
    }
}
