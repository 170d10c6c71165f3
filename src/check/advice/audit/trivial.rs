//! Finds a property that its shape makes true, whatever the model does.

use crate::check::shortcuts::substitution::{Copying, Fate, Substitution};
use crate::logic::{Atom, Formula, Node, NodeId, Property, Quantifier, Runs};
use crate::model::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Triviality {
    AsWritten,
    /// If each inner `exists` takes the path around it.
    WithTheParent,
}

/// Paths are taken to be alive, unless the formula asks. It may miss a tautology.
pub fn triviality(model: &Model, property: &Property) -> Option<Triviality> {
    property.formula.nodes().iter().find_map(Node::quantifier)?;
    [Triviality::AsWritten, Triviality::WithTheParent].into_iter().find(|&manner| {
        simplified(model, property, manner).is_some_and(|(formula, root)| formula[root] == Node::Constant(true))
    })
}

/// Whether a property that starts with `exists` is true of every execution that lasts, taken for all of its paths.
pub fn any_execution_meets(model: &Model, property: &Property) -> bool {
    simplified(model, property, Triviality::WithTheParent).is_some_and(|(formula, root)| {
        matches!(formula[root], Node::Quantified { body, .. } if formula[body] == Node::Constant(true))
    })
}

fn simplified(model: &Model, property: &Property, manner: Triviality) -> Option<(Formula, NodeId)> {
    let Property { formula, root, bound, runs } = property;
    let fate = |node: NodeId, depth| match (manner, formula[node].quantifier()) {
        (Triviality::WithTheParent, Some(Quantifier::Exists)) if depth > 0 => Fate::Copied(Copying::default()),
        _ => Fate::Kept,
    };
    let asks_if_alive = formula.nodes().iter().any(|node| matches!(node, Node::Literal { atom: Atom::Alive, .. }));
    Substitution::apply((model, *bound, if asks_if_alive { *runs } else { Runs::Full }), (formula, *root), &fate)
}
