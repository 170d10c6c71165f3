//! The fast engine: a forward search over zones.

mod bound;
mod conjunction;
mod dbm;
mod dropped;
mod formula;
mod interner;
mod paths;
mod rules;
mod scale;
mod search;
mod state;
pub mod survey;

use bound::Reach;
use dbm::Word;
pub use dropped::{ReachedDrop, find_dropped_move};
use formula::Goals;
use paths::{Drops, Places, Reaches, Side, Starts};
use rules::Rules;
use scale::Scale;
use state::Machine;

use super::data::{Choice, Data, Order, Outline, Values};
use super::evidence::Witness;
use super::symmetry::{Reduction, has_lookalikes};
use super::tuning::TUNING;
use super::{Budget, Question, Stop};
use crate::model::{ClockUsage, Model, Semantics};

/// Where sets fail, the values are listed after all if the model has no more starts than this.
const MOST_LISTED_STARTS: u64 = 1 << 22;

/// The steps of about a second. A diagram that takes longer to build is nearly always growing exponentially.
const PATIENCE: u64 = 6 << 20;

/// How to go about a question.
#[derive(Clone, Copy, Default)]
pub struct Plan<'a> {
    /// The network that inner paths follow, if not the question's. They must all be chosen at time 0.
    pub inner: Option<&'a Model>,
    /// Never keeps values in sets. An `inner` model implies it.
    pub lists_values: bool,
    pub sorting: Sorting,
    pub crew: Crew<'a>,
}

/// When like processes are sorted, where values are listed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sorting {
    /// A small search is over before its symmetries would have been found.
    #[default]
    IfTheSearchIsLong,
    Always,
    #[cfg(test)]
    Never,
}

/// Who searches: the scouts, which can only show that there is no witness, and the exact searches.
#[derive(Clone, Copy, Default)]
pub enum Crew<'a> {
    #[default]
    Both,
    /// For a question that is asked only in the hope of no witness.
    MostlyScouts,
    /// If the scouts take long, they are left to the function, with their due share of time in quarters of the rest's.
    HandingOver(&'a dyn Fn(u32)),
    Scouts,
}

/// Executions which show that the formula has the truth that is sought, if it has.
pub fn find(question: Question<'_>, plan: Plan<'_>, budget: &Budget) -> Result<Option<Vec<Witness>>, Stop> {
    search_for(question, plan, Drops::AreIgnored, budget)
}

/// Whether the search would list all values.
pub fn lists_values(question: Question<'_>) -> bool {
    Choice::of(question.model, question.formula, TUNING.values).is_none()
}

/// Whether the model can wait as long as it likes at its start, and then still do all that it could at once.
pub fn can_start_late(question: Question<'_>, budget: &Budget) -> Result<bool, Stop> {
    let (model, usage) = (question.model, [ClockUsage::of(question.model, question.bound)?]);
    let reaches = Reaches::of(model, &usage[0], &Scale::of(question, &usage)?, budget)?;
    let initial = || model.locations.iter().enumerate().filter(|(_, location)| location.initial);
    Ok(initial().all(|(index, _)| model.lets_wait(index.into()))
        && reaches.in_any_of(initial().map(|(index, _)| index.into())).iter().all(|it| it.reach.upper == Reach::NEVER))
}

/// Whether the model's starts are few enough to go through one by one.
pub fn can_be_listed(model: &Model) -> bool {
    model.start_values() <= MOST_LISTED_STARTS
}

/// What can be told of a search before it starts.
pub struct Outlook {
    /// How many of the question's smallest steps of time make up the bound.
    pub ticks: i64,
    /// Only pools can grow without end.
    pub is_sure_to_end: bool,
}

pub fn outlook(question: Question<'_>, budget: &Budget) -> Result<Outlook, Stop> {
    let scale = Scale::of(question, &[ClockUsage::of(question.model, question.bound)?])?;
    let goals = formula::compile(question, scale, None, budget)?;
    Ok(Outlook { ticks: scale.horizon, is_sure_to_end: !goals.need_a_pool() })
}

fn search_for(
    question: Question<'_>,
    plan: Plan<'_>,
    drops: Drops,
    budget: &Budget,
) -> Result<Option<Vec<Witness>>, Stop> {
    let model = question.model;
    let usages = [model].into_iter().chain(plan.inner).map(|model| ClockUsage::of(model, question.bound));
    let usages = &usages.collect::<Result<Vec<_>, _>>()?;
    let task = Task { question, plan, drops, scale: Scale::of(question, usages)?, usages, budget };
    let values = if plan.lists_values || plan.inner.is_some() { Values::Listed } else { TUNING.values };
    let Some(choice) = Choice::of(model, question.formula, values) else { return task.with_lists() };
    let outline = Outline::of(model, question.formula, &choice, budget)?;
    let attempts: &[_] = match outline.has_two_orders(model, &choice) {
        true => &[(Order::Interleaved, PATIENCE / 4), (Order::HubsFirst, PATIENCE), (Order::Interleaved, PATIENCE)],
        false => &[(Order::Interleaved, PATIENCE)],
    };
    let mut found = Ok(None);
    for &attempt in attempts {
        found = task.with_sets((&choice, &outline), attempt);
        budget.count_afresh();
        if !matches!(found, Err(Stop::TooWide { .. })) {
            break;
        }
    }
    match found {
        Err(Stop::TooWide { .. } | Stop::Declined(_) | Stop::OutOfMemory) if can_be_listed(model) => task.with_lists(),
        _ => found,
    }
}

