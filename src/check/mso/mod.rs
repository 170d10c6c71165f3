//! The complete engine: the translation to MSO(<,+1), decided through stacking and automata.

mod automata;
mod bulk;
mod direct;
mod mona;
mod paper;
mod reduce;
#[cfg(test)]
mod tests;

use automata::Workshop;
use reduce::Reduced;

use super::initial::WithCopies;
use super::{Answer, Budget, Question, Stop};
use crate::logic::{Node, Property, Quantifier};
use crate::model::Model;

/// Looks for executions that prove an `exists`, or that refute a `forall`.
pub fn decide(question: Question<'_>, budget: &Budget) -> Result<Answer, Stop> {
    let Node::Quantified { quantifier, .. } = question.formula[question.root] else {
        return Err(Stop::Internal("a question does not start with a quantifier".into()));
    };
    if question.model.paths_start_apart {
        return Err(Stop::Declined("paths that start apart are not encoded".into()));
    }
    let mut reduced = reduce::reduce(question, budget)?;
    if quantifier == Quantifier::Forall {
        reduced.root = !reduced.root;
    }
    reduced.narrow_quantifiers(budget)?;
    let found = direct::satisfy(&reduced, &Workshop::new(budget))?;
    Ok(Answer { truth: found.is_some() == (quantifier == Quantifier::Exists), witnesses: found.unwrap_or_default() })
}

/// The sentence of MSO(<,+1) that is true exactly if the property holds, laid out for a reader.
pub fn export_formula(model: &Model, property: &Property, budget: &Budget) -> Result<String, Stop> {
    let plain = WithCopies::of(model, property)?;
    let (model, property) = plain.as_ref().map_or((model, property), WithCopies::parts);
    let reduced = reduce_whole(model, property, budget)?;
    Ok(format!("{}\n{}", paper::legend(model, &reduced)?, paper::translate(&reduced, budget)?))
}

/// Input for MONA, which answers "Formula is valid" if the property holds and "Formula is unsatisfiable" if not.
pub fn export_mona(model: &Model, property: &Property, budget: &Budget) -> Result<String, Stop> {
    let plain = WithCopies::of(model, property)?;
    let (model, property) = plain.as_ref().map_or((model, property), WithCopies::parts);
    mona::program(&reduce_whole(model, property, budget)?, budget)
}

fn reduce_whole(model: &Model, property: &Property, budget: &Budget) -> Result<Reduced, Stop> {
    let Property { ref formula, root, bound, runs } = *property;
    reduce::reduce(Question { model, formula, root, bound, runs }, budget)
}
