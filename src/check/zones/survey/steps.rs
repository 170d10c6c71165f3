//! The moves of a model in ticks. All that it says of its clocks by constants is worked out once.

use smallvec::SmallVec;

use crate::check::symmetry::Reduction;
use crate::check::zones::bound::Limit;
use crate::check::zones::conjunction::Conjunction;
use crate::check::zones::paths::Reaches;
use crate::check::zones::scale::Scale;
use crate::check::{Budget, Question, Stop};
use crate::model::{
    ClockCondition, ClockId, ClockUsage, Condition, Configuration, EdgeId, Expr, Model, Move, Rational, Statement,
    Stepper, Synchronisation, Value,
};

pub type Limits = SmallVec<[Limit; 12]>;
pub type Resets = SmallVec<[(ClockId, i64); 4]>;

/// A move, with one convex piece of its guard.
#[derive(Clone)]
pub struct Step {
    pub edges: SmallVec<[EdgeId; 2]>,
    pub guard: SmallVec<[Limit; 4]>,
    pub resets: Resets,
    pub target: Configuration,
}

/// A model without its constant limits and resets, and those beside it.
pub struct Timing {
    rest: Model,
    /// By edge.
    guards: Vec<Vec<Limit>>,
    resets: Vec<Vec<(ClockId, i64)>>,
    /// By location.
    invariants: Vec<Vec<Limit>>,
}

pub struct Steps<'a> {
    pub stepper: Stepper<'a>,
    timing: &'a Timing,
    pub scale: Scale,
    pub reaches: Reaches,
    pub reduction: Reduction,
}

impl Timing {
    pub fn of(model: &Model, scale: &Scale) -> Result<Self, Stop> {
        let (mut rest, mut guards, mut resets, mut invariants) = (model.clone(), vec![], vec![], vec![]);
        for location in &mut rest.locations {
            invariants.push(take_limits(&mut location.invariant, scale)?);
        }
        for edge in &mut rest.edges {
            // The guard of one that hears a broadcast is also read negated.
            let is_whole = matches!(&edge.sync, Synchronisation::Channel(usage) if usage.broadcast && !usage.sends);
            guards.push(if is_whole { Vec::new() } else { take_limits(&mut edge.guard, scale)? });
            let code = edge.updates.iter().flat_map(|update| update.effect.statements());
            resets.push(Vec::from_iter(code.clone().filter_map(|it| as_reset(it, scale))));
            let rest = code.filter(|it| as_reset(it, scale).is_none());
            edge.updates = rest.map(|it| Statement { effect: it.clone(), written: None }).collect();
        }
        // Which of two settings of a clock comes last would be lost.
        if sets_a_clock(&rest) {
            rest.edges.iter_mut().zip(&model.edges).for_each(|(edge, whole)| edge.updates.clone_from(&whole.updates));
            resets.iter_mut().for_each(Vec::clear);
        }
        Ok(Self { rest, guards, resets, invariants })
    }
}

fn take_limits(condition: &mut Condition, scale: &Scale) -> Result<Vec<Limit>, Stop> {
    let (mut limits, mut rest) = (Vec::new(), Vec::new());
    for part in condition.conjuncts() {
        match *part {
            Condition::Clock(ref clock, comparison, Expr::Constant(Value::Number(bound)))
                if clock.fixed().is_some() =>
            {
                let bound = ClockCondition::bound(ClockId(clock.first), comparison, bound);
                match &Conjunction::alternatives(&bound, scale)?[..] {
                    [only] => limits.extend_from_slice(only.limits()),
                    _ => rest.push(part.clone()),
                }
            }
            _ => rest.push(part.clone()),
        }
    }
    *condition = if rest.len() > 1 { Condition::All(rest) } else { rest.pop().unwrap_or(Condition::Constant(true)) };
    Ok(limits)
}

fn as_reset(code: &Expr, scale: &Scale) -> Option<(ClockId, i64)> {
    let Expr::SetClock(clock, value) = code else { return None };
    let Expr::Constant(Value::Number(value)) = **value else { return None };
    (value >= Rational::ZERO).then_some((clock.fixed()?.into(), scale.ticks(value)))
}

fn sets_a_clock(model: &Model) -> bool {
    let (updates, mut found) = (model.edges.iter().flat_map(|edge| &edge.updates).map(|it| &it.effect), false);
    updates.chain(&model.functions).for_each(|code| code.walk(&mut |it| found |= matches!(it, Expr::SetClock(..))));
    found
}

impl<'a> Steps<'a> {
    pub fn new(
        question: Question<'_>,
        (timing, usage): (&'a Timing, &ClockUsage),
        scale: Scale,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let reaches = Reaches::of(question.model, usage, &scale, budget)?;
        let reduction = Reduction::of(question, None, budget)?;
        Ok(Self { stepper: Stepper::new(&timing.rest), timing, scale, reaches, reduction })
    }

    /// It has the locations, variables and edges of the real one.
    pub fn model(&self) -> &'a Model {
        self.stepper.model
    }

    /// Calls `visit` with each step, until that fails.
    #[inline]
    pub fn each(&self, source: &Configuration, mut visit: impl FnMut(Step) -> Result<(), Stop>) -> Result<(), Stop> {
        let mut going = Ok(());
        self.stepper.moves(source, &mut |offered| {
            if let (Ok(()), Ok(offered)) = (&going, offered) {
                going = self.complete(offered, &mut visit);
            }
        })?;
        going
    }

    #[inline]
    fn complete(&self, offered: Move, visit: &mut impl FnMut(Step) -> Result<(), Stop>) -> Result<(), Stop> {
        let Move { edges, guard, resets, target } = offered;
        let mut step = Step { edges, guard: SmallVec::new(), resets: Resets::new(), target };
        for &(clock, value) in &resets {
            step.resets.push((clock, self.scale.ticks(value)));
        }
        for edge in &step.edges {
            step.guard.extend_from_slice(&self.timing.guards[edge.index()]);
            for &reset in &self.timing.resets[edge.index()] {
                match step.resets.iter_mut().find(|earlier| earlier.0 == reset.0) {
                    Some(earlier) => *earlier = reset,
                    None => step.resets.push(reset),
                }
            }
        }
        if guard.is_true() {
            return visit(step);
        }
        Conjunction::alternatives(&guard, &self.scale)?.iter().try_for_each(|piece| {
            let mut step = step.clone();
            step.guard.extend_from_slice(piece.limits());
            visit(step)
        })
    }

    /// Adds limits that the invariant implies. Says whether they are all of it, or `None` if it is false.
    #[inline]
    pub fn invariant(&self, configuration: &Configuration, limits: &mut Limits) -> Result<Option<bool>, Stop> {
        for location in self.model().locations_of(configuration) {
            self.timing.invariants[location.index()].iter().for_each(|&limit| limits.push(limit));
        }
        let rest = self.stepper.invariant(configuration)?;
        if rest.is_true() {
            return Ok(Some(true));
        }
        let pieces = Conjunction::alternatives(&rest, &self.scale)?;
        if let [only] = &pieces[..] {
            limits.extend_from_slice(only.limits());
        }
        Ok((!pieces.is_empty()).then_some(pieces.len() == 1))
    }
}
