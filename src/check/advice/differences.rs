//! Evidence whose paths start as much alike as possible, so that each difference that is left is one that matters.
//!
//! An engine chooses values for the way that it happened to find. Here the values come first: some that differ are
//! made equal, and the engine is asked about just those starts, which is quick however wide the variables are.

use super::Adviser;
use super::derive::Derivation;
use crate::check::evidence::{self, Witness};
use crate::logic::{Node, Property, Runs};
use crate::model::{Cell, Comparison, Configuration, Expr, Semantics, Start, VariableId, When};

/// Where many differences are needed, every try fails.
const MOST_TRIES: usize = 32;

impl Adviser<'_> {
    /// `None` if there is none with fewer differences than these witnesses of a violation.
    pub(super) fn with_fewer_differences(&self, witnesses: &[Witness]) -> Option<Vec<Witness>> {
        // Paths that may end early would soon differ in nothing but that.
        let are_full = witnesses.iter().all(|witness| witness.execution.end == self.property.bound);
        if self.model.semantics != Semantics::Network || !are_full || !self.are_all_the_paths(witnesses) {
            return None;
        }
        let (mut best, mut tries) = (None::<Vec<Witness>>, 0);
        let mut stride = self.differences(&starts(witnesses)).len() / 2;
        'search: while stride > 0 {
            // Later elements go first, since the earliest difference makes the shortest story.
            for together in self.differences(&starts(best.as_deref().unwrap_or(witnesses))).rchunks(stride) {
                let current = best.as_deref().unwrap_or(witnesses);
                if self.differences(&starts(current)).len() == 1 {
                    break 'search;
                }
                for candidate in self.made_equal(&starts(current), together) {
                    tries += 1;
                    match (tries <= MOST_TRIES).then(|| self.violation_from(&candidate, witnesses)).flatten() {
                        None => break 'search,
                        Some(None) => {}
                        Some(found) => {
                            best = found;
                            break;
                        }
                    }
                }
            }
            stride /= 2;
        }
        best
    }

    /// The property starts with their quantifiers and has no others, which would need every start.
    fn are_all_the_paths(&self, witnesses: &[Witness]) -> bool {
        let formula = &self.property.formula;
        let is_quantified = |node: &Node| matches!(node, Node::Quantified { .. });
        let quantifiers = |nodes: Vec<_>| nodes.into_iter().filter(|&node| is_quantified(&formula[node]));
        let own = || witnesses.iter().map(|witness| witness.quantifier);
        quantifiers(formula.nodes_through(self.property.root, is_quantified)).eq(own())
            && quantifiers(formula.nodes_under(self.property.root)).eq(own())
    }

    fn differences(&self, starts: &[Configuration]) -> Vec<VariableId> {
        let mut all: Vec<_> = starts.windows(2).flat_map(|it| self.model.differing_variables(&it[0], &it[1])).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// For each path, the starts in which all have its values of these variables. Smaller values come first.
    fn made_equal(&self, starts: &[Configuration], variables: &[VariableId]) -> Vec<Vec<Configuration>> {
        let slots = || variables.iter().map(|variable| self.model.processes.len() + variable.index());
        let mut versions: Vec<Vec<i32>> = starts.iter().map(|it| slots().map(|slot| it.0[slot]).collect()).collect();
        versions.sort();
        versions.dedup();
        let with = |version: &Vec<i32>| {
            let mut starts = starts.to_vec();
            starts.iter_mut().for_each(|start| slots().zip(version).for_each(|(slot, &value)| start.0[slot] = value));
            starts
        };
        versions.iter().map(with).collect()
    }

    /// `None` if that is unknown, and `Some(None)` if the property holds for these values.
    fn violation_from(&self, starts: &[Configuration], like: &[Witness]) -> Option<Option<Vec<Witness>>> {
        let (options, differing) = (self.allowance.options()?, self.differences(starts));
        let mut model = self.model.clone();
        for (index, variable) in model.variables.iter_mut().enumerate() {
            if differing.binary_search(&index.into()).is_err() {
                variable.start = Start::Value(self.model.value_of(&starts[0], index.into()));
            }
        }
        let Node::Quantified { body, .. } = self.property.formula[like.last()?.quantifier] else { return None };
        let mut derived = Derivation::from(self.property);
        let mut excuses = vec![derived.copy(body)];
        for (path, start) in starts.iter().enumerate() {
            for &variable in &differing {
                let read = Expr::On(path.into(), When::Initial, Cell::variable(variable));
                let value = Expr::Constant(self.model.value_of(start, variable));
                excuses.push(derived.add(Node::Compare(Comparison::NotEqual, read, value)));
            }
        }
        let narrowed = derived.add(Node::Or(excuses));
        derived.replace(body, narrowed);
        let property = Property { runs: Runs::Full, ..derived.finish_whole() };
        let (false, mut found) = self.ask_within(&model, &property, &options)? else { return Some(None) };
        found.iter_mut().zip(like).for_each(|(new, old)| new.quantifier = old.quantifier);
        evidence::confirm(self.model, self.property, false, &found, &self.allowance.for_replay()).ok()?;
        Some(Some(found))
    }
}

fn starts(witnesses: &[Witness]) -> Vec<Configuration> {
    witnesses.iter().map(|witness| witness.execution.start.clone()).collect()
}
