//! Easier questions whose answers, one way round, settle a hard one. The other way round they prove nothing.

mod bystanders;
mod ladder;
mod localise;
mod naming;
mod scans;
mod strategies;
pub mod substitution;
#[cfg(test)]
mod tests;

pub use ladder::Ladder;
use ladder::Rung;
pub use localise::confined;

use super::evidence::Witness;
use super::symmetry::Reduction;
use super::zones::survey::{self, Party, Safety};
use super::zones::{self, Crew, Plan};
use super::{Budget, Question, Stop};
use crate::logic::{Node, NodeId, Quantifier};
use crate::model::Model;

/// Witnesses, or `None` for a proof that there are none.
pub type Finding = Option<Vec<Witness>>;

/// Hands over the ways to show that there is no witness.
pub fn with_proofs<T>(question: Question<'_>, climb: impl FnOnce(Ladder<'_>) -> T) -> T {
    fn all(question: Question<'_>) -> Rung<'_> {
        let localised = [localise::mirrors(question)].into_iter().chain(localise::proof(question));
        Rung::Any(strategies::all(question).into_iter().chain(localised).collect())
    }
    let cases = bystanders::cases(question).unwrap_or_default();
    climb(Ladder::new(|| {
        let each: Vec<_> =
            cases.iter().map(|(formula, root)| all(Question { formula, root: *root, ..question })).collect();
        if each.is_empty() {
            all(question)
        } else {
            Rung::Any(vec![Rung::All(each), Rung::Any(strategies::all(question))])
        }
    }))
}

/// Ways to find a witness. They find the same one on every run.
pub fn hunts(question: Question<'_>) -> Ladder<'_> {
    Ladder::new(move || Rung::Any(localise::hunts(question)))
}

/// Succeeds only if a question about what one path can reach has no witness.
pub fn by_survey(question: Question<'_>, party: Party<'_>, budget: &Budget) -> Result<Finding, Stop> {
    Safety::of_one_path(question).ok_or_else(Stop::inconclusive)?;
    let survey = |question: Question<'_>| {
        let safety = Safety::of_one_path(question).ok_or_else(Stop::inconclusive)?;
        survey::rule_out(question, &safety, party, budget).map(|()| None)
    };
    if let Some(model) = &more_symmetric(question, budget)? {
        match survey(Question { model, ..question }) {
            Err(Stop::Declined(_)) => {}
            other => return other,
        }
    }
    survey(question)
}

/// A network with more executions for the outer paths, if it has more symmetry too.
fn more_symmetric(question: Question<'_>, budget: &Budget) -> Result<Option<Model>, Stop> {
    let Some(freed) = scans::unordered(question) else { return Ok(None) };
    let swaps =
        |model| Reduction::of(Question { model, ..question }, Some(question.outer()), budget).map(|it| it.size());
    let has_gained = swaps(&freed)? > swaps(question.model)?;
    Ok(has_gained.then_some(freed))
}

/// False only if there is no short cut to try.
pub fn may_apply(question: Question<'_>) -> bool {
    question.model.processes.len() > 1 || alternates(question)
}

fn alternates(question: Question<'_>) -> bool {
    quantifiers(question).any(|it| it != question.outer())
}

/// How many outer quantifiers stand one directly inside another, from the root.
fn leading_paths(question: Question<'_>) -> usize {
    let body = |node: &NodeId| match question.formula[*node] {
        Node::Quantified { quantifier, body, .. } if quantifier == question.outer() => Some(body),
        _ => None,
    };
    std::iter::successors(Some(question.root), body).count() - 1
}

fn quantifiers(Question { formula, root, .. }: Question<'_>) -> impl Iterator<Item = Quantifier> {
    formula.nodes_under(root).into_iter().filter_map(|node| formula[node].quantifier())
}

/// Whether any quantifier stands under an operator.
fn branches_later(question: Question<'_>) -> bool {
    let Question { formula, root, .. } = question;
    let is_operator = |node: &Node| matches!(node, Node::Until(..) | Node::Release(..));
    let mut operators = formula.nodes_through(root, |node| !is_operator(node));
    operators.retain(|&node| is_operator(&formula[node]));
    operators.into_iter().any(|root| quantifiers(Question { root, ..question }).next().is_some())
}

/// Succeeds only if the question has no witness.
fn rule_out(question: Question<'_>, plan: Plan<'_>, budget: &Budget) -> Result<Finding, Stop> {
    if plan.lists_values {
        match by_survey(question, Party::Alone, budget) {
            Err(Stop::Declined(_)) => {}
            other => return other,
        }
    }
    zones::find(question, Plan { crew: Crew::MostlyScouts, ..plan }, budget)?
        .map_or(Ok(None), |_| Err(Stop::inconclusive()))
}
