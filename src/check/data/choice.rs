//! Chooses which variables are *wide*, and kept as sets. The others are *narrow*, and their values are listed.
//!
//! No verdict depends on the choice. Secrets and what is computed from them are wide. Counters and indices are not.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::flows::{Flows, Holder};
use crate::logic::Formula;
use crate::model::{Domain, Model, Semantics, Start, Variable, VariableId};

/// A model with no more ways than this to choose its values has them all listed.
const MOST_LISTED_CHOICES: f64 = 256.;
/// What follows from a secret stays narrow if it has no more values than this.
const FEW_VALUES: f64 = 16.;
/// So many edges that differ only in their updates are a way to choose a value, as by UPPAAL's `select`.
const LEAST_SIBLINGS: usize = 8;

/// Which variables to keep as sets. All but the first are for tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    AsSuits,
    /// Nearly all that are not known from the start.
    InSets,
    Listed,
}

pub struct Choice<'m> {
    pub flows: Flows<'m>,
    is_wide: FixedBitSet,
    /// Sorted.
    pub wide: Vec<VariableId>,
}

/// The model with one start value for each variable that nothing reads. Its executions are among the model's own.
pub fn without_unread_choices<'m>(model: &'m Model, formula: &Formula) -> Cow<'m, Model> {
    let mut pinned = Cow::Borrowed(model);
    if model.variables.iter().any(|variable| variable.start == Start::Any) {
        for index in Flows::of(model, formula).is_read.zeroes() {
            let variable = &model.variables[index];
            if let (Start::Any, Some((first, last))) = (&variable.start, variable.start_slots()) {
                pinned.to_mut().variables[index].start = Start::Value(variable.domain.value_at(0.clamp(first, last)));
            }
        }
    }
    pinned
}

fn size(domain: &Domain) -> f64 {
    let (first, last) = domain.slots();
    f64::from(last) - f64::from(first) + 1.
}

impl<'m> Choice<'m> {
    /// `None` if all values are best listed.
    pub fn of(model: &'m Model, formula: &Formula, values: Values) -> Option<Self> {
        let is_forced = values == Values::InSets;
        if model.semantics != Semantics::Network || model.variables.is_empty() || values == Values::Listed {
            return None;
        }
        let selections = selections(model);
        if selections.is_empty() && model.start_values() as f64 <= if is_forced { 1. } else { MOST_LISTED_CHOICES } {
            return None;
        }
        let flows = Flows::of(model, formula);
        let mut choices = choices_by_holder(model, &flows, &selections);
        if !is_forced && !narrow_small_indices(&mut choices, &flows) {
            return None;
        }
        let mut is_wide: FixedBitSet = (0..choices.len()).filter(|&holder| choices[holder] > 1.).collect();
        spread(&mut is_wide, model, &flows, if is_forced { 1. } else { FEW_VALUES });
        let wide = (0..model.variables.len()).filter(|&variable| is_wide.contains(flows.holder_of[variable]));
        Some(Self { wide: wide.map(VariableId::from).collect(), is_wide, flows }).filter(|it| !it.wide.is_empty())
    }

    pub fn is_wide(&self, variable: VariableId) -> bool {
        self.is_wide.contains(self.flows.holder_of[variable.index()])
    }

    /// The narrow variables that decide which element of a wide array is used.
    pub fn indices(&self) -> Vec<VariableId> {
        let indices = self.flows.indices.iter().filter(|(_, array)| self.is_wide.contains(*array));
        self.narrow_variables(self.flows.upstream(indices.map(|(index, _)| *index)).into_iter())
    }

    /// The narrow variables that seem to count the rounds of a loop.
    pub fn counters(&self) -> Vec<VariableId> {
        self.narrow_variables(counters(&self.flows).ones())
    }

    fn narrow_variables(&self, holders: impl Iterator<Item = Holder>) -> Vec<VariableId> {
        let narrow = holders.filter(|&holder| !self.is_wide.contains(holder));
        narrow.filter_map(|holder| self.flows.variables.get(holder)).flatten().copied().collect()
    }
}

/// One edge of each set of siblings, and their number.
fn selections(model: &Model) -> Vec<(usize, usize)> {
    let mut siblings = FxHashMap::default();
    for (index, edge) in model.edges.iter().enumerate().filter(|(_, edge)| !edge.updates.is_empty()) {
        siblings.entry((edge.source, edge.target, &edge.sync, &edge.guard)).or_insert((index, 0)).1 += 1;
    }
    siblings.into_values().filter(|&(_, count)| count >= LEAST_SIBLINGS).collect()
}

/// In how many ways the values of each holder can be chosen freely.
fn choices_by_holder(model: &Model, flows: &Flows<'_>, selections: &[(usize, usize)]) -> Vec<f64> {
    let at_start = |it: &Variable| if it.start == Start::Any { size(&it.domain) } else { 1. };
    let mut by_variable: Vec<_> = model.variables.iter().map(at_start).collect();
    for &(edge, count) in selections {
        for variable in flows.footprints[edge].writes.iter().filter(|it| flows.is_read[it.index()]) {
            let most = size(&model.variables[variable.index()].domain).min(count as f64);
            by_variable[variable.index()] = most.max(by_variable[variable.index()]);
        }
    }
    flows.variables.iter().map(|variables| variables.iter().map(|it| by_variable[it.index()]).product()).collect()
}

/// Gives one choice to the small indices that are worth listing. False if all choices are.
fn narrow_small_indices(choices: &mut [f64], flows: &Flows<'_>) -> bool {
    if choices.iter().product::<f64>() <= MOST_LISTED_CHOICES {
        return false;
    }
    let mut listed = 1.;
    for holder in flows.upstream(flows.indices.iter().map(|(index, _)| *index)) {
        if let Some(count) = choices.get_mut(holder).filter(|count| listed * **count <= FEW_VALUES) {
            listed *= std::mem::replace(count, 1.);
        }
    }
    true
}

/// Those that an edge both tests and computes from their own values.
fn counters(flows: &Flows<'_>) -> FixedBitSet {
    let tested_and_written = flows.footprints.iter().flat_map(|footprint| {
        let written = footprint.writes.iter().map(|variable| flows.holder_of[variable.index()]);
        written.filter(|holder| footprint.guard_reads.contains(holder))
    });
    tested_and_written.filter(|&holder| flows.assignments.contains(&(holder, holder))).collect()
}

/// Makes wide what has many values, and is computed from something wide or assigned under a guard that reads it.
fn spread(is_wide: &mut FixedBitSet, model: &Model, flows: &Flows<'_>, few: f64) {
    let values = |variables: &Vec<VariableId>| -> f64 {
        variables.iter().map(|variable| size(&model.variables[variable.index()].domain)).product()
    };
    let is_small: Vec<_> = flows.variables.iter().map(|variables| values(variables) <= few).collect();
    let steering = flows.upstream(flows.indices.iter().map(|(index, _)| *index).chain(flows.clock_bounds.clone()));
    let (counters, mut flow) = (counters(flows), flows.assignments.clone());
    for footprint in &flows.footprints {
        let written = footprint.writes.iter().map(|variable| flows.holder_of[variable.index()]);
        for holder in written.filter(|holder| !steering.contains(holder) && !counters.contains(*holder)) {
            flow.extend(footprint.guard_reads.iter().map(|&read| (read, holder)));
        }
    }
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &(from, to) in &flow {
            if is_wide.contains(from) && !is_wide.contains(to) && is_small.get(to) != Some(&true) {
                is_wide.grow_and_insert(to);
                has_grown = true;
            }
        }
    }
}