#[derive(Clone, Copy)]
struct Task<'a> {
    question: Question<'a>,
    plan: Plan<'a>,
    drops: Drops,
    /// Of the outer model, and then of any inner one.
    usages: &'a [ClockUsage],
    scale: Scale,
    budget: &'a Budget<'a>,
}

impl Task<'_> {
    fn with_lists(&self) -> Result<Option<Vec<Witness>>, Stop> {
        if self.plan.sorting != Sorting::IfTheSearchIsLong || !has_lookalikes(self.question.model) {
            return self.search_lists();
        }
        let brief = self.budget.for_a_try(TUNING.polls_without_symmetry);
        match (Task { budget: &brief, ..*self }).search_lists() {
            Err(Stop::OutOfTime) => {
                drop(brief);
                Task { plan: Plan { sorting: Sorting::Always, ..self.plan }, ..*self }.search_lists()
            }
            found => {
                self.budget.take_over(brief);
                found
            }
        }
    }

    fn search_lists(&self) -> Result<Option<Vec<Witness>>, Stop> {
        let goals = formula::compile(self.question, self.scale, None, self.budget)?;
        self.search(goals, &Data::listed(self.question.model, self.budget))
    }

    fn with_sets(
        &self,
        (choice, outline): (&Choice<'_>, &Outline),
        attempt: (Order, u64),
    ) -> Result<Option<Vec<Witness>>, Stop> {
        let goals = formula::compile(self.question, self.scale, Some(choice), self.budget)?;
        let data = Data::symbolic((self.question.model, choice, outline), goals.readers.clone(), attempt, self.budget);
        let found = self.search(goals, &data);
        data.failure().map_or(found, Err)
    }

    fn search(&self, goals: Goals, data: &Data<'_>) -> Result<Option<Vec<Witness>>, Stop> {
        let prepared = prepare(self, goals, data);
        let places = prepared.as_ref().map_or(0, |rules| rules.places.count() as u64);
        self.budget.end_phase("prepare", places, data.describe_size().unwrap_or_default());
        let mut machine = Machine { rules: prepared?, knows_the_time: false, work: 0, members_left: None };
        let is_small = self.scale.beyond <= i32::LARGEST_CONSTANT;
        let find = if is_small { search::find::<i32> } else { search::find::<i64> };
        let mut found = find(&mut machine, self.plan.crew)?;
        let Side { stepper, reduction, .. } = &machine.rules.places.outer;
        for witness in found.iter_mut().flatten().filter(|_| !reduction.is_trivial()) {
            reduction.unsort(stepper, &mut witness.execution)?;
        }
        Ok(found)
    }

    fn side<'m>(&self, model: &'m Model, is_inner: bool, data: &Data<'_>) -> Result<Side<'m>, Stop> {
        let kind = self.plan.inner.map(|_| if is_inner { !self.question.outer() } else { self.question.outer() });
        let reduction = match self.plan.sorting == Sorting::Always && !data.is_symbolic() {
            true => Reduction::of(Question { model, ..self.question }, kind, self.budget)?,
            false => Reduction::default(),
        };
        Side::new((model, &self.usages[usize::from(is_inner)]), reduction, &self.scale, self.budget)
    }
}

fn prepare<'a>(task: &'a Task<'a>, mut goals: Goals, data: &'a Data<'a>) -> Result<Rules<'a>, Stop> {
    let Task { question, plan, drops, scale, budget, .. } = *task;
    let (model, features) = (question.model, goals.predicates.features.iter().copied().collect());
    let sides = (task.side(model, false, data)?, plan.inner.map(|it| task.side(it, true, data)).transpose()?);
    let mut places = Places::new(sides, data, scale, (features, drops));
    let mut starts = Starts::initial(&mut places, budget)?;
    let ahead = TUNING.places_ahead.0 + TUNING.places_ahead.1 * (starts.count() + data.wide_variables().len());
    match (model.semantics, goals.opening.as_ref().map(|opening| opening.binders.len())) {
        (Semantics::Interval, _) => {}
        (_, Some(1)) if !data.is_symbolic() => {}
        // Several paths are best matched at time 0 from a full list of starts, if that is short.
        (_, paths) => {
            let is_listed = starts.add_steps(&mut places, paths.map_or(usize::MAX, |_| ahead), budget)?;
            goals.opening.take_if(|_| is_listed);
        }
    }
    if goals.opening.is_some() {
        goals.predicates.read_later.fill(true);
        data.keep_all_that_is_read();
    }
    if model.semantics != Semantics::Network {
        places.merge_alike(&goals.predicates.read_later, usize::MAX, budget)?;
    } else if goals.slot_count > 1 && !data.is_symbolic() {
        places.merge_alike(&goals.predicates.read_later, ahead, budget)?;
    }
    starts.choose_distinct(&places);
    Ok(Rules::new(goals, places, starts, question.runs, budget))
}
