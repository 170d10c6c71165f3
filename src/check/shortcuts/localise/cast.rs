//! Which processes to keep first. No verdict rests on the choice.

use rustc_hash::FxHashSet;

use super::Kept;
use crate::check::Question;
use crate::check::shortcuts::naming::Naming;
use crate::check::symmetry::lookalikes;
use crate::logic::{Atom, Node, NodeId, Quantifier};
use crate::model::Model;

/// How many processes are kept beside those that must be.
const MORE_PROCESSES: [usize; 9] = [0, 1, 2, 3, 4, 6, 8, 12, 16];
/// A junction of facts about so many processes speaks of a crowd, and of no one in it.
const CROWD: usize = 3;

pub struct Cast {
    /// Those that the formula speaks of.
    pub named: Kept,
    /// Those of which it asks only what they do by staying where they start, on an inner path.
    pub resting: Kept,
    /// Those that have no like.
    pub hubs: Kept,
    /// The rest, with those in crowds first, and one of each kind in turn.
    extras: Vec<usize>,
}

impl Cast {
    pub fn of(question: Question<'_>, naming: &Naming<'_>) -> Self {
        let Question { model, formula, .. } = question;
        let [mut named, mut resting, mut hubs, mut crowds, mut moving] =
            [(); 5].map(|()| Kept::with_capacity(model.processes.len()));
        let (nodes, mut in_a_crowd) = (formula.nodes_in_scope(question.root), FxHashSet::default());
        let at_rest = demands_to_rest(question, &nodes);
        for (node, _) in &nodes {
            let Some((all, _)) = formula[*node].as_junction() else { continue };
            let mut facts = formula.flattened(all, *node);
            facts.retain(|fact| !at_rest.contains(fact));
            let members: FxHashSet<_> =
                facts.iter().flat_map(|&it| naming.in_fact(&formula[it])).map(|it| it.1).collect();
            in_a_crowd.extend(facts.into_iter().filter(|_| members.len() >= CROWD));
        }
        for (node, quantifiers) in &nodes {
            for (path, process) in naming.in_fact(&formula[*node]) {
                if at_rest.contains(node) {
                    resting.insert(process.index());
                } else if in_a_crowd.contains(node) {
                    crowds.insert(process.index());
                } else {
                    named.insert(process.index());
                    moving.extend((quantifiers[path.index()] != question.outer()).then_some(process.index()));
                }
            }
        }
        let mut extras = Vec::new();
        for class in lookalikes(model) {
            match class[..] {
                [only] => hubs.insert(only.index()),
                _ => extras.extend(class.iter().map(|it| it.index()).filter(|&it| !named.contains(it)).enumerate()),
            }
        }
        extras.sort_unstable_by_key(|&(turn, process)| (!crowds.contains(process), turn, process));
        resting.difference_with(&moving);
        resting.difference_with(&hubs);
        Self { named, resting, hubs, extras: extras.into_iter().map(|(_, process)| process).collect() }
    }

    /// A proof needs all that are named.
    pub fn for_proofs(&self) -> Vec<Kept> {
        let extras: Vec<_> = self.extras.iter().copied().filter(|&it| !self.resting.contains(it)).collect();
        growing(vec![self.named.clone()], &self.named | &self.hubs, &extras)
    }

    /// A witness may not, and those that rest on an inner path are the first to suspect.
    pub fn for_hunts(&self) -> Vec<Kept> {
        let mut extras = self.extras.clone();
        extras.sort_by_key(|&it| !self.resting.contains(it));
        let named = self.named.difference(&self.hubs);
        growing(Vec::new(), self.hubs.clone(), &named.chain(extras).collect::<Vec<_>>())
    }
}

/// Ever more of the processes, but never all.
fn growing(mut selections: Vec<Kept>, least: Kept, extras: &[usize]) -> Vec<Kept> {
    selections.extend(MORE_PROCESSES.map(|more| {
        let mut kept = least.clone();
        kept.extend(extras.iter().copied().take(more));
        kept
    }));
    selections.retain(|kept| !kept.is_clear() && !kept.is_full());
    selections.dedup();
    selections
}

/// The literals that inner paths are asked to meet come what may, and do meet at the start.
fn demands_to_rest(question: Question<'_>, nodes: &[(NodeId, Vec<Quantifier>)]) -> FxHashSet<NodeId> {
    let (Question { model, formula, .. }, wanted, mut found) = (question, !question.sought(), FxHashSet::default());
    let asks_all = |node: &Node| match node {
        Node::Until(..) | Node::Release(..) => matches!(node, Node::Release(..)) == wanted,
        _ => node.quantifier().is_some() || node.as_junction().is_some_and(|(all, _)| all == wanted),
    };
    for (quantifier, above) in nodes.iter().filter(|(it, _)| formula[*it].quantifier() == Some(!question.outer())) {
        found.extend(formula.nodes_through(*quantifier, asks_all).into_iter().filter(|&node| {
            matches!(formula[node], Node::Literal { atom, path, positive }
                if path.index() == above.len() && (is_initial(model, atom) == positive) == wanted)
        }));
    }
    found
}

fn is_initial(model: &Model, atom: Atom) -> bool {
    match atom {
        Atom::Location(location) => model.locations[location.index()].initial,
        Atom::Label(label) => model.locations.iter().any(|it| it.initial && it.labels.contains(&label)),
        Atom::Alive | Atom::Event => true,
    }
}
