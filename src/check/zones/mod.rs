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
mod tuning;

use dbm::Word;
pub use dropped::{ReachedDrop, find_dropped_move};
use formula::Goals;
use paths::{Drops, Places, Starts};
use rules::Rules;
use scale::Scale;
use state::Machine;
use tuning::TUNING;

use super::data::{Choice, Data, Order, Outline};
use super::evidence::Witness;
use super::{Answer, Budget, Question, Stop};
use crate::logic::{Node, Quantifier};
use crate::model::{ClockUsage, Model, Semantics};

/// Where sets fail, the values are listed after all if the model has no more starts than this.
const MOST_LISTED_STARTS: u64 = 1 << 22;

/// The steps of about a second. A diagram that takes longer to build is nearly always growing exponentially.
const PATIENCE: u64 = 6 << 20;

pub fn decide(question: Question<'_>, budget: &Budget) -> Result<Answer, Stop> {
    let found = search_for(sought(question), question, Drops::AreIgnored, budget)?;
    Ok(Answer { truth: found.is_some() == sought(question), witnesses: found.unwrap_or_default() })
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
    let scale = Scale::of(question, &ClockUsage::of(question.model, question.bound)?)?;
    let goals = formula::compile(question, sought(question), scale, None, budget)?;
    Ok(Outlook { ticks: scale.horizon, is_sure_to_end: !goals.need_a_pool() })
}

/// The truth that executions can show.
fn sought(question: Question<'_>) -> bool {
    matches!(question.formula[question.root], Node::Quantified { quantifier: Quantifier::Exists, .. })
}

/// Executions which show that the formula has this `truth`, if it has.
fn search_for(
    truth: bool,
    question: Question<'_>,
    drops: Drops,
    budget: &Budget,
) -> Result<Option<Vec<Witness>>, Stop> {
    let (model, usage) = (question.model, ClockUsage::of(question.model, question.bound)?);
    let task = Task { truth, question, drops, scale: Scale::of(question, &usage)?, usage, budget };
    let Some(choice) = Choice::of(model, question.formula, TUNING.values) else { return task.with_lists() };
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

struct Task<'a> {
    truth: bool,
    question: Question<'a>,
    drops: Drops,
    usage: ClockUsage,
    scale: Scale,
    budget: &'a Budget<'a>,
}

impl Task<'_> {
    fn with_lists(&self) -> Result<Option<Vec<Witness>>, Stop> {
        let goals = formula::compile(self.question, self.truth, self.scale, None, self.budget)?;
        self.search(goals, &Data::listed(self.question.model, self.budget))
    }

    fn with_sets(
        &self,
        (choice, outline): (&Choice<'_>, &Outline),
        attempt: (Order, u64),
    ) -> Result<Option<Vec<Witness>>, Stop> {
        let goals = formula::compile(self.question, self.truth, self.scale, Some(choice), self.budget)?;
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
        if is_small { search::find::<i32>(&mut machine) } else { search::find::<i64>(&mut machine) }
    }
}

fn prepare<'a>(task: &'a Task<'a>, mut goals: Goals, data: &'a Data<'a>) -> Result<Rules<'a>, Stop> {
    let Task { question, drops, ref usage, scale, budget, .. } = *task;
    let (model, features) = (question.model, goals.predicates.features.iter().copied().collect());
    let mut places = Places::new((model, data), usage, scale, (features, drops), budget)?;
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
